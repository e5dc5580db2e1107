"""Work out what each file in a lab's folder is."""

import os
import re
from collections import Counter
from dataclasses import dataclass
from itertools import pairwise, takewhile
from pathlib import Path

from physnoise.errors import InputError
from physnoise.io.channels import choose_channels
from physnoise.io.companions import TABLES, record_files
from physnoise.io.events import read_events
from physnoise.io.readers import WAVEFORM_FORMATS, read_recording, reading
from physnoise.io.source import Source

_ANNOTATIONS = (".atr", ".ecg", ".qrsc", ".qrs", ".wqrs")  # in order of preference
_TEXT = (*TABLES, ".dat", ".rr", ".ibi", ".asc")
_NOT_DATA = r"(?i)readme|licen[cs]e|sha256sums|requirements|recordings\.tsv"


@dataclass
class Found:
    path: Path
    verdict: str  # what the file was taken for, or why it was not
    signals: tuple[str, ...] = ()  # "heart", "eeg", "network"; none if it is no recording
    problem: str = ""  # something that a column of the sheet will settle
    events: Path | None = None


def survey(folder: Path) -> list[Found]:
    """A verdict on every file below `folder`, apart from hidden ones and earlier results."""
    files = _files(folder)
    owners: dict[Path, Path] = {}
    records = [f for f in files if f.suffix.lower() in WAVEFORM_FORMATS and _has_signals(f)]
    records.sort(key=lambda file: -len(record_files(file)))
    annotated = [file for suffix in _ANNOTATIONS for file in files if file.suffix == suffix]
    for file in [*records, *annotated]:
        if file not in owners:
            siblings = [file.with_suffix(suffix) for suffix in (".hea", *_ANNOTATIONS)]
            for part in record_files(file) + siblings * (file.suffix in (".hea", *_ANNOTATIONS)):
                owners.setdefault(part, file)
    found = [
        Found(file, f"part of {owners[file].name}")
        if owners.get(file, file) != file
        else _examine(file)
        for file in files
    ]
    _attach_events(found)
    return found


def recording_names(folder: Path, paths: list[Path]) -> list[str]:
    """Each file's stem, with its folders and then its suffix where that is needed to be unique."""
    forms = [
        [
            path.stem,
            path.relative_to(folder).with_suffix("").as_posix(),
            str(path.relative_to(folder)),
        ]
        for path in paths
    ]
    counts = [Counter(form[level].casefold() for form in forms) for level in range(2)]
    return [
        next((form[n] for n in range(2) if counts[n][form[n].casefold()] == 1), form[2])
        for form in forms
    ]


def _files(folder: Path) -> list[Path]:
    files = []
    for parent, folders, names in os.walk(folder):
        ours = {"results"} if ".snakemake" in folders else set()
        folders[:] = [n for n in folders if not n.startswith((".", "__")) and n not in ours]
        files += [Path(parent, name) for name in names if not name.startswith((".", "~$"))]
    return sorted(filter(Path.is_file, files))


def _has_signals(file: Path) -> bool:
    return file.suffix != ".hea" or any(part.is_file() for part in record_files(file)[1:])


def _examine(path: Path) -> Found:
    suffix = path.suffix.lower()
    if re.match(_NOT_DATA, path.name) or suffix not in (*WAVEFORM_FORMATS, *_ANNOTATIONS, *_TEXT):
        return Found(path, "skipped: not a known kind of recording")
    try:
        if suffix in WAVEFORM_FORMATS:
            name, reader = WAVEFORM_FORMATS[suffix]
            with reading(path):
                chosen = choose_channels(reader.labels(path), Source(str(path)))
            return _waveforms(path, name, [kind for _, kind in chosen.values()])
        recording = read_recording(Source(str(path))) if not _event_count(path) else None
    except InputError as error:
        cause = str(error).removeprefix(str(path)).lstrip(":, ")
        if "sheet column" in cause and "heart rate" not in cause:
            return Found(path, f"needs the sheet: {cause}", ("heart",), cause)
        return Found(path, f"skipped: {cause}")
    if recording is None:
        return Found(path, "events")
    if recording.of_kind("series"):
        return Found(path, recording.notes[0], ("network",))
    if recording.beats is None:
        name = f"{recording.channels[0].fs:g} Hz"
        return _waveforms(path, name, [channel.kind for channel in recording.channels])
    return Found(path, f"{recording.notes[0]}, {recording.beats.summary}", ("heart",))


def _waveforms(path: Path, name: str, kinds: list[str]) -> Found:
    listed = ", ".join(f"{count} {kind}" for kind, count in Counter(kinds).items())
    present = {
        "heart": "ecg" in kinds,
        "eeg": "eeg" in kinds,
        "network": "ecg" in kinds and not {"eeg", "pulse", "breath"}.isdisjoint(kinds),
    }
    signals = tuple(signal for signal, found in present.items() if found)
    verdict = f"{name} waveforms ({listed})"
    return Found(path, verdict if signals else f"skipped: {verdict}, with no ECG or EEG", signals)


def _event_count(path: Path) -> int:
    """Rows, if the file is a short table of times and worded labels."""
    if path.suffix.lower() not in TABLES or path.stat().st_size > 1e6:
        return 0
    try:
        with reading(path):
            labels = [event.label for event in read_events(path)]
    except InputError:
        return 0
    changes = sum(a != b for a, b in pairwise(labels))
    by_name = re.search(r"(?i)event|marker", path.stem)
    return (
        len(labels)
        if by_name or (2 * changes >= len(labels) and max(map(len, labels), default=0) > 1)
        else 0
    )


def _attach_events(found: list[Found]) -> None:
    """Give each events file to the one recording beside it whose name starts most like its own."""

    def shared_words(a: Path, b: Path) -> int:
        words = [re.split(r"[\W_]+", path.stem.casefold()) for path in (a, b)]
        same = takewhile(lambda pair: pair[0] == pair[1], zip(*words, strict=False))
        return len(list(same)) if a.parent == b.parent else 0

    for events in [item for item in found if item.verdict == "events"]:
        scores = [(shared_words(events.path, item.path), item) for item in found if item.signals]
        best = max((score for score, _ in scores), default=0)
        matches = [item for score, item in scores if score == best > 0]
        if len(matches) == 1 and matches[0].events is None:
            matches[0].events = events.path
            events.verdict = f"events of {matches[0].path.name}"
        else:
            events.verdict = "events; put it in sheet column 'events' of its recording"
