"""What a term must gain to be worth having, on the scale of twice a log-likelihood.

A term's penalty is the gain that noise would give it once in about n series, so the search seldom finds what is not
there. One that was itself searched for, such as the time of a break, had many chances and costs more.
"""

import math
from typing import Any

import attrs
import numpy as np
import scipy

from objspace.model.search.description import Past

FEWEST_SERIES = 200
LEAST = 3.0  # for each coefficient, since real errors give many coefficients more than ideal ones would
LENIENT_SERIES, LENIENT_LEAST = 20, 2.0
PLACES_OF_A_BREAK = 30  # neighbouring times gain nearly the same, so there are about this many chances
LAGS_SEARCHED = 60
ALONG_OTHER_DIRECTIONS = 1.5
MEMORY_BESIDE_LAGS = 1.4  # for its two averages, which can only add up to more than 0
BESIDE_THE_PAST = 1.5  # a series that follows its past wanders, and a trend then gains more by chance


@attrs.frozen
class Penalties:
    """For n observations, whose errors vary like so many equal and independent coordinates."""

    n: int
    dimension: float
    lenient: bool = False

    def chance(self, degrees: Any, chances: float = 1) -> Any:
        """The gain that so many coefficients reach that seldom."""
        series = LENIENT_SERIES if self.lenient else max(self.n, FEWEST_SERIES)
        return np.maximum(scipy.special.chdtri(degrees, 1 / (series * chances)), self.least * degrees)

    @property
    def least(self) -> float:
        return LENIENT_LEAST if self.lenient else LEAST

    def further(self, dimension: float) -> float:
        """Of one more column of a term that is there already. For numbers, it is that of Schwarz's criterion."""
        full = max(LEAST * dimension, dimension + (math.log(self.n) - 1) * math.sqrt(dimension))
        return full * self.least / LEAST

    def trend(self, degrees: int, factor: float) -> float:
        """`factor` raises the penalty of having one at all, and of bends beyond a cubic's, which any drift can use.

        The bends of a cubic may all lie along a single direction.
        """
        bend = self.further(1) + ALONG_OTHER_DIRECTIONS * (self.dimension - 1)
        dear = self.chance(self.dimension) + max(0, degrees - 3) * self.further(self.dimension)
        return float(factor * dear + min(2, degrees - 1) * bend) if degrees else 0.0

    def season(self, columns: Any, *, searched: bool, fraction: bool = False) -> Any:
        """A period that was searched for is like a further column, and the digits of a fraction like another."""
        degrees = self.dimension * columns
        if not searched:
            return self.chance(degrees)
        penalty = np.maximum(self.chance(degrees, 2 * self.n), self.least * degrees + 2 * self.further(1))
        return penalty + self.further(1) * fraction

    def past(self, past: Past, coordinates: int, searched: bool) -> float:
        """`searched` is whether one of its lags was."""
        if not (count := len(past.predictors)):
            return 0.0
        columns = len(past.lags) + MEMORY_BESIDE_LAGS if past.lags and past.memory else count
        penalty = self.chance(1, LAGS_SEARCHED if searched else 1) + (columns - 1) * self.further(1)
        if past.components:
            # Where a test has asked for more, these need only gain more than they would by chance.
            degrees = count * (past.components * self.dimension - (past.components == coordinates))
            penalty += scipy.special.chdtri(degrees, 1 / LENIENT_SERIES) if self.lenient else self.chance(degrees)
        return float(penalty)

    def volatility(self) -> float:
        return float(self.chance(2))
