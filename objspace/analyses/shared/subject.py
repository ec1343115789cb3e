"""What an analysis tests: a series in its space, or what a model leaves of it."""

import time
from collections.abc import Callable
from functools import partial
from typing import Any, TypeAlias

import attrs
import numpy as np

from objspace._utils.strict_json import plain
from objspace._utils.types import Floats
from objspace.analyses.shared.parts import Parts, residuals_of
from objspace.analyses.shared.tracing import trace_of_fit, trace_of_projection
from objspace.engine.centred.base import Centred
from objspace.engine.nulls.permutation import Permutation
from objspace.engine.nulls.refit import Refit
from objspace.engine.xi import Distances, TermsKind, Xi
from objspace.errors import NegativeTypeWarning, blaming, warned
from objspace.model import ties
from objspace.model.fitting import Fit, design_of, fit_design, with_found_breaks
from objspace.model.model import Model
from objspace.model.own import PROTOCOL, TIED, OwnFit, OwnRefitter
from objspace.model.record import FittedModel
from objspace.model.scaling import coordinates_by_landmarks
from objspace.results.trace import Trace
from objspace.runtime.parallel import Workers
from objspace.series.conversion import Series
from objspace.space.configured import ConfiguredSpace
from objspace.space.measuring.coordinates import coordinates_of
from objspace.space.measuring.distances import Sample, admit_with_landmarks, sample_of
from objspace.space.measuring.landmarks import Landmarks, ToLandmarks
from objspace.space.measuring.projection import Projection

Reserve: TypeAlias = Callable[[int], int]  # the floats that one test of n observations needs beside its matrix
WEAKER_TYPES = {
    "negative": "is of negative type but not of strong negative type (the option power=0.5 makes it strong)",
    "no": "is not of negative type, let alone of strong negative type",
    "unknown": "is not known to be of strong negative type",
}
SMALLEST_SHARE = 0.5
MOST_FAILED = 0.5
QUICK_FIT = 0.002  # seconds; starting other processes would take longer than a thousand such fits


@attrs.frozen(eq=False)
class Subject:
    """`distances()` gives new ones, of n observations: under a model, of its residuals. A model sets the `null`."""

    sample: Sample
    n: int
    distances: Callable[[], Distances]
    null: Permutation | None = None
    model: FittedModel | None = None
    residuals: Callable[[], Any] = lambda: None
    notes: tuple[str, ...] = ()
    trace: Trace | None = None
    parts: Callable[[], Parts | None] = lambda: None

    def measured(self, distances: Distances, kind: TermsKind, max_lag: int) -> tuple["Subject", Xi]:
        """The terms, which take over a matrix, and the subject with its picture, unless a fit has given it one."""
        if isinstance(distances, np.ndarray):
            projection, terms = Projection.of_matrix(distances, self.sample.objects), kind.of(distances, max_lag)
        else:
            assert isinstance(distances, ToLandmarks)
            terms, projection = kind.of(distances, max_lag), distances.seen.projection
        name = "series" if self.model is None else "residuals"
        return attrs.evolve(self, trace=self.trace or trace_of_projection(self.sample, projection, name)), terms

    def data_notes(self) -> list[str]:
        return list(dict.fromkeys([*map(_sentence, self.sample.warnings), *self.notes, *self.sample.timeline.notes]))

    def caveats(self, centred: Centred) -> list[str]:
        """The notes on the data and the model, with warnings of the serious ones."""
        notes = self.data_notes()
        if centred.constant:
            what = "The series is constant" if self.model is None else "The model leaves nothing but a constant"
            notes += warned([f"{what}, so there is nothing to test, and p = 1."])
        elif centred.variance == 0:
            note = (
                "The distances are constant once they are centred, so no order differs from another, and p = 1. "
                "The observations may be all equally far apart, or all equal but one, or dwarfed by one outlier."
            )
            notes += warned([note])
        elif self.sample.landmarks is not None and centred.share < SMALLEST_SHARE:
            note = (
                f"The landmarks keep only {centred.share:.0%} of the variation. The test keeps its level, but misses "
                "dependence that lies in the rest. More landmarks keep more."
            )
            notes += warned([note])
        in_coordinates = self.model is not None and self.model.coordinates is not None
        if not in_coordinates and (weaker := WEAKER_TYPES.get(self.sample.negative_type)):
            note = f"Space {self.sample.space.name!r} {weaker}. The test keeps its level, but can miss dependence."
            notes += warned([note], NegativeTypeWarning)
        return notes

    def record(self, centred: Centred, xi: Floats, min_lag: int) -> dict[str, Any]:
        """The fields that every result in one space has, from the observed xi and its null draws."""
        fields = {
            "n": centred.n,
            "model": self.model,
            "residuals": self.residuals(),
            "parts": self.parts(),
            "trace": self.trace,
            "space": self.sample.space.name,
            "options": plain(self.sample.space.options),
            "negative_type": self.sample.negative_type,
            "adcv": centred.in_data_units(centred.per_pair(xi[0]))[min_lag - 1 :],
            "min_lag": min_lag,
            "adcv_of_refits": ()
            if self.model is None
            else centred.in_data_units(centred.per_pair(xi[1:].mean(axis=0))),
            "variance": float(centred.in_data_units(np.array(centred.variance))),
        }
        if self.sample.landmarks is None:
            return fields
        positions = self.sample.landmarks.positions(centred.n)[0].tolist()
        return fields | {"landmarks": len(positions), "landmark_positions": positions, "landmark_share": centred.share}

    def after_refits(self, rows: Floats) -> "Subject":
        """The same, with the refits that failed on the way to these rows counted and warned of."""
        if not isinstance(self.null, Refit) or self.model is None or not self.null.failures:
            return self
        failed = len(self.null.failures)
        account = f"{failed:,} of {len(rows) - 1:,} refits of the model failed, the first with {self.null.failures[0]}"
        if failed > MOST_FAILED * (len(rows) - 1):
            raise ValueError(f"{account}. Too few are left for a p-value")
        notes = warned([f"{account}. The p-value comes from the others, and is biased if they differ from these."])
        return attrs.evolve(self, model=attrs.evolve(self.model, failed=failed), notes=(*self.notes, *notes))


def checked_model(model: Any) -> Any:
    """Whatever was passed as `model=`, or None for the plain test."""
    if model is None or (isinstance(model, Model) and model == Model()):
        return None
    if isinstance(model, type):
        raise TypeError(f"model is the class {model.__name__}; pass an instance of it")
    if not isinstance(model, Model) and not hasattr(model, "fit"):
        raise TypeError(f"model must be an objspace.Model, or your own, whose {PROTOCOL}; not {model!r:.60}")
    return model


def subject_of(
    series: Series,
    space: ConfiguredSpace,
    model: Any,
    reserve: Reserve,
    seed: int,
    workers: Workers,
    landmarks: Landmarks | None = None,
) -> Subject:
    if model is None:
        return plain_subject(sample_of(series, space, reserve, landmarks), workers)
    if landmarks is None:
        reserve = with_refits(reserve, workers)
    if not isinstance(model, Model):
        return _after_own_model(series, space, model, reserve, workers, landmarks)
    sample = sample_of(series, space, reserve, landmarks)
    design = design_of(model, sample.timeline)
    if landmarks is None:
        coordinates = coordinates_of(sample, workers)
    else:
        coordinates = coordinates_by_landmarks(sample, workers)
        columns = design.count + (len(design.history.predictors) + 2) * coordinates.values.shape[1]
        admit_with_landmarks(sample.n, (1 + workers.threads) * (reserve(sample.n) + 3 * sample.n * columns))
    fit = fit_design(model, with_found_breaks(model, design, coordinates, seed), coordinates, landmarks)
    warned(fit.warnings)
    return fitted_subject(sample, fit)


def with_refits(reserve: Reserve, workers: Workers) -> Reserve:
    """Each thread holds the matrices of its own refit."""
    return lambda n: reserve(n) + workers.threads * min(4 * n**2, n**2 + reserve(n))


def plain_subject(sample: Sample, workers: Workers) -> Subject:
    return Subject(sample, sample.n, partial(sample.distances, workers))


def fitted_subject(sample: Sample, fit: Fit) -> Subject:
    return Subject(
        sample,
        fit.n_checked,
        fit.distances,
        null=fit.null(),
        model=fit.record,
        residuals=partial(residuals_of, sample, fit),
        notes=(*fit.notes, *fit.warnings),
        trace=trace_of_fit(sample, fit),
        parts=partial(Parts, sample, fit),
    )


def _after_own_model(
    series: Series, space: ConfiguredSpace, model: Any, reserve: Reserve, workers: Workers, landmarks: Landmarks | None
) -> Subject:
    if space.reads == "distances":
        raise ValueError("your own model needs the objects themselves; with a distance matrix, use objspace.Model")
    started = time.perf_counter()
    fit = OwnFit.of(model, series)
    notes = warned([*map(_sentence, series.timeline.warnings), *fit.warnings(series)]) + series.timeline.notes
    quick = time.perf_counter() - started < QUICK_FIT and workers.count is None and workers.share_memory
    with blaming("the model's residuals"):
        sample = sample_of(fit.residuals, space, reserve, landmarks)
    refitter = OwnRefitter(fit, space, landmarks)
    if size := fit.jitter_size(series):
        jittered = refitter.with_jitter(sample, size)
        notes += [ties.NOTE.format(size)] if jittered else warned([TIED])
        refitter = jittered or refitter
    null = Refit(refitter=refitter, foreign=True, serial=quick or not workers.can_send(refitter))
    record = FittedModel(description=type(model).__name__, exact=False)
    distances = partial(refitter.distances, sample, workers)
    return Subject(sample, sample.n, distances, null, record, lambda: fit.residuals.source.given, tuple(notes))


def _sentence(warning: str) -> str:
    return f"{warning[0].upper()}{warning[1:]}."


def succeeded(rows: Floats) -> Any:
    """Which rows did not come from a failed refit."""
    return ~np.isnan(rows[:, 0])
