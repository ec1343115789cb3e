"""Python values as strict JSON."""

import math
from collections.abc import Mapping
from typing import Any

import attrs


def plain(value: Any) -> Any:
    """`value` in JSON's types. Non-finite numbers become None, and other objects their type's name."""
    if isinstance(value, float):
        return float(value) if math.isfinite(value) else None
    if value is None or isinstance(value, str | int):
        return value
    if hasattr(value, "to_dict") and attrs.has(type(value)):
        return value.to_dict()
    if attrs.has(type(value)):
        return plain(attrs.asdict(value, recurse=False))
    if isinstance(value, Mapping):
        return {str(key): plain(item) for key, item in value.items()}
    if hasattr(value, "tolist"):
        return plain(value.tolist())
    if isinstance(value, list | tuple | range):
        return [plain(item) for item in value]
    return f"<{getattr(value, '__name__', type(value).__name__)}>"
