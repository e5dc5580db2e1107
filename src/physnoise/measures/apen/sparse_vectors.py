"""Vector code, for any CPU, that lists scattered templates and measures eight at a time."""

from typing import Any

import numpy as np
from llvmlite import ir
from numba import types
from numba.core.cgutils import for_range_slice

from physnoise.measures.apen.llvm import (
    arrays,
    intrinsic,
    larger,
    load,
    repeat,
    shuffle,
    store,
    store_by_bytes,
)

LANES = 8

# Row k starts with the places of the bits that are set in k.
_UNSET = ~np.arange(256)[:, None] >> np.arange(8) & 1
ONES_OF_BYTE = np.argsort(_UNSET, kind="stable").astype(np.uint16)


@intrinsic
def list_ones(_: Any, table: Any, places: Any, word: Any, base: Any, target: Any) -> Any:
    """Write `base` plus the place of each set bit to `places[target:]`, without a branch.

    Returns where they end. Up to eight places after that are overwritten.
    """

    def code(context: Any, builder: Any, signature: Any, args: Any) -> Any:
        ones, sink = arrays(context, builder, signature, args)
        bases = repeat(builder, args[3], 8)

        def listed(start: int, byte: Any) -> Any:
            found = load(builder, ones, builder.mul(byte, byte.type(8)), bases.type)
            return builder.add(found, builder.add(bases, bases.type([start] * 8)))

        return store_by_bytes(builder, sink, args[2], args[4], listed)

    return types.int64(table, places, types.uint64, types.uint16, types.int64), code


@intrinsic
def measure(
    _: Any,
    own: Any,
    above: Any,
    below: Any,
    near: Any,
    short: Any,
    long: Any,
    shift: Any,
    lags: Any,
) -> Any:
    """Whole steps from the template at `above` and `below` to those at `own[near]`.

    `short` gets them over m samples, `long` over m + 1. The last eight may run past the end of
    `near`, so what lies there must be places in `own` too.
    """
    m = len(lags)

    def code(context: Any, builder: Any, signature: Any, args: Any) -> Any:
        keys, aboves, belows, places, *sinks = arrays(context, builder, signature, args)
        count = context.make_array(near)(context, builder, args[3]).nitems
        index, key = count.type, context.get_data_type(own.dtype)
        shifts = repeat(builder, args[6], LANES)
        highs, lows = (
            [repeat(builder, load(builder, data, index(lag), key), LANES) for lag in range(m + 1)]
            for data in (aboves, belows)
        )
        with for_range_slice(builder, index(0), count, index(LANES)) as (at, _):
            listed = (builder.gep(places, [builder.add(at, index(k))]) for k in range(LANES))
            starts = [builder.gep(keys, [builder.zext(builder.load(j), index)]) for j in listed]
            columns = []
            for lag in range(0, m + 1, 4):
                runs = [load(builder, start, index(lag), ir.VectorType(key, 4)) for start in starts]
                columns += _transposed(builder, runs)
            apart, farthest = [], None
            for high, low, others in zip(highs, lows, columns, strict=False):
                step = larger(builder, builder.sub(high, others), builder.sub(others, low))
                farthest = step if farthest is None else larger(builder, farthest, step)
                apart.append(builder.ashr(farthest, shifts))
            for sink, distances in zip(sinks, apart[-2:], strict=True):
                store(builder, sink, at, distances)

    return types.void(own, above, below, near, short, long, own.dtype, lags), code


def _transposed(builder: Any, runs: list[Any]) -> list[Any]:
    """Four vectors of eight from eight of four. After the first, no shuffle crosses 128 bits."""
    rows = [shuffle(builder, runs[k], runs[k + 4], list(range(8))) for k in range(4)]
    columns = []
    for half in (0, 2):
        singles = [half + k for k in (0, 8, 1, 9, 4, 12, 5, 13)]
        zipped = [shuffle(builder, rows[k], rows[k + 1], singles) for k in (0, 2)]
        for pair in (0, 2):
            doubles = [pair + k for k in (0, 1, 8, 9, 4, 5, 12, 13)]
            columns.append(shuffle(builder, zipped[0], zipped[1], doubles))
    return columns
