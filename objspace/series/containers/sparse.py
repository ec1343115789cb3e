"""scipy's sparse matrices, with one row a time."""

import math
from typing import Any, Self

from objspace._utils.types import Ints
from objspace.series.containers.base import Container, library_of


def is_sparse(given: Any) -> bool:
    return library_of(given) == "scipy" and hasattr(given, "tocsr")


class SparseRows(Container):
    """Its parts are lists of rows, which stay sparse."""

    comes_apart = True

    @classmethod
    def of(cls, given: Any) -> Self:
        return cls(given, given.tocsr())

    @property
    def size(self) -> int:
        return min(int(self.data.shape[1]), max(1, math.ceil(2 * self.data.nnz / max(1, self.n))))

    def between(self, start: int, stop: int) -> Any:
        return list(self.data[start:stop])

    def take(self, positions: Ints) -> Any:
        return list(self.data[positions])

    def shuffled(self, order: Ints) -> Any:
        return self.data[order]
