"""The null distribution of a model's residuals: reorder them, rebuild the series, refit, and take the new residuals.

Fitting leaves its own pattern in the residuals, which only a refit repeats. It is an approximation.
"""

from collections.abc import Callable, Iterable
from typing import TypeAlias

import attrs
import numpy as np

from objspace._utils.types import Floats, Ints
from objspace.engine.nulls.permutation import Permutation, chunks
from objspace.engine.xi import Distances, FeatureValues, TermsKind, Xi
from objspace.runtime.parallel import Workers

Refitted: TypeAlias = tuple[Distances, FeatureValues | None]  # of a refit's residuals, with features if they are wanted
Refitter: TypeAlias = Callable[[Ints], Iterable[Refitted | str]]  # for each order, that or why the refit failed
SLOW_CHUNK = 16


@attrs.frozen(eq=False)
class ResidualPermutation(Permutation):
    """For a fit that is the same in every order within the strata, and so needs no refit. It is exact."""

    fitted = True

    failures: list[str] = attrs.field(factory=list)

    def excess(self, terms: Xi, rows: Floats) -> Floats:
        return terms.excess(rows)

    def expected(self, xi: Floats) -> Floats:
        return np.asarray(xi[1:].mean(axis=0))


@attrs.frozen(eq=False)
class Refit(ResidualPermutation):
    """A refit that fails gives a row of NaN, and adds its cause to `failures`.

    `foreign` is for a user's code, which can be slow and is not known to be safe in threads. It runs in other
    processes, unless it is `serial`.
    """

    refitter: Refitter = attrs.field(kw_only=True)
    foreign: bool = False
    serial: bool = False

    def draw(self, terms: Xi, n_resamples: int, seed: int, workers: Workers) -> Floats:
        n, units = terms.centred.n, terms.units()
        pieces = chunks(n, n_resamples, SLOW_CHUNK if self.foreign else None)
        shared = (attrs.evolve(self, failures=[]), terms.kind, n, terms.max_lag, len(units), seed)
        workers, rows = attrs.evolve(workers, count=1) if self.serial else workers, []
        workers = workers.for_foreign(terms.kind) if terms.foreign else workers
        thread_safe = not (self.foreign or terms.foreign)
        for found, failures in workers.map(_draw_chunk, shared, pieces, "refits", thread_safe=thread_safe):
            rows.append(found)
            self.failures.extend(failures)
        # Each draw is in units of its own residuals' spread, which makes it nearly pivotal.
        return np.concatenate(rows) * units


def _draw_chunk(shared: tuple[Refit, TermsKind, int, int, int, int], chunk: range) -> tuple[Floats, list[str]]:
    null, kind, n, max_lag, width, seed = shared
    rows, failures, in_order = np.full((len(chunk), width), np.nan), [], np.arange(n)[None]
    for row, refitted in zip(rows, null.refitter(null.orders(n, chunk, seed)), strict=True):
        if isinstance(refitted, str):
            failures.append(refitted)
        else:
            distances, features = refitted
            terms = kind.of(distances, max_lag, features)
            units = terms.units()
            row[:] = terms.under(in_order)[0] / np.where(units > 0, units, 1)
    return rows, failures
