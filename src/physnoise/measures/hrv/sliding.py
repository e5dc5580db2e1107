"""Standard measures in sliding windows."""

import numpy as np
import scipy  # its parts load on first use, and most jobs never get there

from physnoise.measures.grid import time_grid
from physnoise.measures.heartbeat import HF, LF
from physnoise.measures.hrv.spectrum import LONGEST_HOLE, RATE, periodogram, power_in
from physnoise.measures.hrv.time_domain import rmssd

_SHORTEST_SLIDING = 50.0  # two cycles of the slowest LF wave


def spans_around(wanted: np.ndarray, times: np.ndarray) -> np.ndarray:
    """The distance between the two `times` around each wanted one; infinite beyond their ends."""
    return np.diff(times, prepend=-np.inf, append=np.inf)[np.searchsorted(times, wanted)]


def sliding_hrv(
    times: np.ndarray, intervals: np.ndarray, adjacent: np.ndarray, last: np.ndarray, window: int
) -> dict[str, np.ndarray]:
    """Mean, SDNN, RMSSD (s), LF and HF (s^2) of the `window` intervals up to each index in `last`.

    A window of under 50 s has no LF and HF.
    """
    grid = time_grid(times[0], times[-1], 1 / RATE, times)
    even = scipy.interpolate.CubicSpline(times, intervals)(grid)
    # A spline swings wildly across a hole, where a straight line does no harm.
    in_hole = spans_around(grid, times) > LONGEST_HOLE
    even[in_hole] = np.interp(grid[in_hole], times, intervals)
    table = np.full((5, last.size), np.nan)
    for column, end in zip(table.T, last, strict=True):
        first = end + 1 - window
        part = intervals[first : end + 1]
        column[:3] = part.mean(), part.std(ddof=1), rmssd(part, adjacent[first:end])
        seconds = times[end] - times[first]
        if seconds >= _SHORTEST_SLIDING:
            spectrum = periodogram(even[slice(*np.searchsorted(grid, times[[first, end]]))])
            column[3:] = [power_in(band, *spectrum) for band in (LF, HF)]
    return dict(zip(("mean_rr", "sdnn", "rmssd", "lf", "hf"), table, strict=True))
