"""What every result can do: describe itself in words and pictures, and turn into JSON."""

from abc import ABC, abstractmethod
from functools import partial
from typing import Any, ClassVar

import attrs
import numpy as np

from objspace._utils.arguments import fraction
from objspace._utils.strict_json import plain
from objspace._utils.types import Axes, Floats
from objspace.results.stored import FORMAT, restore
from objspace.results.summary import Summary

USUAL_LEVEL = 0.05


def _frozen(values: Any) -> Floats:
    array = np.array(values, dtype=np.float64)
    array[np.isnan(array)] = np.inf  # JSON's null: a bound that too few resamples leave infinite
    array.flags.writeable = False
    return array


def array_field(**settings: Any) -> Any:
    """An attrs field for a read-only array, compared by value."""
    return attrs.field(converter=_frozen, eq=attrs.cmp_using(np.array_equal), **settings)


def unstored_field() -> Any:
    """An attrs field that is neither compared nor stored, and is None in a result that was loaded."""
    return attrs.field(default=None, eq=False, metadata={"stored": False})


def record_field(kind: type, **settings: Any) -> Any:
    """An attrs field for one attrs record or None. JSON gives it as a dict."""
    return attrs.field(converter=attrs.converters.optional(partial(_as_record, kind)), **settings)


def records_field(kind: type) -> Any:
    """The same for a tuple of them."""
    return attrs.field(converter=lambda items: tuple(_as_record(kind, item) for item in items))


def _as_record(kind: Any, item: Any) -> Any:
    if isinstance(item, kind):
        return item
    return restore(item, {kind.kind: kind}) if issubclass(kind, Result) else kind(**item)


class Picture(ABC):
    """The numbers of one picture, and how to draw them."""

    name: ClassVar[str]  # of its function in objspace.plot
    caption: ClassVar[str]  # how to read it
    wide: ClassVar[bool] = False  # whether it takes a whole row of a page
    in_overview: ClassVar[bool] = True

    @property
    def size(self) -> tuple[float, float]:
        return (11, 3.2) if self.wide else (6.4, 4)

    @abstractmethod
    def draw(self, ax: Axes) -> None: ...


class Result(ABC):
    """A frozen attrs class. Its underscored methods serve objspace's own pictures and reports, and not users."""

    kind: ClassVar[str]
    version: str
    _question: ClassVar[str] = "is it serially dependent?"  # that it answers, for the title of a report
    _is_of_a_pair: ClassVar[bool] = False  # of series

    @abstractmethod
    def _summary(self, level: float) -> Summary: ...

    @abstractmethod
    def _pictures(self, level: float) -> list[Picture]: ...

    @abstractmethod
    def _title(self) -> str:
        """The heading of a figure that holds all its pictures."""

    @abstractmethod
    def _space(self) -> str:
        """The name of the space that its pictures show."""

    def _level(self, given: float | None = None) -> float:
        """The level that was asked for, or else the result's own."""
        return getattr(self, "level", USUAL_LEVEL) if given is None else fraction("level", given)

    def _is_linear_in_n(self) -> bool:
        """Whether it measured only some pairs, so that a picture of the distances should too."""
        return bool(getattr(self, "landmarks", None))

    def _pictured_space(self) -> int:
        """Which of the spaces that it was given its pictures show."""
        return 0

    def summary(self, level: float | None = None) -> str:
        """What was found, in words: at `level`, or else at the result's own, which is usually 0.05."""
        return self._summary(self._level(level)).text()

    def to_dict(self) -> dict[str, Any]:
        """Everything but residuals and fitted values, as strict JSON that `objspace.load_result` reads back."""
        names = [field.name for field in attrs.fields(type(self)) if field.metadata.get("stored", True)]  # type: ignore[arg-type]
        return {"format_version": FORMAT, "kind": self.kind, **{name: plain(getattr(self, name)) for name in names}}

    def __str__(self) -> str:
        return self.summary()

    def _repr_html_(self) -> str:
        return self._summary(self._level()).html()
