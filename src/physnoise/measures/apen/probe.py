"""Counting at every radius, around a few templates only."""

import numpy as np

from physnoise.measures.apen.keys import FARTHEST_KEY, Keys
from physnoise.measures.compiled import compiled

_BLOCK = 1024  # pairs handled at a time; their distances stay in the first-level cache


@compiled(nogil=True)
def counts_around(keys: Keys, m: int, rows: np.ndarray, radii: int) -> np.ndarray:
    """Matches of some templates within each radius, as [m or m + 1 samples, row, radius]."""
    own, above, below, shift = keys
    count = own.size - m
    totals = np.empty((2, rows.size, radii), np.int32)
    counts = np.empty((2, FARTHEST_KEY + 2), np.int32)
    short, long = np.empty(_BLOCK, own.dtype), np.empty(_BLOCK, own.dtype)
    for k, i in enumerate(rows):
        counts[:] = 0
        for start in range(0, count, _BLOCK):
            size = min(_BLOCK, count - start)
            short[:] = 0
            for lag in range(m):
                _widen(short, short, own[start + lag :][:size], above[i + lag], below[i + lag])
            _widen(long, short, own[start + m :][:size], above[i + m], below[i + m])
            for j in range(size):
                counts[0, np.uint64(short[j] >> shift)] += 1
                counts[1, np.uint64(long[j] >> shift)] += 1
        for length in range(2):
            totals[length, k] = counts[length, :radii].cumsum()
    return totals


@compiled(nogil=True, inline="always")
def _widen(
    wider: np.ndarray, apart: np.ndarray, others: np.ndarray, above: int, below: int
) -> None:
    """Take one more sample into the distances."""
    key = others.dtype.type  # numba would widen the differences to 64 bits
    for j in range(others.size):
        wider[j] = max(apart[j], key(above - others[j]), key(others[j] - below))
