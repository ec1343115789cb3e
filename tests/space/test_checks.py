"""The last look at the data, and labelled containers."""

import numpy as np
import pandas as pd
import polars
import pyarrow
import pytest
import xarray
from numpy.lib.stride_tricks import sliding_window_view
from scipy.spatial.transform import Rotation

import objspace
from objspace import DataWarning, InvalidSeriesError, Model, get_space, prepare, simulate

DAYS = pd.date_range("2021", periods=50)


def notes(series, space="vector:euclidean"):
    return objspace.test(series, space, n_resamples=1).notes


@pytest.mark.parametrize("code", [-999, -99.99, 9999, 999.9, -9, -32768, 1e20, 9.96921e36, np.float32(-999.9)])
@pytest.mark.parametrize("space", ["vector:euclidean", "functional:l2"])
def test_a_missing_code_is_named(code, space, rng):
    frame = pd.DataFrame(rng.normal(size=(50, 3)), DAYS, list("abc"))
    frame.iloc[[7, 30], 1] = code
    with pytest.warns(
        DataWarning, match=r"column 'b' holds .* 2 times, first at observation 7 \(2021-01-08\).*--missing="
    ):
        assert "missing value" in notes(frame, space)[0]


def test_the_advice_on_a_missing_code_works(cli, tmp_path, rng):
    pd.DataFrame({"rain": np.where(DAYS.day == 9, -99.9, rng.gamma(1, 300, 50))}, DAYS).to_csv(
        file := tmp_path / "f.csv"
    )
    assert "as --missing=-99.9 --drop-missing does" in cli("test", file)[2]
    status, out, err = cli("test", file, "--missing=-99.9", "--drop-missing")
    assert (status, "n = 48" in out, err) == (0, True, "")


@pytest.mark.parametrize(
    "count", [np.arange(50), 2000 + (np.arange(50) / 12).round(2), pd.bdate_range("2021", periods=50).asi8]
)
def test_a_column_that_counts_time(count, rng):
    with pytest.warns(DataWarning, match="column 2 only counts the time"):
        assert len(notes(np.c_[rng.normal(size=(50, 2)), count])) == 1


def test_a_column_that_swamps_and_its_cure(rng):
    frame = pd.DataFrame(rng.normal(size=(50, 4)) * [1, 2, 300, 900], columns=list("abcd"))
    with pytest.warns(DataWarning, match="column 'd' and column 'c' vary .* standardize=True"):
        notes(frame, "vector:manhattan")
    space = get_space("vector:euclidean", standardize=True)
    assert notes(frame, space) == ()
    expected = objspace.distances((frame - frame.mean()) / frame.std(ddof=0))
    assert objspace.distances(frame.assign(e=0.1) * 1e200, space) == pytest.approx(expected)


ORDINARY = {
    "Cauchy": lambda rng: rng.standard_cauchy((60, 4)),
    "Pareto counts": lambda rng: np.floor(10 * rng.pareto(1.2, (60, 3))),
    "counts": lambda rng: rng.poisson([0.3, 3, 90], (60, 3)),
    "rare events": lambda rng: rng.random((60, 5)) < 0.05,
    "walks": lambda rng: rng.normal(size=(60, 3)).cumsum(axis=0),
    "walks with drift": lambda rng: rng.normal(1, 0.3, size=(60, 3)).cumsum(axis=0),
    "percentages": lambda rng: rng.uniform(0, 99.9, (60, 2)).round(1),
    "bridges": lambda rng: simulate.brownian_bridge(60, rng, points=40),
    "bumps": lambda rng: np.exp(-((np.linspace(-6, 6, 40) - rng.normal(0, 0.3, (60, 1))) ** 2)),
    "joined days": lambda rng: sliding_window_view(rng.normal(size=1441), 25)[::24],
}


@pytest.mark.parametrize("name", ORDINARY)
def test_ordinary_data_passes_in_silence(name, rng):
    assert [notes(ORDINARY[name](rng)) for _ in range(40)] == [()] * 40


def test_overlapping_windows(rng):
    signals = pd.DataFrame(rng.normal(size=(80, 3)), columns=list("abc"))
    for series, space in (
        (sliding_window_view(signals["a"], 20)[::5], "distribution:w2"),
        (sliding_window_view(signals, 20, axis=0), "functional:l2"),
        (signals.rolling(20).cov().dropna().round(7), "spd:log-euclidean"),
    ):
        with pytest.warns(DataWarning, match="overlapping windows"):
            notes(series, space)
    assert notes(prepare.covariances(signals, 8), "spd:log-euclidean") == ()


def test_realized_covariances_over_unequal_windows(rng):
    returns = pd.DataFrame(rng.normal(size=(364, 2)), pd.date_range("2024", periods=364))
    with pytest.warns(DataWarning, match="unequal length, from 29 to 31 rows"):
        prepare.covariances(returns, period="month", realized=True)
    assert len(prepare.covariances(returns, period="week", realized=True)) == 52


CONTAINERS = {
    "xarray, time last": lambda x: xarray.DataArray(x.T, {"time": DAYS}, ("site", "time")),
    "xarray, dates by another name": lambda x: xarray.DataArray(x.T, {"valid": DAYS}, ("site", "valid")),
    "xarray Dataset": lambda x: xarray.Dataset(
        {name: ("time", x[:, j]) for j, name in enumerate("ab")}, {"time": DAYS}
    ),
    "polars": lambda x: polars.DataFrame({"a": x[:, 0], "on": list(DAYS.date), "b": x[:, 1]}),
    "lazy polars": lambda x: polars.LazyFrame({"on": DAYS.to_numpy(), "a": x[:, 0], "b": x[:, 1]}),
    "Arrow": lambda x: pyarrow.table({"on": DAYS.tz_localize("Asia/Tokyo"), "a": x[:, 0], "b": x[:, 1]}),
    "Arrow batch": lambda x: pyarrow.record_batch({"on": DAYS, "a": x[:, 0], "b": x[:, 1]}),
}


@pytest.mark.parametrize("name", CONTAINERS)
def test_a_container_keeps_its_time(name, rng):
    x, model = rng.lognormal(size=(50, 2)), Model(period="week", breaks=["2021-02"])
    assert objspace.test(CONTAINERS[name](x), model=model, rng=0) == objspace.test(
        pd.DataFrame(x, DAYS), model=model, rng=0
    )
    assert np.asarray(prepare.log_returns(CONTAINERS[name](x))) == pytest.approx(100 * np.diff(np.log(x), axis=0))
    x[3, 1] = np.nan
    with pytest.raises(InvalidSeriesError, match=r"observation 3 \(2021-01-04\): .*missing"):
        objspace.test(CONTAINERS[name](x))


def test_labelled_matrices_are_aligned(rng):
    matrices, names = simulate.caw(10, rng, dim=3), np.array(list("abc"))
    frames = [pd.DataFrame(m, names, names).iloc[rng.permutation(3), rng.permutation(3)] for m in matrices]
    cube = xarray.DataArray(matrices[:, :, ::-1].transpose(1, 2, 0), {"i": names, "j": names[::-1]}, ("i", "j", "time"))
    for series in (frames, pd.concat(frames, keys=DAYS[:10]), cube):
        assert objspace.distances(series, "spd:frobenius") == pytest.approx(
            objspace.distances(matrices, "spd:frobenius")
        )


def test_labelled_rows_and_clouds_are_aligned(rng):
    counts = [pd.Series(rng.choice([1, 5, 20], 60)).value_counts() for _ in range(8)]
    table, histogram = pd.DataFrame(counts).sort_index(axis=1), get_space("distribution:w1", form="histogram")
    assert objspace.distances(counts, histogram) == pytest.approx(objspace.distances(table, histogram))
    with pytest.raises(InvalidSeriesError, match="observation 8: .* label .*fillna"):
        objspace.distances([*counts, pd.Series([3, 2, 1], [1, 5, 7])])
    days = [
        pd.Series(row, pd.date_range(day, periods=3, freq="h"))
        for day, row in zip(DAYS, table.to_numpy(), strict=False)
    ]
    assert objspace.distances(days) == pytest.approx(objspace.distances(table))
    clouds = rng.normal(size=(6, 5, 2)) * [1, 4]
    frames = [pd.DataFrame(cloud, columns=["x", "y"]).iloc[:, :: (-1) ** t] for t, cloud in enumerate(clouds)]
    assert objspace.distances(frames, "distribution:w2") == pytest.approx(objspace.distances(clouds, "distribution:w2"))


@pytest.mark.parametrize(("header", "grid"), [(["X0", "X1.5", "X20"], [0, 1.5, 20]), (["X1", "X2", "X3"], None)])
def test_rs_headers_are_a_grid_unless_they_only_count(header, grid, rng):
    x = rng.normal(size=(6, 3))
    expected = objspace.distances(x, get_space("functional:l2", grid=grid))
    assert objspace.distances(pd.DataFrame(x, columns=header), "functional:l2") == pytest.approx(expected)


def test_categories(rng):
    for count in (3, 200):
        codes = rng.integers(0, count, 300)
        words = pd.Series(codes).map("w{}".format).astype("category")
        assert np.array_equal(objspace.distances(words, "category:discrete").round(12), codes[:, None] != codes)
    with pytest.raises(InvalidSeriesError, match="observation 1: .*missing"):
        objspace.distances(["a", None, "b"], "category:discrete")
    with pytest.raises(InvalidSeriesError, match="space='category:discrete'"):
        objspace.test(words)


def test_rounding_below_zero_is_zero(rng):
    x = rng.normal(size=(9, 2))
    clean = objspace.distances(np.r_[x, x[:1]])
    rounded = np.where(clean == 0, -2e-16, clean)
    assert np.array_equal(objspace.distances(rounded, "precomputed"), clean)
    assert (
        objspace.distances(np.r_[x[:1], x].tolist() * 4, lambda a, b: np.hypot(*np.subtract(a, b)) - 1e-16).min() == 0
    )
    assert objspace.distances([[1, -1e-17], [0, 1]], get_space("distribution:w1", form="histogram"))[0, 1] == 1


def test_objects_that_have_a_space_of_their_own_are_sent_there(rng):
    turns = Rotation.from_rotvec(rng.normal(size=(9, 3)))
    for series, advice in [
        (turns, "'rotation:chordal'"),
        (list(turns), "'rotation:chordal'"),
        ([object()] * 9, "list_spaces"),
    ]:
        with pytest.raises(InvalidSeriesError, match=advice):
            objspace.distances(series)
