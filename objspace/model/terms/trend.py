"""A polynomial or a smooth trend."""

from collections.abc import Mapping
from typing import Any, Self

import attrs
import numpy as np

from objspace._utils.arguments import whole_number
from objspace._utils.types import Floats, Ints
from objspace.model.terms.base import Term, signed_size
from objspace.series.time.timeline import Timeline

USUAL_DEGREES = 7  # beside the constant: 8 cubic B-splines
CHANGE = "change of the trend from first to last"
MOST_BLOCKS = 10
FEWEST_IN_A_BLOCK = 8  # of each season


def checked_trend(trend: Any) -> bool | int:
    if trend is None or isinstance(trend, bool | np.bool_):
        return bool(trend)
    return whole_number("trend, unless it is True or False,", trend, least=0) or False


@attrs.frozen(eq=False)
class Trend(Term):
    timeline: Timeline
    count: int

    @classmethod
    def of(cls, arguments: Mapping[str, Any], timeline: Timeline) -> list[Self]:
        trend = arguments["trend"]
        return [cls(timeline, USUAL_DEGREES if trend is True else trend)] if trend else []

    @property
    def words(self) -> str:
        return {1: "linear", 2: "quadratic", 3: "cubic"}.get(self.count, "smooth") + " trend"

    def record(self) -> dict[str, Any]:
        return {"trend": self.count}

    def columns(self) -> Floats:
        from scipy.interpolate import BSpline

        degree, axis = min(3, self.count), self.timeline.axis()
        knots = np.r_[[0] * degree, np.quantile(axis, np.linspace(0, 1, self.count - degree + 2)), [1] * degree]
        return np.asarray(BSpline.design_matrix(axis, knots, degree).toarray())

    def contrasts(self) -> dict[str, Floats]:
        columns = self.columns()
        return {CHANGE: columns[-1] - columns[0]}

    def coefficients(self, effect: Floats) -> dict[str, float]:
        return {CHANGE: signed_size(effect[-1] - effect[0])}

    def groups(self, seasons: int) -> Ints:
        """The spread may drift too, so residuals stay near their time."""
        n = self.timeline.n
        return np.arange(n) * max(1, min(MOST_BLOCKS, n // (FEWEST_IN_A_BLOCK * seasons))) // n
