"""The terms of a description as objects: before and after a break, the ends of a trend, and one cycle of a season."""

from collections.abc import Iterator, Mapping, Sequence
from contextlib import suppress
from functools import cached_property
from typing import Any

import attrs
import numpy as np

from objspace._utils.types import Floats, Ints
from objspace.errors import muted
from objspace.model.fitting import Fit
from objspace.model.terms.breaks import Breaks
from objspace.model.terms.kinks import Kinks
from objspace.model.terms.season import Season
from objspace.model.terms.trend import Trend
from objspace.plot.of_objects import Objects, Shown
from objspace.series.conversion import as_series
from objspace.space.measuring.distances import Sample
from objspace.space.measuring.inverse_map import objects_at

MOST_BREAKS = 4


class TermPicture(Objects):
    name = "term"
    caption = "One term of the description, as the objects that it leads one to expect."
    wide = False

    @property
    def size(self) -> tuple[float, float]:
        return (6.4, 3.8)


@attrs.frozen(eq=False, slots=False)
class TermObjects:
    """They are made when they are first drawn, since the inverse map can be slow.

    `moved` has the labels of the features that each coefficient moves.
    """

    sample: Sample
    fit: Fit
    moved: Mapping[str, Sequence[Any]]

    def __iter__(self) -> Iterator[Shown]:
        return iter(self._made)

    def __reduce__(self) -> tuple[Any, ...]:
        return list, (self._made,)

    @cached_property
    def _made(self) -> list[Shown]:
        fit, timeline, made = self.fit, self.sample.timeline, []
        level = fit.sum_of(Trend, Breaks, Kinks)
        if level is not None:
            starts = sorted(fit.record.breaks, key=lambda start: -np.linalg.norm(level[start] - level[start - 1]))
            names = dict(
                each for term in fit.design.having(Breaks) for each in zip(term.starts, term.contrasts(), strict=True)
            )
            for start in sorted(starts[:MOST_BREAKS]):
                sides = np.array([start - 1, start])
                shown = self._shown(level[sides], sides, f"The break {timeline.when(start)}", ["before", "after"])
                made.append(attrs.evolve(shown, marked=self.moved.get(names[start], ())))
        if (trend := fit.sum_of(Trend, Kinks)) is not None:
            ends = np.array([0, timeline.n - 1])
            made.append(self._shown(trend[ends], ends, "The start and the end of the trend"))
        for season in fit.design.having(Season):
            turn = season.once_round()
            made.append(self._shown(fit.effects[season][turn], turn, f"One cycle of the {season.words}"))
        return made

    def _shown(self, points: Floats, rows: Ints, title: str, names: list[str] | None = None) -> Shown:
        """Without an inverse map, the nearest observations stand for the points."""
        sample, coordinates = self.sample, self.fit.coordinates
        times = names or Shown.at(sample, rows).times
        with suppress(ValueError), muted():
            series = as_series(objects_at(sample, coordinates, points, rows)).container.given
            return Shown(sample.space, sample.space.validate(series), series, times, title)
        nearest = ((coordinates.values**2).sum(axis=1) - 2 * points @ coordinates.values.T).argmin(axis=1)
        return attrs.evolve(Shown.at(sample, nearest), times=times, title=f"{title}, by the nearest observations")
