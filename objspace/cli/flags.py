"""The groups of flags that commands share."""

import re
from typing import Any

import click

FILE = click.Path(dir_okay=False)
BARE_VALUES = {"--trend": "true", "--memory": "true", "--landmarks": "256"}
WHAT_EACH_NEEDS = "--each needs the column that names the series. For one series in each column, give --each-column"


class Group:
    """A decorator that adds these flags to a command."""

    def __init__(self, *parameters: click.Parameter) -> None:
        self.parameters = parameters
        self.names = [str(parameter.name) for parameter in parameters]

    def __call__(self, command: click.Command) -> click.Command:
        command.params += self.parameters
        return command

    def among(self, given: dict[str, Any]) -> dict[str, Any]:
        """The values of those of these flags that the command has."""
        return {name: given[name] for name in self.names if name in given}


class Command(click.Command):
    def parse_args(self, ctx: click.Context, args: list[str]) -> list[str]:
        """Some flags take a value only if that is a number or a list of them, so that FILE may follow them."""
        words, flags = [], {name for parameter in self.params for name in parameter.opts if name.startswith("--")}
        for word, following in zip(args, [*args[1:], ""], strict=False):
            if word == "--each" and word in flags and following.partition("=")[0] in ("", *flags):
                raise click.UsageError(WHAT_EACH_NEEDS, ctx)
            bare = word in BARE_VALUES and not re.fullmatch(r"-?\d[\d, ]*|\[[\d, ]*\]", following)
            words.append(f"{word}={BARE_VALUES[word]}" if bare else word)
        return super().parse_args(ctx, words)


def flag(names: str, metavar: str | None, help: str, **settings: Any) -> click.Option:
    return click.Option(names.split(), metavar=metavar, help=help, **settings)


def switch(names: str, help: str, **settings: Any) -> click.Option:
    return click.Option(names.split(), is_flag=True, help=help, **settings)


series = Group(
    click.Argument(["file"], required=False),
    flag("--example", "NAME", "Use bundled data in place of FILE: mortality, elnino or emg."),
    flag(
        "--space",
        "NAME",
        "What each observation is, and how to measure the distance between two. `objspace spaces` lists the choices. "
        "Default: vector:euclidean, for numbers and vectors. For records, give each part's columns: "
        "lat,lon=sphere:haversine+kind=category:discrete.",
        multiple=True,
    ),
    flag("--option", "KEY=VALUE", "Set an option of the space, such as unit=degrees. Can be repeated.", multiple=True),
)

reading = Group(
    flag("--time", "COLUMNS", "The column that gives the time, or 'none' for the file's order. Usually it is found."),
    flag(
        "--by",
        "COLUMNS",
        "If each time has many rows: the column that tells them apart, such as age. For an edge list, its two ends.",
    ),
    flag(
        "--value",
        "COLUMNS",
        "If each time has many rows: the column with the numbers. Without --by, each time's numbers form a sample.",
    ),
    flag("--columns", "COLUMNS", "Use only these columns: a list like a,b,c or a range like 20:105."),
    flag("--exclude", "COLUMNS", "Leave out these columns."),
    flag(
        "--where",
        "CONDITION",
        "Use only the rows that meet a condition, like country=AUT, age=20:105 or 'speed>0'. Can be repeated.",
        multiple=True,
    ),
    flag("--start", "TIME", "The first time to use, like 2014 or 2014-03-01."),
    flag("--end", "TIME", "The last time to use."),
    flag(
        "--matrix",
        None,
        "Which entries of a matrix the columns hold, row by row, if their names do not say.",
        type=click.Choice(["full", "upper", "lower"]),
    ),
    switch(
        "--directed/--undirected",
        "Whether an edge from A to B differs from one from B to A. Default: yes, if some pair is listed both ways.",
        default=None,
    ),
    switch("--fill-zeros", "With --by, take an absent row as zero. Take a time with no edges as an empty network."),
    switch("--drop-missing", "Leave out the times that have a missing value, instead of stopping."),
    flag(
        "--missing",
        "CODE",
        "A code or mark that stands for a missing value, like -999. Can be repeated.",
        multiple=True,
    ),
    switch("--transpose", "Swap rows and columns first, for a table whose time runs across the top."),
    flag("--table", "NUMBER", "Which table to read, if the file has several: 1 is the first.", type=click.IntRange(1)),
    switch("--header/--no-header", "Whether the first row names the columns. Usually it is found.", default=None),
    flag("--delimiter", "CHARACTER", "What separates the cells: one character, 'tab' or 'space'."),
    flag("--decimal", None, "The decimal mark, as in 1.5 or 1,5.", type=click.Choice([".", ","])),
    flag("--date-format", "FORMAT", "How dates are written, such as %d/%m/%Y for 31/01/2024."),
    flag("--encoding", "NAME", "The text's encoding, such as cp1251, if names look wrong."),
    flag("--sheet", "NAME", "Which sheet of an xlsx file to read."),
)

preparing = Group(
    switch("--log-returns", "First turn prices into log returns."),
    switch("--cumulative-returns", "First turn each row, one day's prices, into returns since the day's first price."),
    flag(
        "--covariance",
        "ROWS|PERIOD",
        "First turn the rows into covariance matrices: one for every 20 rows, say, or for each day, week or month.",
    ),
    flag(
        "--shrinkage",
        "SHARE",
        "With --covariance: move each matrix this share of the way to the identity, or choose by ledoit-wolf.",
    ),
    switch("--drop-incomplete", "With --covariance: leave out a window that has too few rows."),
)

model = Group(
    flag("--trend", "[DEGREES]", "First take out a smooth trend. A number gives its flexibility: 1 is a line."),
    flag(
        "--period",
        "STEPS|day|week|month|year",
        "First take out a season that repeats after this long, such as 7 or 365.25. For several, list them: week,year.",
        multiple=True,
    ),
    flag("--harmonics", "COUNT", "With --period: make each season a smooth one, of this many waves. none,3 sets each."),
    flag("--breaks", "TIMES|auto", "First take out a jump in the mean at each of these times, or find the jumps."),
    flag("--kinks", "TIMES", "First take out a line whose slope changes at each of these times."),
    flag("--outliers", "TIMES", "First give the observation at each of these times a term of its own."),
    flag("--covariates", "COLUMNS", "First take out the effect of these columns, which are not tested themselves."),
    flag("--order", "LAGS", "First take out an autoregression on this many earlier times, or on a list, like 1,12,13."),
    flag("--memory", "[WINDOWS]", "First take out a long memory: slow averages of the past, or means like 1,5,22."),
    switch("--volatility", "First take out changes in the size of the errors that follow their past, as in GARCH."),
    flag(
        "--components",
        "COUNT",
        "With --order or --memory: how many principal components predict all the others. Default: n / 20.",
        type=click.IntRange(0),
    ),
)


def resamples(usual: str, **settings: Any) -> click.Option:
    text = f"How many random draws make the p-value; more give a finer one. Default: {usual}."
    return flag("--resamples n_resamples", "COUNT", text, type=click.IntRange(1), **settings)


def max_lag(default: str) -> click.Option:
    text = f"The largest gap, in observations, at which to look for dependence. Default: {default}."
    return flag("--max-lag", "LAG", text, type=click.IntRange(1))


min_lag = flag(
    "--min-lag",
    "LAG",
    "The first lag to test; nearer ones may be dependent. For errors of forecasts 3 steps ahead, give 3. Default: 1.",
    type=click.IntRange(1),
)
landmarks = flag(
    "--landmarks",
    "[COUNT]",
    "For a long series: compare each observation with only this many random ones, or with 256. Time then grows in "
    "line with the length, and an npy file is not loaded whole.",
    type=click.IntRange(2),
)
level = flag(
    "--level",
    "CHANCE",
    "The chance of a false finding that you accept. The verdict and the pictures use it. Default: 0.05.",
    type=click.FloatRange(0, 1, True, True),
    default=0.05,
)
workers = flag(
    "--workers", "COUNT", "How many cores to use; all by default. The result is the same.", type=click.IntRange(1)
)
running = Group(
    level,
    flag(
        "--seed rng",
        "NUMBER",
        "Repeat a result exactly. By default one is drawn, and reported.",
        type=click.IntRange(0),
    ),
    workers,
)


def for_many(given: dict[str, Any]) -> bool:
    """Whether the command screens many series."""
    return given.get("each") is not None or bool(given.get("each_column"))


def arguments(given: dict[str, Any], *names: str) -> dict[str, Any]:
    """These flags and those of `running`, as arguments of the library. One that was not given keeps its default."""
    return {name: given[name] for name in (*names, *running.names) if given.get(name) is not None}


json = switch("--json as_json", "Print the result as JSON, for another program.")
plot = flag("--plot", "FILE", "Write the pictures to this .png, .svg or .pdf file.", type=FILE)
output = Group(
    json, plot, flag("--report", "FILE", "Write a report to this HTML file, to open in a browser.", type=FILE)
)
