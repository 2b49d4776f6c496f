"""Residuals that a problem supplies, with no Y."""

from typing import Any

import numpy as np
import pandas as pd

from slrteach.display.result import Summary, frozen
from slrteach.display.steps import Step, Steps
from slrteach.display.text import tex
from slrteach.errors import DataError
from slrteach.stats.fit import fit_values
from slrteach.stats.plumbing.arrays import Floats, sum_of_squares
from slrteach.stats.plumbing.inputs import read_pairs
from slrteach.stats.plumbing.residuals import HasResiduals
from slrteach.stats.plumbing.rounding import rounding_error
from slrteach.stats.plumbing.rows import Rows
from slrteach.stats.transformations import Variable


def given_residuals(data: pd.DataFrame | None = None, *, e: Any, x: Any = None, fitted: Any = None) -> "GivenResiduals":
    """Use the residuals that a problem gives you, when you have no Y values.

    They are kept exactly as given, whereas fitting a line to them could change them. They
    are taken to come from a line with an intercept, so MSE is Σe²/(n − 2).

    Taught in sections 1.10 (Working a set problem) and 2.8 (When you are given only part of
    the work).

    Parameters
    ----------
    data : DataFrame or dict, optional
        The table that holds the columns. Leave it out if you give the values themselves.
    e : str or list of numbers
        The residuals: a column of `data`, or their values.
    x : str or list of numbers, optional
        The X of each residual. Give either this or `fitted`.
    fitted : str or list of numbers, optional
        The fitted value of each residual. It then takes the place of X in the plots and
        tests.

    Returns
    -------
    GivenResiduals
        Give it in place of a fit to the residual plots, and to the tests of variance,
        normality and independence. It has `residuals`, `semistudentized`, `n`, `df`, `sse`,
        `mse` and `s`.

        Like most results, it has a `conclusion`, and `steps()` shows the working.

    Examples
    --------
    >>> import slrteach as slr
    >>> slr.given_residuals(x=[1, 2, 3, 4, 5], e=[1, -2, 0, 3, -1]).mse
    5.0
    """
    if (x is None) == (fitted is None):
        raise DataError("Give the residuals with either x= or fitted=, as in slr.given_residuals(x=[…], e=[…]).")
    role, across = ("fitted", fitted) if x is None else ("x", x)
    # Only for its checks on the data: the line itself is not used.
    read = fit_values(*read_pairs(data, across, e, roles=(role, "e")), intercept=True)
    return GivenResiduals(x=read.x, e=read.y, x_variable=read.x_variable, rows=read.rows, has_fitted=x is None)


@frozen
class GivenResiduals(HasResiduals):
    """Residuals that a problem supplies, as `slr.given_residuals` gives them.

    Attributes
    ----------
    residuals, semistudentized : Series
        The residuals e, exactly as given, and e/√MSE.
    e : array
        The residuals as a plain array.
    x : array
        The X values, or the fitted values if those were given.
    fitted : Series
        The fitted values if they were given, and otherwise NaN.
    has_fitted : bool
        True if fitted values were given in place of X.
    n : int
        The number of residuals.
    df : int
        The error degrees of freedom, n − 2.
    sse : float
        The error sum of squares, Σe².
    mse, s : float
        MSE = SSE/(n − 2) and √MSE.
    intercept, parameters : bool, int
        True and 2: the residuals are taken to come from a line with an intercept.
    is_exact : bool
        True if the residuals are all 0.
    conclusion : str
        A reminder of how the residuals are used.
    x_variable : Variable
        Internal: the name and unit of `x`.
    residual_name : str
        Internal: what tables and plots call the values in `e`.
    rows : Rows
        Internal: which rows are in use, and their names.
    rounding_noise : float
        Internal: how far from 0 rounding alone can put a residual.

    Methods
    -------
    steps()
        Show the calculation by hand, with this data's numbers.
    require_scatter(what)
        Internal: raise a DataError if the residuals are all 0.
    """

    x: Floats
    e: Floats
    x_variable: Variable
    rows: Rows
    has_fitted: bool

    conclusion = "These residuals are used as given. They are taken to come from a line, so MSE = SSE/(n − 2)."

    @property
    def df(self) -> int:
        """The error degrees of freedom, n − 2."""
        return self.n - 2

    @property
    def sse(self) -> float:
        """The error sum of squares, Σe²."""
        return float(sum_of_squares(self.e))

    @property
    def fitted(self) -> pd.Series:
        """The fitted values if they were given, and otherwise NaN."""
        return self._by_row(self.x if self.has_fitted else np.full(self.n, np.nan), "fitted")

    @property
    def rounding_noise(self) -> float:
        """Internal: how far from 0 rounding alone can put a residual."""
        return rounding_error(self.e)

    def _summary(self) -> Summary:
        figures: dict[str, object] = {"n": self.n, "df": self.df, "SSE": self.sse, "MSE": self.mse, "s": self.s}
        return Summary(f"Given residuals, against {self.x_variable.name}", self.conclusion, figures)

    def steps(self) -> Steps:
        """Show the calculation by hand, with this data's numbers."""
        mse = rf"MSE = \frac{{SSE}}{{n - 2}} = \frac{{{tex(self.sse)}}}{{{self.df}}} = {tex(self.mse)}"
        variance = Step("Error variance", "", rf"SSE = \sum e_i^2 = {tex(self.sse)}", mse)
        return Steps("Given residuals, by hand", [variance, Step("Conclusion", self.conclusion)])
