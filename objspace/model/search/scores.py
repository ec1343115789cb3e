"""The cost of a description: its misfit by weighted least squares, and the penalty of its terms.

For each `Level`, the products of all the predictors are formed once. Every `Past` is then scored from those alone.
"""

import itertools
import math
from collections.abc import Iterator, Sequence
from contextlib import suppress
from functools import cached_property
from typing import Any

import attrs
import numpy as np

from objspace._utils.types import Floats, Ints
from objspace.model.autoregression import innovation_axes, least_squares
from objspace.model.columns import left_by
from objspace.model.design import Design
from objspace.model.history import History, Predictor
from objspace.model.search.description import Level, Past, Shape
from objspace.model.search.penalties import BESIDE_THE_PAST, Penalties
from objspace.model.terms.base import Term
from objspace.model.terms.breaks import Breaks
from objspace.model.terms.kinks import Kinks
from objspace.model.terms.outliers import Outliers
from objspace.model.terms.season import Season
from objspace.model.terms.trend import Trend
from objspace.runtime.memory import require_memory
from objspace.series.time.timeline import Timeline

HIGHEST_ORDER, OBSERVATIONS_A_LAG = 6, 25
COMPONENTS = (0, 1, 2, 3, 5, 10, 20)
OBSERVATIONS_A_TERM = 3
COPIES_OF_A_COLUMN, COPIES_OF_A_COORDINATE = 6, 70  # at the peak of the search
ROUNDING = 1e-11  # of the series' sum of squares; all fits that leave less are perfect


def changes_of(design: Design) -> Level:
    return Level(
        breaks=tuple(place for term in design.having(Breaks) for place in term.starts),
        kinks=tuple(place for term in design.having(Kinks) for place in term.places),
        outliers=tuple(place for term in design.having(Outliers) for place in term.places),
    )


@attrs.frozen(eq=False)
class Setting:
    """A series in its leading coordinates, and what the search keeps of its timeline.

    All descriptions are compared on the same `rows`, which are those that follow directly on another. Each
    has the `given` terms beside its own.
    """

    values: Floats
    timeline: Timeline
    given: Sequence[Term] = ()
    scored: set[tuple[Level, Past]] = attrs.field(factory=set)
    _seasons: dict[Shape, Season | None] = attrs.field(factory=dict)

    @cached_property
    def slots(self) -> Ints:
        return Design(self.timeline, []).slots

    @cached_property
    def history(self) -> History:
        return History.of(Past((1,), memory=True).predictors, self.slots)

    @property
    def rows(self) -> Ints:
        return self.history.rows

    def season(self, shape: Shape) -> Season | None:
        """None if it cannot be fitted."""
        if shape not in self._seasons:
            self._seasons[shape] = None
            with suppress(ValueError):
                self._seasons[shape] = Season.of(
                    {"period": (shape.period,), "harmonics": shape.harmonics}, self.timeline
                )[0]
        return self._seasons[shape]

    @property
    def level(self) -> Level:
        """The breaks, kinks and outliers among the `given` terms."""
        return changes_of(Design(self.timeline, list(self.given)))

    def having(self, found: Level, values: Floats) -> "Setting":
        """With these breaks and kinks as given too, and with values that are rid of the outliers."""
        breaks = [Breaks(self.timeline, found.breaks)] if found.breaks else []
        kinks = [Kinks(self.timeline, found.kinks)] if found.kinks else []
        return attrs.evolve(self, values=values, given=[*self.given, *breaks, *kinks], scored=self.scored)

    def terms(self, level: Level) -> list[Term]:
        seasons = [season for shape in level.seasons if (season := self.season(shape))]
        return [*self.given, *Trend.of({"trend": level.trend}, self.timeline), *seasons]

    def admit(self, columns: int) -> None:
        """Refuse the search if a level with so many columns cannot fit in memory."""
        n, dimension = self.values.shape
        require_memory(
            n * (COPIES_OF_A_COLUMN * columns + COPIES_OF_A_COORDINATE * dimension),
            f"The search for a description of {n:,} observations",
            "Take a shorter period, or aggregate to a coarser time step.",
        )

    def earlier(self, lag: int) -> Ints:
        """The position of each row's lag. Where that is missing, the last one before it stands in."""
        return np.maximum(np.searchsorted(self.slots, self.slots[self.rows] - lag, side="right") - 1, 0)

    def has_room(self, lags: Sequence[int]) -> bool:
        """Whether a model could be fitted on half as many rows as are compared here."""
        return bool(2 * np.isin(self.slots - np.array(lags)[:, None], self.slots).all(axis=0).sum() >= len(self.rows))


@attrs.frozen(order=True)
class Scored:
    """Ordered by cost alone."""

    cost: float
    level: Level = attrs.field(order=False)
    past: Past = attrs.field(order=False)


@attrs.frozen(eq=False)
class Scorer:
    """With a weight for each observation. `known` periods and lags come from the calendar or the user."""

    setting: Setting
    weights: Floats
    penalties: Penalties
    known: Sequence[Any] = ()
    known_lags: Sequence[int] = ()
    found_lag: int | None = None
    with_past: bool = True
    only_breaks: bool = False
    met: dict[Level, Scored] = attrs.field(factory=dict)

    def best(self, level: Level) -> Scored:
        """The level with the `Past` that suits it best."""
        if level not in self.met:
            self.met[level] = self._best(Levelled(self, level))
        return self.met[level]

    def _best(self, levelled: "Levelled") -> Scored:
        if OBSERVATIONS_A_TERM * levelled.count > len(self.setting.rows):
            return Scored(math.inf, levelled.level, Past())
        self.setting.admit(levelled.count)
        if not self.with_past:
            return levelled.scored(Past())
        # Coordinates may predict each other and not themselves, so the search starts from that too.
        starts = [Past(), *levelled.with_components(Past((1,)))]
        best, before = min(map(levelled.scored, starts)), None
        while best != before:
            before = best
            best = min(map(levelled.scored, [best.past, *levelled.neighbours(best.past)]))
        return best


@attrs.frozen(eq=False)
class Levelled:
    """The series without the terms of one `Level`."""

    scorer: Scorer
    level: Level
    _scores: dict[Past, Scored] = attrs.field(factory=dict)

    @cached_property
    def terms(self) -> list[Term]:
        return self.scorer.setting.terms(self.level)

    @property
    def count(self) -> int:
        return 1 + sum(term.count for term in self.terms)

    @cached_property
    def columns(self) -> Floats:
        own = [columns for term in self.terms if (columns := term.columns()) is not None]
        columns = np.hstack([np.ones((self.scorer.setting.timeline.n, 1)), *own])
        return np.asarray(columns / np.maximum(np.abs(columns).max(axis=0), 1e-300))

    @cached_property
    def basis(self) -> Floats:
        """Orthonormal once the rows have their weights."""
        return _orthonormal(self.columns * self.scorer.weights[:, None])

    @cached_property
    def series(self) -> Floats:
        """What the level leaves, along the axes that an autoregression would take."""
        weights, setting = self.scorer.weights[:, None], self.scorer.setting
        series = left_by(self.basis, weights * setting.values) / weights
        return np.asarray(series @ innovation_axes(series, setting.history))

    @cached_property
    def seasonal_lags(self) -> list[int]:
        own = [shape.period for shape in self.level.seasons if isinstance(shape.period, int)]
        lags = dict.fromkeys([*self.scorer.known_lags, *own, self.scorer.found_lag])
        return [lag for lag in lags if lag and 1 < lag <= len(self.series) / 6]

    @cached_property
    def highest(self) -> int:
        return max(1, min(HIGHEST_ORDER, len(self.series) // OBSERVATIONS_A_LAG))

    @cached_property
    def predictors(self) -> list[Predictor]:
        seasonal = [each for lag in self.seasonal_lags for each in (lag, lag + 1)]
        return Past(tuple(sorted({*range(1, self.highest + 1), *seasonal})), memory=True).predictors

    def _weighted(self, predictors: list[Predictor]) -> list[Floats]:
        """The series and these predictors at the rows, times the weights, without the level."""
        setting, weights = self.scorer.setting, self.scorer.weights[self.scorer.setting.rows, None]
        averages = dict(zip(setting.history.predictors, setting.history.regressors(self.series), strict=True))
        past = [averages[each] if each.decay else self.series[setting.earlier(each.nearest)] for each in predictors]
        stacked = np.hstack([self.series[setting.rows], *past]) * weights
        return np.hsplit(left_by(_orthonormal(self.basis[setting.rows]), stacked), 1 + len(predictors))

    @cached_property
    def _products(self) -> Floats:
        """Indexed by variable, coordinate, variable and coordinate, where the series is variable 0."""
        stacked = np.hstack(self._weighted(self.predictors))
        return np.asarray(stacked.T @ stacked).reshape(2 * [1 + len(self.predictors), self.series.shape[1]])

    def errors(self, past: Past) -> Floats:
        """At the rows, times the weights."""
        columns = [each[None] for each in self._weighted(past.predictors)]
        if not past.predictors:
            return np.asarray(columns[0][0])
        return np.asarray(least_squares(columns, np.full(len(past.predictors), past.components)).residuals[0])

    def _among(self, past: Past) -> Floats:
        places = [0, *(1 + self.predictors.index(each) for each in past.predictors)]
        return self._products[places][:, :, places]

    def _remembers(self, past: Past) -> bool:
        """Whether the two averages have a positive weight together. After a fitted trend, they have a negative one."""
        shared = np.einsum("fbgb->fg", self._among(past))
        return bool(_solved(shared[1:, 1:], shared[1:, 0])[-2:].sum() > 0)

    def _left(self, past: Past) -> float:
        """The sum of the squares of those errors."""
        products, leading = self._among(past), past.components
        by_coordinate = np.einsum("fbgb->bfg", products)
        if leading:
            common = products[1:, :leading].reshape(-1, len(products), products.shape[1])
            slopes = _solved(common[:, 1:, :leading].reshape(len(common), -1), common.reshape(len(common), -1))
            by_coordinate = by_coordinate - np.einsum("cfb,cgb->bfg", common, slopes.reshape(common.shape))
        left, shared = by_coordinate[:, 0, 0].sum(), by_coordinate[leading:].sum(axis=0)
        if len(products) == 1 or leading == len(by_coordinate):
            return float(left)
        return float(left - shared[0, 1:] @ _solved(shared[1:, 1:], shared[1:, 0]))

    @cached_property
    def _least(self) -> float:
        return ROUNDING * float(((self.scorer.setting.values * self.scorer.weights[:, None]) ** 2).sum()) + 1e-300

    @cached_property
    def _penalty_of_seasons(self) -> float:
        penalties, known = self.scorer.penalties, self.scorer.known
        seasons = [(term.count, term.cycle) for term in self.terms if isinstance(term, Season)]
        return float(
            sum(
                penalties.season(count, searched=cycle.period not in known, fraction=cycle.is_fraction)
                for count, cycle in seasons
            )
        )

    def scored(self, past: Past) -> Scored:
        if past not in self._scores:
            self._scores[past] = Scored(self._cost(past), self.level, past)
        return self._scores[past]

    def _cost(self, past: Past) -> float:
        scorer, count = self.scorer, len(past.predictors)
        rows, terms = len(scorer.setting.rows), self.count + count * max(1, past.components)
        if OBSERVATIONS_A_TERM * terms > rows or (len(past.lags) > 1 and not self._has_room(past.lags)):
            return math.inf
        if past.memory and not self._remembers(past):
            return math.inf
        scorer.setting.scored.add((self.level, past))
        # Of two perfect fits, the one without a past is the plainer.
        misfit = scorer.penalties.dimension * rows * math.log(max(self._left(past), self._least * (1 + count)))
        searched = scorer.found_lag in past.lags and scorer.found_lag not in scorer.known_lags
        factor = BESIDE_THE_PAST if count else 1
        penalty = self._penalty_of_seasons + scorer.penalties.trend(self.level.trend, factor)
        penalty += scorer.penalties.past(past, self.series.shape[1], searched)
        return misfit + penalty * rows / (rows - self.count - count * past.components)

    def _has_room(self, lags: tuple[int, ...]) -> bool:
        setting = self.scorer.setting
        return setting.slots[-1] < setting.timeline.n or setting.has_room(lags)

    def with_components(self, past: Past) -> list[Past]:
        dimension = self.series.shape[1]
        counts = {min(count, dimension) for count in COMPONENTS} if dimension > 1 and past.predictors else {0}
        return [past._replace(components=count) for count in sorted(counts)]

    def neighbours(self, past: Past) -> Iterator[Past]:
        seasonal = {lag for lag in past.lags if lag > self.highest or not set(range(1, lag)) <= set(past.lags)}
        for order, memory in itertools.product(range(self.highest + 1), (False, True)):
            lags = tuple(sorted({*range(1, order + 1), *seasonal}))
            yield Past(lags, memory, past.components if lags or memory else 0)
        for lag in self.seasonal_lags:
            others = set(past.lags) - {lag, lag + 1}
            for added in ((), (lag,), (lag, lag + 1)) if others or past.memory else ((lag,), (lag, lag + 1)):
                yield past._replace(lags=tuple(sorted({*others, *added})))
        yield from self.with_components(past)


def _orthonormal(columns: Floats) -> Floats:
    """From their products, which is quick, and exact enough for columns of like size."""
    sizes, directions = np.linalg.eigh(columns.T @ columns)
    kept = sizes > 1e-10 * sizes[-1]
    return np.asarray(columns @ (directions[:, kept] / np.sqrt(sizes[kept])))


def _solved(products: Floats, targets: Floats) -> Floats:
    """With a slight ridge, for predictors that repeat each other."""
    ridge = 1e-12 * products.diagonal().max() + 1e-300
    return np.asarray(np.linalg.solve(products + ridge * np.eye(len(products)), targets))
