"""Numbers, missing values and dates."""

from datetime import datetime

import pytest

import slrteach as slr


def file_of(cells, sep="\t"):
    return f"row{sep}v\n" + "".join(f"{row}{sep}{cell}\n" for row, cell in enumerate(cells, start=1))


@pytest.mark.parametrize(
    ("cells", "numbers"),
    [
        (["1,234.5", "12,345,678", "7"], [1234.5, 12345678, 7]),
        (["1.234,5", "12.345.678", ",5"], [1234.5, 12345678, 0.5]),
        (["1\u202f234,5", "2 000", "3"], [1234.5, 2000, 3]),
        (["1'234.5", "2’000", "3"], [1234.5, 2000, 3]),
        (["12,34,567", "1,000", "3"], [1234567, 1000, 3]),
        (["$1,200.50", "-$3", "$   40"], [1200.5, -3, 40]),
        (["12,5 €", "-3 €", "0"], [12.5, -3, 0]),
        (["−2.5", "+3", "１２．５"], [-2.5, 3, 12.5]),
        (["2.50-", "1,200.75-", "3"], [-2.5, -1200.75, 3]),
        (["1.234E+03", "2.5D-01", "3504."], [1234, 0.25, 3504]),
        (["0.1", "0.30000000000000004", "1e-300"], [0.1, 0.30000000000000004, 1e-300]),
        (["9007199254740993", "007", "-1"], [9007199254740993, 7, -1]),
    ],
)
def test_numbers_as_people_write_them(columns, cells, numbers):
    assert columns(file_of(cells))["v"] == numbers


@pytest.mark.parametrize("marker", ["", " ", "NA", "*", ".", "NaN", "n/a", "#N/A", "#NULL!"])
def test_missing_values(columns, marker):
    assert columns(file_of(["1.5", marker, "3"], ","))["v"] == [1.5, None, 3]


@pytest.mark.parametrize(
    ("cells", "numbers", "note"),
    [
        (["12%", "7.5 %", "0"], [12, 7.5, 0], "12% is read as 12"),
        (["(12.5)", "3", "4"], [-12.5, 3, 4], "read as negative"),
        (["1", "-", "3"], [1, None, 3], "'-' in place of a value"),
        (["1", "#DIV/0!", "3"], [1, None, 3], "DIV"),
        (["1", ".a", "3"], [1, None, 3], "'.a' in place of a value"),
        (["1", "-999", "3"], [1, -999, 3], "code for a missing value"),
        (["2.940", "3.130", "2.420"], [2.94, 3.13, 2.42], "If it means 2940, give decimal=','"),
    ],
)
def test_a_guess_about_numbers_is_reported(columns, cells, numbers, note):
    with pytest.warns(slr.DataWarning, match=note):
        assert columns(file_of(cells))["v"] == numbers


def test_999_among_its_like_is_an_ordinary_number(columns):
    assert columns(file_of(["850", "999", "1200"]))["v"] == [850, 999, 1200]


@pytest.mark.parametrize(("text", "value"), [("1,234\t2.5", 1234), ("1,234\t2,5", 1.234), ("1.234\t2,5", 1234)])
def test_other_columns_show_the_decimal_mark(columns, text, value):
    with pytest.warns(slr.DataWarning, match="give decimal="):
        assert columns(f"a\tb\n{text}\n")["a"] == [value]


@pytest.mark.parametrize(("decimal", "numbers"), [(".", [1234, 2500, 3750]), (",", [1.234, 2.5, 3.75])])
def test_decimal_settles_thousands(columns, decimal, numbers):
    assert columns(file_of(["1,234", "2,500", "3,750"]), decimal=decimal)["v"] == numbers


@pytest.mark.parametrize(
    ("cells", "cause"),
    [
        (["1,234", "2,500", "3,750"], "'1,234' on line 2, which may mean 1234 or 1.234.*decimal="),
        (["1.234", "987", "3.750"], "may mean 1.234 or 1234"),
        (["1.5", "2,5", "3"], "line 3.*mixes decimal points and decimal commas"),
        (["1", "about 2", "3"], "'about 2' on line 3, which is not a number"),
        (["<0.5", "1", "3"], "'<0.5' on line 2"),
        (["1", "65-", "3"], "'65-' on line 3"),
        (["1", "12   345", "3"], "line 3, which is not a number"),
        (["$1", "€2", "$3"], "same unit"),
        (["10%", "0.5", "30%"], "same unit"),
        (["1/2", "3/4", "1/8"], "fraction or a date"),
        (["03/04/2024", "05/04/2024", "06/04/2024"], "day or the month first.*dayfirst=True"),
        (["25/04/2024", "04/26/2024", "27/04/2024"], "line 3, which is not a date"),
        (["2024-02-28", "2024-02-30", "2024-03-01"], "line 3, which is not a date"),
        (["24/01/31", "24/02/01", "24/02/02"], "day or the year"),
    ],
)
def test_a_column_that_cannot_be_read_stops_a_fit_that_uses_it(read, cells, cause):
    with pytest.warns(slr.DataWarning, match=cause):
        table = read(file_of(cells), sep="tab")
    assert table["v"].tolist() == cells
    with pytest.raises(slr.DataError, match=cause):
        slr.fit(table, x="row", y="v")


def test_an_unread_column_does_not_stop_a_fit_of_others(read):
    with pytest.warns(slr.DataWarning, match="'z' cannot be analysed"):
        table = read("x,y,z\n0,1,5\n1,2,five\n2,6,7\n")
    assert slr.fit(table, x="x", y="y").b1 == pytest.approx(2.5)


def test_the_last_of_many_rows_can_show_the_decimal_mark(columns):
    assert columns(file_of(["1,250"] * 1500 + ["2,5"], ";"))["v"] == [1.25] * 1500 + [2.5]


@pytest.mark.parametrize(
    "cells",
    [
        ["2024-03-04", "2024-03-25"],
        ["04/03/2024", "25/03/2024"],
        ["3/4/2024", "3/25/2024"],
        ["4.3.2024", "25.3.2024"],
        ["4 March 2024", "25-Mar-2024"],
        ["March 4, 2024", "Mar 25, 2024"],
        ["04mar2024", "25mar2024"],
        ["2024-03-04T01:00+01:00", "2024-03-25T00:00Z"],
    ],
)
def test_dates_as_people_write_them(columns, cells):
    assert columns(file_of(cells))["v"] == [datetime(2024, 3, 4), datetime(2024, 3, 25)]


@pytest.mark.parametrize(
    ("cell", "moment"),
    [
        ("2024Q3", datetime(2024, 7, 1)),
        ("2024m10", datetime(2024, 10, 1)),
        ("Feb 2024", datetime(2024, 2, 1)),
        ("3/25/2024 12:30 AM", datetime(2024, 3, 25, 0, 30)),
        ("3/25/2024 1:05:09 PM", datetime(2024, 3, 25, 13, 5, 9)),
    ],
)
def test_periods_and_times(columns, cell, moment):
    assert columns(file_of([cell]))["v"] == [moment]


@pytest.mark.parametrize(("dayfirst", "date"), [(True, datetime(2024, 4, 3)), (False, datetime(2024, 3, 4))])
def test_dayfirst_settles_day_and_month(columns, dayfirst, date):
    assert columns(file_of(["03/04/2024"]), dayfirst=dayfirst)["v"] == [date]


def test_two_digit_years_stay_in_order(columns):
    with pytest.warns(slr.DataWarning, match="1968 to 2001"):
        dates = columns(file_of(["1/25/68", "1/25/69", "1/25/99", "1/25/01"]))["v"]
    assert [date.year for date in dates] == [1968, 1969, 1999, 2001]


def test_a_date_column_gives_the_time_order(read):
    # The line is y = x, and in time order the residuals are 1, -1, 0, 0, -1, 1: D = 10 / 4.
    rows = ["1/2/2024,3,3", "25/12/2023,1,2", "9/3/2024,6,7", "13/1/2024,2,1", "2/3/2024,5,4", "10/2/2024,4,4"]
    fit = slr.fit(read("day,x,y\n" + "\n".join(rows)), x="x", y="y")
    assert slr.durbin_watson(fit, order="day").statistic == pytest.approx(2.5)
