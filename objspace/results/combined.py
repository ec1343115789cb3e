"""The result of `objspace.test` in several spaces at once."""

from typing import TYPE_CHECKING, Any

import attrs

from objspace._arguments import fraction
from objspace._typing import Floats
from objspace._version import __version__
from objspace.engine.pvalues import critical_value
from objspace.results import wording
from objspace.results.base import Result, array_field
from objspace.results.single import TestResult

if TYPE_CHECKING:
    from matplotlib.axes import Axes


def _as_results(items: Any) -> tuple[TestResult, ...]:
    from objspace.results.loading import from_dict

    return tuple(item if isinstance(item, TestResult) else from_dict(item, [TestResult]) for item in items)


@attrs.frozen(kw_only=True, repr=False)
class CombinedResult(Result):
    """One valid p-value for a series that was tested in several spaces, on the same permutations.

    `results` holds each space's own test. `adjusted_pvalues` maps each space's label to a p-value that
    allows for trying the others, and `pvalue` is the smallest of them. The statistic is -log10 of the
    smallest unadjusted p-value, with ties broken.
    """

    kind = "combined"

    statistic: float
    pvalue: float
    n: int
    adjusted_pvalues: dict[str, float]
    method: str = "permutation"
    n_resamples: int
    seed: int
    version: str = __version__
    results: tuple[TestResult, ...] = attrs.field(converter=_as_results)
    labels: tuple[str, ...] = attrs.field(converter=tuple[str, ...])
    null_distribution: Floats = array_field()

    @property
    def notes(self) -> tuple[str, ...]:
        return tuple(dict.fromkeys(note for result in self.results for note in result.notes))

    @property
    def strongest(self) -> TestResult:
        """The test in the space with the smallest adjusted p-value."""
        return self.results[self.labels.index(min(self.labels, key=self.adjusted_pvalues.__getitem__))]

    def critical_value(self, level: float = 0.05) -> float:
        """What the statistic must exceed for p <= `level`: infinite, if the resamples are too few."""
        return float(critical_value(self.null_distribution, fraction("level", level)))

    def summary(self, level: float = 0.05) -> str:
        sentences = wording.verdict(self.pvalue, fraction("level", level), self.n_resamples)
        sentences.append(f"The p-value allows for having tried {len(self.results)} spaces.")
        if self.pvalue <= level:
            sentences += self.strongest._findings()
        facts = {
            "series": f"n = {self.n:,}, lags 1 to {self.results[0].max_lag:,}",
            "statistic": wording.STATISTIC_NAMES[self.results[0].statistic_name],
            "null": wording.resampling_text(self.method, self.n_resamples, self.seed),
        }
        for label, result in zip(self.labels, self.results, strict=True):
            facts[f"in {label}"] = f"adjusted p = {self.adjusted_pvalues[label]:.3g} (alone {result.pvalue:.3g})"
        return wording.layout(sentences, facts, self.notes)

    def plot(self, ax: "Axes | None" = None) -> "Axes":
        """Each space's p-value, alone and adjusted."""
        from objspace import plot

        return plot.spaces(self, ax=ax)

    def __repr__(self) -> str:
        return f"CombinedResult(pvalue={self.pvalue:.4g}, n={self.n}, adjusted_pvalues={self.adjusted_pvalues})"
