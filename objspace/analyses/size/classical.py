"""The classical figures of single numbers in several chains: autocorrelations, tau and R-hat. One row is one feature.

They follow Vehtari, Gelman, Simpson, Carpenter and Bürkner (2021), and allow chains of different lengths.
"""

from collections.abc import Iterator
from functools import cached_property
from typing import NamedTuple, Self

import attrs
import numpy as np
import scipy

from objspace._utils.types import Floats, Ints
from objspace.engine.views.scores import normal_scores

NO_VARIANCE = 1e-12  # of normal scores
BATCHES = 16
NUMBERS_AT_ONCE = 1 << 19


class Segments(NamedTuple):
    """Runs of consecutive draws, among those of all the chains."""

    starts: Ints
    lengths: Ints

    @classmethod
    def of(cls, lengths: Ints) -> Self:
        return cls(np.cumsum(lengths) - lengths, lengths)

    def after(self, count: int | Ints) -> "Segments":
        return Segments(self.starts + count, self.lengths - count)

    def later_halves(self) -> "Segments":
        return self.after(self.lengths - self.lengths // 2)

    def halves(self) -> "Segments":
        return Segments(np.append(self.starts, self.later_halves().starts), np.tile(self.lengths // 2, 2))

    def places(self) -> Ints:
        return np.arange(self.lengths.sum()) + np.repeat(self.starts - self.of(self.lengths).starts, self.lengths)


def some_rows(values: Floats) -> Iterator[Floats]:
    """The columns as rows, as many at a time as take little memory."""
    count = max(1, NUMBERS_AT_ONCE // len(values))
    return (np.ascontiguousarray(values[:, first : first + count].T) for first in range(0, values.shape[1], count))


def folded_scores(rows: Floats) -> Floats:
    """The normal scores of how far each value lies from the median."""
    return normal_scores(np.abs(rows - np.median(rows, axis=1, keepdims=True)))


def lag_products(rows: Floats) -> Floats:
    """The sum of products at each lag, along the last axis."""
    n = rows.shape[-1]
    size = scipy.fft.next_fast_len(2 * n, real=True)
    return np.asarray(scipy.fft.irfft(np.abs(scipy.fft.rfft(rows, size)) ** 2, size)[..., :n])


@attrs.frozen(eq=False, slots=False)
class Variances:
    """Of some segments: the `autocovariances` about their own means, and the variance `between` those means.

    `of_batches` is the variance of the means of long batches within them, times their length.
    """

    autocovariances: Floats
    between: Floats
    of_batches: Floats
    lengths: Ints

    @classmethod
    def of(cls, rows: Floats, segments: Segments) -> Self:
        starts, lengths = segments
        sums, means = np.zeros((len(rows), lengths.max())), np.empty((len(rows), len(lengths)))
        batches, squares = max(2, BATCHES // len(lengths)), np.zeros(len(rows))
        for length in np.unique(lengths):
            own = rows[:, starts[lengths == length, None] + np.arange(length)]
            means[:, lengths == length] = centres = own.mean(axis=2)
            own -= centres[..., None]
            sums[:, :length] += lag_products(own).sum(axis=1)
            for batch in np.array_split(own, batches, axis=2):
                squares += (batch.sum(axis=2) ** 2).sum(axis=1) / max(1, batch.shape[2])
        shares, count = lengths / lengths.sum(), len(lengths)
        between = (means - (means @ shares)[:, None]) ** 2 @ shares * count / max(count - 1, 1)
        return cls(sums / lengths.sum(), between, squares / count / (batches - 1), lengths)

    @property
    def n(self) -> int:
        return int(self.lengths.sum())

    @cached_property
    def within(self) -> Floats:
        return np.maximum(self.autocovariances[:, 0] * self.n / (self.n - len(self.lengths)), NO_VARIANCE)

    @cached_property
    def total(self) -> Floats:
        return np.maximum(self.autocovariances[:, 0] + self.between, NO_VARIANCE)

    def rhat(self) -> Floats:
        """Infinite if the segments differ, and none of them moves."""
        is_frozen = (self.within == NO_VARIANCE) & (self.total > NO_VARIANCE)
        return np.where(is_frozen, np.inf, np.sqrt(self.total / self.within))

    def effective_size(self) -> Floats:
        """A difference between the segments counts as a correlation at every lag."""
        tau, _ = _initial_sum(1 - (self.within[:, None] - self.autocovariances) / self.total[:, None])
        return np.asarray(self.n / np.maximum(tau, 1 / np.log10(self.n)))

    def long_run(self) -> tuple[Floats, Floats]:
        """The variance of a long mean times its length, from within the segments, and its degrees of freedom."""
        tau, lags = _initial_sum(self.autocovariances / self.within[:, None])
        tau = np.maximum(tau, 1)
        # A sum that ended early by chance is no surer for that. Centring takes the window's share out of the sum.
        window = 2 * np.maximum(lags, 2 * tau)
        kept = np.maximum(1 - window / self.lengths.mean(), 0.25)
        # The batches hold a faint, slow tail that the sum stops short of.
        return np.maximum(self.within * tau / kept, self.of_batches), np.maximum(self.n / window, 1)


def _initial_sum(correlations: Floats) -> tuple[Floats, Ints]:
    """Tau by Geyer's initial monotone sequence of pairs of lags, and how many lags it takes."""
    count = max(1, (correlations.shape[1] - 3) // 2)
    pairs = correlations[:, : 2 * count : 2] + correlations[:, 1 : 2 * count : 2]
    pairs[:, 0] = 1 + correlations[:, 1]
    kept = np.logical_and.accumulate(pairs > 0, axis=1)
    lags = 2 * kept.sum(axis=1)
    following = np.maximum(correlations[np.arange(len(lags)), lags], 0)
    return 2 * (np.minimum.accumulate(pairs, axis=1) * kept).sum(axis=1) - 1 + following, lags
