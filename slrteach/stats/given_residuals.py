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
    """A line's residuals `e`, exactly as given, beside their `x` or `fitted` values. The plots and tests accept them.

    Fitting a line to them instead would change them.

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
    x: Floats
    e: Floats
    x_variable: Variable
    rows: Rows
    has_fitted: bool

    conclusion = "These residuals are used as given. They are taken to come from a line, so MSE = SSE/(n − 2)."

    @property
    def df(self) -> int:
        return self.n - 2

    @property
    def sse(self) -> float:
        return float(sum_of_squares(self.e))

    @property
    def fitted(self) -> pd.Series:
        return self._by_row(self.x if self.has_fitted else np.full(self.n, np.nan), "fitted")

    @property
    def rounding_noise(self) -> float:
        return rounding_error(self.e)

    @property
    def why_not_a_line(self) -> str:
        return (
            "This works from a line that slr.fit made, and only residuals were given. You can plot them, see "
            "their .semistudentized values, and test them for constant variance, normality and independence."
        )

    def _summary(self) -> Summary:
        figures: dict[str, object] = {"n": self.n, "df": self.df, "SSE": self.sse, "MSE": self.mse, "s": self.s}
        return Summary(f"Given residuals, against {self.x_variable.name}", self.conclusion, figures)

    def steps(self) -> Steps:
        mse = rf"MSE = \frac{{SSE}}{{n - 2}} = \frac{{{tex(self.sse)}}}{{{self.df}}} = {tex(self.mse)}"
        variance = Step("Error variance", "", rf"SSE = \sum e_i^2 = {tex(self.sse)}", mse)
        return Steps("Given residuals, by hand", [variance, Step("Conclusion", self.conclusion)])
