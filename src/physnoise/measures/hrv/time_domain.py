"""Measures of the intervals' distribution and successive differences. Intervals are in seconds.

`adjacent` says of each interval but the last whether the next one follows it without a gap.
"""

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

_SLACK = 1e-9  # keeps a value that lies on a threshold from falling to either side by rounding
FEWEST_ANCHORS = 20


def rmssd(intervals: np.ndarray, adjacent: np.ndarray) -> float:
    """The root mean square of successive differences, in seconds."""
    changes = np.diff(intervals)[adjacent]
    return float(np.sqrt(np.mean(changes**2))) if changes.size else np.nan


def pnn50(intervals: np.ndarray, adjacent: np.ndarray) -> float:
    """The percentage of successive differences over 50 ms."""
    return float(100 * np.mean(np.abs(np.diff(intervals)[adjacent]) > 0.05 + _SLACK))


def poincare(intervals: np.ndarray, adjacent: np.ndarray) -> tuple[float, float]:
    """SD1 and SD2 in seconds: the SDs of (x[i+1] - x[i]) / sqrt 2 and (x[i+1] + x[i]) / sqrt 2."""
    centred = intervals - intervals[0]
    first, second = centred[:-1][adjacent], centred[1:][adjacent]
    sd1, sd2 = (np.std(axis, ddof=1) / np.sqrt(2) for axis in (second - first, second + first))
    return float(sd1), float(sd2)


def triangular_index(intervals: np.ndarray) -> float:
    """The number of intervals over that in the fullest bin of 1/128 s."""
    bins = np.floor(128 * intervals + 1e-6)
    return intervals.size / np.unique(bins, return_counts=True)[1].max()


def stress_index(intervals: np.ndarray) -> float:
    """The root of Baevsky's AMo / (2 Mo MxDMn), as in the Kubios user's guide.

    AMo is the percentage in the fullest bin of 50 ms, Mo the median and MxDMn the range.
    """
    spread = np.ptp(intervals)
    bins = np.floor((intervals - intervals.min()) / 0.05 + _SLACK)
    amplitude = 100 * np.unique(bins, return_counts=True)[1].max() / intervals.size
    return float(np.sqrt(amplitude / (2 * np.median(intervals) * spread))) if spread else np.nan


def deceleration_capacity(intervals: np.ndarray, adjacent: np.ndarray) -> float:
    """(x[i] + x[i+1] - x[i-1] - x[i-2]) / 4 in seconds, averaged over the intervals i that are
    longer than the last by up to 5% (Bauer et al. 2006, Lancet 367:1674). Needs 20 of those.
    """
    fours = sliding_window_view(intervals, 4)[sliding_window_view(adjacent, 3).all(axis=1)]
    growth = fours[:, 2] / fours[:, 1] - 1
    anchored = fours[(growth > _SLACK) & (growth <= 0.05 + _SLACK)]
    if len(anchored) < FEWEST_ANCHORS:
        return np.nan
    return float(anchored.mean(axis=0) @ [-1, -1, 1, 1] / 4)
