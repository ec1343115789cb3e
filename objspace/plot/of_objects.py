"""The objects themselves, as their space draws them."""

import inspect
import pickle
import warnings
from collections.abc import Sequence
from typing import Any, Self

import attrs

from objspace._utils.text import label_text, literal, shortened
from objspace._utils.types import Axes, Ints
from objspace.errors import PluginWarning, muted
from objspace.plot.over_time import OverTime
from objspace.plot.style import drawn, label
from objspace.plot.tracing import trace_of_sample
from objspace.results.base import Picture
from objspace.runtime.parallel import Workers
from objspace.series.containers import container_of
from objspace.series.conversion import as_series
from objspace.space.configured import ConfiguredSpace
from objspace.space.matrix.sources import offers
from objspace.space.measuring.distances import Sample, sample_of
from objspace.space.measuring.landmarks import Landmarks
from objspace.space.measuring.projection import evenly_spaced
from objspace.space.protocol import SpaceLike
from objspace.space.registry import resolve

FEWEST_SHOWN, MOST_SHOWN, MOST_NUMBERS = 50, 2000, 1 << 20


def objects(series: Any, space: SpaceLike = "vector:euclidean", ax: Axes | None = None) -> Axes:
    """The objects over time: curves in time's colours, maps of correlations, a fan of quantiles, and so on.

    Parameters
    ----------
    series, space
        As for `objspace.test`, in one space. One that cannot draw its objects gets their leading coordinates.
    ax
        Where to draw. None makes a new figure.

    Returns
    -------
    matplotlib.axes.Axes
        Those that were drawn on.

    Examples
    --------
    >>> import objspace
    >>> ax = objspace.plot.objects(objspace.datasets.load("emg").series, "spd:log-euclidean")
    """
    # Landmarks only say that no matrix of distances will be needed.
    sample = sample_of(as_series(series), resolve(space), landmarks=Landmarks(2, 0))
    shown = Shown.of(sample)
    if shown is not None and shown.space.is_bundled:
        return drawn(Objects(shown), ax)
    coordinates = OverTime(trace_of_sample(sample, Workers()))
    return drawn(coordinates if shown is None else Objects(shown, fallback=coordinates), ax)


@attrs.frozen(eq=False)
class Shown:
    """Some `objects` of a space that can draw, and the part of the `series` that they were made of."""

    space: ConfiguredSpace
    objects: Any
    series: Any
    times: Sequence[str]
    title: str = "The objects"
    marked: Sequence[Any] = ()

    @classmethod
    def of(cls, sample: Sample) -> Self | None:
        """Evenly spaced ones. None if they cannot be drawn, or if the series was never loaded whole."""
        if not offers(sample.space, "draw", 2) or len(sample.objects) < sample.n:
            return None
        container = sample.series.source
        size = container.size if container.comes_apart else 1
        rows = evenly_spaced(sample.n, min(sample.n, MOST_SHOWN, max(FEWEST_SHOWN, MOST_NUMBERS // size)))
        part = f": {len(rows):,} of {sample.n:,}, evenly spaced" if len(rows) < sample.n else ""
        return attrs.evolve(cls.at(sample, rows), title=f"The objects{part}")

    @classmethod
    def at(cls, sample: Sample, rows: Ints) -> Self:
        timeline, objects, source = sample.timeline, container_of(sample.objects), sample.series.source
        kept = objects.take(rows) if objects.comes_apart else [sample.objects[row] for row in rows.tolist()]
        series = source.take(timeline.row(rows)) if source.comes_apart and source.n == sample.n else source.given
        return cls(sample.space, kept, series, _Times(rows if timeline.labels is None else timeline.labels[rows]))

    @property
    def are_numbers(self) -> bool:
        return self.space.family == "vector" and getattr(self.objects[0], "size", 0) == 1

    def __reduce__(self) -> tuple[Any, ...]:
        """A result can be pickled even if its space cannot. It then has no picture of the objects."""
        try:
            return _unpickled, (pickle.dumps(attrs.astuple(self, recurse=False)),)
        except Exception:  # whatever their own pickling raises
            return type(None), ()


def _unpickled(fields: bytes) -> Shown:
    return Shown(*pickle.loads(fields))


@attrs.frozen(eq=False)
class _Times(Sequence[str]):
    """Labels as text for a picture, which is made only when it is drawn."""

    labels: Any

    def __len__(self) -> int:
        return len(self.labels)

    def __getitem__(self, place: Any) -> Any:
        return shortened(label_text(self.labels[place]), 30)


@attrs.frozen(eq=False)
class Objects(Picture):
    name = "objects"
    caption = "The objects themselves. Any features that were found to be dependent are marked."
    wide = True

    shown: Shown
    fallback: Picture | None = None

    @property
    def size(self) -> tuple[float, float]:
        return (11, 3.8)

    def draw(self, ax: Axes) -> None:
        shown = self.shown
        label(ax, literal(shown.title), "", "")
        try:
            draw_by_space(shown, ax)
        except Exception as error:
            cause = f"{shown.space.title} failed in draw: {type(error).__name__}: {error}"
            warnings.warn(f"{cause}. Its objects are not shown.", PluginWarning, stacklevel=2)
            ax.clear()
            if self.fallback is None:
                ax.text(0.5, 0.5, shortened(cause, 120), ha="center", transform=ax.transAxes)
                ax.set_axis_off()
            else:
                self.fallback.draw(ax)


def draw_by_space(shown: Shown, ax: Axes) -> None:
    """With those of the further arguments that its `draw` takes."""
    draw = shown.space.base.draw  # type: ignore[attr-defined]
    offered = {"series": shown.series, "times": list(shown.times), "marked": frozenset(shown.marked)}
    parameters = inspect.signature(draw).parameters
    takes_all = any(each.kind is each.VAR_KEYWORD for each in parameters.values())
    with muted():
        draw(shown.objects, ax, **{name: value for name, value in offered.items() if takes_all or name in parameters})
