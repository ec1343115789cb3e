"""The distances of one series that are known already, for an analysis that would otherwise ask for them again."""

from typing import Any

import attrs

from objspace._utils.types import Floats, Ints


@attrs.define(eq=False)
class DistanceCache:
    """`matrix` has them all, raised to the space's power. Until then, `pairs` has those that `distance` has given.

    It serves part of the series if it has the `positions` of that part.
    """

    matrix: Floats | None = None
    pairs: dict[tuple[int, int], float] = attrs.field(factory=dict)
    positions: Ints | None = None

    def in_series(self, places: Ints) -> Ints:
        return places if self.positions is None else self.positions[places]

    def __reduce__(self) -> tuple[Any, ...]:
        """Another process starts with none."""
        return DistanceCache, ()
