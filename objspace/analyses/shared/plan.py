"""The statistic, the null and the lags of a test. A plan is checked as it is made, and alone refuses a combination."""

import attrs

from objspace._utils.arguments import fraction, one_of, require_length, whole_number
from objspace._utils.text import function_name
from objspace.engine.landmarks.features import feature_count
from objspace.engine.landmarks.sums import transform_size
from objspace.engine.nulls import LAG_METHODS, NULLS, SERIES_METHODS
from objspace.engine.nulls.asymptotic import LimitLaw
from objspace.engine.nulls.base import Null
from objspace.engine.nulls.dependent import DependentBootstrap
from objspace.engine.nulls.shifts import Shifts
from objspace.engine.own_terms import OfDistances
from objspace.engine.statistics import STATISTICS
from objspace.engine.statistics.base import Statistic
from objspace.engine.statistics.own import OWN, Own
from objspace.engine.xi import SummedXi, TermsKind, Xi
from objspace.results.base import USUAL_LEVEL

LONGEST_PERMUTED = 2000
LANDMARK_LAGS = 32  # docs/rates.md has the measurements
SEPARATE_LAGS = 20  # that are tested one by one
LATER_LAGS = 20  # that are tested from min_lag on


@attrs.frozen(kw_only=True, eq=False)
class Plan:
    """The options as the user gave them. The methods say what they come to for a series of length n.

    With `each_lag`, xi is tested lag by lag, and no statistic combines them.
    """

    statistic: str | OfDistances = "cvm"
    each_lag: bool = False
    method: str = "auto"
    n_resamples: int
    block_length: float | None = None
    min_lag: int = 1
    max_lag: int | None = None
    landmarks: int | None = None
    level: float = USUAL_LEVEL
    after_model: bool = False
    listed_spaces: int = 0  # how many were given as a list, to share their permutations
    with_diagnosis: bool = False

    def __attrs_post_init__(self) -> None:
        self._check_values()
        if self.has_own_statistic:
            self._check_own_statistic()
        self._check_method()
        if self.min_lag > 1:
            self._check_min_lag()
        if self.with_diagnosis:
            self._check_diagnosis()

    def _check_values(self) -> None:
        if not self.has_own_statistic:
            one_of("statistic", self.statistic, STATISTICS)
        if self.method != "auto":
            one_of("method", self.method, LAG_METHODS if self.each_lag else SERIES_METHODS)
        whole_number("n_resamples", self.n_resamples)
        whole_number("min_lag", self.min_lag)
        fraction("level", self.level)
        if self.max_lag is not None:
            whole_number("max_lag", self.max_lag)
        if self.landmarks is not None:
            whole_number("landmarks", self.landmarks, least=2)
        if self.block_length is not None and not 0 < self.block_length < float("inf"):
            raise ValueError(f"block_length must be a positive number, not {self.block_length!r}")

    def _check_own_statistic(self) -> None:
        what = f"the {self.statistic_name}"
        if self.landmarks:
            raise ValueError(f"{what} takes the whole distance matrix, which landmarks never form; leave them out")
        if self.min_lag > 1:
            raise ValueError(
                f"{what} is calibrated by permutation, which allows dependence at no lag; leave out min_lag"
            )
        if self.max_lag is not None:
            raise ValueError(f"{what} takes the whole distance matrix, and chooses its own lags; leave out max_lag")

    def _check_method(self) -> None:
        if self.block_length is not None and self.method != "dependent-bootstrap":
            raise ValueError("block_length belongs to method 'dependent-bootstrap'")
        if self.method == "auto":
            return
        if self.min_lag > 1:
            if self.each_lag and self.method == "permutation":  # which is the default's value there
                return
            raise ValueError("min_lag is calibrated by shifts of the series; leave out the method")
        if self.landmarks and NULLS[self.method].needs_matrix:
            raise ValueError(
                f"method {self.method!r} weights each entry of the whole distance matrix, which landmarks never form; "
                "use 'asymptotic' or 'permutation', or leave out the landmarks"
            )
        if (what := self._needs_permutation()) and not NULLS[self.method].reorders:
            raise ValueError(f"{what} is calibrated by permutation only, so method cannot be {self.method!r}")

    def _check_min_lag(self) -> None:
        if self.max_lag is not None and self.max_lag < self.min_lag:
            raise ValueError(f"max_lag is {self.max_lag}, which is below min_lag, {self.min_lag}")
        if self.after_model:
            raise ValueError(
                "min_lag allows for the dependence at nearer lags, and a model takes it out; give only one"
            )

    def _check_diagnosis(self) -> None:
        if self.min_lag > 1:
            raise ValueError("diagnose=True describes the dependence at every lag; leave out either it or min_lag=")
        if self.listed_spaces > 1:
            raise ValueError("a diagnosis is made in one space, so diagnose=True takes no list of them")
        if self.after_model:
            raise ValueError("diagnose=True finds each series' model itself; leave out either it or model=")

    def _needs_permutation(self) -> str | None:
        """The part of the plan that nothing else can calibrate, if it has one."""
        if not self._is_spectral:
            return f"the {self.statistic_name}" if self.has_own_statistic else f"the {self.statistic} statistic"
        if self.after_model:
            return "a test after a model"
        return "a test in several spaces" if self.listed_spaces else None

    @property
    def has_own_statistic(self) -> bool:
        return callable(self.statistic)

    @property
    def statistic_name(self) -> str:
        return self.statistic if isinstance(self.statistic, str) else OWN + function_name(self.statistic)

    @property
    def test_statistic(self) -> Statistic:
        if isinstance(self.statistic, str):
            return STATISTICS[self.statistic]()
        return Own(self.statistic_name, self.statistic)

    @property
    def _is_spectral(self) -> bool:
        """Whether the statistic needs xi alone, which has a limit law."""
        return self.test_statistic.terms is Xi

    @property
    def uses_features(self) -> bool:
        return self.test_statistic.uses_features

    def method_for(self, n: int) -> str:
        if self.min_lag > 1:
            return "shift"
        if self.method != "auto":
            return self.method
        is_long = self.landmarks or (n > LONGEST_PERMUTED and not self.each_lag)
        return "asymptotic" if is_long and not self._needs_permutation() else "permutation"

    def null_for(self, n: int) -> Null:
        """That of the observations themselves. A model brings its own."""
        null = NULLS[self.method_for(n)]
        if null is Shifts:
            return Shifts(self.min_lag)
        if null is LimitLaw and self.each_lag:
            return LimitLaw(skewed_lags=self.max_lag_for(n))
        if null is not DependentBootstrap:
            return null()
        if self.block_length is not None and self.block_length > n / 2:
            raise ValueError(f"block_length is {self.block_length:g}, but {n} observations allow at most {n / 2:g}")
        return DependentBootstrap(float(self.block_length or n**0.4))

    def notes(self, n: int) -> list[str]:
        if self.method == "auto" and self.method_for(n) == "asymptotic" and not self.landmarks:
            return [f"The asymptotic method was chosen because n is above {LONGEST_PERMUTED:,}."]
        return []

    def terms_for(self, n: int) -> TermsKind:
        return SummedXi if self.method_for(n) == "asymptotic" else self.test_statistic.terms

    def max_lag_for(self, n: int) -> int:
        """U-centring needs four pairs, so no lag goes past n - 4."""
        if self.min_lag > 1:
            return self._last_shifted_lag(n)
        require_length(n)
        if self.max_lag is None:
            return min(self._usual_lags(n), n - 4)
        if self.max_lag > n - 4:
            raise ValueError(f"max_lag is {self.max_lag}, but {n} observations allow at most {n - 4}")
        return int(self.max_lag)

    def _usual_lags(self, n: int) -> int:
        if self.each_lag:
            return SEPARATE_LAGS
        return LANDMARK_LAGS if self.landmarks and self._is_spectral else self.test_statistic.default_lags(n)

    def _last_shifted_lag(self, n: int) -> int:
        """Many shifts must keep clear of those that bring the series near to itself."""
        first, most = self.min_lag, n // 3 - self.min_lag
        if most < first:
            raise ValueError(f"min_lag is {first}, which needs at least {6 * first} observations, and there are {n}")
        if self.max_lag is None:
            return min(most, first + min(LATER_LAGS - 1, n // 15))
        if self.max_lag > most:
            raise ValueError(
                f"max_lag is {self.max_lag}, but with min_lag={first}, {n} observations allow at most {most}"
            )
        return int(self.max_lag)

    def floats_needed(self, n: int, threads: int) -> int:
        """The memory beside the distance matrix. This is asked before any work, and refuses what n does not allow."""
        terms, max_lag, draws = self.terms_for(n), self.max_lag_for(n), int(self.n_resamples)
        self.null_for(n)
        if self.landmarks:
            landmarks = min(self.landmarks, n)
            width = feature_count(landmarks) + 2
            products = (3 * threads * transform_size(max_lag) + n.bit_length() * max_lag) * width**2
            features = terms.feature_sets * n * (width + 8 * threads)
            return 6 * landmarks**2 + 12 * draws * max_lag + products + features
        own = terms.floats_needed(n, max_lag, draws)
        refits = threads * min(4 * n**2, n**2 + own)  # each thread holds the matrices of its own refit
        return own + refits if self.after_model else own
