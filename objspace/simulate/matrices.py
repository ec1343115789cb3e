"""Series of covariance matrices, of shape (n, dim, dim)."""

import numpy as np

from objspace._utils.arguments import whole_number
from objspace._utils.types import Floats, Seed
from objspace.simulate.recursion import BURN_IN, with_burn_in


def caw(n: int, rng: Seed = None, *, dim: int = 2, rho: float = 0.5, df: int = 10) -> Floats:
    """The conditional autoregressive Wishart model, i.i.d. at rho = 0.

    Y_t is Wishart with `df` degrees of freedom and mean S_t = I + (0.7 rho)^2 Y_{t-1} + (0.5 rho)^2 S_{t-1}.
    The paper's text has rho where this has rho^2; its code and its table agree with this.

    Parameters
    ----------
    n, rng
        The length, and the seed or generator.
    dim
        The size of each matrix.
    rho
        The strength of the dependence.
    df
        The degrees of freedom.

    Returns
    -------
    numpy.ndarray
        Of shape (n, dim, dim).

    Examples
    --------
    >>> from objspace import simulate
    >>> simulate.caw(100, rng=0, dim=3).shape
    (100, 3, 3)
    """
    shape = (with_burn_in(n), whole_number("dim", dim), whole_number("df", df, least=dim))
    normals = np.random.default_rng(rng).standard_normal(shape)
    series, mean = np.empty((len(normals), dim, dim)), np.eye(dim)
    for t, normal in enumerate(normals):
        root = np.linalg.cholesky(mean) @ normal
        series[t] = root @ root.T / df
        mean = np.eye(dim) + (0.7 * rho) ** 2 * series[t] + (0.5 * rho) ** 2 * mean
    return series[BURN_IN:]
