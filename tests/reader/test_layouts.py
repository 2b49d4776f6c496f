"""Layouts of real downloads: footnote marks, remarks, late columns, stacked names and tables side by side."""

import csv
import io
import re

import pytest

import slrteach as slr
from slrteach.errors import gathered_warnings
from slrteach.reader import bulk, decoding

from support.workbooks import workbook

# y, x, n, b0, b1 and the warning. The figures are those of R's lm.
FILES = {
    "years-and-flags.csv": ("1990", "1980", 8, 86.370813, 1.745196, "Took line 4"),
    "flagged-rows.txt": ("high", "low", 7, 5.933096, 1.291085, r"line 9 \('Unchecked'\).*'11\.4\*'"),
    "stacked-names.txt": ("Shop Crack Depth", "Site Crack Depth", 6, 2.675645, 1.056591, "lines 3 to 5"),
    "stacked-names-shifted.txt": (2, 1, 6, 0.1516361, 1.094378, "lines 3 to 5"),
    "side-tables.xlsx": ("level", "time", 7, 53.14286, -0.5607143, "at the side.*header=4"),
}


@pytest.fixture
def heard(columns):
    """The columns, and all the warnings as one text."""

    def read_and_listen(content, **options):
        with gathered_warnings() as notes:
            return columns(content, **options), " ".join(notes)

    return read_and_listen


@pytest.fixture
def small_pieces(monkeypatch):
    """Let pandas read the middle of a file of a few thousand rows."""
    monkeypatch.setattr(decoding, "_BLOCK", 256)
    monkeypatch.setattr(bulk, "_BLOCKS_PER_PIECE", 8)


@pytest.mark.parametrize("name", FILES)
def test_a_download_gives_its_line(files, name):
    y, x, *figures, note = FILES[name]
    with gathered_warnings() as notes:
        fit = slr.fit(slr.read_table(files / name), x=x, y=y)
    assert [fit.n, fit.b0, fit.b1] == pytest.approx(figures, rel=1e-6)
    assert re.search(note, " ".join(notes))


@pytest.mark.parametrize(
    "years", ["1988 1989 1990", "1990 1989 1988", "1880 1890 1900", "1988 1989 1990*", "1970 1980 1985 1986"]
)
@pytest.mark.parametrize("corner", ["", "Site"])
def test_a_run_of_years_outweighs_values_that_look_like_years(heard, years, corner):
    years = years.split()
    rows = [["North", 1951, 2004, 1913, 800], ["East", 1400, 2561, 1990, 900], ["West", 608, 1785, 3003, 700]]
    text = "\n".join(",".join(map(str, row[: len(years) + 1])) for row in [[corner, *years], *rows])
    table, _ = heard(text)
    assert [table[year] for year in years[:2]] == [[1951, 1400, 608], [2004, 2561, 1785]]


def test_rows_that_all_run_in_years_are_data(heard):
    assert heard("1990,1991,1992\n1950,1951,1952\n1971,1972,1973\n")[0]["column 1"] == [1990, 1950, 1971]


def test_a_key_to_the_flags_is_no_part_of_the_table(heard):
    table, notes = heard("site,x,,y\nNorth,1,b,2\nEast,3,,5\nWest,4,e,9\n,,,\nKey,,,\nb : break,,,\ne : guess,,,\n")
    assert (table["site"], "line 6 ('Key') and 2 more below" in notes) == (["North", "East", "West"], True)


@pytest.mark.parametrize("mark", ["*", "**", "#", "†", "‡", " *", "(p)", " (e)", "[1]", "ᵃ", "e", "E", " p"])
@pytest.mark.parametrize("sep", [",", "\t", ";"])
def test_a_number_is_read_without_its_footnote_mark(heard, mark, sep):
    table, notes = heard(f"x|y\n1|2.5{mark}\n2|3.5\n3|-4.25{mark}\n".replace("|", sep))
    assert table == {"x": [1, 2, 3], "y": [2.5, 3.5, -4.25]}
    assert f"'y' has footnote marks, as in '2.5{mark}'" in notes


@pytest.mark.parametrize("mark", ["*", "#", "e"])
def test_a_mark_that_stands_apart_in_padded_columns_moves_no_name(heard, mark):
    table, _ = heard(f"  x    y     z\n  1  2.5 {mark}   3\n  2  3.5     4\n  3  4.5 {mark}   7\n  4  5.5    ---*\n")
    assert table == {"x": [1, 2, 3, 4], "y": [2.5, 3.5, 4.5, 5.5], "z": [3, 4, 7, None]}


@pytest.mark.parametrize("cell", ["2.5k", "2.5M", "2.5 m", "10²", "3e", "2.5W"])
def test_a_multiple_or_a_unit_is_no_footnote(heard, cell):
    table, notes = heard(f"x,y\n1,2\n2,{cell}\n3,4\n")
    assert (table["y"], "not a number" in notes) == (["2", cell, "4"], True)


REMARKED = {"last": [5], "first": [0, 1], "alternate": [1, 3, 5], "most": [0, 1, 2, 4, 5], "middle": [2]}
ROWS = [(2030, 1.5, 7.9), (2031, 2.2, 8.4), (2032, -4.1, 11.6), (2033, 6.3, 14.1), (2034, 8.8, 17.5), (2035, 11.4, 9.0)]
LAYOUTS = {
    "right": lambda row, remark: "".join(f"{cell:>8}" for cell in row) + f"   {remark}",
    "left": lambda row, remark: "".join(f"{cell:<8}" for cell in row) + remark,
    "right, one space": lambda row, remark: "".join(f"{cell:>8}" for cell in row) + f" {remark}",
    "spaces": lambda row, remark: " ".join(map(str, row)) + f" {remark}",
    "commas": lambda row, remark: ",".join(map(str, [*row, remark] if remark else row)),
    "tabs": lambda row, remark: "\t".join(map(str, [*row, remark] if remark else row)),
}
NAMES = ("year", "low", "high")


@pytest.mark.parametrize("remark", ["Provisional", "site moved to the old hut", "moved 200 m on 3 May"])
@pytest.mark.parametrize("where", REMARKED)
@pytest.mark.parametrize("layout", LAYOUTS)
def test_remarks_after_the_last_column_get_a_column_of_their_own(heard, layout, where, remark):
    remarks = [remark if row in REMARKED[where] else None for row in range(len(ROWS))]
    lines = map(LAYOUTS[layout], [NAMES, *ROWS], [remark or "" for remark in [None, *remarks]])
    table, notes = heard("\n".join(lines))
    assert table == dict(zip(NAMES, map(list, zip(*ROWS, strict=True)), strict=True)) | {"remark": remarks}
    assert f"line {REMARKED[where][0] + 2} ('{remark}')" in notes


def test_a_remark_on_every_padded_row_moves_no_name(heard):
    table, _ = heard("\n".join(map(LAYOUTS["right"], [NAMES, *ROWS], ["", *["Provisional"] * len(ROWS)])))
    assert (list(table), table["year"][0]) == ([*NAMES, "remark"], 2030)


def test_a_column_of_text_to_the_right_of_its_name_is_no_remark(columns):
    table = columns("id  val grp\n1     2.5      north\n2     3.5      south\n")
    assert table == {"id": [1, 2], "val": [2.5, 3.5], "grp": ["north", "south"]}


def test_remarks_leave_gaps_and_marks_in_their_columns(heard):
    table, _ = heard(
        "  yyyy   rain     sun\n           mm   hours\n  1961   26.9\n  1962    ---    57.1$\n  1963   61.2     --- #\n"
        "  1964   34.1   152.0Change of site\n  1965   48.7*   95.2#  Provisional\n"
        "  1966           90.5   Provisional\n"
    )
    assert table["rain"] == [26.9, None, 61.2, 34.1, 48.7, None]
    assert table["sun"] == [None, 57.1, None, 152, 95.2, 90.5]


@pytest.mark.parametrize(
    "text",
    [
        "a,b\n1,900\n2,1,300,checked\n3,800\n",
        "a,b\n900,north\n1,300,south\n800,east\n",
        "a,b\n1,200,north\n1,300,south\n2,500,east\n",
    ],
)
def test_a_split_number_does_not_pass_for_a_remark(heard, text):
    with pytest.raises(slr.DataError, match="fields on line"):
        heard(text)


@pytest.mark.usefixtures("small_pieces")
@pytest.mark.parametrize("layout", LAYOUTS)
def test_remarks_and_marks_far_down_a_long_file(heard, layout):
    rows = [(k, f"{k % 70}.5{'*' * (k in (1700, 2990))}", k % 9) for k in range(3000)]
    remarks = ["Not yet checked" if k == 2000 or k > 2980 else "" for k in range(3000)]
    table, _ = heard("\n".join(map(LAYOUTS[layout], [NAMES, *rows], ["", *remarks])))
    assert table["low"] == [k % 70 + 0.5 for k in range(3000)]
    assert table["remark"] == [remark or None for remark in remarks]


PLACES = ["ELM CREEK", "OAK HILL 2 NW", "PINE", "BIRCH FALLS AP", "ASH 0.6 N", "UPPER FIR POINT 12 E"]


@pytest.mark.usefixtures("small_pieces")
@pytest.mark.parametrize("first_late", [20, 1290, 2200])
@pytest.mark.parametrize("named", [False, True])
@pytest.mark.parametrize("places", [PLACES, ["ELM", "BIRCH"], ["ELM", "ASH LAKE"]], ids=["names", "words", "pairs"])
def test_fixed_widths_with_columns_that_only_late_rows_fill(heard, places, named, first_late):
    """As in NOAA's list of stations."""
    late = range(first_late, 3000)
    expected = {
        "id": [f"ST{k:05}" for k in range(3000)],
        "lat": [k % 90 - 20.25 for k in range(3000)],
        "name": [places[k % len(places)] for k in range(3000)],
        "net": ["HCN" if k in late and k % 3 else None for k in range(3000)],
        "wmo": [70000 + k if k in late and k % 4 == 0 else None for k in range(3000)],
    }
    rows = [list(expected)] * named + [
        ["" if c is None else c for c in r] for r in zip(*expected.values(), strict=True)
    ]
    table, _ = heard("".join("{:<7} {:>8} {:<22} {:<3} {:>5}\n".format(*row) for row in rows))
    assert list(table.values()) == list(expected.values())
    assert not named or list(table) == list(expected)


def test_late_rows_may_fill_columns_between_the_others(heard):
    late = [("AK", "HCN") if k > 1200 else ("", "") for k in range(1300)]
    rows = [
        (k, k / 4, state, PLACES[k % 6], "GSN" * (k % 5 == 0), net, 70000 + k) for k, (state, net) in enumerate(late)
    ]
    table, _ = heard("".join("{:>5} {:>7.2f} {:<2} {:<22} {:<3} {:<3} {:>5}\n".format(*row) for row in rows))
    assert list(table.values()) == [[None if c == "" else c for c in column] for column in zip(*rows, strict=True)]


@pytest.mark.usefixtures("small_pieces")
@pytest.mark.parametrize("names", ["", "       x       y       z\n"])
def test_a_late_column_in_a_long_file_of_numbers(heard, names):
    late = [k + 0.5 if k > 2500 and k % 2 else None for k in range(3000)]
    table, _ = heard(names + "".join(f"{k:8}{k % 7:8}{z or '':>8}\n" for k, z in enumerate(late)))
    assert list(table.values()) == [list(range(3000)), [k % 7 for k in range(3000)], late]


DATA = "    12      13.4       1\n    25      27.9       1\n    31      33.1       2\n"
STACKS = {
    "  Site      Shop\n Depth     Depth     Lot\n": ["Site Depth", "Shop Depth", "Lot"],
    "  Site      Shop     Lot\n Crack     Crack\n Depth     Depth\n": ["Site Crack Depth", "Shop Crack Depth", "Lot"],
    "  Mean     Total\n   Air      Rain\n  Temp      Fall     Lot\n": ["Mean Air Temp", "Total Rain Fall", "Lot"],
    "            Shop\n  Site     Crack\n Depth     Depth     Lot\n": ["Site Depth", "Shop Crack Depth", "Lot"],
    "  Site\n Crack      Shop\n Depth     Depth     Lot\n": ["Site Crack Depth", "Shop Depth", "Lot"],
    "Day of    Number\n  Year  of Cases\n            Sold     Lot\n": ["Day of Year", "Number of Cases Sold", "Lot"],
    " Depth     Depth\n Rep 1     Rep 2     Lot\n------\n": ["Depth Rep 1", "Depth Rep 2", "Lot"],
    "  Site      Shop\n Depth     Depth     Lot\n  (mm)      (mm)\n": ["Site Depth", "Shop Depth", "Lot"],
    "  Site      Shop\n Depth     Depth\n    Y         X      Lot\n": ["Y", "X", "Lot"],
    " Depth     Width     Lot\n   ppm       ppm\n": ["Depth", "Width", "Lot"],
}


@pytest.mark.parametrize("title", ["", "Weld checks\n\n", "Checks of the welds made in spring\n", "Weld checks\n"])
@pytest.mark.parametrize("stack", STACKS, ids=range(len(STACKS)))
def test_stacked_names_become_one_name_for_each_column(heard, title, stack):
    table, _ = heard(title + stack + DATA)
    assert table == dict(zip(STACKS[stack], [[12, 25, 31], [13.4, 27.9, 33.1], [1, 1, 2]], strict=True))


def test_stacked_names_stay_over_their_columns_beside_row_names(read):
    text = "      State     Total\n      Votes  Poll Sum\nAL       80         9\nAK        8         3\n"
    with pytest.warns(slr.DataWarning, match="Joined lines 1 to 2"):
        assert read(text).loc["AK"].to_dict() == {"State Votes": 8, "Total Poll Sum": 3}


def test_a_joined_name_still_answers_to_the_part_that_the_released_reader_gave_it(read):
    with pytest.warns(slr.DataWarning, match="Joined"):
        table = read("State     Total\nVotes     Seats\n    1         3\n    2         5\n    4         9\n")
    assert (list(table), slr.fit(table, x="votes", y="Seats").b1) == (["State Votes", "Total Seats"], pytest.approx(2))


def test_a_numbered_list_in_the_description_is_not_data(heard):
    description = (
        "GEAR SIZES\nMADE IN JULY 1990\nNUMBER OF CASES = 3\nORDER OF THE VARIABLES ON A LINE--\n   1. SIZE\n"
        "   2. BATCH\nUSED FOR CONTROL CHARTS\nTO READ THIS FILE--\n   SKIP 25\n   READ GEAR.DAT Y X\n\n"
    )
    table, _ = heard(description + "SIZE         BATCH\n------\n" + "  1.06          1\n  0.96          2\n" * 2)
    assert table == {"SIZE": [1.06, 0.96] * 2, "BATCH": [1, 2] * 2}


def saved(rows, form):
    if form == "xlsx":
        return workbook(Sheet=[[None if cell == "" else cell for cell in row] for row in rows])
    text = io.StringIO()
    csv.writer(text, delimiter=form[0]).writerows(rows)
    return re.sub(r",+\r", "\r", text.getvalue()) if form == ", trimmed" else text.getvalue()


@pytest.mark.parametrize("form", [",", "\t", "xlsx"])
@pytest.mark.parametrize(
    ("stack", "names"),
    [
        ([["Site", "Shop", ""], ["Gap", "Gap", ""], ["Size", "Size", "Lot"]], "Site Gap Size,Shop Gap Size,Lot"),
        ([["Air", "", "Soil", ""], ["min", "max", "min", "max"]], "Air min,Air max,Soil min,Soil max"),
        ([["Weld checks", "", ""], ["x", "x", "y"]], "x,x (column 2),y"),
        ([["air", "soil", "wind"], ["degC", "degC", "knots"], ["avg", "avg", "max"]], "air,soil,wind"),
    ],
)  # fmt: skip
def test_stacked_names_between_separators(heard, form, stack, names):
    rows = [[row * 10 + column for column in range(len(stack[0]))] for row in (1, 5, 3)]
    assert list(heard(saved(stack + rows, form))[0]) == names.split(",")


MAIN = {"site": list("ABCDEFG"), "time": [10, 20, 30, 40, 50, 60, 70], "level": [48, 41, 37, 30, 26, 19, 14]}
SIDE = {"rate": [1, 2, 3], "peak": [5.5, 6.1, 6.9]}


def sheet_of(*placed):
    """Each table with the row and the column of its first name."""
    rows = [[""] * 9 for _ in range(10)]
    for table, top, left in placed:
        for column, (name, values) in enumerate(table.items(), left):
            for row, cell in enumerate([name, *values], top):
                rows[row][column] = cell
    return rows


@pytest.mark.parametrize("form", [",", ", trimmed", "\t", "xlsx"])
@pytest.mark.parametrize(("main_top", "side_top"), [(0, 1), (0, 3), (2, 0), (1, 0)])
@pytest.mark.parametrize(("main_left", "side_left"), [(0, 4), (0, 6), (3, 0), (5, 1)])
def test_each_of_two_tables_side_by_side_can_be_read(heard, form, main_top, side_top, main_left, side_left):
    content = saved(sheet_of((MAIN, main_top, main_left), (SIDE, side_top, side_left)), form)
    table, notes = heard(content)
    assert table == MAIN
    assert f"('rate'). To read it, give header={side_top + 1}." in notes
    assert heard(content, header=side_top + 1)[0] == SIDE


@pytest.mark.parametrize("form", [",", "\t", "xlsx"])
@pytest.mark.parametrize(
    "sides",
    [
        [(SIDE, 1, 0), (SIDE, 3, 7)],
        [(SIDE, 1, 6)],
        [({"rate": [1, 2, 3]}, 1, 7)],
        [(SIDE, 1, 7), ({"Calibration": []}, 0, 7)],
        [({"stat": ["mean", "sd"], "value": [30.7, 12.1]}, 1, 7)],
    ],
    ids=["both sides", "touching", "one column", "titled", "summary"],
)
def test_other_tables_at_the_side_are_left_out(heard, form, sides):
    assert heard(saved(sheet_of((MAIN, 0, 3), *sides), form))[0] == MAIN


@pytest.mark.usefixtures("small_pieces")
def test_a_table_at_the_side_of_a_long_one(heard):
    side = ["", "rate,peak", "1,5.5", "2,6.1", *[","] * 3000]
    lines = ["x,y", *(f"{k},{k % 7}" for k in range(3000))]
    table, _ = heard("".join(f"{left or ','},,{line}\n" for left, line in zip(side, lines, strict=False)))
    assert table == {"x": list(range(3000)), "y": [k % 7 for k in range(3000)]}


@pytest.mark.parametrize(
    ("text", "names"),
    [
        ("x,,y\n1,,about 5\n2,,3\n3,,4\n4,,6\n", ["x", "y"]),
        ("x,y,,u,v\n1,2,,3,4\n2,5,,6,7\n3,6,,,\n", ["x", "y", "u", "v"]),
        ("code,,1990,1991\n1,,2.5,3.5\n2,,4.5,5.5\n3,,6.5,7.5\n4,,,\n", ["code", "1990", "1991"]),
    ],
)
def test_an_empty_column_alone_does_not_part_a_table(heard, text, names):
    assert list(heard(text)[0]) == names
