"""The groups of flags that commands share."""

from collections.abc import Callable
from typing import Any, TypeVar

import click

F = TypeVar("F", bound=Callable[..., Any])
FILE = click.Path(dir_okay=False)
PROGRESS_DELAY = 3.0  # seconds; the bar goes to stderr, a terminal or not


def _group(*decorators: Callable[[Any], Any]) -> Callable[[F], F]:
    def apply(command: F) -> F:
        for decorator in reversed(decorators):
            command = decorator(command)
        return command

    return apply


def take_resampling(given: dict[str, Any]) -> dict[str, Any]:
    """Take the resampling flags out of `given`, as arguments of the library."""
    taken = {name: given.pop(name) for name in ("n_resamples", "max_lag", "rng", "workers")}
    return {**taken, "progress": PROGRESS_DELAY}


series = _group(
    click.argument("file", required=False),
    click.option("--example", metavar="NAME", help="Bundled data in place of FILE: mortality, elnino or emg."),
    click.option("--space", multiple=True, metavar="NAME", help="See `objspace spaces`. Default: vector:euclidean."),
    click.option("--option", multiple=True, metavar="KEY=VALUE", help="An option of the space. Repeatable."),
)

reading = _group(
    click.option("--time", metavar="COLUMNS", help="The time column, or 'none'. Default: found from the file."),
    click.option("--by", metavar="COLUMNS", help="Long table: what spreads a time's rows, or an edge's two ends."),
    click.option("--value", metavar="COLUMNS", help="Long table: the numbers. Without --by, they form a sample."),
    click.option("--columns", metavar="COLUMNS", help="Keep these columns: a,b,c or 20:105."),
    click.option("--exclude", metavar="COLUMNS", help="Leave out these columns."),
    click.option("--where", multiple=True, metavar="CONDITION", help="Keep rows: country=AUT, age=20:105, 'speed>0'."),
    click.option("--start", metavar="TIME", help="The first time to keep."),
    click.option("--end", metavar="TIME", help="The last time to keep."),
    click.option("--matrix", type=click.Choice(["full", "upper", "lower"]), help="Order of unnamed entries, by rows."),
    click.option("--directed/--undirected", default=None, help="How to read an edge list."),
    click.option("--fill-zeros", is_flag=True, help="An absent row is zero; an absent time, an empty network."),
    click.option("--drop-missing", is_flag=True, help="Leave out the times that have a missing value."),
    click.option("--header/--no-header", default=None, help="Whether the first row names the columns."),
    click.option("--delimiter", metavar="CHARACTER", help="One character, 'tab' or 'space'."),
    click.option("--decimal", type=click.Choice([".", ","]), help="The decimal mark."),
    click.option("--date-format", metavar="FORMAT", help="Such as %d/%m/%Y."),
    click.option("--encoding", metavar="NAME", help="Such as cp1251."),
    click.option("--sheet", metavar="NAME", help="The sheet of an xlsx file."),
)

preparing = _group(
    click.option("--log-returns", is_flag=True, help="First turn prices into log returns."),
    click.option("--cumulative-returns", is_flag=True, help="First turn each row of prices into intraday returns."),
    click.option("--covariance", metavar="ROWS|PERIOD", help="First take covariances: of 20 rows, or of a month."),
    click.option("--shrinkage", metavar="SHARE", help="For --covariance: a share up to 1, or ledoit-wolf."),
    click.option("--drop-incomplete", is_flag=True, help="For --covariance: leave out a window that is too short."),
)

model = _group(
    click.option(
        "--trend",
        is_flag=False,
        flag_value="smooth",
        metavar="[DEGREES]",
        help="First fit a smooth trend. A number gives its degrees of freedom: 1 is a line.",
    ),
    click.option("--period", metavar="ROWS|day|week|year", help="First fit a season of this length."),
    click.option("--breaks", metavar="TIMES|auto", help="First fit a jump in the mean at these times, or find them."),
    click.option("--covariates", metavar="COLUMNS", help="First fit these columns' effects. They are not tested."),
    click.option("--order", type=click.IntRange(0), default=0, help="First fit an autoregression on this many lags."),
    click.option("--components", type=click.IntRange(0), help="For --order: how many components predict the rest."),
)

resampling = _group(
    click.option(
        "--resamples", "n_resamples", type=click.IntRange(1), default=999, show_default=True, help="Null draws."
    ),
    click.option("--max-lag", type=click.IntRange(1), help="The last lag."),
    click.option("--seed", "rng", type=click.IntRange(0), help="Default: drawn, and reported."),
    click.option("--workers", type=click.IntRange(1), help="Default: all cores. Never changes the result."),
    click.option(
        "--level", type=click.FloatRange(0, 1, True, True), default=0.05, show_default=True, help="Of the verdict."
    ),
)

json = click.option("--json", "as_json", is_flag=True, help="Print JSON.")
plot = click.option("--plot", type=FILE, help="Write a picture: .png, .svg or .pdf.")
output = _group(json, plot, click.option("--report", type=FILE, help="Write a self-contained HTML report."))
