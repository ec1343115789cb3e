"""npy and npz files. Pickled objects are never loaded."""

from io import BytesIO
from typing import Any

import numpy as np
import pandas as pd

from objspace._utils.series import TIME_NAME
from objspace.errors import InvalidSeriesError
from objspace.io.options import Options
from objspace.io.table import Table

AXIS_NAMES = ("support", "grid")


def read_arrays(content: bytes, options: Options, notes: list[str]) -> tuple[Table, tuple[int, ...]]:
    """A table with one flattened observation a row, and the observations' shape."""
    arrays = _load(content)
    time = options.time[0] if options.time else next((name for name in arrays if TIME_NAME.fullmatch(name)), None)
    axis = next((name for name in AXIS_NAMES if name in arrays), None)
    choices = [name for name in options.value or arrays if name in arrays and name not in (time, axis)]
    if len(choices) != 1:
        raise InvalidSeriesError(f"choose the array that holds the series with --value: {', '.join(arrays)}")
    values = arrays[choices[0]]
    if others := [name for name in arrays if name not in (choices[0], time, axis)]:
        notes.append(f"Arrays left out: {', '.join(others)}.")
    if values.dtype.names:
        return Table.of(pd.DataFrame(values, index=range(1, len(values) + 1)), values.dtype.names), ()
    if values.dtype.kind not in "biuf" or not values.ndim or not values.size:
        raise InvalidSeriesError(f"the array must hold real numbers, time first, but is {values.dtype} {values.shape}")
    frame = pd.DataFrame(values.reshape(len(values), -1).astype(float), index=range(1, len(values) + 1))
    header = [""] * frame.shape[1]
    if axis is not None:
        header = [repr(point) for point in _along(arrays, axis, frame.shape[1]).tolist()]
    if time in arrays:
        times = _along(arrays, str(time), len(frame))
        frame.insert(0, "time", times if times.dtype.kind in "iuf" else times.astype(str))
        header.insert(0, str(time))
    return Table.of(frame, header, keep_empty=True), values.shape[1:]


def _load(content: bytes) -> dict[str, Any]:
    try:
        loaded = np.load(BytesIO(content), allow_pickle=False)
        return {"array": loaded} if isinstance(loaded, np.ndarray) else dict(loaded)
    except Exception as error:  # numpy raises whatever its zip and header readers do
        if "pickle" in str(error):
            raise InvalidSeriesError(
                "the file holds pickled objects, which could run code; save plain numbers"
            ) from None
        raise InvalidSeriesError(f"the NumPy file is damaged: {error}") from None


def _along(arrays: dict[str, Any], name: str, length: int) -> Any:
    if arrays[name].shape != (length,):
        raise InvalidSeriesError(f"array {name!r} must have {length} values, but its shape is {arrays[name].shape}")
    return arrays[name]
