"""The result of `objspace.adcv`."""

from typing import TYPE_CHECKING, Any

import attrs
import numpy as np

from objspace._arguments import fraction
from objspace._typing import Floats, Ints
from objspace._version import __version__
from objspace.results import wording
from objspace.results.base import Result, array_field

if TYPE_CHECKING:
    import pandas as pd
    from matplotlib.axes import Axes

ASSUMPTIONS = {
    "permutation": "The p-values and bands assume i.i.d. data. Dependence at one lag can make others look "
    "significant; method 'dependent-bootstrap' tests each lag while allowing dependence at the others.",
    "dependent-bootstrap": "Each lag is tested while other lags may be dependent. This is an approximation for "
    "stationary series whose dependence fades within the block length.",
}


@attrs.frozen(kw_only=True, repr=False)
class ADCVResult(Result):
    """Auto-distance covariance lag by lag, with a one-sided test at each.

    `adcf` is V_n(k) / V_n(0). `adjusted_pvalues` control the chance of any false finding over all the lags.
    The bands are upper bounds for `adcf` at `level`: for each lag alone, and for all lags at once.
    """

    kind = "adcv"

    n: int
    space: str
    options: dict[str, Any]
    negative_type: str
    method: str
    block_length: float | None
    level: float
    n_resamples: int
    seed: int
    version: str = __version__
    notes: tuple[str, ...] = attrs.field(converter=tuple[str, ...])
    variance: float
    adcv: Floats = array_field()
    pvalues: Floats = array_field()
    adjusted_pvalues: Floats = array_field()
    pointwise_band: Floats = array_field()
    simultaneous_band: Floats = array_field()

    @property
    def lags(self) -> Ints:
        return np.arange(1, len(self.adcv) + 1)

    @property
    def adcf(self) -> Floats:
        return self.adcv / (self.variance or 1)

    def to_frame(self) -> "pd.DataFrame":
        """One row a lag."""
        import pandas as pd

        columns = {
            "adcv": self.adcv,
            "adcf": self.adcf,
            "pvalue": self.pvalues,
            "adjusted_pvalue": self.adjusted_pvalues,
            "pointwise_band": self.pointwise_band,
            "simultaneous_band": self.simultaneous_band,
        }
        return pd.DataFrame(columns, index=pd.Index(self.lags, name="lag"))

    def summary(self, level: float | None = None) -> str:
        level = self.level if level is None else fraction("level", level)
        found, scope = self.adjusted_pvalues <= level, f"at the {100 * level:g}% level over all lags"
        if found.any():
            headline = f"Dependence found at lag{'s' * int(found.sum() > 1)} {_runs(self.lags[found])}, {scope}."
        else:
            headline = f"No lag shows dependence {scope}. This does not prove independence."
        blocks = "" if self.block_length is None else f", block length {self.block_length:.3g}"
        facts = {
            "series": f"n = {self.n:,}",
            "space": wording.space_text(self.space, self.options),
            "null": wording.resampling_text(self.method, self.n_resamples, self.seed) + blocks,
        }
        rows = zip(self.lags, self.adcv, self.adcf, self.pvalues, self.adjusted_pvalues, found, strict=True)
        table = [f"  {'lag':>4} {'ADCV':>11} {'ADCF':>8} {'p':>7} {'adjusted p':>11}"] + [
            f"  {lag:4d} {adcv:11.4g} {adcf:8.4f} {p:7.3g} {adjusted:11.3g}{' *' * int(marked)}"
            for lag, adcv, adcf, p, adjusted, marked in rows
        ]
        return "\n".join([wording.layout([headline, ASSUMPTIONS[self.method]], facts, self.notes), "", *table])

    def plot(self, ax: "Axes | None" = None) -> "Axes":
        """The correlogram, with both bands."""
        from objspace import plot

        return plot.correlogram(self, ax=ax)

    def __repr__(self) -> str:
        return f"ADCVResult(max_lag={len(self.adcv)}, n={self.n}, space={self.space!r})"


def _runs(lags: Ints) -> str:
    """1, 2, 3, 7 as "1-3, 7"."""
    runs = np.split(lags, np.flatnonzero(np.diff(lags) > 1) + 1)
    return ", ".join(f"{run[0]}-{run[-1]}" if len(run) > 1 else f"{run[0]}" for run in runs)
