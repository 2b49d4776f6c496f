"""Hand the long, regular middle of a text file to pandas' parser. Whatever is odd in it goes back to our own."""

import io
from collections import Counter, deque
from collections.abc import Iterable, Iterator

import numpy as np
import pandas as pd

from slrteach.reader.cells import MISSING, Grid, Row
from slrteach.reader.column import Cells, Column

_BLOCKS_PER_PIECE = 32
_TAIL_BLOCKS = 4
_PATTERN_ROWS = 500
_LONGEST_NUMBER = 25  # Before version 3.1, pandas counts leading zeros among the 17 digits that it keeps.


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
        marks = {mark for column in columns for mark in column.marks} or ({"."} if self._sep == "," else set())
        self._mark = decimal or (marks.pop() if len(marks) == 1 else None)
        other_marks = {".", ","} - {self._mark}
        self._empty = [index for index, column in enumerate(columns) if not column.cells and not column.doubtful]
        self._numeric = [
            index
            for index, column in enumerate(columns)
            if column.plain
            and other_marks.isdisjoint(column.plain)
            and max(map(len, column.plain.split())) <= _LONGEST_NUMBER
        ]
        self._missing = {index: [*MISSING, *columns[index].doubtful] for index in self._numeric + self._empty}
        self._parts: list[list[np.ndarray]] = [[] for _ in columns]
        self._lines: list[np.ndarray] = []

    def take(self, text: str, start: int, count: int) -> list[tuple[str, int]]:
        """Keep the regular rows among `count` lines from `start` on. Return the rest, each part with its line."""
        columns = self._parse(text, count) if self._numeric else None
        if columns is None:
            return [(text, start)]
        numbers, rest = np.arange(start, start + count, dtype=np.int32), []
        if (odd := self._odd_rows(columns, text)).any():
            lines = np.array(text.split("\n")[:-1], dtype=object)
            rest = list(zip(lines[odd], numbers[odd].tolist(), strict=True))
            # Read again, since a blank row turns whole numbers into decimals.
            numbers = numbers[~odd]
            if (columns := self._parse("\n".join(lines[~odd]), len(numbers))) is None:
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

    def _parse(self, text: str, count: int) -> list[np.ndarray] | None:
        try:
            frame = pd.read_csv(
                io.BytesIO(text.encode()),
                sep=r"\s+" if self._sep == " " else self._sep,
                engine="c",
                header=None,
                dtype={index: object for index in range(self._width) if index not in self._missing},
                na_values=self._missing,
                keep_default_na=False,
                decimal=self._mark or ".",
                skipinitialspace=" " in text,
                skip_blank_lines=False,
                low_memory=False,
            )
        except (ValueError, OverflowError):
            return None
        if frame.shape != (count, self._width):
            return None
        columns = [frame[index].to_numpy() for index in frame]
        kinds = {columns[index].dtype.kind for index in self._missing}
        # Until the file has shown its decimal mark, 1.234 may be a thousand.
        return columns if kinds <= ({"i"} if self._mark is None and "." in text else {"i", "f"}) else None

    def _odd_rows(self, columns: list[np.ndarray], text: str) -> np.ndarray:
        """Rows with no number or after such a row, with a number in an empty column, or that pandas has filled up."""
        odd = np.isnan(columns[self._numeric[0]])
        for index in self._numeric[1:] if odd.any() else ():
            odd &= np.isnan(columns[index])
        odd[1:] |= odd[:-1].copy()  # Another table may begin there.
        for index in self._empty:
            odd |= ~np.isnan(columns[index])
        last = columns[-1]
        unfilled = last == "" if last.dtype == object else np.isnan(last)
        if unfilled.any():
            separators = ("".join(text.split('"')[::2]) if '"' in text else text).count(self._sep)
            odd |= unfilled & (self._sep == " " or separators != len(last) * (self._width - 1))
        return odd


def _columns(rows: list[Row]) -> list[Column]:
    return [Column(Cells(np.array(cells, dtype=object))) for cells in zip(*rows, strict=True)]
