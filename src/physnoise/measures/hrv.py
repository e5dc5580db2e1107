"""Standard heart rate variability (Task Force 1996, Circulation 93:1043)."""

import numpy as np
import scipy  # its parts load on first use, and most jobs never get there

from physnoise.measures.heartbeat import HF, LF

SHORTEST = {"lf": 100.0, "hf": 50.0}  # seconds: several cycles of each band's lowest frequency
_SHORTEST_SLIDING = 50.0  # two cycles of the slowest LF wave
RATE = 4.0
_WELCH_SECONDS = 300.0
_LONGEST_HOLE = 4.0  # seconds that interpolation may bridge


def rmssd(intervals: np.ndarray, adjacent: np.ndarray) -> float:
    """Root mean square of successive differences, in seconds, over the `adjacent` pairs only."""
    changes = np.diff(intervals)[adjacent]
    return float(np.sqrt(np.mean(changes**2))) if changes.size else np.nan


def spans_around(wanted: np.ndarray, times: np.ndarray) -> np.ndarray:
    """The distance between the two `times` around each wanted one; infinite beyond their ends."""
    return np.diff(times, prepend=-np.inf, append=np.inf)[np.searchsorted(times, wanted)]


def band_powers(times: np.ndarray, intervals: np.ndarray) -> dict[str, float]:
    """LF and HF power in s^2, of intervals that end at `times`. NaN without 100 s and 50 s.

    Each stretch without a hole of over 4 s is resampled at 4 Hz by cubic spline. Periodograms of
    half-overlapping windows of up to 300 s are averaged, weighted by their length.
    """
    powers, lengths = [], []
    for part in np.split(np.arange(times.size), np.flatnonzero(np.diff(times) > _LONGEST_HOLE) + 1):
        if part.size < 4:
            continue
        grid = np.arange(times[part[0]], times[part[-1]], 1 / RATE)
        even = scipy.interpolate.CubicSpline(times[part], intervals[part])(grid)
        size = min(even.size, int(_WELCH_SECONDS * RATE))
        count = 1 + int(np.ceil(2 * (even.size - size) / size))
        for start in np.linspace(0, even.size - size, count).astype(int):
            powers.append(window_powers(even[start : start + size]))
            lengths.append(size / RATE)
    seconds, table = np.array(lengths), np.reshape(powers, (-1, 2))
    return {
        band: float(np.average(table[long, k], weights=seconds[long])) if long.any() else np.nan
        for k, (band, long) in enumerate((band, seconds >= SHORTEST[band]) for band in SHORTEST)
    }


def window_powers(even: np.ndarray) -> tuple[float, float]:
    """LF and HF power of a 4 Hz series, from its Hann periodogram without a linear trend."""
    ramp = np.arange(even.size) - (even.size - 1) / 2
    level = even - even.mean() - ramp * (np.sum(ramp * even) / max(np.sum(ramp**2), 1))
    taper = np.hanning(even.size + 2)[1:-1]
    size = 4 << (even.size - 1).bit_length()  # zero padding puts the band edges where they belong
    power = 2 * np.abs(np.fft.rfft(level * taper, size)) ** 2 / (size * np.sum(taper**2))
    frequency = np.fft.rfftfreq(size, 1 / RATE)
    low, high = (float(power[(frequency >= a) & (frequency < b)].sum()) for a, b in (LF, HF))
    return low, high


def sliding_hrv(
    times: np.ndarray, intervals: np.ndarray, adjacent: np.ndarray, last: np.ndarray, window: int
) -> dict[str, np.ndarray]:
    """Mean, SDNN, RMSSD (s), LF and HF (s^2) of the `window` intervals up to each index in `last`.

    A window of under 50 s has no LF and HF.
    """
    grid = np.arange(times[0], times[-1], 1 / RATE)
    even = scipy.interpolate.CubicSpline(times, intervals)(grid)
    # A spline swings wildly across a hole, where a straight line does no harm.
    in_hole = spans_around(grid, times) > _LONGEST_HOLE
    even[in_hole] = np.interp(grid[in_hole], times, intervals)
    table = np.full((5, last.size), np.nan)
    for column, end in zip(table.T, last, strict=True):
        first = end + 1 - window
        part = intervals[first : end + 1]
        column[:3] = part.mean(), part.std(ddof=1), rmssd(part, adjacent[first:end])
        seconds = times[end] - times[first]
        if seconds >= _SHORTEST_SLIDING:
            column[3:] = window_powers(even[slice(*np.searchsorted(grid, times[[first, end]]))])
    return dict(zip(("mean_rr", "sdnn", "rmssd", "lf", "hf"), table, strict=True))
