"""Wasserstein distances: in closed form on the line, and by POT between point clouds."""

from collections.abc import Sequence
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from objspace import kit
from objspace.kit import Floats
from objspace_distribution import clouds, paths, writing
from objspace_distribution.forms import Distributions, observations
from objspace_distribution.frozen import is_frozen
from objspace_distribution.laws import Cloud, Law

LEVELS = (np.arange(512) + 0.5) / 512  # at which quantile functions serve as coordinates


class _Wasserstein(Distributions):
    order: int
    negative_type: str
    cloud_type: str

    def validate(self, series: Any) -> list[Any]:
        objects = self.laws_or_clouds(series)
        moment = "mean" if self.order == 1 else "var"
        unbounded = [is_frozen(item) and not np.isfinite(getattr(item, moment)()) for item in observations(series)]
        kit.refuse(
            unbounded, f"its tails are too heavy for W{self.order} to be finite; distribution:ks has no such limit"
        )
        return objects

    def negative_type_of(self, objects: Sequence[Any]) -> str:
        return self.cloud_type if isinstance(objects[0], Cloud) else self.negative_type

    def distance(self, a: Any, b: Any) -> float:
        a, b = (a, b) if isinstance(a, Law | Cloud) else self.validate([a, b])
        return float(self.cross([a], [b])[0, 0])

    def cross(self, first: Sequence[Any], second: Sequence[Any]) -> Floats:
        if isinstance(first[0], Cloud):
            return self.between_clouds(first, second)
        return np.asarray(_costs_on_line(first, second, self.order) ** (1 / self.order))

    def between_clouds(self, first: Sequence[Cloud], second: Sequence[Cloud]) -> Floats:
        distances = np.zeros((len(first), len(second)))
        for i, j in np.ndindex(distances.shape):
            repeated = first is second and j <= i
            distances[i, j] = distances[j, i] if repeated else clouds.distance(first[i], second[j], self.order)
        return distances

    def coordinates(self, objects: Sequence[Any]) -> Floats | None:
        """Quantile functions on the line, and linearised transport for clouds."""
        if isinstance(objects[0], Cloud):
            return clouds.linearised(objects)
        if _are_samples_of_one_size(objects):
            return np.asarray(np.array([law.sample for law in objects]) / np.sqrt(len(objects[0].sample)))
        if self.order == 2:
            return None  # the distances are Euclidean, so scaling them loses nothing
        return np.asarray(np.array([law.quantiles(LEVELS) for law in objects]) / np.sqrt(len(LEVELS)))

    def from_coordinates(self, rows: Floats, objects: Sequence[Any], series: Any) -> Any:
        """A quantile function that decreases somewhere gives the nearest that does not."""
        if isinstance(objects[0], Cloud):
            size = None if self.form == "histogram" else writing.usual_size(observations(series))
            return writing.from_clouds(clouds.from_linearised(rows, objects, size), self, series)
        if _are_samples_of_one_size(objects):
            return writing.from_samples(paths.increasing(rows * np.sqrt(rows.shape[1])), series)
        if self.order == 2:
            return writing.from_laws(paths.from_quantile_rows(rows, objects), self, series)
        levels = np.r_[0, LEVELS, 1]
        laws = [Law(np.r_[row[0], row, row[-1]], levels) for row in paths.increasing(rows * np.sqrt(len(LEVELS)))]
        return writing.from_laws(laws, self, series)


class W1(_Wasserstein):
    """integral of |F^-1 - G^-1|, the 1-Wasserstein distance, or exact transport between point clouds

    On the line it is an L1 distance: of negative type, but not strong. For clouds the type is unknown.

    Shape: n samples of any sizes, n scipy.stats distributions, or (n, points) values on a `support` in another `form`.
    A sample of shape (size, d) is a point cloud.

    Source: Peyré and Cuturi (2018).
    """

    name = "distribution:w1"
    order = 1
    strong_negative_type = False
    negative_type = "negative"
    cloud_type = "unknown"


class W2(_Wasserstein):
    """sqrt(integral of (F^-1 - G^-1)^2), the 2-Wasserstein distance, or exact transport between point clouds

    On the line it is an L2 distance, so of strong negative type. For clouds it is not of negative type:
    eight clouds of two points in the plane violate it.

    Shape: n samples of any sizes, n scipy.stats distributions, or (n, points) values on a `support` in another `form`.
    A sample of shape (size, d) is a point cloud.

    Source: Peyré and Cuturi (2018).
    """

    name = "distribution:w2"
    order = 2
    strong_negative_type = True
    negative_type = "strong"
    cloud_type = "no"

    def linear_coordinates(self, objects: Sequence[Any]) -> Floats | None:
        return None if isinstance(objects[0], Cloud) else paths.quantile_rows(objects)


class SlicedW2(W2):
    """Root mean square of W2 between the projections of point clouds on fixed directions

    Of strong negative type for the slices taken, as an L2 distance between their quantile functions. That
    needs one set of directions for all pairs: `n_projections` of them, drawn from `seed`.

    Shape: n point clouds of shape (size, d), or whatever distribution:w2 takes.

    Source: Bonneel and others (2015).
    """

    name = "distribution:sliced-w2"
    cloud_type = "strong"

    def __init__(
        self, form: str | None = None, support: ArrayLike | None = None, n_projections: int = 50, seed: int = 0
    ) -> None:
        super().__init__(form, support)
        if not isinstance(n_projections, int | np.integer) or n_projections < 1:
            raise ValueError(f"n_projections must be a whole number of at least 1, not {n_projections!r}")
        if not isinstance(seed, int | np.integer) or seed < 0:
            raise ValueError(f"seed must be a whole number of at least 0, not {seed!r}")
        self.n_projections, self.seed = n_projections, seed

    def coordinates(self, objects: Sequence[Any]) -> Floats | None:
        """Between clouds too these distances are Euclidean, so scaling them loses nothing."""
        return None if isinstance(objects[0], Cloud) else super().coordinates(objects)

    def between_clouds(self, first: Sequence[Cloud], second: Sequence[Cloud]) -> Floats:
        origin = first[0].points[0]  # projecting a large offset would round the differences away
        # As POT draws them, in a function that is not part of its interface.
        directions = np.random.RandomState(self.seed).randn(len(origin), self.n_projections)
        directions /= np.sqrt((directions**2).sum(axis=0))
        even = np.full(len(first[0].mass), first[0].mass[0])
        if all(np.array_equal(cloud.mass, even) for cloud in (*first, *second)):
            a, b = (
                [np.sort((cloud.points - origin) @ directions, axis=0).ravel() for cloud in side]
                for side in (first, second)
            )
            return np.sqrt(_costs_of_sorted(a, b, 2))
        costs = np.zeros((len(first), len(second)))
        for direction in directions.T:
            f, g = ([_project(cloud, origin, direction) for cloud in side] for side in (first, second))
            costs += _costs_on_line(f, g, 2)
        return np.sqrt(costs / self.n_projections)


def _are_samples_of_one_size(laws: Sequence[Law]) -> bool:
    return all(law.sample is not None and len(law.values) == len(laws[0].values) for law in laws)


def _project(cloud: Cloud, origin: Floats, direction: Floats) -> Law:
    points = (cloud.points - origin) @ direction
    order = np.argsort(points)
    return Law.of_atoms(points[order], cloud.mass[order])


def _costs_on_line(first: Sequence[Law], second: Sequence[Law], order: int) -> Floats:
    """The distances to the power `order`. POT's `wasserstein_1d` would sort both laws for each pair."""
    if _are_samples_of_one_size([*first, *second]):
        return _costs_of_sorted([f.sample for f in first], [g.sample for g in second], order)
    from objspace_distribution import gaps

    norm = gaps.L1 if order == 1 else gaps.SQUARED_L2
    return gaps.between_quantiles([f.quantile for f in first], [g.quantile for g in second], norm)


def _costs_of_sorted(first: Sequence[Any], second: Sequence[Any], order: int) -> Floats:
    from scipy.spatial.distance import cdist

    return np.asarray(cdist(first, second, "cityblock" if order == 1 else "sqeuclidean") / len(first[0]))
