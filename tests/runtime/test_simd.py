import numpy as np
import pytest

from objspace.runtime.simd.flow import Sum, Variable, as_long_as, elements, loop, when
from objspace.runtime.simd.kernel import kernel
from objspace.runtime.simd.values import sqrt, where


@kernel
def norms(matrix, shift, out):
    for i in loop(0, matrix.shape[0]):
        row, squares = matrix.row(i), Sum()
        for j in elements(matrix.shape[1]):
            squares.add((shift - row[j]) * (shift - row[j]))
        out[i] = sqrt(squares.total())


@kernel
def collatz(start, out):
    number, odd = Variable(start), Variable(0)
    for _ in as_long_as(lambda: number.value != 1):
        with when(number.value & 1 == 1):
            odd.value += 1
        number.value = where(number.value % 2 == 0, number.value // 2, 3 * number.value + 1)
    out[0] = odd.value


@pytest.mark.parametrize("width", [0, 3, 8, 21])
@pytest.mark.parametrize("shift", [2, 0.5])
def test_vectors_and_the_elements_left_over(width, shift, rng):
    matrix, out = rng.normal(size=(5, width)), np.empty(5)
    norms(matrix, shift, out)
    assert out == pytest.approx(np.linalg.norm(matrix - shift, axis=1), rel=1e-14)


def test_loops_and_branches():
    collatz(27, out := np.zeros(1, dtype=np.int64))
    assert out[0] == 41  # of its 111 steps


def test_an_array_with_strides_is_refused():
    with pytest.raises(ValueError, match="contiguous"):
        norms(np.ones((4, 6))[:, ::2], 0.0, np.empty(4))


def test_pythons_own_if_is_refused():
    @kernel
    def wrong(count, out):
        if count > 0:
            out[0] = 1.0

    with pytest.raises(TypeError, match="use `when`"):
        wrong(0, np.zeros(1))
