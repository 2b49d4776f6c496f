"""Get the cells of the right sheet of an Excel workbook."""

import io
import re
import warnings
import zipfile
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from datetime import date, datetime
from decimal import Decimal
from functools import partial
from itertools import islice
from typing import Any

from slrteach.errors import DataError, warn
from slrteach.reader import limits
from slrteach.reader.cells import SAMPLE_ROWS, Cell, Grid, Kind, Row, count, trimmed
from slrteach.reader.decoding import SAVE_AS_TABLE
from slrteach.reader.delimited import split_text

_XLSX = b"PK\x03\x04"
_XLS = b"\xd0\xcf\x11\xe0"
_LITERALS = re.compile(r'"[^"]*"|[\\_*].')
_FORMULA_WITHOUT_RESULT = re.compile(rb'<c (?![^>]*t="str")[^>]*><f[^>]*>[^<]*</f>(?:<v ?/>|<v></v>)?</c>')


@dataclass
class _Sheet:
    name: str
    visible: bool
    rows: Callable[[], Iterator[Row]]


def is_workbook(content: bytes) -> bool:
    return content.startswith((_XLSX, _XLS))


def read_workbook(content: bytes, name: str, sheet: str | int | None, first_row: int = 1) -> Grid:
    """Return the cells of the chosen sheet, or of the only sheet that holds a table."""
    with _plain_errors(name):
        sheets = _open_xlsx(content, name) if content.startswith(_XLSX) else _open_xls(content, name)
        chosen = _only_table(sheets, name) if sheet is None else _named(sheets, sheet)
        grid = _grid(chosen.rows(), first_row)
        uncalculated = content.startswith(_XLSX) and _has_uncalculated_formulas(content)
    if sheet is None and chosen is not sheets[0]:
        warn(f"The table was read from the sheet '{chosen.name}'. For another sheet, give sheet=.")
    if uncalculated:
        warn(
            f"{name} has formulas that were never calculated, and these count as missing. "
            "Open it in a spreadsheet and save it again."
        )
    return _split_cells(grid) if _holds_whole_lines(grid) else grid


def _holds_whole_lines(grid: Grid) -> bool:
    """Whether a spreadsheet that expected another separator put each line of a CSV file in one cell."""
    return bool(grid.rows) and all(len(row) == 1 and re.search("[,;]", str(row[0])) for row in grid.rows)


def _split_cells(grid: Grid) -> Grid:
    cells = dict(zip(grid.lines, grid.rows, strict=True))
    return split_text("\n".join(str(cells.get(line, [""])[0]) for line in range(1, grid.lines[-1] + 1)), None)


@contextmanager
def _plain_errors(name: str) -> Iterator[None]:
    try:
        with warnings.catch_warnings():
            warnings.filterwarnings("ignore", module="openpyxl")  # About styles, which do not matter here.
            yield
    except (DataError, ImportError, MemoryError):
        raise
    except Exception as error:  # The libraries have no one error for a broken file.
        raise DataError(
            f"{name} cannot be read as an Excel workbook: it is damaged, has a password, or is another "
            f"kind of file. {SAVE_AS_TABLE}"
        ) from error


def _open_xlsx(content: bytes, name: str) -> list[_Sheet]:
    import openpyxl

    parts = zipfile.ZipFile(io.BytesIO(content)).infolist()
    unpacked = sum(part.file_size for part in parts) / limits.MEGABYTE
    limits.check(unpacked, limits.MOST_UNPACKED_BYTES / limits.MEGABYTE, "MB when unpacked")
    if not any(re.fullmatch(r"xl/workbook\d*\.xml", part.filename) for part in parts):
        raise DataError(
            f"{name} is a zip archive or a document (such as .ods, .numbers or .docx), not an Excel "
            "workbook. Unpack it, or open it and save the table as CSV or .xlsx."
        )
    book = openpyxl.load_workbook(io.BytesIO(content), read_only=True, data_only=True, keep_links=False)

    def rows(sheet: Any) -> Iterator[Row]:
        sheet.reset_dimensions()  # Some programs record a wrong size, which would cut the table short.
        for row in sheet.iter_rows():
            yield [_cell(cell.value, cell.number_format) for cell in row]

    return [_Sheet(sheet.title, sheet.sheet_state == "visible", partial(rows, sheet)) for sheet in book.worksheets]


def _open_xls(content: bytes, name: str) -> list[_Sheet]:
    try:
        import xlrd
    except ImportError:
        raise DataError(
            f"{name} is in Excel's old .xls format, which needs the package xlrd. Install that, or save it as .xlsx."
        ) from None

    book = xlrd.open_workbook(file_contents=content, formatting_info=True, logfile=io.StringIO())

    def value(cell: Any) -> Cell:
        if cell.ctype == xlrd.XL_CELL_DATE:
            moment = xlrd.xldate_as_datetime(cell.value, book.datemode)
            return _cell(moment.time() if cell.value < 1 else moment, "")
        if cell.ctype == xlrd.XL_CELL_ERROR:
            return str(xlrd.error_text_from_code[cell.value])
        if cell.ctype == xlrd.XL_CELL_BOOLEAN:
            return _cell(bool(cell.value), "")
        style = book.format_map.get(book.xf_list[cell.xf_index].format_key)
        return _cell(cell.value, style.format_str if style else "")

    def rows(sheet: Any) -> Iterator[Row]:
        return ([value(cell) for cell in row] for row in sheet.get_rows())

    return [_Sheet(sheet.name, sheet.visibility == 0, partial(rows, sheet)) for sheet in book.sheets()]


def _cell(value: object, number_format: str | None) -> Cell:
    if value is None:
        return ""
    if isinstance(value, bool):
        return str(value).upper()
    if isinstance(value, int | float):
        if number_format and "%" in number_format and "%" in _LITERALS.sub("", number_format):
            # As the sheet shows it, and as its CSV export has it. The exponent rules out thousands.
            return f"{Decimal(repr(value)).scaleb(2):f}e0%"
        return int(value) if abs(value) < 2**53 and value == int(value) else value
    if isinstance(value, datetime):
        return value
    return datetime(value.year, value.month, value.day) if isinstance(value, date) else str(value)


def _has_uncalculated_formulas(content: bytes) -> bool:
    archive = zipfile.ZipFile(io.BytesIO(content))
    sheets = (name for name in archive.namelist() if name.startswith("xl/worksheets/"))
    return any(_FORMULA_WITHOUT_RESULT.search(archive.read(name)) for name in sheets)


def _named(sheets: list[_Sheet], wanted: str | int) -> _Sheet:
    key = str(wanted).strip().casefold()
    by_name = [sheet for sheet in sheets if sheet.name.strip().casefold() == key]
    by_position = [sheet for position, sheet in enumerate(sheets, start=1) if str(position) == key]
    for sheet in by_name + by_position if isinstance(wanted, str) else by_position + by_name:
        return sheet
    raise DataError(
        f"There is no sheet {wanted!r}. The sheets are {_listed(sheets)}; "
        "give sheet= one of these names, or its position counted from 1."
    )


def _only_table(sheets: list[_Sheet], name: str) -> _Sheet:
    shown = [sheet for sheet in sheets if sheet.visible] or sheets
    if len(shown) == 1:
        return shown[0]
    ranks = [_likeness_to_table(sheet) for sheet in shown]
    best = [sheet for sheet, rank in zip(shown, ranks, strict=True) if rank == max(ranks)]
    if len(best) > 1 and max(ranks) > 0:
        raise DataError(
            f"{name} has a table on more than one sheet: {_listed(best)}. "
            f"Choose one, for example with sheet='{best[0].name}'."
        )
    return best[0]


def _likeness_to_table(sheet: _Sheet) -> int:
    """From 0 for an empty sheet to 3 for one with enough pairs of numbers to fit a line."""
    values = [count(row, Kind.VALUE) for row in islice(sheet.rows(), SAMPLE_ROWS) if trimmed(row)]
    return bool(values) + (sum(n >= 1 for n in values) >= 2) + (sum(n >= 2 for n in values) >= 3)


def _listed(sheets: list[_Sheet]) -> str:
    return ", ".join(f"'{sheet.name}'" for sheet in sheets)


def _grid(rows: Iterable[Row], first_row: int) -> Grid:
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
