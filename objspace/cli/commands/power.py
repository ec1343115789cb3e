"""`objspace power`"""

from typing import Any

import click

import objspace
from objspace.cli import flags
from objspace.cli.flags import flag
from objspace.cli.terminal import say
from objspace.engine.statistics import STATISTICS

design = flags.Group(
    flag(
        "--model",
        "NAME[:KEY=VALUE,...]",
        "How to simulate the series: a function of objspace.simulate, as in var:dim=5.",
        multiple=True,
        required=True,
    ),
    flag(
        "--space",
        "NAME",
        "The space to test in. Default: vector:euclidean.",
        multiple=True,
        default=["vector:euclidean"],
    ),
    flag("--option", "KEY=VALUE", "Set an option of the space, such as power=0.5.", multiple=True),
    flag(
        "--test",
        "NAME",
        f"One of {', '.join(STATISTICS)}; the same with a method, as in ks:bootstrap; or a function of "
        "objspace.baselines, as in ljung_box:lags=3. Default: cvm.",
        multiple=True,
        default=["cvm"],
    ),
)
size = flags.Group(
    flag("-n --n n", "LENGTH", "The length of each series. Default: 200.", type=click.IntRange(5)),
    flag("--replications", "COUNT", "How many series to simulate. Default: 1,000.", type=click.IntRange(1)),
    flags.resamples("999", default=999),
    flags.max_lag("all"),
    flag("--checkpoint", "FILE", "Keep the progress in this file, and resume from it.", type=flags.FILE),
)


@flags.Group(flags.plot)
@flags.running
@size
@design
@click.command()
def power(**given: Any) -> None:
    """Print how often tests reject simulated series, as CSV.

    --model, --space and --test can be repeated.
    """
    from objspace.cli import output, values

    output.check_paths(given, source="checkpoint")
    tests: dict[str, Any] = {}
    for text in given["test"]:
        tests[text] = text if text.partition(":")[0] in STATISTICS else values.function(objspace.baselines, text)
    table = objspace.power_study(
        {text: values.function(objspace.simulate, text) for text in given["model"]},
        dict(zip(given["space"], values.spaces(given["space"], values.options(given["option"])), strict=True)),
        tests,
        **flags.arguments(given, *size.names),
    )
    say(f"Seed {table.attrs['seed']}.", error=True)
    say(table.to_csv(index=False, float_format="%.4g", lineterminator="\n").rstrip())
    if given["plot"]:
        output.save_plot(lambda: objspace.plot.power(table), given["plot"])
