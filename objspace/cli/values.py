"""Values that are typed on the command line. They are parsed, and never evaluated."""

import json
import re
from collections.abc import Callable, Iterable, Mapping, Sequence
from contextlib import suppress
from functools import partial
from types import ModuleType
from typing import Any

import objspace
from objspace.space import registry
from objspace.space.configured import ConfiguredSpace

PART = r"([^=]+)=\s*([\w.:-]+)\s*(?:\+|$)"
WORDS = {"true": True, "false": False, "none": None}


def value(text: str) -> Any:
    """A number, true, false or none; a list, as 1,2,5 or [1, 2, 5] or the whole numbers 20:105; or the text."""
    if text.lower() in WORDS:
        return WORDS[text.lower()]
    readers: list[Callable[[str], Any]] = [int, float, json.loads, _numbers, _range]
    for reader in readers:
        with suppress(ValueError):
            return reader(text)
    return text


def _numbers(text: str) -> list[float]:
    return [float(part) for part in text.split(",")]


def _range(text: str) -> range:
    first, last = map(int, text.split(":"))
    return range(first, last + 1)


def options(pairs: Iterable[str]) -> dict[str, Any]:
    found = {}
    for pair in pairs:
        key, equals, text = pair.partition("=")
        if not equals or not key:
            raise ValueError(f"write an option as key=value, not {pair!r}")
        found[key.strip().replace("-", "_")] = value(text.strip())
    return found


def model(flags: dict[str, Any]) -> "objspace.Model":
    """The model that the flags ask for. Times stay text, since only the series can tell a year from a position."""
    trend, breaks = flags.get("trend"), flags.get("breaks")
    periods = flags.get("period") or ()
    return objspace.Model(
        trend=trend is not None and value(trend),
        period=_one_or_several(periods if isinstance(periods, str) else ",".join(periods)),
        harmonics=_one_or_several(flags.get("harmonics")),
        breaks=breaks if breaks == "auto" else _times(breaks),
        kinks=_times(flags.get("kinks")),
        outliers=_times(flags.get("outliers")),
        order=_one_or_several(flags.get("order")) or 0,
        components=flags.get("components"),
        memory=_one_or_several(flags.get("memory")),
        volatility=bool(flags.get("volatility")),
    )


def _times(text: str | None) -> list[str] | None:
    return None if text is None else [time.strip() for time in text.split(",")]


def _one_or_several(text: str | None) -> Any:
    """12 is one value. 1,12 is a list, and so are [12] and 12 with a comma after it."""
    if not text or not set(text) & set("[,"):
        return value(text) if text else None
    return [value(part.strip()) for part in text.strip("[]").split(",") if part.strip()]


def spaces(names: Sequence[str], given: Mapping[str, Any]) -> list[ConfiguredSpace]:
    """Each space, with the options that it knows. One that none knows goes to all, and is refused there."""
    known = {name: option_names(name) for name in names}
    strays = [key for key in given if not any(key in keys for keys in known.values())]
    return [_space(name, {k: v for k, v in given.items() if k in (*known[name], *strays)}) for name in names]


def _space(name: str, given: dict[str, Any]) -> ConfiguredSpace:
    if not (parts := product_parts(name)):
        return objspace.get_space(name, **given)
    own = {key: given.pop(key) for key in ["power"] if key in given}
    weights = given.pop("weights", None)
    product = objspace.product_space(dict(zip(parts, spaces(list(parts.values()), given), strict=True)), weights)
    return objspace.get_space(product, **own)


def product_parts(name: str) -> dict[tuple[str, ...], str]:
    """The columns and the space of each part, if it is written as lat,lon=sphere:haversine+size=vector:euclidean."""
    if "=" not in name or registry.option_names(name):
        return {}
    if not re.fullmatch(f"(?:{PART})+", name):
        raise ValueError(f"write a product as COLUMNS=SPACE+COLUMNS=SPACE, not {name!r}")
    pairs = [(tuple(each.strip() for each in columns.split(",")), space) for columns, space in re.findall(PART, name)]
    if len(dict(pairs)) < len(pairs):
        raise ValueError(f"two parts of {name!r} have the same columns")
    return dict(pairs)


def option_names(name: str) -> tuple[str, ...]:
    if parts := product_parts(name):
        return ("weights", *(option for space in parts.values() for option in registry.option_names(space)))
    return registry.option_names(name)


def function(module: ModuleType, text: str) -> Callable[..., Any]:
    """One of a module's public functions, written as name or name:key=value,key=value."""
    name, _, arguments = text.partition(":")
    names = [known for known in module.__all__ if known.islower()]
    if name not in names:
        raise ValueError(f"{module.__name__} has no {name!r}; it has {', '.join(names)}")
    return partial(getattr(module, name), **options(filter(None, arguments.split(","))))
