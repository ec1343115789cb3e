"""scipy's metrics between vectors of numbers, by their own names. It computes them, except between sparse rows."""

from typing import Any

import attrs
import numpy as np
import scipy

from objspace import kit
from objspace._utils.types import Floats
from objspace.errors import InvalidSeriesError
from objspace.space.builtin import sparse
from objspace.space.builtin.sparse import SparseRow
from objspace.space.builtin.vectors import Euclidean, Manhattan, Vectors

Rows = list[SparseRow]
COLLINEAR = 1e-7  # of the largest spread; a direction that varies less does so by rounding


class Metric(Vectors):
    """A model is fitted to the vectors themselves."""

    name: str
    negative_type: str

    @property
    def strong_negative_type(self) -> bool:
        return self.negative_type == "strong"

    def distance(self, a: Any, b: Any) -> float:
        first, second = ([each] if sparse.are_sparse([each]) else np.reshape(each, (1, -1)) for each in (a, b))
        return float(self.cross(first, second)[0, 0])

    def cross(self, first: Any, second: Any) -> Floats:
        return np.asarray(self._sparse(first, second) if sparse.are_sparse(first) else self._dense(first, second))

    def _dense(self, first: Floats, second: Floats) -> Any:
        return scipy.spatial.distance.cdist(first, second, self.name.removeprefix("vector:"))

    def _sparse(self, first: Rows, second: Rows) -> Any:
        raise NotImplementedError

    def coordinates(self, objects: Any) -> Floats | None:
        return None if sparse.are_sparse(objects) else objects


class InOwnUnits(Metric):
    """Standardising would move the zero that it depends on, so it takes no options."""

    has_units = False

    def __init__(self) -> None:
        super().__init__()


def _values_of(objects: Any) -> Any:
    """Each row, or its stored values."""
    return [row.values for row in objects] if sparse.are_sparse(objects) else objects


def totals_of(objects: Any) -> Floats:
    return np.array([values.sum() for values in _values_of(objects)])


def _refuse_zero_rows(objects: Any, lacking: str) -> None:
    kit.refuse([not values.any() for values in _values_of(objects)], f"all its values are zero, so it has no {lacking}")


def _refuse_negative(objects: Any) -> None:
    cause = "it has a negative value, and this distance is for counts or amounts"
    kit.refuse([values.min(initial=0) < 0 for values in _values_of(objects)], cause)


def _divided(objects: Any, divisors: Floats) -> Any:
    if sparse.are_sparse(objects):
        return [attrs.evolve(row, values=row.values / each) for row, each in zip(objects, divisors, strict=True)]
    return objects / divisors[:, None]


def _of_unit_length(objects: Any) -> Any:
    objects = _divided(objects, np.array([np.abs(values).max() for values in _values_of(objects)]))  # against overflow
    return _divided(objects, np.sqrt([values @ values for values in _values_of(objects)]))


class Cityblock(Manhattan):
    __doc__ = Manhattan.__doc__
    name = "vector:cityblock"


class SquaredEuclidean(Metric):
    """sum (a - b)^2, which is no metric

    Negative type, but not strong: it sees only correlation.

    Shape: as for vector:euclidean.

    Source: Schoenberg (1938).
    """

    name, negative_type, triangle_inequality = "vector:sqeuclidean", "negative", False

    def _sparse(self, first: Rows, second: Rows) -> Floats:
        return sparse.summed(first, second, "square")


class StandardisedEuclidean(Euclidean):
    """The Euclidean distance, with each column divided by its sample standard deviation

    Strong negative type. A constant column counts for nothing.

    Shape: as for vector:euclidean.

    Source: Lyons (2013).
    """

    name = "vector:seuclidean"

    def __init__(self) -> None:
        super().__init__(standardize=True)

    def validate(self, series: Any) -> Any:
        objects = super().validate(series)
        return _divided(objects, np.full(len(objects), self._correction(len(objects))))

    def from_coordinates(self, rows: Floats, objects: Floats, series: Any) -> Floats:
        return super().from_coordinates(rows * self._correction(len(objects)), objects, series)

    def _correction(self, n: int) -> float:
        """For a variance with n - 1 degrees of freedom."""
        n = self._moments.count if self._moments else n
        return float(np.sqrt(n / max(1, n - 1)))


class Mahalanobis(Vectors):
    """The Euclidean distance, once the columns are uncorrelated and have the variance 1

    Strong negative type. A column that is constant, or follows from the others, counts for nothing.

    Shape: (n, d), dense and with n above d + 1.

    Source: Lyons (2013).
    """

    name, strong_negative_type = "vector:mahalanobis", True
    needs_whole_series = True

    def __init__(self) -> None:
        super().__init__(standardize=True)

    def validate(self, series: Any) -> Floats:
        scores = super().validate(series)
        if sparse.are_sparse(scores):
            raise InvalidSeriesError("whitened rows are dense; make these so with toarray(), or use vector:seuclidean")
        return np.asarray(scores @ np.linalg.pinv(_root_of_covariance(scores), COLLINEAR, hermitian=True))

    def distance(self, a: Floats, b: Floats) -> float:
        return float(np.linalg.norm(np.subtract(a, b)))

    def embed(self, objects: Floats) -> Floats:
        return objects

    def from_coordinates(self, rows: Floats, objects: Floats, series: Any) -> Floats:
        return super().from_coordinates(rows @ _root_of_covariance(super().validate(series)), objects, series)


def _root_of_covariance(scores: Floats) -> Floats:
    n, width = scores.shape
    _, lengths, axes = np.linalg.svd(scores, full_matrices=False)
    if n > 2 and (lengths > COLLINEAR * lengths[0]).sum() >= n - 1:
        cause = f"{n} observations of {width} values are too few for the Mahalanobis distance"
        raise InvalidSeriesError(f"{cause}, and all equally far apart; use vector:seuclidean")
    return np.asarray(axes.T * lengths @ axes / np.sqrt(max(1, n - 1)))


class Minkowski(Metric):
    """(sum |a - b|^p)^(1/p)

    Strong negative type for p above 1 and up to 2. It is negative at 1, and above 2 it is not.

    Shape: as for vector:euclidean.

    Source: Lyons (2013).
    """

    name = "vector:minkowski"

    def __init__(self, p: float = 2, standardize: bool = False) -> None:
        if isinstance(p, bool) or not isinstance(p, int | float | np.number) or not 1 <= p < np.inf:
            raise ValueError(f"p must be a finite number of at least 1, not {p!r}; vector:chebyshev is its limit")
        super().__init__(standardize)
        self.p = float(p)
        self.negative_type = "negative" if p == 1 else "strong" if p <= 2 else "no"

    def _dense(self, first: Floats, second: Floats) -> Any:
        return scipy.spatial.distance.cdist(first, second, "minkowski", p=self.p)

    def _sparse(self, first: Rows, second: Rows) -> Any:
        return sparse.summed(first, second, "power", self.p) ** (1 / self.p)


class Chebyshev(Metric):
    """max |a - b|, the largest difference

    Not of negative type, from three dimensions on.

    Shape: as for vector:euclidean.

    Source: Schoenberg (1938).
    """

    name, negative_type = "vector:chebyshev", "no"

    def _sparse(self, first: Rows, second: Rows) -> Floats:
        return sparse.summed(first, second, "largest")


class Cosine(InOwnUnits):
    """1 - the cosine of the angle, which is no metric

    Negative type, but not strong: it is half the squared distance between unit vectors.

    Shape: as for vector:euclidean, with no row of zeros.

    Source: Schoenberg (1938).
    """

    name, negative_type, triangle_inequality = "vector:cosine", "negative", False

    def validate(self, series: Any) -> Any:
        _refuse_zero_rows(objects := super().validate(series), "direction")
        return _of_unit_length(objects)

    def _dense(self, first: Floats, second: Floats) -> Any:
        """From differences, which keep small angles exact."""
        return scipy.spatial.distance.cdist(_of_unit_length(first), _of_unit_length(second), "sqeuclidean") / 2

    def _sparse(self, first: Rows, second: Rows) -> Floats:
        return sparse.summed(first, second, "square") / 2

    def features(self, objects: Any, series: Any) -> dict[Any, Floats]:
        """Those of the direction, since the distance ignores the length."""
        columns = super().features(objects, series)
        if not sparse.are_sparse(objects):
            return dict(zip(columns, objects.T, strict=True))
        lengths = np.sqrt([values @ values for values in _values_of(super().validate(series))])
        return {label: column / lengths for label, column in columns.items()}

    def from_coordinates(self, rows: Floats, objects: Floats, series: Any) -> Floats:
        """Unit vectors. Every direction is equally near to a row of zeros."""
        rows = np.where(rows.any(axis=1, keepdims=True), rows, objects[0])
        return super().from_coordinates(_of_unit_length(rows), objects, series)


class Correlation(Cosine):
    """1 - the correlation of two rows, which is no metric

    Negative type, but not strong: it is the cosine distance between centred rows.

    Shape: as for vector:euclidean, with no constant row.

    Source: Schoenberg (1938).
    """

    name = "vector:correlation"

    def validate(self, series: Any) -> Any:
        objects, cause = Vectors.validate(self, series), "all its values are equal, so it has no correlation"
        if not sparse.are_sparse(objects):
            kit.refuse(np.ptp(objects, axis=1) == 0, cause)
            return _of_unit_length(objects - objects.mean(axis=1, keepdims=True))
        spans = [np.ptp(np.append(row.values, [0] * (len(row.values) < row.width))) for row in objects]
        kit.refuse(np.equal(spans, 0), cause)
        objects = _of_unit_length(objects)
        return _divided(objects, np.sqrt(1 - totals_of(objects) ** 2 / objects[0].width))

    def _dense(self, first: Floats, second: Floats) -> Any:
        return super()._dense(*(each - each.mean(axis=1, keepdims=True) for each in (first, second)))

    def _sparse(self, first: Rows, second: Rows) -> Floats:
        gaps = np.subtract.outer(totals_of(first), totals_of(second))
        return np.asarray((sparse.summed(first, second, "square") - gaps**2 / first[0].width).clip(0) / 2)


class Canberra(InOwnUnits):
    """sum |a - b| / (|a| + |b|)

    Negative type, as a sum of such distances on lines, but not strong.

    Shape: as for vector:euclidean.

    Source: Gower and Legendre (1986).
    """

    name, negative_type = "vector:canberra", "negative"

    def _sparse(self, first: Rows, second: Rows) -> Floats:
        return sparse.summed(first, second, "relative")


class Hamming(InOwnUnits):
    """The share of the columns in which two rows differ

    Negative type, as a sum of discrete metrics, but not strong.

    Shape: (n, d) bits, or numbers that stand for categories.

    Source: Gower and Legendre (1986).
    """

    name, negative_type = "vector:hamming", "negative"

    def _sparse(self, first: Rows, second: Rows) -> Floats:
        return sparse.summed(first, second, "unequal") / first[0].width

    def coordinates(self, objects: Any) -> Floats | None:
        """Only bits can be averaged."""
        return None if sparse.are_sparse(objects) or not np.isin(objects, (0, 1)).all() else objects

    def from_coordinates(self, rows: Floats, objects: Floats, series: Any) -> Floats:
        return super().from_coordinates(np.where(rows > 0.5, 1.0, 0.0), objects, series)


class BrayCurtis(InOwnUnits):
    """sum |a - b| / sum (a + b), between abundances; it is no metric

    Negative type, but not strong: between rows with one total it is the Manhattan distance.

    Shape: (n, d), with no negative value and no row of zeros.

    Source: Gower and Legendre (1986).
    """

    name, negative_type, triangle_inequality = "vector:braycurtis", "negative", False

    def validate(self, series: Any) -> Any:
        _refuse_negative(objects := super().validate(series))
        _refuse_zero_rows(objects, "total to divide by")
        return objects

    def _sparse(self, first: Rows, second: Rows) -> Any:
        return sparse.summed(first, second, "absolute") / np.add.outer(totals_of(first), totals_of(second))

    def from_coordinates(self, rows: Floats, objects: Floats, series: Any) -> Floats:
        amounts = rows.clip(0)
        amounts[~amounts.any(axis=1)] = 1e-9 * objects.mean(axis=0)
        return super().from_coordinates(amounts, objects, series)


class JensenShannon(BrayCurtis):
    """The root of the Jensen-Shannon divergence between two rows' shares

    Strong negative type: it embeds in a Hilbert space.

    Shape: (n, d), with no negative value and no row of zeros.

    Source: Fuglede and Topsøe (2004).
    """

    name, negative_type, triangle_inequality = "vector:jensenshannon", "strong", True

    def validate(self, series: Any) -> Any:
        return _divided(objects := super().validate(series), totals_of(objects))

    def _dense(self, first: Floats, second: Floats) -> Any:
        """scipy gives NaN where rounding makes the divergence of nearly equal rows negative."""
        return np.nan_to_num(super()._dense(first, second))

    def _sparse(self, first: Rows, second: Rows) -> Any:
        return np.sqrt(sparse.summed(first, second, "entropy").clip(0) / 2)

    def from_coordinates(self, rows: Floats, objects: Floats, series: Any) -> Floats:
        amounts = super().from_coordinates(rows, objects, series)
        return np.reshape(_divided(flat := amounts.reshape(len(rows), -1), totals_of(flat)), amounts.shape)


METRICS = (
    *(Cityblock, SquaredEuclidean, StandardisedEuclidean, Mahalanobis, Minkowski, Chebyshev),
    *(Cosine, Correlation, Canberra, Hamming, BrayCurtis, JensenShannon),
)
