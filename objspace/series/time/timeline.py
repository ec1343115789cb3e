"""When each observation of a series was made."""

import calendar
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from functools import cached_property
from typing import Any, Self

import attrs
import numpy as np

from objspace._utils.text import label_text
from objspace._utils.types import Floats, Ints
from objspace.errors import InvalidSeriesError
from objspace.series.names import names_a_time
from objspace.series.time.clock import Clock, clock_of
from objspace.series.time.grid import GAP, strides_between
from objspace.series.time.order import missing_times, time_level, time_order
from objspace.series.time.zones import DAY

REORDERED = "The rows were put in time order, and positions count in that order."
NOT_IN_ORDER = "the dates are not in order, and the rows are taken as they stand; sort them first, as sort_index() does"


@attrs.frozen(eq=False)
class Timeline:
    """That of n observations in time order. Without `labels`, a pandas index, it is 0 to n - 1.

    `clock` has the labels as numbers, if they are dates or durations. `rows` says where each observation stands in the
    user's container, if that has another order. `warnings` are about the order of the times.
    """

    n: int
    labels: Any = None
    clock: Clock | None = None
    rows: Ints | None = None
    warnings: tuple[str, ...] = ()

    @classmethod
    def of(cls, n: int, labels: Any, *, reorder: bool = True) -> Self:
        if labels is None:
            return cls(n)
        times = time_level(labels)
        if warnings := missing_times(clock := clock_of(times)):
            return cls(n, labels, warnings=tuple(warnings))
        rows, warnings = time_order(times, clock)
        labels = times if times is labels or times.is_unique else labels
        if rows is None:
            return cls(n, labels, clock, None, tuple(warnings))
        if reorder:
            return cls(n, labels[rows], clock and clock.take(rows), rows, tuple(warnings))
        return cls(n, labels, clock, None, (*warnings, *[NOT_IN_ORDER] * bool((np.diff(rows) > 0).any())))

    @property
    def notes(self) -> list[str]:
        return [] if self.rows is None else [REORDERED]

    @cached_property
    def is_labelled(self) -> bool:
        """Whether the labels say more than the positions do."""
        return self.labels is not None and not self.labels.equals(sys.modules["pandas"].RangeIndex(self.n))

    @property
    def is_numbered(self) -> bool:
        return self.is_labelled and self.labels.dtype.kind in "iuf"

    @property
    def dates(self) -> Clock | None:
        """The clock, unless it only counts durations."""
        return self.clock if self.clock is not None and self.clock.calendar else None

    @cached_property
    def elapsed(self) -> Floats:
        """The time since the first observation: in seconds, in the units of numbered labels, or else in positions.

        Days are counted on the local clock, on which they are all alike. Anything finer is the time that has passed.
        """
        if self.dates is not None and self.dates.is_daily:
            return np.asarray(self.dates.steady - self.dates.steady.min())
        if self.clock is not None:
            return self.clock.passed
        if self.is_numbered and self.labels.is_monotonic_increasing and self.labels.is_unique:
            return np.asarray(self.labels - self.labels[0], dtype=np.float64)
        return np.arange(self.n, dtype=np.float64)

    @property
    def step(self) -> float:
        """The median one, in the units of `elapsed`."""
        steps = np.abs(np.diff(self.elapsed))
        return float(np.median(steps[steps > 0])) if steps.any() else 0.0

    def axis(self) -> Floats:
        """Where each observation lies from 0 to 1: by its time if the steps differ, and otherwise by its position."""
        steps = np.diff(self.elapsed)
        if steps.min() > 0 and steps.max() > GAP * np.median(steps):
            return np.asarray(self.elapsed / self.elapsed[-1])
        return np.linspace(0, 1, self.n)

    @cached_property
    def slots(self) -> Ints | None:
        """Each observation's place on the grid of the series' steps, from 0. None if the times are too uneven."""
        if not self.is_labelled or (np.diff(self.elapsed) <= 0).any():
            return np.arange(self.n)
        strides = strides_between(self.elapsed, self.clock)
        # Numbers without a name may be those of rows that were picked from a longer table.
        if self.clock is None and not names_a_time(self.labels.name) and (strides is None or np.median(strides) > 1):
            return np.arange(self.n)
        return None if strides is None else np.append(0, np.cumsum(strides))

    def text(self, position: int) -> str:
        return label_text(self.labels[position]) if self.is_labelled else f"observation {position}"

    def when(self, position: int) -> str:
        """Such as "in March 2020", no more exactly than the steps are."""
        clock, text = self.dates, self.text(position)
        if clock is None or not clock.is_daily:
            return f"in {text}" if self.is_numbered and "year" in str(self.labels.name).lower() else f"at {text}"
        months, days = (int(each[position]) for each in clock.months_and_days)
        year, month = 1970 + months // 12, calendar.month_name[months % 12 + 1]
        if clock.step > 0.9 * clock.year:
            return f"in {year}"
        return f"in {month} {year}" if clock.step >= 28 * DAY else f"on {days + 1} {month} {year}"

    def span(self, first: int, last: int) -> str:
        """Such as "from 8 September to 14 November 2008"."""
        if not self.is_labelled:
            return f"from observation {first} to {last}"
        start, end = (self.when(position).partition(" ")[2] for position in (first, last))
        if self.dates is not None and self.dates.is_daily and " " in end:
            start = start.removesuffix(end[end.rindex(" ") :])
        return f"from {start} to {end}"

    def label(self, position: int) -> Any:
        return position if self.labels is None else self.labels[position]

    def row(self, position: Any) -> Any:
        """In the user's container, of one position or of an array of them."""
        return position if self.rows is None else self.rows[position]

    @contextmanager
    def naming(self, *, by_row: bool = False) -> Iterator[None]:
        """Give an `InvalidSeriesError` its observation's label, and its row in the user's container.

        Its position is in time order, unless it is `by_row` already.
        """
        try:
            yield
        except InvalidSeriesError as error:
            position = error.position
            if position is not None and position < self.n and error.label is None and self.is_labelled:
                position = int(np.argsort(self.rows)[position]) if by_row and self.rows is not None else position
                error.position, error.label = int(self.row(position)), self.text(position)
            raise
