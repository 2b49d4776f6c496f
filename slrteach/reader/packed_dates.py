"""`dates=`: read numbers such as 20211108 as dates, and warn of columns that look like them."""

from collections.abc import Callable, Collection, Iterable
from numbers import Integral
from typing import Any, NamedTuple

import numpy as np
import pandas as pd

from slrteach.display.text import in_few_words, listed
from slrteach.errors import DataError, warn
from slrteach.reader.cells import SAMPLE_ROWS
from slrteach.reader.dates import LAST_SHORT_YEAR
from slrteach.reader.missing import number_columns, spelt_code
from slrteach.reader.nines import is_nines
from slrteach.reader.notes import MOST_COLUMNS_SUGGESTED, Doubts, Range, Remark, about, handle
from slrteach.stats.plumbing.columns import find_column

Dates = str | int | Collection[str | int] | None

_DAY_FIRST, _MONTH_FIRST = "DDMMYYYY", "MMDDYYYY"
_SHORT_YEAR = "YYMMDD"
# Each with the fewest distinct values that rule out chance: one number in eight ends like a month.
_FORMS = {
    "YYYYMMDD": 2, "YYYYMM": 4, "YYYYMMDDhh": 2, "YYYYMMDDhhmm": 2, "YYYYMMDDhhmmss": 2, _DAY_FIRST: 2, _MONTH_FIRST: 2,
    _SHORT_YEAR: 5,
}  # fmt: skip
_FIRST_YEAR, _LAST_YEAR = 1600, 2199
_LEAST_NUMBER = 10_000
_LEAST_SHARE = 0.9  # A few mistyped dates do not make the column any safer as numbers.
_ASK_ORDER = "dayfirst=True if the day comes first, or dayfirst=False if the month does"


class _Evidence(NamedTuple):
    example: str
    span: Range
    order_is_open: bool


def checked_date_columns(dates: Dates) -> list[str | int]:
    if dates is None:
        return []
    wanted: list[Any] = [dates] if isinstance(dates, str) or not isinstance(dates, Iterable) else list(dates)
    for column in wanted:
        if isinstance(column, bool) or not isinstance(column, str | Integral):
            raise DataError(
                f"{in_few_words(column)} does not name a column of dates. Give its name, as in dates='day', or its "
                "position counted from 1. If the numbers are not dates, give dates=False."
            )
    return wanted


def unpack_dates(frame: pd.DataFrame, names: list[str], dayfirst: bool | None, place: Callable[[int], str]) -> None:
    """Turn these columns into dates. `place` says where a row is in the file."""
    for name in names:
        if frame[name].dtype.kind == "M":
            continue
        if frame[name].dtype.kind not in "if":
            raise DataError(f"dates= is for numbers such as 20240331, but the column '{name}' holds text.")
        rows, distinct = pd.factorize(frame[name].to_numpy(), use_na_sentinel=False)
        readings = _best_readings(distinct, dayfirst)
        dates = next(iter(readings.values()))
        fillers = []
        for position in np.flatnonzero(np.isnat(dates) & ~np.isnan(distinct)):
            value = spelt_code(distinct[position])
            if not _is_filler(distinct[position]) or np.isnat(dates).all():
                order = f" with dayfirst={dayfirst}" if list(readings) == [_order(dayfirst)] else ""
                raise DataError(
                    f"The column '{name}' has {value} on {place(int(np.argmax(rows == position)))}, which is not a "
                    f"date{order}. dates= reads numbers like 20240331, 202403, 202403311430 and 31032024. "
                    "Correct it, or write NA if it is missing."
                )
            fillers.append(value)
        if _order_is_open(readings):
            raise DataError(f"The column '{name}' may have the day or the month first. Give {_ASK_ORDER}.")
        if fillers:
            remark = f"has {listed(fillers)} in place of a date, which counts as missing."
            warn(about(name, Remark("no date", remark, listed(fillers))))
        frame[name] = dates[rows]


def found_columns(frame: pd.DataFrame, wanted: list[str | int]) -> list[str]:
    return [str(find_column(frame, column)) for column in wanted]


def likely_dates(frame: pd.DataFrame, given: list[str], dayfirst: bool | None) -> Doubts:
    found = {name: evidence for name, values in number_columns(frame) if (evidence := _evidence(values, dayfirst))}
    doubts: Doubts = {}
    for name, evidence in found.items():
        suggested = list(found) if len(found) <= MOST_COLUMNS_SUGGESTED else [name]
        handles = [handle(frame, column) for column in [*given, *suggested]]
        order = f" with {_ASK_ORDER}" if any(found[column].order_is_open for column in suggested) else ""
        remark = (
            f"may hold dates, such as {evidence.example}, but was kept as numbers, which jump at each new month or "
            f"year. If they are dates, give dates={handles if len(handles) > 1 else handles[0]!r}{order}."
        )
        denial = "" if given else " If they are numbers, give dates=False."
        doubts[about(name, Remark("likely dates", remark + denial, str(evidence.example)))] = [evidence.span]
    return doubts


def _evidence(values: np.ndarray, dayfirst: bool | None) -> _Evidence | None:
    """None unless nearly all of a sample are dates of one form."""
    if not np.fmax.reduce(values) > _LEAST_NUMBER:
        return None
    present = values[values > 0]
    distinct = pd.unique(present[:: len(present) // SAMPLE_ROWS + 1])
    sample = distinct[[not is_nines(value) for value in distinct]]
    readings = _best_readings(sample, dayfirst)
    form, dates = next(iter(readings.items()))
    numbers, dates = sample[~np.isnat(dates)], dates[~np.isnat(dates)]
    if len(numbers) < max(_FORMS[form], _LEAST_SHARE * len(sample)):
        return None
    is_open = _order_is_open(readings)
    meaning = "" if is_open else f" for {dates[0].item()}".removesuffix(" 00:00:00")
    return _Evidence(spelt_code(numbers[0]) + meaning, (float(numbers.min()), float(numbers.max())), is_open)


def _is_filler(value: float) -> bool:
    return value <= 0 or is_nines(value)


def _order(dayfirst: bool | None) -> str | None:
    return None if dayfirst is None else _DAY_FIRST if dayfirst else _MONTH_FIRST


def _best_readings(numbers: np.ndarray, dayfirst: bool | None) -> dict[str, np.ndarray]:
    """The dates under the form that explains most of the numbers, or under each if there is a tie."""
    ruled_out = [None if dayfirst is None else _order(not dayfirst), None if _run_by_year(numbers) else _SHORT_YEAR]
    readings = {form: _unpacked(numbers, form) for form in _FORMS if form not in ruled_out}
    failures = {form: np.isnat(dates).sum() for form, dates in readings.items()}
    return {form: dates for form, dates in readings.items() if failures[form] == min(failures.values())}


def _run_by_year(numbers: np.ndarray) -> bool:
    """Six digits may be a date in any order. Only the year first sorts them, or the month first within one year."""
    dates = numbers[~np.isnat(_unpacked(numbers, _SHORT_YEAR))]
    is_sorted = (np.diff(dates) > 0).all() or (np.diff(dates) < 0).all()
    return bool(is_sorted and len(np.unique(dates // 100)) > 1 and len(np.unique(dates % 100)) > 1)


def _order_is_open(readings: dict[str, np.ndarray]) -> bool:
    is_tied = list(readings) == [_DAY_FIRST, _MONTH_FIRST]
    return is_tied and not np.array_equal(readings[_DAY_FIRST], readings[_MONTH_FIRST], equal_nan=True)


def _unpacked(numbers: np.ndarray, form: str) -> np.ndarray:
    """NaT where a number is no date of this form."""
    fits = (numbers > 0) & (numbers < 10 ** len(form)) & (numbers == np.floor(numbers))
    whole = np.where(fits, numbers, 0).astype(np.int64)

    def part(letter: str, otherwise: int = 0) -> np.ndarray:
        if letter not in form:
            return np.full(len(whole), otherwise)
        return whole // 10 ** (len(form) - 1 - form.rindex(letter)) % 10 ** form.count(letter)

    year, month, day, hour, minute, second = part("Y"), part("M"), part("D", 1), part("h"), part("m"), part("s")
    if form == _SHORT_YEAR:
        year = LAST_SHORT_YEAR - (LAST_SHORT_YEAR - year) % 100
    months = ((year - 1970) * 12 + month - 1).astype("datetime64[M]")
    days = months.astype("datetime64[D]") + (day - 1)
    seconds = 3600 * hour + 60 * minute + second
    fits &= (year >= _FIRST_YEAR) & (year <= _LAST_YEAR) & (month >= 1) & (month <= 12)
    # Weather stations end the day at hour 24.
    fits &= (days.astype("datetime64[M]") == months) & (seconds <= 86_400) & (minute < 60) & (second < 60)
    return np.where(fits, days + seconds.astype("timedelta64[s]"), np.datetime64("NaT", "s")).astype("datetime64[us]")
