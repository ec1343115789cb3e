"""Several stations or trajectories along one dimension: the ragged arrays of section 9.3 of the CF conventions."""

from typing import Any

import attrs
import numpy as np

from objspace._utils.text import typed
from objspace._utils.types import Ints
from objspace.errors import InvalidSeriesError
from objspace.io import filters
from objspace.io.formats.netcdf.variables import File, Places, Variable
from objspace.io.options import Options

ROLES = ("timeseries_id", "trajectory_id")


class Numbering(Variable):
    """Stands for a dimension of stations that has no variable of its own: they count from 0."""

    def values(self, places: Places, notes: list[str]) -> Any:
        return np.asarray(self.repeated)[places.get(self.dims[0], slice(None))]


def with_stations_in_rows(file: File, time: str, options: Options, each: str | None, notes: list[str]) -> File:
    """Each station's own variables are repeated in its rows, as in a long table. Several are no one series."""
    own = [variable for variable in file.along(time) if variable.attributes.get("cf_role") in ROLES]
    for variable in list(file.variables.values()):
        if (found := _stations_of_rows(file, variable, time, notes)) is not None:
            dim, rows = found
            own = [attrs.evolve(other, dims=(time,), repeated=rows) for other in file.along(dim)]
            own = [other for other in own if other.name != variable.name]
            own += [] if dim in file.variables else [Numbering(dim, (time,), {}, variable.stored, rows)]
            own.sort(key=lambda other: ("cf_role" not in other.attributes, other.name != dim))
            sizes = {name: size for name, size in file.sizes.items() if name != dim}
            variables = file.variables | {other.name: other for other in own}
            labels = {variable.name, *(other.name for other in own)}
            file = attrs.evolve(file, variables=variables, sizes=sizes, labels=labels)
    named = [each or "", *options.by, *options.exclude, *map(filters.subject_of, options.where)]
    if not own or {other.name.lower() for other in own} & set(map(str.lower, named)):
        return file
    name, stations = own[0].name, list(dict.fromkeys(own[0].values({}, notes).tolist()))
    if len(stations) > 1:
        raise InvalidSeriesError(
            f"the rows along {time!r} belong to {len(stations):,} stations or trajectories, and are no one series. "
            f"Choose one, as with {typed('--where', f'{name}={stations[0]}')}, or test all with {typed('--each', name)}"
        )
    return file


def _stations_of_rows(file: File, variable: Variable, time: str, notes: list[str]) -> tuple[str, Ints] | None:
    """The dimension of the stations and each row's place along it, if this variable counts or indexes them."""
    if len(variable.dims) != 1 or not variable.is_numeric:
        return None
    dim = str(variable.attributes.get("instance_dimension"))
    is_count = variable.attributes.get("sample_dimension") == time
    if not is_count and not (variable.dims == (time,) and dim in file.sizes):
        return None
    numbers = np.nan_to_num(variable.values({}, notes), nan=0 if is_count else -1).astype(np.int64)
    if is_count and numbers.min(initial=0) >= 0 and sum(numbers.tolist()) == file.sizes[time]:
        return variable.dims[0], np.repeat(np.arange(len(numbers)), numbers)
    if not is_count and ((numbers >= 0) & (numbers < file.sizes[dim])).all():
        return dim, numbers
    raise InvalidSeriesError(f"the ragged array is damaged: {variable.name!r} does not give each row one station")
