"""The result of `objspace.test` in one space."""

from typing import TYPE_CHECKING, Any

import attrs
import numpy as np

from objspace._arguments import fraction
from objspace._typing import Floats, Ints
from objspace._version import __version__
from objspace.engine.outcome import Evidence
from objspace.engine.pvalues import critical_value
from objspace.results import wording
from objspace.results.base import Result, array_field

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure


def _as_evidence(items: Any) -> tuple[Evidence, ...]:
    return tuple(item if isinstance(item, Evidence) else Evidence(**item) for item in items)


@attrs.frozen(kw_only=True, repr=False)
class TestResult(Result):
    """A test of serial independence, with all that reproduces it.

    `adcv` is V_n(k) at `lags`, never clipped at zero, and `variance` is V_n(0). Under independence, V_n(k)
    stays below `adcv_band` at each of the first lags, and S_n between the two rows of `process_envelope` at
    each of its evenly spaced frequencies in [0, pi], with probability 0.95. `evidence` holds the components
    of the adaptive statistic, strongest first. `seed`, passed as `rng`, gives this result again.
    """

    __test__ = False
    kind = "test"

    statistic: float
    pvalue: float
    n: int
    space: str
    options: dict[str, Any]
    negative_type: str
    statistic_name: str
    method: str
    n_resamples: int
    seed: int
    version: str = __version__
    notes: tuple[str, ...] = attrs.field(converter=tuple[str, ...])
    evidence: tuple[Evidence, ...] = attrs.field(converter=_as_evidence)
    variance: float
    adcv: Floats = array_field()
    adcv_band: Floats = array_field()
    process_envelope: Floats = array_field()
    null_distribution: Floats = array_field()

    @property
    def lags(self) -> Ints:
        return np.arange(1, len(self.adcv) + 1)

    @property
    def max_lag(self) -> int:
        return len(self.adcv)

    def critical_value(self, level: float = 0.05) -> float:
        """What the statistic must exceed for p <= `level`: infinite, if the resamples are too few."""
        return float(critical_value(self.null_distribution, fraction("level", level)))

    def summary(self, level: float = 0.05) -> str:
        sentences = wording.verdict(self.pvalue, fraction("level", level), self.n_resamples)
        if self.pvalue <= level:
            sentences += self._findings()
        critical = f"{100 * level:g}% critical value {self.critical_value(level):.4g}"
        facts = {
            "series": f"n = {self.n:,}, lags 1 to {self.max_lag:,}",
            "space": wording.space_text(self.space, self.options),
            "statistic": f"{wording.STATISTIC_NAMES[self.statistic_name]} {self.statistic:.4g} ({critical})",
            "null": wording.resampling_text(self.method, self.n_resamples, self.seed),
        }
        return wording.layout(sentences, facts, self.notes)

    def _findings(self) -> list[str]:
        return [
            f"The strongest evidence is at lag {first.lag}, in the {first.view} view: {first.meaning}."
            for first in self.evidence[:1]
        ]

    def plot(self, ax: "Axes | None" = None) -> "Figure | Axes":
        """A new figure with four pictures; or, given `ax`, the spectral process in its null envelope there."""
        from objspace import plot

        return plot.overview(self) if ax is None else plot.process(self, ax=ax)

    def __repr__(self) -> str:
        return f"TestResult(statistic={self.statistic:.6g}, pvalue={self.pvalue:.4g}, n={self.n}, space={self.space!r})"
