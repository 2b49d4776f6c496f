"""The advice on data whose fault is known: from the course's syllabus, from Anscombe (1973), or by construction."""

import re

import numpy as np
import pytest

import slrteach as slr

# Anscombe (1973), "Graphs in Statistical Analysis", as in R's data set `anscombe`.
X = [10, 8, 13, 9, 11, 14, 6, 4, 12, 7, 5]
ANSCOMBE = {
    1: (X, [8.04, 6.95, 7.58, 8.81, 8.33, 9.96, 7.24, 4.26, 10.84, 4.82, 5.68]),
    2: (X, [9.14, 8.14, 8.74, 8.77, 9.26, 8.10, 6.13, 3.10, 9.13, 7.26, 4.74]),
    3: (X, [7.46, 6.77, 12.74, 7.11, 7.81, 8.84, 6.08, 5.39, 8.15, 6.42, 5.73]),
    4: ([8] * 7 + [19] + [8] * 3, [6.58, 5.76, 7.71, 8.84, 8.47, 7.04, 5.25, 12.50, 5.56, 7.91, 6.89]),
}


def course(name):
    usual = slr.datasets().loc[name]
    return slr.fit(slr.load(name), x=usual.x, y=usual.y)


def anscombe(number):
    x, y = ANSCOMBE[number]
    return slr.diagnose(slr.fit(x=x, y=y))


def simulated(response, n=120, seed=0):
    random = np.random.RandomState(seed)
    x = random.uniform(1, 10, n)
    return slr.fit(x=x, y=response(x, random.normal(size=n)))


def test_the_films_need_logs_and_logs_mend_them():
    films = course("bollywood")
    diagnosis = slr.diagnose(films)
    assert {"variance", "normality", "outliers"} <= set(diagnosis.concerns)
    assert diagnosis.advice[0].transformation == {"x": "log", "y": "log"}
    [echo] = [check.remedy for check in diagnosis.checks.values() if "echo of the wrong scale" in check.remedy]
    assert "the outlier" in echo
    assert slr.diagnose(eval(diagnosis.advice[0].code, {"fit": films})).concerns == []


def test_log_gross_alone_still_curves_and_gets_no_second_log():
    diagnosis = slr.diagnose(course("bollywood").transform(y="log"))
    assert diagnosis.concerns == ["linearity"]
    assert [advice.transformation for advice in diagnosis.advice] == [{"x": "log"}]


def test_the_bank_needs_a_curve_since_it_rises_and_falls():
    diagnosis = slr.diagnose(course("bank"))
    assert diagnosis.concerns == ["linearity"]
    assert diagnosis.checks["linearity"].tests["lack_of_fit"].statistic == pytest.approx(14.80, abs=0.005)  # Kutner
    [advice] = diagnosis.advice
    assert advice.code == "slr.quadratic(fit)"
    assert "both up and down" in advice.reason
    assert any("other tests are unreliable" in note for note in diagnosis.notes)


def test_heights_curve_although_nothing_is_replicated():
    diagnosis = slr.diagnose(course("heights"))
    linearity = diagnosis.checks["linearity"]
    assert diagnosis.concerns == ["linearity"]
    assert linearity.tests["curvature"].statistic == pytest.approx(9.72, abs=0.005)  # R's lm()
    assert "needs replicates" in linearity.evidence[1]
    assert diagnosis.conclusion.startswith("Fit a curve")
    assert "up and down" not in diagnosis.advice[0].reason


def test_toluca_shows_nothing_but_is_small():
    diagnosis = slr.diagnose(course("toluca"), order="run")
    assert {check.verdict for check in diagnosis.checks.values()} == {"no evidence"}
    assert diagnosis.checks["independence"].tests["durbin_watson"].pvalue == pytest.approx(0.0808, abs=5e-5)  # lmtest
    assert diagnosis.conclusion.startswith("Carry on")
    assert "With only 25 points the tests have little power" in diagnosis.notes[0]


def test_anscombes_first_set_is_sound():
    assert anscombe(1).concerns == []


def test_anscombes_second_set_is_a_curve():
    assert anscombe(2).concerns == ["linearity"]
    assert anscombe(2).advice[0].code == "slr.quadratic(fit)"


def test_anscombes_third_set_has_an_outlier_that_the_rule_of_three_misses():
    diagnosis = anscombe(3)
    assert "Beyond ±3 √MSE: none" in diagnosis.checks["outliers"].evidence
    [advice] = diagnosis.advice
    assert advice.action == "Check row 3: it is an outlier."
    assert "from 0.5 to 0.345" in advice.reason  # Anscombe gives 4 + 0.346x for the other ten; R gives 0.34539
    assert "echo of one point" in diagnosis.checks["normality"].remedy


def test_anscombes_fourth_set_hangs_on_one_point():
    diagnosis = anscombe(4)
    assert diagnosis.concerns == ["influence"]
    assert diagnosis.conclusion.startswith("Check row 8")
    assert "high leverage" in diagnosis.advice[0].reason
    assert diagnosis.checks["linearity"].verdict == diagnosis.checks["variance"].verdict == "not checked"


def spiked(rows):
    return lambda x, e: 20 + x + e + 10 * np.isin(np.arange(len(x)), rows)


@pytest.mark.parametrize(
    ("response", "wanted"),
    [
        (lambda x, e: 20 + 8 * np.log(x) + e, r"Straighten the curve: try y against ln\(x\)"),
        (lambda x, e: 30 - 0.5 * (x - 5.5) ** 2 + e, "Fit a curve"),
        (lambda x, e: np.exp(0.3 * x + 0.4 * e), r"Transform: try ln\(y\) against x"),
        (lambda x, e: x + 0.5 * x * e, "Use weighted least squares"),
        (spiked([4]), "Check row 5: it is an outlier"),
        (spiked([4, 9]), "Check row 5 and row 10: they are outliers"),
        (lambda x, e: 30 + 0.12 * (x - 5.5) ** 3 + e, "Look at the shape|Fit a curve"),
    ],
    ids=["log x", "arch", "log y", "funnel", "one outlier", "two outliers", "S shape"],
)
def test_a_planted_fault_gets_its_remedy_in_most_samples(response, wanted):
    conclusions = [slr.diagnose(simulated(response, seed=seed)).conclusion for seed in range(20)]
    assert sum(bool(re.match(wanted, conclusion)) for conclusion in conclusions) >= 15, conclusions


def test_a_sound_model_is_seldom_told_to_change():
    diagnoses = [slr.diagnose(simulated(lambda x, e: 20 + x + e, 40, seed)) for seed in range(100)]
    sound = [diagnosis for diagnosis in diagnoses if diagnosis.advice[0].kind == "carry on"]
    assert len(sound) >= 90
    doubted = [diagnosis for diagnosis in sound if diagnosis.concerns]
    assert doubted
    for diagnosis in doubted:
        assert "borderline" in diagnosis.conclusion
        assert "may be chance" in diagnosis.checks[diagnosis.concerns[0]].remedy


def test_a_slip_in_x_is_blamed_for_the_curvature_that_it_causes():
    toluca = slr.load("toluca")
    toluca.loc[0, "lot_size"] = 800
    diagnosis = slr.diagnose(slr.fit(toluca, x="lot_size", y="work_hours"))
    assert "linearity" in diagnosis.concerns
    assert diagnosis.conclusion == "Check row 1: the line leans on this one point."


def test_heavy_tails_are_not_taken_for_unequal_variance():
    checks = []
    for seed in range(30):
        random = np.random.RandomState(seed)
        x = random.uniform(1, 10, 200)
        checks.append(slr.diagnose(slr.fit(x=x, y=x + random.standard_t(3, 200))).checks["variance"])
    assert sum(check.tests["breusch_pagan"].reject for check in checks) >= 8
    assert sum(check.verdict == "concern" for check in checks) <= 4


def test_dependence_comes_before_what_it_sets_off():
    sales = slr.fit(slr.simulate.example("sales"), x="adverts", y="sales")  # a straight line with AR(1) errors
    assert slr.diagnose(sales, order="month").conclusion == "Allow for the dependence in time."
    assert slr.diagnose(sales).checks["independence"].verdict == "not checked"


def test_a_curve_in_time_comes_before_the_dependence_that_it_causes():
    diagnosis = slr.diagnose(course("heights"), order="height")
    assert diagnosis.concerns == ["linearity", "independence"]
    assert diagnosis.conclusion.startswith("Fit a curve")
    assert diagnosis.advice[-1].action == "Then test for dependence again."


def test_alternating_errors_are_noticed():
    fit = simulated(lambda x, e: x + e + 2 * (-1) ** np.arange(len(x)))
    assert "opposite signs" in slr.diagnose(fit, order=range(fit.n)).checks["independence"].meaning


@pytest.mark.parametrize(
    ("check", "response"),
    [
        ("linearity", lambda x, e: x + 0.005 * x**2 + e),
        ("variance", lambda x, e: x + (1 + 0.01 * x) * e),
        ("normality", lambda x, e: x + e + 0.02 * e**2),
        ("independence", lambda x, e: x + e + 0.025 * np.roll(e, 1)),
    ],
)
def test_a_tiny_fault_in_a_huge_sample_is_slight(check, response):
    diagnosis = slr.diagnose(simulated(response, 100_000), order=np.arange(100_000))
    assert any(test.reject for test in diagnosis.checks[check].tests.values())
    assert diagnosis.checks[check].verdict == "slight"
    assert diagnosis.conclusion.startswith("Carry on")


def test_a_large_fault_in_a_huge_sample_is_not():
    advice = slr.diagnose(simulated(lambda x, e: np.exp(0.3 * x + 0.4 * e), 50_000)).advice[0]
    assert advice.transformation == {"y": "log"}
    assert "tried on a random" in advice.reason


def test_a_yes_or_no_response_needs_another_model():
    assert "logistic" in slr.diagnose(simulated(lambda x, e: 1.0 * (x + 2 * e > 5))).advice[0].reason


def test_a_line_forced_through_the_origin():
    forced = slr.diagnose(course("airfreight").with_values(intercept=False))  # its intercept is 10.2, with se 0.66
    assert forced.conclusion == "Fit again with an intercept."
    assert slr.diagnose(simulated(lambda x, e: 2 * x + e).with_values(intercept=False)).concerns == []
