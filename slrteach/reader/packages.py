"""Read the data files of Stata, SPSS and R. Their libraries only parse, so no code in a file is ever run."""

import bz2
import gzip
import io
import lzma
import re
import warnings
import zlib
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from datetime import date
from functools import partial
from typing import Any

import numpy as np
import pandas as pd

from slrteach.errors import DataError, DataWarning, warn
from slrteach.reader import limits
from slrteach.reader.layout import unique_names
from slrteach.reader.unreadable import plain_errors
from slrteach.reader.workbook import find_sheet

_R_SIGNATURE = re.compile(rb"RD[XA][23]\n|X\n\0\0\0[\2\3]|A\n[23]\n\d{6}\n\d{6}\n")
_STATA_HEADER_BYTES = 128
_Builder = Callable[[], pd.DataFrame]
_PACKERS: dict[bytes, Callable[..., Any]] = {b"\x1f\x8b": gzip.open, b"BZh": bz2.open, b"\xfd7zXZ": lzma.open}


def package_of(content: bytes) -> str | None:
    """The program whose data file this is, if it is one."""
    if _is_stata(content):
        return "Stata"
    if re.match(rb"\$FL[23]", content):
        return "SPSS"
    with suppress(OSError, EOFError, lzma.LZMAError, zlib.error):
        if _R_SIGNATURE.match(_unpacked(content, 30)):
            return "R"
    return None


def _is_stata(content: bytes) -> bool:
    """Older files have no signature, so pandas must try their header. Each has a zero byte, which plain text lacks."""
    if content.startswith(b"<stata_dta>"):
        return True
    if b"\0" not in content[:_STATA_HEADER_BYTES]:
        return False
    with suppress(Exception), _libraries_hushed(), pd.read_stata(io.BytesIO(content), iterator=True) as reader:
        names = reader.variable_labels()
        return bool(names) and all(names)  # In UTF-16 text every other byte is zero, which makes empty names.
    return False


@contextmanager
def _libraries_hushed() -> Iterator[None]:
    """They speak of classes and encodings, which students cannot act on."""
    with warnings.catch_warnings():
        warnings.simplefilter("ignore")
        warnings.simplefilter("always", DataWarning)
        yield


def read_package_file(
    content: bytes, name: str, package: str, sheet: str | int | None, encoding: str | None
) -> pd.DataFrame:
    with plain_errors(name, f"a data file of {package}"), _libraries_hushed():
        if package == "R":
            tables = _r_tables(content, name, encoding)
        else:
            tables = {"": partial(_stata_table if package == "Stata" else _spss_table, content)}
        stored = _chosen(tables, name, sheet)()
    if stored.empty:
        raise DataError(f"{name} has no rows of data. Check that it is the right file.")
    _check_size(*stored.shape)
    names = unique_names([str(label) for label in stored.columns])
    row_names = list(stored.index) if pd.api.types.infer_dtype(stored.index) == "string" else None
    columns = (_plain(column) for _, column in stored.items())
    frame = pd.DataFrame(dict(zip(names, columns, strict=True)), index=row_names)
    frame.attrs = stored.attrs
    return frame


def _check_size(rows: int, columns: int) -> None:
    limits.check(rows, limits.MOST_ROWS, "rows")
    limits.check(columns, limits.MOST_COLUMNS, "columns")
    limits.check(rows * columns, limits.MOST_CELLS, "cells")


def _stata_table(content: bytes) -> pd.DataFrame:
    return pd.read_stata(io.BytesIO(content), convert_categoricals=False)


def _spss_table(content: bytes) -> pd.DataFrame:
    import pyreadstat

    _, about = pyreadstat.read_sav(io.BytesIO(content), metadataonly=True)
    columns = about.number_columns or 1
    _check_size(about.number_rows or 0, columns)
    most = min(limits.MOST_ROWS, limits.MOST_CELLS // columns) + 1  # The file may not state its length.
    return pyreadstat.read_sav(io.BytesIO(content), row_limit=most)[0]


def _unpacked(content: bytes, most: int) -> bytes:
    for signature, unpack in _PACKERS.items():
        if content.startswith(signature):
            return unpack(io.BytesIO(content)).read(most)
    return content[:most]


def _r_tables(content: bytes, name: str, encoding: str | None) -> dict[str, _Builder]:
    from slrteach.reader.r_frames import r_tables  # rdata is slow to import.

    content = _unpacked(content, limits.MOST_UNPACKED_BYTES + 1)
    limits.check_unpacked(len(content))
    return r_tables(content, name, encoding)


def _chosen(tables: dict[str, _Builder], name: str, sheet: str | int | None) -> _Builder:
    if not tables:
        raise DataError(f"{name} holds no data frame. In R, make one with data.frame(x, y), and save that.")
    labels = list(tables)
    if labels == [""] and sheet is not None:
        warn(f"{name} holds one table and has no sheets, so sheet= was ignored.")
    elif sheet is not None:
        return tables[labels[find_sheet(labels, sheet)]]
    elif len(labels) > 1:
        raise DataError(
            f"{name} holds more than one table: {', '.join(map(repr, labels))}. "
            f"Choose one, for example with sheet='{labels[0]}'."
        )
    return tables[labels[0]]


def _plain(column: pd.Series) -> np.ndarray:
    """The column in the types that a CSV file would give."""
    if column.dtype.kind == "M":
        return column.dt.as_unit("us").to_numpy()
    if column.dtype == np.float32:  # 6.4 as it was typed, not 6.400000095
        codes, distinct = pd.factorize(column.to_numpy())
        return np.append(distinct.astype(str).astype(float), np.nan)[codes]
    if column.dtype.kind in "iufb":
        whole = column.dtype.kind != "f" and not column.hasnans
        return column.to_numpy(dtype=np.int64) if whole else column.to_numpy(dtype=float, na_value=np.nan)
    codes, distinct = pd.factorize(column)
    if len(distinct) and all(isinstance(value, date) for value in distinct):  # also those that pandas 2 cannot hold
        return np.array([*distinct, None], dtype="datetime64[us]")[codes]
    return np.array([*(str(text).strip() or np.nan for text in distinct), np.nan], dtype=object)[codes]
