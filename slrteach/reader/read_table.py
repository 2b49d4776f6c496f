"""Read a user's own file into a DataFrame, however it was saved."""

from contextlib import suppress
from numbers import Integral

import numpy as np
import pandas as pd

from slrteach.errors import DataError, gathered_warnings, warn
from slrteach.reader.decoding import decode
from slrteach.reader.delimited import split_text
from slrteach.reader.layout import arrange
from slrteach.reader.missing import Codes, Missing, checked_codes, likely_codes, take_out_codes, with_columns_found
from slrteach.reader.notes import Doubts, for_attrs, in_brief
from slrteach.reader.packages import package_of, read_package_file
from slrteach.reader.packed_dates import Dates, checked_date_columns, found_columns, likely_dates, unpack_dates
from slrteach.reader.source import Source, read_bytes
from slrteach.reader.totals import without_totals
from slrteach.reader.values import Conventions, to_frame
from slrteach.reader.workbook import is_workbook, read_workbook

_SEPARATOR_SPELLINGS = {
    "tab": "\t",
    r"\t": "\t",
    "space": " ",
    r"\s+": " ",
    "": " ",
    "comma": ",",
    "semicolon": ";",
}


def read_table(
    source: Source,
    *,
    sep: str | None = None,
    decimal: str | None = None,
    encoding: str | None = None,
    header: bool | int | None = None,
    sheet: str | int | None = None,
    dayfirst: bool | None = None,
    missing: Missing = None,
    dates: Dates = None,
) -> pd.DataFrame:
    """Read your own data file as a table, ready for `slr.fit`.

    It reads text files, workbooks, and the data files of R, SPSS and Stata. The options are
    worked out from the file, so give one only when a message asks for it. A guess gives a
    `DataWarning`, and a file that cannot be read safely raises `DataError`. The manual's
    page docs/files.md has the details.

    Taught in section 8.1 (Read the file).

    Parameters
    ----------
    source : str, path or open file
        The file's name, such as "my data.csv", or a file that was opened in binary mode.
    sep : str, optional
        The character between columns, or "tab" or "space".
    decimal : str, optional
        The decimal mark: "." or ",".
    encoding : str, optional
        Such as "utf-8" or "cp1250", for letters that come out wrong.
    header : bool or int, optional
        Whether the first row holds the column names, or the number of the line that does,
        counted from 1.
    sheet : str or int, optional
        The name of a workbook's sheet or of a table in an .RData file, or its position
        counted from 1.
    dayfirst : bool, optional
        True if 03/04/2024 is in April, False if it is in March.
    missing : number, list, dict or False, optional
        A number that stands for a missing value, such as -999, or a list of them. {"age":
        99} gives a code for one column only, and False says that there are no codes.
    dates : str, int, list or False, optional
        A column of numbers such as 20240331 to read as dates, by name or by position
        counted from 1, or a list of columns. False says that such columns are numbers.

    Returns
    -------
    DataFrame
        The table. `attrs["reading"]` says where in the file the names and the data were
        found. A column that cannot be read stays text, and `attrs["unread"]` then maps its
        name to the reason. Warnings of one kind on many columns are given as one; if there
        were any warnings, `attrs["notes"]` lists them all.

    See Also
    --------
    load : One of the course's own data sets, by name.

    Examples
    --------
    >>> import io
    >>> import slrteach as slr
    >>> slr.read_table(io.BytesIO(b"dose;gain\\n1;2,5\\n2;3,75\\n"))
       dose  gain
    0     1  2.50
    1     2  3.75
    """
    sep, header = _checked_separator(sep), _checked_header(header)
    if decimal not in (None, ".", ","):
        raise DataError(f"decimal={decimal!r} is not a decimal mark. Give decimal='.' or decimal=','.")
    if dayfirst not in (None, True, False):
        raise DataError(f"dayfirst={dayfirst!r} is not understood. Give dayfirst=True or dayfirst=False.")
    codes, date_columns = checked_codes(missing), None if dates is False else checked_date_columns(dates)
    notes: list[str] = []
    doubts: Doubts = {}
    with suppress(MemoryError):  # Raising outside the handler lets go of what filled the memory.
        try:
            with gathered_warnings() as notes:
                frame, lines = _read(source, sep, decimal, encoding, header, sheet, dayfirst)
                doubts = _settle(frame, lines, codes, date_columns, dayfirst)
        finally:  # What was guessed on the way may explain an error.
            notes = [*notes, *doubts]
            for note in in_brief(notes, urgent=doubts):
                warn(note)
        frame.attrs |= for_attrs(notes, doubts)
        return frame
    raise DataError(
        "The computer ran out of memory while reading the file. Close other programs and notebooks, "
        "or save only the rows and columns that you need in a new file."
    )


def _read(
    source: Source,
    sep: str | None,
    decimal: str | None,
    encoding: str | None,
    header: bool | int | None,
    sheet: str | int | None,
    dayfirst: bool | None,
) -> tuple[pd.DataFrame, np.ndarray]:
    """The table, and the line or row of the file that each of its rows is on."""
    content, name = read_bytes(source)
    first_line = header or 1
    if package := package_of(content):
        frame = read_package_file(content, name, package, sheet, encoding)
        frame.attrs["reading"] = {"format": package, "header": None, "first": 1, "last": len(frame), "rows": len(frame)}
        return frame, np.arange(1, len(frame) + 1)
    if is_workbook(content):
        kind, grid = "workbook", read_workbook(content, name, sheet, first_line)
    else:
        blocks = decode(content, name, encoding)
        del content  # The last block frees it.
        kind, grid = "text", split_text(blocks, sep, first_line, decimal)
        if sheet is not None:
            warn(f"{name} is a text file and has no sheets, so sheet= was ignored.")
    if not grid.rows:
        where = f" from {grid.line_word} {first_line} on. Check header=" if first_line > 1 else ""
        raise DataError(f"{name} is empty{where or '. Check that it is the right file and sheet'}.")
    table = arrange(grid, header, name)
    frame = to_frame(table, Conventions(grid.separator, decimal, dayfirst, grid.line_word))
    frame, lines = without_totals(frame, table.lines, grid.line_word)
    frame.attrs |= {"short_names": grid.short_names} if grid.short_names else {}
    first, last = int(lines[0]), int(lines[-1])
    frame.attrs["reading"] = {
        "format": kind,
        "header": table.names_line,
        "first": first,
        "last": last,
        "rows": len(frame),
    }
    return frame, lines


def _settle(
    frame: pd.DataFrame, lines: np.ndarray, codes: Codes, date_columns: list[str | int] | None, dayfirst: bool | None
) -> Doubts:
    """Follow missing= and dates=, whatever kind of file it was, and return the doubts that they leave."""
    attrs, frame.attrs = frame.attrs, {}  # pandas would copy them for each column.
    word = "line" if attrs["reading"]["format"] == "text" else "row"
    codes, names = with_columns_found(codes, frame), found_columns(frame, date_columns or [])
    take_out_codes(frame, codes)
    unpack_dates(frame, names, dayfirst, lambda row: f"{word} {lines[row]}")
    doubts = likely_codes(frame, codes) | ({} if date_columns is None else likely_dates(frame, names, dayfirst))
    frame.attrs = attrs
    return doubts


def _checked_separator(sep: str | None) -> str | None:
    if sep is None:
        return None
    character = _SEPARATOR_SPELLINGS.get(str(sep).lower(), str(sep))
    if len(character) != 1 or character in '"\r\n\0':
        raise DataError(f"sep={sep!r} cannot separate columns. Give one character, or 'tab' or 'space'.")
    return character


def _checked_header(header: bool | int | None) -> bool | int | None:
    if header is None or isinstance(header, bool):
        return header
    if isinstance(header, Integral) and header >= 1:
        return int(header)
    raise DataError(
        f"header={header!r} is not understood. Give header=True if the file has column names, header=False "
        "if it has none, or the number of the line that holds them, counted from 1."
    )
