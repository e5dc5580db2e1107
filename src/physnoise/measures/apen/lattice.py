"""Counting for m = 2 where a series takes few distinct values: a summed-volume table."""

import numpy as np

from physnoise.measures.apen.grid import TIE, log_table
from physnoise.measures.compiled import compiled

MOST_LEVELS = 200  # the table then takes 32 MB


def log_count_sums(steps: np.ndarray, radii: int) -> np.ndarray:
    values, levels = np.unique(steps, return_inverse=True)
    bins = (np.abs(values[:, None] - values) + TIE).astype(np.int32)
    # Counts change only at the distances that occur.
    changes = np.unique(bins[bins < radii])
    size = values.size
    codes, weights = np.unique(
        (levels[:-2] * size + levels[1:-1]) * size + levels[2:], return_counts=True
    )
    runs = np.column_stack(np.unravel_index(codes, (size,) * 3))
    sums = _log_count_sums(runs, weights, bins, changes, log_table(steps.size - 2))
    return sums[:, np.searchsorted(changes, np.arange(radii), side="right") - 1]


@compiled(nogil=True)
def _log_count_sums(
    runs: np.ndarray, weights: np.ndarray, bins: np.ndarray, changes: np.ndarray, logs: np.ndarray
) -> np.ndarray:
    size = len(bins)
    below = _summed(runs, weights, size)
    edges = np.empty((size, changes.size, 2), np.uint32)  # of the levels within each radius
    for level in range(size):
        low = high = level
        for k, change in enumerate(changes):
            while low > 0 and bins[level, low - 1] <= change:
                low -= 1
            while high < size and bins[level, high] <= change:
                high += 1
            edges[level, k] = low, high
    sums, everything = np.zeros((2, changes.size)), np.uint32(size)
    for row in range(len(runs)):
        first, second, third = edges[runs[row, 0]], edges[runs[row, 1]], edges[runs[row, 2]]
        long_weight = weights[row] if runs[row, 2] < size - 1 else 0
        for k in range(changes.size):
            short = long = 0
            for a in range(2):
                for b in range(2):
                    i, j, sign = first[k, a], second[k, b], 1 - 2 * (a ^ b)
                    short += sign * below[i, j, everything]
                    long += sign * (below[i, j, third[k, 1]] - below[i, j, third[k, 0]])
            sums[0, k] += weights[row] * logs[np.uint64(short)]
            sums[1, k] += long_weight * logs[np.uint64(long)]
    return sums


@compiled(nogil=True)
def _summed(runs: np.ndarray, weights: np.ndarray, size: int) -> np.ndarray:
    """[a, b, c] counts the runs whose three levels lie below a, b and c. `runs` are sorted."""
    below = np.zeros((size + 1, size + 1, size + 1), np.int32)
    plane, row = np.empty(size + 1, np.int32), 0
    for a in range(size):
        plane[:] = 0
        for b in range(size):
            while row < len(runs) and runs[row, 0] == a and runs[row, 1] == b:
                tail, weight = plane[runs[row, 2] + 1 :], np.int32(weights[row])
                for c in range(tail.size):
                    tail[c] += weight
                row += 1
            line, before = below[a + 1, b + 1], below[a, b + 1]
            for c in range(size + 1):
                line[c] = before[c] + plane[c]
    return below
