"""Places by latitude and longitude, and several angles at once."""

import numpy as np
import pandas as pd
import pytest
from scipy.spatial.distance import pdist, squareform

import objspace
from objspace import InvalidSeriesError


def haversine(a, b):
    (north, east), (other_north, other_east) = np.radians(a), np.radians(b)
    across = np.cos(north) * np.cos(other_north) * np.sin((east - other_east) / 2) ** 2
    return 2 * np.arcsin(np.sqrt(np.sin((north - other_north) / 2) ** 2 + across))


@pytest.fixture
def places(rng):
    return pd.DataFrame(rng.uniform((-80, -180), (80, 180), (20, 2)), columns=["lat", "lon"])


@pytest.mark.parametrize("names", [{}, {"lat": "decimalLatitude", "lon": "decimalLongitude"}, {"lat": "y", "lon": "x"}])
def test_distances_follow_the_formula_in_either_order_of_named_columns(names, places):
    expected = squareform(pdist(places, haversine))
    for series in (places.to_numpy(), places.rename(columns=names), places[["lon", "lat"]].rename(columns=names)):
        assert objspace.distances(series, "sphere:haversine") == pytest.approx(expected)


def test_mistakes_are_named(places):
    with pytest.raises(InvalidSeriesError, match="latitude is beyond 90 degrees"):
        objspace.distances(places.to_numpy()[:, ::-1], "sphere:haversine")
    with pytest.warns(UserWarning, match="look like radians"):
        objspace.distances(np.radians(places), "sphere:haversine")
    with pytest.raises(InvalidSeriesError, match="use the space sphere:haversine"):
        objspace.distances(places, objspace.get_space("sphere:geodesic", normalize=True))


def test_a_track_across_the_date_line_is_fitted_by_a_trend():
    track = pd.DataFrame(
        {"lon": (np.linspace(170, 190, 30) + 180) % 360 - 180, "lat": 0.01 * np.sin(np.arange(30) ** 2)}
    )
    result = objspace.test(track, "sphere:haversine", model=objspace.Model(trend=1), n_resamples=19, rng=0)
    assert result.fitted.to_numpy() == pytest.approx(track.to_numpy(), abs=0.02)


def test_several_angles_have_the_distances_of_their_points_on_circles(rng):
    degrees = rng.uniform(-180, 180, (20, 3))
    points = np.hstack([np.cos(np.radians(degrees)), np.sin(np.radians(degrees))])
    space = objspace.get_space("torus:chordal", unit="degrees")
    assert objspace.distances(degrees % 360, space) == pytest.approx(squareform(pdist(points)))
