"""Jitter for the residuals of a refitted model, where many of its innovations are equal, as with counts.

Tied innovations give residuals that differ only by the error of the fit, which is smooth in time or follows the past.
Distances see that as dependence, and no resample repeats it, because the residuals that it draws from are no longer
tied. Noise that is larger than that error hides it. The same noise is added to the observed residuals and to those of
every refit.
"""

import numpy as np

from objspace._utils.types import Floats, Ints, Marks

FEWEST_TIES = 0.02  # as a share of all pairs
COMMONEST = 0.3  # without an autoregression, the level holds until one value has this share of the series
MOST_ROWS = 120  # whose slopes are compared
OVER_THE_ERROR = 5.0  # a coefficient's error is about 1 / sqrt(n)
OVER_THE_TIES = 1.5  # on a grid, this many times the share of ties is nearly half a step, in standard deviations
NOTE = (
    "Many values are tied, which makes a fitted model's residuals look dependent. To prevent that, they were "
    "measured with a little fixed noise added: {:.0%} of their standard deviation."
)


def tied_share(values: Floats) -> float:
    """Of all pairs of rows, which are of size about 1."""
    counts = _counts(values)
    return float((counts * (counts - 1)).sum() / max(1, len(values) * (len(values) - 1)))


def tied_columns(values: Floats) -> Marks:
    """Those in which many pairs of values are equal."""
    n, rises = len(values), np.diff(np.sort(values, axis=0), axis=0) > 0
    places = np.arange(1, n)[:, None]
    equal_before = places - np.maximum.accumulate(rises * places, axis=0)
    return np.asarray(equal_before.sum(axis=0) >= FEWEST_TIES * n * (n - 1) / 2)


def _counts(values: Floats) -> Ints:
    return np.unique(values.round(9), axis=0, return_counts=True)[1]


def jitter_size(values: Floats, autoregressive: bool) -> float:
    """As a share of the residuals' standard deviation. It is 0 for a series with few ties."""
    n, dimension = values.shape
    share = tied_share(values)
    if dimension == 1 and autoregressive:
        share = max(share, _share_on_one_slope(values[:MOST_ROWS, 0]))
    if share < FEWEST_TIES or (not autoregressive and _counts(values).max() < COMMONEST * n):
        return 0.0
    return float(min(largest_size(n), OVER_THE_TIES * share ** (1 / dimension)))


def largest_size(n: int) -> float:
    return float(min(OVER_THE_ERROR / np.sqrt(n), 0.5))


def jitter(residuals: Floats, size: float) -> Floats:
    """Always the same draws, so that the observed statistic does not depend on the seed."""
    return size * float(residuals.std()) * np.random.default_rng(0).normal(size=residuals.shape)


def _share_on_one_slope(series: Floats) -> float:
    """Between any two times with the same innovation, the slope of a value on the one before is the coefficient."""
    first, second = np.triu_indices(len(series) - 1, 1)
    runs, rises = series[first] - series[second], series[first + 1] - series[second + 1]
    apart = np.abs(runs) > 1e-6
    slopes = (rises[apart] / runs[apart]).round(6)
    commonest = np.unique(slopes, return_counts=True)[1].max(initial=1)
    return float((commonest - 1) / len(first))
