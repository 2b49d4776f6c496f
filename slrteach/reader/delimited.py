"""Find what separates the columns of a text file, and cut the text there."""

import csv
import re
from collections import Counter
from itertools import islice

from slrteach.errors import DataError
from slrteach.reader import limits
from slrteach.reader.cells import SAMPLE_ROWS, Grid, Kind, count, is_comment, kind_of
from slrteach.reader.padded import split_padded, words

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


def split_text(text: str, sep: str | None, first_line: int = 1) -> Grid:
    """Cut text into cells, from `first_line` on."""
    limits.check(text.count("\n") - 1, limits.MOST_ROWS, "rows")
    lines = text.split("\n")
    limits.check(max(map(len, lines)), limits.LONGEST_LINE, "characters on one line")
    if hint := _EXCEL_HINT.fullmatch(lines[0]):
        sep, lines[0] = sep or hint[1], ""
    lines[: first_line - 1] = [""] * min(first_line - 1, len(lines))
    if any(mark in text for mark in ("---", "===", "```", "~~~")):
        lines = [_without_decoration(line) for line in lines]
    sample = list(islice((line for line in lines if line.strip()), SAMPLE_ROWS))
    if sep is None and _is_quoted_whole(sample):
        return split_text("\n".join(line[1:-1].replace('""', '"') for line in lines), None)
    sample = [line for line in sample if not line.lstrip().startswith("# ")] or sample
    sep = sep or _find_separator(sample)
    if sep == " ":
        grid = split_padded(lines)
    else:
        limits.check(text.count(sep[0]), limits.MOST_CELLS, "cells")
        grid = _split_at(lines, sep)
    grid.quotes_row_names = all(map(_has_quoted_row_name, sample[-3:]))
    return grid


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
    width = Counter(len(rows[index]) for index in with_values).most_common(1)[0][0]
    first = next(index for index in with_values if len(rows[index]) == width)
    judged = [row for row in rows[first : with_values[-1] + 1] if row and not is_comment(row[0])] or rows
    lumps = sum(_has_lump(row, sep) for row in judged)
    even = sum(len(row) == width for row in judged)
    has_header = first > 0 and len(rows[first - 1]) == width and not _has_lump(rows[first - 1], sep)
    return has_header and even == len(judged), lumps < len(judged) / 4, (even + has_header) / (len(judged) + 1)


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


def _split_at(lines: list[str], sep: str) -> Grid:
    source = (_single_tabs(line, sep) + "\n" for line in lines)
    reader = csv.reader(source, delimiter=sep[0], skipinitialspace=True)
    grid = Grid([], [], " " if sep == _TAB_RUNS else sep)
    start = 1
    try:
        for row in reader:
            if reader.line_num > start and _swallows_rows(lines[start - 1 : reader.line_num], row, sep[0]):
                raise _unclosed_quote(start)
            if "".join(row).strip():
                grid.rows.append(tuple(row))  # The garbage collector skips tuples of text, which halves the time.
                grid.lines.append(start)
            start = reader.line_num + 1
    except csv.Error:
        raise _unclosed_quote(start) from None
    return grid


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
