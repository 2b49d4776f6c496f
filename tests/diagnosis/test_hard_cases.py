"""Faults that hide or mimic each other, planted by construction, and advice that must read as one piece."""

import re
from collections import Counter

import numpy as np
import pytest

import slrteach as slr


def drawn(response, seed, n=50):
    random = np.random.RandomState(seed)
    x = random.uniform(1, 10, n)
    return slr.fit(x=x, y=response(x, random.normal(size=n), np.arange(n) == 0))


@pytest.mark.parametrize(
    ("response", "code"),
    [
        (lambda x, z, slip: 2 * x - 0.7 * (x - 5) ** 2 + 2 * z + 80 * slip, "slr.quadratic"),
        (lambda x, z, slip: 10 + 8 * np.log(x) + z + 8 * slip, 'transform(x="log")'),
        (lambda x, z, slip: np.exp(1 + 0.3 * x + 0.3 * z) / (1 + 9 * slip), 'transform(y="log")'),
    ],
    ids=["a hidden bend", "ln X", "ln Y, with a value that is ten times too small"],
)
def test_a_slip_and_a_second_fault_are_both_named(response, code):
    both = [slr.diagnose(drawn(response, seed)).advice for seed in range(10)]
    right = [any(code in each.code for each in advice) and (1,) in [each.rows for each in advice] for advice in both]
    assert sum(right) >= 8, both


def test_a_kink_is_placed_and_its_remedy_finds_both_slopes():
    fit = drawn(lambda x, z, _: x + 4 * np.maximum(x - 7, 0) + 0.3 * z, 0, n=100)
    advice = slr.diagnose(fit).advice[0]
    assert float(re.search(r"near x = (.+)\.$", advice.action)[1]) == pytest.approx(7, abs=0.2)
    assert advice.remedy(fit).coefficients().estimate.tolist()[1:] == pytest.approx([1, 4], abs=0.25)


def sales(seed):
    """Sales follow a power of the price, which is seldom cut."""
    random = np.random.RandomState(seed)
    price = np.r_[random.uniform(0.66, 0.84, 46), random.uniform(0.55, 0.6, 6)]
    return slr.fit(x=price, y=100 * price**-6 * np.exp(0.25 * random.normal(size=52)))


def test_the_lowest_prices_are_the_end_of_a_curve_and_not_outliers():
    all_advice = [slr.diagnose(sales(seed)).advice for seed in range(10)]
    assert [advice[0].kind for advice in all_advice].count("transform") >= 9
    assert sum({"x": "log", "y": "log"} in [each.transformation for each in advice] for advice in all_advice) >= 8


def test_a_point_that_rules_the_line_is_never_told_to_carry_on():
    # Huber's example, from Robust Statistics (1981). R gives a Cook's distance of 26.4.
    diagnosis = slr.diagnose(slr.fit(x=[-4, -3, -2, -1, 0, 10], y=[2.48, 0.73, -0.04, -1.44, -1.32, 0]))
    assert diagnosis.conclusion == "Check row 6: the line leans on this one point."


@pytest.mark.parametrize("x", [np.arange(1950.0, 2030), np.sqrt(np.arange(1, 81))], ids=["years", "uneven times"])
def test_waves_along_x_are_found_with_no_time_order(x):
    errors = [
        np.convolve(np.random.RandomState(seed).normal(size=99), 0.85 ** np.arange(20), "valid") for seed in range(8)
    ]
    kinds = [slr.diagnose(slr.fit(x=x, y=x + e)).advice[0].kind for e in errors]
    assert kinds.count("dependence") >= 6, kinds
    assert "carry on" not in kinds


def test_an_interval_that_the_search_cut_short_is_not_quoted_as_whole():
    reason = slr.diagnose(drawn(lambda x, z, _: np.sqrt(10 * x - 6 + 1.5 * z), 0)).advice[0].reason
    assert "Box–Cox puts λ at 1." in reason
    assert "goes on beyond 2" in reason


MIXED = [
    lambda x, z, slip: x + z,
    lambda x, z, slip: x + np.exp(z),
    lambda x, z, slip: np.exp(0.3 * x + 0.5 * z),
    lambda x, z, slip: x + np.sin(3 * x) + 0.2 * x * z,
    lambda x, z, slip: 0.1 * x**2 + z + 7 * slip,
    lambda x, z, slip: x + z**3,
]


@pytest.fixture(scope="module")
def diagnoses():
    return [slr.diagnose(drawn(response, n, n)) for response in MIXED for n in (8, 12, 20, 30, 45, 70)]


def test_carry_on_never_stands_beside_strong_evidence(diagnoses):
    doubted = [each for each in diagnoses if each.concerns and each.advice[0].kind == "carry on"]
    assert doubted
    for diagnosis in doubted:
        tests = [test for name in diagnosis.concerns for test in diagnosis.checks[name].tests.values()]
        assert all(test.pvalue >= 0.005 for test in tests)
        assert slr.influence(diagnosis.fit).table.cooks_distance.max() < 10


def test_each_thing_is_said_once(diagnoses):
    for diagnosis in diagnoses:
        parts = [f"{each.action} {each.reason}" for each in diagnosis.advice]
        parts += [f"{check.meaning} {check.remedy}" for check in diagnosis.checks.values()]
        sentences = Counter(filter(None, re.split(r"(?<=\.) +", " ".join(parts))))
        assert sentences.most_common(1)[0][1] == 1, sentences.most_common(1)
        assert not re.search(r"and 1 more|\. It removes|fault too, keep", " ".join(parts))


def test_no_remedy_is_offered_after_saying_that_none_fits():
    batch, unclear = np.repeat(np.arange(30), 3), []
    for seed in range(12):
        random = np.random.RandomState(seed)
        y = 50 + batch + random.normal(size=30)[batch] + (0.7 + batch / 50) * random.normal(size=90)
        advice = slr.diagnose(slr.fit(x=batch, y=y)).advice
        unclear += [advice] if advice[0].kind == "unclear" else []
    assert len(unclear) >= 3
    assert not any(each.remedy for advice in unclear for each in advice)
