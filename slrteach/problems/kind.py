"""A kind of problem makes any number of versions, and keeps only those that are fair."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from typing import Any, TypeVar

from slrteach.homework.draws import Draws
from slrteach.homework.questions import Choice, Keyed, Number, Slip
from slrteach.problems.problem import Problem

MOST_TRIES = 500
_Item = TypeVar("_Item")
Maker = Callable[[Draws, Any], Problem]


class UnfairError(Exception):
    """This draw would be a close call, or hard to mark, so another is made."""


@dataclass(frozen=True)
class Kind:
    """Readers' records hold the `name`, so it never changes."""

    name: str
    section: str
    title: str
    make: Maker
    cases: Sequence[Any]
    asks_for_judgement: bool

    def version(self, seed: int | str) -> Problem:
        # The case is settled first, or those that are easier to draw would come up more often.
        if isinstance(seed, int):
            case = dealt([*self.cases, *self.cases], seed, self.name)
        else:
            case = Draws("case", self.name, seed).choice(self.cases)
        draws = Draws("practice", self.name, seed)
        for _ in range(MOST_TRIES):
            try:
                problem = self.make(draws, case)
                return replace(problem, questions=[_with_distinct_slips(one) for one in problem.questions])
            except UnfairError as unfair:
                reason = unfair
        raise RuntimeError(f"No fair version of {self.name} was found for the case {case!r}: {reason}.")


def kind(section: str, title: str, *, cases: Sequence[Any], judgement: bool = False) -> Callable[[Maker], Kind]:
    """Turn `make(draws, case)` into a kind. The cases, such as the verdicts, come up equally often."""
    return lambda make: Kind(make.__name__.replace("_", "-"), section, title, make, cases, judgement)


def dealt(items: Sequence[_Item], turn: int, name: str) -> _Item:
    """As from a pack of cards that is shuffled when it runs out. The first turn is 1."""
    pack, place = divmod(turn - 1, len(items))
    return Draws("pack", name, pack).shuffled(items)[place]


def require(is_fair: object, what: str) -> None:
    if not is_fair:
        raise UnfairError(what)


def require_clear(value: float, limit: float, margin: float = 0.12) -> None:
    """`margin` is a share of the limit."""
    require(abs(value - limit) > margin * abs(limit), "a decision is a close call")


def shown(value: float, digits: int = 4) -> float:
    """Rounded as the problem prints it. Keys are worked from these, as the student's answers are."""
    return float(f"{value:.{digits}g}")


def one_of(draws: Draws, topic: str, key: str, slips: Sequence[Slip], **more: Any) -> Choice:
    """A choice between the key and the slips' answers, in random order."""
    options = dict.fromkeys([key, *(slip.answer for slip in slips)])
    return Choice(topic, key, options=draws.shuffled(options), slips=slips, **more)


def _with_distinct_slips(question: Keyed) -> Keyed:
    """A subtle slip that cannot be told from the key is dropped. Any other such slip spoils the draw."""
    if not isinstance(question, Number):
        return replace(question, slips=[slip for slip in question.slips if slip.answer != question.key])
    kept = []
    for slip in question.slips:
        # The right answer's range, with room for the rounding of both numbers to four digits.
        if abs(slip.answer - question.key) > 2 * question.allowance + 0.001 * abs(question.key):
            kept.append(slip)
        else:
            require(slip.subtle, f"the slip '{slip.name}' gives the key")
    question = replace(question, slips=kept)
    require(question.judge(shown(question.key, 3)).outcome == "right", "three digits do not settle the answer")
    require(all(question.judge(shown(slip.answer)).slips for slip in kept), "a slip goes unnamed")
    return question
