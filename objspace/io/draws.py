"""A sampler's draws in a file, whose chains and statistics must not be taken for a time or for data."""

from typing import Any

import attrs

from objspace._utils.text import typed
from objspace.errors import InvalidSeriesError, warned
from objspace.io import filters
from objspace.io.options import Options
from objspace.io.table import Table
from objspace.series import samplers
from objspace.series.names import names_a_time

STATISTIC = "the sampler's own"


class SeveralChainsError(InvalidSeriesError):
    """`column` says which chain each row is from."""

    column = ""


def as_draws(table: Table, options: Options, each: str | None) -> Options:
    """With the count of the draws as the time, if the table has chains. Several are refused, as by `refuse_chains`."""
    if (chain := samplers.chain_among(table.names)) is None or options.time:
        return options
    counts, draws = table.frame[chain].value_counts(), samplers.draws_among(table.names)
    has_a_time = any(names_a_time(name) or table.is_dated(name) for name in table.names)
    if draws or (not has_a_time and counts.median() >= samplers.FEWEST_DRAWS and chain not in options.columns):
        refuse_chains(chain, list(dict.fromkeys(filter(None, table.text(chain)))), options, each)
    draws = [name for name in draws if name not in (*options.exclude, *options.columns) and not table.is_labels(name)]
    if not draws or has_a_time:
        return options
    spent = [name for name in (chain, *draws[1:]) if name not in (*options.by, *options.columns, each)]
    return attrs.evolve(options, time=draws[:1], exclude=(*options.exclude, *spent))


def refuse_chains(column: str, chains: list[Any], options: Options, each: str | None) -> None:
    """Unless the user has said what to do with them."""
    named = [each or "", *options.by, *options.exclude, *map(filters.subject_of, options.where)]
    if len(chains) > 1 and not options.time and column.lower() not in map(str.lower, named):
        error = SeveralChainsError(
            f"the file holds {len(chains)} chains, and they are not a time. Choose one, as with "
            f"{typed('--where', f'{column}={chains[0]}')}, or measure them together with objspace size"
        )
        error.column = column
        raise error


def divergences_in(table: Table) -> list[str]:
    return warned(
        samplers.divergences_in({name: table.numbers(name) for name in samplers.statistics_among(table.names)})
    )


def statistics_to_spare(table: Table, options: Options) -> dict[str, str]:
    """The columns of a sampler's statistics that were not asked for by name, with that reason."""
    names = samplers.statistics_among(table.names)
    asked = (*options.columns, *options.value, *options.time)
    return {name: STATISTIC for name in names if name not in asked} if len(names) < len(table.names) else {}
