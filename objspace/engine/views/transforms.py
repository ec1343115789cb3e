"""The transforms of one distance matrix from which the views are computed."""

from functools import partial
from typing import Self

import attrs
import numpy as np

from objspace._utils.types import Floats
from objspace.engine.centred.base import Closeness, Reorderable
from objspace.engine.centred.whole import centre
from objspace.engine.landmarks.centred import Featured, featured
from objspace.engine.landmarks.features import Transform, unchanged
from objspace.engine.pvalues import mid_ranks
from objspace.engine.views.pairs import NearPairs
from objspace.engine.views.scores import FeatureScores
from objspace.engine.xi import Distances, FeatureValues


@attrs.frozen(eq=False)
class Transforms:
    """The distances, their squares and a bounded function of them, each U-centred, and how outlying each object is."""

    centred: dict[str, Reorderable]  # "distance", "linear" and "local"
    outlyingness: Floats  # each object's total distance to the others
    ranks: Floats  # of those, in (0, 1)
    closeness: dict[str, Closeness] = attrs.field(factory=dict)  # of the same three, if a view asks for it
    _pairs: NearPairs | None = None  # likewise
    _features: FeatureScores | None = None

    @classmethod
    def of(cls, distances: Distances, *, with_pairs: bool = False) -> Self:
        """A matrix is centred in place."""
        distance: Reorderable
        linear: Reorderable
        local: Reorderable
        if isinstance(distances, np.ndarray):
            pairs = NearPairs.of_matrix(distances) if with_pairs else None
            largest = float(distances.max())
            sums = distances.sum(axis=1) / (largest or 1)
            linear, local = (centre(transform(distances)) for transform in _transforms(distances, largest))
            distance = centre(distances)
        else:
            (distance, linear, local), means = featured(
                distances, [unchanged, *_transforms(distances.among, float(distances.among.max()))]
            )
            sums = means / (means.max() or 1)
            assert isinstance(distance, Featured)
            pairs = NearPairs.of_features(distance.features, distances.positions) if with_pairs else None
        if distance.variance == 0:  # then the other views could only show where an odd one out lies
            linear, local, sums = distance, distance, np.zeros(len(sums))
            pairs = pairs and NearPairs.of_features(np.zeros((len(sums), 1), dtype=np.float32), np.arange(2))
        return cls({"distance": distance, "linear": linear, "local": local}, sums, mid_ranks(sums), pairs=pairs)

    @property
    def distance(self) -> Reorderable:
        return self.centred["distance"]

    @property
    def n(self) -> int:
        return self.distance.n

    @property
    def pairs(self) -> NearPairs:
        assert self._pairs is not None
        return self._pairs

    @property
    def features(self) -> FeatureScores:
        assert self._features is not None
        return self._features

    def with_features(self, features: FeatureValues) -> Self:
        """Where no order differs from another by the distances, none does by the features."""
        kept = features if self.distance.variance else FeatureValues(np.zeros(features.values.shape))
        return attrs.evolve(self, features=FeatureScores.of(kept))

    def with_closeness(self) -> Self:
        return attrs.evolve(self, closeness={name: each.closeness() for name, each in self.centred.items()})


def _transforms(matrix: Floats, largest: float) -> list[Transform]:
    """Those of the linear and the local view, for distances like these."""
    width = _lower_quartile(matrix[matrix > 1e-7 * largest]) if largest else 1
    return [partial(_squared, largest or 1), partial(_bounded, width)]


def _squared(unit: float, distances: Floats) -> Floats:
    values = np.divide(distances, unit)
    values *= values
    return values


def _bounded(width: float, distances: Floats) -> Floats:
    """1 - exp(-distances / width)."""
    values = np.divide(distances, -width)
    np.negative(np.expm1(values, out=values), out=values)
    return values


def _lower_quartile(values: Floats) -> float:
    """As `numpy.quantile` gives it, several times faster. `values` is reordered."""
    place, part = divmod(len(values) - 1, 4)
    values.partition(place)
    return float(values[place] + (values[place + 1 :].min() - values[place]) * part / 4)


def standardised(scores: Floats) -> Floats:
    """Zeros, if they differ by rounding alone."""
    return (scores - scores.mean()) / scores.std() if np.ptp(scores) > 1e-9 * scores.max() else 0 * scores
