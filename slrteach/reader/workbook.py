"""Get the cells of the right sheet of a workbook."""

import re
import warnings
from collections import defaultdict
from collections.abc import Iterator
from itertools import islice

from slrteach.errors import DataError, warn
from slrteach.reader import limits
from slrteach.reader.cells import SAMPLE_ROWS, Cell, Grid, Kind, Row, count, trimmed
from slrteach.reader.delimited import split_text
from slrteach.reader.sheets import XLS, ZIP, Sheet, open_sheets
from slrteach.reader.unreadable import plain_errors


def is_workbook(content: bytes) -> bool:
    return content.startswith((ZIP, XLS))


def read_workbook(content: bytes, name: str, sheet: str | int | None, first_row: int = 1) -> Grid:
    """Return the cells of the chosen sheet, or of the only sheet that holds a table."""
    with plain_errors(name, "a workbook"), warnings.catch_warnings():
        warnings.filterwarnings("ignore", module="openpyxl")  # About styles, which do not matter here.
        sheets = open_sheets(content, name)
        names = [other.name for other in sheets]
        chosen = _only_table(sheets, name) if sheet is None else sheets[find_sheet(names, sheet)]
        grid = _grid(_unmerged(chosen), first_row)
    if sheet is None and chosen is not sheets[0]:
        warn(f"The table was read from the sheet '{chosen.name}'. For another sheet, give sheet=.")
    return _split_cells(grid) if _holds_whole_lines(grid) else grid


def _unmerged(sheet: Sheet) -> Iterator[Row]:
    """A cell that is merged down rows of data belongs to each of them."""
    starting = defaultdict(list)
    for column, top, bottom in sheet.merges():
        if bottom > top:
            starting[top].append((column - 1, bottom))
    running: dict[int, tuple[Cell, int]] = {}
    for number, row in enumerate(sheet.rows(), start=1):
        cells = list(row)
        for column, (cell, bottom) in running.items():
            if number <= bottom and trimmed(row):
                cells += [""] * (column + 1 - len(cells))
                cells[column] = cell
        if number in starting and count(row, Kind.VALUE):
            running |= {column: (row[column], bottom) for column, bottom in starting[number] if column < len(row)}
        yield cells


def _holds_whole_lines(grid: Grid) -> bool:
    """Whether a spreadsheet that expected another separator put each line of a CSV file in one cell."""
    return bool(grid.rows) and all(len(row) == 1 and re.search("[,;]", str(row[0])) for row in grid.rows)


def _split_cells(grid: Grid) -> Grid:
    cells = dict(zip(grid.lines, grid.rows, strict=True))
    return split_text(["\n".join(str(cells.get(line, [""])[0]) for line in range(1, grid.lines[-1] + 1))], None)


def find_sheet(names: list[str], wanted: str | int) -> int:
    """The index of a sheet that is given by its name, or by its position counted from 1."""
    key = str(wanted).strip().casefold()
    exact = [index for index, name in enumerate(names) if name == wanted]
    by_name = [index for index, name in enumerate(names) if name.strip().casefold() == key]
    by_position = [index for index in range(len(names)) if str(index + 1) == key]
    for index in exact + by_name + by_position if isinstance(wanted, str) else by_position + by_name:
        return index
    raise DataError(
        f"There is no sheet {wanted!r}. The sheets are {_listed(names)}; "
        "give sheet= one of these names, or its position counted from 1."
    )


def _only_table(sheets: list[Sheet], name: str) -> Sheet:
    shown = [sheet for sheet in sheets if sheet.visible] or sheets
    if len(shown) == 1:
        return shown[0]
    ranks = [_likeness_to_table(sheet) for sheet in shown]
    best = [sheet for sheet, rank in zip(shown, ranks, strict=True) if rank == max(ranks)]
    if len(best) > 1 and max(ranks) > 0:
        raise DataError(
            f"{name} has a table on more than one sheet: {_listed([sheet.name for sheet in best])}. "
            f"Choose one, for example with sheet='{best[0].name}'."
        )
    return best[0]


def _likeness_to_table(sheet: Sheet) -> int:
    """From 0 for an empty sheet to 3 for one with enough pairs of numbers to fit a line."""
    values = [count(row, Kind.VALUE) for row in islice(sheet.rows(), SAMPLE_ROWS) if trimmed(row)]
    return bool(values) + (sum(n >= 1 for n in values) >= 2) + (sum(n >= 2 for n in values) >= 3)


def _listed(names: list[str]) -> str:
    return ", ".join(f"'{name}'" for name in names)


def _grid(rows: Iterator[Row], first_row: int) -> Grid:
    grid = Grid([], [], None)
    width = seen = 0
    for number, cells in enumerate(rows, start=1):
        seen += len(cells)
        limits.check(number, limits.MOST_ROWS, "rows")
        if number >= first_row and (row := trimmed(cells)):
            grid.rows.append(row)
            grid.lines.append(number)
            width = max(width, len(row))
        limits.check(max(seen, width * len(grid.rows)), limits.MOST_CELLS, "cells")
    margin = min((next(i for i, cell in enumerate(row) if cell != "") for row in grid.rows), default=0)
    grid.rows = [[*row[margin:], *[""] * (width - len(row))] for row in grid.rows]
    return grid
