"""The models of Jiang, Gao and Shao's simulations.

Each is called as `model(n, rng, ...)`, with `rng` whatever `numpy.random.default_rng` takes, and returns an
array with time first. Recursive models discard 50 start-up values, as the authors do.
"""

from objspace.simulate.curves import brownian_bridge, brownian_motion, far, farch, fnma
from objspace.simulate.distributions import atm
from objspace.simulate.matrices import caw
from objspace.simulate.vectors import arch, bivariate_arch, iid, mar, nma, tar, var

__all__ = [
    "arch",
    "atm",
    "bivariate_arch",
    "brownian_bridge",
    "brownian_motion",
    "caw",
    "far",
    "farch",
    "fnma",
    "iid",
    "mar",
    "nma",
    "tar",
    "var",
]
