"""Directions: unit vectors of shape (n, d), or angles of shape (n,)."""

import re
from collections.abc import Collection, Sequence
from typing import Any

import numpy as np

from objspace import InvalidSeriesError, kit
from objspace.kit import Floats
from objspace_geometry.maps import draw_angles, draw_places
from objspace_geometry.tangent import Tangent, tangent_at_mean

LENGTH_TOLERANCE = 1e-3  # unit vectors that were saved with a few decimals pass
ROUNDING = 1e-12  # of a full turn


def is_latitude(label: object) -> bool:
    return bool(re.search(r"(?<![a-z])lat(?![a-z])|latitude", str(label).lower()))


class _Sphere:
    """`unit` ("radians" or "degrees") is that of angles. `normalize` takes any vector as its direction."""

    used_for = "Directions: angles such as wind directions, or unit vectors"

    def __init__(self, unit: str | None = None, normalize: bool = False) -> None:
        if unit not in (None, "radians", "degrees"):
            raise ValueError(f"unit must be 'radians' or 'degrees', not {unit!r}")
        if not isinstance(normalize, bool):
            raise ValueError(f"normalize must be True or False, not {normalize!r}")
        self.unit, self.normalize = unit, normalize

    def validate(self, series: Any) -> Floats:
        values = kit.as_array(series)
        if values[0].size == 1:
            return self._from_angles(values.ravel())
        if values[0].size == 2 and any(map(is_latitude, kit.part_labels(series, 2))):
            raise InvalidSeriesError("a latitude and a longitude are no vector; use the space sphere:haversine")
        if values.ndim != 2 or self.unit is not None:
            wanted = "one angle, as the option unit says" if self.unit else "a unit vector or one angle"
            advice = "; for several angles use torus:chordal, and for places sphere:haversine" * (values.ndim == 2)
            raise InvalidSeriesError(f"a direction is {wanted}, but its shape is {values.shape[1:]}{advice}", 0)
        lengths = np.hypot.reduce(values, axis=1, keepdims=True)
        kit.refuse(lengths == 0, "it is the zero vector, which has no direction")
        if not self.normalize:
            cause = "its length is not 1; the option normalize=True takes any vector as its direction"
            cause += ". For latitudes and longitudes, use sphere:haversine" * (values.shape[1] == 2)
            kit.refuse(np.abs(lengths - 1) > LENGTH_TOLERANCE, cause)
        return np.asarray(values / lengths)

    def features(self, objects: Floats, series: Any) -> dict[Any, Floats]:
        """The coordinates of the unit vector, which unlike an angle have no jump."""
        are_angles = kit.as_array(series)[0].size == 1
        labels = (
            ["cosine of the angle", "sine of the angle"] if are_angles else kit.part_labels(series, objects.shape[1])
        )
        return dict(zip(labels, objects.T, strict=True))

    def draw(self, objects: Any, ax: Any, series: Any, times: Sequence[str], marked: Collection[Any]) -> None:
        if objects.shape[1] == 2:
            draw_angles(objects, ax, times)
        elif objects.shape[1] == 3:
            draw_places(objects, ax, times)
        else:
            kit.draw_columns(self.features(objects, series), ax, times, marked)

    def _from_angles(self, angles: Floats) -> Floats:
        if self.unit is None:
            cause = "the angle is more than a full turn in radians; pass the option unit='degrees' or 'radians'"
            kit.refuse(np.abs(angles) > 2 * np.pi + 1e-3, cause)
        elif self.unit == "degrees":
            angles = np.radians(angles % 360)
        return np.column_stack([np.cos(angles), np.sin(angles)])

    def _as_given(self, vectors: Floats, series: Any) -> Floats:
        """The vectors' directions: as unit vectors, or as angles that are negative only if some of the series' are."""
        given = kit.as_array(series)
        if given[0].size > 1:
            # Every direction is equally near to the zero vector.
            vectors = np.where(vectors.any(axis=1, keepdims=True), vectors, np.eye(1, vectors.shape[1]))
            return np.asarray(vectors / np.hypot.reduce(vectors, axis=1, keepdims=True))
        turns = np.arctan2(vectors[:, 1], vectors[:, 0]) / (2 * np.pi)
        if given.min() >= 0:
            turns = np.where(turns < -ROUNDING, turns + 1, np.abs(turns))
        return np.reshape(turns * (360 if self.unit == "degrees" else 2 * np.pi), (len(turns), *given.shape[1:]))

    def _chords(self, a: Any, b: Any) -> tuple[float, float]:
        a, b = (a, b) if np.size(a) > 1 and not self.normalize else self.validate([a, b])
        return float(np.linalg.norm(np.subtract(a, b))), float(np.linalg.norm(np.add(a, b)))


class Chordal(_Sphere):
    """|a - b|, the chord between unit vectors

    Strong negative type: the sphere is a subset of a Euclidean space.

    Shape: (n, d) unit vectors, or (n,) angles. `unit` is that of the angles, and `normalize` takes any vector as its
    direction.

    Source: Lyons (2013).
    """

    name = "sphere:chordal"
    strong_negative_type = True

    def distance(self, a: Any, b: Any) -> float:
        return self._chords(a, b)[0]

    def embed(self, objects: Floats) -> Floats:
        return objects

    def from_coordinates(self, rows: Floats, objects: Floats, series: Any) -> Floats:
        return self._as_given(rows, series)


class Geodesic(_Sphere):
    """arccos(a . b), the angle between unit vectors in radians

    Negative type, but strong only on an open hemisphere: it cannot tell one pair of opposite points from
    another. The angle is 2 atan(|a - b| / |a + b|), which unlike arccos is accurate near 0 and pi.

    Shape: (n, d) unit vectors, or (n,) angles. `unit` is that of the angles, and `normalize` takes any vector as its
    direction.

    Source: Lyons (2020).
    """

    name = "sphere:geodesic"
    strong_negative_type = False
    negative_type = "negative"

    def distance(self, a: Any, b: Any) -> float:
        return float(2 * np.arctan2(*self._chords(a, b)))

    def cross(self, first: Floats, second: Floats) -> Floats:
        from scipy.spatial.distance import cdist

        return np.asarray(2 * np.arctan2(cdist(first, second), cdist(first, -second)))

    def coordinates(self, objects: Floats) -> Floats | None:
        tangent = _tangent(objects)
        return None if tangent is None else tangent.rows

    def from_coordinates(self, rows: Floats, objects: Floats, series: Any) -> Floats | None:
        if (tangent := _tangent(objects)) is None:
            return None
        return self._as_given(tangent.exp(tangent.vectors(rows)), series)


def _tangent(directions: Floats) -> Tangent | None:
    sphere = kit.require("geomstats.geometry.hypersphere", "geomstats").Hypersphere(directions.shape[1] - 1)
    return tangent_at_mean(sphere, directions)
