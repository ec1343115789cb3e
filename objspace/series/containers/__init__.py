"""One module for each family of containers."""

from collections.abc import Iterator
from typing import Any

import numpy as np

from objspace.series.containers.arrays import Array, DaskArray, Listed
from objspace.series.containers.base import Container, library_of
from objspace.series.containers.cubes import Cube
from objspace.series.containers.draws import posterior_of
from objspace.series.containers.frames import Frame
from objspace.series.containers.sparse import SparseRows, is_sparse
from objspace.series.containers.tables import Column, Table


def container_of(given: Any) -> Container:
    """Whatever the user gave, in a form that can be read more than once."""
    library = library_of(given := posterior_of(given))
    if library == "xarray":
        return Cube.of(given)
    if library in ("polars", "pyarrow") and hasattr(given, "schema" if library == "pyarrow" else "collect_schema"):
        return Table.of(given)
    if library in ("polars", "pyarrow") and hasattr(given, "null_count"):
        return Column.of(given)
    if library.startswith("dask"):
        return DaskArray.of(given)
    if library == "skbio" and hasattr(given, "ids"):
        return Array(given, given.redundant_form())
    if is_sparse(given) and given.ndim == 2:
        return SparseRows.of(given)
    if hasattr(given, "iloc"):
        return Frame.of(given)
    given = list(given) if isinstance(given, Iterator) else given
    if isinstance(given, list | tuple | range):
        return Listed(given, given)
    if isinstance(getattr(given, "dtype", None), np.dtype) and hasattr(given, "__array__") and given.shape:
        return Array(given, given)
    return Container(given, given)


def is_stored(given: Any) -> bool:
    """Whether its values are in an open file or on a cluster. This reads none of them."""
    library = library_of(given)
    return library in ("dask", "h5py", "netCDF4", "zarr") or (library == "xarray" and bool(getattr(given, "chunks", 0)))


def joined(*parts: Any) -> Any:
    """Parts of one series as one."""
    if hasattr(parts[0], "iloc"):
        import pandas as pd

        return pd.concat(parts)
    if not isinstance(parts[0], np.ndarray):
        return [item for part in parts for item in part]
    library: Any = np.ma if any(isinstance(part, np.ma.MaskedArray) for part in parts) else np
    return library.concatenate(parts)
