"""Many series in one container, taken apart by name."""

from collections.abc import Mapping
from typing import Any

import numpy as np

from objspace.series.containers import container_of
from objspace.series.containers.base import library_of
from objspace.series.containers.cubes import measured_variables
from objspace.series.containers.draws import posterior_of
from objspace.series.containers.frames import same_labels
from objspace.series.names import names_a_time
from objspace.series.time.clock import clock_of

FEWEST_ROWS = 5  # of a series that can be tested


def series_in(panel: Any) -> tuple[list[tuple[Any, Any]], list[Any]]:
    """Each series with its name, and the names of those that started late or ended early, and were cut to that."""
    named = _taken_apart(panel)
    cut = [(name, _from_first_to_last(each)) for name, each in named]
    return cut, [name for (name, each), (_, whole) in zip(cut, named, strict=True) if each is not whole]


def _taken_apart(panel: Any) -> list[tuple[Any, Any]]:
    if library_of(panel := posterior_of(panel)) == "xarray" and hasattr(panel, "data_vars"):
        return [(name, panel[name]) for name in measured_variables(panel)]
    container = None if isinstance(panel, Mapping) else container_of(panel)
    if container is not None and container.labels is not None:
        frame = _with_its_time(panel if hasattr(panel, "iloc") else container.between(0, container.n))
        if ids := _id_levels(frame):
            groups = frame.groupby(level=ids if len(ids) > 1 else ids[0], sort=False, dropna=False, observed=True)
            return [(name, rows.droplevel(ids)) for name, rows in groups]
        if frame.ndim == 2 or (frame.dtype == object and hasattr(panel, "iloc")):
            return list(frame.items())
    elif hasattr(panel, "items"):
        return list(panel.items())
    raise TypeError(
        "series must be a dict of names to series, or a table with one in each column or for each id, not this "
        f"{type(panel).__name__}; objspace.test takes one"
    )


def _with_its_time(frame: Any) -> Any:
    """A column of dates becomes the index. If the times repeat, the columns of ids that tell them apart join it."""
    if frame.ndim == 1 or frame.index.nlevels > 1:
        return frame
    if not _tells_time(frame.index):
        dated = [name for name, dtype in frame.dtypes.items() if dtype.kind == "M"]
        frame = frame.set_index(dated[0]) if dated else frame
    if frame.index.is_unique or not _tells_time(frame.index):
        return frame
    words = [name for name, dtype in frame.dtypes.items() if dtype.kind == "O"]
    choices = [words[:count] for count in range(1, len(words) + 1)]
    choices += [[*words, name] for name, column in frame.items() if _could_be_ids(column)]
    keyed = (frame.set_index(ids, append=True) for ids in choices if len(ids) < frame.shape[1])
    return next((each for each in keyed if each.index.is_unique), frame)


def _could_be_ids(column: Any) -> bool:
    """Whole numbers, of which the times that repeat hold about one each. Counts take more values than that."""
    if column.dtype.kind not in "iuf" or column.hasnans or (column % 1).any() or names_a_time(column.name):
        return False
    rows = column.groupby(column.to_numpy()).size()
    return bool(1 < len(rows) <= 2 * column.index.value_counts().max() and rows.median() >= FEWEST_ROWS)


def _tells_time(labels: Any) -> bool:
    return names_a_time(labels.name) or clock_of(labels[:3]) is not None


def _id_levels(frame: Any) -> list[int]:
    """The levels of the index that name a series: those beside its time, and beside the rows of stacked matrices."""
    levels = [frame.index.get_level_values(level) for level in range(frame.index.nlevels)]
    if frame.ndim == 2 and same_labels(levels[-1].unique(), frame.columns):
        levels.pop()
    ids = [place for place, level in enumerate(levels) if not _tells_time(level)]
    if len(ids) == len(levels) == 2 and levels[1].dtype.kind in "iuf":  # as pandas.concat makes of undated series
        return [0]
    return ids if len(ids) < len(levels) else []


def _from_first_to_last(series: Any) -> Any:
    """Without the rows at either end that have no value at all."""
    library = library_of(series)
    if library not in ("pandas", "xarray") or not (container := container_of(series)).in_memory or not container.n:
        return series
    present = np.flatnonzero(np.reshape(np.asarray(container.data.notnull()), (container.n, -1)).any(axis=1))
    if not len(present) or present[-1] - present[0] + 1 == container.n:
        return series
    return container.in_order(np.arange(present[0], present[-1] + 1)).given
