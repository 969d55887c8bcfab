"""Vectors of 16 single-precision floats, for use inside Numba kernels.

Numba leaves short loops scalar, and keeps no sums in registers across an outer loop. LLVM maps these vectors
to whatever registers the processor has. Wherever a function takes a vector, a number stands for 16 of itself.
"""

from collections.abc import Callable
from typing import Any

import numpy as np
from llvmlite import ir
from numba import types
from numba.core import cgutils
from numba.extending import intrinsic, models, register_model

LANES = 16
_FLOATS = ir.VectorType(ir.FloatType(), LANES)
_intrinsic: Callable[[Callable[..., Any]], Any] = intrinsic  # Its own type keeps the typing context.

# Once glibc has freed one large block, it stops handing smaller ones back to the system. Otherwise each
# batch's matrices would be paged in anew, which takes longer than filling them.
np.empty(16 << 20, np.uint8)


def aligned_empty(rows: int, columns: int) -> np.ndarray:
    """Return a matrix for whole vectors, none of which straddles two lines of the processor's cache."""
    values = np.empty(rows * columns + LANES, np.float32)
    start = -(values.ctypes.data // values.itemsize) % LANES
    return values[start : start + rows * columns].reshape(rows, columns)


def in_whole_vectors(values: np.ndarray) -> np.ndarray:
    """Return an aligned copy of a matrix, with zeros after its last column up to a multiple of `LANES`."""
    rows, columns = values.shape
    padded = aligned_empty(rows, columns + -columns % LANES)
    padded[:, :columns], padded[:, columns:] = values, 0
    return padded


class _VectorType(types.Type):
    pass


_VECTOR = _VectorType("float32x16")
register_model(_VectorType)(lambda manager, kind: models.PrimitiveModel(manager, kind, _FLOATS))


def _address(context: Any, builder: Any, kinds: Any, values: Any) -> Any:
    array = context.make_array(kinds[0])(context, builder, values[0])
    parts = zip(cgutils.unpack_tuple(builder, values[1]), kinds[1], strict=True)
    index = [context.cast(builder, part, kind, types.intp) for part, kind in parts]
    pointer = cgutils.get_item_pointer(context, builder, kinds[0], array, index)
    return builder.bitcast(pointer, _FLOATS.as_pointer())


def _has_rows_of_floats(array: Any) -> bool:
    return array.dtype == types.float32 and array.layout == "C"


@_intrinsic
def load(typing_context: Any, array: Any, index: Any) -> Any:
    """Return the 16 items of a contiguous array from a tuple of indices on. No bounds are checked."""

    def generate(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        return builder.load(_address(context, builder, signature.args, values), align=4)

    return (_VECTOR(array, index), generate) if _has_rows_of_floats(array) else None


@_intrinsic
def store(typing_context: Any, array: Any, index: Any, vector: Any) -> Any:
    """Write a vector where `load` would read it."""

    def generate(context: Any, builder: Any, signature: Any, values: Any) -> None:
        value = _as_vector(context, builder, signature.args[2], values[2])
        builder.store(value, _address(context, builder, signature.args, values), align=4)

    return (types.none(array, index, vector), generate) if _has_rows_of_floats(array) else None


def _as_vector(context: Any, builder: Any, kind: Any, value: Any) -> Any:
    if kind == _VECTOR:
        return value
    number = context.cast(builder, value, kind, types.float32)
    first = builder.insert_element(_FLOATS(None), number, ir.IntType(32)(0))
    return builder.shuffle_vector(first, first, ir.VectorType(ir.IntType(32), LANES)(None))


def _operation(build: Callable[..., Any], *operands: Any, result: Any = _VECTOR) -> Any:
    """Return the signature and the code generator of an operation that `build` emits."""

    def generate(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        arguments = zip(signature.args, values, strict=True)
        return build(builder, *(_as_vector(context, builder, *argument) for argument in arguments))

    return result(*operands), generate


@_intrinsic
def filled(typing_context: Any, number: Any) -> Any:
    """Return a vector with one number in every lane."""
    return _operation(lambda builder, x: x, number)


@_intrinsic
def add(typing_context: Any, a: Any, b: Any) -> Any:
    """Return `a + b`."""
    return _operation(ir.IRBuilder.fadd, a, b)


@_intrinsic
def multiply(typing_context: Any, a: Any, b: Any) -> Any:
    """Return `a * b`."""
    return _operation(ir.IRBuilder.fmul, a, b)


@_intrinsic
def multiply_add(typing_context: Any, a: Any, b: Any, c: Any) -> Any:
    """Return `a * b + c`."""

    def build(builder: Any, *values: Any) -> Any:
        kind = ir.FunctionType(_FLOATS, [_FLOATS] * 3)
        return builder.call(
            cgutils.get_or_insert_function(builder.module, kind, f"llvm.fmuladd.v{LANES}f32"), values
        )

    return _operation(build, a, b, c)


@_intrinsic
def maximum(typing_context: Any, a: Any, b: Any) -> Any:
    """Return the greater value in each lane."""
    return _operation(lambda builder, x, y: builder.select(builder.fcmp_ordered(">", x, y), x, y), a, b)


@_intrinsic
def minimum(typing_context: Any, a: Any, b: Any) -> Any:
    """Return the lesser value in each lane."""
    return _operation(lambda builder, x, y: builder.select(builder.fcmp_ordered("<", x, y), x, y), a, b)


@_intrinsic
def where_equal(typing_context: Any, a: Any, b: Any, then: Any, otherwise: Any) -> Any:
    """Return `then` in the lanes where `a` equals `b`, and `otherwise` in the rest."""

    def build(builder: Any, x: Any, y: Any, *choices: Any) -> Any:
        return builder.select(builder.fcmp_ordered("==", x, y), *choices)

    return _operation(build, a, b, then, otherwise)


@_intrinsic
def total(typing_context: Any, vector: Any) -> Any:
    """Return the sum of a vector's lanes, always added in the same order."""

    def build(builder: Any, x: Any) -> Any:
        step = LANES
        while step := step // 2:
            lanes = ir.VectorType(ir.IntType(32), LANES)([lane ^ step for lane in range(LANES)])
            x = builder.fadd(x, builder.shuffle_vector(x, x, lanes))
        return builder.extract_element(x, ir.IntType(32)(0))

    return _operation(build, vector, result=types.float32)
