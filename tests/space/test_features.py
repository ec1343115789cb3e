"""The features of each family of spaces, under the user's own labels."""

import io

import networkx as nx
import numpy as np
import pandas as pd
import pytest
import xarray as xr

import objspace
from objspace import InvalidSeriesError, kit
from objspace.model.scaling import coordinates_for_features
from objspace.runtime.parallel import Workers
from objspace.series.conversion import as_series
from objspace.space.measuring.distances import sample_of
from objspace.space.measuring.features import Features
from objspace.space.registry import resolve

DAYS = pd.date_range("2020", periods=60)


def features(series, space="vector:euclidean"):
    sample = sample_of(as_series(series), resolve(space))
    found = Features.of(sample, lambda: coordinates_for_features(sample, Workers(1)))
    return dict(zip(found.labels, found.values.T, strict=True))


def test_columns_keep_their_labels_and_come_in_time_order(rng):
    frame = pd.DataFrame(rng.normal(size=(60, 3)), DAYS, ["a", "b", "a"])
    found = features(frame.iloc[rng.permutation(60)], objspace.get_space("vector:euclidean", standardize=True))
    assert list(found) == ["a", "b", "a (2)"]
    assert np.column_stack(list(found.values())) == pytest.approx(frame.to_numpy())


def test_cells_of_a_cube(rng):
    cube = xr.DataArray(rng.normal(size=(6, 2, 2)), {"time": DAYS[:6], "lat": [10, 20], "lon": [5, 6]})
    assert features(cube)[20, 5] == pytest.approx(cube.sel(lat=20, lon=5))


@pytest.mark.parametrize("form", ["prepared", "stacked", "frames", "file"])
def test_matrices_have_their_channels_names(form, rng):
    returns = pd.DataFrame(rng.normal(size=(60, 3)), DAYS, ["AAPL", "MSFT", "XOM"])
    blocks = returns.groupby(DAYS[np.arange(60) // 10 * 10])
    table = blocks.cov().stack().rename_axis(["date", "a", "b"]).rename("value").to_csv()
    series = {
        "prepared": lambda: objspace.prepare.covariances(returns, 10).iloc[::-1],
        "stacked": blocks.cov,
        "frames": lambda: [block.cov() for _, block in blocks],
        "file": lambda: (
            objspace.io.read(io.BytesIO(table.encode()), kind="matrix", by=["a", "b"], value="value").series
        ),
    }[form]()
    found = features(series, "spd:log-euclidean")
    assert len(found) == 6
    assert found["correlation of AAPL with XOM"] == pytest.approx(
        [each["AAPL"].corr(each["XOM"]) for _, each in blocks]
    )
    assert found["log variance of MSFT"] == pytest.approx(np.log(blocks["MSFT"].var()))


def test_curves_have_their_points(rng):
    curves = rng.normal(size=(8, 4))
    assert list(features(curves, "functional:l2")) == [0, 1, 2, 3]
    assert features(curves, objspace.get_space("functional:l1", grid=[0, 0.1, 0.3, 1]))[0.3] == pytest.approx(
        curves[:, 2]
    )


@pytest.mark.usefixtures("skfda")
def test_smoothed_curves_have_their_smoothed_values(rng):
    lines = rng.normal(size=(8, 1)) * np.linspace(0, 1, 30)
    found = features(lines, objspace.get_space("functional:l2", basis="bspline", n_basis=5))
    assert found[29] == pytest.approx(lines[:, 29], abs=1e-6)


@pytest.mark.parametrize("space", ["distribution:w2", "distribution:hellinger"])
def test_distributions_have_a_centre_a_spread_and_a_shape(space, rng):
    centres, spreads, shape = rng.normal(size=(8, 1)), rng.uniform(1, 2, (8, 1)), rng.normal(size=4001)
    found = features(centres + spreads * shape, space)
    assert found["centre"] == pytest.approx((centres + spreads * np.median(shape)).ravel())
    assert found["spread"] == pytest.approx(spreads.ravel(), rel=0.05)
    assert found["standardised 95% quantile"] == pytest.approx(np.full(8, 1.645), rel=0.05)
    assert np.ptp(found["standardised 95% quantile"]) == 0


def test_clouds_have_moments(rng):
    clouds = [pd.DataFrame(rng.normal(size=(20, 2)), columns=["x", "y"]) for _ in range(6)]
    found = features(clouds, "distribution:sliced-w2")
    assert found["correlation of x with y"] == pytest.approx([each["x"].corr(each["y"]) for each in clouds])
    assert found["spread of y"] == pytest.approx([each["y"].std(ddof=0) for each in clouds])


def test_networks_have_degrees_and_edges():
    graphs = [nx.Graph([("ann", "bo")]), nx.Graph([("cy", "bo"), ("bo", "ann")]), nx.Graph([("cy", "bo")])]
    found = features(pd.Series(graphs, DAYS[:3]).iloc[::-1], "network:laplacian")
    assert found["degree of bo"].tolist() == [1, 2, 1]
    assert found["edge between cy and bo"].tolist() == [0, 1, 1]
    assert len(found) == 5


def test_other_families():
    assert features(["rain", "sun", "rain"], "category:discrete")["category sun"].tolist() == [0, 1, 0]
    shares = features(pd.DataFrame({"a": [1, 4], "b": [1, 1]}), "composition:aitchison")
    assert shares["a"] == pytest.approx([0, np.log(2)])
    assert features([0, np.pi / 2], "sphere:chordal")["sine of the angle"] == pytest.approx([0, 1])
    partitions = features([{"a": 1, "b": 1, "c": 2}, {"c": 1, "a": 2, "b": 1}], "partition:rand")
    assert partitions["pairing of b with c"].tolist() == [0, 1]


def test_a_distance_alone_gives_cells_or_coordinates(rng):
    values = rng.normal(size=(20, 2))
    assert features(values, lambda a, b: np.abs(a - b).max())[1] == pytest.approx(values[:, 1])
    by_key = features(range(20), lambda a, b: np.linalg.norm(values[a] - values[b]))
    assert list(by_key) == ["coordinate 1", "coordinate 2"]
    assert objspace.distances(np.column_stack(list(by_key.values()))) == pytest.approx(objspace.distances(values))


def with_features(function):
    members = {"name": "mine", "strong_negative_type": True, "validate": staticmethod(kit.as_array)}
    return type(
        "Mine", (), members | {"distance": staticmethod(lambda a, b: abs(a - b)), "features": staticmethod(function)}
    )()


@pytest.mark.parametrize(
    ("function", "message"),
    [
        (lambda objects, series: objects, "gave a ndarray, and not a dict"),
        (lambda objects, series: {"short": objects[1:]}, r"gave shape \(4,\) as 'short'"),
        (lambda objects, series: {"log": np.where(objects == 3, np.nan, 1)}, "observation 2.*gave nan as 'log'"),
        (lambda objects, series: pd.DataFrame(np.ones((5, 2)), columns=["a", "a"]), "label 'a' to several"),
        (lambda objects, series: 1 / 0, "space 'mine' failed in features: ZeroDivisionError"),
    ],
)
def test_bad_features_are_named(function, message):
    with pytest.raises(InvalidSeriesError, match=message):
        objspace.locate([1.0, 2, 3, 4, 5], with_features(function))
