"""The options of a test, checked before any work, and what they come to for a series of length n."""

import attrs

from objspace._arguments import fraction, one_of, whole_number
from objspace.errors import InvalidSeriesError

STATISTICS = ("cvm", "ks", "adaptive")
METHODS = ("auto", "permutation", "bootstrap", "asymptotic")
FEWEST_OBSERVATIONS = 5
LONGEST_PERMUTED = 2000
ADAPTIVE_LAGS = 52
LAG_METHODS = ("permutation", "dependent-bootstrap")
CORRELOGRAM_LAGS = 20


def _check_resampling(n_resamples: int, max_lag: int | None) -> None:
    whole_number("n_resamples", n_resamples)
    if max_lag is not None:
        whole_number("max_lag", max_lag)


@attrs.frozen
class Settings:
    """Those of `test`."""

    statistic: str
    method: str
    n_resamples: int
    max_lag: int | None

    def __attrs_post_init__(self) -> None:
        one_of("statistic", self.statistic, STATISTICS)
        one_of("method", self.method, METHODS)
        _check_resampling(self.n_resamples, self.max_lag)
        if self.statistic == "adaptive":
            self.insist_on_permutation("the adaptive statistic")

    def insist_on_permutation(self, what: str) -> None:
        if self.method not in ("auto", "permutation"):
            raise ValueError(f"{what} is calibrated by permutation only, so method cannot be {self.method!r}")

    def method_for(self, n: int) -> str:
        if self.method != "auto":
            return self.method
        return "permutation" if n <= LONGEST_PERMUTED or self.statistic == "adaptive" else "asymptotic"

    def max_lag_for(self, n: int) -> int:
        default = min(ADAPTIVE_LAGS, n // 2) if self.statistic == "adaptive" else n
        return last_lag(n, self.max_lag, default)

    def floats_needed(self, n: int) -> int:
        """The memory beside the distance matrix: the draws, and the adaptive statistic's other views."""
        draws = 3 * int(self.n_resamples) * self.max_lag_for(n)
        return 4 * draws + 3 * n**2 if self.statistic == "adaptive" else draws + 2048 * n


@attrs.frozen
class LagSettings:
    """Those of `adcv`."""

    method: str
    n_resamples: int
    max_lag: int | None
    level: float
    block_length: float | None

    def __attrs_post_init__(self) -> None:
        one_of("method", self.method, LAG_METHODS)
        _check_resampling(self.n_resamples, self.max_lag)
        fraction("level", self.level)
        if self.block_length is not None and self.method == "permutation":
            raise ValueError("block_length belongs to method 'dependent-bootstrap'")
        if self.block_length is not None and not 0 < self.block_length < float("inf"):
            raise ValueError(f"block_length must be a positive number, not {self.block_length!r}")

    def max_lag_for(self, n: int) -> int:
        return last_lag(n, self.max_lag, CORRELOGRAM_LAGS)

    def block_length_for(self, n: int) -> float | None:
        if self.method == "permutation":
            return None
        if self.block_length is not None and self.block_length > n / 2:
            raise ValueError(f"block_length is {self.block_length:g}, but {n} observations allow at most {n / 2:g}")
        return float(self.block_length or n**0.4)

    def floats_needed(self, n: int) -> int:
        return 4 * int(self.n_resamples) * self.max_lag_for(n) + 2048 * n


def last_lag(n: int, asked: int | None, default: int) -> int:
    """The last lag to use. U-centring needs four pairs, so none goes past n - 4."""
    require_length(n)
    if asked is not None and asked > n - 4:
        raise ValueError(f"max_lag is {asked}, but {n} observations allow at most {n - 4}")
    return int(asked or 0) or min(default, n - 4)


def require_length(n: int) -> None:
    if n < FEWEST_OBSERVATIONS:
        raise InvalidSeriesError(f"the test needs at least {FEWEST_OBSERVATIONS} observations, but there are {n}")
