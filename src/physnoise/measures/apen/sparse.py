"""Counting where few templates are close: bit sets find them, 64 at a time."""

import numpy as np

from physnoise.measures.apen.grid import RADII, log_table, sum_over_rows
from physnoise.measures.apen.keys import FARTHEST_KEY, Keys
from physnoise.measures.apen.sparse_vectors import LANES, ONES_OF_BYTE, list_ones, measure
from physnoise.measures.compiled import compiled

LONGEST_TEMPLATE = 32
_TILE = 128  # words handled at a time; their places fit 16 bits, and the first-level cache
_ONE = np.uint64(1)


def log_count_sums(keys: Keys, m: int, reach: int, threads: int) -> np.ndarray:
    rows = keys.own.size - m
    at_least, logs = _samples_at_least(keys.own[:-1] >> keys.shift), log_table(rows)
    lags = (0,) * m  # a tuple's length is known when compiling, which unrolls the loops over it
    padded = keys._replace(own=np.pad(keys.own, (0, 64 * _TILE + m + LANES)))
    return sum_over_rows(
        lambda start, stop: _log_count_sums(padded, at_least, lags, start, stop, reach, logs),
        rows,
        threads,
    )


@compiled(nogil=True)
def _samples_at_least(levels: np.ndarray) -> np.ndarray:
    """Row v has a bit for each sample that is at least v."""
    bits = np.zeros((RADII + 2, levels.size // 64 + 2), np.uint64)
    for j in range(levels.size):
        bits[levels[j], j // 64] |= _ONE << np.uint64(j % 64)
    for level in range(RADII - 1, -1, -1):
        row, above = bits[level], bits[level + 1]
        for word in range(row.size):
            row[word] |= above[word]
    return bits


@compiled(nogil=True)
def _log_count_sums(
    keys: Keys,
    at_least: np.ndarray,
    lags: tuple[int, ...],
    first_row: int,
    last_row: int,
    reach: int,
    logs: np.ndarray,
) -> np.ndarray:
    own, above, below, shift = keys
    m, words, top = len(lags), at_least.shape[1] - 1, at_least.shape[0] - 1
    sums = np.zeros((2, reach))
    short_counts, long_counts = np.zeros((2, FARTHEST_KEY + 2), np.int32)
    beside = np.empty((m, words + 1), np.uint64)  # samples near each of the last m, as a ring
    close = np.empty(words, np.uint64)
    busy, near = np.empty(_TILE, np.uint16), np.zeros(64 * _TILE + LANES, np.uint16)
    short, long = np.empty(near.size, own.dtype), np.empty(near.size, own.dtype)
    for i in range(first_row - m + 1, last_row):
        level = own[i + m - 1] >> shift
        low, high = at_least[max(level - reach, 0)], at_least[min(level + reach + 1, top)]
        newest = beside[(i + m - 1) % m]
        for word in range(words + 1):
            newest[word] = low[word] & ~high[word]
        if i < first_row:
            continue
        oldest = beside[i % m]
        for word in range(words):
            close[word] = oldest[word]
        for lag in range(1, m):
            bits, after = beside[(i + lag) % m], beside[(i + lag) % m, 1:]
            down, up = np.uint64(lag), np.uint64(64 - lag)
            for word in range(words):
                close[word] &= (bits[word] >> down) | (after[word] << up)
        short_counts[:reach] = 0
        long_counts[:reach] = 0
        for first in range(0, words, _TILE):
            found = _list_ones(close[first : first + _TILE], near, busy)
            measure(own[64 * first :], above[i:], below[i:], near[:found], short, long, shift, lags)
            for k in range(found):
                short_counts[np.uint64(short[k])] += 1
                long_counts[np.uint64(long[k])] += 1
        has_successor = own[i + m] >> shift < top
        short_total = long_total = 0
        for k in range(reach):
            short_total += short_counts[k]
            long_total += long_counts[k]
            sums[0, k] += logs[np.uint64(short_total)]
            sums[1, k] += has_successor * logs[np.uint64(long_total)]
    return sums


@compiled(nogil=True)
def _list_ones(bits: np.ndarray, places: np.ndarray, busy: np.ndarray) -> int:
    """Empty words are dropped first, since a branch on them would be mispredicted."""
    kept, found = np.uint64(0), 0
    for index in range(bits.size):
        busy[kept] = index
        kept += np.uint64(bits[index] != 0)
    for index in busy[:kept]:
        found = list_ones(ONES_OF_BYTE, places, bits[index], 64 * index, found)
    return found
