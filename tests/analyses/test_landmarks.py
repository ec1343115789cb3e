"""`test` and `adcv` with landmarks."""

import itertools
import json
import tracemalloc
import warnings
from types import SimpleNamespace

import dask.array as da
import numpy as np
import pandas as pd
import pytest
import xarray as xr
from scipy import stats

import objspace
from objspace import DataWarning, InvalidSeriesError, Model, get_space, kit, simulate
from objspace.runtime import memory
from tests.samples import BUNDLED, natural

QUICK = {"landmarks": 48, "n_resamples": 39, "rng": 1}


def mapped(array, folder):
    np.save(folder / "series.npy", array)
    return np.load(folder / "series.npy", mmap_mode="r")


@pytest.mark.parametrize("name", BUNDLED)
def test_every_space_gives_nearly_the_full_adcv(name, rng):
    space, series = natural(name, 70, rng)
    ours = objspace.test(series, space, landmarks=60, n_resamples=9, rng=0)
    full = objspace.test(series, space, max_lag=32, n_resamples=9)
    assert (ours.method, ours.landmarks, ours.max_lag) == ("asymptotic", 60, 32)
    assert np.corrcoef(ours.adcv, full.adcv)[0, 1] > (0.6 if full.negative_type == "no" else 0.95)
    assert ours.variance == pytest.approx(full.variance, rel=0.3)


@pytest.mark.parametrize("name", ["spd:log-euclidean", "network:laplacian", "category:discrete", "functional:l2"])
def test_chunks_give_what_the_whole_series_gives(name, rng):
    """These shift, align or number the objects that they are given."""
    space, series = natural(name, 1100, rng)
    whole = objspace.test(objspace.distances(series, space), "precomputed", **QUICK)
    assert objspace.test(series, space, **QUICK).adcv == pytest.approx(whole.adcv, abs=1e-5 * whole.variance)


def test_containers_and_workers_change_nothing(tmp_path, rng):
    series = rng.normal(size=(1700, 3))
    expected = objspace.test(series, workers=1, **QUICK)
    lazy = da.from_array(series, chunks=(333, 2))
    across = xr.DataArray(lazy.T, dims=["channel", "time"])
    for same in (series, series.tolist(), iter(series), pd.DataFrame(series), mapped(series, tmp_path), lazy, across):
        assert objspace.test(same, workers=2, **QUICK) == expected
    assert objspace.test(lazy[:200], rng=1) == objspace.test(series[:200], rng=1)
    assert objspace.test(lazy, method="permutation", **QUICK) == objspace.test(series, method="permutation", **QUICK)


@pytest.mark.parametrize("standardize", [False, True])
def test_memory_does_not_grow_and_a_mapped_file_is_not_copied(standardize, tmp_path, rng):
    space, peaks = get_space("vector:euclidean", standardize=standardize), []
    objspace.test(rng.normal(size=(100, 2)), space, **QUICK)
    for n in (70_000, 280_000):
        series = mapped(rng.normal(size=(n, 16)).astype(np.float32), tmp_path)
        tracemalloc.start()
        result = objspace.adcv(series, space, 1, landmarks=24, workers=1, n_resamples=39)
        peaks.append(tracemalloc.get_traced_memory()[1])
        tracemalloc.stop()
    assert peaks[1] < min(1.2 * peaks[0], series.nbytes)
    assert not result.notes


def test_it_takes_about_n_times_m_distances(rng):
    calls = itertools.count()
    objspace.test(rng.normal(size=1200), lambda a, b: abs(a - b) + 0 * next(calls), landmarks=16, n_resamples=9)
    assert 1200 * 16 <= next(calls) < 1.25 * 1200 * 16


class OnlyPairwise:
    name, strong_negative_type, largest = "pairwise", True, 0

    def validate(self, series):
        return kit.as_array(series)

    def distance(self, a, b):
        return abs(a - b)

    def pairwise(self, objects):
        self.largest = max(self.largest, len(objects))
        return np.abs(objects[:, None] - objects)


def test_pairwise_is_never_asked_for_the_whole_matrix(rng):
    series, space = rng.normal(size=20_000), OnlyPairwise()
    assert objspace.test(series, space, **QUICK).adcv == pytest.approx(objspace.test(series, **QUICK).adcv, abs=1e-8)
    assert 0 < space.largest < 400


@pytest.mark.parametrize(
    "step", [stats.rankdata, stats.zscore, np.cumsum, np.diff], ids=["ranks", "units", "in order", "shorter"]
)
def test_a_space_that_needs_the_whole_series_is_given_it(step, tmp_path, rng):
    class Transformed(OnlyPairwise):
        def validate(self, series):
            return step(kit.as_array(series))

        def embed(self, objects):
            return objects

    series = rng.normal(size=1500) * np.linspace(1, 3, 1500)
    expected, found = (
        objspace.test(step(series), **QUICK),
        objspace.test(mapped(series, tmp_path), Transformed(), **QUICK),
    )
    assert found.adcv == pytest.approx(expected.adcv, abs=1e-5 * expected.variance)
    assert found.notes == ("The series was not read in chunks, because space 'pairwise' needs all of it at once.",)


@pytest.mark.parametrize(
    "space",
    [get_space("vector:euclidean", standardize=True), get_space("distribution:hellinger")],
    ids=["units", "bins"],
)
def test_figures_of_the_whole_series_are_found_in_chunks(space, tmp_path, rng):
    series = 1e6 + rng.normal(size=(1500, 25)) * np.linspace(1, 3, 1500)[:, None] + np.linspace(0, 4, 1500)[:, None]
    whole = objspace.test(objspace.distances(series, space), "precomputed", **QUICK)
    found = objspace.test(mapped(series, tmp_path), space, **QUICK)
    assert found.adcv == pytest.approx(whole.adcv, rel=1e-4)
    assert not found.notes


def test_curves_with_a_grid_each(skfda, rng):
    grids = [np.r_[0, np.sort(rng.uniform(size=10)), 1] for _ in range(80)]
    space, series = get_space("functional:l2", grid=grids, basis="fourier", n_basis=3), rng.normal(size=(80, 12))
    whole = objspace.test(objspace.distances(series, space), "precomputed", **QUICK | {"landmarks": 20})
    assert objspace.test(series, space, **QUICK | {"landmarks": 20}).adcv == pytest.approx(whole.adcv, rel=1e-3)


@pytest.mark.parametrize("container", ["frame", "mapped", "dask", "masked"])
@pytest.mark.parametrize("standardize", [False, True])
def test_a_bad_observation_is_named_wherever_it_lies(container, standardize, tmp_path, rng):
    series = rng.normal(size=(3000, 2))
    series[2345, 1] = np.nan
    given = {
        "frame": lambda: pd.DataFrame(series, pd.date_range("2000", periods=3000)),
        "mapped": lambda: mapped(series, tmp_path),
        "dask": lambda: da.from_array(series, chunks=700),
        "masked": lambda: np.ma.masked_invalid(series),
    }[container]()
    with pytest.raises(
        InvalidSeriesError, match=r"observation 2345( \(2006-06-03\))?: it has a (missing|masked) value"
    ):
        objspace.test(given, get_space("vector:euclidean", standardize=standardize), **QUICK)


def test_a_bad_distance_names_both_observations(tmp_path):
    landmark = objspace.test(range(2000), **QUICK).landmark_positions[7]
    with pytest.raises(
        InvalidSeriesError, match=f"observation 1777: .* NaN as its distance to observation {landmark};"
    ):
        objspace.test(
            mapped(np.arange(2000), tmp_path),
            lambda a, b: np.nan if {a, b} == {1777, landmark} else abs(a - b),
            **QUICK,
        )


def test_the_data_are_checked_as_a_whole(rng):
    frame = pd.DataFrame(rng.normal(size=(3000, 2)), pd.date_range("2000", periods=3000), ["a", "b"])
    coded = frame.copy()
    coded.iloc[[1025, 2900], 1] = -999
    for doubtful in (coded, frame.assign(row=range(3000)), frame * [1, 1000], frame.sample(frac=1, random_state=0)):
        with warnings.catch_warnings(action="ignore"):
            ours, full = objspace.test(doubtful, **QUICK), objspace.test(doubtful, max_lag=1, n_resamples=1)
        assert ours.notes[0].split(" times as")[-1] == full.notes[0].split(" times as")[-1]
    steps = rng.integers(-1, 2, 3000)
    steps[[100, 2000, 2001]] = -9, -8, -10  # in its own chunk, -9 would look like a code
    assert not objspace.test(steps, **QUICK).notes


def test_rare_events_that_the_landmarks_miss_are_seen():
    series = np.zeros(20_000)
    series[[5000, 5001, 9000, 9001, 15_000, 15_001]] = 1
    with pytest.warns(DataWarning, match="rare observations .* 'permutation' is exact"):
        result = objspace.test(series, **QUICK)
    assert not series[list(result.landmark_positions)].any()
    assert result.adcv[0] / result.variance == pytest.approx(6 / 30, rel=0.01)  # of the pairs of events
    assert objspace.test(series, method="permutation", **QUICK).pvalue == 1 / 40


def test_heavy_tails_constants_and_a_low_share_are_warned_of(rng):
    with pytest.warns(DataWarning, match="A few outlying"):
        objspace.test(rng.standard_cauchy(5000), **QUICK)
    with pytest.warns(DataWarning, match="constant"):
        assert objspace.test(np.ones(900), **QUICK).pvalue == 1
    with pytest.warns(DataWarning, match="dwarfed by one outlier"):
        assert objspace.test(np.append(rng.normal(size=900), 3e17), **QUICK).pvalue == 1
    wide = rng.normal(size=(1500, 150))
    with pytest.warns(DataWarning, match="keep only .* More landmarks"):
        objspace.test(wide, **QUICK)
    assert objspace.test(wide, **QUICK | {"landmarks": 600}).landmark_share > 0.9
    assert not objspace.test(rng.standard_t(3, (5000, 3)), **QUICK).notes


@pytest.mark.filterwarnings("ignore::objspace.DataWarning")
def test_permutation_counts_ties_as_the_whole_matrix_does(rng):
    for series in rng.integers(0, 2, (10, 14)):
        options = {"method": "permutation", "max_lag": 1, "n_resamples": 199, "rng": 2}
        assert objspace.test(series, landmarks=8, **options).pvalue == objspace.test(series, **options).pvalue


def test_the_limit_law_is_close_to_the_permutation_law(rng):
    series, options = rng.normal(size=(1000, 2)), {"landmarks": 32, "max_lag": 40, "rng": 0}
    law = objspace.adcv(series, n_resamples=1999, **options)
    exact = objspace.adcv(series, method="permutation", n_resamples=399, **options)
    assert (law.method, exact.method) == ("asymptotic", "permutation")
    for lags in (slice(0, 32), slice(32, 40)):
        assert law.pointwise_band[lags].mean() == pytest.approx(exact.pointwise_band[lags].mean(), rel=0.08)


@pytest.mark.parametrize("statistic", ["cvm", "ks", "adaptive", "omnibus"])
def test_each_statistic_tells_dependence_from_noise(statistic, rng):
    options = QUICK | {"statistic": statistic, "landmarks": 24}
    assert objspace.test(simulate.tar(600, rng), **options).pvalue == 1 / 40
    assert objspace.test(simulate.iid(600, rng), **options).pvalue > 0.05


class Walk:
    def fit(self, series):
        return SimpleNamespace(residuals=np.diff(series), rebuild=lambda steps: np.r_[series[0], steps].cumsum())


@pytest.mark.parametrize(
    ("model", "space"),
    [
        (Model(order=1), "vector:euclidean"),
        (Model(period=5, breaks="auto"), "vector:euclidean"),
        (Model(trend=2), lambda a, b: abs(a - b)),
        (Walk(), "vector:euclidean"),
    ],
    ids=["refitted", "within strata", "by scaling", "own"],
)
def test_a_model_gives_nearly_the_full_result(model, space, rng):
    series = simulate.tar(300, rng) + np.arange(300) % 5
    full = objspace.test(series, space, model=model, max_lag=32, **QUICK | {"landmarks": None})
    ours = objspace.test(series, space, model=model, **QUICK)
    assert (ours.method, ours.n, ours.model.description) == ("permutation", full.n, full.model.description)
    assert ours.adcv == pytest.approx(full.adcv, abs=0.01 * full.variance)
    assert np.corrcoef(ours.null_distribution, full.null_distribution)[0, 1] > 0.97
    assert objspace.adcv(series, space, 2, model=model, **QUICK).adcv == pytest.approx(ours.adcv[:2], rel=1e-3)


def test_several_spaces_share_their_landmarks(rng):
    result = objspace.test(simulate.caw(300, rng, rho=1), ["spd:frobenius", "spd:cholesky"], **QUICK)
    assert result.pvalue <= 0.05
    assert len({each.landmark_positions for each in result.results}) == 1
    assert "48 random observations" in result.summary()


@pytest.mark.parametrize("function", [objspace.test, objspace.adcv])
def test_the_result_says_stores_and_shows_it(function, rng):
    series = simulate.tar(7000, rng)
    result = function(series, **QUICK)
    assert len(set(result.landmark_positions)) == 48
    assert "48 random observations, which keep 99" in result.summary()
    assert result.summary().endswith("objspace.diagnose(series, space, landmarks=48)")
    assert objspace.load_result(json.dumps(result.to_dict())) == result
    assert np.array_equal(objspace.plot.series(result).lines[0].get_ydata(), series[::3])


@pytest.mark.parametrize(
    ("function", "options", "message"),
    [
        (objspace.test, {"method": "bootstrap"}, "whole distance matrix"),
        (objspace.adcv, {"method": "dependent-bootstrap"}, "whole distance matrix"),
        (objspace.test, {"method": "asymptotic", "statistic": "omnibus"}, "permutation only"),
        (objspace.adcv, {"method": "asymptotic", "model": Model(order=1)}, "permutation only"),
        (objspace.test, {"landmarks": 1}, "at least 2"),
        (objspace.test, {"landmarks": True}, "whole number"),
        (objspace.test, {"max_lag": 97}, "at most 96"),
    ],
)
def test_refusals(function, options, message, rng):
    with pytest.raises(ValueError, match=message):
        function(rng.normal(size=100), **QUICK | options)


def test_the_advice_on_memory_works(monkeypatch, rng):
    monkeypatch.setattr(memory, "available", lambda: 2e8)
    with pytest.raises(MemoryError, match=r"landmarks=256 \(--landmarks 256\)"):
        objspace.test(series := rng.normal(size=10_000))
    assert objspace.test(series, landmarks=256, n_resamples=9).n == 10_000
    with pytest.raises(MemoryError, match="the limit law keeps none"):
        objspace.test(np.broadcast_to(np.nan, 10**7), landmarks=256, method="permutation")


def test_dask_collections_of_unknown_length_are_refused():
    lazy = da.arange(100.0)
    with pytest.raises(InvalidSeriesError, match="compute_chunk_sizes"):
        objspace.test(lazy[lazy > 3], **QUICK)
    with pytest.raises(InvalidSeriesError, match="to_dask_array"):
        objspace.test(lazy.to_dask_dataframe(), **QUICK)
