"""The result of `objspace.test` in several spaces at once."""

from typing import Any

import attrs
import numpy as np

from objspace import plot
from objspace._utils.arguments import fraction
from objspace._utils.text import one_line
from objspace._utils.types import Axes, DataFrame, Floats
from objspace._version import __version__
from objspace.analyses.serial.pictures import NullDistribution
from objspace.analyses.serial.result import TestResult
from objspace.analyses.serial.verdict import verdict
from objspace.analyses.shared.parts import Parts
from objspace.analyses.shared.wording import dependence_text, landmark_facts, resampling_text
from objspace.engine.multiplicity import MAXIMUM_SOURCE
from objspace.engine.pvalues import critical_value
from objspace.model.record import FittedModel, model_facts
from objspace.plot.pvalues import PValues
from objspace.results.base import Picture, Result, array_field, records_field
from objspace.results.summary import Summary
from objspace.series.containers.frames import table_of

COLUMNS = ["space", "strength", "strength_low", "strength_high", "lag", "pvalue", "adjusted_pvalue"]
STRENGTH = "A space's strength is its largest auto-distance correlation{}, from 0 to 1."


@attrs.frozen(kw_only=True, repr=False)
class CombinedResult(Result):
    """One valid p-value for a series that was tested in several spaces, on the same permutations.

    `results` holds each space's own test. `adjusted_pvalues` maps each space's label to a p-value that
    allows for trying the others, and `pvalue` is the smallest of them. The statistic is -log10 of the
    smallest unadjusted p-value, with ties broken. `strength_intervals` has a row for each space, as in `to_frame()`.
    """

    kind = "combined"

    statistic: float
    pvalue: float
    n: int
    adjusted_pvalues: dict[str, float]
    method: str = "permutation"
    n_resamples: int
    seed: int
    version: str = __version__
    results: tuple[TestResult, ...] = records_field(TestResult)
    strength_intervals: Floats = array_field(default=())
    labels: tuple[str, ...] = attrs.field(converter=tuple[str, ...])
    null_distribution: Floats = array_field()

    @property
    def notes(self) -> tuple[str, ...]:
        return tuple(dict.fromkeys(note for result in self.results for note in result.notes))

    @property
    def strongest(self) -> TestResult:
        """The test in the space with the smallest adjusted p-value."""
        return self.results[self._pictured_space()]

    @property
    def level(self) -> float:
        return self.results[0].level

    @property
    def landmarks(self) -> int | None:
        return self.results[0].landmarks

    @property
    def model(self) -> FittedModel | None:
        """What was fitted in the strongest space. Each space has its own fit."""
        return self.strongest.model

    @property
    def residuals(self) -> Any:
        return self.strongest.residuals

    @property
    def fitted(self) -> Any:
        return self.strongest.fitted

    @property
    def parts(self) -> Parts | None:
        return self.strongest.parts

    def critical_value(self, level: float = 0.05) -> float:
        """What the statistic must exceed for p <= `level`: infinite, if the resamples are too few."""
        return float(critical_value(self.null_distribution, fraction("level", level)))

    def to_frame(self) -> DataFrame:
        """One row a space: its `strength` with a 95% interval, that strength's lag, and its p-value alone and adjusted.

        Each interval is for its space alone, and takes the series for stationary. It is NaN in a result of format 3 or
        earlier.
        """
        return table_of(self._rows(), COLUMNS, "space")

    def _rows(self) -> list[tuple[Any, ...]]:
        intervals = self.strength_intervals if len(self.strength_intervals) else np.full((len(self.labels), 2), np.nan)
        rows = []
        for label, result, (low, high) in zip(self.labels, self.results, intervals, strict=True):
            strength, lag = result._strongest()
            rows.append((label, max(strength, 0.0), low, high, lag, result.pvalue, self.adjusted_pvalues[label]))
        return rows

    def _table(self, level: float) -> list[list[str]]:
        table = [["space", "strength", "95% interval", "at lag", "p", "adjusted p", ""]]
        for label, strength, low, high, lag, alone, adjusted in self._rows():
            interval = "" if np.isnan(low) else f"{low:.3f} to {high:.3f}"
            pvalues = [f"{alone:.3g}", f"{adjusted:.3g}", "*" if adjusted <= level else ""]
            table.append([one_line(label), f"{strength:.3f}", interval, str(lag), *pvalues])
        return table

    def _summary(self, level: float) -> Summary:
        min_lag = self.results[0].min_lag
        headline, findings = verdict(self.pvalue, level, len(self.null_distribution), self.model, min_lag)
        findings.append(f"The p-value allows for having tried {len(self.results)} spaces.")
        if self.pvalue <= level:
            findings += self.strongest._evidence(level)
        else:
            findings += self.strongest._what_was_missed(level)
        facts = {
            "series": self.strongest._series_text(),
            **landmark_facts(self.landmarks, self.strongest.landmark_share),
            "clearest in": one_line(self.labels[self._pictured_space()]),
            **model_facts(self.model),
            **self.strongest._strength(self.pvalue <= level),
            "statistic": self.strongest._statistic.title,
            "null": resampling_text(self.method, self.n_resamples, self.seed, self.model),
        }
        findings.append(STRENGTH.format("" if self.model is None else " above that of the refits"))
        step = self.strongest._next_step(self.pvalue <= level)
        sources = [*self.strongest._sources(), MAXIMUM_SOURCE]
        return Summary(headline, findings, facts, self.notes, self._table(level), step, sources)

    def _pictures(self, level: float) -> list[Picture]:
        adjusted = [self.adjusted_pvalues[label] for label in self.labels]
        alone = [result.pvalue for result in self.results]
        own = [picture for picture in self.strongest._pictures(level) if picture.name != NullDistribution.name]
        return [
            *own,
            PValues(f"Combined p = {self.pvalue:.3g}", self.labels, alone, adjusted, level),
            NullDistribution("combined", self.null_distribution, self.statistic, self.pvalue, level),
        ]

    def _space(self) -> str:
        return f"{self.labels[self._pictured_space()]}, of {len(self.labels)} spaces"

    def _title(self) -> str:
        return (
            f"Test for {dependence_text(self.model)}: p = {self.pvalue:.3g}, n = {self.n:,}; shown in {self._space()}"
        )

    def _pictured_space(self) -> int:
        return self.labels.index(min(self.labels, key=lambda label: self.adjusted_pvalues[label]))

    def plot(self, ax: Axes | None = None) -> Axes:
        """Each space's p-value, alone and adjusted."""
        return plot.spaces(self, ax=ax)

    def __repr__(self) -> str:
        return f"CombinedResult(pvalue={self.pvalue:.4g}, n={self.n}, adjusted_pvalues={self.adjusted_pvalues})"
