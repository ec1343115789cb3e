"""Any geomstats manifold, under the metric that it is equipped with."""

from collections.abc import Collection, Sequence
from functools import cached_property
from typing import Any

import numpy as np

from objspace import InvalidSeriesError, kit
from objspace.kit import Floats
from objspace_geometry.arrays import for_geomstats
from objspace_geometry.complex_values import real_or_complex
from objspace_geometry.tangent import tangent_at_mean


class Manifold:
    """manifold.metric.dist(a, b), for the geomstats manifold given as the option `manifold`

    Its negative type is unknown, unless the `negative_type` option states it. Points are checked by the
    manifold's own `belongs`, to `atol`; for covariance matrices, the spd spaces check and compute better.

    Shape: n points, each of the manifold's own shape.

    Source: Miolane and others (2020).
    """

    name = "manifold:geodesic"
    used_for = "Points of a geomstats manifold, such as rotations or shapes (from Python only)"

    def __init__(self, manifold: Any = None, negative_type: str = "unknown", atol: float = 1e-6) -> None:
        if manifold is not None and not hasattr(manifold, "metric"):
            raise ValueError("manifold must be a geomstats manifold with a metric, such as Hypersphere(2)")
        self.manifold, self.negative_type, self.atol = manifold, negative_type, atol
        self.strong_negative_type = negative_type == "strong"

    def validate(self, series: Any) -> Any:
        if self.manifold is None:
            raise ValueError(f"{self.name} needs a manifold: get_space({self.name!r}, manifold=Hypersphere(2))")
        points, shape = real_or_complex(series).copy(), tuple(self.manifold.shape)
        if self._is_complex:
            points = points.astype(np.complex128)
        kit.refuse(np.iscomplex(points) & (not self._is_complex), "it has complex values, but the manifold is real")
        if points.shape[1:] != shape:
            raise InvalidSeriesError(f"its shape is {points.shape[1:]}, but the manifold's points have {shape}", 0)
        outside = [not self.manifold.belongs(point, atol=self.atol) for point in for_geomstats(points)]
        kit.refuse(outside, f"it is not a point of {type(self.manifold).__name__}")
        if type(self.manifold).__name__ == "Hyperboloid":  # `belongs` takes both sheets, but the metric only one
            kit.refuse(points[:, 0] < 0, "it is on the lower sheet, but a Hyperboloid is the upper one: negate it")
        return points

    @property
    def _is_complex(self) -> bool:
        return any(kind.__name__ == "ComplexManifold" for kind in type(self.manifold).__mro__)

    def distance(self, a: Floats, b: Floats) -> float:
        # Many of geomstats' formulas give 1e-8, or NaN, from a point to itself.
        if np.array_equal(a, b):
            return 0.0
        if (block := self.cross(np.asarray(a)[None], np.asarray(b)[None])) is not None:
            return float(block[0, 0])
        return float(np.asarray(self.manifold.metric.dist(for_geomstats(a), for_geomstats(b))).real.item())

    def cross(self, first: Floats, second: Floats) -> Floats | None:
        """For rotation matrices, whose logarithm in geomstats is slow, and fails at half a turn."""
        if self._length_of_a_radian is None:
            return None
        angles = np.angle(np.linalg.eigvals(first.mT[:, None] @ second))
        return np.asarray(self._length_of_a_radian * np.sqrt((angles**2).sum(axis=2) / 2))

    @cached_property
    def _length_of_a_radian(self) -> float | None:
        """None unless these are rotation matrices under their usual metric."""
        kinds = type(self.manifold).__name__, type(getattr(self.manifold, "metric", None)).__name__
        if kinds != ("_SpecialOrthogonalMatrices", "BiInvariantMetric"):
            return None
        turned = np.eye(self.manifold.n)
        turned[:2, :2] = [[np.cos(1), -np.sin(1)], [np.sin(1), np.cos(1)]]
        return float(self.manifold.metric.dist(for_geomstats(np.eye(len(turned))), for_geomstats(turned)))

    def features(self, objects: Floats, series: Any) -> dict[Any, Floats] | None:
        """The cells of a point's array. Complex points are left to their leading coordinates."""
        if self._is_complex:
            return None
        return dict(zip(kit.part_labels(series, *objects.shape[1:]), objects.reshape(len(objects), -1).T, strict=True))

    def draw(self, objects: Any, ax: Any, series: Any, times: Sequence[str], marked: Collection[Any]) -> None:
        cells = dict(enumerate(np.abs(objects).reshape(len(objects), -1).T))
        kit.draw_columns(self.features(objects, series) or cells, ax, times, marked)

    def coordinates(self, objects: Floats) -> Floats | None:
        tangent = None if self._is_complex else tangent_at_mean(self.manifold, objects)
        return None if tangent is None else tangent.rows

    def from_coordinates(self, rows: Floats, objects: Floats, series: Any) -> Floats | None:
        """The exp map. Where that leaves a manifold with an edge, geomstats projects the point back."""
        if (tangent := tangent_at_mean(self.manifold, objects)) is None:
            return None
        points = tangent.exp(tangent.vectors(rows))
        for place, point in enumerate(for_geomstats(points)):
            if self.manifold.belongs(point, atol=self.atol):
                continue
            projected = self.manifold.projection(point) if hasattr(self.manifold, "projection") else point
            if not self.manifold.belongs(projected, atol=self.atol):
                raise NotImplementedError(f"geomstats' exp map leads out of {type(self.manifold).__name__}")
            points[place] = np.asarray(projected)
        return points
