"""Curves: values on a grid, scikit-fda objects, and irregular samples through a basis."""

from collections.abc import Callable

import objspace
from objspace_functional.spaces import L1, L2


@objspace.hookimpl
def objspace_spaces() -> dict[str, Callable[..., objspace.ObjectSpace]]:
    return {L2.name: L2, L1.name: L1}
