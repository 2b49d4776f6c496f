"""`missing=`: take out the codes that the user has named, and warn of likely ones that remain."""

import math
from collections.abc import Collection, Iterator, Mapping
from dataclasses import dataclass, field
from numbers import Real
from typing import Any

import numpy as np
import pandas as pd

from slrteach.display.text import in_few_words, listed
from slrteach.errors import DataError, warn
from slrteach.reader.nines import find_codes, stands_apart
from slrteach.reader.notes import MOST_COLUMNS_SUGGESTED, Doubts, Remark, about, handle
from slrteach.stats.plumbing.columns import find_column

Missing = float | Mapping[Any, Any] | Collection[Any] | None


@dataclass
class Codes:
    """Those for every column, and those for single columns. A column with an empty list of its own has none at all."""

    everywhere: list[float] = field(default_factory=list)
    by_column: dict[Any, list[float]] = field(default_factory=dict)
    denied: bool = False

    def of(self, column: str) -> list[float]:
        return [] if self.by_column.get(column) == [] else [*self.everywhere, *self.by_column.get(column, [])]

    def spelt(self, frame: pd.DataFrame) -> str:
        """As the value of `missing=`."""
        parts = list(map(spelt_code, self.everywhere))
        pairs = [
            f"{handle(frame, column)!r}: {_one_or_list(list(map(spelt_code, codes))) if codes else False}"
            for column, codes in self.by_column.items()
        ]
        return _one_or_list([*parts, "{" + ", ".join(pairs) + "}"] if pairs else parts)


def spelt_code(code: float) -> str:
    return f"{code:.15g}"


def _one_or_list(parts: list[str]) -> str:
    return parts[0] if len(parts) == 1 else f"[{', '.join(parts)}]"


def checked_codes(missing: Missing) -> Codes:
    def items(given: Any) -> list[Any]:
        return list(given) if pd.api.types.is_list_like(given) and not isinstance(given, Mapping) else [given]

    def number(given: Any) -> float:
        if isinstance(given, Real) and not isinstance(given, bool) and math.isfinite(given):
            return float(given)
        raise DataError(
            f"{in_few_words(given)} cannot be a code for a missing value. Give a number, as in missing=-999, or "
            "several, as in missing=[-999, 99], or one for a single column, as in missing={'age': 99}. "
            "If the file has no such codes, give missing=False."
        )

    codes = Codes(denied=missing is False)
    for item in [] if missing is None or missing is False else items(missing):
        if isinstance(item, Mapping):
            for column, own in item.items():
                codes.by_column.setdefault(column, []).extend([] if own is False else map(number, items(own)))
        else:
            codes.everywhere.append(number(item))
    return codes


def with_columns_found(codes: Codes, frame: pd.DataFrame) -> Codes:
    by_name: dict[Any, list[float]] = {}
    for wanted, own in codes.by_column.items():
        name = find_column(frame, wanted)
        if own and frame[name].dtype.kind not in "if":
            raise DataError(
                f"missing= is for columns of numbers, and '{name}' is not one. Write NA in its empty cells."
            )
        by_name.setdefault(name, []).extend(own)
    return Codes(codes.everywhere, by_name, codes.denied)


def number_columns(frame: pd.DataFrame) -> Iterator[tuple[str, np.ndarray]]:
    return ((name, column.to_numpy()) for name, column in frame.items() if column.dtype.kind in "if")


def take_out_codes(frame: pd.DataFrame, codes: Codes) -> None:
    """Make them missing, and warn where one that was given for every column may have been a true value."""
    held: dict[float, dict[str, bool]] = {}  # For each code, the columns that have it, and whether it is plainly one.
    for name, values in list(number_columns(frame)) if codes.everywhere or codes.by_column else ():
        places = {code: found for code in codes.of(name) if (found := _equal(values, code)).any()}
        if not places:
            continue
        rest = frame[name] = np.where(np.logical_or.reduce(list(places.values())), np.nan, values)
        low, high, likely = np.fmin.reduce(rest), np.fmax.reduce(rest), find_codes(values)
        for code in places:
            plain = code in codes.by_column.get(name, []) or code in likely or code < 0 <= low or math.isnan(low)
            held.setdefault(code, {})[name] = plain or stands_apart(values, code, low, high)
    doubted = {code: [name for name in plain if not plain[name]] for code, plain in held.items() if len(plain) > 1}
    for code, names in doubted.items():
        for name in names:
            sparing = _sparing(codes, code, names if len(names) <= MOST_COLUMNS_SUGGESTED else [name], held)
            remark = (
                f"has {spelt_code(code)}, which now counts as missing, though it is like the other values there. "
                f"If it is a true value, give missing={sparing.spelt(frame)}."
            )
            warn(about(name, Remark("plausible code", remark, spelt_code(code))))


def _sparing(codes: Codes, code: float, spared: list[str], held: dict[float, dict[str, bool]]) -> Codes:
    """The same codes, but for one of them in some columns."""
    own = {
        name: [other for other in codes.of(name) if other != code and name in held.get(other, {})] for name in spared
    }
    if not any(own.values()):
        return Codes(codes.everywhere, codes.by_column | own)
    own = {name: [*codes.by_column.get(name, []), code] for name in held[code] if name not in spared}
    return Codes([other for other in codes.everywhere if other != code], codes.by_column | own)


def likely_codes(frame: pd.DataFrame, given: Codes) -> Doubts:
    columns = {} if given.denied else {n: v for n, v in number_columns(frame) if given.by_column.get(n) != []}
    found = {name: codes for name, values in columns.items() if (codes := find_codes(values))}
    for_all = _suggestion(given, found, columns)
    denial = "" if given.everywhere or given.by_column else " If it is a true value, give missing=False."
    doubts: Doubts = {}
    for name, codes in found.items():
        too_long = len(for_all.by_column) > len(given.by_column) + MOST_COLUMNS_SUGGESTED
        suggestion = Codes(given.everywhere, given.by_column | {name: given.by_column.get(name, []) + codes})
        spelt = listed(list(map(spelt_code, codes)))
        remark = (
            f"has {spelt}, far from its other values, which was kept as a number. "
            f"If it is a code for a missing value, give missing={(suggestion if too_long else for_all).spelt(frame)}."
        )
        doubts[about(name, Remark("likely code", remark + denial, spelt))] = [(code, code) for code in codes]
    return doubts


def _suggestion(given: Codes, found: dict[str, list[float]], columns: dict[str, np.ndarray]) -> Codes:
    """What was given and what was found. A code goes by column if another column has it among its like."""
    suggestion = Codes(list(given.everywhere), {name: list(own) for name, own in given.by_column.items()})
    for code in sorted({code for codes in found.values() for code in codes}):
        coded = [name for name, codes in found.items() if code in codes]
        if any(code not in found.get(name, []) and (values == code).any() for name, values in columns.items()):
            for name in coded:
                suggestion.by_column.setdefault(name, []).append(code)
        else:
            suggestion.everywhere.append(code)
    return suggestion


def _equal(values: np.ndarray, code: float) -> np.ndarray:
    """To the 15 figures that a message shows."""
    return values == code if values.dtype.kind == "i" else np.isclose(values, code, rtol=1e-14, atol=0)
