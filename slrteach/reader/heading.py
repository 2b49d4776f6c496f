"""Find where the data begin, and which line above them holds the column names."""

import re
from collections import Counter
from dataclasses import dataclass, replace
from itertools import dropwhile, groupby
from statistics import median_low

from slrteach.errors import DataError, warn
from slrteach.reader import limits
from slrteach.reader.cells import (
    SAMPLE_ROWS,
    Grid,
    Kind,
    Row,
    count,
    filled,
    is_blank,
    is_comment,
    is_note,
    kind_of,
    quote,
    trimmed,
)
from slrteach.reader.numeric_names import DOUBTFUL, LIKELY, likeness_to_names
from slrteach.reader.stacked_names import joined, stack_around

_UNIT = re.compile(
    r"(?i)\(.*\)|\[.*\]|[-–%$€£]|°.?|\w{1,4}/\w{1,4}|[mckµ]?[mgl][23²³]?|m?s|sec|min|hr?s?|yrs?|in|ft|lbs?|oz"
    r"|mph|usd|eur|inches|feet|pounds|dollars|euros|percent|seconds|(kilo|centi)?(grams|metres|meters)|deg ?[cf]"
)
_UNIT_OR_NAME = frozenset({"minutes", "hours", "days", "weeks", "months", "years"})
_SMALL_WORDS = frozenset({"of", "the", "and"})
_SENTENCE = re.compile(r"[A-Z].* (?:is|are|was|were|by|in|for|with|from|to|of|the) .*[a-z]\.")


@dataclass(frozen=True)
class Shape:
    """What the data rows of a grid are like."""

    width: int  # the usual number of fields
    widest: int
    value_columns: list[int]  # those that hold mostly numbers or dates
    top: int  # the table starts at this row or below it

    def kinds(self, row: Row) -> list[Kind]:
        return [kind_of(row[column]) for column in self.value_columns if column < len(row)]


def measure(grid: Grid) -> Shape:
    rows = grid.rows[:SAMPLE_ROWS]
    limits.check(max(map(len, rows)), limits.MOST_COLUMNS, "columns")
    top = _end_of_description(rows)
    data = [row for row in rows[top:] if count(row, Kind.VALUE)]
    data = [row for row in data if not is_comment(row[0])] or data or rows
    # In a tie the lower rows decide, since titles are at the top.
    width = Counter(map(len, reversed(data))).most_common(1)[0][0]
    columns = [Counter(map(kind_of, c)) for c in zip(*(row for row in data if len(row) == width), strict=True)]
    values = [index for index, kinds in enumerate(columns) if kinds[Kind.VALUE] >= max(kinds[Kind.TEXT], 1)]
    below_titles = dropwhile(lambda row: len(row) != width, data)
    return Shape(width, max(map(len, below_titles)), values, top)


def _end_of_description(rows: list[Row]) -> int:
    """Pass over paragraphs above the table, whose stray numbers could be taken for data."""
    widths = [len(row) if count(row, Kind.VALUE) else 0 for row in rows]
    runs = [list(run) for width, run in groupby(range(len(rows)), widths.__getitem__) if width]
    if not runs:
        return 0
    start = max(runs, key=len)[0]
    width = widths[start]
    mostly_text = [count(row, Kind.TEXT) > count(row, Kind.VALUE) for row in rows[: start + 1]]
    prose = [index for index in range(start) if mostly_text[index] and len(rows[index]) != width]
    if len(prose) < 5 or len({len(rows[index]) for index in prose}) < 3:
        return 0
    # Rows like the table's own are data, cut off from the rest by something that must be reported.
    kinds = list(map(kind_of, rows[start]))
    if sum(list(map(kind_of, row)) == kinds for row in rows[: prose[-1]]) > len(prose) // 10:
        return 0
    # A short line just above the data may give only units, with the names above it.
    return prose[-1] - (prose[-1] == start - 1 and len(rows[start - 2]) == width)


def find_heading(grid: Grid, shape: Shape, header: bool | int | None) -> tuple[int | None, int]:
    """Return the indexes of the row of names, if there is one, and of the first row of data."""
    rows = grid.rows
    sure = shape.top + _first_sure_row(rows[shape.top : SAMPLE_ROWS], shape)
    if header is False:
        names, shape = None, _below_titles(grid, shape, sure)
    elif header is not None and header is not True:
        if grid.lines[0] != header:
            raise DataError(f"With header={header}, {grid.line_word} {header} should hold the names, but it is empty.")
        names = 0
    elif (names := _named_row(grid, shape, sure)) is None or _is_title_over_names(grid, shape, names, sure):
        first = sure if names is not None else _first_data_row(grid, shape, sure, keep_text=False)
        names = first if header or _has_numeric_names(grid, shape, first) else None
    if names is None:
        start = _first_data_row(grid, shape, sure, keep_text=header is False)
        _note_titles(grid, start, "The columns are named 'column 1', 'column 2' and so on.")
        return None, start
    end = next((index for index in range(names + 1, sure) if is_units(rows[index])), sure)
    stack = stack_around(grid, names, end)
    parts, names = [str(cell).strip() for cell in rows[names]], stack[0]
    _note_titles(grid, names, f"The column names were taken from {grid.place(names)}.")
    if len(stack) > 1:
        rows[names] = joined(rows[names : stack.stop])
        pairs = zip(parts, map(str, rows[names]), strict=True)
        grid.short_names = {part: whole for part, whole in pairs if part and parts.count(part) == 1}
        warn(
            f"Joined {grid.line_word}s {grid.lines[names]} to {grid.lines[stack[-1]]} into one name for each column, "
            f"such as {quote(max(map(str, rows[names]), key=len))}."
        )
    start = stack.stop
    while start < len(rows) - 1 and _is_subheading(rows[start], shape) and (start < sure or is_units(rows[start])):
        start += 1
    if header is None and (Kind.VALUE in shape.kinds(rows[names]) or str(rows[names][0]).startswith("# ")):
        # A short row, or one with units under it, could not be read as data.
        could_be_data = len(rows[names]) >= shape.width and not is_units(rows[start - 1])
        advice = " If the file has none, give header=False." * could_be_data
        warn(f"Took {grid.cite([names])} for the column names.{advice}")
    if units := [index for index in range(stack.stop, start) if not is_comment(rows[index][0])]:
        whole = len(rows[units[0]]) == shape.width and len(filled(rows[units[0]])) >= len(shape.value_columns)
        advice = f" If the names are there, give header={grid.lines[units[0]]}." * whole
        warn(f"Skipped {grid.cite(units)} under the column names, as units rather than data.{advice}")
    return names, start


def _below_titles(grid: Grid, shape: Shape, sure: int) -> Shape:
    """What would be passed over to reach the names is no data either, unless it has the table's width."""
    names = _named_row(grid, shape, sure)
    end = _first_data_row(grid, shape, sure, keep_text=False) if names is None else names + 1
    titles = [index for index in range(end) if len(grid.rows[index]) != shape.width]
    return replace(shape, top=max(shape.top, titles[-1] + 1)) if titles else shape


def _first_sure_row(rows: list[Row], shape: Shape) -> int:
    """The first row that can only be data."""
    if not shape.value_columns:
        return next(index for index, row in enumerate(rows) if len(row) == shape.width) + 1
    kinds = [shape.kinds(row) for row in rows]
    usual = median_low(row.count(Kind.VALUE) for row in kinds if Kind.VALUE in row)
    ranks = [
        (
            row.count(Kind.VALUE) >= usual,
            len(cells) >= shape.width,
            Kind.TEXT not in row,
            # In prose, numbers can fall under the columns by chance.
            not is_note(cells[0]) and count(cells[shape.width :], Kind.TEXT) < 2,
        )
        for row, cells in zip(kinds, rows, strict=True)
    ]
    return ranks.index(max(ranks))


def _named_row(grid: Grid, shape: Shape, sure: int) -> int | None:
    """The row above the data that names the most columns."""
    ranks = {index: _rank_as_names(grid, shape, index, sure) for index in range(shape.top, sure)}
    fitting = {index: rank for index, rank in ranks.items() if rank}
    stacked = (index for index in fitting if grid.lines[index] in grid.stacked and not is_units(grid.rows[index]))
    top = next(stacked, 0)  # What stands above a stack of names is a title.
    return max((index for index in reversed(fitting) if index >= top), key=fitting.__getitem__, default=None)


def _rank_as_names(grid: Grid, shape: Shape, index: int, sure: int) -> tuple[int, ...]:
    row = grid.rows[index]
    names = [str(cell).strip() for cell in filled(row)]
    if not shape.value_columns:
        return (len(names),)
    too_wide = len(trimmed(row)) > shape.widest
    comment = is_comment(row[0]) and names[0] != "#"
    if (too_wide and grid.separator == " ") or (comment and len(row) != shape.width):
        return ()
    if _is_prose(grid, index):
        return ()
    lone = len(names) == 1 < shape.width and not is_blank(row[0])
    if lone and not (grid.quotes_row_names and shape.width == 2):
        return ()
    short = len(row) == shape.width - 1
    kinds = shape.kinds(["", *row] if short else row)
    if Kind.TEXT not in kinds or is_note(row[0]):
        return ()
    if Kind.VALUE in kinds and not _has_names_among_numbers(row, grid.rows[sure:SAMPLE_ROWS], shape):
        return ()
    named = min(count(row, Kind.TEXT) + short, shape.widest)
    return (
        not comment,
        not too_wide,
        Kind.VALUE not in kinds or named > 1,
        named,
        not is_units(row),
        not (short and grid.follows_gap(index + 1)),  # A title can have one word fewer than there are columns.
        len(set(names)) == len(names),
    )


def is_units(row: Row) -> bool:
    cells = {str(cell).strip() for cell in filled(row)} - _UNIT_OR_NAME
    return bool(cells) and all(map(_UNIT.fullmatch, cells))


def _is_prose(grid: Grid, index: int) -> bool:
    """Whether a line is a title or a remark, even if it falls into as many parts as there are columns."""
    cells = [str(cell) for cell in grid.rows[index]]
    if cells[0].startswith("# ") or (cells[0] == "#" and grid.separator == " "):
        more_comments = any(is_comment(row[0]) for row in grid.rows[index + 1 : index + 2])
        if more_comments or count(" ".join(cells).split(), Kind.VALUE):
            return True
    return grid.separator == " " and bool(_SMALL_WORDS.intersection(cells) or _SENTENCE.fullmatch(" ".join(cells)))


def _has_names_among_numbers(row: Row, data: list[Row], shape: Shape) -> bool:
    """Tell "dose,10,20" from a row of data with a slip in it, such as "about 5,10,20"."""
    return any(
        not re.search(r"(?<![^\W\d])\d", str(row[column]))
        and not count([other[column] for other in data if column < len(other)], Kind.TEXT)
        for column in shape.value_columns
        if column < len(row) and kind_of(row[column]) is Kind.TEXT
    )


def _first_data_row(grid: Grid, shape: Shape, sure: int, keep_text: bool) -> int:
    for index, row in enumerate(grid.rows[:sure]):
        if index < shape.top or is_comment(row[0]) or is_note(row[0]):
            continue
        kinds = shape.kinds(row)
        marked_missing = count(filled(row), Kind.MISSING) > 0 and Kind.TEXT not in kinds
        if len(row) == shape.width:
            if Kind.VALUE in kinds or marked_missing or (keep_text and len(filled(row)) == len(row)):
                return index
        elif Kind.VALUE in kinds and Kind.TEXT not in kinds:
            return index  # A row of the wrong width, which is reported later.
    return sure


def _likeness(grid: Grid, shape: Shape, index: int) -> int:
    below = grid.rows[index + 1 : SAMPLE_ROWS]
    if below and is_units(below[0]) and Kind.TEXT in shape.kinds(below[0]):
        return LIKELY
    return likeness_to_names(grid.rows[index], below, shape.value_columns)


def _is_title_over_names(grid: Grid, shape: Shape, names: int, sure: int) -> bool:
    """Whether a line that leaves some columns unnamed stands above numbers that seem to name them all."""
    fits = len(grid.rows[names]) == shape.width or grid.quotes_row_names
    return not fits and sure < len(grid.rows) and _likeness(grid, shape, sure) == LIKELY


def _has_numeric_names(grid: Grid, shape: Shape, index: int) -> bool:
    likeness = _likeness(grid, shape, index)
    if likeness == DOUBTFUL:
        warn(f"Read {grid.cite([index])} as data. If these numbers are the column names, give header=True.")
    return likeness == LIKELY


def _is_subheading(row: Row, shape: Shape) -> bool:
    kinds = shape.kinds(row)
    cells = [str(cell).strip() for cell in filled(row)]
    if Kind.VALUE in kinds or any(re.match(r"[<>][ =]*[-.\d]", cell) for cell in cells):  # "<5" is a reading.
        return False
    return Kind.TEXT in kinds or is_units(row)


def _note_titles(grid: Grid, end: int, outcome: str) -> None:
    if titles := [index for index in range(end) if not is_comment(grid.rows[index][0])]:
        like_data = sum(count(grid.rows[index], Kind.VALUE) > 1 for index in titles) > 2
        warn(
            f"Skipped {grid.cite(titles)} above the table{'; they may be another table' * like_data}. {outcome} "
            f"If that is wrong, give header= the number of the {grid.line_word} that holds the names."
        )
