"""Series for the tests: the closed formulas of the reference cases, and random ones for every space."""

import numpy as np
from scipy.spatial.transform import Rotation

import objspace
from objspace import simulate

T = np.arange(1, 41.0)


def formula(name):
    t = T[:, None]
    if name == "scalar":
        return np.sin(T**2) + 0.5 * np.sin((T - 1) ** 2)
    if name == "vector":
        return np.column_stack([np.sin(T**2), np.cos(T**2 / 3)])
    if name == "spd":
        i, j, t = np.arange(1, 4)[:, None], np.arange(1, 6), t[..., None]
        a = np.sin(t**2 * i + j**2 * t + i * j)
        return a @ a.mT + 0.1 * np.eye(3)
    if name == "curves":
        return sum(np.sin(k * t**2 + k) * np.sin(k * np.pi * np.linspace(0, 1, 21)) / k for k in range(1, 5))
    return (2 + np.cos(t**2)) * np.sin(t * np.arange(1, 16) ** 2)


def natural(name, n, rng, **options):
    """A bundled space, and n independent objects of it."""
    family, _, metric = name.partition(":")
    if family == "spd":
        series = simulate.caw(n, rng, dim=3, rho=0)
    elif metric in ("kl", "itakura-saito", "log-spectral", "hellinger"):
        series, options = rng.dirichlet(np.full(8, 2), n), {"form": "histogram", **options}
    elif metric == "sliced-w2":
        series = rng.normal(size=(n, 12, 2))
    elif family == "distribution":
        series = [rng.normal(size=size) for size in rng.integers(8, 20, n)]
    elif metric == "haversine":
        series = rng.uniform((-50, 100), (50, 230), (n, 2))
    elif family == "torus":
        series = rng.uniform(0, 2 * np.pi, (n, 3))
    elif metric in ("jaccard", "dice", "sokalsneath", "rogerstanimoto", "yule", "hamming"):
        series = 1.0 * (rng.random((n, 12)) < 0.5)
    elif metric in ("braycurtis", "jensenshannon"):
        series = rng.gamma(2, size=(n, 6))
    elif metric == "mahalanobis":
        series = rng.normal(size=(n, 2))
    elif family in ("sphere", "manifold"):
        series = rng.normal(size=(n, 3))
        series /= np.linalg.norm(series, axis=1, keepdims=True)
        if family == "manifold":
            options = {"manifold": objspace.kit.require("geomstats.geometry.hypersphere", "").Hypersphere(2), **options}
    elif family == "rotation":
        series = Rotation.from_quat(rng.normal(size=(n, 4))).as_matrix()
    elif family == "partition":
        series = rng.integers(0, 3, (n, 8)).astype(float)
    elif family == "composition":
        series = rng.gamma(2, size=(n, 4))
    elif family == "network":
        series = rng.poisson(0.7, (n, 5, 5))
    elif family == "category":
        series = rng.integers(0, 3, (n, 2)).astype(float)
    elif family == "precomputed":
        series = objspace.distances(rng.normal(size=(n, 3)))
    else:
        series = rng.normal(size=(n, 6))
    return objspace.get_space(name, **options), series


BUNDLED = [info.name for info in objspace.list_spaces() if info.package == "objspace"]
