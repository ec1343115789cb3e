"""The files that samplers and simulations write."""

import numpy as np
import pandas as pd
import pytest
import xarray as xr

import objspace
from objspace import DataWarning, InvalidSeriesError
from tests.io.files import VALUES, read, values

ROWS = pd.DataFrame(VALUES).to_csv(sep=" ", header=False)


def stan_file(draws, warm_up=0, divergent=0):
    own = {"lp__": -(draws**2).sum(axis=1), "n_leapfrog__": np.arange(len(draws)) % 7 * 9, "divergent__": divergent}
    frame = pd.DataFrame(own | {f"beta.{at + 1}": column for at, column in enumerate(draws.T)})
    above, below = frame[:warm_up].to_csv(index=False), frame[warm_up:].to_csv(index=False, header=False)
    return f"# model = line\n{above}# Adaptation terminated\n# Step size = 0.4\n{below}# Elapsed Time: 1 s\n"


def test_stans_statistics_and_warm_up_are_left_out_and_named():
    data = read(stan_file(VALUES, warm_up=10))
    assert data.series.to_numpy() == pytest.approx(VALUES[10:])
    assert ("10 row(s) of warm-up" in str(data), "lp__ (the sampler's own)" in str(data)) == (True, True)
    assert list(read(stan_file(VALUES), columns="lp__").series) == ["lp__"]
    with pytest.warns(DataWarning, match="4 divergent"):
        read(stan_file(VALUES, divergent=1 * (np.arange(40) < 4)))


def test_several_files_are_the_chains(cli, rng, tmp_path):
    chains, files = rng.normal(size=(3, 80, 2)), [tmp_path / f"fit-{at}.csv" for at in range(3)]
    for file, chain in zip(files, chains, strict=True):
        file.write_text(stan_file(chain))
    size = objspace.load_result(cli("size", *files, "--burn-in", 10, "--json", "--report", tmp_path / "size.html")[1])
    assert [chain.name for chain in size.chains] == ["fit-0", "fit-1", "fit-2"]
    assert size.tau == pytest.approx(objspace.effective_size(chains=chains[:, 10:]).tau)
    assert "given twice" in cli("size", files[0], files[0])[2]
    assert "would overwrite the input" in cli("size", *files, "--report", files[2])[2]


def test_a_saved_posterior_keeps_its_scalars_beside_its_arrays(rng, tmp_path):
    draws, path = rng.normal(size=(2, 30, 5)), tmp_path / "fit.nc"
    arrays = {
        "mu": (("chain", "draw"), draws[..., 0]),
        "m": (("chain", "draw", "i", "j"), draws[..., 1:].reshape(2, 30, 2, 2)),
    }
    xr.Dataset(coords={"chain": [5, 6], "draw": range(30)}).to_netcdf(path)  # which the groups inherit
    xr.Dataset(arrays).to_netcdf(path, mode="a", group="posterior")
    with pytest.raises(InvalidSeriesError, match="--where chain=5"):
        objspace.io.read(path)
    series = objspace.io.read(path, where="chain=6").series
    assert (list(series)[:3], np.array_equal(series, draws[1])) == (["mu", "m[0, 0]", "m[0, 1]"], True)
    assert list(objspace.io.read(path, where="chain=6", exclude="m[0, 0],m[1, 1]").series) == [
        "mu",
        "m[0, 1]",
        "m[1, 0]",
    ]
    assert objspace.io.read(path, where="chain=6", value="m").series.iloc[0].shape == (2, 2)
    xr.Dataset({"diverging": (("chain", "draw"), draws[..., 0] > 9 * (np.arange(30) > 0) - 5)}).to_netcdf(
        path, mode="a", group="sample_stats"
    )
    with pytest.warns(DataWarning, match="2 divergent"):
        objspace.io.read(path, where="chain=6")


@pytest.mark.parametrize(
    "top",
    [
        '@ title "Energies"\n@ xaxis label "Time (ps)"\n@ s0 legend "a"\n@ s1 legend "b"\n@ s2 legend "c"\n',
        "#! FIELDS time a b c\n#! SET min_a -pi\n#! SET max_a pi\n",
    ],
)
def test_the_comments_of_a_log_name_its_columns(top):
    assert values(top + ROWS, columns="b")[:, 0] == pytest.approx(VALUES[:, 1])


@pytest.mark.parametrize("top", ["#! FIELDS time a b c\n", ""])
def test_a_count_that_starts_again_is_no_data(top):
    with pytest.raises(InvalidSeriesError, match="as after a restart.*--time none --exclude (\\w+)") as error:
        read(top + ROWS + ROWS)
    clock = str(error.value).split("--exclude ")[1].split()[0]
    assert values(top + ROWS + ROWS, time="none", exclude=clock) == pytest.approx(np.vstack([VALUES, VALUES]))


def test_a_rounded_share_of_the_run_only_counts_the_time():
    frame = pd.DataFrame({"done": (np.arange(40) / 0.7).round(), "step": 250 * np.arange(40), "energy": VALUES[:, 0]})
    assert list(read(frame.to_csv(index=False)).series) == ["energy"]


@pytest.mark.parametrize(("top", "end"), [("CHAIN,DRAW,LP__,mu\n", ".0"), ("chain,draw,lp__,mu\n-,-,-,-\n", "")])
def test_the_chain_and_the_statistics_are_no_data_however_they_are_saved(top, end):
    rows = "".join(f"{at // 20}{end},{at % 20}{end},{row[0]},{row[1]}\n" for at, row in enumerate(VALUES))
    assert values(top + rows, where="chain=1") == pytest.approx(VALUES[20:, 1:2])
