"""The models of Jiang, Gao and Shao's simulations, and models whose dependence is confined to a small part.

Each is called as `model(n, rng, ...)`, with `rng` whatever `numpy.random.default_rng` takes, and returns an
array with time first. The paper's recursive models discard 50 start-up values, as the authors do.
"""

from objspace.simulate.confined import direction_ar, episode, lead_lag, repeats, sparse_ar, sparse_garch
from objspace.simulate.confined_objects import bump_ar, edge_ar, entry_ar, tail_ar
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
    "bump_ar",
    "caw",
    "direction_ar",
    "edge_ar",
    "entry_ar",
    "episode",
    "far",
    "farch",
    "fnma",
    "iid",
    "lead_lag",
    "mar",
    "nma",
    "repeats",
    "sparse_ar",
    "sparse_garch",
    "tail_ar",
    "tar",
    "var",
]
