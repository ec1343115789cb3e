"""A white-noise test for vectors with many components."""

from typing import Any

import numpy as np
from scipy.linalg import toeplitz

from objspace._utils.arguments import one_of, whole_number
from objspace._utils.components import leading_components
from objspace._utils.types import Floats, Seed
from objspace.baselines import common
from objspace.baselines.common import BaselineResult
from objspace.runtime.memory import require_memory

ANDREWS = 1.3221  # his constant for the quadratic spectral kernel
HONG_SCALE = 6 / 5 / np.sqrt(5 / 3)  # from Andrews' scaling of that kernel to the one that the other tests use


def chang_yao_zhou(
    series: Any, lags: int = 2, *, method: str = "bootstrap", n_resamples: int = 499, rng: Seed = None
) -> BaselineResult:
    """Chang, Yao and Zhou's (2017) max-correlation test: sqrt(n) times the largest auto- or cross-correlation.

    Parameters
    ----------
    series
        Vectors of shape (n, d), in time order. Constant components have no correlation, and do not count.
    lags
        The last lag.
    method
        "bootstrap" is the authors' Gaussian multiplier, with the quadratic spectral kernel and Andrews' bandwidth. It
        allows for changing volatility, and is cautious with many components. "permutation" is exact for i.i.d. data.
    n_resamples, rng
        The number of draws, and their seed or generator.

    Returns
    -------
    BaselineResult
        With `statistic` and `pvalue`.

    Examples
    --------
    >>> from objspace import baselines, simulate
    >>> baselines.chang_yao_zhou(simulate.var(100, rng=0, dim=10, rho=0.6), rng=0).pvalue < 0.05
    True
    """
    rows, generator = common.as_rows(series), np.random.default_rng(rng)
    permutes = one_of("method", method, ("bootstrap", "permutation")) == "permutation"
    (n, d), count = rows.shape, whole_number("n_resamples", n_resamples)
    steps = common.lags_up_to(lags, n - 1)
    require_memory(6 * d**2 + (0 if permutes else 4 * n**2), f"This test on {n:,} vectors of {d:,}", "Give fewer.")
    columns = np.column_stack([common.unitless(column) for column in rows.T if np.ptp(column)])
    columns /= columns.std(axis=0)
    if permutes:
        draws = [_largest(generator.permutation(columns), steps) for _ in range(count)]
    else:
        draws = [_multiplied(columns, steps, weights) for weights in _multipliers(columns, steps, count, generator)]
    return common.resampled(_largest(columns, steps), np.array(draws))


def _largest(columns: Floats, lags: range) -> float:
    return float(max(np.abs(columns[lag:].T @ columns[:-lag]).max() for lag in lags) / np.sqrt(len(columns)))


def _multiplied(columns: Floats, lags: range, weights: Floats) -> float:
    """Centring the weights is the same as centring the products."""
    m = len(weights)
    earlier = columns[:m] * (weights - weights.mean())[:, None]
    return float(max(np.abs(columns[lag : lag + m].T @ earlier).max() for lag in lags) / np.sqrt(m))


def _multipliers(columns: Floats, lags: range, count: int, rng: np.random.Generator) -> Floats:
    """Normal weights, one draw a row, whose correlations are the kernel's."""
    m = len(columns) - lags[-1]
    kernel = common.KERNELS["qs"](HONG_SCALE * np.arange(1, m) / _bandwidth(columns, lags, m))
    variances, axes = leading_components(toeplitz(np.append(1, kernel)))
    return np.asarray(rng.standard_normal((count, m)) * np.sqrt(variances.clip(0)) @ axes.T)


def _bandwidth(columns: Floats, lags: range, m: int) -> float:
    """From an AR(1) of each product of two components."""
    top = bottom = 0.0
    for lag in lags:
        later, earlier = columns[lag : lag + m], columns[:m]
        means = later.T @ earlier / m
        variances = np.maximum((later**2).T @ earlier**2 / m - means**2, 1e-12)
        rho = ((later[1:] * later[:-1]).T @ (earlier[1:] * earlier[:-1]) / m - means**2) / variances
        rho = rho.clip(-0.97, 0.97)
        weights = (variances * (1 - rho**2)) ** 2 / (1 - rho) ** 4
        top, bottom = top + (4 * rho**2 * weights / (1 - rho) ** 4).sum(), bottom + weights.sum()
    return float(max(ANDREWS * (m * top / bottom) ** 0.2, 0.1))
