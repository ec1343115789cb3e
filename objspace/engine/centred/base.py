"""What the statistics and the nulls ask of the U-centred distances U, however those are held."""

from abc import ABC, abstractmethod
from typing import Protocol

import attrs
import numpy as np

from objspace._utils.types import Floats, Ints
from objspace.errors import InvalidSeriesError
from objspace.runtime.parallel import Workers

LARGEST_EXPONENT = 990  # of 2, with room for the statistic itself


class Closeness(Protocol):
    """A = -U in units of its own spread, and in single precision. Each method gives one row for each order."""

    def pair_sums(self, orders: Ints, lag: int) -> Floats:
        """The sum of A[t + lag, t]."""

    def triple_sums(self, orders: Ints) -> Floats:
        """As `kernels.triples` defines them."""


@attrs.frozen(eq=False, kw_only=True)
class Centred(ABC):
    """U is divided by `scale`, because CvM goes with the fourth power of the distances."""

    n: int
    scale: float
    variance: float  # V_n(0)
    noise: float  # a bound on the rounding error of xi
    carriers: float  # how many observations hold the variation in effect
    constant: bool  # whether every distance was zero
    share: float = 1.0  # of the true V_n(0) that this holds

    @abstractmethod
    def observed_xi(self, max_lag: int) -> Floats:
        """At lags 1 to `max_lag`, as one row."""

    @abstractmethod
    def leading_eigenvalues(self, count: int, rng: np.random.Generator, workers: Workers) -> Floats:
        """The eigenvalues of -U / n that are largest in size."""

    def per_pair(self, xi: Floats) -> Floats:
        """V_n(k) from xi."""
        return np.asarray(xi / (self.n - np.arange(1, xi.shape[-1] + 1)))

    def in_data_units(self, values: Floats, degree: int = 1) -> Floats:
        """Undo the scaling, for values of that degree in xi."""
        exponent = 2 * degree * int(np.log2(self.scale))
        if abs(exponent) > LARGEST_EXPONENT:
            raise InvalidSeriesError(
                f"the largest distance is about {self.scale:.0e}, so the statistic is beyond the range of "
                "float64; rescale the data, all by one factor, which does not change the p-value"
            )
        return np.ldexp(values, exponent)


@attrs.frozen(eq=False, kw_only=True)
class Reorderable(Centred):
    """It knows each observation, and so can put them in other orders."""

    @abstractmethod
    def xi(self, max_lag: int, orders: Ints) -> Floats:
        """At lags 1 to `max_lag`, with one row for each row of `orders`."""

    def observed_xi(self, max_lag: int) -> Floats:
        return self.xi(max_lag, np.arange(self.n)[None])

    @abstractmethod
    def quadratic_forms(self, weights: Floats) -> Floats:
        """w'Uw for each row w of `weights`."""

    @abstractmethod
    def closeness(self) -> Closeness: ...


def scale_for(largest: float) -> float:
    """A power of two, so that dividing by it is exact."""
    return float(2.0 ** int(np.frexp(largest)[1]))
