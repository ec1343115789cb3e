"""Which features depend on their own past, and in what way."""

from typing import ClassVar, NamedTuple, Self

import attrs
import numpy as np

from objspace._utils.types import Floats, Ints, Singles
from objspace.analyses.shared.draws import Draws
from objspace.engine.centred.base import Centred
from objspace.engine.multiplicity import step_down
from objspace.engine.statistics.mixture import lag_penalties
from objspace.engine.views.cycle import spectra, transform_length
from objspace.engine.views.features import FeatureVolatility, bursts, summarised
from objspace.engine.views.scores import Scores, levels_of
from objspace.engine.xi import Distances, FeatureValues, Xi
from objspace.model.search.season import LAGS, waves
from objspace.runtime.parallel import Workers

# Beside an autocorrelation at lag 1, each must stand out by this much more, in squared standard errors.
VOLATILITY_PENALTY = 2.5
CYCLE_PENALTY = 3.5  # and twice the logarithm of the number of frequencies
WAVE_PENALTY = 6.0  # the same beside an autoregression, to be called a cycle or a drift
SPREAD_OF_SIZES = 0.6  # of normal scores
FEWEST_TURNS = 2  # of a cycle, or else it is a drift
NOISE = 1e-4


class Ways(NamedTuple):
    """For each feature, its clearest way of depending on its past.

    A strength is the standard deviation of what that past predicts, of its value or its size, over the feature's own.
    """

    kinds: list[str]
    lags: Ints
    strengths: Floats


@attrs.frozen(eq=False)
class OwnPast(Xi):
    """One term for each feature: the largest of its autocorrelations, its bursts and its periodogram."""

    uses_features: ClassVar[bool] = True

    levels: Scores
    sizes: Scores

    @classmethod
    def of(cls, distances: Distances, max_lag: int, features: FeatureValues | None = None) -> Self:
        assert features is not None
        return cls.beside(Xi.of(distances, max_lag).centred, max_lag, features)

    @classmethod
    def beside(cls, centred: Centred, max_lag: int, features: FeatureValues) -> Self:
        levels = levels_of(features)
        return cls(max_lag, centred, Scores.of(levels), Scores.of(np.abs(levels)))

    def units(self) -> Floats:
        return np.ones(len(self.levels))

    def under(self, orders: Ints) -> Floats:
        memory = summarised(self.levels, orders, self.max_lag, lambda squares: self._memory(squares).max(axis=1))
        volatility = summarised(self.sizes, orders, self._burst_lags, lambda squares: self._bursts(squares).max(axis=1))
        cycles = np.vstack([self._cycles(each).max(axis=2) for each in spectra(self.levels, orders)])
        return np.asarray(np.maximum(np.maximum(memory, volatility), cycles))

    def ways(self, threshold: float) -> Ways:
        """A mean that is beyond the `threshold` comes before volatility, which it also causes."""
        n, observed = self.centred.n, np.arange(self.centred.n)[None]
        memory = self._memory(self.levels.autocorrelations(observed, self.max_lag))[0].T
        volatility = self._bursts(self.sizes.autocorrelations(observed, self._burst_lags))[0].T
        cycles = self._cycles(next(spectra(self.levels, observed)))[0]
        found: list[tuple[str, int, float]] = []
        for place, (by_lag, by_span, by_frequency) in enumerate(zip(memory, volatility, cycles, strict=True)):
            levels, sizes, lag = self.levels.rows[place], self.sizes.rows[place], int(by_lag.argmax()) + 1
            if not levels.any():
                found.append(("constant", 0, 0.0))
            elif by_span.max() > max(by_lag.max(), by_frequency.max()) < threshold:
                correlations = [_correlation(sizes, lag) for lag in range(1, int(by_span.argmax()) + 2)]
                found.append(("volatility", 1, SPREAD_OF_SIZES * float(np.mean(correlations))))
            elif by_frequency.max() > by_lag.max() and (
                wave := _wave(levels, by_frequency.argmax() / transform_length(n))
            ):
                found.append((*wave[:2], max(wave[2], abs(_correlation(levels, lag)))))
            else:
                found.append(("memory", lag, _correlation(levels, lag)))
        kinds, lags, strengths = zip(*found, strict=True)
        return Ways(list(kinds), np.array(lags), np.minimum(np.abs(strengths), 1, dtype=np.float64))

    @property
    def _burst_lags(self) -> int:
        return len(FeatureVolatility().lags(self.max_lag))

    def _memory(self, squares: Singles) -> Singles:
        return np.asarray(np.abs(squares) - _penalties(self.max_lag))

    def _bursts(self, squares: Singles) -> Singles:
        return np.asarray(bursts(squares) - _penalties(self._burst_lags) / 2 - VOLATILITY_PENALTY)

    def _cycles(self, spectrum: np.ndarray) -> Singles:
        n = self.centred.n
        return np.asarray((spectrum.real**2 + spectrum.imag**2) * (2 / n) - float(2 * np.log(n / 2) + CYCLE_PENALTY))


def own_past(draws: Draws, features: FeatureValues, seed: int, workers: Workers) -> tuple[Floats, Ways]:
    """Each feature's p-value, adjusted for all the others, from the same resamples as the test's."""
    terms = OwnPast.beside(draws.centred, draws.terms.max_lag, features)
    rows = draws.null.resample(terms, draws.plan.n_resamples, seed, workers)
    rows = rows[~np.isnan(rows[:, 0])]
    pvalues = np.where(terms.levels.rows.any(axis=1), step_down(rows, NOISE), 1)
    return pvalues, terms.ways(float(np.quantile(rows[1:].max(axis=1), 1 - draws.plan.level)))


def _penalties(last_lag: int) -> Singles:
    return lag_penalties(np.arange(1.0, last_lag + 1)).astype(np.float32)[:, None]


def _correlation(scores: Singles, lag: int) -> float:
    return float(scores[lag:] @ scores[:-lag]) / (len(scores) - lag)


def _wave(scores: Singles, frequency: float) -> tuple[str, int, float] | None:
    """The best one near this frequency, unless an autoregression could make it. Its lag is its period."""
    n, times = len(scores), np.arange(len(scores))
    near = (frequency + np.linspace(-0.5, 0.5, 11) / n).clip(0.25 / n, 0.5)
    best = near[np.abs(np.exp(2j * np.pi * np.outer(near, times)) @ scores).argmax()]
    columns = np.column_stack([np.ones(n), waves(1 / best, 1, times)])
    past = np.column_stack([scores[LAGS - lag : n - lag] for lag in range(1, LAGS + 1)])
    without, beside = (_left(np.c_[each[LAGS:], past], scores[LAGS:]) for each in (columns[:, :1], columns))
    if without <= beside * np.exp((2 * np.log(n / 2) + WAVE_PENALTY) / (n - LAGS)):
        return None
    strength = float(np.sqrt(max(0, 1 - _left(columns, scores) / n)))
    return ("cycle", round(1 / best), strength) if best * n >= FEWEST_TURNS else ("drift", 1, strength)


def _left(columns: Floats, scores: Singles) -> float:
    return float(((scores - columns @ np.linalg.lstsq(columns, scores)[0]) ** 2).sum())
