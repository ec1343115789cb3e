"""Exact transport between point clouds by POT: their distances, and coordinates from linearised transport."""

from collections.abc import Sequence
from typing import Any

import numpy as np

from objspace import kit
from objspace.kit import Floats
from objspace_distribution.laws import Cloud

MOST_ITERATIONS = 2**31 - 1  # POT's default cap is reached at 5,000 points, and it only warns
LARGEST_REFERENCE = 200  # points
BARYCENTRE_STEPS = 3


def distance(a: Cloud, b: Cloud, order: int) -> float:
    log, unit = _solve(a, b, order)[1:]
    return float((log["cost"] * unit) ** (1 / order))


def linearised(clouds: Sequence[Cloud]) -> Floats:
    """Where optimal transport takes each point of one reference cloud, as in Wang et al. (2013).

    The reference is near the clouds' barycentre, and does not depend on their order.
    """
    pooled = np.unique(np.vstack([cloud.points[cloud.mass > 0] for cloud in clouds]), axis=0)
    size = min(LARGEST_REFERENCE, len(pooled), int(np.median([len(cloud.mass) for cloud in clouds])))
    origin = np.median(pooled, axis=0)  # an offset would round the differences away
    centred = [Cloud(cloud.points - origin, cloud.mass) for cloud in clouds]
    points = np.random.default_rng(0).choice(pooled - origin, size, replace=False)
    for _ in range(BARYCENTRE_STEPS + 1):
        reference = Cloud(points, np.full(size, 1 / size))
        images = np.array([size * _solve(reference, cloud, 2)[0] @ cloud.points for cloud in centred])
        points = np.sort(images, axis=0).mean(axis=0)  # sorted, so that even the rounding ignores the order
    return np.asarray(images.reshape(len(clouds), -1) / np.sqrt(size))


def _solve(a: Cloud, b: Cloud, order: int) -> tuple[Floats, dict[str, Any], float]:
    """The optimal plan, POT's log of it, and the unit of its costs."""
    from scipy.spatial.distance import cdist  # unlike ot.dist, it does not cancel under an offset

    cost = cdist(a.points, b.points, "euclidean" if order == 1 else "sqeuclidean")
    unit = cost.max() or 1  # the solver's tolerances are absolute
    plan, log = kit.require("ot", "POT").emd(a.mass, b.mass, cost / unit, numItermax=MOST_ITERATIONS, log=True)
    if log["warning"]:
        raise RuntimeError(f"POT found no optimal transport: {log['warning']}")
    return plan, log, unit
