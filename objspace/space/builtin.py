"""The spaces that need no plugin: vectors, a precomputed matrix, and a user's function."""

from collections.abc import Callable
from typing import Any

import attrs
import numpy as np

from objspace import kit
from objspace._utils.types import Floats
from objspace.space.hooks import hookimpl
from objspace.space.precomputed import Precomputed
from objspace.space.protocol import SpaceFactory


@hookimpl
def objspace_spaces() -> dict[str, SpaceFactory]:
    return {Euclidean.name: Euclidean, Manhattan.name: Manhattan, "precomputed": Precomputed}


class _Vectors:
    used_for = "Numbers, vectors and arrays, such as returns or sensor readings"

    def validate(self, series: Any) -> Floats:
        """Numbers, vectors or arrays of one shape, each flattened to a row."""
        values = kit.as_array(series)
        square = values.ndim == 2 and values.shape[0] == values.shape[1] > 2
        if square and values.any() and not values.diagonal().any() and np.array_equal(values, values.T):
            kit.warn("this looks like a distance matrix but is read as vectors; pass space='precomputed'")
        return values.reshape(len(values), -1)


class Euclidean(_Vectors):
    """Euclidean distance between vectors.

    Strong negative type, like every subset of a separable Hilbert space (Lyons 2013).
    """

    name = "vector:euclidean"
    strong_negative_type = True

    def distance(self, a: Floats, b: Floats) -> float:
        return float(np.linalg.norm(np.subtract(a, b, dtype=float)))

    def embed(self, objects: Floats) -> Floats:
        return objects


class Manhattan(_Vectors):
    """Sum of absolute differences between vectors.

    Negative type, as a sum of distances on lines, but not strong: it sees only each coordinate's own law.
    """

    name = "vector:manhattan"
    strong_negative_type = False
    negative_type = "negative"

    def distance(self, a: Floats, b: Floats) -> float:
        return float(np.abs(np.subtract(a, b, dtype=float)).sum())

    def cross(self, first: Floats, second: Floats) -> Floats:
        from scipy.spatial.distance import cdist

        return np.asarray(cdist(first, second, "cityblock"))

    def coordinates(self, objects: Floats) -> Floats:
        """The vectors themselves, so that a linear model is linear in them."""
        return objects


@attrs.frozen
class FunctionSpace:
    """Any objects under a user's distance function, whose type is unknown."""

    distance: Callable[[Any, Any], float]
    strong_negative_type = False

    @property
    def name(self) -> str:
        return getattr(self.distance, "__name__", type(self.distance).__name__)

    def validate(self, series: Any) -> list[Any]:
        """The objects as they are, but that arrays are copied and real numbers are checked."""
        return [_own_copy(item, position) for position, item in enumerate(kit.observations(series))]


def _own_copy(item: Any, position: int) -> Any:
    if isinstance(item, list | tuple) and (floats := [part for part in item if isinstance(part, float)]):
        kit.as_numbers(floats, position)
    if not isinstance(item, float | np.generic | np.ndarray):
        return item
    kind = np.asarray(item).dtype.kind
    if kind == "f" or np.ma.is_masked(item):
        kit.as_numbers(item, position)
    # Narrow and unsigned integers wrap around when they are subtracted.
    return np.array(item, dtype={"i": np.int64, "u": np.int64, "f": np.float64}.get(kind))[()]
