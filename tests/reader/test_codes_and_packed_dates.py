"""Codes for "missing", dates packed into numbers, and the options that settle them. The figures are from R's lm."""

import ast
import io
import re
from datetime import datetime

import numpy as np
import pandas as pd
import pytest

import slrteach as slr
from slrteach.errors import gathered_warnings

SURVEY = "q1,age,depth\n1,85,2.5\n99,99,-9.99\n3,91,3.5\n7,102,4.1\n4,78,3.9\n"


def file_of(values):
    return "row\tv\n" + "".join(f"{row}\t{value}\n" for row, value in enumerate(values, start=1))


def noted(content, **options):
    with gathered_warnings() as notes:
        return slr.read_table(io.BytesIO(content.encode() if isinstance(content, str) else content), **options), notes


def suggested(note):
    """The options in a message, in its own words and in its own order."""
    found = re.findall(r"(missing|dates|dayfirst)=(.+?)(?:\.(?: |$)| with | if )", note)
    return [{name: ast.literal_eval(value)} for name, value in found]


@pytest.mark.parametrize(
    ("name", "named", "x", "y", "figures"),
    [
        ("decimal-code.csv", "'level' has -9999.9,", "day", "level", (9, 11.79189189, 0.53945946)),
        ("small-code.csv", "'spread' has -9.99,", "year", "spread", (9, -55.058, 0.027666667)),
        ("packed-dates.csv", "'SurveyDate' may hold dates", "SurveyDate", "depth", (10, 20.13272727, 0.14138528)),
    ],
)
def test_either_answer_to_the_warning_settles_it(files, name, named, x, y, figures):
    table, [note] = noted((files / name).read_bytes())
    assert named in note
    yes, no = suggested(note)
    assert table.to_dict("list") == pd.read_csv(files / name).to_dict("list")
    assert slr.read_table(files / name, **no).equals(table)
    fit = slr.fit(slr.read_table(files / name, **yes).dropna(), x=x, y=y)
    assert (fit.n, fit.b0, fit.b1) == pytest.approx(figures)


@pytest.mark.parametrize(
    ("rest", "codes"),
    [
        ([12.4, -3.5, 15.1, 9.8], [-99.99]),
        ([12.4, 13.5, 15.1, 9.8], [999.9]),
        ([1200, 5300, 880, 14000], [99999]),
        ([1200, -5300, 880, 14000], [-99999]),
        ([1, 7, 3, 4], [99]),
        ([23, 31, 45, 28, 37, 52], [99]),
        ([1, 2, 3, 4, 5, 5, 4], [9]),
        ([1, 2, 3, 4, 5], [-9]),
        ([-1.2, 0.4, 2.1, -2.3, 0.9], [-9.99]),
        ([1994, 2003, 2011, 2020], [99]),
        ([1994, 2003, 2011, 2020], [9999]),
        ([0, 52000, 31000, 87000], [-99]),
        ([2.5, 3.5, 4.5], [-9999, -999]),
        ([2.5, 3.5, 4.5], [-99.9, 999.9]),
        ([1, 2, 3, 4], [98, 99]),
        ([5, 5, 5], [-999]),
        ([0, 0, 0], [99]),
        ([], [-9999]),
        ([2.5, 3.5, 4.5], [-9.99e33]),
        ([2.5, 3.5, 4.5], [-9999999.9]),
        ([2.5, 3.5, 4.5], [-99.98999786376953]),  # -99.99 in single precision
    ],
)
@pytest.mark.parametrize("copies", [1, 20])
def test_a_code_is_named_and_its_option_takes_it_out(rest, codes, copies):
    text = file_of(rest + codes * copies)
    table, [note] = noted(text, header=True)
    assert table["v"].tolist() == pytest.approx(rest + codes * copies, rel=1e-15)
    assert f"has {' and '.join(f'{code:.15g}' for code in codes)}, far" in note
    table, notes = noted(text, header=True, **suggested(note)[0])
    assert (table["v"].dropna().tolist(), notes) == (rest, [])


@pytest.mark.parametrize(
    "values",
    [
        [9.99, 12.49, 15.99, 24.99],
        [4.99, 7.99, 12.99, 19.99, 99.99],
        [55, 62, 71, 48, 99, 67],
        [90, 91, 91, 92, 99],
        [1, 2, 3, 4, 5, 6, 7, 8, 9],
        [1, 1, 3, 3, 9, 9],
        [1, 2, 8, 9],
        [9, 25, 26, 27],
        [1, 2, 2, 5, 11, 24, 48, 99],
        [-9, -5, -2, 0, 4],
        [9.99, 9.99, 9.99],
        [1, 2, 3, 88],
    ],
)
def test_nines_among_their_like_are_ordinary(values):
    assert noted(file_of(values))[1] == []


def workbook_with_a_code():
    book = io.BytesIO()
    pd.DataFrame({"x": [1, 2, 3], "odd": [0.4, -9.99, 0.5]}).to_excel(book, index=False)
    return book.getvalue()


@pytest.mark.parametrize("name", ["codes.dta", "codes.sav", "odd-frames.RData", "workbook"])
def test_every_kind_of_file_is_searched(files, name):
    content = workbook_with_a_code() if name == "workbook" else (files / name).read_bytes()
    sheet = "codes" if name.endswith("RData") else None
    _, [note] = noted(content, sheet=sheet)
    table, notes = noted(content, sheet=sheet, **suggested(note)[0])
    assert (table["odd"].dropna().tolist(), notes) == ([0.4, 0.5], [])


def test_a_long_file_is_searched_in_its_middle():
    days = pd.date_range("1950-01-01", periods=20_000)
    text = "day,v\n" + "".join(f"{day:%Y%m%d},{-99.9 if k == 9000 else k % 7}\n" for k, day in enumerate(days))
    _, notes = noted(text)
    table, notes = noted(text, **suggested(notes[0])[0], **suggested(notes[1])[0])
    assert (np.flatnonzero(table["v"].isna()).tolist(), list(table["day"]), notes) == ([9000], list(days), [])


def gaps(table):
    return table.isna().sum().tolist()


def test_the_suggestion_spares_a_column_where_the_code_is_a_true_value():
    _, [note] = noted(SURVEY)
    assert "'q1' has 99" in note
    assert "'depth' (-9.99)" in note
    table, notes = noted(SURVEY, **suggested(note)[0])
    assert (gaps(table), notes) == ([1, 0, 1], [])


@pytest.mark.parametrize(("missing", "kept"), [([99, -9.99], [1, 0, 1]), ([99, -9.99, {"age": 78}], [1, 1, 1])])
def test_a_true_value_is_not_lost_in_silence(missing, kept):
    _, [note] = noted(SURVEY, missing=missing)
    assert "'age' has 99, which now counts as missing" in note
    table, notes = noted(SURVEY, **suggested(note)[0])
    assert (gaps(table), table["age"][1], notes) == (kept, 99, [])


def test_a_second_suggestion_keeps_what_was_given():
    _, [note] = noted(SURVEY, missing={"Q1": 99})
    table, notes = noted(SURVEY, **suggested(note)[0])
    assert (gaps(table), notes) == ([1, 0, 1], [])


def test_any_number_can_be_a_code():
    table, notes = noted("a,b\n-1,2\n3,-1\n4,5\n", missing=np.int64(-1))
    assert (gaps(table), notes) == ([1, 1], [])


DAYS = [datetime(2021, 11, 8), datetime(2021, 12, 20), datetime(2022, 1, 3), datetime(2022, 2, 28)]


@pytest.mark.parametrize("form", ["%Y%m%d", "%Y%m", "%Y%m%d%H", "%Y%m%d%H%M", "%Y%m%d%H%M%S", "%d%m%Y", "%m%d%Y"])
def test_each_packed_form(form):
    packed = [day.replace(hour=14, minute=5, second=9).strftime(form) for day in DAYS]
    text = file_of([*packed, "NA"])
    table, [note] = noted(text)
    assert table["v"].dropna().tolist() == list(map(int, packed))
    table, notes = noted(text, **suggested(note)[0])
    assert (table["v"].dropna().tolist(), notes) == ([datetime.strptime(cell, form) for cell in packed], [])


def test_day_and_month_are_never_chosen_by_chance(read):
    text = file_of(["03042024", "05042024", "06052024"])
    _, [note] = noted(text)
    dates, day_first, month_first, _ = suggested(note)
    with pytest.raises(slr.DataError, match="day or the month first"):
        read(text, **dates)
    assert [read(text, **dates, **order)["v"][0].month for order in (day_first, month_first)] == [4, 3]


@pytest.mark.parametrize("filler", [0, -9, 99999999])
def test_a_code_among_packed_dates_is_missing(filler):
    text = file_of([20211108, filler, 20211220, 20220103])
    assert "may hold dates" in noted(text)[1][-1]
    table, [note] = noted(text, dates=2)
    assert f"has {filler} in place of a date" in note
    assert table["v"].dropna().tolist() == DAYS[:3]


def test_one_mistyped_date_does_not_hide_the_rest(read):
    text = file_of([*range(20210215, 20210230), 20210301])
    _, [note] = noted(text)
    with pytest.raises(slr.DataError, match="20210229 on line 16, which is not a date"):
        read(text, **suggested(note)[0])


@pytest.mark.parametrize(
    ("options", "said"),
    [
        ({"missing": "NA"}, "'NA' cannot be a code"),
        ({"missing": True}, "True cannot be a code"),
        ({"missing": [99, None]}, "None cannot be a code"),
        ({"missing": float("nan")}, "nan cannot be a code"),
        ({"missing": {"dose": "x"}}, "'x' cannot be a code"),
        ({"missing": {"does": 99}}, "Did you mean 'dose'"),
        ({"missing": {"site": 99}}, "'site' is not one"),
        ({"dates": True}, "True does not name a column"),
        ({"dates": 1.5}, "1.5 does not name a column"),
        ({"dates": 0}, "positions run from 1 to 2"),
        ({"dates": "site"}, "'site' holds text"),
        ({"dates": ["dose"]}, "has 5 on line 2, which is not a date"),
    ],
)
def test_a_bad_option_is_explained(read, options, said):
    with pytest.raises(slr.DataError, match=said):
        read("dose,site\n5,north\n6,south\n", **options)


def test_dates_with_two_digit_years_are_read_if_their_order_shows_that_the_year_comes_first(read):
    def file(days):
        return "day,depth\n" + "".join(f"{day},{k * 1.5}\n" for k, day in enumerate(days))

    with pytest.warns(slr.DataWarning, match="211108 for 2021-11-08.*dates='day'"):
        read(by_year := file([211108, 211122, 211206, 211220, 220103, 220117]))
    table = read(by_year, dates="day")
    assert (table["day"] - table["day"][0]).dt.days.tolist() == [0, 14, 28, 42, 56, 70]
    with pytest.raises(slr.DataError, match="not a date"):
        read(file(["081121", "221121", "061221", "201221", "030122", "170122"]), dates="day")
