"""The omnibus statistic: the adaptive views, with persistence, magnitude and triples of observations."""

from objspace.engine.statistics.base import PAPER
from objspace.engine.statistics.mixture import Mixture, largest, largest_square, signed, squares
from objspace.engine.views.asymmetry import Asymmetry
from objspace.engine.views.covariance import Distance, Linear, Local
from objspace.engine.views.persistence import Persistence
from objspace.engine.views.triples import LinearTriples, LocalTriples, Triples
from objspace.engine.views.volatility import Magnitude, Volatility


class Omnibus(Mixture):
    title = "omnibus"
    source = (
        f"The omnibus statistic is objspace's own. It builds on the auto-distance covariance of {PAPER}, and on the "
        "distance multivariance of Böttcher, Keller-Ressel and Schilling."
    )
    # The weights are those that studies/omnibus_weights.py prints.
    components = (
        squares(Distance(), 0.21, decay=1.5),
        squares(Linear(), 0.15, decay=1.5),
        squares(Local(), 0.05, decay=2),
        squares(Asymmetry(), 0.05, decay=2),
        signed(Volatility(), 0.08, decay=1.5),
        largest(Distance(), 0.04),
        largest_square(Volatility(), 0.04),
        signed(Persistence(), 0.06, decay=1.5),
        signed(Magnitude(), 0.14, decay=1.25),
        squares(Triples(), 0.08, decay=3),
        squares(LinearTriples(), 0.09, decay=3),
        squares(LocalTriples(), 0.01, decay=3),
    )
