import copy

import attrs
import numpy as np
import pandas as pd
import pytest

import objspace
from objspace import DataWarning, InvalidSeriesError
from objspace.runtime import memory
from tests.processes import python
from tests.samples import BUNDLED, natural

EVERY_TEST = [
    {"method": "permutation"},
    {"method": "bootstrap", "statistic": "ks"},
    {"method": "asymptotic"},
    {"statistic": "adaptive"},
    {"statistic": "omnibus"},
]


@pytest.mark.parametrize("settings", EVERY_TEST)
def test_one_seed_gives_one_result_for_any_workers(settings, rng):
    series = rng.normal(size=(530, 2))
    first, *others = (
        objspace.test(series, n_resamples=150, max_lag=80, rng=7, workers=w, **settings) for w in (1, 2, 5)
    )
    assert all(other == first for other in others)


@pytest.mark.parametrize("source", [None, np.random.default_rng(1), np.random.SeedSequence(2), [1, 2], np.int64(3)])
def test_the_recorded_seed_reproduces_the_result(source, rng):
    series = rng.normal(size=30)
    result = objspace.test(series, rng=source)
    assert objspace.test(series, rng=result.seed) == result


@pytest.mark.parametrize("settings", EVERY_TEST)
@pytest.mark.parametrize("change", [lambda x: x * 1e-60, lambda x: x * 1e60, lambda x: x / 7, lambda x: x + 1e10])
def test_units_and_offsets_leave_the_pvalue_alone(settings, change, rng):
    series = rng.integers(0, 5, 60)
    assert objspace.test(change(series), rng=1, **settings).pvalue == objspace.test(series, rng=1, **settings).pvalue


OF_ONE_SIZE = ("sphere", "torus", "rotation", "manifold", "spd:log-cholesky")


@pytest.mark.parametrize("name", [name for name in BUNDLED if not name.startswith(OF_ONE_SIZE)])
@pytest.mark.parametrize("factor", [1e-60, 1e60])
def test_rescaling_in_every_space(name, factor, rng):
    space, series = natural(name, 20, rng)
    factor **= 0.5 if name == "vector:sqeuclidean" else 1
    rescaled = objspace.test([item * factor for item in series], space, n_resamples=99, rng=1)
    assert rescaled.pvalue == objspace.test(series, space, n_resamples=99, rng=1).pvalue
    assert 0 < rescaled.statistic < np.inf


@pytest.mark.parametrize(
    "name",
    ["vector:manhattan", "functional:l2", "functional:l1", "distribution:w1", "distribution:w2", "distribution:energy"],
)
def test_a_large_offset_leaves_distances_alone(name, rng):
    series = rng.integers(-50, 50, (12, 9))
    assert objspace.distances(series + 1e10, name) == pytest.approx(objspace.distances(series, name), rel=1e-12)


@pytest.mark.parametrize("factor", [1e-200, 1e200])
def test_a_statistic_beyond_float64_is_refused(factor, rng):
    with pytest.raises(InvalidSeriesError, match="rescale the data"):
        objspace.test(rng.normal(size=20) * factor)


@pytest.mark.parametrize(
    "space", ["vector:euclidean", "functional:l2", "distribution:w2", lambda a, b: np.abs(a - b).sum()]
)
@pytest.mark.parametrize(
    "convert",
    [
        np.ndarray.tolist,
        iter,
        np.asfortranarray,
        np.ma.array,
        pd.DataFrame,
        lambda x: pd.DataFrame(x).convert_dtypes(),
        lambda x: pd.Series(list(x)),
        lambda x: x.astype(np.uint8),
        lambda x: x.astype(np.float32),
        lambda x: np.broadcast_to(x, x.shape),
    ],
)
def test_containers_and_types_give_one_result(space, convert, rng):
    series = rng.integers(0, 256, (12, 4)).astype(float)
    given = convert(series)
    if callable(space) and isinstance(given, list):
        given = list(map(np.array, given))
    assert objspace.distances(given, space) == pytest.approx(objspace.distances(series, space))


@pytest.mark.parametrize("name", BUNDLED)
def test_input_is_never_changed(name, rng):
    space, series = natural(name, 12, rng, power=0.5)
    before = copy.deepcopy(series)
    objspace.test(series, space, statistic="adaptive", n_resamples=9)
    assert all(np.array_equal(a, b) and a.flags.writeable for a, b in zip(series, before, strict=True))


@pytest.mark.parametrize("name", BUNDLED)
@pytest.mark.parametrize(
    ("value", "cause"), [(np.nan, "NaN"), (-np.inf, "inf"), (1j, "complex"), (None, "missing"), ("x", "not a number")]
)
def test_a_bad_value_is_named_in_every_space(name, value, cause, rng):
    if name in ("category:discrete", "partition:rand") and value == "x":
        pytest.skip("a word is a category")
    space, series = natural(name, 8, rng)
    items = list(series)
    items[3] = items[3].astype(type(value) if isinstance(value, float | complex) else object)
    items[3].flat[1] = value
    with pytest.raises(InvalidSeriesError, match=rf"observation 3 \(2020-01-04\): .*{cause}") as caught:
        objspace.test(pd.Series(items, pd.date_range("2020", periods=8)), space)
    assert caught.value.position == 3


@pytest.mark.parametrize(
    ("series", "message"),
    [
        (np.ma.masked_equal(np.arange(9.0), 4), "observation 4: .*masked"),
        (np.arange(9) + 1j * (np.arange(9) == 6), "observation 6: .*complex"),
        ([[1, 2]] * 2 + [[1, 2, 3]] + [[1, 2]] * 3, r"observation 2: its shape is \(3,\)"),
        ([[[1, 2], [3]]] * 6, "observation 0: it is ragged"),
        (pd.Series([1, 2, None, 4, 5, 6], list("abcdef"), dtype="Int64"), r"observation 2 \(c\): .*missing"),
        (pd.DataFrame({"when": pd.date_range("2020", periods=6), "x": 1.0}), "not a number"),
        (["1", "2", "3", "4", "5"], "not a number"),
        (np.arange(9) + 2**60, "observation 1: .*more digits"),
        ([1, 2, 3, 4], "at least 5 observations, but there are 4"),
        ([], "empty"),
        (np.empty((6, 0)), "empty"),
        (3.0, "must be a sequence"),
        ({1, 2, 3, 4, 5}, "in time order"),
        ("data.csv", "objspace.io.read"),
    ],
)
def test_bad_series(series, message):
    with pytest.raises(InvalidSeriesError, match=message):
        objspace.test(series)


@pytest.mark.parametrize(
    "arguments",
    [
        {"statistic": "CvM"},
        {"method": "boot"},
        {"n_resamples": 0},
        {"n_resamples": 9.5},
        {"max_lag": 0},
        {"max_lag": 7},
        {"workers": 0},
    ],
)
def test_bad_arguments_are_named(arguments):
    with pytest.raises(ValueError, match=next(iter(arguments))):
        objspace.test(range(10), **arguments)


@pytest.mark.parametrize("settings", EVERY_TEST)
@pytest.mark.parametrize("series", [np.full(40, 0.1), np.eye(40) / 3, 0.3 * (np.arange(40) == 7)])
def test_a_series_with_no_order_to_test_gives_one(series, settings):
    with pytest.warns(DataWarning, match="constant"):
        result = objspace.test(series, **settings)
    assert (result.pvalue, result.statistic) == (1, 0)


@pytest.mark.parametrize("name", [name for name in BUNDLED if name != "precomputed"])
def test_a_constant_series_in_every_space(name, rng):
    space, series = natural(name, 5, rng)
    with pytest.warns(DataWarning, match="series is constant"):
        assert objspace.test([series[0]] * 9, space).pvalue == 1


def test_few_resamples_never_give_zero_and_say_so():
    result = objspace.test(range(50), n_resamples=4)
    assert (result.pvalue, result.critical_value(0.05)) == (0.2, np.inf)
    assert "no series could be rejected" in " ".join(result.summary().split())


def test_likely_mistakes_warn(rng):
    frame = pd.DataFrame({"year": range(1990, 2020), "x": rng.normal(size=30)})
    with pytest.warns(DataWarning, match="'year' looks like the time") as caught:
        objspace.test(frame)
    assert caught[0].filename == __file__
    with pytest.warns(DataWarning, match="times are repeated"):
        objspace.test(frame["x"].set_axis(pd.date_range("2020", periods=15).repeat(2)))
    with pytest.warns(DataWarning, match="space='precomputed'"):
        objspace.test(objspace.distances(frame["x"]))
    with pytest.warns(DataWarning, match="large-sample approximation"):
        objspace.test(frame["x"][:10], method="bootstrap")


def test_auto_turns_asymptotic_above_2000_and_says_so(rng):
    assert objspace.test(rng.normal(size=2000), n_resamples=1).method == "permutation"
    result = objspace.test(rng.normal(size=2001))
    assert result.method == "asymptotic"
    assert "asymptotic method was chosen" in result.summary()
    with pytest.warns(DataWarning, match="outlying or rare"):
        objspace.test(rng.random(2001) < 0.01)


def test_a_job_that_cannot_fit_is_refused_before_any_work(monkeypatch):
    with pytest.raises(MemoryError, match=r"needs 800,000\.0 GB .* shorter period"):
        objspace.test(np.broadcast_to(np.nan, 10**7))
    with pytest.raises(MemoryError, match="distances alone would fit: ask for fewer resamples"):
        objspace.test(range(100), n_resamples=10**12)
    monkeypatch.setattr(memory, "available", lambda: 4e9)
    with pytest.raises(MemoryError, match=r"25,000 observations needs 5\.0 GB of memory, and 4\.0 GB"):
        objspace.test(np.arange(25_000))


def test_progress_goes_to_stderr_only_when_wanted(capsys):
    objspace.test(range(30))
    assert capsys.readouterr() == ("", "")
    objspace.test(range(30), progress=True)
    assert "permutations" in capsys.readouterr().err


def test_results_are_frozen_and_never_claim_independence(rng):
    result = objspace.test(rng.normal(size=30), rng=0)
    assert result.pvalue > 0.05
    assert "does not prove independence" in result.summary()
    with pytest.raises(attrs.exceptions.FrozenInstanceError):
        result.pvalue = 0
    with pytest.raises(ValueError, match="read-only"):
        result.adcv[0] = 0
    assert objspace.test.__test__ is objspace.TestResult.__test__ is False


def test_heavy_libraries_load_on_first_use_and_leave_logging_alone():
    code = """
import logging, sys
import objspace
assert "numpy" not in sys.modules
objspace.list_spaces()
assert not {"geomstats", "ot", "skfda", "numba", "pandas", "matplotlib"} & set(sys.modules)
objspace.test(range(9))
assert not {"geomstats", "ot", "skfda", "pandas", "matplotlib", "scipy.stats"} & set(sys.modules)
objspace.test([0, 1, 0.5, 0.2, 0.9, 0.4, 0.3], "sphere:geodesic", model=objspace.Model(trend=1), n_resamples=9)
print("geomstats" in sys.modules, logging.root.level, logging.root.handlers)
"""
    assert python(code).stdout == "True 30 []\n"


def test_a_first_test_needs_neither_numbas_compiler_nor_scipy_and_equals_a_later_one(tmp_path):
    code = """
import sys, numpy, objspace
result = objspace.test(numpy.random.default_rng(0).normal(size=(50, 2)), rng=0)
result.summary()
heavy = ["numba.np.arraymath", *(f"scipy.{name}" for name in ("fft", "linalg", "ndimage", "sparse", "special"))]
print([name for name in heavy if name in sys.modules], result.to_dict())
"""
    no_tracing = "import objspace.runtime.simd.kernel as kernel; del kernel._traced"
    first, later = (python(before + code, NUMBA_CACHE_DIR=tmp_path).stdout for before in ("", no_tracing))
    assert first.startswith("[] {")
    assert first == later


def test_it_runs_with_numbas_compiler_turned_off():
    code = "import objspace; print(objspace.test([k % 7 for k in range(30)], statistic='ks', n_resamples=1).statistic)"
    expected = objspace.test([k % 7 for k in range(30)], statistic="ks", n_resamples=1).statistic
    assert float(python(code, NUMBA_DISABLE_JIT=1).stdout) == pytest.approx(expected, rel=1e-12)


def test_it_runs_where_no_jit_cache_can_be_written():
    code = """
import numba.core.caching as caching
def refuse(self): raise PermissionError
caching._CacheLocator.ensure_cache_path = refuse
import objspace
from objspace.engine.statistics import ks
print(objspace.test(range(30), statistic="ks", n_resamples=9).pvalue, type(ks._peaks._cache).__name__)
"""
    assert python(code).stdout == "0.1 NullCache\n"


def test_fresh_and_cached_code_agree_to_the_bit(tmp_path):
    code = """
import joblib, objspace
matrices = objspace.simulate.caw(150, 0, dim=3)
samples = [matrix.ravel()[: 4 + t % 5] for t, matrix in enumerate(matrices)]
print(joblib.hash(objspace.test(matrices, "spd:riemann", statistic="ks", n_resamples=9, rng=0).to_dict()))
print(joblib.hash(objspace.test(samples, "distribution:w2", method="bootstrap", n_resamples=9, rng=0).to_dict()))
"""
    fresh, cached = (python(code, NUMBA_CACHE_DIR=str(tmp_path)).stdout for _ in range(2))
    assert fresh == cached
