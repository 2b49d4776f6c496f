"""What a single cell looks like, and the grid of cells that every kind of file is first cut into."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, field
from datetime import datetime
from enum import StrEnum
from functools import lru_cache
from string import ascii_lowercase

import numpy as np

from slrteach.reader.dates import looks_like_date
from slrteach.reader.numerals import read_numeral

# Text files give only strings; a workbook also stores numbers and dates.
Cell = str | int | float | datetime
Row = Sequence[Cell]

MISSING = frozenset(
    {"", "*", ".", "NA", "N/A", "n/a", "na", "n.a.", "N.A.", "NaN", "nan", "NAN", "NaT", "<NA>"}
    | {"NULL", "null", "#N/A", "#NULL!"}
)
# These can also mean zero, a word or a mistake, so they count as missing only among numbers, with a warning.
PROBABLY_MISSING = frozenset(
    {"-", "–", "—", "?", "None", "missing", "Missing"}
    | {sign * length for sign in "-–—?*.#" for length in range(2, 21)}
    | {dashes + mark for dashes in ("--", "---") for mark in "*#"}
    | {"#DIV/0!", "#VALUE!", "#REF!", "#NAME?", "#NUM!", "#NV", "#WERT!"}
    | {f".{letter}" for letter in ascii_lowercase}  # Stata's kinds of missing value
)
SAMPLE_ROWS = 1000
_PLAIN_NUMBER = re.compile(r"-?[0-9]{1,99}(?:\.[0-9]{1,99})?")
_NOTE = re.compile(r"(?i)(source|note|notes|credit|reference)s?\s*:")


class Kind(StrEnum):
    MISSING = "missing"
    VALUE = "number or date"
    TEXT = "text"


@dataclass
class Grid:
    """The rows of a file that are not blank, each with its line number.

    In a long file, the regular rows that pandas has read are not among `rows`, but in `bulk`, column by column.
    """

    rows: list[Row]
    lines: list[int]
    separator: str | None  # None for a workbook, and " " for any run of spaces or tabs
    quotes_row_names: bool = False
    bulk: list[np.ndarray] = field(default_factory=list)
    bulk_lines: np.ndarray = field(default_factory=lambda: np.empty(0, dtype=np.int32))
    remarks: dict[int, str] = field(default_factory=dict)  # what was cut off the end of each line
    stacked: list[int] = field(default_factory=list)  # the padded lines of text whose words stand over the columns
    short_names: dict[str, str] = field(default_factory=dict)  # one line's part of each joined name, and the whole

    def follows_gap(self, index: int) -> bool:
        """Whether there is a blank line above this row."""
        above = self.lines[index] - 1
        if above == self.lines[index - 1]:
            return False
        return above not in self.bulk_lines[self.bulk_lines.searchsorted(np.int32(above)) :][:1]

    def end_before(self, index: int) -> None:
        kept = self.bulk_lines.searchsorted(self.lines[index])
        self.bulk, self.bulk_lines = [column[:kept] for column in self.bulk], self.bulk_lines[:kept]
        del self.rows[index:], self.lines[index:]

    def keep_columns(self, columns: slice) -> None:
        kept = [index for index, row in enumerate(self.rows) if filled(row[columns])]
        self.rows, self.lines = [self.rows[index][columns] for index in kept], [self.lines[index] for index in kept]
        self.bulk = self.bulk[columns]

    @property
    def line_word(self) -> str:
        return "row" if self.separator is None else "line"

    def place(self, index: int) -> str:
        return f"{self.line_word} {self.lines[index]}"

    def cite(self, indexes: list[int]) -> str:
        """Name and quote the first of some rows, as in "line 3 ('Total 12') and 2 more"."""
        more = f" and {len(indexes) - 1} more" if len(indexes) > 1 else ""
        text = (self.separator or " ").replace("\t", " ").join(map(str, trimmed(self.rows[indexes[0]])))
        return f"{self.place(indexes[0])} ({quote(text)}){more}"


@lru_cache(maxsize=32_768, typed=True)
def kind_of(cell: Cell) -> Kind:
    if not isinstance(cell, str):
        return Kind.VALUE
    text = cell.strip()
    if text in MISSING or text in PROBABLY_MISSING:
        return Kind.MISSING
    return Kind.VALUE if _PLAIN_NUMBER.fullmatch(text) or read_numeral(text) or looks_like_date(text) else Kind.TEXT


def count(row: Row, kind: Kind) -> int:
    return list(map(kind_of, row)).count(kind)


def is_blank(cell: Cell) -> bool:
    return isinstance(cell, str) and not cell.strip()


def is_comment(start: Cell) -> bool:
    if not isinstance(start, str) or not start.lstrip().startswith("#"):
        return False
    return kind_of(start) is Kind.TEXT or not start.strip("# ")


def is_note(start: Cell) -> bool:
    return isinstance(start, str) and bool(_NOTE.match(start.strip()))


def filled(row: Row) -> Row:
    return [cell for cell in row if not is_blank(cell)]


def trimmed(row: Row) -> Row:
    end = len(row)
    while end and is_blank(row[end - 1]):
        end -= 1
    return row[:end]


def quote(cell: Cell) -> str:
    text = " ".join(str(cell).split())
    return repr(text if len(text) <= 50 else text[:47] + "...")
