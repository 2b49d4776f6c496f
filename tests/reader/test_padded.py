"""Columns padded with spaces, where names hold spaces too."""

import pytest

import slrteach as slr


def test_a_textbook_file_has_no_header(columns):
    assert columns("    0   .9523\n  1.0  13.440\n  2.0   -.5\n") == {
        "column 1": [0, 1, 2],
        "column 2": [0.9523, 13.44, -0.5],
    }


@pytest.mark.parametrize("pad", [str.ljust, str.rjust])
@pytest.mark.parametrize(
    "names",
    [
        ["Lake View", "Oak", "San Juan del Sur", "Elm"],
        ["New York", "Rome", "San Jose", "Oslo"],
        ["3 Rivers", "Route 66", "Hill", "Dock 9 East"],
    ],
)
def test_names_in_fixed_widths_stay_whole(columns, pad, names):
    text = "".join(f"{pad(name, 20)}{row:8d}{row * 10.5:8.2f}\n" for row, name in enumerate(names))
    assert columns(text) == {"column 1": names, "column 2": [0, 1, 2, 3], "column 3": [0, 10.5, 21, 31.5]}


def test_two_columns_of_names_stay_apart(columns):
    text = "Blue Star   Aegean       6\nDawn        Royal Line  26\nSea Mist    Polar       11\n"
    assert columns(text) == {
        "column 1": ["Blue Star", "Dawn", "Sea Mist"],
        "column 2": ["Aegean", "Royal Line", "Polar"],
        "column 3": [6, 26, 11],
    }


@pytest.mark.parametrize("name", ["New York", '"New York"'])
def test_a_name_may_hold_a_space_with_no_padding(columns, name):
    assert columns(f"city x y\nRome 1 2\n{name} 3 4\nOslo 5 6\n")["city"] == ["Rome", "New York", "Oslo"]


@pytest.mark.parametrize(
    ("text", "names"),
    [
        ("Lot size  Work hours\n80 399\n30 121\n", ["Lot size", "Work hours"]),
        ("Size (m) Time [s]\n80 399\n30 121\n", ["Size (m)", "Time [s]"]),
        ("Lot size Hours\n      80   399\n      30   121\n", ["Lot size", "Hours"]),
    ],
)
def test_column_names_may_hold_spaces(columns, text, names):
    assert columns(text) == {names[0]: [80, 30], names[1]: [399, 121]}


def test_a_gap_stays_in_its_column(columns):
    with pytest.warns(slr.DataWarning, match="gap in line 3"):
        table = columns("a    b    c\n1    2    3\n4         6\n7    8    9\n")
    assert table == {"a": [1, 4, 7], "b": [2, None, 8], "c": [3, 6, 9]}


def test_a_space_can_set_thousands_apart(columns):
    with pytest.warns(slr.DataWarning, match="thousands"):
        table = columns("year     people\n2001      1 200\n2002        900\n2003     12 500\n")
    assert table == {"year": [2001, 2002, 2003], "people": [1200, 900, 12500]}


def test_a_row_name_close_to_its_value_is_not_thousands(columns):
    assert columns("    x    y\n1 200  3.5\n2 300  4.5\n3 400  5.5\n") == {"x": [200, 300, 400], "y": [3.5, 4.5, 5.5]}


def test_numbers_that_outgrow_their_columns_far_down(columns):
    text = "     x     y\n" + "     1     2\n" * 1500 + "1234567 7654321\n"
    assert columns(text) == {"x": [1] * 1500 + [1234567], "y": [2] * 1500 + [7654321]}


def test_numbers_that_touch_are_refused(read):
    with pytest.raises(slr.DataError, match="2 fields on line 2"):
        read("north    57  133.1\nsouth   2701216.9\neast    100  140.4\n")
