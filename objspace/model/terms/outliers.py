"""Observations that each get a term of their own, and so count for nothing in the fit."""

from collections.abc import Mapping, Sequence
from typing import Any, Self

import attrs
import numpy as np

from objspace._utils.types import Floats, Ints
from objspace.model.terms.base import Term, counted, signed_size
from objspace.series.time.lookup import position_at
from objspace.series.time.timeline import Timeline


@attrs.frozen(eq=False)
class Outliers(Term):
    timeline: Timeline
    places: Sequence[int]
    unclear: Sequence[str] = ()

    @classmethod
    def of(cls, arguments: Mapping[str, Any], timeline: Timeline) -> list[Self]:
        placed = [position_at(timeline, each, "outlier") for each in arguments["outliers"] or ()]
        places = sorted({place for place, _ in placed})
        return [cls(timeline, places, [warning for _, warnings in placed for warning in warnings])] if places else []

    @property
    def words(self) -> str:
        return counted(self.count, "outlier")

    @property
    def count(self) -> int:
        return len(self.places)

    @property
    def stepwise(self) -> bool:
        return True

    def warnings(self) -> list[str]:
        return list(self.unclear)

    def in_plain_words(self) -> list[str]:
        return self._at_times("an outlier", "outliers", self.timeline, self.places)

    def record(self) -> dict[str, Any]:
        return {"outliers": self.places, "outlier_times": map(self.timeline.text, self.places)}

    def columns(self) -> Floats:
        return np.equal.outer(np.arange(self.timeline.n), self.places).astype(np.float64)

    def lagged_columns(self) -> list[Floats]:
        """Or an outlier would spoil the prediction of those after it."""
        return [self.columns()]

    def contrasts(self) -> dict[str, Floats]:
        names = [f"outlier at {self.timeline.text(place)}" for place in self.places]
        return dict(zip(names, np.eye(self.count), strict=True))

    def coefficients(self, effect: Floats) -> dict[str, float]:
        usual = np.delete(effect, self.places, axis=0)[0]
        return dict(zip(self.contrasts(), (signed_size(effect[place] - usual) for place in self.places), strict=True))

    def groups(self, seasons: int) -> Ints:
        return np.asarray(self.columns() @ np.arange(1, self.count + 1), dtype=np.int64)
