"""A mixture of the features that has more memory than any one of them.

Some mixture always seems to. So its gain is compared with that in series whose features each follow only their own
past, rebuilt from the same innovations with random signs.
"""

from typing import NamedTuple

import numpy as np

from objspace._utils.arguments import stream
from objspace._utils.components import leading_components
from objspace._utils.types import Floats
from objspace.analyses.serial.stages import ENOUGH
from objspace.engine.pvalues import pvalue, tail_share
from objspace.engine.views.direction import mixed_count
from objspace.engine.views.scores import MOST_COMPONENTS, standardised_rows, whitened, winsorised
from objspace.runtime.compiling import compiled

LEAST_GAIN = 0.08  # in the autocorrelation
MOST_REBUILT = 199
SHORTEST = 20
STREAM = (0, 4)


class Mixture(NamedTuple):
    """`weights` are for the standardised features. `correlation` is at lag 1, and `single` the most that one has."""

    weights: Floats
    correlation: float
    single: float


def direction_of(values: Floats, n_resamples: int, level: float, seed: int) -> tuple[Mixture, float] | None:
    """It and its p-value, if that is at most `level`. There is one column for each feature."""
    rows = winsorised(np.ascontiguousarray(values.T))
    if rows.any(axis=1).sum() < 2 or len(values) < SHORTEST:
        return None
    mixtures, own = _mixtures(rows), _shrunk(_autocorrelations(rows), len(values))
    gains = [_gains(mixtures)]
    if max(gains[0]) < LEAST_GAIN:
        return None
    errors = np.column_stack([rows[:, 0], rows[:, 1:] - own[:, None] * rows[:, :-1]])
    rng, reached = stream(seed, *STREAM), np.zeros(len(mixtures))
    for _ in range(min(n_resamples, max(MOST_REBUILT, round(4 / level)))):
        rebuilt = errors * rng.choice([-1.0, 1.0], len(values))
        _autoregress(rebuilt, own)
        gains.append(_gains(_mixtures(standardised_rows(rebuilt))))
        reached += np.greater_equal(gains[-1], gains[0])
        if reached.min() > max(ENOUGH, level * MOST_REBUILT):
            return None
    alone = np.array([tail_share(column, column) for column in np.transpose(gains)])
    adjusted = pvalue(-alone.min(axis=0))
    clear = [each for each, own in zip(mixtures, alone[:, 0], strict=True) if own == alone[:, 0].min()]
    best = max(clear, key=lambda each: abs(each.correlation))
    return (best, adjusted) if adjusted <= level and abs(best.correlation) - best.single >= LEAST_GAIN else None


def _mixtures(rows: Floats) -> list[Mixture]:
    """The best principal component, and the best mixture of the leading ones."""
    n, single = rows.shape[1], float(np.abs(_autocorrelations(rows)).max())
    variances, components, axes = whitened(rows)
    weights, components = axes / np.sqrt(variances), components[: min(MOST_COMPONENTS, n // 2)]
    alone, mixed = _autocorrelations(components), components[: mixed_count(n)]
    products = mixed[:, 1:] @ mixed[:, :-1].T / n
    correlations, vectors = leading_components((products + products.T) / 2)
    one, best = np.abs(alone).argmax(), np.abs(correlations).argmax()
    return [
        Mixture(weights[:, one], float(alone[one]), single),
        Mixture(weights[:, : len(mixed)] @ vectors[:, best], float(correlations[best]), single),
    ]


def _shrunk(correlations: Floats, n: int) -> Floats:
    """Toward their mean, until they differ as much as the true ones do. Rebuilding adds their errors once more."""
    deviations, by_chance = correlations - correlations.mean(), (1 - correlations**2).mean() / n
    return np.asarray(correlations.mean() + deviations * max(0, 1 - by_chance / (deviations.var() or 1)))


def _gains(mixtures: list[Mixture]) -> list[float]:
    return [abs(each.correlation) - each.single for each in mixtures]


def _autocorrelations(rows: Floats) -> Floats:
    return np.asarray(np.einsum("jt,jt->j", rows[:, 1:], rows[:, :-1]) / rows.shape[1])


@compiled
def _autoregress(errors: Floats, coefficients: Floats) -> None:
    for j in range(len(errors)):
        for t in range(1, errors.shape[1]):
            errors[j, t] += coefficients[j] * errors[j, t - 1]
