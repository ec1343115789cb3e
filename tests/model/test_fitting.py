"""The fit against statsmodels and plain least squares, and the refits against the obvious loop."""

import itertools

import numpy as np
import pandas as pd
import pytest
from scipy.signal import lfilter
from scipy.spatial.distance import cdist

import objspace
from objspace import DataWarning, InvalidSeriesError, Model, simulate
from objspace.engine.nulls import permutation
from objspace.model.autoregression import Regression
from objspace.model.history import History, Predictor
from objspace.model.recursion import Recursion
from tests import definition
from tests.samples import BUNDLED, natural

QUICK = {"n_resamples": 99, "rng": 0}
T = np.arange(120)


def fitted(series, space="vector:euclidean", **terms):
    return objspace.test(series, space, model=Model(**terms), **QUICK)


def left_by(regressors, y):
    return y - regressors @ np.linalg.lstsq(regressors, y)[0]


def test_the_mean_is_least_squares_on_all_the_terms(rng):
    y, x = rng.normal(size=(120, 3)), rng.normal(size=(120, 2))
    cubic_spline = [T**p for p in (1, 2, 3)] + [np.maximum(T - 119 * k / 5, 0) ** 3 for k in range(1, 5)]
    regressors = np.column_stack([*(column / 1e3 for column in cubic_spline), np.eye(4)[T % 4], T >= 50, x])
    result = fitted(y, trend=True, period=4, breaks=[50], covariates=x)
    expected = left_by(regressors, y)
    assert result.residuals == pytest.approx(expected, abs=1e-8)
    assert result.model.explained == pytest.approx(1 - expected.var(axis=0).sum() / y.var(axis=0).sum())
    assert result.adcv == pytest.approx(definition.adcv(cdist(expected, expected)), abs=1e-8)


@pytest.mark.parametrize("degrees", [1, 2, 3])
def test_a_trend_of_few_degrees_is_a_polynomial(degrees, rng):
    y = rng.normal(size=120)
    expected = y - np.polynomial.Polynomial.fit(T, y, degrees)(T)
    assert fitted(y, trend=degrees).residuals[:, 0] == pytest.approx(expected)


@pytest.mark.parametrize("order", [1, 2])
def test_a_small_autoregression_is_statsmodels_var(order, rng):
    from statsmodels.tsa.api import VAR

    y = simulate.var(200, rng, dim=4, rho=0.5) + 1e4
    assert fitted(y, order=order).residuals == pytest.approx(VAR(y).fit(order).resid, abs=1e-7)


def test_shared_coefficients_are_least_squares_on_the_stacked_problem(rng):
    y, leading = simulate.var(60, rng, dim=5, rho=0.5), np.array([3, 1])
    constant = np.full((58, 1), 58**-0.5)
    full = np.kron(np.eye(5), np.column_stack([constant, y[1:-1, :3], y[:-2, :1]]))
    shared = np.column_stack([y[1:-1].T.ravel(), y[:-2].T.ravel()])
    history = History.of([Predictor(1, 1), Predictor(2, 2)], np.arange(60))
    found = Regression(history, leading, constant).estimate(y[None])
    assert found.residuals[0].T.ravel() == pytest.approx(left_by(np.hstack([full, shared]), y[2:].T.ravel()))
    recursion = Recursion(history, leading, found.full[0], found.shared[0])
    assert np.ptp(recursion.inputs(y) - found.residuals[0], axis=0) == pytest.approx(0, abs=1e-9)
    assert recursion.run(y * (np.arange(60) < 2)[:, None], recursion.inputs(y)[None])[0] == pytest.approx(y)
    first, second = (
        np.vstack([rows, shared * np.eye(5)[len(rows) :]])
        for rows, shared in zip(np.split(found.full[0], [3]), found.shared[0], strict=True)
    )
    companion = np.block([[first, np.eye(5)], [second, np.zeros((5, 5))]])
    assert recursion.radius() == pytest.approx(np.abs(np.linalg.eigvals(companion)).max())


def test_a_higher_order_contains_the_lower_ones(rng):
    y = simulate.var(200, rng, dim=30, rho=0.5)
    sums = [(fitted(y, order=order).residuals[-190:] ** 2).sum() for order in (1, 2, 3, 4)]
    assert sums == sorted(sums, reverse=True)


@pytest.mark.parametrize("power", [1, 0.5])
def test_the_null_distribution_equals_the_obvious_loop(power, rng):
    y = simulate.var(40, rng, dim=1, rho=0.5)

    def fit(y):
        slope, intercept = np.polyfit(y[:-1], y[1:], 1)
        return slope, intercept, y[1:] - intercept - slope * y[:-1]

    def scaled_xi(residuals):
        d = np.abs(np.subtract.outer(residuals, residuals)) ** power
        return definition.xi(d) / (definition.u_centre(d) ** 2).sum(), (definition.u_centre(d) ** 2).sum()

    slope, intercept, residuals = fit(y)
    observed, unit = scaled_xi(residuals)
    xi = [observed]
    for order in permutation.Permutation(np.zeros(39, int)).orders(39, range(30), 5):
        xi.append(scaled_xi(fit(lfilter([1], [1, -slope], np.r_[y[0], intercept + residuals[order]]))[2])[0])
    expected = [definition.cvm(row) for row in unit * np.maximum(xi - np.mean(xi, axis=0), 0)]
    space = objspace.get_space("vector:euclidean", power=power)
    result = objspace.test(y, space, model=Model(order=1), n_resamples=30, rng=5)
    assert [result.statistic, *result.null_distribution] == pytest.approx(expected, rel=1e-6)


def test_seasons_have_an_exact_level_over_all_orders(monkeypatch, rng):
    """With the whole group as resamples, P(p <= a) <= a must hold exactly."""
    y, group = rng.normal(size=7) * np.tile([1, 5], 4)[:7], np.empty((144, 7), int)
    for order, (even, odd) in zip(
        group, itertools.product(itertools.permutations([0, 2, 4, 6]), itertools.permutations([1, 3, 5])), strict=True
    ):
        order[::2], order[1::2] = even, odd
    monkeypatch.setattr(permutation.Permutation, "orders", lambda self, n, chunk, seed: group[1:][chunk])
    results = [objspace.test(y[order], model=Model(period=2), n_resamples=143, workers=1) for order in group]
    pvalues = np.array([result.pvalue for result in results])
    assert results[0].model.exact
    assert pvalues.min() < 0.05
    for level in np.unique(pvalues):
        assert (pvalues <= level).mean() == pytest.approx(level)


def test_orders_stay_within_their_strata_and_are_uniform_there(rng):
    strata = np.array([2, 0, 2, 1, 0, 2])
    orders = permutation.orders_within(strata, 2400, rng)
    assert (strata[orders] == strata).all()
    counts = np.unique(orders, axis=0, return_counts=True)[1]
    assert (len(counts), counts.min() > 150) == (12, True)


@pytest.mark.parametrize(
    ("series", "terms"),
    [
        (lambda rng: simulate.var(100, rng, dim=5, rho=0.6), {"order": 1}),
        (lambda rng: np.sin(T / 20) * 3 + np.linspace(1, 3, 120) * rng.normal(size=120), {"trend": True}),
        (
            lambda rng: lfilter([1], [1, -0.5], 2 * np.sin(T**2) + rng.normal(size=120)),
            {"order": 1, "covariates": np.sin(T**2)},
        ),
    ],
)
def test_a_true_model_keeps_its_level(series, terms, rng):
    tests = (objspace.test(series(rng), model=Model(**terms), n_resamples=19, rng=rng, workers=1) for _ in range(250))
    assert abs(np.mean([result.pvalue <= 0.2 for result in tests]) - 0.2) < 3 * np.sqrt(0.2 * 0.8 / 250)


@pytest.mark.parametrize("statistic", ["cvm", "ks", "adaptive"])
def test_a_missing_lag_is_found_and_no_worker_count_changes_the_result(statistic, rng):
    y = lfilter([1], [1, -0.3, -0.5], rng.normal(size=(200, 3)), axis=0)
    one, two = (objspace.test(y, model=Model(order=1), statistic=statistic, workers=w, **QUICK) for w in (1, 2))
    assert (one.pvalue, one) == (0.01, two)
    assert objspace.test(y, model=Model(order=2), statistic=statistic, **QUICK).pvalue > 0.05
    assert "The model (AR(1)) is rejected" in one.summary()


def test_the_lags_of_the_residuals(rng):
    y = lfilter([1], [1, -0.5, 0, 0, 0, 0, 0, -0.4], rng.normal(size=(300, 4)), axis=0)
    lags = objspace.adcv(y, model=Model(order=1), max_lag=10, rng=0)
    frame = lags.to_frame()
    assert (frame["adcf"].idxmax(), lags.adjusted_pvalues[6]) == (7, 0.001)
    assert (frame["adcf"] > frame["simultaneous_band"]).equals(frame["adjusted_pvalue"] <= 0.05)
    assert "after the model (AR(1))" in lags.summary()
    assert objspace.load_result(lags.to_dict()) == lags


@pytest.mark.parametrize("name", BUNDLED)
def test_a_break_is_found_and_taken_out_in_every_space(name, rng):
    """The first regime repeats the three objects nearest to one of them, and the second the three farthest."""
    space, objects = natural(name, 40, rng)
    near = np.argsort(objspace.distances(objects, space)[0])
    order = np.r_[rng.choice(near[:3], 30), rng.choice(near[-3:], 40)]
    series = objects[np.ix_(order, order)] if name == "precomputed" else [objects[i] for i in order]
    assert objspace.test(series, space, **QUICK).pvalue == 0.01
    assert fitted(series, space, breaks=[30]).pvalue > 0.01
    result = fitted(series, space, breaks="auto", order=1)
    assert min(abs(start - 30) for start in result.model.breaks) <= 4


def test_several_spaces(rng):
    series, spaces = simulate.caw(80, rng), ["spd:log-euclidean", "spd:affine-invariant"]
    combined = fitted(series, spaces, order=1)
    assert list(combined.results) == [fitted(series, space, order=1) for space in spaces]
    assert "after the model (AR(1))" in combined.summary()
    assert objspace.load_result(combined.to_dict()).model == combined.model


def test_precomputed_gives_the_result_of_its_space(rng):
    y = simulate.var(100, rng, dim=3, rho=0.5)
    direct, scaled = fitted(y, trend=2, order=1), fitted(objspace.distances(y), "precomputed", trend=2, order=1)
    assert scaled.null_distribution == pytest.approx(direct.null_distribution, rel=1e-6)
    assert (scaled.model.dimension, scaled.model.dropped, scaled.model.coordinates) == (3, 0, "scaling")


@pytest.mark.parametrize("change", [lambda y: y * 1e-60, lambda y: y * 1e60, lambda y: y + 1e9, lambda y: y[:, ::-1]])
@pytest.mark.parametrize("dim", [2, 30])
def test_units_offsets_and_the_order_of_columns_leave_the_pvalue_alone(change, dim, rng):
    y, terms = rng.integers(0, 9, (80, dim)), {"trend": 1, "order": 1, "breaks": "auto"}
    assert fitted(change(y), **terms).pvalue == fitted(y, **terms).pvalue


def test_an_empty_model_is_the_plain_test(rng):
    y = rng.normal(size=30)
    assert objspace.test(y, model=Model(), method="bootstrap", rng=1) == objspace.test(y, method="bootstrap", rng=1)


def test_a_long_series_is_not_given_the_limit_law(rng):
    assert objspace.test(rng.normal(size=2010), model=Model(order=1), n_resamples=3).method == "permutation"


@pytest.mark.parametrize(
    ("series", "terms"),
    [(T % 4, {"period": 4}), (0.1 * T, {"trend": True}), (np.sin(T), {"order": 2}), (np.ones(30), {"breaks": "auto"})],
)
def test_a_perfect_fit_leaves_nothing_to_reject(series, terms):
    with pytest.warns(DataWarning, match="leaves nothing"):
        assert fitted(series, **terms).pvalue == 1


@pytest.mark.parametrize(
    ("terms", "error", "message"),
    [
        ({"trend": 70}, ValueError, "too many terms for 120"),
        ({"order": 50}, ValueError, "too many terms"),
        ({"order": 10**9}, ValueError, "too many terms"),
        ({"period": 61}, ValueError, "only one observation"),
        ({"period": "week"}, ValueError, "needs dates"),
        ({"period": "decade"}, ValueError, "'day', 'week', 'month' or 'year'"),
        ({"breaks": [0]}, ValueError, "position from 1 to 119"),
        ({"breaks": [30.5]}, ValueError, "not within the series"),
        ({"breaks": [30, 31]}, ValueError, "starts at observation 30 has fewer than two"),
        ({"breaks": True}, ValueError, "must be 'auto'"),
        ({"covariates": T[1:]}, ValueError, "119 rows, but the series has 120"),
        ({"covariates": np.c_[T**2, 3 * T**2 + 1]}, ValueError, "covariate '1' is collinear"),
        ({"covariates": T, "trend": True}, ValueError, "collinear with the model's other terms"),
        ({"covariates": np.ones(120)}, ValueError, "is constant"),
        ({"covariates": np.where(T == 7, np.nan, T)}, InvalidSeriesError, "observation 7: in covariate '0', .*missing"),
        ({"covariates": np.ma.masked_equal(T, 7)}, InvalidSeriesError, "observation 7: .*masked"),
        ({"components": 3}, ValueError, "give its order"),
    ],
)
def test_a_model_that_cannot_be_fitted_is_refused(terms, error, message, rng):
    with pytest.raises(error, match=message):
        fitted(rng.normal(size=120), **terms)


def test_an_explosive_fit_is_refused_and_a_persistent_one_is_noted(rng):
    with pytest.raises(ValueError, match="explosive: its largest root is 1.08"):
        fitted(lfilter([1], [1, -1.08], rng.normal(size=120)), order=1)
    assert "very persistent" in fitted(rng.normal(size=200).cumsum(), order=1).notes[0]


def test_methods_that_do_not_hold_after_a_model_are_refused():
    for call, method in (
        (objspace.test, "bootstrap"),
        (objspace.test, "asymptotic"),
        (objspace.adcv, "dependent-bootstrap"),
    ):
        with pytest.raises(ValueError, match="after a model is calibrated by permutation only"):
            call(T, model=Model(order=1), method=method)
    with pytest.raises(TypeError, match="must be an objspace.Model"):
        objspace.test(T, model="trend")


def test_a_model_is_frozen_and_compares_by_value():
    x = np.arange(9.0)
    model = Model(covariates=x, breaks=np.array([4]))
    x[0] = 5
    assert len({model, Model(covariates=np.arange(9.0), breaks=[4])}) == 1
    assert Model(trend=True) != Model(trend=1)
    assert repr(model) == "Model(breaks=(4,), covariates=<shape (9,)>)"
    with pytest.raises(AttributeError):
        model.order = 2


def test_the_result_keeps_the_model_and_labels_the_residuals(rng):
    frame = pd.DataFrame(rng.normal(size=(120, 2)), pd.date_range("2020", periods=120), ["a", "b"])
    frame[60:] += 5
    result = fitted(frame, breaks="auto", order=1)
    assert (result.model.breaks, result.model.break_times, result.model.exact) == ((60,), ("2020-03-01",), False)
    assert (list(result.residuals.columns), result.residuals.index[0]) == (["a", "b"], frame.index[1])
    loaded = objspace.load_result(result.to_dict())
    assert (loaded, loaded.summary(), loaded.residuals) == (result, result.summary(), None)


def test_the_plain_test_warns_of_residuals_and_not_of_dependence(rng):
    y = simulate.var(200, rng, dim=10, rho=0.3)
    assert objspace.test(y, **QUICK).notes == ()
    for statistic in ("cvm", "ks"):
        with pytest.warns(DataWarning, match="look like the residuals.*model="):
            assert objspace.test(fitted(y, order=1).residuals, statistic=statistic, **QUICK).pvalue <= 0.05


def test_spanish_electricity_rejects_an_autoregression(data):
    curves = objspace.io.read(data / "functional/spain_electricity_2014.csv").series
    assert fitted(curves, "functional:l2", order=1).pvalue == 0.01


@pytest.mark.parametrize(
    ("one", "other"),
    [
        ({"period": 7}, {"period": [7]}),
        ({"order": 2}, {"order": [2, 1]}),
        ({"period": [7, 30], "harmonics": 2}, {"period": [7, 30], "harmonics": [2, 2]}),
    ],
)
def test_two_spellings_of_a_model_are_equal(one, other):
    assert {objspace.Model(**one)} == {objspace.Model(**other)}
    assert objspace.Model(order=2) != objspace.Model(order=[2])
