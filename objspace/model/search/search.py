"""The search itself: seasons and levels in turn, each with its best past, and then again with better weights."""

import math
from collections.abc import Iterator, Sequence
from typing import Self

import attrs
import numpy as np
import scipy.fft
from scipy.special import ndtri

from objspace._utils.types import Floats
from objspace.engine.pvalues import mid_ranks
from objspace.model.autoregression import effective_dimension, without_first_lag
from objspace.model.design import Design
from objspace.model.search.changes import MOST_BREAKS
from objspace.model.search.description import SHORTEST_SEARCHED, Description, Level, Past, Shape
from objspace.model.search.finding import changes_beside
from objspace.model.search.outliers import outliers_in
from objspace.model.search.penalties import LAGS_SEARCHED, Penalties
from objspace.model.search.periods import (
    LONGEST_WHOLE,
    MOST_HARMONICS,
    calendar_periods,
    is_near,
    lasts,
    periods_in,
    stands_out,
)
from objspace.model.search.scores import HIGHEST_ORDER, Levelled, Scored, Scorer, Setting
from objspace.model.search.spread import Spread, spread_of
from objspace.model.terms.base import Term
from objspace.model.terms.cycle import Period
from objspace.model.terms.trend import Trend
from objspace.runtime.blas import serial_blas
from objspace.series.time.timeline import Timeline

COORDINATES = 24  # the leading ones, in which the search is made
PASSES = 3
TRENDS = (0, 1, 2, 3, 7)
NEAR = 8  # observations, within which a break in the spread is that of the mean
HARMONICS = (1, 2, 3, 6, 12, MOST_HARMONICS)
MOST_MEANS = 400
MOST_SEASONS = 3
FEW_STEPS = 12  # a season that is so short gets a mean for each step, if each has so many observations
PERFECT = 1e-9
SCORED_COORDINATES = 3
CLEAR_MARGIN = 4.0


@attrs.frozen(eq=False)
class Search:
    """Its outcome, and what is needed to go on from there."""

    scorer: Scorer
    best: Scored
    spread: Spread
    found: Level = attrs.field(factory=Level)

    @classmethod
    @serial_blas()
    def of(
        cls, values: Floats, timeline: Timeline, periods: Sequence[Period] | None = None, given: Sequence[Term] = ()
    ) -> Self:
        """Without changes. `values` are principal coordinates. With `periods`, no other seasons are tried."""
        setting = Setting(np.ascontiguousarray(values[:, :COORDINATES]), timeline, given)
        known = [each for each in periods or calendar_periods(timeline) if shapes_of(each, setting)]
        finest = [season.count for each in known if (season := setting.season(shapes_of(each, setting)[-1]))]
        setting.admit(max([MOST_BREAKS, *finest]))
        scorer = Scorer(setting, np.ones(timeline.n), Penalties(timeline.n, 1.0), known, _lags_of(known, setting))
        return cls._from(scorer, periods is None)

    @serial_blas()
    def with_changes(self, features: Floats, *, searching: bool) -> Self:
        """The search again, beside any outliers, breaks and kinks. Those are `found` beside its own seasons."""
        found, values = changes_beside(
            self.scorer, self.best, features, self.scorer.setting.rows[list(self.spread.jumps)]
        )
        if found == Level():
            return self
        setting = self.scorer.setting.having(found, values)
        scorer = attrs.evolve(self.scorer, setting=setting, weights=np.ones(len(values)), met={})
        return attrs.evolve(self._from(scorer, searching), found=found)

    @classmethod
    def _from(cls, scorer: Scorer, searching: bool) -> Self:
        """`searching` is whether it looks for periods."""
        # The first weights come from the past alone, which can stand in for most other terms.
        n, dimension = scorer.setting.values.shape
        past = Past((1, 2), memory=True, components=min(2, dimension)) if n > 50 else Past((1,))
        search = cls._at(scorer, Scored(0.0, Level(), past))
        for _ in range(PASSES):
            scorer = search._reweighted()
            before, search = search, cls._at(scorer, _descend(scorer, search.best.level, searching))
            if (search.best.level, search.best.past) == (before.best.level, before.best.past) or search._is_settled():
                break
        return search

    @classmethod
    def _at(cls, scorer: Scorer, best: Scored) -> Self:
        setting = scorer.setting
        errors = Levelled(scorer, best.level).errors(best.past) / scorer.weights[setting.rows, None]
        if np.abs(errors).max() <= PERFECT * np.abs(setting.values).max():
            return cls(scorer, best, Spread(np.ones(len(errors))))
        groups = Design(setting.timeline, setting.terms(best.level._replace(trend=0))).strata()[setting.rows]
        if np.bincount(groups).max() < 4:
            groups = np.zeros_like(groups)
        skipped = np.diff(setting.slots[setting.rows], prepend=setting.slots[setting.rows[0]] - 1) - 1
        return cls(scorer, best, spread_of(errors, skipped, groups, scorer.penalties))

    def _weights(self) -> Floats:
        """For every observation, from those of the rows."""
        setting = self.scorer.setting
        weights = np.interp(np.arange(setting.timeline.n), setting.rows, self.spread.weights)
        return np.asarray(weights / np.median(weights))

    def _is_settled(self) -> bool:
        return bool(np.log(self._weights() / self.scorer.weights).std() < 0.1)

    def _reweighted(self) -> Scorer:
        scorer = attrs.evolve(self.scorer, weights=self._weights(), met={})
        errors = Levelled(scorer, self.best.level).errors(self.best.past)
        penalties = attrs.evolve(scorer.penalties, dimension=effective_dimension(errors))
        lag = scorer.found_lag if scorer.found_lag in self.best.past.lags else _strongest_lag(errors, scorer.setting)
        return attrs.evolve(scorer, penalties=penalties, found_lag=lag)

    @property
    def description(self) -> Description:
        return self._described(self.best)

    @property
    def margin(self) -> float:
        """By how much the description beats having no terms, beyond its penalty."""
        bursts = self.spread.gain - self.scorer.penalties.volatility() if self.spread.volatility else 0.0
        return Levelled(self.scorer, Level()).scored(Past()).cost - self.best.cost + bursts

    def _described(self, scored: Scored) -> Description:
        level, setting = scored.level, self.scorer.setting
        seasons = [_plainest(shape, setting) for shape in level.seasons]
        ends = np.array([0, *setting.level.breaks])
        jumps = [place for place in setting.rows[list(self.spread.jumps)].tolist() if np.abs(ends - place).min() > NEAR]
        level = Level(level.trend, tuple(jumps), tuple(seasons)).having(self.found)
        return Description(level, scored.past, self.spread.volatility)

    @serial_blas()
    def richer(self) -> Description:
        """With as much more of the past, and as much finer seasons, as lower penalties allow."""
        scorer = self._reweighted()
        scorer = attrs.evolve(scorer, penalties=attrs.evolve(scorer.penalties, lenient=True))
        best = scorer.best(self.best.level)
        for old in self.best.level.seasons:
            best = min(best, *map(scorer.best, _with_season(best.level, old.period, scorer.setting)))
        return self._described(best)

    @property
    def may_have_bursts(self) -> bool:
        return self.spread.gain > attrs.evolve(self.scorer.penalties, lenient=True).volatility()

    @property
    def scored(self) -> int:
        return len(self.scorer.setting.scored)

    def ranked(self) -> Iterator[Description]:
        """From the best on. Since a past may explode, those after the best include a search without one."""
        yield self.description
        pastless = attrs.evolve(self.scorer, with_past=False, met={})
        with serial_blas():
            others = dict.fromkeys([_descend(pastless, Level(), searching=False), *self.scorer.met.values()])
        yield from (self._described(each) for each in sorted(others) if each != self.best and math.isfinite(each.cost))

    def rival(self, within: float) -> Description | None:
        """The best description that does without one of the best one's terms, if it costs so little more."""
        close = (
            self._described(each) for each in sorted(self.scorer.met.values()) if each.cost <= self.best.cost + within
        )
        return next((each for each in close if each.kind and not each.kind >= self.description.kind), None)


@serial_blas()
def breaks_in(values: Floats, features: Floats, design: Design) -> tuple[int, ...]:
    """Those that the search finds beside a model's other terms."""
    timeline = design.timeline
    if timeline.n < SHORTEST_SEARCHED or not values.any():
        return ()
    setting = Setting(values[:, :COORDINATES], timeline, terms_with_columns(design))
    with_past = bool(design.history.predictors)
    scorer = Scorer(setting, np.ones(timeline.n), Penalties(timeline.n, 1.0), with_past=with_past, only_breaks=True)
    return Search._from(scorer, searching=False).with_changes(features, searching=False).description.level.breaks


def terms_with_columns(design: Design) -> list[Term]:
    return [term for term in design.terms if (columns := term.columns()) is not None and columns.size]


def clear_description(values: Floats, timeline: Timeline, periods: Sequence[Period] | None) -> Description | None:
    """The description of the normal scores of a few leading coordinates, if it beats having no terms by far.

    No outlier can make one up there, and a coordinate that varies little counts as much as the first. Failing that,
    it has only the outliers, if there are such.
    """
    scores = ndtri(np.column_stack([mid_ranks(column) for column in values.T[:SCORED_COORDINATES]]))
    search = Search.of(scores - scores.mean(axis=0), timeline, periods)
    if search.margin > CLEAR_MARGIN:
        return search.description
    return Description(Level(outliers=outliers)) if (outliers := outliers_in(values[:, :COORDINATES], 0)) else None


def _descend(scorer: Scorer, start: Level, searching: bool) -> Scored:
    best, before = min(scorer.best(Level()), scorer.best(start)), None
    if scorer.only_breaks:
        return best
    while best != before:
        before = best
        best = min(best, *map(scorer.best, _other_seasons(scorer, best, searching)))
        trends = (0,) if any(isinstance(term, Trend) for term in scorer.setting.given) else TRENDS
        best = min(best, *(scorer.best(best.level._replace(trend=trend)) for trend in trends))
    return best


def _other_seasons(scorer: Scorer, best: Scored, searching: bool) -> Iterator[Level]:
    """With one season fewer, in another shape, or more."""
    level, setting = best.level, scorer.setting
    yield level
    for shape in level.seasons:
        yield _without(level, shape.period)
        if searching and isinstance(shape.period, int):  # all that it gains may be from a cycle that divides it
            for part in (each for each in range(2, min(shape.period, LONGEST_WHOLE)) if shape.period % each == 0):
                yield from _with_season(_without(level, shape.period), part, setting)[-1:]
    periods = [shape.period for shape in level.seasons]
    if len(periods) < MOST_SEASONS:
        periods += scorer.known
    for period in dict.fromkeys(periods):
        yield from _with_season(level, period, setting)
    if not searching:
        return
    for period, harmonics in _found_periods(scorer, best).items():
        # It may be an earlier one more exactly, or have that as a harmonic.
        parts = [each.period for each in level.seasons if _is_part_of(each.period, period, setting)]
        for rest in dict.fromkeys([level, _without(level, *parts)]):
            if len(rest.seasons) < MOST_SEASONS and not any(
                _is_near(each.period, period, setting) for each in rest.seasons
            ):
                found = min(map(scorer.best, _with_season(rest, period, setting, 2 * harmonics)), default=None)
                if found and found.cost < best.cost and _lasts(scorer, found, period):
                    yield found.level


def shapes_of(period: Period, setting: Setting) -> list[Shape]:
    """Those that can be fitted and differ, from the smoothest on."""
    seasons = [season for harmonics in (*HARMONICS, None) if (season := setting.season(Shape(period, harmonics)))]
    return list(dict.fromkeys(Shape(period, each.harmonics) for each in seasons if each.count < MOST_MEANS))


def _without(level: Level, *periods: Period) -> Level:
    return level._replace(seasons=tuple(shape for shape in level.seasons if shape.period not in periods))


def _with_season(level: Level, period: Period, setting: Setting, most: float = math.inf) -> list[Level]:
    """In each shape with at `most` so many harmonics."""
    others = _without(level, period).seasons
    return [
        level._replace(seasons=tuple(sorted([*others, shape], key=lambda each: _length(each.period, setting))))
        for shape in shapes_of(period, setting)
        if (shape.harmonics or _length(period, setting) // 2) <= most
    ]


def _length(period: Period, setting: Setting) -> float:
    """In steps."""
    if not isinstance(period, str):
        return period
    season = setting.season(shapes_of(period, setting)[0])
    assert season is not None
    return season.cycle.length


def _is_near(one: Period, other: Period, setting: Setting) -> bool:
    return is_near(_length(one, setting), _length(other, setting), setting.slots[-1])


def _is_part_of(short: Period, long: Period, setting: Setting) -> bool:
    times = max(1, round(_length(long, setting) / _length(short, setting)))
    return not isinstance(short, str) and _is_near(short, _length(long, setting) / times, setting)


def _found_periods(scorer: Scorer, best: Scored) -> dict[float, int]:
    """Long cycles show best without the trend, short ones without the first lag too, and faint ones in the errors."""
    setting = scorer.setting
    smooth = best.level._replace(trend=max(best.level.trend, 1 if setting.timeline.n < 60 else 3))
    series = Levelled(scorer, smooth).series
    whitened = without_first_lag(series, setting.history) * scorer.weights[setting.rows, None]
    signals = [
        (series * scorer.weights[:, None], setting.slots),
        (whitened, setting.slots[setting.rows]),
        (Levelled(scorer, best.level).errors(best.past), setting.slots[setting.rows]),
    ]
    found = dict(sorted(each for signal, slots in signals for each in periods_in(signal, slots, scorer.penalties)))
    return {
        each: count
        for each, count in found.items()
        if not any(_is_near(each, known, setting) for known in scorer.known)
    }


def _lasts(scorer: Scorer, found: Scored, period: float) -> bool:
    (shape,) = (each for each in found.level.seasons if each.period == period)
    season, setting = scorer.setting.season(shape), scorer.setting
    assert season is not None
    rest, rows = _without(found.level, period), setting.rows
    # A smooth trend leaves a hole among the slow cycles, beside which a drift looks like a peak.
    straight = Levelled(scorer, rest._replace(trend=min(1, rest.trend))).errors(Past((1,)))
    return stands_out(period, straight, setting.slots[rows], scorer.penalties) and lasts(
        season.columns()[rows] * scorer.weights[rows, None], Levelled(scorer, rest).errors(Past((1,)))
    )


def _plainest(shape: Shape, setting: Setting) -> Shape:
    means = setting.season(Shape(shape.period, None))
    is_short = means and not means.harmonics and means.count < min(FEW_STEPS, setting.timeline.n / FEW_STEPS)
    return Shape(shape.period, None) if is_short else shape


def _lags_of(periods: Sequence[Period], setting: Setting) -> list[int]:
    """The lengths of those that have the same number of steps in every turn."""
    lengths = [_length(period, setting) for period in periods if period != "month"]
    return [round(length) for length in lengths if length % 1 == 0 or 52 < length < 53]


def _strongest_lag(errors: Floats, setting: Setting) -> int | None:
    """That of the largest autocorrelation, beyond the lags that are tried anyway."""
    last = min(LAGS_SEARCHED, setting.timeline.n // 6)
    if last <= HIGHEST_ORDER:
        return None
    # Beyond the last lag, the length of a gap does not matter.
    places = np.cumsum(np.diff(setting.slots[setting.rows], prepend=0).clip(max=last + 1))
    filled = np.zeros((places[-1] + 1 + last, errors.shape[1]))
    filled[places] = errors
    size = scipy.fft.next_fast_len(len(filled))
    products = scipy.fft.irfft((np.abs(scipy.fft.rfft(filled, size, axis=0)) ** 2).sum(axis=1), size)
    return HIGHEST_ORDER + 1 + int(np.abs(products[HIGHEST_ORDER + 1 : last + 1]).argmax())
