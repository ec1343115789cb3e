"""The result of `objspace.locate`."""

from typing import Any

import attrs
import numpy as np

from objspace import plot
from objspace._utils.types import Axes, DataFrame, Figure, Floats
from objspace._version import __version__
from objspace.analyses.location import words
from objspace.analyses.location.pictures import Weights, When, Where
from objspace.analyses.location.records import Direction, Feature, Span, by_strength
from objspace.analyses.serial.record import FLOOR
from objspace.analyses.serial.result import TestResult
from objspace.analyses.serial.verdict import verdict
from objspace.analyses.shared.wording import dependence_text, next_step, resampling_text, series_text
from objspace.engine.multiplicity import MAXIMUM_SOURCE
from objspace.engine.views.repeats import Repeats
from objspace.model.record import FittedModel
from objspace.model.terms.base import counted
from objspace.plot.style import drawn
from objspace.results.base import Picture, Result, array_field, record_field, records_field
from objspace.results.summary import Summary
from objspace.series.containers.frames import labelled_table

UNPLACED = "No feature, direction, episode or repeat can be named: it may be spread thinly over the whole object."


@attrs.frozen(kw_only=True, repr=False)
class LocateResult(Result):
    """Where and when a series is dependent. After a model, all this is of its residuals.

    `test` is the focused test, with all that reproduces it. `pvalue_without_episodes` is that of the same test on the
    observations outside the `episodes`, if there are such. `part_pvalues` are those of each part of a `product_space`
    by itself, adjusted, if the whole is rejected. The other fields hold the findings as they are stored.
    """

    kind = "location"
    _question = "where and when is it dependent?"

    test: TestResult = record_field(TestResult)
    part_pvalues: dict[str, float] = attrs.field(factory=dict, hash=False)
    table: tuple[Feature, ...] = records_field(Feature)
    along_a_line: bool
    mixture: Direction | None = record_field(Direction)
    spells: tuple[Span, ...] = records_field(Span)
    pvalue_without_episodes: float | None
    pairs: tuple[Span, ...] = records_field(Span)
    strongest_values: Floats = array_field()
    version: str = __version__

    @property
    def pvalue(self) -> float:
        """That of the focused test."""
        return self.test.pvalue

    @property
    def features(self) -> list[Any]:
        """The labels of those that are dependent, strongest first. The chance of any false one is at most `level`."""
        return [self.table[place].label.value for place in by_strength(self.table, self.level)]

    @property
    def direction(self) -> Any:
        """A Series with a weight for each feature, in its own unit, if that mixture has more memory than any one."""
        return None if self.mixture is None else self._frame({"weight": self.mixture.weights.copy()})["weight"]

    @property
    def episodes(self) -> list[tuple[Any, Any, float]]:
        """The first and the last label of each, both included, and its p-value. The clearest comes first."""
        return [(*spell.labels, spell.pvalue) for spell in self.spells]

    @property
    def repeats(self) -> list[tuple[Any, Any]]:
        """The earlier and the later label of objects that came back far closer than chance allows."""
        return [pair.labels for pair in self.pairs]

    @property
    def n(self) -> int:
        return self.test.n

    @property
    def level(self) -> float:
        return self.test.level

    @property
    def seed(self) -> int:
        return self.test.seed

    @property
    def landmarks(self) -> int | None:
        return self.test.landmarks

    @property
    def model(self) -> FittedModel | None:
        return self.test.model

    @property
    def notes(self) -> tuple[str, ...]:
        """The test's, but for that on its strength, which is not shown here."""
        return tuple(note for note in self.test.notes if note != FLOOR)

    def to_frame(self) -> DataFrame:
        """One row a feature, by label: its adjusted `pvalue`, `strength`, `kind`, `lag`, and any `leader`."""
        names = ("pvalue", "strength", "kind", "lag")
        columns: dict[str, Any] = {name: np.array([getattr(each, name) for each in self.table]) for name in names}
        leaders = [None if each.leader is None else self.table[each.leader].label.value for each in self.table]
        return self._frame(columns | {"leader": leaders})

    def _frame(self, columns: dict[str, Any]) -> DataFrame:
        return labelled_table(columns, [feature.label.value for feature in self.table], "feature")

    def _findings(self, level: float) -> list[str]:
        item = "observation" if self.model is None else "residual"
        parts = words.about_parts(self.part_pvalues, level)
        features = words.about_features(self.table, self.along_a_line, level)
        leaders = words.about_leaders(self.table, level)
        direction = words.about_direction(self.mixture, self.table, level)
        episodes = words.about_episodes(self.spells, self.pvalue_without_episodes, item, level)
        repeats = words.about_repeats(self.pairs, item, level)
        where, when = features + leaders + direction, episodes + repeats
        if self.test.evidence[0].view == Repeats.name and repeats:
            return parts + repeats + where + episodes
        found = when + where if words.accounts_for_all(self.pvalue_without_episodes, level) else where + when
        return parts + found or [UNPLACED, *self.test.account]

    def _summary(self, level: float) -> Summary:
        test, rejected = self.test, self.pvalue <= level
        headline, findings = verdict(self.pvalue, level, len(test.null_distribution), self.model, 1)
        notes, features = list(self.notes), counted(len(self.table), "feature")
        if rejected and level > self.level:
            notes.append(f"Leaders, directions, episodes and repeats were sought at the {100 * self.level:g}% level.")
        facts = {
            "series": f"{series_text(self.n, self.model)}, {features}, lags 1 to {test.max_lag}",
            **test._measured_facts(),
            "null": resampling_text(test.method, test.n_resamples, self.seed, self.model),
        }
        return Summary(
            headline,
            self._findings(level) if rejected else findings,
            facts,
            notes,
            words.table_of_features(self.table, level),
            next_step(rejected, self.model, self.landmarks, 1) if rejected else None,
            [*test._sources(), MAXIMUM_SOURCE],
        )

    def _pictures(self, level: float) -> list[Picture]:
        trace = self.test.trace
        assert trace is not None
        values, what = trace.values[0], "first coordinate" if len(trace.values) > 1 else trace.name
        if self.strongest_values.size:
            name = self.table[by_strength(self.table, self.level)[0]].name
            values, what = self.strongest_values, name if self.model is None else f"what the model leaves of {name}"
        spells, pairs = ([each for each in spans if each.pvalue <= level] for spans in (self.spells, self.pairs))
        pictures: list[Picture] = [
            When(trace, values, what, spells, pairs),
            Where(self.table, self.along_a_line, level),
        ]
        if self.mixture is not None and self.mixture.pvalue <= level:
            pictures.append(Weights(self.table, self.along_a_line, self.mixture.standardised))
        return (
            self.test._objects([self.table[place].label.value for place in by_strength(self.table, level)]) + pictures
        )

    def _space(self) -> str:
        return self.test.space

    def _title(self) -> str:
        return (
            f"Where and when: {dependence_text(self.model)} in {self._space()}, p = {self.pvalue:.3g}, n = {self.n:,}"
        )

    def plot(self, ax: Axes | None = None) -> Figure | Axes:
        """A new figure with all its pictures; or, given `ax`, the strength of each feature there."""
        where = Where(self.table, self.along_a_line, self.level)
        return plot.overview(self) if ax is None else drawn(where, ax, self._space())

    def __repr__(self) -> str:
        counts = f"{counted(len(self.features), 'feature')}, {counted(len(self.spells), 'episode')}"
        return f"LocateResult(pvalue={self.pvalue:.4g}, {counts}, {counted(len(self.pairs), 'repeat')}, n={self.n})"
