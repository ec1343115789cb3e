"""The paper's test, from a centred matrix to a p-value."""

import numpy as np

from objspace._parallel import Workers
from objspace._typing import Floats
from objspace.engine import asymptotic, bootstrap, permutation
from objspace.engine.adcv import observed_xi
from objspace.engine.centring import Centred
from objspace.engine.outcome import Outcome
from objspace.engine.pvalues import tail_share
from objspace.engine.statistics import SPECTRAL

METHODS = {"permutation": permutation.draw, "bootstrap": bootstrap.draw, "asymptotic": asymptotic.draw}


def resample(centred: Centred, method: str, max_lag: int, n_resamples: int, seed: int, workers: Workers) -> Floats:
    """The observed xi in the first row, and a null draw in each of the others."""
    draws = METHODS[method](centred, max_lag, n_resamples, seed, workers)
    return np.vstack([observed_xi(centred, max_lag), draws])


def assess(centred: Centred, xi: Floats, statistic: str) -> Outcome:
    """CvM or KS of each row of xi, in the units of the data."""
    function, degree = SPECTRAL[statistic]
    values = function(xi)
    norms = values ** (1 / degree)  # a norm of xi has xi's own rounding error
    return Outcome(centred, xi, centred.in_data_units(values, degree), tail_share(norms, norms, centred.noise))
