"""Which dimension of a NetCDF file is the time, which places are kept, and which variables are the data."""

import numpy as np
import pandas as pd

from objspace._utils.text import typed
from objspace._utils.types import Ints
from objspace.errors import InvalidSeriesError
from objspace.io import filters
from objspace.io.formats.netcdf.variables import File, Variable
from objspace.io.options import NO_TIME, Options
from objspace.io.table import Table, listing
from objspace.series.containers import cf
from objspace.series.names import TIME_NAME


def dimension_of(file: File, name: str) -> str | None:
    """The dimension that has this name, or along which the variable of this name lies."""
    if name in file.sizes:
        return name
    dims = file.variables[name].dims if name in file.variables else ()
    return dims[0] if len(dims) == 1 else None


def time_dimension(file: File, options: Options) -> str:
    if options.time and options.time != NO_TIME:
        if (dim := dimension_of(file, options.time[0])) is None:
            raise InvalidSeriesError(
                f"{options.time[0]!r} is no dimension; give --time one of {listing([*file.sizes])}"
            )
        return dim
    asked = [file.variables[name] for name in options.value if name in file.variables]
    data = asked or [each for each in file.variables.values() if each.name not in file.describing()]
    dims = list(dict.fromkeys(dim for each in data if each.is_numeric or each.is_text for dim in each.dims))
    if not dims:
        where = f"; save its group {listing(file.groups)} as a file of its own" if file.groups else ""
        raise InvalidSeriesError(f"the NetCDF file has no variable that could be a series{where}")
    found = (
        [dim for dim in dims if dim == "draw" and "chain" in dims]
        or [dim for dim in dims if dim in file.variables and file.variables[dim].is_dated]
        or [dim for dim in dims if any(each.is_dated for each in file.along(dim))]
        or [dim for dim in dims if TIME_NAME.fullmatch(dim) or any(map(_is_marked_as_time, file.along(dim)))]
        or [dim for dim in dims if dim in file.unlimited]
        or dims
    )
    found = [dim for dim in found if file.sizes[dim] != 1] or found
    if len(found) > 1 and options.time != NO_TIME:
        raise InvalidSeriesError(f"it is ambiguous which dimension is the time; give --time one of {listing(found)}")
    return found[0]


def _is_marked_as_time(variable: Variable) -> bool:
    return cf.time_rank(variable.attributes) == 0


def labels_along(file: File, name: str, notes: list[str]) -> pd.Series:
    """The values of a variable of one dimension, or the labels of a dimension, which at the least count from 0."""
    if name in file.sizes and (name not in file.variables or file.variables[name].dims != (name,)):
        texts = (each.values({}, notes) for each in file.along(name) if each.is_text)
        return pd.Series(next((each for each in texts if len(set(each)) == len(each)), range(file.sizes[name])))
    return pd.Series(file.variables[name].values({}, notes))


def places_where(
    file: File, time: str, conditions: tuple[str, ...], notes: list[str]
) -> tuple[dict[str, Ints], list[str]]:
    """The places that conditions such as lat=40:50 keep along other dimensions, and the conditions that are left."""
    places: dict[str, Ints] = {}
    left = []
    for condition in conditions:
        name = filters.subject_of(condition)
        if name not in file.variables:  # as in a table, the case need not match
            name = next((known for known in (*file.sizes, *file.variables) if known.lower() == name.lower()), name)
        dim = dimension_of(file, name)
        if dim is None or dim == time:
            left.append(condition)
            continue
        labels = Table.of(labels_along(file, name, notes).to_frame(), [name])
        kept = filters.rows_where(labels.rows(places.get(dim, slice(None))), [condition])
        places[dim] = np.asarray(kept.frame.index)
        notes.append(f"Kept {len(places[dim]):,} of the {file.sizes[dim]:,} places along {dim!r}: {condition}.")
    return places, left


def _chosen(file: File, rows: list[str], options: Options) -> tuple[list[Variable], bool]:
    """The variables that run along the rows and can be data, and whether they were asked for by name."""
    for name in options.value:
        if name not in file.variables or not set(rows) <= set(file.variables[name].dims):
            held = [each.name for each in file.variables.values() if set(rows) <= set(each.dims)]
            choices = listing([each for each in held if each not in file.describing()], 12)
            raise InvalidSeriesError(f"no variable {name!r} runs along {listing(rows)}; --value can be {choices}")
    asked = options.value or [name for name in options.columns if name in file.variables]
    spared = {*file.describing(), *options.exclude, *options.covariates, *options.time}
    names = asked or [name for name in file.variables if name not in spared]
    return [each for each in map(file.variables.__getitem__, names) if set(rows) <= set(each.dims)], bool(asked)


def parameters(file: File, rows: list[str], within: set[str], options: Options) -> list[Variable]:
    """A sampler's, if they are several and not all scalars. Their entries then stand side by side, as in Python."""
    if rows[0] != "draw" or options.by:
        return []
    chosen = [each for each in _chosen(file, rows, options)[0] if each.is_numeric]
    are_alike = options.value and len({each.dims for each in chosen}) == 1  # those are stacked, as in any file
    has_entries = any(within & set(each.dims) for each in chosen)
    return chosen if len(chosen) > 1 and has_entries and not are_alike else []


def data_variables(file: File, rows: list[str], within: set[str], options: Options) -> list[Variable]:
    """Those that make up the objects, or none for a plain table. `within` are the dimensions that one can have."""
    chosen, asked = _chosen(file, rows, options)
    arrays = [each for each in chosen if within & set(each.dims) and (asked or each.is_numeric)]
    if len(arrays) > 1 and not asked:
        raise InvalidSeriesError(f"choose the variable with --value: {listing([each.name for each in arrays], 12)}")
    for each in chosen if asked and arrays else ():
        if not each.is_numeric or each.is_dated:
            raise InvalidSeriesError(f"variable {each.name!r} holds no plain numbers; choose another with --value")
        if sorted(each.dims) != sorted(arrays[0].dims):
            raise InvalidSeriesError(
                f"variables {arrays[0].name!r} and {each.name!r} have different dimensions; choose one, as with "
                + typed("--value", arrays[0].name)
            )
    return arrays
