"""Edit distance on strings."""

from collections.abc import Callable, Sequence
from typing import Any

import objspace
from objspace import kit


class EditDistance:
    """The fewest insertions, deletions and substitutions that turn one string into another

    Not of negative type: the tests hold a witness.
    """

    name = "text:edit"
    used_for = "Strings of text"
    strong_negative_type = False
    negative_type = "no"

    def __init__(self, ignore_case: bool = False) -> None:
        self.ignore_case = ignore_case

    def validate(self, series: Any) -> list[str]:
        texts = kit.observations(series)
        kit.refuse([not isinstance(text, str) for text in texts], "it is not a string")
        return [text.casefold() if self.ignore_case else text for text in texts]

    def distance(self, a: str, b: str) -> float:
        return float(kit.require("rapidfuzz.distance", "rapidfuzz").Levenshtein.distance(a, b))

    def cross(self, first: Sequence[str], second: Sequence[str]) -> Any:
        scorer = kit.require("rapidfuzz.distance", "rapidfuzz").Levenshtein.distance
        return kit.require("rapidfuzz.process", "rapidfuzz").cdist(first, second, scorer=scorer)


@objspace.hookimpl
def objspace_spaces() -> dict[str, Callable[..., objspace.ObjectSpace]]:
    return {EditDistance.name: EditDistance}
