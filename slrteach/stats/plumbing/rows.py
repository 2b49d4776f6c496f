"""Which rows a fit uses and what they are called, so that names and other columns stay lined up."""

from collections.abc import Hashable
from dataclasses import dataclass, replace
from functools import cached_property
from numbers import Real
from typing import Any

import numpy as np
import pandas as pd

from slrteach.display.text import in_few_words, listed
from slrteach.errors import DataError, warn
from slrteach.stats.plumbing.arrays import LARGEST_VALUE, Flags, Floats, Positions
from slrteach.stats.plumbing.columns import find_column

MOST_ROWS_NAMED = 5


def is_column_name(given: Any) -> bool:
    return isinstance(given, str | int | np.integer)


def several_columns(role: str, names: Any) -> DataError:
    more = " A line has one predictor: fit it first, and then use slr.add_predictor." if role == "x" else ""
    return DataError(f"{role} must be one column, such as {names[0]!r}, but {len(names)} were given.{more}")


def as_series(values: Any, name: str) -> pd.Series:
    if isinstance(values, pd.Series):
        return values
    if isinstance(values, pd.DataFrame) and values.shape[1] == 1:
        return values.iloc[:, 0]
    if isinstance(values, np.ndarray) and values.ndim == 2 and values.shape[1] == 1:
        values = values[:, 0]
    if isinstance(values, pd.DataFrame) and values.shape[1] > 1:
        raise several_columns(name, values.columns)
    one_column = pd.api.types.is_list_like(values) and getattr(values, "ndim", 1) == 1
    if not one_column or isinstance(values, set | dict):
        raise DataError(f"{name} must be one column of values: a column's name, a list, an array or a Series.")
    return pd.Series(values)


def _listed(values: Any) -> Any:
    """A Series keeps its index. Anything else may be a generator, which can be read only once."""
    return values if isinstance(values, pd.Series) else list(values)


def _as_float(entry: Any) -> float:
    """NaN for anything that is not a number. Python alone would read the label "1_2" as 12."""
    try:
        return np.nan if isinstance(entry, str) and "_" in entry else float(entry)
    except (TypeError, ValueError, OverflowError):
        return np.nan


@dataclass(frozen=True, eq=False)
class Rows:
    table: pd.DataFrame  # everything the user gave, dropped rows too
    kept: Positions
    label_column: Hashable | None = None
    # The first few of the rows that the user left out, in words, and how many there are in all.
    removed: tuple[str, ...] | None = None
    removed_count: int = 0

    @cached_property
    def index(self) -> pd.Index:
        return self.table.index if len(self.kept) == len(self.table) else self.table.index[self.kept]

    def only(self, keep: Flags | Positions) -> "Rows":
        return replace(self, kept=self.kept[keep])

    def noting(self, removed: list[str], count: int) -> "Rows":
        removed = [*(self.removed or ()), *removed][:MOST_ROWS_NAMED]
        return replace(self, removed=tuple(removed), removed_count=self.removed_count + count)

    @property
    def left_out(self) -> str:
        if not self.removed:
            return "" if self.removed is None else "No row was left out."
        hidden = self.removed_count - len(self.removed)
        return f"Left out: {'; '.join(self.removed)}{f'; and {hidden} more' if hidden else ''}."

    @cached_property
    def _labels(self) -> pd.Series | None:
        """The column of names: the one asked for, a text index, or the first text column with few repeats."""
        if self.label_column is not None:
            return self.table[self.label_column]
        top = self.table.head(1000)
        if pd.api.types.infer_dtype(top.index) == "string":
            return self.table.index.to_series()
        for position, (_, column) in enumerate(top.items()):
            if pd.api.types.infer_dtype(column) == "string" and column.nunique() >= 0.9 * len(top):
                return self.table.iloc[:, position]
        return None

    def _label(self, row: int) -> str | None:
        labels = self._labels
        return None if labels is None or pd.isna(labels.iloc[row]) else str(labels.iloc[row])

    def name(self, position: int | np.integer) -> str:
        """A short name for a plot or a table: 'Holiday', or 'row 3'. Rows count from 1."""
        row = int(self.kept[position])
        return self._label(row) or f"row {row + 1}"

    def describe_one(self, position: int | np.integer) -> str:
        """A row for a message. pandas counts from 0, so its label is given as well."""
        row = self.kept[position]
        return f"row {row + 1} ({self._label(row) or f'index {self.table.index[row]}'})"

    def describe(self, flagged: Flags) -> str:
        positions = np.flatnonzero(flagged)
        return listed([*map(self.describe_one, positions[:MOST_ROWS_NAMED])], total=len(positions))

    def largest(self, columns: dict[str, Floats], sizes: Floats) -> pd.DataFrame:
        """These columns for the few rows of the greatest size, by name. Ties stay in row order."""
        order = pd.Series(np.round(sizes / (np.nanmax(sizes) or 1), 10)).nlargest(MOST_ROWS_NAMED).index
        names = pd.Index([self.name(position) for position in order], name="")
        return pd.DataFrame({name: values[order] for name, values in columns.items()}, index=names)

    def find(self, wanted: Any) -> Flags:
        """Flag rows given by name, by the start of a name, by row number counted from 1, or by a condition."""
        if isinstance(wanted, pd.Index) and wanted.dtype.kind in "iu":
            warn(
                "These are pandas labels, but they were taken as row numbers counted from 1. Give the condition itself."
            )
        if pd.api.types.is_list_like(wanted) and pd.api.types.infer_dtype(wanted := _listed(wanted)) == "boolean":
            if isinstance(wanted, pd.Series) and wanted.index.is_unique and self.index.isin(wanted.index).all():
                wanted = wanted.loc[self.index]  # It may have been sorted.
            return self.column(wanted, "the condition").fillna(False).to_numpy(dtype=bool)
        flagged = np.zeros(len(self.kept), dtype=bool)
        for one in wanted if pd.api.types.is_list_like(wanted) else [wanted]:
            number = one if isinstance(one, Real) else 0
            matches = self._named(one) if isinstance(one, str) else self.kept + 1 == number
            if isinstance(one, bool | np.bool_) or matches.sum() != 1:
                problem = "More than one row matches" if matches.sum() > 1 else "No row of this fit matches"
                raise DataError(
                    f"{problem} {in_few_words(one)}. Give a row's name, its number counted from 1, or a condition "
                    "such as fit.residuals > 100."
                )
            flagged |= matches
        return flagged

    def _named(self, wanted: str) -> Flags:
        names = np.char.lower([self.name(position) for position in range(len(self.kept))])
        exact = names == wanted.lower()
        return exact if exact.any() else np.char.startswith(names, wanted.lower())

    def column(self, given: Any, role: str, *, numeric: bool = False) -> pd.Series:
        """Another column, by name or as values, cut to the rows in use."""
        if is_column_name(given):
            if self.table.columns.empty:
                raise DataError(
                    f"{role}={given!r} names a column, but there is no table to find it in. Give the table "
                    'first, as in slr.fit(table, x="budget", y="gross"), or give the values themselves.'
                )
            name = find_column(self.table, given)
            if numeric and name in self.table.attrs.get("unread", {}):
                raise DataError(self.table.attrs["unread"][name])
            return self._cut(self.table[name])
        if isinstance(given, list | tuple) and 0 < len(given) < len(self.kept) and self._are_columns(given):
            if len(given) > 1:
                raise several_columns(role, given)
            return self.column(given[0], role, numeric=numeric)
        values = as_series(given, role)
        if len(values) not in (len(self.table), len(self.kept)):
            raise DataError(
                f"{role} has {len(values)} values but the data have {len(self.table)} rows, so row "
                f"{min(len(values), len(self.table)) + 1} has no partner. Give one value for each row."
            )
        index = self.table.index if len(values) == len(self.table) else self.index
        if isinstance(given, pd.Series | pd.DataFrame) and not values.index.equals(index):
            pairs = enumerate(zip(values.index, index, strict=True), start=1)
            row, own, other = next(((k, a, b) for k, (a, b) in pairs if a != b), (1, values.index[0], index[0]))
            raise DataError(
                f"The indexes differ: row {row} is labelled {own} in {role} but {other} in the rest of the "
                "data, so it is not clear which values belong together. Put them in one table, or add "
                ".to_numpy() to pair them by position."
            )
        return self._cut(values) if len(values) == len(self.table) else values

    def lasting(self, given: Any, role: str) -> Any:
        """The same argument in a form that still fits once rows are left out: a name, or a value for every row."""
        if given is None or is_column_name(given):
            return given
        values = self.column(given, role).set_axis(self.kept)
        return values.reindex(range(len(self.table))).set_axis(self.table.index)

    def _are_columns(self, names: list | tuple) -> bool:
        return all(isinstance(name, str) and name in self.table for name in names)

    def _cut(self, values: pd.Series) -> pd.Series:
        return values if len(self.kept) == len(values) else values.iloc[self.kept]

    def numbers(self, values: pd.Series, name: str) -> Floats:
        """A column as floats, with NaN where a value is missing."""
        if values.dtype.kind in "mM":
            raise DataError(
                f"'{name}' holds dates or times, not numbers. Use it as order=, or turn it into a count of "
                "days first, as in (dates - dates.min()).dt.days."
            )
        if values.dtype.kind == "c":
            raise DataError(f"'{name}' holds complex numbers. Regression needs real ones.")
        if values.dtype.kind not in "biuf":
            given = values.astype(object)
            values = given.map(_as_float).astype(float)
            is_blank = given.isna() | given.astype(str).str.strip().eq("")
            if (text := (values.isna() & ~is_blank).to_numpy()).any():
                raise DataError(
                    f"'{name}' must hold numbers, but has text in {self.describe(text)}: the first is "
                    f"{given[text].iloc[0]!r}. Correct it, or leave it empty if the value is missing."
                )
        floats = values.to_numpy(dtype=float, na_value=np.nan, copy=True)
        subject = f"'{name}'"
        if (np.abs(floats) > LARGEST_VALUE).any() and self._is_worked_out(values, name):
            subject = f"What was worked out from '{name}'"
        if (infinite := np.isinf(floats)).any():
            raise DataError(
                f"{subject} is infinite in {self.describe(infinite)}. Look for a division by zero or the "
                "log of zero, then correct or remove the row."
            )
        if (huge := np.abs(floats) > LARGEST_VALUE).any():
            raise DataError(f"{subject} is too large to compute with in {self.describe(huge)}. Use larger units.")
        return floats

    def _is_worked_out(self, values: pd.Series, name: str) -> bool:
        """Arithmetic on a column, as in 1 / table.x, keeps the column's name."""
        own = self.table.get(name)
        if not isinstance(own, pd.Series):
            return False
        return not np.array_equal(self._cut(own).map(_as_float), values, equal_nan=True)

    def complete_numbers(self, given: Any, role: str) -> tuple[Floats, str]:
        """Another numeric column with no gaps, and its name."""
        column = self.column(given, role, numeric=True)
        name = role if column.name is None else str(column.name)
        values = self.numbers(column, name)
        if (missing := np.isnan(values)).any():
            raise DataError(f"'{name}' is missing in {self.describe(missing)}. Fill it in or remove the row.")
        return values, name

    def time_order(self, order: Any) -> tuple[Positions, str]:
        """The positions of the rows from first to last, and where that order came from."""
        if order is None:
            return np.arange(len(self.kept)), "the order of the rows"
        times = self.column(order, "order", numeric=True)
        name = "order" if times.name is None else str(times.name)
        if (missing := times.isna().to_numpy()).any():
            raise DataError(f"The time order '{name}' is missing in {self.describe(missing)}. Fill it in.")
        ranks = self._sortable(times, name)
        if (tied := ranks.duplicated().to_numpy()).any():
            warn(
                f"The time order '{name}' repeats an earlier value in {self.describe(tied)}. "
                "Rows with the same time stay in the order in which they were given."
            )
        return ranks.argsort(kind="stable").to_numpy(), f"the order of '{name}'"

    def _sortable(self, times: pd.Series, name: str) -> pd.Series:
        if isinstance(times.dtype, pd.CategoricalDtype) and times.cat.ordered:
            return times.cat.codes
        if times.dtype.kind == "f":
            return pd.Series(self.numbers(times, name))
        if times.dtype.kind in "biumM" or isinstance(times.dtype, pd.PeriodDtype):
            return times
        numbers = pd.to_numeric(times.astype(object), errors="coerce")
        if numbers.notna().all():
            return numbers
        dates = pd.to_datetime(times.astype(str), errors="coerce", format="ISO8601", utc=True)
        if dates.notna().all():
            return dates
        unclear = min(numbers.isna().to_numpy(), dates.isna().to_numpy(), key=np.sum)
        raise DataError(
            f"The time order '{name}' has text in {self.describe(unclear)}, which would be sorted by the "
            "alphabet. Use numbers, or dates written like 2024-03-31."
        )
