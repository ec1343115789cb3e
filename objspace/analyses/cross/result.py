"""The result of `objspace.cross`."""

from typing import Any

import attrs
import numpy as np

from objspace import plot
from objspace._utils.text import literal
from objspace._utils.types import Axes, DataFrame, Figure, Floats, Ints
from objspace._version import __version__
from objspace.analyses.cross.pictures import LeadsAndLags
from objspace.analyses.shared.evidence import figures_text, no_evidence_text
from objspace.analyses.shared.strength import strength_word
from objspace.analyses.shared.wording import LANDMARK_SOURCE, space_text
from objspace.engine.links import LINKS
from objspace.model.record import FittedModel
from objspace.plot.over_time import OverTime
from objspace.plot.style import drawn
from objspace.results.base import Picture, Result, array_field, record_field, records_field
from objspace.results.summary import Summary, in_words
from objspace.results.trace import Trace
from objspace.series.containers.frames import table_of
from objspace.series.time.overlap import step_words

SOURCE = "Distance covariance: Székely, Rizzo and Bakirov (2007). The test against shifts is objspace's own."
NO_CAUSE = "This is no proof of cause: a third thing may move both, and may reach one of them sooner."


@attrs.frozen
class OneSeries:
    """One of the two, with all its `n` observations. `taken_out` says its `model` in words."""

    name: str
    space: str
    options: dict[str, Any]
    n: int
    taken_out: str
    model: FittedModel | None = record_field(FittedModel)
    trace: Trace = record_field(Trace)


@attrs.frozen(kw_only=True, repr=False)
class CrossResult(Result):
    """A test of whether two series move together. At a positive lag x leads: x[t] goes with y[t + lag].

    `lag` is the one with the strongest evidence. At each of the `lags`, `strengths` is the squared distance correlation
    of what the models leave, `views` says which kind of link shows most, and `adjusted_pvalues` control the chance of
    any false finding.
    Without dependence, a strength stays below `band` with probability 1 - `level`.

    The `series` have `common` times over the `span`, of which `n` were used. A lag is `step` times the `unit`.
    """

    kind = "cross"
    _question = "do they move together?"
    _is_of_a_pair = True

    pvalue: float
    lag: int
    views: tuple[str, ...] = attrs.field(converter=tuple[str, ...])
    strengths: Floats = array_field()
    pvalues: Floats = array_field()
    adjusted_pvalues: Floats = array_field()
    band: float
    series: tuple[OneSeries, ...] = records_field(OneSeries)
    n: int
    common: int
    span: tuple[str, ...] = attrs.field(converter=tuple[str, ...])
    step: float
    unit: str
    n_resamples: int
    landmarks: int | None
    level: float
    seed: int
    version: str = __version__
    notes: tuple[str, ...] = attrs.field(converter=tuple[str, ...])

    @property
    def max_lag(self) -> int:
        return len(self.strengths) // 2

    @property
    def lags(self) -> Ints:
        return np.arange(-self.max_lag, self.max_lag + 1)

    @property
    def strength(self) -> float:
        """That at the strongest lag."""
        return float(self.strengths[self.lag + self.max_lag])

    def to_frame(self) -> DataFrame:
        """One row a lag."""
        rows = [(*row, self._link(row[0])[0]) for row in self._rows()]
        return table_of(rows, ["lag", "strength", "pvalue", "adjusted_pvalue", "link"], "lag")

    def _rows(self) -> list[tuple[int, float, float, float]]:
        return list(zip(self.lags.tolist(), self.strengths, self.pvalues, self.adjusted_pvalues, strict=True))

    def _names(self) -> list[str]:
        return [each.name for each in self.series]

    def _lead(self, lag: int) -> str:
        leader, follower = self._names()[:: 1 if lag > 0 else -1]
        return f"{leader} leads {follower} by {step_words(abs(lag) * self.step, self.unit)}" if lag else "neither leads"

    def _verdict(self, level: float) -> tuple[str, list[str]]:
        """The headline, without its full stop, and the findings."""
        names, figures = in_words(self._names()), figures_text(self.pvalue, level, self.n_resamples)
        if self.pvalue > level:
            reach = step_words(self.max_lag * self.step, self.unit)
            return f"{no_evidence_text(self.pvalue)} that {names} move together, {figures}", [
                f"This does not prove them independent: a weak link, or a lead of over {reach}, can go unnoticed."
            ]
        found, link = self.lags[self.adjusted_pvalues <= level].tolist(), self._link(self.lag)[1]
        if self.lag not in found:
            where = f"No single lag stands out, but they do together. The evidence is strongest at lag {self.lag}."
            return f"{names} move together, {figures}", [where, f"It is {link}.", NO_CAUSE]
        size = f"{self.strength:.2g}, as squared distance correlation from 0 to 1: {strength_word(self.strength)}"
        findings = [f"It is {link}. Its strength is {size}."]
        others = [lag for lag in found if lag != self.lag]
        for kind in dict.fromkeys(self._link(lag)[0] for lag in others):
            lags = [lag for lag in others if self._link(lag)[0] == kind]
            findings.append(f"At {'lags' if len(lags) > 1 else 'lag'} {in_words(lags)}, {kind} shows too.")
        when = self._lead(self.lag) if self.lag else f"they do so most within the same {self._one_step()}"
        return f"{names} move together, {figures}, and {when}", [*findings, NO_CAUSE]

    def _link(self, lag: int) -> tuple[str, str]:
        """Its kind, and the same explained."""
        link = LINKS[self.views[lag + self.max_lag]]
        return link.kind, f"{link.kind}: {link.meaning.format(*self._names())}"

    def _one_step(self) -> str:
        return self.unit if self.step == 1 else step_words(self.step, self.unit)

    def _summary(self, level: float) -> Summary:
        headline, findings = self._verdict(level)
        for each in self.series:
            findings.append(f"Taken out of {each.name} first: {each.taken_out or 'nothing'}.")
        if 1 / (self.n_resamples + 1) > level:
            findings.append(f"With {self.n_resamples} shifts, no pair could be rejected: use more resamples.")
        span = f", from {self.span[0]} to {self.span[1]}" if self.span else ", paired by position"
        used = f"; {self.n:,} have all their models' lags" if self.n < self.common else ""
        facts = {
            "series": "\n".join(f"{s.name}: n = {s.n:,}, in {space_text(s.space, s.options)}" for s in self.series),
            "overlap": f"{self.common:,} common times{span}{used}",
            **({"landmarks": f"{self.landmarks:,} random observations of each"} if self.landmarks else {}),
            "null": f"{self.n_resamples:,} shifts, seed {self.seed}",
        }
        table = [["lag", "strength", "p", "adjusted p", ""]]
        for lag, strength, p, adjusted in self._rows():
            mark = f"* {self._lead(lag)}, with {self._link(lag)[0]}" if adjusted <= level else ""
            table.append([str(lag), f"{strength:.3f}", f"{p:.3g}", f"{adjusted:.3g}", mark])
        sources = [SOURCE, *[LANDMARK_SOURCE] * bool(self.landmarks)]
        return Summary(f"{headline}.", findings, facts, self.notes, table, sources=sources)

    def _pictures(self, level: float) -> list[Picture]:
        unit = self.unit + "s" if self.step == 1 else f"steps of {self._one_step()}"
        leads = LeadsAndLags(self.strengths, self.adjusted_pvalues <= level, self.band, self.level, self._names(), unit)
        traces = [attrs.evolve(each.trace, name=literal(f"series {each.name}")) for each in self.series]
        return [leads, *map(OverTime, traces)]

    def _space(self) -> str:
        return " and ".join(dict.fromkeys(each.space for each in self.series))

    def _title(self) -> str:
        return self._verdict(self.level)[0]

    def plot(self, ax: Axes | None = None) -> Figure | Axes:
        """The strength at each lead and lag, and both series; or, given `ax`, the former there."""
        return plot.overview(self) if ax is None else drawn(self._pictures(self.level)[0], ax, self._space())

    def __repr__(self) -> str:
        return f"CrossResult(pvalue={self.pvalue:.4g}, lag={self.lag}, n={self.n})"
