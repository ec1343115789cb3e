"""From a function that can be traced to machine code that Python can call."""

import ctypes
import threading
from collections.abc import Callable
from contextlib import suppress
from functools import wraps
from typing import Any, TypeAlias

import numpy as np
from llvmlite import binding, ir

from objspace.runtime.simd import processor
from objspace.runtime.simd.values import INTEGER, REAL, Array, Value, builder

Kind: TypeAlias = tuple[Any, int]  # of an argument: its dtype, and its number of axes
_ELEMENTS = {np.dtype(np.int64): INTEGER, np.dtype(np.float64): REAL}
_SCALARS: dict[Any, Any] = {INTEGER: ctypes.c_int64, REAL: ctypes.c_double}
# An array is passed as the object itself. NumPy's binary interface fixes the fields that follow Python's header.
_HEADER = ir.ArrayType(ir.IntType(8), object.__basicsize__)
_DATA, _SHAPE = 1, 3  # their places in `_array_object`
_compiling = threading.Lock()


def kernel(function: Callable[..., None]) -> Callable[..., None]:
    """Trace and compile `function` on its first call. It then runs without the GIL.

    It is called with numbers and C-contiguous arrays, and leaves its results in arrays. The machine code is cached on
    disk where numba's is.
    """
    entries: dict[tuple[Kind, ...], Callable[..., None]] = {}

    @wraps(function)
    def call(*arguments: Any) -> None:
        kinds = tuple(map(_kind, arguments))
        if kinds not in entries:
            with _compiling:
                entries[kinds] = entries.get(kinds) or _entry(function, kinds)
        entries[kinds](*arguments)

    return call


def _kind(argument: Any) -> Kind:
    if not isinstance(argument, np.ndarray):
        return type(argument), 0
    if not argument.flags.c_contiguous:
        raise ValueError("a kernel takes C-contiguous arrays")
    return argument.dtype, argument.ndim


def _entry(function: Callable[..., None], kinds: tuple[Kind, ...]) -> Any:
    types = [(_ELEMENTS[np.dtype(dtype)], axes) for dtype, axes in kinds]
    machine, cache = _machine(), _cache_of(function)
    key = repr((machine.triple, processor.NAME, processor.FEATURES, kinds))
    code = cache.load_code(key) if cache else None
    if code is None:
        code = _machine_code(_traced(function, types), machine)
        if cache:
            cache.save_code(key, code)
    engine = binding.create_mcjit_compiler(binding.parse_assembly(""), machine)
    engine.add_object_file(binding.ObjectFileRef.from_data(code))
    engine.finalize_object()
    prototype = ctypes.CFUNCTYPE(None, *(ctypes.py_object if axes else _SCALARS[element] for element, axes in types))
    entry: Any = prototype(engine.get_function_address(function.__name__))
    entry.engine = engine  # which owns the code
    return entry


def _cache_of(function: Callable[..., None]) -> Any:
    with suppress(Exception):  # no folder can be written, or numba has changed the private classes of its cache
        from objspace.runtime.kernel_cache import KernelCache

        return KernelCache(function)
    return None


def _machine() -> Any:
    binding.initialize_native_target()
    binding.initialize_native_asmprinter()
    target = binding.Target.from_triple(binding.get_process_triple())
    relocation = "static" if target.name.startswith("x86") else "pic" if target.name.startswith("ppc") else "default"
    return target.create_target_machine(processor.NAME, processor.FEATURES, reloc=relocation, jit=True)


def _traced(function: Callable[..., None], types: list[tuple[Any, int]]) -> Any:
    module, parameters = ir.Module(), [_array_object(element) if axes else element for element, axes in types]
    traced = ir.Function(module, ir.FunctionType(ir.VoidType(), parameters), function.__name__)
    emit = ir.IRBuilder(traced.append_basic_block())
    token = builder.set(emit)
    try:
        function(*(_stand_in(code, axes) for code, (_, axes) in zip(traced.args, types, strict=True)))
    finally:
        builder.reset(token)
    emit.ret_void()
    return module


def _array_object(element: Any) -> Any:
    return ir.LiteralStructType([_HEADER, element.as_pointer(), ir.IntType(32), INTEGER.as_pointer()]).as_pointer()


def _stand_in(argument: Any, axes: int) -> Array | Value:
    if not axes:
        return Value(argument)
    emit, number = builder.get(), ir.IntType(32)
    data, shape = (emit.load(emit.gep(argument, [number(0), number(field)])) for field in (_DATA, _SHAPE))
    return Array(data, [Array(shape, ())[axis] for axis in range(axes)])


def _machine_code(traced: Any, machine: Any) -> bytes:
    """The kernels are vectorised and unrolled already. LLVM's usual passes would double the time, and gain nothing."""
    module = binding.parse_assembly(str(traced))
    module.triple, module.data_layout = machine.triple, str(machine.target_data)
    module.verify()
    pipeline = binding.create_pass_builder(machine, binding.create_pipeline_tuning_options(speed_level=1))
    passes = binding.create_new_module_pass_manager()
    if hasattr(passes, "add_sroa_pass"):  # from llvmlite 0.45 on
        passes.add_sroa_pass()  # which keeps the variables in registers
        passes.add_loop_rotate_pass()
        passes.add_simplify_cfg_pass()
    else:
        passes = pipeline.getModulePassManager()
    passes.run(module, pipeline)
    return bytes(machine.emit_object(module))
