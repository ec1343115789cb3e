"""Is one series dependent on another, at any lead or lag in reach?

Each view at each shift is put on the scale of -log p. The statistic is the weighted sum of 1 / p over the views and a
window of lags, and it is ranked among the windows of far shifts.
"""

import math
from typing import NamedTuple

import numpy as np
import scipy

from objspace._utils.arguments import stream
from objspace._utils.types import Floats, Ints, Marks
from objspace.engine.links import LINKS
from objspace.engine.pvalues import tail_share
from objspace.engine.shifts.null import above_median, in_blocks
from objspace.engine.shifts.products import Circle
from objspace.engine.views.covariance import Linear
from objspace.engine.views.transforms import Transforms
from objspace.runtime.blas import serial_blas
from objspace.runtime.parallel import Workers

TAIL = 0.1
LARGEST_NEG_LOG_P = 300.0
CHANCE = 3.0  # over n, which the distance correlation of independent data seldom passes
MOST_OVERLAP = 20
FAIR_PART = 0.6
CLOSE_COPY = 0.5  # a squared correlation from which every view rejects, so that their p-values no longer rank them
NOISE = 1e-9
STREAM = (0, 3)


class Leads(NamedTuple):
    """By lag, from -reach to reach. The evidence is strongest at `lag`, and at each in one of the `views`.

    `null_strengths` are those of the other shifts. `effective` is how many independent times would make the two
    series' products vary as much by chance.
    """

    pvalue: float
    lag: int
    views: list[str]
    effective: float
    strengths: Floats
    null_strengths: Floats
    pvalues: Floats
    adjusted_pvalues: Floats


def leads_of(
    first: Transforms, second: Transforms, slots: Ints, reach: int, least: int, seed: int, workers: Workers
) -> Leads:
    """The p-value can fall to about 1 / `least`. Windows overlap, so that takes some for each lag.

    A short series has too few shifts, so the second is also run backward in blocks, which no true lag survives.
    """
    circle, n, rng = Circle.of(slots, reach), len(slots), stream(seed, *STREAM)
    lags, shifts = np.arange(-reach, reach + 1), np.arange(circle.length)
    usable = circle.counts >= np.median(circle.counts) / 2
    far = usable & (np.minimum(shifts, circle.length - shifts) > 2 * reach)
    further = max(0, math.ceil((least * min(reach + 1, MOST_OVERLAP) - far.sum()) / usable.sum()))
    orders = np.array([np.arange(n), *(in_blocks(n, rng)[::-1] for _ in range(further))])
    is_null = np.vstack([far, np.tile(usable, (further, 1))])
    found = workers.map(_of_view, (first, second, orders, circle), list(LINKS), "views", local=True)
    views = dict(zip(LINKS, found, strict=True))
    neg_log_p = {view: _neg_log_p(above_median(values), is_null) for view, values in views.items()}
    scores = np.sum([LINKS[view].weight * np.exp(each) for view, each in neg_log_p.items()], axis=0)
    weights = 1 / (1 + np.abs(lags))
    sums = scipy.ndimage.correlate1d(scores, weights, mode="wrap")
    maxima = scipy.ndimage.grey_dilation(np.log(scores), structure=np.log(weights)[None], mode="wrap")
    overlapping = np.setdiff1d(np.arange(-2 * reach, 2 * reach + 1), 0)
    pvalue = float(_ranked(sums[0, :1], sums, is_null, sums[0, overlapping])[0])
    alone = _ranked(scores[0, lags], scores, is_null, np.empty(0))
    adjusted = _ranked(np.log(weights * scores[0, lags]), maxima, is_null, maxima[0, overlapping])
    lag = int(lags[scores[0, lags].argmax()])
    strengths = views["distance"] / np.maximum(circle.counts, 1)
    linear = views["linear"][0] / np.maximum(circle.counts, 1)
    is_linear = linear > np.maximum(CLOSE_COPY, FAIR_PART * strengths[0])
    return Leads(
        pvalue,
        lag,
        [
            "linear" if is_linear[at] else _simplest({view: each[0, at] for view, each in neg_log_p.items()})
            for at in lags
        ],
        n / _shared_memory(first, second),
        strengths[0, lags],
        strengths[is_null],
        alone,
        np.maximum(adjusted, np.maximum(alone, pvalue)),
    )


@serial_blas()
def _shared_memory(first: Transforms, second: Transforms) -> float:
    """By Bartlett's formula, from each one's distance correlation with itself, which is about a square."""
    n = first.n
    circle, lags = Circle.of(np.arange(n), n // 4), np.arange(1, n // 4)
    own = [Linear().by_shift(each, each, np.arange(n)[None], circle)[0, lags] / n for each in (first, second)]
    return 1 + 2 * float(np.sqrt(np.maximum(own[0] - CHANCE / n, 0) * np.maximum(own[1] - CHANCE / n, 0)).sum())


def _simplest(neg_log_p: dict[str, float]) -> str:
    """A strong link of one kind shows in most views."""
    most = max(neg_log_p.values())
    return next(view for view, each in neg_log_p.items() if each >= min(most, FAIR_PART * most))


def _of_view(shared: tuple[Transforms, Transforms, Ints, Circle], view: str) -> Floats:
    return LINKS[view].by_shift(*shared)


def _neg_log_p(values: Floats, is_null: Marks) -> Floats:
    """-log p, less a constant, by an exponential tail through the largest null values."""
    null = values[is_null]
    start = np.quantile(null, 1 - TAIL)
    scale = np.maximum(null - start, 0).mean() / TAIL
    if scale <= NOISE:
        return np.full(values.shape, -LARGEST_NEG_LOG_P)
    neg_log_p = (values - start) / scale
    beyond = np.maximum(neg_log_p - LARGEST_NEG_LOG_P, 0)
    return np.asarray(np.maximum(neg_log_p - beyond + np.log1p(beyond), -LARGEST_NEG_LOG_P))


def _ranked(observed: Floats, values: Floats, is_null: Marks, overlapping: Floats) -> Floats:
    """Large values come in clumps, so the windows that overlap the observed one must count too.

    Blocks lose a little of the series' own dependence, so they may not overrule the plain shifts.
    """
    pooled, plain = np.append(values[is_null], overlapping), values[0][is_null[0]]
    among_all = (1 + len(pooled) * tail_share(pooled, observed, NOISE)) / (1 + len(pooled))
    return np.maximum(among_all, tail_share(plain, observed, NOISE) * len(plain) / (1 + len(plain)))
