"""Say what was done to a file in a few lines, however many things it was."""

import re
from collections.abc import Collection, Iterable
from typing import NamedTuple

import pandas as pd

from slrteach.display.text import listed

MOST_NOTES = 5
COLUMNS_NAMED = 3
MOST_COLUMNS_SUGGESTED = 8
FULL_LIST = 'table.attrs["notes"] has every note.'
_QUOTED_OR_NUMBER = r"""(?:'[^']*'|"[^"]*"|-?\d(?:[\d.e:+-]*\d)?)"""
# What may differ between notes of one kind: cells, lines and numbers, but not the value of an option.
_DETAIL = re.compile(rf"(?<= ){_QUOTED_OR_NUMBER}(?:(?:,| and| to) {_QUOTED_OR_NUMBER})*")
_OPTION_BY_COLUMN = re.compile(r"give (?:missing|dates)=.*")
_ABOUT_A_COLUMN = re.compile(r"The column '(.*?)' ((?:has|holds|may|cannot) .*)", re.DOTALL)
# These need no escaping, in Python or between a shell's double quotes, and are not the command line's "no".
_PLAIN_NAME = re.compile(r"(?i)(?!(?:no|false)$)\w[\w .()/-]*")

Range = tuple[float, float]
# Notes on numbers that may not be what they seem, each with the ranges that those numbers lie in.
Doubts = dict[str, list[Range]]


class _ColumnNote(NamedTuple):
    column: str
    detail: str
    message: str


def about(column: object, remark: str) -> str:
    """A note on one column. The remark starts with "has", "holds", "may" or "cannot"."""
    return f"The column '{column}' {remark}"


def handle(frame: pd.DataFrame, column: str) -> str | int:
    """What an option in a message calls a column: its name, or its position if the name is hard to type."""
    return column if _PLAIN_NAME.fullmatch(column) else frame.columns.get_loc(column) + 1


def in_brief(notes: Iterable[str], urgent: Collection[str] = ()) -> list[str]:
    """One note for each kind. Those on the whole file, and the urgent ones, are never crowded out."""
    kinds: dict[str, list[_ColumnNote]] = {}
    brief = []
    for message in notes:
        if match := _ABOUT_A_COLUMN.fullmatch(message):
            column, remark = match[1], _OPTION_BY_COLUMN.sub("", match[2])
            detail = next(iter(_DETAIL.findall(remark)), "")
            kinds.setdefault(_DETAIL.sub("", remark), []).append(_ColumnNote(column, detail, message))
        else:
            brief.append(message)
    brief += [_as_one(alike) for alike in kinds.values() if alike[0].message in urgent]
    others = [alike for alike in kinds.values() if alike[0].message not in urgent]
    if len(others) <= max(1, MOST_NOTES - len(brief)):
        return brief + list(map(_as_one, others))
    room = max(0, MOST_NOTES - len(brief) - 1)
    columns = list(dict.fromkeys(f"'{note.column}'" for alike in others[room:] for note in alike))
    more = f"There is more to say of {listed(columns[:COLUMNS_NAMED], len(columns))}. {FULL_LIST}"
    return [*brief, *map(_as_one, others[:room]), more]


def _as_one(alike: list[_ColumnNote]) -> str:
    first, *others = alike
    if not others:
        return first.message
    # A column with something new to show is named before those that repeat the first.
    new = {note.detail: note for note in reversed(others) if note.detail != first.detail}
    named = list(dict.fromkeys([*(note for note in others if new.get(note.detail) is note), *others]))[:COLUMNS_NAMED]
    names = [f"'{note.column}'" + f" ({note.detail})" * (note.detail != first.detail) for note in named]
    where = f" {FULL_LIST}" if len(others) > len(named) else ""
    return f"{first.message} The same goes for {listed(names, len(others))}.{where}"
