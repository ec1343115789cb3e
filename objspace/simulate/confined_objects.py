"""Series of objects in which one small part follows an AR(1), and all else is independent over time."""

import numpy as np
import scipy

from objspace._utils.arguments import whole_number
from objspace._utils.types import Floats, Seed
from objspace.simulate.recursion import unit_autoregressions

COSINES = 12
EDGE_PROBABILITY = 0.25


def bump_ar(
    n: int,
    rng: Seed = None,
    *,
    points: int = 60,
    rho: float = 0.6,
    at: float = 0.7,
    width: float = 0.06,
    height: float = 0.7,
) -> Floats:
    """Noisy smooth curves on [0, 1], with a narrow bump whose height follows an AR(1).

    Parameters
    ----------
    n, rng
        The length, and the seed or generator.
    points
        The size of the even grid.
    rho
        The coefficient.
    at, width, height
        The bump's centre, its reach to either side, and the standard deviation of its height.

    Returns
    -------
    numpy.ndarray
        Of shape (n, points).

    Examples
    --------
    >>> from objspace import simulate
    >>> simulate.bump_ar(100, rng=0).shape
    (100, 60)
    """
    rng, grid = np.random.default_rng(rng), np.linspace(0, 1, whole_number("points", points, least=2))
    if not (np.abs(grid - at) < width).any():
        raise ValueError(f"no point of the grid on [0, 1] lies within width={width!r} of at={at!r}")
    cosines = np.cos(np.pi * np.outer(np.arange(COSINES), grid))
    smooth = rng.normal(size=(whole_number("n", n), COSINES)) / np.arange(1, COSINES + 1) @ cosines
    bump = np.maximum(1 - np.abs(grid - at) / width, 0)
    return np.asarray(smooth + 0.2 * rng.normal(size=(n, points)) + height * unit_autoregressions(n, rng, rho) * bump)


def entry_ar(n: int, rng: Seed = None, *, dim: int = 6, rho: float = 0.35, diagonal: bool = False) -> Floats:
    """Covariance matrices, in whose matrix logarithm one entry follows an AR(1).

    Parameters
    ----------
    n, rng
        The length, and the seed or generator.
    dim
        The number of rows.
    rho
        The coefficient.
    diagonal
        Whether the entry is (0, 0), which moves a variance, and not (0, 1), which moves a correlation.

    Returns
    -------
    numpy.ndarray
        Of shape (n, dim, dim).

    Examples
    --------
    >>> from objspace import simulate
    >>> simulate.entry_ar(100, rng=0).shape
    (100, 6, 6)
    """
    rng = np.random.default_rng(rng)
    logs = 0.15 * rng.normal(size=(whole_number("n", n), whole_number("dim", dim, least=2), dim))
    logs[:, 0, 0 if diagonal else 1] = 0.3 * unit_autoregressions(n, rng, rho)[:, 0]
    logs = np.triu(logs) + np.triu(logs, 1).mT + 0.5 * rng.normal(size=(n, 1, 1)) * np.eye(dim)
    values, vectors = np.linalg.eigh(logs)
    return np.asarray(vectors * np.exp(values)[:, None, :] @ vectors.mT)


def tail_ar(n: int, rng: Seed = None, *, size: int = 200, rho: float = 0.4) -> Floats:
    """Samples with a random centre and spread, whose lower tail is stretched by the exponential of an AR(1).

    Parameters
    ----------
    n, rng
        The length, and the seed or generator.
    size
        That of each sample.
    rho
        The coefficient.

    Returns
    -------
    numpy.ndarray
        Of shape (n, size).

    Examples
    --------
    >>> from objspace import simulate
    >>> simulate.tail_ar(100, rng=0).shape
    (100, 200)
    """
    rng = np.random.default_rng(rng)
    draws = rng.normal(size=(whole_number("n", n), whole_number("size", size)))
    draws = np.where(draws < -1, -1 + (draws + 1) * np.exp(0.6 * unit_autoregressions(n, rng, rho)), draws)
    return np.asarray(2 * rng.normal(size=(n, 1)) + draws * rng.uniform(0.6, 1.6, (n, 1)))


def edge_ar(n: int, rng: Seed = None, *, nodes: int = 10, rho: float = 0.55, count: int = 1) -> Floats:
    """Random networks, in which a few edges of the first node are present while an AR(1) is in its top quarter.

    Parameters
    ----------
    n, rng
        The length, and the seed or generator.
    nodes, count
        The number of nodes, and of dependent edges.
    rho
        The coefficient.

    Returns
    -------
    numpy.ndarray
        Adjacency matrices, of shape (n, nodes, nodes).

    Examples
    --------
    >>> from objspace import simulate
    >>> simulate.edge_ar(100, rng=0).shape
    (100, 10, 10)
    """
    rng, nodes = np.random.default_rng(rng), whole_number("nodes", nodes, least=whole_number("count", count) + 1)
    latent = rng.normal(size=(whole_number("n", n), nodes, nodes))
    latent[:, 0, 1 : count + 1] = unit_autoregressions(n, rng, rho, count)
    edges = np.triu(latent > scipy.special.ndtri(1 - EDGE_PROBABILITY), 1)
    return np.asarray(edges + edges.mT, dtype=np.float64)
