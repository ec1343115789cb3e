"""The stored form of a result, and the steps that bring an earlier format up to date."""

from collections.abc import Callable, Mapping
from typing import Any, TypeVar

R = TypeVar("R")

FORMAT = 4


def _from_format_1(kind: str, fields: dict[str, Any]) -> dict[str, Any]:
    """Format 1 had no models, nothing of the series itself, and a test's bands were always at 5%."""
    both = {"model": None, "trace": None}
    added: dict[str, dict[str, Any]] = {
        "test": {**both, "level": 0.05, "standout_lags": None, "account": []},
        "adcv": both,
    }
    return added.get(kind, {}) | fields


def _from_format_2(kind: str, fields: dict[str, Any]) -> dict[str, Any]:
    """Format 2 had no memory, volatility or list of lags: an autoregression had every lag up to its order."""

    def with_lags(model: Any) -> Any:
        return model and {"lags": range(1, model.get("order", 0) + 1), **model}

    if kind == "diagnosis":
        return fields | {"candidates": [each | {"model": with_lags(each["model"])} for each in fields["candidates"]]}
    return fields | {"model": with_lags(fields["model"])} if kind in ("test", "adcv") else fields


def _from_format_3(kind: str, fields: dict[str, Any]) -> dict[str, Any]:
    """Format 3 did not say how large the objects of a test were, and had no intervals for several spaces.

    A size had no features, gap or burn-in.
    """
    if kind == "size":
        return {"features": [], "gap": fields["spacing"] - 1, "burn_in": 0} | fields
    added: dict[str, dict[str, Any]] = {"test": {"has_many_features": False}, "combined": {"strength_intervals": []}}
    return added.get(kind, {}) | fields


# MIGRATIONS[v](kind, fields) gives the fields of a result of format v in format v + 1.
MIGRATIONS: dict[int, Callable[[str, dict[str, Any]], dict[str, Any]]] = {
    1: _from_format_1,
    2: _from_format_2,
    3: _from_format_3,
}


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
    except (AttributeError, KeyError, TypeError, ValueError) as error:
        raise ValueError(f"the stored result is damaged: {error}") from None
