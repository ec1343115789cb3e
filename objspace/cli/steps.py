"""The steps between reading a file and testing it."""

import warnings
from typing import Any

import numpy as np

import objspace
from objspace.cli import values


def prepared(
    series: Any,
    about: list[str],
    log_returns: bool,
    cumulative_returns: bool,
    covariance: str | None,
    shrinkage: str | None,
    drop_incomplete: bool,
) -> Any:
    """The series after the steps that were asked for, each of which adds a line to `about`."""
    if log_returns:
        series = objspace.prepare.log_returns(series)
        about.append("Took log returns, in percent.")
    if cumulative_returns:
        series = objspace.prepare.cumulative_returns(series)
        about.append("Took each row's cumulative returns, in percent.")
    if covariance:
        window = int(covariance) if covariance.isdecimal() else None
        series = objspace.prepare.covariances(
            series,
            window,
            period=covariance if window is None else None,
            shrinkage=values.value(shrinkage or "none"),
            drop_incomplete=drop_incomplete,
        )
        each = covariance if window is None else f"{window} rows"
        about.append(f"Took n = {len(series):,} covariance matrices, one for each {each}.")
    return series


def form_of(series: Any, space: str, by_bins: bool, about: list[str]) -> dict[str, str]:
    """Numeric headers are a support, which makes rows histograms, unless they only number the columns."""
    points = objspace.kit.column_positions(series)
    if points is not None and not by_bins and (np.diff(np.asarray(series)) >= 0).all():
        raise ValueError("every row increases, so its form is ambiguous; give --option form=cdf, quantile or samples")
    numbering = points is not None and points[0] in (0, 1) and (np.diff(points) == 1).all()
    if points is None or (numbering and not by_bins and not _warns_as_samples(series, space)):
        about.append("Each observation is read as a sample; --option form=... says otherwise.")
        return {}
    about.append("Each row is read as a histogram on those points; --option form=... says otherwise.")
    return {"form": "histogram"}


def _warns_as_samples(series: Any, space: str) -> bool:
    with warnings.catch_warnings():
        warnings.simplefilter("error", objspace.DataWarning)
        try:
            objspace.get_space(space).validate(series)
        except objspace.DataWarning:
            return True
        except ValueError:  # the test itself will report it
            pass
    return False
