"""How many pairs of templates lie within each of a geometric ladder of radii."""

from concurrent.futures import ThreadPoolExecutor

import numpy as np
from numba import njit

# The top bits of a float32 are its logarithm, in steps of an eighth of an octave.
_SHIFT = 20
_LOWEST = int(np.float32(2.0**-16).view(np.int32)) >> _SHIFT
_BINS = 20 * 8 + 1
RADII = ((_LOWEST + np.arange(_BINS, dtype=np.int32)) << _SHIFT).view(np.float32).astype(float)
_STRIDE = 1024


def pair_counts(x: np.ndarray, m: int, blocks: int = 1, threads: int = 1) -> np.ndarray:
    """Pairs first reached by each of `RADII`, as [block, later block, length, radius].

    Length 0 is m points and length 1 is m + 1. The series should have an SD near 1. Overlapping
    templates share their noise, and are never paired.
    """
    series = x.astype(np.float32)
    edges = np.arange(blocks + 1) * (x.size - m) // blocks

    def row(block: int) -> np.ndarray:
        return _count_from_block(series, m, edges, block)

    if threads > 1 and x.size > 3000:
        with ThreadPoolExecutor(threads) as pool:
            counts = np.array(list(pool.map(row, range(blocks))))
    else:
        counts = np.array([row(block) for block in range(blocks)])
    return counts[..., :_BINS]


@njit(cache=True, nogil=True, fastmath={"nnan", "nsz"})
def _count_from_block(x: np.ndarray, m: int, edges: np.ndarray, block: int) -> np.ndarray:
    counts = np.zeros((edges.size - 1, 2, _BINS + 1), np.int64)
    short, long = np.empty(_STRIDE, np.float32), np.empty(_STRIDE, np.float32)
    short_bin, long_bin = short.view(np.int32), long.view(np.int32)
    for i in range(edges[block], edges[block + 1]):
        other = block
        for start in range(i + m + 1, edges[-1], _STRIDE):
            size = min(_STRIDE, edges[-1] - start)
            short[:size] = 0.0
            for lag in range(m):
                others, own = x[start + lag : start + lag + size], x[i + lag]
                for j in range(size):
                    short[j] = max(short[j], abs(others[j] - own))
            others, own = x[start + m : start + m + size], x[i + m]
            for j in range(size):
                long[j] = max(short[j], abs(others[j] - own))
            for bins in (short_bin, long_bin):
                for j in range(size):
                    bins[j] = min(max((bins[j] >> _SHIFT) - _LOWEST + 1, 0), _BINS)
            done = 0
            while done < size:
                while edges[other + 1] <= start + done:
                    other += 1
                stop = min(size, edges[other + 1] - start)
                short_counts, long_counts = counts[other, 0], counts[other, 1]
                for j in range(np.uint64(done), np.uint64(stop)):
                    short_counts[np.uint32(short_bin[j])] += 1
                    long_counts[np.uint32(long_bin[j])] += 1
                done = stop
    return counts
