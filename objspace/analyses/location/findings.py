"""From a focused test to the findings that follow it, in the user's labels."""

from collections.abc import Callable

import attrs
import numpy as np

from objspace._utils.types import Floats
from objspace.analyses.location.direction import direction_of
from objspace.analyses.location.episodes import COORDINATES, SHORTEST_SERIES, episodes_of
from objspace.analyses.location.leaders import leaders_of
from objspace.analyses.location.names import lie_along_a_line, names_of
from objspace.analyses.location.own_past import own_past
from objspace.analyses.location.records import Direction, Feature, Span, by_strength
from objspace.analyses.location.repeats import repeats_of
from objspace.analyses.location.result import LocateResult
from objspace.analyses.serial.record import result_of
from objspace.analyses.serial.run import Run
from objspace.analyses.serial.stages import in_stages, is_clearly_large
from objspace.analyses.shared.plan import Plan
from objspace.analyses.shared.tested import Tested
from objspace.engine.views.scores import levels_of, winsorised_spreads
from objspace.engine.views.terms import Views
from objspace.engine.xi import FeatureValues
from objspace.model.search.season import season_in
from objspace.runtime.parallel import Workers
from objspace.series.labels import Label
from objspace.space.measuring.projection import step_for

LEAD_SHARE = 0.25  # of the level, for a feature that depends only on another's past


@attrs.frozen(eq=False)
class Findings:
    """None has a smaller p-value than the test itself."""

    run: Run
    seed: int
    workers: Workers

    def result(self, parts: dict[str, float]) -> LocateResult:
        tested, test = self._tested, result_of(self.run, self.seed)
        along_a_line = lie_along_a_line(tested.labels, tested.sample)
        table = self.features(names_of(tested.labels, tested.sample, along_a_line))
        spells = self.episodes() if self.run.rejects else []
        return LocateResult(
            test=test,
            part_pvalues={name: self._gated(pvalue) for name, pvalue in parts.items()},
            table=tuple(table),
            along_a_line=along_a_line,
            mixture=self._direction() if self.run.rejects else None,
            spells=tuple(spells),
            pvalue_without_episodes=self._pvalue_without(spells) if spells else None,
            pairs=tuple(self.repeats() if self.run.rejects else []),
            strongest_values=self._over_time(by_strength(table, test.level)[:1]),
        )

    @property
    def _tested(self) -> Tested:
        return self.run.draws.tested

    @property
    def _plan(self) -> Plan:
        return self.run.draws.plan

    @property
    def _values(self) -> FeatureValues:
        assert self._tested.features is not None
        return self._tested.features

    def features(self, names: list[str]) -> list[Feature]:
        pvalues, ways = own_past(self.run.draws, self._values, self.seed, self.workers)
        leaders, table = leaders_of(levels_of(self._values)), []
        own_share = 1 - LEAD_SHARE if len(names) > 1 else 1
        for place, (label, name) in enumerate(zip(self._tested.labels, names, strict=True)):
            own, led = pvalues[place] / own_share, leaders.pvalues[place] / LEAD_SHARE
            feature = Feature(
                label=Label.of(label),
                name=name,
                pvalue=self._gated(min(own, led)),
                strength=float(ways.strengths[place]),
                kind=ways.kinds[place],
                lag=int(ways.lags[place]),
            )
            if (lead_pvalue := self._gated(leaders.pvalues[place])) <= self._plan.level:
                lag, strength = int(leaders.lags[place]), float(leaders.strengths[place])
                feature = attrs.evolve(
                    feature, leader=int(leaders.places[place]), lead_lag=lag, lead_pvalue=lead_pvalue
                )
                if own > self._plan.level and led < own:
                    feature = attrs.evolve(feature, kind="lead", lag=lag, strength=strength)
            table.append(feature)
        return table

    def _direction(self) -> Direction | None:
        values = self._values.values
        if (found := direction_of(values, self._plan.n_resamples, self._plan.level, self.seed)) is None:
            return None
        mixture, pvalue = found
        standardised = mixture.weights / np.linalg.norm(mixture.weights)
        standardised *= np.sign(standardised[np.abs(standardised).argmax()])
        spreads = winsorised_spreads(values.T)
        weights = standardised * spreads[spreads > 0].min() / np.where(spreads > 0, spreads, np.inf)
        return Direction(
            weights=weights / np.linalg.norm(weights),
            standardised=standardised,
            correlation=mixture.correlation,
            single=mixture.single,
            pvalue=self._gated(pvalue),
        )

    def episodes(self) -> list[Span]:
        tested, timeline = self._tested, self._tested.sample.timeline
        coordinates = tested.coordinates(COORDINATES, self.workers)
        in_time = np.full((timeline.n, coordinates.shape[1]), np.nan)
        in_time[tested.rows] = coordinates
        slots = tested.rows if timeline.slots is None else timeline.slots[tested.rows]
        spells = episodes_of(
            coordinates,
            slots,
            season_in(in_time, timeline),
            self._plan.n_resamples,
            self._plan.level,
            self.seed,
            self.workers,
        )
        return [self._span(*spell, timeline.span) for spell in spells]

    def _pvalue_without(self, spells: list[Span]) -> float | None:
        """That of the same test on the other observations, if they are enough."""
        rows, plan = self._tested.rows, self._plan
        kept = np.flatnonzero(~np.any([(each.start <= rows) & (rows <= each.end) for each in spells], axis=0))
        if len(kept) < SHORTEST_SERIES:
            return None
        for run in in_stages(*self._tested.part(kept, self.workers).measured(plan), plan, self.seed, self.workers):
            drawn = len(run.draws.rows) - 1
            if is_clearly_large(run.pvalue, drawn) or (run.pvalue <= plan.level / 5):
                break
        return run.pvalue

    def repeats(self) -> list[Span]:
        """A test by another statistic than the focused one has kept no near pairs, so those are measured again."""
        terms, timeline = self.run.draws.terms, self._tested.sample.timeline
        if not self._plan.uses_features:
            terms = self._tested.measured(attrs.evolve(self._plan, statistic="focused"))[1]
        assert isinstance(terms, Views)

        def words(first: int, last: int) -> str:
            return f"{timeline.text(first)} and {timeline.text(last)}"

        return [self._span("repeat", *pair, words) for pair in repeats_of(terms.transforms.pairs, self._plan.level)]

    def _span(self, kind: str, first: int, last: int, pvalue: float, words: Callable[[int, int], str]) -> Span:
        """`first` and `last` count what was tested."""
        timeline, (start, end) = self._tested.sample.timeline, self._tested.rows[[first, last]].tolist()
        return Span(
            kind=kind,
            first=Label.of(timeline.label(start)),
            last=Label.of(timeline.label(end)),
            start=start,
            end=end,
            words=words(start, end),
            pvalue=self._gated(pvalue),
        )

    def _over_time(self, places: list[int]) -> Floats:
        """The values of a feature, if there is one, at the times that a trace shows."""
        if not places:
            return np.empty(0)
        values = np.full(self._tested.sample.n, np.nan)
        values[self._tested.rows] = self._values.values[:, places[0]]
        return values[:: step_for(len(values))]

    def _gated(self, pvalue: float) -> float:
        return float(min(1, max(pvalue, self.run.pvalue)))
