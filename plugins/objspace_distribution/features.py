"""The centre, the spread and the shape of a distribution, whatever the metric."""

from collections.abc import Sequence
from itertools import combinations
from typing import Any

import numpy as np

from objspace.kit import Floats
from objspace_distribution.laws import Cloud, Law

PERCENTS = (1, 5, 10, 25, 75, 90, 95, 99)
LEVELS = np.array([50, 15.9, 84.1, *PERCENTS]) / 100  # for a normal law, the second and third are one deviation out
MOST_CORRELATED = 30  # coordinates of a cloud


def of_laws(laws: Sequence[Law]) -> dict[str, Floats]:
    """The median, and the quantiles' distances from it in units of the spread. So each tail speaks for itself."""
    centre, low, high, *quantiles = np.array([law.quantiles(LEVELS) for law in laws]).T
    spread = (high - low) / 2
    unit = np.where(spread > 0, spread, np.median(spread) or 1)
    shapes = zip(PERCENTS, quantiles, strict=True)
    return {
        "centre": centre,
        "spread": spread,
        **{f"standardised {percent}% quantile": _cleaned((each - centre) / unit) for percent, each in shapes},
    }


def of_clouds(clouds: Sequence[Cloud], names: Sequence[Any]) -> dict[str, Floats]:
    """The mean and the standard deviation of each coordinate, and their correlations."""
    means = np.array([cloud.mass @ cloud.points for cloud in clouds])
    centred = [np.sqrt(cloud.mass)[:, None] * (cloud.points - mean) for cloud, mean in zip(clouds, means, strict=True)]
    spreads = np.array([np.linalg.norm(points, axis=0) for points in centred])
    columns = {f"centre of {name}": column for name, column in zip(names, means.T, strict=True)}
    columns |= {f"spread of {name}": column for name, column in zip(names, spreads.T, strict=True)}
    if len(names) <= MOST_CORRELATED:
        products, units = np.array([points.T @ points for points in centred]), np.where(spreads > 0, spreads, 1)
        for i, j in combinations(range(len(names)), 2):
            columns[f"correlation of {names[i]} with {names[j]}"] = products[:, i, j] / units[:, i] / units[:, j]
    return columns


def _cleaned(shapes: Floats) -> Floats:
    """In a family of one shape they differ only by rounding, which follows the centre."""
    return shapes.round(6)
