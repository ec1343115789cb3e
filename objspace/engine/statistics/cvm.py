"""The Cramer-von Mises (CvM) statistic: the integral of S_n^2."""

import numpy as np

from objspace._utils.types import Floats
from objspace.engine.statistics.spectral import Spectral


class CramerVonMises(Spectral):
    title = "Cramer-von Mises"
    degree = 2

    def of(self, xi: Floats) -> Floats:
        """Exact, because the sines are orthogonal."""
        lags = np.arange(1.0, xi.shape[1] + 1)
        return np.asarray(np.einsum("rk,rk,k->r", xi, xi, 1 / (2 * np.pi * lags**2)))
