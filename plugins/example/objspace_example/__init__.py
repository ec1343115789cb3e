"""Edit distance on strings."""

from collections.abc import Callable, Sequence
from typing import Any

import objspace
from objspace import kit

MOST_SHOWN, LONGEST_SHOWN = 12, 60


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

    def features(self, objects: Sequence[str], series: Any) -> dict[str, list[int]]:
        """What `locate` looks at. The characters are sorted, since nothing may depend on the order in time."""
        characters = sorted(set("".join(objects)))
        counts = {f"count of {each!r}": [text.count(each) for text in objects] for each in characters}
        return {"length": [len(text) for text in objects], **counts}

    def draw(self, objects: Sequence[str], ax: Any, times: Sequence[str]) -> None:
        """A few of the texts, from the first to the last. A dollar sign in them starts no formula."""
        count = min(len(objects), MOST_SHOWN)
        shown = [row * (len(objects) - 1) // max(1, count - 1) for row in range(count)]
        for row, position in enumerate(shown):
            ax.text(0.02, row, objects[position][:LONGEST_SHOWN], family="monospace", va="center", parse_math=False)
        ax.set_yticks(range(count), [times[position] for position in shown], parse_math=False)
        ax.set(xticks=[], ylim=(count - 0.5, -0.5))


@objspace.hookimpl
def objspace_spaces() -> dict[str, Callable[..., objspace.ObjectSpace]]:
    return {EditDistance.name: EditDistance}
