"""`slr.practice`, with its buttons pressed from Python."""

import html
import re

import ipywidgets as widgets
import pytest

import slrteach as slr
from slrteach.homework import Number
from slrteach.problems.boxes import for_a_box
from slrteach.problems.catalogue import all_kinds, kinds_of
from slrteach.resources import course_folder

from support.answers import NOT_NUMBERS, TYPED
from support.sheet import Sheet
from support.solvers.tests import brown_forsythe

# The sections that must have a problem.
CORE = "0.6 1.3 1.4 1.7 2.1 2.3 2.4 2.5 3.3 3.4 4.2 4.4 5.2 6.2 6.3 6.4 7.1 7.3"


def within(widget, kind):
    found = [widget] if isinstance(widget, kind) else []
    return found + [one for child in getattr(widget, "children", ()) for one in within(child, kind)]


def press(practice, name):
    next(one for one in within(practice, widgets.Button) if one.description == name).click()


def words(practice):
    markup = " ".join(one.value for one in within(practice, widgets.HTML))
    return html.unescape(re.sub("<style>.*?</style>|<[^>]*>", "", markup, flags=re.S))


def fill(practice, answers):
    for box, answer in zip(within(practice, widgets.Text | widgets.RadioButtons), answers, strict=False):
        box.value = str(answer)


def test_the_kinds_cover_the_course_and_a_third_ask_for_judgement():
    kinds = all_kinds()
    assert len({kind.name for kind in kinds}) == len(kinds) >= 30
    assert set(CORE.split()) <= {kind.section for kind in kinds}
    assert sum(kind.asks_for_judgement for kind in kinds) >= len(kinds) / 3


def test_the_manual_lists_every_kind():
    rows = re.findall(r"^\| \d\.\d.*", (course_folder("docs") / "practice.md").read_text(encoding="utf-8"), re.M)
    assert rows == [
        f"| {kind.section} | {kind.title} | `{kind.name}` | {'judgement' * kind.asks_for_judgement} |"
        for kind in all_kinds()
    ]


@pytest.mark.parametrize(("typed", "key"), TYPED)
def test_a_number_is_read_as_people_type_it(typed, key):
    verdict = for_a_box(Number("it", key)).judge(typed)
    assert (verdict.outcome, verdict.answer) == ("right", key)


@pytest.mark.parametrize("typed", NOT_NUMBERS)
def test_anything_else_gets_a_plain_sentence(typed):
    verdict = for_a_box(Number("it", 3)).judge(typed)
    assert (verdict.outcome, verdict.advice[:20]) == ("unreadable", "Type just one number")


def test_check_hint_and_working_are_separate():
    practice = slr.practice("2.3", seed=7)
    statistic, decision = practice.problem.questions
    press(practice, "Check")
    assert words(practice).count("and then press Check") == 1
    fill(practice, [777])
    press(practice, "Check")
    assert ("none of the usual slips" in words(practice), "Hint." in words(practice)) == (True, False)
    press(practice, "Hint")
    assert (statistic.hint in words(practice), decision.hint in words(practice)) == (True, False)
    assert "Answer:" not in words(practice)
    press(practice, "Hint")
    assert decision.hint in words(practice)
    press(practice, "Working")
    assert f"Answer: {decision.key}" in words(practice)


def test_only_a_first_try_with_no_help_scores_and_a_changed_answer_loses_its_tick():
    practice = slr.practice("2.3", seed=1)
    for before, score in ((None, "1 of 1"), ("Hint", "1 of 2"), (None, "2 of 3")):
        if before:
            press(practice, before)
        fill(practice, brown_forsythe(Sheet(practice.problem)))
        press(practice, "Check")
        assert (words(practice).count("✓ Right."), score in words(practice)) == (2, True)
        fill(practice, [777])
        assert words(practice).count("✓ Right.") == 1
        press(practice, "Another")


def test_a_mixed_set_meets_every_kind_and_names_none_until_it_is_done():
    practice, met = slr.practice(6, seed=1), []
    for _ in kinds_of(6):
        assert "section" not in words(practice)
        assert not any(kind.title in words(practice).partition("(a)")[0] for kind in kinds_of(6))
        press(practice, "Working")
        met += re.findall(r"This one was from section (6\.\d)", words(practice))
        press(practice, "Another")
    assert sorted(met) == [kind.section for kind in kinds_of(6)]


def test_a_class_starts_on_one_problem_and_a_second_run_gives_a_fresh_one(monkeypatch):
    monkeypatch.setattr("slrteach.practice_ui._met", set())
    first, second = slr.practice("2.3"), slr.practice("2.3")
    assert (first.seed, second.seed > 1) == (1, True)
    assert slr.practice("2.3", seed=second.seed).problem.text == second.problem.text


def test_printing_a_problem_shows_no_key():
    problem = slr.practice("2.3", seed=7).problem
    assert (problem.story in repr(problem), "Slip" in repr(problem)) == (True, False)


def test_another_leaves_no_widgets_behind():
    practice = slr.practice("2.3", seed=1)
    earlier = within(practice, widgets.Text)
    press(practice, "Another")
    assert [box.comm for box in earlier] == [None]


@pytest.mark.parametrize("topic", [2.3, "2,3", " Section 2.3", "brown-forsythe"])
def test_a_section_can_be_named_in_several_ways(topic):
    assert slr.practice(topic, seed=4).problem.text == slr.practice("2.3", seed=4).problem.text


@pytest.mark.parametrize(
    ("arguments", "said"),
    [
        ({"topic": "2.33"}, r'In chapter 2 there are some on "2\.1"'),
        ({"topic": 9}, r"no problems on 9\. Name a topic"),
        ({"topic": "brown forsyth"}, "Did you mean 'brown-forsythe'"),
        ({"topic": [2, 3]}, r"cannot be \[2, 3\]"),
        ({"topic": 2, "seed": 1.5}, "seed must be a whole number"),
        ({"exercise": 5}, "needs its chapter's number"),
        ({"topic": 2, "exercise": 50}, "no box for exercise 50"),
        ({"topic": 2, "exercise": 5, "seed": 1}, "only one version"),
    ],
)
def test_a_wrong_request_says_what_to_ask_for(arguments, said):
    with pytest.raises(slr.DataError, match=said):
        slr.practice(**arguments)
