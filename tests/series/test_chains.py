"""A sampler's chains in each of the containers that samplers give them in."""

import numpy as np
import pandas as pd
import polars as pl
import pyarrow as pa
import pytest
import xarray as xr

import objspace
from objspace import DataWarning, InvalidSeriesError
from objspace.series.chains import chains_of

DRAWS = np.random.default_rng(0).normal(size=(3, 30, 3))
POSTERIOR = xr.Dataset(
    {"mu": (("chain", "draw"), DRAWS[..., 0]), "theta": (("chain", "draw", "school"), DRAWS[..., 1:])},
    {"chain": range(3), "draw": range(30), "school": ["a", "b"]},
)
TABLE = pd.DataFrame(DRAWS.reshape(-1, 3), columns=["x", "y", "z"])
CHAIN, DRAW = np.divmod(np.arange(90), 30)
LAYOUTS = {
    "columns": TABLE.assign(chain=CHAIN, draw=DRAW),
    "no draws, and taking turns": TABLE.assign(Walker=CHAIN).iloc[np.argsort(DRAW, kind="stable")],
    "R's posterior": TABLE.assign(**{".chain": CHAIN, ".iteration": DRAW, ".draw": range(90)}),
    "Stan's statistics": TABLE.assign(chain__=CHAIN, iter__=DRAW, lp__=DRAW, n_leapfrog__=63),
    "polars": pl.from_pandas(TABLE.assign(chain=CHAIN, draw=DRAW)),
    "Arrow, with an index": pa.Table.from_pandas(TABLE.assign(chain=CHAIN, draw=DRAW).set_index(["chain", "draw"])),
    "a row for each entry": POSTERIOR.to_dataframe(),
    "the same without its index": POSTERIOR.to_dataframe().reset_index(),
    "a dict of parameters": {"mu": DRAWS[..., 0], "theta": DRAWS[..., 1:]},
    "a dict for each chain": [{"mu": chain[:, 0], "theta": chain[:, 1:]} for chain in DRAWS],
    "stacked and shuffled": POSTERIOR.stack(sample=["chain", "draw"]).isel(sample=np.arange(90) * 7 % 90),
}


@pytest.mark.parametrize("name", LAYOUTS)
def test_each_layout_gives_the_same_draws(name):
    found = chains_of(None, LAYOUTS[name])
    assert found.lengths == (30, 30, 30)
    assert np.array_equal(found.series.container.values, TABLE)


@pytest.mark.skipif(not hasattr(xr, "DataTree"), reason="this xarray has no DataTree")
def test_a_tree_gives_its_posterior_and_warns_of_divergences():
    diverging = xr.Dataset({"diverging": POSTERIOR["mu"] > 1})
    tree = xr.DataTree.from_dict({"posterior": POSTERIOR, "sample_stats": diverging})
    with pytest.warns(DataWarning, match=f"{(DRAWS[..., 0] > 1).sum()} divergent"):
        assert np.array_equal(chains_of(tree, None).series.container.values, TABLE)
    assert list(chains_of(tree.posterior, None).series.container.columns) == ["mu", "theta[a]", "theta[b]"]


def test_absent_and_repeated_draws_are_named(rng):
    with pytest.warns(DataWarning, match="draws are absent"):
        chains_of(LAYOUTS["columns"].sample(50, random_state=rng), None)
    with pytest.raises(InvalidSeriesError, match="'chain' and 'draw' are repeated"):
        chains_of(pd.concat([LAYOUTS["columns"]] * 2), None)


def test_the_rows_of_several_chains_are_no_series():
    for frame in (LAYOUTS["columns"], LAYOUTS["columns"].set_index(["draw", "chain"])):
        with pytest.raises(InvalidSeriesError, match="3 chains"):
            objspace.diagnose(frame)
