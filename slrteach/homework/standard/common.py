"""Slips, questions and phrases that several assignments and problems share."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Any, TypeVar

import pandas as pd

from slrteach.display.text import number
from slrteach.homework.questions import Choice, Keyed, Slip

# Printed tables give t to three decimals and F to two.
TABLE_T = 0.0015
TABLE_F = 0.006
_Asked = TypeVar("_Asked", bound=Keyed)


def asked(question: _Asked, prompt: str, *, more_slips: Sequence[Slip] = (), **changes: Any) -> _Asked:
    """A standard question in the words of one assignment or problem."""
    changes.setdefault("slips", [*more_slips, *question.slips])
    return replace(question, prompt=prompt, **changes)


def table(units: dict[str, str], **columns: object) -> pd.DataFrame:
    data = pd.DataFrame(columns)
    data.attrs = {"units": units, "credit": "Simulated"}
    return data


def n_minus_1(answer: float) -> Slip:
    return Slip(
        "n − 1 for n − 2", answer, "The line has two estimated coefficients, and each costs a degree of freedom."
    )


def n_itself(answer: float) -> Slip:
    return Slip("n for n − 2", answer, "Use the degrees of freedom: the sample size less two.", subtle=True)


def not_squared(answer: float) -> Slip:
    return Slip("X − X̄ not squared", answer, "Square the distance from X̄ before you divide by Sxx.", subtle=True)


def no_one_over_n(answer: float) -> Slip:
    return Slip("1/n left out", answer, "Even at X̄ the height of the line is uncertain.", subtle=True)


def variance_for_se(answer: float) -> Slip:
    return Slip("a variance for a standard error", answer, "A variance is in squared units. Take its square root.")


def swapped_df(answer: float) -> Slip:
    advice = "The numerator's degrees of freedom come first in F, and the denominator's second."
    return Slip("swapped degrees of freedom", answer, advice)


def halved_alpha(answer: float) -> Slip:
    return Slip("α/2 for α", answer, "Only a large F counts here, so the whole of α lies in the upper tail.")


def mean_for_new(answer: float) -> Slip:
    advice = "One new observation has its own error as well as the doubt about the line, which adds 1 in the bracket."
    return Slip("s{Ŷh} for s{pred}", answer, advice)


def new_for_mean(answer: float) -> Slip:
    return Slip("s{pred} for s{Ŷh}", answer, "These limits are for a mean, so no single case's error comes into them.")


def other_limit(answer: float) -> Slip:
    return Slip("the other limit", answer, "Your interval looks fine. See again which end the question asks for.")


def decided(reject: bool) -> str:
    return "reject" if reject else "do not reject"


def decision(topic: str, reject: bool, **more: Any) -> Choice:
    return Choice(topic, decided(reject), options=["reject", "do not reject"], **more)


def yes_or_no(topic: str, yes: bool, **more: Any) -> Choice:
    return Choice(topic, "yes" if yes else "no", options=["yes", "no"], **more)


def term(value: float) -> str:
    """A number inside a calculation, in brackets if it is negative."""
    return f"({number(value)})" if value < 0 else number(value)


def against(value: float, limit: float) -> str:
    return f"{number(value)} is {'above' if value > limit else 'below'} {number(limit)}"
