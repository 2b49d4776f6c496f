"""Random tables, written as files in random dialects."""

import csv
import io
from dataclasses import dataclass, replace
from datetime import datetime, timedelta
from decimal import Decimal
from itertools import zip_longest

import pandas as pd

from support.workbooks import workbook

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
    rows = [[line] for line in dialect.preamble] + rows
    return workbook(Sheet=[[dialect.missing if value is None else value for value in row] for row in rows])


def as_text(rows, dialect):
    cells = [[spelt(value, dialect) for value in row] for row in rows]
    text = io.StringIO()
    text.writelines(line + "\n" for line in dialect.preamble)
    if dialect.padded:
        pad = str.ljust if dialect.layout == "left" else str.rjust
        widths = [max(map(len, column)) + 2 for column in zip_longest(*cells, fillvalue="")]
        text.writelines("".join(map(pad, row, widths)) + "\n" for row in cells)
    else:
        csv.writer(text, delimiter=dialect.layout, quoting=dialect.quoting, lineterminator="\n").writerows(cells)
    return text.getvalue().replace("\n", dialect.line_end).encode(dialect.encoding)


def rows_of(table):
    return [list(row) for row in zip(*table.values(), strict=True)]


def written(rows, dialect):
    return as_workbook(rows, dialect) if dialect.layout == "xlsx" else as_text(rows, dialect)


def expected_in(table):
    return [[float(v) if isinstance(v, Decimal) else v for v in column] for column in table.values()]


def found_in(frame):
    return [[None if pd.isna(value) else value for value in frame[name]] for name in frame]


# The last word of each name is the same, as it often is where names need several lines.
NAME_WORDS = [["Site", "Shop", "Mean", "Total", "Upper"], ["Crack", "Weld", "Seam"], ["Depth"]]
REMARKS = ["Provisional", "not yet checked", "moved 200 m in May", "see note"]


def with_code(rng, table, rows):
    """Put a code of nines in a column of numbers, in `rows`, and None in `table`."""
    place, column = rng.choice([(k, c) for k, c in enumerate(table.values()) if Decimal in map(type, c)])
    digits = len(str(int(max(abs(value) for value in column if value is not None)))) + 2
    code = Decimal(rng.choice(["-", "-", ""]) + "9" * digits + rng.choice(["", "", ".9", ".99"]) * (digits < 6))
    for row in rng.sample(range(len(rows)), rng.randint(1, 2)):
        rows[row][place], column[row] = code, None
    return code


def stacked_names(rng, width):
    """The names, and the lines that they are written on."""
    height, tops = rng.choice([2, 3]), rng.sample(NAME_WORDS[0], width)
    stacks = [[top, *(rng.choice(words) for words in NAME_WORDS[4 - height :])] for top in tops]
    stacks[rng.randrange(1, width) if width > 2 else 0] = [*[""] * (height - 1), "Lot" if width > 2 else "Depth"]
    return [" ".join(filter(None, stack)) for stack in stacks], [list(line) for line in zip(*stacks, strict=True)]


def awkward_file(rng):
    """A file with a code, stacked names or remarks; its names and columns; and the code, if it has one."""
    table, dialect = random_table(rng), replace(random_dialect(rng), header=True)
    quirks = rng.sample(["code", "stack", "remarks"], rng.choice([1, 1, 2, 3]))
    names, heading, rows = list(table), [list(table)], rows_of(table)
    code = with_code(rng, table, rows) if "code" in quirks else None
    if "stack" in quirks and dialect.layout != " ":  # Single spaces cannot show a gap in a line of names.
        names, heading = stacked_names(rng, len(names))
    if "remarks" in quirks:
        for row in rng.sample(rows, rng.randint(1, len(rows) - 2)):
            row.append(rng.choice(REMARKS))
    return written(heading + rows, dialect), names, expected_in(table), code
