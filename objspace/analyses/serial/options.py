"""The options of `test`, checked before any work, and what they come to for a series of length n."""

import attrs

from objspace._utils.arguments import fraction, one_of
from objspace.analyses.shared.options import (
    check_landmarks,
    check_resampling,
    last_lag,
    last_shifted_lag,
    require_reordering,
)
from objspace.engine.nulls import SERIES_METHODS
from objspace.engine.statistics import STATISTICS
from objspace.engine.xi import SummedXi, TermsKind, Xi
from objspace.results.base import USUAL_LEVEL

LONGEST_PERMUTED = 2000
LANDMARK_LAGS = 32  # docs/rates.md has the measurements


@attrs.frozen
class Options:
    statistic: str
    method: str
    n_resamples: int
    max_lag: int | None
    level: float = USUAL_LEVEL
    landmarks: int | None = None
    min_lag: int = 1

    def __attrs_post_init__(self) -> None:
        one_of("statistic", self.statistic, STATISTICS)
        one_of("method", self.method, SERIES_METHODS)
        check_resampling(self.n_resamples, self.max_lag)
        fraction("level", self.level)
        check_landmarks(self.landmarks, self.method)
        if not self.is_spectral:
            require_reordering(self.method, f"the {self.statistic} statistic")

    @property
    def is_spectral(self) -> bool:
        """Whether the statistic needs xi alone, which has a limit law."""
        return STATISTICS[self.statistic]().terms is Xi

    @property
    def terms(self) -> TermsKind:
        if self.landmarks and self.is_spectral and self.method != "permutation" and self.min_lag == 1:
            return SummedXi
        return STATISTICS[self.statistic]().terms

    def permuted(self, what: str) -> "Options":
        """The same options for something that only permutation can calibrate, at any n."""
        require_reordering(self.method, what)
        return attrs.evolve(self, method="permutation") if self.method == "auto" else self

    def method_for(self, n: int) -> str:
        if self.min_lag > 1:
            return "shift"
        if self.method != "auto":
            return self.method
        return "asymptotic" if (self.landmarks or n > LONGEST_PERMUTED) and self.is_spectral else "permutation"

    def max_lag_for(self, n: int) -> int:
        if self.min_lag > 1:
            return last_shifted_lag(n, self.min_lag, self.max_lag)
        default = LANDMARK_LAGS if self.landmarks and self.is_spectral else STATISTICS[self.statistic]().default_lags(n)
        return last_lag(n, self.max_lag, default)

    def floats_needed(self, n: int) -> int:
        return self.terms.floats_needed(n, self.max_lag_for(n), int(self.n_resamples))
