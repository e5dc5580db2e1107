"""The recordings of a BIDS data set, with their design and events."""

from pathlib import Path

from physnoise.io import bids
from physnoise.io.folder.people import table_rows
from physnoise.io.folder.survey import Found, examine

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
    found = []
    for main, *others in sorted(runs.values()):
        named = bids.entities(main)
        subject = f"sub-{named.get('sub', '')}"
        item = Found(main, "", cells={"subject": subject})
        item.cells |= {column: named[key] for key, column in _COLUMNS.items() if key in named}
        item.cells |= _typed_channels(main)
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


def _typed_channels(recording: Path) -> dict[str, str]:
    """The channels that `*_channels.tsv` calls ECG, breath or pulse, whatever their names."""
    named: dict[str, list[str]] = {}
    for table in (
        bids.inherited(recording, "channels.tsv")[-1:] if recording.suffix != ".gz" else []
    ):
        for row in table_rows(table, {"name"}):
            if (column := _TYPES.get(row.get("type", "").lower())) and row.get("status") != "bad":
                named.setdefault(column, []).append(row["name"])
    return {column: ", ".join(names) for column, names in named.items()}
