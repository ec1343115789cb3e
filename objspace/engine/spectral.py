"""The paper's test, from a centred matrix to a p-value."""

import numpy as np

from objspace._parallel import Workers
from objspace._typing import Floats
from objspace.engine import asymptotic, bootstrap, permutation
from objspace.engine.adcv import observed_xi
from objspace.engine.centring import Centred
from objspace.engine.pvalues import pvalue
from objspace.engine.statistics import SPECTRAL

METHODS = {"permutation": permutation.draw, "bootstrap": bootstrap.draw, "asymptotic": asymptotic.draw}


def resample(
    centred: Centred, method: str, max_lag: int, n_resamples: int, seed: int, workers: Workers
) -> Floats:
    """The observed xi in the first row, and a null draw in each of the others."""
    draws = METHODS[method](centred, max_lag, n_resamples, seed, workers)
    return np.vstack([observed_xi(centred, max_lag), draws])


def assess(centred: Centred, xi: Floats, statistic: str) -> tuple[Floats, float]:
    """The statistic of each row of xi, in the units of the data, and the p-value of the first."""
    function, degree = SPECTRAL[statistic]
    values = function(xi)
    # The root is a norm of xi, and so has xi's own rounding error.
    return values * centred.scale ** (2 * degree), pvalue(values ** (1 / degree), centred.noise)
