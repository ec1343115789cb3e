"""The result of `objspace.adcv`."""

import math

import attrs
import numpy as np

from objspace import plot
from objspace._utils.types import Axes, DataFrame, Floats, Ints
from objspace.analyses.shared.evidence import is_weak
from objspace.analyses.shared.result import InOneSpace
from objspace.analyses.shared.wording import (
    dependence_text,
    method_sources,
    resampling_text,
    series_text,
    step_to_diagnose,
)
from objspace.engine.multiplicity import MAXIMUM_SOURCE
from objspace.engine.nulls import NULLS
from objspace.engine.statistics.base import PAPER
from objspace.results.base import Picture, array_field
from objspace.results.summary import Summary
from objspace.series.containers.frames import table_of

ABOVE_ONE = "An estimate of the ADCF can pass 1, which the ADCF cannot. The table then shows 1."


@attrs.frozen(kw_only=True, repr=False)
class ADCVResult(InOneSpace):
    """Auto-distance covariance lag by lag, with a one-sided test at each.

    `adcf` is V_n(k) / V_n(0). `adjusted_pvalues` control the chance of any false finding over all the lags.
    The bands are upper bounds for `adcf` at `level`: for each lag alone, and for all lags at once.
    After a `model`, all this is of its `residuals`. `adcv_of_refits` is then the mean of `adcv` over the refits. The
    summary and the picture show the `excess` over that.

    `landmarks` is their number, or None. `landmark_positions` says which observations they were, and `landmark_share`
    how much of the variation they keep.
    """

    kind = "adcv"

    block_length: float | None
    pvalues: Floats = array_field()
    adjusted_pvalues: Floats = array_field()
    pointwise_band: Floats = array_field()
    simultaneous_band: Floats = array_field()

    @property
    def adcf(self) -> Floats:
        return self.adcv / (self.variance or 1)

    def to_frame(self) -> DataFrame:
        """One row a lag."""
        names = ["lag", "adcv", "adcf", "pvalue", "adjusted_pvalue", "pointwise_band", "simultaneous_band"]
        figures = [
            self.adcv,
            self.adcf,
            self.pvalues,
            self.adjusted_pvalues,
            self.pointwise_band,
            self.simultaneous_band,
        ]
        if self.model is not None:
            names, figures = [*names, "excess"], [*figures, self.excess]
        return table_of(zip(self.lags, *figures, strict=True), names, "lag")

    def _summary(self, level: float) -> Summary:
        found, scope = self.adjusted_pvalues <= level, f"at the {100 * level:g}% level over all lags"
        scope += f" from {self.min_lag} on" * (self.min_lag > 1)
        after, claim, assumption = "", "independence", NULLS[self.method].assumption
        if self.model is not None:
            after, claim = f" after the model ({self.model.description})", "the model"
            assumption = "The p-values and bands assume that the model holds, and allow for its having been fitted."
        if found.any():
            lags = f"{'lags' if found.sum() > 1 else 'lag'} {_runs(self.lags[found])}"
            least = (1 if NULLS[self.method].joint else len(self.adcv)) / (self.n_resamples + 1)
            weak = is_weak(self.adjusted_pvalues.min(), level, least)
            headline = f"Dependence found at {lags}{after}, {scope}{', on weak evidence' * weak}."
        elif self.n_resamples < (needed := fewest_resamples(self.method, len(self.adcv), level)):
            alone = self.lags[self.pvalues <= level]
            headline = f"No verdict {scope}: that needs {needed:,} resamples, and there were {self.n_resamples:,}."
            assumption += f" Each taken alone, these lags show dependence: {_runs(alone)}." if len(alone) else ""
        else:
            headline = f"No lag shows dependence{after} {scope}. This does not prove {claim}."
        blocks = "" if self.block_length is None else f", block length {self.block_length:.3g}"
        facts = {
            "series": series_text(self.n, self.model),
            **self._measured_facts(),
            **self._strength_facts(self.lags[found].tolist(), rejected=False),
            "null": resampling_text(self.method, self.n_resamples, self.seed, self.model) + blocks,
        }
        table = [["lag", "ADCV", "excess ADCF" if len(self.adcv_of_refits) else "ADCF", "p", "adjusted p", ""]]
        rows = zip(
            self.lags, self.adcv, self.excess.clip(max=1), self.pvalues, self.adjusted_pvalues, found, strict=True
        )
        for lag, adcv, adcf, p, adjusted, marked in rows:
            table.append([str(lag), f"{adcv:.4g}", f"{adcf:.4f}", f"{p:.3g}", f"{adjusted:.3g}", "*" if marked else ""])
        step = step_to_diagnose("to look for a description of the series", self.model, self.landmarks)
        sources = [f"The auto-distance covariance: {PAPER}.", *method_sources(self.method, self.model, self.landmarks)]
        if NULLS[self.method].joint:
            sources.append(MAXIMUM_SOURCE)
        return Summary(
            headline, [assumption] + [ABOVE_ONE] * bool(self.excess.max() > 1), facts, self.notes, table, step, sources
        )

    def _pictures(self, level: float) -> list[Picture]:
        correlogram = self._correlogram_of(self.pointwise_band, self.simultaneous_band)
        return [*self._objects(), *self._series(), correlogram]

    def _title(self) -> str:
        return f"Tests for {dependence_text(self.model)} at each lag in {self.space}, n = {self.n:,}"

    def plot(self, ax: Axes | None = None) -> Axes:
        """The correlogram, with both bands."""
        return plot.correlogram(self, ax=ax)

    def __repr__(self) -> str:
        return f"ADCVResult(max_lag={self.lags[-1]}, n={self.n}, space={self.space!r})"


def fewest_resamples(method: str, lags: int, level: float) -> int:
    """With which an adjusted p-value can reach the level."""
    return math.ceil((1 if NULLS[method].joint else lags) / level - 1e-9) - 1


def _runs(lags: Ints) -> str:
    """1, 2, 3, 7 as "1-3, 7"."""
    runs = np.split(lags, np.flatnonzero(np.diff(lags) > 1) + 1)
    return ", ".join(f"{run[0]}-{run[-1]}" if len(run) > 1 else f"{run[0]}" for run in runs)
