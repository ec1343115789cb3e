"""White-noise tests for curves, given as (n, points) values on an even grid."""

import math
from typing import Any

import numpy as np
from scipy.interpolate import BSpline
from scipy.stats import chi2, norm

from objspace._utils.arguments import one_of, whole_number
from objspace._utils.components import principal_components
from objspace._utils.types import Floats, Seed
from objspace.baselines import common
from objspace.baselines.common import BaselineResult


def gabrys_kokoszka(series: Any, lags: int = 3, *, components: int | None = None) -> BaselineResult:
    """Gabrys and Kokoszka's (2007) portmanteau test on principal component scores.

    Parameters
    ----------
    series
        Curves of shape (n, points), on an even grid.
    lags
        The last lag.
    components
        How many. None takes the fewest that explain 90% of the variance, as the paper does.

    Returns
    -------
    BaselineResult
        With `statistic` and `pvalue`.

    Examples
    --------
    >>> from objspace import baselines, simulate
    >>> baselines.gabrys_kokoszka(simulate.far(100, rng=0, norm=0.7, points=20)).pvalue < 0.05
    True
    """
    scores, singular, _ = principal_components(common.unitless(common.as_rows(series)))
    if components is None:
        components = int(np.searchsorted(np.cumsum(singular**2) / (singular**2).sum(), 0.9)) + 1
    rank = int((singular > 1e-10 * singular[0]).sum())
    if whole_number("components", components) > rank:
        raise ValueError(f"components is {components}, but the curves span only {rank} dimensions")
    steps = common.lags_up_to(lags, len(scores))
    statistic = len(scores) * common.squared_cross_correlations(scores[:, :components], steps).sum()
    return BaselineResult(statistic, chi2.sf(statistic, components**2 * lags))


def horvath_huskova_rice(series: Any, lags: int = 5, *, approximation: str = "normal") -> BaselineResult:
    """Horvath, Huskova and Rice's (2013) sum of the autocovariance kernels' squared norms.

    Parameters
    ----------
    series
        Curves of shape (n, points), on an even grid.
    lags
        The last lag.
    approximation
        With "normal" the statistic is that sum standardised. With "chi2" it is the sum itself, against the scaled
        chi-squared law with the same mean and variance, which holds the level better.

    Returns
    -------
    BaselineResult
        With `statistic` and `pvalue`.

    Examples
    --------
    >>> from objspace import baselines, simulate
    >>> baselines.horvath_huskova_rice(simulate.far(100, rng=0, norm=0.7, points=20)).pvalue < 0.05
    True
    """
    curves = common.as_rows(series)
    (n, points), unit = curves.shape, np.abs(curves - curves.mean(axis=0)).max()
    gram = (scaled := common.unitless(curves)) @ scaled.T / points
    total = sum((gram[h:, h:] * gram[:-h, :-h]).sum() for h in common.lags_up_to(lags, n)) / n
    mean, variance = lags * (gram.trace() / n) ** 2, 2 * lags * (gram**2).mean() ** 2
    if one_of("approximation", approximation, ("normal", "chi2")) == "chi2":
        return BaselineResult(total * unit**4, chi2.sf(2 * mean * total / variance, 2 * mean**2 / variance))
    statistic = (total - mean) / np.sqrt(variance)
    return BaselineResult(statistic, norm.sf(statistic))


def zhang(
    series: Any,
    block_length: int = 1,
    *,
    n_basis: int | None = None,
    center: bool = True,
    n_resamples: int = 499,
    rng: Seed = None,
) -> BaselineResult:
    """Zhang's (2016) Cramer-von Mises test on the functional periodogram, by a block bootstrap.

    Parameters
    ----------
    series
        Curves of shape (n, points), on an even grid.
    block_length
        That of the bootstrap.
    n_basis
        Smooth the curves with this many B-splines first. The author's code takes 20.
    center
        Whether to take out the mean. The author's code does not, and so rejects any nonzero mean.
    n_resamples, rng
        The number of draws, and their seed or generator.

    Returns
    -------
    BaselineResult
        With `statistic` and `pvalue`.

    Examples
    --------
    >>> from objspace import baselines, simulate
    >>> baselines.zhang(simulate.far(100, rng=0, norm=0.7, points=20), rng=0).pvalue < 0.05
    True
    """
    curves = common.as_rows(series)
    curves = curves if n_basis is None else spline_smoothed(curves, n_basis)
    curves = curves - curves.mean(axis=0) if center else curves
    n, gram = len(curves), curves @ curves.T / curves.shape[1]
    counts = block_counts(n, block_length, whole_number("n_resamples", n_resamples), np.random.default_rng(rng))
    statistic, draws = 0.0, np.zeros(n_resamples)
    for h in range(1, n):
        terms = (gram[h:, h:] * gram[:-h, :-h] + gram[h:, :-h] * gram[:-h, h:]) / (4 * np.pi**2 * n * h**2)
        w = counts[h:] - counts[h:].sum(axis=0) / n
        statistic += terms.sum()
        draws += np.einsum("ib,ib->b", terms @ w, w)
    return common.resampled(statistic, draws)


def spline_smoothed(curves: Floats, n_basis: int, points: int = 50) -> Floats:
    """The least-squares fit of cubic B-splines, at 1 / points, 2 / points, ..., 1."""
    if whole_number("n_basis", n_basis, least=4) > curves.shape[1]:
        raise ValueError(f"n_basis is {n_basis}, but the curves have only {curves.shape[1]} points")
    knots = np.r_[0, 0, 0, np.linspace(0, 1, n_basis - 2), 1, 1, 1]
    given, wanted = (
        BSpline.design_matrix(np.arange(1, m + 1) / m, knots, 3).toarray() for m in (curves.shape[1], points)
    )
    return np.asarray(curves @ np.linalg.pinv(given).T @ wanted.T)


def block_counts(n: int, length: int, draws: int, rng: np.random.Generator) -> Floats:
    """How often each time is drawn, one draw a column, in n - 1 times taken as blocks of the times 2 .. n."""
    if whole_number("block_length", length) > (n - 1) // 2:
        raise ValueError(f"block_length is {length}, but {n} observations allow at most {(n - 1) // 2}")
    starts = 1 + length * rng.integers((n - 1) // length, size=(draws, math.ceil((n - 1) / length), 1))
    times = (starts + np.arange(length)).reshape(draws, -1)[:, : n - 1]
    return np.column_stack([np.bincount(row, minlength=n) for row in times]).astype(float)
