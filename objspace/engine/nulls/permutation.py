"""The null distribution over random orders of the observations: exact for i.i.d. data."""

import numpy as np

from objspace._utils.arguments import stream
from objspace._utils.parallel import Workers
from objspace._utils.types import Floats, Ints
from objspace.engine.nulls.base import Null
from objspace.engine.xi import Xi


class Permutation(Null):
    title = "permutations"
    assumption = (
        "The p-values and bands assume i.i.d. data. Dependence at one lag can make others look "
        "significant; method 'dependent-bootstrap' tests each lag while allowing dependence at the others."
    )
    reorders = True

    def draw(self, terms: Xi, n_resamples: int, seed: int, workers: Workers) -> Floats:
        pieces = workers.map(_draw_chunk, (terms, seed), chunks(terms.centred.n, n_resamples), self.title)
        return np.concatenate(list(pieces))


def chunks(n: int, n_resamples: int) -> list[range]:
    """Pieces long enough to repay their scratch memory, and short enough to share out and to interrupt."""
    size = 64 if n <= 400 else 32 if n <= 4000 else 2
    return [range(start, min(start + size, n_resamples)) for start in range(0, n_resamples, size)]


def orders(n: int, chunk: range, seed: int) -> Ints:
    """The permutations of one chunk, one a row."""
    return stream(seed, chunk.start).permuted(np.tile(np.arange(n, dtype=np.int64), (len(chunk), 1)), axis=1)


def _draw_chunk(shared: tuple[Xi, int], chunk: range) -> Floats:
    terms, seed = shared
    return terms.under(orders(terms.centred.n, chunk, seed))
