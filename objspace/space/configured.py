"""A space together with what the core adds to it: its options, its package and a `power`."""

from collections.abc import Mapping
from typing import Any

import attrs

from objspace._utils.arguments import fraction, one_of
from objspace._utils.types import Floats
from objspace.errors import InvalidSeriesError
from objspace.runtime.locks import Lock
from objspace.space.adapter import Adapter
from objspace.space.embedded import completed
from objspace.space.hooks import PROJECT
from objspace.space.matrix.cache import DistanceCache
from objspace.space.protocol import NEGATIVE_TYPES, READS, REQUIRED_MEMBERS, ObjectSpace, missing_library

# What a space of these families reads, if it does not say.
FAMILY_READS = {"spd": "matrix", "network": "network"}
WITHOUT_POWER = ("embed", "cross", "coordinates", "for_stretches")  # the members that give the base's own distance


def _power(power: float) -> float:
    return fraction("power", power, closed=True)


@attrs.frozen(eq=False)
class ConfiguredSpace(Adapter):
    """What `get_space` returns: an `ObjectSpace` whose distance is that of `base` raised to `power`."""

    base: ObjectSpace = attrs.field(converter=completed)
    name: str
    options: Mapping[str, Any] = attrs.field(factory=dict)
    package: str | None = None
    power: float = attrs.field(default=1.0, converter=_power)
    one_at_a_time: Lock = attrs.field(factory=Lock, repr=False)  # for the members that may be unsafe in threads
    cache: DistanceCache | None = attrs.field(default=None, repr=False)  # only in a copy that serves one series
    family: str = attrs.field(repr=False)

    @family.default
    def _family_in_name(self) -> str:
        return self.name.partition(":")[0]

    def renamed(self, name: str, options: Mapping[str, Any], package: str | None, power: float) -> "ConfiguredSpace":
        """The same base under another name, and raised to a further power."""
        return attrs.evolve(self, name=name, options=options, package=package, power=self.power * _power(power))

    def _withholds(self, member: str) -> bool:
        return self.power != 1 and member in WITHOUT_POWER

    def __attrs_post_init__(self) -> None:
        if missing := [member for member in REQUIRED_MEMBERS if not hasattr(self.base, member)]:
            raise TypeError(f"{self.title} is no ObjectSpace: it lacks {', '.join(missing)}")

    @property
    def title(self) -> str:
        """How messages name this space."""
        return f"space {self.name!r}" + (f" (from {self.package})" if self.package else "")

    @property
    def is_bundled(self) -> bool:
        return self.package == PROJECT

    @property
    def is_pair_by_pair(self) -> bool:
        """Whether it has no fast path."""
        return not any(hasattr(self.base, member) for member in ("embed", "cross", "pairwise"))

    @property
    def needs_whole_series(self) -> bool:
        """Whether it is known that chunks will not do."""
        return getattr(self.base, "needs_whole_series", False) is True

    @property
    def sees_only_part(self) -> bool:
        """Whether different objects may be at no distance, which no power mends."""
        return getattr(self.base, "sees_only_part", False) is True

    @property
    def reads(self) -> str:
        """The `kind` with which `objspace.io.read` reads a file for this space."""
        default = FAMILY_READS.get(self.family, "rows")
        return one_of(f"the reads of {self.title}", getattr(self.base, "reads", default), READS)

    @property
    def negative_type(self) -> str:
        default = "strong" if self.base.strong_negative_type else "unknown"
        return self._after_power(getattr(self.base, "negative_type", default))

    @property
    def strong_negative_type(self) -> bool:
        return self.negative_type == "strong"

    def negative_type_of(self, objects: Any) -> str:
        """The type for the data at hand."""
        if hasattr(self.base, "negative_type_of"):
            return self._after_power(self.base.negative_type_of(objects))
        return self.negative_type

    def _after_power(self, kind: object) -> str:
        # If d has negative type, then d^p has strong negative type for 0 < p < 1 (Lyons 2013).
        kind = one_of(f"the negative_type of {self.title}", kind, NEGATIVE_TYPES)
        return "strong" if kind == "negative" and self.power < 1 and not self.sees_only_part else kind

    def validate(self, series: Any) -> Any:
        try:
            return self.base.validate(series)
        except ImportError as error:
            raise missing_library(self.title, error) from error
        except (ValueError, MemoryError, Warning):
            raise
        except Exception as error:
            cause = f"{self.title} could not read the series: {type(error).__name__}: {error}"
            raise InvalidSeriesError(cause) from error

    def distance(self, a: Any, b: Any) -> float:
        distance = float(self.base.distance(a, b))
        return float(distance**self.power) if distance > 0 else distance

    def pairwise(self, objects: Any) -> Floats:
        """The matrix of validated objects, by the fastest path that the base space has."""
        from objspace.runtime.parallel import Workers
        from objspace.space.matrix.sources import source_of
        from objspace.space.matrix.whole import whole_matrix

        return whole_matrix(source_of(self, objects), Workers())
