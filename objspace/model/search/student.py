"""Student's likelihood, under which large errors are cheap only if they are common."""

import numpy as np
import scipy

from objspace._utils.types import Floats

DEGREES = np.array([1, 1.7, 3, 5, 9, 20, 1000])
ROUNDS = 6
SMALLEST_SCALE = 0.25  # of the mean error, or errors that are zero would decide everything
PERFECT = 1e-6


def misfit(lengths: Floats, dimension: float = 1.0, degrees: Floats = DEGREES) -> float:
    """Twice the negative log-likelihood of errors of these lengths, at the best scale and degrees of freedom."""
    squares, sizes = lengths**2, np.sort(np.abs(lengths))
    least = max(SMALLEST_SCALE * min(sizes.mean() / np.sqrt(dimension), 2 * sizes[len(sizes) * 9 // 10]), PERFECT) ** 2
    variances = np.full(len(degrees), max(sizes[len(sizes) // 2] ** 2 / dimension, least))
    for _ in range(ROUNDS):
        weights = 1 / ((degrees * variances)[:, None] + squares)
        variances = np.maximum(weights @ squares / weights.sum(axis=1) / dimension, least)
    gammas = scipy.special.gammaln(degrees / 2) - scipy.special.gammaln((degrees + dimension) / 2)
    each = dimension * np.log(degrees * variances) + 2 * gammas
    tails = (degrees + dimension) * np.log1p(squares / (degrees * variances)[:, None]).sum(axis=1)
    return float((len(lengths) * each + tails).min())
