"""The steps after a remedy never mislead in silence: new weights, new rows, cautions and cut intervals."""

import re

import numpy as np
import pandas as pd
import pytest
import statsmodels.api as sm
import statsmodels.formula.api as smf
from numpy.testing import assert_allclose

import slrteach as slr
from slrteach import DataError, DataWarning

from support.cases import CARTONS, FILMS, TOLUCA, limits, printed, random_table

OFF_THE_RULE = "does not follow the fit's rule"


class TestNewWeights:
    # Each rule is a function of X. The last two are not powers of it, and the last is not even smooth.
    rules = pytest.mark.parametrize(
        "rule",
        [lambda x: x**-2.0, lambda x: 7 * x**0.5, lambda x: np.exp(-x / 30), lambda x: np.where(x < 45, 1.0, 0.1)],
    )

    @rules
    @pytest.mark.parametrize("fit", [FILMS, TOLUCA])
    def test_weights_by_the_rule_pass_and_others_do_not(self, fit, rule):
        model, at = slr.weighted(fit, weights=rule(fit.x)), np.array([20.0, 33, 44, 47, 90])
        slr.prediction_intervals(model, at=at, weights=rule(at))
        with pytest.warns(DataWarning, match=f"{OFF_THE_RULE}.*too wide"):
            slr.prediction_intervals(model, at=90, weights=rule(at[4:]) / 2)
        with pytest.warns(DataWarning, match=f"= 90 {OFF_THE_RULE}"):
            slr.prediction_intervals(model, at=[20, 90], weights=rule(at[:1]))

    @rules
    def test_the_rule_may_go_on_beyond_the_data(self, rule):
        at = np.array([5.0, 200])
        with pytest.warns(DataWarning) as heard:
            slr.prediction_intervals(slr.weighted(TOLUCA, weights=rule(TOLUCA.x)), at=at, weights=rule(at))
        assert [str(warning.message)[:21] for warning in heard] == ["This is extrapolation"]

    def test_estimated_weights_have_a_rule_too(self):
        model = slr.weighted(slr.fit(slr.simulate.example("spending"), x=1, y=2))
        with pytest.warns(DataWarning, match=f"{OFF_THE_RULE}.*too wide. Leave out weights="):
            slr.prediction_intervals(model, at=30, weights=1 / 30**2)
        assert limits(slr.prediction_intervals(model, at=30)) == printed("2.49 4.31")  # R's predict.lm

    def test_weights_that_x_does_not_decide_may_be_anything_of_their_order(self):
        model = slr.weighted(TOLUCA, weights=20 + np.arange(25) * 7 % 11)  # as for means of groups
        slr.prediction_intervals(model, at=[30, 90], weights=1)
        with pytest.warns(DataWarning, match=OFF_THE_RULE):
            slr.prediction_intervals(model, at=30, weights=1 / 30**2)

    def test_a_readings_weight_is_judged_at_its_estimated_x(self):
        model = slr.weighted(TOLUCA, weights=1 / TOLUCA.x)
        with pytest.warns(DataWarning, match=f"{OFF_THE_RULE}, which gives about 0.015 there.*too narrow"):
            slr.inverse_prediction(model, y=300, weights=1)

    @pytest.mark.parametrize("rule", ["estimated", "x", "original x", "y"])
    def test_the_exact_set_is_where_the_band_meets_y_with_each_x_given_its_own_weight(self, rule):
        fit = slr.fit(slr.simulate.example("spending"), x=1, y=2)
        fit = fit.transform(x="sqrt") if rule != "original x" else fit.transform(x="log")
        design = sm.add_constant(fit.x)
        spread = sm.OLS(np.abs(sm.OLS(fit.y, design).fit().resid), design).fit()
        base = {"estimated": spread.fittedvalues, "x": fit.x, "original x": np.exp(fit.x), "y": fit.y}[rule]
        model = slr.weighted(fit, weights=None if rule == "estimated" else base**-2.0)
        exact, theirs = slr.inverse_prediction(model, y=6, mean_of=8).exact, sm.WLS(fit.y, design, base**-2.0).fit()
        ends = sm.add_constant([exact.lower, exact.upper, fit.x[0]])
        at = {"estimated": spread.predict(ends), "x": ends[:, 1], "original x": np.exp(ends[:, 1])}
        band = theirs.get_prediction(ends, weights=8 * at.get(rule, theirs.predict(ends)) ** -2.0).conf_int(obs=True)
        assert_allclose([band[0, 1], band[1, 0]], 6)

    def test_a_spread_that_grows_as_fast_as_the_line_leaves_no_upper_limit(self):
        x = np.arange(1.0, 201)
        model = slr.weighted(slr.fit(x=x, y=x * (1 + 0.8 * np.cos(x))), weights=x**-2)
        result = slr.inverse_prediction(model, y=50)
        assert result.exact.upper == np.inf and result.conclusion.endswith("and ∞.")

    def test_no_weight_is_passed_off_as_the_rules_when_no_rule_can_be_read(self):
        model = slr.weighted(TOLUCA, weights=1 + 8 * (np.arange(25) % 2))
        with pytest.raises(DataError, match=r"Only you know that rule\. Its weights run from 1 to 9; put the right"):
            slr.inverse_prediction(model, y=300)

    def test_the_call_that_is_named_keeps_the_students_options(self):
        w = slr.weighted(FILMS, weights=1 / FILMS.x**2)
        call = 'slr.prediction_intervals(w, at=[20, 50], method="bonferroni", alpha=0.1, weights=[0.0025, 0.0004])'
        with pytest.raises(DataError, match=re.escape(call)):
            slr.prediction_intervals(w, at=[20, 50], method="bonferroni", alpha=0.1)


class TestNewRows:
    table = random_table(1)
    model = slr.add_predictor(slr.add_predictor(slr.fit(table, x="x", y="y"), "z"), "kind")

    def test_a_predictor_that_is_not_given_is_held_at_its_mean_or_baseline_and_that_is_said(self):
        new = pd.DataFrame({"x": [4, 5], "z": self.table["z"].mean(), "kind": "a"})
        ours = slr.mean_intervals(self.model, at=[4, 5], method="individual")
        assert_allclose(limits(ours), smf.ols("y ~ x + z + kind", self.table).fit().get_prediction(new).conf_int().flat)
        assert re.search(r'These are for z = \S+ and kind = a\. .*at=\{"x": 4, "z": \S+, "kind": "a"\}', flat(ours))

    @pytest.mark.parametrize(
        ("at", "message"),
        [
            ({"z": 0}, "takes values of 'x', 'z' and 'kind', and 'x' is missing"),
            ({"x": 4, "zed": 0}, "'zed' is not one of them"),
            ({"x": [4, 5], "z": [0, 0, 1]}, "the same number of values"),
            ({"x": 4, "kind": "d"}, "kind is never 'd' in the data. Choose from: a, b, c"),
            ({"x": 4, "z": "high"}, "Each value of z must be one ordinary number"),
        ],
    )
    def test_a_slip_is_explained(self, at, message):
        with pytest.raises(DataError, match=message):
            slr.mean_intervals(self.model, at=at)

    @pytest.mark.parametrize(
        "column", [lambda x: (x - 12).clip(0), lambda x: 1.0 * (x > 12), lambda x: np.where(x > 12, "late", "early")]
    )
    @pytest.mark.filterwarnings("ignore:This is extrapolation")
    def test_a_predictor_that_x_decides_follows_x(self, column):
        x, at = np.linspace(0, 20, 81), np.array([2, 14.1, 22])
        data = pd.DataFrame({"x": x, "y": 3 * (x - 12).clip(0) + np.cos(9 * x), "z": column(x)})
        ours = slr.mean_intervals(slr.add_predictor(slr.fit(data, x="x", y="y"), "z"), at=at, method="individual")
        theirs = smf.ols("y ~ x + z", data).fit().get_prediction(pd.DataFrame({"x": at, "z": column(at)}))
        assert_allclose(limits(ours), theirs.conf_int().ravel())
        assert "X decides z in the data" in flat(ours)

    def test_an_added_predictor_can_be_extrapolated_too(self):
        with pytest.warns(DataWarning, match="extrapolation: z runs from"):
            slr.mean_intervals(self.model, at={"x": 4, "z": 50})


def flat(result):
    return " ".join(repr(result).split())


def test_values_that_were_given_stay_with_their_rows_as_rows_are_left_out():
    table = random_table(2).set_axis(range(100, 100 + len(random_table(2))))
    fit = slr.fit(table, x="x", y="y").without(1)
    model = slr.add_predictor(slr.weighted(fit, weights=1 / fit.x), table["z"].to_numpy()[1:]).without(4).without(9)
    rest = table.drop([100, 103, 108])
    assert_allclose(model.coefficients()["estimate"], smf.wls("y ~ x + z", rest, weights=1 / rest["x"]).fit().params)
    assert re.findall(r"row (\d+) \(", flat(model)) == ["1", "4", "9"]


def test_leaving_out_a_row_takes_its_indicator_with_it():
    assert slr.indicator(TOLUCA, [3, 21]).without(3).terms == ["intercept", "lot_size", "row 21"]
    assert repr(slr.indicator(TOLUCA, 21).without(21)) == repr(TOLUCA.without(21))


def test_a_curve_takes_a_number_a_list_or_a_series():
    model = slr.quadratic(TOLUCA)
    expected = np.polyval(np.polyfit(TOLUCA.x, TOLUCA.y, 2), [30, 40])
    assert_allclose([model.curve(30), *model.curve([30, 40])], expected[[0, 0, 1]])
    assert model.curve(pd.Series([30, 40], ["a", "b"])).to_dict() == pytest.approx({"a": expected[0], "b": expected[1]})
    with pytest.raises(DataError, match="Each value of x must be one ordinary number, without quotes"):
        model.curve("30")


def test_what_is_infinite_is_not_blamed_on_the_column_that_it_came_from():
    transfers = slr.load("airfreight")["transfers"]
    for call in (
        lambda: slr.weighted(CARTONS, weights=1 / transfers**2),
        lambda: slr.add_predictor(CARTONS, 1 / transfers),
    ):
        with pytest.raises(DataError, match=r"^What was worked out from 'transfers' is infinite in row 2"):
            call()


def test_hubers_errors_carry_a_caution_that_the_bootstrap_bears_out():
    model = slr.robust(FILMS)
    assert all("can be far too small" in flat(result) for result in (model, slr.slope_test(model)))
    assert slr.bootstrap(model, replications=200).slopes.std() > 2.5 * model.se_b1


class TestBoxCoxLimits:
    x = np.arange(1.0, 41)
    fit = slr.fit(x=x, y=np.cbrt(10 * x + 3 * np.random.RandomState(0).normal(size=40)))

    def test_a_search_that_stops_at_its_edge_gives_no_interval_and_no_power_to_try(self):
        with pytest.warns(DataWarning, match=r"use slr\.box_cox\(fit, limits=\(-2, 4\)\)"):
            result = slr.box_cox(self.fit)
        assert result.cut_short == (False, True)
        assert "2 or more" in flat(result) and "try" not in flat(result) and "95%" not in flat(result)
        assert "2 (cut short)" in " ".join(repr(result.steps()).split())

    def test_wider_limits_find_the_cube(self):
        result = slr.box_cox(self.fit, limits=(-2, 4))
        assert result.interval[0] < 3 < result.interval[1] and result.cut_short == (False, False)
        assert result.convenient == 3
        assert result.table.index.tolist() == np.arange(-2, 4.1, 0.25).tolist()

    def test_an_end_that_is_only_the_limit_is_shown_so(self):
        result = slr.box_cox(TOLUCA, limits=(0.6, 3))  # R's boxcox gives 0.41 to 1.70
        assert "below 0.6" in flat(result) and "To search further, add limits=(-1.4, 3)" in flat(result)

    def test_limits_that_stop_short_of_1_do_not_exclude_it(self):
        result = slr.box_cox(TOLUCA, limits=(1.01, 3))
        assert result.convenient == 1 and "includes λ = 1" in result.conclusion

    @pytest.mark.parametrize("given", [2, (2, -2), (1, 1), (0, 1, 2), (-2, 50)])
    def test_limits_that_are_no_range_are_refused(self, given):
        with pytest.raises(DataError, match="limits must be two powers between −10 and 10, the smaller first"):
            slr.box_cox(TOLUCA, limits=given)


def test_the_correlation_test_says_which_correlation_it_is_not():
    assert "to test whether X and Y are correlated, use slr.slope_test" in flat(slr.correlation_test(TOLUCA))
