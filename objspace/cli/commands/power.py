"""`objspace power`"""

from typing import Any

import click

import objspace
from objspace.cli import flags
from objspace.cli.terminal import say
from objspace.engine.statistics import STATISTICS


@click.command()
@click.option("--model", multiple=True, required=True, metavar="NAME[:KEY=VALUE,...]", help="From objspace.simulate.")
@click.option("--space", multiple=True, default=["vector:euclidean"], metavar="NAME", show_default=True)
@click.option("--option", multiple=True, metavar="KEY=VALUE", help="An option of the space.")
@click.option(
    "--test",
    multiple=True,
    default=["cvm"],
    metavar="NAME",
    help=f"{', '.join(STATISTICS)}, ks:bootstrap, or from objspace.baselines, as in ljung_box:lags=3.",
)
@click.option("-n", "--n", "n", type=click.IntRange(5), default=200, show_default=True, help="Length of each series.")
@click.option("--replications", type=click.IntRange(1), default=1000, show_default=True)
@flags.resampling
@click.option("--checkpoint", type=flags.FILE, help="Resume from this file, and keep it up to date.")
@flags.plot
def power(
    model: tuple[str, ...],
    space: tuple[str, ...],
    option: tuple[str, ...],
    test: tuple[str, ...],
    plot: str | None,
    **given: Any,
) -> None:
    """Print rejection rates on simulated series, as CSV.

    --model, --space and --test can be repeated.
    """
    from objspace.cli import output, values

    output.check_paths(given["checkpoint"], plot=plot)
    tests: dict[str, Any] = {}
    for text in test:
        tests[text] = text if text.partition(":")[0] in STATISTICS else values.function(objspace.baselines, text)
    table = objspace.power_study(
        {text: values.function(objspace.simulate, text) for text in model},
        dict(zip(space, values.spaces(space, values.options(option)), strict=True)),
        tests,
        progress=flags.PROGRESS_DELAY,
        **given,
    )
    say(f"Seed {table.attrs['seed']}.", error=True)
    say(table.to_csv(index=False, float_format="%.4g", lineterminator="\n").rstrip())
    if plot:
        output.save_plot(lambda: objspace.plot.power(table), plot)
