"""Take the parts of a product out of a table, or out of tuples or dicts, and put predictions back together."""

from collections.abc import Mapping, Sequence
from typing import Any

import attrs
import numpy as np

from objspace import kit
from objspace._utils.text import label_text
from objspace.errors import InvalidSeriesError
from objspace.series.containers import container_of
from objspace.series.containers.frames import table_of


def fields_of(key: Any) -> list[Any]:
    return list(key) if isinstance(key, tuple) else [key]


def key_text(key: Any) -> str:
    return ",".join(map(label_text, fields_of(key)))


@attrs.frozen(eq=False)
class Records:
    """The `columns` of a series, by their labels. Those of tuples are their positions."""

    columns: dict[Any, Any]
    are_dicts: bool = False

    @classmethod
    def of(cls, series: Any) -> "Records":
        container = container_of(series)
        if container.columns is not None:
            if not container.columns.is_unique:
                raise InvalidSeriesError("two columns have the same label, so a part cannot name one")
            return cls({label: column.to_numpy() for label, column in container.data.items()})
        if names := getattr(getattr(series, "dtype", None), "names", None):
            return cls({name: series[name] for name in names})
        items = [item.to_dict() if hasattr(item, "iloc") else item for item in kit.observations(series)]
        if not items:
            raise InvalidSeriesError("the series is empty")
        if isinstance(items[0], Mapping):
            unlike = [not isinstance(item, Mapping) or item.keys() != items[0].keys() for item in items]
            kit.refuse(unlike, "its fields are not those of the first")
            return cls({label: [item[label] for item in items] for label in items[0]}, are_dicts=True)
        kit.refuse([not isinstance(item, tuple | list | np.ndarray) for item in items], "it is no tuple, dict or row")
        kit.refuse(
            [len(item) != len(items[0]) for item in items], f"it does not have {len(items[0])} parts, like the first"
        )
        labels = getattr(items[0], "_fields", range(len(items[0])))
        return cls({label: [item[place] for item in items] for place, label in enumerate(labels)})

    def labels_for(self, key: Any) -> list[Any]:
        return [key] if key in self.columns else [self._label(field) for field in fields_of(key)]

    def _label(self, field: Any) -> Any:
        """A whole number that is no label is a position."""
        labels = list(self.columns)
        if field in self.columns:
            return field
        if isinstance(field, int) and 0 <= field < len(labels):
            return labels[field]
        if matches := [label for label in labels if label_text(label) == field]:
            return matches[0]
        known = ", ".join(map(repr, labels[:12])) + ", ..." * (len(labels) > 12)
        raise InvalidSeriesError(f"the product has a part {field!r}, but the series has only {known}")

    def part(self, key: Any) -> Any:
        """One field's values, or a table of several."""
        labels = self.labels_for(key)
        if len(labels) == 1:
            return self.columns[labels[0]]
        rows = zip(*(self.columns[label] for label in labels), strict=True)
        return table_of(rows, labels) if any(isinstance(label, str) for label in labels) else list(rows)

    def assembled(self, parts: Mapping[Any, Sequence[Any]], count: int) -> list[Any]:
        """So many records, from the objects of each part. A field that is in no part is NaN."""
        columns: dict[Any, Any] = {label: [np.nan] * count for label in self.columns}
        for key, objects in parts.items():
            labels = self.labels_for(key)
            columns |= dict(zip(labels, [objects] if len(labels) == 1 else zip(*objects, strict=True), strict=True))
        rows = list(zip(*columns.values(), strict=True))
        return [dict(zip(columns, row, strict=True)) for row in rows] if self.are_dicts else rows
