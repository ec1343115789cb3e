"""The stored form of a result, and the steps that bring an earlier format up to date."""

from collections.abc import Callable, Mapping
from typing import Any, TypeVar

R = TypeVar("R")

FORMAT = 2


def _from_format_1(kind: str, fields: dict[str, Any]) -> dict[str, Any]:
    """Format 1 had no models, nothing of the series itself, and a test's bands were always at 5%."""
    both = {"model": None, "trace": None}
    added: dict[str, dict[str, Any]] = {
        "test": {**both, "level": 0.05, "standout_lags": None, "account": []},
        "adcv": both,
    }
    return added.get(kind, {}) | fields


# MIGRATIONS[v](kind, fields) gives the fields of a result of format v in format v + 1.
MIGRATIONS: dict[int, Callable[[str, dict[str, Any]], dict[str, Any]]] = {1: _from_format_1}


def restore(stored: object, kinds: Mapping[str, type[R]]) -> R:
    """The result that `to_dict` gave, in this or any earlier format."""
    if not isinstance(stored, Mapping) or "format_version" not in stored:
        raise ValueError("this is not an objspace result: it has no format_version")
    fields = dict(stored)
    version, kind = fields.pop("format_version"), fields.pop("kind", None)
    if version not in range(1, FORMAT + 1):
        raise ValueError(f"the result has format version {version!r}, and this objspace reads {FORMAT}; upgrade it")
    if not isinstance(kind, str) or kind not in kinds:
        raise ValueError(f"this is not a kind of result that can be loaded: {kind!r}")
    try:
        for earlier in range(int(version), FORMAT):
            fields = MIGRATIONS[earlier](kind, fields)
        return kinds[kind](**fields)
    except (TypeError, ValueError) as error:
        raise ValueError(f"the stored result is damaged: {error}") from None
