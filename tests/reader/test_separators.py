"""Columns are found whatever sets them apart, and no value moves to another column."""

import pytest

import slrteach as slr

TABLE = {"x": [1, 2, 3], "y": [2.5, 4.25, 7]}
SPELLINGS = {
    "commas": "x,y\n1,2.5\n2,4.25\n3,7\n",
    "spaces after commas": "x , y\n1, 2.5\n2, 4.25\n3, 7\n",
    "all quoted": '"x","y"\n"1","2.5"\n"2","4.25"\n"3","7"\n',
    "whole lines quoted": '"x,y"\n"1,2.5"\n"2,4.25"\n"3,7"\n',
    "comma ends each line": "x,y,\n1,2.5,\n2,4.25,\n3,7,\n",
    "comma ends data lines": "x,y\n1,2.5,\n2,4.25,\n3,7,\n",
    "empty rows and columns": ",,,\n,x,,y\n,1,,2.5\n,,,\n,2,,4.25\n\n,3,,7\n,,,\n",
    "semicolons": "x;y\n1;2,5\n2;4,25\n3;7\n",
    "Excel's hint": "sep=:\nx:y\n1:2.5\n2:4.25\n3:7\n",
    "tabs": "x\ty\n1\t2.5\n2\t4.25\n3\t7\n",
    "doubled tabs": "x\ty\n1\t\t2.5\n2\t4.25\n3\t\t7\n",
    "tabs and spaces": "x y\n1\t2.5\n2   4.25\n3 \t7\n",
    "single spaces": "x y\n1 2.5\n2 4.25\n3 7",
    "spaces and decimal commas": "x y\n1 2,5\n2 4,25\n3 7\n",
    "padded": "    x      y\n    1   2.50\n    2   4.25\n    3   7.00\n",
    "no-break spaces": "x\xa0y\n1\xa02.5\n2\xa04.25\n3\xa07\n",
    "Markdown": "| x | y |\n|---|--:|\n| 1 | 2.5 |\n| 2 | 4.25 |\n| 3 | 7 |\n",
    "code fence": "```csv\nx,y\n1,2.5\n2,4.25\n3,7\n```\n",
    "terminal colours": "\x1b[1mx y\x1b[0m\n1 2.5\n2 4.25\n3 7\n",
    "mixed line ends": "x,y\r\n1,2.5\r2,4.25\r\r\n3,7\n\x1a",
}


@pytest.mark.parametrize("text", SPELLINGS.values(), ids=SPELLINGS)
def test_every_spelling_gives_the_same_table(columns, text):
    assert columns(text) == TABLE


@pytest.mark.parametrize(("sep", "mark"), [(":", ":"), ("tab", "\t"), (r"\t", "\t"), ("space", "  ")])
def test_sep_names_the_separator(columns, sep, mark):
    assert columns(SPELLINGS["commas"].replace(",", mark), sep=sep) == TABLE


@pytest.mark.parametrize(
    ("text", "first", "second"),
    [
        ("1,5 200,5\n2,5 300,25\n", [1.5, 2.5], [200.5, 300.25]),
        ("1,5;2,25\n2,5;3,5\n", [1.5, 2.5], [2.25, 3.5]),
        ("$1,5   $68'479\n$2,5   $81'172\n", [1.5, 2.5], [68479, 81172]),
    ],
)
def test_decimal_commas_are_not_taken_for_separators(columns, text, first, second):
    assert columns(text) == {"column 1": first, "column 2": second}


def test_quoted_cells_keep_separators_quotes_and_line_breaks(columns):
    text = 'film,gross\n"Run, Hide",3\n"The ""End""",4\n"Two\nLines",5\n'
    assert columns(text) == {"film": ["Run, Hide", 'The "End"', "Two\nLines"], "gross": [3, 4, 5]}


def test_units_in_the_cells_do_not_make_spaces_the_separator(columns):
    assert columns("h,w\n170 cm,65 kg\n180 cm,80 kg\n") == {"h": ["170 cm", "180 cm"], "w": ["65 kg", "80 kg"]}


def test_empty_cells_between_tabs_stay_in_their_columns(columns):
    assert columns("x\ty\n1\t2\n3\t4\n\t5\n\t6\n") == {"x": [1, 3, None, None], "y": [2, 4, 5, 6]}


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("a,b,c\n1,2,3\n4,5\n6,7,8\n", "2 fields on line 3.*the header has 3.*Write NA"),
        ("a,b,c\n1,2,3\n4,5,6\n7,8\n", "2 fields on line 4"),
        ("a b c\n1 2 3\n4 5\n6 7 8\n", "2 fields on line 3"),
        ("a,b\n1,900\n2,1,300\n3,800\n", "3 fields on line 3.*quotes around"),
        ("a,b\n1,1,200\n2,1,300\n3,2,500\n", "3 fields on line 2"),
        ("1,900\n2,1,300\n3,2,500\n", "2 fields on line 1"),
        ("a\tb\tc\n1\t\t2\t3\n4\t\t5\t6\n7\t\t8\t9\n\t\t10\t11\n\t\t12\t13\n", "fields on line"),
        ("a,b\n" + "1,2\n" * 1500 + "3,4,5\n6,7\n", "3 fields on line 1502"),
        ('name,x\nnorth,1\n"south,2\neast,3\nwest,4\n', "quotation mark.*line 3"),
        ("north 1 2 3\n4 5\nsouth 2 3 4\n5 6\neast 3 4 5\n6 7\n", "run over two lines"),
    ],
    ids=lambda text: text[:24],
)
@pytest.mark.filterwarnings("ignore:Skipped")
def test_a_row_of_the_wrong_length_is_refused(read, text, cause):
    with pytest.raises(slr.DataError, match=cause):
        read(text)


def test_columns_of_unequal_length_are_filled_with_a_warning(columns):
    with pytest.warns(slr.DataWarning, match="fewer than 3 fields on line 4"):
        table = columns("a,b,c\n1,2,3\n4,5,6\n7,8\n9\n")
    assert table == {"a": [1, 4, 7, 9], "b": [2, 5, 8, None], "c": [3, 6, None, None]}


def test_a_number_split_into_an_empty_last_column_is_reported(read):
    with pytest.warns(slr.DataWarning, match="beyond the last named column on line 3"):
        read("a,b,\n1,900,\n2,1,300\n3,800,\n")
