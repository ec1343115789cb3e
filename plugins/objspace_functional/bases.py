"""Least-squares smoothing on scikit-fda's bases."""

from functools import lru_cache
from typing import Any

import numpy as np

from objspace import InvalidSeriesError, kit
from objspace.kit import Floats

DEFAULT_SIZES = {"fourier": 21, "bspline": 20}
LARGEST_CONDITION = 1e8


def basis_size(kind: str | None, size: int | None) -> int:
    """The number of basis functions that the options ask for, or 0 without a basis."""
    if kind is None:
        if size is not None:
            raise ValueError("n_basis needs basis='fourier' or basis='bspline'")
        return 0
    if kind not in DEFAULT_SIZES:
        raise ValueError(f"basis must be 'fourier' or 'bspline', not {kind!r}")
    size, least = DEFAULT_SIZES[kind] if size is None else size, 4 if kind == "bspline" else 1
    if not isinstance(size, int | np.integer) or size < least:
        raise ValueError(f"n_basis must be a whole number of at least {least}, not {size!r}")
    if kind == "fourier" and size % 2 == 0:
        kit.warn(f"a Fourier basis is a constant plus pairs of waves, so n_basis={size} is taken as {size + 1}")
        return int(size) + 1
    return int(size)


@lru_cache(maxsize=16)
def unit_basis(kind: str, size: int) -> Any:
    """The basis on [0, 1], to which every domain is mapped so that no offset costs digits."""
    bases = kit.require("skfda.representation.basis", "'scikit-fda' 'multimethod>=1.12,<2.1' (the extra objspace[fda])")
    return (bases.FourierBasis if kind == "fourier" else bases.BSplineBasis)((0, 1), n_basis=size)


def design(basis: Any, points: Floats) -> Floats:
    """The basis functions at the points: shape (points, functions, components)."""
    return np.asarray(basis(points)).transpose(1, 0, 2)


def projector(basis: Any, points: Floats, position: int | None = None) -> Floats:
    """The matrix that takes values at the points to least-squares coefficients."""
    left, singular, right = np.linalg.svd(design(basis, points)[..., 0], full_matrices=False)
    if len(singular) < basis.n_basis or singular[-1] * LARGEST_CONDITION < singular[0]:
        raise InvalidSeriesError(
            f"{len(points)} points are too few, or too bunched, to fit {basis.n_basis} basis functions; lower n_basis",
            position,
        )
    return np.asarray(right.T / singular @ left.T)


def gram_root(basis: Any) -> Floats:
    """R with R'R the Gram matrix, so that |R c| is the L2 norm of the curve with coefficients c."""
    if type(basis).__name__ == "MonomialBasis":  # its Gram matrix is too ill conditioned, but quadrature is exact
        (low, high), (nodes, weights) = basis.domain_range[0], np.polynomial.legendre.leggauss(basis.n_basis)
        half = (high - low) / 2
        return np.asarray(np.sqrt(half * weights)[:, None] * design(basis, low + half * (nodes + 1))[..., 0])
    gram = basis.gram_matrix()
    norms = np.sqrt(gram.diagonal())  # functions of very different sizes would lose the small ones to rounding
    values, vectors = np.linalg.eigh(gram / norms / norms[:, None])
    return np.asarray(np.sqrt(values.clip(0))[:, None] * vectors.T * norms)
