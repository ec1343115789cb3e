"""The pictures of any result, one by one or all together."""

import math
from typing import Any

import attrs

from objspace._utils.arguments import whole_number
from objspace._utils.types import Axes, Figure
from objspace.plot.style import drawn, literal
from objspace.results.base import Result


def overview(result: Result, figure: Figure | None = None) -> Figure:
    """All the result's pictures in one figure."""
    pictures = result._pictures(result._level())
    rows, columns = math.ceil(len(pictures) / 2), min(2, len(pictures))
    if figure is None:
        from matplotlib import pyplot

        figure = pyplot.figure(figsize=(5.5 * columns, 3.5 * rows), layout="constrained")
    for place, picture in enumerate(pictures, 1):
        picture.draw(figure.add_subplot(rows, columns, place))
    figure.suptitle(literal(result._title()))
    return figure


def correlogram(result: Result, ax: Axes | None = None) -> Axes:
    """V_n(k) / V_n(0) by lag, over what independence would give. A test shows its first lags only."""
    return drawn(_picture(result, "correlogram"), ax)


def process(result: Result, ax: Axes | None = None) -> Axes:
    """The spectral process S_n, inside its pointwise null envelope."""
    return drawn(_picture(result, "process"), ax)


def spectral_density(result: Result, ax: Axes | None = None, *, bandwidth: int | None = None) -> Axes:
    """The generalized spectral density, smoothed by Bartlett's window over `bandwidth` lags (2 sqrt(n))."""
    picture = _picture(result, "spectral_density")
    if bandwidth is not None:
        picture = attrs.evolve(picture, bandwidth=whole_number("bandwidth", bandwidth))
    return drawn(picture, ax)


def null_distribution(result: Result, ax: Axes | None = None) -> Axes:
    """The resampled statistics, with the observed one and the critical value."""
    return drawn(_picture(result, "null_distribution"), ax)


def spaces(result: Result, ax: Axes | None = None) -> Axes:
    """Each space's p-value, alone and adjusted for the others."""
    return drawn(_picture(result, "spaces"), ax)


def _picture(result: Result, name: str) -> Any:
    pictures = {picture.name: picture for picture in result._pictures(result._level())}
    if name not in pictures:
        raise ValueError(f"this result has no picture {name!r}; it has {', '.join(pictures)}")
    return pictures[name]
