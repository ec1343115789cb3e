"""Against figures from the R packages, and against statsmodels."""

from functools import partial

import numpy as np
import pytest

from objspace import InvalidSeriesError, baselines, simulate
from objspace.baselines import distance, functional

T = np.arange(1, 61.0)
X = np.sin(T**2) + 0.5 * np.sin((T - 1) ** 2)
PAIRS = np.column_stack([X, np.cos(T**2 / 3)])
CURVES = sum(np.outer(np.sin(k * T**2 + k), np.sin(k * np.pi * np.arange(1, 21) / 20)) / k for k in range(1, 5))
FP = partial(baselines.fokianos_pitsillou, X, 5)


@pytest.mark.parametrize(
    ("test", "statistic", "pvalue"),
    [
        *((partial(FP, bootstrap=kind), 1.61717610927, None) for kind in ("wild", "independent")),
        *((partial(FP, correlation=True, bootstrap=kind), 6.14575135187, None) for kind in ("wild", "independent")),
        (partial(FP, kernel="truncated"), 4.91565829587, None),
        (partial(FP, kernel="daniell"), 2.48864632075, None),
        (partial(FP, kernel="qs"), 2.3304677248, None),
        (partial(FP, kernel="parzen"), 2.51976617936, None),
        (partial(baselines.madcv, PAIRS, 5), 3.76298896945, None),
        (partial(baselines.madcf, PAIRS, 5), 13.9681162947, None),
        (partial(baselines.escanciano_lobato, X, 10), 4.45763777081, 0.034745515294),
        (partial(baselines.hosking, PAIRS, 3), 11.0904394963, 0.521184333525),
        (partial(baselines.gabrys_kokoszka, CURVES, 3, components=3), 23.6442070145, 0.649970363009),
        (partial(baselines.horvath_huskova_rice, CURVES, 3, approximation="chi2"), 0.262368251055, 0.766840068447),
        (partial(baselines.horvath_huskova_rice, CURVES, 3), -0.770005545564, None),
        (partial(baselines.hong, X, 5), 1.83277805612, None),
        (partial(baselines.zhang, CURVES, center=False), 0.0084375835461, None),
    ],
)
def test_reference_values(test, statistic, pvalue):
    result = test()
    assert result.statistic == pytest.approx(statistic, rel=1e-9)
    assert pvalue is None or result.pvalue == pytest.approx(pvalue, rel=1e-9)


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


def test_zhangs_draws_equal_the_weighted_periodogram(monkeypatch):
    monkeypatch.setattr(functional.common, "resampled", lambda statistic, draws: draws[0])
    counts, n, total = functional.block_counts(60, 7, 1, np.random.default_rng(0))[:, 0], 60, 0
    assert (counts.sum(), counts[0], counts[57:].sum()) == (59, 0, 0)
    for h in range(1, n):
        gamma = (CURVES[h:].T * (counts[h:] - counts[h:].sum() / n)) @ CURVES[:-h] / n
        total += n / (8 * np.pi**2) * ((gamma + gamma.T) ** 2).mean() / h**2
    assert baselines.zhang(CURVES, 7, center=False, n_resamples=1, rng=0) == pytest.approx(total)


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
