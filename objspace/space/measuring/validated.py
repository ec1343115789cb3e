"""Objects that a space has validated all together, as a series that can be taken apart like any other."""

from typing import Any

import attrs
import numpy as np

from objspace._utils.types import Floats
from objspace.series.containers import container_of
from objspace.series.containers.base import Container
from objspace.space.adapter import Adapter
from objspace.space.configured import ConfiguredSpace
from objspace.space.hooks import PROJECT


@attrs.frozen(eq=False)
class Validated(Adapter):
    """The distance of `base`, between any of some objects that need no more checks.

    `embed` and `pairwise` may depend on which objects they see, and `cross` may count on slices of its own container.
    """

    name = "validated"
    strong_negative_type = False

    base: Any
    in_own_container: bool = True

    def _withholds(self, member: str) -> bool:
        return member in ("embed", "pairwise") or (member == "cross" and not self.in_own_container)

    def validate(self, series: Any) -> Any:
        return series

    def distance(self, a: Any, b: Any) -> Any:
        return self.base.distance(a, b)


class _Rows(Validated):
    """Euclidean distance."""

    def embed(self, objects: Floats) -> Floats:
        return objects


def of_rows(rows: Floats, power: float) -> tuple[Container, ConfiguredSpace]:
    return container_of(rows), ConfiguredSpace(_Rows(None), "coordinates", package=PROJECT, power=power)


def euclidean(space: ConfiguredSpace) -> ConfiguredSpace:
    """The same space, under its own name, for the rows that its `embed` gave."""
    return attrs.evolve(space, base=_Rows(None))


def of_objects(objects: Any, space: ConfiguredSpace) -> tuple[Container, ConfiguredSpace]:
    plain = isinstance(objects, list | tuple | np.ndarray)
    container = container_of(objects if plain else [objects[place] for place in range(len(objects))])
    return container, attrs.evolve(space, base=Validated(space.base, plain))
