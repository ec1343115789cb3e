"""Series of curves, on an even grid of [0, 1]."""

import numpy as np

from objspace._utils.arguments import one_of, whole_number
from objspace._utils.types import Floats, Seed
from objspace.simulate.recursion import iterate, with_burn_in

GAUSSIAN_NORM = 1.4626517459071817  # of exp((s^2 + t^2) / 2): the integral of exp(t^2) over [0, 1]
WIENER_NORM = 6**-0.5  # of min(s, t)


def brownian_motion(n: int, rng: Seed = None, *, points: int = 1000) -> Floats:
    """BM: independent standard Brownian motions.

    Parameters
    ----------
    n, rng
        The length, and the seed or generator.
    points
        The size of the even grid on [0, 1].

    Returns
    -------
    numpy.ndarray
        Of shape (n, points).

    Examples
    --------
    >>> from objspace import simulate
    >>> simulate.brownian_motion(100, rng=0, points=50).shape
    (100, 50)
    """
    shape = (whole_number("n", n), whole_number("points", points, least=2))
    steps = np.random.default_rng(rng).standard_normal(shape) / np.sqrt(points - 1)
    steps[:, 0] = 0
    return np.asarray(np.cumsum(steps, axis=1))


def brownian_bridge(n: int, rng: Seed = None, *, points: int = 1000) -> Floats:
    """BB: independent Brownian bridges.

    Parameters
    ----------
    n, rng
        The length, and the seed or generator.
    points
        The size of the even grid on [0, 1].

    Returns
    -------
    numpy.ndarray
        Of shape (n, points).

    Examples
    --------
    >>> from objspace import simulate
    >>> simulate.brownian_bridge(100, rng=0, points=50).shape
    (100, 50)
    """
    paths = brownian_motion(n, rng, points=points)
    return paths - np.linspace(0, 1, points) * paths[:, -1:]


def fnma(n: int, rng: Seed = None, *, noise: str = "bm", points: int = 1000) -> Floats:
    """FNMA: y_t = e_t e_{t-1}. Dependent, but uncorrelated.

    Parameters
    ----------
    n, rng
        The length, and the seed or generator.
    noise
        "bm" or "bb": the innovations e_t are Brownian motions or bridges.
    points
        The size of the even grid on [0, 1].

    Returns
    -------
    numpy.ndarray
        Of shape (n, points).

    Examples
    --------
    >>> from objspace import simulate
    >>> simulate.fnma(100, rng=0, points=50).shape
    (100, 50)
    """
    e = _innovations(whole_number("n", n) + 1, rng, noise, points)
    return e[1:] * e[:-1]


def farch(n: int, rng: Seed = None, *, norm: float = 0.5, points: int = 1000) -> Floats:
    """FARCH: y_t(s) = e_t(s) sqrt(s + integral of c exp((s^2 + u^2) / 2) y_{t-1}(u)^2 du).

    Parameters
    ----------
    n, rng
        The length, and the seed or generator.
    norm
        The Hilbert-Schmidt norm of the model's kernel.
    points
        The size of the even grid on [0, 1].

    Returns
    -------
    numpy.ndarray
        Of shape (n, points).

    Examples
    --------
    >>> from objspace import simulate
    >>> simulate.farch(100, rng=0, points=50).shape
    (100, 50)
    """
    if norm < 0:
        raise ValueError(f"norm cannot be negative, as {norm} is")
    innovations = brownian_motion(with_burn_in(n), rng, points=points)
    grid, weights = _quadrature(points)
    bump = np.exp(grid**2 / 2) * np.sqrt(norm / GAUSSIAN_NORM)
    return iterate(lambda y, e: e * np.sqrt(grid + bump * (weights * bump @ y**2)), innovations)


def far(
    n: int, rng: Seed = None, *, kernel: str = "gaussian", noise: str = "bm", norm: float = 0.3, points: int = 1000
) -> Floats:
    """FAR: y_t(s) = integral of K(s, u) y_{t-1}(u) du + e_t(s).

    Parameters
    ----------
    n, rng
        The length, and the seed or generator.
    kernel
        "gaussian" is K(s, u) = c exp((s^2 + u^2) / 2), and "wiener" is c min(s, u).
    noise
        "bm" or "bb": the innovations e_t are Brownian motions or bridges.
    norm
        The Hilbert-Schmidt norm of the model's kernel.
    points
        The size of the even grid on [0, 1].

    Returns
    -------
    numpy.ndarray
        Of shape (n, points).

    Examples
    --------
    >>> from objspace import simulate
    >>> simulate.far(100, rng=0, points=50).shape
    (100, 50)
    """
    innovations = _innovations(with_burn_in(n), rng, noise, points)
    grid, weights = _quadrature(points)
    bump = np.exp(grid**2 / 2)

    def gaussian(y: Floats) -> Floats:
        return np.asarray(bump * (weights * bump @ y) / GAUSSIAN_NORM)

    def wiener(y: Floats) -> Floats:
        mass = np.cumsum(weights * y)
        return np.asarray((np.cumsum(weights * grid * y) + grid * (mass[-1] - mass)) / WIENER_NORM)

    operators = {"gaussian": gaussian, "wiener": wiener}
    operator = operators[one_of("kernel", kernel, operators)]
    return iterate(lambda y, e: norm * operator(y) + e, innovations)


def _innovations(n: int, rng: Seed, noise: str, points: int) -> Floats:
    processes = {"bm": brownian_motion, "bb": brownian_bridge}
    return processes[one_of("noise", noise, processes)](n, rng, points=points)


def _quadrature(points: int) -> tuple[Floats, Floats]:
    weights = np.full(points, 1 / (points - 1))
    weights[[0, -1]] /= 2
    return np.linspace(0, 1, points), weights
