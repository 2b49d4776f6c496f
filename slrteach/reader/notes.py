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
# These need no escaping, in Python or between a shell's double quotes, and are not the command line's "no".
_PLAIN_NAME = re.compile(r"(?i)(?!(?:no|false)$)\w[\w .()/-]*")

Range = tuple[float, float]
# Notes on numbers that may not be what they seem, each with the ranges that those numbers lie in.
Doubts = dict[str, list[Range]]


class Remark(NamedTuple):
    """What is said of a column. Remarks of one `kind` are given once, with each column's own `cells`."""

    kind: str
    text: str
    cells: str = ""


class ColumnNote(str):
    """A warning's text, with what it was made from."""

    column: str
    remark: Remark


def about(column: str, remark: Remark) -> ColumnNote:
    note = ColumnNote(f"The column '{column}' {remark.text}")
    note.column, note.remark = column, remark
    return note


def handle(frame: pd.DataFrame, column: str) -> str | int:
    """What an option in a message calls a column: its name, or its position if the name is hard to type."""
    return column if _PLAIN_NAME.fullmatch(column) else frame.columns.get_loc(column) + 1


def in_brief(notes: Iterable[str], urgent: Collection[str] = ()) -> list[str]:
    """One note for each kind. Those on the whole file, and the urgent ones, are never crowded out."""
    kinds: dict[str, list[ColumnNote]] = {}
    brief = []
    for note in notes:
        if isinstance(note, ColumnNote):
            kinds.setdefault(note.remark.kind, []).append(note)
        else:
            brief.append(note)
    brief += [_as_one(alike) for alike in kinds.values() if alike[0] in urgent]
    others = [alike for alike in kinds.values() if alike[0] not in urgent]
    if len(others) <= max(1, MOST_NOTES - len(brief)):
        return brief + list(map(_as_one, others))
    room = max(0, MOST_NOTES - len(brief) - 1)
    columns = list(dict.fromkeys(f"'{note.column}'" for alike in others[room:] for note in alike))
    more = f"There is more to say of {listed(columns[:COLUMNS_NAMED], len(columns))}. {FULL_LIST}"
    return [*brief, *map(_as_one, others[:room]), more]


def _as_one(alike: list[ColumnNote]) -> str:
    first, *others = alike
    if not others:
        return str(first)
    # A column with something new to show is named before those that repeat the first.
    new = {note.remark.cells: note for note in reversed(others) if note.remark.cells != first.remark.cells}
    named = list(dict.fromkeys([*(note for note in others if new.get(note.remark.cells) is note), *others]))
    names = [f"'{note.column}'" + f" ({note.remark.cells})" * (note.remark.cells in new) for note in named]
    where = f" {FULL_LIST}" if len(others) > COLUMNS_NAMED else ""
    return f"{first} The same goes for {listed(names[:COLUMNS_NAMED], len(others))}.{where}"


def for_attrs(notes: list[str], doubts: Doubts) -> dict[str, object]:
    """What a table keeps of its notes, as plain text that pandas can copy and save."""
    kept = {
        "notes": [str(note) for note in notes],
        "noted_columns": {str(note): note.column for note in notes if isinstance(note, ColumnNote)},
        "doubts": {str(note): ranges for note, ranges in doubts.items()},
    }
    return {name: found for name, found in kept.items() if found}
