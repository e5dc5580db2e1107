"""Work out what each file in a lab's folder is."""

import os
import re
from collections import Counter
from dataclasses import dataclass, field
from itertools import pairwise, takewhile
from pathlib import Path

from physnoise.errors import InputError
from physnoise.io.companions import TABLES, record_files
from physnoise.io.contents import Contents
from physnoise.io.events import read_events
from physnoise.io.folder.people import is_table_of_people
from physnoise.io.formats.annotations import SUFFIXES
from physnoise.io.readers import chosen_signals, identify, read_contents, reading
from physnoise.io.recognise import UNKNOWN_TABLE
from physnoise.io.source import Source
from physnoise.io.text import column_name, read_lines
from physnoise.waveform import Waveform

_TEXT = (*TABLES, ".dat", ".rr", ".ibi", ".asc")
_NOT_DATA = r"(?i)readme|licen[cs]e|sha256sums|requirements|recordings\.tsv|.*\.(json|ya?ml)$"
_SLOW_HEART = 0.95  # beats a second
_DAY = 86400.0
_UNKNOWN = "skipped: not a known kind of recording"


@dataclass
class Found:
    path: Path
    verdict: str  # what the file was taken for, or why it was not
    signals: tuple[str, ...] = ()  # "heart", "eeg", "network"; none if it is no recording
    problem: str = ""  # something that a column of the sheet will settle
    labels: list[str] = field(default_factory=list)  # of its events
    files: dict[str, list[Path]] = field(default_factory=dict)  # the sheet's events and physio
    cells: dict[str, str] = field(default_factory=dict)  # what else is known of its row
    seconds: float = 0.0
    beats: float = 0.0  # of a waveform, as many as a slow heart would have


def files_below(folder: Path) -> list[Path]:
    """Apart from hidden ones and earlier results."""
    files = []
    for parent, folders, names in os.walk(folder):
        ours = {"results"} if ".snakemake" in folders else set()
        folders[:] = [n for n in folders if not n.startswith((".", "__")) and n not in ours]
        files += [Path(parent, name) for name in names if not name.startswith((".", "~$"))]
    return sorted(filter(Path.is_file, files))


def survey(files: list[Path], cells: dict[str, str]) -> list[Found]:
    """A verdict on each file. `cells` are sheet columns that hold for all of them."""
    owners: dict[Path, Path] = {}
    headers = [file for file in files if file.suffix.lower() in (".hea", ".vhdr", ".set")]
    headers = [
        h for h in headers if h.suffix != ".hea" or any(map(Path.is_file, record_files(h)[1:]))
    ]
    headers.sort(key=lambda file: -len(record_files(file)))
    annotated = [file for suffix in SUFFIXES for file in files if file.suffix == suffix]
    for file in [*headers, *annotated]:
        if file not in owners:
            of_wfdb = file.suffix in (".hea", *SUFFIXES)
            siblings = [file.with_suffix(end) for end in (".hea", *SUFFIXES)] if of_wfdb else []
            for part in record_files(file) + siblings:
                owners.setdefault(part, file)
    found = [
        Found(file, f"part of {owners[file].name}")
        if owners.get(file, file) != file
        else _sorted_out(file, cells)
        for file in files
    ]
    _attach_events(found)
    return found


def examine(item: Found, cells: dict[str, str]) -> Found:
    """Read a recording as its row says, and fill in what came of that."""
    files = {name: ";".join(map(str, paths)) for name, paths in item.files.items()}
    source = Source.of(item.path, **(_for_reading(item.cells | cells) | files))
    try:
        contents = read_contents(source)
        item.labels = [event.label for event in contents.events]
        item.verdict, item.signals = _describe(contents, source)
        item.seconds, item.beats = _length(contents, source)
    except InputError as error:
        cause = str(error).removeprefix(str(item.path)).lstrip(":, ")
        is_something_else = re.search("heart rate|by its header", cause)
        if "sheet column" in cause and not is_something_else:
            item.verdict, item.signals, item.problem = (
                f"needs the sheet: {cause}",
                ("heart",),
                cause,
            )
        else:
            item.verdict = f"skipped: {cause}"
    return item


def _for_reading(cells: dict[str, str]) -> dict[str, str]:
    return {name: cell for name, cell in cells.items() if name in Source.__dataclass_fields__}


def _sorted_out(path: Path, cells: dict[str, str]) -> Found:
    suffix = Path(path.name.lower().removesuffix(".gz")).suffix
    if is_table_of_people(path):
        return Found(path, "a table of subjects")
    if re.match(_NOT_DATA, path.name):
        return Found(path, _UNKNOWN)
    try:
        _, found = identify(path)
    except InputError as error:
        cause = str(error).removeprefix(str(path)).lstrip(":, ")
        return Found(path, f"skipped: {cause}" if suffix in _TEXT else _UNKNOWN)
    if found is UNKNOWN_TABLE and suffix not in _TEXT:
        return Found(path, _UNKNOWN)
    if found is UNKNOWN_TABLE and (labels := _event_labels(path)):
        return Found(path, "events", labels=labels)
    return examine(Found(path, ""), cells)


def _describe(contents: Contents, source: Source) -> tuple[str, tuple[str, ...]]:
    chosen = chosen_signals(contents, source)
    kinds = Counter(kind for _, kind in chosen.values())
    if contents.beats is not None:
        return f"{', '.join(contents.notes)}, {contents.beats.summary}", ("heart",)
    if "series" in kinds:
        return contents.notes[0], ("network",)
    present = {
        "heart": "ecg" in kinds or "pulse" in kinds,
        "eeg": "eeg" in kinds,
        "network": "ecg" in kinds and len(kinds) > 1,
    }
    signals = tuple(signal for signal, found in present.items() if found)
    listed = ", ".join(f"{count} {kind}" for kind, count in kinds.items())
    verdict = f"{contents.notes[0]} ({listed})"
    return verdict if signals else f"skipped: {verdict}, with no heartbeat or EEG", signals


def _length(contents: Contents, source: Source) -> tuple[float, float]:
    if contents.beats is not None:
        whole, count = float(contents.beats.times[-1]), float(contents.beats.intervals.size)
    else:
        signals = [contents.signals[k] for k in chosen_signals(contents, source)]
        whole = max(signal.start + signal.size / signal.fs for signal in signals)
        count = round(whole * _SLOW_HEART)
        if whole > _DAY and signals[0].load:  # much of that may be one pause
            count *= Waveform.of(signals[0].load()).present / signals[0].size
    stop = whole if source.stop is None else source.stop
    seconds = max(min(stop if stop >= 0 else whole + stop, whole) - (source.start or 0), 0)
    return seconds, count * seconds / max(whole, 1e-9)


def _event_labels(path: Path) -> list[str]:
    """If the file is a short table of times and worded labels."""
    if path.stat().st_size > 1e6:
        return []
    try:
        with reading(path):
            labels = [event.label for event in read_events(path)]
            of_trials = "trial_type" in column_name(next(read_lines(path))[1])
    except InputError:
        return []
    changes = sum(a != b for a, b in pairwise(labels))
    varied = 2 * changes >= len(labels) and max(map(len, labels), default=0) > 1
    return labels if varied or of_trials or re.search(r"(?i)event|marker", path.stem) else []


def _attach_events(found: list[Found]) -> None:
    """Give each events file to the one recording beside it whose name starts most like its own."""

    def shared_words(a: Path, b: Path) -> int:
        words = [re.split(r"[\W_]+", path.stem.casefold()) for path in (a, b)]
        same = takewhile(lambda pair: pair[0] == pair[1], zip(*words, strict=False))
        return len(list(same))

    for events in [item for item in found if item.verdict == "events"]:
        beside = [item for item in found if item.signals and item.path.parent == events.path.parent]
        scores = [shared_words(events.path, item.path) for item in beside]
        best = max(scores, default=0)
        matches = [item for item, score in zip(beside, scores, strict=True) if score == best]
        if len(matches) == 1 and "events" not in matches[0].files and (best or len(beside) == 1):
            matches[0].files["events"], matches[0].labels = [events.path], events.labels
            events.verdict = f"events of {matches[0].path.name}"
        else:
            events.verdict = "events; put it in sheet column 'events' of its recording"
