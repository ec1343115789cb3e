"""Rows in time order -> one object a time."""

from collections.abc import Sequence
from typing import Any

import attrs
import numpy as np
import pandas as pd

from objspace._typing import Floats
from objspace.errors import InvalidSeriesError
from objspace.io import matrices
from objspace.io.options import Options
from objspace.io.spacing import without_gaps
from objspace.io.table import Table, label_number, listing
from objspace.space.series import label_text

LARGEST_PIVOT = 100_000_000  # cells


@attrs.frozen(eq=False)
class Rows:
    """A table in time order, with each row's time, and the columns that are still without a role."""

    table: Table
    times: pd.Index
    free: list[str]
    options: Options
    notes: list[str]

    def require_unique(self, keys: Any, what: str, hint: str) -> None:
        """Refuse two rows with the same key, and name a column that tells them apart."""
        repeated = pd.Index(keys).duplicated()
        if repeated.any():
            second = int(repeated.argmax())
            first = int(np.flatnonzero(keys == keys[second])[0])
            pair = self.table.rows([first, second])
            rows = " and ".join(map(str, sorted(pair.frame.index)))
            for name in self.free:
                if len(set(pair.text(name))) > 1 and self.table.is_labels(name):
                    hint = f"Column {name!r} tells them apart: give --where {name}={pair.text(name)[0]}. {hint}"
                    break
            time = label_text(self.times[second])
            raise InvalidSeriesError(f"the {what} is repeated: rows {rows} both have {self.times.name} {time}. {hint}")


@attrs.frozen(eq=False)
class Objects:
    """A labelled series, what each observation is in words, and the columns that went into it."""

    series: pd.DataFrame | pd.Series
    what: str
    used: Sequence[str]


def series_of(items: Any, times: pd.Index) -> pd.Series:
    cells = np.empty(len(times), dtype=object)
    for position, item in enumerate(items):
        cells[position] = item
    return pd.Series(cells, index=times)


def wide(rows: Rows, shape: tuple[int, ...]) -> Objects:
    """One row a time. `shape` is that of an array's observations, if the table came from one."""
    table, names = rows.table, rows.free
    hint = "If each time has many rows, say how they form an object with --by and --value"
    rows.require_unique(rows.times, "time", hint)
    if len(shape) > 1:
        values = table.values(names).reshape(-1, *shape)
        return Objects(series_of(values, rows.times), f"a {' x '.join(map(str, shape))} array", names)
    if rows.options.kind in ("matrix", "network") or rows.options.matrix:
        return _matrices(rows)
    if not (rows.options.columns or rows.options.value):
        names = _without_labels(table, names)
    return _as_frame(table.values(names), names, rows, names, numbered=not table.unnamed.issuperset(names))


def _without_labels(table: Table, names: list[str]) -> list[str]:
    kinds = dict(zip(table.names, table.frame.dtypes, strict=True))
    labels = [name for name in names if kinds[name].kind not in "iuf" and table.is_labels(name)]
    for name in labels:
        if table.text(name)[-1].lower().rstrip("s:") in ("total", "grand total", "sum", "mean", "average"):
            raise table.fault(-1, name, "this row looks like a total, which is no observation; remove it")
    if len(labels) == len(names):
        raise InvalidSeriesError("the file has no column of numbers to test, beside its time")
    return [name for name in names if name not in labels]


def _as_frame(values: Floats, labels: Sequence[Any], rows: Rows, used: Sequence[str], numbered: bool = True) -> Objects:
    """Columns whose labels are all numbers are points of a support or grid."""
    points = [label_number(x, rows.table.decimal) if isinstance(x, str) else x for x in labels]
    if numbered and len(points) > 1 and None not in points:
        frame = pd.DataFrame(values, rows.times, pd.Index(points, dtype=float), copy=False)
        return Objects(frame, f"{len(points)} values at the points {listing(points)}", used)
    what = f"{len(labels)} values ({listing(labels)})" if len(labels) > 1 else f"one value ({labels[0]})"
    return Objects(pd.DataFrame(values, rows.times, labels, copy=False), what, used)


def _matrices(rows: Rows) -> Objects:
    entries = {} if rows.options.matrix else matrices.named_entries(rows.free)
    names = list(entries) or _without_labels(rows.table, rows.free)
    if entries:
        stack = matrices.from_names(rows.table.values(names), list(entries.values()))
        how = f"of {listing([a for a, b in entries.values() if a == b])}"
    else:
        stack, order = matrices.from_order(rows.table.values(names), rows.options.matrix)
        how = f"from {len(names)} columns in {order} order"
    return Objects(series_of(stack, rows.times), f"a {stack.shape[1]} x {stack.shape[2]} matrix {how}", names)


def samples(rows: Rows, value: list[str]) -> Objects:
    """The rows of each time as a sample, or with several values as a point cloud."""
    values, starts = rows.table.values(value), np.flatnonzero(~rows.times.duplicated())
    groups = np.split(values[:, 0] if len(value) == 1 else values, starts[1:])
    sizes = " to ".join(map(str, sorted({min(map(len, groups)), max(map(len, groups))})))
    return Objects(series_of(groups, rows.times[starts]), f"a sample of {sizes} rows of {listing(value)}", value)


def pivoted(rows: Rows, by: str, value: str) -> Objects:
    """A long table, with one row for each time and each value of `by`."""
    at, times = pd.factorize(rows.times)
    place, labels = _keys(rows, [by])
    hint = "Choose one series with --where"
    rows.require_unique(at * len(labels) + place[0], f"pair of time and {by}", hint)
    if len(times) * len(labels) > LARGEST_PIVOT:
        raise InvalidSeriesError(f"column {by!r} has {len(labels):,} different values: too many for --by")
    values = np.full((len(times), len(labels)), 0 if rows.options.fill_zeros else np.nan)
    values[at, place[0]] = rows.table.values([value])[:, 0]
    for i, j in np.argwhere(np.isnan(values))[:1]:
        raise InvalidSeriesError(
            f"a row is missing: none has {rows.times.name} {label_text(times[i])} and {by} {listing([labels[j]])}. "
            "Narrow the table with --where, or give --fill-zeros if an absent row means zero"
        )
    found = _as_frame(values, labels, attrs.evolve(rows, times=times.rename(rows.times.name)), [by, value])
    return attrs.evolve(found, what=f"{value} by {by}: {found.what}")


def edges(rows: Rows, ends: list[str], value: list[str]) -> Objects:
    """An edge list as sparse adjacency matrices on all the nodes that it names."""
    from scipy import sparse

    (sources, targets), nodes = _keys(rows, ends)
    weights = rows.table.values(value)[:, 0] if value else np.ones(len(sources))
    for row in np.flatnonzero(weights < 0)[:1]:
        raise rows.table.fault(row, value[0], "an edge cannot have a negative weight")
    directed = rows.options.directed
    if directed is None:
        links = sources != targets
        directed = bool(np.isin((sources * len(nodes) + targets)[links], targets * len(nodes) + sources).any())
        if not directed:
            rows.notes.append("No pair is listed both ways, so edges were read as undirected; --directed overrides.")
    times = without_gaps(rows.times.unique()) if rows.options.fill_zeros else rows.times.unique()
    at, graphs = times.get_indexer(rows.times), []
    if pd.DataFrame({"time": at, "source": sources, "target": targets}).duplicated().any():
        rows.notes.append("Rows that repeat an edge within one time were added up.")
    for part in np.split(np.arange(len(at)), np.searchsorted(at, range(1, len(times)))):
        graph = sparse.csr_array((weights[part], (sources[part], targets[part])), shape=(len(nodes),) * 2)
        graphs.append(graph if directed else graph + graph.T)
    kind = f"{'a ' if directed else 'an un'}directed network on {len(nodes):,} nodes"
    what = f"{kind}, with edges from {ends[0]} to {ends[1]}" + (f" weighted by {value[0]}" if value else "")
    return Objects(series_of(graphs, times), what, ends + value)


def long_matrices(rows: Rows, ends: list[str], value: str) -> Objects:
    """A long table, with one row for each time and each entry of a matrix."""
    at, times = pd.factorize(rows.times)
    (first, second), variables = _keys(rows, ends)
    size = len(variables)
    rows.require_unique((at * size + first) * size + second, "entry", "Choose one series with --where")
    if len(times) * size**2 > LARGEST_PIVOT:
        raise InvalidSeriesError(f"{size:,} variables are too many for a matrix")
    stack = np.full((len(times), size, size), np.nan)
    stack[at, first, second] = rows.table.values([value])[:, 0]
    stack = np.where(np.isnan(stack), stack.mT, stack)
    for t, i, j in np.argwhere(np.isnan(stack))[:1]:
        entry = listing([variables[i], variables[j]])
        raise InvalidSeriesError(f"a row is missing: none has the entry ({entry}) at {label_text(times[t])}")
    what = f"a {size} x {size} matrix of {listing(variables)}"
    return Objects(series_of(stack, times.rename(rows.times.name)), what, [*ends, value])


def _keys(rows: Rows, names: list[str]) -> tuple[Any, list[Any]]:
    """Each cell's place among the sorted labels that these columns share, and those labels."""
    table = rows.table
    keys: Any = np.array([table.numbers(name, ranges=True) for name in names])
    if np.isnan(keys).any():
        keys = np.array([table.text(name) for name in names], dtype=object)
        for column, row in np.argwhere(keys == "")[:1]:
            raise table.fault(row, names[column], "the label is missing")
    elif not all(map(table.is_numeric, names)):
        rows.notes.append(f"In {listing(names)}, a group such as 110+ or 1-4 stands at its lower end.")
    places, labels = pd.factorize(keys.ravel(), sort=True)
    return places.reshape(keys.shape), labels.tolist()
