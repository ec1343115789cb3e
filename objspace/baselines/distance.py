"""Fokianos and Pitsillou's tests: kernel-weighted, double-centred distance covariances of scalar components.

Their sum over pairs of components factors: it is one product of two sums of centred distance matrices.
"""

from typing import Any

import numpy as np
from scipy.spatial.distance import pdist, squareform

from objspace._utils.arguments import one_of, whole_number
from objspace._utils.types import Floats, Seed
from objspace.baselines import common
from objspace.baselines.common import BaselineResult
from objspace.runtime.compiling import compiled, compiled_sums
from objspace.runtime.memory import require_memory


def fokianos_pitsillou(
    series: Any,
    bandwidth: float | None = None,
    *,
    kernel: str = "bartlett",
    correlation: bool = False,
    bootstrap: str = "wild",
    n_resamples: int = 499,
    rng: Seed = None,
) -> BaselineResult:
    """Fokianos and Pitsillou's (2017) test for numbers, on distance covariances.

    Parameters
    ----------
    series
        Numbers, in time order.
    bandwidth
        That of the lag window. None is ceil(3 n^0.1).
    kernel
        "bartlett", "truncated", "daniell", "parzen" or "qs".
    correlation
        Use distance correlations in place of covariances.
    bootstrap
        "wild", with normal weights, or "independent", which draws the values with replacement.
    n_resamples, rng
        The number of draws, and their seed or generator.

    Returns
    -------
    BaselineResult
        With `statistic` and `pvalue`.

    Examples
    --------
    >>> from objspace import baselines, simulate
    >>> baselines.fokianos_pitsillou(simulate.var(100, rng=0, dim=1, rho=0.6), rng=0).pvalue < 0.05
    True
    """
    x = common.as_scalars(series)
    weights = common.lag_weights(kernel, bandwidth, len(x))
    if one_of("bootstrap", bootstrap, ("wild", "independent")) == "wild":
        return _wild_test(x[:, None], weights, correlation, n_resamples, rng)
    samples = np.random.default_rng(rng).choice(x, (whole_number("n_resamples", n_resamples), len(x)))
    values = [_scalar_statistic(sample, weights, correlation) for sample in (x.copy(), *samples)]
    return common.resampled(values[0], np.array(values[1:]))


def madcv(
    series: Any, bandwidth: float | None = None, *, kernel: str = "bartlett", n_resamples: int = 499, rng: Seed = None
) -> BaselineResult:
    """Fokianos and Pitsillou's (2018) test for vectors, on distance covariances, by the wild bootstrap.

    Parameters
    ----------
    series
        Vectors of shape (n, d), in time order.
    bandwidth
        That of the lag window. None is ceil(3 n^0.1).
    kernel
        "bartlett", "truncated", "daniell", "parzen" or "qs".
    n_resamples, rng
        The number of draws, and their seed or generator.

    Returns
    -------
    BaselineResult
        With `statistic` and `pvalue`.

    Examples
    --------
    >>> from objspace import baselines, simulate
    >>> baselines.madcv(simulate.mar(100, rng=0), rng=0).pvalue < 0.05
    True
    """
    rows = common.as_rows(series)
    return _wild_test(rows, common.lag_weights(kernel, bandwidth, len(rows))[:-1], False, n_resamples, rng)


def madcf(
    series: Any, bandwidth: float | None = None, *, kernel: str = "bartlett", n_resamples: int = 499, rng: Seed = None
) -> BaselineResult:
    """Fokianos and Pitsillou's (2018) test for vectors, on distance correlations, by the wild bootstrap.

    Parameters
    ----------
    series
        Vectors of shape (n, d), in time order.
    bandwidth
        That of the lag window. None is ceil(3 n^0.1).
    kernel
        "bartlett", "truncated", "daniell", "parzen" or "qs".
    n_resamples, rng
        The number of draws, and their seed or generator.

    Returns
    -------
    BaselineResult
        With `statistic` and `pvalue`.

    Examples
    --------
    >>> from objspace import baselines, simulate
    >>> baselines.madcf(simulate.mar(100, rng=0), rng=0).pvalue < 0.05
    True
    """
    rows = common.as_rows(series)
    return _wild_test(rows, common.lag_weights(kernel, bandwidth, len(rows))[:-1], True, n_resamples, rng)


def _wild_test(rows: Floats, weights: Floats, correlation: bool, n_resamples: int, rng: Seed) -> BaselineResult:
    generator, draws = np.random.default_rng(rng), np.zeros(whole_number("n_resamples", n_resamples))
    require_memory(5 * len(rows) ** 2, f"This test on {len(rows):,} observations", "Test a shorter period.")
    # The draws of the correlation tests divide by the full sample's variances, unlike the statistic.
    whole, statistic = _summed_distances(rows, correlation), 0.0
    for lag in np.flatnonzero(weights) + 1:
        observed = product = _double_centred(whole[lag:, lag:]) * _double_centred(whole[:-lag, :-lag])
        if correlation:
            late, early = (_summed_distances(part, True) for part in (rows[lag:], rows[:-lag]))
            observed = _double_centred(late) * early
        w = generator.standard_normal((len(product), len(draws)))
        statistic += weights[lag - 1] * observed.sum() / len(product)
        draws += weights[lag - 1] * np.einsum("ib,ib->b", product @ w, w) / len(product)
    return common.resampled(statistic, draws)


def _summed_distances(rows: Floats, standardise: bool) -> Floats:
    return np.asarray(squareform(pdist(_standardised(rows) if standardise else rows, "cityblock")))


def _double_centred(distances: Floats) -> Floats:
    means = distances.mean(axis=1)
    shifts = means - means.mean() / 2
    return np.asarray(distances - shifts[:, None] - shifts)


def _standardised(rows: Floats) -> Floats:
    """Each component over the root of its distance variance; a constant one as it is."""
    spreads = np.sqrt([_covariance(column, column) for column in rows.T.copy()])
    return np.asarray(rows / np.where(spreads > 0, spreads, 1))


@compiled
def _scalar_statistic(x: Floats, weights: Floats, correlation: bool) -> float:
    statistic = 0.0
    for lag in range(1, len(x)):
        if weights[lag - 1] > 0:
            late, early = x[lag:], x[:-lag]
            unit = np.sqrt(_covariance(late, late) * _covariance(early, early)) if correlation else 1.0
            if unit > 0:
                statistic += len(late) * weights[lag - 1] * _covariance(late, early) / unit
    return statistic


@compiled_sums
def _covariance(x: Floats, y: Floats) -> float:
    """mean(A * B), without forming the matrices."""
    m = len(x)
    products = row_products = total_a = total_b = 0.0
    for i in range(m):
        row_a = row_b = 0.0
        for j in range(m):
            a, b = abs(x[i] - x[j]), abs(y[i] - y[j])
            row_a, row_b, products = row_a + a, row_b + b, products + a * b
        row_products, total_a, total_b = row_products + row_a * row_b, total_a + row_a, total_b + row_b
    return max(0.0, (products - 2 * row_products / m + total_a * total_b / m**2) / m**2)
