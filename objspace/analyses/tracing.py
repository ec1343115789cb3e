"""The leading coordinates of a series, for its picture, at a cost that grows only with n."""

import math

import numpy as np

from objspace._utils.parallel import serial_blas
from objspace._utils.series import label_text, labels_of
from objspace._utils.types import Floats
from objspace.model.fitting import Fit
from objspace.results.trace import Trace
from objspace.space.distances import Sample

MOST_POINTS = 3000
MOST_COORDINATES = 2
ANCHORS = 48
TICKS = 6


def trace_of_distances(sample: Sample, distances: Floats, name: str) -> Trace:
    """Classical scaling of a few evenly spaced observations, which places the others by their distances to them."""
    anchors = np.unique(np.linspace(0, sample.n - 1, ANCHORS).round().astype(int))
    near = distances[anchors, :: _step(sample.n)]
    unit = float(near.max()) or 1.0
    squares, among = (near / unit) ** 2, (distances[np.ix_(anchors, anchors)] / unit) ** 2
    means = among.mean(axis=1)
    with serial_blas():
        values, vectors = np.linalg.eigh((means[:, None] + means - means.mean() - among) / 2)
        kept = [i for i in range(-1, -1 - MOST_COORDINATES, -1) if values[i] > 1e-9 * values[-1] > 0]
        coordinates = (means - squares.T) @ vectors[:, kept] / (2 * np.sqrt(values[kept]))
    if not kept:
        coordinates = np.zeros((near.shape[1], 1))
    return _trace(sample, name, unit * (coordinates - coordinates.mean(axis=0)), np.empty((0, 0)))


def trace_of_fit(sample: Sample, fit: Fit) -> Trace:
    values, step, order = fit.coordinates.values[:, :MOST_COORDINATES], _step(sample.n), fit.record.order
    fitted = values[order:] - fit.residuals[:, :MOST_COORDINATES]
    scale = fit.coordinates.scale
    return _trace(sample, "series", scale * values[::step], scale * fitted[-order % step :: step])


def _step(n: int) -> int:
    return math.ceil(n / MOST_POINTS)


def _trace(sample: Sample, name: str, values: Floats, fitted: Floats) -> Trace:
    signs = _signs(sample, values)
    values, fitted = values * signs, fitted * signs if fitted.size else fitted
    if isinstance(sample.objects, np.ndarray) and sample.objects.size == sample.n and sample.objects.dtype.kind == "f":
        numbers = sample.objects.reshape(-1, 1)[:: _step(sample.n)]
        if np.ptp(numbers - values) <= 1e-6 * np.ptp(numbers):  # show numbers as they are
            values, fitted = numbers, fitted + numbers.mean() - values.mean()
    ticks, labels = np.unique(np.linspace(0, sample.n - 1, TICKS).round().astype(int)), labels_of(sample.series)
    if labels is None or len(labels) != sample.n:
        labels = range(sample.n)
    return Trace(
        name=name,
        n=sample.n,
        step=_step(sample.n),
        ticks=ticks.tolist(),
        labels=[label_text(labels[tick])[:30] for tick in ticks],
        values=values.T,
        fitted=fitted.T if fitted.size else np.empty(0),
    )


def _signs(sample: Sample, values: Floats) -> Floats:
    """A coordinate's sign is arbitrary. It rises with the values of arrays, and otherwise toward its extreme."""
    if isinstance(sample.objects, np.ndarray) and sample.objects.dtype.kind == "f":
        shown = sample.objects[:: _step(sample.n)]
        guide = shown.reshape(len(shown), -1).mean(axis=1)
        agreement = ((guide - guide.mean())[:, None] * np.sign(values)).sum(axis=0)
    else:
        agreement = values.max(axis=0) + values.min(axis=0)
    return np.where(agreement < 0, -1.0, 1.0)
