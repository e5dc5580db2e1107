"""Events: a time in seconds and a label, from a table or WFDB annotations."""

import math
import re
import unicodedata
from pathlib import Path

from physnoise.errors import InputError
from physnoise.io.companions import TABLES
from physnoise.io.formats.annotations import read_annotations
from physnoise.io.text import named_rows, parse_number
from physnoise.recording import Event

_TIMES = (
    "time_s",
    "onset",
    "time",
    "time s",
    "time (s)",
    "time [s]",
    "onset_s",
    "seconds",
    "start",
)
_LABELS = ("label", "trial_type", "event", "description", "annotation", "marker", "condition")


def read_events(path: Path, fs: float | None = None) -> list[Event]:
    if path.suffix.lower() not in TABLES:
        marks = read_annotations(path, fs)
        notes = [re.sub(r"\s+", " ", note).strip("\0 ") for note in marks.aux_note]
        return [Event(t, n) for t, n in zip(marks.sample / marks.fs, notes, strict=True) if n]
    (header_line, header), rows = named_rows(path, set(_LABELS))
    time = next((header.index(name) for name in _TIMES if name in header), None)
    if time is None:
        raise InputError(f"{path}, line {header_line}: no column of seconds ({', '.join(_TIMES)})")
    label = next(header.index(name) for name in _LABELS if name in header)
    events = []
    for line, cells in rows:
        if any(cells[len(header) :]):
            raise InputError(
                f"{path}, line {line}: more cells than the header has; quote the label"
            )
        cells += [""] * len(header)
        seconds = parse_number(cells[time])
        if seconds is None or not math.isfinite(seconds):
            raise InputError(f"{path}, line {line}: '{cells[time]}' is not a time in seconds")
        events.append(Event(seconds, unicodedata.normalize("NFC", " ".join(cells[label].split()))))
    return sorted(events, key=lambda event: event.time)
