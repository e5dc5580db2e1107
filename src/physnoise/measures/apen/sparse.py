"""Counting where few templates are close: bit sets find them, 64 at a time."""

from typing import Any

import numpy as np
from llvmlite import ir
from numba import njit, types
from numba.core.cgutils import get_or_insert_function
from numba.extending import intrinsic

from physnoise.measures.apen.grid import TIE, log_table, sum_over_rows

LONGEST_TEMPLATE = 32
_LANES = 8
_intrinsic: Any = intrinsic  # callers leave out the first argument, which mypy cannot know
_ONE = np.uint64(1)


def log_count_sums(steps: np.ndarray, m: int, reach: int, radii: int, threads: int) -> np.ndarray:
    at_least, logs = _samples_at_least(steps[:-1], radii), log_table(steps.size - m)
    lags = (0,) * m  # a tuple's length is known when compiling, which unrolls the loops over it
    padded = np.append(steps, np.zeros(_LANES))
    return sum_over_rows(
        lambda start, stop: _log_count_sums(padded, at_least, lags, start, stop, reach, logs),
        steps.size - m,
        threads,
    )


@_intrinsic
def _ones(_: Any, word: Any) -> Any:
    return types.uint64(word), lambda context, builder, signature, args: builder.ctpop(args[0])


@_intrinsic
def _lowest_one(_: Any, word: Any) -> Any:
    def code(context: Any, builder: Any, signature: Any, args: Any) -> Any:
        return builder.cttz(args[0], context.get_constant(types.boolean, False))

    return types.uint64(word), code


@_intrinsic
def _distances(_: Any, steps: Any, i: Any, j: Any, lags: Any) -> Any:
    """In whole steps: from template i to j over m samples, and between their next samples.

    The compiler vectorises across templates, which scattered ones defeat. This goes along one.
    """
    m = len(lags)
    width = (m // _LANES + 1) * _LANES
    reals, wholes = ir.VectorType(ir.DoubleType(), width), ir.VectorType(ir.IntType(16), width)

    def code(context: Any, builder: Any, signature: Any, args: Any) -> Any:
        def call(name: str, returns: Any, value: Any) -> Any:
            kind = ir.FunctionType(returns, [value.type])
            return builder.call(get_or_insert_function(builder.module, kind, name), [value])

        data = context.make_array(steps)(context, builder, args[0]).data
        places = [builder.bitcast(builder.gep(data, [k]), reals.as_pointer()) for k in args[1:3]]
        change = builder.fsub(*(builder.load(place, align=8) for place in places))
        size = call(f"llvm.fabs.v{width}f64", reals, change)
        bins = builder.fptosi(builder.fadd(size, reals([TIE] * width)), wholes)
        past = builder.and_(bins, wholes([-1] * m + [0] * (width - m)))
        short = call(f"llvm.vector.reduce.umax.v{width}i16", wholes.element, past)
        following = builder.extract_element(bins, ir.IntType(32)(m))
        return context.make_tuple(builder, signature.return_type, [short, following])

    return types.UniTuple(types.uint16, 2)(steps, i, j, lags), code


@njit(cache=True, nogil=True)
def _samples_at_least(steps: np.ndarray, radii: int) -> np.ndarray:
    """Row v has a bit for each sample that is at least v."""
    bits = np.zeros((radii + 2, steps.size // 64 + 2), np.uint64)
    for j in range(steps.size):
        bits[int(steps[j]), j // 64] |= _ONE << np.uint64(j % 64)
    for level in range(radii - 1, -1, -1):
        row, above = bits[level], bits[level + 1]
        for word in range(row.size):
            row[word] |= above[word]
    return bits


@njit(cache=True, nogil=True, fastmath={"nnan", "nsz"})
def _log_count_sums(
    steps: np.ndarray,
    at_least: np.ndarray,
    lags: tuple[int, ...],
    first_row: int,
    last_row: int,
    reach: int,
    logs: np.ndarray,
) -> np.ndarray:
    m, words, top = len(lags), at_least.shape[1] - 1, at_least.shape[0] - 1
    sums = np.zeros((2, reach))
    short_counts, long_counts = np.zeros(3 * top, np.int64), np.zeros(3 * top, np.int64)
    beside = np.empty((m, words + 1), np.uint64)  # samples near each of the last m, as a ring
    close = np.empty(words, np.uint64)
    near = np.empty(steps.size + 8, np.uint32)
    short_bin, next_bin = np.empty(steps.size, np.uint16), np.empty(steps.size, np.uint16)
    for i in range(first_row - m + 1, last_row):
        level = int(steps[i + m - 1])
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
        found = _list_ones(close, near)
        for k in range(found):
            short_bin[k], next_bin[k] = _distances(steps, i, np.int64(near[k]), lags)
        short_counts[:reach] = 0
        long_counts[:reach] = 0
        for k in range(found):
            short_counts[short_bin[k]] += 1
            long_counts[max(short_bin[k], next_bin[k])] += 1
        has_successor = steps[i + m] < top
        short_total = long_total = 0
        for k in range(reach):
            short_total += short_counts[k]
            long_total += long_counts[k]
            sums[0, k] += logs[np.uint64(short_total)]
            sums[1, k] += has_successor * logs[np.uint64(long_total)]
    return sums


@njit(cache=True, nogil=True)
def _list_ones(bits: np.ndarray, places: np.ndarray) -> int:
    found = np.uint64(0)
    for index in range(bits.size):
        word, base, at = bits[index], np.uint64(64 * index), found
        found += _ones(word)
        # Writing too many, to be overwritten, costs less than a mispredicted branch.
        while word:
            for k in range(8):
                places[at + np.uint64(k)] = base + _lowest_one(word)
                word &= word - _ONE
            at += np.uint64(8)
    return int(found)
