"""As much of a series as its picture needs, at a cost that does not grow with its length."""

import math
from typing import Any, Self

import attrs
import numpy as np

from objspace._utils.types import Floats, Ints

MOST_POINTS = 3000
ANCHORS = 48


def step_for(n: int) -> int:
    """The picture shows every step-th observation."""
    return math.ceil(n / MOST_POINTS)


def evenly_spaced(n: int, count: int) -> Ints:
    return np.unique(np.linspace(0, n - 1, count).round().astype(np.int64))


def levels_of(objects: Any, shown: slice) -> Floats | None:
    """The mean value of each object that is shown, if they are arrays of real numbers."""
    if not isinstance(objects, np.ndarray) or objects.dtype.kind != "f":
        return None
    return np.asarray(objects[shown].mean(axis=tuple(range(1, objects.ndim))), dtype=np.float64)


@attrs.frozen(eq=False)
class Projection:
    """The distances from the observations that are shown to a few anchors, those among the anchors, and `levels_of`."""

    near: Floats
    among: Floats
    levels: Floats | None

    @classmethod
    def of(cls, near: Floats, among: Floats, objects: Any, shown: slice) -> Self:
        return cls(near, among, levels_of(objects, shown))

    @classmethod
    def of_matrix(cls, distances: Floats, objects: Any) -> Self:
        anchors, shown = evenly_spaced(len(distances), ANCHORS), slice(None, None, step_for(len(distances)))
        return cls.of(distances[anchors, shown].T, distances[np.ix_(anchors, anchors)], objects, shown)

    def __add__(self, later: "Projection") -> "Projection":
        levels = None if self.levels is None or later.levels is None else np.append(self.levels, later.levels)
        return Projection(np.vstack([self.near, later.near]), self.among, levels)
