"""Validated objects -> distance matrix, block by block, with every value checked."""

import math
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

import attrs
import numpy as np

from objspace import kit
from objspace._parallel import Workers, serial_blas
from objspace._typing import Floats
from objspace.errors import InvalidSeriesError
from objspace.space.configured import ConfiguredSpace
from objspace.space.euclidean import Points
from objspace.space.precomputed import check_distances

Block = tuple[slice, slice]
EMBEDDED_BLOCK = 256
SPOT_CHECKS = 8


def distance_matrix(space: ConfiguredSpace, objects: Any, workers: Workers) -> Floats:
    """A new (n, n) matrix of the distances between validated objects."""
    n, base = len(objects), space.base
    with serial_blas():
        with _blaming(space, "embed"):
            rows = base.embed(objects) if hasattr(base, "embed") else None
        if rows is not None:
            return _fill(_Embedded.of(space, rows, n), n, EMBEDDED_BLOCK, workers, local=True)
        if not hasattr(base, "cross") and (whole := _whole(space, objects)) is not None:
            return whole
    # Nothing says that a plain `distance` is safe in threads, and the GIL would serialise it anyway.
    if workers.share_memory and not hasattr(base, "cross"):
        workers = attrs.evolve(workers, count=1)
    matrix = _fill(_Measured(space, objects), n, _block_size(n), workers, local=False)
    if not hasattr(base, "cross"):
        _spot_check(space, objects, matrix)
    return matrix


def _block_size(n: int) -> int:
    """Enough blocks to share out. `cross` computes both halves of those on the diagonal, so they stay small."""
    return int(np.clip(math.ceil(n / (8 if n < 500 else 16)), 4, 256))


@attrs.frozen
class _Embedded:
    """Blocks of Euclidean distances between the rows that the space's `embed` gave."""

    space: ConfiguredSpace
    points: Points

    @classmethod
    def of(cls, space: ConfiguredSpace, rows: Any, n: int) -> "_Embedded":
        rows = np.asarray(rows, dtype=np.float64)
        if rows.shape[:1] != (n,):
            raise InvalidSeriesError(f"embed of {space.title} gave shape {rows.shape} for {n} objects")
        kit.refuse(~np.isfinite(rows), f"embed of {space.title} gave NaN or an infinite value")
        return cls(space, Points.of(rows.reshape(n, -1)))

    def __call__(self, rows: slice, columns: slice) -> Floats:
        return self.points.between(rows, columns)


@attrs.frozen
class _Measured:
    """Blocks of distances from the space's `cross`, or else pair by pair."""

    space: ConfiguredSpace
    objects: Any

    def __call__(self, rows: slice, columns: slice) -> Floats:
        base = self.space.base
        shape = (rows.stop - rows.start, columns.stop - columns.start)
        if hasattr(base, "cross"):
            first = self.objects[rows]
            with _blaming(self.space, "cross"):
                given = base.cross(first, first if rows == columns else self.objects[columns])
                if given is not None:
                    block = np.array(given, dtype=np.float64).reshape(shape)
                    return _mirrored(block) if rows == columns else block
        block = np.zeros(shape)
        for i in range(rows.start, rows.stop):
            for j in range(max(i + 1, columns.start), columns.stop):
                block[i - rows.start, j - columns.start] = _one(self.space, self.objects, i, j)
        return _mirrored(block) if rows == columns else block


def _mirrored(block: Floats) -> Floats:
    upper = np.triu(block, 1)
    return upper + upper.T


def _fill(source: _Embedded | _Measured, n: int, size: int, workers: Workers, local: bool) -> Floats:
    edges = [slice(start, min(start + size, n)) for start in range(0, n, size)]
    blocks = [(rows, columns) for i, rows in enumerate(edges) for columns in edges[i:]]
    matrix = np.empty((n, n))
    # Threads write in place, so that finished blocks never pile up. Other machines send theirs back.
    target = matrix if local or workers.share_memory else None
    outcomes = workers.map(_compute, (source, target), blocks, "distances", local=local)
    for values, block in zip(outcomes, blocks, strict=True):
        if values is not None:
            _put(matrix, block, values)
    return matrix


def _compute(shared: tuple[_Embedded | _Measured, Floats | None], block: Block) -> Floats | None:
    source, target = shared
    values = _finish(source.space, source(*block), block[0].start, block[1].start)
    if target is None:
        return values
    _put(target, block, values)
    return None


def _put(matrix: Floats, block: Block, values: Floats) -> None:
    rows, columns = block
    matrix[rows, columns] = values
    if rows != columns:
        matrix[columns, rows] = values.T


def _finish(space: ConfiguredSpace, values: Floats, top: int, left: int) -> Floats:
    """Check a block, and raise it to the space's power."""
    if not (values.min() >= 0 and values.max() < np.inf):
        i, j = np.argwhere(~((values >= 0) & (values < np.inf)))[0]
        value = "NaN" if np.isnan(values[i, j]) else f"{values[i, j]:g}"
        raise InvalidSeriesError(
            f"{space.title} gives {value} as its distance to observation {left + j}; "
            "a distance is finite and not negative",
            top + i,
        )
    if space.power != 1:
        values **= space.power
    return values


def _whole(space: ConfiguredSpace, objects: Any) -> Floats | None:
    with _blaming(space, "pairwise"):
        given = space.base.pairwise(objects) if hasattr(space.base, "pairwise") else None
        if given is None:
            return None
        # A copy, because the engine works in place and the space may have kept this array.
        matrix = np.array(given, dtype=np.float64, order="C").reshape(len(objects), len(objects))
    try:
        check_distances(kit.as_array(matrix))
    except InvalidSeriesError as error:
        raise InvalidSeriesError(f"in pairwise of {space.title}, {error.cause}", error.position) from None
    for i in range(len(matrix)):
        matrix[i, i], matrix[i, :i] = 0, matrix[:i, i]
    return _finish(space, matrix, 0, 0)


def _one(space: ConfiguredSpace, objects: Any, i: int, j: int) -> float:
    try:
        distance = space.base.distance(objects[i], objects[j])
        if isinstance(distance, np.ndarray):
            distance = distance.item()
        if isinstance(distance, np.complexfloating):
            raise TypeError(f"{distance} is complex")
        return float(distance)
    except Exception:
        with _blaming(space, f"its distance to observation {j}", i):
            raise


def _spot_check(space: ConfiguredSpace, objects: Any, matrix: Floats) -> None:
    """Only one triangle was computed. If d(a, b) != d(b, a), it would hold the time order itself."""
    largest = matrix.max() ** (1 / space.power)
    for i in np.unique(np.linspace(0, len(matrix) - 1, SPOT_CHECKS).astype(int)).tolist():
        j = int(matrix[i].argmax())
        there, back, own = (_one(space, objects, a, b) for a, b in ((i, j), (j, i), (i, i)))
        if not abs(there - back) <= 1e-4 * largest:
            cause = f"its distance to observation {j} is {there:.6g}, and back it is {back:.6g}"
            raise InvalidSeriesError(f"{space.title} is not symmetric: {cause}", i)
        # A constant series under a noisy distance has nothing larger than its own noise.
        if not abs(own) <= 1e-3 * largest and not own == there == largest:
            raise InvalidSeriesError(f"{space.title} gives {own:.6g}, not zero, as its distance to itself", i)


@contextmanager
def _blaming(space: ConfiguredSpace, step: str, position: int | None = None) -> Iterator[None]:
    """Name the space, and so the plugin, in whatever its own code raises."""
    try:
        yield
    except (InvalidSeriesError, MemoryError, Warning):
        raise
    except ImportError as error:
        raise space.missing_library(error) from error
    except Exception as error:
        cause = f"{space.title} failed in {step}: {type(error).__name__}: {error}"
        raise InvalidSeriesError(cause, position) from error
