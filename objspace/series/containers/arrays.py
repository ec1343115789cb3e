"""Containers without labels: lists, and arrays in memory, on disk or on a cluster."""

import math
import mmap
import sys
from typing import Any, Self

import numpy as np

from objspace._utils.types import Ints
from objspace.errors import InvalidSeriesError
from objspace.series.containers.base import Container
from objspace.series.containers.frames import objects_like, shared_axes


class Listed(Container):
    comes_apart = True

    @property
    def axes(self) -> list[Any]:
        return shared_axes(self.data)

    def between(self, start: int, stop: int) -> Any:
        return list(self.data[start:stop])

    def take(self, positions: Ints) -> Any:
        return [self.data[position] for position in positions.tolist()]

    def shuffled(self, order: Ints) -> Any:
        return self.take(order)

    def like(self, objects: Any, rows: Ints) -> Any:
        items = objects_like(self.data, objects, rows)
        return tuple(items) if isinstance(self.given, tuple) else items


class Array(Container):
    """NumPy's, a memory-mapped file, or one that reads its slices from disk, as those of h5py do."""

    comes_apart = True

    @property
    def axes(self) -> list[Any]:
        return shared_axes(self.data)

    @property
    def in_memory(self) -> bool:
        return isinstance(self.data, np.ndarray) and _mapping_of(self.data) is None

    @property
    def size(self) -> int:
        if self.data.dtype.kind == "O" and len(self.data.shape) == 1:
            return super().size
        return max(1, math.prod(self.data.shape[1:]))

    @property
    def values(self) -> Any:
        is_stored = not isinstance(self.data, np.ndarray) and not hasattr(self.data, "to_numpy")
        return _plain(self.data[:]) if is_stored else super().values  # only a slice has netCDF4's mask

    def like(self, objects: Any, rows: Ints) -> Any:
        if self.data.dtype.kind == "O" and len(self.data.shape) == 1:
            return np.fromiter(objects_like(self.data, objects, rows), object, len(rows))
        return np.reshape(objects, (len(rows), *self.data.shape[1:]))

    def between(self, start: int, stop: int) -> Any:
        part = _plain(self.data[start:stop]).copy()
        # The pages of a mapped file count as the process's own memory until it gives them back.
        if (mapping := _mapping_of(self.data)) is not None and hasattr(mmap, "MADV_DONTNEED"):
            mapping.madvise(mmap.MADV_DONTNEED)
        return part

    def take(self, positions: Ints) -> Any:
        if self.in_memory:
            return _plain(self.data[positions])
        parts = [self.between(position, position + 1) for position in positions.tolist()]
        library: Any = np.ma if any(isinstance(part, np.ma.MaskedArray) for part in parts) else np
        return library.concatenate(parts)


class DaskArray(Array):
    @classmethod
    def of(cls, given: Any) -> Self:
        if not hasattr(given, "chunks"):
            raise InvalidSeriesError(
                "of Dask's collections, only an array can be tested: use to_dask_array(lengths=True)"
            )
        if math.isnan(given.size):
            raise InvalidSeriesError("the length of this Dask array is not known; call its compute_chunk_sizes() first")
        return cls(given, given)

    def loaded(self) -> Container:
        return Computed(values := self.given.compute(), values)

    def between(self, start: int, stop: int) -> Any:
        return self.data[start:stop].compute()

    def take(self, positions: Ints) -> Any:
        return self.data[positions].compute()


class Computed(Array):
    """The values of a Dask array."""

    def like(self, objects: Any, rows: Ints) -> Any:
        return sys.modules["dask.array"].from_array(super().like(objects, rows))


def _plain(part: Any) -> Any:
    """As an array of NumPy's own, with its mask if it has one."""
    return part if isinstance(part, np.ma.MaskedArray) else np.asarray(part)


def _mapping_of(array: Any) -> mmap.mmap | None:
    """The file behind a NumPy array, unless the array holds changes of its own."""
    while isinstance(array, np.ndarray):
        if isinstance(array, np.memmap) and isinstance(array.base, mmap.mmap):
            return None if array.mode == "c" else array.base
        array = array.base
    return None
