"""The hook through which every space arrives, built-in ones too."""

from collections.abc import Mapping

import pluggy

from objspace.space.protocol import SpaceFactory

PROJECT = "objspace"  # pluggy's project name and the entry-point group

hookspec = pluggy.HookspecMarker(PROJECT)
hookimpl = pluggy.HookimplMarker(PROJECT)


@hookspec
def objspace_spaces() -> Mapping[str, SpaceFactory]:  # type: ignore[empty-body]
    """Map each name to a factory, which is called with the options given to `get_space`."""
