"""The options of `cross`, checked before any work."""

import attrs

from objspace._utils.arguments import fraction, whole_number
from objspace.errors import InvalidSeriesError

USUAL_LAGS, SHORTEST = 10, 20
TIMES_A_LAG = 6  # so that about half of the shifts are far ones


@attrs.frozen
class Options:
    max_lag: int | None
    n_resamples: int
    landmarks: int | None
    level: float
    seed: int

    def __attrs_post_init__(self) -> None:
        whole_number("max_lag", 0 if self.max_lag is None else self.max_lag, least=0)
        whole_number("n_resamples", self.n_resamples)
        if self.landmarks is not None:
            whole_number("landmarks", self.landmarks, least=2)
        fraction("level", self.level)

    def reach(self, n: int, which: str = "") -> int:
        """The last lag, for n common times."""
        if n < SHORTEST:
            raise InvalidSeriesError(f"the series have only {n} times in common{which}, and the test needs {SHORTEST}")
        if self.max_lag is None:
            return min(USUAL_LAGS, n // 10)
        if self.max_lag > (most := n // TIMES_A_LAG):
            raise ValueError(f"max_lag is {self.max_lag}, but {n:,} times in common{which} allow at most {most}")
        return int(self.max_lag)
