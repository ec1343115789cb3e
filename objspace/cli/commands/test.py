"""`objspace test`"""

from typing import Any

import click

import objspace
from objspace.cli import flags, many
from objspace.cli.flags import flag
from objspace.engine.nulls import SERIES_METHODS
from objspace.engine.statistics import STATISTICS

own = flags.Group(
    flag(
        "--statistic",
        None,
        "How the lags are combined. cvm (Cramer-von Mises, the default) and ks (Kolmogorov-Smirnov) stress the first "
        "lags. adaptive also finds changing volatility and seasonal lags. omnibus adds dependence in triples, and is "
        "the choice when you do not know what to expect. focused adds dependence in single features of large objects, "
        "and in spells of time.",
        type=click.Choice(list(STATISTICS)),
    ),
    flag(
        "--method",
        None,
        "How the p-value is found. permutation is exact, and the others are approximate. The default, auto, permutes "
        "up to 2,000 observations, unless --landmarks is given.",
        type=click.Choice(SERIES_METHODS),
    ),
    flags.resamples("999, or for many series enough for their number"),
    flags.min_lag,
    flags.max_lag("all, or 32 with --landmarks"),
    flags.landmarks,
)


@flags.preparing
@flags.reading
@flags.output
@many.choices
@flags.running
@flags.model
@own
@flags.series
@click.command(cls=flags.Command)
def test(**given: Any) -> None:
    """Test FILE for serial dependence.

    FILE is a text table, xlsx, JSON, Parquet, NetCDF, npy or npz, or - for standard input. Repeat --space to test in
    several spaces with one valid p-value. With --trend, --period and the like, the test is of what those leave.
    """
    from objspace.cli import inputs, output

    many.check(given)
    output.check_paths(given)
    job = inputs.load(given)
    space: Any = job.spaces if len(job.spaces) > 1 else job.spaces[0]
    function: Any = objspace.screen if flags.for_many(given) else objspace.test
    output.show(
        function(job.series, space, model=job.model, **flags.arguments(given, *own.names, "adjust")), job, given
    )
