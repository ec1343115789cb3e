"""The seasons that are worth scoring: those of the calendar, and those that the periodogram shows."""

from collections.abc import Iterator
from contextlib import suppress

import numpy as np
import scipy

from objspace._utils.types import Floats, Ints
from objspace.model.columns import left_by, orthonormal
from objspace.model.search.penalties import Penalties
from objspace.model.terms.cycle import Cycle
from objspace.series.time.seasons import seconds_in
from objspace.series.time.timeline import Timeline

MOST_HARMONICS = 24
FEWEST_CYCLES, FEWEST_CALENDAR_CYCLES = 3, 1.95
LONGEST_WHOLE = 400  # longer whole periods are found as fractions, and then rounded
COMPONENTS = 10
FINER = 8  # frequencies of the periodogram, for each that is independent
WIDEST_GAPS = 20  # steps for each observation; with more, no period is searched for
NEIGHBOURS = 10  # independent frequencies on each side
SHOWING = 0.1  # the chance with which noise makes one harmonic show
FEW_CYCLES = 12
LEAST_AGREEMENT = 0.25


def calendar_periods(timeline: Timeline) -> list[str]:
    if (clock := timeline.dates) is None:
        return []
    span = np.ptp(timeline.elapsed) + timeline.step
    return [
        name for name in ("day", "week", "month", "year") if span >= FEWEST_CALENDAR_CYCLES * seconds_in(name, clock)
    ]


def calendar_lengths(timeline: Timeline) -> list[float]:
    """Those of the day, the week and the year, in steps."""
    cycles = []
    for name in calendar_periods(timeline):
        with suppress(ValueError):  # it has no seasons at this step
            cycles += [Cycle.by_calendar(name, timeline)] if name != "month" else []
    return [cycle.length for cycle in cycles]


def is_near(one: float, other: float, steps: int) -> bool:
    """Whether two periods drift apart by less than two cycles in so many steps."""
    return bool(abs(1 / one - 1 / other) * steps < 2)


def periods_in(signal: Floats, slots: Ints, penalties: Penalties) -> Iterator[tuple[float, int]]:
    """The best whole period of a signal at these steps, and the best fraction, each with the harmonics that show."""
    signal, span = signal[:, :COMPONENTS] - signal[:, :COMPONENTS].mean(axis=0), int(slots[-1]) + 1
    if not signal.any() or not 2 * FEWEST_CYCLES <= span <= WIDEST_GAPS * len(slots):
        return
    size, filled = 2 * scipy.fft.next_fast_len(FINER * span // 2), np.zeros((span, signal.shape[1]))
    filled[slots] = signal
    power = np.zeros(size // 2 + 1)
    for column in filled.T:
        power += np.abs(scipy.fft.rfft(column, size)) ** 2
    gains = 2 * penalties.dimension * power / _background(power, size / span, penalties.dimension)
    lowest = int(np.ceil(FEWEST_CYCLES * size / span))
    peak = size / (lowest + gains[lowest:].argmax())
    if whole := _best(np.arange(2, min(LONGEST_WHOLE, span // FEWEST_CYCLES) + 1), gains, penalties):
        yield int(whole[0]), whole[1]
    # The highest peak may be a cycle of its own, or a harmonic of a longer one.
    multiples = peak * np.arange(1, 7)
    roughs = (_best(each, gains, penalties) for each in (multiples[:1], multiples[multiples * FEWEST_CYCLES <= span]))
    for period, harmonics in dict.fromkeys(filter(None, roughs)):
        fraction = _refined(period, harmonics, signal, slots)
        yield round(fraction), harmonics
        yield int(fraction) if fraction.is_integer() else fraction, harmonics


def _background(power: Floats, finer: float, dimension: float) -> Floats:
    """The power around each frequency. A cycle stands out from that, while a drift has much at all slow ones."""
    step = max(1, round(finer / 2))
    medians = scipy.ndimage.median_filter(power[::step], 4 * NEIGHBOURS + 1, mode="mirror")
    background = np.interp(np.arange(len(power)), np.arange(0, len(power), step), medians)
    return np.asarray(
        np.maximum(background, 1e-12 * power.max()) * 2 * dimension / scipy.special.chdtri(2 * dimension, 0.5)
    )


def _best(periods: Floats | Ints, gains: Floats, penalties: Penalties) -> tuple[float, int] | None:
    """A period and its number of harmonics. Half of those must show, or two seasons would pass for a long one."""
    counts = np.arange(1, MOST_HARMONICS + 1)
    frequencies = counts / periods[:, None]
    own = gains[np.round(np.minimum(frequencies, 0.5) * 2 * (len(gains) - 1)).astype(int)]
    own = np.where(frequencies < 0.5, own, own / 2)  # the fastest wave has no sine
    showing = np.cumsum(own > scipy.special.chdtri(2 * penalties.dimension, SHOWING), axis=1)
    worth = np.cumsum(own, axis=1) - 0.7 * penalties.season(2 * counts, searched=True)
    worth[(frequencies > 0.5) | (2 * showing < counts)] = 0
    if worth.max(initial=0) <= 0:
        return None
    place, last = np.unravel_index(worth.argmax(), worth.shape)
    return float(periods[place]), int(counts[last])


def _refined(period: float, harmonics: int, signal: Floats, slots: Ints) -> float:
    """By least squares, and with no more digits than matter over the series."""

    def left(period: float) -> float:
        angles = 2 * np.pi * np.outer(slots / period, np.arange(1, min(harmonics, 6) + 1))
        waves = np.column_stack([np.ones(len(slots)), np.cos(angles), np.sin(angles)])
        products = waves.T @ signal
        return -float((products * np.linalg.lstsq(waves.T @ waves, products, rcond=1e-9)[0]).sum())

    slip = period**2 / (slots[-1] + 1)  # a change that adds up to one cycle
    bounds = max(2, period - slip / 4 / harmonics**0.5), period + slip / 4 / harmonics**0.5
    best = scipy.optimize.minimize_scalar(left, bounds=bounds, method="bounded", options={"xatol": slip / 2000})
    noise = max(((signal**2).sum() + best.fun) / signal.size, 0)
    rounded = [round(float(best.x), digits) for digits in range(1, 8)]
    return next((each for each in rounded if left(each) <= best.fun + noise), rounded[-1])


def stands_out(period: float, signal: Floats, slots: Ints, penalties: Penalties) -> bool:
    """Whether a cycle of few turns has far more power than the slower and the faster ones beside it."""
    span = slots[-1] - slots[0] + 1
    turns = span / period + np.array([0, -4, -3, -2, -1.3, 1.3, 2, 3])
    if turns[0] > FEW_CYCLES:
        return True
    angles = 2 * np.pi * np.outer(turns[turns >= 1], slots / span)
    own, *beside = ((np.cos(angles) @ signal) ** 2 + (np.sin(angles) @ signal) ** 2).sum(axis=1)
    degrees = 2 * penalties.dimension
    return bool(own > np.median(beside) * scipy.special.chdtri(degrees, 0.001) / degrees)


def lasts(columns: Floats, errors: Floats) -> bool:
    """Whether a season is there in each third of what the rest leaves. A drift or a few events gain too, but not so."""
    pattern = errors - left_by(orthonormal(np.ones(len(errors)), columns), errors)
    thirds = zip(np.array_split(pattern, 3), np.array_split(errors, 3), strict=True)
    return all((own * found).sum() >= LEAST_AGREEMENT * (own**2).sum() for own, found in thirds)
