"""Agreement with statsmodels and scipy on random data, with an intercept and through the origin."""

import numpy as np
import pandas as pd
import pytest
import scipy.optimize
import scipy.stats
import statsmodels.api as sm
import statsmodels.formula.api as smf
from numpy.testing import assert_allclose
from statsmodels.stats.diagnostic import het_breuschpagan
from statsmodels.stats.stattools import durbin_watson

import slrteach as slr
from slrteach.stats import distributions
from slrteach.stats.intervals import confidence_ellipse

from support.cases import inside, random_table

both_models = pytest.mark.parametrize("intercept", [True, False], ids=["intercept", "origin"])


@pytest.fixture(params=range(5))
def table(request):
    return random_table(request.param)


@pytest.fixture
def intercept():
    return True


@pytest.fixture
def fit(table, intercept):
    return slr.fit(table, x="x", y="y", intercept=intercept)


@pytest.fixture
def ols(table, intercept):
    return smf.ols("y ~ x" if intercept else "y ~ 0 + x", table).fit()


def assert_same_model(ours, theirs):
    columns = [theirs.params, theirs.bse, theirs.tvalues, theirs.pvalues, theirs.conf_int(0.1)]
    assert_allclose(ours.coefficients(alpha=0.1), np.column_stack(columns), rtol=1e-6)
    assert_allclose([ours.sse, ours.df, ours.mse], [theirs.ssr, theirs.df_resid, theirs.scale])
    assert_allclose(ours.residuals, theirs.resid, atol=1e-9)


@both_models
def test_fit(fit, ols):
    assert_same_model(fit, ols)
    assert_allclose(fit.fitted, ols.fittedvalues)
    assert_allclose(fit.semistudentized, ols.resid_pearson)
    assert_allclose([fit.r_squared, fit.centred_r_squared], [ols.rsquared, 1 - ols.ssr / ols.centered_tss])
    anova = fit.anova()
    assert_allclose(anova.iloc[0], [ols.ess, 1, ols.mse_model, ols.fvalue, ols.f_pvalue])
    assert_allclose(anova.iloc[-1, :2], [ols.ess + ols.ssr, ols.df_resid + 1])


@pytest.mark.parametrize(
    ("how", "term"),
    [
        ("log", "np.log({})"),
        (0, "np.log({})"),
        ("log10", "np.log10({})"),
        ("sqrt", "np.sqrt({})"),
        ("square", "I({}**2)"),
        ("reciprocal", "I(1/{})"),
        ("exp", "np.exp({})"),
        ("negexp", "np.exp(-{})"),
        (-0.25, "I({}**-0.25)"),
    ],
)
def test_transformations(how, term):
    table = random_table(0).assign(y=lambda table: table["y"] / 10)
    theirs = smf.ols(f"{term.format('y')} ~ {term.format('x')}", table).fit()
    assert_same_model(slr.fit(table, x="x", y="y").transform(x=how, y=how), theirs)


@both_models
def test_brown_forsythe(fit, ols, table):
    is_low = table["x"] <= table["x"].median()
    levene, test = scipy.stats.levene(ols.resid[is_low], ols.resid[~is_low], center="median"), slr.brown_forsythe(fit)
    assert_allclose([test.statistic**2, test.pvalue], levene)
    assert_allclose(test.critical, scipy.stats.t.ppf(0.975, len(table) - 2))


@both_models
@pytest.mark.parametrize("studentize", [False, True])
def test_breusch_pagan(fit, ols, table, studentize):
    test = slr.breusch_pagan(fit, studentize=studentize)
    theirs = het_breuschpagan(ols.resid, sm.add_constant(table["x"]), robust=studentize)
    assert_allclose([test.statistic, test.pvalue], theirs[:2])


@both_models
def test_durbin_watson(fit, ols, table):
    assert_allclose(slr.durbin_watson(fit).statistic, durbin_watson(ols.resid))
    assert_allclose(slr.durbin_watson(fit, order="time").statistic, durbin_watson(ols.resid[table["time"].argsort()]))


@both_models
def test_normality(fit, ols):
    z = scipy.stats.norm.ppf(sm.ProbPlot(ols.resid, a=0.375).theoretical_percentiles)
    assert_allclose(slr.correlation_test(fit).statistic, scipy.stats.pearsonr(np.sort(ols.resid), z).statistic)
    assert_allclose(slr.normal_scores(fit)["expected"], np.sqrt(ols.scale) * z, atol=1e-12)
    midpoints = sm.ProbPlot(ols.resid, a=0.5).theoretical_quantiles
    assert_allclose(slr.normal_scores(fit, positions="midpoint")["z"], midpoints, atol=1e-12)
    shapiro = slr.shapiro_wilk(fit)
    assert_allclose([shapiro.statistic, shapiro.pvalue], scipy.stats.shapiro(ols.resid))


@both_models
def test_frequencies_and_outliers(fit, ols):
    sizes, frequencies = np.abs(ols.resid_pearson), slr.normal_frequencies(fit)
    assert_allclose(frequencies["observed"], [np.mean(sizes <= limit) for limit in (1, 1.645, 2)])
    assert_allclose(frequencies["normal"], 1 - 2 * scipy.stats.norm.sf([1, 1.645, 2]))
    assert_allclose(slr.outliers(fit, limit=1).table["semistudentized"].abs(), np.sort(sizes[sizes > 1])[::-1])


@both_models
def test_z_scores(fit, table):
    assert_allclose(slr.z_scores(fit), scipy.stats.zscore(table["x"], ddof=1))


@both_models
def test_lack_of_fit(fit, ols, table):
    means = smf.ols("y ~ C(x)", table).fit()
    f, pvalue, extra_df = means.compare_f_test(ols)
    from_sums = slr.general_linear_test(
        sse_reduced=ols.ssr, df_reduced=ols.df_resid, sse_full=means.ssr, df_full=means.df_resid
    )
    for test in (slr.lack_of_fit(fit), from_sums):
        assert_allclose([test.statistic, test.pvalue, *test.df], [f, pvalue, extra_df, means.df_resid])
        assert_allclose(test.critical, scipy.stats.f.ppf(0.95, extra_df, means.df_resid))


@pytest.mark.parametrize("lam", [-2, -0.5, 0, 1e-9, 0.3, 1, 2])
def test_box_cox_likelihood_is_the_normal_one_with_its_jacobian(fit, table, lam):
    powered = sm.OLS(scipy.stats.boxcox(table["y"], lam), sm.add_constant(table["x"])).fit()
    assert_allclose(slr.box_cox(fit).log_likelihood(lam), powered.llf + (lam - 1) * np.log(table["y"]).sum())


@both_models
@pytest.mark.parametrize(("method", "each"), [("individual", 0.1), ("bonferroni", 0.05)])
def test_t_intervals(fit, ols, method, each):
    theirs = ols.get_prediction(pd.DataFrame({"x": inside(fit)})).summary_frame(alpha=each)
    means = slr.mean_intervals(fit, at=inside(fit), method=method, alpha=0.1).table
    new = slr.prediction_intervals(fit, at=inside(fit), method=method, alpha=0.1).table
    assert_allclose(means, theirs[["mean", "mean_se", "mean_ci_lower", "mean_ci_upper"]])
    assert_allclose(new[["lower", "upper"]], theirs[["obs_ci_lower", "obs_ci_upper"]])


@both_models
def test_f_multipliers(fit, ols):
    at, parameters = np.linspace(*inside(fit), 3), len(ols.params)
    squares = [k * scipy.stats.f.ppf(0.95, k, ols.df_resid) for k in (parameters, 3)]
    ours = [slr.mean_intervals(fit, at=at).multiplier, slr.prediction_intervals(fit, at=at).multiplier]
    assert_allclose(ours, np.sqrt(squares))


def test_joint_intervals_and_ellipse(fit, ols):
    assert_allclose(slr.joint_intervals(fit).table[["lower", "upper"]], ols.conf_int(0.025))
    outline = np.column_stack(confidence_ellipse(fit, 0.05))[::20]
    assert_allclose([ols.f_test((np.eye(2), point)).pvalue for point in outline], 0.05)


@both_models
def test_fiellers_limits_are_where_the_prediction_band_meets_y(fit, ols):
    y = fit.y.mean()
    result = slr.inverse_prediction(fit, y=y)
    band = ols.get_prediction(pd.DataFrame({"x": [result.exact.lower, result.estimate, result.exact.upper]}))
    ends = band.conf_int(obs=True)
    assert_allclose([ends[0, 1], band.predicted_mean[1], ends[2, 0]], y)
    assert_allclose(result.se, band.se_obs[1] / ols.params["x"])


@both_models
@pytest.mark.parametrize("iterations", [0, 3])
def test_lowess_where_x_has_no_ties(table, intercept, iterations):
    x, y = table["z"], table["y"]
    curve = slr.lowess(slr.fit(x=x, y=y, intercept=intercept), span=0.6, iterations=iterations, delta=0)
    # R rounds weights near 0 and 1, which statsmodels does not.
    assert_allclose(np.column_stack([curve.x, curve.y]), sm.nonparametric.lowess(y, x, 0.6, iterations), rtol=1e-5)


def test_quadratic_and_curvature_test(fit, table):
    theirs, curve, test = smf.ols("y ~ x + I(x**2)", table).fit(), slr.quadratic(fit), slr.curvature_test(fit)
    assert_same_model(curve, theirs)
    assert_allclose([curve.curve(fit.x), curve.fitted], [theirs.fittedvalues] * 2)
    assert_allclose([test.statistic, test.pvalue], [theirs.tvalues.iloc[2], theirs.pvalues.iloc[2]])


def test_exponential(fit):
    estimates, covariance = scipy.optimize.curve_fit(lambda x, b0, b1: b0 * b1**x, fit.x, fit.y, [10, 1.1])
    model = slr.exponential(fit)
    assert_allclose(model.coefficients()[["estimate", "se"]].T, [estimates, np.sqrt(np.diag(covariance))], rtol=1e-4)
    assert_allclose(model.curve(fit.x), estimates[0] * estimates[1] ** fit.x, rtol=1e-4)


def test_weighted(fit, ols, table):
    assert_same_model(slr.weighted(fit, weights="x"), smf.wls("y ~ x", table, weights=table["x"]).fit())
    spread = sm.OLS(ols.resid.abs(), ols.model.exog).fit().fittedvalues
    assert_same_model(slr.weighted(fit), smf.wls("y ~ x", table, weights=1 / spread**2).fit())


def test_robust(fit, table):
    theirs = smf.rlm("y ~ x", table).fit(conv="coefs", tol=1e-12, maxiter=500)
    # statsmodels divides the median by 0.67449, where R and the textbook have 0.6745.
    assert_allclose(slr.robust(fit).coefficients()["estimate"], theirs.params, rtol=1e-4)


def test_added_predictors(fit, table):
    assert_same_model(slr.add_predictor(fit, "z"), smf.ols("y ~ x + z", table).fit())
    dummies = table.assign(b=1.0 * (table["kind"] == "b"), c=1.0 * (table["kind"] == "c"))
    assert_same_model(slr.add_predictor(fit, "kind"), smf.ols("y ~ x + b + c", dummies).fit())


def test_an_indicator_and_leaving_a_row_out(fit, table):
    assert_same_model(
        slr.indicator(fit, 3), smf.ols("y ~ x + third", table.assign(third=1.0 * (table.index == 2))).fit()
    )
    assert_same_model(fit.without(3), smf.ols("y ~ x", table.drop(index=2)).fit())


def test_differences_and_lag(fit, table):
    series = table.sort_values("time")[["x", "y"]]
    assert_same_model(slr.first_differences(fit, order="time"), smf.ols("y ~ 0 + x", series.diff()).fit())
    lagged = smf.ols("y ~ x + previous", series.assign(previous=series["y"].shift())).fit()
    assert_same_model(slr.lagged(fit, order="time"), lagged)
    assert slr.lagged(fit, order="time").residuals.index.equals(lagged.resid.index)


def test_cochrane_orcutt(fit, ols, table):
    series = table.assign(e=ols.resid).sort_values("time")
    e = series["e"].to_numpy()
    rho = sm.OLS(e[1:], e[:-1]).fit().params
    theirs = sm.GLSAR(series["y"], sm.add_constant(series["x"]), rho=rho).fit()
    ours = slr.cochrane_orcutt(fit, order="time")
    assert_allclose(ours.coefficients()[["estimate", "se"]].T, [theirs.params, theirs.bse])
    assert_allclose(ours.transformed.residuals, theirs.wresid)


def test_design(ols, table):
    plan = slr.design(table["x"], sigma=np.sqrt(ols.scale))
    prediction = ols.get_prediction(pd.DataFrame({"x": [2, 7]}))
    assert_allclose(plan.sd_b1, ols.bse["x"])
    assert_allclose([plan.sd_mean([2, 7]), plan.sd_prediction([2, 7])], [prediction.se_mean, prediction.se_obs])


@pytest.mark.parametrize(("name", "df"), [("z", ()), ("t", (1,)), ("t", (900,)), ("f", (4, 5)), ("chi2", (1,))])
def test_densities(name, df):
    x = np.linspace(0.05, 6, 30)
    theirs = getattr(scipy.stats, "norm" if name == "z" else name).pdf(x, *df)
    assert_allclose(getattr(distributions, f"{name}_density")(x, *df), theirs)
