"""Where each observation lies in the cycle of one period."""

from typing import Self, TypeAlias

import attrs
import numpy as np

from objspace._utils.types import Floats, Ints
from objspace.model.terms.base import UnfitModelError
from objspace.series.time.seasons import cycle_lengths, cycle_near, phases_in, seasons_in, seconds_in
from objspace.series.time.timeline import Timeline
from objspace.series.time.zones import DAY

Period: TypeAlias = int | float | str
LAST_USUAL_DAY = 27  # from 0; later days are missing from some months


@attrs.frozen(eq=False)
class Cycle:
    """`steps` numbers each observation's step within the cycle, from 0, and `phases` has its share of the way round.

    `length` is in steps of the series, and `turns` says how many cycles the series covers. A period that is a number
    goes round along `counted`.
    """

    timeline: Timeline
    period: Period
    steps: Ints
    phases: Floats
    length: float
    turns: float
    counted: Ints | None = None

    @classmethod
    def by_count(cls, period: float, timeline: Timeline, *, with_gaps: bool) -> Self:
        counted = timeline.slots if with_gaps and timeline.slots is not None else np.arange(timeline.n)
        within = counted % period
        steps = np.unique(np.floor(within), return_inverse=True)[1]
        return cls(timeline, period, steps, within / period, period, (counted[-1] + 1) / period, counted)

    @classmethod
    def by_calendar(cls, name: str, timeline: Timeline) -> Self:
        if (clock := timeline.dates) is None:
            raise ValueError(
                f"period {name!r} needs dates: an index, a coordinate or a column of them. Without them, give the "
                "period as a number of observations"
            )
        steps = seasons_in(name, timeline, clock)
        for day in range(steps.max(), LAST_USUAL_DAY, -1) if name == "month" else ():
            steps = np.where((steps == day) & ((steps == day).sum() == 1), day - 1, steps)
        steps, seconds = np.unique(steps, return_inverse=True)[1], seconds_in(name, clock)
        if not steps.any():
            raise ValueError(f"there is only about one observation a {name}, or fewer, so a {name} has no seasons here")
        is_finer = timeline.step < {"year": 28 * DAY, "month": 0.8 * DAY}.get(name, 0)
        length = seconds / timeline.step if is_finer else int(steps.max()) + 1
        turns = (np.ptp(timeline.elapsed) + timeline.step) / seconds
        return cls(timeline, name, steps, phases_in(name, timeline, clock), length, turns)

    @property
    def is_fraction(self) -> bool:
        return isinstance(self.period, float)

    def require_two_of_each(self) -> None:
        """As a mean for each step needs."""
        n, counts, smooth = self.timeline.n, np.bincount(self.steps), "harmonics=3 (--harmonics 3) fits a smooth season"
        if isinstance(self.period, int) and self.turns < 2:
            raise UnfitModelError(
                f"with period {self.period}, some season has only one observation, or none: each needs two, so {n} "
                f"observations allow a period of at most {n // 2}" + (f"; {smooth}" if self.turns >= 1 else "")
            )
        if counts.min() == 1:
            first, cycle = self.timeline.text(int(counts[self.steps].argmin())), self._noun
            raise UnfitModelError(
                f"the season of {first} has only one observation, and each point of the {cycle} needs two. Leave that "
                "observation out, or use a longer series" + (f"; {smooth}" if self.turns >= 1 else "")
            )

    def require_one_turn(self) -> None:
        """As a smooth season needs. A year or a month may be a little shorter than the usual one."""
        if self.turns < (1 if self.counted is not None else 0.9):
            raise UnfitModelError(
                f"the season is longer than the series, which covers only {self.turns:.0%} of one {self._noun}. Use a "
                "longer series, or fit a trend instead"
            )

    @property
    def _noun(self) -> str:
        return self.period if isinstance(self.period, str) else f"period of {self.period:,g}"

    def waves(self, harmonics: int) -> Floats:
        angles = 2 * np.pi * np.outer(self.phases, np.arange(1, harmonics + 1))
        waves = np.hstack([np.cos(angles), np.sin(angles)])
        return np.where(np.abs(waves) > 1e-9, waves, 0)  # the fastest sine may be nothing but rounding

    def warnings(self) -> list[str]:
        """A period that is a number slips at each step that it does not count."""
        timeline, slots = self.timeline, self.timeline.slots
        if self.counted is None:
            return []
        starts, ends, lengths = cycle_lengths(round(self.length), timeline, self.counted)
        if len(starts) and (cycle := cycle_near(lengths.min(), timeline)):
            slips, advice = lengths - lengths.min() > 0.6 * timeline.step, f"period={cycle!r} (--period {cycle})"
        elif self.is_fraction and (cycle := cycle_near(self.length * timeline.step, timeline)):
            return [
                f"A period of {self.period:g} counts only the steps that the series keeps to, such as working days, so "
                f"it is no {cycle} here; period={cycle!r} (--period {cycle}) follows the dates."
            ] * bool(len(starts))
        else:
            slips = np.zeros(0, bool) if slots is None else (slots[ends] - slots[starts]) % round(self.length) > 0
            advice = f"harmonics={self.length // 2:.0f} (--harmonics {self.length // 2:.0f}) fits the same season, and"
        if not slips.any():
            return []
        return [
            f"The dates have gaps, so a season of {self.period:g} observations slips against the calendar, first at "
            f"{timeline.text(int(ends[slips.argmax()]))}; {advice} follows the dates."
        ]
