"""Input, lag windows and results, shared by the competing tests."""

from collections.abc import Callable
from typing import Any

import attrs
import numpy as np

from objspace import kit
from objspace._utils.arguments import one_of, require_length, whole_number
from objspace._utils.types import Floats
from objspace.engine.pvalues import pvalue
from objspace.errors import InvalidSeriesError
from objspace.series.conversion import as_series


@attrs.frozen
class BaselineResult:
    """What each of these tests returns."""

    statistic: float = attrs.field(converter=float)
    pvalue: float = attrs.field(converter=float)


def resampled(statistic: float, draws: Floats) -> BaselineResult:
    return BaselineResult(statistic, pvalue(np.append(statistic, draws)))


def as_rows(series: Any) -> Floats:
    """The series as (n, d) finite values that are not all the same."""
    series = as_series(series)
    with series.timeline.naming():
        values = kit.as_array(series.container.given)
    require_length(len(values))
    if values.ndim > 2:
        raise InvalidSeriesError(f"this test takes numbers or vectors, but its shape is {values.shape[1:]}", 0)
    if (values == values[0]).all():
        raise InvalidSeriesError("the series is constant, so this test's statistic is undefined")
    return values.reshape(len(values), -1)


def as_scalars(series: Any) -> Floats:
    rows = as_rows(series)
    if rows.shape[1] > 1:
        raise InvalidSeriesError(f"this test takes one number a time, but it has {rows.shape[1]}", 0)
    return rows[:, 0]


def unitless(values: Floats) -> Floats:
    """Centred, and scaled so that fourth powers stay in range."""
    centred = values - values.mean(axis=0)
    return np.asarray(centred / np.abs(centred).max())


def lags_up_to(lags: int, n: int) -> range:
    if whole_number("lags", lags) >= n:
        raise ValueError(f"lags is {lags}, but {n} observations allow at most {n - 1}")
    return range(1, lags + 1)


def _parzen(z: Floats) -> Floats:
    v = np.pi * z / 6
    return np.where(v <= 0.5, 1 - 6 * v**2 + 6 * v**3, 2 * np.clip(1 - v, 0, None) ** 3)


def _quadratic_spectral(z: Floats) -> Floats:
    a = np.sqrt(5 / 3) * np.pi * z
    return np.asarray(3 / a**2 * (np.sin(a) / a - np.cos(a)))


# Parzen and QS are in Hong's scaling, which gives them the curvature of Daniell's kernel at 0.
KERNELS: dict[str, Callable[[Floats], Any]] = {
    "truncated": lambda z: (z <= 1) * 1.0,
    "bartlett": lambda z: np.clip(1 - z, 0, None),
    "daniell": np.sinc,
    "parzen": _parzen,
    "qs": _quadratic_spectral,
}


def lag_weights(kernel: str, bandwidth: float | None, n: int) -> Floats:
    """k(j / bandwidth)^2 for j = 1 .. n - 1. The default bandwidth is ceil(3 n^0.1)."""
    bandwidth = np.ceil(3 * n**0.1) if bandwidth is None else bandwidth
    if not 0 < bandwidth < np.inf:
        raise ValueError(f"bandwidth must be a positive number, not {bandwidth!r}")
    weights: Floats = KERNELS[one_of("kernel", str(kernel).lower(), KERNELS)](np.arange(1, n) / bandwidth) ** 2
    weights[weights < 1e-24] = 0  # the zeros of a sine
    if not weights.any():
        raise ValueError(f"with bandwidth {bandwidth}, the {kernel} kernel gives no lag any weight")
    return weights


def squared_cross_correlations(scores: Floats, lags: range) -> Floats:
    """trace(C_h' C_0^-1 C_h C_0^-1) by lag, from orthonormal centred scores."""
    return np.array([((scores[h:].T @ scores[:-h]) ** 2).sum() for h in lags])
