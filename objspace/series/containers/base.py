"""What every container can do."""

from collections.abc import Sized
from typing import Any, ClassVar

import attrs

from objspace._utils.types import Floats, Ints


def library_of(given: Any) -> str:
    return type(given).__module__.partition(".")[0]


@attrs.frozen(eq=False)
class Container:
    """`given` is what the user gave, and `data` the same with its time first.

    This class serves for one that only its space can read. Those that `come_apart` give their parts as arrays,
    lists or pandas objects, which every space reads.
    """

    comes_apart: ClassVar[bool] = False

    given: Any
    data: Any

    @property
    def n(self) -> int:
        """The number of observations, or 0 if that does not show before validation."""
        if hasattr(self.data, "shape"):
            return int(self.data.shape[0]) if self.data.shape else 0
        return len(self.data) if isinstance(self.data, Sized) and not isinstance(self.data, str) else 0

    @property
    def labels(self) -> Any:
        """Those of the observations, as a pandas index, or None."""
        return None

    @property
    def columns(self) -> Any:
        """The same for their components."""
        return None

    @property
    def axes(self) -> list[Any]:
        """The labels along each axis of one observation, if it has any."""
        return []

    @property
    def values(self) -> Any:
        """All the observations, without labels."""
        return self.data.to_numpy() if hasattr(self.data, "to_numpy") else self.data

    @property
    def in_memory(self) -> bool:
        return True

    @property
    def size(self) -> int:
        """About how many numbers one observation has."""
        return size_of(self.data[0])

    def variables(self) -> list[tuple[str, Any, bool]]:
        """Each column of a table: its name, its values, and whether it is declared to hold categories."""
        return [(str(place), column, False) for place, column in enumerate(self.values.reshape(self.n, -1).T)]

    def loaded(self) -> "Container":
        """The same, after any computation that it stands for."""
        return self

    def between(self, start: int, stop: int) -> Any:
        return self.data[start:stop]

    def take(self, positions: Ints) -> Any:
        return self.data[positions]

    def in_order(self, rows: Ints) -> "Container":
        """These rows with their labels, in a container of the user's kind."""
        return attrs.evolve(self, given=(part := self.take(rows)), data=part)

    def shuffled(self, order: Ints) -> Any:
        """Like `given`, with the observations in this order and the labels where they were."""
        return self.given[order]

    def like(self, objects: Any, rows: Ints) -> Any:
        """Like `given`, with new objects in place of those in these rows, and without the other rows."""
        if hasattr(self.given, "sample_names") and hasattr(objects, "sample_names"):  # scikit-fda's labels
            return objects.copy(sample_names=[self.given.sample_names[row] for row in rows.tolist()])
        return objects

    def labelled(self, values: Floats, rows: Ints | slice, columns: Any = None) -> Any:
        """Numbers for these rows, as a pandas object if the rows have labels."""
        if self.labels is None:
            return values
        import pandas as pd

        index = self.labels[rows]
        return pd.Series(values, index) if values.ndim == 1 else pd.DataFrame(values, index, columns)


def size_of(item: Any) -> int:
    if isinstance(item, list | tuple):
        return len(item) * size_of(item[0]) if item else 1
    size = getattr(item, "size", 1)
    return max(1, size) if isinstance(size, int) else 1
