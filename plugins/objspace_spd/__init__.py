"""Symmetric positive-definite matrices, such as covariances."""

from collections.abc import Callable

import objspace
from objspace_spd import spaces


@objspace.hookimpl
def objspace_spaces() -> dict[str, Callable[..., objspace.ObjectSpace]]:
    return {
        "spd:log-euclidean": spaces.LogEuclidean,
        "spd:frobenius": spaces.Frobenius,
        "spd:euclidean": spaces.Frobenius,
        "spd:cholesky": spaces.Cholesky,
        "spd:log-cholesky": spaces.LogCholesky,
        "spd:affine-invariant": spaces.AffineInvariant,
        "spd:riemann": spaces.AffineInvariant,
        "spd:bures-wasserstein": spaces.BuresWasserstein,
    }
