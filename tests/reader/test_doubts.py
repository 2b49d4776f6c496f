"""A file that can be read in two ways gives the right table, a warning that names the doubt, or an error."""

import io
import random
import re

import pytest

import slrteach as slr
from slrteach.errors import gathered_warnings

from support.doubtful_files import random_file

# y, x, n, b0, b1 and the warning. The figures are those of R's lm on the table that each file was written from.
FILES = {
    "year-names.csv": ("2010", "2000", 5, 1071.60, 0.494605, "Took line 1.*header=False"),
    "number-names.csv": ("280", "260", 5, -0.012355, 0.567530, "Took line 1.*header=False"),
    "shifted-columns.txt": ("high", "sun", 6, 2.12567, 0.0625816, "line 2.*as units"),
    "two-tables.csv": ("fund", "market", 6, 0.354237, 0.649879, "Another table.*line 9.*header=10"),
    "preamble-units.txt": ("high", "low", 5, 5.12944, 1.22111, "names were taken from line 6"),
    "stars.csv": ("anomaly", "year", 5, -51.486, 0.026, r"'\*\*\*'.*counts as missing"),
    "old-stata.dta": ("y", "x", 60, 46.0550, 0.0741297, "^$"),
}


@pytest.mark.parametrize("name", FILES)
def test_an_awkward_file_gives_its_line(files, name):
    y, x, *figures, note = FILES[name]
    with gathered_warnings() as notes:
        fit = slr.fit(slr.read_table(files / name), x=x, y=y)
    assert [fit.n, fit.b0, fit.b1] == pytest.approx(figures, rel=4e-5)
    assert re.search(note, " ".join(notes))


def test_a_field_too_many_in_every_row_moves_no_name(files):
    with pytest.raises(slr.DataError, match="7 fields on line 2"):
        slr.read_table(files / "extra-field.csv")


def test_the_option_that_a_warning_names_gives_the_other_reading(files):
    with gathered_warnings():
        second = slr.read_table(files / "two-tables.csv", header=10)
        unnamed = slr.read_table(files / "year-names.csv", header=False)
    assert list(second["month"]) == [2021, 2022, 2023]
    assert unnamed.iloc[0].tolist() == ["country", 2000, 2010]


def test_numbers_that_could_be_names_or_data_are_kept_as_data(columns):
    with pytest.warns(slr.DataWarning, match="Read line 1.*as data.*header=True"):
        assert columns("Site,12,17\nNorth,14,19\nEast,11,23\nWest,15,16\n")["column 2"] == [12, 14, 11, 15]


def test_numbers_for_names_under_other_names(read):
    with pytest.warns(slr.DataWarning, match="Read line 2.*header=2"):
        read("place,before,after\n,2000,2010\nAlder,3.5,4.1\nBirch,2.5,3.9\nCedar,1.5,2.2\n")


def test_a_first_row_whose_label_comes_again_is_data(columns):
    assert columns("clay,10,20\nsand,1.5,2.5\nclay,2.5,3.1\nsand,2.1,4.4\n")["column 2"][0] == 10


def test_the_pages_of_one_printout_are_joined(columns):
    page = "Listing page\n\nx,y\n{}\n"
    with pytest.warns(slr.DataWarning) as notes:
        assert columns(page.format("1,2\n3,4\n") + page.format("5,6\n7,8")) == {"x": [1, 3, 5, 7], "y": [2, 4, 6, 8]}
    assert "If another table begins there" in str(notes[-1].message)


@pytest.mark.parametrize(
    ("case", "lines"),
    [("Farm k{0}\n{0}.5 2\n3 {0}\n5 6\n", "four"), ("north,{0},2\n3,4,5\n6,7,8\n", "three")],
)
@pytest.mark.filterwarnings("ignore::slrteach.DataWarning")
def test_cases_that_run_over_several_lines_are_refused(read, case, lines):
    with pytest.raises(slr.DataError, match=f"run over {lines} lines"):
        read("".join(case.format(k) for k in range(1, 6)))


def outcome(text, names, rows, doubts):
    try:
        with gathered_warnings() as notes:
            table = slr.read_table(io.BytesIO(text.encode()))
    except slr.DataError:
        return "refused"
    expected = [[cell if cell.isalpha() else float(cell) for cell in row] for row in rows]
    if (list(table), table.to_numpy(dtype=object).tolist()) == (names, expected):
        return "found"
    named = {int(number) for note in notes for number in re.findall(r"line (\d+)", note)}
    return "warned" if named & doubts else "silent"


@pytest.mark.parametrize("seed", range(10))
def test_no_file_is_misread_in_silence(seed):
    rng = random.Random(seed)
    cases = [random_file(rng) for _ in range(100)]
    outcomes = [outcome(*case) for case in cases]
    assert [case[0] for case, result in zip(cases, outcomes, strict=True) if result == "silent"] == []
    assert outcomes.count("found") >= 40  # A reader that refused everything would pass the line above.


def test_a_short_table_above_a_longer_one_can_be_chosen(columns):
    text = "x,y\n1,2\n3,5\n4,9\n\nsite,u,v\n" + "north,1.5,2.5\n" * 9
    with pytest.warns(slr.DataWarning, match="may be another table.*header="):
        assert list(columns(text)) == ["site", "u", "v"]
    with pytest.warns(slr.DataWarning, match="Another table.*header=6"):
        assert columns(text, header=1) == {"x": [1, 3, 4], "y": [2, 5, 9]}


def test_padded_names_stay_over_their_columns_when_each_row_has_a_field_too_many(read):
    with pytest.raises(slr.DataError, match="3 fields on line 2"):
        read("    mass   depth\n    55.1    17.8      34\n    88.0    17.2      41\n    60.2    16.1      20\n")
