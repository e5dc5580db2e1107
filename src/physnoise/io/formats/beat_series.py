"""From a column of intervals or beat times to `Beats`: units, gaps, and what is refused."""

from dataclasses import dataclass, replace
from pathlib import Path

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from physnoise.errors import InputError
from physnoise.io.source import Source
from physnoise.recording import Beats

_TYPICAL = (0.24, 2.5)  # the median interval in seconds, for a unit to be inferred
_DECLARED = (0.05, 3.0)  # the same, for a unit to be believed
_DROPOUT = 2.5  # seconds by which a phone's clock must outrun the summed intervals
_CLOCKS = (32, 50, 64, 100, 125, 128, 200, 250, 256, 360, 400, 500, 512, 1000, 1024)  # Hz


@dataclass(frozen=True)
class Column:
    """Numbers from a file, with what is needed to point at one of them."""

    path: Path
    lines: np.ndarray
    values: np.ndarray
    unit: str | None = None  # as the file states it

    def error(self, row: int, cause: str) -> InputError:
        return InputError(f"{self.path}, line {self.lines[row]}: {cause}")


def from_intervals(
    column: Column,
    source: Source,
    stamps: np.ndarray | None = None,
    labels: list[str] | None = None,
    stamps_are_beats: bool = False,
) -> tuple[Beats, str]:
    """Beats at the summed intervals, and their unit. `stamps` place the start and reveal gaps."""
    values = _ungrouped(column)
    present = ~np.isnan(values)
    if present.sum() < 2:
        raise InputError(f"{column.path}: fewer than two intervals")
    if (bad := np.flatnonzero(values <= 0)).size:
        raise column.error(bad[0], f"an interval of {values[bad[0]]:g} is impossible")
    unit, scale = _unit(column, float(np.median(values[present])), source)
    if unit == "ms" and (odd := np.flatnonzero((values < 3) & (values % 1 > 0))).size:
        raise column.error(odd[0], f"{values[odd[0]]:g} among milliseconds: the units are mixed")
    if unit == "s" and (odd := np.flatnonzero(values > 250)).size > max(2, values.size / 100):
        raise column.error(odd[0], f"{values[odd[0]]:g} among seconds: the units are mixed")
    intervals = values[present] * scale
    # Without a clock, a missing interval is a gap of one typical beat.
    skipped = np.diff(np.flatnonzero(present), prepend=-1) - 1
    start, pauses = 0.0, np.append(0, skipped[1:]) * np.median(intervals)
    if stamps is not None:
        kept = replace(column, lines=column.lines[present], values=stamps[present])
        start, clocked = _pauses(kept, intervals, stamps_are_beats)
        pauses = np.where(clocked > 0, clocked, pauses)
    steps = np.column_stack([pauses, intervals]).ravel()
    is_gap, exists = np.arange(steps.size) % 2 == 0, steps > 0
    normal = np.ones(steps.size, bool)
    if labels is not None:
        normal[1::2] = np.isin(labels, ["N", ""])[present]
    times = start + np.append(0, np.cumsum(steps[exists]))
    quantum = scale if unit == "samples" else _grid(intervals)
    return Beats.at(times, is_gap[exists], np.append(True, normal[exists]), quantum), unit


def from_times(
    column: Column, source: Source, labels: list[str] | None = None
) -> tuple[Beats, str]:
    present = np.flatnonzero(~np.isnan(column.values))
    values = column.values[present]
    if values.size < 2:
        raise InputError(f"{column.path}: fewer than two beats")
    if (back := np.flatnonzero(np.diff(values) <= 0)).size:
        raise column.error(
            present[back[0] + 1],
            f"beat times must increase, but {values[back[0] + 1]:g} follows {values[back[0]]:g}. "
            "If these are intervals, say so in sheet column 'kind'.",
        )
    step = float(np.median(np.diff(values)))
    if not (source.unit or column.unit) and (step > _TYPICAL[1] or not (values % 1).any()):
        if (values % 1).any() or not source.fs:
            raise InputError(
                f"{column.path}: beat times {step:g} apart could be sample indices or ms. "
                "Give the sampling rate in sheet column 'fs', or 'ms' in column 'unit'."
            )
        column = replace(column, unit="samples")
    unit, scale = _unit(column, step, source)
    times = (values - values[0] if values[0] * scale > 1e8 else values) * scale
    normal = None if labels is None else np.isin(labels, ["N", ""])[present]
    quantum = scale if unit == "samples" else _grid(np.diff(times))
    return Beats.at(times, np.diff(present) > 1, normal, quantum), unit


def _ungrouped(column: Column) -> np.ndarray:
    """Undo thousands separators: among 987 and 995, a 1.012 is 1012."""
    values = column.values
    thousands = (
        (values >= 1) & (values < 100) & (np.abs(values * 1000 - np.round(values * 1000)) < 1e-6)
    )
    hundreds = (values >= 100) & (values < 1000) & (values % 1 == 0)
    if (
        hundreds.any()
        and (values[thousands] % 1).any()
        and (thousands | hundreds | np.isnan(values)).all()
    ):
        plausible = np.median(values[hundreds]) > 250 and np.median(values[thousands]) < 2.5
        if plausible:
            return np.where(thousands, np.round(values * 1000), values)
    return values


def _unit(column: Column, typical: float, source: Source) -> tuple[str, float]:
    """The unit of an interval of size `typical`, and the seconds in one of it."""
    unit = source.unit or column.unit
    if unit == "samples" and not source.fs:
        raise InputError(f"{column.path}: sample indices need their rate in sheet column 'fs'")
    scales = {"s": 1.0, "ms": 0.001, "samples": 1 / (source.fs or 1)}
    for name in [unit] if unit else ["s", "ms"]:
        low, high = _DECLARED if source.unit else _TYPICAL
        if low <= typical * scales[name] <= high:
            if not unit and source.fs not in (None, 1000) and name == "ms":
                raise InputError(
                    f"{column.path}: with 'fs' given, intervals of {typical:g} could be samples or "
                    "milliseconds. Say which in sheet column 'unit'."
                )
            return name, scales[name]
    like_a_rate = 25 <= typical <= 240
    guess = "It looks like heart rate, which cannot give beat times. " if like_a_rate else ""
    raise InputError(
        f"{column.path}: a median of {typical:g} is no heartbeat interval in "
        f"{unit or 'seconds or milliseconds'}. {guess}If these are intervals, give sheet column "
        "'unit' (s, ms, or samples with 'fs'); for a waveform, 'kind' and 'fs'."
    )


def _pauses(stamps: Column, intervals: np.ndarray, are_beats: bool) -> tuple[float, np.ndarray]:
    """When the first interval starts, and the time lost before each interval."""
    if (empty := np.flatnonzero(np.isnan(stamps.values))).size:
        raise stamps.error(empty[0], "the time is missing")
    steps = np.diff(stamps.values)
    steps[steps < -43200] += 86400  # a time of day passed midnight
    ahead = steps[steps > 0]
    scale = 1.0
    if ahead.size and not are_beats:
        # Seconds, milliseconds or finer: whichever makes the clock keep pace with the intervals.
        pace = np.mean(np.minimum(steps, np.percentile(ahead, 90))) / np.median(intervals)
        scale = 1000.0 ** -np.floor(np.log10(10 * max(pace, 0.1)) / 3)
    steps, first = steps * scale, stamps.values[0] * scale
    for at_end, expected in ((True, intervals[1:]), (False, intervals[:-1])):
        excess = steps - expected
        other = steps - (intervals[:-1] if at_end else intervals[1:])
        exact = np.mean(np.abs(excess) < 0.0021)
        if are_beats or (exact > 0.3 and exact >= np.mean(np.abs(other) < 0.0021)):
            if (back := np.flatnonzero(steps <= 0)).size:
                raise stamps.error(back[0] + 1, "the time does not increase")
            if are_beats or excess.min() > -0.02:
                start = first - at_end * intervals[0] if first < 1e8 else 0.0
                return start, np.append(0, np.where(excess > 0.02, excess, 0))
    if abs(np.median(steps) / np.median(intervals) - 1) > 0.3 and np.ptp(steps) < 0.01 < steps[0]:
        raise InputError(
            f"{stamps.path}: its rows are evenly {steps[0]:g} s apart, so the intervals have been "
            "resampled or these are no intervals. Export one row for each beat."
        )
    # Stamps of arrival are late by a varying delay; only a lasting rise of that delay is a dropout.
    delay = np.append(0, np.cumsum(steps - intervals[1:]))
    lasting = sliding_window_view(np.append(delay, np.full(29, np.inf)), 30).min(axis=1)
    rise = np.diff(lasting, prepend=lasting[0])
    return first - intervals[0] if first < 1e8 else 0.0, np.where(rise > _DROPOUT, rise, 0)


def _grid(intervals: np.ndarray) -> float | None:
    """The coarsest usual clock that the intervals fit, allowing for rounding to milliseconds."""
    values = np.unique(np.round(intervals[intervals < 3], 7))
    for clock in _CLOCKS:
        miss = np.abs(values - np.round(values * clock) / clock).max(initial=0)
        rounded = (
            clock <= 360 and values.size >= 12 and miss < 0.00101 * (1 if clock <= 128 else 0.5)
        )
        if values.size >= 3 and (miss < 2e-6 or rounded):
            return 1 / clock
    return None
