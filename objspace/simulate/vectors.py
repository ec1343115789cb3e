"""Series of numbers, of shape (n,), and of vectors, of shape (n, dim). The innovations e_t are normal."""

import numpy as np

from objspace._utils.arguments import whole_number
from objspace._utils.types import Floats, Seed
from objspace.simulate.recursion import BURN_IN, iterate, with_burn_in


def iid(n: int, rng: Seed = None, *, dim: int = 1, correlation: float = 0.0) -> Floats:
    """Independent standard normal values.

    Parameters
    ----------
    n, rng
        The length, and the seed or generator.
    dim
        The number of components.
    correlation
        That of any two components.

    Returns
    -------
    numpy.ndarray
        Of shape (n, dim), or (n,) for one component.

    Examples
    --------
    >>> from objspace import simulate
    >>> simulate.iid(100, rng=0, dim=3).shape
    (100, 3)
    """
    n, dim = whole_number("n", n), whole_number("dim", dim)
    if not -1 / max(1, dim - 1) < correlation < 1:
        raise ValueError(f"{dim} components cannot all have correlation {correlation}")
    factor = np.linalg.cholesky(np.where(np.eye(dim), 1.0, correlation))
    values = np.random.default_rng(rng).standard_normal((n, dim)) @ factor.T
    return np.asarray(values[:, 0] if dim == 1 else values, dtype=np.float64)


def nma(n: int, rng: Seed = None, *, dim: int = 1, correlation: float = 0.0) -> Floats:
    """NMA(2): y_t = e_t e_{t-1} e_{t-2} in each component. Dependent, but uncorrelated.

    Parameters
    ----------
    n, rng
        The length, and the seed or generator.
    dim
        The number of components.
    correlation
        That of any two components of the innovations.

    Returns
    -------
    numpy.ndarray
        Of shape (n, dim), or (n,) for one component.

    Examples
    --------
    >>> from objspace import simulate
    >>> simulate.nma(100, rng=0).shape
    (100,)
    """
    e = iid(whole_number("n", n) + 2, rng, dim=dim, correlation=correlation)
    return e[2:] * e[1:-1] * e[:-2]


def arch(n: int, rng: Seed = None) -> Floats:
    """ARCH(2): y_t = e_t sqrt(0.5 + 0.8 y_{t-1}^2 + 0.1 y_{t-2}^2).

    Parameters
    ----------
    n, rng
        The length, and the seed or generator.

    Returns
    -------
    numpy.ndarray
        Of shape (n,).

    Examples
    --------
    >>> from objspace import simulate
    >>> simulate.arch(100, rng=0).shape
    (100,)
    """
    y = [0.0, 0.0]
    for e in iid(with_burn_in(n), rng):
        y.append(e * (0.5 + 0.8 * y[-1] ** 2 + 0.1 * y[-2] ** 2) ** 0.5)
    return np.array(y[-n:])


def tar(n: int, rng: Seed = None) -> Floats:
    """TAR(1): y_t = c y_{t-1} + e_t, with c = -1.5 below zero and 0.5 above.

    Parameters
    ----------
    n, rng
        The length, and the seed or generator.

    Returns
    -------
    numpy.ndarray
        Of shape (n,).

    Examples
    --------
    >>> from objspace import simulate
    >>> simulate.tar(100, rng=0).shape
    (100,)
    """
    return iterate(lambda y, e: (-1.5 if y < 0 else 0.5) * y + e, iid(with_burn_in(n), rng))


def bivariate_arch(n: int, rng: Seed = None, *, correlation: float = 0.0) -> Floats:
    """y_t = sqrt(h_t) e_t, where the two variances h_t follow y_{t-1}^2 and h_{t-1}.

    Parameters
    ----------
    n, rng
        The length, and the seed or generator.
    correlation
        That of any two components of the innovations.

    Returns
    -------
    numpy.ndarray
        Of shape (n, 2).

    Examples
    --------
    >>> from objspace import simulate
    >>> simulate.bivariate_arch(100, rng=0).shape
    (100, 2)
    """
    base, shock, memory = np.array([0.003, 0.005]), [[0.2, 0.1], [0.1, 0.3]], [[0.4, 0.05], [0.05, 0.5]]
    y, h = iid(with_burn_in(n), rng, dim=2, correlation=correlation), base
    for t in range(len(y)):
        y[t] *= np.sqrt(h)
        h = base + shock @ y[t] ** 2 + memory @ h
    return y[BURN_IN:]


def mar(n: int, rng: Seed = None, *, correlation: float = 0.0) -> Floats:
    """The bivariate autoregression y_t = [[0.04, -0.1], [0.11, 0.5]] y_{t-1} + e_t.

    Parameters
    ----------
    n, rng
        The length, and the seed or generator.
    correlation
        That of any two components of the innovations.

    Returns
    -------
    numpy.ndarray
        Of shape (n, 2).

    Examples
    --------
    >>> from objspace import simulate
    >>> simulate.mar(100, rng=0).shape
    (100, 2)
    """
    matrix = np.array([[0.04, -0.1], [0.11, 0.5]])
    return iterate(lambda y, e: matrix @ y + e, iid(with_burn_in(n), rng, dim=2, correlation=correlation))


def var(n: int, rng: Seed = None, *, dim: int = 2, rho: float = 0.2) -> Floats:
    """VAR(1): y_t = rho y_{t-1} + e_t.

    Parameters
    ----------
    n, rng
        The length, and the seed or generator.
    dim
        The number of components.
    rho
        The coefficient.

    Returns
    -------
    numpy.ndarray
        Of shape (n, dim), or (n,) for one component.

    Examples
    --------
    >>> from objspace import simulate
    >>> simulate.var(100, rng=0, rho=0.5).shape
    (100, 2)
    """
    return iterate(lambda y, e: rho * y + e, iid(with_burn_in(n), rng, dim=dim))
