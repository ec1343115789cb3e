"""Test the descriptions of one series. Of a long one only some blocks are checked, to keep the time linear."""

from functools import partial
from typing import Any, NamedTuple, Self

import attrs
import numpy as np

from objspace._utils.types import Ints
from objspace.analyses.diagnosis.bend import bend_pvalue
from objspace.analyses.diagnosis.candidate import Candidate
from objspace.analyses.diagnosis.words import in_plain_words
from objspace.analyses.serial.options import Options
from objspace.analyses.serial.record import result_of
from objspace.analyses.serial.result import TestResult
from objspace.analyses.serial.run import Run
from objspace.analyses.serial.stages import in_stages, is_clearly_large
from objspace.analyses.shared.measuring import reserve_with_landmarks
from objspace.analyses.shared.strength import strongest
from objspace.analyses.shared.subject import Subject, fitted_subject, plain_subject, with_refits
from objspace.analyses.shared.tracing import trace_of_coordinates
from objspace.model.fitting import Fit, design_of, fit_design
from objspace.model.model import Model
from objspace.model.scaling import coordinates_by_landmarks
from objspace.runtime.parallel import Workers
from objspace.series.conversion import Series
from objspace.space.configured import ConfiguredSpace
from objspace.space.measuring import validated
from objspace.space.measuring.coordinates import Coordinates, coordinates_of
from objspace.space.measuring.distances import Sample, sample_of
from objspace.space.measuring.landmarks import Landmarks, distances_among

MOST_CHECKED, BLOCKS = 1000, 4
SCALING_LANDMARKS = 256  # for a long series whose space has no coordinates
SHARE_FOR_A_BEND = 0.1  # of the level, which that check adds to the chance of rejecting a true description
FAR_BEYOND = 6.0  # the statistic is a log of 1 / p, so chance gives this margin over every draw very rarely


class Tested(NamedTuple):
    candidate: Candidate
    result: TestResult
    fit: Fit | None = None


@attrs.frozen(eq=False)
class Judge:
    sample: Sample
    coordinates: Coordinates
    options: Options
    seed: int
    workers: Workers

    @classmethod
    def of(cls, series: Series, space: ConfiguredSpace, options: Options, seed: int, workers: Workers) -> Self:
        if options.landmarks is None and (series.timeline.n <= MOST_CHECKED or space.reads == "distances"):
            sample = sample_of(
                series, space, lambda n: with_refits(options.floats_needed, workers)(min(n, MOST_CHECKED))
            )
        else:
            landmarks = Landmarks(options.landmarks or SCALING_LANDMARKS, seed)
            reserve = reserve_with_landmarks(options, workers) if options.landmarks else lambda n: 0
            sample = sample_of(series, space, reserve, landmarks)
        if options.landmarks is None and sample.n <= MOST_CHECKED:
            sample = attrs.evolve(sample, landmarks=None)
            return cls(sample, coordinates_of(sample, workers), options, seed, workers)
        scaled = attrs.evolve(sample, landmarks=sample.landmarks or Landmarks(SCALING_LANDMARKS, seed))
        sample = sample if options.landmarks else attrs.evolve(sample, landmarks=None)
        return cls(sample, coordinates_by_landmarks(scaled, workers), options, seed, workers)

    def _checked(self, n: int) -> Ints | None:
        """Evenly spread blocks of n observations, unless all are checked."""
        if n <= MOST_CHECKED or self.options.landmarks:
            return None
        length = MOST_CHECKED // BLOCKS
        starts = np.linspace(0, n - length, BLOCKS).astype(np.int64)
        return np.array([start + step for start in starts for step in range(length)])

    def independence(self) -> Tested:
        sample, subject = self.sample, plain_subject(self.sample, self.workers)
        if (checked := self._checked(sample.n)) is not None:
            distances = partial(
                distances_among, *validated.of_objects(sample.objects, sample.space), checked, self.workers
            )
            subject = Subject(sample, len(checked), distances, trace=trace_of_coordinates(sample, self.coordinates))
        return Tested(*self._tested(subject, {}))

    def fitted(self, terms: dict[str, Any]) -> Fit:
        model = Model(**terms)
        fit = fit_design(model, design_of(model, self.sample.timeline), self.coordinates, self.sample.landmarks)
        checked = self._checked(len(fit.rows))
        return fit if checked is None else fit.checking(checked)

    def described(self, terms: dict[str, Any], fit: Fit) -> Tested:
        if "breaks" in terms:  # they reach the model as known ones
            fit = attrs.evolve(fit, record=attrs.evolve(fit.record, breaks_found=True, exact=False))
        candidate, result = self._tested(fitted_subject(self.sample, fit), terms)
        candidate = attrs.evolve(candidate, words=in_plain_words(fit))
        if candidate.fits and (pvalue := bend_pvalue(fit) / SHARE_FOR_A_BEND) <= self.options.level:
            candidate = attrs.evolve(candidate, pvalue=pvalue, fits=False, bends=True)
        return Tested(candidate, result, fit)

    def _tested(self, subject: Subject, terms: dict[str, Any]) -> tuple[Candidate, TestResult]:
        for run in in_stages(subject, self.options, self.seed, self.workers):
            if self._is_clear(run):
                break
        result = result_of(run, self.seed, quietly=subject.model is not None)
        left, lag = strongest(result.excess, result.n, fitted=subject.model is not None)
        candidate = Candidate(
            model=subject.model,
            terms=terms,
            pvalue=result.pvalue,
            n_resamples=result.n_resamples,
            left=left,
            left_lag=lag,
            fits=result.pvalue > self.options.level,
        )
        return candidate, result

    def _is_clear(self, run: Run) -> bool:
        observed, *draws = run.outcome.statistics
        pvalue = float(run.outcome.pvalues[0])
        if pvalue <= self.options.level:
            return bool(observed > max(draws) + FAR_BEYOND)
        return is_clearly_large(pvalue, len(draws)) and pvalue > 2 * self.options.level
