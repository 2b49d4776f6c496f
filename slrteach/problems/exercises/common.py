"""What the exercises of several chapters share: two of the course's lines, and two ways to ask."""

from slrteach.catalogue import load
from slrteach.homework.questions import Choice, Number, Slip
from slrteach.homework.standard.common import asked
from slrteach.stats.fit import Fit, fit


def toluca_line(*, intercept: bool = True) -> Fit:
    return fit(load("toluca"), x="lot_size", y="work_hours", intercept=intercept)


def films_on_logs() -> Fit:
    return fit(load("bollywood"), x="budget", y="gross").transform(x="log", y="log")


def choice(prompt: str, key: str, slips: list[Slip], section: str, topic: str = "") -> Choice:
    """Between the key and the slips' answers, in alphabetical order."""
    options = sorted([key, *(slip.answer for slip in slips)])
    return Choice(topic or prompt, key, prompt=prompt, options=options, slips=slips, section=section)


def plainly(question: Number, prompt: str) -> Number:
    """With round figures a slip may happen to give the key, and is then left out."""
    slips = [slip for slip in question.slips if abs(slip.answer - question.key) > 2 * question.allowance]
    return asked(question, prompt, slips=slips)
