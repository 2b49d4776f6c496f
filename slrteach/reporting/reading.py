"""How a fit's file was read, so that its owner can hold the result against the file."""

from collections.abc import Callable, Iterator, Sequence
from typing import Any

import pandas as pd

from slrteach.diagnosis.findings import Findings
from slrteach.stats.fit import Fit
from slrteach.stats.plumbing.arrays import Floats
from slrteach.stats.plumbing.columns import find_column
from slrteach.stats.plumbing.guards import plain_line
from slrteach.stats.plumbing.model import Model
from slrteach.stats.plumbing.rows import is_column_name
from slrteach.stats.regression import Regression
from slrteach.stats.transformations import Variable

VALUES_SHOWN = 3


def reading_record(model: Regression) -> dict[str, Any] | None:
    """None unless the data came from `read_table`."""
    fit = plain_line(model)  # a remedy in time has its rows in another order than the file's
    found = fit.rows.table.attrs.get("reading")
    if not found:
        return None
    x, y = _first(fit, fit.x_variable, fit.x), _first(fit, fit.y_variable, fit.y)
    return {**found, "used": fit.n, "x": x, "y": y}


def reading_text(fit: Regression) -> str:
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
    used = f"The fit uses {found['used']:,} of the {found['rows']:,} rows"
    return f"How the file was read: {place}. {used}, and starts with {x} and {y}."


def notes_on_data(diagnosis: Findings, warnings: Sequence[str] = ()) -> list[str]:
    """The warnings, and before them whatever else the reader said of the columns in use."""
    fit, table = plain_line(diagnosis.fit), diagnosis.fit.rows.table
    used: list[Any] = [variable.dates or variable.column for variable in (fit.x_variable, fit.y_variable)]
    others = [diagnosis.order, *_given_to_remedies(diagnosis.fit)]
    used += [find_column(table, given) for given in others if is_column_name(given)]
    noted = table.attrs.get("noted_columns", {})
    own = [note for note, column in noted.items() if column in used and _still_holds(note, fit, column)]
    return [*(note for note in own if not any(note in warning for warning in warnings)), *warnings]


def _given_to_remedies(fit: Regression) -> Iterator[Any]:
    """The weights, predictors and time orders."""
    while isinstance(fit, Model):
        keywords = getattr(fit.remedy, "keywords", {})
        yield from (keywords.get(role) for role in ("weights", "column", "order"))
        fit = fit.before


def _still_holds(note: str, fit: Fit, column: str) -> bool:
    """A doubt about some values is over once those values have been left out or changed."""
    values, ranges = fit.rows.table.get(column), fit.rows.table.attrs.get("doubts", {}).get(note)
    if ranges is None:
        return True
    if not isinstance(values, pd.Series) or values.dtype.kind not in "if":
        return False
    return any(values.iloc[fit.rows.kept].between(low, high).any() for low, high in ranges)


def notes_not_given(table: pd.DataFrame, given: Sequence[str]) -> list[str]:
    """What the warnings only counted."""
    return [note for note in table.attrs.get("notes", []) if not any(note in one for one in given)]


def reword_notes(table: pd.DataFrame, reword: Callable[[str], str]) -> None:
    table.attrs["notes"] = list(map(reword, table.attrs.get("notes", [])))
    for name in ("noted_columns", "doubts"):
        table.attrs[name] = {reword(note): fact for note, fact in table.attrs.get(name, {}).items()}


def _first(fit: Fit, variable: Variable, values: Floats) -> dict[str, Any]:
    """The first values in use, before any transformation if the table has them."""
    column = fit.rows.table.get(variable.column)
    if variable.transformations and isinstance(column, pd.Series) and column.dtype.kind in "if":
        own = column.iloc[fit.rows.kept[:VALUES_SHOWN]]
        return {"name": variable.column, "values": own.astype(float).tolist()}
    return {"name": variable.name, "values": values[:VALUES_SHOWN].tolist()}
