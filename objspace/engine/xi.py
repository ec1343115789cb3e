"""The terms from which a statistic is formed, for any order of the observations."""

from typing import Self

import attrs
import numpy as np

from objspace._utils.parallel import serial_blas
from objspace._utils.types import Floats, Ints
from objspace.engine.centring import Centred, centre
from objspace.engine.kernels.lagged import reordered_xi


@attrs.frozen(eq=False)
class Xi:
    """xi at lags 1 to `max_lag`. A statistic that needs further terms appends them in a subclass."""

    centred: Centred
    max_lag: int

    @classmethod
    def of(cls, distances: Floats, max_lag: int) -> Self:
        """The terms of a distance matrix, which is centred in place."""
        return cls(centre(distances), max_lag)

    @classmethod
    def floats_needed(cls, n: int, max_lag: int, n_resamples: int) -> int:
        """The memory beside the distance matrix: the draws, and the kernel's scratch space."""
        return 3 * n_resamples * max_lag + 2048 * n

    def under(self, orders: Ints) -> Floats:
        """The terms, with one row for each row of `orders`."""
        return reordered_xi(self.centred, self.max_lag, orders)

    def observed(self) -> Floats:
        """The terms with the observations in their own order, as one row."""
        with serial_blas():
            return self.under(np.arange(self.centred.n)[None])

    def units(self) -> Floats:
        """What each term grows with, when the distances do."""
        return np.full(self.max_lag, self.centred.variance)

    def excess(self, rows: Floats) -> Floats:
        """For residuals: how far each term is above its mean over all the rows.

        Fitting shifts xi, mostly downward, and dependence can only raise it.
        """
        return np.asarray(np.maximum(rows - rows.mean(axis=0), 0))
