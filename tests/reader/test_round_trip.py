"""Write random tables in random dialects, and read them back unchanged."""

import csv
import io
import random
import warnings
from dataclasses import dataclass, replace
from datetime import datetime, timedelta
from decimal import Decimal

import openpyxl
import pandas as pd
import pytest

import slrteach as slr

TABLES_PER_SEED = 40
NAMES = ["x", "Y", "dose", "lot size", "Größe", "cost $ per $", "a_b%", "<b>x</b>", "weight (kg)", "T12", "Solar.R"]
LABELS = ["north", "New York", "São Paulo", "O'Hare", "Wash,D.C.", "a;b", 'the "big" one', "B12", "Route 66 West"]
DATE_FORMATS = ["%Y-%m-%d", "%d/%m/%Y", "%m/%d/%Y", "%d.%m.%Y", "%Y/%m/%d", "%d-%b-%Y"]
PREAMBLES = [[], [], [], ["Results of the second trial", ""], ["# made by the logger", "# run 7, bench 2"], [""]]


@dataclass
class Dialect:
    layout: str  # a separator, "left" or "right" for padded columns, or "xlsx"
    decimal: str
    thousands: str
    currency: str
    missing: str
    date_format: str
    header: bool
    preamble: list[str]
    quoting: int
    line_end: str
    encoding: str

    @property
    def padded(self):
        return self.layout in ("left", "right")


def random_dialect(rng):
    layout = rng.choice([",", ",", ";", "\t", "|", " ", "left", "right", "xlsx"])
    decimal = rng.choice("..,")
    return Dialect(
        layout,
        decimal,
        thousands=rng.choice(["", "", "", "\u00a0", "'", "," if decimal == "." else "."]),
        currency=rng.choice(["{}", "{}", "{}", "${}", "{} €"]),
        missing=rng.choice(["NA", "*", "."] + ([] if layout in (" ", "left", "right") else [""])),
        date_format=rng.choice(DATE_FORMATS),
        header=rng.random() < 0.8,
        preamble=rng.choice(PREAMBLES),
        quoting=rng.choice([csv.QUOTE_MINIMAL, csv.QUOTE_MINIMAL, csv.QUOTE_ALL]),
        line_end=rng.choice(["\n", "\r\n", "\r"]),
        encoding=rng.choice(["utf-8", "utf-8-sig", "utf-16", "cp1252"]),
    )


def random_table(rng):
    """Columns by name. At least two hold numbers, and none can be read in two ways."""
    size = rng.randint(5, 20)
    kinds = [
        rng.choice(["counts", "measures"]),
        "measures",
        *rng.sample(["counts", "labels", "dates"], rng.randint(0, 3)),
    ]
    rng.shuffle(kinds)
    names = rng.sample(NAMES, len(kinds))
    table = {name: random_column(rng, kind, size) for name, kind in zip(names, kinds, strict=True)}
    with_gaps = table[names[kinds.index("measures")]]
    for row in rng.sample(range(size), rng.choice([0, 0, 1, 2])):
        with_gaps[row] = None
    return table


def random_column(rng, kind, size):
    if kind == "labels":
        return rng.choices(LABELS, k=size)
    if kind == "dates":  # The 25th tells the day from the month.
        return [datetime(2021, 3, 25) + timedelta(days=row * 11) for row in range(size)]
    places = 0 if kind == "counts" else rng.choice([1, 2, 4])
    top = 10 ** rng.randint(2, 8)
    bottom = rng.choice([0, -top])
    return [Decimal(rng.randint(bottom, top)).scaleb(-places) for _ in range(size)]


def spelt(value, dialect):
    if value is None:
        return dialect.missing
    if isinstance(value, datetime):
        return value.strftime(dialect.date_format)
    if isinstance(value, Decimal):
        return dialect.currency.format(f"{value:,f}".translate({44: dialect.thousands, 46: dialect.decimal}))
    return value


def as_workbook(rows, dialect):
    book, content = openpyxl.Workbook(), io.BytesIO()
    for row in [[line] for line in dialect.preamble] + rows:
        book.active.append([dialect.missing if value is None else value for value in row])
    book.save(content)
    return content.getvalue()


def as_text(rows, dialect):
    cells = [[spelt(value, dialect) for value in row] for row in rows]
    text = io.StringIO()
    text.writelines(line + "\n" for line in dialect.preamble)
    if dialect.padded:
        pad = str.ljust if dialect.layout == "left" else str.rjust
        widths = [max(map(len, column)) + 2 for column in zip(*cells, strict=True)]
        text.writelines("".join(map(pad, row, widths)) + "\n" for row in cells)
    else:
        csv.writer(text, delimiter=dialect.layout, quoting=dialect.quoting, lineterminator="\n").writerows(cells)
    return text.getvalue().replace("\n", dialect.line_end).encode(dialect.encoding)


def written(table, dialect):
    rows = ([list(table)] if dialect.header else []) + [list(row) for row in zip(*table.values(), strict=True)]
    return as_workbook(rows, dialect) if dialect.layout == "xlsx" else as_text(rows, dialect)


@pytest.mark.parametrize("seed", range(20))
def test_a_table_comes_back_unchanged(seed):
    rng = random.Random(seed)
    for _ in range(TABLES_PER_SEED):
        table, dialect = random_table(rng), random_dialect(rng)
        content = written(table, dialect)
        with warnings.catch_warnings(action="ignore", category=slr.DataWarning):
            frame = slr.read_table(io.BytesIO(content))
        names = list(table) if dialect.header else [f"column {k + 1}" for k in range(len(table))]
        expected = [[float(v) if isinstance(v, Decimal) else v for v in column] for column in table.values()]
        found = [[None if pd.isna(value) else value for value in frame[name]] for name in frame]
        assert (list(frame), found) == (names, expected), (dialect, content)


def damaged(rng, table):
    """The rows of a table, one of which has lost or gained a number."""
    rows = [list(row) for row in zip(*table.values(), strict=True)]
    row = rng.choice(rows)
    numbers = [place for place, value in enumerate(row) if isinstance(value, Decimal)]
    if rng.random() < 0.5:
        del row[rng.choice(numbers)]
    else:
        row.insert(rng.choice(numbers), Decimal(77))
    return rows


@pytest.mark.parametrize("seed", range(10))
def test_a_row_of_the_wrong_length_never_passes_in_silence(seed):
    rng = random.Random(seed)
    for _ in range(TABLES_PER_SEED):
        table, dialect = random_table(rng), random_dialect(rng)
        # Nothing else may give a warning, and an empty cell would hide a lost one or pass for a doubled tab.
        plain = {"preamble": [], "encoding": "utf-8", "thousands": "", "missing": "NA"}
        dialect = replace(dialect, layout=rng.choice(",;\t| "), **plain)
        content = as_text(([list(table)] if dialect.header else []) + damaged(rng, table), dialect)
        with warnings.catch_warnings(action="error"), pytest.raises((slr.DataError, slr.DataWarning)):
            slr.read_table(io.BytesIO(content))
