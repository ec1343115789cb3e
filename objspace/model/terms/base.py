"""What a term is."""

import math
from abc import ABC, abstractmethod
from collections.abc import Mapping, Sequence
from typing import Any, Self

from objspace._utils.arguments import FEWEST_OBSERVATIONS
from objspace._utils.types import Floats, Ints
from objspace.model.columns import orthonormal
from objspace.model.history import Predictor
from objspace.results.summary import in_words
from objspace.series.time.timeline import Timeline

MOST_DATED = 6


class UnfitModelError(ValueError):
    """This model cannot be fitted to this series, though a smaller one might be."""


class Term(ABC):
    """One part of a model, on the timeline of one series. It overrides what it has."""

    @classmethod
    @abstractmethod
    def of(cls, arguments: Mapping[str, Any], timeline: Timeline) -> list[Self]:
        """The terms of this kind that the arguments of a `Model` ask for."""

    @property
    @abstractmethod
    def words(self) -> str: ...

    def in_plain_words(self) -> list[str]:
        """What a series with this term has, as one would tell a colleague."""
        return [f"a {self.words}"]

    @property
    @abstractmethod
    def count(self) -> int:
        """The number of its coefficients for each coordinate, at least."""

    @abstractmethod
    def record(self) -> dict[str, Any]:
        """Its fields of `FittedModel`."""

    @property
    def seasons(self) -> int:
        """How many groups it has that are spread over the whole series."""
        return 1

    @property
    def stepwise(self) -> bool:
        """Whether it only gives each of its groups a mean."""
        return False

    @property
    def predictors(self) -> Sequence[Predictor]:
        """What it takes from the series' own past as regressors."""
        return ()

    def columns(self) -> Floats | None:
        """Its regressors, if it has some that do not depend on the series' values."""
        return None

    def lagged_columns(self) -> list[Floats]:
        """Those of its regressors whose lags an autoregression takes too."""
        return []

    def contrasts(self) -> dict[str, Floats]:
        """The figures that have a direction, each named in words, as weights for the coefficients of its columns."""
        return {}

    def added_to(self, basis: Floats) -> Floats:
        """Orthonormal columns that span these and its own."""
        return basis if (columns := self.columns()) is None else orthonormal(basis, columns)

    def coefficients(self, effect: Floats) -> dict[str, float]:
        """A few figures, named in words, from what its columns add to each observation."""
        return {}

    def groups(self, seasons: int) -> Ints | int:
        """A number for each observation. Residuals change places only within a group, and within their season."""
        return 0

    def warnings(self) -> list[str]:
        return []

    @staticmethod
    def _at_times(one: str, several: str, timeline: Timeline, places: Sequence[int]) -> list[str]:
        """In plain words, with the times of only the first few."""
        times = [timeline.when(place) for place in places[:MOST_DATED]]
        if len(places) <= 1:
            return [f"{one} {time}" for time in times]
        word = times[0].partition(" ")[0] if timeline.is_labelled else "at observations"
        listed = (
            [time.removeprefix(f"{word} ") for time in times]
            if timeline.is_labelled
            else list(map(str, places[:MOST_DATED]))
        )
        listed += [f"{len(places) - MOST_DATED} more"] * (len(places) > MOST_DATED)
        return [f"{len(places)} {several} ({word} {in_words(listed)})"]


def require_reach(what: str, steps: int, timeline: Timeline) -> None:
    """Refuse a term that looks back so far that hardly any observation has that much before it."""
    slots = timeline.slots
    if steps > (timeline.n if slots is None else int(slots[-1]) + 1) - FEWEST_OBSERVATIONS:
        raise UnfitModelError(
            f"the model has too many terms for {timeline.n:,} observations: {what} leaves fewer than "
            f"{FEWEST_OBSERVATIONS} of them to predict. Give a shorter one"
        )


def signed_size(difference: Floats) -> float:
    """That of a difference between two objects. It keeps its sign if they are numbers."""
    return float(difference[0] if len(difference) == 1 else math.hypot(*difference))


def counted(count: int, noun: str) -> str:
    return f"1 {noun}" if count == 1 else f"{count:,} {noun}s" if count else f"no {noun}s"
