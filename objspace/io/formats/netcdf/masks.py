"""Which stored numbers of a NetCDF variable are missing, by sections 2.2 and 2.5.1 of the CF conventions."""

from collections.abc import Mapping
from contextlib import suppress
from typing import Any

import numpy as np

Attributes = Mapping[str, Any]


def with_its_sign(stored: Any, attributes: Attributes) -> Any:
    """A classic file has no unsigned types. It marks them with `_Unsigned`, or bytes with a valid range beyond 127."""
    marked = str(attributes.get("_Unsigned")).lower()
    if stored.dtype.kind == "u" and marked == "false":
        return stored.view(f"i{stored.itemsize}")
    low, high = _limits(attributes)
    is_beyond = isinstance(high, np.integer) and (high > 127 or (low is not None and high < low))
    by_range = marked != "false" and stored.itemsize == 1 and is_beyond and (low is None or low >= 0)
    return stored.view(f"u{stored.itemsize}") if stored.dtype.kind == "i" and (marked == "true" or by_range) else stored


def missing_among(raw: Any, values: Any, attributes: Attributes) -> Any:
    """The cells that hold a code for a missing value, or lie outside the valid range. `values` are `raw` unpacked."""
    missing = np.zeros(raw.shape, dtype=bool)
    for code in (*_numbers(attributes.get("_FillValue")), *_numbers(attributes.get("missing_value"))):
        missing |= np.equal(*_comparable(raw, code, is_code=True))
    step = abs(float(np.ravel(attributes.get("scale_factor", 0))[0]))
    for limit, side in zip(_limits(attributes), (-1, 1), strict=True):
        if limit is not None and limit.dtype.kind == "f" and raw.dtype.kind != "f":
            # A limit should be in the stored units, but many files give that of packed numbers unpacked.
            missing |= side * (values - np.float64(limit)) > step / 2
        elif limit is not None:
            missing |= (np.less if side < 0 else np.greater)(*_comparable(raw, limit, is_code=False))
    return missing


def _limits(attributes: Attributes) -> list[Any]:
    both = _numbers(attributes.get("valid_range"))
    ends = (next(iter(_numbers(attributes.get(key))), None) for key in ("valid_min", "valid_max"))
    return both if len(both) == 2 else list(ends)


def _numbers(attribute: Any) -> list[Any]:
    """Some writers give a number as text."""
    if isinstance(attribute, str):
        with suppress(ValueError):
            return [np.float64(attribute)]
    return [each for each in np.ravel(attribute) if isinstance(each, np.number)]


def _comparable(raw: Any, number: Any, is_code: bool) -> tuple[Any, Any]:
    """Floats in the coarser of their two precisions, and an integer with the sign that the cells have."""
    if raw.dtype.kind == "f" and number.dtype.kind == "f":
        coarser = min(raw.dtype, number.dtype, key=lambda dtype: dtype.itemsize)
        with np.errstate(over="ignore"):
            return raw.astype(coarser, copy=False), number.astype(coarser)
    if raw.dtype.kind in "iu" and number.dtype.kind in "iu" and number.itemsize == raw.itemsize:
        return raw, number.view(raw.dtype) if is_code or raw.dtype.kind == "u" else number
    if raw.dtype.kind == "u" and is_code and -(2 ** (8 * raw.itemsize - 1)) <= number < 0:
        return raw, number.item() + 2 ** (8 * raw.itemsize)
    return raw, number
