"""Speak of options as the command line spells them: the library's decimal=',' is --decimal ','."""

import re

from slrteach.diagnosis.remedies import Rung
from slrteach.reader import READING_OPTIONS

_NAMES = "|".join([*READING_OPTIONS, "order", "alpha"])
_OPTION = re.compile(rf"(?<![\w'\"-])({_NAMES})=(True|False|'[^']*'|(?=\w))?")
_WORDS = {"True": "yes", "False": "no"}


def with_flags(message: str) -> str:
    return _OPTION.sub(_flag, message)


def _flag(match: re.Match[str]) -> str:
    name, value = match.groups()
    if value is None:
        return f"--{name}"
    # Double quotes are the only kind that every shell understands.
    return f"--{name} " + _WORDS.get(value, value.replace("'", '"'))


def transformation_flags(transformation: dict[str, Rung]) -> str:
    return " ".join(f"--transform-{axis} {rung}" for axis, rung in transformation.items())
