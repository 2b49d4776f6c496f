"""Identities and invariances that algebra promises, on seeded random data."""

import numpy as np
import pytest
from numpy.testing import assert_allclose

import slrteach as slr

from support.cases import CALLS, TESTS, inside, limits, random_table

pytestmark = pytest.mark.parametrize("seed", range(100, 112))


def fit_of(table, **options):
    return slr.fit(table, x="x", y="y", **options)


def all_tests(fit):
    """Durbin–Watson follows the time column, so that it too is free of the row order."""
    options = {"durbin_watson": {"order": "time"}}
    tests = [CALLS[name](fit, **options.get(name, {})) for name in TESTS]
    return [*tests, slr.breusch_pagan(fit, studentize=True)]


def outcomes(fit):
    return [(test.statistic, test.pvalue) for test in all_tests(fit)]


@pytest.mark.parametrize("intercept", [True, False])
def test_sums_of_squares_add_up(seed, intercept):
    fit = fit_of(random_table(seed), intercept=intercept)
    test = slr.lack_of_fit(fit)
    assert_allclose([test.sspe + test.sslf, fit.ssr + fit.sse], [fit.sse, fit.ssto], rtol=1e-12)
    assert sum(test.df) == fit.df
    assert_allclose(test.table[["pure_error", "lack_of_fit"]].sum(), [test.sspe, test.sslf])


def test_pure_error_does_not_depend_on_the_model(seed):
    table = random_table(seed)
    models = [fit_of(table), fit_of(table, intercept=False), fit_of(table).transform(x="log")]
    within_levels = ((table["y"] - table.groupby("x")["y"].transform("mean")) ** 2).sum()
    assert_allclose([slr.lack_of_fit(fit).sspe for fit in models], within_levels)


def test_residuals_obey_the_normal_equations(seed):
    table = random_table(seed)
    usual, origin = fit_of(table).residuals, fit_of(table, intercept=False).residuals
    assert_allclose([usual.sum(), usual @ table["x"], origin @ table["x"]], 0, atol=1e-9)
    assert abs(origin.sum()) > 1


def test_tests_ignore_shifts_and_an_added_line(seed):
    table = random_table(seed)
    a, b, slope = np.random.RandomState(seed).uniform(-1000, 1000, 3)
    moved = table.assign(x=table["x"] + a, y=table["y"] + b + slope * table["x"])
    assert_allclose(outcomes(fit_of(moved)), outcomes(fit_of(table)), rtol=1e-6)


def test_results_ignore_units(seed):
    table = random_table(seed)
    per_x, per_y = 10 ** np.random.RandomState(seed).uniform(-25, 25, 2)
    fit, scaled = fit_of(table), fit_of(table.assign(x=per_x * table["x"], y=per_y * table["y"]))
    assert_allclose(outcomes(scaled), outcomes(fit), rtol=1e-6)
    assert_allclose([scaled.b0 / per_y, scaled.b1 * per_x / per_y, scaled.r_squared], [fit.b0, fit.b1, fit.r_squared])
    assert_allclose(slr.box_cox(scaled).interval, slr.box_cox(fit).interval, atol=1e-6)
    assert_allclose(slr.lowess(scaled).y / per_y, slr.lowess(fit).y)
    for name in ("mean_intervals", "prediction_intervals"):
        assert_allclose(CALLS[name](scaled).table / per_y, CALLS[name](fit).table)
    for name in ("quadratic", "robust", "cochrane_orcutt", "lagged"):
        assert_allclose(CALLS[name](scaled).coefficients()["t"], CALLS[name](fit).coefficients()["t"], rtol=1e-6)


def test_results_ignore_row_order(seed):
    table = random_table(seed)
    fit, shuffled = fit_of(table), fit_of(table.sample(frac=1, random_state=seed))
    assert_allclose(outcomes(shuffled), outcomes(fit), rtol=1e-6)
    assert_allclose(shuffled.residuals.sort_index(), fit.residuals)
    assert_allclose(slr.lowess(shuffled).y, slr.lowess(fit).y)
    assert_allclose(slr.box_cox(shuffled).lambda_hat, slr.box_cox(fit).lambda_hat, atol=1e-6)


def test_critical_value_and_p_value_give_one_verdict(seed):
    for test in all_tests(fit_of(random_table(seed))):
        for alpha in np.clip([0.97 * test.pvalue, 1.03 * test.pvalue], 1e-4, 0.5):
            judged = test.at_alpha(alpha)
            assert judged.reject == (test.pvalue <= alpha)
            if test.symbol == "r":
                assert judged.reject == (test.statistic < judged.critical)
            elif test.symbol == "D":
                assert judged.bounds_decision != ("do not reject" if judged.reject else "reject")
            elif test.symbol != "W":
                assert judged.reject == (abs(test.statistic) > judged.critical)


@pytest.mark.parametrize(
    ("intervals", "other"), [(slr.mean_intervals, "working-hotelling"), (slr.prediction_intervals, "scheffe")]
)
def test_best_is_the_narrower_family_and_wider_than_a_single_interval(seed, intervals, other):
    fit = fit_of(random_table(seed))
    at = np.linspace(*inside(fit), 2 + seed % 6)
    sizes = {method: intervals(fit, at=at, method=method).multiplier for method in ("best", "bonferroni", other)}
    assert sizes["best"] == min(sizes["bonferroni"], sizes[other])
    assert sizes["best"] > intervals(fit, at=at, method="individual").multiplier


@pytest.mark.parametrize(
    ("how", "forward"), [("log", np.log), ("log10", np.log10), ("reciprocal", np.reciprocal), (-0.5, lambda v: v**-0.5)]
)
def test_back_transformed_limits_are_in_order_and_transform_back(seed, how, forward):
    fit = fit_of(random_table(seed)).transform(x=how, y=how)
    family = slr.mean_intervals(fit, at=np.median(fit.x))
    back = family.back_transformed()
    lower, upper = limits(back)
    assert lower < back.table["estimate"].iloc[0] < upper
    assert_allclose(sorted(forward(np.array([lower, upper]))), limits(family))
    assert_allclose(forward(back.table.index), np.median(fit.x))
    assert limits(back.back_transformed()) == [lower, upper]
