"""The metrics. Each takes a series of shape (n, p, p), real or Hermitian; norms are Frobenius norms."""

from abc import ABC, abstractmethod
from collections.abc import Collection, Sequence
from typing import Any

import numpy as np

from objspace import kit
from objspace.kit import Floats
from objspace_geometry.tangent import Tangent, tangent_at_mean
from objspace_spd.features import draw_correlations, variances_and_correlations
from objspace_spd.validation import as_real, as_spd, from_real, like_units, nearest_spd


class _Matrices:
    used_for = "Covariance or correlation matrices, and any other positive-definite matrix"
    reads = "matrix"

    def features(self, objects: Any, series: Any) -> dict[str, Floats]:
        return variances_and_correlations(objects, series)

    def draw(self, objects: Any, ax: Any, series: Any, times: Sequence[str], marked: Collection[Any]) -> None:
        draw_correlations(objects, ax, series, times, marked)


class _Flat(_Matrices, ABC):
    """A Frobenius distance after a one-to-one map, so of strong negative type (Lyons 2013)."""

    strong_negative_type = True
    symmetric = True  # whether the map gives symmetric matrices, or lower triangular ones
    any_units = True

    def validate(self, series: Any) -> Any:
        return as_spd(series, any_units=self.any_units)

    @abstractmethod
    def chart(self, matrices: Floats) -> Floats: ...

    @abstractmethod
    def from_chart(self, images: Floats) -> Floats: ...

    def embed(self, objects: Floats) -> Floats:
        entries, weights = self._entries(objects)
        return np.asarray((entries - entries.min(axis=0)) * weights)  # an offset goes before it is rounded

    def from_coordinates(self, rows: Floats, objects: Any, series: Any) -> Any:
        entries, weights = self._entries(objects)
        size = as_real(objects[:1])[0].shape[-1]
        images = np.zeros((len(rows), size, size))
        images[:, *np.tril_indices(size)] = rows / weights + entries.min(axis=0)
        if self.symmetric:
            images += np.tril(images, -1).mT
        with np.errstate(over="ignore", invalid="ignore"):  # nearest_spd refuses what has overflowed
            matrices = from_real(self.from_chart(images), objects)
        return nearest_spd(matrices, objects, any_units=self.any_units)

    def _entries(self, objects: Floats) -> tuple[Floats, Floats]:
        """The lower triangles, and their weights. In a symmetric matrix, each entry off the diagonal counts twice."""
        matrices, factor = as_real(objects)
        rows, columns = np.tril_indices(matrices.shape[-1])
        weights = factor * np.where(rows == columns, 1, np.sqrt(2) if self.symmetric else 1)
        return self.chart(matrices)[:, rows, columns], weights

    def distance(self, a: Floats, b: Floats) -> float:
        first, second = self.embed(np.array([a, b]))
        return float(np.linalg.norm(first - second))


class Frobenius(_Flat):
    """||A - B||

    Strong negative type: it is a Euclidean distance.

    Shape: (n, p, p), symmetric or Hermitian, and positive definite.

    Source: Dryden, Koloydenko and Zhou (2009).
    """

    name = "spd:frobenius"

    def chart(self, matrices: Floats) -> Floats:
        return matrices

    def from_chart(self, images: Floats) -> Floats:
        return images


class LogEuclidean(_Flat):
    """||log A - log B||

    Strong negative type: the matrix logarithm is a one-to-one Euclidean embedding.

    Shape: (n, p, p), symmetric or Hermitian, and positive definite.

    Source: Arsigny, Fillard, Pennec and Ayache (2007).
    """

    name = "spd:log-euclidean"
    any_units = False

    def chart(self, matrices: Floats) -> Floats:
        """As geomstats' `SymMatrixLog`, but whatever its backend, and whether or not that can be imported."""
        values, vectors = np.linalg.eigh(matrices)
        return np.asarray((vectors * np.log(values)[:, None]) @ vectors.mT)

    def from_chart(self, images: Floats) -> Floats:
        values, vectors = np.linalg.eigh(images)
        return np.asarray((vectors * np.exp(values)[:, None]) @ vectors.mT)


class Cholesky(_Flat):
    """||chol A - chol B||

    Strong negative type: the Cholesky factor is a one-to-one Euclidean embedding.

    Shape: (n, p, p), symmetric or Hermitian, and positive definite.

    Source: Dryden, Koloydenko and Zhou (2009).
    """

    name = "spd:cholesky"
    symmetric = False

    def chart(self, matrices: Floats) -> Floats:
        return _factors(matrices)

    def from_chart(self, images: Floats) -> Floats:
        """No factor has a negative diagonal."""
        factors = np.where(np.eye(images.shape[-1], dtype=bool), images.clip(0), images)
        return np.asarray(factors @ factors.mT)


class LogCholesky(_Flat):
    """||chol A - chol B||, with the factors' diagonals logged

    Strong negative type: a one-to-one Euclidean embedding. It depends on the data's unit, since only the
    diagonal is logged. geomstats' `LieCholeskyMetric` is a different metric.

    Shape: (n, p, p), symmetric or Hermitian, and positive definite.

    Source: Lin (2019).
    """

    name = "spd:log-cholesky"
    symmetric = False

    def chart(self, matrices: Floats) -> Floats:
        factors, diagonal = _factors(matrices), np.arange(matrices.shape[-1])
        factors[:, diagonal, diagonal] = np.log(factors[:, diagonal, diagonal])
        return factors

    def from_chart(self, images: Floats) -> Floats:
        factors, diagonal = images.copy(), np.arange(images.shape[-1])
        factors[:, diagonal, diagonal] = np.exp(images[:, diagonal, diagonal])
        return np.asarray(factors @ factors.mT)


class _Curved(_Matrices, ABC):
    """A metric with no Euclidean embedding, computed from the singular values of products of factors."""

    strong_negative_type = False
    negative_type = "no"

    def validate(self, series: Any) -> Any:
        return as_spd(series)

    @abstractmethod
    def between_factors(self, first: Floats, second: Floats) -> Floats: ...

    def cross(self, first: Floats, second: Floats) -> Floats:
        (real_first, factor), (real_second, _) = as_real(first), as_real(second)
        distances = factor * self.between_factors(_factors(real_first), _factors(real_second))
        # A repeated matrix is at distance 0, not at the distance of its rounding errors.
        for i in np.flatnonzero(np.isin(first[:, -1, 0], second[:, -1, 0])):
            distances[i, (first[i] == second).all(axis=(1, 2))] = 0
        return distances

    def distance(self, a: Floats, b: Floats) -> float:
        pair = np.array([a, b])
        return float(self.cross(pair[:1], pair[1:])[0, 0])

    @abstractmethod
    def real_coordinates(self, objects: Floats) -> Floats | None: ...

    @abstractmethod
    def from_real_coordinates(self, rows: Floats, objects: Floats) -> Floats | None: ...

    def coordinates(self, objects: Any) -> Floats | None:
        matrices, factor = as_real(_for_geomstats(objects))
        found = self.real_coordinates(matrices)
        return None if found is None else factor * found

    def from_coordinates(self, rows: Floats, objects: Any, series: Any) -> Any:
        given = _for_geomstats(objects)
        matrices, factor = as_real(given)
        if (found := self.from_real_coordinates(rows / factor, matrices)) is None:
            return None
        found = from_real(found, given)
        return nearest_spd(found if np.iscomplexobj(objects) else found.real, objects)


class AffineInvariant(_Curved):
    """||log(A^-1/2 B A^-1/2)||

    Not of negative type, from 2 x 2 on: a star of stretched matrices, with two multiples of the identity,
    violates it. The eigenvalues are the squared singular values of chol(A)^-1 chol(B), which stay accurate
    at condition numbers where geomstats' formula gives NaN.

    Shape: (n, p, p), symmetric or Hermitian, and positive definite.

    Source: Förstner and Moonen (2003).
    """

    name = "spd:affine-invariant"

    def validate(self, series: Any) -> Any:
        """Channels in very different units are put in like ones, which changes no distance."""
        matrices = as_spd(series)
        units = like_units(matrices)
        return matrices / units / units[:, None]

    def features(self, objects: Any, series: Any) -> dict[str, Floats]:
        return super().features(as_spd(series), series)

    def from_coordinates(self, rows: Floats, objects: Any, series: Any) -> Any:
        matrices, units = super().from_coordinates(rows, objects, series), like_units(as_spd(series))
        return None if matrices is None else matrices * np.outer(units, units)

    def between_factors(self, first: Floats, second: Floats) -> Floats:
        from objspace_spd.singular import squared_singular_values

        eigenvalues = squared_singular_values(np.tril(np.linalg.inv(first)), second)
        return np.asarray(np.linalg.norm(np.log(eigenvalues), axis=-1))

    def real_coordinates(self, objects: Floats) -> Floats | None:
        tangent = self._tangent(objects)[0]
        return None if tangent is None else tangent.rows

    def from_real_coordinates(self, rows: Floats, objects: Floats) -> Floats | None:
        tangent, factor = self._tangent(objects)
        return None if tangent is None else factor @ tangent.exp(tangent.vectors(rows)) @ factor.T

    def _tangent(self, objects: Floats) -> tuple[Tangent | None, Floats]:
        """Whitening by a factor keeps these distances, and brings the matrices to where geomstats is accurate."""
        factor = _factors(objects.mean(axis=0))
        whitener = np.linalg.inv(factor)
        return tangent_at_mean(_manifold(objects, "SPDAffineMetric"), whitener @ objects @ whitener.T), factor


class BuresWasserstein(_Curved):
    """sqrt(tr A + tr B - 2 tr (A^1/2 B A^1/2)^1/2)

    The W2 distance between centred Gaussians. Not of negative type: nearly flat ellipses of four directions
    and two lengths violate it.

    Shape: (n, p, p), symmetric or Hermitian, and positive definite.

    Source: Bures (1969).
    """

    name = "spd:bures-wasserstein"

    def between_factors(self, first: Floats, second: Floats) -> Floats:
        from objspace_spd.singular import squared_singular_values

        unit = max(np.abs(first).max(), np.abs(second).max())
        first, second = first / unit, second / unit
        traces = (first**2).sum(axis=(1, 2))[:, None] + (second**2).sum(axis=(1, 2))
        squares = traces - 2 * np.sqrt(squared_singular_values(first.mT, second)).sum(axis=-1)
        # The formula cancels for close matrices. There, turn one factor onto the other and subtract.
        for i in np.flatnonzero((close := squares < 1e-4 * traces).any(axis=1)):
            near = second[close[i]]
            left, _, right = np.linalg.svd(near.mT @ first[i])
            squares[i, close[i]] = ((first[i] - near @ left @ right) ** 2).sum(axis=(1, 2))
        return np.asarray(unit * np.sqrt(squares))

    def real_coordinates(self, objects: Floats) -> Floats | None:
        tangent, unit = self._tangent(objects)
        return None if tangent is None else tangent.rows * np.sqrt(unit)

    def from_real_coordinates(self, rows: Floats, objects: Floats) -> Floats | None:
        tangent, unit = self._tangent(objects)
        if tangent is None:
            return None
        return unit * tangent.exp(_short_of_the_edge(tangent.vectors(rows / np.sqrt(unit)), np.asarray(tangent.mean)))

    def _tangent(self, objects: Floats) -> tuple[Tangent | None, float]:
        unit = float(np.median(objects.max(axis=(1, 2))))  # geomstats' tolerances are absolute
        return tangent_at_mean(_manifold(objects, "SPDBuresWassersteinMetric"), objects / unit), unit


def _short_of_the_edge(vectors: Floats, mean: Floats) -> Floats:
    """The exp map takes LM + ML to (I + L) M (I + L). Past an eigenvalue of -1 in L, a variance would grow again."""
    variances, axes = np.linalg.eigh(mean)
    sums = variances + variances[:, None]
    stretches, directions = np.linalg.eigh(axes.T @ vectors @ axes / sums)
    excess = (directions * (stretches + 1).clip(max=0)[:, None]) @ directions.mT
    return np.asarray(vectors - axes @ (excess * sums) @ axes.T)


def _for_geomstats(matrices: Any) -> Any:
    """It fails on 1 x 1 matrices. As complex ones, `as_real` makes them 2 x 2."""
    return matrices.astype(np.complex128) if matrices.shape[-1] == 1 else matrices


def _manifold(matrices: Floats, metric: str) -> Any:
    module = kit.require("geomstats.geometry.spd_matrices", "geomstats")
    manifold = module.SPDMatrices(matrices.shape[-1], equip=False)
    manifold.equip_with_metric(getattr(module, metric))
    return manifold


def _factors(matrices: Floats) -> Floats:
    return np.asarray(np.linalg.cholesky(matrices), dtype=np.float64)
