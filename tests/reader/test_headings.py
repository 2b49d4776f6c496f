"""Names, titles, row names and footers, as people and statistical packages write them."""

import pytest

import slrteach as slr

TABLE = {"size": [80, 30, 50], "hours": [399, 121, 221]}
UNNAMED = {"column 1": [80, 30, 50], "column 2": [399, 121, 221]}
ROWS = "80,399\n30,121\n50,221\n"
CSV = "size,hours\n" + ROWS

QUIET = {
    "comments": "# second trial\n# bench 2, run 7\n" + CSV + "# end\n",
    "R write.table": '"size" "hours"\n"1" 80 399\n"2" 30 121\n"3" 50 221\n',
    "R write.csv": '"","size","hours"\n"1",80,399\n"2",30,121\n"3",50,221\n',
    "R write.csv of a subset": '"","size","hours"\n"4",80,399\n"9",30,121\n"12",50,221\n',
    "R print": "  size hours\n1   80   399\n2   30   121\n3   50   221\n",
    "pandas": ",size,hours\n0,80,399\n1,30,121\n2,50,221\n",
    "Stata list": (
        "     +--------------+\n     | size   hours |\n     |--------------|\n"
        "  1. |   80     399 |\n  2. |   30     121 |\n  3. |   50     221 |\n     +--------------+\n"
    ),
}
WITH_A_NOTE = {
    "title": ("Lots, spring 2024\n\n" + CSV, "Skipped line 1.*taken from line 3"),
    "export details": ("Made by,logger\nYear,2024\n" + CSV, "Skipped line 1.*and 1 more"),
    "title with numbers": (
        "Listing 10:15 Monday, March 4, 2024 1\n\nsize   hours\n\n  80     399\n  30     121\n  50     221\n",
        "Skipped line 1",
    ),
    "Minitab's column labels": ("C1\tC2\nsize\thours\n" + ROWS.replace(",", "\t"), "Skipped line 1"),
    "units": ("size,hours\n(kg),(h)\n" + ROWS, "line 2.*as units"),
    "tibble": (
        "# A tibble: 3 × 2\n   size hours\n  <dbl> <dbl>\n1    80   399\n2    30   121\n3    50   221\n",
        "line 3.*as units",
    ),
    "numpy": ("# size hours\n" + ROWS.replace(",", " "), "Took line 1"),
    "R without quotes": ("size\thours\na\t80\t399\nb\t30\t121\nc\t50\t221\n", "row name"),
    "repeated header": ("size,hours\n80,399\nsize,hours\n30,121\n50,221\n", "line 3.*inside the table"),
    "source": (CSV + "\nSource: the works office\n", "line 6.*below the table"),
    "labelled total": (CSV + "Total,741\n", "line 5.*below the table"),
    "summaries": (CSV + "Mean,247\nSD,140.8\n", "line 5.*and 1 more below"),
}


@pytest.mark.parametrize("text", QUIET.values(), ids=QUIET)
def test_what_is_certain_needs_no_note(columns, text):
    assert columns(text) == TABLE


@pytest.mark.parametrize(("text", "note"), WITH_A_NOTE.values(), ids=WITH_A_NOTE)
def test_what_is_skipped_or_guessed_is_reported(columns, text, note):
    with pytest.warns(slr.DataWarning, match=note):
        assert columns(text) == TABLE


@pytest.mark.parametrize(
    "text",
    [
        "Results from spring trial\n\n        80        399\n        30        121\n        50        221\n",
        'Second spring trial\n"80"\t"399"\n"30"\t"121"\n"50"\t"221"\n',
    ],
)
def test_a_title_is_not_taken_for_names(columns, text):
    with pytest.warns(slr.DataWarning, match="Skipped line 1"):
        assert columns(text) == UNNAMED


def test_a_remark_is_not_taken_for_names(columns):
    assert columns("# run 7, bench 2\n" + ROWS) == UNNAMED


def test_a_first_row_with_a_missing_value_is_data(columns):
    assert columns("NA 3\n1 2\n2 4\n") == {"column 1": [None, 1, 2], "column 2": [3, 2, 4]}


@pytest.mark.parametrize("header", ['"","size","hours"', ",size,hours"])
def test_row_names_become_the_index(read, header):
    frame = read(header + '\n"Lot A",80,399\n"Lot B",30,121\n')
    assert frame.to_dict("index") == {"Lot A": {"size": 80, "hours": 399}, "Lot B": {"size": 30, "hours": 121}}


def test_header_settles_a_first_row_of_numbers(columns):
    text = "2019,2020\n1,2\n3,4\n"
    with pytest.warns(slr.DataWarning, match="header=False"):
        assert columns(text) == {"2019": [1, 3], "2020": [2, 4]}
    assert columns(text, header=False) == {"column 1": [2019, 1, 3], "column 2": [2020, 2, 4]}
    assert columns("10,20\n1,2\n3,4\n", header=True) == {"10": [1, 3], "20": [2, 4]}


def test_header_gives_the_line_of_the_names(columns):
    assert columns("71\n0,9,0,10\n" + CSV, header=3) == TABLE


def test_names_stay_as_written(read):
    names = ["<b>x</b>", "cost $ per $", "a_b%", "#", "NA"]
    assert list(read(",".join(names) + "\n1,2,3,4,5\n6,7,8,9,10\n")) == names


def test_columns_that_share_a_name_are_both_kept(columns):
    with pytest.warns(slr.DataWarning, match="share a name"):
        assert columns("x,x\n1,2\n3,4\n") == {"x": [1, 3], "x (column 2)": [2, 4]}


@pytest.mark.parametrize("footer", ["10,27", "2.5,6.75", "10,27\n2.5,6.75"])
def test_sums_and_means_are_left_out_with_no_label(columns, footer):
    with pytest.warns(slr.DataWarning, match="line 6.*totals or means"):
        assert columns("x,y\n1,5\n2,6\n3,7\n4,9\n" + footer) == {"x": [1, 2, 3, 4], "y": [5, 6, 7, 9]}


def test_the_centre_point_of_a_design_is_data(columns):
    assert columns("a,b,y\n1,1,5\n1,3,6\n3,1,7\n3,3,9\n2,2,7\n")["y"] == [5, 6, 7, 9, 7]


def test_a_subtotal_among_the_rows_is_reported(read):
    with pytest.warns(slr.DataWarning, match="line 4 suggests a total"):
        read("site,x\na,1\na,2\nSubtotal,3\nb,4\n")


@pytest.mark.parametrize("label", ["Max", "#2 pencil"])
def test_labels_that_resemble_remarks_are_data(columns, label):
    assert columns(f"name,x,y\na,1,2\nb,2,3\n{label},3,7\n")["y"] == [2, 3, 7]


def test_variables_along_the_rows_are_reported(read):
    with pytest.warns(slr.DataWarning, match="Transpose"):
        read("x,1,2,3,4\ny,2.5,3.5,4,7\n")


def test_a_fit_finds_columns_by_any_case_or_by_position(read):
    table = read('" Dose " "Gain"\n"a" 0 1\n"b" 1 2\n"c" 2 6\n')
    for fit in (slr.fit(table, x="dose", y="GAIN"), slr.fit(table, x=1, y=2)):
        assert (fit.b0, fit.b1) == pytest.approx((0.5, 2.5))
