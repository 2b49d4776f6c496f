"""Data files of R, SPSS and Stata. R 4.2 wrote them: with saveRDS and save, and with haven for the other two."""

import gzip
from datetime import datetime

import pandas as pd
import pytest

import slrteach as slr
from slrteach.errors import gathered_warnings
from slrteach.reader import limits

# As typed into R. In the SPSS file the missing moisture is -99, declared as a missing value.
PLOTS = {
    "depth": [10, 20, 30, 40],
    "moisture": [31.5, None, 26.2, 22.9],
    "soil": ["clay", "sand", None, "clay"],
    "day": [datetime(2024, 3, 4), datetime(2024, 3, 6), None, datetime(2024, 4, 1)],
    "note": ["dry", "Größe", None, "wet"],
}


def test_an_r_data_frame(columns, files):
    assert columns((files / "plots.rds").read_bytes()) == PLOTS


@pytest.mark.parametrize("name", ["plots.sav", "plots.dta"])
def test_labelled_values_are_read_as_their_codes(columns, files, name):
    assert columns((files / name).read_bytes()) == PLOTS | {"soil": [1, 2, None, 1]}


def test_a_workspace_with_two_tables_and_a_function(files, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)  # The function would make a file here.
    with pytest.raises(slr.DataError, match=r"'plots', 'named'.*sheet='plots'"):
        slr.read_table(files / "workspace.RData")
    table = slr.read_table(files / "workspace.RData", sheet="named")
    assert table["y"].to_dict() == {"Alder": 2.5, "Birch": 4.25, "Cedar": 7}
    assert not list(tmp_path.iterdir())


def test_an_r_file_with_no_table(files):
    with pytest.raises(slr.DataError, match="holds no data frame"):
        slr.read_table(files / "vector.rds")


def test_statas_small_types_come_back_as_typed(tmp_path):
    stored = pd.DataFrame({"x": pd.array([100, 90], dtype="int8"), "y": pd.array([6.4, 0.1], dtype="float32")})
    stored.to_stata(tmp_path / "small.dta", write_index=False)
    table = slr.read_table(tmp_path / "small.dta")
    assert (list(table["x"] ** 2), list(table["y"])) == ([10_000, 8_100], [6.4, 0.1])


@pytest.mark.parametrize("name", ["plots.rds", "plots.sav", "plots.dta"])
def test_the_limits_hold(files, monkeypatch, name):
    monkeypatch.setattr(limits, "MOST_ROWS", 3)
    with pytest.raises(slr.DataError, match="more than 3 rows"):
        slr.read_table(files / name)


def test_a_small_file_cannot_unpack_without_end(read, monkeypatch):
    monkeypatch.setattr(limits, "MOST_UNPACKED_BYTES", 1_000_000)
    with pytest.raises(slr.DataError, match="when unpacked"):
        read(gzip.compress(b"RDX3\n" + bytes(2_000_000)))


@pytest.mark.parametrize("name", ["plots.rds", "workspace.RData", "plots.sav", "plots.dta", "merged.ods"])
def test_a_download_that_was_cut_short(read, files, name):
    content = (files / name).read_bytes()
    with pytest.raises(slr.DataError, match="it is damaged"):
        read(content[: len(content) // 2])


# The rest are as typed in files/make_odd_frames.R, and the figures are from R's lm.
MOMENTS = [datetime(2024, 3, 4, 10, 30), None, datetime(2024, 7, 1)]
FAR = [datetime(1500, 3, 1), None, datetime(9999, 12, 31)]
AROUND = {"x": [1, 2, 3], "y": [2.5, 4, 7]}


@pytest.fixture
def odd_frame(columns, files):
    return lambda name, **options: columns((files / "odd-frames.RData").read_bytes(), sheet=name, **options)


@pytest.mark.parametrize(
    ("name", "values"),
    [
        ("add_na", ["a", None, "b"]),
        ("ordered", ["low", "high", None]),
        ("no_levels", [None, None, None]),
        ("logical", [1, None, 0]),
        ("as_is", [1.5, None, 3]),
        ("falling", [3, 2, 1]),
        ("sorted", [1, 2, 3.5]),
        ("deferred", ["10", None, "100000"]),
        ("deferred_sequence", ["4", "5", "6"]),
        ("difftime", [1.5, None, 3]),
        ("time", MOMENTS),
        ("local_time", MOMENTS),
        ("far_dates", FAR),
        ("far_times", FAR),
        ("endless_date", [datetime(2024, 3, 4), None, None]),
        ("latin", ["Größe", "b", None]),
        ("big", [5_000_000_000, None, -1]),
        ("one_way", [1, 2, 4]),
        ("declared", [1, None, None]),
        ("declared_text", ["a", None, "b"]),
        ("tibble", ["a", "b", None]),
        ("data_table", [datetime(2024, 3, 4), None, datetime(2024, 7, 1)]),
    ],
)
def test_each_kind_of_r_column(odd_frame, name, values):
    assert odd_frame(name) == AROUND | {"odd": values}


@pytest.mark.parametrize(
    ("name", "parts"),
    [
        ("matrix", {"odd.low": [1, 2, 3], "odd.high": [4, 5, 6]}),
        ("bare_matrix", {"odd.1": [1, 2, 3], "odd.2": [4, 5, 6]}),
        ("nested", {"odd.a": [1, 2, 3], "odd.b": ["u", "v", "w"]}),
    ],
)
def test_columns_inside_a_column_are_read_apart(odd_frame, name, parts):
    with pytest.warns(slr.DataWarning, match="'odd' holds 2 columns"):
        assert odd_frame(name) == AROUND | parts


@pytest.mark.parametrize("name", ["list", "functions", "complex", "raw", "cube", "no_dates"])
def test_an_odd_column_costs_that_column_alone(files, name):
    with pytest.warns(slr.DataWarning, match="'odd' cannot be analysed"):
        table = slr.read_table(files / "odd-frames.RData", sheet=name)
    assert slr.fit(table, x=1, y=3).b1 == pytest.approx(2.25)
    with pytest.raises(slr.DataError, match="make it a plain column in R"):
        slr.fit(table, x="odd", y="y")


def test_a_model_in_a_workspace_is_passed_over(odd_frame):
    with pytest.raises(slr.DataError, match=r"'model'.*'add_na'"):
        odd_frame("model")


def test_text_of_unknown_encoding_in_an_r_file(odd_frame):
    with pytest.warns(slr.DataWarning, match="such as encoding='cp1250'"):
        odd_frame("unmarked")
    assert odd_frame("unmarked", encoding="cp1250")["odd"][0] == "Łódź"


def test_twin_names_keep_both_columns(columns, files):
    with pytest.warns(slr.DataWarning, match="share a name"):
        _, first, second = columns((files / "twin-names.rds").read_bytes()).values()
    assert (first, second) == ([10, 20, 30, 40, 50], [2.1, 3.9, 6.2, 7.8, 10.1])


@pytest.mark.parametrize(
    ("name", "x", "y", "figures", "warnings"),
    [
        ("declared-missing.rds", "x", "y", (3, 0, 2), ["Left out 2 of 5 rows"]),
        ("matrix-column.rds", "x", "y", (5, 0.2, 1.8), []),
        ("list-column.rds", "x", "y", (5, 0.05, 1.99), ["The column 'l' canno"]),
        ("stata-spare-byte.dta", "dose", "gain", (8, 7.2135802, 1.8410494), []),
    ],
)
def test_the_figures_of_awkward_files(files, name, x, y, figures, warnings):
    with gathered_warnings() as notes:
        fit = slr.fit(slr.read_table(files / name), x=x, y=y)
    assert (fit.n, fit.b0, fit.b1) == pytest.approx(figures, abs=1e-7)
    assert [note[:20] for note in notes] == warnings


@pytest.mark.parametrize("name", ["far-dates.dta", "far-dates.sav"])
def test_dates_that_nanoseconds_cannot_count(columns, files, name):
    assert columns((files / name).read_bytes())["odd"] == FAR


def test_dates_more_than_292_years_apart_are_counted_rightly(read):
    fit = slr.fit(read("day,y\n1650-03-01,1\n1800-01-01,2\n2020-01-01,4\n"), x="day", y="y")
    assert list(fit.x) == [0, 54727, 135080]  # R's difftime


@pytest.mark.parametrize("encoding", ["utf-8", "utf-16-le", "utf-32-le"])
@pytest.mark.parametrize("letter", "fghilnoqrs")
def test_text_that_starts_like_a_stata_file_is_text(read, letter, encoding):
    text = f"{letter},y\n" + "".join(f"{k},{k % 7}\n" for k in range(2000))
    assert read(text.encode(encoding), encoding=encoding).shape == (2000, 2)
