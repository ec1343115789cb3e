"""A user's distance function as a space."""

from collections.abc import Callable
from typing import Any

import attrs
import numpy as np

from objspace import kit
from objspace.series.containers import container_of

WRONG_FORM = (TypeError, IndexError, AttributeError)


@attrs.frozen
class FunctionSpace:
    """Any objects under a user's distance function, whose type is unknown."""

    distance: Callable[[Any, Any], float]
    strong_negative_type = False

    @property
    def name(self) -> str:
        return getattr(self.distance, "__name__", type(self.distance).__name__)

    def validate(self, series: Any) -> list[Any]:
        """The objects in the first form that the function can take."""
        usual, *others = forms_of(series)
        if others and not self._takes(usual()[0]):
            return next((objects for form in others if self._takes((objects := form())[0])), usual())
        return usual()

    def _takes(self, item: Any) -> bool:
        try:
            self.distance(item, item)
        except WRONG_FORM:
            return False
        except Exception:  # it will come again, and then name the observation
            pass
        return True


def forms_of(series: Any) -> list[Callable[[], list[Any]]]:
    """What a user's function may expect: `own_copies`, narrow integers as they are, or rows with their labels."""
    container, objects = container_of(series), own_copies(series)
    forms: list[Callable[[], list[Any]]] = [lambda: objects]
    if objects and isinstance(objects[0], np.ndarray):
        if objects[0].dtype == np.int64 and np.asarray(kit.observations(series)[0]).dtype != np.int64:
            forms.append(lambda: [np.array(item) for item in kit.observations(series)])
        if container.columns is not None:
            forms.append(lambda: [row for _, row in container.data.iterrows()])
    return forms


def own_copies(series: Any) -> list[Any]:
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
