"""A NetCDF file's variables, each unpacked only when its values are asked for."""

import re
import threading
from collections.abc import Iterator, Mapping
from contextlib import contextmanager, suppress
from typing import Any

import attrs
import numpy as np
import pandas as pd

from objspace._utils.quiet import quiet
from objspace._utils.types import Ints
from objspace.errors import InvalidSeriesError
from objspace.io.formats import source
from objspace.io.formats.netcdf import masks
from objspace.series.containers import cf

PACKAGES = "xarray netCDF4 cftime"
CODING = ("_FillValue", "missing_value", "scale_factor", "add_offset")
# UDUNITS has other words for "since", which also follow units that are no times.
_UNITS_OF_DATES = re.compile(
    r"\s*(?:(\S+)\s+since\s|((?:milli|micro)?(?:sec(?:ond)?|min(?:ute)?|hour|hr|day|[shd])s?)\s*(?:after|from|ref|@))\s*(.+)",
    re.IGNORECASE,
)
JITTER = pd.Timedelta(microseconds=50)  # what a float loses of a time that is counted in days
_one_thread = threading.RLock()  # netCDF4 is not safe in two

Places = Mapping[str, Ints]  # by dimension, the positions that are kept


def _library(module: str) -> Any:
    return source.library(module, "NetCDF", PACKAGES)


@attrs.frozen(eq=False)
class Variable:
    """`dims` lack the one along which a classic file spells out each text.

    A station's own variable is `repeated` in the rows of a ragged array: these are each row's place in it.
    """

    name: str
    dims: tuple[str, ...]
    attributes: dict[str, Any]
    stored: Any
    repeated: Ints | None = None

    @classmethod
    def of(cls, stored: Any) -> "Variable":
        dims = stored.dimensions[:-1] if stored.dtype == "S1" else stored.dimensions
        return cls(stored.name, dims, {key: stored.getncattr(key) for key in stored.ncattrs()}, stored)

    @property
    def is_numeric(self) -> bool:
        return isinstance(self.stored.datatype, np.dtype) and self.stored.dtype.kind in "iuf"

    @property
    def is_text(self) -> bool:
        return bool(self.stored.dtype is str or self.stored.dtype == "S1")

    @property
    def is_dated(self) -> bool:
        return self.is_numeric and bool(_UNITS_OF_DATES.fullmatch(str(self.attributes.get("units"))))

    def values(self, places: Places, notes: list[str]) -> Any:
        """Scaled, with NaN for what is missing, and with times as dates."""
        if self.repeated is not None:
            own = Variable.of(self.stored).values({}, notes)
            return own[self.repeated[places.get(self.dims[0], slice(None))]]
        kept = [places.get(dim, slice(None)) for dim in self.dims]
        shape = [len(places[dim]) if dim in places else size for dim, size in self._sizes()]
        source.check_cells(int(np.prod(shape, dtype=object)))
        raw = np.asarray(self.stored[tuple(kept) or ...])
        if self.stored.dtype == "S1":
            texts = np.ascontiguousarray(raw).view(f"S{raw.shape[-1]}")[..., 0]
            return np.char.decode(texts, errors="replace").astype(object)
        if not self.is_numeric:
            return raw
        stored = raw.astype(raw.dtype.newbyteorder("="), copy=False)
        raw = masks.with_its_sign(stored, self.attributes)
        coding = {key: self.attributes[key] for key in CODING if not isinstance(self.attributes.get(key, ""), str)}
        values = _decoded(raw, coding)
        if (missing := masks.missing_among(raw, values, self.attributes) | self._unwritten(stored)).any():
            values = np.where(missing, np.nan, values)
        return self._dates(values, notes) if self.is_dated else values

    def _sizes(self) -> Iterator[tuple[str, int]]:
        return zip(self.stored.dimensions, self.stored.shape, strict=True)

    def _unwritten(self, stored: Any) -> Any:
        """Such cells hold the default fill value of their type, unless the variable has its own."""
        if "_FillValue" in self.attributes or stored.itemsize == 1:
            return False
        return stored == stored.dtype.type(_library("netCDF4").default_fillvals[stored.dtype.str[1:]])

    def _dates(self, counts: Any, notes: list[str]) -> Any:
        units = self.attributes["units"]
        coding = {
            "units": _UNITS_OF_DATES.sub(lambda match: f"{(match[1] or match[2]).lower()} since {match[3]}", units)
        }
        coding["calendar"] = str(self.attributes.get("calendar", "standard")).strip().lower()
        if counts.dtype.kind == "f" and np.isnan(counts).any():  # cftime would take each for the start of the count
            known = ~np.isnan(counts)
            dates = np.full(counts.shape, None)
            dates[known] = pd.Series(self._dates(counts[known], notes)).tolist()
            return dates
        with suppress(ValueError, OverflowError):
            dates = _decoded(counts, coding)
            if dates.dtype.kind == "M" and counts.dtype.kind == "f":
                exact = pd.DatetimeIndex(dates.ravel())
                rounded = exact.round("ms")
                return rounded.to_numpy().reshape(dates.shape) if (abs(exact - rounded) < JITTER).all() else dates
            return dates
        notes.append(f"{self.name!r} was left as numbers, since {units!r} gives no dates in its calendar.")
        return counts


def _decoded(raw: Any, coding: dict[str, Any]) -> Any:
    xarray = _library("xarray")
    packed = xarray.Dataset({"values": ([f"axis {axis}" for axis in range(raw.ndim)], raw, coding)})
    return xarray.decode_cf(packed, decode_timedelta=False)["values"].to_numpy()


@attrs.frozen(eq=False)
class File:
    """The group that is read. `statistics` are a sampler's own, which ArviZ saves beside the draws.

    `labels` are the variables that only say which station a row is from.
    """

    variables: dict[str, Variable]
    sizes: dict[str, int]
    unlimited: list[str]
    groups: list[str]
    statistics: dict[str, Variable]
    labels: set[str] = attrs.field(factory=set)

    @classmethod
    def of(cls, root: Any) -> "File":
        """The root, or else the posterior that ArviZ saves, which inherits the root's dimensions and coordinates."""
        root.set_auto_maskandscale(False)
        root.set_auto_chartostring(False)
        file = cls._of_groups([root], {})
        if "posterior" not in root.groups or set(file.variables) - file.describing():
            return file
        statistics = root.groups["sample_stats"].variables if "sample_stats" in root.groups else {}
        return cls._of_groups([root, root.groups["posterior"]], statistics)

    @classmethod
    def _of_groups(cls, groups: list[Any], statistics: dict[str, Any]) -> "File":
        dims = {name: dim for group in groups for name, dim in group.dimensions.items()}
        return cls(
            {name: Variable.of(stored) for group in groups for name, stored in group.variables.items()},
            {name: len(dim) for name, dim in dims.items()},
            [name for name, dim in dims.items() if dim.isunlimited()],
            list(groups[-1].groups),
            {name: Variable.of(stored) for name, stored in statistics.items()},
        )

    def along(self, dim: str) -> list[Variable]:
        """The variables that have just this dimension, with its own coordinate first, and then one marked as time."""
        found = [each for each in self.variables.values() if each.dims == (dim,) and (each.is_numeric or each.is_text)]
        return sorted(found, key=lambda each: (each.name != dim, cf.time_rank(each.attributes)))

    def describing(self) -> set[str]:
        """The coordinates, bounds, grid mappings and the like, which are no data."""
        named = {name for each in self.variables.values() for name in cf.describing(each.attributes)}
        identifiers = {name for name, each in self.variables.items() if "cf_role" in each.attributes}
        bounds = {name for name in self.variables if name.endswith(("_bnds", "_bounds"))}
        return {*self.sizes, *bounds, *named, *identifiers, *self.labels}


@contextmanager
def opened(content: bytes) -> Iterator[File]:
    netcdf, *_ = map(_library, ("netCDF4", "xarray", "cftime"))
    try:
        # Their warnings are about their own defaults.
        with _one_thread, quiet(), netcdf.Dataset("memory", memory=content) as root:
            yield File.of(root)
    except (OSError, RuntimeError) as error:
        cause = getattr(error, "strerror", None) or error
        raise InvalidSeriesError(f"the NetCDF file is damaged or cut short: {cause}") from None
