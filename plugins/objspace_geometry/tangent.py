"""Coordinates on a geomstats manifold: the log map at the Frechet mean, in an orthonormal frame."""

import warnings
from typing import Any

import numpy as np

from objspace import kit
from objspace.kit import Floats
from objspace_geometry.arrays import for_geomstats

# geomstats writes to the root logger when its count of steps equals this, which a half prevents. Any base point
# gives valid coordinates, so a mean that has not converged does no harm.
MOST_STEPS = 50.5
TOLERANCE = 1e-10  # of the points' variance, for the squared length of the last step


def tangent_coordinates(manifold: Any, points: Floats) -> Floats | None:
    """Rows whose lengths are the distances from the mean. None if geomstats has no finite log map for them."""
    try:
        with warnings.catch_warnings(action="ignore"):
            mean = _frechet_mean(manifold, points)
            logs = np.asarray(manifold.metric.log(for_geomstats(points), mean)).reshape(len(points), -1)
    except (NotImplementedError, np.linalg.LinAlgError):
        return None
    if not np.isfinite(logs).all():
        return None
    # Tangent vectors are arrays in the surrounding space, where the metric is not the Euclidean one.
    singular, frame = np.linalg.svd(logs, full_matrices=False)[1:]
    frame = frame[: max(1, np.count_nonzero(singular > 1e-10 * singular[0]))]
    vectors = for_geomstats(frame.reshape(-1, *points.shape[1:]))
    gram = np.array([np.ravel(manifold.metric.inner_product(vectors, vector, mean)) for vector in vectors])
    values, axes = np.linalg.eigh(gram)
    return np.asarray(logs @ frame.T @ axes * np.sqrt(values.clip(0)))


def _frechet_mean(manifold: Any, points: Floats) -> Any:
    estimator = kit.require("geomstats.learning.frechet_mean", "geomstats").FrechetMean(manifold)
    given = for_geomstats(points)
    if hasattr(estimator, "optimizer"):  # or else the mean has a formula
        # By default the search starts at the first point, which would make the coordinates depend on the order.
        flat = points.reshape(len(points), -1)
        start = given[int(np.lexsort([*flat.T, np.linalg.norm(flat - np.median(flat, axis=0), axis=1)])[0])]
        variance = float(manifold.metric.squared_norm(manifold.metric.log(given, start), start).mean())
        estimator.set(init_point=start, max_iter=MOST_STEPS, epsilon=TOLERANCE * variance)
    return estimator.fit(given).estimate_
