"""Make a table and two columns of numbers out of whatever was given to `slr.fit`."""

from typing import Any

import pandas as pd

from slrteach.errors import DataError
from slrteach.stats.plumbing.arrays import Floats
from slrteach.stats.plumbing.rows import Rows, as_series, is_column_name
from slrteach.stats.transformations import Variable


def table_of(data: Any, x: Any, y: Any) -> pd.DataFrame:
    if isinstance(data, pd.DataFrame):
        return data.copy()
    if isinstance(data, dict):
        try:
            return pd.DataFrame(data)
        except ValueError as problem:
            raise DataError(f"These columns do not make a table: {problem}.") from None
    if data is not None:
        raise DataError(
            'The first argument of slr.fit must be a table, such as slr.load("toluca") or '
            'slr.read_table("my file.csv"). For plain numbers, write slr.fit(x=[…], y=[…]).'
        )
    if is_column_name(x) or is_column_name(y):
        return pd.DataFrame()
    first, second = as_series(x, "x"), as_series(y, "y")
    if len(first) != len(second):
        raise DataError(
            f"x and y differ in length: x has {len(first)} values and y has {len(second)}, so row "
            f"{min(len(first), len(second)) + 1} has no partner. Give one y for each x."
        )
    return pd.DataFrame(index=(first if isinstance(x, pd.Series | pd.DataFrame) else second).index)


def variable_of(rows: Rows, given: Any, role: str) -> tuple[Floats, Variable]:
    column = rows.column(given, role, numeric=True)
    name = role if column.name is None else str(column.name)
    # Arithmetic on a Series keeps its name but not its unit, so only a named column has one.
    unit = rows.table.attrs.get("units", {}).get(name, "") if is_column_name(given) else ""
    return rows.numbers(column, name), Variable(name, unit)
