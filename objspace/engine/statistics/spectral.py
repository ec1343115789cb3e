"""The process S_n(z) = sum_k xi_k sin(k z) / (k pi) on [0, pi]. The paper's two statistics are norms of it."""

from abc import abstractmethod
from typing import ClassVar

import numpy as np

from objspace._utils.parallel import serial_blas
from objspace._utils.types import Floats
from objspace.engine.pvalues import tail_share
from objspace.engine.statistics.base import Outcome, Statistic
from objspace.engine.xi import Xi


def process(xi: Floats, frequencies: Floats) -> Floats:
    """S_n at the given frequencies."""
    lags = np.arange(1, xi.shape[-1] + 1)
    with serial_blas():
        return np.asarray(xi @ (np.sin(np.outer(lags, frequencies)) / (np.pi * lags[:, None])))


class Spectral(Statistic):
    degree: ClassVar[int]  # in xi

    @abstractmethod
    def of(self, xi: Floats) -> Floats:
        """The statistic of each row of xi."""

    def assess(self, terms: Xi, rows: Floats) -> Outcome:
        values = self.of(rows)
        norms = values ** (1 / self.degree)  # a norm of xi has xi's own rounding error
        return Outcome(terms.centred.in_data_units(values, self.degree), tail_share(norms, norms, terms.centred.noise))
