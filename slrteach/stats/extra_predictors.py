"""Remedies that add a column: an omitted predictor, or an indicator for an outlier."""

from typing import Any

import numpy as np
import pandas as pd

from slrteach.display.steps import Step
from slrteach.errors import DataError
from slrteach.stats.fit import Fit
from slrteach.stats.plumbing.arrays import Floats
from slrteach.stats.plumbing.guards import require_intercept
from slrteach.stats.plumbing.model import Model, compare_sse, regress
from slrteach.stats.plumbing.residuals import HasResiduals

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


def with_columns(fit: Fit, name: str, extra: dict[str, Floats], meaning: str) -> Model:
    solution = regress([fit.x, *extra.values()], fit.y)
    added = "".join(rf" + \beta_{{{k}}} Z_{{{k - 1}}}" for k in range(2, len(extra) + 2))
    return Model(
        fit=fit,
        name=f"Regression of {fit.y_variable.name} on {fit.x_variable.name} and {name}",
        terms=["intercept", fit.x_variable.name, *extra],
        solution=solution,
        conclusion=compare_sse(fit, solution.sse),
        working=[Step("Model", meaning, rf"Y = \beta_0 + \beta_1 X{added} + \varepsilon")],
    )


def add_predictor(fit: Fit, column: Any) -> Model:
    """Add a second predictor that the line left out.

    Taught in section 5.4 (An omitted predictor).

    Parameters
    ----------
    fit : Fit
        The line, from `slr.fit`. It must have an intercept.
    column : str or list of values
        A column of the data, or its values, with no gaps. Text is treated as up to 12
        categories, with the first one met as the baseline.

    Returns
    -------
    Model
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
    require_intercept(fit, "Adding a predictor")
    values = fit.rows.column(column, "predictor", numeric=True).infer_objects()
    if isinstance(values.dtype, pd.CategoricalDtype) or values.dtype.kind in "OU":
        indicators, name = categories(fit, column, "predictor")
        if len(indicators) < 2:
            raise DataError(f"'{name}' is the same in every row, so it cannot explain anything.")
        baseline, *others = indicators
        meaning = f"Each Z is 1 for one kind of {name} and 0 otherwise. Its β is the gap from {baseline}."
        return with_columns(fit, name, {f"{name} {kind}": indicators[kind] for kind in others}, meaning)
    numbers, name = fit.rows.complete_numbers(column, "predictor")
    return with_columns(fit, name, {name: numbers}, f"Z is {name}. Each slope holds the other predictor fixed.")


def indicator(fit: Fit, rows: Any) -> Model:
    """Give an outlier a coefficient of its own, so that it cannot pull the line.

    Taught in section 5.5 (Outliers).

    Parameters
    ----------
    fit : Fit
        The line, from `slr.fit`. It must have an intercept.
    rows : str, int, list or condition
        Up to 12 rows: by name, by the start of a name, by number counted from 1, or by a
        condition such as `fit.residuals > 100`.

    Returns
    -------
    Model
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
    require_intercept(fit, "An indicator variable")
    positions = np.flatnonzero(fit.rows.find(rows))
    if not 1 <= len(positions) <= MOST_INDICATORS:
        raise DataError(f"Give from 1 to {MOST_INDICATORS} rows, such as slr.indicator(fit, [3, 17]).")
    names = [fit.rows.name(position) for position in positions]
    extra = {
        (name if names.count(name) == 1 else f"{name}, row {fit.rows.kept[k] + 1}"): 1.0 * (np.arange(fit.n) == k)
        for name, k in zip(names, positions, strict=True)
    }
    meaning = "Each Z is 1 for one row and 0 for the rest, so that row is fitted exactly and cannot pull the line."
    return with_columns(fit, "an indicator" if len(extra) == 1 else "indicators", extra, meaning)
