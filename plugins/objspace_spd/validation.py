"""What counts as a positive-definite matrix.

geomstats' `belongs` has absolute tolerances, and real covariances are of order 1e-5 or 1e-12. These are
relative.
"""

from typing import Any

import numpy as np

from objspace import InvalidSeriesError, kit
from objspace.kit import Floats

ASYMMETRY = 1e-6  # of the two variances' geometric mean: above float32's rounding
LARGEST_CONDITION = 1e13  # beyond it, a rank-deficient matrix cannot be told from its rounding


def as_spd(series: Any) -> Floats:
    """The series as an (n, p, p) array of symmetric positive-definite matrices."""
    matrices = kit.as_array(series)
    if matrices.ndim != 3 or matrices.shape[1] != matrices.shape[2]:
        raise InvalidSeriesError(
            f"each observation must be a square matrix, but its shape is {matrices.shape[1:]}; "
            "objspace.prepare.covariances (--covariance) makes matrices from returns or signals",
            0,
        )
    deviations = np.sqrt(np.abs(np.diagonal(matrices, axis1=1, axis2=2)))
    scales = deviations[:, :, None] * deviations[:, None, :]
    kit.refuse(np.abs(matrices - matrices.mT) > ASYMMETRY * scales, "the matrix is not symmetric")
    matrices = (matrices + matrices.mT) / 2
    floors = np.trace(matrices, axis1=1, axis2=2)[:, None, None] / LARGEST_CONDITION
    try:  # much quicker than the eigenvalues, and enough if it succeeds
        np.linalg.cholesky(matrices - floors * np.eye(matrices.shape[1]))
    except np.linalg.LinAlgError:
        _check_eigenvalues(matrices)
    return np.asarray(matrices)


def _check_eigenvalues(matrices: Floats) -> None:
    eigenvalues = np.linalg.eigvalsh(matrices)
    smallest, largest = eigenvalues[:, 0], np.abs(eigenvalues).max(axis=1)
    unfit = smallest <= largest / LARGEST_CONDITION
    if unfit.any():
        position = int(unfit.argmax())
        span = f"its eigenvalues run from {smallest[position]:.3g} to {eigenvalues[position, -1]:.3g}"
        if smallest[position] < -ASYMMETRY * largest[position]:
            raise InvalidSeriesError(f"the matrix is not positive definite: {span}", position)
        raise InvalidSeriesError(
            f"the matrix is singular, so not positive definite: {span}. Use longer windows, leave out a "
            "redundant channel, or apply shrinkage (objspace.prepare.covariances, --shrinkage)",
            position,
        )
