"""`objspace.product_space`: records with several kinds of parts."""

from collections.abc import Collection, Mapping, Sequence
from functools import cached_property
from typing import Any

import attrs
import numpy as np

from objspace import kit
from objspace._utils.text import label_text, literal
from objspace._utils.types import Axes, Floats, Ints
from objspace.composed.part import Member, Part, members_of, positions_of
from objspace.composed.records import Records, key_text
from objspace.errors import InvalidSeriesError, blaming
from objspace.runtime.parallel import Workers
from objspace.series.containers import container_of
from objspace.space.configured import ConfiguredSpace
from objspace.space.measuring.distances import Sample
from objspace.space.protocol import SpaceLike
from objspace.space.registry import resolve

LONGEST_WHOLE = 2000  # observations; a longer series has its mean distances from half as many random ones
MOST_PICTURES = 4


def product_space(
    parts: Mapping[Any, SpaceLike] | Sequence[SpaceLike], weights: Mapping[Any, float] | Sequence[float] | None = None
) -> ConfiguredSpace:
    """The space of records whose parts each have a space of their own, such as a place, a size and a category.

    Each part's distance is divided by its mean over the series' pairs, so units do not matter. The product's distance
    is the root of their weighted sum. It is of strong negative type if every part is of negative type.

    Parameters
    ----------
    parts
        A dict of fields to spaces. A field is a table's column, a dict's key or a position in a tuple, and a tuple of
        fields is one part. Other fields are not used. Or a list, with a space for each position.
    weights
        A positive number for each part, as a list or by the keys of `parts`. By default each is 1.

    Returns
    -------
    ObjectSpace
        To pass as `space`.

    Examples
    --------
    >>> import objspace
    >>> space = objspace.product_space(["vector:euclidean", "category:discrete"])
    >>> objspace.distances([(0, "a"), (300, "b"), (600, "b")], space)[0].round(2).tolist()
    [0.0, 1.5, 1.73]
    """
    if isinstance(parts, str) or not isinstance(parts, Mapping | Sequence) or not parts:
        raise TypeError("parts must be a dict of columns to spaces, or a list of spaces, with at least one")
    keyed = parts if isinstance(parts, Mapping) else dict(enumerate(parts))
    spaces = {key: resolve(space) for key, space in keyed.items()}
    if any(space.reads == "distances" for space in spaces.values()):
        raise ValueError("a part of a record is an object, and no matrix of distances; give its own space")
    base = Product(spaces, _weights(list(spaces), weights), takes_all=not isinstance(parts, Mapping))
    options = {f"{name} of {key_text(key)}": value for key in spaces for name, value in spaces[key].options.items()}
    options |= {} if weights is None else {"weights": list(base.weights)}
    return ConfiguredSpace(base, base.name, options, family="product")


def _weights(keys: list[Any], given: Any) -> tuple[float, ...]:
    if isinstance(given, Mapping):
        if strays := [key for key in given if key not in keys]:
            raise ValueError(f"weights has {strays[0]!r}, which is no part; the parts are {keys}")
        given = [given.get(key, 1) for key in keys]
    weights = np.ones(len(keys)) if given is None else np.atleast_1d(np.asarray(given, dtype=np.float64))
    if weights.shape != (len(keys),) or not ((weights > 0) & (weights < np.inf)).all():
        raise ValueError(f"weights must be a positive number for each of the {len(keys)} parts, not {given!r}")
    return tuple(weights.tolist())


@attrs.frozen(eq=False)
class Product:
    """It `takes_all` of a tuple's positions if its parts came as a list."""

    spaces: dict[Any, ConfiguredSpace]
    weights: tuple[float, ...]
    takes_all: bool

    reads = "records"
    needs_whole_series = True  # for the mean distances

    @property
    def name(self) -> str:
        """As the command line takes it."""
        return " + ".join(f"{key_text(key)}={space.name}" for key, space in self.spaces.items())

    @property
    def sees_only_part(self) -> bool:
        return any(space.sees_only_part for space in self.spaces.values())

    @property
    def negative_type(self) -> str:
        return self._joint_type([space.negative_type for space in self.spaces.values()])

    @property
    def strong_negative_type(self) -> bool:
        return self.negative_type == "strong"

    def negative_type_of(self, objects: Sequence[Member]) -> str:
        return self._joint_type([part.sample.negative_type for part in objects[0].whole.parts.values()])

    def _joint_type(self, kinds: list[str]) -> str:
        """A sum keeps negative type, and its root makes that strong (Lyons 2013, remark 3.19)."""
        if not set(kinds) <= {"strong", "negative"}:
            return "unknown"
        return "negative" if self.sees_only_part else "strong"

    @property
    def triangle_inequality(self) -> bool:
        are_metrics = all(getattr(space, "triangle_inequality", True) for space in self.spaces.values())
        return are_metrics or self.negative_type != "unknown"

    @property
    def round_trip(self) -> bool:
        return all(getattr(space, "round_trip", True) for space in self.spaces.values())

    @property
    def tolerance(self) -> float:
        return float(max(getattr(space, "tolerance", 0) for space in self.spaces.values()))

    def validate(self, series: Any) -> list[Member]:
        records, parts = Records.of(series), {}
        if self.takes_all and len(records.columns) != len(self.spaces):
            raise InvalidSeriesError(f"it has {len(records.columns)} parts, and the product {len(self.spaces)}", 0)
        for key, space in self.spaces.items():
            values = records.part(key)
            with blaming(_part_name(records, key)):
                parts[key] = Part.of(values, space)
        return members_of(whole := Measured.of(records, parts, self.weights), whole.n)

    def distance(self, a: Member, b: Member) -> float:
        triples = zip(a.whole.factors, a.whole.parts.values(), b.whole.parts.values(), strict=True)
        return float(np.sqrt(sum(factor * own.distance(a.position, its, b.position) for factor, own, its in triples)))

    def cross(self, first: Sequence[Member], second: Sequence[Member]) -> Any:
        return first[0].whole.block(positions_of(first), positions_of(second))

    def coordinates(self, objects: Sequence[Member]) -> Floats | None:
        """Those of the parts side by side, if all have some, so that a linear model is linear in each."""
        whole = objects[0].whole
        if any(part.rows is None for part in whole.parts.values()):
            return None
        rows = [part.rows / unit for part, unit in zip(whole.parts.values(), whole.units, strict=True)]
        return np.hstack(rows)[positions_of(objects)]

    def from_coordinates(self, rows: Floats, objects: Sequence[Member], series: Any) -> Any:
        whole = objects[0].whole
        blocks = np.hsplit(rows, np.cumsum([part.rows.shape[1] for part in whole.parts.values()])[:-1])
        triples = zip(whole.parts.items(), blocks, whole.units, strict=True)
        found = {key: kit.observations(part.objects_at(own * unit)) for (key, part), own, unit in triples}
        records = whole.records.assembled(found, len(rows))
        if container_of(series).columns is None:
            return records
        return np.array([np.fromiter(record, object) for record in records])

    def features(self, objects: Sequence[Member], series: Any) -> dict[Any, Floats]:
        whole, positions = objects[0].whole, positions_of(objects)
        columns = (column for part in whole.parts.values() for column in part.features.values[positions].T)
        return dict(zip((label for own in whole.labels for label in own), columns, strict=True))

    def draw(self, objects: Sequence[Member], ax: Axes, times: Sequence[str], marked: Collection[Any]) -> None:
        """Each part side by side, or the features of many."""
        whole, place = objects[0].whole, ax.get_subplotspec()
        if place is None or len(whole.parts) > MOST_PICTURES:
            kit.draw_columns(self.features(objects, None), ax, times, marked)
            return
        ax.set_axis_off()
        ax.set_title("")
        cells = place.subgridspec(1, len(whole.parts))
        for number, ((key, part), labels) in enumerate(zip(whole.parts.items(), whole.labels, strict=True)):
            own = [its for its, label in zip(part.features.labels, labels, strict=True) if label in marked]
            panel = ax.figure.add_subplot(cells[number])
            part.draw(positions_of(objects), panel, times, own)
            panel.set_title(literal(_part_name(whole.records, key)), fontsize="medium")


def parts_of(sample: Sample) -> dict[str, Sample]:
    """Each part of a series of records as a series of its own, by name. Any other series has none."""
    whole = sample.objects[0].whole if isinstance(sample.objects[0], Member) else None
    if not isinstance(whole, Measured) or len(whole.parts) == 1:
        return {}
    return {
        _part_name(whole.records, key): part.sample.ordered_by(sample.timeline) for key, part in whole.parts.items()
    }


def _part_name(records: Records, key: Any) -> str:
    labels = tuple(records.labels_for(key))
    return key_text(labels) if all(isinstance(label, str) for label in labels) else f"part {key_text(labels)}"


@attrs.frozen(eq=False, slots=False)
class Measured:
    """A series of records. The `factors` are each part's weight over its mean distance.

    Finding those takes every distance of a short series, which the `matrix` then keeps.
    """

    records: Records
    parts: dict[Any, Part]
    weights: Sequence[float]
    factors: list[float]
    matrix: Floats | None

    @classmethod
    def of(cls, records: Records, parts: dict[Any, Part], weights: Sequence[float]) -> "Measured":
        n = next(iter(parts.values())).sample.n
        some = None
        if n > LONGEST_WHOLE:
            some = np.sort(np.random.default_rng(0).choice(n, LONGEST_WHOLE // 2, replace=False))
        else:
            parts = {key: part.with_distances_kept() for key, part in parts.items()}
        total, factors = np.zeros(2 * [n if some is None else len(some)]), []
        for (key, part), weight in zip(parts.items(), weights, strict=True):
            with blaming(_part_name(records, key)):
                distances: Any = part.sample.distances(Workers(), some)
            mean = distances.sum() / max(1, len(total) * (len(total) - 1))
            if not mean and some is not None:  # it may vary among the others
                mean = 2 * part.block(some[:1], np.arange(n)).mean()
            factors.append(weight / mean if mean else 0.0)
            total += factors[-1] * distances
        return cls(records, parts, weights, factors, np.sqrt(total) if some is None else None)

    @property
    def n(self) -> int:
        return next(iter(self.parts.values())).sample.n

    def block(self, rows: Ints, columns: Ints) -> Floats:
        if self.matrix is not None:
            return self.matrix[np.ix_(rows, columns)]
        pairs = zip(self.factors, self.parts.values(), strict=True)
        return np.asarray(np.sqrt(sum(factor * part.block(rows, columns) for factor, part in pairs)))

    @cached_property
    def units(self) -> list[float]:
        """In these, each part's coordinates have a variance that is its weight."""
        spreads = [np.linalg.norm(np.asarray(part.rows).std(axis=0)) for part in self.parts.values()]
        return [float(spread or 1) / weight**0.5 for spread, weight in zip(spreads, self.weights, strict=True)]

    @cached_property
    def labels(self) -> list[list[Any]]:
        """Those of each part's features. They say which part it is, unless they are its columns."""
        labels: list[list[Any]] = []
        for key, part in self.parts.items():
            own, fields = list(part.features.labels), self.records.labels_for(key)
            name = _part_name(self.records, key)
            if len(own) == 1 and not isinstance(own[0], str):
                own = [name]
            elif own != [label for label in own if isinstance(label, str) and label in fields]:
                own = [f"{_feature_name(label)} of {name}" for label in own]
            is_taken = any(label in earlier for earlier in labels for label in own)
            labels.append([f"{label} in {part.space.name} ({len(labels) + 1})" for label in own] if is_taken else own)
        return labels


def _feature_name(label: Any) -> str:
    return label_text(label) if isinstance(label, str) else f"entry {label}"
