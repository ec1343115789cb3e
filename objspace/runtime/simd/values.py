"""The stand-ins for numbers and arrays while a kernel is traced."""

from collections.abc import Callable, Sequence
from contextvars import ContextVar
from typing import Any, TypeAlias

from llvmlite import ir

from objspace.runtime.simd.processor import LANES

INTEGER, REAL, LANE = ir.IntType(64), ir.DoubleType(), ir.IntType(32)
VECTOR = ir.VectorType(REAL, LANES)
builder: ContextVar[Any] = ContextVar("builder")  # of the kernel that is being traced

Operand: TypeAlias = "Value | int | float"
Index: TypeAlias = "Value | int"
Operator: TypeAlias = Callable[["Value", Operand], "Value"]


def _arithmetic(of_integers: str | None, of_reals: str | None = None) -> tuple[Operator, Operator]:
    """An operator and its reflection. A product may be fused with the sum that it is in."""

    def apply(a: Operand, b: Operand) -> "Value":
        left, right = _alike(a, b)
        name, flags = (of_integers, []) if left.type == INTEGER else (of_reals, ["contract"])
        if name is None:
            raise TypeError(f"a kernel has no such operator for {left.type}")
        return Value(getattr(builder.get(), name)(left, right, flags=flags))

    return apply, lambda a, b: apply(b, a)


def _comparison(sign: str) -> Any:
    return lambda a, b: Value(builder.get().icmp_signed(sign, *_alike(a, b)))


class Value:
    """An integer, a float, or a vector of `LANES` floats. Beside a vector, a float stands in every lane.

    Only integers are compared, and those that are divided must not be negative.
    """

    def __init__(self, code: Any) -> None:
        self.code = code

    __add__, __radd__ = _arithmetic("add", "fadd")
    __sub__, __rsub__ = _arithmetic("sub", "fsub")
    __mul__, __rmul__ = _arithmetic("mul", "fmul")
    __truediv__, __rtruediv__ = _arithmetic(None, "fdiv")
    __floordiv__, __rfloordiv__ = _arithmetic("udiv")
    __mod__, __rmod__ = _arithmetic("urem")
    __and__, __rand__ = _arithmetic("and_")
    __rshift__, __rrshift__ = _arithmetic("lshr")
    __lt__, __le__, __gt__, __ge__ = _comparison("<"), _comparison("<="), _comparison(">"), _comparison(">=")
    __eq__, __ne__ = _comparison("=="), _comparison("!=")

    def __bool__(self) -> bool:
        raise TypeError("this value is not known until the kernel runs; use `when`, `where` or `smaller`")


class Lanes:
    """The index of `LANES` elements from `start` on."""

    def __init__(self, start: Index) -> None:
        self.start = start


class Array:
    """A C-contiguous array of int64 or float64. An index counts the elements of the flattened array, unchecked."""

    def __init__(self, pointer: Any, shape: Sequence[Value]) -> None:
        self.pointer, self.shape = pointer, shape

    def __getitem__(self, index: "Index | Lanes") -> Value:
        return Value(builder.get().load(self._address(index), align=8))

    def __setitem__(self, index: "Index | Lanes", value: Operand) -> None:
        address = self._address(index)
        builder.get().store(_converted(value, address.type.pointee), address, align=8)

    def after(self, count: Index) -> "Array":
        """The flattened array without its first `count` elements."""
        return Array(self._address(count), ())

    def row(self, index: Index) -> "Array":
        for length in self.shape[1:]:
            index = index * length
        return Array(self._address(index), self.shape[1:])

    def gather(self, indices: "Array", start: Index) -> Value:
        """self[indices[start : start + LANES]]"""
        picks = indices.after(start)
        return Value(_packed([self[picks[lane]].code for lane in range(LANES)]))

    def prefetch(self, index: Index) -> None:
        """Start to bring an element into the cache. It does no harm if that is past the end."""
        emit, byte = builder.get(), ir.IntType(8).as_pointer()
        kind = ir.FunctionType(ir.VoidType(), [byte, LANE, LANE, LANE])
        hint = emit.module.declare_intrinsic("llvm.prefetch", [byte], kind)
        to_read, to_keep, as_data = LANE(0), LANE(3), LANE(1)
        emit.call(hint, [emit.bitcast(self._address(index), byte), to_read, to_keep, as_data])

    def _address(self, index: "Index | Lanes") -> Any:
        if isinstance(index, Lanes):
            return builder.get().bitcast(self._address(index.start), VECTOR.as_pointer())
        return builder.get().gep(self.pointer, [code_of(index)])


def code_of(operand: Operand) -> Any:
    if isinstance(operand, Value):
        return operand.code
    return INTEGER(operand) if isinstance(operand, int) else REAL(operand)


def splat(operand: Operand) -> Value:
    """One number in every lane."""
    return Value(_converted(operand, VECTOR))


def total(vector: Value) -> Value:
    """The sum of the lanes."""
    emit, code, half = builder.get(), vector.code, LANES // 2
    while half:
        code, half = emit.fadd(code, _shuffled(code, [lane ^ half for lane in range(LANES)])), half // 2
    return Value(emit.extract_element(code, LANE(0)))


def sqrt(value: Value) -> Value:
    emit, kind = builder.get(), value.code.type
    name = f"llvm.sqrt.v{LANES}f64" if kind == VECTOR else "llvm.sqrt.f64"
    return Value(emit.call(emit.module.declare_intrinsic(name, (), ir.FunctionType(kind, [kind])), [value.code]))


def where(condition: Value, a: Operand, b: Operand) -> Value:
    return Value(builder.get().select(condition.code, *_alike(a, b)))


def smaller(a: Value, b: Index) -> Value:
    return where(a < b, a, b)


def _alike(a: Operand, b: Operand) -> tuple[Any, Any]:
    kind = max(code_of(a).type, code_of(b).type, key=[INTEGER, REAL, VECTOR].index)
    return _converted(a, kind), _converted(b, kind)


def _converted(operand: Operand, kind: Any) -> Any:
    """An integer to a float, or either to a vector."""
    emit, code = builder.get(), code_of(operand)
    if code.type == kind:
        return code
    code = emit.sitofp(code, REAL) if code.type == INTEGER else code
    return _shuffled(_packed([code]), [0] * LANES) if kind == VECTOR else code


def _packed(codes: Sequence[Any]) -> Any:
    vector = VECTOR(ir.Undefined)
    for lane, code in enumerate(codes):
        vector = builder.get().insert_element(vector, code, LANE(lane))
    return vector


def _shuffled(vector: Any, lanes: list[int]) -> Any:
    return builder.get().shuffle_vector(vector, VECTOR(ir.Undefined), ir.VectorType(LANE, LANES)(lanes))
