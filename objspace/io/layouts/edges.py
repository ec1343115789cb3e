"""Edge lists -> networks."""

import itertools

import numpy as np
import pandas as pd

from objspace._utils.text import typed
from objspace.errors import InvalidSeriesError, warned
from objspace.io.layouts import keys
from objspace.io.layouts.objects import Objects, Rows, complete
from objspace.io.table import listing
from objspace.io.time.changes import merged_hours
from objspace.io.time.spacing import without_gaps
from objspace.series.containers.frames import series_of

ENDS = [
    *(("source", "target"), ("from", "to"), ("sender", "recipient"), ("sender", "receiver"), ("i", "j"), ("u", "v")),
    *(("src", "dst"), ("src", "tgt"), ("origin", "destination"), ("node1", "node2"), ("exporter", "importer")),
]
WEIGHTS = {"weight", "w", "count", "n", "value", "amount", "freq", "frequency", "duration", "flow", "volume", "rating"}


def networks(rows: Rows, ends: list[str], value: list[str]) -> Objects:
    """Sparse adjacency matrices on all the nodes that the list names."""
    from scipy import sparse

    ends = ends or _ends(rows, [name for name in rows.free if name not in value])
    value = value or [name for name in rows.free if name not in ends and not rows.table.is_labels(name)]
    if len(ends) != 2 or len(value) > 1:
        raise InvalidSeriesError(
            f"this edge list needs --by with an edge's two ends, and at most one --value: {listing(rows.free, 12)}"
        )
    rows = complete(rows, value, whole_times=True)
    warned(merged_hours(rows.times))
    (sources, targets), nodes = keys.names(rows.table, ends)
    weights = rows.table.values(value)[:, 0] if value else np.ones(len(sources))
    if (weights < 0).any():
        raise rows.table.fault(int((weights < 0).argmax()), value[0], "an edge cannot have a negative weight")
    directed = rows.options.directed
    if directed is None:
        links = sources != targets
        directed = bool(np.isin((sources * len(nodes) + targets)[links], targets * len(nodes) + sources).any())
        if not directed:
            rows.notes.append("No pair is listed both ways, so edges were read as undirected; --directed overrides.")
    times = rows.times.unique()
    if rows.options.fill_zeros:  # a time that was left out for a missing value is not an empty network
        every = without_gaps(times.union(rows.dropped).rename(times.name) if rows.dropped else times)
        times = every[~every.isin(rows.dropped)]
    at, graphs = times.get_indexer(rows.times), []
    if pd.DataFrame({"time": at, "source": sources, "target": targets}).duplicated().any():
        rows.notes.append("Rows that repeat an edge within one time were added up.")
    for part in np.split(np.arange(len(at)), np.searchsorted(at, range(1, len(times)))):
        graph = sparse.csr_array((weights[part], (sources[part], targets[part])), shape=(len(nodes),) * 2)
        graphs.append(graph if directed else graph + graph.T)
    kind = f"{'a directed' if directed else 'an undirected'} network on {len(nodes):,} nodes"
    what = f"{kind}, with edges from {ends[0]} to {ends[1]}" + (f" weighted by {value[0]}" if value else "")
    return Objects(series_of(graphs, times, nodes), what, ends + value)


def _holds_weights(rows: Rows, name: str) -> bool:
    """By its name, unless that is a letter as in v and w, or by its fractions."""
    if not rows.table.is_numeric(name):
        return False
    return (len(name) > 1 and name.lower() in WEIGHTS) or bool((rows.table.frame[name] % 1 > 0).any())


def _ends(rows: Rows, names: list[str]) -> list[str]:
    """By their names; or as the two that cannot be weights; or by the usual order, if they share their nodes."""
    known = {name.lower(): name for name in names}
    for ends in ENDS:
        if set(ends) <= set(known):
            return [known[end] for end in ends]
    table = rows.table
    unweighted = [name for name in names if name.lower() not in WEIGHTS]
    if len(names) == 2 and (weights := [name for name in names if _holds_weights(rows, name)]):
        raise InvalidSeriesError(
            f"column {weights[0]!r} looks like the weights, so the edges lack their other end. If it does name nodes, "
            f"give {typed('--by', ','.join(names))}"
        )
    for found in (names, [name for name in names if table.is_labels(name)], unweighted):
        if len(found) == 2:
            return found
    if len(names) < 2 or table.names[0] in names:
        return []
    nodes = {name: set(table.text(name)) for name in names[:6]}
    shared = {(a, b): len(nodes[a] & nodes[b]) / len(nodes[a] | nodes[b]) for a, b in itertools.combinations(nodes, 2)}
    usual, best = (names[0], names[1]), max(shared, key=lambda pair: shared[pair])
    if 2 * shared[usual] < shared[best]:
        choices = " or ".join(typed("--by", ",".join(pair)) for pair in (best, usual))
        raise InvalidSeriesError(f"it is ambiguous which columns are an edge's two ends; give {choices}")
    return list(usual)
