"""The adaptive statistic: a mixture of five views of pairs of observations."""

from objspace.engine.statistics.base import PAPER
from objspace.engine.statistics.mixture import Mixture, largest, largest_square, signed, squares
from objspace.engine.views.asymmetry import Asymmetry
from objspace.engine.views.covariance import Distance, Linear, Local
from objspace.engine.views.volatility import Volatility


class Adaptive(Mixture):
    title = "adaptive"
    source = f"The adaptive statistic is objspace's own. It builds on the auto-distance covariance of {PAPER}."
    components = (
        squares(Distance(), 0.32, decay=1.5),
        squares(Linear(), 0.25, decay=1.5),
        squares(Local(), 0.09, decay=2),
        squares(Asymmetry(), 0.05, decay=2),
        signed(Volatility(), 0.16, decay=1.5),
        largest(Distance(), 0.09),
        largest_square(Volatility(), 0.04),
    )
