"""The features of a series as scores with mean 0 and variance 1, found without regard to the order."""

from typing import Self

import attrs
import numpy as np
import scipy

from objspace._utils.components import leading_components
from objspace._utils.types import Floats, Ints, Singles
from objspace.engine.kernels.features import autocorrelations
from objspace.engine.xi import FeatureValues
from objspace.runtime.blas import serial_blas

FARTHEST = 4.0  # standard deviations, at which a value is cut short
NORMAL_THIRD_MOMENT = 1.6  # of the absolute value
MOST_COMPONENTS = 100
SMALLEST_VARIANCE = 1e-9  # of a component, beside the first
RIDGE = 0.3  # times the features for each observation
MOST_RIDGE = 100


@attrs.frozen(eq=False)
class Scores:
    """One row a feature, which is zero if that is constant. `tails` say how much heavier than normal they are."""

    rows: Singles
    tails: Singles

    @classmethod
    def of(cls, rows: Floats) -> Self:
        standard = standardised_rows(rows)
        squares = standard * standard
        excess = np.maximum((squares * np.abs(standard)).mean(axis=1) - NORMAL_THIRD_MOMENT, 0)
        tails = excess / np.sqrt(3 * np.sqrt(rows.shape[1]))
        return cls(np.ascontiguousarray(standard, dtype=np.float32), tails.astype(np.float32))

    def __len__(self) -> int:
        return len(self.rows)

    def autocorrelations(self, orders: Ints, last_lag: int) -> Singles:
        return autocorrelations(self.rows, self.tails, orders, last_lag)


@attrs.frozen(eq=False)
class FeatureScores:
    """`levels` are the features' normal scores, and `sizes` those of how far each lies from its middle.

    `components` are principal ones. `partial` has each feature without what the others say of it at the same time.
    """

    levels: Scores
    sizes: Scores
    components: Scores
    partial: Scores

    @classmethod
    @serial_blas()
    def of(cls, features: FeatureValues) -> Self:
        rows, levels = np.ascontiguousarray(features.values.T), levels_of(features)
        linear = winsorised(rows)
        variances, components, axes = whitened(linear)
        ridge = _ridge(variances, rows.shape[1])
        partial = (axes * np.sqrt(variances) / (variances + ridge)) @ components
        most = min(MOST_COMPONENTS, max(1, rows.shape[1] // 2))
        cut = (np.clip(standardised_rows(each), -FARTHEST, FARTHEST) for each in (components[:most], partial))
        return cls(Scores.of(levels), Scores.of(np.abs(levels)), *map(Scores.of, cut))


def _ridge(variances: Floats, n: int) -> float:
    """For components of standardised features. It is large if their correlations are hardly more than chance gives."""
    count = max(1.0, float(variances.sum()))
    by_chance, squares = count * (count - 1) / n, float((variances**2).sum()) - count
    return max(RIDGE * count / n, by_chance / max(squares - by_chance, by_chance / MOST_RIDGE, SMALLEST_VARIANCE))


def levels_of(features: FeatureValues) -> Floats:
    """One row a feature: its normal scores, unless it is to be `unranked`."""
    rows = np.ascontiguousarray(features.values.T)
    levels = normal_scores(rows)
    if features.unranked is not None:
        levels[features.unranked] = winsorised(rows[features.unranked])
    return levels


def floats_for_scores(n: int, count: int, threads: int) -> int:
    """At the peak of finding them, and then of reordering them in each thread."""
    return (12 + 2 * threads) * n * count + 3 * min(n, count) ** 2


def standardised_rows(rows: Floats) -> Floats:
    """Rows of about unit size, or zeros where they differ by rounding alone."""
    centred = rows - rows.mean(axis=1, keepdims=True)
    spreads = np.sqrt(np.einsum("jt,jt->j", centred, centred) / rows.shape[1])[:, None]
    centred /= np.where(spreads > 1e-9, spreads, np.inf)
    return np.asarray(centred)


def normal_scores(rows: Floats) -> Floats:
    """The normal quantiles of each row's ranks, of which ties share their mean."""
    n, order = rows.shape[1], np.argsort(rows, axis=1)
    rises = np.diff(np.take_along_axis(rows, order, axis=1), axis=1) > 0
    places = np.arange(n)
    first = np.maximum.accumulate(np.pad(rises, [(0, 0), (1, 0)]) * places, axis=1)
    last = n - 1 - np.maximum.accumulate(np.pad(rises[:, ::-1], [(0, 0), (1, 0)]) * places, axis=1)[:, ::-1]
    quantiles, scores = scipy.special.ndtri((np.arange(2 * n - 1) / 2 + 1) / (n + 1)), np.empty(rows.shape)
    np.put_along_axis(scores, order, quantiles[first + last], axis=1)
    return scores


def winsorised(rows: Floats) -> Floats:
    """Standardised, with outliers cut short. Unlike ranks, this keeps what a sum of features shows."""
    return standardised_rows(_cut_short(rows)[0])


def winsorised_spreads(rows: Floats) -> Floats:
    """What `winsorised` divides each row by."""
    cut, units = _cut_short(rows)
    return np.asarray(cut.std(axis=1) * units)


def _cut_short(rows: Floats) -> tuple[Floats, Floats]:
    """The deviations from the median, in units that outliers hardly move, and those units."""
    deviations = rows - np.median(rows, axis=1, keepdims=True)
    sizes = np.abs(deviations)
    # The mean size counts too, or a feature that is mostly zero would be cut to nothing.
    units = np.maximum(np.median(sizes, axis=1) / 0.6745, sizes.mean(axis=1))
    return np.clip(deviations / np.where(units > 0, units, 1)[:, None], -FARTHEST, FARTHEST), units


def whitened(rows: Floats) -> tuple[Floats, Floats, Floats]:
    """Of standardised rows: the variances of their components, those with variance 1, and their axes as columns."""
    count, n = rows.shape
    products = (rows @ rows.T if count <= n else rows.T @ rows) / n
    # Among tied variances, as of rare events, the eigenvectors follow the order of the rows, and so that of the times.
    shuffled = np.random.default_rng(0).permutation(len(products))
    variances, vectors = leading_components(products[np.ix_(shuffled, shuffled)])
    vectors = vectors[np.argsort(shuffled)]
    kept = max(1, np.count_nonzero(variances > SMALLEST_VARIANCE * variances[0]))
    variances, vectors = np.maximum(variances[:kept], SMALLEST_VARIANCE), vectors[:, :kept]
    if count <= n:
        return variances, (vectors / np.sqrt(variances)).T @ rows, vectors
    return variances, np.sqrt(n) * vectors.T * rows.any(), rows @ vectors / np.sqrt(n * variances)
