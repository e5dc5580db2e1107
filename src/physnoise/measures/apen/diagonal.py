"""Counting up to 255 radii: every distance is a byte, and 64 are filtered in one instruction.

Templates i and i + d share all but one sample distance with i + 1 and i + 1 + d. So along each
diagonal d, a row adds one distance and keeps the last m.
"""

from functools import cache
from typing import Any

import numpy as np
from llvmlite import ir
from numba import njit, types
from numba.core.cgutils import get_or_insert_function
from numba.core.registry import cpu_target
from numba.extending import intrinsic

from physnoise.measures.apen.grid import RADII, TIE, log_table, sum_over_rows

FARTHEST = 255
_RANK_BITS = 20
_LANES = 64
_TILE = 2048  # diagonals handled at a time; their distances stay in the first-level cache
_ROWS = 128  # rows handled at a time; their counts stay in the second
_intrinsic: Any = intrinsic  # callers leave out the first argument, which mypy cannot know


def can_count(samples: int, reach: int, radii: int) -> bool:
    return reach <= FARTHEST and radii <= RADII and samples < 2**_RANK_BITS and _packs_bytes()


@cache
def _packs_bytes() -> bool:
    """Whether numba's target CPU has the instruction. Without it, bit sets are faster."""
    features = cpu_target.target_context.codegen().magic_tuple()[2].split(",")
    return {"+avx512f", "+avx512bw", "+avx512vbmi2"} <= set(features)


def log_count_sums(steps: np.ndarray, m: int, reach: int, radii: int, threads: int) -> np.ndarray:
    keys, above, below = _keys(np.minimum(steps, radii + 2 * FARTHEST))
    # The diagonals wrap around, through padding that no radius reaches.
    circle = np.append(np.pad(keys, (0, -keys.size % _TILE), "edge"), keys)
    lags = (0,) * m  # a tuple's length is known when compiling, which unrolls the loops over it
    logs = log_table(steps.size - m)
    return sum_over_rows(
        lambda start, stop: _log_count_sums(circle, above, below, lags, start, stop, reach, logs),
        steps.size - m,
        threads,
    )


def _keys(steps: np.ndarray) -> np.ndarray:
    """Integers for each sample, and for it plus and minus `TIE`, whose differences floor alike.

    The floor of a difference depends only on the whole parts and on which fraction is the larger.
    So a fraction's rank can stand in for it, and nothing is rounded.
    """
    order = np.argsort(steps - np.floor(steps))
    values = steps[order] + np.array([[0], [TIE], [-TIE]])
    wholes = np.floor(values)
    own, above, below = values - wholes
    ranks = own.searchsorted(own), own.searchsorted(above, "right") - 1, own.searchsorted(below)
    keys = np.empty(values.shape, np.int32)
    keys[:, order] = wholes * 2**_RANK_BITS + ranks
    return keys


@njit(cache=True, nogil=True)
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
    sums, counts = np.zeros((2, reach)), np.empty((_ROWS, 2, reach), np.int32)
    ring, short, long = _aligned(m * _TILE), _aligned(_TILE), _aligned(_TILE)
    for top in range(first_row, last_row, _ROWS):
        bottom = min(top + _ROWS, last_row)
        counts[:] = 0
        for diagonal in range(0, circle.size - samples, _TILE):
            for i in range(top, bottom + m):
                newest, others = ring[i % m * _TILE :], circle[diagonal + i :]
                _advance(ring, lags, newest, others, above[i], below[i], short, long)
                if i >= top + m:
                    _count_near(short, long, reach, counts[i - m - top])
        for i in range(top, bottom):
            has_successor = i + m < samples - 1
            for length in range(1 + has_successor):
                total = 0
                for k in range(reach):
                    total += counts[i - top, length, k]
                    sums[length, k] += logs[np.uint64(total)]
    return sums


@njit(cache=True, nogil=True)
def _aligned(size: int) -> np.ndarray:
    """Bytes that start on a cache line."""
    spare = np.zeros(size + _LANES, np.uint8)
    return spare[_LANES - np.int64(spare.ctypes.data) % _LANES :]


@njit(cache=True, nogil=True)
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
    for j in range(_TILE):
        apart = max(np.int32(above - others[j]), np.int32(others[j] - below))
        newest[j] = min(np.uint32(apart >> _RANK_BITS), np.uint32(FARTHEST))
    for j in range(_TILE):
        long[j] = max(short[j], newest[j])


@njit(cache=True, nogil=True)
def _count_near(short: np.ndarray, long: np.ndarray, reach: int, counts: np.ndarray) -> None:
    """Add the distances below `reach` to the counts. This overwrites them."""
    shorts = longs = 0
    for j in range(0, _TILE, _LANES):
        shorts += _pack(short, j, shorts, reach)
        longs += _pack(long, j, longs, reach)
    for j in range(longs):
        counts[0, short[j]] += 1
        counts[1, long[j]] += 1
    for j in range(np.uint64(longs), np.uint64(shorts)):
        counts[0, short[j]] += 1


@_intrinsic
def _pack(_: Any, values: Any, source: Any, target: Any, limit: Any) -> Any:
    """Of the 64 bytes at `source`, move those below `limit` to `target`. Returns their number."""
    vector, index = ir.VectorType(ir.IntType(8), _LANES), ir.IntType(32)

    def code(context: Any, builder: Any, signature: Any, args: Any) -> Any:
        data = context.make_array(values)(context, builder, args[0]).data
        old, new = (builder.bitcast(builder.gep(data, [k]), vector.as_pointer()) for k in args[1:3])
        found = builder.load(old, align=1)
        first = builder.insert_element(vector(None), args[3], index(0))
        limits = builder.shuffle_vector(first, first, ir.VectorType(index, _LANES)(None))
        near = builder.icmp_unsigned("<", found, limits)
        kind = ir.FunctionType(vector, [vector, vector, near.type])
        pack = get_or_insert_function(builder.module, kind, "llvm.x86.avx512.mask.compress.v64i8")
        builder.store(builder.call(pack, [found, found, near]), new, align=1)
        return builder.ctpop(builder.bitcast(near, ir.IntType(_LANES)))

    return types.int64(values, types.int64, types.int64, types.uint8), code
