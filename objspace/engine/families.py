"""P-values that allow for a whole family of tests: several lags, or several spaces.

Rows are the observed order and then the resamples; columns are the tests. Comparing each test with the
maximum over the family, row by row, is the single-step method of Westfall and Young.
"""

import attrs
import numpy as np

from objspace._typing import Floats
from objspace.engine.pvalues import critical_value, pvalue, standardise, tail_share

SCORE_NOISE = 1e-9  # of a standardised value


@attrs.frozen(eq=False)
class LagTests:
    """P-values, and upper bounds for xi, lag by lag."""

    pvalues: Floats
    adjusted_pvalues: Floats
    pointwise: Floats
    simultaneous: Floats


def lags_by_maximum(xi: Floats, level: float, noise: float) -> LagTests:
    """For permutations, which draw all the lags jointly."""
    scores = standardise(xi, noise)
    maxima = scores.max(axis=1)
    bound = critical_value(maxima[1:], level)
    alone = _each(xi, noise)
    return LagTests(
        alone,
        np.maximum(alone, tail_share(maxima, scores[0], SCORE_NOISE)),
        critical_value(xi[1:], level),
        xi.mean(axis=0) + bound * xi.std(axis=0) if np.isfinite(bound) else np.full(len(alone), np.inf),
    )


def lags_by_bonferroni(xi: Floats, level: float, noise: float) -> LagTests:
    """For draws that say nothing of how the lags vary together."""
    alone, count = _each(xi, noise), xi.shape[1]
    bounds = (critical_value(xi[1:], each) for each in (level, level / count))
    return LagTests(alone, np.minimum(1, count * alone), *bounds)


def _each(xi: Floats, noise: float) -> Floats:
    return np.array([pvalue(column, noise) for column in xi.T])


def over_spaces(statistics: Floats, pvalues: Floats) -> tuple[Floats, Floats]:
    """The combined statistic of each row, and each space's adjusted p-value, by the smallest p-value.

    Every space has a row with the smallest p-value possible, so p-values alone would tie and waste level.
    The standardised statistic breaks those ties, by less than one step of the p-values.
    """
    unitless = statistics / np.maximum(statistics.max(axis=0), 1e-300)
    tie_break = 0.5 + np.arctan(standardise(unitless, SCORE_NOISE)) / np.pi
    scores = -np.log10(pvalues - 0.5 * tie_break / len(pvalues))
    maxima = scores.max(axis=1)
    return maxima, np.maximum(pvalues[0], tail_share(maxima, scores[0]))
