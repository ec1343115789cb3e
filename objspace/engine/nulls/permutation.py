"""The null distribution over random orders of the observations: exact for i.i.d. data."""

import attrs
import numpy as np

from objspace._utils.arguments import stream
from objspace._utils.types import Floats, Ints
from objspace.engine.nulls.base import Null
from objspace.engine.xi import Xi
from objspace.runtime.parallel import Workers


@attrs.frozen(eq=False)
class Permutation(Null):
    """With `strata`, observations change places only with others that have the same number there."""

    title = "permutations"
    assumption = (
        "The p-values and bands assume i.i.d. data. Dependence at one lag can make others look "
        "significant; method 'dependent-bootstrap' tests each lag while allowing dependence at the others."
    )
    reorders = joint = True

    strata: Ints | None = None

    def draw(self, terms: Xi, n_resamples: int, seed: int, workers: Workers) -> Floats:
        shared, pieces = (self, terms, seed), chunks(terms.centred.n, n_resamples)
        workers = workers.for_foreign(terms.kind) if terms.foreign else workers
        return np.concatenate(list(workers.map(_draw_chunk, shared, pieces, self.title, thread_safe=not terms.foreign)))

    def orders(self, n: int, chunk: range, seed: int) -> Ints:
        if self.strata is None:
            return orders(n, chunk, seed)
        return orders_within(self.strata, len(chunk), stream(seed, chunk.start))


def chunks(n: int, n_resamples: int, longest: int | None = None) -> list[range]:
    """Pieces long enough to repay their scratch memory, and short enough to share out and to interrupt."""
    size = 64 if n <= 400 else 32 if n <= 4000 else 2
    size = min(size, longest or size)
    return [range(start, min(start + size, n_resamples)) for start in range(0, n_resamples, size)]


def orders(n: int, chunk: range, seed: int) -> Ints:
    """The permutations of one chunk, one a row."""
    return stream(seed, chunk.start).permuted(np.tile(np.arange(n, dtype=np.int64), (len(chunk), 1)), axis=1)


def orders_within(strata: Ints, count: int, rng: np.random.Generator) -> Ints:
    """Random permutations, one a row, that keep each observation in its stratum."""
    found = np.empty((count, len(strata)), dtype=np.int64)
    found[:, np.argsort(strata, kind="stable")] = np.argsort(2 * strata + rng.random(found.shape), axis=1)
    return found


def _draw_chunk(shared: tuple[Permutation, Xi, int], chunk: range) -> Floats:
    null, terms, seed = shared
    return terms.under(null.orders(terms.centred.n, chunk, seed))
