"""What a student might type, and whether the website then says what Python does."""

import random

from slrteach.homework import Number
from slrteach.problems.views import verdict_html

# Gives each answer to one question and presses Check. Then: the page's outcome and words, and Python's words as text.
_TRY_EACH = """(form, [place, tries]) => tries.map(([answer, python]) => {
    const part = form.querySelectorAll('.part')[place], theirs = document.createElement('div');
    form.reset();
    const box = part.querySelector('[type=text]');
    if (box) box.value = answer;
    else part.querySelectorAll('[type=radio]')[answer].checked = true;
    form.requestSubmit();
    theirs.innerHTML = python;
    const note = part.querySelector('.note');
    return [note.classList[1], note.textContent.replace(/Reread section.*$/, ''), theirs.textContent];
})"""


def assert_verdicts_agree(form, problem, count):
    for place, question in enumerate(problem.questions):
        if isinstance(question, Number):
            typed = [*answers_near(question, count, random.Random(place)), *NOT_NUMBERS, *(text for text, _ in TYPED)]
            typed += [f"{question.key:.3f}".replace(".", ","), f"{question.key:,.4f}"]
            verdicts = [(answer, question.judge(answer)) for answer in typed]
        else:
            verdicts = list(enumerate(map(question.judge, question.options)))
        assert {"right", "wrong"} <= {verdict.outcome for _, verdict in verdicts}
        tries = [(answer, verdict_html(question, verdict)) for answer, verdict in verdicts]
        for (answer, verdict), (outcome, said, pythons) in zip(
            verdicts, form.evaluate(_TRY_EACH, [place, tries]), strict=True
        ):
            assert (outcome, said) == (verdict.outcome, pythons), (question.topic, answer)


def answers_near(question, count, chance):
    """The key and its slips, a little out or a lot, with one to ten digits."""
    centres = [question.key, question.key, *(slip.answer for slip in question.slips)]
    for _ in range(count):
        centre = chance.choice(centres)
        out = chance.choice([0, 1, 1, 3, 30]) * (question.allowance or 0.02) * chance.uniform(-1.5, 1.5)
        yield f"{centre + out * (abs(centre / question.key) if question.key else 1):.{chance.randint(1, 10)}g}"


# What is typed, and what it means to someone whose answer is right.
TYPED = [
    ("3,14", 3.14), (" 3.14 ", 3.14), ("−0,5", -0.5), ("- 2", -2), (",5", 0.5), ("+7.", 7), ("1,5e-3", 0.0015),
    ("2,101", 2.101), ("2,101", 2101), ("1,250.5", 1250.5), ("12\u00a0500", 12500), ("1,234,567", 1234567),
]  # fmt: skip
NOT_NUMBERS = ["three", "3 kg", "6/2", "3%", "nan", "inf", "1e999", "1_0", "3..0", "1,2,3", "<b>3</b>", "t = 3", "-"]
