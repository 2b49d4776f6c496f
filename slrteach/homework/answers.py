"""Make sense of what a student passes to `check`, or say kindly why that cannot be done."""

import difflib
import math
import re
from collections.abc import Sequence
from decimal import Decimal
from numbers import Real
from typing import Any

import numpy as np
import pandas as pd

from slrteach.display.text import listed

LONGEST_TEXT = 10_000
# Beyond this, digits differ from machine to machine and mean nothing to the marking.
RECORDED_DIGITS = 8
_COMMA = "Python reads a comma as the end of a number. Use a decimal point and no commas, as in 3.14 or 1250."
_SAME_WORDS = {
    "fail to reject": "do not reject",
    "don't reject": "do not reject",
    "dont reject": "do not reject",
    "not reject": "do not reject",
    "inconclusive": "undecided",
}


class NotAnAnswerError(Exception):
    """The message tells the student how to give the answer."""


def is_blank(given: Any) -> bool:
    return given is None or given is Ellipsis or (isinstance(given, str) and not given.strip(" \t\r\n.…"))


def read_number(given: Any) -> float:
    if isinstance(given, list | tuple | np.ndarray | pd.Series | pd.DataFrame | pd.Index):
        given = _only_item(given)
    if isinstance(given, str):
        given = _from_text(given)
    if isinstance(given, bool | np.bool_):
        raise NotAnAnswerError("That is True or False, and this question asks for a number.")
    if callable(given):
        raise NotAnAnswerError("That is a function, not its result. Did you leave off the brackets, as in .sum()?")
    if not isinstance(given, Real | Decimal):
        raise NotAnAnswerError("This question asks for one number, such as 3.14. Pick out the number and give that.")
    try:
        value = float(f"{float(given):.{RECORDED_DIGITS}g}")
    except (OverflowError, ValueError):
        value = math.inf
    if not math.isfinite(value):
        raise NotAnAnswerError(
            "Your calculation gave no ordinary number. Look for a division by 0, a missing value, "
            "or the root or logarithm of a negative number."
        )
    return value


def _only_item(given: Any) -> Any:
    # Typing 3,14 makes the pair (3, 14).
    if isinstance(given, tuple) and len(given) == 2 and isinstance(given[1], int):
        raise NotAnAnswerError(_COMMA)
    items = given if isinstance(given, list | tuple) else np.asarray(given).ravel()
    if len(items) != 1:
        raise NotAnAnswerError(
            f"That is a collection of {len(items)} values, and this question asks for one number. "
            "Is a last step missing, such as adding them up or picking one out?"
        )
    return items[0]


def _from_text(text: str) -> float:
    if re.search(r"\d,\s*\d", text):
        raise NotAnAnswerError(_COMMA)
    try:
        return float(text.replace("−", "-"))
    except ValueError:
        raise NotAnAnswerError("Give just the number, with no quotes, units or words, as in 3.14.") from None


def read_choice(given: Any, options: Sequence[str]) -> str:
    by_words = {_words(option): option for option in options}
    words = _words(given[:200]) if isinstance(given, str) else ""
    for meant in (words, _SAME_WORDS.get(words)):
        if meant in by_words:
            return by_words[meant]
    advice = ""
    if words.startswith("accept") and "reject" in by_words:
        advice = "A test never accepts H₀: it either finds evidence against it or does not. "
    elif nearest := difflib.get_close_matches(words, by_words, n=1, cutoff=0.8):
        advice = f'Did you mean "{by_words[nearest[0]]}"? '
    quoted = listed([f'"{option}"' for option in options])
    raise NotAnAnswerError(f"{advice}The choices are {quoted}. Type one of them, with its quotes.")


def _words(text: str) -> str:
    words = " ".join(re.sub(r"[-_–]", " ", text.casefold().replace("’", "'")).split()).strip("\"'.")
    return re.sub(r" (h0|h₀|ho|the null( hypothesis)?)$", "", words)


def read_text(given: Any) -> str:
    if not isinstance(given, str):
        raise NotAnAnswerError("This question asks for a few sentences. Write them between the triple quotes.")
    if len(given) > LONGEST_TEXT:
        raise NotAnAnswerError(f"That is over {LONGEST_TEXT:,} characters. A few sentences are enough: shorten it.")
    return given.strip().encode("utf-8", "replace").decode("utf-8")
