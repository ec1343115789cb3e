"""The table of statistics. The API, the command line, power studies and summaries all read it."""

from typing import TYPE_CHECKING

from objspace._utils.catalogue import Catalogue

if TYPE_CHECKING:
    from objspace.engine.statistics.base import Statistic

STATISTICS: "Catalogue[Statistic]" = Catalogue(
    __name__,
    {
        "cvm": "cvm:CramerVonMises",
        "ks": "ks:KolmogorovSmirnov",
        "adaptive": "adaptive:Adaptive",
        "omnibus": "omnibus:Omnibus",
        "focused": "focused:Focused",
    },
)
