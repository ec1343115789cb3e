"""`objspace.effective_size` of one series."""

import numpy as np
import pandas as pd
import pytest
from matplotlib import pyplot
from scipy.stats import norm

import objspace
from objspace import DataWarning, InvalidSeriesError, Model, effective_size
from objspace.analyses.shared import prepared
from objspace.analyses.size import pairs
from studies.effective_size import gaussian, gaussian_tau
from tests.samples import BUNDLED, natural

T = np.arange(600)


def by_definition(distances, lags):
    centring = np.eye(len(distances)) - 1 / len(distances)
    kernel = -centring @ distances @ centring
    return np.array([kernel.trace(lag) for lag in lags]) / kernel.trace()


@pytest.mark.filterwarnings("ignore::objspace.DataWarning")
@pytest.mark.parametrize("name", BUNDLED)
def test_the_correlations_are_those_of_the_definition_in_every_space(name, rng):
    space, series = natural(name, 40, rng, power=0.7)
    size = effective_size(series, space)
    assert size.correlations == pytest.approx(by_definition(objspace.distances(series, space), size.lags), abs=1e-7)


@pytest.mark.parametrize("n", [299, 300])
def test_tau_is_their_sum_over_the_share_that_centring_keeps(n, rng):
    y = gaussian(0.7, 2, n, rng)
    size = effective_size(y, lambda a, b: np.linalg.norm(a - b))
    total = 1 + 2 * by_definition(objspace.distances(y), range(1, size.summed + 1)).sum()
    kept = (np.abs(np.subtract.outer(np.arange(n), np.arange(n))) > size.summed).mean()
    assert (size.tau, size.effective_size) == pytest.approx((total / kept, n * kept / total))
    assert size.interval[0] < size.effective_size < size.interval[1]


@pytest.mark.parametrize(("phi", "spacing"), [(0, 1), (-0.5, 4), (0.5, 4), (0.9, 23), (0.97, 77)])
def test_a_long_gaussian_autoregression_has_its_known_values(phi, spacing, rng):
    size = effective_size(gaussian(phi, 3, 100_000, rng))
    assert size.tau == pytest.approx(gaussian_tau(phi), rel=0.15)
    assert size.correlations == pytest.approx(1 - np.sqrt(1 - phi ** np.array(size.lags)), abs=0.01 * size.tau**0.25)
    assert (size.spacing, size.doubt, size.notes) == (pytest.approx(spacing, rel=0.25), None, ())


def test_so_many_independent_draws_are_as_close_to_their_law(rng):
    def energy(sample):
        """From the standard normal, by its closed form."""
        to_law = sample * (2 * norm.cdf(sample) - 1) + 2 * norm.pdf(sample)
        return 2 * to_law.mean() - np.abs(sample - sample.T).mean() - 2 / np.sqrt(np.pi)

    series = [gaussian(0.6, 1, 200, rng) for _ in range(600)]
    size = 200 / effective_size(gaussian(0.6, 1, 50_000, rng)).tau
    assert np.mean(list(map(energy, series))) == pytest.approx(2 / np.sqrt(np.pi) / size, rel=0.12)


def test_the_distances_grow_in_line_with_the_length(rng, monkeypatch):
    monkeypatch.setattr(pairs, "PAIRS", 0)
    monkeypatch.setattr(prepared, "has_room", lambda floats: False)  # or a short series would save more by repeats
    counts = []

    def gap(a, b):
        counts[-1] += 1
        return abs(a - b)

    for n in (500, 2000):
        counts.append(0)
        effective_size(gaussian(0.5, 1, n, rng)[:, 0], gap)
    assert counts[1] < 4.5 * counts[0]


def test_a_faint_tail_is_found_behind_a_negative_block(rng):
    shocks = rng.normal(size=(20_002, 1))
    y = shocks[2:] - 0.3 * shocks[:-2] + 0.25 * gaussian(0.99, 1, 20_000, rng)
    size = effective_size(y)
    assert (size.correlations[1:3].sum() < 0, size.tau > 3) == (True, True)


def test_a_lone_late_lag_is_counted(rng):
    shocks = rng.normal(size=20_000)
    size = effective_size(shocks[12:] + shocks[:-12])
    assert (size.tau, size.spacing) == (pytest.approx(1 + 2 * (1 - np.sqrt(0.5)), abs=0.25), 13)


@pytest.mark.parametrize(
    ("signal", "doubt", "words", "cure"),
    [
        (T / 150, "drift", "series drifts", Model(trend=1)),
        (2.0 * (T >= 300), "short", "at most about", Model(breaks=[300])),
        (2.0 * (T % 7 == 0), "season", "cycle of about 7 steps", Model(period=7)),
        (np.sin(2 * np.pi * T / 52.2), "season", "cycle of about 52", Model(period=52.2)),
        (3.0 * (T % 2), "season", "cycle of about 2 steps", Model(period=2)),
    ],
)
def test_a_trend_or_a_season_gives_a_bound_until_it_is_taken_out(signal, doubt, words, cure, rng):
    y = signal + (noise := rng.normal(size=600))
    with pytest.warns(DataWarning, match=words):
        size = effective_size(y)
    assert (size.doubt, size.interval[0], "are worth about" in size.summary()) == (doubt, 1, False)
    assert size.summary().endswith("objspace.diagnose(series, space)")
    rest = effective_size(y, model=cure)
    assert (rest.doubt, rest.effective_size) == (None, pytest.approx(effective_size(noise, model=cure).effective_size))


@pytest.mark.filterwarnings("ignore::objspace.DataWarning")
def test_random_walks_and_faint_drifts_are_doubted_and_sound_series_are_not(rng):
    assert all(effective_size(rng.normal(size=300).cumsum()).doubt for _ in range(10))
    assert sum(effective_size(T / 600 + rng.normal(size=600)).doubt in ("drift", "short") for _ in range(10)) >= 9
    assert not any(effective_size(draw(400)).doubt for draw in (rng.standard_exponential, rng.random) * 10)


def test_an_outlier_that_hides_the_memory_is_named_and_the_advice_works(rng):
    y = pd.Series(gaussian(0.8, 1, 600, rng)[:, 0], pd.date_range("2020", periods=600))
    y.iloc[31] = 1234.5
    with pytest.warns(DataWarning, match="One outlier, 2020-02-01"):
        hidden = effective_size(y)
    assert effective_size(y, objspace.get_space("vector:euclidean", power=0.5)).tau > 1.5 * hidden.tau


def test_what_has_no_size_is_refused(rng):
    for series, cause in [(np.ones(50), "is constant"), (T[:19] % 5, "at least 20")]:
        with pytest.raises(InvalidSeriesError, match=cause):
            effective_size(series)
    with pytest.raises(InvalidSeriesError, match="leaves nothing"):
        effective_size(T % 4, model=Model(period=4))
    with pytest.raises(InvalidSeriesError, match="observation 7: it has a missing value"):
        effective_size(np.where(T == 7, np.nan, rng.normal(size=600)))


def test_it_is_repeatable_in_any_units_and_is_stored_and_drawn(rng, tmp_path):
    y = gaussian(0.6, 2, 3000, rng)
    size = effective_size(y, workers=1)
    assert size == effective_size(y, workers=2) == objspace.load_result(size.to_dict())
    for other in (effective_size(1e-170 * y), effective_size(1e170 * y)):
        assert (other.tau, *other.interval) == pytest.approx((size.tau, *size.interval))
    assert effective_size(y, rng=5).tau == pytest.approx(size.tau, rel=0.06)
    assert size.plot().axes[1].lines[0].get_ydata() == pytest.approx(size.to_frame()["correlation"])
    pyplot.close("all")
    objspace.write_report(size, tmp_path / "size.html")
    assert "2605.03266" in (tmp_path / "size.html").read_text()
