"""The terms of a model, one module each."""

from objspace.model.terms.base import Term
from objspace.model.terms.breaks import Breaks
from objspace.model.terms.covariates import Covariates
from objspace.model.terms.kinks import Kinks
from objspace.model.terms.lags import Lags
from objspace.model.terms.memory import Memory
from objspace.model.terms.outliers import Outliers
from objspace.model.terms.season import Season
from objspace.model.terms.trend import Trend
from objspace.model.terms.volatility import ChangingVolatility

# In the order in which they are named.
TERMS: tuple[type[Term], ...] = (Trend, Season, Breaks, Kinks, Outliers, Covariates, Lags, Memory, ChangingVolatility)
