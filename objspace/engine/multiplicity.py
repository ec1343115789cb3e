"""P-values that allow for a whole family of tests: several lags, several spaces, or many series.

Rows are the observed order and then the resamples; columns are the tests. Comparing each test with the
maximum over the family, row by row, is the single-step method of Westfall and Young.
"""

from collections.abc import Callable

import attrs
import numpy as np

from objspace._utils.types import Floats
from objspace.engine.pvalues import critical_value, pvalue, tail_share

MAXIMUM_SOURCE = "Adjusting by the permutation maximum: Westfall and Young (1993)."


@attrs.frozen(eq=False)
class LagTests:
    """P-values, and upper bounds for xi, lag by lag."""

    pvalues: Floats
    adjusted_pvalues: Floats
    pointwise: Floats
    simultaneous: Floats


def lags_by_maximum(xi: Floats, n: int, level: float, noise: float, *, fitted: bool = False) -> LagTests:
    """For draws of all the lags jointly. A `fitted` model gives each lag its own mean and spread."""
    pairs = n - np.arange(1, xi.shape[1] + 1)
    means, spreads = np.zeros(len(pairs)), np.sqrt(pairs / (pairs - 3))  # up to a factor that all lags share
    if fitted and xi.std(axis=0).all():
        means, spreads = xi.mean(axis=0), xi.std(axis=0) / xi.std(axis=0).min()
    scores, alone = (xi - means) / spreads, _each(xi, noise)
    maxima = scores.max(axis=1)
    adjusted = np.maximum(alone, tail_share(maxima, scores[0], noise))
    return LagTests(alone, adjusted, critical_value(xi[1:], level), means + critical_value(maxima[1:], level) * spreads)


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
    unitless = statistics / np.maximum(np.abs(statistics).max(axis=0), 1e-300)
    tie_break = 0.5 + np.arctan((unitless - unitless.mean(axis=0)) / (unitless.std(axis=0) + 1e-4)) / np.pi
    scores = -np.log10(pvalues - 0.5 * tie_break / len(pvalues))
    maxima = scores.max(axis=1)
    return maxima, np.maximum(pvalues[0], tail_share(maxima, scores[0]))


def step_down(scores: Floats, noise: float = 0.0) -> Floats:
    """Each column's p-value by Westfall and Young's step-down: against the maximum over it and the weaker columns."""
    rising = np.argsort(scores[0], kind="stable")
    reached = np.maximum.accumulate(scores[:, rising], axis=1) >= scores[0, rising] - noise
    adjusted = np.empty(len(rising))
    adjusted[rising] = np.maximum.accumulate(reached.mean(axis=0)[::-1])[::-1]
    return adjusted


@attrs.frozen
class Adjustment:
    """For tests that share no draws."""

    adjusted: Callable[[Floats], Floats]
    promise: str
    source: str


def _holm(pvalues: Floats) -> Floats:
    order, adjusted = np.argsort(pvalues, kind="stable"), np.empty(len(pvalues))
    adjusted[order] = np.maximum.accumulate(pvalues[order] * np.arange(len(pvalues), 0, -1))
    return np.minimum(1, adjusted)


def _benjamini_hochberg(pvalues: Floats) -> Floats:
    from scipy.stats import false_discovery_control

    return np.atleast_1d(false_discovery_control(pvalues))


ADJUSTMENTS = {
    "holm": Adjustment(_holm, "Holm's adjustment bounds the chance of any false finding.", "Adjusting: Holm (1979)."),
    "bh": Adjustment(
        _benjamini_hochberg,
        "Benjamini and Hochberg's adjustment bounds the expected share of false findings.",
        "Adjusting: Benjamini and Hochberg (1995).",
    ),
}
