"""Remedies that add a column: an omitted predictor, or an indicator for an outlier."""

from functools import partial
from typing import Any

import numpy as np
import pandas as pd

from slrteach.errors import DataError
from slrteach.stats.linear_model import Column
from slrteach.stats.plumbing.arrays import Floats, Positions
from slrteach.stats.plumbing.building import with_columns
from slrteach.stats.plumbing.guards import START_AGAIN, check_least_squares, require_intercept
from slrteach.stats.plumbing.model import LinearModel
from slrteach.stats.plumbing.residuals import HasResiduals
from slrteach.stats.regression import LeastSquares

MOST_INDICATORS = 12


def categories(fit: HasResiduals, given: Any, role: str) -> tuple[dict[str, Floats], str]:
    """A 0/1 column for each category, in order of first appearance, and the column's name."""
    column = fit.rows.column(given, role)
    name = role if column.name is None else str(column.name)
    codes, kinds = pd.factorize(column)
    if (codes < 0).any():
        raise DataError(f"'{name}' is missing in {fit.rows.describe(codes < 0)}. Fill it in or remove the row.")
    if len(kinds) > MOST_INDICATORS:
        raise DataError(f"'{name}' has {len(kinds)} different values; at most {MOST_INDICATORS} categories work.")
    return {str(kind): (codes == k).astype(float) for k, kind in enumerate(kinds)}, name


def add_predictor(fit: LeastSquares, column: Any) -> LinearModel:
    """Add a second predictor that the line left out.

    Taught in section 5.4 (An omitted predictor).

    Parameters
    ----------
    fit : Fit or LinearModel
        The line from `slr.fit`, or a least-squares remedy such as `slr.weighted(fit)`. It
        must have an intercept.
    column : str or list of values
        A column of the data, or its values, with no gaps. Text is treated as up to 12
        categories, with the first one met as the baseline.

    Returns
    -------
    LinearModel
        In its `coefficients()`, `b1` is the slope of X with the new predictor held fixed.
        `b2` is that predictor's slope; for categories, `b2`, `b3`, … are each one's gap
        from the baseline.

        Like every remedy, it has `coefficients()`, `terms`, `sse`, `df`, `mse`, `x`,
        `fitted`, `residuals` and `conclusion`, and `steps()` shows the working.

    Examples
    --------
    >>> import slrteach as slr
    >>> toluca = slr.fit(slr.load("toluca"), x="lot_size", y="work_hours")
    >>> slr.add_predictor(toluca, "run").df
    22
    >>> slr.add_predictor(toluca, "run").coefficients()["estimate"].round(3).tolist()
    [37.401, 3.571, 1.915]
    """
    require_intercept(check_least_squares(fit, "Adding a predictor", START_AGAIN), "Adding a predictor")
    values = fit.rows.column(column, "predictor", numeric=True).infer_objects()
    lasting = fit.rows.lasting(column, "predictor")
    if isinstance(values.dtype, pd.CategoricalDtype) or values.dtype.kind in "OU":
        return _add_categories(lasting, [], fit)
    numbers, name = fit.rows.complete_numbers(column, "predictor")
    name = _unused(name, fit)
    meaning = f"Z is {name}. Each slope holds the other predictor fixed."
    return with_columns(fit, partial(add_predictor, column=lasting), [Column(numbers, name, source=name)], meaning)


def _add_categories(column: Any, order: list[str], fit: LeastSquares) -> LinearModel:
    """The `order` of an earlier fit keeps each coefficient's meaning when rows are left out."""
    marks, name = categories(fit, column, "predictor")
    if len(marks) < 2:
        raise DataError(f"'{name}' is the same in every row, so it cannot explain anything.")
    first, *others = order = [kind for kind in order or marks if kind in marks]
    source = _unused(name, fit)
    columns = [Column(marks[kind], f"{source} {kind}", source=source, category=kind, baseline=first) for kind in others]
    meaning = f"Each Z is 1 for one kind of {name} and 0 otherwise. Its β is the gap from {first}."
    return with_columns(fit, partial(_add_categories, column, order), columns, meaning)


def _unused(name: str, fit: LeastSquares) -> str:
    """Values that were worked out from a column keep its name, but each predictor needs one of its own."""
    taken = [fit.x_variable.name, *(column.source for column in fit.solution.added)]
    return f"{name} ({len(set(taken) - {''}) + 1})" if name in taken else name


def indicator(fit: LeastSquares, rows: Any) -> LinearModel:
    """Give an outlier a coefficient of its own, so that it cannot pull the line.

    Taught in section 5.5 (Outliers).

    Parameters
    ----------
    fit : Fit or LinearModel
        The line from `slr.fit`, or a least-squares remedy such as `slr.weighted(fit)`. It
        must have an intercept.
    rows : str, int, list or condition
        Up to 12 rows: by name, by the start of a name, by number counted from 1, or by a
        condition such as `fit.residuals > 100`.

    Returns
    -------
    LinearModel
        In its `coefficients()`, `b0` and `b1` are the line without those rows. `b2`, `b3`,
        … say how far each row is above that line (below, if negative), in the data's order.

        Like every remedy, it has `coefficients()`, `terms`, `sse`, `df`, `mse`, `x`,
        `fitted`, `residuals` and `conclusion`, and `steps()` shows the working.

    Examples
    --------
    >>> import slrteach as slr
    >>> films = slr.fit(slr.load("bollywood"), x="budget", y="gross")
    >>> slr.indicator(films, "Kochadaiiyaan").df
    52
    >>> slr.indicator(films, "Kochadaiiyaan").coefficients()["estimate"].round(2).tolist()
    [-6.18, 1.43, -149.36]
    """
    require_intercept(check_least_squares(fit, "An indicator variable", START_AGAIN), "An indicator variable")
    positions = np.flatnonzero(fit.rows.find(rows))
    if not 1 <= len(positions) <= MOST_INDICATORS:
        raise DataError(f"Give from 1 to {MOST_INDICATORS} rows, such as slr.indicator(fit, [3, 17]).")
    names = [fit.rows.name(position) for position in positions]
    columns = [
        Column(
            1.0 * (np.arange(fit.n) == k),
            name if names.count(name) == 1 else f"{name}, row {fit.rows.kept[k] + 1}",
            "indicator",
        )
        for name, k in zip(names, positions, strict=True)
    ]
    meaning = "Each Z is 1 for one row and 0 for the rest, so that row is fitted exactly and cannot pull the line."
    return with_columns(fit, partial(_indicator_for_what_is_left, fit.rows.kept[positions]), columns, meaning)


def _indicator_for_what_is_left(rows: Positions, fit: LeastSquares) -> LeastSquares:
    marked = np.isin(fit.rows.kept, rows)
    return indicator(fit, marked) if marked.any() else fit
