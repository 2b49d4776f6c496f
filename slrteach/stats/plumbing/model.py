"""Models that go beyond one straight line, and the least squares behind them."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
import pandas as pd

from slrteach.display.result import Result, Summary, frozen
from slrteach.display.steps import Step, Steps
from slrteach.display.text import number, tex
from slrteach.errors import DataError
from slrteach.stats.fit import Fit
from slrteach.stats.plumbing.arguments import check_alpha
from slrteach.stats.plumbing.arrays import Floats, Positions, sum_of_squares
from slrteach.stats.plumbing.guards import is_noise
from slrteach.stats.plumbing.rounding import denoised, rounding_error
from slrteach.stats.plumbing.tables import coefficient_table


@dataclass(frozen=True, eq=False)
class Solution:
    estimates: Floats
    # The estimates' covariance as a multiple of σ²: (X'WX)⁻¹.
    unit_covariance: Floats
    residuals: Floats
    sse: float
    df: int

    def in_terms_of(self, matrix: Floats) -> "Solution":
        """The same fit, described by other linear combinations of the estimates."""
        covariance = matrix @ self.unit_covariance @ matrix.T
        return Solution(matrix @ self.estimates, covariance, self.residuals, self.sse, self.df)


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
    unstandardize = np.diag([1, *(1 / scales)])
    unstandardize[0, 1:] = -centres / scales
    solution = Solution(estimates, inverse @ inverse.T, residuals, float(sum_of_squares(residuals * root)), df)
    return solution.in_terms_of(unstandardize)


@frozen
class Model(Result):
    """A remedy fitted to the data of `fit`."""

    fit: Fit
    name: str
    terms: list[str]
    solution: Solution
    conclusion: str
    working: list[Step]
    # The mean of Y at any X, where X alone decides it.
    curve: Callable[[Floats], Floats] | None = None
    weights: Floats | None = None
    # The rows of `fit` that have a residual, in the residuals' order, if that is not all of them.
    used: Positions | None = None
    # For remedies that fit a plain line to changed data: that line.
    transformed: Fit | None = None
    # The error variance behind the standard errors, where it is not MSE.
    variance: float | None = None
    # In a nonlinear curve a coefficient of 0 rarely means "no effect", so no t tests are shown.
    is_linear: bool = True

    @property
    def sse(self) -> float:
        return self.solution.sse

    @property
    def df(self) -> int:
        return self.solution.df

    @property
    def mse(self) -> float:
        return self.sse / self.df

    @property
    def _rows(self) -> Positions | slice:
        return slice(None) if self.used is None else self.used

    @property
    def x(self) -> Floats:
        return self.fit.x[self._rows]

    @property
    def residuals(self) -> pd.Series:
        return pd.Series(self.solution.residuals, index=self.fit.rows.index[self._rows], name="residual", copy=True)

    @property
    def fitted(self) -> pd.Series:
        return (self.fit.y[self._rows] - self.residuals).rename("fitted")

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
        rows = {f"b{k}": pair for k, pair in enumerate(self.estimates_and_errors)}
        return coefficient_table(rows, self.df, check_alpha(alpha), testable=not self.is_exact)

    def _table(self) -> pd.DataFrame:
        shown = ["estimate", "se", *(["t", "pvalue"] if self.is_linear else ["lower", "upper"])]
        table = self.coefficients()[shown].rename(columns={"pvalue": "p-value", "lower": "95% from", "upper": "to"})
        return table.set_axis([f"b{k} ({term})" for k, term in enumerate(self.terms)]).rename_axis("")

    def _summary(self) -> Summary:
        weighted = "weighted " if self.weights is not None and self.variance is None else ""
        figures: dict[str, object] = {"df": self.df, f"{weighted}SSE": self.sse, f"{weighted}MSE": self.mse}
        return Summary(self.name, self.conclusion, figures, self._table())

    def steps(self) -> Steps:
        mse = rf"MSE = \frac{{SSE}}{{df}} = \frac{{{tex(self.sse)}}}{{{self.df}}} = {tex(self.mse)}"
        estimates = Step("Estimates", "", mse, table=self._table())
        return Steps(self.name, [*self.working, estimates, Step("Conclusion", self.conclusion)])


def compare_sse(fit: Fit, sse: float) -> str:
    return f"SSE goes from {number(fit.sse, 2)} for the straight line to {number(sse, 2)}; now check the new residuals."
