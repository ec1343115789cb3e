"""How many first draws to leave out, when a start has not settled: the burn-in."""

import math
from typing import NamedTuple

import numpy as np
from scipy.special import stdtr

from objspace._utils.types import Floats, Ints
from objspace.analyses.size.classical import Segments, Variances, folded_scores, some_rows
from objspace.engine.views.scores import normal_scores

FALSE_ALARMS = 0.001
SHORTEST_START, LONGEST_START = 5, 0.4  # draws, and the share of a chain
MARGIN = 2  # a start fades, so it lasts longer than it shows
LONE = 20  # times as far out as any later draw, for a first draw alone
SMALLEST_SIZE = 15  # of what is left
MOST_SKEWED = 1.0


class Step(NamedTuple):
    """The first so many draws differ from the rest. A line through all the draws may fit better."""

    pvalue: float
    length: int
    is_a_drift: bool


def burn_in(values: Floats, chains: Segments) -> int:
    """So many that the rest shows no such start. 0 if there is none, or if half of the draws are not enough."""
    count, half = 0, int(chains.lengths.min()) // 2
    while more := _far_out(values, chains.after(count)) or _different(values, chains.after(count)):
        if count == half or more > half:
            return 0
        count = min(_rounded_up(count + MARGIN * more), half)
    return count if count and _is_enough(values, chains.after(count)) else 0


def _is_enough(values: Floats, chains: Segments) -> bool:
    """A random walk starts far from where it ends too, and no part of it is settled."""
    kept, halves = chains.places(), Segments.of(chains.lengths).halves()
    sizes = (Variances.of(normal_scores(rows[:, kept]), halves).effective_size() for rows in some_rows(values))
    return bool(np.median(np.concatenate(list(sizes))) >= SMALLEST_SIZE)


def _far_out(values: Floats, chains: Segments) -> int:
    """If a chain starts well beyond all that the later halves reach: how long it takes to come among them."""
    later, reach = chains.later_halves().places(), np.zeros(len(values))
    for rows in some_rows(values):
        sizes = np.abs(rows - np.median(rows[:, later], axis=1, keepdims=True))
        units = np.median(sizes[:, later], axis=1)
        has_one = units > 1e-12 * np.abs(rows[:, later]).max(axis=1)
        reach = np.maximum(reach, (sizes[has_one] / units[has_one, None]).max(axis=0, initial=0))
    usual, high, most = np.quantile(reach[later], [0.5, 0.9, 1])
    first, second = reach[chains.starts], reach[chains.starts + 1]
    is_far = (np.minimum(first, second) > 2 * most - high) | (first > LONE * most)
    runs = (reach[start : start + length] for start, length in np.transpose(chains)[is_far])
    return max((int((own <= max(usual, own[len(own) // 2 :].mean())).argmax()) for own in runs), default=0)


def _different(values: Floats, chains: Segments) -> int:
    """How many first draws differ most from the rest, in level or in spread, if that is beyond chance."""
    longest = int(LONGEST_START * chains.lengths.min())
    if longest < SHORTEST_START:
        return 0
    cuts = np.unique(np.geomspace(SHORTEST_START, longest, 1 + int(math.log2(longest / SHORTEST_START))).astype(int))
    kept, own = chains.places(), Segments.of(chains.lengths)
    steps = [
        _clearest_step(scores(rows[:, kept]), own, cuts)
        for rows in some_rows(values)
        for scores in (normal_scores, folded_scores)
    ]
    step = min(steps)
    return step.length if 2 * values.shape[1] * step.pvalue < FALSE_ALARMS and not step.is_a_drift else 0


def _clearest_step(scores: Floats, chains: Segments, cuts: Ints) -> Step:
    """In one chain or in all together, against the memory of the later halves."""
    deviations = scores - scores.mean(axis=1, keepdims=True)
    # A rare value that comes in one run may come at the start.
    scores = scores[np.abs((deviations**2 * deviations).mean(axis=1)) < MOST_SKEWED * scores.var(axis=1) ** 1.5]
    if not len(scores):
        return Step(1, 0, False)
    long_run, degrees = Variances.of(scores, chains.later_halves()).long_run()
    long_run = np.maximum(long_run, scores.var(axis=1))
    starts, lengths = (each[:, None] for each in chains)
    sums = np.pad(scores.cumsum(axis=1), [(0, 0), (1, 0)])
    before, whole = sums[:, starts + cuts] - sums[:, starts], sums[:, starts + lengths] - sums[:, starts]
    contrasts = _with_their_sum((before - whole * cuts / lengths) / np.sqrt(cuts * (1 - cuts / lengths)))
    tests = contrasts[0].size
    pvalues = 2 * tests * stdtr(degrees, -np.abs(contrasts).max(axis=(1, 2)) / np.sqrt(long_run))
    feature = int(pvalues.argmin())
    chain, cut = np.unravel_index(np.abs(contrasts[feature]).argmax(), contrasts.shape[1:])
    slopes = np.array([_along_a_line(own) for own in np.split(scores[feature], chains.starts[1:])])
    is_a_drift = abs(_with_their_sum(slopes[None, :, None])[0, chain, 0]) > abs(contrasts[feature, chain, cut])
    return Step(float(pvalues[feature]), int(cuts[cut]), bool(is_a_drift))


def _with_their_sum(contrasts: Floats) -> Floats:
    """Those of several chains, on the second axis, and after them their sum on the same scale."""
    count = contrasts.shape[1]
    return np.hstack([contrasts, contrasts.sum(axis=1, keepdims=True) / np.sqrt(count)]) if count > 1 else contrasts


def _along_a_line(scores: Floats) -> float:
    line = np.linspace(-1, 1, len(scores))
    return float(scores @ line / np.linalg.norm(line))


def _rounded_up(count: int) -> int:
    """To 10, 15, 20, ..., 100, 150, 200, ..."""
    unit = max(1, 10 ** int(math.log10(count)) // 2)
    return math.ceil(count / unit) * unit
