"""What `hw.check` says to whatever a student types."""

from decimal import Decimal
from fractions import Fraction

import numpy as np
import pandas as pd
import pytest

import slrteach as slr
from slrteach.homework import Choice, Number, Slip

# Every student's q3 is t(0.975; 18), which is 2.101 in Kutner's Table B.2; on 19 df it is 2.093.
CRITICAL = "q3"


@pytest.fixture
def hw():
    return slr.homework.start("tests", student="s1234567", course="stat302")


@pytest.mark.parametrize(
    "answer",
    [2.101, 2.10, "2.101", " 2.101 ", np.float32(2.101), np.array(2.101), [2.101], pd.Series([2.101], index=[7]),
     Decimal("2.101"), Fraction(2101, 1000)],
    ids=repr,
)  # fmt: skip
def test_one_number_is_accepted_in_any_wrapping(hw, answer):
    assert hw.check(CRITICAL, answer).correct is True


@pytest.mark.parametrize(
    ("answer", "reply"),
    [
        (None, "Replace the three dots"),
        (..., "Replace the three dots"),
        ("  ", "Replace the three dots"),
        ("2,101", "decimal point"),
        ((2, 101), "decimal point"),
        ("2.101 minutes", "no quotes, units or words"),
        (np.array([2.101, 2.101]), "collection of 2 values"),
        (pd.DataFrame({"a": [1, 2], "b": [3, 4]}), "collection of 4 values"),
        ([], "collection of 0 values"),
        ([[1], [2, 3]], "collection of 2 values"),
        (True, "True or False"),
        (np.sum, "leave off the brackets"),
        (float("nan"), "division by 0"),
        ("inf", "division by 0"),
        pytest.param(10**400, "no ordinary number", id="huge"),
        (2j, "one number"),
        ({"t": 2.101}, "one number"),
    ],
)
def test_anything_else_gets_advice(hw, answer, reply):
    feedback = hw.check(CRITICAL, answer)
    assert feedback.correct is False
    assert reply in repr(feedback)
    assert feedback._record()["answers"] == []


def test_a_decimal_comma_between_the_brackets_gets_advice(hw):
    assert "decimal point" in repr(hw.check(CRITICAL, 2, 101))


def test_a_whole_result_is_not_a_number(hw):
    assert "Pick out the number" in repr(hw.check("q2", slr.brown_forsythe(slr.fit(hw.data, x=2, y=3))))


def test_feedback_names_the_slip_and_links_to_the_section(hw):
    feedback = hw.check(CRITICAL, 2.093)
    assert repr(feedback).splitlines() == [
        "✗ q3: 2.093 is not right yet.",
        "Likely slip: n − 1 for n − 2. The line has two estimated coefficients, and each costs a degree of freedom.",
        "Reread section 2.3 The Brown–Forsythe test.",
        "0 of 9 right so far.",
    ]
    assert 'href="../02_tests.ipynb#' in feedback._html()
    assert not feedback


@pytest.mark.parametrize(
    ("answer", "outcome", "words"),
    [
        (61.33, "right", ""),
        (61.27, "wrong", "a slip"),
        (61.3, "wrong", "Give four significant digits"),
        (61, "wrong", "You are close"),
        (70, "wrong", "a hint"),
    ],
)
def test_rounding_never_turns_a_slip_into_a_right_answer(answer, outcome, words):
    verdict = Number("", 61.33, tolerance=0.01, slips=[Slip("a slip", 61.27)], hint="a hint").judge(answer)
    assert verdict.outcome == outcome
    assert words in " ".join([verdict.advice, *(slip.name for slip in verdict.slips)])


@pytest.mark.parametrize(
    ("key", "answer", "is_right"),
    [(0.7071, 0.71, True), (0.7071, 0.7, False), (14.84, 14.8, True), (14.84, 15, False), (0.01653, 0.02, False),
     (0.01653, 0.0165, True), (0.003, 0, False), (-3.4138, -3.41, True), (-3.4138, 3.41, False)],
)  # fmt: skip
def test_three_digits_or_two_decimals_are_enough(key, answer, is_right):
    assert (Number("", key, tolerance=0).judge(answer).outcome == "right") is is_right


def test_two_slips_that_give_one_answer_are_both_named():
    verdict = Number("", 1, slips=[Slip("first", 2.001), Slip("second", 2), Slip("third", 3)]).judge(2)
    assert [slip.name for slip in verdict.slips] == ["second", "first"]


@pytest.mark.parametrize("answer", ["Do Not Reject", " do_not_reject ", "fail to reject H0", "don’t reject H₀."])
def test_a_decision_may_be_worded_freely(answer):
    assert Choice("", "do not reject", options=["reject", "do not reject"]).judge(answer).outcome == "right"


@pytest.mark.parametrize(
    ("answer", "reply"),
    [("accept H0", "never accepts"), ("rejct", 'Did you mean "reject"?'), (True, "with its quotes")],
)
def test_an_unknown_choice_gets_the_list(hw, answer, reply):
    said = repr(hw.check("q4", answer))
    assert reply in said
    assert '"reject" and "do not reject"' in said


def test_a_written_answer_is_noted_and_not_judged(hw):
    assert hw.check("q10", "\nThe spread is steady.\n").correct is None
    assert "between the triple quotes" in repr(hw.check("q10", "\n\n"))
    assert "shorten it" in repr(hw.check("q10", "words " * 5000))
    assert hw.progress()._record()["answers"][0]["value"] == "The spread is steady."


def test_progress_follows_the_last_answer_and_a_blank_erases_nothing(hw):
    hw.check(CRITICAL, 1.734)
    assert "Formal tests: 0 of 9 right" in repr(hw.progress())
    assert "The count leaves out written answers" in repr(hw.progress())
    assert "1 of 9 right so far" in repr(hw.check(" Q3 ", 2.101))
    hw.check(CRITICAL, ...)
    hw.check("q2", "1,5")
    assert "Formal tests: 1 of 9 right" in repr(hw.progress())
    assert "not understood" in repr(hw.progress())
    assert "Still to do: q1, q2, q4," in repr(hw.progress())


@pytest.mark.parametrize("question", ["q11", 2.101, None, ["q1"]])
def test_an_unknown_question_lists_the_known_ones(hw, question):
    with pytest.raises(slr.DataError, match=r"q1, q2, .* and q10"):
        hw.check(question, 1)


def test_changing_the_data_does_not_change_the_keys(hw):
    before = hw.progress()._record()["data"]
    hw.data["minutes"] = 0
    assert hw._paper.data["minutes"].min() > 0
    assert hw.progress()._record()["data"] == before


def test_the_placeholders_are_pointed_out_at_every_step():
    hw = slr.homework.start("tests", student="YOUR ID", course="stat302")
    for shown in (hw, hw.check(CRITICAL, 2.101), hw.progress()):
        assert "first type your ID at the top" in " ".join(repr(shown).split())
    assert "first type the course name" in repr(slr.homework.start("tests", student="s1", course="YOUR COURSE"))


def test_an_id_stays_text():
    html = slr.homework.start("tests", student="<b>$x$</b>", course="<i>")._html()
    assert "<b>$" not in html
    assert "<i>" not in html


@pytest.mark.parametrize(
    ("name", "student", "course", "reply"),
    [
        ("lack_of_fti", "s1", "c", "Did you mean 'lack_of_fit'"),
        ("tests", " ", "c", "student ID is empty"),
        ("tests", None, "c", "student ID between quotes"),
        ("tests", 1.5, "c", "student ID between quotes"),
        ("tests", "s1", "", "course name is empty"),
        ("tests", "s\x001", "c", "invisible character"),
    ],
)
def test_a_bad_start_says_what_to_type(name, student, course, reply):
    with pytest.raises(slr.DataError, match=reply):
        slr.homework.start(name, student=student, course=course)


@pytest.mark.parametrize(
    ("key", "answer", "is_blamed"),
    [(0.3197, 0.3, True), (0.3197, 0.31, True), (-14.84, -15, True), (14.84, 14, True), (1234.5, 1200, True),
     (0.3197, 0.3151, False), (0.3197, 0.32461, False), (0.3197, 0.33, False), (0.3197, -0.3, False),
     (0.6, 1, False), (0.3197, 0, False), (61.33, 62, False), (1.95, 1, False), (199, 100, False)],
)  # fmt: skip
def test_rounding_is_blamed_only_where_rounding_the_key_gives_the_answer(key, answer, is_blamed):
    verdict = Number("", key, hint="a hint").judge(answer)
    assert verdict.outcome == "wrong"
    assert ("rounded too far" in verdict.advice, "a hint" in verdict.advice) == (is_blamed, not is_blamed)


@pytest.mark.parametrize(
    ("answer", "slips"),
    [(1.2012345, ["subtle"]), (1.20123, ["subtle"]), (1.201, []), (1.20124, []), (1.2, []), (1.2512345, ["far"])],
)
def test_a_slip_within_the_tolerance_is_known_by_its_digits_alone(answer, slips):
    known = [Slip("subtle", 1.2012345, subtle=True), Slip("far", 1.2512345), Slip("beside it", 1.2513)]
    verdict = Number("", 1.2001, tolerance=0.005, slips=known).judge(answer)
    assert (verdict.outcome, [slip.name for slip in verdict.slips]) == ("wrong" if slips else "right", slips)
