"""Categories: words, codes or states, which are either the same or different."""

import copy
from collections.abc import Collection, Sequence
from typing import Any

import numpy as np

from objspace import kit
from objspace._utils.text import shortened
from objspace._utils.types import Floats, Ints
from objspace.errors import InvalidSeriesError

MOST_EMBEDDED = 64  # categories; with more, comparing their numbers is quicker
MOST_FEATURES, MOST_DRAWN = 200, 20


class Categories:
    """0 between equal categories, and 1 between any others

    Strong negative type: the categories are the corners of a regular simplex. A row of several values is one category.

    Shape: n values that can be compared, or n rows of them.

    Source: Lyons (2013).
    """

    name = "category:discrete"
    used_for = "Categories: words, states, codes or symbols"
    reads = "categories"
    strong_negative_type = True

    def validate(self, series: Any) -> Ints:
        """A number for each category."""
        numbers: dict[object, int] = {}
        keys = [category_key(item, position) for position, item in enumerate(kit.observations(series))]
        codes = [numbers.setdefault(key, len(numbers)) for key in keys]
        if not codes:
            raise InvalidSeriesError("the series is empty")
        return np.array(codes, dtype=np.int64)

    def distance(self, a: Any, b: Any) -> float:
        return float(category_key(a) != category_key(b))

    def embed(self, objects: Ints) -> Floats | None:
        return self.coordinates(objects) if objects.max() < MOST_EMBEDDED else None

    def cross(self, first: Ints, second: Ints) -> Floats:
        return np.not_equal.outer(first, second).astype(np.float64)

    def coordinates(self, objects: Ints) -> Floats:
        return np.asarray(np.equal.outer(objects, np.unique(objects)) / np.sqrt(2))

    def from_coordinates(self, rows: Floats, objects: Ints, series: Any) -> list[Any]:
        """The nearest corner of the simplex, which is the likeliest category."""
        items, firsts = kit.observations(series), np.unique(self.validate(series), return_index=True)[1]
        return [copy.copy(items[first]) for first in firsts[rows.argmax(axis=1)]]

    def draw(self, objects: Any, ax: Any, series: Any, times: Sequence[str], marked: Collection[Any]) -> None:
        """A strip with a row for each category."""
        columns = self.features(objects, series) or {"any category": np.ones(len(objects))}
        commonest = sorted(columns, key=lambda name: -columns[name].sum())[:MOST_DRAWN]
        for row, name in enumerate(commonest):
            spans = [(place - 0.5, 1) for place in np.flatnonzero(columns[name])]
            ax.broken_barh(spans, (row - 0.4, 0.8), color="C3" if name in marked else "C0", linewidth=0.3)
        ax.set_yticks(range(len(commonest)), [shortened(name.removeprefix("category ")) for name in commonest])
        kit.time_ticks(ax, times)

    def features(self, objects: Ints, series: Any) -> dict[str, Floats]:
        """Whether each category occurs. Of very many, those are kept that occur more often than the rest."""
        items, (codes, firsts, counts) = kit.observations(series), np.unique(objects, True, return_counts=True)
        least = np.sort(counts)[-MOST_FEATURES - 1] if len(codes) > MOST_FEATURES else 0
        columns: dict[str, Floats] = {}
        for code, first in zip(codes[counts > least], firsts[counts > least], strict=True):
            name = _name(items[first])  # which 1 and "1" share
            columns[name] = columns.get(name, 0) + 1.0 * (objects == code)
        return columns


def _name(item: Any) -> str:
    key = category_key(item)
    return f"category {'/'.join(map(str, key)) if isinstance(key, tuple) else key}"


def category_key(item: Any, position: int | None = None) -> object:
    if isinstance(item, list | tuple | np.ndarray) and np.ndim(item if isinstance(item, np.ndarray) else [0]):
        return tuple(category_key(part, position) for part in item)
    if (
        item is None
        or np.ma.is_masked(item)
        or repr(item) in ("<NA>", "NaT")
        or isinstance(item, float | np.inexact | complex)
    ):
        kit.as_numbers(item, position)  # which refuses what is missing, and says why
    try:
        hash(item)
    except TypeError:
        raise InvalidSeriesError(f"a {type(item).__name__} cannot be a category", position) from None
    return item
