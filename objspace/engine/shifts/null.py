"""What makes the shifts of a series a null distribution."""

import numpy as np

from objspace._utils.types import Floats, Ints

BLOCKS = 4


def above_median(values: Floats) -> Floats:
    """Each series' own dependence, and whatever was fitted to it, adds about the same at every shift."""
    return np.asarray(values - np.median(values, axis=-1, keepdims=True))


def in_blocks(n: int, rng: np.random.Generator) -> Ints:
    """An order that moves a few long blocks, and so keeps nearly all of a series' own dependence."""
    cuts = np.sort(rng.choice(np.arange(1, n), BLOCKS - 1, replace=False))
    blocks = np.split(np.arange(n), cuts)
    return np.concatenate([blocks[place] for place in rng.permutation(BLOCKS)])
