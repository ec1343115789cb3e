"""What each container holds, and how new values go back into it."""

import datetime
from functools import partial
from types import SimpleNamespace

import dask.array as da
import numpy as np
import pandas as pd
import polars as pl
import pyarrow as pa
import pytest
import xarray as xr

import objspace
from objspace import InvalidSeriesError, Model, kit
from objspace.series.containers import container_of
from objspace.series.conversion import as_series

DAYS = pd.date_range("2021-03-01", periods=40, name="date")
NAMES = ["a", "b"]
DATES = list(DAYS.date)

# Each makes a container of an array of shape (40, 2, 2).
LABELLED = {
    "frame": lambda x: pd.DataFrame(x.reshape(-1, 4), DAYS, list("abcd")),
    "cells": lambda x: pd.Series(list(x), DAYS, name="cov"),
    "frames in cells": lambda x: pd.Series([pd.DataFrame(m, NAMES, NAMES) for m in x], DAYS),
    "stacked": lambda x: pd.concat([pd.DataFrame(m, NAMES, NAMES) for m in x], keys=DAYS),
    "polars": lambda x: pl.DataFrame({"a": x[:, 0, 0], "date": DATES, "b": x[:, 0, 1], "c": x[:, 1].tolist()}),
    "polars matrices": lambda x: pl.DataFrame({"date": DATES, "m": x.tolist()}),
    "lazy polars": lambda x: pl.LazyFrame({"date": DATES, "a": x[:, 0].tolist(), "b": x[:, 1].tolist()}),
    "Arrow": lambda x: pa.table({"date": DAYS, "v": x.reshape(-1, 4).tolist()}),
    "Arrow batch": lambda x: pa.record_batch({"date": DAYS, **dict(zip("abcd", x.reshape(-1, 4).T, strict=True))}),
    "time last": lambda x: xr.DataArray(x.transpose(1, 2, 0), {"date": DAYS}, ("i", "j", "date"), "m", {"units": "K"}),
    "columns in another order": lambda x: xr.DataArray(
        x[:, :, ::-1], {"date": DAYS, "i": NAMES, "j": NAMES[::-1]}, ("date", "i", "j")
    ),
    "dates beside the dimension": lambda x: xr.DataArray(
        x.T.transpose(1, 0, 2), {"on": ("obs", DAYS)}, ("i", "j", "obs")
    ),
    "big-endian": lambda x: xr.DataArray(
        x.astype(">f8"), {"date": DAYS, "lat": np.array([4, 5], ">f4")}, ("date", "lat", "lon")
    ),
    "Dataset with bounds and a mask": lambda x: xr.Dataset(
        {
            "u": (("time", "site"), x[:, :, 0]),
            "v": (("site", "time"), x[:, :, 1].T),
            "edges": (("time", "ends"), np.c_[np.arange(40), np.arange(1, 41)]),
            "mask": ("site", [0, 1]),
        },
        {"time": ("time", DAYS.to_numpy(), {"bounds": "edges"})},
    ),
}
UNLABELLED = {
    "array": lambda x: x,
    "list": list,
    "polars Series": lambda x: pl.Series("m", x.tolist()),
    "Arrow array": lambda x: pa.array(x.tolist()),
}
ALL = LABELLED | UNLABELLED


def numbers(container):
    return kit.as_array(container).reshape(-1, 4)


@pytest.mark.parametrize("name", ALL)
def test_values_come_out_and_go_back(name, rng):
    old, new = rng.normal(size=(2, 40, 2, 2))
    given = ALL[name](old)
    assert numbers(given) == pytest.approx(old.reshape(-1, 4))
    back = as_series(given).put_back(new[3:], np.arange(3, 40))
    assert type(back) is type(given)
    assert numbers(back) == pytest.approx(new[3:].reshape(-1, 4))
    assert numbers(given) == pytest.approx(old.reshape(-1, 4))
    if name in LABELLED:
        assert list(container_of(back).labels) == list(DAYS[3:])


def test_what_goes_back_has_the_users_order_and_labels(rng):
    old, new = rng.normal(size=(2, 40, 2, 2))
    for name, same in (
        ("frame", partial(pd.testing.assert_frame_equal, check_freq=False)),
        ("stacked", pd.testing.assert_frame_equal),
        ("time last", xr.testing.assert_identical),
        ("columns in another order", xr.testing.assert_identical),
        ("Dataset with bounds and a mask", xr.testing.assert_identical),
    ):
        same(as_series(ALL[name](old)).put_back(new, np.arange(40)), ALL[name](new))
    back = as_series(ALL["frame"](old)[::-1]).put_back(new[1:], np.arange(1, 40))
    pd.testing.assert_frame_equal(back, ALL["frame"](new)[:0:-1], check_freq=False)


@pytest.mark.parametrize("name", ALL)
def test_your_own_model_gets_its_container_with_the_values_moved_and_the_times_not(name, rng):
    x, seen = rng.normal(size=(40, 2, 2)), []
    given = ALL[name](x)
    model = SimpleNamespace(fit=lambda series: SimpleNamespace(residuals=series, rebuild=lambda e: seen.append(e) or e))
    found, expected = (objspace.test(each, model=model, n_resamples=5, rng=0, workers=1) for each in (x, given))
    assert found.null_distribution == pytest.approx(expected.null_distribution)
    assert type(seen[-1]) is type(given)
    assert name in UNLABELLED or list(container_of(seen[-1]).labels) == list(DAYS)


def test_a_query_runs_once_and_a_lazy_array_stays_lazy(rng):
    runs, frame = [], pl.DataFrame({"date": DATES, "y": rng.normal(size=40)})
    lazy = frame.lazy().map_batches(lambda batch: runs.append(1) or batch, schema=frame.schema)
    objspace.test(lazy, model=Model(trend=1), n_resamples=5)
    assert len(runs) == 1
    cube = xr.DataArray(da.zeros((40, 3), chunks=7), {"date": DAYS[::-1]}, ("date", "site"))
    assert not as_series(cube).container.in_memory


def test_a_space_of_another_package_gets_what_the_user_gave(rng):
    class ByName:
        name, strong_negative_type = "by name", True

        def validate(self, series):
            return series.get_column("y").to_numpy()

        def distance(self, a, b):
            return abs(a - b)

    frame = pl.DataFrame({"date": DATES, "y": rng.normal(size=40)})
    assert objspace.test(frame.reverse(), ByName(), rng=0).pvalue == objspace.test(frame, rng=0).pvalue


@pytest.mark.parametrize(
    "hours", [np.arange(6), pd.to_timedelta(np.arange(6), "h"), [datetime.time(h) for h in range(6)]]
)
def test_a_time_of_day_is_no_time_beside_the_dates(hours, rng):
    curves = xr.DataArray(rng.normal(size=(40, 6)), {"date": DAYS, "time": hours}, ("date", "time"))
    assert [objspace.test(each, n_resamples=1).n for each in (curves, curves.T)] == [40, 40]


@pytest.mark.parametrize("contain", [lambda column: pa.table({"state": column}), lambda column: column, pl.Series])
def test_a_null_among_categories_is_missing(contain):
    states = pa.array(["a", "b", None, "a", "b", "b"]).dictionary_encode()
    with pytest.raises(InvalidSeriesError, match="observation 2: .*missing"):
        objspace.test(contain(states), "category:discrete")


def test_lists_of_unequal_length_are_samples_alone_and_an_error_beside_others():
    frame = pl.DataFrame({"date": DATES[:3], "sample": [[0.0], [1.0, 3.0], [2.0]]})
    assert objspace.distances(frame, "distribution:w1")[0].tolist() == [0, 2, 2]
    with pytest.raises(InvalidSeriesError, match="observation 1: its list in column 'sample'"):
        objspace.distances(frame.with_columns(y=1.0))
