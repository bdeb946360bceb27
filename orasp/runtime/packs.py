"""Sixteen single-precision numbers as one value, for kernels.

Left to itself, the compiler guards each short loop with checks that cost more than the loop.
It splits a pack into whatever vectors the processor has.
"""

import operator
from typing import Any

import numpy as np
from llvmlite import ir
from numba import types
from numba.core import cgutils
from numba.extending import intrinsic, lower_builtin, models, register_model, type_callable

WIDTH = 16
_VECTOR = ir.VectorType(ir.FloatType(), WIDTH)
_FLAGS = ("nnan", "nsz", "contract", "reassoc")


class _Pack(types.Type):
    pass


_PACK = _Pack("pack")


@register_model(_Pack)
class _Model(models.PrimitiveModel):
    def __init__(self, manager: Any, own_type: Any) -> None:
        super().__init__(manager, own_type, _VECTOR)


def aligned_zeros(shape: tuple[int, ...]) -> np.ndarray:
    """Single-precision zeros, placed so that no pack straddles two cache lines."""
    size = int(np.prod(shape))
    spare = np.zeros(size + WIDTH, np.float32)
    skip = -spare.ctypes.data // spare.itemsize % WIDTH
    return spare[skip : skip + size].reshape(shape)


def _packed(context: Any, builder: Any, value: Any, own_type: Any) -> Any:
    """A pack as it is, or a number in all its places."""
    if own_type == _PACK:
        return value
    number, first = context.cast(builder, value, own_type, types.float32), ir.IntType(32)(0)
    one = builder.insert_element(_VECTOR(ir.Undefined), number, first)
    return builder.shuffle_vector(one, one, ir.VectorType(first.type, WIDTH)(None))


def _operands(context: Any, builder: Any, signature: Any, values: Any) -> list[Any]:
    return [_packed(context, builder, *pair) for pair in zip(values, signature.args, strict=True)]


def _arithmetic(function: Any, instruction: str) -> None:
    def lower(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        operands = _operands(context, builder, signature, values)
        return getattr(builder, instruction)(*operands, flags=_FLAGS)

    type_callable(function)(lambda context: lambda a, b: _PACK if _PACK in (a, b) else None)
    for pair in ((_Pack, _Pack), (_Pack, types.Number), (types.Number, _Pack)):
        lower_builtin(function, *pair)(lower)


for _function, _instruction in (
    (operator.add, "fadd"),
    (operator.iadd, "fadd"),
    (operator.sub, "fsub"),
    (operator.mul, "fmul"),
):
    _arithmetic(_function, _instruction)


@intrinsic
def pack(typing: Any, number: Any) -> Any:
    """A number in every place."""
    return _PACK(number), lambda *given: _operands(*given)[0]


@intrinsic
def top(typing: Any, first: Any, second: Any) -> Any:
    """The greater in each place."""

    def lower(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        a, b = _operands(context, builder, signature, values)
        return builder.select(builder.fcmp_ordered(">", a, b), a, b)

    return _PACK(first, second), lower


def _reduce(builder: Any, name: str, values: list[Any]) -> Any:
    kind = ir.FunctionType(ir.FloatType(), [value.type for value in values])
    name = f"llvm.vector.reduce.{name}.v{WIDTH}f32"
    function = cgutils.get_or_insert_function(builder.module, kind, name)
    return builder.call(function, values, fastmath=_FLAGS)


@intrinsic
def total(typing: Any, numbers: Any) -> Any:
    def lower(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        return _reduce(builder, "fadd", [ir.FloatType()(0), *values])

    return types.float32(numbers), lower


@intrinsic
def highest(typing: Any, numbers: Any) -> Any:
    def lower(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        return _reduce(builder, "fmax", list(values))

    return types.float32(numbers), lower


def _address(context: Any, builder: Any, signature: Any, values: Any) -> Any:
    matrix = context.make_array(signature.args[0])(context, builder, values[0])
    row, column = values[1:3]
    width = builder.extract_value(matrix.shape, signature.args[0].ndim - 1)
    place = builder.gep(matrix.data, [builder.add(builder.mul(row, width), column)])
    return builder.bitcast(place, _VECTOR.as_pointer())


@intrinsic
def load(typing: Any, matrix: Any, row: Any, column: Any) -> Any:
    """The pack from `matrix[row, column]` on, unchecked. More axes count as further rows."""

    def lower(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        return builder.load(_address(context, builder, signature, values), align=4)

    return _PACK(matrix, types.intp, types.intp), lower


@intrinsic
def store(typing: Any, matrix: Any, row: Any, column: Any, numbers: Any) -> Any:
    def lower(context: Any, builder: Any, signature: Any, values: Any) -> None:
        builder.store(values[3], _address(context, builder, signature, values), align=4)

    return types.void(matrix, types.intp, types.intp, _PACK), lower
