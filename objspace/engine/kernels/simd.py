"""The float64 values of one SIMD register, as a type that compiled kernels can add and multiply.

numba's vectoriser gives up on FFT butterflies and on indexed reads, so the kernels vectorise by hand.
LLVM lowers the type to whatever the processor has. Arrays must be C-contiguous; indices count elements
of the flattened array and are not checked.
"""

import math
import operator
from contextlib import suppress
from typing import TYPE_CHECKING, Any

import numpy as np
from llvmlite import binding, ir
from numba import config, types
from numba.extending import lower_builtin, models, register_model, type_callable

from objspace._utils.types import Floats

if TYPE_CHECKING:

    def intrinsic(function: Any) -> Any: ...
else:
    from numba.extending import intrinsic


def _has_wide_registers() -> bool:
    """Whether numba compiles for AVX-512. It keys its cache by the same features."""
    if config.CPU_FEATURES is not None:
        return "+avx512f" in config.CPU_FEATURES
    with suppress(RuntimeError):  # LLVM cannot tell on some platforms
        return bool(config.ENABLE_AVX and binding.get_host_cpu_features().get("avx512f"))
    return False


LANES = 8 if _has_wide_registers() else 4
LINE = 8  # values in a cache line
_VECTOR = ir.VectorType(ir.DoubleType(), LANES)


class _LanesType(types.Type):  # type: ignore[misc]
    def __init__(self) -> None:
        super().__init__(name="objspace.lanes")


_lanes = _LanesType()
register_model(_LanesType)(lambda manager, kind: models.PrimitiveModel(manager, kind, _VECTOR))


def aligned(*shape: int) -> Floats:
    """Zeros that start on a cache line."""
    size = math.prod(shape)
    buffer = np.zeros(size + LINE)
    start = -buffer.ctypes.data // buffer.itemsize % LINE
    return buffer[start : start + size].reshape(shape)


def _address(context: Any, builder: Any, kind: Any, array: Any, index: Any) -> Any:
    return builder.gep(context.make_array(kind)(context, builder, array).data, [index])


def _pack(builder: Any, values: list[Any]) -> Any:
    vector = ir.Constant(_VECTOR, ir.Undefined)
    for lane, value in enumerate(values):
        vector = builder.insert_element(vector, value, ir.IntType(32)(lane))
    return vector


@intrinsic
def load(typing: Any, array: Any, index: Any) -> Any:
    """array[index : index + LANES]"""

    def emit(context: Any, builder: Any, signature: Any, args: Any) -> Any:
        address = _address(context, builder, array, *args)
        return builder.load(builder.bitcast(address, _VECTOR.as_pointer()), align=8)

    return _lanes(array, types.intp), emit


@intrinsic
def store(typing: Any, array: Any, index: Any, value: Any) -> Any:
    """array[index : index + LANES] = value"""

    def emit(context: Any, builder: Any, signature: Any, args: Any) -> None:
        address = _address(context, builder, array, *args[:2])
        builder.store(args[2], builder.bitcast(address, _VECTOR.as_pointer()), align=8)

    return types.void(array, types.intp, _lanes), emit


@intrinsic
def gather(typing: Any, array: Any, offset: Any, order: Any, index: Any) -> Any:
    """array[offset + order[index : index + LANES]]"""

    def emit(context: Any, builder: Any, signature: Any, args: Any) -> Any:
        row = _address(context, builder, array, *args[:2])
        picks = _address(context, builder, order, *args[2:])
        columns = [builder.load(builder.gep(picks, [ir.IntType(32)(lane)])) for lane in range(LANES)]
        return _pack(builder, [builder.load(builder.gep(row, [column])) for column in columns])

    return _lanes(array, types.intp, order, types.intp), emit


@intrinsic
def prefetch(typing: Any, array: Any, index: Any) -> Any:
    """Start to bring array[index] into the cache. It does no harm if that is past the end."""

    def emit(context: Any, builder: Any, signature: Any, args: Any) -> None:
        byte, number = ir.IntType(8).as_pointer(), ir.IntType(32)
        kind = ir.FunctionType(ir.VoidType(), [byte, number, number, number])
        hint = builder.module.declare_intrinsic("llvm.prefetch", [byte], kind)
        to_read, to_keep, as_data = number(0), number(3), number(1)
        builder.call(hint, [builder.bitcast(_address(context, builder, array, *args), byte), to_read, to_keep, as_data])

    return types.void(array, types.intp), emit


@intrinsic
def splat(typing: Any, value: Any) -> Any:
    """One number in every lane."""
    return _lanes(types.float64), lambda context, builder, signature, args: _pack(builder, [args[0]] * LANES)


@intrinsic
def total(typing: Any, value: Any) -> Any:
    """The sum of the lanes."""

    def emit(context: Any, builder: Any, signature: Any, args: Any) -> Any:
        vector, half = args[0], LANES // 2
        while half:
            swap = ir.Constant(ir.VectorType(ir.IntType(32), LANES), [lane ^ half for lane in range(LANES)])
            vector, half = builder.fadd(vector, builder.shuffle_vector(vector, vector, swap)), half // 2
        return builder.extract_element(vector, ir.IntType(32)(0))

    return types.float64(_lanes), emit


def _define(function: Any, instruction: str) -> None:
    type_callable(function)(lambda context: lambda a, b: _lanes if a == b == _lanes else None)
    lower_builtin(function, _lanes, _lanes)(
        lambda context, builder, signature, args: getattr(builder, instruction)(*args, flags=["contract"])
    )


_define(operator.add, "fadd")
_define(operator.iadd, "fadd")
_define(operator.sub, "fsub")
_define(operator.mul, "fmul")
