"""Long tables, in which many rows make up each time's object."""

from typing import Any

import attrs
import numpy as np
import pandas as pd

from objspace._utils.series import label_text
from objspace.errors import InvalidSeriesError
from objspace.io.layouts.objects import Objects, Rows, as_frame, complete, series_of
from objspace.io.numbers import is_missing
from objspace.io.table import listing
from objspace.io.time.spacing import without_gaps

LARGEST_PIVOT = 100_000_000  # cells
EDGE_ENDS = [("source", "target"), ("from", "to"), ("sender", "recipient"), ("sender", "receiver"), ("i", "j")]


def objects_of(rows: Rows, by: list[str], value: list[str]) -> Objects:
    """Samples, a pivoted table, matrices or networks, by how many columns spread each time's rows."""
    if rows.options.columns:
        raise InvalidSeriesError("--columns does not apply to a long table; --where selects its rows")
    network = rows.options.kind == "network"
    if not by and not network:
        return _samples(complete(rows, value, whole_times=False), value)
    by = by or _edge_ends(rows, [name for name in rows.free if name not in value])
    value = value or [name for name in rows.free if name not in by and not rows.table.is_labels(name)]
    rows = complete(rows, value, whole_times=True)
    if network and len(by) == 2 and len(value) <= 1:
        return _edges(rows, by, value)
    if network or len(value) != 1 or len(by) > 2:
        ends = "an edge's two ends" if network else "one column, or a matrix entry's two"
        raise InvalidSeriesError(f"this long table needs --by with {ends}, and one --value: {listing(rows.free, 12)}")
    return _pivoted(rows, by[0], value[0]) if len(by) == 1 else _matrices(rows, by, value[0])


def _edge_ends(rows: Rows, names: list[str]) -> list[str]:
    """By their names, or else by the usual layout: the time, the two ends, and the weight."""
    known = {name.lower(): name for name in names}
    for ends in EDGE_ENDS:
        if set(ends) <= set(known):
            return [known[end] for end in ends]
    return names[:2] if len(names) == 2 or rows.table.names[0] not in names else []


def _samples(rows: Rows, value: list[str]) -> Objects:
    """The rows of each time as a sample, or with several values as a point cloud."""
    values, starts = rows.table.values(value), np.flatnonzero(~rows.times.duplicated())
    groups = np.split(values[:, 0] if len(value) == 1 else values, starts[1:])
    sizes = " to ".join(map(str, sorted({min(map(len, groups)), max(map(len, groups))})))
    return Objects(series_of(groups, rows.times[starts]), f"a sample of {sizes} rows of {listing(value)}", value)


def _pivoted(rows: Rows, by: str, value: str) -> Objects:
    """A long table, with one row for each time and each value of `by`."""
    at, times = pd.factorize(rows.times)
    place, labels = _keys(rows, [by])
    hint = "Choose one series with --where"
    cells = at * len(labels) + place[0]
    rows.require_unique(cells, f"pair of time and {by}", hint)
    if len(times) * len(labels) > LARGEST_PIVOT:
        raise InvalidSeriesError(f"column {by!r} has {len(labels):,} different values: too many for --by")
    values = np.full((len(times), len(labels)), 0 if rows.options.fill_zeros else np.nan)
    values.ravel()[cells] = rows.table.values([value])[:, 0]
    if (absent := np.isnan(values)).any():
        i, j = np.argwhere(absent)[0]
        raise InvalidSeriesError(
            f"a row is missing: none has {rows.times.name} {label_text(times[i])} and {by} {listing([labels[j]])}. "
            "Narrow the table with --where, or give --fill-zeros if an absent row means zero"
        )
    found = as_frame(values, labels, attrs.evolve(rows, times=times.rename(rows.times.name)), [by, value])
    return attrs.evolve(found, what=f"{value} by {by}: {found.what}")


def _edges(rows: Rows, ends: list[str], value: list[str]) -> Objects:
    """An edge list as sparse adjacency matrices on all the nodes that it names."""
    from scipy import sparse

    (sources, targets), nodes = _keys(rows, ends)
    weights = rows.table.values(value)[:, 0] if value else np.ones(len(sources))
    if (weights < 0).any():
        raise rows.table.fault(int((weights < 0).argmax()), value[0], "an edge cannot have a negative weight")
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
    kind = f"{'a directed' if directed else 'an undirected'} network on {len(nodes):,} nodes"
    what = f"{kind}, with edges from {ends[0]} to {ends[1]}" + (f" weighted by {value[0]}" if value else "")
    return Objects(series_of(graphs, times), what, ends + value)


def _matrices(rows: Rows, ends: list[str], value: str) -> Objects:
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
    if np.isnan(stack).any():
        t, i, j = np.argwhere(np.isnan(stack))[0]
        entry = listing([variables[i], variables[j]])
        raise InvalidSeriesError(f"a row is missing: none has the entry ({entry}) at {label_text(times[t])}")
    what = f"a {size} x {size} matrix of {listing(variables)}"
    return Objects(series_of(stack, times.rename(rows.times.name)), what, [*ends, value])


def _keys(rows: Rows, names: list[str]) -> tuple[Any, list[Any]]:
    """Each cell's place among the sorted labels that these columns share, and those labels."""
    table = rows.table
    whole = all(table.frame[name].dtype.kind == "i" for name in names)  # long identifiers do not fit in a float
    keys: Any = np.array([table.frame[name] if whole else table.numbers(name, ranges=True) for name in names])
    if (words := ~np.isfinite(keys)).any():
        keys = np.array([table.text(name) for name in names], dtype=object)
        odd = words if words.mean() < 0.5 else keys == ""
        if odd.any():
            column, row = np.argwhere(odd)[0]
            cell = keys[column, row]
            cause = "the label is missing" if is_missing(cell) else f"{cell!r} is not a number like the other labels"
            raise table.fault(row, names[column], cause)
    elif not all(map(table.is_numeric, names)):
        rows.notes.append(f"In {listing(names)}, a group such as 110+ or 1-4 stands at its lower end.")
    places, labels = pd.factorize(keys.ravel(), sort=True)
    return places.reshape(keys.shape), labels.tolist()
