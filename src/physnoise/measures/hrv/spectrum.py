"""The spectrum of heartbeat intervals, and the removal of their trend."""

from collections.abc import Iterator

import numpy as np
import scipy  # its parts load on first use, and most jobs never get there

Band = tuple[float, float]  # Hz
RATE = 4.0
LONGEST_HOLE = 4.0  # seconds that interpolation may bridge
_WELCH_SECONDS = 300.0


def welch_windows(times: np.ndarray, intervals: np.ndarray) -> list[np.ndarray]:
    """Half-overlapping windows of up to 300 s, of intervals that end at `times`, at 4 Hz."""
    windows = []
    for _, _, even in _resampled(times, intervals):
        size = min(even.size, int(_WELCH_SECONDS * RATE))
        count = 1 + int(np.ceil(2 * (even.size - size) / size))
        starts = np.linspace(0, even.size - size, count).astype(int)
        windows += [even[start : start + size] for start in starts]
    return windows


def periodogram(even: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """Frequencies, and the power in s^2 at each, by a Hann taper and without a linear trend."""
    ramp = np.arange(even.size) - (even.size - 1) / 2
    level = even - even.mean() - ramp * (np.sum(ramp * even) / max(np.sum(ramp**2), 1))
    taper = np.hanning(even.size + 2)[1:-1]
    size = 4 << (even.size - 1).bit_length()  # zero padding puts the band edges where they belong
    power = 2 * np.abs(np.fft.rfft(level * taper, size)) ** 2 / (size * np.sum(taper**2))
    return np.fft.rfftfreq(size, 1 / RATE), power


def power_in(band: Band, frequency: np.ndarray, power: np.ndarray) -> float:
    return float(power[(frequency >= band[0]) & (frequency < band[1])].sum())


def peak_in(band: Band, spectra: list[tuple[np.ndarray, np.ndarray]], weights: np.ndarray) -> float:
    """The frequency at which the mean of the spectral densities is highest."""
    grid = np.linspace(*band, 501)
    densities = [np.interp(grid, frequency, power / frequency[1]) for frequency, power in spectra]
    return float(grid[np.argmax(np.average(densities, axis=0, weights=weights))])


def detrended(times: np.ndarray, intervals: np.ndarray, smoothing: float) -> np.ndarray:
    """Without the trend (I + smoothing^2 D'D)^-1 x of the 4 Hz series x, but with their mean.

    D takes second differences (smoothness priors; Tarvainen et al. 2002, doi:10.1109/10.979357).
    A smoothing of 500 cuts at 0.035 Hz.
    """
    trend = intervals.copy()  # a stretch too short for a spline is all trend
    for part, grid, even in _resampled(times, intervals):
        rows = np.ones(even.size - 2)
        diagonals = [np.convolve(rows, taps) for taps in ([0, 0, 1], [0, -2, -2], [1, 4, 1])]
        system = smoothing**2 * np.array(diagonals) + np.array([[0], [0], [1]])
        trend[part] = np.interp(times[part], grid, scipy.linalg.solveh_banded(system, even))
    rest = intervals - trend
    return rest - rest.mean() + intervals.mean()


def _resampled(
    times: np.ndarray, intervals: np.ndarray
) -> Iterator[tuple[np.ndarray, np.ndarray, np.ndarray]]:
    """Of each stretch without a hole of over 4 s: its indices, a grid, and a cubic spline on it."""
    for part in np.split(np.arange(times.size), np.flatnonzero(np.diff(times) > LONGEST_HOLE) + 1):
        if part.size >= 4 and times[part[-1]] - times[part[0]] > 1:
            grid = np.arange(times[part[0]], times[part[-1]], 1 / RATE)
            yield part, grid, scipy.interpolate.CubicSpline(times[part], intervals[part])(grid)
