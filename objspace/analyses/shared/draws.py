"""The observed terms of a test, and their draws under the null hypothesis."""

from typing import Any, Self

import attrs
import numpy as np

from objspace._utils.types import Floats, Ints
from objspace.analyses.shared.plan import Plan
from objspace.analyses.shared.strength import first_lags, strongest
from objspace.analyses.shared.tested import Tested
from objspace.engine.adcf_interval import adcf_interval
from objspace.engine.centred.base import Centred, Reorderable
from objspace.engine.nulls.base import Null
from objspace.engine.xi import Xi
from objspace.errors import warned
from objspace.runtime.parallel import Workers


@attrs.frozen(eq=False)
class Draws:
    """`rows` has the observed terms first, and then a draw in each. `kept` numbers them, since a refit can fail."""

    tested: Tested
    plan: Plan
    null: Null
    terms: Xi
    rows: Floats
    kept: Ints
    count: int  # of the draws, with any that failed

    @classmethod
    def resampled(cls, tested: Tested, terms: Xi, plan: Plan, seed: int, workers: Workers) -> Self:
        return cls.of(tested, terms, plan, tested.null(plan).resample(terms, plan.n_resamples, seed, workers))

    @classmethod
    def of(cls, tested: Tested, terms: Xi, plan: Plan, rows: Floats) -> Self:
        kept, count = np.flatnonzero(~np.isnan(rows[:, 0])), len(rows) - 1
        rows = rows if len(kept) == len(rows) else rows[kept]
        return cls(tested.after_draws(count), plan, tested.null(plan), terms, rows, kept, count)

    @property
    def centred(self) -> Centred:
        return self.terms.centred

    @property
    def xi(self) -> Floats:
        return self.rows[:, : self.terms.max_lag]

    def at_tested_lags(self, xi: Floats) -> Floats:
        """One value of xi for each lag from 1 on, as V_n(k) at the lags that were tested."""
        return self.centred.per_pair(xi)[..., self.null.first_lag - 1 :]

    def strongest(self) -> tuple[float, int]:
        """The largest auto-distance correlation above what the null expects, and its lag."""
        return strongest(self._excess(self.xi[0]), self.tested.n, self.null.first_lag, fitted=self.null.fitted)

    def strength_interval(self) -> tuple[float, float]:
        """A 95% interval for that largest value."""
        assert isinstance(self.centred, Reorderable)
        null = self._excess(self.xi[1:])
        return adcf_interval(self.centred, *self.strongest(), null[:, : first_lags(self.tested.n, null.shape[1])])

    def _excess(self, xi: Floats) -> Floats:
        expected = self.null.expected(self.xi)
        return self.at_tested_lags(xi if expected is None else xi - expected) / (self.centred.variance or 1)

    def notes(self) -> list[str]:
        """The reasons to read a p-value with care. The serious ones warn too."""
        tested, centred, null = self.tested, self.centred, self.null
        notes = tested.caveats(centred, uses_uncentred=self.plan.has_own_statistic) + self.plan.notes(tested.n)
        return notes + warned(null.caveats(centred)) + null.notes(tested.n)

    def record(self) -> dict[str, Any]:
        """The fields that the results of `test` and `adcv` share."""
        centred, expected = self.centred, self.null.expected(self.xi)
        return self.tested.record(centred) | {
            "method": self.plan.method_for(self.tested.n),
            "n_resamples": self.count,
            "level": self.plan.level,
            "min_lag": self.null.first_lag,
            "adcv": centred.in_data_units(self.at_tested_lags(self.xi[0])),
            "adcv_of_refits": () if expected is None else centred.in_data_units(self.at_tested_lags(expected)),
            "variance": float(centred.in_data_units(np.array(centred.variance))),
        }
