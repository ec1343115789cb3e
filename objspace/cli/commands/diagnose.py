"""`objspace diagnose`"""

from typing import Any

import click

import objspace
from objspace.cli import flags

own = flags.Group(
    flags.flag(
        "--period", "ROWS|day|week|year", "The season to try. By default it is found from the dates or the data."
    ),
    flags.resamples("up to 199 for each description"),
)


@flags.preparing
@flags.reading
@flags.output
@flags.running
@own
@flags.series
@click.command()
def diagnose(**given: Any) -> None:
    """Find why FILE is dependent: a season, breaks, a trend or an autoregression.

    It reports the simplest description that the data do not reject, and every other that it tried.
    """
    from objspace.cli import inputs, output

    output.check_paths(given)
    job = inputs.load_in_one_space(given)
    result = objspace.diagnose(job.series, job.spaces[0], job.model.period, **flags.arguments(given, "n_resamples"))
    output.show(result, job, given)
