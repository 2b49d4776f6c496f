"""Fit the line Y = β0 + β1·X + ε, or Y = β1·X + ε, to a user's data."""

import math
from collections.abc import Hashable
from dataclasses import replace
from functools import cached_property
from typing import Any

import numpy as np
import pandas as pd

from slrteach.display.result import Summary, frozen
from slrteach.display.steps import Steps
from slrteach.display.text import number, percent
from slrteach.errors import DataError
from slrteach.hints.helpful import made_by
from slrteach.stats.least_squares import Line, least_squares, without_rounding
from slrteach.stats.linear_model import Solution, solution_of
from slrteach.stats.plumbing.arguments import check_flag
from slrteach.stats.plumbing.arrays import LARGEST_VALUE, Flags, Floats, Positions, centred, read_only, sum_of_squares
from slrteach.stats.plumbing.fit_steps import least_squares_steps
from slrteach.stats.plumbing.inputs import read_pairs
from slrteach.stats.plumbing.rounding import is_constant, rounding_error
from slrteach.stats.plumbing.rows import MOST_ROWS_NAMED, Rows
from slrteach.stats.regression import LeastSquares
from slrteach.stats.transformations import How, Variable


def fit(
    data: pd.DataFrame | None = None,
    *,
    x: Any,
    y: Any,
    intercept: bool = True,
    label: Hashable | None = None,
) -> "Fit":
    """Fit a straight line to your data by least squares.

    A column is found by its exact name, then ignoring case and what lies between the words
    (so "Lot size" finds lot_size), then by its position (the first is 1). A row with a
    missing x or y is left out, with a warning.

    Taught in sections 0.4 (Least squares), 0.5 (The coefficient and ANOVA tables) and 7.1
    (Regression through the origin).

    Parameters
    ----------
    data : DataFrame or dict, optional
        The table that holds the columns. Leave it out if `x` and `y` are the values
        themselves.
    x : str, int or list of values
        The predictor: a column of `data`, or a list, array or Series. Dates become days
        since the earliest.
    y : str, int or list of values
        The response, given in the same way.
    intercept : bool, default True
        False forces the line through the origin: Y = β1·X + ε.
    label : str, optional
        The column that names the rows. By default that is a text index, or else the first
        text column with few repeats.

    Returns
    -------
    Fit
        The line Ŷ = `b0` + `b1`·X, which the plots, tests and intervals take as their first
        argument.

        Like every fit, it has `se_b0`, `se_b1`, `equation`, `n`, `df`, `sse`, `ssr`,
        `ssto`, `mse`, `s` and `r_squared`, and for each row `x`, `y`, `fitted`, `residuals`
        and `semistudentized`. `coefficients()` and `anova()` give the tables, `steps()`
        shows the working, and `transform(x=…, y=…)` and `without(rows)` give a new fit.

    Examples
    --------
    >>> import slrteach as slr
    >>> toluca = slr.fit(slr.load("toluca"), x="lot_size", y="work_hours")
    >>> round(toluca.b1, 4)
    3.5702
    """
    return fit_values(*read_pairs(data, x, y, label), check_flag(intercept, "intercept"))


def fit_values(x: Floats, y: Floats, x_variable: Variable, y_variable: Variable, rows: Rows, intercept: bool) -> "Fit":
    if len(x) < 3:
        raise DataError(
            f"A line needs at least three points with both x and y, and there are {len(x)}. "
            "Two leave next to nothing to judge a line by."
        )
    if is_constant(x):
        raise DataError(
            f"'{x_variable.name}' is constant: it is {number(x[0])} in every row, so no slope can be "
            "found. Choose an x that varies."
        )
    for values, variable in ((x, x_variable), (y, y_variable)):
        if 0 < np.ptp(values) < 1 / LARGEST_VALUE:
            raise DataError(f"'{variable.name}' is too small to compute with. Use smaller units.")
    line = without_rounding(least_squares(x, y, intercept), x, rounding_error(y))
    fitted = Fit(x=read_only(x), y=read_only(y), x_variable=x_variable, y_variable=y_variable, rows=rows, line=line)
    if fitted.is_exact:
        # A plot would magnify the rounding errors into a pattern.
        fitted = replace(fitted, line=replace(line, residuals=np.zeros(len(x)), sse=np.float64(0)))
    read_only(fitted.line.residuals)
    return fitted


def fit_to_rows(fit: "Fit", keep: Flags | Positions) -> "Fit":
    return fit_values(fit.x[keep], fit.y[keep], fit.x_variable, fit.y_variable, fit.rows.only(keep), fit.intercept)


@made_by("fit")
@frozen
class Fit(LeastSquares):
    """A least-squares line with its data, as `slr.fit` gives it.

    After `transform`, every figure is on the model's scale: that of the transformed values.

    Attributes
    ----------
    b0, b1 : float
        The intercept and the slope. Through the origin, `b0` is 0.
    se_b0, se_b1 : float
        Their standard errors, s{b0} and s{b1}. Through the origin, `se_b0` is 0.
    equation : str
        The line written out, with rounded coefficients.
    intercept : bool
        False for a line through the origin.
    n : int
        The number of rows in use.
    parameters : int
        The number of coefficients: 2, or 1 through the origin.
    df : int
        The error degrees of freedom: n − 2, or n − 1 through the origin.
    sse : float
        The error sum of squares, Σe².
    ssr : float
        The regression sum of squares, SSTO − SSE.
    ssto : float
        The total sum of squares: Σ(Y − Ȳ)², or ΣY² through the origin.
    mse, s : float
        MSE = SSE/df and √MSE, the estimates of σ² and σ.
    r_squared : float
        R² = 1 − SSE/SSTO. Through the origin this is the uncentred R², as in R.
    centred_r_squared : float
        1 − SSE/Σ(Y − Ȳ)². It differs from `r_squared` only through the origin, where it can
        be negative.
    x, y : array
        The values in the rows in use.
    fitted, residuals, semistudentized : Series
        Ŷ, e = Y − Ŷ and e/√MSE, in the data's row order and with its index. A point above
        the line has a positive residual.
    e : array
        The residuals as a plain array.
    is_exact : bool
        True if the line passes through every point.
    line, solution, estimates_and_errors
        Internal: the sums behind the line, and the same as every remedy has them.
    name, terms, note, weights, is_weighted
        Internal: as in a remedy. A plain line has no note and no weights.
    x_variable, y_variable : Variable
        Internal: the name, unit and transformations of each column.
    residual_name : str
        Internal: what tables and plots call the values in `e`.
    rows : Rows
        Internal: which rows are in use, and their names.
    rounding_noise : float
        Internal: how far from 0 rounding alone can put a residual.

    Methods
    -------
    coefficients(alpha=0.05)
        A table with the rows `b0` and `b1`, and the columns `estimate`, `se`, `t`,
        `pvalue`, `lower` and `upper`. The intervals are single ones.
    anova()
        The ANOVA table, with the columns `SS`, `df`, `MS`, `F` and `pvalue`.
    transform(x=None, y=None)
        A new fit after transforming X, Y or both.
    without(rows)
        A new fit without these rows.
    steps()
        Show the calculation by hand, with this data's numbers.
    with_values(x=None, y=None, intercept=None)
        Internal: a new fit to other values, under the same names.
    require_scatter(what)
        Internal: raise a DataError if the residuals are all 0.
    """

    x: Floats
    y: Floats
    x_variable: Variable
    y_variable: Variable
    rows: Rows
    line: Line

    note = ""

    @cached_property
    def solution(self) -> Solution:
        """The line as a case of the one model: no further column, and equal weights."""
        return solution_of(self.line, self.x, self.y)

    @property
    def name(self) -> str:
        """Which model this is, in words."""
        return f"Line of {self.y_variable.name} on {self.x_variable.name}{'' if self.intercept else ', no intercept'}"

    @property
    def estimates_and_errors(self) -> list[tuple[float, float]]:
        """The pairs behind `coefficients()`, by the textbook's formulas."""
        line = self.line
        pairs = [(float(line.b0), float(line.se_mean(0.0))), (float(line.b1), float(line.se_b1))]
        return pairs[-line.parameters :]

    @property
    def centred_r_squared(self) -> float:
        """1 − SSE/Σ(Y − Ȳ)², which can be negative through the origin."""
        return math.nan if is_constant(self.y) else float(1 - self.sse / sum_of_squares(centred(self.y)))

    @property
    def fitted(self) -> pd.Series:
        """The fitted values Ŷ, as a Series with the data's index."""
        return self._by_row(self.line.height(self.x), "fitted")

    @cached_property
    def rounding_noise(self) -> float:
        """How far from 0 a residual can be through rounding alone."""
        from_x = min(abs(self.b1) * rounding_error(self.x), 1e-6 * np.ptp(self.y))
        return float(rounding_error(self.y) + from_x)

    @property
    def _why_exact(self) -> str:
        cause = f"'{self.y_variable.name}' is constant" if is_constant(self.y) else "the line fits exactly"
        return (
            f"{cause}, so the residuals are only rounding noise. Check that y was measured, and not calculated from x."
        )

    def transform(self, *, x: How = None, y: How = None) -> "Fit":
        """Fit the line again after transforming X, Y or both.

        Taught in sections 4.1 (Transforming X) and 4.2 (Transforming Y).

        Parameters
        ----------
        x : str or float, optional
            "log", "log10", "sqrt", "square", "reciprocal", "exp", "negexp" (exp(−X)) or a
            power, such as 0.25. "log" and the power 0 are the natural log. `np.log`, `np.sqrt`
            and the like stand for their names. For values that start at 0, "log(x + 1)" first
            adds 1, or any other amount that you write.
        y : str or float, optional
            The same choices, for Y.

        Returns
        -------
        Fit
            A new fit, with all its figures on the new scale. This one is not changed.

        Examples
        --------
        >>> import slrteach as slr
        >>> films = slr.fit(slr.load("bollywood"), x="budget", y="gross")
        >>> round(films.transform(x="log", y="log").b1, 4)
        1.4645
        """
        x_values, x_variable = self.x_variable.transformed(self.x, x, self.rows)
        y_values, y_variable = self.y_variable.transformed(self.y, y, self.rows)
        return fit_values(x_values, y_values, x_variable, y_variable, self.rows, self.intercept)

    def without(self, rows: Any) -> "Fit":
        """Fit the line again without some rows, to see what they do to it.

        Taught in section 1.6 (Outliers).

        Parameters
        ----------
        rows : str, int, list or condition
            One row or a list of them: by name, by the start of a name, or by number counted
            from 1. Or a condition, as in `fit.without(fit.residuals > 100)`.

        Returns
        -------
        Fit
            A new fit, which says which rows were left out. This one is not changed.

        Examples
        --------
        >>> import slrteach as slr
        >>> films = slr.fit(slr.load("bollywood"), x="budget", y="gross")
        >>> round(films.without("Kochadaiiyaan").b1, 4)
        1.4289
        """
        leaving = self.rows.find(rows)
        # With its values, a row that was miscounted is seen to be the wrong one.
        described = [
            f"{self.rows.describe_one(k)}, where {self.x_variable.name} = {number(self.x[k])} and "
            f"{self.y_variable.name} = {number(self.y[k])}"
            for k in np.flatnonzero(leaving)[:MOST_ROWS_NAMED]
        ]
        rest = fit_to_rows(self, ~leaving)
        return replace(rest, rows=rest.rows.noting(described, int(leaving.sum())))

    def with_values(self, *, x: Floats | None = None, y: Floats | None = None, intercept: bool | None = None) -> "Fit":
        """Refit with other values or the other model, keeping the names."""
        return fit_values(
            self.x if x is None else np.array(x, dtype=float),
            self.y if y is None else np.array(y, dtype=float),
            self.x_variable,
            self.y_variable,
            self.rows,
            self.intercept if intercept is None else intercept,
        )

    @property
    def equation(self) -> str:
        """The line written out, with rounded coefficients."""
        slope = f"{number(abs(self.b1))} × {self.x_variable.name}"
        if self.intercept:
            return f"{self.y_variable.name} = {number(self.b0)} {'-' if self.b1 < 0 else '+'} {slope}"
        return f"{self.y_variable.name} = {'-' if self.b1 < 0 else ''}{slope}"

    def _summary(self) -> Summary:
        figures: dict[str, object] = {
            "n": self.n,
            "df": self.df,
            "SSE": self.sse,
            "MSE": self.mse,
            "s": self.s,
        }
        note = ""
        if self.intercept:
            figures["R²"] = self.r_squared
        else:
            figures |= {"uncentred R²": self.r_squared, "centred R²": self.centred_r_squared}
            note = "The uncentred R² compares the line with Y = 0. Do not set it against the R² of a usual fit."
        if self.is_exact:
            conclusion = "The line passes through every point, so there is no scatter to judge it by."
        else:
            about = "" if self.intercept else " about 0"
            conclusion = (
                f"The line accounts for {percent(self.r_squared)} of the variation in {self.y_variable.name}"
                f"{about}; only the residuals can say whether a line is the right model."
            )
        table = self.coefficients().rename_axis("")
        table = table.rename(columns={"pvalue": "p-value", "lower": "95% from", "upper": "to"})
        model = "Least-squares line" if self.intercept else "Least-squares line through the origin"
        return Summary(f"{model}: {self.equation}", conclusion, figures, table, f"{self.rows.left_out} {note}".strip())

    def steps(self) -> Steps:
        """Show the calculation by hand, with this data's numbers."""
        return least_squares_steps(self.line, self.x_variable.name, self.y_variable.name, self.equation)
