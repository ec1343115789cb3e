"""`objspace test`"""

from typing import Any

import click

import objspace
from objspace.cli import flags
from objspace.engine.nulls import SERIES_METHODS
from objspace.engine.statistics import STATISTICS


@click.command()
@flags.series
@click.option("--statistic", type=click.Choice(list(STATISTICS)), default="cvm", show_default=True)
@click.option("--method", type=click.Choice(SERIES_METHODS), default="auto", show_default=True)
@flags.model
@flags.resampling
@flags.output
@flags.reading
@flags.preparing
def test(
    statistic: str, method: str, level: float, as_json: bool, plot: str | None, report: str | None, **given: Any
) -> None:
    """Test FILE for serial independence.

    FILE is a text table, xlsx, npy or npz, or - for standard input. Repeat --space to test in several
    spaces with one valid p-value.
    """
    from objspace.cli import inputs, output

    output.check_paths(given["file"], plot=plot, report=report)
    settings = flags.take_resampling(given)
    job = inputs.load(as_json, **given)
    space = job.spaces if len(job.spaces) > 1 else job.spaces[0]
    result = objspace.test(
        job.series, space, model=job.model, statistic=statistic, method=method, level=level, **settings
    )
    output.show(result, job, level, as_json, plot, report)
