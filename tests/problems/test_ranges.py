"""Looking an answer up gives the verdict of the homework's judge, which is the reference here."""

import random
from dataclasses import replace

import pytest

from slrteach.homework import Number, Slip
from slrteach.problems.catalogue import CHAPTERS, all_kinds, exercises_of, find_exercise
from slrteach.problems.ranges import look_up, ranges

from support.answers import answers_near

AWKWARD = [
    Number("a count", 23, tolerance=0, slips=[Slip("one more", 24), Slip("all", 25)]),
    Number("a key of 0", 0, tolerance=0.01, slips=[Slip("a half", 0.5)]),
    Number("a round key", 5, slips=[Slip("its square", 25), Slip("its sign", -5)]),
    Number("across a power of ten", 9.996, slips=[Slip("near", 10.03), Slip("nearer", 10.02, subtle=True)]),
    Number("slips that overlap", -0.4321, tolerance=0.004, slips=[Slip(str(k), -0.44 - k / 300) for k in range(3)]),
    Number("no slips", 123456.7),
]


def assert_same_verdicts(question, count):
    listed, otherwise = ranges(question)
    outcomes = set()
    for answer in map(float, answers_near(question, count, random.Random(1))):
        verdict = question.judge(answer)
        assert look_up(verdict.answer, listed, otherwise) == replace(verdict, answer=None), answer
        outcomes.add(verdict.outcome)
    assert outcomes == {"right", "wrong"}


@pytest.mark.parametrize("question", AWKWARD, ids=lambda question: question.topic)
def test_awkward_questions(question):
    assert_same_verdicts(question, 3000)


@pytest.mark.slow
def test_a_version_of_every_kind_and_every_exercise():
    problems = [kind.version(2) for kind in all_kinds()]
    problems += [find_exercise(chapter, k) for chapter in range(len(CHAPTERS)) for k in exercises_of(chapter)]
    numbers = [one for problem in problems for one in problem.questions if isinstance(one, Number)]
    assert len(numbers) > 100
    for question in numbers:
        assert_same_verdicts(question, 200)
