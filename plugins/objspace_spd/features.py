"""What an analyst reads off a covariance matrix, whatever the metric."""

from collections.abc import Collection, Sequence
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


def draw_correlations(matrices: Any, ax: Any, series: Any, times: Sequence[str], marked: Collection[Any]) -> None:
    """A mark on the diagonal is for a variance."""
    names, variances = kit.part_labels(series, matrices.shape[1]), np.diagonal(matrices, axis1=1, axis2=2).real
    if len(names) == 1:
        kit.draw_columns({"variance": variances[:, 0]}, ax, times)
        return
    correlations = matrices.real / np.sqrt(variances[:, None]) / np.sqrt(variances[..., None])
    marks = np.array([[f"correlation of {a} with {b}" in marked for b in names] for a in names])
    marks |= marks.T | np.diag([f"log variance of {name}" in marked for name in names])
    kit.draw_matrices(correlations, ax, times, names, marks, meaning="correlation", sizes=variances)
