"""The leading coordinates of a series, for its picture, at a cost that grows only with n."""

import numpy as np

from objspace._utils.components import double_centred, leading_components
from objspace._utils.text import label_text
from objspace._utils.types import Floats
from objspace.results.trace import Trace
from objspace.runtime.blas import serial_blas
from objspace.runtime.parallel import Workers
from objspace.space.matrix.sources import source_of
from objspace.space.measuring.coordinates import Coordinates
from objspace.space.measuring.distances import Sample
from objspace.space.measuring.landmarks import distances_among
from objspace.space.measuring.projection import ANCHORS, Projection, evenly_spaced, levels_of, step_for

MOST_COORDINATES = 2
TICKS = 6


def trace_of_projection(sample: Sample, projection: Projection, name: str) -> Trace:
    """Classical scaling of the anchors, which places the other observations by their distances to them."""
    unit = float(projection.near.max()) or 1.0
    squares, among = (projection.near / unit) ** 2, (projection.among / unit) ** 2
    means = among.mean(axis=1)
    with serial_blas():
        values, vectors = leading_components(double_centred(among) / 2)
        kept = [i for i in range(MOST_COORDINATES) if values[i] > 1e-9 * values[0] > 0]
        coordinates = (means - squares) @ vectors[:, kept] / (2 * np.sqrt(values[kept]))
    if not kept:  # the anchors are all alike, as they are between rare events
        coordinates = projection.near[:, :1] / unit
    return trace_of_values(
        sample, name, unit * (coordinates - coordinates.mean(axis=0)), np.empty((0, 0)), projection.levels
    )


def trace_of_sample(sample: Sample, workers: Workers, name: str = "series") -> Trace:
    """For an analysis that has no distances of all the observations at hand."""
    shown, anchors = np.arange(0, sample.n, step_for(sample.n)), evenly_spaced(sample.n, ANCHORS)
    objects, space = sample.in_parts()
    places = np.append(shown, anchors)
    with serial_blas():
        source = source_of(space, objects.take(places), places, whole=False)
        near = source.block(slice(0, len(shown)), slice(len(shown), len(places)))
    among, every = distances_among(objects, space, anchors, workers), slice(None, None, step_for(sample.n))
    return trace_of_projection(sample, Projection.of(near, among, sample.objects, every), name)


def trace_of_coordinates(sample: Sample, coordinates: Coordinates) -> Trace:
    shown = slice(None, None, step_for(sample.n))
    values = coordinates.scale * coordinates.values[shown, :MOST_COORDINATES]
    return trace_of_values(sample, "series", values, np.empty((0, 0)), levels_of(sample.objects, shown))


def trace_of_values(sample: Sample, name: str, values: Floats, fitted: Floats, levels: Floats | None) -> Trace:
    signs = _signs(values, _own_levels(sample) if levels is None else levels)
    values, fitted = values * signs, fitted * signs if fitted.size else fitted
    if levels is not None and getattr(sample.objects[0], "size", None) == 1:
        numbers = levels[:, None]
        if np.ptp(numbers - values) <= 1e-6 * np.ptp(numbers):  # show numbers as they are
            values, fitted = numbers, fitted + numbers.mean() - values.mean()
    ticks, labels = evenly_spaced(sample.n, TICKS), sample.timeline.labels
    return Trace(
        name=name,
        n=sample.n,
        step=step_for(sample.n),
        ticks=ticks.tolist(),
        labels=[label_text(tick if labels is None else labels[tick])[:30] for tick in ticks],
        values=values.T,
        fitted=fitted.T if fitted.size else np.empty(0),
    )


def _own_levels(sample: Sample) -> Floats | None:
    """The means of the observations as they were given, if those are arrays whose means differ."""
    container = sample.series.container
    if container.n != sample.n or sample.landmarks is not None or sample.space.reads != "rows":
        return None
    try:
        arrays = np.asarray(container.values[:: step_for(sample.n)])
    except (AttributeError, TypeError, ValueError):
        return None
    levels = levels_of(arrays.astype(np.float64), slice(None)) if arrays.dtype.kind in "iuf" else None
    return levels if levels is not None and np.ptp(levels) > 1e-3 * np.abs(levels).max() else None


def _signs(values: Floats, levels: Floats | None) -> Floats:
    """A coordinate's sign is arbitrary. It rises with the values of arrays, and otherwise toward its extreme."""
    if levels is None:
        agreement = values.max(axis=0) + values.min(axis=0)
    else:
        agreement = ((levels - levels.mean())[:, None] * np.sign(values)).sum(axis=0)
    return np.where(agreement < 0, -1.0, 1.0)
