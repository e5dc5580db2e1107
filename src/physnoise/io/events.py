"""Events: a time in seconds and a label, from a table, WFDB annotations or a trigger channel."""

import math
import unicodedata
from dataclasses import replace
from pathlib import Path

import numpy as np

from physnoise.errors import InputError
from physnoise.io.formats.annotations import read_annotations
from physnoise.io.opening import Opening
from physnoise.io.text import GROUPED, named_rows, parse_number
from physnoise.recording import Event

_TIMES = (
    *("time_s", "onset", "time", "time s", "time (s)", "time [s]"),
    *("onset_s", "onset (s)", "onset [s]", "seconds", "start"),
)
LABELS = ("label", "trial_type", "event", "description", "annotation", "marker", "condition")
_FALLBACKS = ("value", "event_type", "stim_type")  # for rows without one of LABELS


def read_events(path: Path, fs: float | None = None) -> list[Event]:
    opening = Opening(path)
    if not opening.is_text:
        marks = read_annotations(path, fs)
        return tidy_events(list(map(Event, marks.sample / marks.fs, marks.aux_note)))
    (header_line, header), rows = named_rows(path, {*LABELS, "onset"}, _has_a_time)
    time = _time_column(header)
    if time is None:
        raise InputError(f"{path}, line {header_line}: no column of seconds ({', '.join(_TIMES)})")
    labels = [header.index(name) for name in (*LABELS, *_FALLBACKS) if name in header]
    if not labels and "duration" not in header:
        raise InputError(f"{path}, line {header_line}: no column of labels ({', '.join(LABELS)})")
    events, written = [], {}
    for line, cells in rows:
        if any(cells[len(header) :]):
            raise InputError(
                f"{path}, line {line}: more cells than the header has; quote the label"
            )
        cells += [""] * len(header)
        if cells[time] == "n/a" and header[time] == "onset":  # BIDS: the onset is not known
            continue
        seconds = parse_number(cells[time])
        if seconds is None or not math.isfinite(seconds):
            raise InputError(f"{path}, line {line}: '{cells[time]}' is not a time in seconds")
        label = next((cells[k] for k in labels if cells[k] not in ("", "n/a")), "event")
        duration = parse_number(cells[header.index("duration")]) if "duration" in header else 0
        events.append(Event(seconds, label, duration if duration and duration > 0 else 0.0))
        written[line] = cells[time]
    return tidy_events(_ungrouped(path, events, written))


def tidy_events(events: list[Event]) -> list[Event]:
    """In order of time, with labels in one Unicode form and single spaces. None is unlabelled."""
    labels = (unicodedata.normalize("NFC", " ".join(e.label.strip("\0").split())) for e in events)
    tidy = [
        Event(float(e.time), label, e.duration) for e, label in zip(events, labels, strict=True)
    ]
    return sorted((event for event in tidy if event.label), key=lambda event: event.time)


def trigger_events(codes: np.ndarray, times: np.ndarray | float) -> list[Event]:
    """An event wherever the code changes to one that is not 0. `times` may be a rate."""
    codes = np.nan_to_num(codes)
    changes = np.flatnonzero((codes[1:] != codes[:-1]) & (codes[1:] != 0)) + 1
    seconds = times[changes] if isinstance(times, np.ndarray) else changes / times
    return [Event(t, f"{code:g}") for t, code in zip(seconds, codes[changes], strict=True)]


def _time_column(header: list[str]) -> int | None:
    return next((header.index(name) for name in _TIMES if name in header), None)


def _has_a_time(header: list[str], cells: list[str]) -> bool:
    time = _time_column(header)
    return time is not None and time < len(cells) and cells[time][:1].isdigit()


def _ungrouped(path: Path, events: list[Event], written: dict[int, str]) -> list[Event]:
    """Among whole seconds, `1,400` is 1.4 or 1400. The order of the rows has to say which."""
    marked = {line: cell for line, cell in written.items() if GROUPED.fullmatch(cell)}
    whole = [int(cell) for cell in written.values() if cell.isdigit()]
    if not marked or not whole or len(marked) + len(whole) < len(written) or max(whole) > 999:
        return events
    decimals = np.array([event.time for event in events])
    thousands = np.where([line in marked for line in written], np.round(decimals * 1000), decimals)
    as_decimals, as_thousands = ((np.diff(times) >= 0).all() for times in (decimals, thousands))
    if as_thousands and not as_decimals:
        return [replace(event, time=t) for event, t in zip(events, thousands, strict=True)]
    # Whoever writes 30 for 30.000 would write 1.4 for 1.400.
    padded = any(cell.endswith("0") for cell in marked.values())
    if as_decimals and not (as_thousands and padded):
        return events
    line, cell = next(iter(marked.items()))
    raise InputError(
        f"{path}, line {line}: '{cell}' is ambiguous, as its mark could be for decimals or "
        "thousands. Write the times without a thousands separator, or all with decimals."
    )
