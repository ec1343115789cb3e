"""The terms of a user's own statistic: xi, for the pictures, and then the value of their function."""

import math
import numbers
from collections.abc import Callable
from typing import Any, ClassVar, TypeAlias

import attrs
import numpy as np

from objspace._utils.text import function_name
from objspace._utils.types import Floats, Ints
from objspace.engine.centred.whole import centre
from objspace.engine.xi import Distances, FeatureValues, Xi

OfDistances: TypeAlias = Callable[[Floats], Any]


@attrs.frozen(eq=False)
class OwnKind:
    """With a `mean`, the distances are scaled to have it.

    That is for a model's refits. Their residuals are a little smaller than the observed ones, and nothing says how the
    function grows with its distances.
    """

    names: ClassVar[tuple[str, ...]] = ("distance", "own")
    feature_sets: ClassVar[int] = 0
    uses_features: ClassVar[bool] = False

    function: OfDistances
    mean: float | None = None

    def floats_needed(self, n: int, max_lag: int, n_resamples: int) -> int:
        return Xi.floats_needed(n, max_lag, n_resamples) + 3 * n**2

    def of(self, distances: Distances, max_lag: int, features: FeatureValues | None = None) -> "OwnTerms":
        assert isinstance(distances, np.ndarray)
        factor = 1.0 if self.mean is None else self.mean / (distances.mean() or 1)
        kept = factor * distances
        return OwnTerms(max_lag, centre(distances), self.function, kept)


@attrs.frozen(eq=False)
class OwnTerms(Xi):
    foreign = True

    function: OfDistances
    distances: Floats

    @property
    def kind(self) -> OwnKind:
        return OwnKind(self.function, float(self.distances.mean()))

    def under(self, orders: Ints) -> Floats:
        values = [self._value(self.distances.take(order, axis=0).take(order, axis=1)) for order in orders]
        return np.column_stack([super().under(orders), values])

    def _value(self, distances: Floats) -> float:
        name = function_name(self.function)
        try:
            value = self.function(distances)
        except (MemoryError, Warning):
            raise
        except Exception as error:
            raise ValueError(f"the statistic {name} raised {type(error).__name__}: {error}") from error
        if isinstance(value, np.ndarray | np.generic) and value.size == 1 and not np.ma.is_masked(value):
            value = value.item()
        if not isinstance(value, numbers.Real) or not math.isfinite(value):
            found = f"an array of shape {value.shape}" if getattr(value, "shape", ()) else repr(value)
            raise ValueError(
                f"the statistic {name} returned {found:.60}. It must return one finite number, for the distances in "
                "any order of the observations"
            )
        return float(value)

    def units(self) -> Floats:
        return np.append(super().units(), 1.0)

    def excess(self, rows: Floats, first_lag: int = 1) -> Floats:
        return rows
