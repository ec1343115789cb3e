"""Jumps in the mean, each of which starts a regime."""

import itertools
from collections.abc import Iterable, Mapping, Sequence
from typing import Any, Self

import attrs
import numpy as np

from objspace._utils.types import Floats, Ints
from objspace.model.terms.base import Term, counted, signed_size
from objspace.series.time.lookup import first_from
from objspace.series.time.timeline import Timeline


def checked_breaks(breaks: Any) -> tuple[Any, ...] | str | None:
    if breaks is None or (isinstance(breaks, str) and breaks == "auto"):
        return breaks
    return checked_times("breaks must be 'auto', or the positions or times at which regimes start", breaks)


def checked_times(rule: str, times: Any) -> tuple[Any, ...] | None:
    if times is None:
        return None
    given = list(times) if isinstance(times, Iterable) and not isinstance(times, str) else [times]
    if any(isinstance(each, bool | np.bool_) or (isinstance(each, str) and each == "auto") for each in given):
        raise ValueError(f"{rule}, not {times!r}")
    return tuple(int(each) if np.asarray(each).dtype.kind in "iu" else each for each in given) or None


@attrs.frozen(eq=False)
class Breaks(Term):
    """`starts` are positions, which are known or else are `found` from the data."""

    timeline: Timeline
    starts: Sequence[int] = ()
    found: bool = True
    unclear: Sequence[str] = ()

    @classmethod
    def of(cls, arguments: Mapping[str, Any], timeline: Timeline) -> list[Self]:
        if not isinstance(breaks := arguments["breaks"], tuple):
            return [cls(timeline)] if breaks else []
        placed = [first_from(timeline, start, "break") for start in breaks]
        starts = sorted(start for start, _ in placed)
        for start, stop in itertools.pairwise([0, *starts, timeline.n]):
            if stop - start < 2:
                raise ValueError(
                    f"the regime that starts at {timeline.text(start)} has fewer than two observations; "
                    "move or remove a break"
                )
        return [cls(timeline, starts, False, [warning for _, warnings in placed for warning in warnings])]

    @property
    def words(self) -> str:
        return counted(self.count, "break")

    @property
    def count(self) -> int:
        return len(self.starts)

    @property
    def stepwise(self) -> bool:
        return True

    def warnings(self) -> list[str]:
        return list(self.unclear)

    def in_plain_words(self) -> list[str]:
        return self._at_times("a break", "breaks", self.timeline, self.starts)

    def record(self) -> dict[str, Any]:
        return {"breaks": self.starts, "break_times": map(self.timeline.text, self.starts), "breaks_found": self.found}

    def columns(self) -> Floats:
        return np.asarray(np.arange(self.timeline.n)[:, None] >= np.array(self.starts), dtype=np.float64)

    def contrasts(self) -> dict[str, Floats]:
        return dict(zip((f"jump at {self.timeline.text(t)}" for t in self.starts), np.eye(self.count), strict=True))

    def coefficients(self, effect: Floats) -> dict[str, float]:
        return dict(zip(self.contrasts(), (signed_size(effect[t] - effect[t - 1]) for t in self.starts), strict=True))

    def groups(self, seasons: int) -> Ints:
        return np.searchsorted(self.starts, np.arange(self.timeline.n), side="right")
