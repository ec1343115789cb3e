"""File -> table -> rows in time order -> objects, with an account of each choice."""

from typing import Any

import attrs
import pandas as pd

from objspace._utils.series import label_text
from objspace.errors import InvalidSeriesError
from objspace.io import filters
from objspace.io.formats import source
from objspace.io.formats.arrays import read_arrays
from objspace.io.formats.text import read_text
from objspace.io.layouts import long, objects
from objspace.io.layouts.objects import Objects, Rows
from objspace.io.options import Names, Options
from objspace.io.table import Table, listing
from objspace.io.time.columns import NO_TIME, find_time_columns, times_of
from objspace.io.time.spacing import gap_note


@attrs.frozen(eq=False)
class Data:
    """What was read. `series` goes to `objspace.test`: a DataFrame of rows, or a Series of objects.

    Its index is the time, in increasing order. `description` says what was read, line by line.
    `covariates` has the columns that were set apart for `objspace.Model`.
    """

    series: pd.DataFrame | pd.Series = attrs.field(repr=False)
    description: tuple[str, ...]
    covariates: pd.DataFrame | None = attrs.field(default=None, repr=False)

    def __str__(self) -> str:
        return "\n".join(self.description)


def read(
    file: source.Source,
    *,
    kind: str = "rows",
    time: Names = None,
    by: Names = None,
    value: Names = None,
    columns: Names = None,
    exclude: Names = None,
    covariates: Names = None,
    where: Names = None,
    start: object = None,
    end: object = None,
    matrix: str | None = None,
    directed: bool | None = None,
    fill_zeros: bool = False,
    drop_missing: bool = False,
    header: bool | None = None,
    delimiter: str | None = None,
    decimal: str | None = None,
    date_format: str | None = None,
    encoding: str | None = None,
    sheet: str | None = None,
) -> Data:
    """Read a series from a path, an open file, or standard input ("-"). The content shows its format.

    Each argument is also a flag of the command line, and messages name them that way. Names are a list, or
    one text with commas. What the file leaves in doubt raises `InvalidSeriesError`, and is never guessed.

    Parameters
    ----------
    kind
        What each observation is: "rows" (vectors, histograms, curves, samples), "matrix", "network", or
        "distances" for a file that is one distance matrix.
    time
        The time column, or several (a year and a month), or "none". By default it is found.
    by, value
        For a long table: the column that spreads each time's rows, and the one that holds the numbers.
        `value` alone makes each time's rows a sample. Two `by` columns are an edge's ends or a matrix entry.
    columns, exclude
        The columns to keep or to leave out. "20:105" is a range of numeric headers.
    covariates
        Columns to set apart as a model's covariates. In a long table, each must have one value for each time.
    where
        Conditions on rows, such as "country=AUT", "age=20:105" or "speed>0".
    start, end
        The first and the last time to keep.
    matrix
        The order of unnamed matrix entries, row by row: "full", "upper" or "lower".
    directed
        Whether an edge list is. By default it is if some pair is listed both ways.
    fill_zeros
        Take an absent row of a long table as zero, and an absent time of an edge list as an empty network.
    drop_missing
        Leave out each time that has a missing value. In samples, leave out just that value.
    header, delimiter, decimal, date_format, encoding, sheet
        The file's form, where it is not to be found from the file. `date_format` is as for `strptime`.
    """
    options = Options(**{name: given for name, given in locals().items() if name != "file"})
    notes: list[str] = []
    table, shape, options = _load(source.read_bytes(file), options, notes)
    return _data(table, shape, options, notes)


def read_each(file: source.Source, column: str, **arguments: Any) -> dict[str, Data | ValueError]:
    """One series for each value of `column`, or the error with which it failed. `arguments` are all those of `read`."""
    notes: list[str] = []
    table, shape, options = _load(source.read_bytes(file), Options(**arguments), notes)
    column = table.find(column)
    table = filters.rows_where(table, options.where)
    options = attrs.evolve(options, exclude=(*options.exclude, column))
    names = pd.Series(table.text(column))
    if (names == "").any():
        raise table.fault(int((names == "").argmax()), column, "the name of the series is missing")
    found: dict[str, Data | ValueError] = {}
    for name, rows in names.groupby(names, sort=False).indices.items():
        try:
            found[name] = _data(table.rows(rows), shape, options, [*notes])
        except ValueError as error:
            found[name] = error
    return found


def _data(table: Table, shape: tuple[int, ...], options: Options, notes: list[str]) -> Data:
    options = _with_layout_defaults(table, options)
    rows = _in_time_order(filters.rows_where(table, options.where), options, shape, notes)
    covariates = filters.chosen_columns(table.names, options.covariates)
    rows = objects.complete(rows, covariates, whole_times=True)
    found = objects.distances(rows, table) if options.kind == "distances" else _objects(rows, shape)
    times = found.series.index
    timed = times.name is not None
    if timed and (note := gap_note(times)):
        if options.kind == "network":
            note += " --fill-zeros reads absent times as empty networks."
        notes.append(note)
    spent = {*found.used, *covariates, *(str(times.name).split(", ") if timed else ()), times.name}
    left_out = [name for name in table.names if name not in spent]
    span = f"{times.name!r}, from {label_text(times[0])} to {label_text(times[-1])}"
    description = [
        f"Read n = {len(times):,} observations, each {found.what}.",
        f"Time column: {span}." if timed else "No time column: the rows are taken in the file's order.",
        f"Columns left out: {listing(left_out, 12) or 'none'}.",
    ]
    bounds = [f"{word} {time}" for word, time in (("from", options.start), ("to", options.end)) if time is not None]
    if options.where or bounds:
        description.append(f"Rows kept: {'; '.join([*options.where, *bounds])}.")
    return Data(found.series, (*description, *notes), objects.covariates(rows, covariates, times))


def _load(content: bytes, options: Options, notes: list[str]) -> tuple[Table, tuple[int, ...], Options]:
    """The file's table; the shape of its rows, if it is an array; and the options that are still to apply."""
    members = source.archive_members(content) if content.startswith(b"PK\x03\x04") else []
    if content.startswith(b"\x93NUMPY") or (members and all(name.endswith(".npy") for name in members)):
        table, shape = read_arrays(content, options, notes)
        # Only a 2-D array can hide a time among its columns.
        untimed = len(shape) > 1 and table.names[0] in table.unnamed
        return table, shape, attrs.evolve(options, value=(), time=NO_TIME if untimed else options.time)
    if any(name.startswith("xl/") for name in members):
        from objspace.io.formats.spreadsheet import sheet_as_text

        return (
            read_text(sheet_as_text(content, options.sheet), attrs.evolve(options, delimiter=","), notes),
            (),
            options,
        )
    if members:
        raise InvalidSeriesError("this archive is neither xlsx nor npz; unpack it, or save the table as CSV")
    return read_text(source.as_utf8(content, options.encoding, notes), options, notes), (), options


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


def _in_time_order(table: Table, options: Options, shape: tuple[int, ...], notes: list[str]) -> Rows:
    excluded = filters.chosen_columns(table.names, options.exclude + options.covariates)
    timing = find_time_columns(table, options, excluded + [table.find(name) for name in options.by + options.value])
    ranged = options.start is not None or options.end is not None
    if not timing.columns and (ranged or options.by):
        raise InvalidSeriesError(f"no time column was found; name it with --time: {listing(table.names, 12)}")
    times = times_of(table, timing, options, ranged or options.fill_zeros, notes)
    counters = () if len(shape) > 1 else timing.counters
    taken = {*excluded, *timing.columns, *counters}
    free = [name for name in table.names if name not in taken]
    if ranged:
        keep = filters.in_time_range(times, options.start, options.end)
        table, times = table.rows(keep), times[keep]
    if not times.is_monotonic_increasing:
        order = times.argsort(kind="stable")
        table, times = table.rows(order), times[order]
        notes.append("The rows were put in time order.")
    return Rows(table, times, free, options, notes)


def _objects(rows: Rows, shape: tuple[int, ...]) -> Objects:
    options = rows.options
    by, value = ([rows.table.find(name) for name in names] for names in (options.by, options.value))
    if by or (not rows.times.is_unique and (value or options.kind == "network")):
        return long.objects_of(rows, by, value)
    if len(shape) > 1 and (options.columns or options.exclude):
        raise InvalidSeriesError("--columns and --exclude apply to tables, and this array has more dimensions")
    free = value or filters.chosen_columns(rows.free, options.columns) or rows.free
    return objects.wide(objects.complete(attrs.evolve(rows, free=free), free, whole_times=True), shape)
