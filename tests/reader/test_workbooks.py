import io
import sys
import zipfile
from datetime import datetime
from pathlib import Path

import pytest

import slrteach as slr
from slrteach.reader import limits

from support.workbooks import workbook

ROWS = [["x", "y"], [1, 2.5], [2, 4.25], [3, 7]]
TABLE = {"x": [1, 2, 3], "y": [2.5, 4.25, 7]}
NOTES = [["Measured in spring"], ["Bench", 2]]
# Written by xlwt: the columns day, x, y and share, with date and percentage formats.
OLD_WORKBOOK = Path(__file__).with_name("files") / "old_format.xls"


@pytest.mark.parametrize(
    "rows",
    [
        ROWS,
        [[], *([None, *row] for row in ROWS)],
        [["x", "y"], ["1", "2,5"], [2, 4.25], ["3 ", 7]],
        [[f"{x},{y}"] for x, y in ROWS],
    ],
    ids=["plain", "away from the corner", "numbers stored as text", "each line in one cell"],
)
def test_a_sheet_gives_the_table(columns, rows):
    assert columns(workbook(data=rows)) == TABLE


def test_a_stored_number_is_never_taken_for_thousands(columns):
    assert columns(workbook(data=[["x"], [1.234], [987]]), decimal=",") == {"x": [1.234, 987]}


def test_dates_and_percentages_are_as_the_sheet_shows_them(columns):
    def as_percentage(book):
        book["data"]["B2"].number_format = "0.0%"

    content = workbook(as_percentage, data=[["day", "share"], [datetime(2024, 3, 4), 0.07]])
    with pytest.warns(slr.DataWarning, match="percentages"):
        assert columns(content) == {"day": [datetime(2024, 3, 4)], "share": [7]}


def test_dates_that_a_spreadsheet_converted_only_in_part(read):
    with pytest.warns(slr.DataWarning, match="row 3.*swapped day and month"):
        read(workbook(data=[["day", "y"], [datetime(2024, 3, 4), 1], ["25/04/2024", 2]]))


def test_the_only_table_is_found_among_notes(columns):
    assert columns(workbook(data=ROWS, notes=NOTES)) == TABLE
    with pytest.warns(slr.DataWarning, match="sheet 'data'"):
        assert columns(workbook(notes=NOTES, data=ROWS)) == TABLE


def test_two_tables_need_sheet(columns):
    content = workbook(spring=[["u", "v"], [5, 6], [7, 8], [9, 1]], autumn=ROWS)
    with pytest.raises(slr.DataError, match=r"'spring', 'autumn'.*sheet="):
        columns(content)
    with pytest.raises(slr.DataError, match=r"no sheet 'winter'.*'spring', 'autumn'"):
        columns(content, sheet="winter")
    assert columns(content, sheet="Autumn") == columns(content, sheet=2) == TABLE


def test_formulas_with_no_stored_result_are_reported(columns):
    with pytest.warns(slr.DataWarning, match="never calculated"):
        assert columns(workbook(data=[*ROWS, [4, "=A5*2"]]))["y"] == [2.5, 4.25, 7, None]


def test_a_wrong_recorded_size_does_not_cut_the_table(columns):
    original, changed = zipfile.ZipFile(io.BytesIO(workbook(data=ROWS))), io.BytesIO()
    assert b'ref="A1:B4"' in original.read("xl/worksheets/sheet1.xml")
    with zipfile.ZipFile(changed, "w") as archive:
        for name in original.namelist():
            archive.writestr(name, original.read(name).replace(b'ref="A1:B4"', b'ref="A1:A2"'))
    assert columns(changed.getvalue()) == TABLE


@pytest.mark.parametrize(
    ("content", "cause"),
    [(workbook(data=[]), "is empty"), (workbook(data=ROWS)[:900], "damaged")],
    ids=["empty", "cut short"],
)
def test_a_useless_workbook_is_refused(read, content, cause):
    with pytest.raises(slr.DataError, match=cause):
        read(content)


@pytest.mark.parametrize(
    ("limit", "value", "unit"),
    [("MOST_UNPACKED_BYTES", 1000, "MB when unpacked"), ("MOST_ROWS", 2, "rows"), ("MOST_CELLS", 5, "cells")],
)
def test_the_limits_hold_for_workbooks(read, monkeypatch, limit, value, unit):
    monkeypatch.setattr(limits, limit, value)
    with pytest.raises(slr.DataError, match=f"too large.*{unit}"):
        read(workbook(data=ROWS))


def test_the_old_format(columns):
    with pytest.warns(slr.DataWarning, match="percentages"):
        table = columns(OLD_WORKBOOK.read_bytes())
    assert table == {"day": [datetime(2024, 3, day) for day in (4, 5, 6)], **TABLE, "share": [7, 12.5, 50]}


def test_the_old_format_says_what_it_needs(monkeypatch):
    monkeypatch.setitem(sys.modules, "xlrd", None)
    with pytest.raises(slr.DataError, match=r"xlrd.*save it as \.xlsx"):
        slr.read_table(OLD_WORKBOOK)


@pytest.mark.parametrize("name", ["merged.xlsx", "merged.xls", "merged.ods"])
def test_every_kind_of_workbook_gives_the_same_table(columns, files, name):
    """LibreOffice 7.4 saved one sheet in three formats. Its doses are merged down their rows, and 7 is a formula."""
    with pytest.warns(slr.DataWarning, match="percentages"):
        table = columns((files / name).read_bytes())
    assert table == {
        "dose": [1, 1, 2, 2, 2],
        "gain": [2.5, 4.25, 7, 8, 9],
        "share": [7, 12.5, 50, 50, 100],
        "day": [datetime(2024, 3, day) for day in range(4, 9)],
    }


def test_a_name_merged_down_the_heading_is_not_data(columns):
    content = workbook(lambda book: book["data"].merge_cells("A1:A2"), data=[ROWS[0], [None, "(kg)"], *ROWS[1:]])
    with pytest.warns(slr.DataWarning, match="as units"):
        assert columns(content) == TABLE
