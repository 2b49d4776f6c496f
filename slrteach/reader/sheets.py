"""Open a workbook (.xlsx, .xls or .ods), and give each sheet's cells as the sheet shows them."""

import io
import re
import unicodedata
import zipfile
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from datetime import date, datetime
from decimal import Decimal
from functools import partial
from typing import Any
from xml.etree import ElementTree

from slrteach.errors import DataError, warn
from slrteach.reader import limits
from slrteach.reader.cells import Cell, Row

ZIP = b"PK\x03\x04"
XLS = b"\xd0\xcf\x11\xe0"
_LITERALS = re.compile(r'"[^"]*"|[\\_*].')
_FORMULA_WITHOUT_RESULT = re.compile(rb'<c (?![^>]*t="str")[^>]*><f[^>]*>[^<]*</f>(?:<v ?/>|<v></v>)?</c>')
_MERGE = re.compile(rb'<(?:\w+:)?mergeCell ref="([A-Z]+\d+:[A-Z]+\d+)"')
_ODS_PERCENTAGE = re.compile(rb'office:value-type="percentage" office:value="([-+\d.eE]+)"')
_ODS_TABLE = "{urn:oasis:names:tc:opendocument:xmlns:table:1.0}"

# The column, the first row and the last row of merged cells, each counted from 1.
Merge = tuple[int, int, int]


@dataclass
class Sheet:
    name: str
    visible: bool
    rows: Callable[[], Iterator[Row]]
    merges: Callable[[], list[Merge]]


def open_sheets(content: bytes, name: str) -> list[Sheet]:
    if content.startswith(XLS):
        return _open_xls(content)
    archive = zipfile.ZipFile(io.BytesIO(content))
    limits.check_unpacked(sum(part.file_size for part in archive.infolist()))
    parts = archive.namelist()
    if any(re.fullmatch(r"xl/workbook\d*\.xml", part) for part in parts):
        if any(_FORMULA_WITHOUT_RESULT.search(archive.read(part)) for part in parts if "xl/worksheets/" in part):
            warn(
                f"{name} has formulas that were never calculated, and these count as missing. "
                "Open it in a spreadsheet and save it again."
            )
        return _open_xlsx(content, archive)
    if "mimetype" in parts and archive.read("mimetype").endswith(b"opendocument.spreadsheet"):
        return _open_ods(archive)
    raise DataError(
        f"{name} is a zip archive or a document (such as .numbers or .docx), not a workbook. "
        "Unpack it, or open it and save the table as CSV or .xlsx."
    )


def _open_xlsx(content: bytes, archive: zipfile.ZipFile) -> list[Sheet]:
    import openpyxl

    book = openpyxl.load_workbook(io.BytesIO(content), read_only=True, data_only=True, keep_links=False)

    def rows(sheet: Any) -> Iterator[Row]:
        sheet.reset_dimensions()  # Some programs record a wrong size, which would cut the table short.
        for row in sheet.iter_rows():
            yield [_cell(cell.value, cell.number_format) for cell in row]

    def merges(sheet: Any) -> list[Merge]:
        # openpyxl knows merged cells only in the mode that holds the whole sheet in memory.
        areas = _MERGE.findall(archive.read(sheet._worksheet_path))
        corners = (openpyxl.utils.range_boundaries(area.decode()) for area in areas)
        return [(left, top, bottom) for left, top, _, bottom in corners]

    return [
        Sheet(sheet.title, sheet.sheet_state == "visible", partial(rows, sheet), partial(merges, sheet))
        for sheet in book.worksheets
    ]


def _open_xls(content: bytes) -> list[Sheet]:
    import xlrd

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

    def merges(sheet: Any) -> list[Merge]:
        return [(left + 1, top + 1, bottom) for top, bottom, left, _ in sheet.merged_cells]

    return [
        Sheet(sheet.name, sheet.visibility == 0, partial(rows, sheet), partial(merges, sheet))
        for sheet in book.sheets()
    ]


def _open_ods(archive: zipfile.ZipFile) -> list[Sheet]:
    from python_calamine import CalamineWorkbook, SheetVisibleEnum

    # calamine reports neither formats nor merged cells for .ods, so percentages are handed to it as text.
    xml = _ODS_PERCENTAGE.sub(
        lambda cell: f'office:value-type="string" office:string-value="{_cell(float(cell[1]), "%")}"'.encode(),
        archive.read("content.xml"),
    )
    rewritten = io.BytesIO()
    with zipfile.ZipFile(rewritten, "w") as copy:
        for part in archive.namelist():
            copy.writestr(part, xml if part == "content.xml" else archive.read(part))
    rewritten.seek(0)
    book = CalamineWorkbook.from_filelike(rewritten)

    def rows(name: str) -> Iterator[Row]:
        cells = book.get_sheet_by_name(name).to_python(skip_empty_area=False)
        return ([_cell(value, "") for value in row] for row in cells)

    return [
        Sheet(
            sheet.name,
            sheet.visible == SheetVisibleEnum.Visible,
            partial(rows, sheet.name),
            partial(_ods_merges, xml, sheet.name),
        )
        for sheet in book.sheets_metadata
    ]


def _ods_merges(xml: bytes, name: str) -> list[Merge]:
    if not re.search(rb'number-rows-spanned="(?!1")', xml):
        return []
    tables = ElementTree.fromstring(xml).iter(_ODS_TABLE + "table")
    table = next(table for table in tables if table.get(_ODS_TABLE + "name") == name)
    merges, top = [], 1
    for row in table.iter(_ODS_TABLE + "table-row"):
        column = 1
        for cell in row:
            merges += [(column, top, top + int(cell.get(_ODS_TABLE + "number-rows-spanned", 1)) - 1)]
            column += int(cell.get(_ODS_TABLE + "number-columns-repeated", 1))
        top += int(row.get(_ODS_TABLE + "number-rows-repeated", 1))
    return merges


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
    if isinstance(value, date):
        return datetime(value.year, value.month, value.day)
    return unicodedata.normalize("NFC", str(value))
