"""Distances between the masses p and q that distributions put in shared bins.

Histograms, densities and CDFs bring their bins with their support. Samples, quantile functions and
scipy.stats distributions are cut into `bins`: a number of equal bins over the whole series, or edges.
"""

import copy
from abc import ABC, abstractmethod
from collections import Counter
from collections.abc import Callable, Sequence
from typing import Any, NamedTuple, Self

import numpy as np
from numpy.typing import ArrayLike

from objspace import InvalidSeriesError, kit
from objspace.kit import Floats
from objspace_distribution import writing
from objspace_distribution.forms import Distributions, checked_points, observations
from objspace_distribution.frozen import is_discrete, is_frozen
from objspace_distribution.laws import Law
from objspace_geometry.shares import shares_of_logs, unsmoothed

SMOOTH_BINS = 1000  # for scipy.stats distributions, which have no sampling noise
LIGHTEST_BIN = 1e-14  # of a scipy.stats distribution that comes back: its CDF would round anything lighter away


class Binned(NamedTuple):
    """The mass in each bin, and each bin's share of the support. Both sum to 1."""

    mass: Floats
    widths: Floats


class _Extent(NamedTuple):
    """The range of some laws, and how many of those that are not scipy's have each number of values."""

    low: float
    high: float
    sizes: Counter[int]

    @classmethod
    def of(cls, laws: list[Law], items: list[Any]) -> "_Extent":
        sizes = Counter(np.size(item) for item in items if not is_frozen(item))
        return cls(min(law.values[0] for law in laws), max(law.values[-1] for law in laws), sizes)


class _OnBins(Distributions, ABC):
    takes_logarithms = True

    def __init__(
        self,
        form: str | None = None,
        support: ArrayLike | None = None,
        bins: int | ArrayLike | None = None,
        smoothing: float = 0.0,
    ) -> None:
        super().__init__(form, support)
        if not isinstance(smoothing, int | float) or not 0 <= smoothing < np.inf:
            raise ValueError(f"smoothing must be a number of at least 0, not {smoothing!r}")
        if isinstance(bins, int | np.integer) and bins < 2:
            raise ValueError(f"bins must be at least 2, not {bins}")
        keep = bins is None or isinstance(bins, int | np.integer)
        self.bins: Any = bins if keep else np.sort(checked_points("bins", np.asarray(bins)))
        self.smoothing = smoothing
        self._whole_edges: Floats | None = None  # those of the whole series, where it comes in chunks

    def for_stretches(self, over: Callable[[Callable[[Any], Any]], list[Any]]) -> Self:
        """Equal bins span the whole series."""
        fixed = copy.copy(self)
        if not self._has_own_bins and not isinstance(self.bins, np.ndarray):
            extents = over(self._extent_of)
            if all(extent.sizes for extent in extents):  # or else some are scipy's, whose bins follow other rules
                lows, highs, sizes = zip(*extents, strict=True)
                fixed._whole_edges = self._equal_edges(_Extent(min(lows), max(highs), sum(sizes, Counter())))
        return fixed

    def _extent_of(self, series: Any) -> "_Extent":
        return _Extent.of(self.laws(series), observations(series))

    @property
    def _has_own_bins(self) -> bool:
        return self.bins is None and self.form in ("histogram", "density", "cdf")

    def validate(self, series: Any) -> list[Binned]:
        mass, widths = self._mass_and_widths(series)
        mass = mass / mass.sum(axis=1, keepdims=True) + self.smoothing
        if self.takes_logarithms and not mass.all():
            position, empty = np.argwhere(mass == 0)[0]
            raise InvalidSeriesError(
                f"bin {empty} is empty, and this distance takes its logarithm. The option smoothing adds a "
                "mass to every bin, as in smoothing=1e-7; the p-value depends on that choice",
                position,
            )
        shares = widths / widths.sum()
        return [Binned(row / row.sum(), shares) for row in mass]

    def _mass_and_widths(self, series: Any) -> tuple[Floats, Floats]:
        if self._has_own_bins:
            support, rows = self.table(series)
            if self.form == "histogram":
                return rows, np.ones(len(support))
            steps = np.diff(support)
            if self.form == "density":
                widths = np.append(steps, 0) + np.append(0, steps)  # the trapezoid rule
                return rows * widths, widths
            return _differences(rows[:, 1:-1]), steps
        laws, items = self.laws(series), observations(series)
        edges = self._edges(laws, items)
        mass = [_mass(law, item, edges[1:-1]) for law, item in zip(laws, items, strict=True)]
        return np.array(mass), np.diff(edges)

    def _edges(self, laws: list[Law], items: list[Any]) -> Floats:
        if self._whole_edges is not None:
            return self._whole_edges
        if isinstance(self.bins, np.ndarray):
            span = np.array([self.bins[0], np.nextafter(self.bins[-1], np.inf)])
            inside = np.array([np.diff(law.mass_below(span)) for law in laws])
            kit.refuse(inside < 1 - 1e-6, "it has mass outside the edges given as bins")
            return self.bins
        if self.bins is None and all(is_frozen(item) and is_discrete(item) for item in items):
            return _around_atoms(laws)
        return self._equal_edges(_Extent.of(laws, items))

    def _equal_edges(self, extent: "_Extent") -> Floats:
        if self.bins is not None:
            count = self.bins
        elif extent.sizes:
            count = max(2, round(np.sqrt(np.median(np.repeat(list(extent.sizes), list(extent.sizes.values()))))))
        else:
            count = SMOOTH_BINS
        width = extent.high - extent.low or max(1, abs(extent.low))
        return np.asarray(extent.low + width * np.linspace(0, 1, count + 1))

    def _from_masses(self, masses: Floats, series: Any) -> Any:
        """Distributions in the series' own form that put these smoothed masses in its bins."""
        masses = unsmoothed(masses, self.smoothing)
        if self._has_own_bins:
            return writing.from_masses(masses, self, series)
        laws, items = self.laws(series), observations(series)
        edges, fills_every_bin = self._edges(laws, items), self.takes_logarithms and not self.smoothing
        if self.form == "histogram":
            support, given = self.table(series)
            return writing.from_masses(_on_atoms(masses, edges, support, given.sum(axis=0)), self, series)
        if all(map(is_frozen, items)):
            masses = masses.clip(LIGHTEST_BIN if fills_every_bin else 0)
            if not all(map(is_discrete, items)):
                return writing.histogram_laws(edges, masses)
            atoms = writing.atoms_of(laws)
            usual = sum(law.mass_around(atoms) for law in laws) + np.full(len(atoms), LIGHTEST_BIN)
            return writing.discrete_laws(atoms, _on_atoms(masses, edges, atoms, usual))
        if fills_every_bin and self.form in (None, "samples"):
            masses = _with_a_point_in_each(masses, writing.usual_size(items))
        levels = np.cumsum(np.pad(masses, [(0, 0), (1, 0)]), axis=1)
        return writing.from_laws([Law(edges, row / row[-1]) for row in levels], self, series)

    @abstractmethod
    def between(self, p: Floats, q: Floats, widths: Floats) -> Floats:
        """The distance along the last axis."""

    def distance(self, a: Any, b: Any) -> float:
        a, b = (a, b) if isinstance(a, Binned) else self.validate([a, b])
        return float(self.between(a.mass, b.mass, a.widths))


def _around_atoms(laws: list[Law]) -> Floats:
    """The edges of one bin for each whole step, or for each atom if the laws are shifted against each other."""
    atoms = np.unique(np.concatenate([law.values for law in laws]).round(9))
    if np.allclose(atoms - atoms[0], np.round(atoms - atoms[0]), rtol=0, atol=1e-8):
        return np.arange(atoms[0] - 0.5, atoms[-1] + 1)
    return np.asarray(np.r_[atoms[0] - 0.5, (atoms[1:] + atoms[:-1]) / 2, atoms[-1] + 0.5])


def _on_atoms(masses: Floats, edges: Floats, atoms: Floats, usual: Floats) -> Floats:
    """Each bin's mass, shared among the atoms in it as their `usual` masses are."""
    bins = np.searchsorted(edges[1:-1], atoms, "right")
    totals = np.bincount(bins, usual)[bins]
    shared = masses[:, bins] * usual / np.where(totals > 0, totals, 1)
    return np.asarray(shared / shared.sum(axis=1, keepdims=True))


def _with_a_point_in_each(masses: Floats, size: int) -> Floats:
    """Masses under which a sample of this size leaves no bin empty."""
    spare = (masses - 1 / size).clip(0)
    totals = spare.sum(axis=1, keepdims=True)
    return np.asarray(1 / size + spare / np.where(totals > 0, totals, 1) * (1 - masses.shape[1] / size))


def _differences(inner: Floats) -> Floats:
    """Masses from the CDF at the inner edges. The outer bins take the tails."""
    return np.asarray(np.diff(inner, prepend=0, append=1))


def _mass(law: Law, item: Any, inner: Floats) -> Floats:
    if not is_frozen(item):
        # An atom that rounding has put just below an edge belongs on it, whatever the data's unit.
        slack = 0 if law.sample is None else 1e-9 * np.ptp(law.values)
        return _differences(law.mass_below(inner - slack))
    inner = np.nextafter(inner, -np.inf)  # an atom on an edge belongs to the bin above it
    # Far to the right, only the survival function still has digits.
    from_left, from_right = _differences(item.cdf(inner)), -np.diff(item.sf(inner), prepend=1, append=0)
    return np.where(np.cumsum(from_left) < 0.5, from_left, from_right)


class Hellinger(_OnBins):
    """sqrt(sum (sqrt p - sqrt q)^2 / 2)

    Strong negative type: the root is a one-to-one Euclidean embedding.

    Shape: n samples of any sizes, n scipy.stats distributions, or (n, points) values on a `support` in another `form`.
    p and q are the masses in shared `bins`, each raised by `smoothing`.

    Source: Peyré and Cuturi (2018).
    """

    name = "distribution:hellinger"
    strong_negative_type = True
    takes_logarithms = False

    def between(self, p: Floats, q: Floats, widths: Floats) -> Floats:
        return np.asarray(np.sqrt(((np.sqrt(p) - np.sqrt(q)) ** 2).sum(axis=-1) / 2))

    def embed(self, objects: Sequence[Binned]) -> Floats:
        return np.sqrt(np.array([item.mass for item in objects]) / 2)

    def from_coordinates(self, rows: Floats, objects: Sequence[Binned], series: Any) -> Any:
        """The roots of masses lie on the positive part of a sphere. From behind it, a corner is nearest."""
        largest = rows.max(axis=1, keepdims=True)
        masses = np.where(largest > 0, rows.clip(0), rows == largest) ** 2
        return self._from_masses(masses / masses.sum(axis=1, keepdims=True), series)


class LogSpectral(_OnBins):
    """Root mean square over the support of 10 log10(p / q)

    Strong negative type: the logarithm is a one-to-one Euclidean embedding.

    Shape: n samples of any sizes, n scipy.stats distributions, or (n, points) values on a `support` in another `form`.
    p and q are the masses in shared `bins`, each raised by `smoothing`.

    Source: Jiang, Gao and Shao (2023).
    """

    name = "distribution:log-spectral"
    strong_negative_type = True

    def between(self, p: Floats, q: Floats, widths: Floats) -> Floats:
        return np.asarray(np.sqrt((10 * (np.log10(p) - np.log10(q))) ** 2 @ widths))

    def embed(self, objects: Sequence[Binned]) -> Floats:
        return np.asarray(10 * np.log10([item.mass for item in objects]) * np.sqrt(objects[0].widths))

    def from_coordinates(self, rows: Floats, objects: Sequence[Binned], series: Any) -> Any:
        return self._from_masses(shares_of_logs(rows / np.sqrt(objects[0].widths) * np.log(10) / 10), series)


class _Divergence(_OnBins):
    strong_negative_type = False
    negative_type = "no"
    triangle_inequality = False

    def cross(self, first: Sequence[Binned], second: Sequence[Binned]) -> Floats:
        q = np.array([item.mass for item in second])
        return np.array([self.between(item.mass, q, item.widths) for item in first])


class KullbackLeibler(_Divergence):
    """sum (p - q)(log p - log q) / 2, the mean of both directions

    Not a metric, and not of negative type: three coins of different bias violate both.

    Shape: n samples of any sizes, n scipy.stats distributions, or (n, points) values on a `support` in another `form`.
    p and q are the masses in shared `bins`, each raised by `smoothing`.

    Source: Kullback and Leibler (1951).
    """

    name = "distribution:kl"

    def between(self, p: Floats, q: Floats, widths: Floats) -> Floats:
        return np.asarray(((p - q) * (np.log(p) - np.log(q))).sum(axis=-1) / 2)


class ItakuraSaito(_Divergence):
    """Mean over the support of (p / q + q / p) / 2 - 1, the mean of both directions

    Not a metric, and not of negative type: it grows faster than a squared distance in log p.

    Shape: n samples of any sizes, n scipy.stats distributions, or (n, points) values on a `support` in another `form`.
    p and q are the masses in shared `bins`, each raised by `smoothing`.

    Source: Jiang, Gao and Shao (2023).
    """

    name = "distribution:itakura-saito"

    def between(self, p: Floats, q: Floats, widths: Floats) -> Floats:
        return np.asarray(((p - q) / p * ((p - q) / q)) @ widths / 2)
