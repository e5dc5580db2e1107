"""Decide what a table of numbers holds: intervals, beat times, waveforms or ready-made series."""

import re
from dataclasses import replace
from pathlib import Path

import numpy as np

from physnoise.errors import InputError
from physnoise.io.channels import choose_channels, normalise
from physnoise.io.formats.annotations import BEAT_SYMBOLS
from physnoise.io.formats.beat_series import Column, from_intervals, from_times
from physnoise.io.formats.columns import Layout, find_layout
from physnoise.io.formats.csv_waveforms import read_waveforms
from physnoise.io.formats.exports import read_export
from physnoise.io.formats.series import holds_series, read_series
from physnoise.io.source import MOST_BEATS, Source
from physnoise.recording import Recording

# Tried in this order on the lower-case words of each column's name.
_ROLES = {
    "other": r"error|\b(mean|avg|sdnn|rmssd|index|id|no|nr|number|count|quality|amplitude)\b",
    "rate": r"\b(hr|bpm|heart ?rate|pulse ?rate)\b",
    "interval": r"\b(rri?|r r|ibis?|nni?|ppi?)(ms|s)?\b|interval",
    "beat": r"peak|qrs|\bbeat ?times?\b|\br ?(time|wave)|^beats?( s| ms)?$",
    "time": r"time|^t\b|\b(date|elapsed|zeit|temps|tiempo)\b|^(s|sec|seconds)$",
}
_UNITS = {"ms": r"\b(ms|msec|millis\w*)\b", "s": r"\b(s|secs?|seconds?)\b", "samples": r"\bsample"}


def read_tabular(path: Path, source: Source) -> Recording:
    if export := read_export(path, source):
        return Recording(beats=export[0], notes=[export[1]])
    layout = find_layout(path)
    roles = [_role(layout, k) for k in range(len(layout.names))]
    clock = roles.index("time") if "time" in roles else None
    numeric = [k for k, role in enumerate(roles) if role not in ("text", "counter")]
    columns = [k for k in numeric if k != clock]
    told = source.kind or source.column or source.ecg or source.eeg
    if source.kind == "series" or (not told and holds_series(layout, columns)):
        return read_series(layout, columns, clock, source)
    if source.kind == "ecg" and not source.ecg and (source.column or len(columns) == 1):
        source = replace(source, ecg=source.column or str(columns[0] + 1))
    chosen = source.ecg or source.eeg or source.pulse or source.breath
    named = any(kind != "other" for _, kind in normalise([layout.names[k] for k in numeric]))
    beats_asked = source.kind in ("intervals", "beats") or source.column
    has_beats = "interval" in roles and not _evenly_timed(layout, clock)
    if chosen or source.kind in ("ecg", "signals") or (named and not (beats_asked or has_beats)):
        labels = [
            name if k in numeric and k != clock else "" for k, name in enumerate(layout.names)
        ]
        channels = choose_channels(labels, source)
        unit = None if clock is None else _stated_unit(layout.names[clock])
        return Recording(read_waveforms(layout, channels, clock, unit, source), notes=["waveforms"])
    return _read_beats(layout, roles, source)


def _read_beats(layout: Layout, roles: list[str], source: Source) -> Recording:
    k = layout.find(source.column, "column") if source.column else _beat_column(layout, roles)
    rising = roles[k] in ("beat", "time", "counter") or _rises(layout.sample(k))
    kind = source.kind or ("beats" if rising and roles[k] != "interval" else "intervals")
    if kind == "intervals" and rising and _rises(layout.sample(k)):
        raise InputError(
            f"{layout.path}: its values keep rising, so they are beat times rather than intervals. "
            "Put 'beats' in sheet column 'kind'."
        )
    if not source.kind and roles[k] != "interval" and not rising:
        _refuse_waveform(layout, layout.sample(k))
    clocks = [c for c, role in enumerate(roles) if role in ("time", "beat") and c != k]
    clocks = [c for c in clocks if roles[c] == "time" or _stated_unit(layout.names[c]) == "s"][:1]
    symbols = [c for c, role in enumerate(roles) if role == "text" and _are_labels(layout.cells(c))]
    columns = [k, *clocks] if kind == "intervals" else [k]
    lines, values, words = layout.read(columns, MOST_BEATS, symbols[0] if symbols else None)
    unit = "s" if layout.is_clock(k) else _stated_unit(layout.names[k])
    column, labels = Column(layout.path, lines, values[0], unit), words or None
    if kind == "beats":
        beats, unit = from_times(column, source, labels)
        return Recording(beats=beats, notes=[f"beat times in {unit}"])
    # A time of day is no time since the start; the large offset marks it as a wall clock.
    stamps = values[1] + 1e9 * layout.is_clock(clocks[0]) if clocks else None
    beats, unit = from_intervals(column, source, stamps, labels)
    return Recording(beats=beats, notes=[f"intervals in {unit}"])


def _beat_column(layout: Layout, roles: list[str]) -> int:
    numeric = [k for k, role in enumerate(roles) if role not in ("text", "counter")]
    signals = [k for k in numeric if roles[k] != "time"]
    found = [k for k in numeric if roles[k] == "interval"]
    if len(found) > 1 and _same_series(layout, found):
        return found[0]
    found = found or [k for k in numeric if roles[k] == "beat"]
    if not found and "rate" in roles:
        raise InputError(
            f"{layout.path}: holds heart rate, which cannot give beat times. Export the intervals, "
            "or name their column in sheet column 'column'."
        )
    if (
        not found
        and any(_are_labels(layout.cells(k)) for k in range(len(roles)))
        and "time" in roles
    ):
        found = [k for k in signals if not _rises(layout.sample(k))] or [roles.index("time")]
    found = found or signals or numeric
    if len(found) != 1:
        raise InputError(
            f"{layout.path}: cannot tell what its {layout.listing} hold. Name one in sheet column "
            "'column' (intervals or beat times), or in 'ecg' with 'fs' (a waveform)."
        )
    return found[0]


def _role(layout: Layout, k: int) -> str:
    if layout.is_clock(k):
        return "time"
    values = layout.sample(k)
    if not values.size:
        return "text"
    words = _words(layout.names[k])
    role = next((role for role, pattern in _ROLES.items() if re.search(pattern, words)), "")
    if role != "time" and values.size > 1 and (np.diff(values) == 1).all():
        return "counter"
    if not words and len(layout.names) > 1 and _rises(values):
        return "time"
    return role


def _words(name: str) -> str:
    return " ".join(re.findall(r"[a-z]+", re.sub(r"(?<=[a-z])(?=[A-Z])", " ", name).lower()))


def _stated_unit(name: str) -> str | None:
    words = _words(re.sub(r"(?i)mSec", "ms", name))
    return next((unit for unit, pattern in _UNITS.items() if re.search(pattern, words)), None)


def _rises(values: np.ndarray) -> bool:
    """Whether the values grow as times do. A slow drift of intervals does not count."""
    steps = np.diff(values)
    steady = steps.size > 1 and np.mean(steps > 0) > 0.9
    drift = steady and 0 < values[0] < 3000 and np.ptp(values) < values[0]
    seconds_apart = steady and 0.24 < np.median(steps) < 2.5 and (values % 1).any()
    return bool(steady and (seconds_apart or not drift))


def _evenly_timed(layout: Layout, clock: int | None) -> bool:
    steps = np.diff(layout.sample(clock)) if clock is not None else np.empty(0)
    return not steps.size or bool(np.ptp(steps) <= 0.5 * np.median(steps) < 0.1)


def _are_labels(cells: list[str]) -> bool:
    return bool(cells) and set(cells) <= set(BEAT_SYMBOLS) and "N" in cells


def _same_series(layout: Layout, columns: list[int]) -> bool:
    """Whether the columns are one series in different units."""
    first, *others = (layout.sample(k) for k in columns)
    return all(
        other.size == first.size and np.allclose(other / other.mean(), first / first.mean(), 0.002)
        for other in others
    )


def _refuse_waveform(layout: Layout, values: np.ndarray) -> None:
    """An unnamed column can be an ECG whose level happens to resemble an interval."""
    change = np.diff(values)
    if change.size < 300 or not change.any():
        return
    change = change / np.sqrt(np.mean(change**2))
    smoothness, kurtosis = np.mean(change[1:] * change[:-1]), np.mean(change**4)
    if np.mean(values <= 0) > 0.05 or (smoothness > 0.3 and kurtosis > 6):
        raise InputError(
            f"{layout.path}: looks like a waveform. Put 'ecg' in sheet column 'kind' and its "
            "sampling rate in 'fs', or 'intervals' in 'kind' if that is what they are."
        )
