"""Several chains of a sampler, as one series in which they follow each other."""

from collections.abc import Iterable, Iterator, Mapping
from contextlib import contextmanager
from typing import Any

import attrs
import numpy as np

from objspace._utils.text import label_text
from objspace.errors import InvalidSeriesError, warned
from objspace.series.containers import container_of, joined
from objspace.series.containers.draws import chains_in
from objspace.series.conversion import Series, as_series
from objspace.series.time.timeline import Timeline


@attrs.frozen(eq=False)
class Chains:
    """A lone series has no `names` and no `lengths`."""

    series: Series
    names: tuple[str, ...] = ()
    lengths: tuple[int, ...] = ()
    notes: tuple[str, ...] = ()

    def text(self, position: int) -> str:
        if not self.names:
            return self.series.timeline.text(position)
        chain = int(np.searchsorted(np.cumsum(self.lengths), position, side="right"))
        return f"chain {self.names[chain]}, draw {position - sum(self.lengths[:chain])}"

    @contextmanager
    def naming(self) -> Iterator[None]:
        """Give the chain and the draw in an `InvalidSeriesError`."""
        try:
            yield
        except InvalidSeriesError as error:
            if self.names and error.position is not None:
                error.label = self.text(error.position)
            raise


def chains_of(series: Any, chains: Any) -> Chains:
    """From whichever of the two was given."""
    if (series is None) == (chains is None):
        raise TypeError("give either a series or chains=, and the space as space=")
    named = chains_in(series if chains is None else chains)
    if named is None and chains is None:
        return Chains(as_series(series))
    parts = {label_text(name): as_series(chain).loaded() for name, chain in named or _listed(chains)}
    if len(parts) == 1:
        return Chains(next(iter(parts.values())))
    notes = [f"Chain {name}: {note}" for name, part in parts.items() for note in part.timeline.notes]
    notes += warned([f"Chain {name}: {warning}." for name, part in parts.items() for warning in part.timeline.warnings])
    whole = container_of(_joined(parts))
    lengths = tuple(part.timeline.n for part in parts.values())
    return Chains(Series(whole, Timeline(whole.n)), tuple(parts), lengths, tuple(notes))


def _listed(chains: Any) -> list[tuple[Any, Any]]:
    if isinstance(chains, str) or not isinstance(chains, Iterable) or hasattr(chains, "columns"):
        raise TypeError("chains must be a list or a dict of series, or an array with one in each row")
    named = list(chains.items() if isinstance(chains, Mapping) else enumerate(chains))
    if not named or len({label_text(name) for name, _ in named}) < len(named):
        raise ValueError("chains must hold one or more, with distinct names")
    return named


def _joined(parts: dict[str, Series]) -> Any:
    for name, part in parts.items():
        if not part.timeline.n:
            raise InvalidSeriesError(f"chain {name} holds no draws; for one chain, give it as the series")
    (first, usual), *others = ((name, part.container.columns) for name, part in parts.items())
    for name, columns in others:
        if usual is not None and columns is not None and set(columns) != set(usual):
            raise InvalidSeriesError(f"chain {name} has other columns than chain {first}")
    pieces = [part.container.between(0, part.timeline.n) for part in parts.values()]
    if len({type(piece) for piece in pieces}) > 1:
        pieces = [list(container_of(piece).values) for piece in pieces]
    shapes = {name: np.shape(piece)[1:] for name, piece in zip(parts, pieces, strict=True) if hasattr(piece, "dtype")}
    if len(set(shapes.values())) > 1:  # as samples may; the space says if they must not
        pieces = [list(piece) for piece in pieces]
    return joined(*pieces)
