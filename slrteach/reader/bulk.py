"""Hand the long, regular middle of a text file to pandas' parser. Whatever is odd in it goes back to our own."""

import io
import warnings
from collections import Counter, deque
from collections.abc import Iterable, Iterator

import numpy as np
import pandas as pd

from slrteach.reader.cells import MISSING, Grid, Row
from slrteach.reader.column import Cells, Column

_BLOCKS_PER_PIECE = 64
_TAIL_BLOCKS = 2
_PATTERN_ROWS = 200
# pandas' exact conversion of decimals is far slower, and differs only beyond 15 digits.
_LAST_EXACT_LINE = 100_000


def in_pieces(blocks: Iterable[str], head_lines: int) -> Iterator[tuple[str, bool]]:
    """Yield the head, pieces of the middle, and the tail, never parted inside quotes. Flag those of the middle."""
    held: deque[str] = deque()
    piece: list[str] = []
    in_middle, quotes = False, 0
    for block in blocks:
        held.append(block)
        if len(held) <= _TAIL_BLOCKS:
            continue
        piece.append(held.popleft())
        quotes += piece[-1].count('"') if '"' in piece[-1] else 0
        if head_lines > 0:
            head_lines -= sum(bool(line.strip()) for line in piece[-1].split("\n"))
        if quotes % 2 == 0 and (len(piece) >= _BLOCKS_PER_PIECE if in_middle else head_lines <= 0):
            yield "".join(piece), in_middle
            piece, in_middle = [], True
    if piece and in_middle and quotes % 2 == 0:
        yield "".join(piece), True
        piece = []
    yield "".join([*piece, *held]), False


class Bulk:
    """Reads the rows that are like the last ones of the head: as wide, with plain numbers in the same columns."""

    def __init__(self, head: Grid, decimal: str | None) -> None:
        rows = head.rows[-_PATTERN_ROWS:]
        self._width = Counter(map(len, rows)).most_common(1)[0][0] if rows else 0
        columns = _columns([row for row in rows if len(row) == self._width])
        self._sep = head.separator or ""
        self._first_line = "\n" + self._sep.join(map(str, head.rows[0])) + "\n" if rows else ""
        marks = {mark for column in columns for mark in column.marks} or ({"."} if self._sep == "," else set())
        self._mark = decimal or (marks.pop() if len(marks) == 1 else None)
        other_marks = {".", ","} - {self._mark}
        self._empty = [index for index, column in enumerate(columns) if not column.cells and not column.doubtful]
        self._numeric = [
            index
            for index, column in enumerate(columns)
            if column.plain is not None and other_marks.isdisjoint(column.plain)
        ]
        self._missing = {index: [*MISSING, *columns[index].doubtful] for index in self._numeric + self._empty}
        self._parts: list[list[np.ndarray]] = [[] for _ in columns]
        self._lines: list[np.ndarray] = []

    def take(self, text: str, start: int) -> list[tuple[str, int]]:
        """Keep the regular rows of a piece whose first line is `start`. Return the rest, each part with its line."""
        count, exact = text.count("\n"), start <= _LAST_EXACT_LINE
        columns = self._parse(text, count, exact) if self._numeric and self._first_line not in text else None
        if columns is None:
            return [(text, start)]
        numbers, rest = np.arange(start, start + count, dtype=np.int32), []
        if (odd := self._odd_rows(columns, text)).any():
            lines = np.array(text.split("\n")[:-1], dtype=object)
            rest = list(zip(lines[odd], numbers[odd].tolist(), strict=True))
            # Read again, since a blank row turns whole numbers into decimals.
            numbers = numbers[~odd]
            if (columns := self._parse("\n".join(lines[~odd]), len(numbers), exact)) is None:
                return [(text, start)]
        self._lines.append(numbers)
        for parts, column in zip(self._parts, columns, strict=True):
            parts.append(column)
        return rest

    def add_to(self, grid: Grid) -> None:
        if self._lines:
            grid.bulk_lines = np.concatenate(self._lines)
            while self._parts:
                grid.bulk.append(np.concatenate(self._parts.pop(0)))

    def _parse(self, text: str, count: int, exact: bool) -> list[np.ndarray] | None:
        try:
            with warnings.catch_warnings(action="error", category=pd.errors.ParserWarning):
                frame = pd.read_csv(
                    io.BytesIO(text.encode()),
                    sep=r"\s+" if self._sep == " " else self._sep,
                    engine="c",
                    header=None,
                    dtype={index: object for index in range(self._width) if index not in self._missing},
                    na_values=self._missing,
                    keep_default_na=False,
                    decimal=self._mark or ".",
                    # The quick conversion also counts leading zeros as digits.
                    float_precision="round_trip" if exact or f"0{self._mark}00000000" in text else None,
                    skipinitialspace=True,
                    skip_blank_lines=False,
                    low_memory=False,
                )
        except (ValueError, OverflowError, pd.errors.ParserWarning):
            return None
        if frame.shape != (count, self._width):
            return None
        columns = [frame[index].to_numpy() for index in frame]
        kinds = {columns[index].dtype.kind for index in self._missing}
        # Until the file has shown its decimal mark, 1.234 may be a thousand.
        return columns if kinds <= ({"i"} if self._mark is None and "." in text else {"i", "f"}) else None

    def _odd_rows(self, columns: list[np.ndarray], text: str) -> np.ndarray:
        """Rows with no number, with one in a column that was empty, or that pandas may have filled up."""
        odd = np.isnan(columns[self._numeric[0]])
        for index in self._numeric[1:] if odd.any() else ():
            odd &= np.isnan(columns[index])
        for index in self._empty:
            odd |= ~np.isnan(columns[index])
        last = columns[-1]
        unfilled = pd.isna(last) if last.dtype != object else (last == "") | pd.isna(last)
        if unfilled.any():
            separators = "".join(text.split('"')[::2]).count(self._sep)
            odd |= unfilled & (self._sep == " " or separators != len(last) * (self._width - 1))
        return odd


def _columns(rows: list[Row]) -> list[Column]:
    return [Column(Cells(np.array(cells, dtype=object))) for cells in zip(*rows, strict=True)]
