"""The spaces that need no plugin: vectors, categories, partitions, a precomputed matrix, and a user's function."""

from objspace.space.builtin.categories import Categories
from objspace.space.builtin.metrics import METRICS
from objspace.space.builtin.partitions import Partitions
from objspace.space.builtin.precomputed import Precomputed
from objspace.space.builtin.sets import BETWEEN_SETS
from objspace.space.builtin.vectors import Euclidean, Manhattan
from objspace.space.hooks import hookimpl
from objspace.space.protocol import SpaceFactory


@hookimpl
def objspace_spaces() -> dict[str, SpaceFactory]:
    return {
        Euclidean.name: Euclidean,
        Manhattan.name: Manhattan,
        **{metric.name: metric for metric in (*METRICS, *BETWEEN_SETS)},
        Categories.name: Categories,
        Partitions.name: Partitions,
        "precomputed": Precomputed,
    }
