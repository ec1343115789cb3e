"""pandas: the index is the time."""

from collections.abc import Iterable, Sequence
from typing import Any, Self

import numpy as np

from objspace._utils.types import Ints
from objspace.errors import InvalidSeriesError
from objspace.series.containers.base import Container, size_of


class Frame(Container):
    comes_apart = True

    @classmethod
    def of(cls, given: Any) -> Self:
        return cls(given, _unstacked(given) if given.ndim == 2 and given.index.nlevels > 1 else given)

    @property
    def labels(self) -> Any:
        return self.data.index

    @property
    def columns(self) -> Any:
        return getattr(self.data, "columns", None)

    @property
    def axes(self) -> list[Any]:
        if self.columns is not None:
            return [self.columns]
        return [self.data.attrs["variables"]] * 2 if "variables" in self.data.attrs else shared_axes(self.values)

    @property
    def size(self) -> int:
        return size_of(self.data.iloc[:1].to_numpy()[0])

    def variables(self) -> list[tuple[str, Any, bool]]:
        frame = self.data if self.data.ndim == 2 else self.data.to_frame()
        return [(str(name), column.to_numpy(), column.dtype.name == "category") for name, column in frame.items()]

    def between(self, start: int, stop: int) -> Any:
        return self.data.iloc[start:stop]

    def take(self, positions: Ints) -> Any:
        return self.data.iloc[positions]

    def shuffled(self, order: Ints) -> Any:
        if self.given.ndim > self.data.ndim:
            return self.like(self.values[order], np.arange(self.n))
        return self.data.iloc[order].set_axis(self.labels)

    def in_order(self, rows: Ints) -> Container:
        return self.of(self.like(self.values[rows], rows) if self.given.ndim > self.data.ndim else self.take(rows))

    def like(self, objects: Any, rows: Ints) -> Any:
        import pandas as pd

        index = self.labels[rows]
        if self.data.ndim == 2:
            return pd.DataFrame(np.reshape(objects, (len(rows), -1)), index, self.columns).infer_objects()
        if self.given.ndim == 2:
            return _stacked(objects, index, self.given)
        if self.data.dtype.kind in "biuf" and isinstance(objects, np.ndarray):
            return pd.Series(objects.reshape(len(rows)), index, name=self.data.name)
        cells = series_of(objects_like(self.values, objects, rows), index)
        return cells.infer_objects().rename(self.data.name)


def _unstacked(frame: Any) -> Any:
    """pandas' groupby().cov() gives each time a block of rows, labelled like the columns."""
    inner, outer = frame.index.get_level_values(-1), frame.index.droplevel(-1)
    if len(frame.columns) < 2 or not same_labels(inner.unique(), frame.columns):
        return frame
    at, times = outer.factorize()
    size = len(frame.columns)
    counts = np.zeros((len(times), size), dtype=int)
    np.add.at(counts, (at, frame.columns.get_indexer(inner)), 1)
    if (counts != 1).any():
        position, row = np.argwhere(counts != 1)[0]
        cause = f"its matrix has {counts[position, row]} rows for {frame.columns[row]!r}, and needs one"
        raise InvalidSeriesError(cause, position, times[position])
    order = np.lexsort([frame.columns.get_indexer(inner), at])
    return series_of(frame.to_numpy()[order].reshape(-1, size, size), times.set_names(outer.names), frame.columns)


def _stacked(matrices: Any, times: Any, frame: Any) -> Any:
    """The reverse of `_unstacked`, with the labels of `frame`."""
    import pandas as pd

    size = len(frame.columns)
    outer, inner = times.repeat(size), frame.columns[np.tile(np.arange(size), len(times))]
    levels = [*map(outer.get_level_values, range(outer.nlevels)), inner]
    index = pd.MultiIndex.from_arrays(levels, names=frame.index.names)
    return pd.DataFrame(np.reshape(list(matrices), (len(index), size)), index, frame.columns)


def series_of(items: Any, index: Any, variables: Iterable[Any] | None = None) -> Any:
    """A pandas Series with one object in each cell. For matrices, its `attrs` keep the names of their `variables`."""
    import pandas as pd

    series = pd.Series(np.fromiter(items, dtype=object, count=len(index)), index)
    if variables is not None:
        series.attrs["variables"] = list(variables)
    return series


def table_of(rows: Any, columns: Sequence[str], index: str | None = None) -> Any:
    """A result's figures as a DataFrame. `index` is one of the columns."""
    import pandas as pd

    frame = pd.DataFrame(list(rows), columns=list(columns))
    return frame if index is None else frame.set_index(index)


def labelled_table(columns: dict[str, Any], labels: Sequence[Any], name: str) -> Any:
    """The same by columns, with the user's labels as its index. A column that is a list keeps its items as they are."""
    import pandas as pd

    index = pd.Index(labels, name=name, tupleize_cols=False)
    cells = {
        key: pd.Series(each, index, dtype=object if isinstance(each, list) else None) for key, each in columns.items()
    }
    return pd.DataFrame(cells, index)


def aligned(items: Sequence[Any]) -> Sequence[Any]:
    """pandas Series or frames, each with its labels in the order of the first."""
    if not len(items) or not all(hasattr(item, "iloc") and item.ndim == items[0].ndim for item in items):
        return items
    first = items[0]
    axes = [first.index.sort_values() if first.ndim == 1 and first.index.dtype.kind in "iuf" else first.index]
    if first.ndim == 2:
        axes.append(first.index if same_labels(first.index, first.columns) else first.columns)
    return [
        item.iloc[tuple(_places(*pair, position) for pair in zip(item.axes, axes, strict=True))]
        for position, item in enumerate(items)
    ]


def objects_like(items: Any, objects: Any, rows: Ints) -> list[Any]:
    """New objects in the shapes of those `items` that they replace, and with their labels."""
    if not any(isinstance(new, np.ndarray | np.generic) for new in objects):
        return list(objects)  # they bring their own labels, which the items need not share
    originals = aligned([items[row] for row in [0, *rows.tolist()]])[1:]
    return [_object_like(original, new) for original, new in zip(originals, objects, strict=True)]


def _object_like(original: Any, new: Any) -> Any:
    is_array = hasattr(original, "iloc") or isinstance(original, float | int | np.generic | np.ndarray | list | tuple)
    if not is_array or not isinstance(new, np.ndarray | np.generic) or new.size != np.size(original):
        return new
    values = np.reshape(new, np.shape(original))
    if not hasattr(original, "iloc"):
        return values[()]
    labelled = type(original)(values, *original.axes)
    return labelled.rename(original.name) if original.ndim == 1 else labelled


def shared_axes(items: Any) -> list[Any]:
    """The labels along each axis, if the items are pandas Series or frames that all have the same."""
    if not isinstance(items, list | tuple | np.ndarray) or not len(items):
        return []
    if not all(hasattr(item, "iloc") and item.ndim == items[0].ndim for item in items):
        return []
    first, *others = (item.axes for item in aligned(list(items)))
    return list(first) if all(own.equals(first[axis]) for axes in others for axis, own in enumerate(axes)) else []


def _places(labels: Any, wanted: Any, position: int) -> Any:
    """Labels that say when or which row, and not which part, are left as they stand."""
    if same_labels(labels, wanted):
        return labels.get_indexer(wanted)
    unshared = wanted.symmetric_difference(labels, sort=False)
    if labels.isin(wanted).any() and len(unshared) and not (_is_a_run(labels) and _is_a_run(wanted)):
        raise InvalidSeriesError(
            f"it and the first observation do not both have the label {unshared[0]!r}; give all the same labels, as "
            "pandas.DataFrame(series).fillna(0) does for counts",
            position,
        )
    return slice(None)


def same_labels(first: Any, second: Any) -> bool:
    return bool(len(first) == len(second) and first.is_unique and second.is_unique and first.isin(second).all())


def _is_a_run(labels: Any) -> bool:
    """Times, or row numbers, as a slice of a longer table has them."""
    return labels.dtype.kind in "mM" or type(labels).__name__ in ("RangeIndex", "PeriodIndex")
