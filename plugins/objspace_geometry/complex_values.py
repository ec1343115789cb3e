"""Input for the spaces whose points may be complex."""

from collections.abc import Iterator
from typing import Any

import numpy as np

from objspace import InvalidSeriesError, kit


def real_or_complex(series: Any) -> Any:
    """As `kit.as_array`, which checks the real and the imaginary parts in turn if there are both."""
    series = kit.observations(series) if isinstance(series, Iterator) else series
    try:
        return kit.as_array(series)
    except InvalidSeriesError as error:
        items = kit.observations(series)
        if error.position is None or not _is_complex(items[error.position]):
            raise
    real, imaginary = (kit.as_array([_part(item, name) for item in items]) for name in ("real", "imag"))
    return real + 1j * imaginary if imaginary.any() else real


def _part(item: Any, name: str) -> Any:
    """The part of a DataFrame keeps its labels."""
    part = getattr(np, name)
    return item.apply(part) if hasattr(item, "iloc") else part(np.asanyarray(item))


def _is_complex(item: Any) -> bool:
    try:
        return np.iscomplexobj(np.asarray(item))
    except ValueError:  # it is ragged
        return False
