"""The result of `objspace.test` in one space."""

import attrs
import numpy as np

from objspace import plot
from objspace._utils.arguments import fraction
from objspace._utils.types import Axes, Figure, Floats
from objspace.analyses.serial.pictures import NullDistribution, Process, SpectralDensity
from objspace.analyses.serial.verdict import CONFINED, WRONG_SIDE, verdict
from objspace.analyses.shared.result import InOneSpace
from objspace.analyses.shared.strength import strongest
from objspace.analyses.shared.wording import (
    dependence_text,
    method_sources,
    next_step,
    resampling_text,
    series_text,
)
from objspace.engine.pvalues import critical_value, pvalue
from objspace.engine.statistics.base import Evidence, Statistic
from objspace.engine.statistics.own import Own, statistic_named
from objspace.engine.statistics.spectral import process
from objspace.plot.lags import Correlogram
from objspace.results.base import Picture, array_field, records_field
from objspace.results.summary import NextStep, Summary

FAR_BELOW = 0.01  # the share of draws that a user's statistic may exceed, and still be called small


@attrs.frozen(kw_only=True, repr=False)
class TestResult(InOneSpace):
    """A test of serial independence, with all that reproduces it.

    `adcv` is V_n(k) at `lags`, never clipped at zero, and `variance` is V_n(0). Under independence, V_n(k)
    stays below `adcv_band` at each of the first lags, and S_n between the two rows of `process_envelope` at
    each of its evenly spaced frequencies in [0, pi], with probability 1 - `level`. `evidence` holds the components
    of a mixed statistic, strongest first, and `account` what a rejection rests on, in words.
    `standout_lags` are those of the first lags that are beyond chance, even allowing for each other.
    `trace` is what the picture of the series needs. `seed`, passed as `rng`, gives
    this result again. `has_many_features` is whether an object is large enough to hide dependence in a part of it.

    For a function as the statistic, `statistic_name` is "function" and its name. The function itself is not kept.

    With `min_lag` above 1, the lags start there, and `adcv` is the excess over the median of all shifts.

    After a `model`, all this is of its `residuals`, and `n` counts those. `adcv_of_refits` is then the mean of
    `adcv` over the refits. The strength and the pictures show the `excess` over that.

    `landmarks` is their number, or None. `landmark_positions` says which observations they were, and `landmark_share`
    how much of the variation they keep.
    """

    __test__ = False
    kind = "test"

    statistic: float
    pvalue: float
    statistic_name: str
    evidence: tuple[Evidence, ...] = records_field(Evidence)
    account: tuple[str, ...] = attrs.field(default=(), converter=tuple[str, ...])
    standout_lags: tuple[int, ...] | None = attrs.field(default=None, converter=attrs.converters.optional(tuple))
    has_many_features: bool = False
    adcv_band: Floats = array_field()
    process_envelope: Floats = array_field()
    null_distribution: Floats = array_field()

    @property
    def max_lag(self) -> int:
        return self.min_lag - 1 + len(self.adcv)

    @property
    def strength(self) -> float:
        """The largest `excess` among the first lags: up to 60, or n / 3."""
        return self._strongest()[0]

    def _strongest(self) -> tuple[float, int]:
        return strongest(self.excess, self.n, self.min_lag, fitted=self.model is not None)

    def critical_value(self, level: float = 0.05) -> float:
        """What the statistic must exceed for p <= `level`: infinite, if the resamples are too few."""
        return float(critical_value(self.null_distribution, fraction("level", level)))

    def _summary(self, level: float) -> Summary:
        headline, findings = verdict(self.pvalue, level, len(self.null_distribution), self.model, self.min_lag)
        critical = f"{100 * level:g}% critical value {self.critical_value(level):.4g}"
        facts = {
            "series": self._series_text(),
            **self._measured_facts(),
            **self._strength(self.pvalue <= level),
            "statistic": f"{self._statistic.title} {self.statistic:.4g} ({critical})",
            "null": resampling_text(self.method, self.n_resamples, self.seed, self.model),
        }
        findings += self._evidence(level) if self.pvalue <= level else self._what_was_missed(level)
        step = self._next_step(self.pvalue <= level)
        return Summary(headline, findings, facts, self.notes, next_step=step, sources=self._sources())

    @property
    def _statistic(self) -> Statistic:
        return statistic_named(self.statistic_name)

    @property
    def _has_own_statistic(self) -> bool:
        """Nothing is then known of the lags that it uses."""
        return isinstance(self._statistic, Own)

    def _series_text(self) -> str:
        lags = "" if self._has_own_statistic else f", lags {self.min_lag} to {self.max_lag:,}"
        return series_text(self.n, self.model) + lags

    def _what_was_missed(self, level: float) -> list[str]:
        """What to know of a test that does not reject."""
        negated = -np.append(self.statistic, self.null_distribution)
        is_small = self._has_own_statistic and pvalue(negated) <= min(level, FAR_BELOW)
        return [WRONG_SIDE] * is_small + self._late_lag() + [CONFINED] * self._can_miss_a_part

    @property
    def _can_miss_a_part(self) -> bool:
        sees_parts = self._statistic.uses_features
        return self.has_many_features and bool(self.variance) and self.min_lag == 1 and not sees_parts

    def _next_step(self, rejected: bool) -> NextStep:
        if self._can_miss_a_part and not rejected:
            purpose = "to look in single features and spells of time"
        elif rejected and self.min_lag == 1 and self._statistic.uses_features:
            purpose = "to learn where and when"
        else:
            return next_step(rejected, self.model, self.landmarks, self.min_lag)
        return NextStep(purpose, "locate", same_model=self.model is not None, landmarks=self.landmarks)

    def _sources(self) -> list[str]:
        return [self._statistic.source, *method_sources(self.method, self.model, self.landmarks)]

    def _strength(self, rejected: bool) -> dict[str, str]:
        if self.standout_lags is None or not self.variance:
            return {}
        return self._strength_facts(self.standout_lags, rejected and not self._has_own_statistic)

    def _late_lag(self) -> list[str]:
        """Why a lag can stand out in the picture while the statistic does not reject."""
        if not self.standout_lags or self.min_lag > 1:
            return []
        late, statistic = [lag for lag in self.standout_lags if lag > 2], self._statistic
        lag = max(late or self.standout_lags, key=lambda lag: self.excess[lag - 1])
        if self._has_own_statistic:
            return [f"Lag {lag} stands out in the correlogram, which the {statistic.title} does not use."]
        if not late or (weight := statistic.weight_of(lag)) is None:
            return [f"Lag {lag} stands out in the correlogram, but not enough for the test, which weighs them all."]
        return [
            f"Lag {lag} stands out in the correlogram, but the {statistic.title} statistic weighs it only "
            f"1/{1 / weight:.0f} as much as lag 1. A lag picked after looking is a lead, and no finding. If "
            "late lags matter to you, choose the omnibus statistic before you look."
        ]

    def _evidence(self, level: float) -> list[str]:
        if self.pvalue > level:
            return []
        if self.account or not self.evidence:
            return list(self.account)
        first = self.evidence[0]  # format 1 kept no account
        return [f"The strongest evidence is at lag {first.lag}, in the {first.view} view: {first.meaning}."]

    def _correlogram(self) -> Correlogram:
        shown = max(1, min(len(self.adcv_band), self.n // 2))  # later lags have few pairs, and wide bands
        return self._correlogram_of(self.adcv_band[:shown] / (self.variance or 1))

    def _pictures(self, level: float) -> list[Picture]:
        title = self._statistic.title
        null = NullDistribution(title, self.null_distribution, self.statistic, self.pvalue, level)
        if self.min_lag > 1:  # a spectrum needs all the lags
            return [*self._objects(), *self._series(), self._correlogram(), null]
        adcv, pairs = self._above_refits(self.adcv), self.n - self.lags
        of_refits = process(pairs * (self.adcv - adcv), np.linspace(0, np.pi, self.process_envelope.shape[1]))
        return [
            *self._objects(),
            *self._series(),
            self._correlogram(),
            Process(pairs * adcv, self.process_envelope - of_refits, self.level),
            SpectralDensity(adcv, self.variance, self.n, bandwidth=round(2 * self.n**0.5)),
            null,
        ]

    def _title(self) -> str:
        return f"Test for {dependence_text(self.model)} in {self.space}: p = {self.pvalue:.3g}, n = {self.n:,}"

    def plot(self, ax: Axes | None = None) -> Figure | Axes:
        """A new figure with its main pictures; or, given `ax`, the spectral process in its null envelope there."""
        if ax is None:
            return plot.overview(self)
        return plot.process(self, ax=ax) if self.min_lag == 1 else plot.correlogram(self, ax=ax)

    def __repr__(self) -> str:
        return f"TestResult(statistic={self.statistic:.6g}, pvalue={self.pvalue:.4g}, n={self.n}, space={self.space!r})"
