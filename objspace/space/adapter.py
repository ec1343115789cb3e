"""What every wrapper of a space is built on, so that none loses an optional member."""

from typing import TYPE_CHECKING, Any

from objspace.space.protocol import OPTIONAL_MEMBERS


class Adapter:
    """It has each optional member that its `base` has, unless it defines that itself or withholds it."""

    __slots__ = ()

    base: Any

    def _withholds(self, member: str) -> bool:
        """Whether the base's would be wrong for the wrapper."""
        return False

    if not TYPE_CHECKING:  # or mypy would accept any name

        def __getattr__(self, member):
            if member not in OPTIONAL_MEMBERS or self._withholds(member):
                raise AttributeError(f"{type(self).__name__!r} object has no attribute {member!r}")
            return getattr(self.base, member)
