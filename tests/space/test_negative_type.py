import json
import warnings

import numpy as np
import pytest
from scipy.spatial.transform import Rotation

import objspace
from tests.samples import BUNDLED, natural

SQUARE = [[0, 0], [1, 1], [0, 1], [1, 0]]
TWO_OF_FOUR = [[1, 0, 1, 0], [0, 1, 0, 1], [1, 0, 0, 1], [0, 1, 1, 0]]


def stretched(length, angle):
    turn = np.array([[np.cos(angle), -np.sin(angle)], [np.sin(angle), np.cos(angle)]])
    return turn @ np.diag(length) @ turn.T


def spokes(angle, length):
    return length * np.array([[np.cos(angle), np.sin(angle)], [-np.cos(angle), -np.sin(angle)]])


ANGLES = np.arange(12) * np.pi / 12
COINS = [[1, 999], [100, 900], [500, 500]]
VIOLATIONS = {
    "spd:affine-invariant": [stretched(np.exp([s + 8, s - 8]), a) for a in ANGLES for s in (-4, 0, 4)]
    + [np.exp(s) * np.eye(2) for s in (-8, -4, 0, 4, 8)],
    "spd:bures-wasserstein": [stretched([size, 1], a) for a in ANGLES[::3] for size in (1e4, 4e4)],
    "distribution:w2": [spokes(a, length) for a in ANGLES[::3] for length in (1, 2)],
    "distribution:ks": [
        [0, 0, 2, 2, 4, 5],
        [0, 0, 3, 3, 4, 5],
        [1, 1, 2, 3, 4, 5],
        [0, 1, 2, 3, 4, 4],
        [0, 1, 2, 3, 5, 5],
    ],
    "rotation:geodesic": Rotation.from_quat(np.random.default_rng(0).normal(size=(200, 4))),
    "vector:chebyshev": np.random.default_rng(0).integers(-1, 2, (200, 4)),
    "vector:yule": (np.arange(16)[:, None] >> np.arange(4)) & 1,
    "distribution:kl": COINS,
    "distribution:itakura-saito": COINS,
}
# Weights (1, 1, -1, -1) on these give c'Dc = 0, so the type is not strong.
BLIND_SPOTS = {
    "vector:manhattan": SQUARE,
    "vector:cityblock": SQUARE,
    "vector:sqeuclidean": SQUARE,
    "vector:hamming": SQUARE,
    "vector:canberra": SQUARE,
    "vector:dice": TWO_OF_FOUR,
    "vector:braycurtis": TWO_OF_FOUR,
    "vector:correlation": TWO_OF_FOUR,
    "vector:cosine": TWO_OF_FOUR,
    "sphere:haversine": [[0, 0], [0, 180], [0, 90], [0, -90]],
    "functional:l1": SQUARE,
    "distribution:w1": [[0, 2], [1, 3], [0, 3], [1, 2]],
    "sphere:geodesic": [[1, 0], [-1, 0], [0, 1], [0, -1]],
}


def test_every_claim_short_of_strong_has_a_witness_here():
    types = {name: objspace.get_space(name).negative_type for name in BUNDLED if name != "spd:riemann"}
    assert {name for name, kind in types.items() if kind == "no"} == set(VIOLATIONS) - {"distribution:w2"}
    assert {name for name, kind in types.items() if kind == "negative"} == set(BLIND_SPOTS)


@pytest.mark.parametrize("name", VIOLATIONS)
def test_the_search_returns_a_true_witness(name):
    space = objspace.get_space(name, **({"form": "histogram"} if VIOLATIONS[name] is COINS else {}))
    witness = objspace.find_negative_type_violation(VIOLATIONS[name], space)
    form = witness.weights @ objspace.distances(VIOLATIONS[name], space) @ witness.weights
    assert witness.weights.sum() == pytest.approx(0, abs=1e-12)
    assert witness.quadratic_form == pytest.approx(form)
    assert form > 1e-3


@pytest.mark.parametrize("name", BLIND_SPOTS)
def test_a_root_removes_the_blind_spot_and_the_flag_follows(name):
    weights, root = np.array([1, 1, -1, -1]), objspace.get_space(name, power=0.5)
    assert weights @ objspace.distances(BLIND_SPOTS[name], name) @ weights == pytest.approx(0, abs=1e-12)
    assert weights @ objspace.distances(BLIND_SPOTS[name], root) @ weights < -0.5
    assert objspace.find_negative_type_violation(BLIND_SPOTS[name], name) is None
    assert (root.negative_type, root.strong_negative_type) == ("strong", True)


def test_manhattan_is_blind_to_a_series_that_its_root_sees():
    def parity(n, rng):
        """Two fair bits, which agree or differ for long runs. Each bit alone is independent of all else."""
        first = rng.integers(0, 2, n)
        return np.column_stack([first, first ^ np.cumsum(rng.random(n) < 0.1) % 2])

    spaces = {"plain": "vector:manhattan", "root": objspace.get_space("vector:manhattan", power=0.5)}
    rates = objspace.power_study(parity, spaces, n=300, replications=30, n_resamples=99, rng=0, workers=1)
    plain, root = rates["rejection_rate"]
    assert plain < 0.25
    assert root > 0.9


@pytest.mark.parametrize("name", BUNDLED)
def test_the_warning_and_the_summary_follow_the_type(name, rng):
    space, series = natural(name, 8, rng)
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always", objspace.NegativeTypeWarning)
        result = objspace.test(series, space, n_resamples=9)
    weak = space.negative_type_of(space.validate(series)) != "strong"
    assert [w.category for w in caught].count(objspace.NegativeTypeWarning) == weak
    assert ("negative type" in " ".join(result.summary().split())) == weak


def test_the_type_is_that_of_the_data_at_hand():
    with pytest.warns(objspace.NegativeTypeWarning, match="not of negative type"):
        assert objspace.test(VIOLATIONS["distribution:w2"], "distribution:w2").negative_type == "no"


def test_the_reference_witnesses(data):
    spaces = {  # the space, its options, and the reference's distance over ours
        "kolmogorov_smirnov": ("distribution:ks", {"form": "samples"}, 1),
        "spd_affine_invariant": ("spd:affine-invariant", {}, 1),
        "spd_bures_wasserstein": ("spd:bures-wasserstein", {}, 1),
        "wasserstein2_multivariate": ("distribution:w2", {}, 1),
        "symmetrised_kl": ("distribution:kl", {"form": "histogram"}, 2),
        "manhattan": ("vector:manhattan", {}, 1),
        "wasserstein1_1d": ("distribution:w1", {}, 1),
        "functional_l1": ("functional:l1", {}, 1),
        "sphere_geodesic": ("sphere:geodesic", {}, 1),
    }
    stored = json.loads((data.parent / "reference/negative_type.json").read_text())
    cases = [
        case for case in stored["not_negative_type"] + stored["negative_type_not_strong"] if case["metric"] in spaces
    ]
    assert {case["metric"] for case in cases} == set(spaces)
    for case in cases:
        (name, options, factor), weights = spaces[case["metric"]], np.array(case["weights"])
        matrix = objspace.distances(case["points"], objspace.get_space(name, power=case["power"], **options))
        form = factor ** case["power"] * weights @ matrix @ weights
        assert form == pytest.approx(case["quadratic_form"], rel=1e-3, abs=1e-12), case["id"]
