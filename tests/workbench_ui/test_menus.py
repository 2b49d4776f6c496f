"""The workbench, driven through its controls."""

import datetime
import io
import re
from html import unescape
from pathlib import Path

import pandas as pd
import pytest

import slrteach as slr
from slrteach.reporting import panel

# x = 1…10 with these y has slope 2.212121 in R.
Y = [3, 5, 7, 9, 11, 13, 15, 17, 15, 28]
CSV = "dose;gain\n" + "".join(f"{x};{y},0\n" for x, y in enumerate(Y, start=1))


@pytest.fixture
def bench(tmp_path, monkeypatch):
    (tmp_path / "notebooks").mkdir()
    monkeypatch.chdir(tmp_path / "notebooks")
    made = slr.workbench()
    yield made
    made.close()


def choose(bench, **values):
    for name, value in values.items():
        bench.controls[name].value = value


def upload(bench, name, content):
    when = datetime.datetime(2024, 1, 1, tzinfo=datetime.UTC)
    file = {"name": name, "type": "", "size": len(content), "content": memoryview(content), "last_modified": when}
    bench.controls["upload"].value = (file,)


def repeated(code):
    *lines, last = code.splitlines()
    names = {}
    exec("\n".join(lines), names)
    return eval(last, names)


def test_logs_mend_the_films_and_the_code_repeats_it(bench):
    choose(bench, transform_y="log")
    assert bench.result.concerns == ["linearity"]
    choose(bench, transform_x="log")
    assert bench.result.concerns == []
    assert repeated(bench.code).fit.b1 == pytest.approx(1.4645, abs=5e-5)  # as printed in the course notes


def shown(bench, *names):
    return [bench.controls[name].label for name in names]


def test_the_button_moves_the_menus_and_undo_moves_them_back(bench):
    controls = bench.controls
    assert controls["undo"].disabled
    choose(bench, remedy="weights-1/x2")
    assert bench.text.endswith("Applied so far: weights 1/X².")
    controls["apply"].click()  # weights do not mend the films
    assert shown(bench, "transform_x", "transform_y", "remedy") == ["ln(X)", "ln(Y)", "none"]
    assert (bench.result.fit.b1, controls["apply"].disabled) == (pytest.approx(1.4645, abs=5e-5), True)
    controls["undo"].click()
    assert shown(bench, "transform_x", "transform_y", "remedy") == ["as it is", "as it is", "weights 1/X²"]
    assert (bench.result.fit.is_weighted, controls["apply"].disabled) == (True, False)


def test_advice_goes_on_top_of_advice_and_other_columns_start_again(bench):
    x = 'it\'s "<b>x</b>"'
    table = slr.simulate.example("spending").rename(columns={"salary": x})
    table.loc[4, "spending"] += 40
    table.assign(other=range(70)).to_csv("mine.csv", index=False)
    bench.controls["refresh"].click()
    bench.controls["data"].label = "file: mine.csv"
    choose(bench, x=x, y="spending")
    bench.controls["apply"].click()
    bench.controls["apply"].click()
    assert bench.text.endswith("Applied so far: row 5 left out; estimated weights.")
    assert repr(repeated(bench.code)) == repr(bench.result)
    bench.controls["save"].click()
    page = unescape(Path("mine report.html").read_text(encoding="utf-8"))
    assert "You left out row 5" in page
    assert f"Weighted least squares of spending on {x}" in page
    choose(bench, y="other")
    assert (type(bench.result.fit), bench.result.fit.n, bench.controls["undo"].disabled) == (slr.Fit, 70, True)


def test_a_remedy_that_is_refused_loses_nothing(bench):
    choose(bench, remedy="robust")
    result, code = bench.result, bench.code
    choose(bench, remedy="lagged")
    assert (bench.result, bench.code, shown(bench, "remedy")) == (result, code, ["a robust line"])
    assert "needs the time order" in bench.text


@pytest.mark.slow
def test_every_scale_on_the_menus_works(bench):
    names = set()
    for _, rung in bench.controls["transform_y"].options:
        choose(bench, transform_y=rung)
        names.add(bench.result.fit.y_variable.name.replace("gross", "Y"))
    assert names == {label.replace("as it is", "Y") for label, _ in bench.controls["transform_y"].options}


def test_an_upload_starts_afresh_and_writes_nothing(bench):
    choose(bench, transform_y="log", without="3")
    upload(bench, "mine.csv", CSV.encode("utf-16"))
    assert (bench.result, bench.code, bench.text.splitlines()[0]) == (None, "", "Choose X and Y")
    choose(bench, x="dose", y="gain")
    assert bench.result.fit.b1 == pytest.approx(2.212121)
    assert list(Path("..").rglob("*.*")) == []


@pytest.mark.slow
def test_a_file_is_found_and_awkward_names_survive_in_the_code(bench):
    x, y = 'it\'s "x"', "<b>cost $ per $</b> \\n"
    pd.DataFrame({x: range(1, 11), y: Y, "day": range(10)}).to_csv("../my data.csv", index=False)
    bench.controls["refresh"].click()
    bench.controls["data"].label = "file: ../my data.csv"
    choose(bench, x=x, y=y, order="day", alpha=0.01, without="10, 9", sep=",")
    assert (bench.result.fit.n, bench.result.fit.b1) == (8, pytest.approx(2))
    assert repr(repeated(bench.code)) == repr(bench.result)


def test_a_reading_option_settles_an_unclear_file(bench):
    upload(bench, "unclear.txt", b"x\ty\n1\t1,250\n2\t2,500\n3\t3,750\n4\t5,100\n")
    choose(bench, x="x", y="y")
    assert bench.result is None
    assert "decimal=" in bench.text
    choose(bench, decimal=",")
    assert bench.result.fit.y[0] == 1.25
    assert 'decimal=","' in bench.code


def test_a_sheet_can_be_chosen(bench):
    book = io.BytesIO()
    with pd.ExcelWriter(book) as writer:
        for sheet, factor in (("one", 1), ("two", 2)):
            pd.DataFrame({"x": range(1, 11), "y": [factor * y for y in Y]}).to_excel(writer, sheet_name=sheet)
    upload(bench, "book.xlsx", book.getvalue())
    assert "sheet=" in bench.text
    choose(bench, sheet="two", x="x", y="y")
    assert bench.result.fit.b1 == pytest.approx(2 * 2.212121)


@pytest.mark.parametrize(
    ("control", "bad", "said"),
    [("y", "movie", "must hold numbers"), ("without", "the last", "by number"), ("without", "99", "No row")],
)
def test_a_bad_choice_says_why_and_the_next_one_works(bench, control, bad, said):
    good = bench.controls[control].value
    choose(bench, **{control: bad})
    assert (bench.result, bench.controls["save"].disabled, said in bench.text) == (None, True, True)
    choose(bench, **{control: good})
    assert bench.result.fit.n == 55


@pytest.mark.parametrize("content", [b"", b"\x89PNG\r\n\x1a\n" + bytes(range(256))])
def test_a_bad_upload_leaves_no_old_result(bench, content):
    upload(bench, "wrong.csv", content)
    assert (bench.result, "wrong.csv" in bench.text) == (None, True)
    assert "image/png" not in bench._repr_mimebundle_()[0]


def test_a_fault_of_our_own_is_shown(bench, monkeypatch):
    monkeypatch.setattr(panel, "picture", lambda _: 1 / 0)
    choose(bench, alpha=0.01)
    assert "ZeroDivisionError" in bench.text


def test_replacing_a_report_needs_a_tick_each_time(bench):
    page = Path("films.html")
    page.write_text("mine")
    choose(bench, report="films", without="14")
    bench.controls["save"].click()
    assert page.read_text() == "mine"
    choose(bench, replace=True)
    bench.controls["save"].click()
    assert "You left out row 14" in page.read_text(encoding="utf-8")
    assert not bench.controls["replace"].value


def test_the_data_file_is_never_replaced(bench):
    Path("data.html").write_text(CSV)
    other = slr.workbench("data.html")
    choose(other, x="dose", y="gain", report="data.html", replace=True)
    assert other.result is not None
    other.controls["save"].click()
    other.close()
    assert Path("data.html").read_text() == CSV


def test_a_table_is_not_a_file():
    with pytest.raises(slr.DataError, match=r"use slr\.fit"):
        slr.workbench(slr.load("bank"))


def test_it_shows_how_a_file_was_read_and_offers_dates_as_x(bench):
    upload(
        bench, "days.csv", ("Trial\nday,gain\n" + "".join(f"2024-03-{k + 10},{y}\n" for k, y in enumerate(Y))).encode()
    )
    choose(bench, x="day", y="gain")
    assert bench.result.fit.b1 == pytest.approx(2.212121)
    shown = bench._panes["notes"].value
    assert "names on line 2" in shown
    assert "days since 2024-03-10 = 0, 1, 2" in shown


@pytest.mark.parametrize(
    ("name", "option", "slope"),  # from R's lm
    [("decimal-code.csv", "missing", 0.53945946), ("packed-dates.csv", "dates", 0.14138528)],
)
def test_a_note_on_codes_or_dates_can_be_followed(bench, name, option, slope):
    content = (Path(__file__).parents[1] / "reader" / "files" / name).read_bytes()
    with pytest.warns(slr.DataWarning) as notes:
        x, y = slr.read_table(io.BytesIO(content))
    upload(bench, name, content)
    choose(bench, x=x, y=y, **{option: re.search(rf"{option}=(\S+)\. ", str(notes[0].message))[1]})
    assert bench.result.fit.b1 == pytest.approx(slope)
    assert f", {option}=" in bench.code


def test_a_decimal_comma_is_not_taken_for_two_codes(bench):
    upload(bench, "mine.csv", CSV.encode())
    choose(bench, missing="-99,9")
    assert "Write decimals with a point" in bench.text


@pytest.mark.parametrize("line", ["120", 120])
def test_the_names_can_be_on_any_line(bench, line):
    upload(bench, "late.csv", ("a;b\n" + "1;2\n" * 118 + CSV).encode())
    choose(bench, header=line, x="dose", y="gain")
    assert bench.result.fit.b1 == pytest.approx(2.212121)
