"""The omnibus statistic: the adaptive views, with persistence, magnitude and triples of observations."""

from objspace.engine.statistics.base import PAPER
from objspace.engine.statistics.mixture import Mixture, largest, largest_square, signed, squares
from objspace.engine.views.transforms import JointViews


class Omnibus(Mixture):
    title = "omnibus"
    source = (
        f"The omnibus statistic is objspace's own. It builds on the auto-distance covariance of {PAPER}, and on the "
        "distance multivariance of Böttcher, Keller-Ressel and Schilling."
    )
    terms = JointViews
    # The weights are those that studies/omnibus_weights.py prints.
    components = (
        squares("distance", 0.21, decay=1.5),
        squares("linear", 0.15, decay=1.5),
        squares("local", 0.05, decay=2),
        squares("asymmetry", 0.05, decay=2),
        signed("volatility", 0.08, decay=1.5),
        largest("distance", 0.04),
        largest_square("volatility", 0.04),
        signed("persistence", 0.06, decay=1.5),
        signed("magnitude", 0.14, decay=1.25),
        squares("triples", 0.08, decay=3),
        squares("linear triples", 0.09, decay=3),
        squares("local triples", 0.01, decay=3),
    )
