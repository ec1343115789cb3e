"""The null for `min_lag`: the series against far shifts of itself, which keep its dependence at the nearer lags."""

import attrs
import numpy as np

from objspace._utils.arguments import stream
from objspace._utils.types import Floats, Ints
from objspace.engine.nulls.base import Null
from objspace.engine.shifts.null import above_median, in_blocks
from objspace.engine.shifts.products import Circle
from objspace.engine.xi import Xi
from objspace.runtime.blas import serial_blas
from objspace.runtime.parallel import Workers

ORDERS_AT_ONCE = 16
FAR_LAG, FEWEST_SPANS = 4, 25  # from such a min_lag on, a series of fewer such spans is rejected too often


@attrs.frozen
class Shifts(Null):
    """Terms of the lags below `min_lag` are zero, and so are those that pairs of observations do not show."""

    title = "shifts"
    source = "The test against shifts is objspace's own."
    assumption = "Nearer lags may be dependent. This is an approximation for a stationary series."
    reorders = True
    joint = True

    min_lag: int = 2

    @property
    def first_lag(self) -> int:
        return self.min_lag

    def excess(self, terms: Xi, rows: Floats) -> Floats:
        return terms.excess(rows, self.min_lag)

    @serial_blas()
    def observed(self, terms: Xi) -> Floats:
        return self._rows(terms, np.arange(terms.centred.n)[None], [np.zeros(1, dtype=np.int64)])

    def draw(self, terms: Xi, n_resamples: int, seed: int, workers: Workers) -> Floats:
        """The copy is cut into a few blocks, which gives far more shifts than the series has observations."""
        rng, circle, orders, missing = stream(seed, 0), _circle(terms), [], n_resamples
        starts: list[Ints] = []
        while missing > 0:
            order = in_blocks(terms.centred.n, rng)
            if len(clear := self._clear_windows(order, circle, terms.max_lag)[:: self.min_lag]):
                orders.append(order)
                starts.append(rng.permutation(clear)[:missing])
                missing -= len(clear)
        pieces = [slice(first, first + ORDERS_AT_ONCE) for first in range(0, len(orders), ORDERS_AT_ONCE)]
        shared = self, terms, np.array(orders), starts
        return np.vstack(list(workers.map(_piece, shared, pieces, "shifts", local=True)))

    def notes(self, n: int) -> list[str]:
        if self.min_lag < FAR_LAG or n >= FEWEST_SPANS * self.min_lag:
            return []
        return [
            f"The series is only {n // self.min_lag} times as long as min_lag. The test can then reject a sound "
            "series up to twice as often as its level says."
        ]

    def _clear_windows(self, order: Ints, circle: Circle, max_lag: int) -> Ints:
        """The shifts from which on no lag that is tested brings a block near to itself."""
        offsets = np.unique(np.arange(len(order)) - order)
        meeting = np.add.outer(offsets, np.arange(1 - self.min_lag - max_lag, 0)) % circle.length
        return np.setdiff1d(np.arange(circle.length), meeting)

    def _rows(self, terms: Xi, orders: Ints, starts: list[Ints]) -> Floats:
        circle, columns = _circle(terms), []
        for shifted, lags, unit in terms.by_shift(orders, circle, self.min_lag):
            values = above_median(shifted) * unit
            windows = [own[np.add.outer(at, lags) % circle.length] for own, at in zip(values, starts, strict=True)]
            columns.append(np.vstack(windows) * (lags >= self.min_lag))
        return np.hstack(columns)


def _piece(shared: tuple[Shifts, Xi, Ints, list[Ints]], piece: slice) -> Floats:
    null, terms, orders, starts = shared
    return null._rows(terms, orders[piece], starts[piece])


def _circle(terms: Xi) -> Circle:
    return Circle.of(np.arange(terms.centred.n), terms.max_lag)
