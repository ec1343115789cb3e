"""`objspace adcv`"""

from typing import Any

import click

import objspace
from objspace.cli import flags
from objspace.engine.nulls import LAG_METHODS


@click.command()
@flags.series
@click.option(
    "--method",
    type=click.Choice(LAG_METHODS),
    default="permutation",
    show_default=True,
    help="The second lets other lags be dependent.",
)
@click.option("--block-length", type=float, help="For the dependent bootstrap. Default: n^0.4.")
@flags.model
@flags.resampling
@flags.output
@flags.reading
@flags.preparing
def adcv(
    method: str,
    block_length: float | None,
    level: float,
    as_json: bool,
    plot: str | None,
    report: str | None,
    **given: Any,
) -> None:
    """Show at which lags FILE is dependent."""
    from objspace.cli import inputs, output

    output.check_paths(given["file"], plot=plot, report=report)
    if len(given["space"]) > 1:
        raise click.UsageError("adcv takes one --space")
    settings = flags.take_resampling(given)
    job = inputs.load(as_json, **given)
    result = objspace.adcv(
        job.series, job.spaces[0], model=job.model, method=method, block_length=block_length, level=level, **settings
    )
    output.show(result, job, level, as_json, plot, report)
