"""What each explorer shows at the ends of its controls, against scipy, numpy and statsmodels."""

import numpy as np
import pytest
import statsmodels.api as sm
from pytest import approx
from scipy import stats
from statsmodels.stats.stattools import durbin_watson

import slrteach as slr

films = slr.fit(slr.load("bollywood"), x="budget", y="gross")
toluca = slr.fit(slr.load("toluca"), x="lot_size", y="work_hours")
ols = sm.OLS(toluca.y, sm.add_constant(toluca.x)).fit()


def at_ends(explorer, name):
    control = explorer.controls[name]
    for value in (control.min, control.max):
        control.value = value
        yield value, explorer.result


def test_split_agrees_with_scipys_levene_and_says_when_a_group_is_empty():
    explorer = slr.explore.brown_forsythe(films)
    for _, result in at_ends(explorer, "split"):
        assert result is None
        assert "each needs at least two" in explorer.readout.value
    for split in (5, 25, 129):
        explorer.controls["split"].value = split
        levene = stats.levene(films.residuals[films.x <= split], films.residuals[films.x > split])
        assert explorer.result.statistic**2 == approx(levene.statistic)
        assert ("do not reject" in explorer.text) == (levene.pvalue > 0.05)
    for alpha, result in at_ends(explorer, "alpha"):
        assert f"critical value {stats.t.ppf(1 - alpha / 2, 53):.3f}" in explorer.text
        assert result.alpha == alpha


def test_lambda_agrees_with_scipys_boxcox_and_shapiro():
    explorer = slr.explore.box_cox(films)
    for lam, result in at_ends(explorer, "lam"):
        w = stats.boxcox(films.y, lam) / stats.gmean(films.y) ** (lam - 1)
        residuals = sm.OLS(w, sm.add_constant(films.x)).fit().resid
        assert result.sse == approx(residuals @ residuals)
        assert result.checks.normality.statistic == approx(stats.shapiro(residuals).statistic)
        assert "outside the 95% interval" in explorer.text
    explorer.controls["lam"].value = 0.25
    # R 4.2.2
    assert "inside the 95% interval (0.062 to 0.4); standardized gross^0.25 has SSE = 19208.82" in explorer.text


def test_multipliers_agree_with_scipys_quantiles():
    explorer = slr.explore.simultaneous(toluca)
    for alpha, _ in at_ends(explorer, "alpha"):
        for g, result in at_ends(explorer, "g"):
            assert result.bonferroni == approx(stats.t.ppf(1 - alpha / 2 / g, 23))
            assert result.working_hotelling**2 == approx(2 * stats.f.ppf(1 - alpha, 2, 23))
            assert f"S = {np.sqrt(g * stats.f.ppf(1 - alpha, g, 23)):.3f}" in explorer.text


def test_alpha_flips_a_verdict_between_the_ends():
    explorer = slr.explore.significance(slr.durbin_watson(toluca))  # p = 0.0808 in R's dwtest
    assert [result.reject for _, result in at_ends(explorer, "alpha")] == [False, True]


def test_lack_of_fit_has_scipys_critical_value():
    explorer = slr.explore.lack_of_fit(toluca)
    for alpha, result in at_ends(explorer, "alpha"):
        assert result.critical == approx(stats.f.ppf(1 - alpha, 9, 14))


def test_joint_region_agrees_with_statsmodels():
    for alpha, result in at_ends(slr.explore.joint_region(toluca), "alpha"):
        assert result.table[["lower", "upper"]].to_numpy() == approx(ols.conf_int(alpha / 2))


def test_a_trial_slope_costs_its_squared_distance_times_sxx():
    for slope, result in at_ends(slr.explore.least_squares(toluca), "slope"):
        assert result.sse == approx(ols.ssr + (slope - ols.params[1]) ** 2 * 25 * toluca.x.var())


def test_a_moved_point_agrees_with_polyfit():
    explorer = slr.explore.moved_point(toluca, row=1)
    for x, _ in at_ends(explorer, "x"):
        for y, result in at_ends(explorer, "y"):
            assert result.b1 == approx(np.polyfit([x, *toluca.x[1:]], [y, *toluca.y[1:]], 1)[0])


def test_the_ladder_agrees_with_polyfit():
    explorer = slr.explore.ladder(films)
    for x_power, _ in at_ends(explorer, "x_power"):
        for y_power, result in at_ends(explorer, "y_power"):
            assert result.fit.b1 == approx(np.polyfit(films.x**x_power, films.y**y_power, 1)[0])


def test_the_origin_agrees_with_statsmodels():
    explorer = slr.explore.origin(toluca)
    for shift, result in at_ends(explorer, "shift"):
        assert result.b1 == approx(sm.OLS(toluca.y + shift, toluca.x).fit().params[0])
    explorer.controls["intercept"].value = True
    assert explorer.result.b1 == approx(ols.params[1])


def test_the_exact_inverse_limits_are_where_statsmodels_prediction_band_meets_y():
    explorer = slr.explore.inverse_prediction(toluca)
    for alpha, _ in at_ends(explorer, "alpha"):
        for y, result in at_ends(explorer, "y"):
            band = ols.get_prediction([[1, result.exact.lower], [1, result.exact.upper]]).conf_int(True, alpha)
            assert [band[0, 1], band[1, 0]] == approx([y, y])


def test_lowess_agrees_with_statsmodels_where_x_has_no_ties():
    x = np.arange(60.0) ** 1.2
    y = np.sin(x / 20) + np.random.RandomState(1).normal(0, 0.2, 60)
    explorer = slr.explore.lowess(slr.fit(x=x, y=y))
    for span, _ in at_ends(explorer, "span"):
        expected = sm.nonparametric.lowess(y, x, frac=span, delta=0.01 * np.ptp(x))[:, 1]
        assert [result.local.height for _, result in at_ends(explorer, "focus")] == approx(expected[[0, -1]], abs=1e-4)


def test_autocorrelation_agrees_with_statsmodels():
    for rho, result in at_ends(slr.explore.autocorrelation(), "rho"):
        assert result.statistic == approx(durbin_watson(result.fit.residuals))
        assert result.reject == (rho > 0)


def test_power_agrees_with_scipys_noncentral_f():
    x = np.tile(np.linspace(0, 10, 5), 2)
    for curvature, result in at_ends(slr.explore.lack_of_fit_power(), "curvature"):
        centrality = sm.OLS(curvature * x * (10 - x) / 25, sm.add_constant(x)).fit().ssr / 1.5**2
        assert result.power == approx(stats.ncf.sf(stats.f.ppf(0.95, 3, 5), 3, 5, centrality + 1e-12))


def test_attenuation_follows_the_reliability_ratio():
    for sd, result in at_ends(slr.explore.measurement_error(), "error_sd"):
        assert abs(result.fit.b1 - 1 / (1 + sd**2)) < 3 * result.fit.se_b1


def test_a_design_has_the_textbook_standard_deviation():
    for width, result in at_ends(slr.explore.design(), "width"):
        assert result.sd_b1 == approx(1 / np.sqrt(12 * np.linspace(0, width, 4).var()))


def test_one_interval_covers_at_its_level():
    for alpha, result in at_ends(slr.explore.coverage(toluca, at=[50]), "alpha"):
        assert result.coverage == approx(1 - alpha, abs=3 * np.sqrt(alpha * (1 - alpha) / 10_000))


def test_strength_turns_a_departure_on():
    explorer = slr.explore.departures()
    explorer.set(kind="right skew", n=200)
    assert [stats.shapiro(now.fit.residuals).pvalue < 0.01 for _, now in at_ends(explorer, "strength")] == [False, True]


def test_the_lineup_hides_the_real_residuals_among_fitted_ones():
    explorer = slr.explore.lineup(films)
    shown = explorer.result
    assert shown.residuals[shown.real - 1] == approx(films.semistudentized)
    assert shown.residuals @ films.x == approx(np.zeros(20), abs=1e-8)
    assert str(shown.real) not in explorer.text
    explorer.controls["guess"].value = shown.real
    assert explorer.text.startswith("Yes")
    explorer.controls["sample"].value = 2
    assert explorer.result.guess is None


def test_the_drill_asks_every_kind_and_scores_first_answers_only():
    explorer, kinds = slr.explore.drill(seed=1), set()
    for question in range(1, 41):
        explorer.controls["question"].value = question
        kind = explorer.result.kind
        kinds.add(kind)
        if question > 30:
            explorer.controls["answer"].value = "outlier" if kind == "none" else "none"
            assert explorer.text.startswith(f"No, the answer is '{kind}'")
        explorer.controls["answer"].value = kind
    assert "(30 of 40 right first time)" in explorer.text
    assert len(kinds) == len(explorer.controls["answer"].options) - 1


def test_an_unknown_control_is_named():
    with pytest.raises(slr.DataError, match="Choose from: lam"):
        slr.explore.box_cox(films).set(power=1)


@pytest.mark.parametrize("remedies", [False, pytest.param(True, marks=pytest.mark.slow)])
def test_stakes_shows_the_lab_at_its_controls(remedies):
    explorer = slr.explore.stakes(remedies=remedies)
    explorer.set(kind="dependence", strength=0.5, n=30)
    lab = slr.simulate.stakes("dependence", strength=0.5, n=30, remedies=remedies, replications=2000)
    assert explorer.result.table.equals(lab.table)
    assert f"slope {lab.table['coverage'].iloc[0] + 1e-12:.1%}" in explorer.text
    assert "Covers too seldom: slope" in explorer.text
    assert ("slope (sandwich)" in explorer.text) == remedies
