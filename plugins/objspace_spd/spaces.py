"""The metrics. Each takes a series of shape (n, p, p), real or Hermitian; norms are Frobenius norms."""

from abc import ABC, abstractmethod
from typing import Any

import numpy as np

from objspace import kit
from objspace.kit import Floats
from objspace_geometry.tangent import tangent_coordinates
from objspace_spd.validation import as_real, as_spd, is_well_conditioned

USED_FOR = "Covariance or correlation matrices, and any other positive-definite matrix"


class _Flat(ABC):
    """A Frobenius distance after a one-to-one map, so of strong negative type (Lyons 2013)."""

    used_for = USED_FOR
    reads = "matrix"
    strong_negative_type = True
    symmetric = True  # whether the map gives symmetric matrices, or lower triangular ones

    def validate(self, series: Any) -> Any:
        return as_spd(series)

    @abstractmethod
    def chart(self, matrices: Floats) -> Floats: ...

    def embed(self, objects: Floats) -> Floats:
        """The lower triangles. In a symmetric matrix, each entry off the diagonal counts twice."""
        matrices, factor = as_real(objects)
        rows, columns = np.tril_indices(matrices.shape[-1])
        weights = factor * np.where(rows == columns, 1, np.sqrt(2) if self.symmetric else 1)
        entries = self.chart(matrices)[:, rows, columns]
        return np.asarray((entries - entries.min(axis=0)) * weights)  # an offset goes before it is rounded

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


class LogEuclidean(_Flat):
    """||log A - log B||

    Strong negative type: the matrix logarithm is a one-to-one Euclidean embedding.

    Shape: (n, p, p), symmetric or Hermitian, and positive definite.

    Source: Arsigny, Fillard, Pennec and Ayache (2007).
    """

    name = "spd:log-euclidean"

    def validate(self, series: Any) -> Any:
        return as_spd(series, any_units=False)

    def chart(self, matrices: Floats) -> Floats:
        """As geomstats' `SymMatrixLog`, but whatever its backend, and whether or not that can be imported."""
        values, vectors = np.linalg.eigh(matrices)
        return np.asarray((vectors * np.log(values)[:, None]) @ vectors.mT)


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


class _Curved(ABC):
    """A metric with no Euclidean embedding, computed from the singular values of products of factors."""

    used_for = USED_FOR
    reads = "matrix"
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

    def coordinates(self, objects: Any) -> Floats | None:
        matrices, factor = as_real(objects)
        found = self.real_coordinates(matrices)
        return None if found is None else factor * found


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
        if is_well_conditioned(matrices):
            return matrices
        units = np.sqrt(np.median(np.diagonal(matrices, axis1=1, axis2=2).real, axis=0))
        return matrices / units / units[:, None]

    def between_factors(self, first: Floats, second: Floats) -> Floats:
        from objspace_spd.singular import squared_singular_values

        eigenvalues = squared_singular_values(np.tril(np.linalg.inv(first)), second)
        return np.asarray(np.linalg.norm(np.log(eigenvalues), axis=-1))

    def real_coordinates(self, objects: Floats) -> Floats | None:
        """Whitening keeps these distances, and brings the matrices to where geomstats is accurate."""
        whitener = np.linalg.inv(_factors(objects.mean(axis=0)))
        return tangent_coordinates(_manifold(objects, "SPDAffineMetric"), whitener @ objects @ whitener.T)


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
        unit = np.median(objects.max(axis=(1, 2)))  # geomstats' tolerances are absolute
        found = tangent_coordinates(_manifold(objects, "SPDBuresWassersteinMetric"), objects / unit)
        return None if found is None else found * np.sqrt(unit)


def _manifold(matrices: Floats, metric: str) -> Any:
    module = kit.require("geomstats.geometry.spd_matrices", "geomstats")
    manifold = module.SPDMatrices(matrices.shape[-1], equip=False)
    manifold.equip_with_metric(getattr(module, metric))
    return manifold


def _factors(matrices: Floats) -> Floats:
    return np.asarray(np.linalg.cholesky(matrices), dtype=np.float64)
