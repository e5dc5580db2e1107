"""x86 instructions for distances held in bytes, which the compiler does not find by itself."""

from typing import Any

import numpy as np
from llvmlite import ir
from numba import types
from numba.core.cgutils import get_or_insert_function
from numba.core.registry import cpu_target
from numba.extending import intrinsic

_FEATURES = set(cpu_target.target_context.codegen().magic_tuple()[2].split(","))
HAS_AVX2 = "+avx2" in _FEATURES
HAS_VBMI2 = {"+avx512f", "+avx512bw", "+avx512vbmi2"} <= _FEATURES
LANES = 64

# Of eight pairs of bytes, row k moves those whose bit is set in k to the front.
_SKIPPED = ~np.arange(256)[:, None] >> np.arange(16) // 2 & 1
PAIR_ORDERS = np.argsort(_SKIPPED, kind="stable").astype(np.uint8)

_intrinsic: Any = intrinsic  # callers leave out the first argument, which mypy cannot know


@_intrinsic
def pack(_: Any, values: Any, source: Any, target: Any, limit: Any) -> Any:
    """VBMI2. Of the 64 bytes at `source`, move those below `limit` to `target`, and count them."""

    def code(context: Any, builder: Any, signature: Any, args: Any) -> Any:
        (data,) = _arrays(context, builder, signature, args)
        found = _load(builder, data, args[1], _vector(8, LANES))
        near = builder.icmp_unsigned("<", found, _repeat(builder, args[3], LANES))
        packed = _call(builder, "avx512.mask.compress.v64i8", found.type, found, found, near)
        _store(builder, data, args[2], packed)
        return builder.ctpop(builder.bitcast(near, ir.IntType(LANES)))

    return types.int64(values, types.int64, types.int64, types.uint8), code


@_intrinsic
def pack_pairs(
    _: Any, short: Any, long: Any, orders: Any, pairs: Any, source: Any, target: Any, limit: Any
) -> Any:
    """AVX2. Of the 64 pairs at `source`, copy those with `short` below `limit` to `pairs[target:]`.

    Returns where they end. Up to eight places after that are overwritten.
    """

    def code(context: Any, builder: Any, signature: Any, args: Any) -> Any:
        firsts, seconds, table, sink = _arrays(context, builder, signature, args)
        at, end, bound = args[4:]
        first, second = (_load(builder, own, at, _vector(8, LANES)) for own in (firsts, seconds))
        near = builder.icmp_unsigned("<", first, _repeat(builder, bound, LANES))
        bits, stores = builder.bitcast(near, end.type), []
        for start in range(0, LANES, 8):
            zipped = _vector(32, 16)([start + k // 2 + k % 2 * LANES for k in range(16)])
            eight = builder.shuffle_vector(first, second, zipped)
            kept = builder.and_(builder.lshr(bits, bits.type(start)), bits.type(255))
            order = _load(builder, table, builder.mul(kept, bits.type(16)), eight.type)
            stores.append((end, _call(builder, "ssse3.pshuf.b.128", eight.type, eight, order)))
            end = builder.add(end, builder.ctpop(kept))
        for place, packed in stores:  # last, so that no load waits for their addresses
            _store(builder, sink, place, packed)
        return end

    return types.int64(short, long, orders, pairs, types.int64, types.int64, types.uint8), code


@_intrinsic
def narrow(_: Any, keys: Any, target: Any, at: Any, above: Any, below: Any, shift: Any) -> Any:
    """AVX2. For 64 keys, write max(above - key, key - below) >> shift as bytes, capped at 255.

    The bytes are in another order than the keys, but always in the same.
    """

    def code(context: Any, builder: Any, signature: Any, args: Any) -> Any:
        source, sink = _arrays(context, builder, signature, args)
        highs, lows, shifts = (_repeat(builder, value, 8) for value in args[3:])
        places = [builder.add(args[2], args[2].type(start)) for start in range(0, LANES, 8)]
        parts = []
        for place in places:
            others = _load(builder, source, place, highs.type)
            up, down = builder.sub(highs, others), builder.sub(others, lows)
            apart = builder.select(builder.icmp_signed(">", up, down), up, down)
            parts.append(builder.ashr(apart, shifts))
        for name, kind in (("avx2.packssdw", _vector(16, 16)), ("avx2.packuswb", _vector(8, 32))):
            parts = [_call(builder, name, kind, *parts[k : k + 2]) for k in range(0, len(parts), 2)]
        for place, part in zip(places[::4], parts, strict=True):
            _store(builder, sink, place, part)

    return types.void(keys, target, types.int64, types.int32, types.int32, types.int32), code


def _vector(bits: int, lanes: int) -> Any:
    return ir.VectorType(ir.IntType(bits), lanes)


def _arrays(context: Any, builder: Any, signature: Any, args: Any) -> list[Any]:
    """Where the data of each array among the arguments start."""
    return [
        context.make_array(kind)(context, builder, value).data
        for kind, value in zip(signature.args, args, strict=True)
        if isinstance(kind, types.Array)
    ]


def _load(builder: Any, data: Any, index: Any, kind: Any) -> Any:
    return builder.load(builder.bitcast(builder.gep(data, [index]), kind.as_pointer()), align=1)


def _store(builder: Any, data: Any, index: Any, value: Any) -> None:
    place = builder.bitcast(builder.gep(data, [index]), value.type.as_pointer())
    builder.store(value, place, align=1)


def _repeat(builder: Any, value: Any, lanes: int) -> Any:
    empty = ir.VectorType(value.type, lanes)(None)
    first = builder.insert_element(empty, value, ir.IntType(32)(0))
    return builder.shuffle_vector(first, first, _vector(32, lanes)(None))


def _call(builder: Any, name: str, returns: Any, *values: Any) -> Any:
    kind = ir.FunctionType(returns, [value.type for value in values])
    return builder.call(get_or_insert_function(builder.module, kind, f"llvm.x86.{name}"), values)
