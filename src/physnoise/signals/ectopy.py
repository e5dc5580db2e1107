"""Find beats that come too early, by the normal intervals on both sides of them.

A model that is fitted to all recent intervals learns to expect ectopic beats where they are
frequent, and then passes them. Here the expected interval and its scatter come only from intervals
between beats that are themselves taken for normal. Intervals are logarithms throughout.
"""

from dataclasses import dataclass

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from physnoise.measures.compiled import compiled

FEWEST_INTERVALS = 8
_REACH = 12  # beats, within which a normal interval still speaks for this one
_LEAST_EVIDENCE, _PER_SCATTER = 0.17, 2.7
_LONG = 0.25  # above the local level: no normal interval either
_MISSED = np.log(1.7)


@dataclass(frozen=True)
class Verdict:
    """For each interval, and the beat that ends it."""

    early: np.ndarray
    before: np.ndarray  # the normal interval before it, in seconds
    after: np.ndarray  # the normal interval after the next one
    scatter: np.ndarray  # the usual change between normal intervals, as a share


def find_early_beats(intervals: np.ndarray) -> Verdict:
    x = np.log(intervals)
    # An early beat and its pause add up to about two normal intervals, even in bigeminy.
    pairs = (intervals + np.append(intervals[1:], intervals[-2])) / 2
    level = _running_median(np.log(pairs), 11)
    changes, scatter = np.abs(np.diff(x, prepend=x[0])), np.zeros(x.size)
    early = _suspects(x, level)
    for _ in range(3):  # the verdicts and the scatter refine each other
        normal = ~early & ~np.append(False, early[:-1])
        normal &= x - level < np.maximum(_LONG, 4 * scatter)
        adjacent = np.flatnonzero(normal[1:] & normal[:-1]) + 1
        if adjacent.size >= 5:
            scatter = np.interp(np.arange(x.size), adjacent, _running_median(changes[adjacent], 61))
        early, before, after = _sweep(x, level, scatter, normal)
    return Verdict(early, np.exp(before), np.exp(after), scatter)


def _suspects(x: np.ndarray, level: np.ndarray) -> np.ndarray:
    """A generous first guess: short intervals, and zigzags, lest mild bigeminy pass for scatter."""
    following, beyond = np.append(x[1:], x[-1]), np.append(x[2:], x[-2:])
    zigzag = (level - x > 0.02) & (following - x > 0.08) & (following - beyond > 0.027)
    return (level - x > 0.12) | zigzag


def _running_median(x: np.ndarray, width: int) -> np.ndarray:
    if x.size <= width:
        return np.full(x.size, np.median(x))
    stride = width // 6
    medians = np.median(sliding_window_view(x, width)[::stride], axis=1)
    return np.interp(np.arange(x.size), np.arange(medians.size) * stride + width // 2, medians)


@compiled()
def _expected(x: np.ndarray, level: np.ndarray, i: int, near: int, far: int) -> float:
    """From the two nearest normal intervals on one side, or else the local level."""
    if near < 0 or abs(near - i) >= _REACH:
        return level[i]
    return 0.85 * x[near] + 0.15 * x[far if far >= 0 and abs(far - near) < _REACH else near]


@compiled(nogil=True)
def _sweep(
    x: np.ndarray, level: np.ndarray, scatter: np.ndarray, normal: np.ndarray
) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
    """Backwards for what follows each beat, by the last verdicts; then forwards, with new ones."""
    early, before, after = np.zeros(x.size, np.bool_), level.copy(), level.copy()
    near = far = -1
    for i in range(x.size - 3, -1, -1):
        if normal[i + 2]:
            near, far = i + 2, near
        after[i] = _expected(x, level, i, near, far)
    near = far = -1
    for i in range(x.size):
        before[i] = _expected(x, level, i, near, far)
        drop = before[i] - x[i]
        evidence = 0.2 * drop + 0.8 * min(drop, after[i] - x[i])
        if i + 1 < x.size and drop > 0:
            # Breathing shortens intervals too, but no pause follows. A far longer one lacks a beat.
            pause = x[i + 1] - max(before[i], after[i])
            evidence += 1.2 * min(pause, 3 * drop) if 0 < pause < _MISSED else 0.0
            evidence += 0.2 * min(max(x[i + 1] - x[i], 0), drop)
        early[i] = evidence > np.hypot(_LEAST_EVIDENCE, _PER_SCATTER * scatter[i])
        is_long = x[i] - level[i] >= max(_LONG, 4 * scatter[i])
        if not (early[i] or (i and early[i - 1]) or is_long):
            near, far = i, near
    return early, before, after
