"""A series: its observations, in whatever holds them, and their timeline."""

from functools import cached_property
from typing import Any

import attrs
import numpy as np

from objspace._utils.types import Floats, Ints
from objspace.series.containers import container_of
from objspace.series.containers.base import Container
from objspace.series.containers.draw_tables import refuse_chains
from objspace.series.time.timeline import Timeline


@attrs.frozen(eq=False)
class Series:
    """`source` has the rows as the user gave them, and `container` has them in time order."""

    source: Container
    timeline: Timeline

    @cached_property
    def container(self) -> Container:
        return self.source if self.timeline.rows is None else self.source.in_order(self.timeline.rows)

    def loaded(self) -> "Series":
        source = self.source.loaded()
        return self if source is self.source else Series(source, self.timeline)

    def put_back(self, objects: Any, positions: Ints) -> Any:
        """New objects for the observations at these positions, in the user's container, order and labels."""
        rows, order = self._rows(positions)
        return self.source.like(container_of(objects).take(order), rows)

    def tabulated(self, values: Floats, positions: Ints, columns: Any = None) -> Any:
        """The same for numbers that are not objects: a pandas object if the series has labels, and else an array."""
        rows, order = self._rows(positions)
        return self.source.labelled(values[order], rows, columns)

    def _rows(self, positions: Ints) -> tuple[Ints, Ints]:
        rows = self.timeline.row(positions)
        order = np.argsort(rows)
        return rows[order], order


def as_series(given: Any, *, reorder: bool = True) -> Series:
    """Every call starts with this, and nothing after it asks what the container is.

    One that answers row by row need not `reorder` them.
    """
    container = container_of(given)
    if reorder:
        refuse_chains(container)
    return Series(container, Timeline.of(container.n, container.labels, reorder=reorder))
