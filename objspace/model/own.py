"""A user's own model: `fit(series)` gives an object with `residuals` and `rebuild(residuals) -> series`."""

import copy
from collections.abc import Iterator, Sequence
from contextlib import suppress
from functools import partial
from typing import Any

import attrs
import numpy as np

from objspace import kit
from objspace._utils.quiet import quiet
from objspace._utils.types import Floats, Ints, Marks
from objspace.engine.nulls.refit import Refitted
from objspace.engine.xi import Distances, FeatureValues
from objspace.model import ties
from objspace.model.measure import Measure
from objspace.model.scaling import coordinates_for_features
from objspace.runtime.parallel import Workers
from objspace.series.containers import container_of
from objspace.series.conversion import Series, as_series
from objspace.space.configured import ConfiguredSpace
from objspace.space.measuring.distances import Sample, sample_of
from objspace.space.measuring.features import Features
from objspace.space.measuring.landmarks import Landmarks

PROTOCOL = "fit(series) must return an object with .residuals and .rebuild(residuals)"
LARGEST_MISMATCH = 0.3  # between the series and its rebuilt self, in standard deviations
MISMATCH = (
    "The model's rebuild does not give the series back from its own residuals, so the resamples may not follow the "
    "fitted model, and the p-value may not hold. Check that rebuild undoes fit."
)
TIED = (
    "Many values are tied, which makes a fitted model's residuals look dependent, so a true model may be rejected. "
    "In a Euclidean space, such as vector:euclidean, they are measured with a little noise that prevents that."
)


@attrs.frozen(eq=False)
class OwnFit:
    """The user's model is never changed. Each set of refits has its own copy, since `fit` may return `self`."""

    model: Any
    fitted: Any
    residuals: Series

    @classmethod
    def of(cls, model: Any, series: Series) -> "OwnFit":
        own = _copied(model)
        fitted = own.fit(_copied(series.container.given))
        if missing := [name for name in ("residuals", "rebuild") if not hasattr(fitted, name)]:
            raise TypeError(f"the model's {PROTOCOL}, but its {type(fitted).__name__} lacks {' and '.join(missing)}")
        if callable(fitted.residuals) and not hasattr(fitted.residuals, "__len__"):
            raise TypeError(f"the model's {PROTOCOL}, where residuals is the series of them, and not a method")
        return cls(own, fitted, as_series(_copied(container_of(fitted.residuals).given)))

    def warnings(self, series: Series) -> list[str]:
        """A wrong `rebuild` would give a wrong p-value, and nothing else would show it."""
        wanted, found = (
            _numbers(series),
            _numbers(as_series(self.fitted.rebuild(_copied(self.residuals.container.given)))),
        )
        if wanted is None or found is None or wanted.shape != found.shape:
            return []
        return [MISMATCH] if (found - wanted).var(0).sum() > LARGEST_MISMATCH**2 * wanted.var(0).sum() else []

    def jitter_size(self, series: Series) -> float:
        """0 unless the series has many ties, and the fit has broken them."""
        values, residuals = _numbers(series), _numbers(self.residuals)
        if values is None or residuals is None:
            return 0.0
        values, residuals = (each / (np.abs(each).max() or 1) for each in (values, residuals))
        kept = ties.tied_share(residuals) > 0.9 * ties.tied_share(values)
        return 0.0 if kept else ties.jitter_size(values, autoregressive=True)


def _numbers(series: Series) -> Floats | None:
    """None for objects that are not arrays."""
    with suppress(TypeError, ValueError):
        values = kit.as_array(series.container.given)
        return values.reshape(len(values), -1)
    return None


@attrs.frozen(eq=False)
class OwnRefitter:
    """With a `measure`, the residuals' distances are those of their embedding, with its jitter.

    With `labels`, each refit also gives those features of its residuals, of which some may be `unranked`.
    """

    fit: OwnFit
    space: ConfiguredSpace
    landmarks: Landmarks | None
    measure: Measure | None = None
    labels: Sequence[Any] | None = None
    unranked: Marks | None = None

    def with_features(self, features: Features, series: Series) -> "OwnRefitter":
        values = _numbers(series)
        are_its_columns = values is not None and values.shape[1] == len(features.labels)
        unranked = ties.tied_columns(values) if values is not None and are_its_columns else None
        return attrs.evolve(self, labels=features.labels, unranked=unranked)

    def with_jitter(self, sample: Sample, size: float) -> "OwnRefitter | None":
        """None if the space has no embedding to add it to."""
        if (rows := self._embedded(sample)) is None:
            return None
        scale = float(np.abs(rows).max()) or 1.0
        return attrs.evolve(
            self, measure=Measure(scale, self.space.power, self.landmarks, ties.jitter(rows / scale, size))
        )

    def distances(self, sample: Sample, workers: Workers) -> Distances:
        rows = None if self.measure is None else self._embedded(sample)
        return (
            sample.distances(workers)
            if self.measure is None or rows is None
            else self.measure(rows / self.measure.scale)
        )

    def _embedded(self, sample: Sample) -> Floats | None:
        rows = sample.embedding
        return None if rows is None else np.asarray(rows - rows.mean(axis=0))

    def __call__(self, orders: Ints) -> Iterator[Refitted | str]:
        model = _copied(self.fit.model)
        for order in orders:
            try:
                yield self._refitted(model, order)
            except MemoryError:
                raise
            except Exception as error:
                yield f"{type(error).__name__}: {error}"

    def _refitted(self, model: Any, order: Ints) -> Refitted:
        # The first fit has shown its warnings, and a thousand refits would repeat them.
        with quiet():
            series = self.fit.fitted.rebuild(_copied(self.fit.residuals.container.shuffled(order)))
            sample = sample_of(as_series(model.fit(series).residuals), self.space, landmarks=self.landmarks)
        if sample.n != len(order):
            raise ValueError(
                f"the refit has {sample.n} residuals, and the first fit {len(order)}; rebuild must give a series as "
                "long as the original, with its starting values"
            )
        if self.labels is None:
            return self.distances(sample, Workers(1)), None
        features = Features.of(sample, partial(coordinates_for_features, sample, Workers(1))).at(self.labels)
        return self.distances(sample, Workers(1)), FeatureValues(features, self.unranked)


def _copied(item: Any) -> Any:
    with suppress(TypeError, copy.Error):  # it holds a lock or an open file
        return copy.deepcopy(item)
    return item
