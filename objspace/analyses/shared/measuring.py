"""From a series to the terms of one test: by its whole matrix, or by landmarks and in chunks."""

from collections.abc import Callable
from functools import partial
from typing import Any, Protocol

import attrs
import numpy as np

from objspace.analyses.shared.subject import Subject, subject_of
from objspace.engine.landmarks.features import feature_count
from objspace.engine.landmarks.sums import transform_size
from objspace.engine.xi import TermsKind, Xi
from objspace.errors import InvalidSeriesError, muted, warned
from objspace.runtime.parallel import Workers
from objspace.series.chunks import Chunk, chunk_length, total
from objspace.series.containers import container_of
from objspace.series.conversion import Series
from objspace.space.configured import ConfiguredSpace
from objspace.space.matrix.sources import ask, placed
from objspace.space.measuring.checks import warnings_about_parts
from objspace.space.measuring.distances import COPIES, Sample, admit_with_landmarks
from objspace.space.measuring.landmarks import Landmarks, NeedsWholeSeries, ToLandmarks

HEAD = 512  # observations at the start, on which the space gives its warnings
LOADED = "The series was not read in chunks, because {} needs all of it at once."


class Options(Protocol):
    @property
    def landmarks(self) -> int | None: ...
    @property
    def n_resamples(self) -> int: ...
    @property
    def terms(self) -> TermsKind: ...
    def max_lag_for(self, n: int) -> int: ...
    def floats_needed(self, n: int) -> int: ...


def measure(
    series: Series, space: ConfiguredSpace, model: Any, options: Options, seed: int, workers: Workers
) -> tuple[Subject, Xi]:
    if options.landmarks is None:
        return _measured(subject_of(series, space, model, options.floats_needed, seed, workers), options)
    landmarks, container = Landmarks(options.landmarks, seed), series.container
    reserve = reserve_with_landmarks(options, workers)
    with series.timeline.naming():
        if model is None and space.reads != "distances" and container.comes_apart and container.n:
            at_once = min(container.n, chunk_length(container, options.max_lag_for(container.n)) + 2 * landmarks.count)
            admit_with_landmarks(
                container.n, reserve(container.n) + COPIES * workers.threads * at_once * container.size
            )
            try:
                return _in_chunks(series, space, landmarks, options, workers)
            except NeedsWholeSeries:
                pass
            except InvalidSeriesError as error:
                # The space may object only to being given a part. If not, the whole series gives the error again.
                if error.position is not None and not container.in_memory:
                    raise
        subject = subject_of(series, space, model, reserve, seed, workers, landmarks)
        if not container.in_memory:
            note = LOADED.format(space.title if model is None else "the model")
            subject = attrs.evolve(subject, notes=(*subject.notes, note))
        return _measured(subject, options)


def _measured(subject: Subject, options: Options) -> tuple[Subject, Xi]:
    return subject.measured(subject.distances(), options.terms, options.max_lag_for(subject.n))


def _in_chunks(
    series: Series, space: ConfiguredSpace, landmarks: Landmarks, options: Options, workers: Workers
) -> tuple[Subject, Xi]:
    container = series.container

    def over(function: Callable[[Any], Any]) -> list[Any]:
        return total(container, partial(_on_chunk, function), 0, workers)

    fixed = attrs.evolve(space, base=ask(space, "for_stretches", over) or space.base)
    head = container.between(0, min(container.n, HEAD, chunk_length(container, 16)))
    try:
        sample = Sample(series, space, fixed.validate(head), (), landmarks, container.n)
    except ValueError:
        if container.in_memory:
            raise NeedsWholeSeries from None
        raise
    distances = ToLandmarks.of(container, fixed, landmarks, workers)
    subject, terms = _measured(Subject(sample, sample.n, lambda: distances), options)
    parts = container_of(head), container_of(distances.sample)
    warnings = warned(warnings_about_parts(series.timeline, *parts, distances.seen.extremes, space))
    return attrs.evolve(subject, sample=attrs.evolve(sample, warnings=tuple(warnings))), terms


def _on_chunk(function: Callable[[Any], Any], chunk: Chunk) -> list[Any]:
    with muted(), placed(np.arange(chunk.start, chunk.start + chunk.count)):
        return [function(chunk.part)]


def reserve_with_landmarks(options: Options, workers: Workers) -> Callable[[int], int]:
    return partial(_floats_needed, options, options.landmarks or 0, workers.threads)


def _floats_needed(options: Options, landmarks: int, threads: int, n: int) -> int:
    """For the landmarks' own matrix, the null draws, each thread's products, and any features that are kept."""
    landmarks, max_lag = min(landmarks, n), options.max_lag_for(n)
    width = feature_count(landmarks) + 2
    products = (3 * threads * transform_size(max_lag) + n.bit_length() * max_lag) * width**2
    kept = options.terms.feature_sets * n * (width + 8 * threads)
    return 6 * landmarks**2 + 12 * int(options.n_resamples) * max_lag + products + kept
