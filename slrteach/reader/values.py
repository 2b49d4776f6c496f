"""Turn each column of cells into numbers, dates or text, or say why it cannot be read."""

import re
from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass
from datetime import datetime

import numpy as np
import pandas as pd

from slrteach.errors import warn
from slrteach.reader.cells import quote
from slrteach.reader.column import Column
from slrteach.reader.dates import looks_like_date, read_dates, read_iso_dates
from slrteach.reader.layout import Table
from slrteach.reader.notes import Remark, about
from slrteach.reader.numerals import Numeral
from slrteach.reader.unreadable import Unreadable

_NO_YEAR = re.compile(r"\d\d?/\d\d?")
_MARK_NAMES = {".": "point", ",": "comma"}
_OTHER_MARK = {".": ",", ",": "."}


@dataclass(frozen=True)
class Conventions:
    """What the user has said, and what the file's separator suggests."""

    separator: str | None
    decimal: str | None
    dayfirst: bool | None
    line_word: str


def to_frame(table: Table, conventions: Conventions) -> pd.DataFrame:
    """Build the DataFrame. A column that cannot be read stays text, with the reason in attrs["unread"]."""
    columns = dict(zip(table.names, map(Column, table.columns), strict=True))
    marks = {mark for column in columns.values() for mark in column.marks}
    file_mark = marks.pop() if len(marks) == 1 else None
    data, unread = {}, {}
    for name, column in columns.items():
        try:
            data[name] = _convert(column, conventions, file_mark)
        except Unreadable as problem:
            place = f"{conventions.line_word} {table.lines[column.row_of(problem.position)]}"
            cell = quote(column.cells[problem.position])
            remark = f"cannot be analysed yet: it has {cell} on {place}, {problem.reason}"
            warn(reason := about(name, Remark(problem.kind, remark, cell)))
            data[name], unread[name] = column.as_text(), str(reason)
        else:
            for note in column.notes:
                warn(about(name, note))
    frame = pd.DataFrame(data, index=table.row_names, copy=False)
    if unread:
        frame.attrs["unread"] = unread
    return frame


def _convert(column: Column, conventions: Conventions, file_mark: str | None) -> np.ndarray:
    if column.holds == "text":
        if column.cells and all(_NO_YEAR.fullmatch(str(cell)) for cell in column.cells):
            raise Unreadable(
                0,
                "which may be a fraction or a date with no year. Write it like 0.75 or 2024-03-04 "
                "(dayfirst= helps only with dates that have a year).",
            )
        return column.as_text()
    if column.doubtful:
        cells = " and ".join(map(repr, column.doubtful))
        remark = (
            f"has {cells} in place of a value, which counts as missing. "
            "If it stands for a number, write that in the file."
        )
        column.notes.append(Remark("no value", remark, cells))
    merged, parsed = column.original.merged, column.original.parsed
    if column.holds == "dates":
        no_date = np.datetime64("NaT", "us")
        dates = _spread(_as_dates(column, conventions.dayfirst), column.codes, no_date)
        return merged(dates, np.full(len(parsed), no_date))
    return merged(_spread(_as_numbers(column, conventions, file_mark), column.codes, np.nan), parsed)


def _spread(distinct: np.ndarray, codes: np.ndarray, missing: float | np.datetime64) -> np.ndarray:
    return (np.append(distinct, missing) if codes.min() < 0 else distinct)[codes]


def _require(column: Column, test: Callable[[int], object], reason: str) -> None:
    for position in range(len(column.cells)):
        if not test(position):
            raise Unreadable(position, reason)


def _as_dates(column: Column, dayfirst: bool | None) -> np.ndarray:
    if (standard := read_iso_dates(column.cells)) is not None:
        return standard
    cells = [cell if isinstance(cell, datetime) else str(cell) for cell in column.cells]
    for position, cell in enumerate(cells):
        if isinstance(cell, str) and not looks_like_date(cell):
            raise Unreadable(position, "which is not a date. Correct it, or write NA if it is missing.")
    dates, remarks = read_dates(cells, dayfirst)
    column.notes += remarks
    return pd.array(dates, dtype="datetime64[us]").to_numpy()


def _as_numbers(column: Column, conventions: Conventions, file_mark: str | None) -> np.ndarray:
    if column.plain is None:
        reason = "which is not a number. Correct it, or write NA if it is missing."
        _require(column, lambda position: column.numerals[position], reason)
        _check_units(column)
    mark = conventions.decimal or _decimal_mark(column, conventions.separator, file_mark)
    if column.plain is not None and _OTHER_MARK[mark] not in column.plain:
        spellings = column.plain.replace(",", ".").split("\n")
    else:
        read = [n.under(mark) for n in column.numerals if n]
        reason = f"which is not a number with decimal='{mark}'. Correct it, or give the other decimal mark."
        _require(column, read.__getitem__, reason)
        spellings = read
    if spellings:
        with suppress(ValueError, OverflowError):
            return np.array(spellings, dtype=np.int64)
    return np.array(spellings, dtype=float)


def _check_units(column: Column) -> None:
    numerals = [numeral for numeral in column.numerals if numeral]
    units = [numeral.unit for numeral in numerals]
    unit = next((unit for unit in units if unit), "")
    # A ledger may mark only its first amount, but 0.5 among percentages can mean 0.5% or 50%.
    allowed = {unit} if unit == "%" else {unit, ""}
    _require(
        column,
        lambda position: units[position] in allowed or column.cells[position] in ("0", 0),
        f"but other values are in {unit}. Write them all in the same unit.",
    )
    if unit == "%":
        column.notes.append(Remark("percent", "holds percentages, which keep their size: 12% is read as 12, not 0.12."))
    if any(numeral.bracketed for numeral in numerals):
        column.notes.append(Remark("brackets", "has numbers in brackets, which were read as negative: (12) is -12."))
    if marked := next((cell for cell, numeral in zip(column.cells, numerals, strict=True) if numeral.footnote), None):
        remark = f"has footnote marks, as in {quote(marked)}. The numbers were kept without them."
        column.notes.append(Remark("footnotes", f"{remark} See what the marks mean.", quote(marked)))


def _decimal_mark(column: Column, separator: str | None, file_mark: str | None) -> str:
    """Decide by the column's own cells, then by the other columns, then by what is usual."""
    if len(column.marks) == 2:
        first, second = sorted(column.marks.values())
        raise Unreadable(
            second,
            f"but also {quote(column.cells[first])}, so it mixes decimal points and decimal commas. "
            "Write all its numbers in the same way.",
            kind="both marks",
        )
    if column.marks:
        return next(iter(column.marks))
    if column.plain is not None and "." not in column.plain and "," not in column.plain:
        return "."
    numerals = [numeral for numeral in column.numerals if numeral]
    unclear = [position for position, n in enumerate(numerals) if n.with_point != n.with_comma]
    if not unclear:
        return "."
    example = str(column.cells[unclear[0]])
    seen = "." if "." in example else ","
    mark = _likely_mark(numerals, seen, separator, file_mark)
    numeral = numerals[unclear[0]]
    if mark is None:
        raise Unreadable(
            unclear[0],
            f"which may mean {numeral.with_point} or {numeral.with_comma}. "
            "Give decimal='.' for the first, or decimal=',' for the second.",
            kind="either mark",
        )
    # Those who write 1.234 for a thousand do not separate columns with commas.
    if "," in (seen, mark) or (file_mark is None and separator != ","):
        other = _OTHER_MARK[mark]
        remark = (
            f"has {quote(example)}, which was read as {numeral.under(mark)}, with a decimal {_MARK_NAMES[mark]}. "
            f"If it means {numeral.under(other)}, give decimal='{other}'."
        )
        column.notes.append(Remark(f"decimal {mark}", remark, quote(example)))
    return mark


def _likely_mark(numerals: list[Numeral], seen: str, separator: str | None, file_mark: str | None) -> str | None:
    """The decimal mark of a column where three digits always follow `seen`, or None for a toss-up."""
    if file_mark:
        return file_mark
    if separator != ";" and any(numeral.unit in ("$", "£", "₹") for numeral in numerals):
        return "."
    # 987 beside 1.234 hints at thousands: as decimals, the marked values would be the smallest.
    bare = [abs(float(n.under(seen))) for n in numerals if n.with_point == n.with_comma]
    marked = [abs(float(n.under(seen))) for n in numerals if n.with_point != n.with_comma]
    like_thousands = bool(bare) and max(100, *marked) <= max(bare) < 1000
    if seen == ".":
        return None if separator == ";" or (like_thousands and separator != ",") else "."
    return "." if like_thousands and separator == "," else None
