"""Give each column of the whole table its role, and then put the chosen rows in time order."""

import attrs
import pandas as pd

from objspace.errors import InvalidSeriesError
from objspace.io import cells, draws, filters, transposing
from objspace.io.formats.loading import Loaded
from objspace.io.layouts.objects import Rows
from objspace.io.options import NO_TIME, Options
from objspace.io.table import Table, listing
from objspace.io.time.bounds import in_time_range
from objspace.io.time.changes import in_written_order
from objspace.io.time.columns import TimeColumns, find_time_columns, restating
from objspace.io.time.dates import Reading
from objspace.io.time.values import times_of, written_once
from objspace.io.totals import without_totals


@attrs.frozen(eq=False)
class Settled:
    """The chosen rows, and the whole table that they came from. `reasons` say why a column cannot be data."""

    rows: Rows
    whole: Table
    time: tuple[str, ...]
    reasons: dict[str, str]


def settle(loaded: Loaded, notes: list[str], only: pd.Index | None = None) -> Settled:
    """`only` has the row numbers of one series, if the table holds many."""
    table, shape, options = loaded
    options = options.with_whole_names(table.names)

    def chosen(whole: Table) -> Table:
        kept = filters.rows_where(whole, options.where)
        return kept if only is None else kept.rows(kept.frame.index.isin(only))

    if options.transpose:
        if len(shape) > 1:
            raise InvalidSeriesError("--transpose applies to tables, and this array has more dimensions")
        before = [name for name in options.exclude if name in table.names]
        table = transposing.transposed(chosen(table), before, notes)
        notes += [f"Rows kept before that: {'; '.join(options.where)}."] if options.where else []
        options = attrs.evolve(options, where=(), exclude=[name for name in options.exclude if name not in before])
        return settle(Loaded(table, (), attrs.evolve(options, transpose=False)), notes)

    options = _with_layout_defaults(table, options)
    reasons = draws.statistics_to_spare(table, options)
    reasons |= dict.fromkeys(filters.chosen_columns(table.names, options.exclude), "as asked")
    reasons |= dict.fromkeys(filters.chosen_columns(table.names, options.covariates), "a covariate")
    keys = [table.find(name) for name in options.by]
    reserved = {*reasons, *keys, *map(table.find, options.value)}
    timing = find_time_columns(table, chosen(table), options, reserved)
    if not options.time and not options.by and options.kind != "distances" and (timing.counted or not timing.columns):
        transposing.refuse_time_across(table)
    if not shape and options.kind != "distances":
        whole = _tidied(table, timing, keys, options, notes)
        if len(whole.frame) < len(table.frame):  # a total can hide that a column counts the rows
            timing = find_time_columns(whole, chosen(whole), options, reserved)
        table = whole
    rows = _in_time_order(chosen(table), timing, options, notes)
    if len(shape) <= 1:
        asked = {*filters.chosen_columns(table.names, options.columns), *reserved}
        others = [name for name in table.names if name not in asked and name not in timing.columns]
        again = restating(rows.table, rows.times, others) if timing.columns and options.kind != "distances" else []
        # A range of columns may happen to span one that counts, so only its own name keeps it.
        counters = [name for name in (*timing.counters, *again) if name not in options.columns]
        reasons = dict.fromkeys(counters, "only counts the time") | reasons
    reasons = dict.fromkeys(_index_to_spare(table, options, {*reserved, *timing.columns}), "the index") | reasons
    free = [name for name in table.names if name not in reasons and name not in timing.columns]
    return Settled(attrs.evolve(rows, free=free), table, timing.columns, reasons)


def _index_to_spare(table: Table, options: Options, reserved: set[str]) -> list[str]:
    """The numbers of a stored index are no data, unless they are asked for, or could name nodes or a matrix's rows."""
    if len(table.index) > 1 and options.kind in ("network", "matrix"):
        return []
    return [name for name in table.index if table.is_numeric(name) and name not in (*reserved, *options.columns)]


def _with_layout_defaults(table: Table, options: Options) -> Options:
    """What the layout itself says: the Human Mortality Database's columns, or a bare square of distances."""
    if options.kind == "distances" and len(table.frame) == len(table.names):
        return attrs.evolve(options, time=NO_TIME)
    if table.names[:2] != ["Year", "Age"] or options.by or table.frame["Year"].is_unique:
        return options
    value = options.value or (("dx",) if "dx" in table.names else tuple(table.names[2:]))
    if len(value) > 1:
        raise InvalidSeriesError(f"this table is by Year and Age; choose its column with --value: {listing(value, 12)}")
    return attrs.evolve(options, time=options.time or ("Year",), by=("Age",), value=value)


def _tidied(table: Table, timing: TimeColumns, keys: list[str], options: Options, notes: list[str]) -> Table:
    long = bool(options.by or options.value) or options.kind in ("network", "matrix")
    table = written_once(table, timing.columns if long else timing.columns[:-1], notes)
    if options.kind == "categories":
        return table
    # Names of nodes and groups are text, whatever they look like.
    names = options.value if options.kind == "network" else table.names
    spared = {*timing.columns, *timing.counters, *keys}
    table = cells.amounts_as_numbers(table, [name for name in map(table.find, names) if name not in spared], notes)
    return without_totals(table, timing.columns, notes)


def _in_time_order(table: Table, timing: TimeColumns, options: Options, notes: list[str]) -> Rows:
    ranged = options.start is not None or options.end is not None
    if not timing.columns and (ranged or options.by):
        raise InvalidSeriesError(f"no time column was found; name it with --time: {listing(table.names, 12)}")
    reading = Reading(options.date_format, exact=ranged or options.fill_zeros, to_fill=options.fill_zeros)
    found = times_of(table, timing, reading, notes)
    times = in_written_order(found.labels, notes) if found.offsets is None else found.labels
    if ranged:
        compared = times if found.parts is None else found.parts
        keep = in_time_range(compared, options.start, options.end, found.offsets, found.spelling)
        table, times = table.rows(keep), times[keep]
    if not times.is_monotonic_increasing:
        order = times.argsort(kind="stable")
        table, times = table.rows(order), times[order]
        notes.append("The rows were put in time order.")
    return Rows(table, times, [], options, notes, date_format=found.spelling)
