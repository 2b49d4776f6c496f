"""The diagnosis of a remedy. Faults are planted by construction, and figures come from statsmodels and scipy."""

import pickle
import re

import numpy as np
import pandas as pd
import pytest
import scipy.stats
import statsmodels.api as sm
from matplotlib import pyplot as plt
from statsmodels.stats.stattools import durbin_watson

import slrteach as slr

from support.cases import FILMS

TRUTHS = {
    "sound": lambda x, z: 20 + 2 * x + z,
    "funnel": lambda x, z: 20 + 2 * x + 0.4 * x * z,
    "arch": lambda x, z: 40 - (x - 5) ** 2 + z,
    "bent funnel": lambda x, z: 60 - (x - 5) ** 2 + 0.4 * x * z,
    "growth": lambda x, z: 5 * 1.3**x + z,
    "lognormal": lambda x, z: np.exp(1 + 0.3 * x + 0.4 * z),
    "slip": lambda x, z: 20 + 2 * x + z + 15 * (np.arange(len(x)) == 2),
    "walk": lambda x, z: 30 + 2 * x + np.convolve(z, 0.7 ** np.arange(12))[: len(x)],
    "seasons": lambda x, z: 30 + 2 * x + 0.3 * z + 3 * np.sin(np.arange(len(x)) / 2),
}


def drawn(truth, seed=0, n=60):
    random = np.random.RandomState(seed)
    x = random.uniform(1, 10, n)
    table = pd.DataFrame({"x": x, "y": TRUTHS[truth](x, random.normal(size=n)), "day": range(n)})
    return slr.fit(table.assign(other=random.normal(size=n)), x="x", y="y")


def weighted(fit):
    return slr.weighted(fit, weights=1 / fit.x**2)


# Each remedy, a truth that it mends, what it is then called, and the code that would apply it again.
REMEDIES = {
    "given weights": (weighted, "funnel", "line", "weighted"),
    "estimated weights": (slr.weighted, "funnel", "line", "weighted"),
    "quadratic": (slr.quadratic, "arch", "curve", "quadratic"),
    "weighted quadratic": (lambda fit: slr.quadratic(weighted(fit)), "bent funnel", "curve", "weighted|quadratic"),
    "predictor": (lambda fit: slr.add_predictor(fit, "other"), "sound", "model", "other"),
    "indicator": (lambda fit: slr.indicator(fit, 3), "slip", "line", r"without\(3\)"),
    "sandwich": (slr.sandwich, "funnel", "line", "sandwich|weighted"),
    "robust": (slr.robust, "slip", "line", "robust"),
    "exponential": (slr.exponential, "growth", "curve", "exponential"),
    "nonlinear": (lambda fit: slr.nonlinear(fit, lambda x, a, b: a * b**x, start=[5, 1.2]), "growth", "curve", "nonl"),
    "lagged": (slr.lagged, "sound", "model", "lagged|cochrane"),
    "cochrane_orcutt": (slr.cochrane_orcutt, "walk", "line", "cochrane"),
}


@pytest.mark.parametrize("name", REMEDIES)
def test_a_remedy_that_works_is_told_to_carry_on(name):
    remedy, truth, noun, _ = REMEDIES[name]
    diagnoses = [slr.diagnose(remedy(drawn(truth, seed))) for seed in range(5)]
    assert sum(each.conclusion.startswith(f"Carry on with this {noun}:") for each in diagnoses) >= 4
    copy = pickle.loads(pickle.dumps(diagnoses[0]))
    assert (copy.advice, repr(copy.steps())) == (diagnoses[0].advice, repr(diagnoses[0].steps()))


@pytest.mark.parametrize("name", REMEDIES)
def test_following_the_advice_ends_and_never_repeats_the_remedy(name):
    remedy, _, _, again = REMEDIES[name]
    steps = 0
    for truth in ("bent funnel", "lognormal", "seasons"):
        model = remedy(drawn(truth))
        advice = slr.diagnose(model, order="day").advice
        assert not any(re.search(again, each.code) for each in advice), advice
        for _ in range(5):
            results = [eval(each.code, {"slr": slr, "fit": model}) for each in advice if each.code]
            if advice[0].remedy is None:
                break
            model, steps = advice[0].remedy(model), steps + 1
            assert np.array_equal(model.e, results[0].e)
            advice = slr.diagnose(model, order="day").advice
        assert advice[0].remedy is None
    plt.close("all")
    assert steps


def test_weights_mend_the_films_funnel_but_only_the_log_mends_their_skewness():
    model = weighted(FILMS)
    diagnosis = slr.diagnose(model)
    theirs = sm.WLS(FILMS.y, sm.add_constant(FILMS.x), weights=1 / FILMS.x**2).fit().wresid
    shapiro = diagnosis.checks["normality"].tests["shapiro_wilk"]
    assert shapiro.pvalue == pytest.approx(scipy.stats.shapiro(theirs).pvalue, rel=1e-4)
    assert "normality" in diagnosis.concerns
    assert "variance" not in diagnosis.concerns
    advice = diagnosis.advice[0]
    assert re.search("unequal variance.*has gone.*there is evidence of .*non-normality", advice.reason)
    assert advice.code == 'fit.fit.transform(x="log", y="log")'
    assert slr.diagnose(advice.remedy(model)).concerns == []


@pytest.mark.parametrize(
    ("remedy", "truth", "code"),
    [
        (weighted, "bent funnel", "slr.quadratic(fit)"),
        (slr.quadratic, "bent funnel", "slr.weighted(fit)"),
        (slr.sandwich, "bent funnel", "slr.quadratic(fit)"),
        (slr.robust, "arch", "slr.quadratic(fit.fit)"),
        (slr.exponential, "lognormal", 'fit.fit.transform(y="log")'),
        (slr.exponential, "arch", "slr.quadratic(fit.fit)"),
        (slr.quadratic, "slip", "fit.without(3)"),
        (lambda fit: slr.add_predictor(fit, "other"), "lognormal", 'fit.transform(y="log")'),
        (weighted, "sound", "fit.fit"),
        (lambda fit: slr.weighted(fit, weights=1 / fit.x**5), "funnel", "slr.sandwich(fit)"),
        (
            lambda fit: weighted(fit.with_values(intercept=False)),
            "funnel",
            "fit.refit(fit.fit.with_values(intercept=True))",
        ),
    ],
)
def test_what_a_remedy_leaves_gets_its_own(remedy, truth, code):
    assert slr.diagnose(remedy(drawn(truth, n=100))).advice[0].code == code


def test_a_funnel_through_the_origin_is_weighted_through_the_origin():
    x = np.linspace(1, 10, 80)[np.random.RandomState(0).permutation(80)]
    fit = slr.fit(x=x, y=2 * x + 0.3 * x * np.random.RandomState(2).normal(size=80), intercept=False)
    advice = slr.diagnose(fit).advice[0]
    assert (advice.kind, advice.remedy(fit).intercept) == ("weights", False)
    assert slr.diagnose(weighted(fit)).advice[0].kind == "carry on"


def test_an_indicators_own_row_is_left_out_of_the_checks():
    fit = drawn("slip")
    checks = slr.diagnose(slr.indicator(fit, 3)).checks
    rest = sm.OLS(np.delete(fit.y, 2), sm.add_constant(np.delete(fit.x, 2))).fit()
    assert checks["influence"].verdict == "no evidence"
    assert checks["normality"].tests["shapiro_wilk"].statistic == pytest.approx(scipy.stats.shapiro(rest.resid)[0])


def test_the_cubic_term_of_a_weighted_quadratic_against_statsmodels():
    fit = drawn("bent funnel")
    cubic = slr.diagnose(slr.quadratic(weighted(fit))).checks["linearity"].tests["cubic"]
    assert cubic.pvalue == pytest.approx(sm.WLS(fit.y, np.vander(fit.x, 4), weights=1 / fit.x**2).fit().pvalues[0])


def test_cochrane_orcutt_is_tested_in_the_order_that_it_was_given():
    table = drawn("walk").rows.table
    model = slr.cochrane_orcutt(slr.fit(table.sample(frac=1, random_state=0), x="x", y="y"), order="day")
    e = sm.OLS(table.y, sm.add_constant(table.x)).fit().resid.to_numpy()
    adjusted = (table - e[1:] @ e[:-1] / (e[:-1] @ e[:-1]) * table.shift()).dropna()
    theirs = durbin_watson(sm.OLS(adjusted.y, sm.add_constant(adjusted.x)).fit().resid)
    assert slr.diagnose(model).checks["independence"].tests["durbin_watson"].statistic == pytest.approx(theirs)


@pytest.mark.parametrize(
    ("remedy", "truth", "check", "words"),
    [
        (slr.sandwich, "funnel", "variance", "no longer a concern"),
        (slr.lagged, "walk", "independence", "lagged Y pulls"),
        (slr.robust, "slip", "outliers", "less weight"),
    ],
)
def test_a_check_that_no_longer_applies_says_why(remedy, truth, check, words):
    fit = drawn(truth)
    assert check in slr.diagnose(fit, order="day").concerns
    after = slr.diagnose(remedy(fit), order="day").checks[check]
    assert after.verdict == "not checked"
    assert words in after.meaning


def test_a_curve_that_is_all_but_exact_is_still_diagnosed():
    x = np.array([1, 5, 2, 5, 2])
    curve = slr.nonlinear(slr.fit(x=x, y=2 * x), lambda x, a, b: a * x / (b + x), start=[10, 3])
    assert slr.diagnose(curve).conclusion.endswith(".")


@pytest.mark.parametrize("remedy", [slr.sandwich, slr.robust])
def test_a_remedy_that_only_allows_for_a_fault_does_not_blur_a_slip_that_hides_a_bend(remedy):
    x, z = np.linspace(1, 10, 40), np.random.RandomState(0).normal(size=40)
    model = remedy(slr.fit(x=x, y=20 + 2 * x + 0.05 * (x - 5) ** 2 + 0.3 * z + 15 * (np.arange(40) == 20)))
    first = slr.diagnose(model).advice[0]
    assert first.rows == (21,) and "It hides a wrong shape or scale" in first.reason
    assert slr.diagnose(first.remedy(model)).advice[0].kind in ("transform", "curve")


def test_a_bend_that_a_quadratic_leaves_at_the_end_of_x_is_not_blamed_on_the_last_point():
    # R's `women`: average weights by height, from The World Almanac (1975). In R the cubic term has p = 0.0023.
    weights = [115, 117, 120, 123, 126, 129, 132, 135, 139, 142, 146, 150, 154, 159, 164]
    curve = slr.quadratic(slr.fit(x=np.arange(58, 73), y=weights))
    first = slr.diagnose(curve).advice[0]
    assert first.code == "slr.add_predictor(fit, (fit.x - 65)**3)"
    assert first.remedy(curve).coefficients().loc["b3", "pvalue"] == pytest.approx(0.0023, abs=5e-5)
    assert slr.diagnose(first.remedy(curve)).advice[0].kind == "carry on"


@pytest.mark.parametrize("remedy", [slr.sandwich, slr.weighted])
def test_dependence_after_a_remedy_for_the_spread_has_a_remedy_in_its_place(remedy):
    advice = slr.diagnose(remedy(drawn("walk")), order="day").advice[0]
    assert advice.code == 'slr.cochrane_orcutt(fit.fit, order="day")'


def test_advice_does_not_promise_a_clean_result_that_the_next_diagnosis_would_deny():
    x, z = np.linspace(1, 10, 120), np.random.RandomState(1).normal(size=120)
    fit = slr.fit(x=x, y=np.exp(1 + 0.3 * x + 0.15 * np.cos(2.1 * (x - 5.5)) + 0.15 * z))
    first = slr.diagnose(fit).advice[0]
    assert first.transformation == {"y": "log"} and "nothing of concern" not in first.reason
    assert slr.diagnose(first.remedy(fit)).advice[0].kind != "carry on"
