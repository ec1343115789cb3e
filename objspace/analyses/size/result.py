"""The result of `objspace.effective_size`."""

import math
from typing import Any

import attrs
import numpy as np

from objspace import plot
from objspace._utils.arguments import one_of
from objspace._utils.types import Axes, DataFrame, Figure, Floats
from objspace._version import __version__
from objspace.analyses.shared.wording import series_text, space_text, step_to_diagnose
from objspace.analyses.size import words
from objspace.analyses.size.by_feature import OneFeature
from objspace.analyses.size.chains import OneChain
from objspace.analyses.size.pictures import CLOSE, ChainsInTurn, Fading
from objspace.analyses.size.words import rounded
from objspace.model.record import FittedModel, model_facts
from objspace.plot.over_time import OverTime
from objspace.plot.style import drawn
from objspace.results.base import Picture, Result, array_field, record_field, records_field
from objspace.results.summary import NextStep, Summary
from objspace.results.trace import Trace
from objspace.series.containers.frames import labelled_table, table_of

SOURCE = (
    'The kernel effective size: "Intrinsic effective sample size for manifold-valued Markov chain Monte Carlo via '
    "kernel discrepancy\" (arXiv 2605.03266). Its use with a distance, and the checks, are objspace's own."
)
FEATURE_SOURCE = "Bulk ESS and R-hat: Vehtari, Gelman, Simpson, Carpenter and Bürkner (2021)."
MOST_LISTED = 16  # chains
WHOLE_DISTRIBUTION = (
    "This size is for the whole distribution. The standard error of a mean needs the classical one, which can be "
    "smaller or larger."
)


@attrs.frozen(kw_only=True, repr=False)
class SizeResult(Result):
    """What the dependence of a series, or of several chains, costs.

    `effective_size` is n / `tau`, and `interval` is for it. `spacing` is the least lag from which the `correlations`
    stay within 0.05 of zero. Those are given at the `lags` that were measured, and tau sums them up to lag `summed`.

    `gap` is how many observations of one series to leave between a training set and its test set, if any number does.

    `doubt` is None if these figures can be trusted. Otherwise it is "short", "drift", "season", "start", "stuck",
    "slow", "interleaved", "disagreement" or "copies", the interval is only a bound, and the spacing is too small.
    `period` is that of the season, or the number of walkers that take turns. `burn_in` is how many first draws of each
    chain to leave out, with any that were. `features` has each one's own figures, the worst first, but for a model.

    For several chains, `agreement` is the mean distance between them over that within them, which is 1 if they agree.
    They disagree if `agreement_pvalue` is below 0.01. `chains` has each one's own figures.
    """

    kind = "size"
    _question = "how much is it worth?"

    n: int
    tau: float
    interval: tuple[float, ...] = attrs.field(converter=tuple[float, ...])
    confidence: float
    spacing: int
    gap: int | None
    burn_in: int
    doubt: str | None
    period: float | None
    agreement: float | None
    agreement_pvalue: float | None
    chains: tuple[OneChain, ...] = records_field(OneChain)
    features: tuple[OneFeature, ...] = records_field(OneFeature)
    lags: tuple[int, ...] = attrs.field(converter=tuple[int, ...])
    correlations: Floats = array_field()
    summed: int
    space: str
    options: dict[str, Any]
    model: FittedModel | None = record_field(FittedModel)
    trace: Trace = record_field(Trace)
    seed: int
    version: str = __version__
    notes: tuple[str, ...] = attrs.field(converter=tuple[str, ...])

    @property
    def effective_size(self) -> float:
        return self.n / self.tau

    def to_frame(self, by: str = "lag") -> DataFrame:
        """One row for each lag that was measured: its correlation, and whether that is in tau.

        Or, by "feature", one for each, the worst first: its `bulk_ess` and `rhat`, the adjusted `pvalue` for the halves
        of the chains being alike, and the `longest_run` of draws in which it keeps one value.
        """
        if one_of("by", by, ("lag", "feature")) == "feature":
            columns = {
                "bulk_ess": np.array([each.bulk_ess or math.nan for each in self.features]),
                "rhat": np.array([each.rhat or (math.inf if each.bulk_ess else math.nan) for each in self.features]),
                "pvalue": np.array([each.pvalue for each in self.features]),
                "longest_run": np.array([each.longest_run for each in self.features]),
            }
            return labelled_table(columns, [each.label.value for each in self.features], "feature")
        rows = zip(self.lags, self.correlations, np.array(self.lags) <= self.summed, strict=True)
        return table_of(rows, ["lag", "correlation", "summed"], "lag")

    def _headline(self) -> str:
        items = "draws" if self.chains else "observations" if self.model is None else "residuals"
        if self.doubt is None:
            return f"These {self.n:,} {items} are worth about {rounded(self.effective_size)} independent ones."
        cause = self._doubt().cause
        if self.doubt in ("season", "start"):
            return f"{cause}."
        most = f"at most about {rounded(self.interval[1])} independent ones"
        return f"{cause}: these {self.n:,} {items} are worth {most}, and perhaps far fewer."

    def _doubt(self) -> words.Doubt:
        return words.doubt(str(self.doubt), bool(self.chains), self.features, self.period, self.burn_in)

    def _findings(self) -> list[str]:
        of_features = words.about_features(self.features, self.n, bool(self.chains))
        if self.doubt is not None:
            return [self._doubt().advice, *of_features]
        low, high = map(rounded, self.interval)
        findings = [f"The {100 * self.confidence:g}% interval is {low} to {high}.", *of_features]
        findings += words.about_spacing(self.spacing, self.gap, bool(self.chains))
        if self.tau > 2 * self.spacing:
            findings.append("A faint dependence lasts far longer than that, and adds up. Thinning does not remove it.")
        return [*findings, *["No disagreement shows between the chains."] * bool(self.chains), WHOLE_DISTRIBUTION]

    def _summary(self, level: float) -> Summary:
        least = "" if self.doubt is None else "at least "
        facts = {
            "series": series_text(self.n, self.model) + f", in {len(self.chains)} chains" * bool(self.chains),
            "space": space_text(self.space, self.options),
            **model_facts(self.model),
        }
        if self.burn_in and self.doubt != "start":
            facts["burn-in"] = f"the first {self.burn_in:,}{' of each chain' * bool(self.chains)} were left out"
        if self.doubt not in ("season", "start"):
            facts["tau"] = f"{least}{self.tau:,.3g} steps for each independent one, from lags 1 to {self.summed:,}"
            facts["spacing"] = f"{least}{self.spacing:,}, from which the correlation stays within {CLOSE:g} of zero"
        if self.chains:
            ratio = "far more than" if self.agreement is None else f"{self.agreement:.3f} times"
            facts["agreement"] = f"the distance between chains is {ratio} that within (p = {self.agreement_pvalue:.2g})"
        if len(self.features) > 1 or (self.features and self.chains):
            facts["features"] = words.worst_features(self.features)
        sources = [SOURCE, *[FEATURE_SOURCE] * ("features" in facts)]
        return Summary(self._headline(), self._findings(), facts, self.notes, self._table(), self._step(), sources)

    def _table(self) -> list[list[str]]:
        if not self.chains:
            return []
        farthest = max(self.chains, key=lambda chain: chain.apart)
        marked = self.doubt == "disagreement" and len(self.chains) > 2
        table = [["chain", "n", "its own size", "apart", ""]]
        is_cut = len(self.chains) > MOST_LISTED
        listed = sorted(self.chains, key=lambda chain: -chain.apart)[: MOST_LISTED // 2] if is_cut else self.chains
        for chain in listed:
            figures = [f"{chain.n:,}", rounded(chain.effective_size), f"{chain.apart:.4f}"]
            table.append([" ".join(chain.name.splitlines()), *figures, "farthest" * (marked and chain is farthest)])
        return table + [[f"{len(self.chains) - len(listed):,} nearer ones", "", "", "", ""]] * is_cut

    def _step(self) -> NextStep | None:
        is_needed = self.doubt in ("short", "drift", "season", "slow") and not self.chains
        return step_to_diagnose("to find a trend or a season to take out", self.model) if is_needed else None

    def _pictures(self, level: float) -> list[Picture]:
        series: Picture = OverTime(self.trace)
        if self.model is not None:
            series = OverTime(self.trace, self.model.breaks, f"fit: {self.model.description}")
        elif self.chains:
            series = ChainsInTurn(self.trace, [chain.n for chain in self.chains])
        return [series, Fading(self.lags, self.correlations, self.summed, None if self.doubt else self.spacing)]

    def _is_linear_in_n(self) -> bool:
        return True

    def _space(self) -> str:
        return self.space

    def _title(self) -> str:
        return f"{self._headline().rstrip('.')} ({self.space})"

    def plot(self, ax: Axes | None = None) -> Figure | Axes:
        """The series, and how its correlation fades with the lag; or, given `ax`, the latter there."""
        return plot.overview(self) if ax is None else drawn(self._pictures(self._level())[-1], ax, self.space)

    def __repr__(self) -> str:
        doubt = "" if self.doubt is None else f", doubt={self.doubt!r}"
        return f"SizeResult(effective_size={self.effective_size:.1f}, spacing={self.spacing}, n={self.n}{doubt})"
