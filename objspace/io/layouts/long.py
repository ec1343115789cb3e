"""Long tables, in which many rows make up each time's object."""

import attrs
import numpy as np
import pandas as pd

from objspace._utils.text import a_shape, label_text
from objspace._utils.types import Floats
from objspace.errors import InvalidSeriesError, warn, warned
from objspace.io.layouts import keys
from objspace.io.layouts.objects import Objects, Rows, as_frame, complete
from objspace.io.table import listing
from objspace.io.time.changes import merged_hours
from objspace.series.containers.frames import series_of

LARGEST_PIVOT = 100_000_000  # cells
ONE_SERIES = "Choose one series with --where"


def objects_of(rows: Rows, by: list[str], value: list[str]) -> Objects:
    """Samples, a pivoted table or matrices, by how many columns spread each time's rows."""
    if not by:
        return _samples(complete(rows, value, whole_times=False), value)
    value = value or [name for name in rows.free if name not in by and not rows.table.is_labels(name)]
    if len(value) != 1 or len(by) > 2:
        raise InvalidSeriesError(
            "this long table needs --by with one column, or a matrix entry's two, and one --value: "
            + listing(rows.free, 12)
        )
    rows = complete(rows, value, whole_times=True)
    return _pivoted(rows, by[0], value[0]) if len(by) == 1 else _matrices(rows, by, value[0])


def stacked_matrices(rows: Rows) -> Objects | None:
    """Each time's matrix as a block of rows, of which one column names the others, as pandas' cov() writes them."""
    table, free = rows.table, set(rows.free)
    for key in rows.free[:3]:
        cells = set(table.text(key))
        variables = [name for name in rows.free if name in cells] if cells <= free - {key} else []
        if len(variables) > 1:
            rows = complete(rows, variables, whole_times=True)
            at, times = pd.factorize(rows.times)
            places = pd.Index(variables).get_indexer(rows.table.text(key))
            rows.require_unique(at * len(variables) + places, "row of a matrix", ONE_SERIES)
            stack = _empty_stack(len(times), len(variables))
            stack[at, places] = rows.table.values(variables)
            return _as_matrices(stack, times.rename(rows.times.name), variables, [key, *variables])
    return None


def _samples(rows: Rows, value: list[str]) -> Objects:
    """The rows of each time as a sample, or with several values as a point cloud."""
    if rows.options.fill_zeros:
        warn(
            "--fill-zeros fills nothing in samples, since the file does not show how many rows are absent. If each row "
            "is one unit's, such as a shop's, name that column with --by"
        )
    warned(merged_hours(rows.times))
    values, starts = rows.table.values(value), np.flatnonzero(~rows.times.duplicated())
    groups = np.split(values[:, 0] if len(value) == 1 else values, starts[1:])
    sizes = " to ".join(map(str, sorted({min(map(len, groups)), max(map(len, groups))})))
    return Objects(series_of(groups, rows.times[starts]), f"a sample of {sizes} rows of {listing(value)}", value)


def _pivoted(rows: Rows, by: str, value: str) -> Objects:
    """A long table, with one row for each time and each value of `by`."""
    at, times = pd.factorize(rows.times)
    place, labels = keys.groups(rows, by)
    cells = at * len(labels) + place
    rows.require_unique(cells, f"pair of time and {by}", ONE_SERIES)
    if len(times) * len(labels) > LARGEST_PIVOT:
        raise InvalidSeriesError(f"column {by!r} has {len(labels):,} different values: too many for --by")
    values = np.full((len(times), len(labels)), 0 if rows.options.fill_zeros else np.nan)
    values.ravel()[cells] = rows.table.values([value])[:, 0]
    if (absent := np.isnan(values)).any():
        if doubt := keys.misspelled(labels, place):
            raise InvalidSeriesError(f"in column {by!r}, {doubt}, so each lacks some times. Correct the file")
        j = min(np.flatnonzero(absent.any(axis=0)), key=lambda place: absent[:, place].sum())  # the commonest label
        i = absent[:, j].argmax()
        only_then = np.flatnonzero(~absent[i] & (absent.sum(axis=0) == len(times) - 1))
        if len(times) > 2 and len(only_then) == 1 and absent[:, only_then[0]].sum() > absent[:, j].sum():
            instead = f"Only that time has {labels[only_then[0]]!r}: if that stands for it, correct the file. "
        else:
            instead = ""
        raise InvalidSeriesError(
            f"a row is missing: none has {rows.times.name} {label_text(times[i])} and {by} {listing([labels[j]])}. "
            f"{instead}Narrow the table with --where, or give --fill-zeros if an absent row means zero"
        )
    found = as_frame(values, labels, attrs.evolve(rows, times=times.rename(rows.times.name)), [by, value])
    return attrs.evolve(found, what=f"{value} by {by}: {found.what}")


def _matrices(rows: Rows, ends: list[str], value: str) -> Objects:
    """A long table, with one row for each time and each entry of a matrix."""
    at, times = pd.factorize(rows.times)
    (first, second), variables = keys.names(rows.table, ends)
    size = len(variables)
    rows.require_unique((at * size + first) * size + second, "entry", ONE_SERIES)
    stack = _empty_stack(len(times), size)
    stack[at, first, second] = rows.table.values([value])[:, 0]
    if rows.options.fill_zeros:
        stack[np.isnan(stack) & np.isnan(stack.mT)] = 0
    return _as_matrices(stack, times.rename(rows.times.name), variables, [*ends, value])


def _empty_stack(count: int, size: int) -> Floats:
    if count * size**2 > LARGEST_PIVOT:
        raise InvalidSeriesError(f"{size:,} variables are too many for a matrix")
    return np.full((count, size, size), np.nan)


def _as_matrices(stack: Floats, times: pd.Index, variables: list[str], used: list[str]) -> Objects:
    """An entry that is given once serves both sides."""
    stack = np.where(np.isnan(stack), stack.mT, stack)
    if np.isnan(stack).any():
        t, i, j = np.argwhere(np.isnan(stack))[0]
        entry = listing([variables[i], variables[j]])
        raise InvalidSeriesError(f"a row is missing: none has the entry ({entry}) at {label_text(times[t])}")
    what = f"{a_shape((len(variables), len(variables)))} matrix of {listing(variables)}"
    return Objects(series_of(stack, times, variables), what, used)
