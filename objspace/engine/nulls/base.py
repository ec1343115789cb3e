"""What a null distribution is."""

from abc import ABC, abstractmethod
from typing import ClassVar

import numpy as np

from objspace._utils.types import Floats
from objspace.engine.centred.base import Centred
from objspace.engine.multiplicity import LagTests, lags_by_bonferroni, lags_by_maximum
from objspace.engine.xi import Xi
from objspace.runtime.parallel import Workers

SHORTEST_APPROXIMATED = 30
USE_PERMUTATION = "method 'permutation' is exact for i.i.d. data."


class Null(ABC):
    title: ClassVar[str]  # what its draws are called
    source: ClassVar[str] = ""  # the credit that a report gives
    assumption: ClassVar[str] = ""  # what a table of lags takes for granted under it
    # Whether each draw is a reordered series. Only then can it give terms other than xi, or serve several spaces.
    reorders: ClassVar[bool] = False
    joint: ClassVar[bool] = False  # whether its draws show how the lags vary together
    needs_matrix: ClassVar[bool] = False  # or else landmarks will do
    fitted: ClassVar[bool] = False  # whether it is that of a model's residuals

    @property
    def first_lag(self) -> int:
        """The first that it tests."""
        return 1

    @property
    def is_of_independence(self) -> bool:
        """Whether it supposes that the observations themselves are independent, at every lag."""
        return not self.fitted and self.first_lag == 1

    @abstractmethod
    def draw(self, terms: Xi, n_resamples: int, seed: int, workers: Workers) -> Floats:
        """The terms under the null hypothesis, one draw a row. `workers` must not change them."""

    def observed(self, terms: Xi) -> Floats:
        """The terms of the series itself, as one row."""
        return terms.observed()

    def resample(self, terms: Xi, n_resamples: int, seed: int, workers: Workers) -> Floats:
        """The observed terms in the first row, and a null draw in each of the others."""
        return np.vstack([self.observed(terms), self.draw(terms, n_resamples, seed, workers)])

    def excess(self, terms: Xi, rows: Floats) -> Floats:
        """The rows of `resample`, as a statistic is to judge them."""
        return rows

    def expected(self, xi: Floats) -> Floats | None:
        """The mean of xi under the null hypothesis, from the rows of `resample`. None if it is known to be zero."""
        return None

    def lag_tests(self, xi: Floats, centred: Centred, level: float) -> LagTests:
        if self.joint:
            return lags_by_maximum(xi, centred.n, level, centred.noise, fitted=self.fitted)
        return lags_by_bonferroni(xi, level, centred.noise)

    def lag_by_lag(self, xi: Floats) -> Floats:
        """Some first columns of `resample`, made fit to judge each lag by."""
        return xi

    def caveats(self, centred: Centred) -> list[str]:
        """Warnings about its p-values on this data."""
        return []

    def notes(self, n: int) -> list[str]:
        """Milder ones, which are not warned of."""
        return []


def short_series_caveats(method: str, n: int) -> list[str]:
    if n >= SHORTEST_APPROXIMATED:
        return []
    return [f"The {method} p-value is a large-sample approximation, and n is only {n}; {USE_PERMUTATION}"]
