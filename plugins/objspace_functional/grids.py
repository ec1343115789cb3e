"""Grids and their quadrature.

scikit-fda integrates by Simpson's rule, whose weights go negative on uneven grids. The trapezoid rule's
never do.
"""

from functools import reduce

import numpy as np
from numpy.typing import ArrayLike

from objspace import InvalidSeriesError, kit
from objspace.kit import Floats


def checked_grid(points: ArrayLike, position: int | None = None) -> Floats:
    """Two or more finite points in strictly increasing order."""
    try:
        grid = kit.as_numbers(points)
    except InvalidSeriesError as error:
        raise InvalidSeriesError(f"the grid must be finite numbers: {error.cause}", position) from None
    if grid.ndim != 1 or len(grid) < 2:
        raise InvalidSeriesError("the grid must be a list of two or more points", position)
    if (np.diff(grid) <= 0).any():
        at = (np.diff(grid) <= 0).argmax()
        fault = "is repeated" if grid[at + 1] == grid[at] else f"is unsorted: it comes after {grid[at]:g}"
        raise InvalidSeriesError(f"the grid must be increasing, but its point {grid[at + 1]:g} {fault}", position)
    return grid


def trapezoid_weights(*axes: Floats) -> Floats:
    """The weight of each point of the grid with these axes, flattened."""
    weights = [(np.append(np.diff(axis), 0) + np.append(0, np.diff(axis))) / 2 for axis in axes]
    return np.ravel(reduce(np.multiply.outer, weights))
