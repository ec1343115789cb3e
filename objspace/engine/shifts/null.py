"""The views of the omnibus statistic that pairs of observations show, at every shift."""

import numpy as np

from objspace._utils.types import Floats, Ints
from objspace.engine.centred.base import Reorderable
from objspace.engine.shifts.products import Circle, Features, Kernel, by_shift, kernel_of
from objspace.engine.views.transforms import Views, standardised

OF_DISTANCES = {"distance": "centred", "linear": "linear", "local": "local"}
BLOCKS = 4


def view_by_shift(view: str, first: Views, second: Views, orders: Ints, circle: Circle, nearest: int = 1) -> Floats:
    """One row for each order of the second series. The last two views set one's position against the other's size."""
    if view in ("volatility", "magnitude"):
        scores = [
            standardised(each.ranks**2 if view == "volatility" else each.outlyingness) for each in (first, second)
        ]
        return np.asarray(circle.correlate(scores[0], scores[1][orders]) / np.sqrt(np.maximum(circle.counts, 1)))
    kernels: tuple[Kernel, Kernel]
    if view in OF_DISTANCES:
        centred: list[Reorderable] = [getattr(each, OF_DISTANCES[view]) for each in (first, second)]
        kernels = kernel_of(centred[0]), kernel_of(centred[1])
    elif view == "first's size":
        kernels = Features(standardised(first.ranks)[None]), kernel_of(second.centred)
    else:
        kernels = kernel_of(first.centred), Features(standardised(second.ranks)[None])
    return by_shift(*kernels, orders, circle, nearest)


def above_median(values: Floats) -> Floats:
    """Each series' own dependence, and whatever was fitted to it, adds about the same at every shift."""
    return np.asarray(values - np.median(values, axis=-1, keepdims=True))


def in_blocks(n: int, rng: np.random.Generator) -> Ints:
    """An order that moves a few long blocks, and so keeps nearly all of a series' own dependence."""
    cuts = np.sort(rng.choice(np.arange(1, n), BLOCKS - 1, replace=False))
    blocks = np.split(np.arange(n), cuts)
    return np.concatenate([blocks[place] for place in rng.permutation(BLOCKS)])
