"""The adaptive statistic: a mixture of five views of pairs of observations."""

from objspace.engine.statistics.base import PAPER
from objspace.engine.statistics.mixture import Mixture, largest, largest_square, signed, squares
from objspace.engine.views.transforms import Views


class Adaptive(Mixture):
    title = "adaptive"
    source = f"The adaptive statistic is objspace's own. It builds on the auto-distance covariance of {PAPER}."
    terms = Views
    components = (
        squares("distance", 0.32, decay=1.5),
        squares("linear", 0.25, decay=1.5),
        squares("local", 0.09, decay=2),
        squares("asymmetry", 0.05, decay=2),
        signed("volatility", 0.16, decay=1.5),
        largest("distance", 0.09),
        largest_square("volatility", 0.04),
    )
