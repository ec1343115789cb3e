"""How a sentence calls features."""

import re
from collections.abc import Sequence
from itertools import groupby
from numbers import Real
from typing import Any

from objspace._utils.text import label_text
from objspace.space.measuring.distances import Sample

NUMBERED = re.compile(r"\w+ \S+")  # such as "coordinate 2", which takes no article


def lie_along_a_line(labels: Sequence[Any], sample: Sample) -> bool:
    """Whether they are the points of a curve, or have increasing numbers of the user's as their labels."""
    if any(isinstance(label, tuple) for label in labels) or len(labels) < 3:
        return False
    if sample.space.family == "functional":
        return True
    are_numbers = all(isinstance(label, Real) for label in labels)
    return are_numbers and list(labels) == sorted(labels) and list(labels) != list(range(len(labels)))


def names_of(labels: Sequence[Any], sample: Sample, along_a_line: bool) -> list[str]:
    """The user's own labels stand as they are, and a space's get an article."""
    own = {label for axis in sample.series.source.axes for label in axis}
    return [_name(label, label in own, "point" if along_a_line else "column") for label in labels]


def _name(label: Any, is_own: bool, noun: str) -> str:
    if isinstance(label, Real):
        return f"{noun} {label:.6g}" if isinstance(label, float) else f"{noun} {label}"
    if isinstance(label, tuple):
        return f"({', '.join(map(label_text, label))})"
    text = " ".join(label_text(label).split())
    return text if is_own or NUMBERED.fullmatch(text) else f"the {text}"


def ranges_of(places: Sequence[int]) -> list[range]:
    """Runs of neighbouring places, in the order in which each is first met."""
    runs = [
        [place for _, place in run] for _, run in groupby(enumerate(sorted(places)), lambda pair: pair[1] - pair[0])
    ]
    rank = {place: number for number, place in enumerate(places)}
    return [range(run[0], run[-1] + 1) for run in sorted(runs, key=lambda run: min(map(rank.__getitem__, run)))]


def range_name(first: str, last: str) -> str:
    if first == last:
        return first
    return f"points {first[6:]} to {last[6:]}" if first.startswith("point ") else f"{first} to {last}"
