"""What a fitted model predicts, and its parts, as objects like those of the series."""

import math
from functools import partial
from typing import Any

import attrs
import numpy as np

from objspace._utils.text import label_text
from objspace.model.fitting import Fit
from objspace.model.terms.breaks import Breaks
from objspace.model.terms.kinks import Kinks
from objspace.model.terms.season import Season
from objspace.model.terms.trend import Trend
from objspace.plot.tracing import MOST_COORDINATES, trace_of_values
from objspace.results.trace import Trace
from objspace.runtime.blas import serial_blas
from objspace.space.measuring.coordinates import Coordinates
from objspace.space.measuring.distances import Sample
from objspace.space.measuring.inverse_map import NoInverseMapError, objects_at
from objspace.space.measuring.projection import evenly_spaced, levels_of, step_for

COMPARED = 500


class Parts:
    """The parts of a fitted `Model`. Those that are objects come in the container, units and labels of the series.

    Where the space has no inverse map from its coordinates, asking for them raises a ValueError that says so.

    Attributes
    ----------
    coefficients
        The main figures of the fit, each named in words.
    volatility
        The standard deviation of each error, or for objects the root of its mean squared distance. It is None unless
        the model has `volatility=True`.
    """

    def __init__(self, sample: Sample, fit: Fit) -> None:
        self.coefficients = dict(fit.record.coefficients)
        self.volatility = _sizes(sample, fit)
        # The inverse map can take longer than the test, so each part waits until it is asked for.
        makers = {"fitted": _fitted, "trend": _trend, "seasons": _seasons}
        self._waiting = {name: partial(maker, sample, fit) for name, maker in makers.items()}
        self._made: dict[str, Any] = {}

    @property
    def fitted(self) -> Any:
        """What the model predicts of each observation, but for those that lack the past that it needs."""
        return self._part("fitted")

    @property
    def trend(self) -> Any:
        """The level at each time, from the trend, the breaks and the kinks. None if the model has none."""
        return self._part("trend")

    @property
    def seasons(self) -> dict[Any, Any]:
        """For each period, one turn of its cycle around the series' mean, under the labels of the first such turn."""
        return dict(self._part("seasons"))

    def _part(self, name: str) -> Any:
        self._make(name)
        if isinstance(part := self._made[name], NoInverseMapError):
            raise NoInverseMapError(str(part))
        return part

    def _make(self, name: str) -> None:
        try:
            if name not in self._made:
                self._made[name] = self._waiting[name]()
        except NoInverseMapError as error:
            self._made[name] = error

    def __getstate__(self) -> dict[str, Any]:
        """With every part made, since a space may be one that cannot be pickled."""
        for name in self._waiting:
            self._make(name)
        return vars(self) | {"_waiting": {}}

    def __repr__(self) -> str:
        return "Parts(fitted, trend, seasons, coefficients, volatility)"


@serial_blas()
def residuals_of(sample: Sample, fit: Fit) -> Any:
    """In the space's own coordinates. A column keeps the series' name for it only if it is in that column's units."""
    are_standardised, coordinates = fit.estimation.volatility is not None, fit.coordinates
    values = coordinates.in_own_rows(fit.estimation.residuals) / (coordinates.scale if are_standardised else 1)
    if sample.timeline.labels is None:
        return values
    columns = sample.series.source.columns
    if coordinates.origin == "scaling" or columns is None or len(columns) != values.shape[1]:
        columns = None
    elif not _are_the_values(sample, coordinates):
        columns = [f"coordinate {place}" for place in range(len(columns))]
    elif are_standardised:
        columns = [f"standardised {label_text(name)}" for name in columns]
    return sample.series.tabulated(values, fit.rows, columns)


def _are_the_values(sample: Sample, coordinates: Coordinates) -> bool:
    """Whether the coordinates differ between observations as the series' own numbers do."""
    shown = evenly_spaced(sample.n, COMPARED)
    try:
        values = np.asarray(sample.series.container.take(shown), dtype=np.float64).reshape(len(shown), -1)
    except (TypeError, ValueError):
        return False
    rows = coordinates.in_own_rows(coordinates.values[shown] - coordinates.values[0])
    return values.shape == rows.shape and np.allclose(values - values[0], rows, 1e-6, 1e-6 * coordinates.scale)


def _sizes(sample: Sample, fit: Fit) -> Any:
    if fit.estimation.volatility is None:
        return None
    sizes = fit.coordinates.scale * fit.estimation.volatility.sizes
    return sizes if sample.timeline.labels is None else sample.series.tabulated(sizes, fit.rows)


def _fitted(sample: Sample, fit: Fit) -> Any:
    return objects_at(sample, fit.coordinates, fit.predictions[fit.rows], fit.rows)


def _trend(sample: Sample, fit: Fit) -> Any:
    level = fit.sum_of(Trend, Breaks, Kinks)
    return None if level is None else objects_at(sample, fit.coordinates, level, np.arange(sample.n))


def _seasons(sample: Sample, fit: Fit) -> dict[Any, Any]:
    turns = {term: term.once_round() for term in fit.design.having(Season)}
    return {
        term.cycle.period: objects_at(sample, fit.coordinates, fit.effects[term][turn], turn)
        for term, turn in turns.items()
    }


def trace_of_fit(sample: Sample, fit: Fit) -> Trace:
    step, scale = step_for(sample.n), fit.coordinates.scale
    predicted = slice(step * math.ceil(fit.rows[0] / step), None, step)
    values, fitted = fit.coordinates.values[::step, :MOST_COORDINATES], fit.predictions[predicted, :MOST_COORDINATES]
    trace = trace_of_values(
        sample, "series", scale * values, scale * fitted, levels_of(sample.objects, slice(None, None, step))
    )
    if fit.estimation.volatility is None:
        return trace
    sizes = np.full(sample.n, np.nan)
    sizes[fit.rows] = scale * fit.estimation.volatility.sizes
    return attrs.evolve(trace, sizes=sizes[predicted])
