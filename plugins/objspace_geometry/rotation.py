"""Rotations in three dimensions. Each is kept as a unit quaternion, and q and -q are the same one."""

from collections.abc import Collection, Sequence
from typing import Any

import numpy as np

from objspace import InvalidSeriesError, kit
from objspace.kit import Floats

TOLERANCE = 1e-3  # rotations that were saved with a few decimals pass
SHAPES = (
    "a rotation is a 3 x 3 matrix, its 9 entries or a quaternion, but its shape is {}. Turn Euler angles or rotation "
    "vectors into one of scipy's with Rotation.from_euler or Rotation.from_rotvec"
)


def _scipy() -> Any:
    from scipy.spatial.transform import Rotation

    return Rotation


class _Rotations:
    used_for = "Rotations and orientations in three dimensions"

    def validate(self, series: Any) -> Floats:
        values = _as_array(series)
        if values.shape[1:] == (4,):
            lengths = np.linalg.norm(values, axis=1, keepdims=True)
            kit.refuse(np.abs(lengths - 1) > TOLERANCE, "the quaternion's length is not 1; divide it by that")
            return np.asarray(values / lengths)
        if values.shape[1:] not in ((3, 3), (9,)):
            raise InvalidSeriesError(SHAPES.format(values.shape[1:]), 0)
        matrices = values.reshape(-1, 3, 3)
        kit.refuse(np.abs(matrices @ matrices.mT - np.eye(3)) > TOLERANCE, "the matrix is not orthogonal")
        kit.refuse(np.linalg.det(matrices) < 0, "the matrix is a reflection: its determinant is -1")
        return np.asarray(_scipy().from_matrix(matrices.copy()).as_quat())

    def features(self, objects: Floats, series: Any) -> dict[str, Floats]:
        """The rotation vector from the mean."""
        return {f"turn about the {axis} axis": each for axis, each in zip("xyz", _from_mean(objects).T, strict=True)}

    def draw(self, objects: Any, ax: Any, series: Any, times: Sequence[str], marked: Collection[Any]) -> None:
        kit.draw_columns(self.features(objects, series), ax, times, marked)
        ax.set_ylabel("radians from the mean")

    def _angle(self, a: Any, b: Any) -> float:
        first, second = self.validate([a, b])
        return float(_angles(first[None], second[None])[0, 0])

    def _as_given(self, rotations: Any, series: Any) -> Any:
        """A quaternion takes the sign that is nearer to the mean of the series' own."""
        if isinstance(series, _scipy()):
            return rotations
        if isinstance(kit.observations(series)[0], _scipy()):
            return list(rotations)
        given = kit.as_array(series)
        if given[0].size == 9:
            return rotations.as_matrix().reshape(-1, *given.shape[1:])
        quaternions = rotations.as_quat()
        return quaternions * np.copysign(1, quaternions @ given.mean(axis=0))[:, None]


class Geodesic(_Rotations):
    """The angle of the rotation that takes a to b, in radians

    Not of negative type: the rotations are a real projective space. For a test prefer rotation:chordal, which is nearly
    proportional to it for small angles.

    Shape: one of scipy's `Rotation` or a list of them, (n, 3, 3) or (n, 9) matrices, or (n, 4) unit quaternions.

    Source: Lyons (2013).
    """

    name = "rotation:geodesic"
    strong_negative_type = False
    negative_type = "no"

    def distance(self, a: Any, b: Any) -> float:
        return self._angle(a, b)

    def cross(self, first: Floats, second: Floats) -> Floats:
        return _angles(first, second)

    def coordinates(self, objects: Floats) -> Floats:
        return _from_mean(objects)

    def from_coordinates(self, rows: Floats, objects: Floats, series: Any) -> Any:
        return self._as_given(_scipy().from_quat(objects.copy()).mean() * _scipy().from_rotvec(rows.copy()), series)


class Chordal(_Rotations):
    """|A - B| between the matrices, which is 2 sqrt(2) sin(angle / 2)

    Strong negative type: the matrices are a subset of a Euclidean space.

    Shape: one of scipy's `Rotation` or a list of them, (n, 3, 3) or (n, 9) matrices, or (n, 4) unit quaternions.

    Source: Lyons (2013).
    """

    name = "rotation:chordal"
    strong_negative_type = True

    def distance(self, a: Any, b: Any) -> float:
        return float(np.sqrt(8) * np.sin(self._angle(a, b) / 2))

    def embed(self, objects: Floats) -> Floats:
        return np.asarray(_scipy().from_quat(objects.copy()).as_matrix().reshape(-1, 9))

    def from_coordinates(self, rows: Floats, objects: Floats, series: Any) -> Any:
        """The nearest rotation to each matrix."""
        left, _, right = np.linalg.svd(rows.reshape(-1, 3, 3))
        left[:, :, 2] *= np.sign(np.linalg.det(left @ right))[:, None]
        return self._as_given(_scipy().from_matrix(left @ right), series)


def _from_mean(quaternions: Floats) -> Floats:
    """The rotation vectors from the mean."""
    rotations = _scipy().from_quat(quaternions.copy())
    return np.asarray((rotations.mean().inv() * rotations).as_rotvec())


def _as_array(series: Any) -> Floats:
    if isinstance(series, _scipy()):
        quaternions = series.as_quat()
        if quaternions.ndim != 2:
            raise InvalidSeriesError(f"the series must be one row of rotations, not of shape {quaternions.shape[:-1]}")
        return kit.as_array(quaternions)
    if isinstance(series, np.ndarray) and series.dtype.kind != "O":
        return kit.as_array(series)
    items = kit.observations(series)
    return kit.as_array([item.as_quat() if isinstance(item, _scipy()) else item for item in items])


def _angles(first: Floats, second: Floats) -> Floats:
    """From the shorter chord between the quaternions, which unlike their product is accurate for small angles."""
    from scipy.spatial.distance import cdist

    squares = np.minimum(cdist(first, second, "sqeuclidean"), cdist(first, -second, "sqeuclidean"))
    return np.asarray(4 * np.arcsin(np.sqrt(squares) / 2))
