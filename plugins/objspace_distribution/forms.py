"""From the forms in which users hold distributions to laws and clouds."""

from collections.abc import Collection, Sequence
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from objspace import InvalidSeriesError, kit
from objspace.kit import Floats
from objspace_distribution import features, pictures
from objspace_distribution.frozen import as_classic, is_discrete, is_frozen
from objspace_distribution.laws import Cloud, Law

FORMS = ("samples", "histogram", "density", "cdf", "quantile")
ROUNDING = 1e-9
CDF_SHORTFALL = 0.01  # a CDF may end this far below 1; the rest is an atom at the last point
TAIL = 1e-9  # scipy.stats distributions are cut at this probability
# Even in the logit, so that the tails, which weigh most under W2, are finely resolved.
FROZEN_LEVELS = 1 / (1 + np.exp(np.linspace(-np.log(TAIL), np.log(TAIL), 4001)))
UNEVEN_SIZES, MOST_LAGS = 1.5, 24
MOST_ATOMS = 1_000_000


class Distributions:
    """What all the spaces of distributions share: the options `form` and `support`."""

    used_for = "Distributions: samples, point clouds, histograms, density or quantile functions"
    round_trip = False  # bins, fixed levels and a reference cloud each keep only part of a distribution

    def __init__(self, form: str | None = None, support: ArrayLike | None = None) -> None:
        if form is not None and form not in FORMS:
            raise ValueError(f"form must be one of {', '.join(FORMS)}, not {form!r}")
        if support is not None and form in (None, "samples"):
            raise ValueError("support needs a form: 'histogram', 'density', 'cdf' or 'quantile'")
        self.form = form
        self.support = None if support is None else checked_points("support", support)

    def features(self, objects: Any, series: Any) -> dict[str, Floats]:
        found = self._unbinned(objects, series)
        if isinstance(found[0], Law):
            return features.of_laws(found)
        names = getattr(observations(series)[0], "columns", None)
        count = found[0].points.shape[1]
        return features.of_clouds(found, [f"axis {axis}" for axis in range(count)] if names is None else list(names))

    def draw(self, objects: Any, ax: Any, series: Any, times: Sequence[str], marked: Collection[Any]) -> None:
        found = self._unbinned(objects, series)
        if isinstance(found[0], Law):
            pictures.draw_laws(found, ax, times, marked)
        else:
            pictures.draw_clouds(found, ax, times)

    def _unbinned(self, objects: Any, series: Any) -> Any:
        return objects if isinstance(objects[0], Law | Cloud) else self.laws_or_clouds(series)

    def laws(self, series: Any) -> list[Law]:
        """The series as distributions on the line."""
        objects = self.laws_or_clouds(series)
        kit.refuse(
            [isinstance(item, Cloud) for item in objects],
            "it is a point cloud, and this distance is for the line; use distribution:w2 or sliced-w2",
        )
        return objects

    def laws_or_clouds(self, series: Any) -> list[Any]:
        """The series as laws, or as clouds if its points have several coordinates."""
        if self.form in (None, "samples"):
            return self._from_samples(observations(series))
        support, rows = self.table(series)
        if support.ndim == 2:
            return [Cloud(support, row / row.sum()) for row in rows]
        if self.form == "histogram":
            return [Law.of_atoms(support, row) for row in rows]
        if self.form == "quantile":
            return [Law(np.r_[row[0], row, row[-1]], np.r_[0, support, 1]) for row in rows]
        if self.form == "density":
            totals = np.cumsum(np.diff(support) * (rows[:, 1:] + rows[:, :-1]), axis=1)
            return [Law(support, np.append(0, row / row[-1])) for row in totals]
        ends = np.r_[support[0], support, support[-1]]
        return [Law(ends, np.r_[0, row, 1]) for row in rows]

    def table(self, series: Any) -> tuple[Floats, Floats]:
        """The support in increasing order, and the checked rows of values on it."""
        rows = kit.as_array(series)
        if rows.ndim != 2 or rows.shape[1] < 2:
            raise InvalidSeriesError(f"a {self.form} is a row of values, but its shape is {rows.shape[1:]}", 0)
        support = self.support_of(series, rows.shape[1])
        if support.ndim == 1:
            order = np.argsort(support)
            support, rows = support[order], rows[:, order]
        if self.form in ("histogram", "density"):
            kit.refuse(rows < -1e-12 * rows.max(axis=1, keepdims=True), "it has negative mass")
            rows = np.maximum(rows, 0)
            kit.refuse(~rows.any(axis=1), "it has no mass: every value is zero")
            return support, rows
        rising = np.maximum.accumulate(rows, axis=1)
        slack = ROUNDING * np.ptp(rows, axis=1, keepdims=True)
        kit.refuse(rising - rows > slack, f"it decreases somewhere, which a {self.form} function cannot")
        if self.form == "quantile":
            return support, rising
        kit.refuse((rows < -ROUNDING) | (rows > 1 + 1e-6), "it has a value outside [0, 1], which a CDF cannot")
        kit.refuse(rows[:, -1] < 1 - CDF_SHORTFALL, "the CDF does not reach 1; extend its support")
        return support, rising.clip(0, 1)

    def support_of(self, series: Any, size: int) -> Floats:
        support = self.support
        if support is None and (labels := kit.column_positions(series)) is not None:
            support = checked_points("the support in the column labels", labels)
        if support is None:
            return np.arange(size, dtype=np.float64) / (1 if self.form == "histogram" else size - 1)
        if len(support) != size:
            raise InvalidSeriesError(f"it has {size} values, but the support has {len(support)} points", 0)
        if support.ndim == 2 and self.form != "histogram":
            raise InvalidSeriesError("only a histogram can have a support in several dimensions")
        if self.form == "quantile" and (support.min() < 0 or support.max() > 1):
            raise InvalidSeriesError("the support of quantile functions is their probability levels, in [0, 1]")
        return support

    def _from_samples(self, items: list[Any]) -> list[Any]:
        objects = [_from_sample(item, position) for position, item in enumerate(items)]
        if not objects:
            raise InvalidSeriesError("the series is empty")
        dimensions = np.array([item.points.shape[1] if isinstance(item, Cloud) else 1 for item in objects])
        kit.refuse(dimensions != dimensions[0], f"its points do not have {dimensions[0]} coordinate(s) like the first")
        if self.form is None and dimensions[0] == 1 and _look_like_histograms(items):
            kit.warn(
                "these rows look like histograms or densities but are read as samples; "
                "pass form='histogram' with its support, or form='samples' to confirm"
            )
        if not any(map(is_frozen, items)) and _follow_the_time(sizes := np.array([len(item) for item in items])):
            kit.warn(
                f"the samples' sizes change with the time, between {sizes.min():,} and {sizes.max():,}. Small "
                "samples lie farther from their law, so that alone will look like dependence; draw the same number "
                "from each"
            )
        return objects


def _follow_the_time(sizes: Any) -> bool:
    """Whether they differ much, and have a clear autocorrelation at some lag."""
    n, (low, high) = len(sizes), np.quantile(sizes, [0.05, 0.95])
    if high < UNEVEN_SIZES * low:
        return False
    noises = sizes**-0.5 - np.mean(sizes**-0.5)
    largest = max((noises[lag:] @ noises[:-lag] for lag in range(1, min(MOST_LAGS, n // 4) + 1)), default=0)
    return bool(largest > max(0.3, 4.5 / np.sqrt(n)) * (noises @ noises))


def checked_points(name: str, points: ArrayLike) -> Floats:
    """Distinct finite points, as numbers or as rows of coordinates."""
    try:
        values = kit.as_numbers(points).copy()
    except InvalidSeriesError as error:
        raise ValueError(f"{name} must be finite numbers: {error.cause}") from None
    if values.ndim == 2 and values.shape[1] == 1:
        values = values[:, 0]
    if values.ndim not in (1, 2) or len(np.unique(values, axis=0)) < len(values):
        raise ValueError(f"{name} must be a list of points, with none repeated")
    return values


def observations(series: Any) -> list[Any]:
    """One item a time. scipy's distributions get their classic methods, and frames the first one's order of columns."""
    items = [as_classic(item) for item in kit.observations(series)]
    columns = list(getattr(items[0], "columns", ())) if items else []
    for position, item in enumerate(items):
        if columns and hasattr(item, "iloc") and item.ndim == 2 and list(item.columns) != columns:
            if set(item.columns) == set(columns):
                items[position] = item[columns]
            elif set(item.columns) & set(columns):
                raise InvalidSeriesError(f"its columns are {list(item.columns)}, but the first has {columns}", position)
    return items


def _from_sample(item: Any, position: int) -> Law | Cloud:
    if is_frozen(item):
        return _from_frozen(item, position)
    sample = kit.as_numbers(item, position)
    if sample.ndim == 2 and sample.shape[1] > 1:
        return Cloud(sample, np.full(len(sample), 1 / len(sample)))
    if sample.ndim not in (1, 2):
        raise InvalidSeriesError(f"a sample is a list of numbers or points, but its shape is {sample.shape}", position)
    return Law.of_atoms(np.sort(sample.ravel()))


def _from_frozen(frozen: Any, position: int) -> Law:
    quantiles = np.asarray(frozen.ppf(FROZEN_LEVELS), dtype=float)
    if not np.isfinite(quantiles).all():
        raise InvalidSeriesError("the distribution's quantiles are not finite; check its parameters", position)
    if not is_discrete(frozen):
        return Law(np.r_[quantiles[0], quantiles, quantiles[-1]], np.r_[0, FROZEN_LEVELS, 1])
    if quantiles[-1] - quantiles[0] > MOST_ATOMS:
        raise InvalidSeriesError(f"the distribution spans more than {MOST_ATOMS:,} whole numbers", position)
    points = np.union1d(quantiles, np.arange(quantiles[0], quantiles[-1]))
    points = points[np.diff(points, prepend=-np.inf) > 1e-12 * np.abs(points).max()]
    # Not by pmf, which is zero wherever a shift has rounded a point.
    between = np.r_[points[0] - 0.5, (points[1:] + points[:-1]) / 2, points[-1] + 0.5]
    below, above = np.diff(frozen.cdf(between)), -np.diff(frozen.sf(between))
    return Law.of_atoms(points, np.where(np.cumsum(below) < 0.5, below, above))


def _look_like_histograms(items: list[Any]) -> bool:
    """Rows of mass have equal totals, or a shape that they share. In samples, a column means nothing."""
    if any(map(is_frozen, items)) or len({np.shape(item) for item in items}) > 1:
        return False
    rows = np.array(items, dtype=float).reshape(len(items), -1)
    if min(rows.shape) < 3 or rows.min() < 0 or (np.diff(rows) >= 0).all():
        return False
    rows = rows / rows.max()
    totals = rows.sum(axis=1)
    within = rows - rows.mean(axis=1, keepdims=True)
    # Samples plus a large offset have nearly equal totals too, but only as equal as chance makes them.
    if np.ptp(totals) <= 1e-3 * min(totals.mean(), 100 * within.std()):
        return True
    return bool(within.mean(axis=0).var() > max(0.5, 8 / len(rows)) * within.var())
