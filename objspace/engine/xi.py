"""The terms from which a statistic is formed, for any order of the observations."""

from collections.abc import Iterator
from typing import ClassVar, NamedTuple, Protocol, Self, TypeAlias

import attrs
import numpy as np

from objspace._utils.types import Floats, Ints, Marks
from objspace.engine.centred.base import Centred, Reorderable
from objspace.engine.centred.whole import centre
from objspace.engine.landmarks.centred import featured, summed
from objspace.engine.landmarks.features import ToLandmarks, unchanged
from objspace.engine.shifts.products import Circle, by_shift, kernel_of
from objspace.runtime.blas import serial_blas

Distances: TypeAlias = Floats | ToLandmarks


class FeatureValues(NamedTuple):
    """One column a feature. Those that are `unranked` hold clusters, within which a model's error decides the order."""

    values: Floats
    unranked: Marks | None = None


class TermsKind(Protocol):
    """What makes terms from distances: the class `Xi`, a subclass, or a set of views."""

    @property
    def names(self) -> tuple[str, ...]:
        """Those of its views. Its null draws also serve a statistic that needs only some of them."""

    @property
    def feature_sets(self) -> int:
        """How many copies of the landmarks' features its terms hold."""

    @property
    def uses_features(self) -> bool:
        """Whether it needs the objects' own features beside their distances."""

    def floats_needed(self, n: int, max_lag: int, n_resamples: int) -> int: ...

    def of(self, distances: Distances, max_lag: int, features: FeatureValues | None = None) -> "Xi": ...


@attrs.frozen(eq=False)
class Xi:
    """xi at lags 1 to `max_lag`. A statistic that needs further terms appends them in a subclass."""

    names: ClassVar[tuple[str, ...]] = ("distance",)
    feature_sets: ClassVar[int] = 1
    uses_features: ClassVar[bool] = False
    foreign: ClassVar[bool] = False  # whether they run a user's code, which is not known to be safe in threads

    max_lag: int
    centred: Centred

    @classmethod
    def of(cls, distances: Distances, max_lag: int, features: FeatureValues | None = None) -> Self:
        """The terms of these distances. A matrix is centred in place."""
        if isinstance(distances, np.ndarray):
            return cls(max_lag, centre(distances))
        return cls(max_lag, featured(distances, [unchanged])[0][0])

    @classmethod
    def floats_needed(cls, n: int, max_lag: int, n_resamples: int) -> int:
        """The memory beside the distance matrix: the draws, and the kernel's scratch space."""
        return 3 * n_resamples * max_lag + 2048 * n

    @property
    def kind(self) -> TermsKind:
        """What makes the same terms of other distances."""
        return type(self)

    def under(self, orders: Ints) -> Floats:
        """The terms, with one row for each row of `orders`."""
        assert isinstance(self.centred, Reorderable)
        return self.centred.xi(self.max_lag, orders)

    def observed(self) -> Floats:
        """The terms with the observations in their own order, as one row."""
        with serial_blas():
            return self.under(np.arange(self.centred.n)[None])

    def units(self) -> Floats:
        """What each term grows with, when the distances do."""
        return np.full(self.max_lag, self.centred.variance)

    def excess(self, rows: Floats, first_lag: int = 1) -> Floats:
        """How far each term is above its mean over all the rows. The `first_lag` then weighs as lag 1 would.

        Fitting a model shifts xi, mostly downward, and dependence can only raise it.
        """
        return np.asarray(np.maximum(rows - rows.mean(axis=0), 0)[:, first_lag - 1 :])

    def by_shift(self, orders: Ints, circle: Circle, nearest: int) -> Iterator[tuple[Floats, Ints, float]]:
        """For each view: its values between the series and every shift of it in these orders, its lags and its unit."""
        assert isinstance(self.centred, Reorderable)
        kernel = kernel_of(self.centred)
        yield by_shift(kernel, kernel, orders, circle, nearest), np.arange(1, self.max_lag + 1), self.centred.variance


class SummedXi(Xi):
    """For a null that needs no other order. Under landmarks, nothing is then kept of single observations."""

    feature_sets = 0

    @classmethod
    def of(cls, distances: Distances, max_lag: int, features: FeatureValues | None = None) -> Self:
        if isinstance(distances, np.ndarray):
            return super().of(distances, max_lag)
        return cls(max_lag, summed(distances, max_lag))

    def observed(self) -> Floats:
        with serial_blas():
            return self.centred.observed_xi(self.max_lag)
