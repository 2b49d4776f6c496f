"""pandas reads the middle of a long file. The table and the messages must be those of our own parser."""

import io
import random

import pandas as pd
import pytest

import slrteach as slr
from slrteach.errors import gathered_warnings
from slrteach.reader import bulk, cells, decoding

ROWS = 1700
# Each replaces one row in the middle of a file with the columns label, count and size.
ODD_ROWS = [
    "", ",,", "# a remark", "Subtotal,5,6.5", "north,NA,NA", "north,,2.5", "north,-,2.5", "north,***,2.5",
    "north,about 5,2.5", "north,5", "north,5,2.5,7", "north,5,", "north,5,$2.5", '"two\nlines",5,2.5', '"open,5,2.5',
    '5" nail,5,2.5', "label,count,size", "\nSecond trial\nlabel,count,size", "north,-999,2.5", "north,5,inf",
    "north,99999999999999999999,2.5", 'north,5,"2,5"', " north , 5 , 2.5 ", "Größe,5,1e3", "north,TRUE,2.5",
    "\nsite,2000,2010", "-----", "north,5,2.5\0\0",
]  # fmt: skip


@pytest.fixture(autouse=True)
def small_pieces(monkeypatch):
    monkeypatch.setattr(decoding, "_BLOCK", 256)
    monkeypatch.setattr(bulk, "_BLOCKS_PER_PIECE", 8)


def lines_of(rng):
    return [f"{rng.choice(['north', 'south'])},{rng.randint(1, 99)},{rng.uniform(0, 9):.2f}" for _ in range(ROWS)]


def reading(text):
    with gathered_warnings() as notes:
        try:
            return slr.read_table(io.BytesIO(text.encode())), notes
        except slr.DataError as problem:
            return None, [str(problem)]


def same_both_ways(text, monkeypatch):
    """Return how many rows pandas read."""
    taken = []
    add_to = bulk.Bulk.add_to

    def counting(self, grid: cells.Grid):
        add_to(self, grid)
        taken.append(len(grid.bulk_lines))

    with monkeypatch.context() as patch:
        patch.setattr(bulk.Bulk, "add_to", counting)
        table, notes = reading(text)
        patch.setattr(bulk.Bulk, "take", lambda _, text, start, count: [(text, start)])
        expected, expected_notes = reading(text)
    assert notes == expected_notes
    if expected is not None:
        unread = list(expected.attrs.get("unread", {}))  # There, 2.50 may come back as the text 2.5.
        pd.testing.assert_frame_equal(table.drop(columns=unread), expected.drop(columns=unread), check_exact=True)
        assert table.attrs == expected.attrs
    return sum(taken)


@pytest.mark.parametrize("sep", [",", " "])
@pytest.mark.parametrize("odd", ODD_ROWS)
def test_an_odd_row_far_down_is_treated_as_in_a_short_file(monkeypatch, odd, sep):
    lines = lines_of(random.Random(1))
    lines[1400] = odd
    in_bulk = same_both_ways("\n".join(["label,count,size", *lines]).replace(",", sep), monkeypatch)
    # With none, the slow way was compared with itself. An open quote is refused before any are counted.
    assert in_bulk > 200 or (odd, sep) == ('"open,5,2.5', ",")


DIALECTS = {
    "commas": lambda text: text,
    "Windows": lambda text: text.replace("\n", "\r\n"),
    "old Mac": lambda text: text.replace("\n", "\r"),
    "doubled returns": lambda text: text.replace("\n", "\r\r\n"),
    "decimal commas": lambda text: text.replace(",", ";").replace(".", ","),
    "tabs": lambda text: text.replace(",", "\t"),
    "doubled tabs": lambda text: text.replace(",", "\t\t"),
    "padded": lambda text: text.replace(",", "   "),
    "comma at the end": lambda text: text.replace("\n", ",\n"),
    "quoted": lambda text: '"' + text.replace(",", '","').replace("\n", '"\n"')[:-1],
    "title and total": lambda text: f"Spring trial\n\n{text}Total,1,2\n\nSource: the works office\n",
    "missing values": lambda text: text.replace(",7,", ",NA,").replace(",8,", ",-,").replace(",2.50", ","),
    "counted rows": lambda text: "".join(f"{k or ''},{line}\n" for k, line in enumerate(text.splitlines())),
    "numbered rows": lambda text: "".join(f'"{2 * k or ""}",{line}\n' for k, line in enumerate(text.splitlines())),
    "dates": lambda text: text.replace("north", "2024-03-04").replace("south", "2024-03-05 10:30"),
}


@pytest.mark.parametrize("dialect", DIALECTS.values(), ids=DIALECTS)
def test_pandas_reads_the_middle_of_each_dialect(monkeypatch, dialect):
    text = dialect("\n".join(["label,count,size", *lines_of(random.Random(2)), ""]))
    assert same_both_ways(text, monkeypatch) > 400


def test_a_long_file_gives_the_numbers_that_were_written(read):
    table = read("x,y\n" + "".join(f"{k},{k / 8}\n" for k in range(5000)))
    assert table.to_dict("list") == {"x": list(range(5000)), "y": [k / 8 for k in range(5000)]}
    assert table.attrs["reading"] == {"format": "text", "header": 1, "first": 2, "last": 5001, "rows": 5000}


def test_a_mark_that_first_shows_far_down_is_still_a_doubt(read):
    with pytest.warns(slr.DataWarning, match=r"'1\.234' on line 1502, which may mean"):
        read("x;y\n" + "1;2\n3;5\n" * 750 + "3;1.234\n" + "4;5\n" * 1000)
