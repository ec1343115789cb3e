"""The sum of A[s, t] B[s + k, t + k] over all pairs, at every shift k, by fast Fourier transforms."""

from functools import cached_property
from typing import Any, Self, TypeAlias

import attrs
import numpy as np
import scipy
from numpy.lib.stride_tricks import sliding_window_view

from objspace._utils.types import Floats, Ints
from objspace.engine.centred.base import Reorderable
from objspace.engine.centred.whole import Whole
from objspace.engine.landmarks.centred import Featured

ENTRIES_AT_ONCE = 1 << 16
MOST_FEATURES = 24  # the cost goes with the square of this


@attrs.frozen(eq=False)
class Circle:
    """The observations lie at these `slots`. Enough empty ones follow that no lag in reach wraps around."""

    slots: Ints
    length: int

    @classmethod
    def of(cls, slots: Ints, reach: int) -> Self:
        slots = np.append(0, np.cumsum(np.diff(slots).clip(max=reach + 1)))  # a longer gap would change nothing
        return cls(slots, scipy.fft.next_fast_len(int(slots[-1]) + 1 + reach, real=True))

    def laid(self, values: Any) -> Any:
        """With the time as the last axis, and zeros in the empty slots."""
        laid = np.zeros((*values.shape[:-1], self.length), values.dtype)
        laid[..., self.slots] = values
        return laid

    @cached_property
    def counts(self) -> Floats:
        """How many observations meet another at each shift."""
        ones = np.ones(len(self.slots))
        return self.correlate(ones, ones).round()

    def correlate(self, first: Floats, second: Floats) -> Floats:
        """The sum of first[t] second[t + k] at every shift, for each row of `second`."""
        spectra = scipy.fft.rfft(self.laid(first)).conj() * scipy.fft.rfft(self.laid(second))
        return np.asarray(scipy.fft.irfft(spectra, self.length))


@attrs.frozen(eq=False)
class Matrix:
    """A kernel that is `factor` times these values."""

    values: Floats
    factor: float

    def entries(self, rows: Ints, columns: Ints) -> Floats:
        return np.asarray(self.factor * self.values.take(rows * len(self.values) + columns))


@attrs.frozen(eq=False)
class Features:
    """A kernel that is the sum of the products of these features, one a row."""

    values: Floats

    def entries(self, rows: Ints, columns: Ints) -> Floats:
        return np.asarray(sum(each[rows] * each[columns] for each in self.values))


Kernel: TypeAlias = Matrix | Features


def kernel_of(centred: Reorderable) -> Kernel:
    """-U, in units of its own spread."""
    factor = centred.variance**-0.5 if centred.variance else 0.0
    if isinstance(centred, Whole):
        return Matrix(centred.matrix, -factor)
    assert isinstance(centred, Featured)
    last = centred.features.shape[1] - 1  # which is for objects out of the landmarks' reach
    features = centred.features[:, [*range(min(MOST_FEATURES, last)), last]].T.astype(np.float64)
    return Features(np.sqrt(factor) * (features - features.mean(axis=1, keepdims=True)))


def by_shift(first: Kernel, second: Kernel, orders: Ints, circle: Circle, nearest: int = 1) -> Floats:
    """One row for each order of the second. Pairs that are fewer than `nearest` slots apart are left out.

    The sums are divided by their number of observations, which gives them one variance at all shifts.
    """
    if isinstance(first, Features) and isinstance(second, Features):
        sums = np.array([_of_all_pairs(first.values, second.values[:, order], circle) for order in orders])
        sums -= _of_diagonals(first, second, orders, circle, np.arange(nearest))
    else:
        sums = _of_diagonals(first, second, orders, circle, np.arange(nearest, circle.length // 2 + 1))
    return np.asarray(sums / np.maximum(circle.counts - 2 * nearest + 1, 1))


def _of_all_pairs(first: Floats, second: Floats, circle: Circle) -> Floats:
    spectra, sums = scipy.fft.rfft(circle.laid(second)), np.zeros(circle.length)
    for feature in first:
        own = scipy.fft.rfft(circle.laid(feature)).conj()
        for other in spectra:
            sums += scipy.fft.irfft(own * other, circle.length) ** 2
    return sums


def _of_diagonals(first: Kernel, second: Kernel, orders: Ints, circle: Circle, distances: Ints) -> Floats:
    """Over the pairs that are so many slots apart around the circle. A shift moves each such diagonal along itself."""

    def onward(values: Any, distances: Ints) -> Any:
        return sliding_window_view(np.tile(values, 2), circle.length)[distances]

    present, spectra = circle.laid(np.ones(len(circle.slots))), np.zeros((len(orders), circle.length // 2 + 1), complex)
    own, others = circle.laid(np.arange(len(circle.slots))), circle.laid(orders)
    height = max(1, ENTRIES_AT_ONCE // circle.length)
    for some in (distances[start : start + height] for start in range(0, len(distances), height)):
        both = present * onward(present, some)
        sides = np.where(2 * some % circle.length, 2, 1)[:, None]
        fixed = scipy.fft.rfft(sides * both * first.entries(own, onward(own, some))).conj()
        for spectrum, order in zip(spectra, others, strict=True):
            spectrum += (fixed * scipy.fft.rfft(both * second.entries(order, onward(order, some)))).sum(axis=0)
    return np.asarray(scipy.fft.irfft(spectra, circle.length))
