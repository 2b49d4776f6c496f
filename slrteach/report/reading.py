"""How a fit's file was read, so that its owner can hold the result against the file."""

from typing import Any

import pandas as pd

from slrteach.stats.fit import Fit
from slrteach.stats.plumbing.arrays import Floats
from slrteach.stats.transformations import Variable

VALUES_SHOWN = 3


def reading_record(fit: Fit) -> dict[str, Any] | None:
    """None unless the data came from `read_table`."""
    found = fit.rows.table.attrs.get("reading")
    if not found:
        return None
    x, y = _first(fit, fit.x_variable, fit.x), _first(fit, fit.y_variable, fit.y)
    return {**found, "used": fit.n, "x": x, "y": y}


def reading_text(fit: Fit) -> str:
    if not (found := reading_record(fit)):
        return ""
    word = "line" if found["format"] == "text" else "row"
    if found["format"] in ("text", "workbook"):
        names = "no column names" if found["header"] is None else f"names on {word} {found['header']:,}"
        place = f"{names}, data on {word}s {found['first']:,} to {found['last']:,}"
    else:
        place = f"a data file of {found['format']}"
    x, y = (
        f"{one['name']} = {', '.join(f'{value:.10g}' for value in one['values'])}" for one in (found["x"], found["y"])
    )
    used = f"The fit uses {fit.n:,} of the {found['rows']:,} rows"
    return f"How the file was read: {place}. {used}, and starts with {x} and {y}."


def _first(fit: Fit, variable: Variable, values: Floats) -> dict[str, Any]:
    """The first values in use, before any transformation if the table has them."""
    column = fit.rows.table.get(variable.column)
    if variable.transformations and isinstance(column, pd.Series) and column.dtype.kind in "if":
        own = column.iloc[fit.rows.kept[:VALUES_SHOWN]]
        return {"name": variable.column, "values": own.astype(float).tolist()}
    return {"name": variable.name, "values": values[:VALUES_SHOWN].tolist()}
