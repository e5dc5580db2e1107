"""From a column of intervals or beat times to `Beats`: units, gaps, and what is refused."""

from dataclasses import replace
from typing import Literal

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from physnoise.errors import InputError
from physnoise.io.source import Source
from physnoise.io.timing.numbers import Column
from physnoise.io.units import seconds_in
from physnoise.recording import Beats

Stamps = Literal["beats", "arrival", "unknown"]  # what the times beside intervals mark

_TYPICAL = (0.24, 2.5)  # the median interval in seconds, for a unit to be inferred
_DECLARED = (0.05, 3.0)  # the same, for a unit to be believed
_DROPOUT = 2.5  # seconds by which a phone's clock must outrun the summed intervals
_CLOCKS = (32, 50, 64, 100, 125, 128, 200, 250, 256, 360, 400, 500, 512, 1000, 1024)  # Hz


def from_intervals(
    column: Column,
    source: Source,
    stamps: Column | None = None,
    marking: Stamps = "unknown",
    *,
    normal: np.ndarray | None = None,
    valid: np.ndarray | None = None,
) -> tuple[Beats, str]:
    """Beats at the summed intervals, and their unit. `stamps` place the start and reveal gaps.

    `normal` describes the beat that ends each interval. An interval that is not `valid` is a gap.
    """
    values = column.values
    present = ~np.isnan(values)
    if valid is not None:
        present &= valid | (values > 0)
    if present.sum() < 2:
        raise InputError(f"{column.path}: fewer than two intervals")
    if (bad := np.flatnonzero(present & (values <= 0))).size:
        raise column.error(bad[0], f"an interval of {values[bad[0]]:g} is impossible")
    if not (source.unit or column.unit) and _could_be_samples(values[present], source.fs):
        column = _as_samples(column, source, stamps)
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
        start, clocked = _pauses(stamps.take(present), intervals, marking)
        pauses = np.where(clocked > 0, clocked, pauses)
    steps = np.column_stack([pauses, intervals]).ravel()
    is_gap, is_normal, exists = np.ones(steps.size, bool), np.ones(steps.size, bool), steps > 0
    is_gap[1::2] = False if valid is None else ~valid[present]
    is_normal[1::2] = True if normal is None else normal[present]
    times = start + np.append(0, np.cumsum(steps[exists]))
    quantum = scale if unit == "samples" else _grid(intervals)
    return Beats.at(times, is_gap[exists], np.append(True, is_normal[exists]), quantum), unit


def from_times(
    column: Column, source: Source, normal: np.ndarray | None = None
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
    normal = None if normal is None else normal[present]
    quantum = scale if unit == "samples" else _grid(np.diff(times))
    return Beats.at(times, np.diff(present) > 1, normal, quantum), unit


def _could_be_samples(values: np.ndarray, fs: float | None) -> bool:
    """Whether whole numbers, as milliseconds, would be a heart too fast for how much it varies.

    A resting heart of 56 a minute, counted at 250 Hz, looks like one of 225.
    """
    typical = np.median(values)
    if (values % 1).any() or fs == 1000 or not 25 < typical < 400:
        return False
    if fs:
        return bool(typical < 300)
    on_a_coarser_clock = (_grid(values / 1000) or 0) > 0.0015
    restless = np.median(np.abs(np.diff(values))) > 0.025 * typical
    return bool(
        typical > 1000 * _TYPICAL[0] and not on_a_coarser_clock and (typical < 300 or restless)
    )


def _as_samples(column: Column, source: Source, stamps: Column | None) -> Column:
    if source.fs:
        return replace(column, unit="samples")
    typical = np.nanmedian(column.values)
    if stamps is not None:
        pace = np.nanmean(stamps.steps_of_a_clock()) / np.nanmean(column.values)
        if min(abs(pace - 1), abs(1000 * pace - 1)) < 0.2:
            return column
    raise InputError(
        f"{column.path}: intervals of {typical:g} could be samples, or milliseconds at "
        f"{60000 / typical:.0f} beats a minute. Give the sampling rate in sheet column 'fs', or "
        "'ms' in column 'unit'."
    )


def _unit(column: Column, typical: float, source: Source) -> tuple[str, float]:
    """The unit of an interval of size `typical`, and the seconds in one of it."""
    unit = source.unit or column.unit
    if unit == "samples" and not source.fs:
        raise InputError(f"{column.path}: sample indices need their rate in sheet column 'fs'")
    for name in [unit] if unit else ["s", "ms"]:
        scale = seconds_in(name) or 1 / (source.fs or 1)
        low, high = _DECLARED if source.unit else _TYPICAL
        if low <= typical * scale <= high:
            if not unit and source.fs not in (None, 1000) and name == "ms":
                raise InputError(
                    f"{column.path}: with 'fs' given, intervals of {typical:g} could be samples or "
                    "milliseconds. Say which in sheet column 'unit'."
                )
            return name, scale
    like_a_rate = 25 <= typical <= 240
    guess = "It looks like heart rate, which cannot give beat times. " if like_a_rate else ""
    raise InputError(
        f"{column.path}: a median of {typical:g} is no heartbeat interval in "
        f"{unit or 'seconds or milliseconds'}. {guess}If these are intervals, give sheet column "
        "'unit' (s, ms, or samples with 'fs'); for a waveform, 'kind' and 'fs'."
    )


def _pauses(stamps: Column, intervals: np.ndarray, marking: Stamps) -> tuple[float, np.ndarray]:
    """When the first interval starts, and the time lost before each interval."""
    steps = stamps.steps_of_a_clock()
    scale = _seconds_per_unit(stamps, steps, intervals) if marking == "unknown" else 1.0
    steps, first = steps * scale, stamps.values[0] * scale
    from_the_start = stamps.unit != "clock" and first < 1e8
    for at_end, expected in ((True, intervals[1:]), (False, intervals[:-1])):
        excess = steps - expected
        other = steps - (intervals[:-1] if at_end else intervals[1:])
        exact = np.mean(np.abs(excess) < 0.0021)
        fits = exact > 0.3 and exact >= np.mean(np.abs(other) < 0.0021)
        if marking == "beats" or (marking == "unknown" and fits):
            if (back := np.flatnonzero(steps <= 0)).size:
                raise stamps.error(back[0] + 1, "the time does not increase")
            if marking == "beats" or excess.min() > -0.02:
                start = first - at_end * intervals[0] if from_the_start else 0.0
                return start, np.append(0, np.where(excess > 0.02, excess, 0))
    # Stamps of arrival are late by a varying delay; only a lasting rise of that delay is a dropout.
    delay = np.append(0, np.cumsum(steps - intervals[1:]))
    lasting = sliding_window_view(np.append(delay, np.full(29, np.inf)), 30).min(axis=1)
    rise = np.diff(lasting, prepend=lasting[0])
    pauses = np.where(rise > _DROPOUT, rise, 0)
    if marking == "unknown":
        _check_pace(stamps, steps, intervals, pauses.sum())
    return first - intervals[0] if from_the_start else 0.0, pauses


def _seconds_per_unit(stamps: Column, steps: np.ndarray, intervals: np.ndarray) -> float:
    """Seconds, milliseconds or finer: whichever makes the clock keep pace with the intervals."""
    ahead = steps[steps > 0]
    if stamps.unit in ("min", "h"):
        return seconds_in(stamps.unit) or 1.0
    if not ahead.size:
        return 1.0
    pace = np.mean(np.minimum(steps, np.percentile(ahead, 90))) / np.median(intervals)
    return float(1000.0 ** -np.floor(np.log10(10 * max(pace, 0.1)) / 3))


def _check_pace(stamps: Column, steps: np.ndarray, intervals: np.ndarray, lost: float) -> None:
    """The intervals must add up to about the time that the clock shows."""
    pace = (steps.sum() - lost) / intervals[1:].sum()
    evenly_timed = np.ptp(steps) < 0.01 < steps[0]
    if evenly_timed and abs(pace - 1) > 0.3:
        raise InputError(
            f"{stamps.path}: its rows are evenly {steps[0]:g} s apart, so the intervals have been "
            "resampled or these are no intervals. Export one row for each beat."
        )
    # A clock in days, minutes or samples says nothing here.
    in_seconds = stamps.unit not in (None, "samples") or pace > 1
    if in_seconds and steps.size >= 30 and (0.03 < pace < 0.7 or pace > 1.5):
        raise InputError(
            f"{stamps.path}: its intervals add up to {intervals[1:].sum():.0f} s, but its clock to "
            f"{steps.sum() - lost:.0f} s. Rows are repeated or missing, or the unit is another; "
            "give that in sheet column 'unit', with 'fs' for samples."
        )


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
