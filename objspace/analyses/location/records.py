"""What a result of `locate` keeps of each finding."""

from collections.abc import Sequence
from typing import Any

import attrs

from objspace._utils.types import Floats
from objspace.results.base import array_field
from objspace.series.labels import Label, as_label


@attrs.frozen(kw_only=True)
class Feature:
    """`name` is how a sentence calls it. `leader` is the place of the feature that it follows at `lead_lag`, if any."""

    label: Label = attrs.field(converter=as_label)
    name: str
    pvalue: float
    strength: float
    kind: str
    lag: int
    leader: int | None = None
    lead_lag: int | None = None
    lead_pvalue: float | None = None


@attrs.frozen(kw_only=True)
class Direction:
    """`weights` are for the features in their own units, and `standardised` for them in standard deviations."""

    weights: Floats = array_field()
    standardised: Floats = array_field()
    correlation: float
    single: float
    pvalue: float


@attrs.frozen(kw_only=True)
class Span:
    """An episode, or the two ends of a repeat. `start` and `end` are the positions of the labels `first` and `last`."""

    kind: str
    first: Label = attrs.field(converter=as_label)
    last: Label = attrs.field(converter=as_label)
    start: int
    end: int
    words: str
    pvalue: float

    @property
    def labels(self) -> tuple[Any, Any]:
        return self.first.value, self.last.value


def by_strength(table: Sequence[Feature], level: float) -> list[int]:
    """The places of the dependent features, strongest first."""
    named = [place for place, feature in enumerate(table) if feature.pvalue <= level]
    return sorted(named, key=lambda place: -table[place].strength)
