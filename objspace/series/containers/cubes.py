"""xarray: the time is one of the dimensions. The values stay where they are, on disk or on a cluster, until needed."""

import datetime
from typing import Any

import numpy as np

from objspace._utils.types import Ints
from objspace.errors import InvalidSeriesError
from objspace.series.containers import cf
from objspace.series.containers.arrays import Array
from objspace.series.containers.base import Container
from objspace.series.containers.draws import time_among_draws
from objspace.series.containers.frames import same_labels, series_of
from objspace.series.names import TIME_NAME


class Cube(Array):
    """`data` is one DataArray."""

    @classmethod
    def of(cls, given: Any) -> Container:
        data = given.assign_coords(
            {name: _native(each) for name, each in given.coords.items() if not each.dtype.isnative}
        )
        if hasattr(data, "data_vars"):
            data = data[measured_variables(data)]
            data = next(iter(data.values())) if len(data) == 1 else data.to_dataarray().transpose(..., "variable")
        return cls(given, data.transpose(_time_of(data), ...)) if data.dims else Container(given, data)

    @property
    def time(self) -> Any:
        return self.data.dims[0]

    @property
    def labels(self) -> Any:
        """Dates may be a coordinate beside the dimension's own."""
        dates = _dates_along(self.data, self.time)
        return self.data.get_index(self.time) if dates is None else dates.variable.to_index().rename(dates.name)

    @property
    def columns(self) -> Any:
        return self.data.get_index(self.data.dims[1]) if self.data.ndim == 2 else None

    @property
    def axes(self) -> list[Any]:
        axes = [self.data.get_index(dim) for dim in self.data.dims[1:]]
        return axes if _columns_as_rows(self.data) is None else [axes[0], axes[0], *axes[2:]]

    @property
    def values(self) -> Any:
        return self.between(0, self.n).to_numpy()

    @property
    def in_memory(self) -> bool:
        return self.data.chunks is None

    def loaded(self) -> Container:
        return self if self.in_memory else self.of(self.given.compute())

    def between(self, start: int, stop: int) -> Any:
        return _as_pandas(self.data[start:stop])

    def take(self, positions: Ints) -> Any:
        return _as_pandas(self.data[positions])

    def in_order(self, rows: Ints) -> Container:
        return self.of(self.given.isel({self.time: rows}))

    def shuffled(self, order: Ints) -> Any:
        times = {name: each.variable for name, each in self.given.coords.items() if self.time in each.dims}
        return self.given.isel({self.time: order}).assign_coords(times)

    def like(self, objects: Any, rows: Ints) -> Any:
        given, data = self.given.isel({self.time: rows}), self.data[rows]
        values = np.reshape(objects, data.shape)
        if (columns := _columns_as_rows(data)) is not None:
            values = values[:, :, np.argsort(columns)]
        data = data.copy(data=values).drop_encoding()
        if not hasattr(given, "data_vars"):
            return data.transpose(*given.dims)
        names = measured_variables(given)
        parts = {name: data if len(names) == 1 else data.sel(variable=name, drop=True) for name in names}
        for name, part in parts.items():  # a variable with fewer dimensions than the others was repeated along those
            own = part.isel({dim: 0 for dim in part.dims if dim not in given[name].dims}).transpose(*given[name].dims)
            given = given.assign({name: given[name].copy(data=own.to_numpy()).drop_encoding()})
        return given


def measured_variables(dataset: Any) -> list[Any]:
    """Without those that describe others, as bounds and quality flags do, and whatever does not change with time."""
    spared = {name for each in dataset.variables.values() for name in cf.describing(each.encoding | each.attrs)}
    names = [name for name, each in dataset.items() if name not in spared and each.dims and not _holds_dates(each)]
    if not names:
        raise InvalidSeriesError("the Dataset has no variable of measurements")
    time = _time_of(dataset[names])
    return [name for name in names if time in dataset[name].dims]


def _time_of(data: Any) -> Any:
    """A sampler's draws, or the dimension that is called time, has dates, has a time's name, or is the first."""
    if (draws := time_among_draws(data)) is not None:
        return draws
    dims = list(data.dims)
    dated = [dim for dim in dims if _dates_along(data, dim) is not None]
    if "time" in dims and ("time" in dated or not dated):
        return "time"
    called = ["time"] if "time" in dims and not _are_times_of_day(data.get_index("time")) else []
    times = [dim for dim in dims if dim in (*dated, *called)] or [dim for dim in dims if TIME_NAME.fullmatch(str(dim))]
    if len(times) > 1 and times[0] != dims[0]:
        raise InvalidSeriesError(f"the time could be any of {times}; put it first, with transpose({times[0]!r}, ...)")
    return (times or dims)[0]


def _dates_along(data: Any, dim: Any) -> Any:
    found = {name: each for name, each in data.coords.items() if each.dims == (dim,) and _holds_dates(each)}
    return found.get(dim, min(found.values(), key=lambda each: cf.time_rank(each.attrs), default=None))


def _holds_dates(array: Any) -> bool:
    if array.dtype.kind != "O" or not array.size:
        return bool(array.dtype.kind == "M")
    first = array[(0,) * array.ndim].to_numpy().item()
    return isinstance(first, datetime.date) or type(first).__module__.startswith("cftime")


def _are_times_of_day(labels: Any) -> bool:
    if labels.dtype.kind == "m":
        return bool(labels.max() <= datetime.timedelta(days=1))
    return bool(labels.inferred_type in ("time", "string") or (labels.dtype.kind in "iuf" and labels.max() <= 24))


def _native(array: Any) -> Any:
    """pandas takes only the machine's own byte order, and classic NetCDF has the other."""
    return array.variable.astype(array.dtype.newbyteorder("="))


def _columns_as_rows(data: Any) -> Any:
    """For matrices whose rows and columns have the same labels, the order of the columns that matches the rows."""
    rows, columns = map(data.get_index, data.dims[1:3]) if data.ndim > 2 else (None, None)
    return columns.get_indexer(rows) if columns is not None and same_labels(rows, columns) else None


def _as_pandas(data: Any) -> Any:
    data = data if data.dtype.isnative else data.copy(data=_native(data).data)
    if data.ndim < 3:
        return data.to_pandas()
    values, columns = data.to_numpy(), _columns_as_rows(data)
    return series_of(values if columns is None else values[:, :, columns], data.get_index(data.dims[0]))
