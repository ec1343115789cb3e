"""Series of vectors whose dependence is confined: to a few features, one direction, a few repeats or one episode.

All else in them is independent standard normal noise. The dependent features, where there are such, come first.
"""

import numpy as np
import scipy

from objspace._utils.arguments import whole_number
from objspace._utils.types import Floats, Seed
from objspace.simulate.recursion import unit_autoregressions

GARCH_BURN_IN = 100


def sparse_ar(
    n: int, rng: Seed = None, *, dim: int = 50, rho: float = 0.35, count: int = 1, lag: int = 1, factor: float = 0.0
) -> Floats:
    """A few features follow y_t = rho y_{t-lag} + e_t, with variance 1.

    Parameters
    ----------
    n, rng
        The length, and the seed or generator.
    dim, count
        The number of features, and how many of them are dependent.
    rho, lag
        The coefficient, and its lag.
    factor
        The standard deviation of further noise, which all features share at each time.

    Returns
    -------
    numpy.ndarray
        Of shape (n, dim).

    Examples
    --------
    >>> from objspace import simulate
    >>> simulate.sparse_ar(100, rng=0, dim=20, count=2).shape
    (100, 20)
    """
    rng = np.random.default_rng(rng)
    return among_noise(unit_autoregressions(n, rng, rho, count, lag), dim, rng, factor)


def sparse_garch(n: int, rng: Seed = None, *, dim: int = 40, alpha: float = 0.7, beta: float = 0.0) -> Floats:
    """The first feature has the variance h_t = 1 - alpha - beta + alpha y_{t-1}^2 + beta h_{t-1}.

    Parameters
    ----------
    n, rng
        The length, and the seed or generator.
    dim
        The number of features.
    alpha, beta
        The coefficients, whose sum is below 1.

    Returns
    -------
    numpy.ndarray
        Of shape (n, dim).

    Examples
    --------
    >>> from objspace import simulate
    >>> simulate.sparse_garch(100, rng=0).shape
    (100, 40)
    """
    if not (alpha >= 0 and beta >= 0 and alpha + beta < 1):
        raise ValueError(f"alpha and beta must be at least 0, with a sum below 1, not {alpha!r} and {beta!r}")
    rng = np.random.default_rng(rng)
    y, variance = rng.normal(size=whole_number("n", n) + GARCH_BURN_IN), 1.0
    for t in range(1, len(y)):
        variance = 1 - alpha - beta + alpha * y[t - 1] ** 2 + beta * variance
        y[t] *= variance**0.5
    return among_noise(y[-n:], dim, rng)


def lead_lag(n: int, rng: Seed = None, *, dim: int = 30, rho: float = 0.4, lag: int = 1) -> Floats:
    """The second feature follows the first. Each feature alone is i.i.d.

    Parameters
    ----------
    n, rng
        The length, and the seed or generator.
    dim
        The number of features.
    rho, lag
        The correlation of the second with the first, so many steps earlier.

    Returns
    -------
    numpy.ndarray
        Of shape (n, dim).

    Examples
    --------
    >>> from objspace import simulate
    >>> simulate.lead_lag(100, rng=0, lag=2).shape
    (100, 30)
    """
    if not -1 <= rho <= 1:
        raise ValueError(f"rho must be a number in [-1, 1], not {rho!r}")
    shape = (whole_number("n", n) + whole_number("lag", lag), whole_number("dim", dim, least=2))
    values = np.random.default_rng(rng).normal(size=shape)
    values[lag:, 1] = rho * values[:-lag, 0] + np.sqrt(1 - rho**2) * values[lag:, 1]
    return values[lag:]


def direction_ar(n: int, rng: Seed = None, *, dim: int = 20, rho: float = 0.55, scale: float = 1.0) -> Floats:
    """One random direction follows an AR(1), so that each feature shows only a little of it.

    Parameters
    ----------
    n, rng
        The length, and the seed or generator.
    dim
        The number of features.
    rho, scale
        The direction's coefficient, and its standard deviation.

    Returns
    -------
    numpy.ndarray
        Of shape (n, dim).

    Examples
    --------
    >>> from objspace import simulate
    >>> simulate.direction_ar(100, rng=0, scale=0.3).shape
    (100, 20)
    """
    rng = np.random.default_rng(rng)
    values = among_noise(scale * unit_autoregressions(n, rng, rho), whole_number("dim", dim, least=2), rng)
    return np.asarray(values @ scipy.stats.ortho_group.rvs(dim, random_state=rng))


def repeats(n: int, rng: Seed = None, *, dim: int = 6, count: int = 5, noise: float = 0.1, max_lag: int = 1) -> Floats:
    """A few observations come back, nearly unchanged.

    Parameters
    ----------
    n, rng
        The length, and the seed or generator.
    dim
        The number of features.
    count, max_lag
        How many come back, and within how many steps.
    noise
        The standard deviation of each feature's change.

    Returns
    -------
    numpy.ndarray
        Of shape (n, dim).

    Examples
    --------
    >>> from objspace import simulate
    >>> simulate.repeats(100, rng=0).shape
    (100, 6)
    """
    shortest = whole_number("count", count, least=0) + whole_number("max_lag", max_lag)
    rng = np.random.default_rng(rng)
    values = rng.normal(size=(whole_number("n", n, least=shortest), whole_number("dim", dim)))
    for first in rng.choice(n - max_lag, count, replace=False):
        values[first + rng.integers(1, max_lag + 1)] = values[first] + noise * rng.normal(size=dim)
    return values


def episode(
    n: int, rng: Seed = None, *, dim: int = 3, rho: float = 0.8, length: int | None = None, start: int | None = None
) -> Floats:
    """All features follow an AR(1) with variance 1, but only for one spell of time.

    Parameters
    ----------
    n, rng
        The length, and the seed or generator.
    dim
        The number of features.
    rho
        The coefficient.
    length, start
        The spell's length, by default n / 8, and its first position, by default a random one.

    Returns
    -------
    numpy.ndarray
        Of shape (n, dim).

    Examples
    --------
    >>> from objspace import simulate
    >>> simulate.episode(100, rng=0, length=20, start=50).shape
    (100, 3)
    """
    rng = np.random.default_rng(rng)
    values = rng.normal(size=(whole_number("n", n), whole_number("dim", dim)))
    length = max(2, n // 8) if length is None else whole_number("length", length)
    start = int(rng.integers(max(1, n - length))) if start is None else whole_number("start", start, least=0)
    if start + length > n:
        raise ValueError(f"a spell of {length} from position {start} does not fit in {n} observations")
    values[start : start + length] = unit_autoregressions(length, rng, rho, dim)
    return values


def among_noise(signal: Floats, dim: int, rng: np.random.Generator, factor: float = 0.0) -> Floats:
    """The signal's columns, then columns of noise, and over them all a factor that they share."""
    count = np.size(signal[0])
    noise = rng.normal(size=(len(signal), whole_number("dim", dim, least=count) - count))
    return np.asarray(np.column_stack([signal, noise]) + factor * rng.normal(size=(len(signal), 1)))
