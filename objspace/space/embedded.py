"""A space that has `embed` needs no other member."""

from contextlib import suppress
from typing import Any

import attrs
import numpy as np

from objspace import kit
from objspace.errors import InvalidSeriesError
from objspace.space.adapter import Adapter
from objspace.space.builtin.function import own_copies
from objspace.space.protocol import REQUIRED_MEMBERS


def completed(space: Any) -> Any:
    """The space itself, unless it can embed and lacks a required member."""
    if hasattr(space, "embed") and not all(hasattr(space, member) for member in REQUIRED_MEMBERS):
        return ByEmbedding(space)
    return space


@attrs.frozen(eq=False)
class ByEmbedding(Adapter):
    """Each member that the `base` lacks is that of the Euclidean distance between its rows."""

    base: Any

    @property
    def name(self) -> str:
        return str(getattr(self.base, "name", type(self.base).__name__))

    @property
    def strong_negative_type(self) -> bool:
        usual = getattr(self.base, "negative_type", "strong") == "strong"
        return bool(getattr(self.base, "strong_negative_type", usual))

    def validate(self, series: Any) -> Any:
        """By default one array, if the objects are numbers or arrays of one shape, and otherwise a list."""
        if hasattr(self.base, "validate"):
            return self.base.validate(series)
        objects = own_copies(series)
        if all(isinstance(item, int | float | np.number | np.ndarray | list) for item in objects):
            with suppress(InvalidSeriesError):
                return kit.as_array(objects)
        return objects

    def distance(self, a: Any, b: Any) -> float:
        if hasattr(self.base, "distance"):
            return float(self.base.distance(a, b))
        first, second = np.asarray(self.base.embed(self._pair(a, b)), dtype=np.float64)
        return float(np.linalg.norm(first - second))

    def _pair(self, a: Any, b: Any) -> Any:
        are_arrays = all(isinstance(each, np.ndarray | np.number) for each in (a, b))
        return np.array([a, b]) if are_arrays and a.shape == b.shape else [a, b]
