"""Each assignment for 500 IDs, against the independent working in by_hand.py."""

import inspect
import re
from collections import Counter

import numpy as np
import pytest
import statsmodels.formula.api as smf

import slrteach as slr
from slrteach.homework import Choice, Number, Written
from slrteach.homework.catalogue import BUILT_IN
from slrteach.homework.draws import Draws

from support.by_hand import WORKINGS, work

pytestmark = pytest.mark.slow

IDS = [f"s{number}" for number in range(4_100_000, 4_100_500)]


class Student:
    def __init__(self, name, student):
        self.id = student
        self.hw = slr.homework.start(name, student=student, course="stat302")
        self.questions = self.hw._paper.questions
        self.exact, self.exact_slips = work(name, self.hw.data)
        self.rounded, self.rounded_slips = work(name, self.hw.data, rounded=True)


@pytest.fixture(scope="module", params=WORKINGS)
def students(request):
    return [Student(request.param, student) for student in IDS]


def each_slip(slips):
    return [(q, name, value) for q, named in slips.items() for name, value in named.items()]


def of_numbers(student):
    return {q: slips for q, slips in student.exact_slips.items() if isinstance(student.questions[q], Number)}


def test_every_assignment_is_worked_by_hand():
    assert slr.homework.assignments() == list(WORKINGS)


def test_there_are_six_to_ten_questions_of_every_kind(students):
    questions = students[0].questions.values()
    assert 6 <= len(questions) <= 10
    assert {type(question) for question in questions} == {Number, Choice, Written}
    assert any(question.topic.startswith("reading") for question in questions)


def test_the_keys_are_the_textbooks(students):
    for student in students:
        keys = {q: question.key for q, question in student.questions.items() if not isinstance(question, Written)}
        assert keys == pytest.approx(student.exact), student.id


@pytest.mark.parametrize("working", ["exact", "rounded"])
def test_right_answers_pass(students, working):
    answers = [(student, *answer) for student in students for answer in getattr(student, working).items()]
    assert [(student.id, q, value) for student, q, value in answers if not student.hw.check(q, value).correct] == []


def test_three_digits_pass_unless_a_slip_could_give_them(students):
    for student in students:
        for q, slips in of_numbers(student).items():
            answer = float(f"{student.exact[q]:.3g}")
            feedback = student.hw.check(q, answer)
            if not feedback.correct:
                assert "Give four significant digits" in repr(feedback) or "slip:" in repr(feedback)
                assert min(abs(slip - answer) for slip in slips.values()) < 0.01 * abs(answer), (student.id, q)


def test_every_modelled_slip_is_worked_by_hand(students):
    for student in students:
        modelled = {
            (q, slip.name): slip.answer
            for q, question in student.questions.items()
            for slip in getattr(question, "slips", ())
        }
        assert modelled == pytest.approx({(q, name): value for q, name, value in each_slip(student.exact_slips)})


def is_lost_in_rounding(student, q, name):
    """A subtle slip that moves this student's answer no further than right working by hand may."""
    question = student.questions[q]
    is_subtle = any(slip.subtle for slip in question.slips if slip.name == name)
    return is_subtle and abs(student.rounded_slips[q][name] - student.exact[q]) <= question.allowance + 0.005


@pytest.mark.parametrize("working", ["exact_slips", "rounded_slips"])
def test_a_slip_that_changes_the_answer_is_named_and_never_accepted(students, working):
    missed = []
    for student in students:
        for q, name, value in each_slip(getattr(student, working)):
            if working == "rounded_slips" and is_lost_in_rounding(student, q, name):
                continue
            if student.exact_slips[q][name] != student.exact[q]:
                feedback = student.hw.check(q, value)
                if feedback.correct or f": {name}." not in repr(feedback) or "Reread section" not in repr(feedback):
                    missed.append((student.id, q, name, value, student.exact[q]))
    assert missed == []


def test_a_wrong_method_at_full_precision_is_never_put_down_to_rounding(students):
    for student in students[:100]:
        for q in of_numbers(student):
            for error in (0.98137, 0.99271, 1.00719, 1.01873):
                assert "rounded too far" not in repr(student.hw.check(q, error * student.exact[q] + 1e-6)), student.id


def test_each_working_reaches_the_answer_and_right_answers_follow_from_right_ones(students):
    for student in students[:100]:
        for q, right in student.exact.items():
            question = student.questions[q]
            assert question.working
            if isinstance(question, Number):
                figures = [float(digits) for digits in re.findall(r"-?\d+\.?\d*", question.working)]
                assert pytest.approx(right, rel=0.001) in figures, (student.id, q)
            if question.follows:
                earlier = {name: student.exact[name] for name in inspect.signature(question.follows).parameters}
                assert all(int(name[1:]) < int(q[1:]) for name in earlier)
                assert question.follows(**earlier) == pytest.approx(right), (student.id, q)


def test_wrong_decisions_and_answers_five_percent_out_fail(students):
    for student in students:
        for q, right in student.exact.items():
            if isinstance(right, str):
                wrong = [option for option in student.questions[q].options if option != right]
            else:
                wrong = [0.95 * right, 1.05 * right] if right else [0.05]
            assert not any(student.hw.check(q, value).correct for value in wrong), (student.id, q)


def test_feedback_keeps_the_key_secret(students):
    for student in students[:20]:
        for q, _, value in each_slip(of_numbers(student)):
            if not (2 * student.exact[q]).is_integer():
                advice = repr(student.hw.check(q, value)).splitlines()[1:-2]
                quoted = [float(digits) for digits in re.findall(r"\d+\.?\d*", " ".join(advice))]
                assert pytest.approx(abs(student.exact[q]), rel=0.005) not in quoted, (student.id, q)


def test_conclusions_differ_between_students(students):
    for q, question in students[0].questions.items():
        if isinstance(question, Choice):
            counts = Counter(student.exact[q] for student in students)
            assert set(counts) == set(question.options)
            assert min(counts.values()) >= 25, (q, counts)


def test_everyone_has_their_own_believable_data(students):
    assert len({student.hw.data.to_csv() for student in students}) == len(IDS)
    for student in students:
        *_, x, y = student.hw.data.to_numpy().T
        assert y.min() > 0
        assert len(set(x)) >= 4
        assert 0.5 < np.corrcoef(x, y)[0, 1] < 0.9999


class RationedDraws(Draws):
    """Fails where a sampler would keep a student waiting, or never end."""

    used = 0

    def _digest(self):
        self.used += 1
        assert self.used <= 150_000
        return super()._digest()


@pytest.mark.parametrize("name", WORKINGS)
def test_a_clear_sample_is_soon_found(name):
    everyone = [RationedDraws(name, student) for student in IDS[:100]]
    for draws in everyone:
        BUILT_IN[name].sample(draws)
    assert np.mean([draws.used for draws in everyone]) < 10_000


def test_the_guide_to_remedies_gives_the_brochures_test_before_and_after_the_remedy():
    seen = set()
    for student in (Student("remedies", student) for student in IDS[:30]):
        data, pattern = student.hw.data, student.exact["q6"]
        # Expected values from statsmodels.
        line = smf.ols("energy ~ panels", data)
        fits = {"Usual test": line.fit(), "Sandwich": line.fit(cov_type="HC3", use_t=True)}
        if pattern == "funnel":
            fits["Weighted"] = smf.wls("energy ~ panels", data, weights=1 / data["panels"] ** 2).fit()
        if pattern == "no pattern":
            fits["Houses alone"] = smf.ols("energy ~ panels", data.head(19)).fit()
        said = re.findall(r"(.+): b1 = (\S+), t\* = (\S+) against 12, ([a-z ]+)\.", student.questions["q10"].guide)
        assert [name for name, *_ in said] == list(fits)
        for name, b1, t_star, verdict in said:
            test = fits[name].t_test("panels = 12")
            assert [float(b1), float(t_star)] == pytest.approx([test.effect.item(), test.tvalue.item()], abs=0.0051)
            assert verdict == ("reject" if test.pvalue < 0.05 else "do not reject")
        seen.add(pattern)
    assert seen == {"curved", "funnel", "no pattern"}


def test_the_working_of_box_cox_describes_the_bend_that_each_student_has():
    papers = [slr.homework.start("box_cox", student=student, course="stat302")._paper for student in IDS]
    curved = [paper for paper in papers if paper.questions["q1"].key == "curved"]
    assert len(curved) > 200
    for paper in curved:
        # Residuals from statsmodels.
        e = smf.ols("area ~ week", paper.data).fit().resid.to_numpy()
        assert "above 0 in the first and the last three weeks, and below" in paper.questions["q1"].working
        assert min(e[:3].mean(), e[-3:].mean()) > 0 > e[3:-3].mean(), paper.student
