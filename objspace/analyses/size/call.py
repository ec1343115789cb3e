"""`objspace.effective_size`."""

from itertools import pairwise
from typing import Any

import attrs
import numpy as np
from scipy.special import stdtrit

from objspace._utils.arguments import fraction, seed_of, whole_number
from objspace._utils.strict_json import plain
from objspace._utils.types import Floats, Seed
from objspace.analyses.shared.prepared import PreparedSeries, checked_model
from objspace.analyses.shared.tested import Tested
from objspace.analyses.size import arrangement, caveats, start
from objspace.analyses.size.by_feature import FeatureTable, feature_table
from objspace.analyses.size.chains import Comparison, compare
from objspace.analyses.size.classical import Segments
from objspace.analyses.size.gap import gap_for
from objspace.analyses.size.memory import Chain, Kernel, Memory
from objspace.analyses.size.nystrom import Nystrom, Placed
from objspace.analyses.size.pairs import Pairs, takes_every_pair
from objspace.analyses.size.pictures import CLOSE
from objspace.analyses.size.result import SizeResult
from objspace.errors import InvalidSeriesError, warned
from objspace.model.search.season import season_in
from objspace.plot.tracing import trace_of_sample
from objspace.results.trace import Trace
from objspace.runtime.parallel import Workers
from objspace.series.chains import SWAP, Chains, chains_of
from objspace.series.samplers import FEWEST_DRAWS
from objspace.space.measuring.landmarks import ToLandmarks
from objspace.space.measuring.projection import evenly_spaced
from objspace.space.protocol import SpaceLike
from objspace.space.registry import resolve

DISAGREEING = 0.01  # the other checks have their share of 5% too
LANDMARKS = 192
FLOATS_EACH = 24  # for each observation, beside the objects
NO_NEGATIVE_TYPE = (
    "This distance is not known to be of negative type. The size still measures the memory, but need not be the number "
    "of independent draws that would be as close to their distribution."
)


def effective_size(
    series: Any = None,
    space: SpaceLike = "vector:euclidean",
    *,
    chains: Any = None,
    burn_in: int = 0,
    model: Any = None,
    confidence: float = 0.9,
    rng: Seed = 0,
    workers: int | None = None,
    progress: bool | float | None = None,
) -> SizeResult:
    """How many independent observations a series is worth, and how far apart two must be to count as such.

    That many independent draws would be as close to their distribution, by the energy distance. So this size is for
    the whole distribution, while the classical one is for the mean. Time and memory grow about in line with n.

    Parameters
    ----------
    series, space
        As for `objspace.test`, in one space. An xarray or ArviZ object with `chain` and `draw` is read as chains,
        and so is a table with a column `chain`. A dict holds the parameters of one chain.
    chains
        In place of `series`: a list or dict of series, which may differ in length, or an array with one in each row.
        A dict can also hold each parameter's array, by chain and then by draw.
    burn_in
        How many first draws of each chain to leave out.
    model
        As for `objspace.test`, for one series. The size is then that of its residuals.
    confidence
        That of the interval.
    rng
        It picks the landmarks, and the pairs that give the mean distance of over 1,000 observations. It hardly
        matters, so it is fixed by default.
    workers, progress
        As for `objspace.test`.

    Returns
    -------
    SizeResult
        With `effective_size`, its `interval`, `tau`, `spacing`, any `doubt` and, for chains, `agreement`; and with
        `summary()`, `to_frame()`, `to_frame("feature")` and `plot()`.

    Examples
    --------
    >>> import objspace
    >>> size = objspace.effective_size(objspace.simulate.var(5000, rng=0, rho=0.5))
    >>> round(size.tau), size.spacing
    (2, 4)
    """
    confidence, model, configured = fraction("confidence", confidence), checked_model(model), resolve(space)
    if whole_number("burn_in", burn_in, least=0) and (model is not None or configured.reads == "distances"):
        raise ValueError("burn_in goes with neither a model nor a matrix of distances; cut the series itself")
    given, seed, pool = chains_of(series, chains, int(burn_in)), seed_of(rng), Workers(workers, progress)
    if given.names and (model is not None or configured.reads == "distances"):
        raise ValueError("several chains take neither a model nor a matrix of distances; give one chain as the series")
    with given.naming():
        prepared = PreparedSeries(given.series, configured, seed, pool, _floats_needed, LANDMARKS, revisits=True)
        tested = prepared.tested(model)
        _require_length(given, tested.n)
        if model is None and takes_every_pair(tested.n):
            tested.sample.fill_cache(pool)
        with tested.sample.timeline.naming():
            return _measured(prepared, tested, given, confidence)


def _floats_needed(n: int) -> int:
    return FLOATS_EACH * n


def _require_length(given: Chains, n: int) -> None:
    if not given.names and n < FEWEST_DRAWS:
        raise InvalidSeriesError(
            f"an effective size needs at least {FEWEST_DRAWS} observations, and there are {n}. If each is a chain, "
            "give them as chains="
        )
    hint = f". {SWAP}" if len(given.names) >= FEWEST_DRAWS else ""
    for name, length in zip(given.names, given.lengths, strict=False):
        if length < FEWEST_DRAWS:
            raise InvalidSeriesError(
                f"chain {name} has {length} draws, and an effective size needs {FEWEST_DRAWS}{hint}"
            )


def _measured(prepared: PreparedSeries, tested: Tested, given: Chains, confidence: float) -> SizeResult:
    near, sample, n, seed, workers = tested.distances(), tested.sample, tested.n, prepared.seed, prepared.workers
    assert isinstance(near, ToLandmarks)
    pairs = Pairs(near.container, near.space, np.arange(n), workers)
    ends = np.cumsum([0, *given.lengths] if given.names else [0, n])
    chains = [Chain(pairs.between(start, stop)) for start, stop in pairwise(ends)]
    kernel = Kernel(chains, *pairs.mean_distances(seed))
    if not kernel.means.any():
        raise InvalidSeriesError(f"{tested.if_constant}, so it has no effective size")
    memory, nystrom = kernel.memory(), Nystrom.of(near.positions, near.among)
    placed = [nystrom.placed(chain.pairs) for chain in chains]
    comparison = compare(given.names, chains, placed, seed) if given.names else None
    table, burn_in = FeatureTable(), 0
    if tested.model is None:
        segments = Segments.of(np.diff(ends))
        table = feature_table(prepared.features, sample, segments, n / memory.tau)
        burn_in = start.burn_in(prepared.features.values, segments)
    doubt, period = _doubt(tested, memory, placed, comparison, kernel.means, table, burn_in)
    spacing = _spacing(memory, n)
    result = SizeResult(
        n=n,
        tau=memory.tau,
        interval=_interval(memory, n, confidence, doubt),
        confidence=confidence,
        spacing=spacing,
        gap=None if doubt or comparison else gap_for(placed[0].neighbours, near.positions, spacing),
        burn_in=given.burn_in + burn_in * (doubt == "start"),
        features=table.rows,
        doubt=doubt,
        period=period,
        agreement=comparison and comparison.agreement,
        agreement_pvalue=comparison and comparison.pvalue,
        chains=comparison.rows if comparison else (),
        lags=memory.lags.tolist(),
        correlations=memory.correlations,
        summed=memory.stop - 1,
        space=sample.space.name,
        options=plain(sample.space.options),
        model=tested.model,
        trace=tested.trace or _trace(tested, given, workers),
        seed=seed,
        notes=_notes(tested, given, kernel.means),
    )
    if doubt:
        warned([result._headline()])
    return result


def _season(placed: Placed, tested: Tested) -> float | None:
    values = np.full((tested.sample.n, placed.leading.shape[1]), np.nan)
    values[tested.rows] = placed.leading
    return season_in(values, tested.sample.timeline)


def _doubt(
    tested: Tested,
    memory: Memory,
    placed: list[Placed],
    comparison: Comparison | None,
    means: Floats,
    table: FeatureTable,
    burn_in: int,
) -> tuple[str | None, float | None]:
    """With its period, if it has one. A cause comes before those that it can bring about."""
    is_undated = not comparison and tested.sample.timeline.clock is None
    if is_undated and (walkers := arrangement.walkers_in(placed[0].leading)):
        return "interleaved", float(walkers)
    if not comparison and (season := _season(placed[0], tested)):
        return "season", float(season)
    found = [
        ("start", burn_in > 0),
        ("copies", comparison and arrangement.move_together([each.leading for each in placed])),
        ("disagreement", comparison and comparison.pvalue < DISAGREEING),
        ("drift", caveats.drifts(placed, comparison.spread if comparison else memory.tau * float(means.mean()))),
        ("stuck", table.doubt == "stuck"),
        ("slow", table.doubt == "slow"),
        ("short", caveats.is_too_short(memory, len(means), len(placed))),
        ("disagreement" if comparison else "drift", table.doubt == "disagreement"),
    ]
    return next((doubt for doubt, holds in found if holds), None), None


def _interval(memory: Memory, n: int, confidence: float, doubt: str | None) -> tuple[float, float]:
    size, quantile = n / memory.tau, stdtrit(memory.degrees, (1 + confidence) / 2)
    low, high = size * np.exp(quantile * np.array([-memory.up, memory.down]).clip(max=np.log(n)))
    low, high = min(size, max(1.0, float(low))), min(float(high), n * float(np.log10(n)))
    if doubt is None:
        return low, high
    return min(1.0, size), max(n, size) if doubt in ("season", "start") else min(high, max(n, size))


def _spacing(memory: Memory, n: int) -> int:
    """Centring has taken tau / n out of every lag."""
    summed = memory.lags < memory.stop
    lags, correlations = memory.lags[summed], memory.correlations[summed] + memory.tau / n
    last = int(lags[np.abs(correlations) >= CLOSE].max(initial=0))
    return int(min(memory.lags[memory.lags > last], default=last + 1))


def _notes(tested: Tested, given: Chains, means: Floats) -> list[str]:
    notes = [*tested.data_notes(), *given.notes]
    if (outlier := caveats.outlier_among(means)) is not None:
        where = "One residual" if tested.model is not None else f"One outlier, {given.text(outlier)},"
        advice = "Check it, or give the space the option power=0.5, which lets it count for less."
        notes += warned([f"{where} has much of all the distance, and can hide the others' dependence. {advice}"])
    if tested.negative_type in ("no", "unknown"):
        notes.append(NO_NEGATIVE_TYPE)
    return notes


def _trace(tested: Tested, given: Chains, workers: Workers) -> Trace:
    trace = trace_of_sample(tested.sample, workers, tested.name)
    if not given.names:
        return trace
    middles = np.cumsum(given.lengths) - np.array(given.lengths) // 2
    named = evenly_spaced(len(middles), 8)
    labels = [f"chain {given.names[place][:20]}" for place in named]
    return attrs.evolve(trace, name="chains", ticks=middles[named].tolist(), labels=labels)
