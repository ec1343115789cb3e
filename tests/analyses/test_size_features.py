"""What an effective size says of each feature, of a start that has not settled, and of how the draws are arranged."""

import numpy as np
import pandas as pd
import pytest
from scipy.spatial import KDTree
from scipy.stats import norm, rankdata

import objspace
from objspace import DataWarning, InvalidSeriesError, Model, effective_size
from objspace.analyses.size.caveats import drifts
from objspace.analyses.size.nystrom import BLOCKS, Placed
from studies.effective_size import gaussian


def sound(rng, count=4, draws=300, width=3, phi=0.5):
    return np.stack([gaussian(phi, width, draws, rng) for _ in range(count)])


def rhat_by_definition(chains):
    """Equations 1 to 4, 14 and 15 of Vehtari and others (2021)."""

    def split(values):
        scores = norm.ppf((rankdata(values) - 3 / 8) / (values.size + 1 / 4)).reshape(2 * len(values), -1)
        within, n = scores.var(axis=1, ddof=1).mean(), scores.shape[1]
        return np.sqrt(((n - 1) / n * within + scores.mean(axis=1).var(ddof=1)) / within)

    return max(split(chains), split(np.abs(chains - np.median(chains))))


def test_the_table_has_each_features_classical_figures(rng):
    chains = np.concatenate([sound(rng, draws=2000, width=1, phi=phi) for phi in (0, 0.8, -0.3)], axis=2)
    size = effective_size(chains=[pd.DataFrame(chain, columns=["a", "slow", "c"]) for chain in chains])
    table = size.to_frame("feature")
    assert (size.doubt, list(table.index)) == (None, ["slow", "a", "c"])
    assert table["bulk_ess"].tolist() == pytest.approx(
        [8000 * (1 - phi) / (1 + phi) for phi in (0.8, 0, -0.3)], rel=0.2
    )
    assert table["rhat"].tolist() == pytest.approx([rhat_by_definition(chains[..., at]) for at in (1, 0, 2)], abs=1e-4)
    assert "The worst feature is slow" in size.summary()


@pytest.mark.parametrize(
    ("doubt", "change"),
    [
        ("stuck", lambda values, rng: np.full_like(values, 0.3)),
        ("stuck", lambda values, rng: values[:, :1] + 0 * values),
        ("stuck", lambda values, rng: np.vstack([np.full(300, 0.3), values[1:]])),
        ("stuck", lambda values, rng: np.where(np.abs(np.arange(300) - 150) < 30, values[:, 120:121], values)),
        ("disagreement", lambda values, rng: values + np.array([[2], [0], [0], [0]])),
        ("slow", lambda values, rng: sound(rng, width=1, phi=0.999)[..., 0]),
    ],
)
def test_one_bad_parameter_among_a_hundred_is_named(doubt, change, rng):
    chains = sound(rng, width=100)
    chains[..., 37] = change(chains[..., 37], rng)
    with pytest.warns(DataWarning, match="p37"):
        size = effective_size(chains=[pd.DataFrame(chain).add_prefix("p") for chain in chains])
    assert size.to_frame("feature").index[0] == "p37"
    assert size.doubt == doubt or (doubt, size.doubt) == ("slow", "disagreement")
    assert objspace.load_result(size.to_dict()) == size


def test_fixed_entries_and_counts_are_not_stuck(rng):
    def chain():
        correlation = np.tanh(gaussian(0.3, 1, 300, rng))[:, :, None] * (1 - np.eye(2)) + np.eye(2)
        return {"R": correlation, "rare": 1.0 * (rng.random(300) < 0.02)}

    size = effective_size(chains=[chain() for _ in range(4)])
    assert (size.doubt, "not measured: R[0, 0] and R[1, 1]" in size.summary()) == (None, True)


@pytest.mark.parametrize("start", [2000 * 0.7 ** np.arange(1000), 5 * 0.97 ** np.arange(1000)])
def test_leaving_out_the_advised_start_settles_the_chains(start, rng):
    chains = sound(rng, draws=1000, width=2) + start[:, None]
    with pytest.warns(DataWarning, match="leave out the first"):
        advised = effective_size(chains=chains).burn_in
    bias, standard_error = start[advised:].mean(), np.sqrt(3 / chains[:, advised:, 0].size)
    assert (bias < standard_error, advised < 400) == (True, True)
    rest = effective_size(chains=chains, burn_in=advised)
    assert (rest.doubt, rest.tau) == (None, effective_size(chains=chains[:, advised:]).tau)
    with pytest.raises(InvalidSeriesError, match="leaves none"):
        effective_size(chains=chains, burn_in=1000)


def test_copies_and_walkers_that_take_turns_are_doubted(rng):
    walkers = sound(rng, count=12, width=2, phi=0.9)
    with pytest.warns(DataWarning, match="one seed"):
        assert effective_size(chains=walkers[[0, 1, 2, 0]]).doubt == "copies"
    with pytest.warns(DataWarning, match="12 series that take turns"):
        assert effective_size(walkers.swapaxes(0, 1).reshape(-1, 2)).period == 12
    with pytest.raises(InvalidSeriesError, match="swap the axes"):
        effective_size(chains=sound(rng, count=24, width=2, phi=0.9).swapaxes(0, 1))


def test_many_chains_drift_only_together_though_their_tau_is_a_little_too_small(rng):
    def placed(slope):
        blocks = rng.normal(size=(1000, BLOCKS, 1)) + slope * np.arange(BLOCKS)[:, None]
        return [Placed(each.mean(axis=0), each, each, None) for each in blocks]

    assert (drifts(placed(0), spread=0.8), drifts(placed(0.03), spread=0.8)) == (False, True)


def test_the_gap_keeps_the_nearest_neighbour_from_being_the_recent_past(rng):
    series = gaussian(0.9, 300, 1000, rng)
    size, nearest = effective_size(series), KDTree(series).query(series, 200)[1]
    lags = np.abs(nearest - np.arange(1000)[:, None])

    def just_beyond(gap):
        """How often the nearest of those outside the gap is within 5 steps of it. By chance that is about 1%."""
        return (lags[np.arange(1000), (lags > gap).argmax(axis=1)] <= gap + 5).mean()

    assert just_beyond(size.gap) < 0.04 < just_beyond(size.spacing - 1)


def test_the_next_step_keeps_the_model(rng):
    with pytest.warns(DataWarning, match="drifts"):
        size = effective_size(np.arange(600) / 150 + rng.normal(size=600), model=Model(period=7))
    assert size.summary().endswith("objspace.diagnose(series, space, given=model)")
