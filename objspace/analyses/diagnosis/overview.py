"""A series and the parts of its description as one number a time, in the data's own units where it has any."""

from collections.abc import Callable
from contextlib import suppress
from typing import Any, NamedTuple

import attrs
import numpy as np

from objspace import kit
from objspace._utils.text import label_text
from objspace._utils.types import Floats, Ints
from objspace.model.fitting import Fit
from objspace.model.terms.breaks import Breaks
from objspace.model.terms.kinks import Kinks
from objspace.model.terms.season import Season
from objspace.model.terms.trend import Trend
from objspace.results.base import array_field
from objspace.series.conversion import as_series
from objspace.space.measuring.coordinates import Coordinates
from objspace.space.measuring.distances import Sample
from objspace.space.measuring.inverse_map import objects_at
from objspace.space.measuring.projection import step_for

TELLING = 0.7  # the correlation with the leading coordinate from which on a number stands for the objects


@attrs.frozen(kw_only=True)
class Overview:
    """Of the observations that a `Trace` shows. A part that the description lacks is empty.

    `number` says what the values are. `level` has the trend and the breaks, and `seasonal` those with the seasons.
    Where there is no prediction, `fitted` is infinite.
    """

    number: str
    logarithmic: bool = False
    values: Floats = array_field()
    fitted: Floats = array_field(default=())
    level: Floats = array_field(default=())
    seasonal: Floats = array_field(default=())


class _Number(NamedTuple):
    words: str
    of: Callable[[Floats], Floats]  # a stack of objects
    logarithmic: bool = False


def overview_of(sample: Sample, coordinates: Coordinates, fit: Fit | None, sign: float) -> Overview:
    """Without an inverse map to arrays, it shows the leading coordinate, with this sign."""
    parts = {"values": coordinates.values}
    if fit is not None:
        parts |= {"fitted": fit.predictions} if fit.design.history.predictors or fit.effects else {}
        parts |= {} if (level := fit.sum_of(Trend, Breaks, Kinks)) is None else {"level": level}
        if fit.design.having(Season) and (seasonal := fit.sum_of(Trend, Breaks, Kinks, Season)) is not None:
            parts["seasonal"] = seasonal
    shown = np.arange(0, sample.n, step_for(sample.n))
    with suppress(TypeError, ValueError):
        arrays = {name: _arrays(sample, coordinates, values, shown) for name, values in parts.items()}
        number = _number(sample, arrays["values"], coordinates.values[shown, 0])
        numbers: dict[str, Any] = {name: number.of(each) for name, each in arrays.items()}
        if sample.space.reads == "network":  # the inverse map sets negative weights to 0, which would lift every fit
            design = np.column_stack([np.ones(len(shown)), coordinates.values[shown]])
            slopes = np.linalg.lstsq(design, numbers["values"], rcond=1e-9)[0]
            numbers = {name: slopes[0] + values[shown] @ slopes[1:] for name, values in parts.items()}
        return Overview(number=number.words, logarithmic=number.logarithmic, **numbers)
    numbers = {name: sign * coordinates.scale * values[shown, 0] for name, values in parts.items()}
    return Overview(number="leading coordinate", **numbers)


def _arrays(sample: Sample, coordinates: Coordinates, values: Floats, shown: Ints) -> Floats:
    """In time order, with NaN where the values have it."""
    known = np.isfinite(values[shown, 0])
    objects = as_series(objects_at(sample, coordinates, values[shown[known]], shown[known])).container
    found = kit.as_array(objects.between(0, objects.n))
    arrays = np.full((len(shown), *found.shape[1:]), np.nan)
    arrays[known] = found
    return arrays


def _number(sample: Sample, arrays: Floats, leading: Floats) -> _Number:
    """The plainest number that moves with the leading coordinate, or else the one entry that does so most."""
    flat, columns = arrays.reshape(len(arrays), -1), sample.series.source.columns
    names = list(columns) if columns is not None and len(columns) == flat.shape[1] else []
    if flat.shape[1] == 1:
        return _Number(label_text(names[0]) if names and isinstance(names[0], str) else "value", _entry(0))
    if sample.space.reads == "matrix" and arrays.ndim == 3 and (np.einsum("tii->ti", arrays) > 0).all():
        return _Number("mean of the diagonal", lambda each: np.einsum("tii->ti", each).mean(axis=1), logarithmic=True)
    if sample.space.reads == "network":
        return _Number("sum of the adjacency matrix", lambda each: each.reshape(len(each), -1).sum(axis=1))
    totals = flat.sum(axis=1)
    if np.ptp(totals) > 1e-3 * np.abs(totals).max():
        plain = _Number(f"mean of the {flat.shape[1]:,} values", lambda each: each.reshape(len(each), -1).mean(axis=1))
    else:
        support = _support(names, flat.shape[1])
        plain = _Number("mean of the distribution", lambda each: each @ support / each.sum(axis=1))
    spreads, numbers = flat.std(axis=0), plain.of(arrays)
    if abs(numbers @ leading) > TELLING * len(leading) * numbers.std() * leading.std() > 0:
        return plain
    place = int((np.abs(leading @ (flat - flat.mean(axis=0))) / np.sqrt(np.where(spreads > 0, spreads, 1))).argmax())
    return _Number(label_text(names[place]) if names else f"entry {place}", _entry(place))


def _support(names: list[Any], size: int) -> Floats:
    """The names of the columns as numbers, or zeros if they are none."""
    with suppress(TypeError, ValueError):
        return np.array(names, dtype=float) if names else np.zeros(size)
    return np.zeros(size)


def _entry(place: int) -> Callable[[Floats], Floats]:
    return lambda arrays: arrays.reshape(len(arrays), -1)[:, place]
