"""Many series from one file. One that cannot be read is kept as its error, and does not stop the others."""

from contextlib import suppress
from typing import Any

import attrs
import numpy as np
import pandas as pd

from objspace._utils.text import typed
from objspace.errors import InvalidSeriesError
from objspace.io import covariates, filters
from objspace.io.description import columns_left_out, describe
from objspace.io.formats import source
from objspace.io.formats.loading import Loaded
from objspace.io.layouts import objects
from objspace.io.layouts.objects import Rows
from objspace.io.options import Options
from objspace.io.reading import Data, data_of, require_distinct_names, table_in
from objspace.io.roles import Settled, settle
from objspace.io.table import Table
from objspace.series.panels import FEWEST_ROWS

FOR_COLUMNS = "To test each column as a series of its own, give --each-column in place of --each"


def read_each(file: source.Source, column: str, **arguments: Any) -> dict[str, Data | ValueError]:
    """One series for each value of `column`, or the error with which it failed. `arguments` are all those of `read`."""
    notes: list[str] = []
    table, shape, options = table_in(file, Options(**arguments), notes, column)
    column = _naming_column(table, column, options)
    table = table.with_columns({column: table.as_written(column)})
    chosen = filters.rows_where(table, options.where)
    if "" in (names := chosen.text(column)):
        advice = typed("--where", f"{column}!=")
        raise chosen.fault(names.index(""), column, f"the name of the series is missing; {advice} leaves such rows out")
    options = attrs.evolve(options, exclude=(*options.exclude, column))
    groups = pd.Series(names).groupby(names, sort=False).indices
    # Row numbers show only in the whole table. Once they are known, each series can be read from its own rows.
    with suppress(ValueError):
        first = settle(Loaded(table, shape, options), [], only=chosen.frame.index[groups[names[0]]])
        options = attrs.evolve(options, exclude=[name for name in first.reasons if name not in options.covariates])
    found: dict[str, Data | ValueError] = {}
    for name, rows in groups.items():
        try:
            found[name] = data_of(Loaded(chosen.rows(rows), shape, options), [*notes])
        except ValueError as error:
            found[name] = error
    return found


def _naming_column(table: Table, given: str, options: Options) -> str:
    """The column that the user means, unless it holds values or times, as those of a wide table do."""
    try:
        column = table.find(given)
    except InvalidSeriesError as error:
        raise InvalidSeriesError(f"{error}. {FOR_COLUMNS}") from None
    counts = table.frame[column].value_counts()
    has_fractions = table.is_numeric(column) and any(number % 1 for number in counts.index)
    if not options.transpose and (counts.median() if has_fractions else counts.max()) < FEWEST_ROWS:
        raise InvalidSeriesError(f"the values of {column!r} have too few rows each to name series. {FOR_COLUMNS}")
    return column


def read_columns(file: source.Source, **arguments: Any) -> dict[str, Data | ValueError]:
    """One series for each column of a wide table, from its first value to its last. `arguments` are those of `read`."""
    notes: list[str] = []
    loaded = table_in(file, Options(**arguments), notes)
    if len(loaded.shape) > 1:
        raise InvalidSeriesError("--each-column applies to tables, and this array has more dimensions")
    settled = settle(loaded, notes)
    rows, options = settled.rows, settled.rows.options
    if options.by or options.value:
        raise InvalidSeriesError(
            "--each-column is for a wide table, with one row for each time, and --columns chooses its columns. A long "
            "table, which is read with --by and --value, takes --each with the column that names its series"
        )
    rows.require_unique(rows.times, "time", "--each-column needs one row for each time; a long table takes --each")
    names = filters.chosen_columns(rows.free, options.columns)
    if not names:
        names = rows.free if options.kind == "categories" else objects.without_labels(rows.table, rows.free)
    if not names:
        raise InvalidSeriesError("the file has no column to test, beside its time")
    require_distinct_names(names, settled)
    apart = filters.chosen_columns(settled.whole.names, options.covariates)
    rows, words = covariates.coded(rows, settled.whole, apart)
    left_out = columns_left_out(names, settled)
    found: dict[str, Data | ValueError] = {}
    for name in names:
        table = attrs.evolve(rows.table, frame=rows.table.frame[[name, *apart]])
        own = attrs.evolve(rows, table=table, free=[name], notes=[*notes])
        try:
            kept = _from_first_to_last(own)
            data = _column(kept, words, settled, left_out)
            found[name] = attrs.evolve(data, has_empty_ends=len(kept.times) < len(own.times))
        except ValueError as error:
            found[name] = error
    return found


def _from_first_to_last(rows: Rows) -> Rows:
    table, (name,) = rows.table, rows.free
    is_empty = np.array(table.text(name)) == "" if rows.options.kind == "categories" else table.missing([name])[:, 0]
    if is_empty.all():
        raise InvalidSeriesError(f"column {name!r} has no value")
    before, after = int(is_empty.argmin()), int(is_empty[::-1].argmin())
    ends = [f"{before:,} row(s) before the first value"] if before else []
    ends += [f"{after:,} row(s) after the last value"] if after else []
    if ends:
        rows.notes.append(f"Left out as empty: {' and '.join(ends)}.")
    kept = slice(before, len(is_empty) - after)
    return attrs.evolve(rows, table=table.rows(kept), times=rows.times[kept])


def _column(rows: Rows, words: covariates.Words, settled: Settled, left_out: str) -> Data:
    """The table has the one free column, and then the covariates."""
    apart = rows.table.names[1:]
    numbers = apart if rows.options.kind == "categories" else rows.table.names
    if rows.table.missing(numbers).any():
        rows = objects.complete(rows, numbers, whole_times=True)
    found = objects.wide(rows, ())
    beside = covariates.at_times(rows, apart, words, found.series.index)
    return Data(found.series, (*describe(found, settled, left_out), *rows.notes), beside, rows.date_format)
