"""`objspace.mapped_space`: embed, then measure."""

from collections.abc import Callable, Collection, Sequence
from typing import Any

import attrs
import numpy as np

from objspace import kit
from objspace._utils.text import function_name
from objspace._utils.types import Axes, Floats
from objspace.composed.part import Member, Part, members_of, positions_of
from objspace.errors import InvalidSeriesError, blaming
from objspace.series.containers import container_of
from objspace.space.adapter import Adapter
from objspace.space.configured import ConfiguredSpace
from objspace.space.protocol import SpaceLike
from objspace.space.registry import resolve

FORWARDED = ("triangle_inequality", "round_trip", "tolerance")


def mapped_space(
    function: Callable[[Any], Any],
    space: SpaceLike = "vector:euclidean",
    *,
    inverse: Callable[[Any], Any] | None = None,
    one_to_one: bool = False,
) -> ConfiguredSpace:
    """The space in which a and b are as far apart as `function(a)` and `function(b)` are in another.

    Parameters
    ----------
    function
        Of one object, such as a text's embedding. An analysis calls it once for each object.
    space
        That of its values, as for `objspace.test`. Features and pictures are those of the values.
    inverse
        From a value back to an object, so that a model has fitted values.
    one_to_one
        Whether different objects always get different values. Only then is a strong negative type kept.

    Returns
    -------
    ObjectSpace
        To pass as `space`.

    Examples
    --------
    >>> import objspace
    >>> objspace.distances(["a", "abc"], objspace.mapped_space(len))[0].tolist()
    [0.0, 2.0]
    """
    if not callable(function) or not (inverse is None or callable(inverse)):
        raise TypeError("mapped_space takes a function of one object, and then the space of its values")
    target = resolve(space)
    if target.reads == "distances":
        raise ValueError("the values of a function are objects, and no matrix of distances; give their own space")
    base = Mapped(attrs.evolve(target, power=1.0), function, inverse, one_to_one and not target.sees_only_part)
    return ConfiguredSpace(base, base.name, target.options, power=target.power, family="mapped")


@attrs.frozen(eq=False)
class Mapped(Adapter):
    base: ConfiguredSpace
    function: Callable[[Any], Any]
    inverse: Callable[[Any], Any] | None
    one_to_one: bool

    needs_whole_series = True  # or the function would run on the landmarks again with each chunk

    def _withholds(self, member: str) -> bool:
        """The others take the base's own objects."""
        return member not in FORWARDED

    @property
    def name(self) -> str:
        return f"{self.base.name} of {function_name(self.function)}"

    @property
    def sees_only_part(self) -> bool:
        return not self.one_to_one

    @property
    def negative_type(self) -> str:
        return self._kept(self.base.negative_type)

    @property
    def strong_negative_type(self) -> bool:
        return self.negative_type == "strong"

    def negative_type_of(self, objects: Sequence[Member]) -> str:
        return self._kept(objects[0].whole.sample.negative_type)

    def _kept(self, kind: str) -> str:
        return "negative" if kind == "strong" and not self.one_to_one else kind

    def validate(self, series: Any) -> list[Member]:
        container = container_of(series)
        values = [self._value(item, position, container) for position, item in enumerate(kit.observations(series))]
        with blaming(f"the value of {function_name(self.function)}"):
            return members_of(Part.of(values, self.base), len(values))

    def _value(self, item: Any, position: int, container: Any) -> Any:
        """It gets a copy of an array, and a table's row with its labels."""
        try:
            if container.columns is not None:
                item = container.data.iloc[position]
            return self.function(item.copy() if isinstance(item, np.ndarray) or hasattr(item, "iloc") else item)
        except (MemoryError, Warning):
            raise
        except Exception as error:
            cause = f"the function {function_name(self.function)} raised {type(error).__name__}: {error}"
            raise InvalidSeriesError(cause, position) from error

    def distance(self, a: Member, b: Member) -> float:
        return float(a.whole.distance(a.position, b.whole, b.position))

    def embed(self, objects: Sequence[Member]) -> Any:
        rows = objects[0].whole.sample.embedding
        return None if rows is None else rows[positions_of(objects)]

    def cross(self, first: Sequence[Member], second: Sequence[Member]) -> Any:
        """It declines a distance that goes pair by pair, so that the core keeps each."""
        return None if self.base.is_pair_by_pair else first[0].whole.block(positions_of(first), positions_of(second))

    def coordinates(self, objects: Sequence[Member]) -> Any:
        rows = objects[0].whole.rows
        return None if rows is None else rows[positions_of(objects)]

    def from_coordinates(self, rows: Floats, objects: Sequence[Member], series: Any) -> list[Any]:
        if self.inverse is None:
            raise NotImplementedError("give mapped_space the inverse= of its function, or test the values themselves")
        return [self.inverse(value) for value in kit.observations(objects[0].whole.objects_at(rows))]

    def features(self, objects: Sequence[Member], series: Any) -> Any:
        return objects[0].whole.features_at(positions_of(objects))

    def draw(self, objects: Sequence[Member], ax: Axes, times: Sequence[str], marked: Collection[Any]) -> None:
        objects[0].whole.draw(positions_of(objects), ax, times, marked)
