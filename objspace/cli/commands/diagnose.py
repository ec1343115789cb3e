"""`objspace diagnose`"""

from typing import Any

import attrs
import click

import objspace
from objspace.cli import flags, many

own = flags.Group(
    flags.flag(
        "--period",
        "STEPS|day|week|month|year",
        "The season to try, or a list of them. By default they are found from the dates or the data. With "
        "--harmonics it is kept.",
    ),
    *(each for each in flags.model.parameters if each.name != "period"),
    flags.resamples("up to 199 for each description"),
    flags.landmarks,
)


@flags.preparing
@flags.reading
@flags.output
@many.choices
@flags.running
@own
@flags.series
@click.command(cls=flags.Command)
def diagnose(**given: Any) -> None:
    """Find why FILE is dependent: a trend, seasons, breaks, kinks, outliers, memory or volatility.

    It reports the description that suits the series best, and how well that fits. With --each or --each-column,
    it gives one row for each series. The flags of a model give terms that you know of: every description keeps them.
    """
    from objspace.cli import inputs, output

    many.check(given)
    if flags.for_many(given) and any(given[name] for name in own.names if name != "landmarks"):
        raise click.UsageError(
            "a model's flags and --resamples are for one series; choose it with --where or --columns"
        )
    output.check_paths(given)
    job = inputs.load_in_one_space(given)
    arguments = flags.arguments(given, "n_resamples", "landmarks", "adjust")
    if flags.for_many(given):
        output.show(objspace.screen(job.series, job.spaces[0], diagnose=True, **arguments), job, given)
    else:
        known = job.model if job.model.harmonics else attrs.evolve(job.model, period=None)
        output.show(
            objspace.diagnose(job.series, job.spaces[0], job.model.period, given=known, **arguments), job, given
        )
