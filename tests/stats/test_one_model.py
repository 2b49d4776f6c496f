"""Every least-squares model through every step, against R 4.2.2 (reference/r_models.R) and statsmodels."""

import json
import warnings

import numpy as np
import pandas as pd
import pytest
import scipy.optimize
import statsmodels.api as sm
from numpy.testing import assert_allclose

import slrteach as slr
from slrteach.stats.outlier_test import outlier_test

from support.cases import BANK, REFERENCE, TOLUCA, limits, printed, random_table

R = json.loads((REFERENCE / "r_models.json").read_text(encoding="utf-8"))
NEW = {"x": [3.5, 6], "z": [0.2, -0.1], "kind": ["b", "a"]}


def weigh(model):
    return slr.weighted(model, weights=1 / model.x**2)


MODELS = {
    "line": lambda fit: fit,
    "weighted": weigh,
    "weighted_origin": lambda fit: weigh(fit.with_values(intercept=False)),
    "quadratic": slr.quadratic,
    "predictor": lambda fit: slr.add_predictor(fit, "z"),
    "categories": lambda fit: slr.add_predictor(fit, "kind"),
    "indicator": lambda fit: slr.indicator(fit, 3),
    "weighted_quadratic": lambda fit: weigh(slr.quadratic(fit)),
    "everything": lambda fit: slr.quadratic(slr.indicator(slr.add_predictor(weigh(fit), "z"), 3)),
}


def estimates_and_errors(model):
    return model.coefficients()[["estimate", "se"]].to_numpy().T.ravel()


def judged(model):
    return np.arange(model.n) != (2 if "row 3" in model.terms else -1)


def new_weights(model, weights):
    return {"weights": weights} if model.is_weighted else {}


def means(model):
    return slr.mean_intervals(model, at=pd.DataFrame(NEW), method="individual", alpha=0.1)


def predictions(model):
    weights = new_weights(model, 1 / np.array(NEW["x"]) ** 2)
    return slr.prediction_intervals(model, at=pd.DataFrame(NEW), method="individual", alpha=0.1, **weights)


def inverse(model):
    result = slr.inverse_prediction(model, y=25, mean_of=3, **new_weights(model, 1 / 30))
    return [result.estimate, result.se, result.exact.lower, result.exact.upper]


def box_cox(model):
    result = slr.box_cox(model, limits=(-2, 4))
    return [result.lambda_hat, *result.interval]


def outliers(model):
    listed = slr.outliers(model, limit=1e-9)
    return listed.table["semistudentized"].to_numpy()[np.argsort(listed.positions)]


def statistic_and_p(test):
    return [test.statistic, test.pvalue]


STEPS = {
    "coefficients": estimates_and_errors,
    "summary": lambda model: [model.sse, model.r_squared, model.anova().loc["Regression", "F"]],
    "without": lambda model: estimates_and_errors(model.without([2, 5])),
    "influence": lambda model: slr.influence(model).table[judged(model)].to_numpy().T.ravel(),
    "outliers": outliers,
    "outlier_test": lambda model: statistic_and_p(outlier_test(model)),
    "lack_of_fit": lambda model: [*statistic_and_p(test := slr.lack_of_fit(model)), *test.df],
    "sandwich": lambda model: slr.sandwich(model).coefficients()["se"][np.array(model.terms) != "row 3"],
    "means": lambda model: limits(means(model)),
    "predictions": lambda model: limits(predictions(model)),
    "durbin_watson": lambda model: statistic_and_p(slr.durbin_watson(model, order="time")),
    "joint": lambda model: limits(slr.joint_intervals(model, alpha=0.1)),
    "curvature": lambda model: statistic_and_p(slr.curvature_test(model)),
    "compare": lambda model: slr.compare(model).table["rmse"].item(),
    "box_cox": box_cox,
    "inverse": inverse,
}
# R searches a grid with steps of 0.0005, and its integral for D is good to about six decimals.
ABSOLUTE = {"box_cox": 6e-4, "durbin_watson": 1e-5}


@pytest.mark.parametrize("name", MODELS)
def test_each_step_agrees_with_r(name):
    for sample in R:
        table = pd.DataFrame(sample["data"])
        model = MODELS[name](slr.fit(table.assign(kind=table["kind"].map(" abc".__getitem__)), x="x", y="y"))
        assert len(sample["models"][name]) >= 12
        for step, expected in sample["models"][name].items():
            assert_allclose(STEPS[step](model), expected, rtol=1e-8, atol=ABSOLUTE.get(step, 1e-10), err_msg=step)


def design(name, table):
    third = 1.0 * (np.arange(len(table)) == 2) if len(table) > 2 else np.zeros(2)
    one, x, z = np.ones(len(table)), table["x"], table["z"]
    columns = {
        "line": [one, x],
        "weighted": [one, x],
        "weighted_origin": [x],
        "quadratic": [one, x, x**2],
        "predictor": [one, x, z],
        "categories": [one, x, table["kind"] == "b", table["kind"] == "c"],
        "indicator": [one, x, third],
        "weighted_quadratic": [one, x, x**2],
        "everything": [one, x, z, third, x**2],
    }
    return np.column_stack(columns[name]).astype(float)


@pytest.mark.filterwarnings("ignore:This is extrapolation")
@pytest.mark.parametrize("seed", range(3))
@pytest.mark.parametrize("name", MODELS)
def test_each_step_agrees_with_statsmodels(name, seed):
    table = random_table(seed)
    model, columns, y = MODELS[name](slr.fit(table, x="x", y="y")), design(name, table), table["y"].to_numpy()
    w, rest = table["x"].to_numpy() ** (-2.0 * model.is_weighted), judged(model)
    theirs, new = sm.WLS(y, columns, w).fit(), design(name, pd.DataFrame(NEW))
    own = np.array(model.terms) != "row 3"
    kept = np.delete(np.arange(len(y)), [1, 4])
    fewer, others = sm.WLS(y[kept], columns[kept], w[kept]).fit(), sm.WLS(y[rest], columns[rest][:, own], w[rest])
    with warnings.catch_warnings(action="ignore"):  # an indicator's row has leverage 1
        influence = sm.OLS(theirs.model.wendog, theirs.model.wexog).fit().get_influence()
        by_row = [influence.hat_matrix_diag, influence.resid_studentized_internal]
        by_row += [influence.resid_studentized_external, influence.cooks_distance[0]]
        full = sm.WLS(y, np.column_stack([columns, pd.get_dummies(table["x"], dtype=float)]), w).fit()
    # Two rows of two columns would be taken for one row.
    new_w = np.tile(NEW["x"], 3) ** (-2.0 * model.is_weighted)
    predicted = theirs.get_prediction(np.tile(new, (3, 1)), weights=new_w)
    expected = {
        "coefficients": [*theirs.params, *theirs.bse],
        "summary": [theirs.ssr, theirs.rsquared, theirs.fvalue],
        "without": [*fewer.params, *fewer.bse],
        "influence": np.array(by_row)[:, rest].ravel(),
        "outliers": (theirs.wresid / np.sqrt(theirs.scale))[rest],
        "lack_of_fit": [*full.compare_f_test(theirs), full.df_resid],
        "sandwich": others.fit(cov_type="HC3").bse,
        "means": predicted.conf_int(alpha=0.1)[:2].ravel(),
        "predictions": predicted.conf_int(obs=True, alpha=0.1)[:2].ravel(),
    }
    if model.intercept:
        expected["joint"] = theirs.conf_int(0.1 / len(own)).ravel()
    for step, figures in expected.items():
        assert_allclose(STEPS[step](model), figures, rtol=1e-7, err_msg=step)
    resamples = np.random.RandomState(1).randint(rest.sum(), size=(10, rest.sum()))
    refitted = [sm.WLS(others.endog[r], others.exog[r], others.weights[r]).fit().params for r in resamples]
    assert_allclose(slr.bootstrap(model, replications=10).estimates, refitted, rtol=1e-7)


def test_toluca_and_the_bank_as_in_r_with_car():
    w = slr.weighted(TOLUCA, weights=1 / TOLUCA.x)
    assert [*estimates_and_errors(slr.sandwich(w))] == printed("66.7036655 3.508233 34.193289 0.428349")
    largest = slr.influence(w).table.abs().max()[["leverage", "cooks_distance", "deleted_t"]]
    assert largest.tolist() == printed("0.292253 0.655125 3.509960")
    assert STEPS["lack_of_fit"](w) == printed("0.57772 0.79446 9 14")
    assert limits(slr.joint_intervals(w)) == printed("11.717839 121.689492 2.628476 4.387990")
    one, three = slr.inverse_prediction(w, y=300, weights=1 / 70), slr.inverse_prediction(TOLUCA, y=300, mean_of=3)
    assert [one.estimate, one.se, three.estimate, three.se] == printed("66.499663 16.780611 66.560419 8.362383")
    origin = slr.weighted(TOLUCA.with_values(intercept=False), weights=1 / TOLUCA.x)
    assert [origin.b1, origin.se_b1] == printed("4.461143 0.189160")
    curve = slr.quadratic(BANK)
    assert slr.influence(curve).table["cooks_distance"].max() == printed("0.443620")
    assert statistic_and_p(slr.lack_of_fit(curve)) == printed("1.32886 0.36347")


def test_a_sandwichs_joint_intervals_and_curvature_test_use_hc3():
    fit = slr.fit(random_table(4), x="x", y="y")
    line, curve = (sm.OLS(fit.y, np.vander(fit.x, p, True)).fit(cov_type="HC3", use_t=True) for p in (2, 3))
    assert_allclose(limits(slr.joint_intervals(slr.sandwich(fit))), line.conf_int(0.025).ravel())
    assert_allclose(statistic_and_p(slr.curvature_test(slr.sandwich(fit))), [curve.tvalues[2], curve.pvalues[2]])


def test_an_indicator_gives_the_band_of_the_line_without_its_row():
    marked, left_out = (slr.mean_intervals(m, at=[30, 90]) for m in (slr.indicator(TOLUCA, 21), TOLUCA.without(21)))
    assert_allclose(limits(marked), limits(left_out))


def test_the_bootstrap_refits_a_robust_line_and_a_curve():
    rows = np.random.RandomState(1).randint(TOLUCA.n, size=(10, TOLUCA.n))
    samples = [(TOLUCA.x[r], TOLUCA.y[r]) for r in rows]
    huber = [sm.RLM(y, sm.add_constant(x)).fit(conv="coefs", tol=1e-10, maxiter=500).params for x, y in samples]
    assert_allclose(slr.bootstrap(slr.robust(TOLUCA), replications=10).estimates, huber, rtol=1e-3)
    curves = [scipy.optimize.curve_fit(lambda x, a, b: a * b**x, x, y, [100, 1.01])[0] for x, y in samples]
    assert_allclose(slr.bootstrap(slr.exponential(TOLUCA), replications=10).estimates, curves, rtol=1e-4)


def test_durbin_watson_above_500_rows_is_close_to_the_exact_value_for_a_weighted_curve(monkeypatch):
    x = np.linspace(1, 9, 300)
    model = weigh(slr.quadratic(slr.fit(x=x, y=x + x * np.random.RandomState(0).normal(size=300))))
    exact = slr.durbin_watson(model).pvalue  # by the integral that agrees with R above
    monkeypatch.setattr("slrteach.stats.plumbing.durbin_watson_null.LARGEST_EXACT_N", 100)
    assert 0 < abs(slr.durbin_watson(model).pvalue - exact) < 1e-3


def test_durbin_watsons_bounds_for_two_predictors_are_those_of_the_printed_table():
    # Kutner et al., Table B.7: n = 25, p − 1 = 2, α = 0.05.
    test = slr.durbin_watson(slr.quadratic(TOLUCA))
    assert [test.d_lower, test.d_upper] == printed("1.21 1.55")


@pytest.mark.slow
@pytest.mark.filterwarnings("ignore::slrteach.DataWarning")
def test_weighted_joint_and_inverse_intervals_keep_their_promise():
    random, x, count = np.random.RandomState(0), np.repeat([1.0, 2, 5, 10, 20], 3), 2000
    line, covered = slr.fit(x=x, y=x + np.cos(np.arange(15))), []
    for _ in range(count):
        fit = line.with_values(y=2 + 3 * x + 0.2 * x * random.normal(size=15))
        model, reading = weigh(fit), np.mean(2 + 3 * 15 + 0.2 * 15 * random.normal(size=3))
        joint, found = slr.joint_intervals(model), slr.inverse_prediction(model, y=reading, mean_of=3, weights=15**-2)
        each = np.abs(joint.estimate - [2, 3]) <= joint.multiplier * joint.se
        # One very noisy reading, whose weight is left to follow the rule.
        noisy = weigh(line.with_values(y=3 * x + 0.6 * x * random.normal(size=15)))
        by_rule = slr.inverse_prediction(noisy, y=30 + 6 * random.normal()).exact
        covered.append([*each, each.all(), 15 in found.exact, found.lower <= 15 <= found.upper, 10 in by_rule])
    b0, b1, both, exact, approximate, following = np.mean(covered, axis=0)
    error, error_of_one = (3 * np.sqrt(level * (1 - level) / count) for level in (0.95, 0.975))
    assert_allclose([b0, b1], 0.975, atol=error_of_one)
    assert_allclose([exact, approximate, following], 0.95, atol=error)
    assert 0.95 - error < both < 0.975 + error_of_one
