"""What every result can do: describe itself, and turn into JSON and back."""

import html
from abc import ABC, abstractmethod
from typing import Any, ClassVar

import attrs
import numpy as np

from objspace._json import plain
from objspace._typing import Floats

FORMAT = 1


def _frozen(values: Any) -> Floats:
    array = np.array(values, dtype=np.float64)
    array[np.isnan(array)] = np.inf  # JSON's null: a bound that too few resamples leave infinite
    array.flags.writeable = False
    return array


def array_field() -> Any:
    """An attrs field for a read-only array, compared by value."""
    return attrs.field(converter=_frozen, eq=attrs.cmp_using(np.array_equal))


class Result(ABC):
    kind: ClassVar[str]

    @abstractmethod
    def summary(self, level: float = 0.05) -> str:
        """What was found, in words."""

    def to_dict(self) -> dict[str, Any]:
        """Everything, as strict JSON that `objspace.load_result` reads back."""
        fields = {field.name: plain(getattr(self, field.name)) for field in attrs.fields(type(self))}  # type: ignore[arg-type]
        return {"format_version": FORMAT, "kind": self.kind, **fields}

    def __str__(self) -> str:
        return self.summary()

    def _repr_html_(self) -> str:
        headline, _, rest = map(html.escape, self.summary().partition("\n"))
        return f'<div><strong>{headline}</strong><pre style="white-space: pre-wrap">{rest}</pre></div>'
