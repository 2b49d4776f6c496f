"""Make a rectangle of named columns out of a grid, leaving out what is not data."""

import re
import unicodedata
from dataclasses import dataclass
from itertools import pairwise

import numpy as np

from slrteach.errors import DataError, warn
from slrteach.reader import limits
from slrteach.reader.cells import (
    SAMPLE_ROWS,
    Cell,
    Grid,
    Kind,
    Row,
    count,
    filled,
    is_blank,
    is_comment,
    is_note,
    kind_of,
    trimmed,
)
from slrteach.reader.heading import Shape, find_heading, measure
from slrteach.reader.totals import TOTAL

_SUMMARY = re.compile(
    rf"(?i)(?:{TOTAL}|means?|averages?|avg|median|sd|std\.? ?dev\.?|standard deviation|variance"
    r"|minimum|maximum|count|mittelwert|moyenne)\s*(?:\(.*\))?\s*[:=]?"
)
# Also names of people and of groups, so these count only beside other summaries or in a column of numbers.
_SHORT_SUMMARY = re.compile(r"(?i)(?:min|max|n|se|std|var|all):?")
_SEPARATOR_NAMES = {",": "commas", ";": "semicolons", "\t": "tabs", " ": "spaces or tabs"}


@dataclass
class Table:
    """Named columns of cells that are still as the file has them."""

    names: list[str]
    columns: list[np.ndarray]
    lines: list[int]
    row_names: list[str] | None


def arrange(grid: Grid, header: bool | int | None, name: str) -> Table:
    """Find the names and the data. A row of the wrong width is refused or reported, never shifted."""
    shape = measure(grid)
    names_at, start = find_heading(grid, shape, header)
    names = [] if names_at is None else [_tidy_name(cell) for cell in grid.rows[names_at]]
    body = _data_rows(grid, shape, start, names_at)
    if not body:
        raise DataError(f"{name} has no rows of data, only {grid.cite([0])}. Check that it is the right file.")
    if names and names[0].startswith("# ") and not names[0].lower().startswith("# of "):
        names[0] = names[0][2:]  # As numpy's savetxt writes the header.
    rows = [grid.rows[index] for index in body]
    short_header = names_at is not None and _lacks_first_name(grid, names_at, body)
    if short_header:
        names.insert(0, "")
    width = _even_out(grid, shape, names, body, rows)
    limits.check(width * len(rows), limits.MOST_CELLS, "cells")
    cells = np.array(rows, dtype=object)
    names = (names + [""] * width)[:width]
    kept = [index for index in range(width) if names[index] or not all(map(is_blank, cells[:, index]))]
    if names_at is not None and grid.separator == ",":
        _note_overflow(grid, body, cells[:, len(trimmed(names)) :])
    if names_at is None:
        _note_variables_in_rows(cells[:, kept])
    row_names = None
    if names_at is not None and len(kept) > 1 and not names[kept[0]]:
        labels = [str(cell).strip() for cell in cells[:, kept[0]]]
        if _is_counter(labels) and (short_header or len(kept) > 2):
            del kept[0]
        elif short_header or (_can_name_rows(labels) and (grid.quotes_row_names or not count(labels, Kind.VALUE))):
            row_names = labels
            del kept[0]
    return Table(
        _unique([names[index] for index in kept]),
        [cells[:, index] for index in kept],
        [grid.lines[index] for index in body],
        row_names,
    )


def _tidy_name(cell: Cell) -> str:
    name = " ".join(unicodedata.normalize("NFC", str(cell)).split())
    return name[1:-1] if re.fullmatch(r"'[^']+'", name) else name


def _note_variables_in_rows(cells: np.ndarray) -> None:
    """Textbooks print x along one line and y along the next."""
    height, width = cells.shape
    named_rows = 1 < height <= 3 and count(list(cells[:, 0]), Kind.TEXT) == height
    if named_rows and width > height + 1 and not count(list(cells[:, 1:].flat), Kind.TEXT):
        warn(
            "The variables seem to run along the rows, but each must be a column. "
            "In a spreadsheet, copy the table and use Paste Special, Transpose."
        )


def _note_overflow(grid: Grid, body: list[int], unnamed: np.ndarray) -> None:
    """Where every line ends in a comma, a split number spills into the empty last column."""
    spilt = [index for index, row in zip(body, unnamed, strict=True) if row[0].isdecimal()] if unnamed.size else []
    if 0 < len(spilt) < len(body):
        warn(
            f"There is a number beyond the last named column on {grid.cite(spilt)}. "
            'If a comma has split a value there, put quotes around it, as in "1,234".'
        )


def _data_rows(grid: Grid, shape: Shape, start: int, names_at: int | None) -> list[int]:
    """The indexes of the rows from `start` on, less comments, repeated headers and the footer."""
    rows = grid.rows
    end = len(rows)
    while end > start + 1 and _is_footer(grid, shape, end - 1):
        end -= 1
    names = None if names_at is None else rows[names_at]
    body, skipped = [], []
    for index in range(start, end):
        row = rows[index]
        if row == names and count(row, Kind.TEXT):
            skipped.append(index)
        elif (len(row) != shape.width or "#" in str(row[0])) and _is_remark(row, shape):
            if not is_comment(row[0]) or Kind.VALUE in shape.kinds(row):
                skipped.append(index)
        else:
            body.append(index)
    if skipped:
        warn(f"Skipped {grid.cite(skipped)} inside the table, as a heading or a comment rather than data.")
    if footer := [index for index in range(end, len(rows)) if not is_comment(rows[index][0])]:
        warn(
            f"Skipped {grid.cite(footer)} below the table, as a total or a note rather than data. "
            "If it is data, move it up or give it another label."
        )
    return body


def _is_remark(row: Row, shape: Shape) -> bool:
    if is_comment(row[0]):
        labelled_data = 0 not in shape.value_columns and Kind.VALUE in shape.kinds(row)
        return not labelled_data or (len(row) != shape.width and str(row[0]).split()[0] == "#")
    return len(row) == 1 < shape.width and not re.search(r"\d", str(row[0])) and bool(shape.value_columns)


def _is_footer(grid: Grid, shape: Shape, index: int) -> bool:
    row = grid.rows[index]
    if not shape.value_columns:
        return False
    label = _label(row)
    if _SUMMARY.fullmatch(label):
        # A label that also comes earlier in its column is a category.
        earlier = grid.rows[max(index - SAMPLE_ROWS, 1) : index]
        return sum(_label(other) == label for other in earlier) < 2
    if _SHORT_SUMMARY.fullmatch(label):
        nearby = grid.rows[max(index - 4, 1) : index + 5]
        if Kind.TEXT in shape.kinds(row)[:1] or any(_SUMMARY.fullmatch(_label(other)) for other in nearby):
            return True
    first = filled(row)[0] if filled(row) else ""
    if kind_of(first) is not Kind.TEXT:
        return False
    if is_note(first) or label.lower() in ("source:", "note:"):
        return True
    if is_comment(first):
        return _is_remark(row, shape) and Kind.VALUE not in shape.kinds(row)
    set_apart = grid.lines[index] - grid.lines[index - 1] > 1
    if len(row) != shape.width:
        prose = count(row, Kind.TEXT) > count(row, Kind.VALUE)
        return not count(row, Kind.VALUE) or (prose and (set_apart or 0 in shape.value_columns))
    if len(filled(row)) == 1 < shape.width:
        return set_apart or Kind.TEXT in shape.kinds(row) or len(label.split()) > 3
    return set_apart and Kind.TEXT in shape.kinds(row) and Kind.VALUE not in shape.kinds(row)


def _label(row: Row) -> str:
    """The first cell that is filled, if it is text."""
    first = next((cell for cell in row if not is_blank(cell)), "")
    return first.strip() if isinstance(first, str) else ""


def _lacks_first_name(grid: Grid, names_at: int, body: list[int]) -> bool:
    """Whether each row starts with a row name that the header leaves out, as in R's write.table."""
    width = len(grid.rows[names_at]) + 1
    rows = [grid.rows[index] for index in body]
    if sum(len(row) == width and not is_blank(row[-1]) for row in rows) <= len(rows) / 2:
        return False
    labels = [str(row[0]).strip() for row in rows]
    if grid.quotes_row_names and _can_name_rows(labels) and (grid.separator != "," or _is_counter(labels)):
        return True
    measured = all(kind_of(label) is Kind.VALUE and not label.isdecimal() for label in labels[:SAMPLE_ROWS])
    # With commas, the extra field is as likely to be the second half of 1,5 or 1,234.
    if not _can_name_rows(labels) or (not grid.quotes_row_names and (measured or grid.separator == ",")):
        return False
    warn(
        f"The header on {grid.place(names_at)} has one name fewer than the rows have fields, so the first "
        f"field ('{labels[0]}') was taken for a row name, as R does. If it is data, name it in the file; "
        f"if {grid.place(names_at)} is only a title, give header=False."
    )
    return True


def _can_name_rows(labels: list[str]) -> bool:
    return all(labels) and len(set(labels)) == len(labels)


def _is_counter(labels: list[str]) -> bool:
    return labels[0] in ("0", "1") and all(
        label == str(number) for number, label in enumerate(labels, start=int(labels[0]))
    )


def _even_out(grid: Grid, shape: Shape, names: list[str], body: list[int], rows: list[Row]) -> int:
    """Bring `rows` to one width, where that can move no value to another column. Return the width."""
    width = len(trimmed(names)) or shape.width
    if width < shape.width <= len(names):
        width = shape.width
    odd = [position for position, row in enumerate(rows) if len(row) != width]
    if not odd:
        return width
    whole = [row for row in rows if len(row) == width]
    last_is_often_empty = any(is_blank(row[-1]) for row in whole)
    short = [position for position in odd if len(rows[position]) < width]
    # Columns of unequal length end one after another, at the foot of the table.
    tail = [len(row) for row in rows[short[0] :]] if short else []
    columns_run_out = bool(whole) and len(tail) > 1 and all(a >= b for a, b in pairwise(tail))
    full_kinds = [{kind_of(row[column]) for row in whole[:SAMPLE_ROWS]} for column in range(width)]
    unsure = []
    for position in odd:
        row = rows[position]
        if len(row) > width:
            safe = len(trimmed(row)) <= width and (len(row) == shape.width or not last_is_often_empty)
        elif names and not any(names[len(row) :]) and not any(Kind.VALUE in k for k in full_kinds[len(row) :]):
            safe = True
        else:
            lost = set().union(*full_kinds[len(row) :])
            only_text_lost = bool(whole) and Kind.VALUE not in lost and Kind.TEXT not in shape.kinds(row)
            safe = only_text_lost or (columns_run_out and grid.separator != " ")
            unsure.append(body[position])
        if not safe:
            raise _uneven_row(grid, body[position], width, bool(names))
        rows[position] = [*row[:width], *[""] * (width - len(row))]
    if unsure:
        warn(
            f"There are fewer than {width} fields on {grid.cite(unsure)}. The last columns count as missing "
            "there. If an earlier value is the missing one, write NA in its place."
        )
    return width


def _uneven_row(grid: Grid, index: int, width: int, named: bool) -> DataError:
    fields = len(grid.rows[index])
    if _cases_take_two_lines(grid):
        return DataError(
            f"Each case seems to run over two lines, since two kinds of line take turns, as on {grid.cite([index])}. "
            "Join them, so that each case has one line, or write NA for each missing value."
        )
    if fields < width:
        advice = "Write NA for each missing value."
    elif grid.separator == ",":
        advice = 'Put quotes around values that hold a comma, as in "1,234", and give every column a name.'
    else:
        advice = "Put quotes around values that hold the separator, and give every column a name."
    separator = _SEPARATOR_NAMES.get(grid.separator or "", repr(grid.separator))
    return DataError(
        f"There {'is 1 field' if fields == 1 else f'are {fields} fields'} on {grid.cite([index])}, but "
        f"{'the header has' if named else 'other lines have'} {width}, so values could land in the wrong "
        f"column. {advice} If the columns are not separated by {separator}, give sep=; "
        "if the names are on another line, give header= its number, or header=False for none."
    )


def _cases_take_two_lines(grid: Grid) -> bool:
    forms = [(len(row) if not count(row, Kind.TEXT) else 0) for row in grid.rows[-6:]]
    return len(forms) == 6 and forms[0] != forms[1] and forms == forms[:2] * 3


def _unique(names: list[str]) -> list[str]:
    taken = set(names)
    unique: dict[str, None] = {}
    renamed = []
    for position, name in enumerate(names, start=1):
        label = name
        if not name or name in unique:
            label = f"{name} (column {position})" if name else f"column {position}"
            while label in taken:
                label += "'"
            taken.add(label)
            renamed += [label] if name else []
        unique[label] = None
    if renamed:
        warn(f"Some columns share a name, so the later ones are called {', '.join(map(repr, renamed[:5]))}.")
    return list(unique)
