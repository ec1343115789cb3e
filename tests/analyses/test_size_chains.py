"""`objspace.effective_size` of a sampler's chains, which nothing may take for a time."""

import dcor
import numpy as np
import pandas as pd
import pytest
import xarray as xr
from matplotlib import pyplot

import objspace
from objspace import DataWarning, InvalidSeriesError, Model, effective_size
from studies.effective_size import gaussian, gaussian_tau


@pytest.fixture
def chains(rng):
    return np.stack([gaussian(0.5, 2, 400, rng) for _ in range(4)])


@pytest.fixture
def posterior(chains):
    return xr.DataArray(chains, {"chain": range(4), "draw": range(400)}, ["chain", "draw", "part"], "theta")


def test_sound_chains_add_up(chains):
    size = effective_size(chains=chains)
    assert (size.n, size.doubt, size.effective_size) == (1600, None, pytest.approx(1600 / gaussian_tau(0.5), rel=0.2))
    alone = [effective_size(chain).effective_size for chain in chains]
    assert [row.effective_size for row in size.chains] == pytest.approx(alone)
    assert objspace.load_result(size.to_dict()) == size
    assert len(size.plot().axes[0].lines) == 4
    pyplot.close("all")


@pytest.mark.parametrize("change", [lambda chain: chain + 1, lambda chain: 2 * chain, lambda chain: 0 * chain])
def test_a_chain_that_differs_is_named_and_the_size_is_small(change, chains):
    sound = effective_size(chains=chains).effective_size
    chains[2] = change(chains[2])
    with pytest.warns(DataWarning, match="The chains disagree"):
        size = effective_size(chains=chains)
    assert (size.doubt, size.effective_size < sound / 3) == ("disagreement", True)
    assert next(line for line in size.summary().splitlines() if line.endswith("farthest")).split()[0] == "2"


@pytest.mark.filterwarnings("ignore::objspace.DataWarning")
def test_the_agreement_is_that_of_the_whole_matrix(rng):
    first, second = rng.normal(size=(60, 3)), 0.5 + rng.normal(size=(100, 3))
    size, distances = effective_size(chains={"a": first, "b": second}), objspace.distances(np.vstack([first, second]))
    within = (distances[:60, :60].sum() + distances[60:, 60:].sum()) / (60 * 59 + 100 * 99)
    assert size.agreement == pytest.approx(distances[:60, 60:].mean() / within)
    energy = dcor.energy_distance(first, np.vstack([first, second]))
    assert size.chains[0].apart == pytest.approx(energy / distances.mean())


def test_a_start_that_all_chains_share_is_a_drift(rng):
    chains = [np.linspace(-0.5, 0.5, 400) + rng.normal(size=400) for _ in range(4)]
    with pytest.warns(DataWarning, match="chains drift"):
        assert effective_size(chains=chains).doubt == "drift"


def test_every_layout_of_a_samplers_output_gives_the_same(chains, posterior):
    dataset = xr.Dataset({"mu": posterior[..., 0], "tau": posterior[..., 1:]})
    layouts = [posterior, posterior.transpose(), posterior.stack(sample=["chain", "draw"]), dataset]
    layouts += [posterior.to_series().unstack("part")]
    layouts += [xr.DataTree.from_dict({"posterior": dataset})] if hasattr(xr, "DataTree") else []
    expected = effective_size(chains=list(chains))
    for size in [*map(effective_size, layouts), effective_size(chains=posterior)]:
        assert (size.tau, size.agreement) == pytest.approx((expected.tau, expected.agreement))


def test_categories_are_numbered_over_all_the_chains():
    with pytest.warns(DataWarning, match="disagree"):
        size = effective_size(chains=[["a"] * 30, ["b"] * 30], space="category:discrete")
    assert (size.effective_size, size.agreement) == (pytest.approx(1, abs=0.1), None)
    assert objspace.load_result(size.to_dict()).summary() == size.summary()


@pytest.mark.parametrize("function", [objspace.test, objspace.adcv, objspace.diagnose])
def test_no_other_analysis_takes_the_chains_for_a_time(function, posterior, rng):
    for given in (posterior, posterior.to_dataset(), posterior.stack(sample=["chain", "draw"])):
        with pytest.raises(InvalidSeriesError, match="4 chains.*sel.chain=0.*effective_size"):
            function(given)
    for one in (posterior.sel(chain=0), posterior.sel(chain=[0]), posterior.sel(chain=0).transpose()):
        assert function(one[..., :], n_resamples=399, rng=0).n == 400
    with pytest.warns(DataWarning, match="If each is a sampler's chain"):
        function(rng.normal(size=(8, 500)), rng=0)


def test_bad_chains_are_named(chains):
    with pytest.raises(InvalidSeriesError, match="chain 1 has 5 draws"):
        effective_size(chains=[chains[0], chains[1, :5]])
    with pytest.raises(InvalidSeriesError, match="chain 1, draw 0.*shape"):
        effective_size(chains=[chains[0], chains[1, :, :1]])
    with pytest.raises(InvalidSeriesError, match="chain 0 holds no draws"):
        effective_size(chains=chains[0, :, 0])
    with pytest.raises(InvalidSeriesError, match="chain 1 has other columns"):
        effective_size(chains=(pd.DataFrame(chains[0], columns=list(names)) for names in ("ab", "ac")))
    with pytest.raises(ValueError, match="neither a model"):
        effective_size(chains=chains, model=Model(trend=1))
    with pytest.raises(TypeError, match="either a series or chains"):
        effective_size("vector:euclidean", chains=chains)
    chains[3, 17] = np.nan
    with pytest.raises(InvalidSeriesError, match=r"\(chain 3, draw 17\): it has a missing value"):
        effective_size(chains=chains)


def test_the_command_finds_the_chains_of_a_file(cli, posterior, chains, tmp_path):
    posterior.to_netcdf(saved := tmp_path / "fit.nc", group="posterior")
    posterior.to_series().unstack("part").add_prefix("theta").to_csv(table := tmp_path / "draws.csv")
    for file in (saved, table):
        status, out, err = cli("size", file, "--json", "--report", tmp_path / "size.html")
        assert (status, objspace.load_result(out).tau) == (0, pytest.approx(effective_size(chains=chains).tau)), err
        assert "--where chain=0" in cli("test", file)[2]
        assert "n = 400" in cli("test", file, "--where", "chain=1", "--resamples", 19)[1]
        assert "These 400 observations are worth" in cli("size", file, "--where", "chain=1")[1]
