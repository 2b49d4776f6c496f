"""The figures of the worked examples, to the digits that their sources print.

Each test's name ends with its source: published course notes, R 4.2.2 (stats, lmtest, MASS), or a table of Kutner,
Nachtsheim, Neter and Li, Applied Linear Statistical Models, 5th edition.
"""

import math

import numpy as np
import pytest

import slrteach as slr

from support.cases import BANK, CARTONS, FILMS, LOGS, TOLUCA, course_fit, limits, printed


def from_rounded_inputs(figures):
    """The notes worked these figures from numbers that they had already rounded."""
    return pytest.approx(figures, rel=0, abs=0.0002)


class TestFitAndResiduals:
    def test_toluca_line_as_in_r(self):
        figures = [TOLUCA.b0, TOLUCA.b1, TOLUCA.se_b0, TOLUCA.se_b1, TOLUCA.sse, TOLUCA.mse]
        assert figures == printed("62.366 3.5702 26.177 0.34697 54825.5 2383.72")

    def test_normal_scores_of_four_points_as_in_course_notes(self):
        scores = slr.normal_scores(slr.fit(x=[1, 2, 3, 4], y=[2, 1, 7, 5]))
        assert scores["z"].tolist() == printed("-1.05 -0.30 0.30 1.05")

    def test_one_films_normal_score_as_in_course_notes(self):
        row = slr.normal_scores(FILMS).loc["Ek Villain", ["fitted", "residual", "rank", "percentile", "z", "expected"]]
        assert row.tolist() == printed("43.08 52.56 51 0.9163 1.3805 50.41")

    def test_outlying_films_as_in_r(self):
        found = slr.outliers(FILMS)
        assert found.names == ["Kochadaiiyaan (All Languages India)", "Yeh Jawani Hain Deewani"]
        assert found.table["semistudentized"].tolist() == printed("-3.597 3.430")


class TestFormalTests:
    @pytest.mark.parametrize(
        ("n", "row"),
        [
            (10, [0.934, 0.918, 0.879]),
            (25, [0.966, 0.959, 0.939]),
            (50, [0.981, 0.977, 0.966]),
            (60, [0.984, 0.980, 0.971]),
            (100, [0.989, 0.987, 0.982]),
        ],
    )
    def test_critical_correlations_as_in_kutner_table_b6(self, n, row):
        computed = [slr.correlation_critical(n, alpha=alpha) for alpha in (0.10, 0.05, 0.01)]
        assert computed == pytest.approx(row, rel=0, abs=0.002)

    def test_normality_of_films_as_in_course_notes(self):
        correlation, shapiro = slr.correlation_test(FILMS), slr.shapiro_wilk(FILMS)
        assert [correlation.statistic, shapiro.statistic, shapiro.pvalue] == printed("0.9220 0.8700 2.627e-05")
        assert correlation.reject and shapiro.reject

    def test_normality_of_toluca_and_replicates_as_in_r(self):
        correlation, shapiro = slr.correlation_test(TOLUCA), slr.shapiro_wilk(course_fit("replicates"))
        assert [correlation.statistic, shapiro.statistic, shapiro.pvalue] == printed("0.9915 0.9562 0.7281")
        assert not correlation.reject and not shapiro.reject

    def test_brown_forsythe_on_films_as_in_course_notes(self):
        test = slr.brown_forsythe(FILMS, split=25)
        low, high = test.low, test.high
        assert (low.n, high.n, test.df) == (27, 28, 53)
        assert [low.median, high.median] == printed("-5.8830 -8.4577")
        assert [low.mean_deviation, high.mean_deviation] == printed("10.0418 34.5666")
        assert [low.sum_of_squares, high.sum_of_squares] == printed("6256.945 31342.34")
        assert test.s == from_rounded_inputs(26.6350)
        assert [test.statistic, test.critical] == printed("-3.4138 2.0057")

    def test_variance_tests_on_toluca_as_in_r(self):
        test = slr.brown_forsythe(TOLUCA, split=70)
        assert (test.low.n, test.high.n) == (13, 12)
        assert [test.statistic, test.pvalue] == printed("1.3165 0.2010")
        assert slr.breusch_pagan(TOLUCA).statistic == printed("0.8209")

    def test_breusch_pagan_on_films_as_in_course_notes(self):
        test = slr.breusch_pagan(FILMS)
        figures = [test.ssr_star, FILMS.sse, test.statistic, test.pvalue, test.critical]
        assert figures == printed("106398914.7 70664.39 32.2279 1.371e-08 3.841")

    def test_breusch_pagan_on_airfreight_as_in_course_notes(self):
        test = slr.breusch_pagan(CARTONS)
        assert [CARTONS.sse, test.ssr_star, test.statistic] == printed("17.6 6.4 1.033058")

    def test_studentized_breusch_pagan_on_films_as_in_r(self):
        assert slr.breusch_pagan(FILMS, studentize=True).statistic == printed("10.552")

    @pytest.mark.parametrize(
        ("n", "alpha", "bounds"),
        [(20, 0.05, "1.201 1.411"), (20, 0.01, "0.952 1.147"), (50, 0.05, "1.503 1.585"), (50, 0.01, "1.324 1.403")],
    )
    def test_durbin_watson_bounds_as_in_savin_and_whites_table(self, n, alpha, bounds):
        test = slr.durbin_watson(slr.simulate.departure("none", n=n), alpha=alpha)
        assert [test.d_lower, test.d_upper] == printed(bounds)

    def test_durbin_watson_on_toluca_as_in_r(self):
        test = slr.durbin_watson(TOLUCA, order="run")
        assert [test.statistic, test.pvalue] == printed("1.4318 0.0808")
        assert (test.bounds_decision, test.reject) == ("undecided", False)


class TestLackOfFit:
    def test_bank_as_in_course_notes(self):
        test = slr.lack_of_fit(BANK, alpha=0.01)
        assert [BANK.ssr, BANK.sse, BANK.ssto] == printed("5141.3 14741.6 19882.9")
        assert test.table["mean"].tolist() == pytest.approx([35, 124, 155, 152, 140, 114])
        assert [test.sspe, test.sslf, test.statistic, test.critical] == printed("1148.0 13593.6 14.80 11.4")
        assert test.df == (4, 5)

    def test_bank_five_row_anova_as_in_course_notes(self):
        anova = slr.lack_of_fit(BANK).anova()
        assert list(anova.index) == ["Regression", "Error", "Lack of fit", "Pure error", "Total"]
        assert anova["SS"].tolist() == printed("5141.3 14741.6 13593.6 1148.0 19882.9")
        assert anova["df"].tolist() == [1, 9, 4, 5, 10]
        assert anova.loc["Lack of fit", "F"] == printed("14.80")

    def test_bank_slope_is_not_significant_as_in_r(self):
        pvalues = [BANK.coefficients().loc["b1", "pvalue"], BANK.anova().loc["Regression", "pvalue"]]
        assert pvalues == printed("0.110 0.110")

    def test_films_as_in_course_notes(self):
        test = slr.lack_of_fit(FILMS)
        figures = [test.c, test.sslf, test.sspe, test.statistic, test.critical, test.pvalue]
        assert figures == printed("40 67402.17 3262.22 8.156 2.211 0.00004")

    def test_table_by_film_keeps_its_names_and_sums_as_in_course_notes(self):
        table, films = slr.lack_of_fit(FILMS).by_row(), slr.load("bollywood").set_index("movie")
        assert table["x"].is_monotonic_increasing
        assert table[["x", "y"]].to_numpy().tolist() == films.loc[table.index].to_numpy().tolist()
        assert (table[["lack_of_fit", "pure_error"]] ** 2).sum().tolist() == printed("67402.17 3262.22")

    def test_house_prices_from_sums_as_in_course_notes(self):
        test = slr.general_linear_test(sse_reduced=117028, df_reduced=91, sse_full=112733, df_full=88)
        assert [test.statistic, test.critical] == printed("1.12 2.71")
        assert (test.df, test.reject) == ((3, 88), False)

    def test_replicates_as_in_r(self):
        test = slr.lack_of_fit(course_fit("replicates"))
        assert [test.sslf, test.sspe, test.statistic, test.pvalue] == printed("5.5 11.667 0.7071 0.6156")

    def test_heights_curve_despite_a_high_r_squared_as_in_r(self):
        women = course_fit("heights")
        assert [women.r_squared, slr.curvature_test(women).statistic] == printed("0.990 9.72")
        with pytest.raises(slr.DataError, match="needs replicates"):
            slr.lack_of_fit(women)


class TestTransformations:
    def test_log_gross_as_in_course_notes(self):
        fit = FILMS.transform(y="log")
        shapiro, pagan = slr.shapiro_wilk(fit), slr.breusch_pagan(fit)
        line = [fit.b0, fit.b1, fit.s, fit.r_squared, fit.anova().loc["Regression", "F"]]
        assert line == printed("1.59676 0.03229 1.166 0.5108 55.34")
        tests = [shapiro.statistic, shapiro.pvalue, pagan.statistic, pagan.pvalue]
        assert tests == printed("0.9886 0.8803 0.6532 0.419")

    def test_log_on_log_as_in_course_notes(self):
        shapiro, pagan = slr.shapiro_wilk(LOGS), slr.breusch_pagan(LOGS)
        assert [LOGS.b0, LOGS.se_b0, LOGS.b1, LOGS.se_b1] == printed("-1.9038 0.4489 1.4645 0.1327")
        assert [LOGS.s, LOGS.r_squared, LOGS.anova().loc["Regression", "F"]] == printed("0.9181 0.6967 121.7")
        tests = [shapiro.statistic, shapiro.pvalue, pagan.statistic, pagan.pvalue]
        assert tests == printed("0.98 0.4866 1.1056 0.293")

    def test_box_cox_chooses_the_quarter_root_as_in_course_notes(self):
        assert slr.box_cox(FILMS).convenient == 0.25

    def test_box_cox_on_films_as_in_r(self):
        result, powers = slr.box_cox(FILMS), [0, 0.25, 0.5, 1]
        sses = printed("21847.84 19208.82 22800.60 70664.39")
        assert [result.lambda_hat, *result.interval] == printed("0.2325 0.062 0.402")
        assert [result.sse(lam) for lam in powers] == sses
        assert result.table.loc[powers, "sse"].tolist() == sses


class TestRemedies:
    def test_bank_quadratic_as_in_r(self):
        curve, levels = slr.quadratic(BANK), slr.lack_of_fit(BANK)
        test = slr.general_linear_test(
            sse_reduced=curve.sse, df_reduced=curve.df, sse_full=levels.sspe, df_full=levels.df[1]
        )
        assert [curve.sse, test.statistic, test.pvalue] == printed("2063.3 1.329 0.3635")

    def test_lowess_of_films_as_in_r(self):
        curve = slr.lowess(LOGS)
        heights = np.interp(np.log([4.5, 26, 150]), curve.x, curve.y)
        assert heights.tolist() == printed("0.145221 3.048221 5.141573")

    @pytest.mark.parametrize(
        ("method", "budgets"), [("individual", [29, 31, 32, 34, 36, 36, 39]), ("working-hotelling", [36, 36])]
    )
    def test_films_where_lowess_leaves_the_band_as_in_r(self, method, budgets):
        curve = slr.lowess(LOGS)
        band = slr.mean_intervals(LOGS, at=curve.x, method=method).table
        outside = (curve.y < band["lower"]) | (curve.y > band["upper"])
        assert np.exp(curve.x[outside]).tolist() == pytest.approx(budgets)

    def test_lowess_leaves_the_working_hotelling_band_only_barely_as_in_r(self):
        curve = slr.lowess(LOGS)
        band = slr.mean_intervals(LOGS, at=curve.x)
        furthest = np.abs((curve.y - band.estimate) / band.se).max()
        assert [furthest, band.multiplier] == printed("2.589103 2.518581")


class TestSimultaneousInference:
    @pytest.mark.parametrize(("family", "each"), [(0.90, 0.95), (0.95, 0.975), (0.99, 0.995)])
    def test_level_of_each_joint_interval_as_in_course_notes(self, family, each):
        single = TOLUCA.coefficients(alpha=1 - each)[["lower", "upper"]].to_numpy().ravel()
        assert limits(slr.joint_intervals(TOLUCA, alpha=1 - family)) == pytest.approx(single)

    def test_joint_intervals_for_airfreight_as_in_course_notes(self):
        joint = slr.joint_intervals(CARTONS)
        assert list(joint.table.index) == ["b0", "b1"]
        figures = [*joint.table["estimate"], CARTONS.mse, *joint.table["se"] ** 2]
        assert figures == pytest.approx([10.2, 4, 2.2, 0.44, 0.22])
        assert [joint.multiplier, *limits(joint)] == printed("2.751524 8.374846 12.025154 2.709421 5.290579")

    def test_joint_intervals_for_films_as_in_course_notes(self):
        joint = slr.joint_intervals(LOGS)
        assert joint.multiplier == printed("2.3069")
        assert limits(joint) == from_rounded_inputs([-2.9394, -0.8682, 1.1584, 1.7706])

    def test_toluca_means_as_in_r(self):
        whole_line, bonferroni, best = (
            slr.mean_intervals(TOLUCA, at=[30, 65, 100], alpha=0.10, method=method)
            for method in ("working-hotelling", "bonferroni", "best")
        )
        assert [whole_line.multiplier, bonferroni.multiplier] == printed("2.2580 2.2637")
        assert limits(whole_line) == printed("131.15 207.79 272.04 316.82 387.16 451.61")
        assert best.method == "working-hotelling"

    def test_new_cartons_as_in_course_notes(self):
        bonferroni, scheffe, best = (
            slr.prediction_intervals(CARTONS, at=[2, 3], method=method) for method in ("bonferroni", "scheffe", "best")
        )
        assert [*scheffe.table["estimate"], *scheffe.table["se"] ** 2] == pytest.approx([18.2, 22.2, 2.64, 3.3])
        assert limits(bonferroni) == printed("13.7293 22.6707 17.20161 27.19839")
        assert [scheffe.multiplier**2, *limits(scheffe)] == printed("8.91794 13.34785 23.05215 16.77513 27.62487")
        assert best.method == "bonferroni"
        assert ((best.table["lower"] < [18, 23]) & (best.table["upper"] > [18, 23])).all()


class TestFurtherTopics:
    origin = course_fit("bollywood", intercept=False)

    def test_films_through_the_origin_as_in_course_notes(self):
        fit = self.origin
        figures = [fit.line.sxy, fit.line.sxx, fit.b1, fit.sse, fit.mse, fit.se_b1]
        assert figures == printed("190927.5 155976.5 1.2241 70761.64 1310.40 0.0917")
        assert fit.coefficients().loc["b1", ["lower", "upper"]].tolist() == from_rounded_inputs([1.0403, 1.4079])
        assert fit.df == 54

    def test_intervals_through_the_origin_as_in_r(self):
        assert limits(slr.mean_intervals(self.origin, at=50, method="individual")) == printed("52.016 70.392")
        assert limits(slr.prediction_intervals(self.origin, at=50, method="individual")) == printed("-11.951 134.359")

    def test_inverse_prediction_of_a_budget_as_in_r(self):
        result = slr.inverse_prediction(LOGS, y=math.log(30))
        budget = result.back_transformed()
        assert [result.estimate, result.se, result.lower, result.upper] == printed("3.6223 0.6334 2.3518 4.8929")
        assert [budget.y, budget.estimate, budget.lower, budget.upper] == printed("30.00 37.42 10.50 133.34")

    def test_a_mistyped_slope_explains_the_inverse_prediction_in_course_notes(self):
        assert (math.log(30) - LOGS.b0) / 1.4565 == printed("3.6423")
