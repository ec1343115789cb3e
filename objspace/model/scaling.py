"""Coordinates from landmarks, for a space that has none of its own: classical scaling without the whole matrix."""

from functools import partial

import attrs
import numpy as np

from objspace._utils.types import Floats
from objspace.engine.landmarks.centred import featured
from objspace.runtime.blas import serial_blas
from objspace.runtime.parallel import Workers
from objspace.space.measuring.coordinates import Coordinates, coordinates_of, own_coordinates, principal
from objspace.space.measuring.distances import Sample
from objspace.space.measuring.landmarks import Landmarks, ToLandmarks

SMALLEST_SPREAD = 1e-4  # of the leading coordinate's; below it, single precision leaves only rounding
SCALING_LANDMARKS = 256
LONGEST_SCALED = 1000


def coordinates_by_landmarks(sample: Sample, landmarks: Landmarks, workers: Workers) -> Coordinates:
    if (own := own_coordinates(sample)) is not None:
        return own
    distances, power = ToLandmarks.of(*sample.in_parts(), landmarks, workers), sample.space.power
    unit = float(distances.among.max()) or 1.0
    (squares,), _ = featured(distances, [partial(_half_square, unit, power)])
    rows = squares.features.astype(np.float64) * (np.sqrt(squares.scale) * unit ** (1 / power))
    with serial_blas():
        found = principal(rows, power, "scaling")
    spreads = found.values.std(axis=0)
    values = np.ascontiguousarray(found.values[:, spreads >= SMALLEST_SPREAD * spreads[0]])
    return attrs.evolve(found, values=values, axes=None, dropped=round(1 - squares.share, 6))


def coordinates_for_features(sample: Sample, workers: Workers) -> Coordinates:
    """Only the leading ones are wanted, so a long series is spared the eigenvectors of its whole matrix."""
    if sample.landmarks is None and sample.n <= LONGEST_SCALED:
        return coordinates_of(sample, workers)
    return coordinates_by_landmarks(sample, sample.landmarks or Landmarks(SCALING_LANDMARKS, 0), workers)


def _half_square(unit: float, power: float, distances: Floats) -> Floats:
    """Double-centred, these are the products of the coordinates."""
    return np.asarray((distances / unit) ** (2 / power) / 2)
