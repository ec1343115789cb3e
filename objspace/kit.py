"""Helpers for writing a space. The bundled spaces use nothing else of the core's."""

import importlib
import itertools
import logging
import re
import sys
import threading
from collections import Counter
from collections.abc import Iterable, Mapping, Set
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from objspace._utils.drawing import draw_columns, draw_curves, draw_matrices, time_colours, time_ticks
from objspace._utils.quiet import quiet
from objspace._utils.types import Floats
from objspace.errors import InvalidSeriesError, NotANumberError, warn
from objspace.runtime.compiling import compiled
from objspace.series.containers import container_of
from objspace.series.containers.frames import aligned
from objspace.series.containers.sparse import is_sparse

__all__ = [
    "Floats",
    "as_array",
    "as_arrays",
    "as_numbers",
    "column_positions",
    "compiled",
    "draw_columns",
    "draw_curves",
    "draw_matrices",
    "observations",
    "part_labels",
    "refuse",
    "require",
    "time_colours",
    "time_ticks",
    "warn",
]

EXACT_INTEGERS = 2**53
_importing = threading.RLock()


def observations(series: Any) -> list[Any]:
    """The series with one item a time, whatever its container.

    Parameters
    ----------
    series
        As the user gave it.

    Returns
    -------
    list
        The items of a DataFrame are its rows.

    Examples
    --------
    >>> from objspace import kit
    >>> kit.observations(iter(["a", "b"]))
    ['a', 'b']
    """
    series = container_of(series).values
    unordered = isinstance(series, str | bytes | Mapping | Set)
    if unordered or not isinstance(series, Iterable) or getattr(series, "ndim", 1) == 0:
        hint = "; objspace.io.read reads a file" if isinstance(series, str) else ""
        raise InvalidSeriesError(f"the series must be a sequence in time order, not {type(series).__name__}{hint}")
    return list(series)


def as_numbers(item: Any, position: int | None = None, *, empty: bool = False, infinite: bool = False) -> Floats:
    """One observation as finite numbers, or `InvalidSeriesError`.

    Parameters
    ----------
    item
        A number or an array.
    position
        Its place in the series, which an error names.
    empty, infinite
        Whether it may have no values, and whether infinite ones. NaN is always refused.

    Returns
    -------
    numpy.ndarray
        Read-only, of float64.

    Examples
    --------
    >>> from objspace import kit
    >>> kit.as_numbers([1, 2], 0)
    array([1., 2.])
    """
    if np.ma.is_masked(item):
        raise InvalidSeriesError("it has a masked value", position)
    if is_sparse(item):
        raise InvalidSeriesError("it is sparse; use a vector space, or make it dense with toarray()", position)
    try:
        values = np.asarray(item)
    except ValueError:
        raise InvalidSeriesError("it is ragged: its parts differ in length", position) from None
    if values.dtype.kind not in "biuf":
        for value in values.flat:
            if isinstance(value, complex | np.complexfloating):
                raise InvalidSeriesError("it has complex values; only real ones can be used", position)
            if value is None or repr(value) in ("<NA>", "NaT"):
                raise InvalidSeriesError(f"it has a missing value ({value})", position)
            if isinstance(value, str | bytes | np.datetime64 | np.timedelta64 | np.ndarray) or not hasattr(
                value, "__float__"
            ):
                error = NotANumberError(f"{str(value)[:40]!r} is not a number", position)
                error.held = type(value)
                raise error
    if values.dtype.kind in "iu" and any(int(v) != float(v) for v in values[np.abs(values) > EXACT_INTEGERS].flat):
        raise InvalidSeriesError("it has an integer with more digits than float64 holds; subtract an offset", position)
    values = values.astype(np.float64, copy=False).view()
    if values.size == 0 and not empty:
        raise InvalidSeriesError("it is empty", position)
    if np.isnan(values).any() if infinite else not np.isfinite(values).all():
        cause = "a missing value (NaN)" if np.isnan(values).any() else "an infinite value (inf)"
        raise InvalidSeriesError(f"it has {cause}", position)
    values.flags.writeable = False
    return values


def as_array(series: Any) -> Floats:
    """A series as one array of finite numbers, or `InvalidSeriesError`.

    Parameters
    ----------
    series
        Numbers, or arrays of one shape. Observations that are pandas objects are aligned by their labels.

    Returns
    -------
    numpy.ndarray
        Read-only, of float64, with time first.

    Examples
    --------
    >>> from objspace import kit
    >>> kit.as_array([(1, 2), (3, 4), (5, 6)]).shape
    (3, 2)
    """
    series = container_of(series).values
    plain = (
        type(series) in (np.ndarray, np.memmap) and series.dtype.kind in "biuf" and series.ndim > 0 and series.size > 0
    )
    limit = EXACT_INTEGERS if plain and series.dtype.kind in "iu" else np.inf
    if plain and -limit < float(series.min()) and float(series.max()) < limit:
        values: Floats = np.ascontiguousarray(series, dtype=np.float64).view()
    else:
        if isinstance(series, np.matrix):
            series = np.asarray(series)
        elif isinstance(series, np.ndarray) and series.dtype.kind == "c":
            refuse(series.imag != 0, "it has complex values; only real ones can be used")
        values = _stack([as_numbers(item, position) for position, item in enumerate(aligned(observations(series)))])
    values.flags.writeable = False
    return values


def as_arrays(series: Any, *, empty: bool = False, infinite: bool = False) -> list[Floats]:
    """A ragged series, such as of samples or persistence diagrams, as one array a time, or `InvalidSeriesError`.

    Parameters
    ----------
    series
        Arrays whose lengths may differ, but not their other axes.
    empty, infinite
        As for `as_numbers`. An empty array gets the other axes of the rest.

    Returns
    -------
    list
        Of read-only arrays of float64.

    Examples
    --------
    >>> from objspace import kit
    >>> diagrams = [[(0, 1), (0, float("inf"))], []]
    >>> [each.shape for each in kit.as_arrays(diagrams, empty=True, infinite=True)]
    [(2, 2), (0, 2)]
    """
    items = [as_numbers(item, place, empty=empty, infinite=infinite) for place, item in enumerate(observations(series))]
    if not items:
        raise InvalidSeriesError("the series is empty")
    usual = Counter(item.shape[1:] for item in [item for item in items if item.size] or items).most_common(1)[0][0]
    for position, item in enumerate(items):
        if not item.ndim:
            raise InvalidSeriesError("it is a single number, and not an array", position)
        if item.size and item.shape[1:] != usual:
            raise InvalidSeriesError(f"its rows have the shape {item.shape[1:]}, but the usual is {usual}", position)
    return [item if item.size else item.reshape(0, *usual) for item in items]


def _stack(items: list[Floats]) -> Floats:
    if not items:
        raise InvalidSeriesError("the series is empty")
    usual = Counter(item.shape for item in items).most_common(1)[0][0]
    for position, item in enumerate(items):
        if item.shape != usual:
            raise InvalidSeriesError(f"its shape is {item.shape}, but the usual shape is {usual}", position)
    return np.stack(items)


def refuse(bad: ArrayLike, cause: str) -> None:
    """Raise `InvalidSeriesError` for the first observation at which `bad` holds anywhere.

    Parameters
    ----------
    bad
        Truth values, with time first.
    cause
        What is wrong with such an observation.

    Examples
    --------
    >>> from objspace import kit
    >>> kit.refuse([False, True], "it is empty")
    Traceback (most recent call last):
    objspace.errors.InvalidSeriesError: observation 1: it is empty
    """
    flags = np.asarray(bad)
    if flags.any():
        raise InvalidSeriesError(cause, int(np.unravel_index(flags.argmax(), flags.shape)[0]))


def column_positions(series: Any) -> Floats | None:
    """The column labels of a table as a support or grid, if they are numbers other than 0, 1, 2, ...

    So are the shared labels of a list of Series, and X20, X21, ... as R writes numbers.

    Parameters
    ----------
    series
        As the user gave it.

    Returns
    -------
    numpy.ndarray or None
        None if the labels are no such numbers.

    Examples
    --------
    >>> import pandas as pd
    >>> from objspace import kit
    >>> kit.column_positions(pd.DataFrame([[1, 2]], columns=["0.5", "2"]))
    array([0.5, 2. ])
    """
    if len(axes := container_of(series).axes) != 1:
        return None
    columns = axes[0]
    if type(columns).__name__ == "RangeIndex" and (columns.start, columns.step) == (0, 1):
        return None
    from_r = all(isinstance(label, str) and re.fullmatch(r"X\d+(\.\d*)?", label) for label in columns)
    try:
        points = np.array([float(label[1:] if from_r else label) for label in columns])
    except (TypeError, ValueError):
        return None
    numbered = from_r and (not (np.diff(points) > 0).all() or np.array_equal(points, np.arange(1, len(points) + 1)))
    return None if numbered else points


def part_labels(series: Any, *sizes: int) -> list[Any]:
    """The user's labels for the parts of one observation, for a space's `features`.

    Parameters
    ----------
    series
        As the user gave it.
    sizes
        The number of parts along each of an observation's first axes: columns, or the rows of a matrix.

    Returns
    -------
    list
        Positions stand in for labels that the series lacks, and repeated ones are numbered. With several sizes, there
        is a tuple for each cell.

    Examples
    --------
    >>> import pandas as pd
    >>> from objspace import kit
    >>> kit.part_labels(pd.DataFrame([[1, 2]], columns=["north", "south"]), 2)
    ['north', 'south']
    >>> kit.part_labels([[[1, 2]]], 1, 2)
    [(0, 0), (0, 1)]
    """
    known = dict(enumerate(container_of(series).axes))
    axes = [
        _numbered(known[axis]) if len(known.get(axis, ())) == size else list(range(size))
        for axis, size in enumerate(sizes or (1,))
    ]
    return axes[0] if len(axes) == 1 else list(itertools.product(*axes))


def _numbered(labels: Iterable[Any]) -> list[Any]:
    seen: Counter[Any] = Counter()
    distinct = []
    for label in labels:
        seen[label] += 1
        distinct.append(label if seen[label] == 1 else f"{label} ({seen[label]})")
    return distinct


def require(module: str, install: str) -> Any:
    """Import a heavy or optional library on first use.

    Parameters
    ----------
    module
        Its full name.
    install
        What to tell pip if it is missing.

    Returns
    -------
    module
        Importing it leaves the logging settings alone.

    Examples
    --------
    >>> from objspace import kit
    >>> kit.require("scipy.special", "scipy").comb(4, 2, exact=True)
    6
    """
    with _importing:
        if sys.modules.get(module):
            return sys.modules[module]
        # Importing geomstats takes over the root logger, and warns in a way that fails under -W error.
        root = logging.getLogger()
        level, handlers = root.level, root.handlers[:]
        try:
            with quiet():
                return importlib.import_module(module)
        except ImportError as error:
            raise ImportError(f"{error}. Install it with: pip install {install}", name=module) from error
        finally:
            root.setLevel(level)
            root.handlers[:] = handlers
