"""The values of several views, side by side, as the terms of a statistic."""

from collections.abc import Iterable, Iterator
from typing import Self

import attrs
import numpy as np

from objspace._utils.types import Floats, Ints
from objspace.engine.shifts.products import Circle
from objspace.engine.views.base import View
from objspace.engine.views.covariance import Distance
from objspace.engine.views.transforms import Transforms
from objspace.engine.xi import Distances, FeatureValues, Xi


@attrs.frozen(eq=False)
class ViewSet:
    """The `TermsKind` of some views, by their names."""

    views: dict[str, View]

    @classmethod
    def having(cls, views: Iterable[View]) -> Self:
        """The distance view comes first, since all terms start with xi."""
        return cls({view.name: view for view in (Distance(), *views)})

    @property
    def names(self) -> tuple[str, ...]:
        return tuple(self.views)

    @property
    def uses_closeness(self) -> bool:
        return any(view.uses_closeness for view in self.views.values())

    @property
    def uses_pairs(self) -> bool:
        return any(view.uses_pairs for view in self.views.values())

    @property
    def uses_features(self) -> bool:
        return any(view.uses_features for view in self.views.values())

    @property
    def feature_sets(self) -> int:
        return 3 + 3 * self.uses_closeness + self.uses_pairs

    def floats_needed(self, n: int, max_lag: int, n_resamples: int) -> int:
        return (3 + self.uses_closeness + 2 * self.uses_pairs) * (4 * n_resamples * max_lag + n**2)

    def of(self, distances: Distances, max_lag: int, features: FeatureValues | None = None) -> "Views":
        transforms = Transforms.of(distances, with_pairs=self.uses_pairs)
        if self.uses_features:
            assert features is not None
            transforms = transforms.with_features(features)
        if self.uses_closeness:
            transforms = transforms.with_closeness()
        return Views(max_lag, transforms.distance, self, transforms)


@attrs.frozen(eq=False)
class Views(Xi):
    view_set: ViewSet
    transforms: Transforms

    @property
    def kind(self) -> ViewSet:
        return self.view_set

    def _with_lags(self) -> list[tuple[View, Ints]]:
        return [(view, view.lags(self.max_lag)) for view in self.view_set.views.values()]

    def under(self, orders: Ints) -> Floats:
        own = self.transforms
        return np.hstack(
            [
                view.values(own, lags, orders) if view.applies(own) else np.zeros((len(orders), len(lags)))
                for view, lags in self._with_lags()
            ]
        )

    def split(self, values: Floats) -> dict[str, Floats]:
        """The output of `under` by view."""
        ends = np.cumsum([len(lags) for _, lags in self._with_lags()])
        return dict(zip(self.view_set.names, np.split(values, ends[:-1], axis=1), strict=True))

    def units(self) -> Floats:
        return np.concatenate([np.full(len(lags), view.unit(self.transforms)) for view, lags in self._with_lags()])

    def excess(self, rows: Floats, first_lag: int = 1) -> Floats:
        """Each component takes the side that it needs, and has its own weights for the lags."""
        return np.asarray(rows - rows.mean(axis=0))

    def by_shift(self, orders: Ints, circle: Circle, nearest: int) -> Iterator[tuple[Floats, Ints, float]]:
        own = self.transforms
        for view, lags in self._with_lags():
            yield view.by_shift(own, own, orders, circle, nearest), lags, view.unit(own)
