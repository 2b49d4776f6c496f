"""Models that go beyond one straight line, and the least squares behind them."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np
import pandas as pd

from slrteach.display.result import Summary, frozen
from slrteach.display.steps import Step, Steps
from slrteach.display.text import number, tex
from slrteach.errors import DataError
from slrteach.stats.fit import Fit
from slrteach.stats.plumbing.arguments import check_alpha
from slrteach.stats.plumbing.arrays import Floats, Positions, read_only, sum_of_squares
from slrteach.stats.plumbing.guards import is_noise
from slrteach.stats.plumbing.residuals import HasResiduals
from slrteach.stats.plumbing.rounding import denoised, rounding_error
from slrteach.stats.plumbing.rows import Rows
from slrteach.stats.plumbing.tables import coefficient_table
from slrteach.stats.transformations import Variable


@dataclass(frozen=True, eq=False)
class Solution:
    estimates: Floats
    # The estimates' covariance as a multiple of σ²: (X'WX)⁻¹.
    unit_covariance: Floats
    residuals: Floats
    sse: float
    df: int
    # Each row's leverage, where the fitted values are weighted sums of the Y values.
    leverages: Floats | None = None

    def in_terms_of(self, matrix: Floats) -> "Solution":
        """The same fit, described by other linear combinations of the estimates."""
        covariance = matrix @ self.unit_covariance @ matrix.T
        return replace(self, estimates=matrix @ self.estimates, unit_covariance=covariance)

    def unit_variance(self, *columns: Floats) -> Floats:
        """The variance of Σ estimate × column at each row, as a multiple of σ²."""
        return np.einsum("ik,ij,jk->k", columns, self.unit_covariance, columns)


def regress(predictors: list[Floats], y: Floats, weights: Floats | None = None) -> Solution:
    """Least squares on an intercept and several predictors."""
    df = len(y) - len(predictors) - 1
    if df < 1:
        raise DataError(f"This model has {len(predictors) + 1} coefficients, so it needs more points than that.")
    columns = np.column_stack(predictors)
    # Standardized predictors keep the arithmetic accurate whatever their units.
    centres, scales = columns.mean(axis=0), np.where(np.ptp(columns, axis=0) > 0, columns.std(axis=0), 1)
    design = np.column_stack([np.ones(len(y)), (columns - centres) / scales])
    root = np.ones(len(y)) if weights is None else np.sqrt(weights)
    q, r = np.linalg.qr(design * root[:, None])
    if np.linalg.cond(r) > 1e10:
        raise DataError(
            "The predictors repeat each other: one is constant, or can be worked out from the rest, "
            "so their effects cannot be told apart."
        )
    inverse = np.linalg.inv(r)
    estimates = denoised(inverse @ (q.T @ (y * root)), rounding_error(y))
    residuals = y - design @ estimates
    if np.abs(residuals).max() <= rounding_error(y):
        # An exact fit. Plots and intervals would pass its rounding errors off as scatter.
        residuals = np.zeros(len(y))
    unstandardize = np.diag([1, *(1 / scales)])
    unstandardize[0, 1:] = -centres / scales
    sse, leverages = float(sum_of_squares(residuals * root)), np.einsum("ij,ij->i", q, q)
    return Solution(estimates, inverse @ inverse.T, residuals, sse, df, leverages).in_terms_of(unstandardize)


@frozen
class Model(HasResiduals):
    """A remedy fitted to the data of a line, as `slr.quadratic`, `slr.weighted` and the others give it.

    Attributes
    ----------
    name : str
        Which model this is, in words.
    terms : list of str
        What each coefficient stands for, in the order b0, b1, ….
    n, parameters : int
        The number of residuals, and of coefficients.
    df : int
        The error degrees of freedom: n less the number of coefficients.
    sse : float
        The error sum of squares: Σe², or Σw·e² for `slr.weighted`.
    mse, s : float
        MSE = SSE/df and √MSE.
    x, y : array
        The values in the rows that have a residual.
    fitted, residuals : Series
        Ŷ and Y − Ŷ, with the data's index. They are not weighted.
    e, semistudentized : array, Series
        The residuals that the plots and tests judge, which are √w·(Y − Ŷ) for
        `slr.weighted`, and those divided by √MSE.
    curve : function or None
        `curve(x)` is the fitted mean at a number or a NumPy array of them. None where X
        alone does not decide it.
    weights : array or None
        Each row's weight in a weighted or robust line, and otherwise None.
    is_weighted : bool
        True for `slr.weighted`, whose weights stand for 1/variance. A robust line's do not.
    transformed : Fit or None
        For `slr.cochrane_orcutt`, the line through the adjusted data, and otherwise None.
    intercept : bool
        False only for the sandwich of a line through the origin.
    is_exact : bool
        True if the model passes through every point.
    conclusion, note : str
        What the remedy did, in a sentence, and any caution that is shown under it.
    fit : Fit
        The line that was given.
    solution, working
        Internal: the raw estimates, and the first steps of the working.
    estimates_and_errors : list
        Internal: the pairs behind `coefficients()`.
    leverage, weight_at, refit : function or None
        Internal: what the intervals and `slr.compare` need from this remedy.
    used, variance, is_linear
        Internal: the rows kept, the error variance where it is not MSE, and whether t tests
        are shown.
    x_variable, y_variable : Variable
        Internal: the name, unit and transformations of each column.
    residual_name : str
        Internal: what tables and plots call the values in `e`.
    rows : Rows
        Internal: which rows are in use, and their names.
    rounding_noise : float
        Internal: how far from 0 rounding alone can put a residual.
    why_not_a_line : str
        Internal: the message of a method that works only on a plain least-squares line.

    Methods
    -------
    coefficients(alpha=0.05)
        A table with the rows `b0`, `b1`, …, and the columns `estimate`, `se`, `t`,
        `pvalue`, `lower` and `upper`.
    steps()
        Show the calculation by hand, with this data's numbers.
    require_scatter(what)
        Internal: raise a DataError if the residuals are all 0.
    """

    fit: Fit
    name: str
    terms: list[str]
    solution: Solution
    conclusion: str
    working: list[Step]
    # The mean of Y at any X, where X alone decides it.
    curve: Callable[[Floats], Floats] | None = None
    # The variance of `curve` at any X as a multiple of the error variance, where a formula gives it.
    leverage: Callable[[Floats], Floats] | None = None
    weights: Floats | None = None
    # The weight at any X, where the weights were estimated from X.
    weight_at: Callable[[Floats], Floats] | None = None
    # The same remedy for other data, where only refitting can tell what leaving out a row does.
    refit: Callable[[Fit], "Model"] | None = None
    # The rows of `fit` that have a residual, in the residuals' order, if that is not all of them.
    used: Positions | None = None
    # For remedies that fit a plain line to changed data: that line.
    transformed: Fit | None = None
    # The error variance behind the standard errors, where it is not MSE.
    variance: float | None = None
    # In a nonlinear curve a coefficient of 0 rarely means "no effect", so no t tests are shown.
    is_linear: bool = True
    note: str = ""

    @property
    def sse(self) -> float:
        """The error sum of squares: Σe², or Σw·e² for `slr.weighted`."""
        return self.solution.sse

    @property
    def df(self) -> int:
        """The error degrees of freedom: n less the number of coefficients."""
        return self.solution.df

    @property
    def _rows(self) -> Positions | slice:
        return slice(None) if self.used is None else self.used

    @property
    def x(self) -> Floats:
        """The X values of the rows that have a residual."""
        return self.fit.x[self._rows]

    @property
    def y(self) -> Floats:
        """The Y values of the rows that have a residual."""
        return self.fit.y[self._rows]

    @property
    def x_variable(self) -> Variable:
        """Internal: the name, unit and transformations of X."""
        return self.fit.x_variable

    @property
    def y_variable(self) -> Variable:
        """Internal: the name, unit and transformations of Y."""
        return self.fit.y_variable

    @cached_property
    def rows(self) -> Rows:
        """Internal: which rows are in use, and their names."""
        return replace(self.fit.rows, kept=self.fit.rows.kept[self._rows])

    @property
    def intercept(self) -> bool:
        """False only for the sandwich of a line through the origin."""
        return self.fit.intercept

    @property
    def is_weighted(self) -> bool:
        """Do the weights stand for 1/variance? A robust fit's do not."""
        return self.weights is not None and self.variance is None

    @property
    def _root_weights(self) -> Floats:
        return np.sqrt(self.weights) if self.weights is not None and self.is_weighted else np.ones(1)

    @cached_property
    def e(self) -> Floats:
        """The residuals that should have an even spread: √w·e for a weighted fit."""
        return read_only(self.solution.residuals * self._root_weights)

    @property
    def residual_name(self) -> str:
        """Internal: what tables and plots call the values in `e`."""
        return "weighted residual" if self.is_weighted else "residual"

    @property
    def residuals(self) -> pd.Series:
        """The residuals Y − Ŷ, as a Series with the data's index. They are not weighted."""
        return self._by_row(self.solution.residuals, "residual")

    @property
    def fitted(self) -> pd.Series:
        """The fitted values Ŷ, as a Series with the data's index."""
        return self._by_row(self.y - self.solution.residuals, "fitted")

    @property
    def rounding_noise(self) -> float:
        """Internal: how far from 0 rounding alone can put a residual."""
        return self.fit.rounding_noise * float(self._root_weights.max())

    @property
    def why_not_a_line(self) -> str:
        """Internal: the message of a method that works only on a plain least-squares line."""
        return (
            f"This is worked out for a plain least-squares line, and was given a remedy: {self.name}. Give it the line "
            "that slr.fit made. A remedy goes into the residual plots, and the tests of variance and normality."
        )

    @property
    def is_exact(self) -> bool:
        """True if the model passes through every point."""
        return is_noise(self.fit, np.abs(self.solution.residuals).max())

    @property
    def estimates_and_errors(self) -> list[tuple[float, float]]:
        """Internal: the pairs behind `coefficients()`."""
        errors = np.sqrt((self.variance or self.mse) * np.diag(self.solution.unit_covariance))
        # An estimate that is 0 by hand comes out as a few parts in 10¹⁵ of its standard error.
        estimates = denoised(self.solution.estimates, 1e-12 * errors)
        return list(zip(estimates.tolist(), errors.tolist(), strict=True))

    def coefficients(self, *, alpha: float = 0.05) -> pd.DataFrame:
        """Give each coefficient with its standard error, t test and confidence interval.

        Each interval holds on its own. In an exponential or nonlinear curve a coefficient of 0
        rarely means "no effect", so read the interval and not the test.

        Parameters
        ----------
        alpha : float, default 0.05
            The error rate: 0.05 gives 95% confidence.

        Returns
        -------
        DataFrame
            The rows are `b0`, `b1`, …, in the order of `terms`. The columns are `estimate`,
            `se` (its standard error), `t` and `pvalue` (the two-sided test of H₀: the
            coefficient is 0), and `lower` and `upper` (its interval).
        """
        rows = {f"b{k}": pair for k, pair in enumerate(self.estimates_and_errors, start=0 if self.intercept else 1)}
        return coefficient_table(rows, self.df, check_alpha(alpha), testable=not self.is_exact)

    def _table(self) -> pd.DataFrame:
        shown = ["estimate", "se", *(["t", "pvalue"] if self.is_linear else ["lower", "upper"])]
        table = self.coefficients()[shown].rename(columns={"pvalue": "p-value", "lower": "95% from", "upper": "to"})
        return table.set_axis([f"{b} ({term})" for b, term in zip(table.index, self.terms, strict=True)]).rename_axis(
            ""
        )

    def _summary(self) -> Summary:
        weighted = "weighted " if self.is_weighted else ""
        figures: dict[str, object] = {"df": self.df, f"{weighted}SSE": self.sse, f"{weighted}MSE": self.mse}
        return Summary(self.name, self.conclusion, figures, self._table(), self.note)

    def steps(self) -> Steps:
        """Show the calculation by hand, with this data's numbers."""
        mse = rf"MSE = \frac{{SSE}}{{df}} = \frac{{{tex(self.sse)}}}{{{self.df}}} = {tex(self.mse)}"
        estimates = Step("Estimates", "", mse, table=self._table())
        return Steps(self.name, [*self.working, estimates, Step("Conclusion", self.conclusion)])


def compare_sse(fit: Fit, sse: float) -> str:
    return f"SSE goes from {number(fit.sse, 2)} for the straight line to {number(sse, 2)}; now check the new residuals."
