"""The few distances that an effective size needs: at some lags, in random pairs, and to landmarks."""

from collections.abc import Iterator
from typing import Self

import attrs
import numpy as np

from objspace._utils.arguments import stream
from objspace._utils.types import Floats, Ints
from objspace.runtime.blas import serial_blas
from objspace.runtime.parallel import Workers
from objspace.series.containers.base import Container
from objspace.space.configured import ConfiguredSpace
from objspace.space.matrix.sources import Source, source_of

PAIRS = 500_000  # random ones; those are all the pairs of 1,000 observations
FEWEST_PARTNERS = 32
SEGMENTS = 128
ENTRIES_AT_ONCE = 1 << 19
STREAM = (0, 2)


def partners_for(n: int) -> int:
    """How many later observations each one is compared with at a time."""
    return max(FEWEST_PARTNERS, PAIRS // n)


def takes_every_pair(n: int) -> bool:
    return partners_for(n) >= n // 2


@attrs.frozen(eq=False)
class Pairs:
    """Of validated objects, which stand at these `places` of the series."""

    objects: Container
    space: ConfiguredSpace
    places: Ints
    workers: Workers

    @property
    def n(self) -> int:
        return len(self.places)

    def between(self, start: int, stop: int) -> Self:
        return attrs.evolve(self, places=self.places[start:stop])

    def source(self, places: Ints) -> Source:
        return source_of(self.space, self.objects.take(places), places, whole=False)

    def mean_distances(self, seed: int) -> tuple[Floats, float]:
        """Each observation's to all n, itself included, and the standard error that sampling gives the mean of these.

        Its partners are its neighbours around a circle in random order. So all take part equally often, and the sample
        leaves a far smaller error than independent pairs would.
        """
        n, order = self.n, stream(seed, *STREAM).permutation(self.n)
        lags = range(1, 1 + min(partners_for(n), n // 2))
        weights = np.where(2 * np.array(lags) == n, 0.5, 1.0)  # opposite ones meet twice
        sums, by_lag = np.zeros(n + len(lags)), np.zeros(len(lags))
        for rows, band in self._bands(self.source(self.places[np.append(order, order[: len(lags)])]), n, lags):
            by_lag += band.sum(axis=1)
            for lag, distances in zip(lags, band * weights[:, None], strict=True):
                sums[rows] += distances
                sums[rows.start + lag : rows.stop + lag] += distances
        sums[: len(lags)] += sums[n:]
        means, share = np.empty(n), 2 * weights.sum() / (n - 1)
        means[order] = sums[:n] / share / n
        return means, float((by_lag / (by_lag.max() or 1)).std() * by_lag.max() / n * np.sqrt((1 - share) / len(lags)))

    def lag_sums(self, source: Source, lags: range) -> Floats:
        """The sum of the distances at each lag, in each segment of the earlier observation. One lag a row."""
        sums = np.zeros((len(lags), len(edges := segment_edges(self.n)) - 1))
        for rows, band in self._bands(source, self.n - lags[0], lags):
            segments = np.arange(np.searchsorted(edges, rows.start, "right") - 1, np.searchsorted(edges, rows.stop))
            sums[:, segments] += np.add.reduceat(band, np.maximum(edges[segments] - rows.start, 0), axis=1)
        return sums

    def to_landmarks(self, landmarks: Ints) -> Iterator[tuple[slice, Floats]]:
        """The distances to the observations at these places of the series, some rows at a time."""
        source = self.source(np.append(self.places, landmarks))
        pieces, columns = _pieces(self.n, len(landmarks), source), slice(self.n, source.n)
        blocks = self._workers(source).map(_block, (source, columns), pieces, "distances", local=True)
        return zip(pieces, blocks, strict=True)

    def _bands(self, source: Source, count: int, lags: range) -> Iterator[tuple[slice, Floats]]:
        pieces = _pieces(count, len(lags), source)
        bands = self._workers(source).map(_band, (source, lags), pieces, "distances", local=True)
        return zip(pieces, bands, strict=True)

    def _workers(self, source: Source) -> Workers:
        return self.workers if source.threaded else attrs.evolve(self.workers, count=1)


def segment_edges(n: int) -> Ints:
    return np.linspace(0, n, min(n, SEGMENTS) + 1).astype(np.int64)


def _pieces(count: int, width: int, source: Source) -> list[slice]:
    height = max(1, ENTRIES_AT_ONCE // width) if source.cheap else source.block_size
    return [slice(start, min(start + height, count)) for start in range(0, count, height)]


@serial_blas()
def _band(shared: tuple[Source, range], rows: slice) -> Floats:
    return shared[0].band(rows, shared[1])


@serial_blas()
def _block(shared: tuple[Source, slice], rows: slice) -> Floats:
    return shared[0].block(rows, shared[1])
