"""`objspace cross`"""

import shlex
from pathlib import Path
from typing import Any

import attrs
import click
from click.core import ParameterSource

import objspace
from objspace.cli import flags
from objspace.cli.flags import flag, switch

OF_ONE_SERIES = (flags.series, flags.reading, flags.preparing, flags.model)
CHOOSING_ROWS = ("where", "value", "by", "sheet", "table")

own = flags.Group(
    click.Argument(["other"], required=False),
    flag("--x", "COLUMNS", "The columns of the first series."),
    flag("--y", "COLUMNS", "The columns of the second series. In one FILE, by default those that --x leaves."),
    flag("--x-flags", "'FLAGS'", "Flags for the first series alone, in quotes, such as '--log-returns --order 1'."),
    flag("--y-flags", "'FLAGS'", "The same for the second."),
    switch("--as-they-are", "Take nothing out first. By default each series' own trend, seasons and memory are."),
    flag("--max-lag", "LAG", "The longest lead of either series, in steps. Default: 10.", type=click.IntRange(0)),
    flags.resamples("999 or more"),
    flags.landmarks,
)


@flags.preparing
@flags.reading
@flags.output
@flags.running
@flags.model
@own
@flags.series
@click.command(cls=flags.Command)
def cross(**given: Any) -> None:
    """Test whether FILE and OTHER move together, and which leads.

    For two series in one FILE, give --x and --y. Give --space twice if they differ in kind. The other flags that read,
    prepare or model a series hold for both.
    """
    from objspace.cli import inputs, output
    from objspace.errors import warn
    from objspace.io.table import listing

    if given["file"] in (None, "-") and given["other"] is None:
        raise click.UsageError("give two files, or one with --x and --y")
    if len(given["space"]) > 2:
        raise click.UsageError("give one --space for both series, or one for each")
    both = [_for_one(given, "x", given["file"]), _for_one(given, "y", given["other"] or given["file"])]
    if both[0] == both[1]:
        raise click.UsageError("the two series are the same; give a second file, or their columns as --x and --y")
    for each in both:
        output.check_paths(each)
    if share_rows := all(both[0][key] == both[1][key] for key in ("file", *CHOOSING_ROWS)):
        both = [_without_columns_of(other, own) for own, other in (both, both[::-1])]
    x, y = map(inputs.load_in_one_space, both)
    columns = [getattr(job.series, "columns", ()) for job in (x, y)]
    if share_rows and (twice := [name for name in columns[0] if name in columns[1]]):
        warn(f"both series hold {listing(twice)}, which alone can link them; give --x and --y different columns")
    unless_given = None if given["as_they_are"] else "auto"
    models = [unless_given if job.model == objspace.Model() else job.model for job in (x, y)]
    arguments = flags.arguments(given, "max_lag", "n_resamples", "landmarks")
    result = objspace.cross(x.series, y.series, [x.spaces[0], y.spaces[0]], models=models, **arguments)
    named = [attrs.evolve(each, name=name) for each, name in zip(result.series, _names(both), strict=True)]
    title = " and ".join(dict.fromkeys([x.name, y.name]))
    output.show(attrs.evolve(result, series=tuple(named)), attrs.evolve(x, name=title, about=x.about + y.about), given)


def _for_one(given: dict[str, Any], name: str, file: str) -> dict[str, Any]:
    """The flags for both, and then those of this series."""
    spaces = given["space"][:1] if name == "x" else given["space"][-1:]
    settings = given | {"file": file, "space": spaces, "columns": given[name] or given["columns"]}
    parameters = [each for group in OF_ONE_SERIES for each in group.parameters if isinstance(each, click.Option)]
    context = flags.Command(f"--{name}-flags", params=list(parameters)).make_context(
        f"--{name}-flags", shlex.split(given[f"{name}_flags"] or "")
    )
    typed = [key for key in context.params if context.get_parameter_source(key) is ParameterSource.COMMANDLINE]
    return settings | {key: context.params[key] for key in typed}


def _without_columns_of(other: dict[str, Any], own: dict[str, Any]) -> dict[str, Any]:
    """In one table, a series whose columns are not named has those that the other leaves."""
    if own["columns"] or not other["columns"]:
        return own
    return own | {"exclude": ",".join(filter(None, [own["exclude"], other["columns"]]))}


def _names(both: list[dict[str, Any]]) -> list[str]:
    """By their columns, or else by their files."""
    is_one_file = both[0]["file"] == both[1]["file"]
    by_columns = [each["columns"] or ("the rest" if is_one_file else Path(each["file"]).stem) for each in both]
    for names in (by_columns, [each["file"] for each in both]):
        if names[0] != names[1]:
            return [" ".join(name.split()) for name in names]
    return ["x", "y"]
