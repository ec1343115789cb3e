"""The two canonical objects, into which every form of input is turned."""

from functools import cached_property

import attrs
import numpy as np

from objspace.kit import Floats


@attrs.frozen(eq=False, slots=False)
class Law:
    """A distribution on the line: the graph of its CDF, as a path through (values[i], levels[i]).

    Both never decrease, and levels run from 0 to 1. A vertical stretch is an atom, a sloping one is
    uniform mass, and a flat one is a gap. `sample` is the sorted sample, if the law came from one.
    """

    values: Floats
    levels: Floats
    sample: Floats | None = None

    @classmethod
    def of_atoms(cls, points: Floats, mass: Floats | None = None) -> "Law":
        """The law with `mass` (equal if None) at the sorted `points`."""
        totals = np.arange(len(points) + 1.0) if mass is None else np.append(0, np.cumsum(mass))
        return cls(np.repeat(points, 2), np.repeat(totals / totals[-1], 2)[1:-1], points if mass is None else None)

    @cached_property
    def quantile(self) -> Floats:
        """The quantile function, as linear pieces."""
        return pieces_of(self.levels, self.values)

    @cached_property
    def cdf(self) -> Floats:
        """The CDF, as linear pieces. It is 0 before them and 1 after them."""
        return pieces_of(self.values, self.levels)

    def mass_below(self, points: Floats) -> Floats:
        """P(X < point) for each point."""
        after = np.searchsorted(self.values, points).clip(1, len(self.values) - 1)
        left, right = self.values[after - 1], self.values[after]
        share = np.divide(points - left, right - left, out=(points > right) * 1.0, where=right > left).clip(0, 1)
        low, high = self.levels[after - 1], self.levels[after]
        return np.asarray(np.where(share == 1, high, low + share * (high - low)))

    def quantiles(self, levels: Floats) -> Floats:
        return np.asarray(np.interp(levels, self.levels, self.values))

    def mass_around(self, points: Floats) -> Floats:
        """The law as masses at increasing points. Neighbours share what lies between them, and keep its mean."""
        # The area under the CDF up to each corner of the path, and from there up to each point.
        areas = np.append(0, np.cumsum(np.diff(self.values) * (self.levels[:-1] + self.levels[1:]) / 2))
        corners = (np.searchsorted(self.values, points) - 1).clip(0)
        beyond = (points - self.values[corners]) * (self.levels[corners] + self.mass_below(points)) / 2
        means = np.diff(areas[corners] + beyond) / np.diff(points)
        return np.asarray(np.diff(means, prepend=0, append=1).clip(0))


def pieces_of(x: Floats, y: Floats) -> Floats:
    """Rows (start, end, value at the start, slope) for the stretches of a path along which x grows."""
    pieces = np.array([x[:-1], x[1:], y[:-1], y[1:] - y[:-1]]).T[x[1:] > x[:-1]]
    pieces[:, 3] /= pieces[:, 1] - pieces[:, 0]
    return pieces if len(pieces) else np.array([[x[0], x[0], y[0], 0]])


@attrs.frozen(eq=False)
class Cloud:
    """A distribution in several dimensions: `mass`, which sums to 1, at the rows of `points`."""

    points: Floats
    mass: Floats
