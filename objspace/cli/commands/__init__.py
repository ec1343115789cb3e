"""The commands, each a thin layer over one public function."""

import click

from objspace._version import __version__
from objspace.cli.commands import adcv, cross, diagnose, locate, power, size, spaces, test


@click.group(
    commands=[
        test.test,
        locate.locate,
        diagnose.diagnose,
        adcv.adcv,
        size.size,
        cross.cross,
        spaces.spaces,
        power.power,
    ],
    context_settings={"help_option_names": ["-h", "--help"], "max_content_width": 110},
)
@click.version_option(__version__)
def commands() -> None:
    """Is this time series of objects serially independent?

    Try: objspace diagnose --example mortality
    """
