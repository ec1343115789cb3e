"""The result of `objspace.diagnose`."""

from typing import Any

import attrs
import numpy as np

from objspace import plot
from objspace._utils.types import Axes, DataFrame, Figure
from objspace._version import __version__
from objspace.analyses.diagnosis.candidate import Candidate
from objspace.analyses.diagnosis.overview import Overview
from objspace.analyses.diagnosis.pictures import DataAndFit, FittedParts, WhatIsLeft
from objspace.analyses.diagnosis.term_objects import TermPicture
from objspace.analyses.serial.result import TestResult
from objspace.analyses.shared.plan import LONGEST_PERMUTED
from objspace.analyses.shared.strength import strength_word
from objspace.analyses.shared.wording import landmark_facts, space_text
from objspace.engine.statistics import STATISTICS
from objspace.model.model import Model
from objspace.model.record import FittedModel, coefficient_texts, model_facts, share_text
from objspace.model.search.description import SHORTEST_SEARCHED
from objspace.model.terms.base import counted
from objspace.results.base import Picture, Result, record_field, records_field, unstored_field
from objspace.results.summary import NextStep, Summary, in_words
from objspace.series.containers.frames import table_of

NO_PROOF = "This describes the series, and proves no model"
BENDS = (
    "What is left is nonlinear, and at lag 1: the series responds to its last value along a bent line, as with a "
    "threshold. It is too weak to show in the residuals alone."
)
MOST = 0.5
USUAL_LANDMARKS = 256


@attrs.frozen(kw_only=True, repr=False)
class Diagnosis(Result):
    """The description that suits a series best, and how well it fits.

    `candidates` are the descriptions in the order in which they were tested, out of the `scored` ones that the search
    compared. `best` is the place of the answer. `before` is the test of i.i.d., and `after` that of the best model,
    with its `fitted` values and `parts`. `moved` says in words what each break or other term does to the features,
    and `about_left` what a rejected description leaves. `about_where` locates dependence that only the focused test
    found. Any given `covariates` are not stored.
    """

    kind = "diagnosis"

    level: float
    n_resamples: int
    seed: int
    version: str = __version__
    candidates: tuple[Candidate, ...] = records_field(Candidate)
    best: int
    before: TestResult = record_field(TestResult)
    after: TestResult | None = record_field(TestResult)
    scored: int | None = None
    season_in_memory: float | None = None
    moved: dict[str, str] = attrs.field(factory=dict, hash=False)
    about_left: tuple[str, ...] = attrs.field(default=(), converter=tuple[str, ...])
    about_where: tuple[str, ...] = attrs.field(default=(), converter=tuple[str, ...])
    covariates: Any = unstored_field()
    _term_objects: Any = unstored_field()
    portrait: Overview | None = record_field(Overview, default=None)

    @property
    def n(self) -> int:
        return self.before.n if self.before.trace is None else self.before.trace.n

    @property
    def closest(self) -> Model:
        """The best description, even if it is rejected."""
        best = self.candidates[self.best]
        if best.model is not None and best.model.covariates and self.covariates is None:
            raise ValueError(f"the covariates were not stored: give them again, to a Model with {best.terms}")
        return Model(**best.terms, covariates=self.covariates)

    @property
    def model(self) -> Model | None:
        """What to pass as `model=`. It is `Model()` if i.i.d. fits, and None if nothing does."""
        return self.closest if self.candidates[self.best].fits else None

    @property
    def description(self) -> str:
        """The closest one, in plain words."""
        best = self.candidates[self.best]
        if best.model is None and not best.fits:
            return "dependence that no term describes"
        return best.words or best.name

    @property
    def verdict(self) -> str:
        """ "fits", or "mostly" if the closest description removes most of the dependence, or else "misses"."""
        return "fits" if self.candidates[self.best].fits else "mostly" if self.removed > MOST else "misses"

    @property
    def removed(self) -> float:
        """The share of the dependence that it removes: of the sum of what lies above the correlogram's bounds."""
        before, after = (_above_bounds(each) for each in (self.before, self.after or self.before))
        return max(0.0, 1 - after / before) if before else 0.0

    @property
    def explained(self) -> float:
        """The share of the variation that it accounts for, in the observations that it was fitted to."""
        return self.candidates[self.best].explained

    @property
    def predicted(self) -> float | None:
        """The same in observations that were left out of the fit. It is about 0 for noise."""
        return self.candidates[self.best].predicted

    @property
    def notes(self) -> tuple[str, ...]:
        part = (
            f"The series is long, so the tests checked only {self.before.n:,} of its {self.n:,} observations, in four "
            "evenly spread blocks. The search and the fits used them all. With landmarks=256 (--landmarks), so do "
            "the tests."
        )
        notes = [*self.before.notes, *(self.after or self.before).notes, *[part] * (self.before.n < self.n)]
        return tuple(dict.fromkeys(notes))

    def to_frame(self) -> DataFrame:
        """One row a candidate."""
        rows = [
            (c.name, c.pvalue, c.explained, c.predicted, c.left, c.left_lag, c.n_resamples, self._status(c))
            for c in self.candidates
        ]
        names = ["candidate", "pvalue", "explained", "predicted", "left", "left_lag", "n_resamples", "verdict"]
        return table_of(rows, names, "candidate")

    def _status(self, candidate: Candidate) -> str:
        if not candidate.fits:
            return "rejected"
        if not candidate.earned:
            return "explains no more than chance"
        return "chosen" if candidate is self.candidates[self.best] else "fits too"

    def _level(self, given: float | None = None) -> float:
        """The level decided which candidates were tried, so no other can be shown."""
        if given is not None and given != self.level:
            raise ValueError(
                f"this diagnosis was made at the level {self.level:g}; for another, run it again with level="
            )
        return self.level

    def _summary(self, level: float) -> Summary:
        best, last = self.candidates[self.best], self.after or self.before
        described, tested = model_facts(best.model), len(self.candidates)
        facts: dict[str, str] = {
            "series": f"n = {self.n:,}",
            "space": space_text(self.before.space, self.before.options),
            **landmark_facts(last.landmarks, last.landmark_share),
            **self._coefficients(best),
            **{name: text for name, text in described.items() if name == "predictors"},
            "tried": f"{counted(self.scored or tested, 'description')}, with {tested} tested",
            "tests": f"{STATISTICS[last.statistic_name].title}, with up to {self.n_resamples:,} permutations, "
            f"seed {self.seed}",
        }
        table = [["candidate", "p", "explained", "predicted", "correlation left", "at lag", ""]]
        for each in self.candidates:
            at_floor = each.pvalue * (each.n_resamples + 1) < 1.5 and not each.bends
            shares = [share_text(each.explained), "" if each.predicted is None else share_text(each.predicted)]
            figures = [f"{'<= ' if at_floor else ''}{each.pvalue:.2g}", *shares, f"{each.left:.3f}", str(each.left_lag)]
            table.append([self._row_name(each), *figures, self._status(each)])
        headline, findings = self._undescribed(best) if best.model is None else self._described(best, best.model)
        purpose = "to see what it leaves at each lag" if best.terms else "to see each lag"
        landmarks = last.landmarks or (USUAL_LANDMARKS if self.n > LONGEST_PERMUTED else None)
        flags = best.flags() + ["--landmarks", str(landmarks)] * (landmarks != last.landmarks)
        names = () if best.model is None else best.model.covariates
        if not best.fits and not best.bends:
            purpose = "to see where and when dependence is left" if best.model else "to see where and when it lies"
        function = "adcv" if best.fits or best.bends else "locate"
        step = NextStep(purpose, function, terms=best.terms, covariates=bool(names), flags=flags, landmarks=landmarks)
        return Summary(headline, findings, facts, self.notes, table, step, last._sources())

    def _row_name(self, candidate: Candidate) -> str:
        """Two may differ only in how many components predict the others."""
        namesakes = {each.model.components for each in self.candidates if each.name == candidate.name and each.model}
        if len(namesakes) < 2 or candidate.model is None:
            return candidate.name
        return f"{candidate.name}, {counted(candidate.model.components or 0, 'component')}"

    def _coefficients(self, best: Candidate) -> dict[str, str]:
        """Each break has its line, however many there are."""
        lines = ({} if best.model is None else coefficient_texts(best.model)) | self.moved
        text = "\n".join(" ".join(f"{name}: {words}".split()) for name, words in lines.items())
        return {"coefficients": text} if text else {}

    def _at_level(self, best: Candidate) -> str:
        return f"at the {100 * self.level:g}% level (p = {best.pvalue:.2g})"

    def _undescribed(self, best: Candidate) -> tuple[str, list[str]]:
        if best.fits:
            headline = f"No evidence against the simplest description, i.i.d., {self._at_level(best)}."
            lines = [f"{NO_PROOF}: weak dependence can go unnoticed."]
            if self.n < SHORTEST_SEARCHED:
                lines.append(f"With fewer than {SHORTEST_SEARCHED} observations, no other description was tried.")
            return headline, lines
        headline = "The series is dependent, but no trend, season, break, memory or volatility describes it."
        if STATISTICS[self.before.statistic_name]().uses_features:
            headline = "The series is dependent, but only in part of the object or of the time."
        if self.n < SHORTEST_SEARCHED:
            headline = (
                f"The series is dependent, but too short to describe: that takes {SHORTEST_SEARCHED} observations."
            )
        return headline, [f"The closest is i.i.d., which misses {self._at_level(best)}.", *self._left(best)]

    def _described(self, best: Candidate, model: FittedModel) -> tuple[str, list[str]]:
        if best.fits:
            findings = [f"This description fits: it leaves no dependence that shows {self._at_level(best)}."]
        elif self.verdict == "mostly":
            removed = share_text(min(self.removed, 0.999))
            findings = [
                f"This description removes most of the dependence, {removed}, but is rejected {self._at_level(best)}."
            ]
        else:
            findings = [f"This is the closest description, but it misses: it is rejected {self._at_level(best)}."]
        findings += [] if best.fits else self._left(best)
        if self.about_where:
            findings.append(
                " ".join(["The dependence shows only in part of the object or of the time.", *self.about_where])
            )
        if self.season_in_memory is not None:
            period = f"{round(self.season_in_memory, 1):g}"
            findings.append(f"The memory also follows a season of about {period} steps, whose size or shape changes.")
        findings.append(_explains(best))
        if others := [each.name for each in self.candidates if self._status(each) == "fits too"]:
            findings.append(f"Also not rejected: {in_words(others)}.")
        findings.append(f"{NO_PROOF}: it was chosen with the same data that tested it.")
        if model.trend or model.breaks_found or model.kinks or model.memory:
            findings.append("A trend, breaks or kinks can hardly be told from a long memory.")
        return f"The series has {self.description}.", findings

    def _left(self, best: Candidate) -> list[str]:
        """What a rejected description leaves."""
        if best.bends:
            return [BENDS]
        last = self.after or self.before
        size = f"{strength_word(best.left)}: at most {best.left:.2g} at any one lag, which is lag {best.left_lag}"
        return [" ".join([f"What is left is {size}.", *(self.about_left or last._evidence(self.level))])]

    def _pictures(self, level: float) -> list[Picture]:
        last, before = self.after or self.before, self.before._correlogram()
        rows, overview = last._series(), self.portrait
        if overview is not None and last.trace is not None:  # format 2 kept no overview
            parts = [FittedParts(last.trace, overview)] if overview.level.size or overview.seasonal.size else []
            data = DataAndFit(last.trace, overview, last.model)
            rows = [data] if self.after is None else [data, *parts, *rows[1:], WhatIsLeft(last.trace, overview)]
        objects = self.before._objects()
        if self.after is None:
            return [*objects, *rows, before]
        terms = [TermPicture(each) for each in (objects and self._term_objects) or () if each is not None]
        after = attrs.evolve(self.after._correlogram(), title="Dependence left")
        return [*objects, *rows, attrs.evolve(before, title="Dependence before"), after, *terms]

    def _space(self) -> str:
        return self.before.space

    def _title(self) -> str:
        grade = {"fits": "fits", "mostly": "removes most of the dependence", "misses": "is closest, but misses"}
        words = "i.i.d." if self.after is None else self.description[0].upper() + self.description[1:]
        return f"{words}: this {grade[self.verdict]} ({self.before.space}, n = {self.n:,})"

    def plot(self, ax: Axes | None = None) -> Figure | Axes:
        """The data, the fit, what is left, the correlograms and each term; or, given `ax`, the series there."""
        return plot.overview(self) if ax is None else plot.series(self, ax)

    def __repr__(self) -> str:
        closest = Model(**self.candidates[self.best].terms, covariates=self.covariates)
        return f"Diagnosis(closest={closest!r}, verdict={self.verdict!r}, n={self.n}, space={self.before.space!r})"


def _above_bounds(result: TestResult) -> float:
    correlogram = result._correlogram()
    return float(np.maximum(correlogram.values - correlogram.pointwise, 0).sum())


def _explains(best: Candidate) -> str:
    if set(best.terms) == {"volatility"}:
        return "It describes a spread that changes, and not where the observations lie."
    unseen = (
        "" if best.predicted is None else f", and predicts {share_text(best.predicted)} of it in unseen observations"
    )
    return f"It explains {share_text(best.explained)} of the variation{unseen}."
