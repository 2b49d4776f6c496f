"""The three kinds of question, and how each judges an answer. Checking and grading both use these."""

import math
from collections.abc import Callable, Sequence
from dataclasses import KW_ONLY, dataclass, field, replace
from decimal import Decimal, DecimalTuple
from typing import Any, Literal

from matplotlib.axes import Axes

from slrteach.errors import DataError
from slrteach.homework.answers import NotAnAnswerError, is_blank, read_choice, read_number, read_text

Outcome = Literal["right", "wrong", "written", "blank", "unreadable", "broken"]
Plot = Callable[[Axes], object]
USUAL_TOLERANCE = 0.002
MORE_DIGITS = "Give four significant digits."


@dataclass(frozen=True)
class Slip:
    """A usual mistake, so that the feedback can name it when a student's answer matches.

    This is for lecturers; the manual's page docs/homework.md has a whole example, and more
    on slips that are near the key.

    Parameters
    ----------
    name : str
        A few words, which are shown after "Likely slip:".
    answer : number or str
        What the mistake gives on this student's data: a number for a `Number`, or an option
        for a `Choice`.
    advice : str, default ""
        What to do instead, without giving the key away.
    subtle : bool, default False
        For a slip whose number lies just outside the tolerance. An answer that is close
        enough to the key, but closer still to a slip, usually loses the mark. With True it
        keeps the mark, unless it matches the slip to six digits or more.

    Examples
    --------
    >>> from slrteach.homework import Number, Slip
    >>> variance = Slip("a variance for a standard error", 0.347**2, "Take the square root.")
    >>> question = Number("the slope's standard error", 0.347, slips=[variance])
    """

    name: str
    answer: Any
    advice: str = ""
    _: KW_ONLY
    subtle: bool = False


@dataclass(frozen=True)
class Verdict:
    outcome: Outcome
    # The answer as it is recorded; None for one that is blank or unreadable.
    answer: float | str | None = None
    advice: str = ""
    slips: tuple[Slip, ...] = ()

    @property
    def explanation(self) -> list[str]:
        lines = [
            f"{'Another slip gives much the same' if count else 'Likely slip'}: {slip.name}. {slip.advice}".strip()
            for count, slip in enumerate(self.slips)
        ]
        return [*lines, self.advice] if self.advice else lines

    @property
    def shown(self) -> str:
        return f"{self.answer:.6g}" if isinstance(self.answer, float) else f'"{self.answer}"'


@dataclass(frozen=True)
class Question:
    """What a `Number`, a `Choice` and a `Written` have in common.

    Attributes
    ----------
    topic : str
        A few words that name the question in the table of progress.
    prompt, facts : str
        What is asked, and the student's figures that it starts from.
    plot : function or None
        It draws the plot that the question is about.

    Methods
    -------
    judge(given)
        Internal: marks an answer.
    """

    topic: str
    _: KW_ONLY
    prompt: str = ""
    facts: str = ""
    plot: Plot | None = None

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


@dataclass(frozen=True, kw_only=True)
class Keyed(Question):
    """A question that has a right answer. `Number` and `Choice` explain its fields."""

    key: Any = field(kw_only=False)
    slips: Sequence[Slip] = ()
    hint: str = ""
    section: str = ""
    working: str = ""
    follows: Callable[..., Any] | None = None

    def with_key(self, key: Any) -> "Keyed":
        return replace(self, key=key, slips=())


@dataclass(frozen=True)
class Number(Keyed):
    """A question whose answer is a number to work out.

    This is for lecturers; the manual's page docs/homework.md has a whole example, and says
    what counts as right.

    Parameters
    ----------
    topic : str
        A few words that name the question in the table of progress.
    key : float
        The right answer on this student's data.
    prompt : str, default ""
        What is asked, in plain text. The feedback page shows it.
    facts : str, default ""
        This student's figures that the question starts from, in plain text.
    plot : function, optional
        `plot(ax)` draws the plot that the question is about, as in
        `lambda ax: slr.plot.residuals(line, ax=ax)`.
    slips : list of Slip, default ()
        The usual mistakes, each with the number that it gives.
    hint : str, default ""
        Shown for a wrong answer that matches no slip.
    section : str, default ""
        What to reread after a wrong answer: a section's number such as "2.3", or any words
        of your own.
    working : str, default ""
        The solution on this student's data, in plain text. They see it only on their
        feedback page, after marking.
    follows : function, optional
        For marking with --follow-through: the answer that earlier ones lead to. Its
        parameters name those questions, as in `lambda q2, q3: q2 / q3`.
    tolerance : float, optional
        How far rounded working may take an answer from the key, in the answer's units.
        Without it, 0.2% of the key; 0 suits a count.

    Attributes
    ----------
    allowance : float
        Internal: the tolerance in force.

    Methods
    -------
    judge, with_key
        Internal: for marking.

    Examples
    --------
    >>> from slrteach.homework import Number
    >>> question = Number("the error degrees of freedom", 23, tolerance=0, hint="Count the coefficients.")
    """

    key: float
    _: KW_ONLY
    tolerance: float | None = None

    def __post_init__(self) -> None:
        if not all(math.isfinite(value) for value in (self.key, self.allowance)) or self.allowance < 0:
            raise DataError(f"The question on {self.topic} needs a finite key and a tolerance of 0 or more.")

    @property
    def allowance(self) -> float:
        return USUAL_TOLERANCE * abs(self.key) if self.tolerance is None else self.tolerance

    def with_key(self, key: Any) -> "Number":
        scale = abs(key / self.key) if self.key else 1
        return replace(self, key=key, slips=(), tolerance=scale * self.allowance)

    def _how_to_answer(self) -> str:
        return "Replace the three dots with a number or a calculation, then run the cell again."

    def _judge(self, given: Any) -> Verdict:
        answer = read_number(given)
        exact = tuple(slip for slip in self.slips if _is_to_the_digit(answer, slip.answer))
        if exact and not _is_to_the_digit(answer, self.key):
            return Verdict("wrong", answer, slips=exact)
        miss, last_digit = abs(answer - self.key), _final_rounding(answer)
        slips = self._slips_near(answer, last_digit)
        rival_miss = min((abs(answer - slip.answer) for slip in slips if not slip.subtle), default=math.inf)
        if miss <= self.allowance + last_digit:
            if rival_miss == math.inf or (miss <= self.allowance and miss < rival_miss):
                return Verdict("right", answer)
            if rival_miss > self.allowance:
                alike = "With so few digits, the right answer and a common slip look alike."
                return Verdict("wrong", answer, f"{alike} {MORE_DIGITS}")
        if self._is_cut_short(answer):
            return Verdict("wrong", answer, f"You are close, and may have rounded too far. {MORE_DIGITS}", slips)
        return Verdict("wrong", answer, "" if slips else self.hint, slips)

    def _slips_near(self, answer: float, last_digit: float) -> tuple[Slip, ...]:
        """The slips that could have given this answer, the likeliest first."""
        near = [
            slip
            for slip in self.slips
            if abs(slip.answer - self.key) > self.allowance
            and abs(answer - slip.answer) <= reach_of(slip, self) + last_digit
        ]
        return tuple(sorted(near, key=lambda slip: abs(answer - slip.answer)))

    def _is_cut_short(self, answer: float) -> bool:
        """Whether a right answer, rounded to three digits or fewer, or cut off after two or three, gives this one."""
        _, digits, exponent = _digits(answer)
        if not (answer and self.key and self.allowance) or len(digits) > 3:
            return False
        unit = 10.0 ** min(int(exponent), Decimal(float(self.key)).adjusted())
        dropped = abs(self.key) - math.copysign(answer, answer * self.key)
        return abs(dropped) <= unit / 2 + self.allowance or (len(digits) > 1 and 0 < dropped < unit)


def reach_of(slip: Slip, question: Number) -> float:
    """How far rounded working may take an answer from the slip's own number."""
    # A slip that enlarges the answer, above all by squaring it, enlarges its rounding error too.
    growth = max(1, 2 * abs(slip.answer / question.key) - 1) if question.key else 1
    return growth * question.allowance + USUAL_TOLERANCE * abs(slip.answer - question.key)


def _digits(answer: float) -> DecimalTuple:
    return Decimal(repr(answer)).normalize().as_tuple()


def _is_to_the_digit(answer: float, value: float) -> bool:
    """Agreement in six digits or more is no accident, so it tells apart methods that the tolerance cannot."""
    _, digits, exponent = _digits(answer)
    return len(digits) >= 6 and abs(answer - value) <= 0.51 * 10.0 ** int(exponent)


def _final_rounding(answer: float) -> float:
    """Half a unit in the answer's last digit, but no more than three significant digits or two decimals allow."""
    if answer == 0:
        return 0
    digits = Decimal(repr(answer)).normalize()
    third_digit = digits.adjusted() - 2
    coarsest = max(third_digit, -2) if abs(answer) >= 0.1 else third_digit
    return 0.5 * 10.0 ** min(int(digits.as_tuple().exponent), coarsest)


@dataclass(frozen=True)
class Choice(Keyed):
    """A question whose answer is one of a few options: a decision, or the reading of a plot.

    This is for lecturers; the manual's page docs/homework.md has a whole example.

    Parameters
    ----------
    topic : str
        A few words that name the question in the table of progress.
    key : str
        The right option on this student's data.
    prompt : str, default ""
        What is asked, in plain text. The feedback page shows it.
    facts : str, default ""
        This student's figures that the question starts from, in plain text.
    plot : function, optional
        `plot(ax)` draws the plot that the question is about, as in
        `lambda ax: slr.plot.residuals(line, ax=ax)`.
    slips : list of Slip, default ()
        The usual mistakes, each with the wrong option that it leads to.
    hint : str, default ""
        Shown for a wrong answer that matches no slip.
    section : str, default ""
        What to reread after a wrong answer: a section's number such as "2.3", or any words
        of your own.
    working : str, default ""
        The solution on this student's data, in plain text. They see it only on their
        feedback page, after marking.
    follows : function, optional
        For marking with --follow-through: the option that earlier answers lead to. Its
        parameters name those questions, as in
        `lambda q2, q3: "reject" if q2 > q3 else "do not reject"`.
    options : list of str
        Every option, with the key among them. Students may type them in capitals or small
        letters.

    Methods
    -------
    judge, with_key
        Internal: for marking.

    Examples
    --------
    >>> from slrteach.homework import Choice
    >>> question = Choice("the test of the slope", "reject", options=["reject", "do not reject"])
    """

    key: str
    _: KW_ONLY
    options: Sequence[str]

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
    """A question whose answer is a few sentences, which you mark yourself.

    This is for lecturers; the manual's page docs/homework.md has a whole example.

    Parameters
    ----------
    topic : str
        A few words that name the question in the table of progress.
    guide : str, default ""
        What this student's data show. You see it beside their answer when you mark.
    prompt : str, default ""
        What is asked, in plain text. The feedback page shows it.
    facts : str, default ""
        This student's figures that the question starts from, in plain text.
    plot : function, optional
        `plot(ax)` draws the plot that the question is about, as in
        `lambda ax: slr.plot.residuals(line, ax=ax)`.

    Methods
    -------
    judge(given)
        Internal: records an answer.

    Examples
    --------
    >>> from slrteach.homework import Written
    >>> question = Written("does light matter", guide="b1 = 1.52, with standard error 0.17.")
    """

    guide: str = ""

    def _how_to_answer(self) -> str:
        return "Write a few sentences between the triple quotes, then run the cell again."

    def _judge(self, given: Any) -> Verdict:
        return Verdict("written", read_text(given))
