"""Partitions of the same items into clusters, whose names do not matter."""

from collections.abc import Collection, Mapping, Sequence, Set
from itertools import combinations
from typing import Any

import numpy as np

from objspace import kit
from objspace._utils.types import Floats, Ints
from objspace.errors import InvalidSeriesError
from objspace.space.builtin.categories import category_key

MOST_PAIRED, MOST_DRAWN = 50, 100  # items


class Partitions:
    """sqrt(1 - Rand index): the root of the share of pairs of items that are together in only one of two partitions

    Strong negative type: it is the Euclidean distance between the matrices that say which items are together.

    Shape: (n, items) labels of any kind. Or for each time a dict of items to labels, or a list of sets of items.

    Source: Lyons (2013).
    """

    name = "partition:rand"
    used_for = "Clusterings of the same items, where the labels' names do not matter"
    reads = "categories"
    strong_negative_type = True

    def validate(self, series: Any) -> Ints:
        """Each partition's clusters are numbered in the order of their first items."""
        partitions = [_as_labels(item, position) for position, item in enumerate(kit.observations(series))]
        if not partitions:
            raise InvalidSeriesError("the series is empty")
        items = list(partitions[0])
        if len(items) < 2:
            raise InvalidSeriesError("a partition is a label for each of two or more items", 0)
        codes = np.empty((len(partitions), len(items)), dtype=np.int64)
        for position, labels in enumerate(partitions):
            if labels.keys() != partitions[0].keys():
                odd = next(iter(labels.keys() ^ partitions[0].keys()))
                raise InvalidSeriesError(f"item {odd!r} is in only one of this partition and the first", position)
            numbers: dict[object, int] = {}
            codes[position] = [numbers.setdefault(labels[item], len(numbers)) for item in items]
        return codes

    def distance(self, a: Any, b: Any) -> float:
        first, second = self.validate([a, b])
        return float(self.cross(first[None], second[None])[0, 0])

    def cross(self, first: Ints, second: Ints) -> Floats:
        from objspace.space.builtin.disagreements import count_disagreements

        disagreements, items = np.empty((len(first), len(second))), first.shape[1]
        count_disagreements(np.sort(first), first.argsort(), np.ascontiguousarray(second), disagreements)
        return np.asarray(np.sqrt(disagreements / (items * (items - 1) / 2)))

    def draw(self, objects: Any, ax: Any, series: Any, times: Sequence[str], marked: Collection[Any]) -> None:
        """How often each two items are together."""
        codes, items = self.validate(series)[:, :MOST_DRAWN], _items(series)[:MOST_DRAWN]
        marks = [[_pairing(a, b) in marked or _pairing(b, a) in marked for b in items] for a in items]
        kit.draw_matrices(codes[:, None] == codes[..., None], ax, times, items, marks, meaning="share together")

    def features(self, objects: Ints, series: Any) -> dict[str, Floats]:
        """The number of clusters, the size of each item's, and unless the items are many, which pairs are together."""
        items = _items(series)
        sizes = np.array([np.bincount(row)[row] for row in objects], dtype=np.float64)
        columns = {"number of clusters": objects.max(axis=1) + 1.0}
        columns |= {f"size of the cluster of {item}": column for item, column in zip(items, sizes.T, strict=True)}
        for i, j in combinations(range(len(items) if len(items) <= MOST_PAIRED else 0), 2):
            columns[_pairing(items[i], items[j])] = 1.0 * (objects[:, i] == objects[:, j])
        return columns


def _items(series: Any) -> list[Any]:
    first = kit.observations(series)[0]
    is_positional = isinstance(first, list | tuple | np.ndarray) and not any(isinstance(each, Set) for each in first)
    return kit.part_labels(series, len(first)) if is_positional else list(_as_labels(first, 0))


def _pairing(one: Any, other: Any) -> str:
    return f"pairing of {one} with {other}"


def _as_labels(partition: Any, position: int) -> dict[object, object]:
    """The label of each item."""
    if type(partition) is np.ndarray and partition.ndim == 1 and partition.dtype.kind in "biuU":
        return dict(enumerate(partition.tolist()))
    if isinstance(partition, Mapping) or hasattr(partition, "iloc"):
        return {item: category_key(label, position) for item, label in partition.items()}
    if not isinstance(partition, list | tuple | Set | np.ndarray) or getattr(partition, "ndim", 1) != 1:
        raise InvalidSeriesError("a partition is a label for each of two or more items", position)
    if all(isinstance(cluster, Set) for cluster in partition):
        labels: dict[object, object] = {item: number for number, cluster in enumerate(partition) for item in cluster}
        if len(labels) < sum(map(len, partition)):
            raise InvalidSeriesError("its sets overlap, and in a partition each item is in one", position)
        return labels
    if isinstance(partition, Set) or any(isinstance(label, list | np.ndarray) for label in partition):
        raise InvalidSeriesError("give a label for each item in order, or each cluster as a set of items", position)
    return {item: category_key(label, position) for item, label in enumerate(partition)}
