"""Recognise atrial fibrillation from the intervals alone."""

from itertools import pairwise

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from physnoise.recording import runs

_WINDOW, _STRIDE, _FEWEST = 96, 16, 48  # intervals
_POSSIBLE, _LIKELY = 0.02, 0.035
_LONGEST_LULL = 12  # windows within an episode that may fall short
_WINDOWS_AT_ONCE = 4096


def fibrillating(intervals: np.ndarray) -> np.ndarray:
    """Whether each interval lies in an episode. It takes 48 intervals to tell, and about as many
    at each edge of an episode can fall on the wrong side.

    Among ectopic beats, many intervals nearly equal one of the four before; breathing leaves a
    pattern. Fibrillation does neither. So a window's score is the lower quartile of
    |log(x[i] / x[i - k])|, at the lag k of 1 to 4 where that is least, reduced for autocorrelation
    and for clusters. An episode is a run of windows that score over 0.02, and mostly over 0.035.
    """
    if intervals.size < _FEWEST:
        return np.zeros(intervals.size, bool)
    size = min(_WINDOW, intervals.size)
    starts = np.append(np.arange(0, intervals.size - size, _STRIDE), intervals.size - size)
    windows = sliding_window_view(np.log(intervals), size)
    chunks = np.array_split(starts, 1 + starts.size // _WINDOWS_AT_ONCE)
    scores = np.concatenate([_scores(windows[chunk]) for chunk in chunks])
    found = np.zeros(starts.size, bool)
    for first, stop in runs(scores > _POSSIBLE):
        found[first:stop] = np.median(scores[first:stop]) > _LIKELY
    for (first, stop), (again, last) in pairwise(runs(found)):
        found[stop:again] = again - stop <= min(_LONGEST_LULL, (stop - first + last - again) / 4)
    return np.interp(np.arange(intervals.size), starts + size / 2, found) > 0.5


def _scores(windows: np.ndarray) -> np.ndarray:
    changes = [np.abs(windows[:, lag:] - windows[:, :-lag]) for lag in range(1, 5)]
    least = np.min([np.quantile(change, 0.25, axis=1) for change in changes], axis=0)
    evenness = np.minimum(5 * least / (np.quantile(changes[0], 0.75, axis=1) + 1e-9), 1)
    ranks = windows.argsort(axis=1, kind="stable").argsort(axis=1) - (windows.shape[1] - 1) / 2
    echoes = [np.mean(ranks[:, lag:] * ranks[:, :-lag], axis=1) for lag in range(1, 9)]
    pattern = np.sqrt(np.mean(np.square(echoes), axis=0)) / np.mean(ranks**2, axis=1)
    return least * evenness * np.exp(-4 * np.maximum(pattern - 0.15, 0))
