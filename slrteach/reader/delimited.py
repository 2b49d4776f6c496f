"""Find what separates the columns of a text file, and cut the text there."""

import csv
import re
from collections import Counter
from collections.abc import Iterable
from functools import partial
from itertools import chain, islice

import numpy as np

from slrteach.errors import DataError
from slrteach.reader import limits
from slrteach.reader.bulk import Bulk, in_pieces
from slrteach.reader.cells import SAMPLE_ROWS, Grid, Kind, count, is_comment, kind_of
from slrteach.reader.padded import Padded, note_gaps
from slrteach.reader.spans import words

_TAB_RUNS = "\t+"
# In a tie the earlier wins: a comma may be a decimal mark, and a space may be part of a name.
_SEPARATORS = ["\t", _TAB_RUNS, ";", "|", ",", " "]
_EXCEL_HINT = re.compile(r'"?sep=(.)"?[,;\t ]*', re.IGNORECASE)
_RULE_OR_FENCE = re.compile(r"(?=.*(?:---|===))[-=+|: \t]+|(?:```|~~~)\w* *")
_BETWEEN_CELLS = re.compile(r'"?(?:[\t;|]|\s{2,})"?|"? "')
_RUN_OF_NUMBERS = re.compile(r"(?=.*\d)[-+\d.]*[,;|\s][-+\d.,;|\s]*")
_QUOTED = re.compile(r'"[^"]*"')
_QUOTED_MEASUREMENT = re.compile(r'"[^"A-Za-z]*\d[.,]\d[^"A-Za-z]*"')
# Stata's listings have a frame, and numbers for the rows outside it.
_FRAMED = re.compile(r" +(?:\d+\. )?\| ([^|]*) \| *")


def split_text(blocks: Iterable[str], sep: str | None, first_line: int = 1, decimal: str | None = None) -> Grid:
    """Cut text into cells, from `first_line` on. The head of the text decides how."""
    pieces = in_pieces(blocks, first_line + SAMPLE_ROWS)
    head, _ = next(pieces)
    limits.check(head.count("\n") - 1, limits.MOST_ROWS, "rows")
    lines = _lines(head)
    if hint := _EXCEL_HINT.fullmatch(lines[0]):
        sep, lines[0] = sep or hint[1], ""
    lines[: first_line - 1] = [""] * min(first_line - 1, len(lines))
    sample = list(islice((line for line in lines if line.strip()), SAMPLE_ROWS))
    if sep is None and _is_quoted_whole(sample):
        texts = chain(["\n".join(lines)], (text for text, _ in pieces))
        unquoted = ("\n".join(line[1:-1].replace('""', '"') for line in text.split("\n")) for text in texts)
        return split_text(unquoted, None, decimal=decimal)
    sample = [line for line in sample if not line.lstrip().startswith("# ")] or sample
    sep = sep or _find_separator(sample)
    grid = Grid([], [], " " if sep == _TAB_RUNS else sep, all(map(_has_quoted_row_name, sample[-3:])))
    padded = Padded(lines) if sep == " " else None
    split = padded.split if padded else partial(_split_at, sep=sep)
    split(grid, lines, 1)
    start, bulk = 1 + head.count("\n"), None
    for text, in_middle in pieces:
        bulk = bulk or Bulk(grid, decimal)
        length = int(np.count_nonzero(np.frombuffer(text.encode(), np.uint8) == ord("\n")))  # quicker than str.count
        for_pandas = in_middle and (not padded or padded.suits_pandas)
        for part, number in bulk.take(text, start, length) if for_pandas else [(text, start)]:
            split(grid, _lines(part), number)
        start += length
        limits.check(start - 2, limits.MOST_ROWS, "rows")
    if bulk:
        bulk.add_to(grid)
    if padded:
        padded.add_late_columns(grid)
        if '""' not in head:
            note_gaps(grid)
    return grid


def _lines(text: str) -> list[str]:
    lines = text.split("\n")
    limits.check(max(map(len, lines)), limits.LONGEST_LINE, "characters on one line")
    if "|" in text or any(mark in text for mark in ("---", "===", "```", "~~~")):
        return [_without_decoration(line) for line in lines]
    return lines


def _without_decoration(line: str) -> str:
    if len(line) < 2000 and _RULE_OR_FENCE.fullmatch(line):
        return ""
    return framed[1] if (framed := _FRAMED.fullmatch(line)) else line


def _has_quoted_row_name(line: str) -> bool:
    """R quotes the name of a row and leaves its numbers bare, where other programs quote all or nothing."""
    quoted_name = line.lstrip().startswith('"') and not _QUOTED_MEASUREMENT.match(line)
    return quoted_name and bool(re.search(r"\d|NA", _QUOTED.sub("", line)))


def _is_quoted_whole(sample: list[str]) -> bool:
    """Whether a spreadsheet took each line of a CSV file for one cell, and saved it so."""
    return bool(sample) and all(re.fullmatch(r'"(?=.*[,;])(?:[^"]|"")*"', line) for line in sample)


def _find_separator(sample: list[str]) -> str:
    present = [sep for sep in _SEPARATORS if sep == " " or any(sep[0] in line for line in sample)]
    cuts = {sep: [_cut(line, sep) for line in sample] for sep in present}
    with_values = {
        sep: [index for index, row in enumerate(rows) if len(row) > 1 and count(row, Kind.VALUE)]
        for sep, rows in cuts.items()
    }
    most = max(map(len, with_values.values()))
    if not most:
        wide = (sep for sep in present if sum(len(row) > 1 for row in cuts[sep]) > len(sample) / 2)
        return next(wide, " ")
    usable = [sep for sep in present if len(with_values[sep]) > most / 2]
    if usable == [" "] and not count(cuts[" "][0], Kind.VALUE):
        # In "170 cm,65 kg" only a cut at the spaces finds numbers, but the header shows that it is wrong.
        even = (sep for sep in present if len({len(row) for row in cuts[sep]}) == 1 < len(cuts[sep][0]))
        return next(even, " ")
    return max(usable, key=lambda sep: _merit(cuts[sep], with_values[sep], sep))


def _cut(line: str, sep: str) -> list[str]:
    if sep == " ":
        return words(line)
    try:
        return next(csv.reader([_single_tabs(line, sep)], delimiter=sep[0], skipinitialspace=True), [])
    except csv.Error:
        return [line]


def _single_tabs(line: str, sep: str) -> str:
    return re.sub(r"\t[\t ]*", "\t", line.strip()) if sep == _TAB_RUNS else line


def _merit(rows: list[list[str]], with_values: list[int], sep: str) -> tuple[bool, bool, float]:
    """Rank a way of cutting: a header that fits every row, then no lumps, then rows of one width."""
    rows = rows if sep == " " else _without_remarks(rows, with_values)
    width = Counter(len(rows[index]) for index in with_values).most_common(1)[0][0]
    first = next(index for index in with_values if len(rows[index]) == width)
    judged = [row for row in rows[first : with_values[-1] + 1] if row and not is_comment(row[0])] or rows
    lumps = sum(_has_lump(row, sep) for row in judged)
    even = sum(len(row) == width for row in judged)
    has_header = first > 0 and len(rows[first - 1]) == width and not _has_lump(rows[first - 1], sep)
    return has_header and even == len(judged), lumps < len(judged) / 4, (even + has_header) / (len(judged) + 1)


def _without_remarks(rows: list[list[str]], with_values: list[int]) -> list[list[str]]:
    """Text after the last number on some rows does not make a cut uneven."""
    widths = Counter(len(rows[index]) for index in with_values if kind_of(rows[index][-1]) is Kind.VALUE)
    width = widths.most_common(1)[0][0] if widths else 0
    return [
        row[:width] if list(map(kind_of, row[width - 1 : width + 1])) == [Kind.VALUE, Kind.TEXT] else row
        for row in rows
    ]


def _has_lump(row: list[str], sep: str) -> bool:
    return any(_is_lump(cell.strip(), sep) for cell in row)


def _is_lump(cell: str, sep: str) -> bool:
    """Whether a cell holds several values, or a padded value beside a name, which shows a cut in the wrong place."""
    if len(cell) > 200:
        return False
    if kind_of(cell) is not Kind.TEXT:
        # Between commas, "5 200" is more likely the middle of "1,5 200,5" than a number.
        return sep == "," and bool(re.search(r"\d \d{3}", cell))
    parts = words(cell)
    return bool(
        _RUN_OF_NUMBERS.fullmatch(cell)
        or count(_BETWEEN_CELLS.split(cell), Kind.VALUE)
        or count(parts, Kind.VALUE) > 1
        or (sep == " " and count(cell.split(","), Kind.VALUE))
        or not count(parts, Kind.TEXT)
    )


def _split_at(grid: Grid, lines: list[str], first: int, sep: str) -> None:
    """Add these lines, whose first has the number `first`, to the grid."""
    source = (_single_tabs(line, sep) + "\n" for line in lines)
    reader = csv.reader(source, delimiter=sep[0], skipinitialspace=True)
    done = 0
    known: dict[str, str] = {}  # Equal cells share their memory.
    try:
        for row in reader:
            if reader.line_num > done + 1 and _swallows_rows(lines[done : reader.line_num], row, sep[0]):
                raise _unclosed_quote(first + done)
            if "".join(row).strip():
                # The garbage collector skips tuples of text, which halves the time.
                grid.rows.append(tuple(map(known.setdefault, row, row)))
                grid.lines.append(first + done)
            done = reader.line_num
    except csv.Error:
        raise _unclosed_quote(first + done) from None


def _swallows_rows(lines: list[str], row: list[str], sep: str) -> bool:
    """Whether a cell that runs over several lines has taken in whole rows, rather than a line break."""
    quotes_pair_up = sum(line.count('"') for line in lines) % 2 == 0
    like_rows = [
        cells
        for cells in (line.replace('"', "").split(sep) for line in lines)
        if len(cells) >= len(row) and count(cells, Kind.VALUE)
    ]
    return len(like_rows) > 1 or (not quotes_pair_up and "\n" in row[-1])


def _unclosed_quote(line: int) -> DataError:
    return DataError(
        f'A quotation mark (") opens on line {line} and is not closed there, so rows would run together. '
        "Close it or remove it in the file."
    )
