"""Test the descriptions of one series. Of a long one only some blocks are checked, to keep the time linear."""

from functools import partial
from typing import Any, NamedTuple

import attrs
import numpy as np

from objspace._utils.types import Ints
from objspace.analyses.diagnosis.bend import bend_pvalue
from objspace.analyses.diagnosis.candidate import Candidate
from objspace.analyses.diagnosis.given import Given
from objspace.analyses.diagnosis.words import in_plain_words
from objspace.analyses.serial.record import result_of
from objspace.analyses.serial.result import TestResult
from objspace.analyses.serial.run import Run, judged
from objspace.analyses.serial.stages import in_stages, is_clearly_large
from objspace.analyses.shared.draws import Draws
from objspace.analyses.shared.plan import Plan
from objspace.analyses.shared.prepared import PreparedSeries
from objspace.analyses.shared.tested import ModelResiduals, Tested
from objspace.model.fitting import Fit
from objspace.model.model import Model
from objspace.model.search.description import Description
from objspace.model.search.scores import changes_of
from objspace.plot.tracing import trace_of_coordinates
from objspace.runtime.parallel import Workers
from objspace.series.conversion import Series
from objspace.space.configured import ConfiguredSpace
from objspace.space.measuring.landmarks import Landmarks

MOST_CHECKED, BLOCKS = 1000, 4
USUAL_RESAMPLES, FEW_LANDMARKS = 999, 32
SHARE_FOR_A_BEND = 0.1  # of the level, which that check adds to the chance of rejecting a true description
FAR_BEYOND = 6.0  # the statistic is a log of 1 / p, so chance gives this margin over every draw very rarely


def prepared_for_diagnosis(
    series: Series, space: ConfiguredSpace, plan: Plan, seed: int, workers: Workers
) -> PreparedSeries:
    def reserve(n: int) -> int:
        return plan.floats_needed(n if plan.landmarks else min(n, MOST_CHECKED), workers.threads)

    return PreparedSeries(
        series, space, seed, workers, reserve, plan.landmarks, revisits=True, longest_whole=MOST_CHECKED
    )


class Judged(NamedTuple):
    """`checked` are the observations that a test of i.i.d. took."""

    candidate: Candidate
    result: TestResult
    run: Run
    fit: Fit | None = None
    checked: Ints | slice = slice(None)


@attrs.frozen(eq=False)
class Judge:
    prepared: PreparedSeries
    plan: Plan
    given: Given

    @property
    def has_given(self) -> bool:
        return bool(self.given.design.terms)

    def by_parts(self) -> "Judge":
        """The same, with the focused test."""
        return attrs.evolve(self, plan=attrs.evolve(self.plan, statistic="focused"))

    def terms_of(self, description: Description) -> dict[str, Any]:
        return self.given.arguments(description, self.prepared.coordinates.values.shape[1])

    def _checked(self, n: int) -> Ints | None:
        """Evenly spread blocks of n observations, unless all are checked."""
        if n <= MOST_CHECKED or self.plan.landmarks:
            return None
        length = MOST_CHECKED // BLOCKS
        starts = np.linspace(0, n - length, BLOCKS).astype(np.int64)
        return np.array([start + step for start in starts for step in range(length)])

    def independence(self) -> Judged:
        prepared, tested = self.prepared, self.prepared.tested(None)
        if (checked := self._checked(tested.n)) is not None:
            trace = trace_of_coordinates(prepared.sample, prepared.coordinates)
            tested = attrs.evolve(tested.part(checked, prepared.workers), trace=trace)
        whole = self._tested(tested, {})._replace(checked=slice(None) if checked is None else checked)
        return (self._rejection_by_parts(tested) if whole.candidate.fits else None) or whole

    def _rejection_by_parts(self, checked: Tested) -> Judged | None:
        """The focused test, if it rejects. It takes all of a long series, and in a close case its usual resamples."""
        prepared, seed, workers = self.prepared, self.prepared.seed, self.prepared.workers
        plan = attrs.evolve(self.plan, statistic="focused", n_resamples=max(self.plan.n_resamples, USUAL_RESAMPLES))
        sample = prepared.sample
        if checked.n < sample.n:
            plan = attrs.evolve(plan, landmarks=FEW_LANDMARKS)
            sample = attrs.evolve(sample, landmarks=Landmarks(FEW_LANDMARKS, seed))
        whole = attrs.evolve(checked, sample=sample, n=sample.n, distances=partial(sample.distances, workers))
        tested, terms = whole.having(prepared.features).measured(plan)
        for run in in_stages(tested, terms, attrs.evolve(plan, n_resamples=self.plan.n_resamples), seed, workers):
            if self._is_clear(run):
                break
        else:
            run = judged(Draws.resampled(tested, terms, plan, seed, workers)) if checked.n == sample.n else run
        return self._recorded(run, {}) if run.rejects else None

    def fitted(self, terms: dict[str, Any]) -> Fit:
        fit = self.prepared.fit(Model(**terms, covariates=self.given.model.covariates))
        checked = self._checked(len(fit.rows))
        return fit if checked is None else fit.checking(checked)

    def described(self, terms: dict[str, Any], fit: Fit) -> Judged:
        if len(fit.record.breaks) > len(changes_of(self.given.design).breaks):  # they reach the model as known ones
            fit = attrs.evolve(fit, record=attrs.evolve(fit.record, breaks_found=True, exact=False))
        measured = fit.with_features(self.prepared.features.values) if self.plan.uses_features else fit
        found = self._tested(ModelResiduals.of(self.prepared.sample, measured), terms)
        candidate = attrs.evolve(found.candidate, words=in_plain_words(fit))
        if candidate.fits and (pvalue := bend_pvalue(fit) / SHARE_FOR_A_BEND) <= self.plan.level:
            candidate = attrs.evolve(candidate, pvalue=pvalue, fits=False, bends=True)
        return found._replace(candidate=candidate, fit=fit)

    def _tested(self, tested: Tested, terms: dict[str, Any]) -> Judged:
        seed = self.prepared.seed
        for run in in_stages(*tested.measured(self.plan), self.plan, seed, self.prepared.workers):
            if self._is_clear(run):
                break
        return self._recorded(run, terms)

    def _recorded(self, run: Run, terms: dict[str, Any]) -> Judged:
        result = result_of(run, self.prepared.seed, quietly=run.draws.null.fitted or run.draws.plan.uses_features)
        left, lag = run.draws.strongest()
        candidate = Candidate(
            model=run.draws.tested.model,
            terms=terms,
            pvalue=result.pvalue,
            n_resamples=result.n_resamples,
            left=left,
            left_lag=lag,
            fits=result.pvalue > self.plan.level,
        )
        return Judged(candidate, result, run)

    def _is_clear(self, run: Run) -> bool:
        observed, *draws = run.outcome.statistics
        pvalue = run.pvalue
        if pvalue <= self.plan.level:
            return bool(observed > max(draws) + FAR_BEYOND)
        return is_clearly_large(pvalue, len(draws)) and pvalue > 2 * self.plan.level
