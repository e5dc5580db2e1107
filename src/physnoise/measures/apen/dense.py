"""Counting where many templates are close: vectorised distances along their sorted first value."""

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from physnoise.measures.apen.grid import TIE, log_table, sum_over_rows
from physnoise.measures.compiled import compiled

_BLOCK = 1024  # pairs handled at a time; their distances stay in the first-level cache


def log_count_sums(steps: np.ndarray, m: int, reach: int, radii: int, threads: int) -> np.ndarray:
    runs = sliding_window_view(steps, m + 1)
    logs = log_table(len(runs))
    runs = runs[np.lexsort(runs.T[::-1])]
    starts = np.flatnonzero(np.append(True, (runs[1:] != runs[:-1]).any(axis=1)))
    weights = np.diff(starts, append=len(runs)).astype(np.int32)
    points = np.ascontiguousarray(runs[starts].T)
    return sum_over_rows(
        lambda start, stop: _log_count_sums(points, weights, start, stop, reach, radii, logs),
        weights.size,
        threads,
    )


@compiled(nogil=True, fastmath={"nnan", "nsz"})
def _log_count_sums(
    points: np.ndarray,
    weights: np.ndarray,
    first_row: int,
    last_row: int,
    reach: int,
    radii: int,
    logs: np.ndarray,
) -> np.ndarray:
    """Sum over the rows of ln(matches within each radius), for m and for m + 1 samples."""
    m = points.shape[0] - 1
    sums = np.zeros((2, reach))
    short_counts = np.empty(reach + 1, np.int32)
    long_counts = np.empty(reach + 1, np.int32)
    short_bin = np.empty(_BLOCK, np.uint32)
    long_bin = np.empty(_BLOCK, np.uint32)
    near = np.empty(_BLOCK, np.uint32)
    for i in range(first_row, last_row):
        short_counts[:] = 0
        long_counts[:] = 0
        first = np.searchsorted(points[0], points[0, i] - reach)
        last = np.searchsorted(points[0], points[0, i] + reach)
        for start in range(first, last, _BLOCK):
            size = min(_BLOCK, last - start)
            short_bin[:size] = 0
            for lag in range(m):
                _widen(short_bin, short_bin, points[lag, start:][:size], points[lag, i], reach)
            _widen(long_bin, short_bin, points[m, start:][:size], points[m, i], reach)
            inside = 0
            for j in range(size):
                inside += int(short_bin[j] < reach)
            block_weights = weights[start : start + size]
            if 4 * inside > 3 * size:
                for j in range(size):
                    short_counts[short_bin[j]] += block_weights[j]
                    long_counts[long_bin[j]] += block_weights[j]
            else:
                # Far pairs would all wait on the one overflow bin, so they are skipped first.
                kept = np.uint64(0)
                for j in range(size):
                    near[kept] = j
                    kept += np.uint64(short_bin[j] < reach)
                for pair in near[:inside]:
                    short_counts[short_bin[pair]] += block_weights[pair]
                    long_counts[long_bin[pair]] += block_weights[pair]
        long_weight = weights[i] if points[m, i] <= radii else 0
        short_total = long_total = 0
        for k in range(reach):
            short_total += short_counts[k]
            long_total += long_counts[k]
            sums[0, k] += weights[i] * logs[np.uint64(short_total)]
            sums[1, k] += long_weight * logs[np.uint64(long_total)]
    return sums


@compiled(nogil=True, inline="always")
def _widen(wider: np.ndarray, bins: np.ndarray, others: np.ndarray, own: float, top: int) -> None:
    """Take one more sample into the distances. On AVX2, whole steps are twice as fast as reals."""
    for j in range(others.size):
        whole = min(np.int32(abs(others[j] - own) + TIE), np.int32(top))
        wider[j] = max(bins[j], np.uint32(whole))
