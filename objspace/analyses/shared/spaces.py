"""Several spaces, as a list or a dict."""

from collections import Counter
from collections.abc import Mapping, Sequence
from typing import TypeAlias, TypeGuard

from objspace._utils.strict_json import plain
from objspace.analyses.shared.wording import space_text
from objspace.space.configured import ConfiguredSpace
from objspace.space.protocol import SpaceLike
from objspace.space.registry import resolve

Several: TypeAlias = Sequence[SpaceLike] | Mapping[str, SpaceLike]


def is_several(space: object) -> TypeGuard[Several]:
    return isinstance(space, Sequence | Mapping) and not isinstance(space, str)


def labelled_spaces(spaces: Several) -> dict[str, ConfiguredSpace]:
    """Each space under its name, with its options and then a number added where names are shared."""
    if not spaces:
        raise ValueError("the list of spaces is empty")
    if isinstance(spaces, Mapping):
        return {str(label): resolve(space) for label, space in spaces.items()}
    resolved = [resolve(space) for space in spaces]
    names, labelled = Counter(space.name for space in resolved), {}
    for number, space in enumerate(resolved, 1):
        label = space.name if names[space.name] == 1 else space_text(space.name, plain(space.options))
        labelled[f"{label} #{number}" if label in labelled else label] = space
    return labelled
