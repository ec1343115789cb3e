"""A pattern that repeats: a mean for each step of its cycle, or a few smooth waves."""

import math
import numbers
from collections.abc import Mapping
from typing import Any, Self

import attrs
import numpy as np

from objspace._utils.arguments import is_a_list, whole_number
from objspace._utils.types import Floats, Ints
from objspace.model.terms.base import Term, counted, signed_size
from objspace.model.terms.cycle import Cycle, Period
from objspace.series.time.timeline import Timeline

NAMES = {"day": "daily", "week": "weekly", "month": "monthly", "year": "yearly"}
YEARLY_WAVES = 3  # beside the months' means, for data that are finer
USUAL_HARMONICS = 6  # of a period that is a fraction
OBSERVATIONS_A_HARMONIC = 25
MOST_PARTS, FEWEST_IN_A_PART = 12, 8


def checked_period(period: Any) -> Period | tuple[Period, ...] | None:
    if not is_a_list(period):
        return None if period is None else _one_period(period)
    periods = tuple(map(_one_period, period))
    if len(set(periods)) < len(periods):
        raise ValueError(f"each period must be given once, not as in {list(periods)}")
    return periods or None


def _one_period(period: Any) -> Period:
    if isinstance(period, str) and period in NAMES:
        return str(period)
    if not isinstance(period, numbers.Real) or not 2 <= float(period) < math.inf:
        raise ValueError(
            f"period, unless it is 'day', 'week', 'month' or 'year', must be a number of at least 2, not {period!r}"
        )
    return int(float(period)) if float(period).is_integer() else float(period)


def checked_harmonics(harmonics: Any) -> int | tuple[int | None, ...] | None:
    def one(count: Any) -> int | None:
        return None if count is None else whole_number("harmonics", count)

    return tuple(map(one, harmonics)) if is_a_list(harmonics) else one(harmonics)


def paired(period: Any, harmonics: Any) -> list[tuple[Period, int | None]]:
    """Each period of a `Model` with its harmonics."""
    periods = period if isinstance(period, tuple) else [period] * (period is not None)
    if harmonics is not None and not periods:
        raise ValueError("harmonics belongs to a season; give its period too, as in period=52")
    if isinstance(harmonics, tuple) and len(harmonics) != len(periods):
        raise ValueError(f"harmonics must be one number, or one for each of the {counted(len(periods), 'period')}")
    return list(zip(periods, harmonics if isinstance(harmonics, tuple) else [harmonics] * len(periods), strict=True))


@attrs.frozen(eq=False)
class Season(Term):
    """Without `harmonics` it has a mean for each step. Residuals change places within `parts` of its cycle."""

    cycle: Cycle
    harmonics: int | None
    parts: Ints

    @classmethod
    def of(cls, arguments: Mapping[str, Any], timeline: Timeline) -> list[Self]:
        """A whole number alone counts observations. In any other form, a period counts the missing steps too."""
        with_gaps = not isinstance(arguments["period"], int) or arguments["harmonics"] is not None
        shapes = [
            _shaped(period, harmonics, timeline, with_gaps)
            for period, harmonics in paired(arguments["period"], arguments["harmonics"])
        ]
        # Parts with few observations would leave nothing to reorder, so the shorter cycles have theirs first.
        room, parts = max(1, timeline.n // FEWEST_IN_A_PART), {}
        for cycle, harmonics in sorted(shapes, key=lambda shape: shape[0].length):
            steps = int(cycle.steps.max()) + 1
            if harmonics is None and (len(shapes) == 1 or steps <= room):
                parts[cycle] = cycle.steps
            else:
                count = max(1, min(MOST_PARTS, int(cycle.length), room))
                parts[cycle] = np.unique((cycle.phases * count + 1e-6).astype(int) % count, return_inverse=True)[1]
            room //= int(parts[cycle].max()) + 1
        return [cls(cycle, harmonics, parts[cycle]) for cycle, harmonics in shapes]

    @property
    def words(self) -> str:
        period = self.cycle.period
        name = NAMES[period] if isinstance(period, str) else f"{period:g}-step"
        return f"{'smooth ' if self.harmonics else ''}{name} season"

    @property
    def seasons(self) -> int:
        return int(self.parts.max()) + 1

    @property
    def stepwise(self) -> bool:
        return self.parts is self.cycle.steps and not self._waves

    @property
    def _means(self) -> int:
        return 1 if self.harmonics else int(self.cycle.steps.max()) + 1

    @property
    def _waves(self) -> int:
        return self.harmonics or YEARLY_WAVES * (self.cycle.period == "year" and self.cycle.length > self._means)

    @property
    def count(self) -> int:
        return self._means - 1 + 2 * self._waves

    def in_plain_words(self) -> list[str]:
        period = self.cycle.period
        if isinstance(period, str):
            return [f"a {NAMES[period]} season"]
        return [f"a season of {'about ' * self.cycle.is_fraction}{round(period, 1):g} steps"]

    def record(self) -> dict[str, Any]:
        return {"period": self.cycle.period, "harmonics": self.harmonics}

    def columns(self) -> Floats:
        return np.hstack([np.eye(self._means)[self.cycle.steps % self._means], self.cycle.waves(self._waves)])

    def coefficients(self, effect: Floats) -> dict[str, float]:
        once = effect[self.once_round()]
        extreme = once[np.abs(once - once.mean(axis=0)).sum(axis=1).argmax()]
        return {f"range of the {self.words}": max(abs(signed_size(each)) for each in once - extreme)}

    def once_round(self) -> Ints:
        """The first observation at each step of the cycle."""
        steps = self.cycle.steps
        if self._waves and self.cycle.length > steps.max() + 1:
            steps = np.floor(self.cycle.phases * self.cycle.length + 1e-6)
        return np.sort(np.unique(steps, return_index=True)[1])

    def groups(self, seasons: int) -> Ints:
        return self.parts

    def warnings(self) -> list[str]:
        return self.cycle.warnings()


def _shaped(period: Period, harmonics: int | None, timeline: Timeline, with_gaps: bool) -> tuple[Cycle, int | None]:
    """The cycle, and the harmonics that it takes: None where they would give each step a mean of its own."""
    if isinstance(period, str):
        cycle = Cycle.by_calendar(period, timeline)
    else:
        cycle = Cycle.by_count(period, timeline, with_gaps=with_gaps)
    if cycle.is_fraction:
        harmonics = harmonics or min(USUAL_HARMONICS, max(1, timeline.n // OBSERVATIONS_A_HARMONIC))
    elif harmonics is None or (2 * harmonics >= cycle.length - 1 and cycle.turns >= 2 and cycle.length % 1 == 0):
        cycle.require_two_of_each()
        return cycle, None
    cycle.require_one_turn()
    return cycle, max(1, min(harmonics, int(cycle.length / 2)))
