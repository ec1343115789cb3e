"""Input for the spaces whose points may be complex."""

from typing import Any

import numpy as np

from objspace import InvalidSeriesError, kit


def real_or_complex(series: Any) -> Any:
    """As `kit.as_array`, which checks the real and the imaginary parts in turn if there are both."""
    try:
        return kit.as_array(series)
    except InvalidSeriesError as error:
        if "complex" not in error.cause:
            raise
    items = kit.observations(series)
    real, imaginary = (kit.as_array([_part(item, name) for item in items]) for name in ("real", "imag"))
    return real + 1j * imaginary if imaginary.any() else real


def _part(item: Any, name: str) -> Any:
    """The part of a DataFrame keeps its labels."""
    part = getattr(np, name)
    return item.apply(part) if hasattr(item, "iloc") else part(np.asanyarray(item))
