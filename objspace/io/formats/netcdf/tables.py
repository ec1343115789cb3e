"""A NetCDF file -> a table with a row for each time, and the shape of the objects in its rows."""

import itertools
import math
from typing import Any

import attrs
import numpy as np
import pandas as pd

from objspace._utils.text import label_text
from objspace.errors import InvalidSeriesError, warned
from objspace.io import draws, filters
from objspace.io.formats import source
from objspace.io.formats.netcdf import choices, ragged
from objspace.io.formats.netcdf.variables import File, Places, Variable, opened
from objspace.io.formats.typed import plain
from objspace.io.options import NO_TIME, Options
from objspace.io.table import Table, listing
from objspace.series import samplers


@attrs.frozen(eq=False)
class Grid:
    """The part of a file that is kept. There is a row for each combination of `rows`, which start with the time."""

    file: File
    rows: list[str]
    places: Places
    notes: list[str]

    def size(self, dim: str) -> int:
        return len(self.places[dim]) if dim in self.places else self.file.sizes[dim]

    def within(self, dims: Any) -> list[str]:
        """Those of these dimensions that lie within an observation."""
        return [dim for dim in dims if dim not in self.rows and self.size(dim) != 1]

    def labels(self, dim: str) -> pd.Series:
        return choices.labels_along(self.file, dim, self.notes).iloc[self.places.get(dim, slice(None))]

    def in_rows(self, values: Any, dims: tuple[str, ...]) -> Any:
        """With the rows as the first axis. Values are repeated along a dimension of the rows that they lack."""
        own = [dims.index(dim) for dim in self.rows if dim in dims]
        inner = [size for axis, size in enumerate(values.shape) if axis not in own and size != 1]
        values = np.moveaxis(values, own, range(len(own)))
        values = values.reshape([self.size(dim) if dim in dims else 1 for dim in self.rows] + inner)
        return np.broadcast_to(values, [*map(self.size, self.rows), *inner]).reshape(-1, *inner)


def read_netcdf(
    content: bytes, options: Options, each: str | None, notes: list[str]
) -> tuple[Table, tuple[int, ...], Options]:
    """A dimension that `each` or --by names runs down the rows with the time, as it would in a long table."""
    with opened(content) as file:
        if {"chain", "draw"} <= set(file.sizes):
            draws.refuse_chains("chain", choices.labels_along(file, "chain", notes).tolist(), options, each)
        marks = {name: own.values({}, notes) for name, own in file.statistics.items() if name in samplers.DIVERGENT}
        found = _table_of(file, options, each, notes)
    notes += warned(samplers.divergences_in(marks))
    return found


def _table_of(
    file: File, options: Options, each: str | None, notes: list[str]
) -> tuple[Table, tuple[int, ...], Options]:
    time = choices.time_dimension(file, options)
    file = ragged.with_stations_in_rows(file, time, options, each, notes)
    places, where = choices.places_where(file, time, options.where, notes)
    keys = [*options.by, *([each] if each else [])]
    rows = dict.fromkeys([time, *filter(None, (choices.dimension_of(file, name) for name in keys))])
    grid, options = Grid(file, list(rows), places, notes), attrs.evolve(options, where=where)
    if not (count := math.prod(map(grid.size, grid.rows))):
        raise InvalidSeriesError("the file has no rows of data")
    within = set(grid.within(file.sizes))
    parameters = choices.parameters(file, grid.rows, within, options)
    arrays = parameters or choices.data_variables(file, grid.rows, within, options)
    single = _single_valued(grid, options, keys, every=not arrays)
    single = [name for name in single if name not in [each.name for each in parameters]]
    width = sum(math.prod(map(grid.size, grid.within(each.dims))) for each in arrays)
    source.check_cells(count * (len(single) + width))
    columns = {name: _column(grid, name) for name in single}
    _say_what_is_left_out(grid, {*single, *(each.name for each in arrays)})
    frame = pd.DataFrame(columns, range(count))
    if parameters:
        return _with_parameters(grid, frame, parameters, options)
    if arrays:
        return _with_arrays(grid, frame, arrays, options)
    exclude = [name for name in options.exclude if name in single or name not in file.variables]
    wanted = (*keys, *options.columns, *options.value, *options.covariates, *exclude)
    exclude += [name for name in single if name in file.labels and name not in wanted]
    return (
        _table(grid, frame, single, (time,) if time in single else ()),
        (),
        attrs.evolve(options, exclude=exclude),
    )


def _say_what_is_left_out(grid: Grid, used: set[str]) -> None:
    labels = set(grid.file.sizes) - {grid.rows[0]}
    if others := [name for name in grid.file.variables if name not in used and name not in labels]:
        grid.notes.append(f"Variables left out: {listing(others, 12)}.")
    if grid.file.groups:
        grid.notes.append(f"Groups left out: {listing(grid.file.groups, 12)}.")


def _single_valued(grid: Grid, options: Options, keys: list[str], every: bool) -> list[str]:
    """The columns with one value a row: the time, those that an option names, and for a plain table `every` other."""
    file, time = grid.file, grid.rows[0]
    dated = [each.name for each in file.along(time) if each.is_dated]
    times = dated[:1] or [each.name for each in file.along(time) if each.name == time]
    asked = [*options.covariates, *options.columns, *options.exclude, *map(filters.subject_of, options.where)]
    names = [*(options.time if options.time not in ((), NO_TIME) else times), *keys, *asked]
    if every:
        spared = file.describing() - {each.name for each in file.along(time) if not each.is_numeric or not times}
        whole = [name for name, each in file.variables.items() if set(grid.rows) <= set(each.dims)]
        names = [*names[: len(times)], *(name for name in whole if name in names or name not in spared), *names]
        names += options.value
    return [name for name in dict.fromkeys(names) if name in grid.rows or _has_one_value_a_row(grid, name)]


def _has_one_value_a_row(grid: Grid, name: str) -> bool:
    variable = grid.file.variables.get(name)
    if variable is None or not (variable.is_numeric or variable.is_text):
        return False
    return bool(set(variable.dims) & set(grid.rows)) and not grid.within(variable.dims)


def _column(grid: Grid, name: str) -> pd.Series:
    if name in grid.rows:
        cells = grid.in_rows(grid.labels(name).to_numpy(), (name,))
    else:
        variable = grid.file.variables[name]
        cells = grid.in_rows(variable.values(grid.places, grid.notes), variable.dims)
    return plain(name, pd.Series(cells).infer_objects(), grid.notes)


def _with_arrays(
    grid: Grid, frame: pd.DataFrame, arrays: list[Variable], options: Options
) -> tuple[Table, tuple[int, ...], Options]:
    """The columns in `frame`, and then one for each cell of an observation."""
    names, dims = [each.name for each in arrays], arrays[0].dims
    if options.by:
        raise InvalidSeriesError(
            f"{names[0]!r} also runs along {listing(grid.within(dims))}; leave out --by to take each time's whole "
            "array, or choose one place there with --where"
        )
    values, axes = _values(grid, arrays)
    header = [" ".join(labels) for labels in itertools.product(*axes)]
    cells, shape = values.reshape(len(values), -1), values.shape[1:]
    grid.notes.append(f"Read {listing(names)} along {listing(grid.rows)}, over {listing(grid.within(dims))}.")
    if any(
        name not in grid.file.variables for name in (*options.columns, *options.exclude)
    ):  # what is left of a field is a plain row
        shape = (len(header),)
    elif len(shape) > 1 and (empty := pd.isna(cells).all(axis=0)).any() and not empty.all():
        _allow_empty_cells(empty, header, options, grid.notes)
        cells, header = cells[:, ~empty], list(itertools.compress(header, ~empty))
        shape = (len(header),)
    return _beside(grid, frame, cells, header, shape, options)


def _with_parameters(
    grid: Grid, frame: pd.DataFrame, parameters: list[Variable], options: Options
) -> tuple[Table, tuple[int, ...], Options]:
    """The columns in `frame`, and then one for each entry of each parameter."""
    parts = [grid.in_rows(each.values(grid.places, grid.notes), each.dims) for each in parameters]
    cells = np.hstack([part.reshape(len(part), -1) for part in parts], dtype=np.float64)
    header = [
        samplers.entry_name(each.name, map(_spelled, labels))
        for each in parameters
        for labels in itertools.product(*map(grid.labels, grid.within(each.dims)))
    ]
    grid.notes.append(f"Read {listing([each.name for each in parameters], 12)} along {listing(grid.rows)}.")
    return _beside(grid, frame, cells, header, (len(header),), options.with_whole_names(header))


def _beside(
    grid: Grid, frame: pd.DataFrame, cells: Any, header: list[str], shape: tuple[int, ...], options: Options
) -> tuple[Table, tuple[int, ...], Options]:
    """One table, with the options that are still to apply to it. Only the `cells` are data."""
    columns, exclude = (
        [n for n in given if n not in grid.file.variables] for given in (options.columns, options.exclude)
    )
    single = list(frame.columns)
    time = options.time or tuple(name for name in single[:1] if choices.dimension_of(grid.file, name) == grid.rows[0])
    exclude += [name for name in single if name not in (*time, *options.covariates)]
    table = _table(grid, pd.concat([frame, pd.DataFrame(cells)], axis=1), [*single, *header], ())
    return table, shape, attrs.evolve(options, time=time or NO_TIME, value=(), columns=columns, exclude=exclude)


def _values(grid: Grid, arrays: list[Variable]) -> tuple[Any, list[list[str]]]:
    """An observation a row, with several variables side by side on a last axis, and the labels along each axis."""
    dims = arrays[0].dims
    parts = []
    for each in arrays:
        values = each.values(grid.places, grid.notes)
        parts.append(
            grid.in_rows(values if each.dims == dims else values.transpose(list(map(each.dims.index, dims))), dims)
        )
    inner = grid.within(dims) + [dim for dim in grid.rows if dims.count(dim) > 1]
    values, axes = parts[0], [list(map(_spelled, grid.labels(dim).to_numpy())) for dim in inner]
    if len(arrays) > 1:
        values, axes, inner = np.stack(parts, axis=-1), [*axes, [each.name for each in arrays]], [*inner, ""]
    if len(axes) == 2 and sorted(axes[0]) == sorted(axes[1]) and len(set(axes[0])) == len(axes[0]):
        values, axes = values[:, :, list(map(axes[1].index, axes[0]))], [axes[0], axes[0]]  # a matrix's two sides
    # A bare number would be read as a point of a support, which is right only for a coordinate of a plain row.
    bare = len(inner) == 1 and (inner[0] in grid.file.variables or not axes[0][0].isdecimal())
    axes = [
        [label if bare or not dim else f"{dim}={label}" for label in axis]
        for dim, axis in zip(inner, axes, strict=True)
    ]
    return (values if values.dtype.kind == "f" else values.astype(np.float64)), axes


def _spelled(label: Any) -> str:
    return label_text(pd.Timestamp(label) if isinstance(label, np.datetime64) else label).removesuffix(".0")


def _allow_empty_cells(empty: Any, header: list[str], options: Options, notes: list[str]) -> None:
    """Cells that never have a value, as land has no sea temperature, would leave no time complete."""
    cells = f"{empty.sum():,} of the {len(empty):,} cells"
    if not options.drop_missing:
        raise InvalidSeriesError(
            f"{cells} are missing at every time, the first at {header[empty.argmax()]}; --drop-missing "
            "leaves them out, and takes the other cells of each time as a vector"
        )
    notes.append(f"Left out {cells}, which are missing at every time. The others form a vector.")


def _table(grid: Grid, frame: pd.DataFrame, header: list[str], index: tuple[str, ...]) -> Table:
    """A row's number is its place along the time, from 1."""
    time = grid.rows[0]
    frame.index = pd.Index(grid.in_rows(np.arange(1, grid.size(time) + 1), (time,)))
    return attrs.evolve(Table.of(frame, header, keep_empty=True), index=index)
