"""Join a space to the engine, and the engine's outcome to a result."""

from collections import Counter
from collections.abc import Mapping, Sequence
from typing import Any

import attrs
import numpy as np

from objspace import caveats
from objspace._json import plain
from objspace._parallel import Workers
from objspace._typing import Floats
from objspace.engine import adaptive, bootstrap, families, spectral, statistics
from objspace.engine.adcv import observed_xi
from objspace.engine.centring import Centred, centre
from objspace.engine.outcome import Outcome
from objspace.engine.pvalues import critical_value
from objspace.results import ADCVResult, CombinedResult, TestResult
from objspace.results.wording import space_text
from objspace.settings import LagSettings, Settings
from objspace.space.configured import ConfiguredSpace
from objspace.space.measure import measure
from objspace.space.protocol import SpaceLike
from objspace.space.registry import resolve

# How much of the null draws a result keeps for its pictures.
BAND_LAGS = 60
ENVELOPE_FREQUENCIES = np.linspace(0, np.pi, 201)
ENVELOPE_DRAWS = 999


@attrs.frozen(eq=False)
class Run:
    """A series, and the seed and workers with which it is tested."""

    series: Any
    seed: int
    workers: Workers

    def test(self, space: ConfiguredSpace, settings: Settings) -> TestResult:
        return self._test(space, settings)[0]

    def _test(self, space: ConfiguredSpace, settings: Settings) -> tuple[TestResult, Floats]:
        """The result, and the p-value of the observed series and of each resample."""
        distances, negative_type = measure(self.series, space, self.workers, settings.floats_needed)
        n, constant = len(distances), not distances.any()
        method = settings.method_for(n)
        draws = (settings.max_lag_for(n), settings.n_resamples, self.seed, self.workers)
        if settings.statistic == "adaptive":
            outcome = adaptive.run(distances, *draws)
        else:
            centred = centre(distances)
            outcome = spectral.assess(centred, spectral.resample(centred, method, *draws), settings.statistic)
        notes = caveats.of_data(space.name, negative_type, outcome.centred, constant)
        notes += caveats.of_method(method, settings.method == "auto", outcome.centred)
        result = TestResult(
            statistic=float(outcome.statistics[0]),
            pvalue=float(outcome.pvalues[0]),
            null_distribution=outcome.statistics[1:],
            statistic_name=settings.statistic,
            evidence=outcome.evidence,
            method=method,
            n_resamples=settings.n_resamples,
            notes=notes,
            **self._record(space, negative_type, outcome.centred, outcome.xi),
            **_null_bands(outcome),
        )
        return result, outcome.pvalues

    def test_in_several(
        self, spaces: Sequence[SpaceLike] | Mapping[str, SpaceLike], settings: Settings
    ) -> CombinedResult:
        settings.insist_on_permutation("a test in several spaces")
        labelled = _labelled(spaces)
        # One seed gives each space the same permutations, and only one matrix is held at a time.
        settings = attrs.evolve(settings, method="permutation")
        results, pvalues = zip(*(self._test(space, settings) for space in labelled.values()), strict=True)
        if len({result.n for result in results}) > 1:
            raise ValueError("these spaces read different numbers of observations from the series")
        values = np.column_stack([np.append(result.statistic, result.null_distribution) for result in results])
        combined, adjusted = families.over_spaces(values, np.column_stack(pvalues))
        return CombinedResult(
            statistic=float(combined[0]),
            pvalue=float(adjusted.min()),
            null_distribution=combined[1:],
            adjusted_pvalues=dict(zip(labelled, adjusted.tolist(), strict=True)),
            labels=labelled,
            results=results,
            n=results[0].n,
            n_resamples=settings.n_resamples,
            seed=self.seed,
        )

    def adcv(self, space: ConfiguredSpace, settings: LagSettings) -> ADCVResult:
        distances, negative_type = measure(self.series, space, self.workers, settings.floats_needed)
        n, constant = len(distances), not distances.any()
        max_lag, block_length = settings.max_lag_for(n), settings.block_length_for(n)
        centred, draws = centre(distances), (max_lag, settings.n_resamples, self.seed, self.workers)
        if block_length is None:
            xi = spectral.resample(centred, "permutation", *draws)
            tests = families.lags_by_maximum(xi, n, settings.level, centred.noise)
        else:
            xi = np.vstack([observed_xi(centred, max_lag), bootstrap.draw_dependent(centred, *draws, block_length)])
            tests = families.lags_by_bonferroni(xi, settings.level, centred.noise)
        notes = caveats.of_data(space.name, negative_type, centred, constant)
        notes += caveats.of_method(settings.method, False, centred) + caveats.of_bands(tests.simultaneous)
        return ADCVResult(
            pvalues=tests.pvalues,
            adjusted_pvalues=tests.adjusted_pvalues,
            pointwise_band=centred.per_pair(tests.pointwise) / (centred.variance or 1),
            simultaneous_band=centred.per_pair(tests.simultaneous) / (centred.variance or 1),
            level=settings.level,
            method=settings.method,
            block_length=block_length,
            n_resamples=settings.n_resamples,
            notes=notes,
            **self._record(space, negative_type, centred, xi),
        )

    def _record(self, space: ConfiguredSpace, negative_type: str, centred: Centred, xi: Floats) -> dict[str, Any]:
        """The fields that every result in one space has."""
        return {
            "n": centred.n,
            "space": space.name,
            "options": plain(space.options),
            "negative_type": negative_type,
            "seed": self.seed,
            "adcv": centred.in_data_units(centred.per_pair(xi[0])),
            "variance": float(centred.in_data_units(np.array(centred.variance))),
        }


def _null_bands(outcome: Outcome) -> dict[str, Any]:
    centred, null = outcome.centred, outcome.xi[1 : ENVELOPE_DRAWS + 1]
    processes = statistics.process(null, ENVELOPE_FREQUENCIES)
    return {
        "adcv_band": centred.in_data_units(centred.per_pair(critical_value(null[:, :BAND_LAGS], 0.05))),
        "process_envelope": centred.in_data_units(np.quantile(processes, [0.025, 0.975], axis=0)),
    }


def _labelled(spaces: Sequence[SpaceLike] | Mapping[str, SpaceLike]) -> dict[str, ConfiguredSpace]:
    """Each space under its name, with its options and then a number added where names are shared."""
    if not spaces:
        raise ValueError("the list of spaces is empty")
    if isinstance(spaces, Mapping):
        return {str(label): resolve(space) for label, space in spaces.items()}
    resolved = [resolve(space) for space in spaces]
    names, labelled = Counter(space.name for space in resolved), {}
    for number, space in enumerate(resolved, 1):
        label = space.name if names[space.name] == 1 else space_text(space.name, plain(space.options))
        labelled[f"{label} #{number}" if label in labelled else label] = space
    return labelled
