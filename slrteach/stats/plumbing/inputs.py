"""Make a table and two columns of numbers out of whatever was given as x and y."""

from collections.abc import Hashable
from typing import Any

import numpy as np
import pandas as pd

from slrteach.errors import DataError, warn
from slrteach.stats.plumbing.arrays import Floats
from slrteach.stats.plumbing.columns import find_column
from slrteach.stats.plumbing.rows import Rows, as_series, is_column_name
from slrteach.stats.transformations import Variable


def read_pairs(
    data: Any, x: Any, y: Any, label: Hashable | None = None, roles: tuple[str, str] = ("x", "y")
) -> tuple[Floats, Floats, Variable, Variable, Rows]:
    """The rows that have both values. `roles` are the arguments' names, for messages."""
    table = _table_of(data, x, y, *roles)
    rows = Rows(table, np.arange(len(table)), None if label is None else find_column(table, label))
    x_values, x_variable = _variable_of(rows, x, roles[0], may_be_dates=True)
    y_values, y_variable = _variable_of(rows, y, roles[1])
    missing = np.isnan(x_values) | np.isnan(y_values)
    if missing.any():
        warn(
            f"Left out {missing.sum()} of {len(missing)} rows, where '{x_variable.name}' or "
            f"'{y_variable.name}' is missing: {rows.describe(missing)}."
        )
        x_values, y_values, rows = x_values[~missing], y_values[~missing], rows.only(~missing)
    return x_values, y_values, x_variable, y_variable, rows


def _table_of(data: Any, x: Any, y: Any, x_role: str, y_role: str) -> pd.DataFrame:
    if isinstance(data, pd.DataFrame):
        return data.copy()
    if isinstance(data, dict):
        try:
            return pd.DataFrame(data)
        except ValueError as problem:
            raise DataError(f"These columns do not make a table: {problem}.") from None
    if data is not None:
        raise DataError(
            'The first argument must be a table, such as slr.load("toluca") or slr.read_table("my file.csv"). '
            f"For plain numbers, leave it out and write {x_role}=[…], {y_role}=[…]."
        )
    if is_column_name(x) or is_column_name(y):
        return pd.DataFrame()
    first, second = as_series(x, x_role), as_series(y, y_role)
    if len(first) != len(second):
        raise DataError(
            f"{x_role} and {y_role} differ in length: {x_role} has {len(first)} values and {y_role} has {len(second)}, "
            f"so row {min(len(first), len(second)) + 1} has no partner. Give one {y_role} for each {x_role}."
        )
    return pd.DataFrame(index=(first if isinstance(x, pd.Series | pd.DataFrame) else second).index)


def _variable_of(rows: Rows, given: Any, role: str, may_be_dates: bool = False) -> tuple[Floats, Variable]:
    column = rows.column(given, role, numeric=True)
    name = role if column.name is None else str(column.name)
    if may_be_dates and column.dtype.kind == "M" and column.notna().any():
        first = column.min()
        days = (column - first) / np.timedelta64(1, "D")  # pandas 2 overflows at 292 years with its own Timedelta
        moment = f"{first:%Y-%m-%d %H:%M:%S}".removesuffix(":00").removesuffix(" 00:00")
        return rows.numbers(days, name), Variable(f"days since {moment}", dates=name if name in rows.table else "")
    # Arithmetic on a Series keeps its name but not its unit, so only a named column has one.
    unit = rows.table.attrs.get("units", {}).get(name, "") if is_column_name(given) else ""
    if len(column) and column.isna().all():
        raise DataError(f"'{name}' has no values: it is missing in every row. Check that it is the right column.")
    return rows.numbers(column, name), Variable(name, unit)
