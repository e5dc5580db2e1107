"""Choose the stretch of heartbeats that is analysed."""

from dataclasses import dataclass

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from physnoise.recording import Beats, runs

PLAUSIBLE = (0.22, 2.2)  # seconds: a heart of 30 to 250 a minute, with room to vary
LONGEST_BRIDGED_GAP = 10.0
_LOCAL_TOLERANCE = 0.3
_NEIGHBOURS = 11
_MOST_DOUBTFUL = 0.01


@dataclass(frozen=True)
class Segment:
    """Usable intervals, closed up over those that were dropped."""

    intervals: np.ndarray
    times: np.ndarray  # of each interval's end
    doubtful: int  # intervals that were dropped or repaired
    fibrillation: float  # share of the intervals


def doubtful_intervals(beats: Beats) -> np.ndarray:
    """Gaps, implausible lengths, abnormal beats and, except in fibrillation, local outliers."""
    steps = beats.steps
    if steps.size == 0:
        return np.zeros(0, bool)
    padded = np.pad(steps, _NEIGHBOURS // 2, mode="reflect")
    local = np.median(sliding_window_view(padded, _NEIGHBOURS), axis=1)
    outlier = (np.abs(steps - local) > _LOCAL_TOLERANCE * local) & ~beats.fibrillating[1:]
    if beats.kept is not None:  # a person has seen these, but a beat may still be missing
        outlier &= ~((beats.kept[:-1] | beats.kept[1:]) & (steps < 1.75 * local))
    implausible = (steps < PLAUSIBLE[0]) | (steps > PLAUSIBLE[1])
    return beats.gaps | implausible | outlier | ~(beats.normal[:-1] & beats.normal[1:])


def best_segment(beats: Beats, length: int, allow_shorter: bool = False) -> Segment:
    """The window of `length` usable intervals that is richest in fibrillation, if any is labelled
    or most of the recording is in it; then has the fewest doubtful intervals; then comes first. It
    spans no gap of over 10 s.

    With `allow_shorter`, a recording without such a window gives its longest stretch.
    """
    return eligible_segments(beats, length, allow_shorter)[0]


def eligible_segments(beats: Beats, length: int, allow_shorter: bool = False) -> list[Segment]:
    """The best segment, then every other with at most 1% doubtful intervals. None overlap."""
    doubtful = doubtful_intervals(beats)
    usable = np.flatnonzero(~doubtful)
    stretches = np.searchsorted(usable, runs(beats.steps <= LONGEST_BRIDGED_GAP))
    longest = int(np.diff(stretches).max(initial=0))
    if longest == 0 or (longest < length and not allow_shorter):
        raise ValueError(
            f"no {length} usable intervals without a gap of over {LONGEST_BRIDGED_GAP:g} s "
            f"(the longest stretch has {longest})"
        )
    length = min(length, longest)
    starts = np.concatenate([np.arange(first, stop - length + 1) for first, stop in stretches])
    if beats.repaired is not None:
        doubtful = doubtful | beats.repaired[:-1] | beats.repaired[1:]
    if beats.irregular is not None and beats.irregular.mean() < 0.5:
        doubtful = doubtful | beats.irregular[1:]
    doubts = np.append(0, np.cumsum(doubtful))
    doubts = doubts[usable[starts + length - 1] + 1] - doubts[usable[starts]]
    fibrillating = np.append(0, np.cumsum(beats.fibrillating[1:][usable]))
    fibrillating = fibrillating[starts + length] - fibrillating[starts]
    sought = beats.fibrillation.any() or beats.fibrillating.mean() >= 0.5
    best = np.lexsort((starts, doubts, -fibrillating) if sought else (starts, doubts))[0]
    picked, free_from = [best], 0
    apart = np.abs(starts - starts[best]) >= length
    for k in np.flatnonzero(apart & (doubts <= _MOST_DOUBTFUL * length)):
        if starts[k] >= free_from:
            picked.append(k)
            free_from = starts[k] + length
    steps, ends, segments = beats.steps, beats.times[1:], []
    for k in picked:
        chosen = usable[starts[k] : starts[k] + length]
        share = float(fibrillating[k] / length)
        segments.append(Segment(steps[chosen], ends[chosen], int(doubts[k]), share))
    return segments
