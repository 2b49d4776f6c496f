"""One column of a table, as the file has it, and what it seems to hold."""

import re
from contextlib import suppress
from dataclasses import dataclass, field
from datetime import datetime
from functools import cached_property

import numpy as np
import pandas as pd

from slrteach.reader.cells import MISSING, PROBABLY_MISSING, SAMPLE_ROWS, Cell, Kind, kind_of
from slrteach.reader.notes import Remark
from slrteach.reader.numerals import Numeral, read_numeral

_NOT_PLAIN = re.compile(r"[^-+\d.eE\n]")
# A decimal point that cannot be taken for a mark between thousands.
_SURE_POINT = re.compile(r"\.(?!\d{3}$)|\d{4}\.|(?<![\d])0?\.", re.MULTILINE)


@dataclass(frozen=True)
class Cells:
    """A column's cells. In a long file pandas has already turned most into numbers, and `is_cut` flags the rest."""

    cut: np.ndarray
    parsed: np.ndarray = field(default_factory=lambda: np.empty(0))
    is_cut: np.ndarray = field(default_factory=lambda: np.empty(0, dtype=bool))

    def merged(self, for_cut: np.ndarray, for_parsed: np.ndarray) -> np.ndarray:
        """One value for each row, in the file's order."""
        if not len(for_parsed):
            return for_cut
        values = np.empty(len(self.is_cut), np.result_type(for_cut, for_parsed))
        values[self.is_cut], values[~self.is_cut] = for_cut, for_parsed
        return values

    def as_text(self, for_cut: np.ndarray) -> np.ndarray:
        codes, numbers = pd.factorize(self.parsed)
        spellings = [str(number).removesuffix(".0") for number in numbers.tolist()]
        return self.merged(for_cut, np.array([*spellings, np.nan], dtype=object)[codes])


class Column:
    """A column as its distinct cells, so that each is examined once."""

    def __init__(self, original: Cells) -> None:
        self.original = original
        self.notes: list[Remark] = []
        self._places, distinct = pd.factorize(original.cut)
        self._distinct = np.array(_stripped(distinct), dtype=object)
        present = ~pd.Index(self._distinct, dtype=object).isin(MISSING | PROBABLY_MISSING)
        self._absent = np.flatnonzero(~present)
        self.cells: list[Cell] = self._distinct[present].tolist()  # those that are not missing
        self.codes = np.where(present, np.cumsum(present) - 1, -1)[self._places]  # each row's place in `cells`, or -1
        self.doubtful = sorted(PROBABLY_MISSING.intersection(self._distinct[self._absent]))

    def as_text(self) -> np.ndarray:
        spelt = list(map(str, self._distinct))
        has_odd_spaces = "\u00a0" in "".join(spelt)
        texts = np.array([text.replace("\u00a0", " ") for text in spelt] if has_odd_spaces else spelt, dtype=object)
        texts[[place for place in self._absent if texts[place] in MISSING]] = np.nan
        return self.original.as_text(texts[self._places])

    def row_of(self, position: int) -> int:
        """The first row that holds `cells[position]`."""
        row = int(np.argmax(self.codes == position))
        return int(np.flatnonzero(self.original.is_cut)[row]) if len(self.original.parsed) else row

    @cached_property
    def plain(self) -> str | None:
        """All the cells as one text, if they are numbers with no frills and at most one kind of mark."""
        with suppress(TypeError, ValueError):
            text = "\n".join(self.cells)  # type: ignore[arg-type]
            pointed = text if "." in text else text.replace(",", ".")
            if not _NOT_PLAIN.search(pointed) and text.count("\n") == len(self.cells) - 1:
                np.array(pointed.split("\n"), dtype=float)
                return text
        return None

    @cached_property
    def numerals(self) -> list[Numeral | None]:
        return [_numeral(cell) for cell in self.cells]

    @cached_property
    def holds(self) -> str:
        """What most rows hold: "numbers", "dates" or "text"."""
        if not self.cells:  # Several signs and no number are a code of their own, such as stars for significance.
            return "text" if len(self.doubtful) > 1 else "numbers"
        if self.plain is not None or not np.isnan(self.original.parsed).all():
            return "numbers"
        present = self.codes[self.codes >= 0]
        sample = [self.cells[code] for code in present[:: len(present) // SAMPLE_ROWS + 1]]
        numbers = sum(_numeral(cell) is not None for cell in sample)
        dates = sum(kind_of(cell) is Kind.VALUE for cell in sample) - numbers
        if numbers + dates < len(sample) / 2:
            return "text"
        return "numbers" if numbers >= dates else "dates"

    @cached_property
    def marks(self) -> dict[str, int]:
        """The decimal marks that some cell leaves no doubt about, each with such a cell."""
        if self.holds != "numbers":
            return {}
        if self.plain is not None:
            sure = _SURE_POINT.search(self.plain.replace(",", "."))
            return {"," if "," in self.plain else ".": self.plain.count("\n", 0, sure.start())} if sure else {}
        marks: dict[str, int] = {}
        for position, numeral in enumerate(self.numerals):
            if numeral and not (numeral.with_point and numeral.with_comma):
                marks.setdefault("." if numeral.with_point else ",", position)
        return marks


def _stripped(cells: np.ndarray) -> list[Cell]:
    try:
        return list(map(str.strip, cells))
    except TypeError:  # A workbook also has numbers and dates.
        return [cell.strip() if isinstance(cell, str) else cell for cell in cells]


def _numeral(cell: Cell) -> Numeral | None:
    if isinstance(cell, str):
        return read_numeral(cell)
    return None if isinstance(cell, datetime) else Numeral(repr(cell), repr(cell))
