"""Any result as one self-contained HTML page."""

import base64
import os
from collections.abc import Sequence
from io import BytesIO
from typing import Any

from matplotlib.figure import Figure

from objspace._utils.files import write_atomically
from objspace.plot.matrix import DistanceMatrix
from objspace.plot.style import drawn
from objspace.results.base import USUAL_LEVEL, Picture, Result
from objspace.results.summary import render

__all__ = ["write_report"]


class _OwnLevel(float):
    """The default of `level`. It reads as the usual level, and stands for the result's own."""


OWN_LEVEL = _OwnLevel(USUAL_LEVEL)


def write_report(
    result: Result,
    path: str | os.PathLike[str],
    *,
    title: str = "Test of serial independence",
    about: Sequence[str] = (),
    level: float = OWN_LEVEL,
    distances: Any = None,
    times: Any = None,
) -> None:
    """Write the verdict, its details and its pictures as a page that needs no other file. All text is escaped.

    Parameters
    ----------
    result
        Any result of objspace.
    path
        The HTML file, which is replaced if it exists.
    title
        The page's heading.
    about
        Lines that describe the data.
    level
        That of the verdict. Unless it is given, it is the result's own.
    distances, times
        A matrix from `objspace.distances` to show too, and a label for each of its rows.

    Examples
    --------
    >>> import objspace
    >>> result = objspace.test(objspace.simulate.tar(100, rng=0))
    >>> objspace.write_report(result, "report.html", title="A threshold model")
    """
    level = result._level(None if level is OWN_LEVEL else level)
    pictures = result._pictures(level)
    if distances is not None:
        pictures.append(DistanceMatrix(distances, times))
    page = render(
        __name__,
        "page.html",
        title=title,
        about=about,
        summary=result._summary(level),
        pictures=[_image(picture, result._space()) for picture in pictures],
        version=result.version,
    )
    write_atomically(path, page.encode("utf-8", "replace"))


def _image(picture: Picture, space: str) -> dict[str, Any]:
    figure, png = Figure(figsize=picture.size, layout="constrained"), BytesIO()
    ax = drawn(picture, figure.subplots(), space)
    figure.savefig(png, format="png", dpi=130, metadata={"Software": None})
    encoded = base64.b64encode(png.getvalue()).decode()
    return {"title": ax.get_title(), "caption": picture.caption, "wide": picture.wide, "png": encoded}
