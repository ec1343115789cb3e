"""Changes of slope, which make the level a broken line."""

from collections.abc import Mapping, Sequence
from typing import Any, Self

import attrs
import numpy as np

from objspace._utils.types import Floats, Ints
from objspace.model.terms.base import Term, counted, signed_size
from objspace.series.time.lookup import first_from
from objspace.series.time.timeline import Timeline

FEWEST_IN_A_PIECE = 8  # of each season, for residuals to stay within it


def hinges(axis: Floats, places: Sequence[int]) -> Floats:
    """For each place, a column that is 0 up to it, and then grows with the axis."""
    return np.asarray(np.maximum(axis[:, None] - axis[list(places)], 0))


@attrs.frozen(eq=False)
class Kinks(Term):
    """`places` are the positions at which the line bends. It has a slope before the first one too."""

    timeline: Timeline
    places: Sequence[int]
    unclear: Sequence[str] = ()

    @classmethod
    def of(cls, arguments: Mapping[str, Any], timeline: Timeline) -> list[Self]:
        placed = [first_from(timeline, each, "kink") for each in arguments["kinks"] or ()]
        places = sorted(place for place, _ in placed)
        for place, following in zip(places, [*places[1:], timeline.n - 1], strict=False):
            if following == place:
                raise ValueError(f"the kink at {timeline.text(place)} is repeated, or has nothing after it; remove it")
        return [cls(timeline, places, [warning for _, warnings in placed for warning in warnings])] if places else []

    @property
    def words(self) -> str:
        return counted(len(self.places), "kink")

    @property
    def count(self) -> int:
        return 1 + len(self.places)

    def warnings(self) -> list[str]:
        return list(self.unclear)

    def in_plain_words(self) -> list[str]:
        return self._at_times("a change of slope", "changes of slope", self.timeline, self.places)

    def record(self) -> dict[str, Any]:
        return {"kinks": self.places, "kink_times": map(self.timeline.text, self.places)}

    def columns(self) -> Floats:
        return hinges(self._steps, [0, *self.places])

    @property
    def _steps(self) -> Floats:
        """The time, in the series' usual steps."""
        axis = self.timeline.axis()
        return np.asarray(axis / np.median(np.diff(axis)))

    def contrasts(self) -> dict[str, Floats]:
        names = [f"change of the slope a step at {self.timeline.text(place)}" for place in self.places]
        return dict(zip(names, np.eye(self.count)[1:], strict=True))

    def coefficients(self, effect: Floats) -> dict[str, float]:
        slopes = np.diff(effect, axis=0) / np.diff(self._steps)[:, None]
        changes = (signed_size(slopes[place] - slopes[place - 1]) for place in self.places)
        return dict(zip(self.contrasts(), changes, strict=True))

    def groups(self, seasons: int) -> Ints | int:
        """The spread may change with the slope."""
        pieces = np.searchsorted(self.places, np.arange(self.timeline.n), side="right")
        return pieces if np.bincount(pieces).min() >= FEWEST_IN_A_PIECE * seasons else 0
