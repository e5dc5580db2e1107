"""x86 instructions for distances held in bytes, which the compiler does not find by itself."""

from typing import Any

import numpy as np
from numba import types
from numba.core.registry import cpu_target

from physnoise.measures.apen.llvm import (
    arrays,
    call_x86,
    intrinsic,
    larger,
    load,
    repeat,
    shuffle,
    store,
    store_by_bytes,
    vector,
)

_FEATURES = set(cpu_target.target_context.codegen().magic_tuple()[2].split(","))
HAS_AVX2 = "+avx2" in _FEATURES
HAS_VBMI2 = {"+avx512f", "+avx512bw", "+avx512vbmi2"} <= _FEATURES
LANES = 64

# Of eight pairs of bytes, row k moves those whose bit is set in k to the front.
_SKIPPED = ~np.arange(256)[:, None] >> np.arange(16) // 2 & 1
PAIR_ORDERS = np.argsort(_SKIPPED, kind="stable").astype(np.uint8)


@intrinsic
def pack(_: Any, values: Any, source: Any, target: Any, limit: Any) -> Any:
    """VBMI2. Of the 64 bytes at `source`, move those below `limit` to `target`, and count them."""

    def code(context: Any, builder: Any, signature: Any, args: Any) -> Any:
        (data,) = arrays(context, builder, signature, args)
        found = load(builder, data, args[1], vector(8, LANES))
        near = builder.icmp_unsigned("<", found, repeat(builder, args[3], LANES))
        packed = call_x86(builder, "avx512.mask.compress.v64i8", found.type, found, found, near)
        store(builder, data, args[2], packed)
        return builder.ctpop(builder.bitcast(near, args[1].type))

    return types.int64(values, types.int64, types.int64, types.uint8), code


@intrinsic
def pack_pairs(
    _: Any, short: Any, long: Any, orders: Any, pairs: Any, source: Any, target: Any, limit: Any
) -> Any:
    """AVX2. Of the 64 pairs at `source`, copy those with `short` below `limit` to `pairs[target:]`.

    Returns where they end. Up to eight places after that are overwritten.
    """

    def code(context: Any, builder: Any, signature: Any, args: Any) -> Any:
        firsts, seconds, table, sink = arrays(context, builder, signature, args)
        at, end, bound = args[4:]
        first, second = (load(builder, own, at, vector(8, LANES)) for own in (firsts, seconds))
        near = builder.icmp_unsigned("<", first, repeat(builder, bound, LANES))

        def packed(start: int, kept: Any) -> Any:
            zipped = [start + k // 2 + k % 2 * LANES for k in range(16)]
            eight = shuffle(builder, first, second, zipped)
            order = load(builder, table, builder.mul(kept, kept.type(16)), eight.type)
            return call_x86(builder, "ssse3.pshuf.b.128", eight.type, eight, order)

        return store_by_bytes(builder, sink, builder.bitcast(near, end.type), end, packed)

    return types.int64(short, long, orders, pairs, types.int64, types.int64, types.uint8), code


@intrinsic
def narrow(_: Any, keys: Any, target: Any, at: Any, above: Any, below: Any, shift: Any) -> Any:
    """AVX2. For 64 keys, write max(above - key, key - below) >> shift as bytes, capped at 255.

    The bytes are in another order than the keys, but always in the same.
    """

    def code(context: Any, builder: Any, signature: Any, args: Any) -> Any:
        source, sink = arrays(context, builder, signature, args)
        highs, lows, shifts = (repeat(builder, value, 8) for value in args[3:])
        places = [builder.add(args[2], args[2].type(start)) for start in range(0, LANES, 8)]
        parts = []
        for place in places:
            others = load(builder, source, place, highs.type)
            apart = larger(builder, builder.sub(highs, others), builder.sub(others, lows))
            parts.append(builder.ashr(apart, shifts))
        for name, kind in (("avx2.packssdw", vector(16, 16)), ("avx2.packuswb", vector(8, 32))):
            parts = [
                call_x86(builder, name, kind, *parts[k : k + 2]) for k in range(0, len(parts), 2)
            ]
        for place, part in zip(places[::4], parts, strict=True):
            store(builder, sink, place, part)

    return types.void(keys, target, types.int64, types.int32, types.int32, types.int32), code
