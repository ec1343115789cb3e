"""The pictures of any result, one by one or all together."""

import textwrap
from typing import Any

import attrs

from objspace._utils.arguments import whole_number
from objspace._utils.text import literal
from objspace._utils.types import Axes, Figure
from objspace.plot.style import drawn
from objspace.results.base import Result


def overview(result: Result, figure: Figure | None = None) -> Figure:
    """The result's main pictures in one figure, starting with the data.

    Parameters
    ----------
    result
        Any result of objspace.
    figure
        Where to draw. None makes a new one.

    Returns
    -------
    matplotlib.figure.Figure
        With one set of axes for each picture.

    Examples
    --------
    >>> import objspace
    >>> result = objspace.test(objspace.simulate.tar(100, rng=0))
    >>> len(objspace.plot.overview(result).axes)
    2
    """
    pictures = [picture for picture in result._pictures(result._level()) if picture.in_overview]
    narrow = [picture for picture in pictures if not picture.wide]
    rows = [[picture] for picture in pictures if picture.wide] + [narrow[i : i + 2] for i in range(0, len(narrow), 2)]
    heights = [0.85 * max(picture.size[1] for picture in row) for row in rows]
    if figure is None:
        from matplotlib import pyplot

        figure = pyplot.figure(figsize=(11 if len(pictures) > 1 else 7, sum(heights) + 0.4), layout="constrained")
    grid = figure.add_gridspec(len(rows), 2, height_ratios=heights)
    for number, row in enumerate(rows):
        for column, picture in enumerate(row):
            picture.draw(figure.add_subplot(grid[number, column] if len(row) > 1 else grid[number, :]))
    figure.suptitle(literal(textwrap.fill(result._title(), round(10 * figure.get_figwidth()))))
    return figure


def series(result: Result, ax: Axes | None = None) -> Axes:
    """The series' leading coordinates over time, with a model's fit and breaks.

    Parameters
    ----------
    result
        That of `test`, `adcv` or `diagnose`.
    ax
        Where to draw. None makes a new figure.

    Returns
    -------
    matplotlib.axes.Axes
        Those that were drawn on.

    Examples
    --------
    >>> import objspace
    >>> result = objspace.test(objspace.simulate.tar(100, rng=0))
    >>> ax = objspace.plot.series(result)
    """
    return drawn(_picture(result, "series"), ax, result._space())


def correlogram(result: Result, ax: Axes | None = None) -> Axes:
    """V_n(k) / V_n(0) by lag, over what independence would give. A test shows its first lags only.

    Parameters
    ----------
    result
        That of `test`, `adcv` or `diagnose`.
    ax
        Where to draw. None makes a new figure.

    Returns
    -------
    matplotlib.axes.Axes
        Those that were drawn on.

    Examples
    --------
    >>> import objspace
    >>> result = objspace.test(objspace.simulate.tar(100, rng=0))
    >>> ax = objspace.plot.correlogram(result)
    """
    return drawn(_picture(result, "correlogram"), ax, result._space())


def process(result: Result, ax: Axes | None = None) -> Axes:
    """The spectral process S_n, inside its pointwise null envelope.

    Parameters
    ----------
    result
        That of `test`.
    ax
        Where to draw. None makes a new figure.

    Returns
    -------
    matplotlib.axes.Axes
        Those that were drawn on.

    Examples
    --------
    >>> import objspace
    >>> result = objspace.test(objspace.simulate.tar(100, rng=0))
    >>> ax = objspace.plot.process(result)
    """
    return drawn(_picture(result, "process"), ax, result._space())


def spectral_density(result: Result, ax: Axes | None = None, *, bandwidth: int | None = None) -> Axes:
    """The generalized spectral density, which is flat with no dependence and has a peak at each cycle.

    Parameters
    ----------
    result
        That of `test`.
    ax
        Where to draw. None makes a new figure.
    bandwidth
        How many lags Bartlett's window smooths over. None is 2 sqrt(n).

    Returns
    -------
    matplotlib.axes.Axes
        Those that were drawn on.

    Examples
    --------
    >>> import objspace
    >>> result = objspace.test(objspace.simulate.tar(100, rng=0))
    >>> ax = objspace.plot.spectral_density(result, bandwidth=10)
    """
    picture = _picture(result, "spectral_density")
    if bandwidth is not None:
        picture = attrs.evolve(picture, bandwidth=whole_number("bandwidth", bandwidth))
    return drawn(picture, ax, result._space())


def null_distribution(result: Result, ax: Axes | None = None) -> Axes:
    """The resampled statistics, with the observed one and the critical value.

    Parameters
    ----------
    result
        That of `test`.
    ax
        Where to draw. None makes a new figure.

    Returns
    -------
    matplotlib.axes.Axes
        Those that were drawn on.

    Examples
    --------
    >>> import objspace
    >>> result = objspace.test(objspace.simulate.tar(100, rng=0))
    >>> ax = objspace.plot.null_distribution(result)
    """
    return drawn(_picture(result, "null_distribution"), ax, result._space())


def spaces(result: Result, ax: Axes | None = None) -> Axes:
    """Each space's p-value, alone and adjusted for the others.

    Parameters
    ----------
    result
        That of `test` in several spaces.
    ax
        Where to draw. None makes a new figure.

    Returns
    -------
    matplotlib.axes.Axes
        Those that were drawn on.

    Examples
    --------
    >>> import objspace
    >>> result = objspace.test(objspace.simulate.caw(100, rng=0), ["spd:frobenius", "spd:cholesky"], rng=0)
    >>> ax = objspace.plot.spaces(result)
    """
    return drawn(_picture(result, "spaces"), ax, result._space())


def _picture(result: Result, name: str) -> Any:
    pictures = {picture.name: picture for picture in result._pictures(result._level())}
    if name not in pictures:
        raise ValueError(f"this result has no picture {name!r}; it has {', '.join(pictures)}")
    return pictures[name]
