"""Do several chains have the same distribution? An analysis of variance by distances, which allows for their memory."""

from collections.abc import Sequence
from typing import NamedTuple

import attrs
import numpy as np
from scipy.special import fdtrc

from objspace.analyses.size.memory import Chain, Kernel
from objspace.analyses.size.nystrom import Placed
from objspace.model.autoregression import effective_dimension


@attrs.frozen
class OneChain:
    """Its own size, and how far it is `apart`: its energy distance from all the draws, over the mean distance."""

    name: str
    n: int
    effective_size: float
    apart: float


class Comparison(NamedTuple):
    """`spread` is n times the squared error of one chain's mean point: its mean distance times its tau."""

    rows: tuple[OneChain, ...]
    agreement: float | None  # None if every chain is stuck
    pvalue: float
    spread: float


def compare(names: Sequence[str], chains: Sequence[Chain], placed: Sequence[Placed], seed: int) -> Comparison:
    """The p-value is by Satterthwaite's approximation, with as many directions as the chains wander in."""
    kernels = [Kernel([chain], *chain.pairs.mean_distances(seed)) for chain in chains]
    lengths, within = np.array([chain.pairs.n for chain in chains]), np.array([each.means.mean() for each in kernels])
    memories = [each.memory() if mean else None for each, mean in zip(kernels, within, strict=True)]
    taus = np.array([n if each is None else each.tau for each, n in zip(memories, lengths, strict=True)])
    points, n = np.array([each.mean for each in placed]), lengths.sum()
    apart = ((points - lengths @ points / n) ** 2).sum(axis=1)
    total, spread = lengths @ (within + apart), float(np.mean(within * taus))
    between = (n * total - lengths**2 @ within) / (n**2 - lengths @ lengths)
    inside = lengths**2 @ within / (lengths @ (lengths - 1))
    directions = effective_dimension(np.vstack([each.blocks - each.mean for each in placed]))
    degrees = sum(2 / max(each.down, 0.01) ** 2 for each in memories if each is not None)
    ratio = lengths @ apart / (len(chains) - 1) / spread if spread else np.inf
    pvalue = fdtrc(directions * (len(chains) - 1), degrees or 1, ratio)
    figures = zip(names, lengths.tolist(), (lengths / taus).tolist(), (apart * n / total).tolist(), strict=True)
    agreement = float(between / inside) if inside else None
    return Comparison(tuple(OneChain(*each) for each in figures), agreement, float(pvalue), spread)
