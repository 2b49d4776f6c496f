"""Make a rectangle of named columns out of a grid, leaving out what is not data."""

import re
import unicodedata
from dataclasses import dataclass
from itertools import pairwise

import numpy as np

from slrteach.errors import DataError, warn
from slrteach.reader import limits
from slrteach.reader.body import data_rows, drop_later_tables, note_numeric_names, refuse_wrapped_cases
from slrteach.reader.cells import (
    SAMPLE_ROWS,
    Cell,
    Grid,
    Kind,
    Row,
    count,
    is_blank,
    kind_of,
    trimmed,
)
from slrteach.reader.column import Cells
from slrteach.reader.heading import Shape, find_heading, measure
from slrteach.reader.remarks import REMARK, cut_off_remarks, remarks_on
from slrteach.reader.side_tables import drop_side_tables

_SEPARATOR_NAMES = {",": "commas", ";": "semicolons", "\t": "tabs", " ": "spaces or tabs"}


@dataclass
class Table:
    """Named columns of cells that are still as the file has them."""

    names: list[str]
    columns: list[Cells]
    names_line: int | None
    lines: np.ndarray
    row_names: list[str] | None


def arrange(grid: Grid, header: bool | int | None, name: str) -> Table:
    """Find the names and the data. A row of the wrong width is refused or reported, never shifted."""
    if header is not False:
        drop_side_tables(grid, names_come_first=header is not None and header is not True)
    shape = measure(grid)
    names_at, start = find_heading(grid, shape, header)
    names = [] if names_at is None else [_tidy_name(cell) for cell in grid.rows[names_at]]
    if cut_off_remarks(grid, start, len(names) or shape.width):
        shape = measure(grid)
    if drop_later_tables(grid, shape, names_at, start):
        shape = measure(grid)
    if header is None:
        refuse_wrapped_cases(grid, names_at, start)
    body = data_rows(grid, shape, start, names_at)
    if not body:
        raise DataError(f"{name} has no rows of data, only {grid.cite([0])}. Check that it is the right file.")
    if names and names[0].startswith("# ") and not names[0].lower().startswith("# of "):
        names[0] = names[0][2:]  # As numpy's savetxt writes the header.
    rows = [grid.rows[index] for index in body]
    short_header = names_at is not None and _lacks_first_name(grid, names_at, body)
    if short_header:
        names.insert(0, "")
    width = _even_out(grid, shape, names, body, rows)
    limits.check(width * (len(rows) + len(grid.bulk_lines)), limits.MOST_CELLS, "cells")
    cells = np.array(rows, dtype=object)
    names = (names + [""] * width)[:width]
    kept = [index for index in range(width) if names[index] or not all(map(is_blank, cells[:, index]))]
    if names_at is not None and grid.separator == ",":
        _note_overflow(grid, body, cells[:, len(trimmed(names)) :])
    if names_at is None:
        _note_variables_in_rows(cells[:, kept])
    elif header is None:
        note_numeric_names(grid, shape, body)
    lines, columns = _with_bulk(grid, body, cells)
    row_names = None
    if names_at is not None and len(kept) > 1 and not names[kept[0]]:
        first = columns[kept[0]]
        labels = [str(cell).strip() for cell in first.cut]
        if _counts_rows(labels, first) and (short_header or len(kept) > 2):
            del kept[0]
        elif short_header or (_can_name_rows(labels) and (grid.quotes_row_names or not count(labels, Kind.VALUE))):
            row_names = first.as_text(np.array(labels, dtype=object)).tolist()
            del kept[0]
    names_line = None if names_at is None else grid.lines[names_at]
    names, columns = [names[k] for k in kept], [columns[k] for k in kept]
    if (remarks := remarks_on(grid, lines)) is not None:
        names, columns = [*names, REMARK], [*columns, Cells(remarks)]
    return Table(unique_names(names), columns, names_line, lines, row_names)


def _with_bulk(grid: Grid, body: list[int], cells: np.ndarray) -> tuple[np.ndarray, list[Cells]]:
    """Put the rows that pandas read among the others. Return every row's line, and the columns."""
    cut_lines = np.array([grid.lines[index] for index in body], dtype=np.int32)
    is_cut = np.insert(np.zeros(len(grid.bulk_lines), dtype=bool), grid.bulk_lines.searchsorted(cut_lines), True)
    columns = []
    for index, cut in enumerate(cells.T):
        bulk = grid.bulk[index] if index < len(grid.bulk) else np.full(len(grid.bulk_lines), np.nan)
        column = Cells(cut, bulk, is_cut)
        columns.append(Cells(column.merged(cut, bulk)) if bulk.dtype == object else column)
    return Cells(cut_lines, is_cut=is_cut).merged(cut_lines, grid.bulk_lines), columns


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


def _lacks_first_name(grid: Grid, names_at: int, body: list[int]) -> bool:
    """Whether each row starts with a row name that the header leaves out, as in R's write.table."""
    width = len(grid.rows[names_at]) + 1
    rows = [grid.rows[index] for index in body]
    if is_blank(grid.rows[names_at][0]):  # The header has a place for the row names already.
        return False
    if sum(len(row) == width and not is_blank(row[-1]) for row in rows) <= len(rows) / 2:
        return False
    labels = [str(row[0]).strip() for row in rows]
    if kind_of(rows[-1][0]) is not Kind.TEXT and labels[0] != "1" and any(len(row) < width for row in rows):
        return False  # Some rows fit the header, so the others have something more at their end.
    like_r = grid.separator == " " or (grid.separator == "\t" and all(map(str.isdecimal, labels)))
    if like_r and grid.quotes_row_names and _can_name_rows(labels):
        return True
    measured = all(kind_of(label) is Kind.VALUE and not label.isdecimal() for label in labels[:SAMPLE_ROWS])
    # With commas, the extra field is as likely to be the second half of 1,5 or 1,234.
    if not _can_name_rows(labels) or (not grid.quotes_row_names and (measured or grid.separator == ",")):
        return False
    could_be_title = not count(grid.rows[names_at], Kind.VALUE)
    advice = f"; if {grid.place(names_at)} is only a title, give header=False" * could_be_title
    warn(
        f"The header on {grid.place(names_at)} has one name fewer than the rows have fields, so the first "
        f"field ('{labels[0]}') was taken for a row name, as R does. If it is data, name it in the file{advice}."
    )
    return True


def _can_name_rows(labels: list[str]) -> bool:
    return all(labels) and len(set(labels)) == len(labels)


def _counts_rows(labels: list[str], column: Cells) -> bool:
    if labels[0] not in ("0", "1") or not all(label.isdecimal() and len(label) < 10 for label in labels):
        return False
    numbers = column.merged(np.array(list(map(int, labels))), column.parsed)
    return bool((np.diff(numbers) == 1).all())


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
            raise _uneven_row(grid, body[position], width, bool(names), shape.width)
        rows[position] = [*row[:width], *[""] * (width - len(row))]
    if unsure:
        warn(
            f"There are fewer than {width} fields on {grid.cite(unsure)}. The last columns count as missing "
            "there. If an earlier value is the missing one, write NA in its place."
        )
    return width


def _uneven_row(grid: Grid, index: int, width: int, named: bool, usual: int) -> DataError:
    fields = len(grid.rows[index])
    if fields < width:
        advice = "Write NA for each missing value."
    elif grid.separator == ",":
        advice = 'Put quotes around values that hold a comma, as in "1,234", and give every column a name.'
    else:
        advice = "Put quotes around values that hold the separator, and give every column a name."
    no_names = ", or header=False for none" if width != usual else ""  # It cannot help where the rows disagree.
    separator = _SEPARATOR_NAMES.get(grid.separator or "", repr(grid.separator))
    return DataError(
        f"There {'is 1 field' if fields == 1 else f'are {fields} fields'} on {grid.cite([index])}, but "
        f"{'the header has' if named else 'other lines have'} {width}, so values could land in the wrong "
        f"column. {advice} If the columns are not separated by {separator}, give sep=; "
        f"if the names are on another line, give header= its number{no_names}."
    )


def unique_names(names: list[str]) -> list[str]:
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
