"""The cost of some breaks and kinks in one signal, with the noise that suits them best.

A random walk can follow any step at the cost of one large error. So each set of changes gets its own autoregression,
by generalised least squares, and Student's likelihood.
"""

import math
from typing import NamedTuple

import attrs
import numpy as np
import scipy

from objspace._utils.types import Floats, Ints
from objspace.model import ties
from objspace.model.columns import unit_column
from objspace.model.history import History
from objspace.model.search.description import Past
from objspace.model.search.scores import OBSERVATIONS_A_TERM
from objspace.model.search.student import DEGREES, PERFECT, misfit
from objspace.model.terms.kinks import hinges

ROUNDS = 3
KEPT_NUMBERS = 1 << 22  # of the fits that were met before
SCALE_WINDOW = 25
FITTED_DEGREES = 5.0
BREAK_PENALTY, KINK_PENALTY = 2.0, 3.5  # beside 2 log n and log n
BESIDE_THE_PAST = 1.1  # a signal that follows its past wanders, and a change then gains more by chance
BEND_DISCOUNT = 0.4  # for the bends of a polynomial, so that a smooth trend is not cut into pieces


class Changes(NamedTuple):
    """Positions. `trend` is the degree of a polynomial beside them."""

    breaks: tuple[int, ...] = ()
    kinks: tuple[int, ...] = ()
    trend: int = 0


class Fitted(NamedTuple):
    """`left` is the signal without its level, and `errors` that without its past too."""

    cost: float
    changes: Changes
    past: Past
    jumps: Floats
    left: Floats
    errors: Floats


@attrs.frozen(eq=False)
class Signal:
    """Its `values` have the spread 1, and their errors these `weights`. Every level has the `fixed` columns.

    A change costs `extra` more, for the other signals that are searched. Counts are not `robust`, since their ties
    would pass for small errors.
    """

    values: Floats
    axis: Floats
    fixed: Floats
    pasts: list[Past]
    weights: Floats
    extra: float = 0.0
    robust: bool = True
    _met: dict[tuple[Changes, Past], Fitted] = attrs.field(factory=dict, init=False)
    _histories: dict[Past, History] = attrs.field(factory=dict, init=False)

    @classmethod
    def of(
        cls, values: Floats, axis: Floats, fixed: Floats, pasts: list[Past], count: int, jumps: Ints, *, bounded: bool
    ) -> "Signal":
        """One of `count`. It has less weight where its errors are large, or a wild spell would pass for steps.

        `jumps` are where their size is known to change at once.
        """
        values = unit_column(values) * np.sqrt(len(values))
        robust = not bounded and not ties.tied_columns(values[:, None])[0]
        signal = cls(values, axis, fixed, pasts, np.ones(len(values)), 2 * math.log(count), robust)
        sizes = np.abs(signal.best(Changes(trend=1)).errors if len(pasts) > 1 else np.diff(values, prepend=values[0]))
        spells = np.split(sizes, jumps)
        local = np.concatenate([scipy.ndimage.median_filter(each, SCALE_WINDOW, mode="mirror") for each in spells])
        usual = max(float(np.median(sizes)), sizes.mean() / 2, PERFECT)
        return attrs.evolve(signal, weights=usual / np.maximum(local, usual)) if robust else signal

    def best(self, changes: Changes) -> Fitted:
        return min((self.fitted(changes, past) for past in self.pasts), key=lambda each: each.cost)

    def fitted(self, changes: Changes, past: Past) -> Fitted:
        if (changes, past) not in self._met:
            if len(self._met) * len(self.values) > KEPT_NUMBERS:
                self._met.clear()
            self._met[changes, past] = self._fitted(changes, past)
        return self._met[changes, past]

    def _fitted(self, changes: Changes, past: Past) -> Fitted:
        n = len(self.values)
        steps = np.arange(n) >= np.array(changes.breaks)[:, None]
        powers = np.polynomial.legendre.legvander(2 * self.axis - 1, changes.trend)
        table = np.vstack([self.values, steps, hinges(self.axis, changes.kinks).T, powers.T, self.fixed.T])
        lagged, weights = self._lagged(table, past), self.weights
        left = np.append(1, -_regressed(table[1:], self.values, weights))
        errors = left @ table
        for _ in range(ROUNDS if past.predictors or self.robust else 0):
            filtered = table
            if past.predictors:
                carried = _regressed(left @ lagged, left @ table, weights)
                filtered = table - np.tensordot(carried, lagged, 1)
            left = np.append(1, -_regressed(filtered[1:], filtered[0], weights))
            errors = left @ filtered
            weights = self.weights * self._student_weights(errors * self.weights)
        cost = misfit(errors * self.weights, degrees=DEGREES[1:] if self.robust else DEGREES[-1:]) + self._penalty(
            changes, past
        )
        if OBSERVATIONS_A_TERM * (len(table) - 1 + len(lagged)) > n + 1:
            cost = math.inf
        return Fitted(cost, changes, past, -left[1 : 1 + len(changes.breaks)], left @ table, errors)

    def _lagged(self, table: Floats, past: Past) -> Floats:
        """Each predictor of every row. The first observation stands for those before it."""
        if not past.predictors:
            return np.empty((0, *table.shape))
        before = max(each.farthest for each in past.predictors)
        padded = np.pad(table, [(0, 0), (before, 0)], mode="edge")
        if past not in self._histories:
            self._histories[past] = History.of(past.predictors, np.arange(padded.shape[1]))
        return np.stack(self._histories[past].regressors(padded[..., None]))[..., 0]

    def _student_weights(self, errors: Floats) -> Floats:
        sizes = np.sort(np.abs(errors))
        scale = max(sizes[len(sizes) // 2] / 0.6745, sizes.mean(), PERFECT)
        return np.asarray((1 + (errors / scale) ** 2 / FITTED_DEGREES) ** -0.5 if self.robust else 1.0)

    def _penalty(self, changes: Changes, past: Past) -> float:
        n = len(self.values)
        column, searched = math.log(n), math.log(n) + self.extra
        own = len(changes.breaks) * (searched + column + BREAK_PENALTY) + len(changes.kinks) * (searched + KINK_PENALTY)
        count = changes.trend + len(past.predictors)
        spare = max(1, n - self.fixed.shape[1] - count - 2 * len(changes.breaks + changes.kinks) - 1)
        return (
            (
                own * (BESIDE_THE_PAST if past.predictors else 1)
                + column * (count - BEND_DISCOUNT * max(0, changes.trend - 1))
            )
            * n
            / spare
        )


def _regressed(rows: Floats, values: Floats, weights: Floats) -> Floats:
    """One row a regressor. A slight ridge allows those that repeat each other."""
    weighted = rows * weights
    products = weighted @ weighted.T
    products += np.diag(1e-10 * products.diagonal() + 1e-14)
    return np.asarray(np.linalg.solve(products, weighted @ (values * weights)))
