"""Sums over the objects that an order puts close in time: for near repeats, and for episodes."""

import numpy as np

from objspace._utils.types import Floats, Ints, Singles
from objspace.runtime.compiling import compiled, compiled_sums

RETURNING = 0.03  # the share of objects that come back
CLOSEST = 1e-3  # no pair counts as rarer than this, beside a usual nearest neighbour


@compiled_sums
def distances_between(features: Singles, orders: Ints, lag: int, out: Singles) -> None:
    for r in range(len(orders)):
        for t in range(out.shape[1]):
            one, other, square = features[orders[r, t]], features[orders[r, t + lag]], np.float32(0)
            for k in range(len(one)):
                square += (one[k] - other[k]) ** 2
            out[r, t] = square / 2


@compiled
def repeat_ratios(distances: Singles, orders: Ints, nearest: Singles, others: int, dimension: float) -> Floats:
    """For each order, the log likelihood ratio that a few objects come back as one of their nearest neighbours.

    A pair's rank among each one's neighbours is averaged. It is below 1 if the pair is far closer than the next.
    """
    ratios, lag = np.zeros(len(orders)), orders.shape[1] - distances.shape[1]
    for r in range(len(orders)):
        for t in range(distances.shape[1]):
            distance, one, other = distances[r, t], orders[r, t], orders[r, t + lag]
            if distance < nearest[one, -1] and distance < nearest[other, -1]:
                rank = (_rank(distance, nearest[one], dimension) + _rank(distance, nearest[other], dimension)) / 2
                ratios[r] += np.log1p(RETURNING * others / 2 * rank**-1.5)
    return ratios


@compiled
def _rank(distance: float, nearest: Singles, dimension: float) -> float:
    closer, farther = np.searchsorted(nearest, distance), np.searchsorted(nearest, distance, side="right")
    if closer or farther > 1:
        return float(closer + farther + 1) / 2
    return max(CLOSEST, min(1.0, 2 * float(distance / nearest[farther]) ** dimension))


@compiled_sums
def step_closeness(rows: Floats, orders: Ints) -> Floats:
    """For each order and step: 1 if its two rows are equal, 0 if they are unrelated, and -1 if they are opposite."""
    closeness = np.zeros((len(orders), orders.shape[1] - 1))
    for r in range(len(orders)):
        for t in range(closeness.shape[1]):
            one, other, product, squares = rows[orders[r, t]], rows[orders[r, t + 1]], 0.0, 0.0
            for k in range(len(one)):
                product += one[k] * other[k]
                squares += one[k] * one[k] + other[k] * other[k]
            closeness[r, t] = 2 * product / squares if squares else 0.0
    return closeness


@compiled_sums
def scan(scores: Floats, widths: Ints) -> tuple[Floats, Ints]:
    """For each row and width, the largest sum of a window in standard errors, less what chance gives, and its start.

    That allowance is Dümbgen and Spokoiny's (2001), which keeps the many short windows from winning.
    """
    n, shape = scores.shape[1], (len(scores), len(widths))
    best, starts, sums = np.empty(shape), np.zeros(shape, np.int64), np.zeros(n + 1)
    for r in range(len(scores)):
        for t in range(n):
            sums[t + 1] = sums[t] + scores[r, t]
        for k, width in enumerate(widths):
            largest = -np.inf
            for t in range(n + 1 - width):
                if sums[t + width] - sums[t] > largest:
                    largest, starts[r, k] = sums[t + width] - sums[t], t
            best[r, k] = largest / np.sqrt(width) - np.sqrt(2 * np.log(np.e * n / width))
    return best, starts
