"""Pictures. Each draws on `ax`, or on a new figure, and returns the axes. `overview` returns its figure."""

from objspace.plot.figures import correlogram, null_distribution, overview, process, series, spaces, spectral_density
from objspace.plot.matrix import distance_matrix
from objspace.plot.of_objects import objects
from objspace.plot.rates import power

__all__ = [
    "correlogram",
    "distance_matrix",
    "null_distribution",
    "objects",
    "overview",
    "power",
    "process",
    "series",
    "spaces",
    "spectral_density",
]
