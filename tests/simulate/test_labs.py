"""The simulation labs against theory, within four Monte Carlo standard errors."""

import inspect
import pickle

import numpy as np
import pytest
import scipy.stats
import statsmodels.api as sm
from numpy.testing import assert_allclose
from statsmodels.stats.diagnostic import het_breuschpagan

import slrteach as slr
from slrteach import simulate

from support.cases import TOLUCA, course_fit

AT = [30, 65, 100]
MANY = 40_000


def margin(probability, replications):
    return 4 * np.sqrt(probability * (1 - probability) / replications)


def near(probability, replications):
    return pytest.approx(probability, abs=margin(probability, replications))


def estimates(experiment):
    return experiment.table.set_index(["method", "errors", "setting"])["estimate"].sort_index()


@pytest.mark.parametrize("fit", [TOLUCA, course_fit("toluca", intercept=False)], ids=["intercept", "origin"])
@pytest.mark.parametrize("alpha", [0.05, 0.2])
class TestCoverage:
    def shares(self, fit, alpha, at=AT):
        return simulate.coverage(fit, at=at, alpha=alpha, replications=MANY).table["coverage"]

    def test_working_hotelling_covers_the_whole_line_at_exactly_its_level(self, fit, alpha):
        assert self.shares(fit, alpha)["whole line", "working-hotelling"] == near(1 - alpha, MANY)

    def test_every_adjusted_family_covers_at_least_at_its_level(self, fit, alpha):
        assert self.shares(fit, alpha).drop("individual", level="method").min() > 1 - alpha - margin(alpha, MANY)

    def test_one_interval_alone_is_exact(self, fit, alpha):
        assert self.shares(fit, alpha, at=100).xs("individual", level="method").tolist() == [near(1 - alpha, MANY)] * 2

    @pytest.mark.parametrize("method", ["individual", "bonferroni", "scheffe"])
    def test_new_observations_follow_scipys_multivariate_t(self, fit, alpha, method):
        design, new = (np.column_stack([x, np.ones(len(x))][: 1 + fit.intercept]) for x in (fit.x, AT))
        covariance = np.eye(3) + new @ np.linalg.inv(design.T @ design) @ new.T
        lab = simulate.coverage(fit, at=AT, alpha=alpha, replications=MANY).table.loc["new observations", method]
        box = lab["multiplier"] * np.sqrt(np.diag(covariance))
        exact = scipy.stats.multivariate_t(shape=covariance, df=fit.df, seed=1).cdf(
            box, lower_limit=-box, maxpts=20_000
        )
        assert lab["coverage"] == near(exact, MANY)


def test_coverage_judges_each_sample_as_statsmodels_does():
    lab = simulate.coverage(TOLUCA, at=AT, alpha=0.3, replications=60, seed=5)
    design, new = sm.add_constant(TOLUCA.x), sm.add_constant(AT)
    truth = sm.OLS(TOLUCA.y, design).fit()
    means, news = [], []
    for errors in np.sqrt(truth.scale) * np.random.RandomState(5).standard_normal((60, 28)):
        band = sm.OLS(truth.fittedvalues + errors[:25], design).fit().get_prediction(new).summary_frame(alpha=0.1)
        mean, observed = truth.predict(new), truth.predict(new) + errors[25:]
        means.append(((band["mean_ci_lower"] < mean) & (mean < band["mean_ci_upper"])).all())
        news.append(((band["obs_ci_lower"] < observed) & (observed < band["obs_ci_upper"])).all())
    assert lab.covered("means", "bonferroni").tolist() == means
    assert lab.covered("new observations", "bonferroni").tolist() == news


@pytest.mark.parametrize(
    "figure",
    [
        lambda seed: simulate.coverage(TOLUCA, at=AT, replications=300, seed=seed).table.iloc[0, 1:],
        lambda seed: simulate.attenuation(error_sds=1, replications=50, seed=seed).table.iloc[1, 3:5],
    ],
)
def test_the_monte_carlo_error_is_the_spread_between_seeds(figure):
    values, errors = np.array([figure(seed) for seed in range(100)], dtype=float).T
    # The standard deviation of 100 values is itself uncertain by 1/√200.
    assert errors.mean() == pytest.approx(values.std(ddof=1), rel=4 / np.sqrt(200))


@pytest.mark.parametrize(("levels", "replicates", "alpha"), [(5, 4, 0.05), (3, 2, 0.1)])
def test_lack_of_fit_power_follows_the_noncentral_f(levels, replicates, alpha):
    bends, x = [0.5, 1, 2], np.repeat(np.linspace(-1, 1, levels), replicates)
    df = levels - 2, len(x) - levels
    noncentralities = [sm.OLS(bend * x**2, sm.add_constant(x)).fit().ssr for bend in bends]
    with np.errstate(divide="ignore"):  # A false alarm of SciPy 1.13.
        powers = [alpha, *scipy.stats.ncf.sf(scipy.stats.f.isf(alpha, *df), *df, noncentralities)]
    lab = simulate.lack_of_fit_power(
        levels=levels, replicates=replicates, bends=[0, *bends], alpha=alpha, replications=10_000
    )
    normal = lab.table.query("errors == 'normal'")
    assert normal["estimate"].tolist() == [near(power, 10_000) for power in powers]
    assert_allclose(normal["theory"], powers)
    assert_allclose([slr.design(x, sigma=3).power(3 * bend, alpha=alpha) for bend in [0, *bends]], powers)


def test_attenuation_follows_the_reliability_ratio_at_any_n():
    for n in (10, 200):
        table = simulate.attenuation(n=n, error_sds=[0, 0.5, 2]).table
        reliability = np.where(table["method"] == "error in X", 1 / (1 + table["setting"] ** 2), 1)
        assert (np.abs(table["estimate"] - reliability) < 4 * table["mc_error"]).all()
        assert_allclose(table["theory"], reliability)


def test_variance_tests_keep_their_size_in_large_normal_samples():
    rates = estimates(simulate.variance_tests(n=500, ratios=1))
    assert rates.xs("normal", level="errors").tolist() == [near(0.05, 4000)] * 3


def test_heavy_tails_mislead_only_the_textbook_breusch_pagan():
    lab = simulate.variance_tests(ratios=1)
    rates = estimates(lab).xs("heavy-tailed", level="errors")
    assert rates.index[rates > 0.05 + margin(0.05, 4000)].tolist() == [("Breusch–Pagan", 1)]
    assert "clearly exceed the promised 5% for Breusch–Pagan with heavy-tailed errors" in lab.conclusion


def test_variance_tests_reject_the_samples_that_statsmodels_and_scipy_reject():
    x = np.linspace(0, 1, 30)
    design, pvalues = sm.add_constant(x), []
    for y in 3**x * np.random.RandomState(2).standard_normal((200, 30)):
        e = sm.OLS(y, design).fit().resid
        pagans = [het_breuschpagan(e, design, robust=robust)[1] for robust in (False, True)]
        pvalues.append([scipy.stats.levene(e[:15], e[15:]).pvalue, *pagans])
    table = simulate.variance_tests(n=30, ratios=3, replications=200, seed=2).table
    assert_allclose(table.query("errors == 'normal'")["estimate"], (np.array(pvalues) <= 0.05).mean(axis=0))


def test_normality_tests_keep_their_size_and_gain_power_with_n():
    rates = estimates(simulate.normality_tests(sizes=[15, 60], replications=1000))
    assert rates.xs("normal", level="errors").tolist() == [near(0.05, 1000)] * 4
    power = rates.drop("normal", level="errors").unstack()
    assert (power[15] > 0.05 + margin(0.05, 1000)).all()
    assert (power[60] > power[15] + margin(0.5, 1000)).all()


def test_choosing_the_split_afterwards_inflates_the_error_rate_but_not_past_bonferronis_bound():
    one, three, nine = simulate.split_choice(n=300, tries=[1, 3, 9]).table["estimate"]
    assert one == near(0.05, 4000)
    assert 0.05 + margin(0.05, 4000) < three < 3 * 0.05
    assert three + margin(three, 4000) < nine < 9 * 0.05


LABS = {
    "coverage": lambda **options: simulate.coverage(TOLUCA, at=AT, **options),
    "attenuation": simulate.attenuation,
    "lack_of_fit_power": simulate.lack_of_fit_power,
    "normality_tests": simulate.normality_tests,
    "split_choice": simulate.split_choice,
    "variance_tests": simulate.variance_tests,
}


@pytest.mark.parametrize("name", LABS)
def test_the_seed_alone_decides_the_result(name):
    first, again, other = (LABS[name](replications=50, seed=seed).table for seed in (3, 3, 4))
    assert first.equals(again)
    assert not first.equals(other)


@pytest.mark.parametrize("name", LABS)
@pytest.mark.parametrize("option", [{"replications": 0}, {"replications": 10**9}, {"seed": -1}, {"seed": 0.5}])
def test_counts_are_checked(name, option):
    with pytest.raises(slr.DataError, match=f"{next(iter(option))} must be a whole number from"):
        LABS[name](**option)


@pytest.mark.parametrize(
    ("name", "option", "message"),
    [
        ("coverage", {"errors": "uniform"}, "Choose from: normal, heavy-tailed, skewed"),
        ("attenuation", {"error_sds": [-1]}, "cannot be negative"),
        ("lack_of_fit_power", {"levels": 2}, "levels must be a whole number from 3"),
        ("lack_of_fit_power", {"replicates": 1}, "replicates must be a whole number from 2"),
        ("normality_tests", {"sizes": [3]}, "Each size must be a whole number from 5"),
        ("split_choice", {"tries": [0]}, "Each number of tries"),
        ("variance_tests", {"ratios": [0]}, "Each ratio must be above 0"),
    ],
)
def test_settings_are_checked(name, option, message):
    with pytest.raises(slr.DataError, match=message):
        LABS[name](**option)


def test_through_the_origin_there_is_nothing_to_cover_at_zero():
    with pytest.raises(slr.DataError, match="leave 0 out"):
        simulate.coverage(course_fit("airfreight", intercept=False), at=[0, 1])


def test_a_weighted_lines_families_cover_as_normal_theory_says():
    # With known weights, one t interval and the whole Working–Hotelling band are exact (Kutner et al., 2.6 and 11.1).
    model = slr.indicator(slr.weighted(TOLUCA, weights=1 / TOLUCA.x**3), 1)
    lab = simulate.coverage(model, at=110, replications=10_000)
    for family in (("means", "individual"), ("new observations", "individual"), ("whole line", "working-hotelling")):
        assert lab.covered(*family).mean() == near(0.95, 10_000)
    # The samples vary as much as statsmodels says that they should.
    reference = sm.WLS(TOLUCA.y[1:], sm.add_constant(TOLUCA.x[1:]), TOLUCA.x[1:] ** -3).fit()
    expected = reference.get_prediction([1, 110], weights=110.0**-3)
    for target, se in (("means", expected.se_mean), ("new observations", expected.se_obs)):
        assert np.sqrt(np.mean(lab.first[target].se ** 2)) == pytest.approx(se[0], rel=0.06)


@pytest.mark.parametrize("name", simulate.__all__)
def test_each_result_can_be_pickled(name):
    given = {
        "coverage": [slr.weighted(TOLUCA)],
        "departure": ["curvature"],
        "example": ["spending"],
        "stakes": ["dependence"],
    }
    options = {"at": AT, "replications": 10, "remedies": True}
    function = getattr(simulate, name)
    known = inspect.signature(function).parameters
    result = function(*given.get(name, []), **{key: value for key, value in options.items() if key in known})
    shown = repr(result)  # which fills whatever is cached
    assert repr(pickle.loads(pickle.dumps(result))) == shown
