"""Measure a long series against its landmarks one chunk at a time, so that it is never loaded whole."""

from collections.abc import Callable
from functools import partial
from typing import Any

import attrs
import numpy as np

from objspace.analyses.shared.plan import Plan
from objspace.analyses.shared.tested import Tested
from objspace.engine.xi import Xi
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


def measured_in_chunks(
    series: Series, space: ConfiguredSpace, landmarks: Landmarks, plan: Plan, workers: Workers
) -> tuple[Tested, Xi] | None:
    """None if the space or the container needs all of the series at once."""
    container, n = series.container, series.container.n
    if space.reads == "distances" or space.needs_whole_series or not container.comes_apart or not n:
        return None
    at_once = min(n, chunk_length(container, plan.max_lag_for(n)) + 2 * landmarks.count)
    copies = COPIES * workers.threads * at_once * container.size
    admit_with_landmarks(n, plan.floats_needed(n, workers.threads) + copies)
    try:
        return _measured(series, space, landmarks, plan, workers)
    except NeedsWholeSeries:
        return None
    except InvalidSeriesError as error:
        # The space may object only to being given a part. If not, the whole series gives the error again.
        if error.position is not None and not container.in_memory:
            raise
        return None


def _measured(
    series: Series, space: ConfiguredSpace, landmarks: Landmarks, plan: Plan, workers: Workers
) -> tuple[Tested, Xi]:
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
    tested, terms = Tested(sample=sample, n=sample.n, distances=lambda: distances).measured(plan)
    parts = container_of(head), container_of(distances.sample)
    warnings = warned(warnings_about_parts(series.timeline, *parts, distances.seen.extremes, space))
    return attrs.evolve(tested, sample=attrs.evolve(sample, warnings=tuple(warnings))), terms


def _on_chunk(function: Callable[[Any], Any], chunk: Chunk) -> list[Any]:
    with muted(), placed(np.arange(chunk.start, chunk.start + chunk.count)):
        return [function(chunk.part)]
