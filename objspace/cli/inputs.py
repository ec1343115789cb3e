"""From a command's flags to a series and its spaces."""

import warnings
from pathlib import Path
from typing import Any

import attrs
import click
import numpy as np

import objspace
from objspace.cli import values
from objspace.cli.terminal import say
from objspace.space.configured import ConfiguredSpace
from objspace.space.registry import resolve

MODEL = ("trend", "period", "breaks", "order", "components")
PREPARING = ("log_returns", "cumulative_returns", "covariance", "shrinkage", "drop_incomplete")


@attrs.frozen(eq=False)
class Job:
    name: str
    series: Any
    spaces: list[ConfiguredSpace]
    about: list[str]
    model: Any


def load(
    as_json: bool, file: str | None, example: str | None, space: tuple[str, ...], option: tuple[str, ...], **given: Any
) -> Job:
    """Read and prepare the series, and say what was read: on stderr, if stdout is for JSON."""
    trend = given.get("trend") or "smooth"
    if file is None and example is None and trend != "smooth" and not trend.isdecimal():
        file, given["trend"] = trend, "smooth"  # --trend stood just before FILE, and took it
    if (file is None) == (example is None):
        raise click.UsageError("give a FILE or --example NAME, and not both")
    options, steps = values.options(option), {name: given.pop(name) for name in PREPARING}
    model, covariates = values.model({name: given.pop(name) for name in MODEL if name in given}), None
    if given.get("covariates") and steps["covariance"]:
        raise click.UsageError("--covariates has one value a row, so it does not go with --covariance")
    names = list(space) or ["vector:euclidean"]
    if file is not None:
        kind = _kind_for(values.spaces(names, options))
        data = objspace.io.read(file, kind="rows" if steps["covariance"] else kind, **given)
        title, series, about = ("standard input" if file == "-" else Path(file).name, data.series, [*data.description])
        covariates = data.covariates
    else:
        if any(flag not in (None, False, ()) for flag in given.values()):
            raise click.UsageError("the flags that read a file do not apply to --example")
        dataset = objspace.datasets.load(str(example))
        natural = resolve(dataset.space)
        names = list(space) or [natural.name]
        takes = {key for name in names for key in values.option_names(name)}
        options = {key: value for key, value in natural.options.items() if key in takes} | options
        title, series, about = (
            f"example {example}",
            dataset.series,
            [dataset.description, f"Source: {dataset.credit}"],
        )
    try:
        series = _prepared(series, about, **steps)
        if "form" not in options and (readers := [name for name in names if "form" in values.option_names(name)]):
            options |= _form_of(series, readers[0], bool(given["by"]), about)
    finally:
        say("\n".join(about) + "\n", error=as_json)
    return Job(title, series, values.spaces(names, options), about, attrs.evolve(model, covariates=covariates))


def _kind_for(spaces: list[ConfiguredSpace]) -> str:
    """How to read a file for all these spaces, in whatever order. A space of rows takes matrices too."""
    wanted = {space.reads for space in spaces}
    return next(kind for kind in ("distances", "matrix", "network", "rows") if kind in wanted)


def _prepared(
    series: Any,
    about: list[str],
    log_returns: bool,
    cumulative_returns: bool,
    covariance: str | None,
    shrinkage: str | None,
    drop_incomplete: bool,
) -> Any:
    if (shrinkage or drop_incomplete) and not covariance:
        raise click.UsageError("--shrinkage and --drop-incomplete go with --covariance")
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


def _form_of(series: Any, space: str, by_bins: bool, about: list[str]) -> dict[str, str]:
    """Numeric headers are a support, which makes rows histograms, unless they only number the columns."""
    points = objspace.kit.column_positions(series)
    if points is not None and not by_bins and (np.diff(np.asarray(series)) >= 0).all():
        raise ValueError("every row increases, so its form is ambiguous; give --option form=cdf, quantile or samples")
    numbering = points is not None and points[0] in (0, 1) and (np.diff(points) == 1).all()
    if points is None or (numbering and not by_bins and not _doubted_as_samples(series, space)):
        about.append("Each observation is read as a sample; --option form=... says otherwise.")
        return {}
    about.append("Each row is read as a histogram on those points; --option form=... says otherwise.")
    return {"form": "histogram"}


def _doubted_as_samples(series: Any, space: str) -> bool:
    with warnings.catch_warnings():
        warnings.simplefilter("error", objspace.DataWarning)
        try:
            objspace.get_space(space).validate(series)
        except objspace.DataWarning:
            return True
        except ValueError:  # the test itself will report it
            pass
    return False
