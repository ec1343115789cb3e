"""The one season of a series, for a summary that fits no model: the search's own candidates, penalty and checks."""

import math

import numpy as np

from objspace._utils.types import Floats, Ints
from objspace.model.autoregression import effective_dimension, least_squares, without_first_lag
from objspace.model.columns import left_by, orthonormal, without_far_outliers
from objspace.model.search.penalties import Penalties
from objspace.model.search.periods import calendar_lengths, is_near, lasts, periods_in, stands_out
from objspace.runtime.blas import serial_blas
from objspace.series.time.timeline import Timeline

COMPONENTS = 3
SHORTEST, LONGEST_SEARCHED = 12, 1 << 16
LAGS = 3  # with which an autoregression can swing like a season, but for keeping time
PERFECT = 1e-12  # of the sum of squares


@serial_blas()
def season_in(values: Floats, timeline: Timeline) -> float | None:
    """Its period in steps, if the leading coordinates have one. A row that is not finite is left out."""
    values = values[:LONGEST_SEARCHED, :COMPONENTS]
    known = np.flatnonzero(np.isfinite(values).all(axis=1))
    if len(known) < SHORTEST or not values[known].any():
        return None
    slots = known if timeline.slots is None else timeline.slots[known]
    slots = slots - slots[0]
    series = _without_trend(values[known] / np.abs(values[known]).max(), slots)
    innovations = without_first_lag(series)
    penalties = Penalties(len(series), effective_dimension(innovations))
    candidates = dict(periods_in(innovations, slots[1:], penalties))
    for period, count in list(candidates.items()):  # all that one gains may be from a cycle that divides it
        candidates = {period / parts: count // parts for parts in range(2, count + 1)} | candidates
    gains = {period: _gain(period, count, series, slots, penalties) for period, count in candidates.items()}
    # Among those that pay, a further harmonic must be worth its penalty once more: a multiple fits a little by chance.
    harmonic = 2 * penalties.further(penalties.dimension)
    worth = {period: gain - harmonic * candidates[period] for period, gain in gains.items() if gain > 0}
    for period in sorted(worth, key=worth.__getitem__, reverse=True):
        columns = waves(period, candidates[period], slots[1:])
        if stands_out(period, innovations, slots[1:], penalties) and lasts(columns, innovations):
            return next((each for each in calendar_lengths(timeline) if is_near(each, period, slots[-1])), period)
    return None


def _without_trend(values: Floats, slots: Ints) -> Floats:
    """A line, with the outliers then cut short."""
    series = left_by(orthonormal(np.ones(len(slots)), slots / slots[-1]), values)
    if (series**2).sum() <= PERFECT * (values**2).sum():
        return np.zeros_like(series)
    return without_far_outliers(series)


def waves(period: float, harmonics: int, slots: Ints) -> Floats:
    angles = 2 * np.pi * np.outer(slots % period / period, np.arange(1, harmonics + 1))
    return np.hstack([np.cos(angles), np.sin(angles)])


def _gain(period: float, harmonics: int, series: Floats, slots: Ints, penalties: Penalties) -> float:
    """Of a season beside an autoregression, beyond its penalty."""
    constant, floor = np.ones((len(series), 1)), PERFECT * (series**2).sum()
    season = orthonormal(constant, waves(period, harmonics, slots))
    rows = len(series) - LAGS * (1 + series.shape[1]) - season.shape[1]
    if rows < season.shape[1]:
        return 0.0
    rest = left_by(season, series)
    if (rest**2).sum() <= math.sqrt(PERFECT) * (series**2).sum():  # an autoregression would fit it as perfectly
        misfit = 1 / PERFECT
    else:
        misfit = max(_left_by_lags(series), floor) / max(_left_by_lags(rest), floor)
    penalty = penalties.season(season.shape[1] - 1, searched=True, fraction=period % 1 > 0)
    return float(penalties.dimension * rows * math.log(misfit) - penalty)


def _left_by_lags(series: Floats) -> float:
    lagged = [series[None, LAGS - lag : len(series) - lag] for lag in range(LAGS + 1)]
    return float((least_squares(lagged, np.full(LAGS, series.shape[1])).residuals ** 2).sum())
