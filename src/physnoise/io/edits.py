"""The table of edits: `action`, `time` and, for an excluded span, `until`."""

import csv
import math
import os
from pathlib import Path

from physnoise.errors import InputError, nearest_hint
from physnoise.io.atomic import atomic
from physnoise.io.text import named_rows, parse_number
from physnoise.recording import Edit
from physnoise.signals.edits import ACTIONS


def read_edits(path: Path) -> list[Edit]:
    (header_line, header), rows = named_rows(path, {"action"})
    if "time" not in header:
        raise InputError(f"{path}, line {header_line}: column 'time' is missing")
    edits = []
    for line, cells in rows:
        place, row = f"{path}, line {line}", dict(zip(header, cells, strict=False))
        if any(cells[len(header) :]):
            raise InputError(f"{place}: more cells than the header has")
        edits.append(checked_edit(row.get("action", ""), row.get("time"), row.get("until"), place))
    return edits


def checked_edit(action: str, time: object, until: object, place: str) -> Edit:
    action = action.lower()
    if action not in ACTIONS:
        raise InputError(f"{place}: '{action}' is no action. {nearest_hint(action, ACTIONS)}")
    start = _seconds(time, "time", place)
    if action != "exclude":
        if until not in (None, "", "n/a", "NA"):
            raise InputError(f"{place}: only 'exclude' takes a time in column 'until'")
        return Edit(action, start, None, place)
    stop = _seconds(until, "until", place)
    if stop <= start:
        raise InputError(f"{place}: 'until' must come after 'time'")
    return Edit(action, start, stop, place)


def write_edits(path: Path, edits: list[Edit]) -> None:
    """Atomically. Remarks that a person has typed beside an edit stay with it."""
    header, remarks = ["action", "time", "until"], dict[tuple[str, float], list[str]]()
    if path.is_file():
        (_, old), rows = named_rows(path, {"action"})
        own = [k for k, name in enumerate(old) if name and name not in header]
        header += [old[k] for k in own]
        for edit, (_, cells) in zip(read_edits(path), rows, strict=True):
            remarks[edit.action, round(edit.time, 4)] = [[*cells, *[""] * len(old)][k] for k in own]
    table = [header]
    for edit in sorted(edits, key=lambda edit: edit.time):
        times = [f"{time:.4f}" if time is not None else "" for time in (edit.time, edit.until)]
        table.append([edit.action, *times, *remarks.get((edit.action, round(edit.time, 4)), [])])
    with atomic(path) as scratch, scratch.open("w", encoding="utf-8", newline="") as file:
        csv.writer(file, delimiter="\t", lineterminator="\n").writerows(table)
        file.flush()
        os.fsync(file.fileno())  # unlike a result, this cannot be computed again


def _seconds(cell: object, column: str, place: str) -> float:
    value = parse_number("" if cell is None else str(cell))
    if value is None or not math.isfinite(value):
        raise InputError(f"{place}, column '{column}': '{cell or ''}' is not a time in seconds")
    return value
