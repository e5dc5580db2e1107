"""Counting up to 255 radii: every distance is a byte, and 64 are filtered at a time.

Templates i and i + d share all but one sample distance with i + 1 and i + 1 + d. So along each
diagonal d, a row adds one distance and keeps the last m.
"""

import numpy as np

from physnoise.measures.apen.byte_vectors import (
    HAS_AVX2,
    HAS_VBMI2,
    LANES,
    PAIR_ORDERS,
    narrow,
    pack,
    pack_pairs,
)
from physnoise.measures.apen.grid import log_table, sum_over_rows
from physnoise.measures.apen.keys import NARROW_RANK_BITS, Keys
from physnoise.measures.compiled import compiled

FARTHEST = 255
_TILE = 2048  # diagonals handled at a time; their distances stay in the first-level cache
_ROWS = 128  # rows handled at a time; their counts stay in the second


def can_count(keys: Keys, reach: int) -> bool:
    return HAS_AVX2 and reach <= FARTHEST and keys.shift == NARROW_RANK_BITS


def log_count_sums(keys: Keys, m: int, reach: int, threads: int) -> np.ndarray:
    own, above, below, _ = keys
    # The diagonals wrap around, through padding that no radius reaches.
    circle = np.append(np.pad(own, (0, -own.size % _TILE), "edge"), own)
    lags = (0,) * m  # a tuple's length is known when compiling, which unrolls the loops over it
    logs = log_table(own.size - m)
    return sum_over_rows(
        lambda start, stop: _log_count_sums(circle, above, below, lags, start, stop, reach, logs),
        own.size - m,
        threads,
    )


@compiled(nogil=True)
def _log_count_sums(
    circle: np.ndarray,
    above: np.ndarray,
    below: np.ndarray,
    lags: tuple[int, ...],
    first_row: int,
    last_row: int,
    reach: int,
    logs: np.ndarray,
) -> np.ndarray:
    m, samples = len(lags), above.size
    sums = np.zeros((2, reach))
    counts = np.empty((_ROWS, 2, reach if HAS_VBMI2 else FARTHEST + 1), np.int32)
    pairs = np.empty(_TILE + 8, np.uint16)
    ring, short, long = _aligned(m * _TILE), _aligned(_TILE), _aligned(_TILE)
    for top in range(first_row, last_row, _ROWS):
        bottom = min(top + _ROWS, last_row)
        counts[:] = 0
        for diagonal in range(0, circle.size - samples, _TILE):
            for i in range(top, bottom + m):
                newest, others = ring[i % m * _TILE :], circle[diagonal + i :]
                _advance(ring, lags, newest, others, above[i], below[i], short, long)
                if i < top + m:
                    continue
                if HAS_VBMI2:
                    _count_near(short, long, reach, counts[i - m - top])
                else:
                    _count_near_pairs(short, long, pairs, reach, counts[i - m - top])
        for i in range(top, bottom):
            has_successor = i + m < samples - 1
            for length in range(1 + has_successor):
                total = 0
                for k in range(reach):
                    total += counts[i - top, length, k]
                    sums[length, k] += logs[np.uint64(total)]
    return sums


@compiled(nogil=True)
def _aligned(size: int) -> np.ndarray:
    """Bytes that start on a cache line."""
    spare = np.zeros(size + LANES, np.uint8)
    return spare[LANES - np.int64(spare.ctypes.data) % LANES :]


@compiled(nogil=True)
def _advance(
    ring: np.ndarray,
    lags: tuple[int, ...],
    newest: np.ndarray,
    others: np.ndarray,
    above: int,
    below: int,
    short: np.ndarray,
    long: np.ndarray,
) -> None:
    """Distances over the ring's m samples and over one more, which then replaces its oldest."""
    for j in range(_TILE):
        distance = ring[j]
        for lag in range(1, len(lags)):
            distance = max(distance, ring[lag * _TILE + j])
        short[j] = distance
    if HAS_VBMI2:
        for j in range(_TILE):
            apart = max(np.int32(above - others[j]), np.int32(others[j] - below))
            newest[j] = min(np.uint32(apart >> NARROW_RANK_BITS), np.uint32(FARTHEST))
    else:
        for j in range(0, _TILE, LANES):
            narrow(others, newest, j, above, below, NARROW_RANK_BITS)
    for j in range(_TILE):
        long[j] = max(short[j], newest[j])


@compiled(nogil=True)
def _count_near(short: np.ndarray, long: np.ndarray, reach: int, counts: np.ndarray) -> None:
    """Add the distances below `reach` to the counts. This overwrites them."""
    shorts = longs = 0
    for j in range(0, _TILE, LANES):
        shorts += pack(short, j, shorts, reach)
        longs += pack(long, j, longs, reach)
    for j in range(longs):
        counts[0, short[j]] += 1
        counts[1, long[j]] += 1
    for j in range(np.uint64(longs), np.uint64(shorts)):
        counts[0, short[j]] += 1


@compiled(nogil=True)
def _count_near_pairs(
    short: np.ndarray, long: np.ndarray, pairs: np.ndarray, reach: int, counts: np.ndarray
) -> None:
    """Add both distances to the counts wherever the short one is below `reach`."""
    found = 0
    for j in range(0, _TILE, LANES):
        found = pack_pairs(short, long, PAIR_ORDERS, pairs, j, found, reach)
    # Four pairs are read at a time, so the last word is filled up with the farthest.
    for k in range(4):
        pairs[np.uint64(found + k)] = 257 * FARTHEST
    words = pairs.view(np.uint64)
    for j in range((found + 3) // 4):
        word = words[j]
        for k in range(8):
            counts[k % 2, np.uint8(word >> np.uint64(8 * k))] += 1
