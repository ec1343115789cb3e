"""`objspace power`"""

from typing import Any

import click

import objspace
from objspace._utils.files import write_atomically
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
    flag(
        "-n --n lengths",
        "LENGTHS",
        "The length of each series, or a list like 50,100,200. Default: 200.",
        multiple=True,
    ),
    flag("--replications", "COUNT", "How many series to simulate. Default: 1,000.", type=click.IntRange(1)),
    flags.resamples("999", default=999),
    flags.max_lag("all"),
    flag("--checkpoint", "FILE", "Keep the progress in this file, and resume from it.", type=flags.FILE),
)
fitted = flags.Group(*(each for each in flags.model.parameters if each.name != "covariates"))
outputs = flags.Group(
    flag(
        "--power",
        "RATE",
        "Print the least n at which each test reaches this power, such as 0.8, in place of the rates. Give several n.",
        type=click.FloatRange(0, 1, True, True),
    ),
    flag("--pvalues", "FILE", "Write each replication's p-value to this CSV file.", type=flags.FILE),
    flags.plot,
    flag("--over", "PARAMETER", "With --plot: draw curves over this parameter of the models, such as rho. Default: n."),
)


@outputs
@flags.running
@fitted
@size
@design
@click.command(cls=flags.Command)
def power(**given: Any) -> None:
    """Print how often tests reject simulated series, as CSV.

    --model, --space and --test can be repeated. Flags such as --order fit a model before each test.
    """
    from objspace.cli import output, values

    output.check_paths(given, source="checkpoint")
    lengths = _lengths(given)
    tests: dict[str, Any] = {}
    for text in given["test"]:
        tests[text] = text if text.partition(":")[0] in STATISTICS else values.function(objspace.baselines, text)
    table = objspace.power_study(
        {text: values.function(objspace.simulate, text) for text in given["model"]},
        dict(zip(given["space"], values.spaces(given["space"], values.options(given["option"])), strict=True)),
        tests,
        n=lengths,
        model=values.model(given),
        keep_pvalues=True,
        **flags.arguments(given, "replications", "n_resamples", "max_lag", "checkpoint"),
    )
    say(f"Seed {table.attrs['seed']}.", error=True)
    shown = table.drop(columns="pvalues") if given["power"] is None else objspace.least_n(table, given["power"])
    say(_csv(shown, "%.4g" if given["power"] is None else "%.10g").rstrip())
    if given["pvalues"]:
        write_atomically(given["pvalues"], _csv(_by_replication(table), "%.10g").encode())
    if given["plot"]:
        output.save_plot(lambda: objspace.plot.power(table, over=given["over"]), given["plot"])


def _lengths(given: dict[str, Any]) -> list[int]:
    """With the checks of the flags that depend on them, which should not wait for the end of a long study."""
    words = [word for text in given["lengths"] or ["200"] for word in text.split(",")]
    lengths = [click.IntRange(5).convert(word.strip(), size.parameters[0], None) for word in words]
    if given["power"] is not None and len(lengths) < 2:
        raise ValueError("--power needs several lengths, as in -n 50,100,200")
    if given["over"] is not None and not given["plot"]:
        raise ValueError("--over belongs to --plot")
    for model in given["model"] if given["over"] not in (None, "n") else ():
        if given["over"] not in [pair.partition("=")[0] for pair in model.partition(":")[2].split(",")]:
            raise ValueError(f"--over {given['over']} needs that parameter in each --model, and {model} lacks it")
    return lengths


def _by_replication(table: Any) -> Any:
    rows = table[["model", "space", "test", "n", "pvalues"]].explode("pvalues")
    rows.insert(4, "replication", rows.groupby(level=0).cumcount())
    return rows.rename(columns={"pvalues": "pvalue"}).astype({"pvalue": float})


def _csv(table: Any, float_format: str) -> str:
    return str(table.to_csv(index=False, float_format=float_format, lineterminator="\n"))
