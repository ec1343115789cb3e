"""`objspace locate`"""

from typing import Any

import click

import objspace
from objspace.cli import flags

own = flags.Group(flags.resamples("999"), flags.landmarks)


@flags.preparing
@flags.reading
@flags.output
@flags.running
@flags.model
@own
@flags.series
@click.command(cls=flags.Command)
def locate(**given: Any) -> None:
    """Find where and when FILE is dependent.

    It names features, such as a column or one correlation, and directions, episodes and repeats. With --trend, --period
    and the like, it says where that model fails.
    """
    from objspace.cli import inputs, output

    output.check_paths(given)
    job = inputs.load_in_one_space(given)
    result = objspace.locate(job.series, job.spaces[0], model=job.model, **flags.arguments(given, *own.names))
    output.show(result, job, given)
