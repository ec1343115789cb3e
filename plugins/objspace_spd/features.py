"""What an analyst reads off a covariance matrix, whatever the metric."""

from typing import Any

import numpy as np

from objspace import kit
from objspace.kit import Floats

NEARLY_ONE = 1e-9


def variances_and_correlations(matrices: Any, series: Any) -> dict[str, Floats]:
    """Each log variance, unless these are correlation matrices, and each correlation, or the parts of a complex one."""
    names, variances = kit.part_labels(series, matrices.shape[1]), np.diagonal(matrices, axis1=1, axis2=2).real
    deviations, columns = np.sqrt(variances), {}
    if len(names) == 1 or np.abs(variances - 1).max() > NEARLY_ONE:
        columns = {f"log variance of {name}": column for name, column in zip(names, np.log(variances.T), strict=True)}
    for i, j in zip(*np.triu_indices(len(names), 1), strict=True):
        ratios = matrices[:, i, j] / deviations[:, i] / deviations[:, j]
        if np.iscomplexobj(ratios):
            columns[f"real coherency of {names[i]} with {names[j]}"] = ratios.real
            columns[f"imaginary coherency of {names[i]} with {names[j]}"] = ratios.imag
        else:
            columns[f"correlation of {names[i]} with {names[j]}"] = ratios
    return columns
