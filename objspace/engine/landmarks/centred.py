"""The U-centred distances that landmarks give: as sums alone, or with the features that other orders need."""

from collections.abc import Iterator, Sequence
from functools import partial, reduce
from operator import add
from typing import Any

import attrs
import numpy as np

from objspace._utils.types import Floats, Ints, Singles
from objspace.engine.centred.base import Centred, Reorderable
from objspace.engine.kernels.triples import LAGS
from objspace.engine.landmarks.features import FeatureMap, ToLandmarks, Transform
from objspace.engine.landmarks.sums import Sums
from objspace.errors import InvalidSeriesError
from objspace.runtime.blas import serial_blas
from objspace.runtime.parallel import Workers

ROWS_AT_ONCE = 8192
TRIPLE_FEATURES = 16  # the cost of triples goes with the cube of this
LARGEST_FEATURE = 1e19  # its square is in the range of single precision


@attrs.frozen(eq=False, kw_only=True)
class Summed(Centred):
    """Enough for the observed xi and its limit law, in memory that does not grow with n."""

    sums: Sums

    def observed_xi(self, max_lag: int) -> Floats:
        return self.sums.xi(self.n)[None, 1 : max_lag + 1] if self.variance else np.zeros((1, max_lag))

    def leading_eigenvalues(self, count: int, rng: np.random.Generator, workers: Workers) -> Floats:
        """Those of the features' covariance. It holds each object's product with itself, and U does not."""
        with serial_blas():
            values = np.linalg.eigvalsh(self.sums.covariance(self.n))[::-1]
        return np.asarray(values[:count] * min(1.0, self.variance / (float(values @ values) or 1)) ** 0.5)


@attrs.frozen(eq=False, kw_only=True)
class Featured(Reorderable, Summed):
    features: Singles  # one row for each observation
    typical: float

    def xi(self, max_lag: int, orders: Ints) -> Floats:
        if not self.variance:
            return np.zeros((len(orders), max_lag))
        return np.array([_sums_of(self.features, order, max_lag, self.typical).xi(self.n)[1:] for order in orders])

    def quadratic_forms(self, weights: Floats) -> Floats:
        lengths = np.einsum("tf,tf->t", self.features, self.features, dtype=np.float64)
        return np.asarray(weights**2 @ lengths - ((weights @ self.features) ** 2).sum(axis=1))

    def closeness(self) -> "_Closeness":
        centred = self.features - self.features.mean(axis=0, dtype=np.float64).astype(np.float32)
        centred *= self.variance**-0.25 if self.variance else 0
        return _Closeness(centred)


def summed(distances: ToLandmarks, max_lag: int) -> Summed:
    """In one pass over the series."""
    features = FeatureMap.of(distances)
    sums = distances.total(partial(_chunk_sums, features, max_lag), max_lag)
    return Summed(**_described(sums, distances.n, features))


def _chunk_sums(features: FeatureMap, max_lag: int, blocks: Iterator[Floats], count: int) -> Sums:
    return Sums.of(np.concatenate([_in_range(features, block) for block in blocks]), count, max_lag, features.typical)


def _in_range(features: FeatureMap, block: Floats) -> Floats:
    with np.errstate(over="ignore", invalid="ignore"):
        rows = features(block)
    if not max(rows.max(), -rows.min()) < LARGEST_FEATURE:
        raise InvalidSeriesError(
            f"an observation lies {block.max():.0e} from the landmarks, which is too far beyond the others to compute "
            "with. If it holds a code for a missing value, leave it out"
        )
    return rows


def featured(distances: ToLandmarks, transforms: Sequence[Transform]) -> tuple[list[Featured], Floats]:
    """The distances under each transform, and each object's mean distance to the landmarks, in one pass."""
    maps = [FeatureMap.of(distances, transform) for transform in transforms]
    means, *columns = zip(*distances.total(partial(_chunk_features, maps), 0), strict=True)
    found = []
    with serial_blas():
        for features, pieces in zip(maps, columns, strict=True):
            rows = np.concatenate(pieces)
            sums = _sums_of(rows, np.arange(distances.n), 1, features.typical)
            found.append(Featured(**_described(sums, distances.n, features), features=rows, typical=features.typical))
    return found, np.concatenate(means)


def _chunk_features(maps: Sequence[FeatureMap], blocks: Iterator[Floats], count: int) -> list[tuple[Any, ...]]:
    return [(block.mean(axis=1), *(_in_range(each, block).astype(np.float32) for each in maps)) for block in blocks]


def _sums_of(features: Singles, order: Ints, max_lag: int, typical: float) -> Sums:
    size = max(ROWS_AT_ONCE, 4 * max_lag)
    chunks = (order[start : start + size + max_lag] for start in range(0, len(order), size))
    return reduce(add, (Sums.of(features[rows], min(size, len(rows)), max_lag, typical) for rows in chunks))


def _described(sums: Sums, n: int, features: FeatureMap) -> dict[str, Any]:
    """The fields of `Summed`. A variance that is left of rounding alone becomes zero."""
    variance, noise = float(sums.xi(n)[0]) / n, sums.rounding / n
    return {
        "n": n,
        "scale": features.scale,
        "variance": variance if variance > 10 * noise else 0.0,
        "noise": noise,
        "carriers": sums.carriers(n),
        "constant": not sums.rounding,
        "share": features.share,
        "sums": sums,
    }


@attrs.frozen(eq=False)
class _Closeness:
    features: Singles

    def pair_sums(self, orders: Ints, lag: int) -> Floats:
        series = (self.features[order] for order in orders)
        return np.array([np.einsum("tf,tf->t", rows[lag:], rows[:-lag]).sum(dtype=np.float64) for rows in series])

    def triple_sums(self, orders: Ints) -> Floats:
        leading = np.ascontiguousarray(self.features[:, :TRIPLE_FEATURES])
        return np.array([[_triple_sum(leading[order], *lags) for lags in LAGS] for order in orders])


def _triple_sum(rows: Singles, j: int, k: int) -> float:
    """The sum over all s and t is the squared length of a sum of outer products. The terms s = t are then taken out."""
    now, first, second = rows[k:], rows[k - j : -j], rows[:-k]
    moments, own = np.zeros((rows.shape[1] ** 2, rows.shape[1])), 0.0
    for start in range(0, len(now), ROWS_AT_ONCE):
        a, b, c = (each[start : start + ROWS_AT_ONCE].astype(np.float64) for each in (now, first, second))
        moments += (a[:, :, None] * b[:, None]).reshape(len(a), -1).T @ c
        own += ((a**2).sum(axis=1) * (b**2).sum(axis=1)) @ (c**2).sum(axis=1)
    return float((moments**2).sum() - own) / 2
