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
    """A remedy fitted to the data of `fit`."""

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
        return self.solution.sse

    @property
    def df(self) -> int:
        return self.solution.df

    @property
    def _rows(self) -> Positions | slice:
        return slice(None) if self.used is None else self.used

    @property
    def x(self) -> Floats:
        return self.fit.x[self._rows]

    @property
    def y(self) -> Floats:
        return self.fit.y[self._rows]

    @property
    def x_variable(self) -> Variable:
        return self.fit.x_variable

    @property
    def y_variable(self) -> Variable:
        return self.fit.y_variable

    @cached_property
    def rows(self) -> Rows:
        return replace(self.fit.rows, kept=self.fit.rows.kept[self._rows])

    @property
    def intercept(self) -> bool:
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
        return "weighted residual" if self.is_weighted else "residual"

    @property
    def residuals(self) -> pd.Series:
        return self._by_row(self.solution.residuals, "residual")

    @property
    def fitted(self) -> pd.Series:
        return self._by_row(self.y - self.solution.residuals, "fitted")

    @property
    def rounding_noise(self) -> float:
        return self.fit.rounding_noise * float(self._root_weights.max())

    @property
    def why_not_a_line(self) -> str:
        return (
            f"This is worked out for a plain least-squares line, and was given a remedy: {self.name}. Give it the line "
            "that slr.fit made. A remedy goes into the residual plots, and the tests of variance and normality."
        )

    @property
    def is_exact(self) -> bool:
        return is_noise(self.fit, np.abs(self.solution.residuals).max())

    @property
    def estimates_and_errors(self) -> list[tuple[float, float]]:
        errors = np.sqrt((self.variance or self.mse) * np.diag(self.solution.unit_covariance))
        # An estimate that is 0 by hand comes out as a few parts in 10¹⁵ of its standard error.
        estimates = denoised(self.solution.estimates, 1e-12 * errors)
        return list(zip(estimates.tolist(), errors.tolist(), strict=True))

    def coefficients(self, *, alpha: float = 0.05) -> pd.DataFrame:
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
        mse = rf"MSE = \frac{{SSE}}{{df}} = \frac{{{tex(self.sse)}}}{{{self.df}}} = {tex(self.mse)}"
        estimates = Step("Estimates", "", mse, table=self._table())
        return Steps(self.name, [*self.working, estimates, Step("Conclusion", self.conclusion)])


def compare_sse(fit: Fit, sse: float) -> str:
    return f"SSE goes from {number(fit.sse, 2)} for the straight line to {number(sse, 2)}; now check the new residuals."
