"""Coordinates from landmarks, for a space that has none of its own: classical scaling without the whole matrix."""

from functools import partial

import attrs
import numpy as np

from objspace._utils.types import Floats
from objspace.engine.landmarks.centred import featured
from objspace.runtime.blas import serial_blas
from objspace.runtime.parallel import Workers
from objspace.space.measuring.coordinates import Coordinates, own_coordinates, principal
from objspace.space.measuring.distances import Sample
from objspace.space.measuring.landmarks import Landmarks, ToLandmarks

SMALLEST_SPREAD = 1e-4  # of the leading coordinate's; below it, single precision leaves only rounding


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


def _half_square(unit: float, power: float, distances: Floats) -> Floats:
    """Double-centred, these are the products of the coordinates."""
    return np.asarray((distances / unit) ** (2 / power) / 2)
