"""The recordings of a BIDS data set, with their design, events and participants."""

from pathlib import Path

from physnoise.errors import InputError
from physnoise.io import bids
from physnoise.io.folder.survey import Found, examine
from physnoise.io.text import named_rows

_EEG = (".edf", ".bdf", ".vhdr", ".set")
_COLUMNS = {"ses": "session", "task": "task", "run": "run"}
_TYPES = {"ecg": "ecg", "resp": "breath", "ppg": "pulse"}


def is_data_set(folder: Path) -> bool:
    return (folder / bids.DESCRIPTION).is_file() and any(folder.glob("sub-*/"))


def survey_data_set(folder: Path, files: list[Path], cells: dict[str, str]) -> list[Found]:
    """Only recordings are listed: not side tables, sources or derivatives."""
    raw = [file for file in files if file.relative_to(folder).parts[0].startswith("sub-")]
    runs: dict[tuple[Path, frozenset[tuple[str, str]]], list[Path]] = {}
    eeg = [file for file in raw if bids.suffix(file) == "eeg" and file.suffix.lower() in _EEG]
    for file in [*eeg, *filter(bids.is_physio, raw)]:
        of_run = {k: v for k, v in bids.entities(file).items() if k != "recording"}
        runs.setdefault((file.parent, frozenset(of_run.items())), []).append(file)
    people, found = _participants(folder), []
    for main, *others in sorted(runs.values()):
        named = bids.entities(main)
        subject = f"sub-{named.get('sub', '')}"
        item = Found(main, "", cells={"subject": subject})
        item.cells |= {column: named[key] for key, column in _COLUMNS.items() if key in named}
        item.cells |= _typed_channels(main) | people.get(subject, {})
        if physio := list(filter(bids.is_physio, others)):
            item.files["physio"] = physio
        if events := bids.inherited(main, "events.tsv"):
            item.files["events"] = events[-1:]
        found.append(examine(item, cells))
        found += [Found(file, f"recorded with {main.name}") for file in others]
    _name_conditions([item for item in found if item.signals])
    return found


def _name_conditions(recordings: list[Found]) -> None:
    """The task, the session or both, whichever varies. Runs are repeats."""
    varying = [c for c in ("session", "task") if len({r.cells.get(c) for r in recordings}) > 1]
    for item in recordings:
        parts = [item.cells[column] for column in varying or ["task"] if column in item.cells]
        item.cells["condition"] = " ".join(parts) or "all"


def _rows(path: Path, landmark: str) -> list[dict[str, str]]:
    (_, header), rows = named_rows(path, {landmark})
    pairs = (zip(header, cells, strict=False) for _, cells in rows)
    return [{name: "" if cell == "n/a" else cell for name, cell in row if name} for row in pairs]


def _participants(folder: Path) -> dict[str, dict[str, str]]:
    path = folder / "participants.tsv"
    people = {}
    for row in _rows(path, "participant_id") if path.is_file() else []:
        subject = f"sub-{row.pop('participant_id').removeprefix('sub-')}"
        if subject in people:
            raise InputError(f"{path}: {subject} is listed twice")
        # The prefix is dropped again wherever the name means nothing else in a sheet.
        people[subject] = {
            name if name == "group" else f"participant {name}": cell for name, cell in row.items()
        }
    return people


def _typed_channels(recording: Path) -> dict[str, str]:
    """The channels that `*_channels.tsv` calls ECG, breath or pulse, whatever their names."""
    named: dict[str, list[str]] = {}
    for table in (
        bids.inherited(recording, "channels.tsv")[-1:] if recording.suffix != ".gz" else []
    ):
        for row in _rows(table, "name"):
            if (column := _TYPES.get(row.get("type", "").lower())) and row.get("status") != "bad":
                named.setdefault(column, []).append(row["name"])
    return {column: ", ".join(names) for column, names in named.items()}
