"""Student IDs and course names, in the one spelling from which data are drawn."""

import unicodedata
from numbers import Integral
from typing import Any

from slrteach.errors import DataError

# "YOUR ID" and "YOUR COURSE", as the notebooks are handed out.
NO_STUDENT = "yourid"
NO_COURSE = "yourcourse"
LONGEST = 100
# An ID pasted from a web page may bring these along: soft hyphen, zero-width marks, byte-order mark.
_INVISIBLE = dict.fromkeys([0xAD, *range(0x200B, 0x2010), 0x2060, 0xFEFF])


def plain_name(given: Any, what: str, example: str) -> str:
    """Lower case, with no spaces. Everyone's data depend on this rule, so it can never change."""
    if isinstance(given, bool) or not isinstance(given, str | Integral):
        raise DataError(f'Write the {what} between quotes, such as "{example}".')
    name = "".join(unicodedata.normalize("NFKC", str(given)).translate(_INVISIBLE).casefold().split())
    if not name:
        raise DataError(f'The {what} is empty. Type it between the quotes, such as "{example}".')
    if len(name) > LONGEST or not name.isprintable():
        raise DataError(f'The {what} is too long or holds an invisible character. Type it afresh, such as "{example}".')
    return name


def student_id(given: Any) -> str:
    return plain_name(given, "student ID", "s1234567")


def course_name(given: Any) -> str:
    return plain_name(given, "course name", "stat302")
