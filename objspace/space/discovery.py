"""Load plugins one at a time, so that a broken one costs only its own spaces.

pluggy's own loader stops at the first plugin that fails to import, and skips duplicate names in silence.
"""

from collections.abc import Iterable, Mapping
from importlib.metadata import EntryPoint

import attrs
import pluggy

from objspace.space import builtin, hooks
from objspace.space.protocol import SpaceFactory


@attrs.frozen
class Provider:
    """A factory, and the package that registered it."""

    factory: SpaceFactory
    package: str


def discover(entry_points: Iterable[EntryPoint]) -> tuple[dict[str, Provider], list[str]]:
    """The spaces by name, and a message for each plugin or space that was left out."""
    providers = {name: Provider(factory, hooks.PROJECT) for name, factory in _spaces_of(builtin).items()}
    problems = []
    # Bundled plugins come first, so that installing a package never changes what a name means.
    named = [(entry.dist.name if entry.dist else entry.module, entry) for entry in entry_points]
    for package, entry in sorted(named, key=lambda pair: (pair[0] != hooks.PROJECT, pair[0], pair[1].name)):
        plugin = f"plugin {entry.name!r} ({entry.value}, from {package})"
        try:
            spaces = _spaces_of(entry.load())
        except (Exception, SystemExit) as error:
            problems.append(f"{plugin} was not loaded: {type(error).__name__}: {error}")
            continue
        for name, factory in spaces.items():
            if name in providers:
                owner = providers[name].package
                problems.append(f"{plugin} offers a duplicate of {name!r}; the one from {owner} is kept")
            else:
                providers[name] = Provider(factory, package)
    return providers, problems


def _spaces_of(plugin: object) -> Mapping[str, SpaceFactory]:
    manager = pluggy.PluginManager(hooks.PROJECT)
    manager.add_hookspecs(hooks)
    manager.register(plugin)
    try:
        manager.check_pending()
    except pluggy.PluginValidationError as error:
        raise TypeError(f"{error}; the hook is called objspace_spaces") from None
    answers = manager.hook.objspace_spaces()
    if not answers:
        raise TypeError("it has no objspace_spaces() that is marked @objspace.hookimpl and returns spaces")
    spaces = answers[0]
    if not isinstance(spaces, Mapping) or not all(isinstance(k, str) and callable(v) for k, v in spaces.items()):
        raise TypeError("objspace_spaces() must return a dict of names to factories, such as classes")
    return spaces
