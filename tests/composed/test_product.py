import json

import numpy as np
import pandas as pd
import pytest
from scipy.spatial.distance import pdist, squareform

import objspace
from objspace import InvalidSeriesError, Model, product_space
from objspace.testing import check_space

PARTS = {("lat", "lon"): "sphere:haversine", "size": "vector:euclidean", "kind": "category:discrete"}
FIXED = {"n_resamples": 39, "rng": 0}


@pytest.fixture
def events(rng):
    """Only the kind is dependent."""
    columns = {"lat": rng.uniform(30, 50, 80), "lon": rng.uniform(0, 40, 80), "size": rng.lognormal(size=80)}
    kinds = np.repeat(rng.choice(["quake", "blast"], 20), 4)
    return pd.DataFrame(columns | {"kind": kinds, "remark": "unused"}, pd.date_range("2020", periods=80))


def test_the_distance_is_the_root_of_the_weighted_sum(events):
    own = [
        squareform(objspace.distances(events[["lat", "lon"]], "sphere:haversine")),
        pdist(events[["size"]]),
        pdist(events[["kind"]] == "quake", "hamming"),
    ]
    expected = np.sqrt(sum(weight * each / each.mean() for weight, each in zip([1, 3, 1], own, strict=True)))
    assert objspace.distances(events, product_space(PARTS, {"size": 3})) == pytest.approx(squareform(expected))


def test_units_and_containers_do_not_matter(events):
    expected = objspace.distances(events, product_space(PARTS))
    tuples = [((row.lat, row.lon), 1000 * row.size, row.kind) for row in events.itertuples()]
    assert objspace.distances(tuples, product_space(list(PARTS.values()))) == pytest.approx(expected)
    for records in (events.to_dict("records"), events.to_records()):
        assert objspace.distances(records, product_space(PARTS)) == pytest.approx(expected)


def test_the_type_follows_the_parts():
    assert product_space(["vector:manhattan", "sphere:geodesic"]).negative_type == "strong"
    assert product_space(["vector:manhattan", "vector:chebyshev"]).negative_type == "unknown"
    assert product_space(["vector:manhattan", objspace.mapped_space(len)]).negative_type == "negative"


def test_it_keeps_the_contract(events):
    check_space(product_space(PARTS), events[:10])
    check_space(product_space(["vector:euclidean", "category:discrete"]), [(size, size % 3) for size in range(8)])


def test_locate_names_the_part(events):
    found = objspace.locate(events, product_space(PARTS), **FIXED)
    assert found.features
    assert all(label.endswith("of kind") for label in found.features)
    assert {"lat,lon", "size", "kind"} <= {ax.get_title() for ax in found.plot().axes}


def test_locate_names_a_part_whose_dependence_no_feature_shows(events, rng):
    events["kind"] = rng.permutation(events["kind"].to_numpy())
    events.iloc[5::10, :2] = events.iloc[4::10, :2].to_numpy() + 0.01
    found = objspace.locate(events.iloc[rng.permutation(80)], product_space(PARTS, [30, 1, 1]), n_resamples=99, rng=0)
    alone = objspace.test(events[["size"]], statistic="focused", n_resamples=99, rng=0)
    assert min(1, 2 * alone.pvalue) >= found.part_pvalues["size"] >= alone.pvalue
    assert "lies in lat,lon (p = 0.03). It is not shown in size and kind." in " ".join(found.summary().split())


def test_after_a_model_the_part_is_named_in_which_it_fails(events):
    events["size"] += np.arange(80) / 10
    found = objspace.locate(events, product_space(PARTS), model=Model(trend=1), n_resamples=99, rng=0)
    assert [name for name, pvalue in found.part_pvalues.items() if pvalue <= 0.05] == ["kind"]


def test_fitted_values_are_records_in_their_own_units(events):
    events["size"] += np.arange(80)
    fitted = objspace.test(events, product_space(PARTS), model=Model(trend=1), **FIXED).fitted
    line = np.polyval(np.polyfit(range(80), events["size"], 1), range(80))
    assert fitted["size"].to_numpy(float) == pytest.approx(line)
    assert fitted.index.equals(events.index)
    assert set(fitted["kind"]) <= {"quake", "blast"}


def test_the_other_analyses_take_it(events):
    space = product_space(PARTS)
    assert objspace.test(events, space, landmarks=20, **FIXED).pvalue <= 0.05
    assert objspace.diagnose(events, space, **FIXED).closest != Model()
    assert objspace.effective_size(events, space, rng=0).tau > 1.3
    assert objspace.cross(events[2:], events["size"].shift(2)[2:], [space, "vector:euclidean"]).pvalue < 0.05


def test_errors_name_the_observation_and_the_part(events):
    events.iloc[5, 0] = 95
    with pytest.raises(InvalidSeriesError, match=r"observation 5.*lat,lon.*beyond 90"):
        objspace.distances(events, product_space(PARTS))
    with pytest.raises(InvalidSeriesError, match="has a part 'depth', but the series has only 'lat'"):
        objspace.distances(events, product_space({"depth": "vector:euclidean"}))
    with pytest.raises(ValueError, match="a positive number for each of the 3 parts"):
        product_space(PARTS, [1, 0, 1])


def test_the_command_line_names_one_and_keeps_its_text(events, cli, tmp_path):
    events.rename_axis("date").to_csv(path := tmp_path / "events.csv")
    name = "lat,lon=sphere:haversine+size=vector:euclidean+kind=category:discrete"
    status, out, _ = cli("test", path, "--space", name, "--seed", 1, "--json")
    expected = objspace.test(events, product_space(PARTS), rng=1)
    assert (status, json.loads(out)["statistic"]) == (0, pytest.approx(expected.statistic))
