"""Nystrom's method: features whose products are the double-centred distances, as far as the landmarks show them."""

from collections.abc import Callable, Iterator
from typing import Any, Protocol, Self, TypeAlias

import attrs
import numpy as np

from objspace._utils.components import double_centred, leading_components
from objspace._utils.types import Floats, Ints
from objspace.engine.centred.base import scale_for
from objspace.runtime.blas import serial_blas

USUAL_FEATURES, MOST_FEATURES = 64, 256
LANDMARKS_A_FEATURE = 4
SMALLEST_EIGENVALUE = 1e-11  # of the largest
OUT_OF_REACH = 2.0  # in mean distances between the landmarks
Transform: TypeAlias = Callable[[Floats], Floats]


class ToLandmarks(Protocol):
    """The distances from n observations to m landmarks, which are computed chunk by chunk."""

    @property
    def n(self) -> int: ...

    @property
    def positions(self) -> Ints:
        """Those of the landmarks."""

    @property
    def among(self) -> Floats:
        """Between the landmarks."""

    @property
    def trial(self) -> Floats:
        """From a few other random observations to the landmarks."""

    @property
    def among_trial(self) -> Floats:
        """Between those."""

    def total(self, digest: Callable[[Iterator[Floats], int], Any], overlap: int) -> Any:
        """The sum, in time order, of digest(blocks, count) for each chunk of `count` observations.

        The blocks of rows go on for `overlap` observations past the chunk, where the series does.
        """


def unchanged(distances: Floats) -> Floats:
    return distances


def feature_count(landmarks: int) -> int:
    """The most that this many landmarks give, with the last one, which is for objects out of their reach."""
    return 1 + min(landmarks, MOST_FEATURES, max(USUAL_FEATURES, landmarks // LANDMARKS_A_FEATURE))


@attrs.frozen(eq=False)
class FeatureMap:
    """From a block of distances to the landmarks, after `transform`, to one row of features for each object.

    The leading features come first. The landmarks can miss a rare event or an outlier altogether, so the last feature
    is the root of how far an object lies out of their reach. It is zero for ordinary objects.
    """

    transform: Transform
    scale: float
    weights: Floats  # a column for each feature, and last those of the mean
    offsets: Floats
    mean_distance: float
    centre: Floats | float = 0.0  # the features of a typical object, which are taken off
    typical: float = 0.0  # squared length of the features
    share: float = 1.0  # of the variation in the U-centred distances that the features keep

    @classmethod
    @serial_blas()
    def of(cls, distances: ToLandmarks, transform: Transform = unchanged) -> Self:
        among = transform(distances.among)
        scale = scale_for(among.max())
        among = among / scale
        means = among.mean(axis=0)
        values, vectors = leading_components(double_centred(among))
        leading = np.flatnonzero(values > SMALLEST_EIGENVALUE * np.abs(values).max())[: feature_count(len(among)) - 1]
        axes = vectors[:, leading] - vectors[:, leading].mean(axis=0)  # rounding leaves them not quite centred
        axes /= np.sqrt(values[leading])
        weights = np.column_stack([-axes, np.full(len(among), 1 / len(among))]) / scale
        uncentred = cls(transform, scale, weights, np.append(means @ axes, 0), float(means.mean()))
        trial = uncentred(distances.trial)
        centre = np.median(trial, axis=0)
        trial -= centre
        share = _squared_cosine(_u_centred(-trial @ trial.T), _u_centred(transform(distances.among_trial)))
        return attrs.evolve(uncentred, centre=centre, typical=float(np.median((trial**2).sum(axis=1))), share=share)

    def __call__(self, block: Floats) -> Floats:
        features = self.transform(block) @ self.weights
        features += self.offsets
        leading, mean_distances = features[:, :-1], features[:, -1]
        unexplained = 2 * mean_distances - self.mean_distance - np.einsum("tf,tf->t", leading, leading)
        features[:, -1] = np.sqrt(np.maximum(unexplained - OUT_OF_REACH * self.mean_distance, 0))
        features -= self.centre
        return features


def _u_centred(matrix: Floats) -> Floats:
    """Of size about 1, or zero if rounding is all that is left. Products count as the distances that they stand for."""
    n, matrix = len(matrix), matrix - np.diag(matrix.diagonal())
    matrix /= np.abs(matrix).max() or 1
    shifts = matrix.sum(axis=1) / (n - 2) - matrix.sum() / (2 * (n - 1) * (n - 2))
    matrix -= shifts[:, None] + shifts
    np.fill_diagonal(matrix, 0)
    return matrix if np.abs(matrix).max() > 1e-12 else np.zeros_like(matrix)


def _squared_cosine(first: Floats, second: Floats) -> float:
    if not second.any():
        return 1.0
    return min(1.0, float((first * second).sum() ** 2 / ((first**2).sum() * (second**2).sum() or 1)))
