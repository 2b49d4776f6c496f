"""The three kinds of question, and how each judges an answer. Checking and grading both use these."""

import math
from collections.abc import Sequence
from dataclasses import KW_ONLY, dataclass
from decimal import Decimal
from typing import Any, Literal

from slrteach.errors import DataError
from slrteach.homework.answers import NotAnAnswerError, is_blank, read_choice, read_number, read_text

Outcome = Literal["right", "wrong", "written", "blank", "unreadable"]
USUAL_TOLERANCE = 0.002
NEAR_MISS = 0.02


@dataclass(frozen=True)
class Slip:
    """A usual mistake: its short name, the answer that it leads to, and advice that keeps the key secret."""

    name: str
    answer: Any
    advice: str = ""


@dataclass(frozen=True)
class Verdict:
    outcome: Outcome
    # The answer as it is recorded; None for one that is blank or unreadable.
    answer: float | str | None = None
    advice: str = ""
    slips: tuple[Slip, ...] = ()


@dataclass(frozen=True)
class Question:
    topic: str

    def judge(self, given: Any) -> Verdict:
        if is_blank(given):
            return Verdict("blank", advice=self._how_to_answer())
        try:
            return self._judge(given)
        except NotAnAnswerError as problem:
            return Verdict("unreadable", advice=str(problem))

    def _how_to_answer(self) -> str:
        raise NotImplementedError

    def _judge(self, given: Any) -> Verdict:
        raise NotImplementedError


@dataclass(frozen=True)
class Number(Question):
    """A number to work out. `tolerance` is how far rounded working may take it from `key`: by default 0.2%."""

    key: float
    _: KW_ONLY
    tolerance: float | None = None
    slips: Sequence[Slip] = ()
    hint: str = ""
    section: str = ""

    def __post_init__(self) -> None:
        if not all(math.isfinite(value) for value in (self.key, self.allowance)) or self.allowance < 0:
            raise DataError(f"The question on {self.topic} needs a finite key and a tolerance of 0 or more.")

    @property
    def allowance(self) -> float:
        return USUAL_TOLERANCE * abs(self.key) if self.tolerance is None else self.tolerance

    def _how_to_answer(self) -> str:
        return "Replace the three dots with a number or a calculation, then run the cell again."

    def _judge(self, given: Any) -> Verdict:
        answer = read_number(given)
        miss, last_digit = abs(answer - self.key), _final_rounding(answer)
        slips = self._slips_near(answer, last_digit)
        slip_miss = abs(answer - slips[0].answer) if slips else math.inf
        if (miss <= self.allowance and miss < slip_miss) or (miss <= self.allowance + last_digit and not slips):
            return Verdict("right", answer)
        if miss <= self.allowance + last_digit and slip_miss > self.allowance:
            advice = "With so few digits, the right answer and a common slip look alike. Give four significant digits."
            return Verdict("wrong", answer, advice)
        if slips:
            return Verdict("wrong", answer, slips=slips)
        is_close = self.allowance > 0 and miss <= NEAR_MISS * abs(self.key)
        rounding = "You are close: did you keep four significant digits at every step? " if is_close else ""
        return Verdict("wrong", answer, f"{rounding}{self.hint}".strip())

    def _slips_near(self, answer: float, last_digit: float) -> tuple[Slip, ...]:
        """The slips that could have given this answer, the likeliest first."""
        near = []
        for slip in self.slips:
            change = abs(slip.answer - self.key)
            # A slip that enlarges the answer, above all by squaring it, enlarges its rounding error too.
            growth = max(1, 2 * abs(slip.answer / self.key) - 1) if self.key else 1
            reach = growth * self.allowance + USUAL_TOLERANCE * change + last_digit
            if change > self.allowance and abs(answer - slip.answer) <= reach:
                near.append(slip)
        return tuple(sorted(near, key=lambda slip: abs(answer - slip.answer)))


def _final_rounding(answer: float) -> float:
    """Half a unit in the answer's last digit, but no more than three significant digits or two decimals allow."""
    if answer == 0:
        return 0
    digits = Decimal(repr(answer)).normalize()
    third_digit = digits.adjusted() - 2
    coarsest = max(third_digit, -2) if abs(answer) >= 0.1 else third_digit
    return 0.5 * 10.0 ** min(int(digits.as_tuple().exponent), coarsest)


@dataclass(frozen=True)
class Choice(Question):
    """A decision, or the reading of a plot: `key` is one of the `options`."""

    key: str
    _: KW_ONLY
    options: Sequence[str]
    slips: Sequence[Slip] = ()
    hint: str = ""
    section: str = ""

    def __post_init__(self) -> None:
        if isinstance(self.options, str) or self.key not in self.options:
            raise DataError(f"The question on {self.topic} needs a list of options that holds its key, {self.key!r}.")

    def _how_to_answer(self) -> str:
        quoted = " or ".join(f'"{option}"' for option in self.options)
        return f"Replace the three dots with {quoted}, quotes included, then run the cell again."

    def _judge(self, given: Any) -> Verdict:
        answer = read_choice(given, self.options)
        if answer == self.key:
            return Verdict("right", answer)
        slips = tuple(slip for slip in self.slips if slip.answer == answer)
        return Verdict("wrong", answer, "" if slips else self.hint, slips)


@dataclass(frozen=True)
class Written(Question):
    """A few sentences for the lecturer, who reads them beside `guide`: what this student's data show."""

    guide: str = ""

    def _how_to_answer(self) -> str:
        return "Write a few sentences between the triple quotes, then run the cell again."

    def _judge(self, given: Any) -> Verdict:
        return Verdict("written", read_text(given))
