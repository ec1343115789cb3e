"""The options of `adcv`, checked before any work, and what they come to for a series of length n."""

import attrs

from objspace._utils.arguments import fraction, one_of
from objspace.analyses.shared.options import check_landmarks, check_resampling, last_lag, last_shifted_lag
from objspace.engine.nulls import LAG_METHODS, NULLS
from objspace.engine.nulls.asymptotic import LimitLaw
from objspace.engine.nulls.base import Null
from objspace.engine.nulls.dependent import DependentBootstrap
from objspace.engine.nulls.shifts import Shifts
from objspace.engine.xi import SummedXi, TermsKind, Xi

USUAL_LAGS = 20


@attrs.frozen
class Options:
    method: str
    n_resamples: int
    max_lag: int | None
    level: float
    block_length: float | None
    landmarks: int | None
    min_lag: int = 1

    def __attrs_post_init__(self) -> None:
        one_of("method", self.method, LAG_METHODS)
        check_resampling(self.n_resamples, self.max_lag)
        fraction("level", self.level)
        check_landmarks(self.landmarks, self.method)
        if self.block_length is not None and NULLS[self.method] is not DependentBootstrap:
            raise ValueError("block_length belongs to method 'dependent-bootstrap'")
        if self.block_length is not None and not 0 < self.block_length < float("inf"):
            raise ValueError(f"block_length must be a positive number, not {self.block_length!r}")

    @property
    def terms(self) -> TermsKind:
        return Xi if NULLS[self.method].reorders else SummedXi

    def max_lag_for(self, n: int) -> int:
        if self.min_lag > 1:
            return last_shifted_lag(n, self.min_lag, self.max_lag)
        return last_lag(n, self.max_lag, USUAL_LAGS)

    def null_for(self, n: int) -> Null:
        if self.min_lag > 1:
            return Shifts(self.min_lag)
        if NULLS[self.method] is LimitLaw:
            return LimitLaw(skewed_lags=self.max_lag_for(n))
        if NULLS[self.method] is not DependentBootstrap:
            return NULLS[self.method]()
        if self.block_length is not None and self.block_length > n / 2:
            raise ValueError(f"block_length is {self.block_length:g}, but {n} observations allow at most {n / 2:g}")
        return DependentBootstrap(float(self.block_length or n**0.4))

    def floats_needed(self, n: int) -> int:
        self.null_for(n)  # which refuses a block length before any work
        return 4 * int(self.n_resamples) * self.max_lag_for(n) + 2048 * n
