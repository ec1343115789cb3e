"""Loops, branches and variables in a kernel that is traced."""

from collections.abc import Callable, Iterator
from contextlib import AbstractContextManager
from typing import cast

from objspace.runtime.simd.processor import LANES
from objspace.runtime.simd.values import VECTOR, Index, Lanes, Operand, Value, builder, code_of, splat, total


class Variable:
    """Its `value` can be set within a loop or a branch, and read after it. It keeps the type of its first."""

    def __init__(self, value: Operand) -> None:
        emit = builder.get()
        with emit.goto_entry_block():
            self._address = emit.alloca(code_of(value).type)
        emit.store(code_of(value), self._address)

    @property
    def value(self) -> Value:
        return Value(builder.get().load(self._address))

    @value.setter
    def value(self, value: Value) -> None:
        builder.get().store(value.code, self._address)


class Sum:
    """Of floats and of vectors' lanes, as a loop over `elements` gives them."""

    def __init__(self) -> None:
        self._floats, self._vectors = Variable(0.0), Variable(splat(0.0))

    def add(self, term: Value) -> None:
        (self._vectors if term.code.type == VECTOR else self._floats).value += term

    def total(self) -> Value:
        return total(self._vectors.value) + self._floats.value


def as_long_as(condition: Callable[[], Value]) -> Iterator[None]:
    """`for _ in as_long_as(lambda: ...)` is `while ...`. Its body cannot `break`, `continue` or `return`."""
    emit = builder.get()
    test, body, after = (emit.append_basic_block() for _ in range(3))
    emit.branch(test)
    emit.position_at_end(test)
    emit.cbranch(condition().code, body, after)
    emit.position_at_end(body)
    yield
    emit.branch(test)
    emit.position_at_end(after)


def loop(start: Index, stop: Index, step: Index = 1) -> Iterator[Value]:
    """`range` with a positive step."""
    index = Variable(start)
    for _ in as_long_as(lambda: index.value < stop):
        yield index.value
        index.value += step


def elements(count: Value) -> Iterator[Lanes | Value]:
    """The indices from 0 to `count`: `LANES` at a time, and then the rest one by one."""
    whole = count - count % LANES
    yield from map(Lanes, loop(0, whole, LANES))
    yield from loop(whole, count)


def when(condition: Value) -> AbstractContextManager[None]:
    """`with when(condition):` is `if condition:`."""
    return cast(AbstractContextManager[None], builder.get().if_then(condition.code))
