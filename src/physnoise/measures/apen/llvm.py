"""Building blocks for vector code that the compiler does not find by itself."""

from collections.abc import Callable
from typing import Any

from llvmlite import ir
from numba import extending, types
from numba.core.cgutils import get_or_insert_function

intrinsic: Any = extending.intrinsic  # callers leave out the first argument, which mypy cannot know


def vector(bits: int, lanes: int) -> Any:
    return ir.VectorType(ir.IntType(bits), lanes)


def arrays(context: Any, builder: Any, signature: Any, args: Any) -> list[Any]:
    """Where the data of each array among the arguments start."""
    return [
        context.make_array(kind)(context, builder, value).data
        for kind, value in zip(signature.args, args, strict=True)
        if isinstance(kind, types.Array)
    ]


def load(builder: Any, data: Any, index: Any, kind: Any) -> Any:
    return builder.load(builder.bitcast(builder.gep(data, [index]), kind.as_pointer()), align=1)


def store(builder: Any, data: Any, index: Any, value: Any) -> None:
    place = builder.bitcast(builder.gep(data, [index]), value.type.as_pointer())
    builder.store(value, place, align=1)


def shuffle(builder: Any, first: Any, second: Any, order: list[int]) -> Any:
    return builder.shuffle_vector(first, second, vector(32, len(order))(order))


def repeat(builder: Any, value: Any, lanes: int) -> Any:
    empty = ir.VectorType(value.type, lanes)(None)
    first = builder.insert_element(empty, value, ir.IntType(32)(0))
    return shuffle(builder, first, first, [0] * lanes)


def larger(builder: Any, first: Any, second: Any) -> Any:
    return builder.select(builder.icmp_signed(">", first, second), first, second)


def call_x86(builder: Any, name: str, returns: Any, *values: Any) -> Any:
    kind = ir.FunctionType(returns, [value.type for value in values])
    return builder.call(get_or_insert_function(builder.module, kind, f"llvm.x86.{name}"), values)


def store_by_bytes(
    builder: Any, sink: Any, bits: Any, end: Any, chosen: Callable[[int, Any], Any]
) -> Any:
    """For each byte of 64 `bits`, store `chosen(its first bit, the byte)` at `end`, and move that
    on by the byte's set bits. Returns the final `end`.
    """
    stores = []
    for start in range(0, 64, 8):
        byte = builder.and_(builder.lshr(bits, bits.type(start)), bits.type(255))
        stores.append((end, chosen(start, byte)))
        end = builder.add(end, builder.ctpop(byte))
    for place, value in stores:  # last, so that no load waits for their addresses
        store(builder, sink, place, value)
    return end
