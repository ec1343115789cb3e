"""What a user's own distance, or a space with few members, gets and can do."""

import numpy as np
import pandas as pd
import pytest
from scipy.spatial.distance import cosine, pdist, squareform

import objspace
from objspace import InvalidSeriesError, kit
from objspace.testing import check_space


class Logs:
    def embed(self, objects):
        return np.log(objects)


class Lengths:
    def embed(self, objects):
        return [[len(text)] for text in objects]


class Lines(Lengths):
    def read(self, path):
        return path.read_text().splitlines() if path.suffix == ".lines" else None


def manhattan(a, b):
    return np.abs(a - b).sum()


def test_embed_alone_is_a_space(rng):
    values = rng.lognormal(size=(30, 2))
    own, usual = objspace.test(values, Logs(), rng=0), objspace.test(np.log(values), rng=0)
    assert (own.space, own.negative_type, own.pvalue) == ("Logs", "strong", usual.pvalue)
    assert objspace.distances(["a", "abc", ""], Lengths())[0].tolist() == [0, 2, 1]
    check_space(Logs(), values[:8])


@pytest.mark.parametrize("space", [manhattan, Logs(), objspace.get_space("vector:manhattan", power=0.5)])
def test_any_space_takes_a_power(space, rng):
    values = rng.lognormal(size=(9, 2))
    assert objspace.distances(values, objspace.get_space(space, power=0.5)) == pytest.approx(
        objspace.distances(values, space) ** 0.5
    )
    with pytest.raises(ValueError, match="takes only power"):
        objspace.get_space(space, standardize=True)


def test_a_function_gets_rows_with_labels_if_it_asks_for_them(rng):
    frame = pd.DataFrame(rng.normal(size=(9, 2)), columns=["lat", "lon"])
    expected = squareform(pdist(frame[["lon"]]))
    for function in (
        lambda a, b: abs(a["lon"] - b["lon"]),
        lambda a, b: abs(a.lon - b.lon),
        lambda a, b: abs(a - b)[1],
    ):
        assert objspace.distances(frame, function) == pytest.approx(expected)


def test_a_function_gets_bytes_if_it_needs_them(rng):
    bits = rng.random((9, 16)) < 0.5
    found = objspace.distances(np.packbits(bits, axis=1), lambda a, b: np.unpackbits(a ^ b).sum())
    assert found == pytest.approx(16 * squareform(pdist(bits, "hamming")))


@pytest.mark.filterwarnings("ignore::RuntimeWarning")
@pytest.mark.parametrize("function", [cosine, lambda a, b: abs(1 / int(a.any()) - 1 / int(b.any()))])
def test_the_observation_at_fault_is_blamed_and_not_its_partner(function, rng):
    rows = rng.normal(size=(12, 3))
    rows[7] = 0
    with pytest.raises(InvalidSeriesError) as caught:
        objspace.distances(rows, function)
    assert caught.value.position == 7


def test_an_approximate_distance_passes_and_an_asymmetric_one_does_not(rng):
    rows = rng.normal(size=(12, 2))
    found = objspace.distances(rows, lambda a, b: manhattan(a, b) * (1 + 0.005 * np.sign(a[0] - b[0])))
    assert found == pytest.approx(squareform(pdist(rows, "cityblock")), rel=0.006)
    with pytest.raises(InvalidSeriesError, match="not symmetric"):
        objspace.distances(rows, lambda a, b: manhattan(a, b) * (1 + 0.05 * np.sign(a[0] - b[0])))


@pytest.mark.usefixtures("registry")
def test_a_space_reads_its_own_files(cli, tmp_path):
    objspace.register_space("text:lines", Lines)
    (path := tmp_path / "a.lines").write_text("\n".join("x" * length for length in range(1, 31)))
    status, out, _ = cli("test", path, "--space", "text:lines", "--seed", 1)
    assert (status, "n = 30 observations with the reader of" in " ".join(out.split())) == (0, True)
    status, _, err = cli("test", path, "--space", "text:lines", "--time", "none")
    assert (status, "reads this file itself" in err) == (2, True)


@pytest.mark.parametrize(
    ("series", "options", "message"),
    [
        ([[1.0], []], {}, "observation 1: it is empty"),
        ([[1.0], [np.inf]], {"empty": True}, "observation 1: it has an infinite value"),
        ([[np.inf], [np.nan]], {"infinite": True}, "observation 1: it has a missing value"),
        ([[[1, 2]], [[1, 2], [3, 4]], [[1, 2, 3]]], {}, r"observation 2: its rows have the shape \(3,\)"),
        ([[1.0], 2.0], {}, "observation 1: it is a single number"),
    ],
)
def test_ragged_input_is_checked(series, options, message):
    with pytest.raises(InvalidSeriesError, match=message):
        kit.as_arrays(series, **options)
