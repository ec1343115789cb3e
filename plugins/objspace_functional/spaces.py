"""The L2 and L1 distances between curves."""

from collections.abc import Collection, Sequence
from itertools import product
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from objspace import InvalidSeriesError, kit
from objspace.kit import Floats
from objspace_functional import bases, fdata
from objspace_functional.grids import checked_grid, trapezoid_weights

FINE_GRID = np.linspace(0, 1, 2001)  # on which curves in a basis are integrated, where no formula does it
FEATURE_POINTS = 51


class Curve(NamedTuple):
    """Values of shape (points, components), and each point's weight in an integral."""

    values: Floats
    weights: Floats


class _Curves:
    """Curves as arrays of shape (n, points) or (n, points, components), or as scikit-fda data.

    `grid` is where the values were taken (default: even on [0, 1]), or one such list for each curve.
    `basis` ("fourier" or "bspline") smooths each curve with `n_basis` functions first.
    """

    used_for = "Curves and functions on a grid, such as daily profiles or spectra"

    def __init__(self, grid: ArrayLike | None = None, basis: str | None = None, n_basis: int | None = None) -> None:
        self.basis, self.n_basis = basis, bases.basis_size(basis, n_basis)
        self.grid: Any = None
        parts = [] if grid is None else kit.observations(grid)
        self.irregular = any(np.ndim(part) for part in parts[:1])
        if self.irregular:
            self.grid = [checked_grid(part, position) for position, part in enumerate(parts)]
        elif grid is not None:
            self.grid = checked_grid(parts)

    def validate(self, series: Any) -> list[Curve]:
        series = _joined(series)
        if self.grid is not None and hasattr(series, "domain_range"):
            raise InvalidSeriesError("scikit-fda data carries its own grid; leave out the option grid")
        if hasattr(series, "coefficients"):
            values, weights = self._from_basis(series)
        elif self.irregular or hasattr(series, "start_indices"):
            values, weights = self._from_irregular(series)
        else:
            values, weights = self._from_grid(series)
        return [Curve(curve, weights) for curve in values]

    def _values_and_axes(self, series: Any) -> tuple[Floats, list[Floats]]:
        if hasattr(series, "data_matrix"):
            values, axes = (kit.as_array(series.data_matrix), [checked_grid(axis) for axis in series.grid_points])
            values = values.reshape(len(values), -1, values.shape[-1])
        else:
            values = kit.as_array(series)
            if values.ndim not in (2, 3) or values.shape[1] < 2:
                raise InvalidSeriesError(f"a curve needs two or more points, but its shape is {values.shape[1:]}", 0)
            values = values.reshape(*values.shape[:2], -1)
            grid = self.grid if self.grid is not None else kit.column_positions(series)
            axes = [np.linspace(0, 1, values.shape[1]) if grid is None else checked_grid(grid)]
            if len(axes[0]) != values.shape[1]:
                raise InvalidSeriesError(f"it has {values.shape[1]} values, but the grid has {len(axes[0])} points", 0)
        return values, axes

    def _from_grid(self, series: Any) -> tuple[Floats, Floats]:
        values, axes = self._values_and_axes(series)
        if self.basis is None:
            return values, trapezoid_weights(*axes)
        if len(axes) > 1:
            raise InvalidSeriesError("a basis smooths curves, but these are functions of several variables")
        basis, length = bases.unit_basis(self.basis, self.n_basis), np.ptp(axes[0])
        # Both bases hold the constants, so a shared offset can go before it costs digits.
        coefficients = bases.projector(basis, (axes[0] - axes[0][0]) / length) @ (values - np.median(values[:, 0]))
        return self._from_coefficients(basis, coefficients, length)

    def _from_irregular(self, series: Any) -> tuple[Floats, Floats]:
        if self.basis is None:
            raise InvalidSeriesError("irregularly sampled curves need the option basis: 'fourier' or 'bspline'")
        if self.irregular:
            grids, curves = self.grid, kit.observations(series)
            low, high = min(grid[0] for grid in grids), max(grid[-1] for grid in grids)
        else:
            grids, curves = (np.split(part, series.start_indices[1:]) for part in (series.points, series.values))
            grids = [checked_grid(np.squeeze(grid), position) for position, grid in enumerate(grids)]
            low, high = series.domain_range[0]
        if len(grids) != len(curves):
            raise InvalidSeriesError(f"there are {len(curves)} curves, but {len(grids)} grids")
        basis, fits = bases.unit_basis(self.basis, self.n_basis), []
        for position, (grid, curve) in enumerate(zip(grids, curves, strict=True)):
            values = np.atleast_1d(kit.as_numbers(curve, position))
            if len(values) != len(grid):
                raise InvalidSeriesError(f"it has {len(values)} values, but its grid has {len(grid)} points", position)
            fits.append(bases.projector(basis, (grid - low) / (high - low), position) @ values.reshape(len(grid), -1))
        return self._from_coefficients(basis, kit.as_array(fits), high - low)

    def _from_basis(self, series: Any) -> tuple[Floats, Floats]:
        if self.basis is not None:
            raise InvalidSeriesError("these curves are in a basis already; leave out the option basis")
        return self._from_coefficients(series.basis, kit.as_array(series.coefficients)[..., None], 1.0)

    def _from_coefficients(self, basis: Any, coefficients: Floats, stretch: float) -> tuple[Floats, Floats]:
        """Values and weights for coefficients of shape (n, functions, components), on a stretched domain."""
        if basis.dim_domain > 1:
            raise InvalidSeriesError("evaluate functions of several variables on a grid first, with to_grid")
        low, high = basis.domain_range[0]
        grid = np.clip(low + (high - low) * FINE_GRID, low, high)
        values = np.einsum("pfa,nfb->npab", bases.design(basis, grid), coefficients, optimize=True)
        return values.reshape(*values.shape[:2], -1), stretch * trapezoid_weights(grid)

    def from_coordinates(self, rows: Floats, objects: Sequence[Curve], series: Any) -> Any:
        """With the option `basis`, these are the smoothed curves."""
        if self.irregular:
            raise NotImplementedError(
                "each curve has its own grid, and a predicted one has none. Give the curves as a list of scikit-fda's "
                "FDataGrid, without the option grid"
            )
        median = np.median([curve.values for curve in objects], axis=0)
        values = rows.reshape(len(rows), *median.shape) / np.sqrt(objects[0].weights)[:, None] + median
        curves = _joined(series)
        if hasattr(curves, "coefficients"):
            return fdata.in_basis(curves, self._coefficients(curves.basis, values)[..., 0])
        if hasattr(curves, "start_indices"):
            grid = fdata.common_grid(curves)
            return fdata.irregular(curves, grid, self._smoothed(values, grid), as_one=curves is series)
        if self.basis is not None:
            given, (grid,) = self._values_and_axes(curves)
            values = self._smoothed(values, grid) + np.median(given[:, 0])
        if hasattr(curves, "data_matrix"):
            return fdata.on_grid(curves, values)
        return values.reshape(len(rows), *np.shape(kit.observations(series)[0]))

    def features(self, objects: Sequence[Curve], series: Any) -> dict[Any, Floats]:
        """The value at each point, after any smoothing. Curves that have no shared grid get an even one."""
        curves, values = _joined(series), np.array([curve.values for curve in objects])
        if hasattr(curves, "coefficients"):
            grid = _even_grid(curves.domain_range[0])
            values, points = np.asarray(curves(grid)), _point_labels(grid)
        elif self.irregular or hasattr(curves, "start_indices"):
            grid = _even_grid(np.concatenate(self.grid) if self.irregular else curves.domain_range[0])
            values, points = self._smoothed(values, grid), _point_labels(grid)
        else:
            axes = self._values_and_axes(curves)[1]
            values = values if self.basis is None else self._smoothed(values, axes[0])
            has_grid = self.grid is not None or hasattr(curves, "data_matrix")
            points = _point_labels(*axes) if has_grid else kit.part_labels(series, len(axes[0]))
        labels = points if values.shape[2] == 1 else list(product(points, range(values.shape[2])))
        return dict(zip(labels, values.reshape(len(values), -1).T, strict=True))

    def draw(self, objects: Any, ax: Any, series: Any, times: Sequence[str], marked: Collection[Any]) -> None:
        kit.draw_curves(self.features(objects, series), ax, times, marked)

    def _smoothed(self, values: Floats, grid: Floats) -> Floats:
        """The values of `Curve`s in the basis of the options, at the points of a grid that spans the domain."""
        basis = bases.unit_basis(self.basis, self.n_basis)
        return bases.design(basis, (grid - grid[0]) / np.ptp(grid))[..., 0] @ self._coefficients(basis, values)

    def _coefficients(self, basis: Any, values: Floats) -> Floats:
        """The reverse of `_from_coefficients`, which is linear."""
        images = self._from_coefficients(basis, np.eye(basis.n_basis)[..., None], 1.0)[0].reshape(basis.n_basis, -1)
        norms = np.linalg.norm(images, axis=1, keepdims=True)  # or else the small functions are lost to rounding
        return np.asarray(np.linalg.pinv((images / norms).T) / norms @ values.reshape(len(values), images.shape[1], -1))

    def _gaps(self, a: Any, b: Any) -> tuple[Floats, Floats]:
        """|a(t) - b(t)| at each point, and the points' weights."""
        a, b = (a, b) if isinstance(a, Curve) else self.validate([a, b])
        return np.linalg.norm(a.values - b.values, axis=-1), a.weights


def _even_grid(points: Any) -> Floats:
    return np.linspace(float(np.min(points)), float(np.max(points)), FEATURE_POINTS)


def _point_labels(*axes: Floats) -> list[Any]:
    rounded = [[float(f"{point:.12g}") for point in axis] for axis in axes]
    return list(rounded[0] if len(axes) == 1 else product(*rounded))


def _joined(series: Any) -> Any:
    """A list or a Series of scikit-fda's curves as one of its objects. On different grids, they are irregular."""
    listed = isinstance(series, list | tuple) or (hasattr(series, "iloc") and series.ndim == 1)
    curves = list(series) if listed else []
    if not curves or not hasattr(curves[0], "domain_range"):
        return series
    grids = [np.concatenate(curve.grid_points) for curve in curves if hasattr(curve, "data_matrix")]
    if all(np.array_equal(grid, grids[0]) for grid in grids):
        return curves[0].concatenate(*curves[1:])
    kit.refuse(
        [len(curve) != 1 or curve.dim_domain != 1 for curve in curves], "on a grid of its own, it must be one curve"
    )
    irregular = kit.require("skfda", "scikit-fda").FDataIrregular
    starts, values = np.cumsum([0, *map(len, grids[:-1])]), np.concatenate([curve.data_matrix[0] for curve in curves])
    return irregular(starts, np.concatenate(grids)[:, None], values)


class L2(_Curves):
    """sqrt(integral of |f - g|^2)

    Strong negative type: L2 is a separable Hilbert space (Lyons 2013). The integral is the trapezoid rule
    on a grid, and exact, by the Gram matrix, in a basis.

    Shape: (n, points), (n, points, components), or scikit-fda data. `grid` is where the values were taken, and `basis`
    smooths each curve with `n_basis` functions first.

    Source: Lyons (2013).
    """

    name = "functional:l2"
    strong_negative_type = True

    def _from_coefficients(self, basis: Any, coefficients: Floats, stretch: float) -> tuple[Floats, Floats]:
        return bases.gram_root(basis) @ coefficients, np.full(basis.n_basis, stretch)

    def distance(self, a: Any, b: Any) -> float:
        gaps, weights = self._gaps(a, b)
        return float(np.sqrt(gaps**2 @ weights))

    def embed(self, objects: Sequence[Curve]) -> Floats:
        values = np.array([curve.values for curve in objects])
        values -= np.median(values, axis=0)  # an offset must go before the weights round the differences
        return np.asarray(values * np.sqrt(objects[0].weights)[:, None]).reshape(len(values), -1)


class L1(_Curves):
    """integral of |f - g|

    Negative type, as a sum of Euclidean distances, but not strong: it sees only the law at each point.

    Shape: (n, points), (n, points, components), or scikit-fda data. `grid` is where the values were taken, and `basis`
    smooths each curve with `n_basis` functions first.

    Source: Lyons (2013).
    """

    name = "functional:l1"
    strong_negative_type = False
    negative_type = "negative"

    def distance(self, a: Any, b: Any) -> float:
        gaps, weights = self._gaps(a, b)
        return float(gaps @ weights)

    def cross(self, first: Sequence[Curve], second: Sequence[Curve]) -> Floats:
        from scipy.spatial.distance import cdist

        f, g = (np.array([curve.values for curve in side]) for side in (first, second))
        if f.shape[-1] == 1:
            return np.asarray(cdist(f[..., 0], g[..., 0], "cityblock", w=first[0].weights))
        return np.array([np.linalg.norm(curve - g, axis=-1) @ first[0].weights for curve in f])

    def coordinates(self, objects: Sequence[Curve]) -> Floats:
        """The curves themselves, so that a linear model means the same as in L2."""
        return L2().embed(objects)
