"""A result as one self-contained HTML page."""

import base64
import os
from collections.abc import Callable, Iterator, Sequence
from functools import partial
from importlib.resources import files
from io import BytesIO
from typing import Any, NamedTuple

import jinja2
from matplotlib.figure import Figure

from objspace import plot
from objspace._files import write_atomically
from objspace.results import ADCVResult, CombinedResult, TestResult

__all__ = ["write_report"]

AnyResult = TestResult | CombinedResult | ADCVResult
CAPTIONS = {
    "correlogram": "Dependence between observations that are this many steps apart. Under independence, a "
    "stem stays below its bound at all but a few lags.",
    "process": "All the lags combined, by frequency. Under independence the curve stays mostly in the grey.",
    "spectral_density": "Flat under independence. A peak at 0 is slow change; one at frequency f is a cycle "
    "of 2π/f steps.",
    "null_distribution": "What the statistic would be under independence. The p-value is the share at or "
    "beyond the observed value.",
    "spaces": "An adjusted p-value allows for having tried the other spaces.",
    "distance_matrix": "Dark is close. Dark blocks or bands along the diagonal are observations that resemble "
    "their neighbours in time.",
}


class _Picture(NamedTuple):
    title: str
    caption: str
    png: str


def write_report(
    result: AnyResult,
    path: str | os.PathLike[str],
    *,
    title: str = "Test of serial independence",
    about: Sequence[str] = (),
    level: float = 0.05,
    distances: Any = None,
    times: Any = None,
) -> None:
    """Write the verdict, its details and its pictures to `path`, as a page that needs no other file.

    `about` is lines that describe the data. With `distances`, from `objspace.distances`, the page also
    shows that matrix, labelled by `times`. All text is escaped.
    """
    drawings = dict(_drawings(result))
    if distances is not None:
        drawings["distance_matrix"] = partial(plot.distance_matrix, distances, times)
    headline, _, rest = result.summary(level).partition("\n")
    explanation, _, details = rest.partition("\n\n")
    template = jinja2.Environment(autoescape=True).from_string((files(__name__) / "page.html").read_text("utf-8"))
    page = template.render(
        title=title,
        about=about,
        headline=headline,
        explanation=explanation,
        details=details,
        pictures=[_render(name, draw) for name, draw in drawings.items()],
        version=result.version,
    )
    write_atomically(path, page.encode("utf-8", "replace"))


def _drawings(result: AnyResult) -> Iterator[tuple[str, Callable[..., Any]]]:
    if isinstance(result, CombinedResult):
        yield "spaces", partial(plot.spaces, result)
        yield from _drawings(result.strongest)
        yield "null_distribution", partial(plot.null_distribution, result)
        return
    yield "correlogram", partial(plot.correlogram, result)
    if isinstance(result, TestResult):
        for picture in (plot.process, plot.spectral_density, plot.null_distribution):
            yield picture.__name__, partial(picture, result)


def _render(name: str, draw: Callable[..., Any]) -> _Picture:
    figure, png = Figure(figsize=(5.6, 3.9), layout="constrained"), BytesIO()
    ax = draw(ax=figure.subplots())
    figure.savefig(png, format="png", dpi=140, metadata={"Software": None})
    return _Picture(ax.get_title(), CAPTIONS[name], base64.b64encode(png.getvalue()).decode())
