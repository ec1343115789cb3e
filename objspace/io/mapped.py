"""An npy file as a memory map, for a series that is read in chunks."""

from io import BytesIO
from pathlib import Path
from typing import Any

import numpy as np

from objspace.io.reading import Data, read

HEAD_ROWS, HEAD_NUMBERS = 2000, 1 << 20
WHOLE_FILE = ("kind", "time")  # the arguments of `read` that select and change nothing


def read_mapped(file: str, **arguments: Any) -> Data | None:
    """None unless `read` would give the array as it stands, which its first rows show."""
    selects = any(value not in (None, False, ()) for name, value in arguments.items() if name not in WHOLE_FILE)
    if selects or arguments["kind"] == "distances" or not Path(file).is_file():
        return None
    try:
        array = np.lib.format.open_memmap(file, mode="r")
    except Exception:  # it is no npy file, or `read` will say what is wrong with it
        return None
    if array.dtype.kind not in "biuf" or not array.ndim or not array.size:
        return None
    head, content = array[: min(HEAD_ROWS, max(20, HEAD_NUMBERS // array[0].size))], BytesIO()
    np.save(content, head)
    content.seek(0)
    data = read(content, **arguments)
    found = np.array(list(data.series.to_numpy()))
    if found.shape not in (head.shape, (*head.shape, 1)) or not np.array_equal(found.ravel(), head.ravel()):
        return None
    first, *others = data.description
    return Data(array, (first.replace(f"n = {len(head):,}", f"n = {len(array):,}", 1), *others))
