"""Read dates, without ever choosing between day and month by chance."""

import re
from contextlib import suppress
from datetime import UTC, datetime, timedelta
from itertools import pairwise
from typing import Any

import numpy as np
import pandas as pd

from slrteach.reader.notes import Remark
from slrteach.reader.unreadable import Unreadable

_MONTH_NAMES = [
    "january", "february", "march", "april", "may", "june",
    "july", "august", "september", "october", "november", "december",
]  # fmt: skip
_MONTHS = {name[:length]: number for number, name in enumerate(_MONTH_NAMES, start=1) for length in (3, 4, None)}
_MONTH = "(?P<month>" + "|".join(_MONTHS) + r")\.?"
_DAY = r"(?P<day>\d\d?)(?:st|nd|rd|th)?"
_YEAR = r"(?P<year>\d{4}|\d\d)"
_FULL_YEAR = r"(?P<year>(?:1[6-9]|2[01])\d\d)"
_TIME = (
    r"(?:(?:,? +|[T:])(?P<hour>\d\d?):(?P<minute>\d\d)(?::(?P<second>[0-5]\d(?:\.\d+)?))?"
    r"\s?(?P<half>[ap]m)?)?"
)
_ISO = re.compile(r"\d{4}-\d\d-\d\d(?:[T ]\d\d:\d\d(?::\d\d(?:\.\d+)?)?(?:Z|[-+]\d\d(?::?\d\d)?)?)?")
_DAY_OR_MONTH_FIRST = re.compile(
    rf"(?P<first>\d\d?)(?P<mark>[-/.])(?P<next>\d\d?)(?P=mark){_YEAR}{_TIME}", re.IGNORECASE
)
_SPELLINGS = [_DAY_OR_MONTH_FIRST] + [
    re.compile(spelling, re.IGNORECASE)
    for spelling in (
        rf"{_FULL_YEAR}[-/.](?P<month>\d\d?)[-/.]{_DAY}{_TIME}",
        rf"(?:[a-z]{{3,9}}, )?{_DAY}[-/. ]{{0,2}}{_MONTH}[-/, ]{{0,2}}{_YEAR}{_TIME}",
        rf"(?:[a-z]{{3,9}}, )?{_MONTH}[-/ ]{_DAY}[-/, ]{{1,2}}{_YEAR}{_TIME}",
        rf"{_MONTH}[-/ ]{_FULL_YEAR}",
        rf"{_FULL_YEAR}[-/ ]{_MONTH}",
        rf"{_FULL_YEAR}[-/M](?P<month>0?[1-9]|1[0-2])",
        rf"(?P<month>0?[1-9]|1[0-2])[-/]{_FULL_YEAR}",
        rf"{_FULL_YEAR}[-: ]?Q(?P<quarter>[1-4])",
        rf"Q(?P<quarter>[1-4])[-/ ]{_FULL_YEAR}",
    )
]
LAST_SHORT_YEAR = 2040

Parts = dict[str, str]


def looks_like_date(text: str) -> bool:
    return bool(_ISO.fullmatch(text) or _parts(text))


def read_iso_dates(cells: list[Any]) -> np.ndarray | None:
    """Let pandas read a column, if it is all written like 2024-03-31. That is many times faster."""
    with suppress(TypeError, ValueError):
        if _ISO.fullmatch(cells[0]) and min(map(len, cells)) >= len("2024-03-31"):
            dates = pd.to_datetime(np.array(cells, dtype=object), format="ISO8601", utc=True, cache=False)
            return dates.tz_localize(None).as_unit("us").to_numpy()
    return None


def read_dates(cells: list[str | datetime], dayfirst: bool | None) -> tuple[list[datetime], list[Remark]]:
    """Read one column's dates. Return them with remarks on what was guessed.

    >>> read_dates(["03/04/2024", "25/04/2024"], None)[0][0]
    datetime.datetime(2024, 4, 3, 0, 0)
    """
    dates = [cell if isinstance(cell, datetime) else _from_iso(cell) for cell in cells]
    written = {position: _parts(str(cells[position])) for position, date in enumerate(dates) if date is None}
    numeric = [position for position, parts in written.items() if "first" in parts]
    if numeric and any(isinstance(cell, datetime) for cell in cells):
        raise Unreadable(
            numeric[0],
            "as text among real dates, so the spreadsheet may have swapped day and month in the others. "
            "Check the dates there, and write them all like 2024-03-31.",
        )
    if numeric:
        dayfirst = _day_comes_first({position: written[position] for position in numeric}, dayfirst)
    years = _full_years({parts["year"] for parts in written.values() if len(parts.get("year", "")) == 2})
    for position, parts in written.items():
        try:
            dates[position] = _assemble(parts, dayfirst, years)
        except (ValueError, KeyError):
            order = f" with dayfirst={dayfirst}" if "first" in parts else ""
            raise Unreadable(position, f"which is not a date{order}. Correct it in the file.") from None
    remarks = []
    if years:
        span = " to ".join(map(str, sorted({min(years.values()), max(years.values())})))
        note = f"has two-digit years, which were read as {span}. If that is wrong, write the years in full."
        remarks.append(Remark("short years", note, span))
    return [date for date in dates if date is not None], remarks


def _from_iso(text: str) -> datetime | None:
    if _ISO.fullmatch(text):
        with suppress(ValueError, OverflowError):
            date = datetime.fromisoformat(text)
            return date.astimezone(UTC).replace(tzinfo=None) if date.tzinfo else date
    return None


def _parts(text: str) -> Parts:
    for spelling in _SPELLINGS:
        if match := spelling.fullmatch(text):
            return match.groupdict("")
    return {}


def _day_comes_first(written: dict[int, Parts], dayfirst: bool | None) -> bool:
    if dayfirst is not None:
        return dayfirst
    for field, day_first in (("first", True), ("next", False)):
        if any(int(parts[field]) > 12 for parts in written.values()):
            if day_first and _may_start_with_year(list(written.values())):
                raise Unreadable(
                    next(iter(written)),
                    "which may start with the day or the year. "
                    "Give dayfirst=True if it is the day; otherwise write the years in full.",
                )
            return day_first
    for position, parts in written.items():
        # Those who write dates with dots put the day first.
        if parts["mark"] != "." and int(parts["first"]) != int(parts["next"]):
            raise Unreadable(
                position,
                "which may have the day or the month first. "
                "Give dayfirst=True if the day comes first, or dayfirst=False if the month does.",
            )
    return True


def _may_start_with_year(written: list[Parts]) -> bool:
    """Whether dates such as 24/01/31 run in order only when they are read year first."""
    if any(len(parts["year"]) > 2 or not 1 <= int(parts["year"]) <= 31 for parts in written):
        return False
    forwards = [(int(parts["first"]), int(parts["next"]), int(parts["year"])) for parts in written]
    backwards = [numbers[::-1] for numbers in forwards]
    return forwards == sorted(forwards) and backwards != sorted(backwards)


def _full_years(short_years: set[str]) -> dict[str, int]:
    """Choose the centuries that keep the years together, so that 68, 69, 70 stay in order."""
    if not short_years:
        return {}
    years = sorted(map(int, short_years))
    last, _ = max(pairwise([*years, years[0] + 100]), key=lambda gap: gap[1] - gap[0])
    last = LAST_SHORT_YEAR - (LAST_SHORT_YEAR - last) % 100
    return {year: last - (last - int(year)) % 100 for year in short_years}


def _assemble(parts: Parts, dayfirst: bool | None, full_years: dict[str, int]) -> datetime:
    year = full_years.get(parts["year"]) or int(parts["year"])
    if "first" in parts:
        day, month = (int(parts[field]) for field in (("first", "next") if dayfirst else ("next", "first")))
    elif "quarter" in parts:
        day, month = 1, 3 * int(parts["quarter"]) - 2
    else:
        day, month = int(parts.get("day", 1)), _MONTHS.get(parts["month"].lower()) or int(parts["month"])
    hour = int(parts.get("hour") or 0)
    if parts.get("half"):
        hour = hour % 12 + 12 * (parts["half"].lower() == "pm")
    start = datetime(year, month, day, hour, int(parts.get("minute") or 0))
    return start + timedelta(seconds=float(parts.get("second") or 0))
