"""Data that trip up other tools. Figures are those of R 4.2.2 unless a test names another source."""

import numpy as np
import pandas as pd
import pytest
import scipy.stats
from numpy.testing import assert_allclose

import slrteach as slr
from slrteach import DataError, DataWarning

from support.cases import CALLS, KINK, KINK_X, KINK_Y, NEARLY_FLAT, TESTS, TOLUCA, limits, printed, random_table


class TestMissingValues:
    @pytest.mark.parametrize("column", ["x", "y"])
    @pytest.mark.parametrize(
        ("gap", "dtype"), [(np.nan, float), (None, object), (pd.NA, "Int64"), (pd.NA, "Float64"), (" ", object)]
    )
    def test_the_pair_is_dropped_with_one_warning_that_names_the_row(self, column, gap, dtype):
        table = pd.DataFrame({"x": KINK_X, "y": KINK_Y}).astype({column: dtype})
        table.loc[2, column] = gap
        with pytest.warns(DataWarning, match=r"Left out 1 of 10 rows.*row 3 \(index 2\)") as caught:
            fit = slr.fit(table, x="x", y="y")
        assert [warning.filename for warning in caught] == [__file__]
        assert [fit.n, fit.b1] == printed("9 2.220588")
        assert list(fit.residuals.index) == list(fit.fitted.index) == [0, 1, 3, 4, 5, 6, 7, 8, 9]

    @pytest.fixture
    def gappy_and_complete(self):
        table = random_table(0).assign(name=lambda table: "case " + table.index.astype(str))
        with pytest.warns(DataWarning, match=r"row 3 \(case 2\)"):
            gappy = slr.fit(table.assign(y=table["y"].mask(table.index == 2)), x="x", y="y")
        return gappy, slr.fit(table.drop(index=2), x="x", y="y")

    @pytest.mark.parametrize("name", CALLS)
    def test_every_function_acts_as_if_the_row_had_never_been_there(self, gappy_and_complete, name):
        gappy, complete = map(CALLS[name], gappy_and_complete)
        assert repr(gappy) == repr(complete)

    @pytest.mark.parametrize("function", [slr.durbin_watson, slr.first_differences, slr.lagged, slr.cochrane_orcutt])
    def test_the_time_order_stays_lined_up(self, gappy_and_complete, function):
        gappy, complete = gappy_and_complete
        expected = repr(function(complete, order="time"))
        assert repr(function(gappy, order="time")) == expected
        assert repr(function(gappy, order=random_table(0)["time"])) == expected

    def test_other_columns_and_row_numbers_stay_lined_up(self, gappy_and_complete):
        gappy, complete = gappy_and_complete
        assert slr.add_predictor(gappy, "z").sse == slr.add_predictor(complete, "z").sse
        assert slr.weighted(gappy, weights="x").sse == slr.weighted(complete, weights="x").sse
        assert gappy.without(5).sse == complete.without("case 4").sse


class TestLargeNumbers:
    def test_time_stamps_keep_the_slope(self):
        assert [KINK.b1, slr.fit(x=KINK_X + 1.7e9, y=KINK_Y).b1] == printed("2.212121 2.212121")

    @pytest.mark.parametrize("name", TESTS)
    def test_time_stamps_keep_every_test(self, name):
        x, y = (TOLUCA.x / 10, TOLUCA.y) if name == "lack_of_fit" else (KINK_X, KINK_Y)
        plain, stamped = (CALLS[name](slr.fit(x=x + shift, y=y)) for shift in (0, 1.7e9))
        assert_allclose([stamped.statistic, stamped.pvalue], [plain.statistic, plain.pvalue], rtol=1e-9)

    @pytest.mark.parametrize(
        "figures",
        [
            lambda fit: slr.box_cox(fit).interval,
            lambda fit: slr.lowess(fit).y,
            lambda fit: slr.mean_intervals(fit, at=fit.x).table,
            lambda fit: slr.prediction_intervals(fit, at=fit.x).table,
            lambda fit: slr.inverse_prediction(fit, y=200).exact.upper - fit.x[0],
            lambda fit: slr.quadratic(fit).residuals,
            lambda fit: slr.robust(fit).residuals,
            lambda fit: slr.weighted(fit).residuals,
            lambda fit: slr.lagged(fit).residuals,
            lambda fit: slr.cochrane_orcutt(fit).sse,
            lambda fit: slr.z_scores(fit) + 10,
            lambda fit: slr.influence(fit).table,
            lambda fit: slr.bootstrap(fit, replications=50).slopes,
            lambda fit: slr.compare(fit, slr.quadratic(fit), slr.weighted(fit), slr.robust(fit)).table,
            lambda fit: slr.mean_intervals(slr.sandwich(fit), at=fit.x).table,
            lambda fit: slr.prediction_intervals(slr.quadratic(fit), at=fit.x).table,
            lambda fit: slr.prediction_intervals(slr.weighted(fit), at=fit.x).table,
        ],
    )
    def test_time_stamps_keep_every_other_result(self, figures):
        plain, stamped = (slr.fit(x=TOLUCA.x / 10 + shift, y=TOLUCA.y) for shift in (0, 1.7e9))
        assert_allclose(figures(stamped), figures(plain), rtol=1e-6)

    def test_time_stamps_get_advice_from_the_exponential_curve(self):
        with pytest.raises(DataError, match="Shift or rescale x"):
            slr.exponential(slr.fit(x=KINK_X + 1.7e9, y=KINK_Y))

    def test_small_integer_types_do_not_overflow(self):
        fit = slr.fit(x=KINK_X.astype(np.int8), y=(KINK_Y * 10_000).astype(np.int32), intercept=False)
        assert fit.r_squared == printed("0.969436")
        assert "uncentred R²" in repr(fit)
        assert fit.anova().index[-1] == "Total (uncentred)"


class TestInputThatCannotBeFitted:
    @pytest.mark.parametrize(
        ("x", "y", "message"),
        [
            (pd.Series([1, 2, 3]), pd.Series([2, 4, 7], index=[0, 2, 1]), "indexes differ: row 2 is labelled 2 in y"),
            ([1, 2, 3, 4], [2, 4, 7], "differ in length: x has 4 values and y has 3, so row 4"),
            ([1, 2, 3, 4], [2, np.inf, 7, -np.inf], "'y' is infinite in row 2 .* and row 4"),
            ([1, 2, "three", 4], [2, 4, 7, 9], "'x' must hold numbers, but has text in row 3 .* 'three'"),
            ([1, 2, "1_2", 4], [2, 4, 7, 9], "has text in row 3"),
            ([1, 2, 3], [2, 4, 1e200], "too large to compute with in row 3"),
            ([1e-200, 2e-200, 3e-200], [2, 4, 7], "too small to compute with"),
            ([1, 2, 3j], [2, 4, 7], "complex numbers"),
            ([2, 4, 7], pd.date_range("2024-01-01", periods=3), "holds dates or times"),
            ([2, 4, 7], [np.nan] * 3, "'y' has no values"),
            (np.ones((3, 2)), [2, 4, 7], "one column of values"),
            ("budget", "gross", "there is no table"),
            ([5, 5, 5], [2, 4, 7], "'x' is constant"),
            ([0.3, 0.1 + 0.2, 0.3], [2, 4, 7], "'x' is constant"),
            ([1, 2], [2, 4], "at least three points .* there are 2"),
            ([], [], "at least three points .* there are 0"),
        ],
    )
    @pytest.mark.parametrize("intercept", [True, False])
    def test_the_error_names_the_cause_and_the_first_bad_row(self, x, y, message, intercept):
        with pytest.raises(DataError, match=message):
            slr.fit(x=x, y=y, intercept=intercept)

    # Each way to bring in a column after the fit.
    extra_column = pytest.mark.parametrize(
        "call",
        [
            lambda column: slr.durbin_watson(TOLUCA, order=column),
            lambda column: slr.first_differences(TOLUCA, order=column),
            lambda column: slr.lagged(TOLUCA, order=column),
            lambda column: slr.cochrane_orcutt(TOLUCA, order=column),
            lambda column: slr.weighted(TOLUCA, weights=column),
            lambda column: slr.add_predictor(TOLUCA, column),
        ],
    )

    @extra_column
    @pytest.mark.parametrize(
        ("column", "message"),
        [
            ("rum", "no column 'rum'. Did you mean 'run'. The columns are 'run', 'lot_size', 'work_hours'"),
            (range(1, 25), "24 values but the data have 25 rows, so row 25"),
            (pd.Series(range(1, 26), index=range(1, 26)), "indexes differ: row 1"),
            ([1, np.nan, *range(3, 26)], "missing in row 2"),
            ([1, np.inf, *range(3, 26)], "infinite in row 2"),
        ],
    )
    def test_an_extra_column_is_checked_like_x_and_y(self, call, column, message):
        with pytest.raises(DataError, match=message):
            call(column)

    @pytest.mark.parametrize("role", ["x", "y", "label"])
    def test_a_misspelt_column_gets_the_list_and_the_nearest(self, role):
        with pytest.raises(DataError, match=r"Did you mean 'budget'\? The columns are 'movie', 'budget', 'gross'"):
            slr.fit(slr.load("bollywood"), **{"x": "budget", "y": "gross", role: "bugdet"})


class TestNoScatter:
    x = np.repeat([0.1, 0.2, 0.7, 1.3, 2.9], 2)
    exact_fits = pytest.mark.parametrize(
        ("y", "line", "cause"),
        [(1 + 2 * x, [1, 2], "the line fits exactly"), (np.full(10, 0.7), [0.7, 0], "'y' is constant")],
    )

    @exact_fits
    def test_the_fit_works_but_shows_no_t_or_f(self, y, line, cause):
        fit = slr.fit(x=self.x, y=y)
        assert_allclose([fit.b0, fit.b1], line, atol=1e-14)
        assert fit.coefficients()["pvalue"].isna().all()
        assert fit.anova()["F"].isna().all()
        assert "passes through every point" in repr(fit)

    @exact_fits
    @pytest.mark.parametrize(
        "name",
        [
            *TESTS, "bootstrap", "box_cox", "cochrane_orcutt", "coverage", "first_differences", "influence", "lagged",
            "normal_frequencies", "normal_scores", "outliers", "robust", "sandwich", "slope_test", "weighted",
        ],
    )  # fmt: skip
    def test_whatever_needs_residuals_refuses(self, y, line, cause, name):
        with pytest.raises(DataError, match=f"{cause}, so the residuals are only rounding noise"):
            CALLS[name](slr.fit(x=self.x, y=y))

    def test_an_exact_line_is_recognised_among_time_stamps(self):
        with pytest.raises(DataError, match="rounding noise"):
            slr.shapiro_wilk(slr.fit(x=self.x + 1.7e9, y=1 + 2 * self.x))

    def test_tiny_real_scatter_is_not_taken_for_rounding(self):
        precise = slr.fit(x=KINK_X, y=1 + 2 * KINK_X + 1e-9 * KINK_Y)
        assert slr.breusch_pagan(precise).pvalue == printed("0.002234")

    def test_a_flat_line_cannot_be_inverted(self):
        with pytest.raises(DataError, match="line is flat"):
            slr.inverse_prediction(slr.fit(x=self.x, y=np.full(10, 0.7)), y=1)

    @pytest.mark.parametrize("name", ["correlation_test", "shapiro_wilk", "breusch_pagan", "durbin_watson"])
    def test_three_points_are_too_few_to_test(self, name):
        with pytest.raises(DataError, match="at least four points"):
            CALLS[name](slr.fit(x=[1, 2, 3], y=[2, 4, 7]))

    def test_residuals_of_one_size_leave_no_variance_to_compare(self):
        fit = slr.fit(x=np.repeat([1, 2, 3, 4], 2), y=[0, 2, 1, 3, 2, 4, 3, 5])
        with pytest.raises(DataError, match="same size"):
            slr.breusch_pagan(fit, studentize=True)
        with pytest.raises(DataError, match="equally far from the median"):
            slr.brown_forsythe(fit)


class TestVarianceTests:
    def test_both_forms_of_breusch_pagan(self):
        pvalues = [slr.breusch_pagan(KINK, studentize=studentize).pvalue for studentize in (False, True)]
        assert pvalues == printed("0.002234 0.025830")

    @pytest.mark.parametrize("split", [-5, 1, 1.99, 9, 10, 50])
    def test_a_split_that_leaves_too_few_points_gets_the_range_that_works(self, split):
        with pytest.raises(DataError, match=r"at least two. Choose a split from 2 up to, but not including, 9"):
            slr.brown_forsythe(KINK, split=split)

    def test_both_ends_of_that_range_work(self):
        assert [slr.brown_forsythe(KINK, split=split).low.n for split in (2, 8.99)] == [2, 8]

    def test_the_default_split_moves_off_a_median_that_is_the_largest_x(self):
        test = slr.brown_forsythe(slr.fit(x=[1, 2, 3, 4, 5, 5, 5, 5, 5, 5], y=KINK_Y))
        assert (test.split, test.low.n, test.high.n) == (4, 4, 6)

    def test_data_with_no_possible_split(self):
        with pytest.raises(DataError, match="No split of 'x' leaves two points on each side"):
            slr.brown_forsythe(slr.fit(x=[1, 5, 5, 5, 5], y=[1, 2, 4, 8, 9]))


class TestBoxCox:
    def test_the_power_allows_for_x(self):
        result = slr.box_cox(slr.fit(x=[1, 2, 3, 4, 5, 6, 20, 40], y=[12, 13, 17, 17, 21, 21, 51, 89]))
        assert [result.lambda_hat, result.convenient] == printed("1.081 1.000")

    def test_large_y_loses_no_digits_and_the_edge_earns_a_warning(self):
        y, results = np.array([100, 101, 102, 103, 105, 120]), []
        for unit in (1, 10_000):
            with pytest.warns(DataWarning, match=r"edge of the range −2 to 2 \(λ = -2\)"):
                results.append(slr.box_cox(slr.fit(x=range(1, 7), y=unit * y)))
        small, large = results
        assert large.lambda_hat == large.interval[0] == -2
        assert_allclose(large.table["sse"], 10_000**2 * small.table["sse"], rtol=1e-11)
        assert "may go on beyond" in repr(large)

    @pytest.mark.parametrize(
        "call",
        [slr.box_cox, *(lambda fit, how=how: fit.transform(y=how) for how in ("log", "log10", 0, -0.5))],
    )
    def test_zero_or_negative_y_names_the_rows_and_a_shift(self, call):
        with pytest.raises(DataError, match=r"zero or negative in row 2 .* and row 4 .* shift .* adding 4 makes"):
            call(slr.fit(x=[1, 2, 3, 4, 5], y=[2, 0, 5, -3, 9]))

    @pytest.mark.parametrize(
        ("how", "message"),
        [("sqrt", "is negative in row 1 "), ("reciprocal", "is zero in row 2 "), ("exp", "too large .* row 4 ")],
    )
    def test_other_transformations_name_the_rows_that_they_cannot_take(self, how, message):
        with pytest.raises(DataError, match=message):
            slr.fit(x=[-1, 0, 3, 900], y=[2, 4, 7, 9]).transform(x=how)


class TestLowess:
    def test_ties(self):
        fit = slr.fit(x=np.repeat([1, 2, 3], 4), y=[1, 2, 3, 4, 3, 4, 5, 6, 8, 9, 10, 11])
        assert_allclose(slr.lowess(fit, span=0.3).y, np.repeat([2.5, 4.5, 9.5], 4))

    @pytest.mark.parametrize("seed", range(10))
    def test_a_curve_through_every_point_is_not_reweighted_by_its_rounding_errors(self, seed):
        # Of three neighbours the furthest has no weight, so each local line joins two points exactly.
        random = np.random.RandomState(seed)
        x, y = np.cumsum(np.resize([1, 3], 9) + random.uniform(0, 1, 9)), random.normal(size=9)
        assert_allclose(slr.lowess(slr.fit(x=x, y=y), span=1 / 3).y, y)

    def test_mostly_exact_data(self):
        assert slr.lowess(KINK).y[-2:].tolist() == printed("20.47497 24.33791")


class TestLevels:
    @pytest.mark.parametrize(
        ("x", "y", "message"),
        [
            ([1, 2, 3, 4, 5], [2, 4, 7, 7, 12], "no value of 'x' is repeated"),
            ([1, 1, 1, 2, 2], [2, 4, 7, 7, 12], "only two levels"),
            ([1, 1, 2, 3, 3], [2, 2, 7, 8, 8], "no pure error"),
        ],
    )
    def test_lack_of_fit_says_what_is_lacking(self, x, y, message):
        with pytest.raises(DataError, match=message):
            slr.lack_of_fit(slr.fit(x=x, y=y))

    @pytest.mark.parametrize("shift", [0, -0.3])
    def test_values_that_differ_by_rounding_are_one_level(self, shift):
        noisy, clean = (
            slr.fit(x=np.array([0.1, 0.1, 0.3, level, 0.5, 0.5, 0.9]) + shift, y=[1, 2, 6, 4, 5, 9, 7])
            for level in (0.1 + 0.2, 0.3)
        )
        assert slr.lack_of_fit(noisy).table["n"].tolist() == [2, 2, 2, 1]
        assert slr.lack_of_fit(noisy).statistic == pytest.approx(slr.lack_of_fit(clean).statistic)
        assert slr.brown_forsythe(noisy, split=0.3 + shift).low.n == 4
        assert slr.design(noisy.x).c == 4

    def test_close_but_different_values_stay_apart(self):
        assert slr.lack_of_fit(slr.fit(x=[1, 1, 1 + 1e-9, 2, 3], y=[1, 2, 4, 3, 9])).c == 4

    @pytest.mark.parametrize("function", [slr.quadratic, slr.curvature_test])
    def test_two_levels_cannot_show_a_curve(self, function):
        with pytest.raises(DataError, match="only two levels"):
            function(slr.fit(x=[0.1, 0.1, 0.3, 0.1 + 0.2, 0.3], y=[1, 2, 4, 3, 9]))


class TestTimeOrder:
    by_size = slr.fit(slr.load("toluca").sort_values("lot_size", kind="stable"), x="lot_size", y="work_hours")
    runs = by_size.rows.table["run"].to_numpy()

    def test_rows_are_never_sorted_silently(self):
        as_given = slr.durbin_watson(TOLUCA)
        assert as_given.statistic == printed("1.4318")
        assert as_given.name.endswith("in the order of the rows")
        assert slr.durbin_watson(self.by_size).statistic != pytest.approx(as_given.statistic, abs=0.1)

    dates = pd.Timestamp("2024-01-20") + pd.to_timedelta(runs, unit="D")

    @pytest.mark.parametrize(
        "order",
        [
            "run",
            runs.astype(str),
            dates,
            dates.strftime("%Y-%m-%d"),
            dates.to_period("D"),
            pd.Categorical(-runs, categories=range(-1, -26, -1), ordered=True),
        ],
    )
    def test_any_kind_of_time_restores_the_order(self, order):
        assert slr.durbin_watson(self.by_size, order=order).pvalue == printed("0.0808")

    def test_text_is_not_sorted_by_the_alphabet(self):
        with pytest.raises(DataError, match=r"text in row 1 .* sorted by the alphabet"):
            slr.durbin_watson(TOLUCA, order=[f"week {run}" for run in range(25)])

    def test_tied_times_keep_the_row_order_with_a_warning(self):
        with pytest.warns(DataWarning, match="repeats an earlier value in row 2 "):
            assert slr.durbin_watson(TOLUCA, order=np.arange(25) // 2).statistic == printed("1.4318")


class TestThroughTheOrigin:
    """The functions that accept such a fit are compared with R and statsmodels in the tests named after those."""

    fit = slr.fit(random_table(0), x="x", y="y", intercept=False)
    refusing = (
        "add_predictor", "box_cox", "cochrane_orcutt", "curvature_test", "exponential", "first_differences",
        "indicator", "joint_intervals", "lagged", "nonlinear", "quadratic", "robust",
    )  # fmt: skip

    @pytest.mark.parametrize("name", CALLS)
    def test_every_function_uses_that_model_or_refuses(self, name):
        if name in self.refusing:
            with pytest.raises(DataError, match="needs a line with an intercept"):
                CALLS[name](self.fit)
        else:
            is_about_x_alone = name in ("stem_and_leaf", "z_scores")
            usual = slr.fit(random_table(0), x="x", y="y")
            assert (repr(CALLS[name](self.fit)) == repr(CALLS[name](usual))) == is_about_x_alone

    def test_refitting_keeps_the_model(self):
        assert (self.fit.transform(y="sqrt").df, self.fit.without(1).df) == (self.fit.n - 1, self.fit.n - 2)

    def test_two_levels_are_enough_for_lack_of_fit(self):
        assert slr.lack_of_fit(slr.fit(x=[1, 1, 2, 2], y=[5, 6, 7, 9], intercept=False)).df == (1, 2)

    def test_the_centred_r_squared_can_be_negative(self):
        fit = slr.fit(x=NEARLY_FLAT.x, y=NEARLY_FLAT.y, intercept=False)
        assert fit.centred_r_squared < 0 < fit.r_squared

    def test_the_mean_at_zero_is_known_but_a_new_observation_is_not(self):
        fit = slr.fit(x=[0, 1, 2, 3], y=[1, 2, 3, 7], intercept=False)
        assert limits(slr.mean_intervals(fit, at=0)) == [0, 0]
        assert slr.prediction_intervals(fit, at=0).table["se"].item() == fit.s


class TestPrediction:
    def test_a_weak_slope_gives_an_exact_set_with_a_hole(self):
        with pytest.warns(DataWarning, match="slope is too weak.* x ≤ -6.205 or x ≥ 16.229"):
            exact = slr.inverse_prediction(NEARLY_FLAT, y=120).exact
        assert [x in exact for x in (-7, 0, 16, 17)] == [True, False, False, True]

    def test_an_uncertain_slope_is_concluded_from_the_exact_set(self):
        result = slr.inverse_prediction(KINK, y=14, alpha=0.01)
        t2, (b1, b0) = scipy.stats.t.isf(0.005, 8) ** 2 * KINK.mse, np.polyfit(KINK_X, KINK_Y, 1)
        # Fieller's limits solve (Y − b0 − b1·X)² = t²·s²{pred}.
        roots = np.roots(np.poly1d([b1, b0 - 14]) ** 2 - t2 * (1.1 + np.poly1d([1, -5.5]) ** 2 / 82.5))
        assert result.conclusion.endswith(f"between {roots.min():.2f} and {roots.max():.2f}.")

    def test_a_weak_slope_can_rule_nothing_out(self):
        with pytest.warns(DataWarning, match="the exact set is every x"):
            assert 1e6 in slr.inverse_prediction(NEARLY_FLAT, y=100).exact

    @pytest.mark.parametrize("function", [slr.mean_intervals, slr.prediction_intervals, slr.simulate.coverage])
    def test_extrapolation(self, function):
        with pytest.warns(DataWarning, match="extrapolation: lot_size runs from 20 to 120 .* not cover 19 and 150"):
            function(TOLUCA, at=[19, 20, 120, 150])

    def test_extrapolation_by_inverse_prediction(self):
        with pytest.warns(DataWarning, match="extrapolation"):
            slr.inverse_prediction(TOLUCA, y=900)

    def test_original_units_given_to_a_transformed_fit_get_a_hint(self):
        with pytest.warns(DataWarning, match=r"on the model's scale, ln\(lot_size\)"):
            slr.mean_intervals(TOLUCA.transform(x="log"), at=65)

    def test_a_limit_below_zero_goes_to_the_end_of_the_original_scale(self):
        family = slr.prediction_intervals(TOLUCA.transform(y="reciprocal"), at=120)
        with pytest.warns(DataWarning, match="below 0 on the scale of 1/work_hours"):
            assert limits(family.back_transformed()) == [pytest.approx(1 / limits(family)[1]), np.inf]

    def test_what_cannot_be_back_transformed(self):
        with pytest.raises(DataError, match="Coefficients belong to the model's scale"):
            slr.joint_intervals(TOLUCA.transform(y="log")).back_transformed()
        squared = slr.fit(x=KINK_X, y=KINK_Y - 6).transform(y="square")
        with pytest.raises(DataError, match="power was taken of negative values"):
            slr.mean_intervals(squared, at=5).back_transformed()
