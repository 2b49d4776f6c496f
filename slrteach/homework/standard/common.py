"""Questions and phrases that several assignments and problems share."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Any, TypeVar

import pandas as pd

from slrteach.display.text import number
from slrteach.homework.questions import Choice, Keyed, Slip

# Printed tables give t to three decimals and F to two.
TABLE_T = 0.0015
TABLE_F = 0.006
VERDICTS = ("reject", "do not reject")
_Asked = TypeVar("_Asked", bound=Keyed)


def asked(
    question: _Asked, prompt: str, *, more_slips: Sequence[Slip] = (), meaning: str = "", **changes: Any
) -> _Asked:
    """A standard question in the words of one assignment or problem. `meaning` ends its working."""
    if meaning:
        changes["working"] = f"{changes.get('working', question.working)} {meaning}"
    changes.setdefault("slips", [*more_slips, *question.slips])
    return replace(question, prompt=prompt, **changes)


def table(units: dict[str, str], **columns: object) -> pd.DataFrame:
    data = pd.DataFrame(columns)
    data.attrs = {"units": units, "credit": "Simulated"}
    return data


def decided(reject: bool) -> str:
    return "reject" if reject else "do not reject"


def decision(topic: str, reject: bool, **more: Any) -> Choice:
    return Choice(topic, decided(reject), options=list(VERDICTS), **more)


def yes_or_no(topic: str, yes: bool, **more: Any) -> Choice:
    return Choice(topic, "yes" if yes else "no", options=["yes", "no"], **more)


def term(value: float) -> str:
    """A number inside a calculation, in brackets if it is negative."""
    return f"({number(value)})" if value < 0 else number(value)


def against(value: float, limit: float) -> str:
    return f"{number(value)} is {'above' if value > limit else 'below'} {number(limit)}"
