"""Build R's data frames a column at a time, so that an odd column costs that column and no more."""

import math
from collections.abc import Callable, Iterator
from functools import partial
from typing import Any

import numpy as np
import pandas as pd

from slrteach.errors import DataError, warn
from slrteach.reader import limits
from slrteach.reader.layout import unique_names
from slrteach.reader.notes import Remark, about
from slrteach.reader.r_objects import Alphabet, Item, parse

_DAY = 86_400
_FIRST_SECOND, _LAST_SECOND = -62_135_596_800, 253_402_300_799  # the years 1 to 9999, counted from 1970
_UNREADABLE = Remark(
    "unreadable",
    "cannot be analysed: it does not hold one plain number, date or piece of text for each row, so it was left "
    "empty. If you need it, make it a plain column in R, for example with unlist() or as.numeric().",
)


def r_tables(content: bytes, name: str, encoding: str | None) -> dict[str, Callable[[], pd.DataFrame]]:
    """A way to build each data frame. A workspace may also hold functions and models, which are left alone."""
    parsed = parse(content)
    alphabet = Alphabet(encoding, parsed.extra.encoding)
    whole = Item(parsed.object, alphabet)

    def build(table: Item) -> pd.DataFrame:
        frame = _frame(table)
        if alphabet.guessed:
            warn(
                f"{name} does not say how some of its letters are stored, so they were read as cp1252. "
                "If letters look wrong, give encoding=, such as encoding='cp1250'."
            )
        return frame

    items = whole.members() if whole.is_workspace else [("", whole)]
    return {label: partial(build, item) for label, item in items if "data.frame" in item.listed("class")}


def _frame(table: Item) -> pd.DataFrame:
    labels = table.listed("row.names")
    is_counted = len(labels) == 2 and isinstance(labels[0], float) and math.isnan(labels[0])  # NA, then the count
    rows = int(abs(labels[1])) if is_counted else len(labels)
    limits.check(rows, limits.MOST_ROWS, "rows")
    columns: list[tuple[str, np.ndarray | None]] = []
    for label, item in table.members():
        parts = list(_columns(label, item, rows))
        if len(parts) > 1:
            remark = f"holds {len(parts)} columns, which were read apart, starting with '{parts[0][0]}'."
            warn(about(label, Remark("matrix", remark, str(len(parts)))))
        columns += parts
        limits.check(rows * len(columns), limits.MOST_CELLS, "cells")
    data = dict(zip(unique_names([label for label, _ in columns]), (values for _, values in columns), strict=True))
    unread = {label: about(label, _UNREADABLE) for label, values in data.items() if values is None}
    for reason in unread.values():
        warn(reason)
    frame = pd.DataFrame(data | {label: np.full(rows, np.nan) for label in unread})
    if labels and isinstance(labels[0], str):
        frame.index = pd.Index(labels)
    frame.attrs = {"unread": {label: str(reason) for label, reason in unread.items()}} if unread else {}
    return frame


def _columns(label: str, item: Item, rows: int) -> Iterator[tuple[str, np.ndarray | None]]:
    """A matrix or a data frame inside the table gives several, named as write.csv names them."""
    if "data.frame" in item.listed("class"):
        for inner, part in item.members():
            yield from _columns(f"{label}.{inner}", part, rows)
        return
    values, shape = _vector(item), item.listed("dim")
    if values is not None and len(values) == rows:
        yield label, values
    elif values is not None and len(shape) == 2 and shape[0] == rows and shape[1]:
        headings = dimnames.members()[1][1].values() if (dimnames := item.attribute("dimnames")) else None
        for place, column in enumerate(np.split(values, shape[1])):
            yield f"{label}.{place + 1 if headings is None else headings[place]}", column
    else:
        yield label, None


def _vector(item: Item) -> np.ndarray | None:
    """None if the values are of no use, or are not what their class promises."""
    try:
        classes = item.listed("class")
        if "POSIXlt" in classes:
            return _clock_times({name: part.values() for name, part in item.members()})
        if (values := item.values()) is None:
            return None
        if "factor" in classes:
            levels = np.array([None, *item.listed("levels")], dtype=object)
            return levels[np.nan_to_num(values).astype(np.int64)]
        if "integer64" in classes:
            whole = values.view(np.int64)
            return np.where(whole == -(2**63), np.nan, whole)
        if "Date" in classes or "POSIXct" in classes:
            return _times(values * (_DAY if "Date" in classes else 1))
        return _without_declared_codes(values, item)
    except DataError:
        raise
    except (ValueError, TypeError, LookupError):
        return None


def _without_declared_codes(values: np.ndarray, item: Item) -> np.ndarray:
    """haven can keep SPSS's codes for "missing" among the values, and lists them in two attributes."""
    declared = np.zeros(len(values), dtype=bool)
    if codes := item.listed("na_values"):
        declared |= pd.Series(values).isin(codes).to_numpy()
    if span := item.listed("na_range"):
        declared |= pd.Series(values).between(*span).to_numpy()
    return np.where(declared, np.nan, values) if declared.any() else values


def _times(seconds: np.ndarray) -> np.ndarray:
    """NumPy does the counting, since pandas 2 counts nanoseconds and so ends at 1677 and 2262."""
    known = np.isfinite(seconds)
    seconds = np.where(known, seconds, 0)
    if ((seconds < _FIRST_SECOND) | (seconds > _LAST_SECOND)).any():
        raise ValueError
    whole, fraction = np.divmod(seconds, 1)
    microseconds = whole.astype(np.int64) * 10**6 + np.round(fraction * 10**6).astype(np.int64)
    return np.where(known, microseconds.astype("datetime64[us]"), np.datetime64("NaT", "us"))


def _clock_times(fields: dict[str, Any]) -> np.ndarray:
    """A POSIXlt holds what the clock showed, field by field."""
    months = (fields["year"] - 70) * 12 + fields["mon"]
    first_days = np.nan_to_num(months).astype(np.int64).astype("datetime64[M]").astype("datetime64[D]")
    days = np.where(np.isnan(months), np.nan, first_days.astype(np.int64) + fields["mday"] - 1)
    return _times(days * _DAY + fields["hour"] * 3600 + fields["min"] * 60 + fields["sec"])
