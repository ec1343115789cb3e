"""The panels that `screen` takes."""

import numpy as np
import pandas as pd
import polars as pl
import pyarrow as pa
import pytest
import xarray as xr

import objspace
from objspace import DataWarning, Model
from objspace.series.panels import series_in

DAYS = pd.date_range("2021-03-01", periods=50, name="date")


def long(wide):
    return wide.stack().dropna().rename_axis(["date", "id"]).rename("y")


PANELS = {
    "wide": lambda wide: wide,
    "wide, with a column of dates": lambda wide: wide.reset_index(),
    "newest first": lambda wide: wide[::-1],
    "dict": lambda wide: dict(wide.items()),
    "polars": lambda wide: pl.from_pandas(wide.reset_index()),
    "lazy polars": lambda wide: pl.from_pandas(wide.reset_index()).lazy(),
    "Arrow": pa.Table.from_pandas,
    "Dataset": lambda wide: wide.to_xarray().assign(height=3.0),
    "DataArray": lambda wide: xr.DataArray(wide.T, dims=("id", "date")),
    "(date, id)": long,
    "(id, date)": lambda wide: long(wide).swaplevel().sort_index().to_frame(),
    "long pandas": lambda wide: long(wide).reset_index(),
    "long polars": lambda wide: pl.from_pandas(long(wide).reset_index()),
}


def screened(panel):
    model = Model(period="week", order=1)
    return objspace.screen(panel, model=model, n_resamples=99, rng=0, workers=1).to_frame().sort_index()


@pytest.fixture
def clean(rng):
    wide = pd.DataFrame(rng.normal(size=(50, 3)), DAYS, list("abc"))
    return {"a": wide["a"][10:], "b": wide["b"][:45], "c": wide["c"]}


@pytest.mark.parametrize("name", PANELS)
def test_each_series_is_tested_from_its_first_value_to_its_last(name, clean):
    pd.testing.assert_frame_equal(screened(PANELS[name](pd.DataFrame(clean))), screened(clean))


def test_the_cut_is_noted_and_a_hole_is_an_error(clean):
    wide = pd.DataFrame(clean)
    assert objspace.screen(wide, rng=0).notes == (
        "Tested from the first value to the last, without the empty rows around them: a, b.",
    )
    wide.iloc[20, 0] = np.nan
    with pytest.warns(DataWarning, match=r"For a: observation 10 \(2021-03-21\): it has a missing value"):
        objspace.screen(wide, rng=0)


def test_the_columns_of_an_id_are_one_object(rng):
    frames = {name: pd.DataFrame(rng.normal(size=(50, 2)), DAYS, ["x", "y"]) for name in "ab"}
    pd.testing.assert_frame_equal(screened(pd.concat(frames)), screened(frames))
    matrices = {name: frame[:49].groupby(DAYS[:49].to_period("W")).cov() for name, frame in frames.items()}
    found = objspace.screen(pd.concat(matrices), "spd:frobenius", rng=0).to_frame()
    assert found["n"].to_dict() == {"a": 7, "b": 7}


@pytest.mark.parametrize("one", [np.zeros((9, 2)), pd.Series(np.arange(9.0)), [1, 2, 3]])
def test_one_series_is_no_panel(one):
    with pytest.raises(TypeError, match="objspace.test takes one"):
        objspace.screen(one)


@pytest.mark.parametrize("ids", [[101, 102, 103], [1.0, 2.0, 5.0]])
def test_ids_may_be_whole_numbers_but_counts_are_not_taken_for_them(ids, rng):
    long = pd.DataFrame({"date": np.tile(pd.date_range("2021", periods=20), 3), "sold": rng.permutation(60)})
    named = dict(series_in(long.assign(shop=np.repeat(ids, 20)))[0])
    assert (list(named), named[ids[1]]["sold"].tolist()) == (ids, long["sold"][20:40].tolist())


@pytest.mark.skipif(not hasattr(xr, "DataTree"), reason="this xarray has no DataTree")
def test_a_tree_is_taken_apart_as_its_posterior_is(rng):
    posterior = xr.Dataset({name: ("draw", rng.normal(size=9)) for name in "ab"})
    assert [name for name, _ in series_in(xr.DataTree.from_dict({"posterior": posterior}))[0]] == ["a", "b"]
