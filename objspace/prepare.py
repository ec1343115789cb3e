"""The steps that come before a test: from prices to returns, and from returns or signals to matrices.

Arrays give arrays. Labelled input gives pandas objects, which keep its labels. Dated rows are put in time order.
"""

from typing import Any

import numpy as np

from objspace import kit
from objspace._utils.arguments import fraction, one_of, whole_number
from objspace._utils.text import label_text
from objspace._utils.types import Floats
from objspace.errors import InvalidSeriesError, warn
from objspace.series.containers.frames import series_of
from objspace.series.conversion import Series, as_series
from objspace.series.time.seasons import PERIODS, period_starts
from objspace.space.measuring.checks import warnings_about_table

__all__ = ["covariances", "cumulative_returns", "log_returns"]

UNEQUAL = 1.02


def log_returns(prices: Any) -> Any:
    """Returns in percent: 100 log(price / previous price).

    Parameters
    ----------
    prices
        Positive numbers of shape (n,) or (n, assets), in time order.

    Returns
    -------
    numpy.ndarray or pandas object
        With one row fewer.

    Examples
    --------
    >>> import objspace
    >>> objspace.prepare.log_returns([100, 101, 99]).round(2).tolist()
    [1.0, -2.0]
    """
    prices = as_series(prices)
    _require_order(prices)
    returns = 100 * np.diff(_log_prices(prices), axis=0)
    return _like(prices, returns, slice(1, None))


def cumulative_returns(prices: Any) -> Any:
    """Cumulative intraday returns in percent: 100 log(price / the day's first price).

    Parameters
    ----------
    prices
        Positive numbers with one day a row.

    Returns
    -------
    numpy.ndarray or pandas.DataFrame
        One curve a day, which starts at 0.

    Examples
    --------
    >>> import objspace
    >>> objspace.prepare.cumulative_returns([[100, 101, 99]]).round(1).tolist()
    [[0.0, 1.0, -1.0]]
    """
    prices = as_series(prices, reorder=False)
    logs = _log_prices(prices)
    if logs.shape[1] < 2:
        raise InvalidSeriesError("each row must hold one day's prices, two or more", 0)
    return _like(prices, 100 * (logs - logs[:, :1]))


def covariances(
    signals: Any,
    window: int | None = None,
    *,
    period: str | None = None,
    shrinkage: float | str | None = None,
    realized: bool = False,
    drop_incomplete: bool = False,
) -> Any:
    """One covariance matrix for each window of rows, or for each calendar period.

    The windows never overlap, since shared rows would be serial dependence of our own making.

    Parameters
    ----------
    signals
        Numbers of shape (time, channel), such as returns.
    window
        How many rows make one matrix. Give this or `period`.
    period
        "hour", "day", "week", "month", "quarter" or "year". It needs an index of dates.
    shrinkage
        A share in (0, 1] moves each matrix that far toward the identity times its mean variance. "ledoit-wolf" chooses
        the share for each matrix.
    realized
        Give sums of outer products, with no mean removed, in place of sample covariances.
    drop_incomplete
        Allow a short last window, or a period of a single row, to be left out.

    Returns
    -------
    numpy.ndarray or pandas.Series
        Of shape (n, p, p), or for pandas input a Series of matrices, labelled by when each starts. Its
        `attrs["variables"]` has the channels' names.

    Examples
    --------
    >>> import objspace
    >>> objspace.prepare.covariances(objspace.simulate.iid(600, rng=0, dim=3), window=20).shape
    (30, 3, 3)
    """
    if (window is None) == (period is None):
        raise ValueError("give either a window, in rows, or a calendar period")
    if shrinkage not in (None, 0, "ledoit-wolf"):
        shrinkage = fraction("shrinkage, unless it is 'ledoit-wolf',", shrinkage, closed=True)
    signals = as_series(signals)
    _require_order(signals)
    rows = _table(signals)
    if window is None:
        starts, labels, least = *period_starts(signals.timeline, one_of("period", period, PERIODS)), 2
    else:
        least = whole_number("window", window, least=2)
        starts = np.arange(0, len(rows), least)
        labels = None if signals.timeline.labels is None else signals.timeline.labels[starts]
    blocks = np.split(rows, starts[1:])
    complete = np.array([len(block) >= least for block in blocks])
    if not complete.any() or not (drop_incomplete or complete.all()):
        short = int(complete.argmin())
        raise InvalidSeriesError(
            f"its window has only {len(blocks[short])} of the {least} rows needed; "
            "drop_incomplete=True (--drop-incomplete) leaves it out",
            short,
            None if labels is None else label_text(labels[short]),
        )
    lengths = [len(block) for block in blocks if len(block) >= least]
    if realized and max(lengths) > UNEQUAL * min(lengths):
        warn(
            f"these windows are of unequal length, from {min(lengths):,} to {max(lengths):,} rows. A realized "
            "covariance grows with its length, so the calendar will look like dependence; use realized=False, or a "
            "window of rows"
        )
    matrices = [_covariance(block, shrinkage, realized) for block in blocks if len(block) >= least]
    return np.array(matrices) if labels is None else series_of(matrices, labels[complete], signals.container.columns)


def _covariance(block: Floats, shrinkage: float | str | None, realized: bool) -> Floats:
    deviations = block if realized else block - block.mean(axis=0)
    matrix = deviations.T @ deviations / (1 if realized else len(block) - 1)
    if shrinkage == "ledoit-wolf":
        from sklearn.covariance import ledoit_wolf_shrinkage

        shrinkage = ledoit_wolf_shrinkage(deviations / (np.abs(deviations).max() or 1), assume_centered=True)
    share = float(shrinkage or 0)
    return np.asarray((1 - share) * matrix + share * matrix.diagonal().mean() * np.eye(len(matrix)))


def _table(series: Series) -> Floats:
    with series.timeline.naming():
        values = kit.as_array(series.container.given)
        if values.ndim > 2:
            raise InvalidSeriesError(f"it must be a number or a row of numbers, but its shape is {values.shape[1:]}", 0)
    for warning in warnings_about_table(series, values):
        warn(warning)
    return values.reshape(len(values), -1)


def _log_prices(prices: Series) -> Floats:
    values = _table(prices)
    with prices.timeline.naming():
        kit.refuse(values <= 0, "it has a price that is zero or negative")
    return np.log(values)


def _require_order(series: Series) -> None:
    """Steps and windows need one row for each time, in a known order."""
    if series.timeline.warnings:
        raise InvalidSeriesError(f"the dates must increase, with none repeated, but {series.timeline.warnings[0]}")


def _like(original: Series, values: Floats, rows: slice = slice(None)) -> Any:
    container = original.container
    return container.labelled(values[:, 0] if np.ndim(container.data) == 1 else values, rows, container.columns)
