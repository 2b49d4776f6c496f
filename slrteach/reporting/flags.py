"""Speak of options as the command line spells them: the library's decimal=',' is --decimal ','."""

import ast
import re
from collections.abc import Iterator
from typing import Any

from slrteach.diagnosis.findings import Findings
from slrteach.reader import READING_OPTIONS
from slrteach.reader.notes import FULL_LIST
from slrteach.reporting.remedy_list import ADVISED, OWN_WEIGHTS, OWN_WEIGHTS_NAME, WEIGHTS
from slrteach.reporting.treatment import Treatment

_NAMES = "|".join([*READING_OPTIONS, "order", "alpha"])
_OPTION = re.compile(rf"(?<![\w'\"-])({_NAMES})=(True|False|'[^']*'|(?=-?\w))?")
# The options that take several values, which the command line takes one by one.
_REPEATED = re.compile(r"(?<![\w'\"-])(missing|dates)=(\[(?:[^][]|\[[^][]*\])*\]|\{[^}]*\})")
FULL_LIST_BY_FLAG = "Add --json or --html for every note."
_WORDS = {"True": "yes", "False": "no"}


def with_flags(message: str) -> str:
    message = _REPEATED.sub(_repeated_flag, message.replace(FULL_LIST, FULL_LIST_BY_FLAG))
    return _OPTION.sub(_flag, re.sub(OWN_WEIGHTS, f"--remedy {OWN_WEIGHTS_NAME}", message))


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


def ways_to_follow(diagnosis: Findings, now: Treatment, remedies: list[str]) -> Iterator[str]:
    """A line for each piece of advice that flags can follow. `remedies` is what --remedy was given."""
    transforming = next((advice for advice in diagnosis.advice if advice.transformation), None)
    for count, advice in enumerate(diagnosis.advice, start=1):
        if (wanted := now.after(advice, diagnosis)) is None:
            continue
        what = "the transformation" if advice is transforming else f"advice {count}"
        # After "advised", another flag could change what had been advised.
        if ADVISED not in [*remedies, *(remedy.name for remedy in wanted.remedies)]:
            yield f"To try {what} here, {_change_of_flags(now, wanted)}"
        elif count == 1:
            yield f"To try {what} here, add: --remedy {ADVISED}"


def _change_of_flags(now: Treatment, wanted: Treatment) -> str:
    kept = len(now.remedies) if wanted.remedies[: len(now.remedies)] == now.remedies else 0
    rows = [str(row) for row in wanted.left_out if row not in now.left_out]
    flags = [f"--without {','.join(rows)}"] if rows else []
    flags += [f"--transform-{k} {how}" for k, how in wanted.transformation.items() if k not in now.transformation]
    flags += [f'--order "{wanted.order}"'] if wanted.order != now.order else []
    flags += [f"--remedy {remedy.name}" for remedy in wanted.remedies[kept:]]
    dropped = dict.fromkeys("--weights" if each.name == WEIGHTS else "--remedy" for each in now.remedies[kept:])
    changes = [f"take away {' and '.join(dropped)}"] * bool(dropped) + [f"add: {' '.join(flags)}"] * bool(flags)
    return ", and ".join(changes)
