"""File -> table -> rows in time order -> objects, with a description of each choice."""

import math
from collections import Counter
from collections.abc import Sequence

import attrs
import pandas as pd

from objspace._utils.text import harmless, typed
from objspace.errors import InvalidSeriesError, warn
from objspace.io import cells, covariates, draws, filters
from objspace.io.description import describe, looks_like_matrices
from objspace.io.formats import source
from objspace.io.formats.loading import Loaded, load
from objspace.io.layouts import edges, long, matrices, objects
from objspace.io.layouts.objects import Objects, Rows
from objspace.io.options import Names, Options
from objspace.io.roles import Settled, settle
from objspace.io.table import listing

FEWEST_NETWORK_ENTRIES = 6  # a row with fewer is an edge, and no adjacency matrix


@attrs.frozen(eq=False)
class Data:
    """What was read. `series` goes to `objspace.test`: a DataFrame of rows, or a Series of objects.

    Its index is the time, in increasing order. `description` says what was read, line by line.
    `covariates` has the columns that were set apart for `objspace.Model`. `date_format` is the spelling in which
    the dates were read, if they were text.
    """

    series: pd.DataFrame | pd.Series = attrs.field(repr=False)
    description: tuple[str, ...]
    covariates: pd.DataFrame | None = attrs.field(default=None, repr=False)
    date_format: str | None = attrs.field(default=None, repr=False)
    _has_empty_ends: bool = attrs.field(default=False, repr=False, kw_only=True)  # which were left out
    _looks_like_matrices: bool = attrs.field(default=False, repr=False, kw_only=True)

    def __str__(self) -> str:
        return harmless("\n".join(self.description))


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
    table: int | None = None,
    transpose: bool = False,
    missing: float | str | Sequence[float | str] | None = None,
) -> Data:
    """Read a series from a path, an open file, or standard input ("-"). The content shows its format.

    Each argument is also a flag of the command line, and messages name them that way. Names are a list, or
    one text with commas. What the file leaves in doubt raises `InvalidSeriesError`, and is never guessed.

    Parameters
    ----------
    file
        Delimited text, xlsx, JSON, Parquet, NetCDF, npy or npz, gzipped or not, of up to 500 MB unpacked.
    kind
        What each observation is: "rows" (vectors, histograms, curves, samples), "matrix", "network",
        "categories", "records" (numbers beside text), or "distances" for a file that is one distance matrix.
    time
        The time column, or several (a year and a month), or "none". By default it is found.
    by, value
        For a long table: the column that spreads each time's rows, and the one that holds the numbers.
        `value` alone makes each time's rows a sample. Two `by` columns are an edge's ends or a matrix entry.
        In a NetCDF or npz file, `value` chooses the variable.
    columns, exclude
        The columns to keep or to leave out. "20:105" is a range of numeric headers.
    covariates
        Columns to set apart as a model's covariates. In a long table, each must have one value for each time.
        True and False, or yes and no, become 1 and 0. Other words stay text.
    where
        Conditions on rows, such as "country=AUT", "age=20:105" or "speed>0". In a NetCDF file, they also choose
        along a dimension, as "lat=40:50" does.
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
    missing
        Codes and marks that stand for a missing value, such as -999.
    transpose
        Whether time runs across the top. `where` then chooses among the file's rows, and `columns` among the result's.
    table
        Which of several tables in a text or JSON file to read, counted from 1.
    header, delimiter, decimal, date_format, encoding, sheet
        The file's form, where it is not to be found from the file. `date_format` is as for `strptime`.

    Returns
    -------
    Data
        With the `series`, and a `description` of what was read and left out.

    Examples
    --------
    >>> import io, objspace
    >>> file = io.StringIO("year;height\\n2002;1,7\\n2001;1,5\\n2003;1,8\\n")
    >>> objspace.io.read(file).series["height"].to_dict()
    {2001: 1.5, 2002: 1.7, 2003: 1.8}
    """
    options = Options(**{name: given for name, given in locals().items() if name != "file"})
    notes: list[str] = []
    return data_of(table_in(file, options, notes), notes)


def table_in(file: source.Source, options: Options, notes: list[str], each: str | None = None) -> Loaded:
    loaded = load(source.read_bytes(file), options, notes, each)
    options = draws.as_draws(loaded.table, loaded.options, each)
    notes += draws.divergences_in(loaded.table)
    return Loaded(cells.without_marks(loaded.table, options.missing, notes), loaded.shape, options)


def data_of(loaded: Loaded, notes: list[str]) -> Data:
    settled = settle(loaded, notes)
    apart = filters.chosen_columns(settled.whole.names, settled.rows.options.covariates)
    rows, words = covariates.coded(settled.rows, settled.whole, apart)
    rows = objects.complete(rows, apart, whole_times=True)
    found = objects.distances(rows, settled.whole) if rows.options.kind == "distances" else _objects(rows, loaded.shape)
    require_distinct_names(found.used, settled)
    beside = covariates.at_times(rows, apart, words, found.series.index)
    description = (*describe(found, settled), *notes)
    return Data(
        found.series, description, beside, rows.date_format, looks_like_matrices=looks_like_matrices(found, settled)
    )


def _objects(rows: Rows, shape: tuple[int, ...]) -> Objects:
    options, repeated = rows.options, not rows.times.is_unique
    by, value = ([rows.table.find(name) for name in names] for names in (options.by, options.value))
    if (
        repeated
        and not (by or value)
        and options.kind in ("matrix", "network")
        and (stacked := long.stacked_matrices(rows))
    ):
        return stacked
    is_edge_list = options.kind == "network" and (by or repeated or _are_edges(rows, shape))
    if is_edge_list or by or (repeated and value):
        if options.columns:
            raise InvalidSeriesError("--columns does not apply to a long table; --where selects its rows")
        if rows.times.name is None:
            raise InvalidSeriesError(f"no time column was found; name it with --time: {listing(rows.free, 12)}")
        return edges.networks(rows, by, value) if is_edge_list else long.objects_of(rows, by, value)
    if options.fill_zeros:
        warn("--fill-zeros is for a long table or an edge list, and fills nothing where each time has one row")
    if len(shape) > 1 and (options.columns or len(rows.free) != math.prod(shape)):
        raise InvalidSeriesError("--columns and --exclude apply to tables, and this array has more dimensions")
    chosen = value or filters.chosen_columns(rows.free, options.columns)
    rows = attrs.evolve(rows, free=chosen or (rows.free if len(shape) > 1 else _not_empty(rows)))
    return objects.wide(rows if options.kind == "categories" else objects.complete(rows, rows.free, True), shape)


def _not_empty(rows: Rows) -> list[str]:
    """Without the columns that are blank in every row. The description lists them among those that were left out."""
    table = rows.table
    doubtful = [name for name in rows.free if not table.is_numeric(name) or table.frame[name].isna().all()]
    blank = {name for name in doubtful if not any(cell.strip() for cell in table.as_written(name))}
    return [name for name in rows.free if name not in blank] or rows.free


def _are_edges(rows: Rows, shape: tuple[int, ...]) -> bool:
    few = len(rows.free) < FEWEST_NETWORK_ENTRIES
    return (
        few
        and len(shape) < 2
        and not (rows.options.matrix or rows.options.columns or matrices.named_entries(rows.free))
    )


def require_distinct_names(used: Sequence[str], settled: Settled) -> None:
    """Columns of one name are often the same thing twice, so they are used together only if they were asked for."""
    repeated = settled.whole.repeated
    counts = Counter(repeated[name] for name in used if name in repeated)
    if counts and max(counts.values()) > 1 and not settled.rows.options.columns:
        name = counts.most_common(1)[0][0]
        twins = [column for column in used if repeated.get(column) == name]
        raise InvalidSeriesError(
            f"two columns are called {name!r}, and here they are {listing(twins)}. Give "
            f"{typed('--exclude', ','.join(twins[1:]))} to keep the first, or "
            f"{typed('--columns', f'{used[0]}:{used[-1]}')} to use them all"
        )
