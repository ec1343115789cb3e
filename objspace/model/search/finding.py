"""The outliers, breaks and kinks of a series: in its leading coordinates, in single features, and in correlations."""

from collections.abc import Iterator
from itertools import combinations

import attrs
import numpy as np

from objspace._utils.types import Floats, Ints
from objspace.model.columns import left_by, orthonormal, unit_column
from objspace.model.search.changes import SHORTEST_REGIME, changes_in
from objspace.model.search.description import Level, Past, Shape
from objspace.model.search.outliers import outliers_in, without_outliers
from objspace.model.search.scores import Levelled, Scored, Scorer
from objspace.model.search.signal import Fitted, Signal
from objspace.model.terms.kinks import hinges

PASTS = (Past(), Past((1,)), Past((1, 2)), Past((1,), memory=True))
MOST_SIGNALS = 3  # of each sort
LEAST_SHARE = 0.1  # of the variation, that a coordinate must have, or that a step must explain of a feature
MOST_CORRELATED = 30  # features
FEW_CYCLES = 10
SHORTEST_STUCK, MOST_REPEATED = 8, 0.1


def outliers_beside(scorer: Scorer, level: Level) -> tuple[tuple[int, ...], Floats]:
    """Their positions, and the values with what the level and their neighbours lead one to expect in their place."""
    values, weights = scorer.setting.values, scorer.weights[:, None]
    left = left_by(Levelled(scorer, level).basis, weights * values) / weights
    outliers = outliers_in(left, float(np.median(np.linalg.norm(values - np.median(values, axis=0), axis=1))))
    return outliers, values + (without_outliers(left, outliers) - left)


def changes_beside(scorer: Scorer, best: Scored, features: Floats, jumps: Ints) -> tuple[Level, Floats]:
    """Those that the seasons of the `best` description leave, and the values without the outliers.

    `jumps` are the places at which the size of its errors changes.
    """
    outliers, values = outliers_beside(scorer, best.level)
    setting, given = scorer.setting, scorer.setting.level
    pasts = list(dict.fromkeys([*PASTS, best.past._replace(components=0)])) if scorer.with_past else [Past()]
    columns = Levelled(scorer, Level(seasons=best.level.seasons)).columns
    finder = _Finder(setting.timeline.axis(), columns, pasts, jumps, given.breaks + given.kinks, not scorer.only_breaks)
    finder.breaks += [place for place in _stuck(setting.values) if finder.is_free(place)]
    if (rest := _without_slow_seasons(scorer, best.level)) != best.level.seasons:  # a few steps can pass for one
        fewer = Levelled(scorer, Level(seasons=rest)).columns
        finder.columns = fewer if finder.does_better_with(fewer, values[:, 0]) else columns
    shares = values.var(axis=0) / (values.var(axis=0).sum() or 1)
    leading = [
        values[:, place] for place in range(len(shares[:MOST_SIGNALS])) if not place or shares[place] > LEAST_SHARE
    ]
    for coordinate in leading:
        finder.search(coordinate, len(leading), with_kinks=True)
    if values.shape[1] > 1:
        cleaned = np.column_stack([unit_column(each) for each in without_outliers(features, outliers).T])
        finder.screen(cleaned, bounded=False)
        finder.screen(_agreements(left_by(finder.basis, cleaned)), bounded=True)
    outliers = tuple(place for place in outliers if place not in given.outliers)
    return Level(breaks=tuple(sorted(finder.breaks)), kinks=tuple(sorted(finder.kinks)), outliers=outliers), values


def _without_slow_seasons(scorer: Scorer, level: Level) -> tuple[Shape, ...]:
    """But for those that are known."""
    longest = scorer.setting.timeline.n / FEW_CYCLES
    return tuple(each for each in level.seasons if each.period in scorer.known or float(each.period) < longest)


def may_have_a_step(features: Floats) -> bool:
    """A quick look at single features and their correlations, in which a test of the whole object sees little."""
    centred = np.column_stack([unit_column(each) for each in features.T])
    agreements = _agreements(centred)
    return any(_clearest_step(each) is not None for each in (centred, agreements - agreements.mean(axis=0)))


@attrs.define(eq=False)
class _Finder:
    """Each signal is searched beside what the others have shown."""

    axis: Floats
    columns: Floats
    pasts: list[Past]
    jumps: Ints
    given: tuple[int, ...]
    with_slopes: bool
    breaks: list[int] = attrs.field(factory=list)
    kinks: list[int] = attrs.field(factory=list)

    @property
    def basis(self) -> Floats:
        steps = np.arange(len(self.axis))[:, None] >= np.array(self.breaks)
        bends = hinges(self.axis, [0, *self.kinks] if self.kinks else [])
        return orthonormal(np.ones(len(self.axis)), *map(unit_column, np.column_stack([self.columns, steps, bends]).T))

    def is_free(self, place: int) -> bool:
        return all(abs(place - other) >= SHORTEST_REGIME for other in (0, *self.given, len(self.axis)))

    def search(self, values: Floats, count: int, *, with_kinks: bool = False, bounded: bool = False) -> None:
        signal = Signal.of(values, self.axis, self.basis, self.pasts, count, self.jumps, bounded=bounded)
        found = self._changes_in(signal).changes
        self.breaks += found.breaks
        self.kinks += found.kinks if with_kinks else ()

    def _changes_in(self, signal: Signal) -> Fitted:
        return changes_in(signal, [*self.given, *self.breaks, *self.kinks], with_slopes=self.with_slopes)

    def does_better_with(self, columns: Floats, values: Floats) -> bool:
        """Whether breaks beside these fewer columns cost less than anything beside its own."""
        own, other = self.basis, attrs.evolve(self, columns=columns).basis
        signal = Signal.of(values, self.axis, other, self.pasts, 1, self.jumps, bounded=False)
        if not (steps := self._changes_in(signal)).changes.breaks:
            return False
        penalty = (own.shape[1] - other.shape[1] + 2) * np.log(len(values))  # a searched period counts as two columns
        return bool(steps.cost < self._changes_in(attrs.evolve(signal, fixed=own)).cost + penalty)

    def screen(self, signals: Floats, *, bounded: bool) -> None:
        """Search the few columns that have the clearest step."""
        for _ in range(MOST_SIGNALS):
            count = len(self.breaks)
            if (place := _clearest_step(left_by(self.basis, signals))) is not None:
                self.search(signals[:, place], signals.shape[1], bounded=bounded)
            if len(self.breaks) == count:
                return


def _clearest_step(signals: Floats) -> int | None:
    """The centred column that has it, unless noise would give as clear a one."""
    if not signals.size:
        return None
    gains = _step_gains(signals)
    return int(gains.argmax()) if gains.max() > 2 * np.log(signals.size) else None


def _step_gains(signals: Floats) -> Floats:
    """For each centred column, that of its best step over the long-run variance of what that leaves."""
    n, before = len(signals), np.arange(1, len(signals))[:, None]
    sums = np.cumsum(signals, axis=0)[:-1]
    gains = sums**2 * n / (before * (n - before))
    gains[: SHORTEST_REGIME - 1] = gains[n - SHORTEST_REGIME :] = 0
    places = gains.argmax(axis=0) + 1
    total = sums[places - 1, np.arange(len(places))]
    left = signals - np.where(np.arange(n)[:, None] < places, total / places, -total / (n - places))
    squares = (left**2).sum(axis=0) + 1e-12
    carried = ((left[1:] * left[:-1]).sum(axis=0) / squares).clip(0, 0.999)
    is_seen = gains.max(axis=0) > LEAST_SHARE * (gains.max(axis=0) + squares)
    return np.asarray(is_seen * n * gains.max(axis=0) / squares * (1 - carried) / (1 + carried))


def _agreements(features: Floats) -> Floats:
    """For each pair, from -1 to 1: how far their innovations agree. Its mean grows with their correlation."""
    features = features[:, features.std(axis=0) > 1e-9]
    if not 1 < features.shape[1] <= MOST_CORRELATED:
        return np.empty((len(features), 0))
    carried = (features[1:] * features[:-1]).sum(axis=0) / (features**2).sum(axis=0)
    errors = np.vstack([features[:1], features[1:] - carried * features[:-1]])
    columns = (errors / np.abs(errors).mean(axis=0)).T
    return np.column_stack([2 * a * b / (a**2 + b**2 + 1e-12) for a, b in combinations(columns, 2)])


def _stuck(values: Floats) -> Iterator[int]:
    """The ends of long runs of one value, in a series that otherwise seldom repeats itself."""
    repeats = np.abs(np.diff(values, axis=0)).max(axis=1) <= 1e-12 * np.abs(values).max()
    edges = np.flatnonzero(np.diff(np.pad(repeats, 1))).reshape(-1, 2)
    long = edges[edges[:, 1] - edges[:, 0] + 1 >= SHORTEST_STUCK]
    within = (long[:, 1] - long[:, 0]).sum()
    if repeats.sum() - within < MOST_REPEATED * (len(repeats) - within - len(long)):
        last = -SHORTEST_REGIME
        for place in (long + np.array([0, 1])).ravel().tolist():
            if place - last >= SHORTEST_REGIME:
                yield (last := place)
