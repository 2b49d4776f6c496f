"""Worked steps: their arithmetic is right as shown, and they typeset."""

import re
from xml.etree import ElementTree

import numpy as np
import pytest
from latex2mathml.converter import convert

import slrteach as slr
from slrteach.display.result import Result
from slrteach.display.steps import plain_formula

from support.board import claims, evaluate, holds
from support.cases import FILMS, LOGS, TOLUCA
from support.gallery import FITS, PLAIN_VALUES, REFUSED, SOURCES, VARIANTS, formulas, results_from

each_source = pytest.mark.parametrize("source", SOURCES)


def kinds_of(base):
    for kind in base.__subclasses__():
        yield kind
        yield from kinds_of(kind)


def test_the_gallery_has_every_kind_of_result():
    shown = {
        kind for source in ("toluca", "labs") for result in results_from(source).values() for kind in type(result).mro()
    }
    layers = ("slrteach.stats", "slrteach.simulate")
    assert {k for k in kinds_of(Result) if k.__module__.startswith(layers)} <= shown


@pytest.mark.parametrize(
    ("formula", "verdicts"),
    [
        (r"s = \sqrt{\frac{a}{b}} = \sqrt{\frac{18}{2}} = 3", [True]),
        (r"s = \sqrt{\frac{18}{2}} = 3.01", [False]),
        (r"v = 2 \left(1 + \frac{(-3)^2}{9}\right) = 4 \qquad w = 2 \times 10^{-5} = 0.0002", [True, False]),
        (r"|t^*| = 2.5 \le t(0.975;\ 23) = 2.0687", [False, True]),
        (r"b \pm t \, s = 10 \pm 2 \times 3 = 4 \ \text{to} \ 17", [True, False]),
    ],
)
def test_the_calculator_tells_right_from_wrong(formula, verdicts):
    assert [holds(*claim) for claim in claims(formula)] == verdicts


@each_source
def test_the_numbers_in_each_line_give_its_result(source):
    wrong, unchecked = [], []
    for name, result in results_from(source).items():
        verdicts = [(formula, holds(*claim)) for formula in formulas(result) for claim in claims(formula)]
        wrong += [(name, formula) for formula, right in verdicts if not right]
        unchecked += [] if verdicts else [name]
    assert (wrong, unchecked) == ([], [])


def test_close_numbers_keep_enough_digits_for_their_difference():
    # Among small samples, some have nearly equal mean deviations or an intercept near 0.
    for seed in range(60):
        fit = slr.fit(x=range(1, 13), y=np.arange(1, 13) / 7 + np.random.RandomState(seed).normal(0, 0.3, 12))
        for formula in formulas(fit) + formulas(slr.brown_forsythe(fit)):
            assert all(holds(*claim) for claim in claims(formula)), formula


def test_time_stamps_keep_enough_digits_to_work_an_inverse_prediction():
    result = slr.inverse_prediction(FITS["time stamps"], y=300)
    *_, worked, shown = formulas(result)[0].split(" = ")
    assert [evaluate(worked), evaluate(shown)] == pytest.approx([result.estimate] * 2, rel=0, abs=0.002 * result.se)


@each_source
def test_every_formula_converts_to_mathml_with_no_command_left_over(source):
    for formula in {formula for result in results_from(source).values() for formula in formulas(result)}:
        assert "\\" not in "".join(ElementTree.fromstring(convert(formula)).itertext()), formula
        assert formula.count("{") == formula.count("}") and formula.count(r"\left") == formula.count(r"\right")


@each_source
def test_printed_steps_hold_no_latex(source):
    for result in results_from(source).values():
        assert not re.findall(r"\\|\$|\b(?:frac|sqrt|bar|hat|tilde|nan|inf|None|float64)\b", repr(result.steps()))


@each_source
def test_a_notebook_gets_every_formula_and_the_conclusion(source):
    for result in results_from(source).values():
        steps = result.steps()
        assert re.findall(r"^\$\$(.+)\$\$$", steps._repr_markdown_(), flags=re.MULTILINE) == formulas(result)
        assert steps.steps[-1].text.endswith(result.equation if isinstance(result, slr.Fit) else result.conclusion)


@pytest.mark.parametrize("source", FITS)
def test_no_result_drops_out_of_these_tests(source):
    assert VARIANTS.keys() - results_from(source).keys() == PLAIN_VALUES | REFUSED.get(source, set())


@each_source
def test_a_test_runs_from_hypotheses_to_rule_to_verdict(source):
    results = results_from(source).values()
    tests = [result for result in results if hasattr(result, "reject")]
    assert tests or source == "labs"
    for test in tests:
        first, *_, rule, last = test.steps().steps
        assert [first.heading, rule.heading, last.heading] == ["Hypotheses", "Decision rule", "Conclusion"]
        assert last.text.startswith("Reject H₀." if test.reject else "Do not reject H₀.")


@pytest.mark.parametrize(
    ("result", "lines"),
    [
        (slr.breusch_pagan(FILMS), ["(70664.39/55)²", "= 32.2279", "X² = 32.2279 > χ²(0.95; 1) = 3.841"]),
        (slr.brown_forsythe(FILMS, split=25), ["(10.0418 - 34.5666)", "= -3.4138", "> t(0.975; 53) = 2.0057"]),
        (slr.lack_of_fit(FILMS), ["SSLF = SSE - SSPE = 70664.39 - 3262.22 = 67402.17", "F(0.95; 38, 15) = 2.211"]),
        (slr.joint_intervals(LOGS), ["t(0.9875; 53) = 2.3069", "1.4645 ± 2.3069 × 0.1327"]),
    ],
    ids=lambda value: type(value).__name__,
)
def test_lines_read_as_in_the_published_course_notes(result, lines):
    assert [line for line in lines if line not in repr(result.steps())] == []


def test_lowess_can_be_worked_at_any_point_of_its_curve():
    curve = slr.lowess(TOLUCA)
    *_, shown = curve.steps(focus=120).steps[2].formulas[0].split(" = ")
    assert evaluate(shown) == pytest.approx(curve.y[-1], abs=0.0001)


@pytest.mark.parametrize(
    ("latex", "plain"),
    [
        (r"s\{b_1\} = \sqrt{\frac{MSE}{S_{xx}}}", "s{b_1} = √(MSE/S_xx)"),
        (r"\frac{a + b}{n - 2} \le \chi^2", "(a + b)/(n - 2) ≤ χ²"),
        (r"x^{2.5} \times 10^{-5}", "x^2.5 × 10^(-5)"),
    ],
)
def test_plain_formulas_keep_their_meaning(latex, plain):
    assert plain_formula(latex) == plain
