"""Spells of time that differ from the rest of the series.

Any dependent series has spells that its permutations lack. So a line, a season and a steady autoregression are taken
out first, and the scans are of what those leave, against its permutations.
"""

from typing import NamedTuple

import numpy as np

from objspace._utils.arguments import seed_of, stream
from objspace._utils.types import Floats, Ints
from objspace.engine.kernels.pairs import scan, step_closeness
from objspace.engine.nulls.permutation import chunks, orders
from objspace.engine.pvalues import pvalue
from objspace.engine.views.episode import SHORTEST, window_widths
from objspace.engine.views.scores import normal_scores
from objspace.model import ties
from objspace.model.columns import FAR_OUT
from objspace.model.search.season import waves
from objspace.runtime.parallel import Workers

COORDINATES = 40
SHORTEST_SERIES, SHORTEST_OUTLYING = 30, 3
MOST_EPISODES = 5
ORDER, OBSERVATIONS_A_REGRESSOR = 3, 20
HARMONICS = 3
PERFECT = 1e-9
STREAM = (0, 5)


class Spell(NamedTuple):
    """Its `kind` is "persistent" or "outlying". Both ends are included."""

    kind: str
    first: int
    last: int
    pvalue: float


def episodes_of(
    coordinates: Floats, slots: Ints, period: float | None, n_resamples: int, level: float, seed: int, workers: Workers
) -> list[Spell]:
    """The clearest first. Each is cut out before the next is sought, whose p-value is then no smaller."""
    if len(coordinates) < SHORTEST_SERIES:
        return []
    values = coordinates / (np.abs(coordinates).max() or 1)
    errors = _innovations(values, slots, period)
    if np.abs(errors).max() < PERFECT:
        return []
    if size := ties.jitter_size(values, autoregressive=True):
        errors = _steadied(errors + ties.jitter(errors, size), values)
    rows, spells = np.arange(len(errors)), list[Spell]()
    while len(spells) < MOST_EPISODES and len(rows) >= max(SHORTEST_SERIES, 0.6 * len(errors)):
        spell = _clearest(errors[rows], n_resamples, seed_of(stream(seed, *STREAM, len(spells))), workers)
        if spell.pvalue > level:
            break
        first, last = _core(errors[rows], spell) if spell.kind == "outlying" else (spell.first, spell.last)
        least = max([spell.pvalue, *(each.pvalue for each in spells)])
        spells.append(Spell(spell.kind, int(rows[first]), int(rows[last]), least))
        rows = np.r_[rows[: spell.first], rows[spell.last + 1 :]]
    return _joined(spells)


def _joined(spells: list[Spell]) -> list[Spell]:
    """A later one may go on from an earlier one of its kind, or lie on both sides of it."""
    kept: list[Spell] = []
    for spell in spells:
        for place, other in enumerate(kept):
            if other.kind == spell.kind and spell.first <= other.last + 1 and other.first <= spell.last + 1:
                kept[place] = other._replace(first=min(other.first, spell.first), last=max(other.last, spell.last))
                break
        else:
            kept.append(spell)
    return kept


def _core(errors: Floats, spell: Spell) -> tuple[int, int]:
    """The part of a spell in which the errors' own sizes make a change likeliest. Ranks hide how far out they are."""
    n, lengths = len(errors), np.linalg.norm(errors, axis=1)
    sums, best = np.append(0, np.cumsum(lengths[spell.first : spell.last + 1])), (np.inf, spell.first, spell.last)
    usual = (lengths.sum() - sums[-1]) / (n - len(sums) + 1) + PERFECT
    for width in np.unique(np.geomspace(min(SHORTEST_OUTLYING, len(sums) - 1), len(sums) - 1, 100).round().astype(int)):
        start = int((inside := sums[width:] - sums[:-width]).argmax())
        means = np.maximum([inside[start] / width, (lengths.sum() - inside[start]) / (n - width)], usual)
        best = min(best, (np.log(means) @ [width, n - width], spell.first + start, spell.first + start + width - 1))
    return best[1], best[2]


def _steadied(errors: Floats, values: Floats) -> Floats:
    """The error of a count grows with the count before it, in a steady series too."""
    before = np.append(0, np.linalg.norm(values[:-1] - np.median(values, axis=0), axis=1))
    design, lengths = np.column_stack([np.ones(len(before)), before > 0, before]), np.linalg.norm(errors, axis=1)
    expected = design @ np.linalg.lstsq(design, lengths)[0]
    return np.asarray(errors / np.maximum(expected, lengths.mean() / FAR_OUT)[:, None])


def _innovations(values: Floats, slots: Ints, period: float | None) -> Floats:
    """An outlier may carry over to the next step or not, so each error is the smaller of those two."""
    n, centred = len(values), values - np.median(values, axis=0)
    lengths = np.linalg.norm(centred, axis=1, keepdims=True)
    longest = FAR_OUT / 2 * (np.median(lengths) or lengths.mean()) or 1
    cut = centred * longest / np.maximum(lengths, longest)
    passed_over = cut[np.maximum.accumulate(np.arange(n) * (lengths[:, 0] <= longest))]
    steady = [np.ones(n), slots / slots[-1]]
    if period is not None:
        steady += list(waves(period, min(HARMONICS, int(period // 2), n // OBSERVATIONS_A_REGRESSOR), slots).T)
    count, errors = n // OBSERVATIONS_A_REGRESSOR, np.empty((2, *values.shape))
    for place in range(values.shape[1]):
        fitted, *designs = (
            np.column_stack([*steady, *_past(each, place, count)]) for each in (cut, passed_over, centred)
        )
        coefficients = np.linalg.lstsq(fitted[1:], cut[1:, place])[0]
        errors[:, :, place] = [centred[:, place] - design @ coefficients for design in designs]
    return np.asarray(errors[np.linalg.norm(errors, axis=2).argmin(axis=0), np.arange(n)])


def _past(values: Floats, place: int, count: int) -> list[Floats]:
    """A coordinate's own lags, and the first lag of so many leading ones. The first value stands for those before."""
    steps = np.arange(len(values))
    own = [values[np.maximum(steps - lag, 0), place] for lag in range(1, 1 + min(ORDER, count))]
    return own + list(values[np.maximum(steps - 1, 0), : min(count, COORDINATES // 4)].T)


def _clearest(errors: Floats, n_resamples: int, seed: int, workers: Workers) -> Spell:
    """The two scans share the level."""
    n, sizes = len(errors), normal_scores(np.linalg.norm(errors, axis=1)[None])[0]
    shared = np.ascontiguousarray(errors), sizes, seed
    drawn = workers.map(_draw_chunk, shared, chunks(n, n_resamples), "episodes", local=True)
    observed = _scores(*shared[:2], np.arange(n)[None])
    totals = np.vstack([_totals(observed), *drawn])
    pvalues = [pvalue(column) for column in totals.T]
    standardised = (totals[0] - totals.mean(axis=0)) / (totals.std(axis=0) + PERFECT)
    outlying = (pvalues[1], -standardised[1]) <= (pvalues[0], -standardised[0])
    start, stop = _window(observed[1][0], SHORTEST_OUTLYING) if outlying else _window(observed[0][0], SHORTEST)
    adjusted = min(1.0, 2 * min(pvalues))
    return Spell("outlying", start, stop - 1, adjusted) if outlying else Spell("persistent", start, stop, adjusted)


def _scores(errors: Floats, sizes: Floats, some: Ints) -> tuple[Floats, Floats]:
    """In these orders: how close each error is to the one before, and how large it is."""
    return normal_scores(step_closeness(errors, some)), sizes[some]


def _totals(scores: tuple[Floats, Floats]) -> Floats:
    scans = zip(scores, (SHORTEST, SHORTEST_OUTLYING), strict=True)
    return np.column_stack([scan(each, window_widths(each.shape[1], least))[0].max(axis=1) for each, least in scans])


def _draw_chunk(shared: tuple[Floats, Floats, int], chunk: range) -> Floats:
    errors, sizes, seed = shared
    return _totals(_scores(errors, sizes, orders(len(errors), chunk, seed)))


def _window(scores: Floats, shortest: int) -> tuple[int, int]:
    """The start and the stop of the best one, among all widths near the best of the scan's own."""
    widths = window_widths(len(scores), shortest)
    best = int(scan(scores[None], widths)[0].argmax())
    near = np.unique(
        np.linspace(widths[max(best - 1, 0)], widths[min(best + 1, len(widths) - 1)], 200).astype(np.int64)
    )
    totals, starts = scan(scores[None], near)
    best = int(totals.argmax())
    return int(starts[0, best]), int(starts[0, best] + near[best])
