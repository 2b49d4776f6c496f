"""Each explanation wins where it is true, by construction, and what it advises can be done."""

import numpy as np
import pandas as pd
import pytest
import statsmodels.api as sm
from matplotlib import pyplot as plt

import slrteach as slr
from slrteach.diagnosis import rival_errors, rival_points, rival_scales, rival_shapes
from slrteach.diagnosis.subject import Subject


def walk(z):
    return pd.Series(z).ewm(alpha=0.25, adjust=False).mean().to_numpy() * 4  # AR(1), with ρ = 0.75


TRUTHS = {
    "weights": lambda x, z: 40 - 2 * x + 0.4 * x * z,
    "transform": lambda x, z: np.exp(4 - 0.35 * x + 0.25 * z),
    "curve": lambda x, z: 5 + 0.4 * (x - 4) ** 2 + 1.5 * z,
    "points": lambda x, z: 30 + x + z - 8 * (x >= np.sort(x)[-3]),
    "dependence": lambda x, z: 30 + x + walk(z),
    "skewed": lambda x, z: 30 + x + np.exp(0.8 * z),
    "shift": lambda x, z: 30 + x + z + 7 * (np.arange(len(x)) > 25),
    "clusters": lambda x, z: 30 + x + z + 7 * (np.round(1000 * x) % 2),
}


def drawn(response, seed, n=60, intercept=True):
    random = np.random.RandomState(seed)
    x = random.uniform(1, 10, n)
    table = pd.DataFrame({"x": x, "y": response(x, random.normal(size=n)), 'the "day"': range(n)})
    return slr.fit(table, x="x", y="y", intercept=intercept)


@pytest.mark.parametrize("kind", TRUTHS)
def test_the_true_explanation_comes_first_in_most_samples(kind):
    kinds = [slr.diagnose(drawn(TRUTHS[kind], seed), order=3).advice[0].kind for seed in range(20)]
    assert kinds.count(kind) >= 17, kinds


def test_one_flat_band_of_errors_is_not_two_clusters():
    fits = [drawn(lambda x, z: x + z.argsort().argsort() / 50, seed, n=200) for seed in range(10)]
    assert {slr.diagnose(fit).advice[0].kind for fit in fits} == {"tails"}


def test_a_close_call_names_the_runner_up():
    first, second = slr.diagnose(slr.fit(slr.load("transit"), x="maps", y="ridership_increase")).advice
    assert (first.kind, second.kind) == ("curve", "transform")
    assert second.action.startswith("Or, as a close runner-up, try")


def test_a_strong_fault_that_nothing_explains_is_not_given_a_remedy():
    random = np.random.RandomState(0)
    batch = np.repeat(np.arange(40), 4)  # each level of X has an error of its own
    diagnosis = slr.diagnose(slr.fit(x=batch, y=50 + batch + random.normal(size=40)[batch] + random.normal(size=160)))
    assert diagnosis.advice[0].kind == "unclear"


DAYS = np.arange(60.0)
CURVES = {
    "a log that starts at X = 0": lambda z: 5 * np.log(DAYS + 1) + 0.3 * z,
    "a plateau": lambda z: 10 - 10 * np.exp(-DAYS / 6) + 0.4 * z,
    "a corner": lambda z: np.maximum(DAYS, 48) + z,
    "growth with a negative start": lambda z: np.exp(DAYS / 15 + 0.2 * z) - 20,
}


@pytest.mark.parametrize("name", CURVES)
def test_the_end_of_a_curve_is_not_blamed_on_outliers_or_the_spread(name):
    fits = [slr.fit(x=DAYS, y=CURVES[name](np.random.RandomState(seed).normal(size=60))) for seed in range(20)]
    kinds = [slr.diagnose(fit).advice[0].kind for fit in fits]
    assert kinds.count("points") + kinds.count("weights") <= 3, kinds


def test_an_x_that_starts_at_zero_is_shifted_for_its_log():
    fit = slr.fit(x=DAYS, y=CURVES["a log that starts at X = 0"](np.random.RandomState(0).normal(size=60)))
    advice = slr.diagnose(fit).advice[0]
    assert "ln(x + 1)" in advice.action
    assert eval(advice.code, {"slr": slr, "fit": fit}).b1 == pytest.approx(5, abs=0.15)


def test_dates_as_x_give_the_time_order():
    steps = np.random.RandomState(0).normal(size=60)
    table = pd.DataFrame({"day": pd.date_range("2024-01-01", periods=60), "y": steps.cumsum()})
    fit = slr.fit(table.sample(frac=1, random_state=0), x="day", y="y")
    advice = slr.diagnose(fit).advice[0]
    assert advice.code == 'slr.cochrane_orcutt(fit, order="day")'
    assert slr.diagnose(slr.fit(pd.concat([table, table]), x="day", y="y")).order is None


def test_a_glaring_slip_among_four_points_is_named():
    assert slr.diagnose(slr.fit(x=[1, 2, 3, 4], y=[2.1, 3.9, 62, 8.1])).advice[0].rows == (3,)


def test_dependence_that_an_outlier_hides_comes_next():
    fit = drawn(lambda x, z: 2 * x + walk(z) + 80 * (np.arange(60) == 10), 0)
    diagnosis = slr.diagnose(fit, order=3)
    assert not diagnosis.checks["independence"].tests["durbin_watson"].reject
    assert "Without row 11, there is evidence against independent" in diagnosis.checks["independence"].meaning
    assert [advice.code for advice in diagnosis.advice] == [
        "fit.without(11)",
        "slr.cochrane_orcutt(fit.without(11), order=3)",
    ]


AWKWARD = {
    "a spread that starts at 0": lambda x, z: 2 * x + 0.05 * x**3 * z,
    "a spread that ends at 0": lambda x, z: 2 * x + 0.05 * (10 - x) ** 3 * z,
    "a random walk": lambda x, z: 2 * x + z.cumsum(),
    "a drift": lambda x, z: 2 * x + z + np.linspace(-4, 4, len(x)),
    "whole numbers": lambda x, z: np.round(z / 2),
    "waves": lambda x, z: 2 * x + 4 * np.sin(2 * x) + z,
}


@pytest.mark.filterwarnings("ignore::slrteach.DataWarning")
@pytest.mark.parametrize("response", (TRUTHS | AWKWARD).values(), ids=TRUTHS | AWKWARD)
def test_the_code_in_the_advice_runs(response):
    ran = 0
    for seed, (n, intercept, order) in enumerate([(12, True, None), (60, False, 'the "day"'), (80, True, 'the "day"')]):
        fit = drawn(response, seed, n, intercept)
        for advice in slr.diagnose(fit, order=order).advice:
            if advice.code:
                eval(advice.code, {"slr": slr, "fit": fit})
                ran += 1
    plt.close("all")
    assert ran


def test_the_rivals_sums_of_squares_against_statsmodels():
    fit = drawn(TRUTHS["points"], 0)
    design = sm.add_constant(fit.x)
    for group in rival_points.groups(Subject(fit)):
        rest = ~np.isin(np.arange(1, 61), group.advise().rows)
        assert group.sse == pytest.approx(sm.OLS(fit.y[rest], design[rest]).fit().ssr)
    steps = [sm.OLS(fit.y, np.c_[design, fit.x <= cut]).fit().ssr for cut in np.sort(fit.x)[8:51]]
    assert next(rival_shapes.two_lines(Subject(fit), None)).sse == pytest.approx(min(steps))


def test_a_log_is_put_on_the_scale_of_y():
    fit = drawn(TRUTHS["transform"], 0)
    log = next(
        rival for rival in rival_scales.scales(Subject(fit), 0.05) if rival.advise().transformation == {"y": "log"}
    )
    standardized = np.exp(np.log(fit.y).mean()) * np.log(fit.y)  # Kutner et al., formula 3.36
    assert log.sse == pytest.approx(sm.OLS(standardized, sm.add_constant(fit.x)).fit().ssr)


def test_dependent_errors_reach_the_likelihood_of_statsmodels_arima():
    fit = drawn(TRUTHS["dependence"], 0)
    sse = rival_errors.autocorrelation(Subject(fit), np.arange(60), None).sse
    likelihood = sm.tsa.ARIMA(fit.y, fit.x, order=(1, 0, 0)).fit().llf
    assert -30 * (np.log(2 * np.pi * sse / 60) + 1) == pytest.approx(likelihood, abs=0.05)
