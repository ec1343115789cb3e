"""scipy's metrics between sets, by their own names. A row is the set of the columns in which it is not zero."""

from typing import Any

import attrs
import numpy as np

from objspace._utils.types import Floats
from objspace.space.builtin import sparse
from objspace.space.builtin.metrics import InOwnUnits, Rows, totals_of


class BetweenSets(InOwnUnits):
    """Each is a function of how many columns are in both sets, in only the first, in only the second, or in neither."""

    used_for = "Sets, such as baskets or the species at a site: rows of zeros and ones, sparse rows, or Python's sets"

    def validate(self, series: Any) -> Any:
        objects = super().validate(series)
        if sparse.are_sparse(objects):
            return [attrs.evolve(row, values=np.ones(len(row.values))) for row in objects]
        return 1.0 * (objects != 0)

    def features(self, objects: Any, series: Any) -> dict[Any, Floats]:
        return {label: 1.0 * (column != 0) for label, column in super().features(objects, series).items()}

    def _dense(self, first: Floats, second: Floats) -> Any:
        first, second = 1.0 * (first != 0), 1.0 * (second != 0)
        return self._of_sizes(first @ second.T, first.sum(axis=1), second.sum(axis=1), first.shape[1])

    def _sparse(self, first: Rows, second: Rows) -> Any:
        sizes, other_sizes = totals_of(first), totals_of(second)
        both = (np.add.outer(sizes, other_sizes) - sparse.summed(first, second, "unequal")) / 2
        return self._of_sizes(both, sizes, other_sizes, first[0].width)

    def _of_sizes(self, both: Floats, sizes: Floats, other_sizes: Floats, width: int) -> Any:
        first, second = sizes[:, None] - both, other_sizes - both
        apart, together = self._weighed(both, first, second, width - both - first - second)
        return apart / np.where(apart > 0, apart + together, 1)

    def _weighed(self, both: Floats, first: Floats, second: Floats, neither: Floats) -> tuple[Any, Any]:
        """The distance is the first of these, as a share of their sum."""
        raise NotImplementedError

    def from_coordinates(self, rows: Floats, objects: Floats, series: Any) -> Floats:
        """The members that are likelier than not."""
        return super().from_coordinates(np.where(rows > 0.5, 1.0, 0.0), objects, series)


class Jaccard(BetweenSets):
    """The share of two sets' members that only one of them has

    Strong negative type: one less this distance is a strictly positive-definite kernel.

    Shape: (n, d), in which any value but zero is a member, or n sets.

    Source: Bouchard, Jousselme and Doré (2013).
    """

    name, negative_type = "vector:jaccard", "strong"

    def _weighed(self, both: Floats, first: Floats, second: Floats, neither: Floats) -> tuple[Any, Any]:
        return first + second, both


class Dice(BetweenSets):
    """The members that only one set has, over the sum of their sizes; it is no metric

    Negative type, but not strong: between sets of one size it is the Hamming distance.

    Shape: as for vector:jaccard.

    Source: Gower and Legendre (1986).
    """

    name, negative_type, triangle_inequality = "vector:dice", "negative", False

    def _weighed(self, both: Floats, first: Floats, second: Floats, neither: Floats) -> tuple[Any, Any]:
        return first + second, 2 * both


class SokalSneath(BetweenSets):
    """2 j / (1 + j), for the Jaccard distance j

    Strong negative type, which that function keeps.

    Shape: as for vector:jaccard.

    Source: Gower and Legendre (1986).
    """

    name, negative_type = "vector:sokalsneath", "strong"

    def _weighed(self, both: Floats, first: Floats, second: Floats, neither: Floats) -> tuple[Any, Any]:
        return 2 * (first + second), both


class RogersTanimoto(BetweenSets):
    """2 h / (1 + h), for the Hamming distance h

    Strong negative type: that function mixes products of a strictly positive-definite kernel for each column.

    Shape: as for vector:jaccard.

    Source: Gower and Legendre (1986).
    """

    name, negative_type = "vector:rogerstanimoto", "strong"

    def _weighed(self, both: Floats, first: Floats, second: Floats, neither: Floats) -> tuple[Any, Any]:
        return 2 * (first + second), both + neither


class Yule(BetweenSets):
    """1 - Yule's Q, which is no metric

    Not of negative type: it is zero between a set and any part of it.

    Shape: as for vector:jaccard.

    Source: Gower and Legendre (1986).
    """

    name, negative_type, triangle_inequality = "vector:yule", "no", False

    def _weighed(self, both: Floats, first: Floats, second: Floats, neither: Floats) -> tuple[Any, Any]:
        return 2 * first * second, both * neither - first * second


BETWEEN_SETS = (Jaccard, Dice, SokalSneath, RogersTanimoto, Yule)
