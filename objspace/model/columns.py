"""Least squares on orthonormal columns."""

from typing import Any

import numpy as np
import scipy
from numpy.typing import NDArray

from objspace._utils.types import Floats

COLLINEAR = 1e-8  # the share of a column's length that the others must leave
FAR_OUT = 5.0  # in median lengths


def unit_column(values: Floats) -> Floats:
    """Centred, and of length 1 unless it is constant."""
    deviations = values - np.median(values)
    deviations = deviations / (np.abs(deviations).max() or 1)
    deviations -= deviations.mean()
    return np.asarray(deviations / (np.linalg.norm(deviations) or 1))


def orthonormal(*columns: NDArray[Any]) -> Floats:
    return np.ascontiguousarray(scipy.linalg.orth(np.column_stack(columns), rcond=COLLINEAR))


def weighted(basis: Floats, weights: Floats) -> Floats:
    """Orthonormal columns that span these once their rows have the weights, which may be a stack."""
    columns = basis * weights[..., None]
    return np.asarray(columns @ np.linalg.inv(np.linalg.cholesky(columns.mT @ columns)).mT)


def left_by(basis: Floats, values: Floats) -> Floats:
    """The least-squares residuals of `values` on orthonormal columns. Either may be a stack of matrices."""
    return np.asarray(values - basis @ (basis.mT @ values))


def without_far_outliers(deviations: Floats) -> Floats:
    """With the longest hundredth of the rows cut short, if they are far beyond the others."""
    lengths = np.linalg.norm(deviations, axis=1, keepdims=True)
    longest = max(FAR_OUT * np.median(lengths), np.quantile(lengths, 0.99, method="lower")) or lengths.max() or 1
    return np.asarray(deviations * longest / np.maximum(lengths, longest))
