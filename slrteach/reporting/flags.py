"""Speak of options as the command line spells them: the library's decimal=',' is --decimal ','."""

import ast
import re
from typing import Any

from slrteach.diagnosis.remedies import Rung
from slrteach.reader import READING_OPTIONS
from slrteach.reader.notes import FULL_LIST

_NAMES = "|".join([*READING_OPTIONS, "order", "alpha"])
_OPTION = re.compile(rf"(?<![\w'\"-])({_NAMES})=(True|False|'[^']*'|(?=-?\w))?")
# The options that take several values, which the command line takes one by one.
_REPEATED = re.compile(r"(?<![\w'\"-])(missing|dates)=(\[(?:[^][]|\[[^][]*\])*\]|\{[^}]*\})")
FULL_LIST_BY_FLAG = "Add --json or --html for every note."
_WORDS = {"True": "yes", "False": "no"}


def with_flags(message: str) -> str:
    message = _REPEATED.sub(_repeated_flag, message.replace(FULL_LIST, FULL_LIST_BY_FLAG))
    return _OPTION.sub(_flag, message)


def _repeated_flag(match: re.Match[str]) -> str:
    try:
        return " ".join(f"--{match[1]} {word}" for word in _words(ast.literal_eval(match[2])))
    except (ValueError, SyntaxError):  # It was quoted from the user's file.
        return match[0]


def _words(value: Any) -> list[str]:
    if isinstance(value, list):
        return [word for item in value for word in _words(item)]
    if isinstance(value, dict):
        return [f'"{column}={word}"' for column, codes in value.items() for word in _words(codes)]
    return [f'"{value}"' if isinstance(value, str) else _WORDS.get(str(value), str(value))]


def _flag(match: re.Match[str]) -> str:
    name, value = match.groups()
    if value is None:
        return f"--{name}"
    # Double quotes are the only kind that every shell understands.
    return f"--{name} " + _WORDS.get(value, value.replace("'", '"'))


def transformation_flags(transformation: dict[str, Rung]) -> str:
    return " ".join(f"--transform-{axis} {rung}" for axis, rung in transformation.items())
