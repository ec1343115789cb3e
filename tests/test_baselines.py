"""Against figures from the R packages, and against statsmodels."""

import itertools
from functools import partial
from statistics import NormalDist

import numpy as np
import pytest

from objspace import InvalidSeriesError, baselines, simulate
from objspace.baselines import common, distance, functional

T = np.arange(1, 61.0)
X = np.sin(T**2) + 0.5 * np.sin((T - 1) ** 2)
PAIRS = np.column_stack([X, np.cos(T**2 / 3)])
CURVES = sum(np.outer(np.sin(k * T**2 + k), np.sin(k * np.pi * np.arange(1, 21) / 20)) / k for k in range(1, 5))
B = 199
FP = partial(baselines.fokianos_pitsillou, X, 5)


@pytest.mark.parametrize(
    ("test", "statistic", "pvalue"),
    [
        (partial(baselines.escanciano_lobato, X, 10), 4.45763777081, 0.034745515294),
        (partial(baselines.hosking, PAIRS, 3), 11.0904394963, 0.521184333525),
        (partial(baselines.gabrys_kokoszka, CURVES, 3, components=3), 23.6442070145, 0.649970363009),
        (partial(baselines.horvath_huskova_rice, CURVES, 3, approximation="chi2"), 0.262368251055, 0.766840068447),
        (partial(baselines.horvath_huskova_rice, CURVES, 3), -0.770005545564, NormalDist().cdf(0.770005545564)),
        (partial(baselines.hong, X, 5), 1.83277805612, NormalDist().cdf(-1.83277805612)),
    ],
)
def test_reference_values(test, statistic, pvalue):
    result = test()
    assert (result.statistic, result.pvalue) == pytest.approx((statistic, pvalue), rel=1e-9)


def centred(x):
    a = np.abs(np.subtract.outer(x, x))
    return a - a.mean(axis=0) - a.mean(axis=1)[:, None] + a.mean()


def wild_draws(rows, rng, kernel="bartlett", correlation=False):
    """Fokianos and Pitsillou's sum over the lags and over each pair of components. For vectors it stops at n - 2."""
    columns = [x / np.sqrt((centred(x) ** 2).mean()) if correlation else x for x in rows.T]
    weights, draws = common.lag_weights(kernel, 5, 60)[: 59 if len(columns) == 1 else 58], 0
    for lag in np.flatnonzero(weights) + 1:
        w = rng.standard_normal((60 - lag, B))
        for x, y in itertools.product(columns, repeat=2):
            products = centred(x[lag:]) * centred(y[:-lag])
            draws += weights[lag - 1] * np.einsum("ib,ij,jb->b", w, products, w) / (60 - lag)
    return draws


def independent_draws(rng, correlation=False):
    import dcor

    measure = dcor.distance_correlation_sqr if correlation else dcor.distance_covariance_sqr
    samples = rng.choice(X, (B, 60))
    return [sum((60 - k) * (1 - k / 5) ** 2 * measure(x[k:], x[:-k]) for k in range(1, 5)) for x in samples]


def periodogram_draws(rng, block_length=1):
    for counts in functional.block_counts(60, block_length, B, rng).T:
        gammas = [(CURVES[h:].T * (counts[h:] - counts[h:].sum() / 60)) @ CURVES[:-h] / 60 for h in range(1, 60)]
        yield sum(60 / (8 * np.pi**2) * ((g + g.T) ** 2).mean() / h**2 for h, g in enumerate(gammas, 1))


WILD = partial(wild_draws, X[:, None])


@pytest.mark.parametrize(
    ("test", "statistic", "draws"),
    [
        (FP, 1.61717610927, WILD),
        (partial(FP, correlation=True), 6.14575135187, partial(WILD, correlation=True)),
        (partial(FP, bootstrap="independent"), 1.61717610927, independent_draws),
        (
            partial(FP, correlation=True, bootstrap="independent"),
            6.14575135187,
            partial(independent_draws, correlation=True),
        ),
        (partial(FP, kernel="truncated"), 4.91565829587, partial(WILD, kernel="truncated")),
        (partial(FP, kernel="daniell"), 2.48864632075, partial(WILD, kernel="daniell")),
        (partial(FP, kernel="qs"), 2.3304677248, partial(WILD, kernel="qs")),
        (partial(FP, kernel="parzen"), 2.51976617936, partial(WILD, kernel="parzen")),
        (partial(baselines.madcv, PAIRS, 5), 3.76298896945, partial(wild_draws, PAIRS)),
        (partial(baselines.madcf, PAIRS, 5), 13.9681162947, partial(wild_draws, PAIRS, correlation=True)),
        (partial(baselines.zhang, CURVES, center=False), 0.0084375835461, periodogram_draws),
        (
            partial(baselines.zhang, CURVES, 7, center=False),
            0.0084375835461,
            partial(periodogram_draws, block_length=7),
        ),
    ],
)
def test_resampled_pvalues_equal_their_definitions(test, statistic, draws):
    result = test(n_resamples=B, rng=0)
    reached = sum(draw >= statistic for draw in draws(np.random.default_rng(0)))
    assert 0 < reached < B  # or a wrong null could give the same p-value
    assert (result.statistic, result.pvalue) == pytest.approx((statistic, (1 + reached) / (1 + B)), rel=1e-9)


@pytest.mark.parametrize(
    ("test", "draw"),
    [
        (FP, 0.403560952754),
        (partial(FP, correlation=True), 1.54271621829),
        (partial(baselines.madcv, PAIRS, 5), 1.3004856608),
        (partial(baselines.madcf, PAIRS, 5), 4.76434433812),
    ],
)
def test_reference_draws_under_fixed_weights(test, draw, monkeypatch):
    class Cosines(np.random.Generator):
        def standard_normal(self, shape):
            return np.cos(np.arange(1.0, shape[0] + 1))[:, None]

    monkeypatch.setattr(distance.common, "resampled", lambda statistic, draws: draws[0])
    assert test(n_resamples=1, rng=Cosines(np.random.PCG64())) == pytest.approx(draw, rel=1e-9)


def test_against_statsmodels(rng):
    from statsmodels.stats.diagnostic import acorr_ljungbox
    from statsmodels.tsa.api import VAR

    x, y = simulate.tar(80, rng), simulate.var(80, rng, dim=3)
    ljung, box, hosking = baselines.ljung_box(x, 6), baselines.box_pierce(x, 6), baselines.hosking(y, 4)
    expected = acorr_ljungbox(x, [6], boxpierce=True).iloc[0]
    assert [ljung.statistic, ljung.pvalue, box.statistic, box.pvalue] == pytest.approx(list(expected))
    white = VAR(y).fit(0).test_whiteness(4, adjusted=True)
    assert (hosking.statistic, hosking.pvalue) == pytest.approx((white.test_statistic, white.pvalue))


def test_zhangs_blocks_cover_all_times_but_the_first():
    counts = functional.block_counts(60, 7, 1, np.random.default_rng(0))[:, 0]
    assert (counts.sum(), counts[0], counts[57:].sum()) == (59, 0, 0)


def test_zhang_centres_by_default_and_smoothing_keeps_cubics():
    assert baselines.zhang(CURVES + 1, rng=0).pvalue == baselines.zhang(CURVES, rng=0).pvalue
    cubic = [(np.arange(1, m + 1) / m)[None] ** 3 for m in (30, 50)]
    assert functional.spline_smoothed(cubic[0], 8) == pytest.approx(cubic[1])


@pytest.mark.parametrize("name", [name for name in baselines.__all__ if name.islower()])
def test_each_finds_an_autoregression_and_refuses_bad_input(name, rng):
    test = getattr(baselines, name)
    assert 0 <= test(simulate.var(100, rng, dim=1, rho=0.8)).pvalue < 0.05
    with pytest.raises(InvalidSeriesError, match="observation 3: .*NaN"):
        test(np.where(T == 4, np.nan, X))
    with pytest.raises(InvalidSeriesError, match="constant"):
        test(np.ones(30))


def test_the_max_correlation_is_the_largest_of_statsmodels_cross_correlations(rng):
    from statsmodels.tsa.stattools import ccf

    values = rng.normal(size=(80, 4)) * [1, 10, 100, 0]
    largest = max(np.abs(ccf(a, b, adjusted=False)[1:4]).max() for a in values.T[:3] for b in values.T[:3])
    assert baselines.chang_yao_zhou(values, 3, n_resamples=9, rng=0).statistic == pytest.approx(80**0.5 * largest)


@pytest.mark.parametrize("method", ["bootstrap", "permutation"])
def test_the_max_correlation_test_has_about_uniform_pvalues_and_finds_a_lead(method, rng):
    settings = {"method": method, "n_resamples": 49, "rng": rng}
    pvalues = [baselines.chang_yao_zhou(rng.normal(size=(100, 3)), **settings).pvalue for _ in range(60)]
    assert 0.4 < np.mean(pvalues) < 0.65
    values = rng.normal(size=(200, 10))
    values[2:, 4] += values[:-2, 7]
    assert baselines.chang_yao_zhou(values, **settings).pvalue == 0.02
