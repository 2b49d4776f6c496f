"""The homework's questions, for answers that are typed in a box and not in Python. The judging is the same."""

import math
import re
from dataclasses import fields
from typing import Any

from slrteach.homework.answers import NotAnAnswerError
from slrteach.homework.questions import Choice, Keyed, Number, Verdict

# The website reads numbers by these same patterns, so they keep to what JavaScript has too.
PLAIN_NUMBER = r"[+-]?(?:[0-9]+[.,]?[0-9]*|[.,][0-9]+)(?:[eE][+-]?[0-9]+)?"
IN_THOUSANDS = r"[+-]?[1-9][0-9]{0,2}(?:,[0-9]{3})+(?:\.[0-9]*)?|[+-]?[1-9][0-9]{0,2}(?: [0-9]{3})+(?:\.[0-9]*)?"
NO_NUMBER = "Type a number in the box, and then press Check."
NO_CHOICE = "Choose one of the answers, and then press Check."
NOT_A_NUMBER = "Type just one number, such as 3.14 or 3,14, with no units, words or working."


def read_typed(text: str, key: float) -> float:
    """2,101 may be a critical value or a sum of squares, so take the reading that is nearer the key."""
    text = re.sub("^([+-]) ", r"\1", re.sub("[−–]", "-", " ".join(text.split())))
    readings = [float(text.replace(",", "."))] if re.fullmatch(PLAIN_NUMBER, text) else []
    readings += [float(re.sub("[, ]", "", text))] if re.fullmatch(IN_THOUSANDS, text) else []
    if not readings or not math.isfinite(readings[0]):
        raise NotAnAnswerError(NOT_A_NUMBER)
    return min(readings, key=lambda reading: abs(abs(reading) - abs(key)))


class NumberBox(Number):
    def _how_to_answer(self) -> str:
        return NO_NUMBER

    def _judge(self, given: Any) -> Verdict:
        return super()._judge(read_typed(given, self.key) if isinstance(given, str) else given)


class ChoiceBox(Choice):
    def _how_to_answer(self) -> str:
        return NO_CHOICE


def for_a_box(question: Keyed) -> Keyed:
    parts = {part.name: getattr(question, part.name) for part in fields(question)}
    return NumberBox(**parts) if isinstance(question, Number) else ChoiceBox(**parts)
