"""The breaks and kinks of one signal. Whole segmentations compete with the memories, and the best is then refined."""

from collections.abc import Iterable, Iterator, Sequence
from itertools import pairwise

import attrs
import numpy as np

from objspace.model.search.description import Past
from objspace.model.search.segments import hinge_gains, splits_of
from objspace.model.search.signal import Changes, Fitted, Signal

SHORTEST_REGIME = 4
SLOPE_SHARE, LONG_SLOPE = 0.08, 20  # a kink has so much of the series, or so many observations, to either side
MOST_BREAKS, MOST_KINKS = 40, 6
MOST_TRIED = 3  # finer segmentations after the best so far, with every past
RIVAL_TRENDS = (0, 1, 2, 3, 5, 7)
LEAST_JUMP = 0.75  # of how far the signal wanders anyway
MOVES = (-1, 1, -2, 2, -4, 4, -8, 8)


def changes_in(signal: Signal, taken: Sequence[int], *, with_slopes: bool) -> Fitted:
    """Apart from the places that are `taken`. Trends and kinks are tried only `with_slopes`."""
    return _Finder(signal, taken, with_slopes).best()


def _cheapest(fits: Iterable[Fitted]) -> Fitted:
    return min(fits, key=lambda each: each.cost)


def _without(changes: Changes, place: int) -> Changes:
    breaks, kinks = (tuple(each for each in own if each != place) for own in (changes.breaks, changes.kinks))
    return changes._replace(breaks=breaks, kinks=kinks)


def _with(changes: Changes, place: int, *, is_kink: bool) -> Changes:
    if is_kink:
        return changes._replace(kinks=tuple(sorted([*changes.kinks, place])), trend=1)
    return changes._replace(breaks=tuple(sorted([*changes.breaks, place])))


@attrs.frozen(eq=False)
class _Finder:
    signal: Signal
    taken: Sequence[int]
    with_slopes: bool

    def best(self) -> Fitted:
        trends = RIVAL_TRENDS if self.with_slopes else (0,)
        none = _cheapest(self.signal.best(Changes(trend=trend)) for trend in trends)
        starts = [self._along(path) for path in self._paths(none) if path]
        return _cheapest([none, self._refined(_cheapest(starts))]) if starts else none

    def _paths(self, none: Fitted) -> Iterator[list[Changes]]:
        """Each goes from few changes to many."""
        for trend in (0, 1) if self.with_slopes else (0,):
            yield self._nested(Changes(trend=trend), self._splits(self.signal.fitted(Changes(trend=trend), Past())))
        yield self._nested(Changes(trend=min(1, none.changes.trend)), self._jumps(none))
        bends = [Changes()]
        while more := self._with_a_kink(bends[-1]):
            bends.append(more)
        yield bends[1:]

    def _splits(self, fitted: Fitted) -> list[int]:
        return splits_of(fitted.left, self.signal.weights**2, SHORTEST_REGIME, MOST_BREAKS)

    def _jumps(self, fitted: Fitted) -> list[int]:
        """Under a persistent past, a step shows as one large error."""
        return list(np.argsort(-np.abs(fitted.errors * self.signal.weights), kind="stable")[:MOST_BREAKS].tolist())

    def _with_a_kink(self, changes: Changes) -> Changes | None:
        """The one that brings the level nearest to the signal."""
        if not self.with_slopes or len(changes.kinks) >= MOST_KINKS:
            return None
        left, axis = self.signal.fitted(changes._replace(trend=1), Past()).left, self.signal.axis
        pieces = pairwise(np.unique([0, *changes.kinks, *changes.breaks, len(axis)]))
        gains = np.concatenate([hinge_gains(left[start:stop], axis[start:stop]) for start, stop in pieces])
        tried = (_with(changes, place, is_kink=True) for place in np.argsort(-gains)[:MOST_BREAKS].tolist())
        return next(filter(self._has_room, tried), None)

    def _nested(self, changes: Changes, places: list[int]) -> list[Changes]:
        path = [changes]
        for place in places:
            if self._has_room(more := _with(path[-1], place, is_kink=False)):
                path.append(more)
        return path[1:]

    def _has_room(self, changes: Changes) -> bool:
        ends = [0, *self.taken, n := len(self.signal.values)]
        if any(min(place, n - place) < min(SLOPE_SHARE * n, LONG_SLOPE) for place in changes.kinks):
            return False
        return all(
            sum(abs(place - other) < SHORTEST_REGIME for other in (*ends, *own)) == 1 and 0 < place < n
            for own in (changes.breaks, changes.kinks)
            for place in own
        )

    def _along(self, path: list[Changes]) -> Fitted:
        """At counts that grow by half. Many steps may each pay only once the others are there, so those go on."""
        best, failures = self.signal.best(path[0]), 0
        for count in np.unique(np.geomspace(1, len(path), 10).round().astype(int))[1:]:
            changes = path[count - 1]
            found = self.signal.best(changes) if failures < MOST_TRIED else self.signal.fitted(changes, Past())
            best, failures = (found, 0) if found.cost < best.cost else (best, failures + 1)
        return best

    def _refined(self, best: Fitted) -> Fitted:
        """Drop, move and add changes while that pays. Breaks that cannot be seen beside the wandering are dropped."""
        before = None
        while best.changes != before:
            before = best.changes
            for place in best.changes.breaks + best.changes.kinks:
                is_kink, others = place in best.changes.kinks, _without(best.changes, place)
                moved = [_with(others, place + move, is_kink=is_kink) for move in (MOVES if is_kink else MOVES[:4])]
                best = self._among(best, [others, *moved])
            best = self._among(best, self._with_more(best))
            best = _cheapest([best, self.signal.best(best.changes)])
        while (faint := self._faintest(best)) is not None:
            best = self.signal.best(_without(best.changes, faint))
        return best

    def _among(self, best: Fitted, others: Iterable[Changes]) -> Fitted:
        return _cheapest([best, *(self.signal.fitted(each, best.past) for each in others if self._has_room(each))])

    def _with_more(self, best: Fitted) -> Iterator[Changes]:
        """Two at once too, since a pulse needs both its ends before either pays."""
        changes = best.changes
        if len(changes.breaks) < MOST_BREAKS:
            yield from self._nested(changes, self._splits(best)[:2])
            yield from self._nested(changes, self._jumps(best)[:2])
        if self.with_slopes and not changes.kinks:
            yield changes._replace(trend=1 - changes.trend)
        if more := self._with_a_kink(changes):
            yield more

    def _faintest(self, best: Fitted) -> int | None:
        changes = best.changes
        spread = self.signal.fitted(changes, Past()).left.std()
        wandering, jumps = spread - best.errors.std(), np.abs(best.jumps)
        if len(jumps) and jumps.min() < LEAST_JUMP * wandering:
            return changes.breaks[int(jumps.argmin())]
        return None
