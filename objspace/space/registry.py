"""Spaces by name."""

import difflib
import inspect
import re
from functools import cache
from importlib.metadata import entry_points
from typing import Any

import attrs

from objspace.errors import PluginWarning, UnknownSpaceError, warn
from objspace.space.builtin.function import FunctionSpace
from objspace.space.configured import ConfiguredSpace
from objspace.space.discovery import Provider, discover
from objspace.space.hooks import PROJECT
from objspace.space.protocol import SpaceFactory, SpaceLike, missing_library


@attrs.frozen
class SpaceInfo:
    """One row of `list_spaces`."""

    name: str
    negative_type: str
    options: tuple[str, ...]
    package: str
    summary: str
    used_for: str


@cache
def _registry() -> tuple[dict[str, Provider], list[str]]:
    providers, problems = discover(entry_points(group=PROJECT))
    for problem in problems:
        warn(problem, PluginWarning)
    return providers, problems


def get_space(name: SpaceLike, /, **options: Any) -> ConfiguredSpace:
    """A space by its name, with options.

    Parameters
    ----------
    name
        One of those that `list_spaces` gives. Or a space or a distance function of your own, to give it a `power`.
    **options
        The space's own, which `list_spaces` names. Every space also takes `power` in (0, 1], which raises its distance
        to that power. A power below 1 makes a space of negative type strong.

    Returns
    -------
    ObjectSpace
        To pass as `space`.

    Examples
    --------
    >>> import objspace
    >>> objspace.get_space("vector:manhattan", power=0.5).distance([0, 0], [4, 5])
    3.0
    """
    if not isinstance(name, str):
        return _with_power(resolve(name), options)
    providers, problems = _registry()
    if name not in providers:
        raise UnknownSpaceError(" ".join([_no_such(name, providers), *(f"Note: {p}." for p in problems)]))
    provider = providers[name]
    own = {key: value for key, value in options.items() if key != "power"}
    known, open_ended = _options_of(provider.factory)
    if not open_ended and (unknown := [key for key in own if key not in known]):
        raise ValueError(f"space {name!r} has no option {unknown[0]!r}; its options are: {', '.join(known)}")
    title = f"space {name!r} (from {provider.package})"
    try:
        base = provider.factory(**own)
    except ImportError as error:
        raise missing_library(title, error) from error
    except Warning:
        raise
    except Exception as error:
        raise ValueError(f"{title} could not be set up: {error}") from error
    if isinstance(base, ConfiguredSpace):
        return base.renamed(name, options, provider.package, options.get("power", 1.0))
    return ConfiguredSpace(base, name, options, provider.package, options.get("power", 1.0))


def _with_power(space: ConfiguredSpace, options: dict[str, Any]) -> ConfiguredSpace:
    if others := [key for key in options if key != "power"]:
        raise ValueError(f"{space.title} is set up already, so it takes only power, and not {others[0]!r}")
    if not options:
        return space
    powered = space.renamed(space.name, space.options, space.package, options["power"])
    return attrs.evolve(powered, options={**space.options, "power": powered.power})


def list_spaces() -> list[SpaceInfo]:
    """Every registered space, in order of name. No heavy library is imported.

    Returns
    -------
    list
        A record for each, with its `name`, `negative_type`, `options`, `package`, `summary` and `used_for`.

    Examples
    --------
    >>> import objspace
    >>> [space.name for space in objspace.list_spaces() if space.name.startswith("sphere")]
    ['sphere:chordal', 'sphere:geodesic', 'sphere:haversine']
    """
    return [_describe(name, provider) for name, provider in sorted(_registry()[0].items())]


def register_space(name: str, factory: SpaceFactory, *, replace: bool = False) -> None:
    """Make a space available by name in this process, without packaging it.

    Parameters
    ----------
    name
        By custom "family:distance".
    factory
        Usually a class. It is called with the options, and returns an `ObjectSpace`.
    replace
        Whether it may take a name that is in use.

    Examples
    --------
    >>> import objspace
    >>> objspace.register_space("mine:root", lambda: objspace.get_space("vector:euclidean", power=0.5))
    >>> objspace.distances([0, 9], "mine:root")[0].tolist()
    [0.0, 3.0]
    """
    if not isinstance(name, str) or not callable(factory):
        raise TypeError("register_space takes a name and a factory that returns the space, such as its class")
    providers = _registry()[0]
    if name in providers and not replace:
        raise ValueError(f"{name!r} is already registered by {providers[name].package}; pass replace=True")
    providers[name] = Provider(factory, getattr(factory, "__module__", None) or "register_space")


def resolve(space: SpaceLike) -> ConfiguredSpace:
    """Whatever was passed as `space=`, as a space."""
    if isinstance(space, ConfiguredSpace):
        return space
    if isinstance(space, str):
        return get_space(space)
    if isinstance(space, type):
        raise TypeError(f"space is the class {space.__name__}; pass an instance of it")
    if hasattr(space, "distance") or (hasattr(space, "embed") and not callable(space)):
        return ConfiguredSpace(space, getattr(space, "name", type(space).__name__))
    if callable(space):
        base = FunctionSpace(space)
        return ConfiguredSpace(base, base.name)
    raise TypeError(f"space must be a name, an ObjectSpace or a function of two objects, not {space!r}")


def _used_for(provider: Provider) -> str:
    return str(getattr(provider.factory, "used_for", "") or f"Spaces from {provider.package}")


def _no_such(name: str, providers: dict[str, Provider]) -> str:
    wanted, names = str(name).lower(), list(providers)
    words = {known: re.findall(r"[a-z]{3,}", _used_for(providers[known]).lower()) for known in names}
    nearest = (
        [known for known in names if wanted in known.split(":")]
        or [known for known in names if difflib.get_close_matches(wanted, words[known], cutoff=0.8)][:3]
        or difflib.get_close_matches(wanted, names)
    )
    hint = f" Did you mean {' or '.join(map(repr, nearest))}?" if nearest else ""
    return f"No space is called {name!r}.{hint} `objspace spaces` and list_spaces() list them all."


def option_names(name: str) -> tuple[str, ...]:
    """Those of a registered space, without setting it up."""
    provider = _registry()[0].get(name)
    return () if provider is None else _options_of(provider.factory)[0]


def _options_of(factory: SpaceFactory) -> tuple[tuple[str, ...], bool]:
    """The names of a factory's options, and whether it takes others too."""
    try:
        parameters = inspect.signature(factory).parameters.values()
    except (TypeError, ValueError):
        return ("power",), True
    named = [p.name for p in parameters if p.kind in (p.POSITIONAL_OR_KEYWORD, p.KEYWORD_ONLY)]
    return tuple(dict.fromkeys([*named, "power"])), any(p.kind == p.VAR_KEYWORD for p in parameters)


def _describe(name: str, provider: Provider) -> SpaceInfo:
    try:
        negative_type = get_space(name).negative_type
    except Exception:  # it needs options or a library; using it will say which
        negative_type = "unknown"
    summary = (inspect.getdoc(provider.factory) or "").partition("\n")[0]
    return SpaceInfo(
        name, negative_type, _options_of(provider.factory)[0], provider.package, summary, _used_for(provider)
    )
