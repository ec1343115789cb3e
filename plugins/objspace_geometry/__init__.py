"""Spheres and angles, rotations, compositions, networks, and any geomstats manifold."""

from collections.abc import Callable

import objspace
from objspace_geometry import rotation
from objspace_geometry.composition import Aitchison
from objspace_geometry.manifold import Manifold
from objspace_geometry.network import Laplacian
from objspace_geometry.places import Haversine
from objspace_geometry.sphere import Chordal, Geodesic
from objspace_geometry.torus import Torus


@objspace.hookimpl
def objspace_spaces() -> dict[str, Callable[..., objspace.ObjectSpace]]:
    return {
        Chordal.name: Chordal,
        Geodesic.name: Geodesic,
        Haversine.name: Haversine,
        Torus.name: Torus,
        rotation.Chordal.name: rotation.Chordal,
        rotation.Geodesic.name: rotation.Geodesic,
        Aitchison.name: Aitchison,
        Laplacian.name: Laplacian,
        Manifold.name: Manifold,
    }
