"""The new rows that an interval is for: their X, and their values of any added predictor."""

import json
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd
import scipy

from slrteach.display.text import listed, number
from slrteach.errors import DataError, warn
from slrteach.stats.linear_model import Column
from slrteach.stats.plumbing.arguments import check_numbers
from slrteach.stats.plumbing.arrays import Floats
from slrteach.stats.plumbing.levels import find_levels, is_decided_by_level
from slrteach.stats.plumbing.rounding import rounding_gap
from slrteach.stats.regression import LeastSquares, Regression


@dataclass(frozen=True, eq=False)
class NewRows:
    x: Floats
    # Each added predictor's values, as the user would write them.
    others: dict[str, np.ndarray]
    # Those for which the user gave none: held at one value, or following X as they do in the data.
    held: list[str]
    following: list[str]
    parts: Floats

    @property
    def free(self) -> dict[str, np.ndarray]:
        """The predictors that do not follow X."""
        return {name: values for name, values in self.others.items() if name not in self.following}


def new_rows(fit: LeastSquares, at: Any) -> NewRows:
    """From X values, or a table of them. A predictor that is not given follows X, or is held at its usual value."""
    columns = [column for column in fit.solution.added if column.kind == "predictor"]
    given = _by_name(fit, at, [column.source for column in columns])
    x = check_numbers(given.pop(fit.x_variable.name), "at")
    unnamed = [name for name in dict.fromkeys(column.source for column in columns) if name not in given]
    following = {name: along for name in unnamed if (along := _along_x(fit, name, x)) is not None}
    given |= following
    others = {column.source: _values_for(column, columns, given.get(column.source)) for column in columns}
    if len({len(values) for values in (x, *others.values())} - {1}) > 1:
        raise DataError("In at=, give each predictor the same number of values, or one value for all the rows.")
    x, *rest = np.broadcast_arrays(x, *others.values())
    others = dict(zip(others, rest, strict=True))
    values = [others[c.source] if c.category is None else 1.0 * (others[c.source] == c.category) for c in columns]
    held = [name for name in unnamed if name not in following]
    return NewRows(x.copy(), others, held, list(following), fit.solution.parts_at(x, values))


def _along_x(fit: LeastSquares, name: str, at: Floats) -> np.ndarray | None:
    """The predictor's values at these X, if X decides it, as it does a kink. Its mean would then be no possible row."""
    levels, columns = find_levels(fit.x), [column for column in fit.solution.added if column.source == name]
    if not all(is_decided_by_level(levels, column.values) for column in columns):
        return None
    x, heights = levels.values, [levels.means(column.values) for column in columns]
    if columns[0].category is None and len(np.unique(heights[0])) > 2:
        return scipy.interpolate.make_interp_spline(x, heights[0], k=1)(at)
    # There is nothing between two categories, or between 0 and 1, so the nearest X decides.
    nearest = np.rint(np.interp(at, x, np.arange(len(x)))).astype(int)
    if columns[0].category is None:
        return heights[0][nearest]
    kinds = np.array([columns[0].baseline, *(column.category for column in columns)])
    return kinds[np.argmax([np.full(len(x), 0.5), *heights], axis=0)[nearest]]


def _by_name(fit: LeastSquares, at: Any, others: list[str]) -> dict[str, Any]:
    x_name = fit.x_variable.name
    if not isinstance(at, Mapping | pd.DataFrame):
        return {x_name: at}
    names = list(dict.fromkeys([x_name, *others]))
    # A table may have columns to spare, but a name that was typed and is not known is a slip.
    unknown = [name for name in at if name not in names and isinstance(at, Mapping)]
    if unknown or x_name not in at:
        fault = f"'{unknown[0]}' is not one of them" if unknown else f"'{x_name}' is missing"
        raise DataError(f"at= takes values of {listed([repr(name) for name in names])}, and {fault}.")
    return {name: at[name] for name in names if name in at}


def _values_for(column: Column, columns: list[Column], given: Any) -> np.ndarray:
    if column.category is None:
        return np.array([column.values.mean()]) if given is None else check_numbers(given, column.source)
    kinds = [column.baseline, *(other.category for other in columns if other.source == column.source)]
    values = np.atleast_1d(np.asarray(column.baseline if given is None else given)).astype(str).ravel()
    if unknown := sorted(set(values.tolist()) - set(kinds)):
        raise DataError(
            f"{column.source} is never {unknown[0]!r} in the data. Choose from: {', '.join(map(str, kinds))}."
        )
    return values


def as_code(values: np.ndarray, digits: int = 12) -> str:
    """One value or a list of them, as a student would type it."""
    texts = [json.dumps(v, ensure_ascii=False) if isinstance(v, str) else f"{v:.{digits}g}" for v in values.tolist()]
    return texts[0] if len(texts) == 1 else f"[{', '.join(texts)}]"


def at_code(fit: Regression, x: Floats, others: dict[str, np.ndarray], digits: int = 12) -> str:
    named = {fit.x_variable.name: as_code(x)} | {name: as_code(values, digits) for name, values in others.items()}
    entries = (f"{json.dumps(name, ensure_ascii=False)}: {code}" for name, code in named.items())
    return f"at={{{', '.join(entries)}}}" if others else f"at={as_code(x)}"


def warn_of_extrapolation(fit: Regression, at: Floats, others: dict[str, np.ndarray] | None = None) -> None:
    scale = f" Values here are on the model's scale, {fit.x_variable.name}." * bool(fit.x_variable.transformations)
    model = "line" if isinstance(fit, LeastSquares) and fit.solution.straight_line else "model"
    _warn_outside(fit.x_variable.name, fit.x, at, f"The {model} may not hold there.{scale}")
    for column in fit.solution.added if others and isinstance(fit, LeastSquares) else ():
        if others and column.source in others and column.category is None:
            _warn_outside(column.source, column.values, others[column.source], "The model may not hold there.")


def _warn_outside(name: str, seen: Floats, at: Floats, more: str) -> None:
    low, high = seen.min(), seen.max()
    slack = rounding_gap(max(abs(low), abs(high)), high - low)
    if (outside := at[(at < low - slack) | (at > high + slack)]).size:
        first, last, *beyond = (number(x, detail=high - low) for x in (low, high, *outside[:5]))
        warn(
            f"This is extrapolation: {name} runs from {first} to {last} in the data, which does not "
            f"cover {listed(beyond, outside.size)}. {more}"
        )
