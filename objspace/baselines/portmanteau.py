"""Tests on the autocorrelations of numbers and vectors."""

from typing import Any

import numpy as np
from scipy.stats import chi2, norm

from objspace._utils.components import principal_components
from objspace._utils.types import Floats
from objspace.baselines import common
from objspace.baselines.common import BaselineResult
from objspace.errors import InvalidSeriesError


def _autocorrelations(x: Floats, lags: int) -> Floats:
    e = common.unitless(x)
    return np.array([e[h:] @ e[:-h] / (e @ e) for h in common.lags_up_to(lags, len(e))])


def box_pierce(series: Any, lags: int = 10) -> BaselineResult:
    """Box and Pierce's (1970) test: n times the sum of squared autocorrelations, against chi-squared.

    Parameters
    ----------
    series
        Numbers, in time order.
    lags
        The last lag.

    Returns
    -------
    BaselineResult
        With `statistic` and `pvalue`.

    Examples
    --------
    >>> from objspace import baselines, simulate
    >>> baselines.box_pierce(simulate.var(100, rng=0, dim=1, rho=0.6)).pvalue < 0.05
    True
    """
    x = common.as_scalars(series)
    statistic = len(x) * (_autocorrelations(x, lags) ** 2).sum()
    return BaselineResult(statistic, chi2.sf(statistic, lags))


def ljung_box(series: Any, lags: int = 10) -> BaselineResult:
    """Ljung and Box's (1978) test: Box and Pierce's, with lag h weighted by (n + 2) / (n - h).

    Parameters
    ----------
    series
        Numbers, in time order.
    lags
        The last lag.

    Returns
    -------
    BaselineResult
        With `statistic` and `pvalue`.

    Examples
    --------
    >>> from objspace import baselines, simulate
    >>> baselines.ljung_box(simulate.var(100, rng=0, dim=1, rho=0.6)).pvalue < 0.05
    True
    """
    x = common.as_scalars(series)
    n = len(x)
    statistic = n * (n + 2) * (_autocorrelations(x, lags) ** 2 / (n - np.arange(1, lags + 1))).sum()
    return BaselineResult(statistic, chi2.sf(statistic, lags))


def hosking(series: Any, lags: int = 10) -> BaselineResult:
    """Hosking's (1980) multivariate Ljung-Box test.

    Parameters
    ----------
    series
        Vectors of shape (n, d), in time order.
    lags
        The last lag.

    Returns
    -------
    BaselineResult
        With `statistic` and `pvalue`.

    Examples
    --------
    >>> from objspace import baselines, simulate
    >>> baselines.hosking(simulate.mar(100, rng=0), 2).pvalue < 0.05
    True
    """
    rows = common.as_rows(series)
    (n, d), centred = rows.shape, rows - rows.mean(axis=0)
    sizes = np.abs(centred).max(axis=0)
    scores, singular, _ = principal_components(centred / np.where(sizes > 0, sizes, 1))
    if d >= n or singular[-1] < 1e-10 * singular[0]:
        raise InvalidSeriesError("the components' covariance matrix is singular, and this test inverts it")
    steps = common.lags_up_to(lags, n)
    statistic = n**2 * (common.squared_cross_correlations(scores, steps) / (n - np.array(steps))).sum()
    return BaselineResult(statistic, chi2.sf(statistic, d**2 * lags))


def hong(series: Any, bandwidth: float | None = None, *, kernel: str = "bartlett") -> BaselineResult:
    """Hong's (1996) kernel-weighted sum of squared autocorrelations, standardised, against the normal.

    Parameters
    ----------
    series
        Numbers, in time order.
    bandwidth
        That of the lag window. None is ceil(3 n^0.1).
    kernel
        "bartlett", "truncated", "daniell", "parzen" or "qs".

    Returns
    -------
    BaselineResult
        With `statistic` and `pvalue`.

    Examples
    --------
    >>> from objspace import baselines, simulate
    >>> baselines.hong(simulate.var(100, rng=0, dim=1, rho=0.6)).pvalue < 0.05
    True
    """
    x = common.as_scalars(series)
    n = len(x)
    weights, shares = common.lag_weights(kernel, bandwidth, n), 1 - np.arange(1, n) / n
    mean, half_variance = weights @ shares, weights**2 @ (shares * (shares - 1 / n))
    statistic = (n * weights @ _autocorrelations(x, n - 1) ** 2 - mean) / np.sqrt(2 * half_variance)
    return BaselineResult(statistic, norm.sf(statistic))


def escanciano_lobato(series: Any, lags: int = 10, *, q: float = 2.4) -> BaselineResult:
    """Escanciano and Lobato's (2009) test, which is robust to changing variance and picks its own number of lags.

    Parameters
    ----------
    series
        Numbers, in time order.
    lags
        The most that it may pick.
    q
        Where its penalty switches from BIC's to AIC's.

    Returns
    -------
    BaselineResult
        With `statistic` and `pvalue`.

    Examples
    --------
    >>> from objspace import baselines, simulate
    >>> baselines.escanciano_lobato(simulate.var(100, rng=0, dim=1, rho=0.6)).pvalue < 0.05
    True
    """
    e = common.unitless(common.as_scalars(series))
    n, steps = len(e), common.lags_up_to(lags, len(e))
    products = [e[h:] * e[:-h] for h in steps]
    terms = np.array([p.sum() ** 2 / n / ((p**2).mean() or 1) for p in products])
    penalty = np.log(n) if terms.max() <= q * np.log(n) else 2
    sums = terms.cumsum()
    statistic = sums[np.argmax(sums - penalty * np.array(steps))]
    return BaselineResult(statistic, chi2.sf(statistic, 1))
