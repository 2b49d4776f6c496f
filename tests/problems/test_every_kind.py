"""200 versions of every kind are right and fair. The keys' source is support/solvers, which sees only the sheet."""

import re
from collections import Counter, defaultdict
from importlib import import_module
from math import sqrt

import pytest

from slrteach.homework import Choice, Number
from slrteach.problems.catalogue import CHAPTERS, all_kinds
from slrteach.sections import SECTIONS

from support.sheet import Sheet

VERSIONS = 200
METHODS = "Brown|Levene|Breusch|Durbin|Shapiro|correlation test|Box.Cox|Bonferroni|Hotelling|Scheff|lack.of.fit test"
every_kind = pytest.mark.parametrize("kind", all_kinds(), ids=lambda kind: f"{kind.section}-{kind.name}")


def solver_of(kind):
    return getattr(import_module(f"support.solvers.{CHAPTERS[int(kind.section[0])]}"), kind.name.replace("-", "_"))


@every_kind
@pytest.mark.slow
def test_200_versions_are_right_and_fair(kind):
    problems = [kind.version(seed) for seed in range(1, VERSIONS + 1)]
    for problem in problems:
        assert_the_keys_agree_with_independent_working(problem, solver_of(kind))
        for question in problem.questions:
            assert_the_slips_stand_apart(question)
        assert_it_is_complete_and_does_not_name_its_method(problem)
    assert_guessing_does_not_pay([question for problem in problems for question in problem.questions])
    sheets = {(problem.text, str(problem.data), *(one.working for one in problem.questions)) for problem in problems}
    assert len(sheets) > 0.9 * VERSIONS


def assert_the_keys_agree_with_independent_working(problem, solver):
    for question, answer in zip(problem.questions, solver(Sheet(problem)), strict=True):
        if isinstance(question, Number):
            assert answer == pytest.approx(question.key, abs=question.allowance / 2 + 1e-9), problem.text
            assert question.judge(f"{answer:.4g}").outcome == "right"
            assert question.judge(f"{question.key:.3g}").outcome == "right"
        else:
            assert answer == question.key, problem.text


def assert_the_slips_stand_apart(question):
    for slip in question.slips:
        verdict = question.judge(f"{slip.answer:.4g}" if isinstance(question, Number) else slip.answer)
        assert (verdict.outcome, slip in verdict.slips) == ("wrong", True), slip
    if isinstance(question, Choice):
        assert {slip.answer for slip in question.slips} == set(question.options) - {question.key}
    else:
        assert question.slips
        assert all(abs(slip.answer - question.key) > question.allowance for slip in question.slips)


def assert_it_is_complete_and_does_not_name_its_method(problem):
    assert 1 <= len(problem.questions) <= 3
    assert len(problem.plots) <= 2
    assert all(one.prompt and one.hint and one.working and one.section in SECTIONS for one in problem.questions)
    said = " ".join([problem.text, *(question.prompt for question in problem.questions)])
    assert not re.search(METHODS, said, re.I)
    assert not re.search(r"\d{8}|\de[-+]\d|\bnan\b|np\.", said + "".join(one.working for one in problem.questions))


def assert_guessing_does_not_pay(questions):
    """No rule that ignores the problem is right more than 3 standard errors above chance."""
    by_topic = defaultdict(list)
    for question in questions:
        by_topic[question.topic].append(question)
    for topic, same in by_topic.items():
        if isinstance(same[0], Number):
            assert Counter(question.key for question in same).most_common(1)[0][1] <= 0.6 * len(same), topic
            continue
        tries = defaultdict(list)
        for question in same:
            options = question.options
            guesses = {"the longest": max(options, key=len), "the shortest": min(options, key=len)}
            guesses |= dict(enumerate(options)) | {re.sub(r"-?[\d.]*\d", "#", option): option for option in options}
            for rule, guess in guesses.items():
                tries[rule].append((guess == question.key, 1 / len(options)))
        for rule, results in tries.items():
            wins, chance = (sum(column) for column in zip(*results, strict=True))
            assert wins <= chance + 3 * sqrt(sum(p * (1 - p) for _, p in results)), (topic, rule, wins, len(results))


def test_a_longest_option_that_is_always_right_is_noticed():
    options = [[f"right, and at length {k}", "wrong"] for k in range(50)]
    with pytest.raises(AssertionError, match="the longest"):
        assert_guessing_does_not_pay([Choice("a test", pair[0], options=pair) for pair in options])


@every_kind
def test_a_seed_gives_the_same_problem_again(kind):
    first, again = kind.version(3), kind.version(3)
    assert (first.text, [one.key for one in first.questions]) == (again.text, [one.key for one in again.questions])
