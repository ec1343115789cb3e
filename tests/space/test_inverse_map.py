"""Objects come back in every container, and where they cannot, the error says why."""

import copy
import re

import dask.array as da
import h5py
import numpy as np
import pandas as pd
import polars as pl
import pyarrow as pa
import pytest
import xarray as xr
import zarr

import objspace
from objspace import get_space, kit
from objspace.model.scaling import coordinates_by_landmarks
from objspace.runtime.parallel import Workers
from objspace.series.containers import container_of
from objspace.series.conversion import as_series
from objspace.space.measuring.distances import sample_of
from objspace.space.measuring.inverse_map import SIBLINGS, NoInverseMapError, objects_at
from objspace.space.measuring.landmarks import Landmarks
from tests.inverse_map import beyond, combined, mean, measured, round_trip
from tests.samples import BUNDLED, natural
from tests.series.test_containers import ALL, DAYS, LABELLED

WITH_SIBLINGS = [name for name in SIBLINGS if name != "sphere:geodesic"]  # which lacks one only for opposite points
WITHOUT = [*WITH_SIBLINGS, "partition:rand", "precomputed"]
OTHERS = {
    "tuple": tuple,
    "nested lists": np.ndarray.tolist,
    "array of objects": lambda x: np.fromiter(x, object),
    "Dask": lambda x: da.from_array(x, chunks=7),
    "chunked Arrow": lambda x: pa.chunked_array([x[:9].tolist(), x[9:].tolist()]),
}
OF_ROWS = {
    "array": lambda x: x,
    "list": list,
    "frame": lambda x: pd.DataFrame(x, DAYS),
    "frame in reverse": lambda x: pd.DataFrame(x, DAYS[::-1]),
    "cells": lambda x: pd.Series(list(x), DAYS),
    "polars": lambda x: pl.DataFrame({"date": DAYS.to_numpy(), **dict(zip("abc", x.T, strict=True))}),
    "Arrow": lambda x: pa.table({"date": DAYS, "v": x.tolist()}),
    "xarray": lambda x: xr.DataArray(x.T, {"date": DAYS}, ("part", "date")),
    "Dask": lambda x: da.from_array(x, chunks=7),
}


@pytest.mark.parametrize("name", [name for name in BUNDLED if name not in WITHOUT])
@pytest.mark.parametrize("seed", range(3))
def test_every_space_comes_back_to_where_it_was(name, seed):
    rng = np.random.default_rng(seed)
    space, series = natural(name, 12, rng, power=rng.choice([1, 0.5]))
    if name in ("distribution:w1", "distribution:w2", "distribution:energy"):
        series = rng.normal(size=(12, 9))
    before = copy.deepcopy(series)
    distances = objspace.distances([*series, *round_trip(series, space)], space) ** (1 / space.power)
    assert distances.diagonal(12).max() < 1e-6 * distances.max()
    assert len(space.validate(beyond(series, space))) == 12
    assert np.array_equal(series, before)


@pytest.mark.parametrize("name", [name for name in BUNDLED if name not in WITHOUT])
def test_a_constant_series_comes_back(name, rng):
    space, series = natural(name, 3, rng)
    series = [series[0]] * 5
    assert space.distance(*space.validate([series[0], mean(series, space)])) < 1e-6


@pytest.mark.parametrize("container", ALL | OTHERS)
@pytest.mark.parametrize("space", ["vector:euclidean", "spd:log-euclidean", "spd:bures-wasserstein"])
def test_integer_matrices_come_back_as_floats_in_their_container(container, space, rng):
    factors = rng.integers(-5, 6, (40, 2, 4))
    matrices = factors @ factors.mT + np.eye(2, dtype=int)
    given = (ALL | OTHERS)[container](matrices)
    if space != "vector:euclidean" and kit.as_array(given).ndim != 3:
        space = get_space("vector:manhattan", standardize=True)
    sample, coordinates = measured(given, space)
    values, positions = coordinates.values[3:] / 2, np.arange(3, 40)
    back = objects_at(sample, coordinates, values, positions)
    assert type(back) is type(given)
    assert np.array_equal(values, coordinates.values[3:] / 2)
    assert kit.as_array(back).ravel() == pytest.approx(beyond(matrices.astype(float), space, 0.5)[3:].ravel(), abs=1e-3)
    assert container not in LABELLED or list(container_of(back).labels) == list(DAYS[3:])


@pytest.mark.parametrize("container", OF_ROWS)
@pytest.mark.parametrize(
    ("name", "options"),
    [
        ("functional:l2", {}),
        ("composition:aitchison", {}),
        ("distribution:w2", {"form": "histogram"}),
        ("distribution:hellinger", {"form": "histogram"}),
        ("distribution:w1", {"form": "samples"}),
        ("sphere:geodesic", {}),
        ("category:discrete", {}),
    ],
)
def test_rows_come_back_in_their_container(container, name, options, rng):
    rows = np.sort(rng.dirichlet([2, 3, 4], 40), axis=1) ** (0.5 if name == "sphere:geodesic" else 1)
    given = OF_ROWS[container](rows)
    back = round_trip(given, get_space(name, **options))
    assert type(back) is type(given)
    assert kit.as_array(back) == pytest.approx(rows, abs=1e-6)


def test_stored_arrays_come_back_in_memory(tmp_path, rng):
    values = rng.integers(0, 9, (20, 2, 3))
    np.save(tmp_path / "x.npy", values)
    with h5py.File(tmp_path / "x.h5", "w") as file:
        for stored in (np.load(tmp_path / "x.npy", "r"), file.create_dataset("x", data=values), zarr.array(values)):
            back = beyond(stored, "vector:euclidean", 0.5)
            assert (type(back), back) == (np.ndarray, pytest.approx((values + values.mean(axis=0)) / 2))


def test_rows_out_of_order_keep_their_order_and_take_the_right_labels(rng):
    frame = pd.DataFrame(rng.normal(size=(40, 2)) * [1, 1e6] + [1e9, 0], DAYS, ["a", "b"]).sample(
        frac=1, random_state=0
    )
    sample, coordinates = measured(frame, get_space("vector:euclidean", standardize=True))
    yesterday = objects_at(sample, coordinates, coordinates.values[:-1], np.arange(1, 40))
    expected = frame.sort_index().shift().loc[frame.index].dropna()
    pd.testing.assert_frame_equal(yesterday, expected, rtol=0, atol=1e-6)


def test_series_of_numbers_and_of_series_keep_their_names(rng):
    counts = pd.Series(rng.integers(0, 9, 40), DAYS, name="count")
    pd.testing.assert_series_equal(
        beyond(counts, "vector:euclidean", 0.5), (counts + counts.mean()) / 2, check_freq=False
    )
    cells = [pd.Series(rng.normal(size=3), list("xyz"), name=day).sample(frac=1, random_state=rng) for day in DAYS]
    for new, old in zip(round_trip(cells, "vector:euclidean"), cells, strict=True):
        pd.testing.assert_series_equal(new, old, check_like=True)


def test_stacked_matrices_keep_every_level_of_their_index(rng):
    days = pd.date_range("2020-01-01", periods=425)
    returns = pd.DataFrame(rng.normal(size=(425, 3)), days, pd.Index(list("cab"), name="asset"))
    stacked = returns.groupby([days.year.rename("year"), days.month.rename("month")]).cov()
    pd.testing.assert_frame_equal(round_trip(stacked, "spd:affine-invariant"), stacked, check_index_type=False)


def test_the_likeliest_category_comes_back():
    states = pd.Series(list("abbcb"), DAYS[:5][::-1], name="state")
    pd.testing.assert_series_equal(round_trip(states, "category:discrete"), states, check_freq=False)
    assert mean(states.tolist(), "category:discrete") == "b"
    assert round_trip(pl.Series(states.tolist()), "category:discrete").to_list() == states.tolist()
    table = states.to_frame().assign(level=[1, 2, 2, 1, 3])
    pd.testing.assert_frame_equal(round_trip(table, "category:discrete"), table, check_freq=False)


def test_histograms_come_back_from_the_coordinates_of_landmarks(rng):
    shares, space = rng.dirichlet([4, 4, 4], 200), get_space("distribution:energy", form="histogram")
    sample = sample_of(as_series(shares), space, landmarks=Landmarks(16, 0))
    coordinates = coordinates_by_landmarks(sample, sample.landmarks, Workers(1))
    assert objects_at(sample, coordinates, coordinates.values, np.arange(200)) == pytest.approx(shares, abs=1e-4)


@pytest.mark.parametrize("name", WITH_SIBLINGS)
def test_the_siblings_that_an_error_names_have_an_inverse_map(name, rng):
    space, series = natural(name, 8, rng)
    with pytest.raises(NoInverseMapError, match=f"space '{name}'.* has no inverse map .*only distances") as caught:
        round_trip(series, space)
    siblings = re.findall(r"distribution:[\w-]+", str(caught.value).partition("There is one in")[2])
    assert {len(round_trip(series, get_space(sibling, **space.options))) for sibling in siblings} == {8}


def test_distances_alone_have_no_inverse_map(rng):
    points = rng.normal(size=8)
    for series, space in ((objspace.distances(points), "precomputed"), (points, lambda a, b: abs(a - b))):
        with pytest.raises(NoInverseMapError, match="only distances"):
            round_trip(series, space)


class Logs:
    name, strong_negative_type = "logs", True

    def validate(self, series):
        return np.log(kit.as_array(series))

    def distance(self, a, b):
        return abs(a - b)

    def embed(self, objects):
        return objects


def with_inverse_map(from_coordinates, **members):
    return type("Logs", (Logs,), {"from_coordinates": from_coordinates, **members})()


def decline(self, rows, objects, series):
    raise NotImplementedError("these have no unit")


def test_one_line_is_an_inverse_map():
    space = with_inverse_map(lambda self, rows, objects, series: np.exp(rows))
    assert combined(pd.Series([1, 100], ["a", "b"]), space, [0.5, 0.5]).to_dict() == {"a": pytest.approx(10)}


def test_a_space_that_reads_another_number_of_objects_gets_no_labels():
    space = with_inverse_map(lambda self, rows, objects, series: rows[:, 0], validate=lambda self, x: np.diff(x))
    assert round_trip(pd.Series([1, 2, 4, 8], DAYS[:4]), space) == pytest.approx([1, 2, 4])


@pytest.mark.parametrize(
    ("space", "cause"),
    [
        (Logs(), "it has no member from_coordinates"),
        (with_inverse_map(lambda self, rows, objects, series: None), "none for these data"),
        (with_inverse_map(lambda self, rows, objects, series: 1 / 0), "raised ZeroDivisionError"),
        (with_inverse_map(lambda self, rows, objects, series: rows[1:]), "gave 2 objects for 3 rows"),
        (with_inverse_map(lambda self, rows, objects, series: rows * np.nan), "gave NaN"),
        (with_inverse_map(lambda self, rows, objects, series: np.c_[rows, rows]), "do not fit the series' container"),
        (with_inverse_map(decline), "these have no unit"),
    ],
)
def test_the_error_names_the_space_and_the_cause(space, cause):
    with pytest.raises(NoInverseMapError, match=f"space 'logs' has no inverse map .*{cause}"):
        round_trip(np.array([1.0, 2.0, 5.0]), space)


def test_each_point_needs_a_position():
    sample, coordinates = measured([1, 2, 5], "vector:euclidean")
    with pytest.raises(ValueError, match="a row for each position"):
        objects_at(sample, coordinates, coordinates.values, np.arange(2))
