"""Agreement with R 4.2.2 on tied, bunched and heavy-tailed data. reference/r_values.R made the values."""

import json
import warnings

import numpy as np
import pytest

import slrteach as slr
from slrteach.stats.outlier_test import outlier_test

from support.cases import REFERENCE, limits

R = json.loads((REFERENCE / "r_values.json").read_text(encoding="utf-8"))
each_line = pytest.mark.parametrize("r", R["lines"])
each_funnel = pytest.mark.parametrize("r", R["funnels"])


def fit_of(r, **options):
    return slr.fit(x=r["x"], y=r["y"], **options)


def estimates_and_errors(model):
    table = model.coefficients()
    return [*table["estimate"], *table["se"]]


@pytest.mark.parametrize("r", R["lowess"])
@pytest.mark.parametrize("unit", [1, 7])
def test_lowess(r, unit):
    fit = slr.fit(x=r["x"], y=unit * np.array(r["y"]))
    curve = slr.lowess(fit, span=r["f"], iterations=r["iter"], delta=r["delta"])
    # Where R's first pass goes through every point, that is the answer. Its later passes make weights of rounding
    # errors, and then give a different curve for 7y than for y.
    expected = r["smooth"] if r["first_miss"] > 1e-12 else np.array(r["y"])[np.argsort(r["x"])]
    assert curve.x.tolist() == sorted(r["x"])
    assert curve.y / unit == pytest.approx(expected, rel=1e-9, abs=1e-9)


@each_line
def test_dwtest(r):
    tests = [slr.durbin_watson(fit_of(r), alternative=side) for side in ("positive", "negative", "two-sided")]
    assert [tests[0].statistic, *(test.pvalue for test in tests)] == pytest.approx(r["dwtest"], abs=1e-7)
    assert slr.durbin_watson(fit_of(r, intercept=False)).pvalue == pytest.approx(r["dwtest_origin"], abs=1e-7)


@each_line
def test_bptest(r):
    statistics = [slr.breusch_pagan(fit_of(r), studentize=studentize).statistic for studentize in (False, True)]
    assert statistics == pytest.approx(r["bptest"], rel=1e-9)


@each_line
def test_shapiro_test(r):
    test = slr.shapiro_wilk(fit_of(r))
    assert [test.statistic, test.pvalue] == pytest.approx(r["shapiro"], rel=1e-6)


@each_line
def test_mass_boxcox(r):
    with warnings.catch_warnings(record=True, action="always") as caught:
        result = slr.box_cox(fit_of(r))
    # R searched a grid with steps of 0.0005.
    assert [result.lambda_hat, *result.interval] == pytest.approx(r["boxcox"], abs=0.0005)
    assert len(caught) == (abs(r["boxcox"][0]) == 2)


@each_line
def test_mass_rlm(r):
    assert estimates_and_errors(slr.robust(fit_of(r))) == pytest.approx(r["rlm"], rel=1e-6)


@each_line
def test_nls(r):
    by_hand = slr.nonlinear(fit_of(r), lambda x, b0, b1: b0 * b1**x, start=[6, 1.08])
    assert estimates_and_errors(slr.exponential(fit_of(r))) == pytest.approx(r["nls"], rel=1e-4)
    assert estimates_and_errors(by_hand) == pytest.approx(r["nls"], rel=1e-4)


@each_line
def test_lm_with_weights(r):
    fit = fit_of(r)
    assert estimates_and_errors(slr.weighted(fit, weights=1 / fit.x**2)) == pytest.approx(r["weighted"], rel=1e-9)


@each_line
def test_lm_through_the_origin(r):
    fit = fit_of(r, intercept=False)
    new = slr.prediction_intervals(fit, at=r["x"][0], method="individual").table
    assert [*estimates_and_errors(fit), fit.r_squared] == pytest.approx(r["origin"], rel=1e-9)
    assert new.iloc[0][["estimate", "lower", "upper"]].tolist() == pytest.approx(r["origin_prediction"], rel=1e-8)


@each_funnel
@pytest.mark.parametrize("model", ["line", "origin"])
class TestOneLine:
    @pytest.fixture
    def fit(self, r, model):
        return fit_of(r, intercept=model == "line")

    def test_car_hccm_and_coeftest(self, fit, r, model):
        table = slr.sandwich(fit).coefficients()
        assert [*table["se"], *table["pvalue"]] == pytest.approx(r[model]["hc3"], rel=1e-8)

    def test_hatvalues_rstandard_rstudent_and_cooks_distance(self, fit, r, model):
        table = slr.influence(fit).table
        assert list(table) == ["leverage", "studentized", "deleted_t", "cooks_distance"]
        expected = [r[model][name] for name in ("hatvalues", "rstandard", "rstudent", "cooks")]
        assert pytest.approx(np.array(expected), rel=1e-8) == table.to_numpy().T

    def test_car_outlier_test(self, fit, r, model):
        test = outlier_test(fit)
        assert [test.statistic, test.pvalue] == pytest.approx(r[model]["furthest"], rel=1e-8)

    def test_predictive_residuals(self, fit, r, model):
        assert fit.n * slr.compare(fit).table["rmse"].item() ** 2 == pytest.approx(r[model]["press"], rel=1e-9)

    def test_predict_for_a_mean_of_three(self, fit, r, model):
        ours = slr.prediction_intervals(fit, at=r["at"], method="individual", alpha=0.1, mean_of=3)
        assert limits(ours) == pytest.approx(r[model]["mean_of_3"], rel=1e-8)


@each_funnel
def test_predict_with_weights_and_with_a_quadratic(r):
    fit, options = fit_of(r), {"at": r["at"], "method": "individual", "alpha": 0.1}
    weighted, quadratic, w = slr.weighted(fit, weights=1 / fit.x), slr.quadratic(fit), 1 / np.array(r["at"])
    ours = {
        "weighted_means": slr.mean_intervals(weighted, **options),
        "weighted_new": slr.prediction_intervals(weighted, weights=w, **options),
        "weighted_mean_of_3": slr.prediction_intervals(weighted, weights=w, mean_of=3, **options),
        "quadratic_means": slr.mean_intervals(quadratic, **options),
        "quadratic_new": slr.prediction_intervals(quadratic, **options),
    }
    for name, intervals in ours.items():
        assert limits(intervals) == pytest.approx(r[name], rel=1e-8), name
