"""Networks: adjacency arrays, scipy.sparse matrices, labelled DataFrames or networkx graphs."""

from collections.abc import Collection, Sequence
from typing import Any

import numpy as np

from objspace import InvalidSeriesError, kit
from objspace.kit import Floats
from objspace_geometry.graphs import graphs_like

LARGEST_EMBEDDING = 1 << 25  # entries; past it, the Laplacians stay sparse
ROUNDING = 1e-10  # of the heaviest edge; anything lighter in a prediction is no edge
MOST_FEATURES = 2500  # degrees, and as many edges
MOST_DRAWN = 100  # nodes


class Laplacian:
    """||L(A) - L(B)||, with the graph Laplacian L(A) = diag(degrees) - A

    Strong negative type: a one-to-one Euclidean embedding of graphs without self-loops, which a Laplacian
    does not see. Directed graphs take out-degrees. Graphs with node labels are aligned by label, and a node
    that a graph lacks is isolated there. `weight` names the edge attribute of networkx graphs.

    Shape: (n, nodes, nodes), or n sparse matrices, labelled DataFrames or networkx graphs.

    Source: Dubey and Müller (2019).
    """

    name = "network:laplacian"
    strong_negative_type = True
    used_for = "Networks or graphs: edge lists, or adjacency matrices"
    reads = "network"

    def __init__(self, weight: str | None = "weight") -> None:
        self.weight = weight

    def validate(self, series: Any) -> list[Any]:
        """Sparse adjacency matrices on one set of nodes."""
        from scipy import sparse

        graphs = kit.observations(series)
        if not graphs:
            raise InvalidSeriesError("the series is empty")
        labels = [_node_labels(graph, position) for position, graph in enumerate(graphs)]
        labelled = np.array([names is not None for names in labels])
        kit.refuse(labelled != labelled[0], "graphs with node labels are mixed with plain matrices")
        matrices = [self._adjacency(graph, position) for position, graph in enumerate(graphs)]
        if not labelled[0]:
            size = matrices[0].shape[0]
            kit.refuse(
                [matrix.shape[0] != size for matrix in matrices], f"it does not have {size} nodes like the first"
            )
            return [matrix.tocsr() for matrix in matrices]
        places: dict[Any, int] = {}
        aligned = [np.array([places.setdefault(name, len(places)) for name in names or []], int) for names in labels]
        shape = (max(1, len(places)),) * 2
        return [
            sparse.csr_array((m.data, (at[m.row], at[m.col])), shape) for m, at in zip(matrices, aligned, strict=True)
        ]

    def _adjacency(self, graph: Any, position: int) -> Any:
        from scipy import sparse

        if hasattr(graph, "edges"):
            if not len(graph):
                return sparse.coo_array((1, 1))
            networkx = kit.require("networkx", "networkx")
            for *_, weight in graph.edges(data=self.weight, default=1):
                kit.as_numbers(weight, position)
            graph = networkx.to_scipy_sparse_array(graph, weight=self.weight, dtype=float)
        elif hasattr(graph, "columns"):
            graph = graph.loc[:, graph.index]
        if not sparse.issparse(graph):
            graph = kit.as_numbers(graph, position)
        if graph.ndim != 2 or graph.shape[0] != graph.shape[1]:
            raise InvalidSeriesError(f"an adjacency matrix is square, but its shape is {graph.shape}", position)
        matrix = sparse.coo_array(graph, copy=True)
        if matrix.nnz and kit.as_numbers(matrix.data, position).min() < 0:
            raise InvalidSeriesError("it has an edge of negative weight", position)
        return matrix.astype(float)

    def distance(self, a: Any, b: Any) -> float:
        return float(self.cross(*([graph] for graph in self.validate([a, b])))[0, 0])

    def embed(self, objects: Sequence[Any]) -> Floats | None:
        rows = _laplacians(objects)[0]
        return np.asarray(rows.toarray()) if rows.shape[0] * rows.shape[1] <= LARGEST_EMBEDDING else None

    def from_coordinates(self, rows: Floats, objects: Sequence[Any], series: Any) -> list[Any]:
        """The weights are the entries off the diagonal, negated. One that would be negative is no edge."""
        from scipy import sparse

        (laplacians, entries), size = _laplacians(objects), objects[0].shape[0]
        sources, targets = np.divmod(entries, size)
        links = np.flatnonzero(sources != targets)
        sources, targets, observed, weights = sources[links], targets[links], laplacians[:, links], -rows[:, links]
        reverse = np.lexsort([sources, targets])
        if np.array_equal(sources, targets[reverse]) and not (observed != observed[:, reverse]).nnz:
            weights = (weights + weights[:, reverse]) / 2  # undirected, so not even the rounding may differ
        lightest = ROUNDING * np.abs(observed.data).max(initial=0)
        matrices = []
        for row in weights:
            kept = row > lightest
            matrices.append(sparse.coo_array((row[kept], (sources[kept], targets[kept])), (size, size)))
        return graphs_like(kit.observations(series), matrices, self.weight)

    def features(self, objects: Sequence[Any], series: Any) -> dict[str, Floats]:
        """The degree of each node, and the weight of each edge. Of very many, those are kept that vary most."""
        (laplacians, entries), size = _laplacians(objects), objects[0].shape[0]
        nodes = _nodes(series, size)
        is_directed = any((graph != graph.T).nnz for graph in objects)
        sources, targets = np.divmod(entries, size)
        variances = (laplacians.power(2).mean(axis=0) - laplacians.mean(axis=0) ** 2)[: len(entries)]
        degrees, edges = sources == targets, sources != targets if is_directed else sources < targets
        columns = {}
        for kind in (degrees, edges):
            places = _most_varied(np.flatnonzero(kind), variances)
            for place, column in zip(places, np.abs(laplacians[:, places].toarray()).T, strict=True):
                columns[_feature_name(nodes[sources[place]], nodes[targets[place]], is_directed)] = column
        return columns

    def draw(self, objects: Any, ax: Any, series: Any, times: Sequence[str], marked: Collection[Any]) -> None:
        """The adjacency matrices, or of many nodes those of the busiest."""
        graphs = self.validate(series)  # so that the nodes are in the order of their names
        degrees = np.ravel(sum(graph.sum(axis=0) + graph.sum(axis=1) for graph in graphs))
        kept, every = np.sort(np.argsort(-degrees, kind="stable")[:MOST_DRAWN]), _nodes(series, len(degrees))
        nodes, matrices = (
            [every[place] for place in kept],
            np.array([graph[kept][:, kept].toarray() for graph in graphs]),
        )
        marks = [[_is_marked(source, target, marked) for target in nodes] for source in nodes]
        meaning = "weight" if len(kept) == len(every) else f"weight, among the busiest {len(kept)} nodes"
        kit.draw_matrices(matrices, ax, times, nodes, marks, meaning=meaning)

    def cross(self, first: Sequence[Any], second: Sequence[Any]) -> Floats:
        rows = _laplacians([*first, *second])[0]
        others = rows[len(first) :]
        gaps = (others - rows[[i] * len(second)] for i in range(len(first)))
        return np.sqrt([gap.power(2).sum(axis=1) for gap in gaps])


def _nodes(series: Any, size: int) -> list[Any]:
    labels = [_node_labels(graph, 0) for graph in kit.observations(series)]
    return list(dict.fromkeys(name for names in labels for name in names or ())) or kit.part_labels(series, size)


def _is_marked(source: Any, target: Any, marked: Collection[Any]) -> bool:
    names = (
        _feature_name(source, target, True),
        _feature_name(source, target, False),
        _feature_name(target, source, False),
    )
    return any(name in marked for name in names)


def _most_varied(places: Any, variances: Floats) -> Any:
    """Ties are all left out, or the order of the nodes would decide, and with it that of the series."""
    if len(places) <= MOST_FEATURES:
        return places
    return places[variances[places] > (1 + ROUNDING) * np.sort(variances[places])[-MOST_FEATURES - 1]]


def _feature_name(source: Any, target: Any, is_directed: bool) -> str:
    if source == target:
        return f"degree of {source}"
    return f"edge from {source} to {target}" if is_directed else f"edge between {source} and {target}"


def _node_labels(graph: Any, position: int) -> list[Any] | None:
    if hasattr(graph, "edges"):
        return list(graph)
    if not hasattr(graph, "columns"):
        return None
    if set(graph.index) != set(graph.columns) or not graph.index.is_unique:
        raise InvalidSeriesError("its rows and its columns must name the same nodes, once each", position)
    return list(graph.index)


def _laplacians(adjacencies: Sequence[Any]) -> tuple[Any, Any]:
    """One sparse row a graph, over the entries that some Laplacian uses, and their places in a flattened matrix."""
    from scipy import sparse

    size, edges = adjacencies[0].shape[0], sparse.vstack(adjacencies, format="csr").tocoo()
    graphs, sources = np.divmod(edges.row.astype(np.int64), size)
    links = sources != edges.col
    graphs, sources, targets, weights = graphs[links], sources[links], edges.col[links], edges.data[links]
    # Each edge lowers its own entry, and adds to its source's degree.
    used, columns = np.unique(np.r_[sources * size + targets, sources * (size + 1)], return_inverse=True)
    shape = (len(adjacencies), max(1, len(used)))
    return sparse.csr_array((np.r_[-weights, weights], (np.r_[graphs, graphs], columns)), shape=shape), used
