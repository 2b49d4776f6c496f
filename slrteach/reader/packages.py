"""Read the data files of Stata, SPSS and R. Their libraries only parse, so no code in a file is ever run."""

import bz2
import gzip
import io
import lzma
import re
import warnings
import zlib
from collections.abc import Callable, Iterator
from contextlib import suppress
from dataclasses import replace
from typing import Any

import numpy as np
import pandas as pd

from slrteach.errors import DataError, warn
from slrteach.reader import limits
from slrteach.reader.layout import unique_names
from slrteach.reader.unreadable import plain_errors
from slrteach.reader.workbook import find_sheet

_R_SIGNATURE = re.compile(rb"RD[XA][23]\n|X\n\0\0\0[\2\3]|A\n[23]\n\d{6}\n\d{6}\n")
_PACKERS: dict[bytes, Callable[..., Any]] = {b"\x1f\x8b": gzip.open, b"BZh": bz2.open, b"\xfd7zXZ": lzma.open}


def package_of(content: bytes) -> str | None:
    """The program whose data file this is, if it is one."""
    if re.match(rb"<stata_dta>|[\x66-\x73][\0\1\2]\x01\0", content):
        return "Stata"
    if re.match(rb"\$FL[23]", content):
        return "SPSS"
    with suppress(OSError, EOFError, lzma.LZMAError, zlib.error):
        if _R_SIGNATURE.match(_unpacked(content, 30)):
            return "R"
    return None


def read_package_file(content: bytes, name: str, package: str, sheet: str | int | None) -> pd.DataFrame:
    with plain_errors(name, f"a data file of {package}"), warnings.catch_warnings():
        warnings.simplefilter("ignore")  # The libraries speak of classes and encodings, which students cannot act on.
        if package == "R":
            tables = _r_tables(content)
        else:
            tables = {"": _stata_table(content) if package == "Stata" else _spss_table(content)}
    frame = _chosen(tables, name, sheet)
    if frame.empty:
        raise DataError(f"{name} has no rows of data. Check that it is the right file.")
    _check_size(*frame.shape)
    names = unique_names([str(label) for label in frame.columns])
    row_names = list(frame.index) if pd.api.types.infer_dtype(frame.index) == "string" else None
    columns = (_plain(column) for _, column in frame.items())
    return pd.DataFrame(dict(zip(names, columns, strict=True)), index=row_names)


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
    return pyreadstat.read_sav(io.BytesIO(content), dates_as_pandas_datetime=True, row_limit=most)[0]


def _unpacked(content: bytes, most: int) -> bytes:
    for signature, unpack in _PACKERS.items():
        if content.startswith(signature):
            return unpack(io.BytesIO(content)).read(most)
    return content[:most]


def _r_tables(content: bytes) -> dict[str, pd.DataFrame]:
    from rdata import conversion, parser

    content = _unpacked(content, limits.MOST_UNPACKED_BYTES + 1)
    limits.check_unpacked(len(content))
    classes: dict[Any, Callable[..., Any]] = {
        **{kind: conversion.DEFAULT_CLASS_MAP[kind] for kind in ("data.frame", "factor", "ordered")},
        "integer64": lambda bits, _: np.where(bits.view(np.int64) == -(2**63), np.nan, bits.view(np.int64)),
        "Date": lambda days, _: pd.to_datetime(np.ma.filled(days.astype(float), np.nan), unit="D"),
        "POSIXct": lambda seconds, _: pd.to_datetime(np.ma.filled(seconds.astype(float), np.nan), unit="s"),
    }
    parsed = parser.parse_data(content)

    def converted(item: Any) -> Any:
        return conversion.convert(replace(parsed, object=item), classes)

    def members(pairs: Any) -> Iterator[tuple[str, Any]]:
        while pairs is not None and pairs.info.type is parser.RObjectType.LIST:
            yield str(converted(pairs.tag)), pairs.value[0]
            pairs = pairs.value[1]

    def is_table(item: Any) -> bool:
        return any(name == "class" and "data.frame" in converted(value) for name, value in members(item.attributes))

    # A workspace may also hold functions and models, which are left alone.
    objects = dict(members(parsed.object)) or {"": parsed.object}
    return {label: converted(item) for label, item in objects.items() if is_table(item)}


def _chosen(tables: dict[str, pd.DataFrame], name: str, sheet: str | int | None) -> pd.DataFrame:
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
    return np.array([*(str(text).strip() or np.nan for text in distinct), np.nan], dtype=object)[codes]
