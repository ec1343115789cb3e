"""The result of `objspace.effective_size`."""

import math
from typing import Any

import attrs
import numpy as np

from objspace import plot
from objspace._utils.types import Axes, DataFrame, Figure, Floats
from objspace._version import __version__
from objspace.analyses.shared.wording import series_text, space_text
from objspace.analyses.size.chains import OneChain
from objspace.analyses.size.pictures import CLOSE, ChainsInTurn, Fading
from objspace.model.record import FittedModel, model_facts
from objspace.plot.over_time import OverTime
from objspace.plot.style import drawn
from objspace.results.base import Picture, Result, array_field, record_field, records_field
from objspace.results.summary import NextStep, Summary
from objspace.results.trace import Trace
from objspace.series.containers.frames import table_of

DISAGREEING = 0.05
SOURCE = (
    'The kernel effective size: "Intrinsic effective sample size for manifold-valued Markov chain Monte Carlo via '
    "kernel discrepancy\" (arXiv 2605.03266). Its use with a distance, and the checks, are objspace's own."
)
WHOLE_DISTRIBUTION = (
    "This size is for the whole distribution. The standard error of a mean needs the classical one, which can be "
    "smaller or larger."
)
TAKE_IT_OUT = "To measure the rest, take it out with model=. diagnose finds the terms."
ADVICE = {
    "season": "A cycle never fades, so no spacing makes the observations independent.",
    "drift": "No one distribution holds throughout. If this is a sampler's start, leave that out.",
    "short": "Its true memory may be far longer, and more data would show that. A trend or a break looks the same.",
    "disagreement": "They have not settled on one distribution. Run them longer, and leave out more of their start.",
}


@attrs.frozen(kw_only=True, repr=False)
class SizeResult(Result):
    """What the dependence of a series, or of several chains, costs.

    `effective_size` is n / `tau`, and `interval` is for it. `spacing` is the least lag from which the `correlations`
    stay within 0.05 of zero. Those are given at the `lags` that were measured, and tau sums them up to lag `summed`.

    `doubt` is None if these figures can be trusted. Otherwise it is "short", "drift", "season" or "disagreement", the
    interval is only a bound, and the spacing is too small. `period` is that of the season, in observations.

    For several chains, `agreement` is the mean distance between them over that within them, which is 1 if they agree.
    They disagree if `agreement_pvalue` is below 0.05. `chains` has each one's own figures.
    """

    kind = "size"
    _question = "how much is it worth?"

    n: int
    tau: float
    interval: tuple[float, ...] = attrs.field(converter=tuple[float, ...])
    confidence: float
    spacing: int
    doubt: str | None
    period: float | None
    agreement: float | None
    agreement_pvalue: float | None
    chains: tuple[OneChain, ...] = records_field(OneChain)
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

    def to_frame(self) -> DataFrame:
        """One row for each lag that was measured: its correlation, and whether that is in tau."""
        rows = zip(self.lags, self.correlations, np.array(self.lags) <= self.summed, strict=True)
        return table_of(rows, ["lag", "correlation", "summed"], "lag")

    def _headline(self) -> str:
        items = "draws" if self.chains else "observations" if self.model is None else "residuals"
        these, most = f"{self.n:,} {items}", f"at most about {_rounded(self.interval[1])} independent ones"
        if self.doubt is None:
            return f"These {these} are worth about {_rounded(self.effective_size)} independent ones."
        if self.doubt == "season":
            return f"The {items} have a cycle of about {self.period:.3g} steps, so no one effective size holds."
        cause = {
            "drift": f"The {'chains drift' if self.chains else 'series drifts'}",
            "short": "The chains are too short for their memory"
            if self.chains
            else "The series has a trend, or is too short for its own memory",
            "disagreement": "The chains disagree",
        }
        return f"{cause[self.doubt]}: these {these} are worth {most}, and perhaps far fewer."

    def _findings(self) -> list[str]:
        if self.doubt is not None:
            has_a_term = self.doubt in ("season", "drift") and not self.chains
            return [f"{ADVICE[self.doubt]} {TAKE_IT_OUT}" if has_a_term else ADVICE[self.doubt]]
        low, high = map(_rounded, self.interval)
        findings = [f"The {100 * self.confidence:g}% interval is {low} to {high}."]
        if self.spacing == 1:
            findings.append("Even neighbours are nearly independent, so little is gained by thinning or by a gap.")
        else:
            findings.append(
                f"Two that are {self.spacing:,} or more steps apart are nearly independent. Use that to thin a chain, "
                "as the gap in cross-validation, or as the length of a bootstrap's blocks."
            )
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
        if self.doubt != "season":
            facts["tau"] = f"{least}{self.tau:,.3g} steps for each independent one, from lags 1 to {self.summed:,}"
            facts["spacing"] = f"{least}{self.spacing:,}, from which the correlation stays within {CLOSE:g} of zero"
        if self.chains:
            ratio = "far more than" if self.agreement is None else f"{self.agreement:.3f} times"
            facts["agreement"] = f"the distance between chains is {ratio} that within (p = {self.agreement_pvalue:.2g})"
        return Summary(self._headline(), self._findings(), facts, self.notes, self._table(), self._step(), [SOURCE])

    def _table(self) -> list[list[str]]:
        if not self.chains:
            return []
        farthest = max(self.chains, key=lambda chain: chain.apart)
        marked = self.doubt == "disagreement" and len(self.chains) > 2
        table = [["chain", "n", "its own size", "apart", ""]]
        for chain in self.chains:
            figures = [f"{chain.n:,}", _rounded(chain.effective_size), f"{chain.apart:.4f}"]
            table.append([" ".join(chain.name.splitlines()), *figures, "farthest" * (marked and chain is farthest)])
        return table

    def _step(self) -> NextStep | None:
        is_needed = self.doubt is not None and not self.chains
        return NextStep("to find a trend or a season to take out", "diagnose") if is_needed else None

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


def _rounded(size: float) -> str:
    """To three digits, and to a whole number."""
    return f"{max(1, round(size, min(0, 2 - math.floor(math.log10(size))))):,.0f}"
