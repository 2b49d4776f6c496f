"""Find the column that a user means."""

import re
from collections.abc import Hashable

import pandas as pd

from slrteach.display.text import did_you_mean
from slrteach.errors import DataError

MOST_COLUMNS_LISTED = 30


def find_column(table: pd.DataFrame, wanted: Hashable) -> Hashable:
    """Match by exact name, then ignoring case and what joins the words, then by position counted from 1."""
    if not isinstance(wanted, Hashable):
        raise DataError(f"Give one column's name here, not a {type(wanted).__name__}.")
    names = list(table.columns)
    matches = [name for name in names if name == wanted]
    matches = matches or [name for name in names if _folded(name) == _folded(wanted)]
    matches = matches or [name for name in names if _words(name) == _words(wanted)]
    # Where pandas has numbered the columns from 0, counting from 1 as well would give two numbers one column.
    if not matches and _folded(wanted).isdecimal() and names[:2] != [0, 1]:
        position = int(_folded(wanted))
        if not 1 <= position <= len(names):
            raise DataError(
                f"There is no column number {position}: positions run from 1 to {len(names)}. "
                f"The columns are {_listed(names)}."
            )
        matches = [name for name in names if name == names[position - 1]]
    # A name that `read_table` joined from several lines also answers to its part of the fullest line.
    wholes = [whole for part, whole in table.attrs.get("short_names", {}).items() if _words(part) == _words(wanted)]
    matches = matches or [name for name in names if name in wholes]
    if len(matches) == 1:
        return matches[0]
    if matches:
        raise DataError(f"More than one column is called '{wanted}': {_listed(matches)}. Rename one of them.")
    hint = did_you_mean(_folded(wanted), {_folded(name): name for name in names}, likeness=0.5)
    raise DataError(f"There is no column '{wanted}'.{hint} The columns are {_listed(names)}.")


def _folded(name: Hashable) -> str:
    return str(name).strip().casefold()


def _words(name: Hashable) -> list[str]:
    """R writes "High GPA" as High.GPA, and other programs as high_gpa."""
    return re.split(r"[\s_.]+", _folded(name))


def _listed(names: list[Hashable]) -> str:
    shown = ", ".join(f"'{name}'" for name in names[:MOST_COLUMNS_LISTED])
    hidden = len(names) - MOST_COLUMNS_LISTED
    return f"{shown} and {hidden} more" if hidden > 0 else shown
