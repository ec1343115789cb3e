"""Spheres and angles, compositions, networks, and any geomstats manifold."""

from collections.abc import Callable

import objspace
from objspace_geometry.composition import Aitchison
from objspace_geometry.manifold import Manifold
from objspace_geometry.network import Laplacian
from objspace_geometry.sphere import Chordal, Geodesic


@objspace.hookimpl
def objspace_spaces() -> dict[str, Callable[..., objspace.ObjectSpace]]:
    return {
        Chordal.name: Chordal,
        Geodesic.name: Geodesic,
        Aitchison.name: Aitchison,
        Laplacian.name: Laplacian,
        Manifold.name: Manifold,
    }
