"""polars and Arrow: a column of dates, or else of durations, or else an index that pandas stored, is the time."""

import math
import sys
from typing import Any, Self

import attrs
import numpy as np

from objspace._utils.types import Ints
from objspace.errors import InvalidSeriesError
from objspace.series.containers import arrow
from objspace.series.containers.arrays import Array
from objspace.series.containers.base import library_of
from objspace.series.containers.frames import Frame, series_of
from objspace.series.names import likeliest_time


@attrs.frozen(eq=False)
class Table(Frame):
    """`table` is narwhals' view of it, and `keys` are the columns that label its rows, and are no data."""

    table: Any
    keys: list[str]

    @classmethod
    def of(cls, given: Any) -> Self:
        import narwhals.stable.v1 as nw
        import pandas as pd

        is_arrow = library_of(given) == "pyarrow"
        given = given.read_all() if is_arrow and hasattr(given, "read_all") else given  # a stream is read only once
        table: Any = nw.from_native(arrow.with_plain_types(sys.modules["pyarrow"].table(given)) if is_arrow else given)
        if hasattr(table, "collect"):  # its query runs here, and never again
            table = table.collect()
            given = table.to_native().lazy()
        stored = arrow.stored_index(table.to_native(), table.columns)
        time = _time_among(table, stored)
        levels = stored if time is None or time in stored else [time]
        spared = [name for name in stored if name not in levels and table.schema[name].is_numeric()]
        keys = [*levels, *spared] if len(levels) + len(spared) < len(table.columns) else []
        parts = [_index(table[name]) for name in levels if keys] or [pd.RangeIndex(len(table))]
        index = parts[0] if len(parts) == 1 else pd.MultiIndex.from_arrays(parts)
        cells = {name: _cells(table[name]) for name in table.columns if name not in keys}
        return cls(given, _as_pandas(cells, index), table, keys)

    def in_order(self, rows: Ints) -> Self:
        return self.of(self._native(self.table[rows]))

    def shuffled(self, order: Ints) -> Any:
        moved = self.table[order]
        return self._native(moved.with_columns(*(self.table[name] for name in self.keys)) if self.keys else moved)

    def like(self, objects: Any, rows: Ints) -> Any:
        import narwhals.stable.v1 as nw

        table, start = self.table[rows], 0
        names = [name for name in table.columns if name not in self.keys]
        for name in names:
            if self.data.ndim == 1:
                cells = [np.asarray(item).tolist() for item in objects]
            else:
                shape = np.shape(table[name][:1].to_list()[0])
                stop = start + math.prod(shape)
                cells = np.reshape(objects, (len(rows), -1))[:, start:stop].reshape(-1, *shape).tolist()
                start = stop
            table = table.with_columns(nw.new_series(name, cells, backend=table.implementation))
        return self._native(table)

    def _native(self, table: Any) -> Any:
        """Of the same class as `given`."""
        native = table.to_native()
        if _is_batch(self.given):
            return native.combine_chunks().to_batches()[0]
        return native.lazy() if hasattr(self.given, "collect") else native


class Column(Array):
    """A polars Series, or an Arrow array."""

    @classmethod
    def of(cls, given: Any) -> Self:
        import narwhals.stable.v1 as nw

        is_arrow = hasattr(given, "to_pylist")
        column = sys.modules["pyarrow"].chunked_array([given]) if is_arrow and not hasattr(given, "chunks") else given
        return cls(given, _cells(nw.from_native(arrow.plain_column(column) if is_arrow else column, series_only=True)))

    def shuffled(self, order: Ints) -> Any:
        if not hasattr(self.given, "to_pylist"):
            return self.given[order]
        is_chunked = hasattr(self.given, "chunks")
        moved = arrow.plain_column(
            self.given if is_chunked else sys.modules["pyarrow"].chunked_array([self.given])
        ).take(order)
        return moved if is_chunked else moved.combine_chunks()

    def like(self, objects: Any, rows: Ints) -> Any:
        cells = [np.asarray(item).tolist() for item in super().like(objects, rows)]
        if hasattr(self.given, "to_pylist"):
            pyarrow = sys.modules["pyarrow"]
            return pyarrow.chunked_array([cells]) if hasattr(self.given, "chunks") else pyarrow.array(cells)
        return type(self.given)(self.given.name, cells)


def _is_batch(given: Any) -> bool:
    return type(given).__name__ == "RecordBatch"


def _time_among(table: Any, stored: list[str]) -> str | None:
    import narwhals.stable.v1 as nw

    def is_in_order(name: str) -> bool:
        times = _index(table[name])
        return bool(name in stored or times.is_monotonic_increasing or times.is_monotonic_decreasing)

    for kind in ((nw.Date, nw.Datetime), (nw.Duration,)):
        if names := [name for name in dict.fromkeys([*stored, *table.columns]) if table.schema[name] in kind]:
            # The dates of a long table repeat, and need not be in order.
            rivals = [name for name in names[1:] if table[name].n_unique() == table[names[0]].n_unique()]
            if (time := likeliest_time([names[0], *rivals], is_in_order)) is None:
                raise InvalidSeriesError(f"the time could be any of {names}, and their orders differ; keep only one")
            return time
    return None


def _index(column: Any) -> Any:
    import pandas as pd

    zone, name = (
        getattr(column.dtype, "time_zone", None),
        None if arrow.UNNAMED_INDEX.fullmatch(column.name) else column.name,
    )
    if zone is None:
        return pd.Index(column.to_numpy(), name=name)
    utc = column.dt.convert_time_zone("UTC").dt.replace_time_zone(None)
    return pd.DatetimeIndex(utc.to_numpy(), name=name).tz_localize("UTC").tz_convert(zone)


def _cells(column: Any) -> Any:
    """Anything but plain numbers goes through Python, since Arrow would give a dictionary's null as a category."""
    import narwhals.stable.v1 as nw

    if column.dtype.is_numeric() or (column.dtype == nw.Boolean and not column.null_count()):
        return column.to_numpy()
    items = column.to_list()
    return np.fromiter(map(_as_array, items) if column.dtype in (nw.List, nw.Array) else items, object, len(items))


def _as_array(item: Any) -> Any:
    try:
        return None if item is None else np.array(item)
    except ValueError:  # it is ragged, which its space will say
        return item


def _as_pandas(columns: dict[str, Any], index: Any) -> Any:
    """A column of lists holds the objects if it is alone, and otherwise is spread over columns."""
    import pandas as pd

    nested = [name for name, cells in columns.items() if cells.dtype == object and any(map(np.ndim, cells[:100]))]
    if nested and len(columns) == 1:
        return series_of(columns[nested[0]], index).rename(nested[0])
    spread = {}
    for name, cells in columns.items():
        if name not in nested:
            spread[name] = cells
            continue
        if odd := [row for row, cell in enumerate(cells) if np.shape(cell) != np.shape(cells[0])]:
            raise InvalidSeriesError(
                f"its list in column {name!r} is missing, or differs in length from the first", odd[0]
            )
        spread |= {
            f"{name}[{place}]": part for place, part in enumerate(np.stack(list(cells)).reshape(len(cells), -1).T)
        }
    return pd.DataFrame(spread).set_axis(index)
