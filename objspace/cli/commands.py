"""The commands, each a thin layer over one public function."""

from typing import Any

import click

import objspace
from objspace._version import __version__
from objspace.cli import flags

PROGRESS_DELAY = 3.0  # seconds; the bar goes to stderr, a terminal or not


@click.group(context_settings={"help_option_names": ["-h", "--help"], "max_content_width": 110})
@click.version_option(__version__)
def commands() -> None:
    """Is this time series of objects serially independent?

    Try: objspace test --example emg
    """


def _resampling(given: dict[str, Any]) -> dict[str, Any]:
    return {name: given.pop(name) for name in ("n_resamples", "max_lag", "rng", "workers")} | {
        "progress": PROGRESS_DELAY
    }


@commands.command()
@flags.series
@click.option("--statistic", type=click.Choice(["cvm", "ks", "adaptive"]), default="cvm", show_default=True)
@click.option(
    "--method", type=click.Choice(["auto", "permutation", "bootstrap", "asymptotic"]), default="auto", show_default=True
)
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
    settings = _resampling(given)
    job = inputs.load(as_json, **given)
    space = job.spaces if len(job.spaces) > 1 else job.spaces[0]
    result = objspace.test(job.series, space, statistic=statistic, method=method, **settings)
    output.show(result, job, level, as_json, plot, report)


@commands.command()
@flags.series
@click.option(
    "--method",
    type=click.Choice(["permutation", "dependent-bootstrap"]),
    default="permutation",
    show_default=True,
    help="The second lets other lags be dependent.",
)
@click.option("--block-length", type=float, help="For the dependent bootstrap. Default: n^0.4.")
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
    settings = _resampling(given)
    job = inputs.load(as_json, **given)
    result = objspace.adcv(job.series, job.spaces[0], method=method, block_length=block_length, level=level, **settings)
    output.show(result, job, level, as_json, plot, report)


@commands.command()
@flags.json
def spaces(as_json: bool) -> None:
    """List the spaces, with type, package and options."""
    from objspace.cli import output

    found = objspace.list_spaces()
    if as_json:
        output.say_json(found)
    else:
        rows = [(info.name, info.negative_type, info.package, ", ".join(info.options)) for info in found]
        output.say_table([("space", "negative type", "package", "options"), *rows])


@commands.command()
@click.option("--model", multiple=True, required=True, metavar="NAME[:KEY=VALUE,...]", help="From objspace.simulate.")
@click.option("--space", multiple=True, default=["vector:euclidean"], metavar="NAME", show_default=True)
@click.option("--option", multiple=True, metavar="KEY=VALUE", help="An option of the space.")
@click.option(
    "--test",
    multiple=True,
    default=["cvm"],
    metavar="NAME",
    help="cvm, ks, adaptive, ks:bootstrap, or from objspace.baselines, as in ljung_box:lags=3.",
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
    own = ("cvm", "ks", "adaptive")
    table = objspace.power_study(
        {text: values.function(objspace.simulate, text) for text in model},
        dict(zip(space, values.spaces(space, values.options(option)), strict=True)),
        {text: text if text.partition(":")[0] in own else values.function(objspace.baselines, text) for text in test},
        progress=PROGRESS_DELAY,
        **given,
    )
    output.say(f"Seed {table.attrs['seed']}.", error=True)
    output.say(table.to_csv(index=False, float_format="%.4g", lineterminator="\n").rstrip())
    if plot:
        output.save_plot(table, plot)
