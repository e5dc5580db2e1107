"""How many pairs of templates lie within each of a geometric ladder of radii."""

from concurrent.futures import ThreadPoolExecutor

import numpy as np
from numba import njit

# The top bits of a float32 are its logarithm, in steps of an eighth of an octave.
_SHIFT = 20
_LOWEST = int(np.float32(2.0**-16).view(np.int32)) >> _SHIFT
_BINS = 20 * 8 + 1
RADII = ((_LOWEST + np.arange(_BINS, dtype=np.int32)) << _SHIFT).view(np.float32).astype(float)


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
    """Bins rise with distance, so a template's bin is the highest of its samples' bins.

    A row shares all but one of those with the row before, and a ring keeps them as bytes.
    """
    counts = np.zeros((edges.size - 1, 2, _BINS + 1), np.int64)
    ring, short = np.empty((m + 1, x.size), np.uint8), np.empty(x.size, np.uint8)
    long = np.empty_like(short)
    for i in range(edges[block] - m, edges[block + 1]):
        first = i + m + 1  # the first template that does not overlap this one
        newest, others, own = ring[(i + m) % (m + 1)], x[first + m :], x[i + m]
        for j in range(others.size):
            power = np.float32(abs(others[j] - own)).view(np.int32) >> _SHIFT
            newest[j] = min(max(np.int32(power - _LOWEST + 1), np.int32(0)), np.int32(_BINS))
        if i < edges[block]:
            continue
        short[: others.size] = 0
        for lag in range(m):
            bins = ring[(i + lag) % (m + 1)]
            for j in range(others.size):
                short[j] = max(short[j], bins[j])
        for j in range(others.size):
            long[j] = max(short[j], newest[j])
        for other in range(block, edges.size - 1):
            start, stop = max(edges[other] - first, 0), max(edges[other + 1] - first, 0)
            for j in range(np.uint64(start), np.uint64(stop)):
                counts[other, 0, short[j]] += 1
                counts[other, 1, long[j]] += 1
    return counts
