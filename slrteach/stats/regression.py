"""What a line and its remedies have in common, and what is added when they are fitted by least squares."""

import math
from functools import cached_property
from typing import TYPE_CHECKING

import numpy as np
import pandas as pd

from slrteach.errors import DataError
from slrteach.hints.typed import students_word
from slrteach.stats.linear_model import Solution
from slrteach.stats.plumbing.arguments import check_alpha
from slrteach.stats.plumbing.arrays import Floats, read_only, sum_of_squares
from slrteach.stats.plumbing.residuals import HasResiduals
from slrteach.stats.plumbing.rounding import denoised
from slrteach.stats.plumbing.tables import anova_table, coefficient_table
from slrteach.stats.transformations import How, Variable


class Regression(HasResiduals):
    """A mean of Y that was fitted to data."""

    if TYPE_CHECKING:  # each kind has these as fields, properties or methods

        @property
        def y(self) -> Floats: ...
        @property
        def y_variable(self) -> Variable: ...
        @property
        def name(self) -> str: ...
        @property
        def terms(self) -> list[str]: ...
        @property
        def weights(self) -> Floats | None: ...
        @property
        def note(self) -> str: ...
        @property
        def estimates_and_errors(self) -> list[tuple[float, float]]: ...
        def without(self, rows: object) -> "Regression": ...
        def transform(self, *, x: How = None, y: How = None) -> "Regression": ...

    @property
    def is_weighted(self) -> bool:
        """Do the weights stand for 1/variance? A robust fit's do not."""
        return False

    @property
    def b0(self) -> float:
        """The intercept: the fitted Y at X = 0. Through the origin it is 0."""
        return self.estimates_and_errors[0][0] if self.intercept else 0.0

    @property
    def b1(self) -> float:
        """The coefficient b1. In a line it is the slope: the change in the fitted Y when X rises by 1."""
        return self._second[0]

    @property
    def se_b0(self) -> float:
        """s{b0}, the standard error of the intercept. Through the origin it is 0."""
        return self.estimates_and_errors[0][1] if self.intercept else 0.0

    @property
    def se_b1(self) -> float:
        """s{b1}, the standard error of b1."""
        return self._second[1]

    @property
    def _second(self) -> tuple[float, float]:
        # A curve of the user's own may have b0 alone.
        return [*self.estimates_and_errors, (math.nan, math.nan)][self.intercept]

    def coefficients(self, *, alpha: float = 0.05) -> pd.DataFrame:
        """Give each coefficient with its standard error, t test and confidence interval.

        Each interval holds on its own. For intervals that hold together, use
        `slr.joint_intervals`. In an exponential or nonlinear curve a coefficient of 0 rarely
        means "no effect", so read the interval and not the test.

        Taught in section 0.5 (The coefficient and ANOVA tables).

        Parameters
        ----------
        alpha : float, default 0.05
            The error rate: 0.05 gives 95% confidence.

        Returns
        -------
        DataFrame
            The rows are `b0`, `b1` and any further coefficients, with no `b0` through the
            origin. The columns are `estimate`, `se` (its standard error), `t` and `pvalue` (the
            two-sided test of H₀: the coefficient is 0), and `lower` and `upper` (its interval).
        """
        rows = {f"b{k}": pair for k, pair in enumerate(self.estimates_and_errors, start=0 if self.intercept else 1)}
        return coefficient_table(rows, self.df, check_alpha(alpha), testable=not self.is_exact)


class LeastSquares(Regression):
    """A plain or weighted line, with any further columns. Each diagnostic and interval is written once, for this."""

    if TYPE_CHECKING:

        @property
        def solution(self) -> Solution: ...

    @property
    def intercept(self) -> bool:
        """False for a line through the origin."""
        return self.solution.line.intercept

    @property
    def terms(self) -> list[str]:
        """What each coefficient stands for, in the order b0, b1, …."""
        own = ["intercept", self.x_variable.name][-self.solution.line.parameters :]
        return [*own, *(column.term for column in self.solution.added)]

    @property
    def weights(self) -> Floats | None:
        """Each row's weight, or None if the rows count equally."""
        return self.solution.weights

    @property
    def is_weighted(self) -> bool:
        """Do the rows have weights, which stand for 1/variance?"""
        return self.weights is not None

    @property
    def df(self) -> int:
        """The error degrees of freedom: n less the number of coefficients."""
        return self.solution.df

    @property
    def sse(self) -> float:
        """The error sum of squares: Σe², or Σw·e² with weights."""
        return float(self.solution.sse)

    @property
    def ssr(self) -> float:
        """The regression sum of squares, SSTO − SSE."""
        line, parts = self.solution.line, self.solution.added_parts
        return float(line.b1 * line.sxy + sum(part.slope * part.size * part.slope for part in parts))

    @cached_property
    def ssto(self) -> float:
        """Σ(Y − Ȳ)², or ΣY² through the origin. With weights, the mean and the sum are weighted."""
        return float(sum_of_squares(self.y - self.solution.line.y_centre, self.weights))

    @property
    def r_squared(self) -> float:
        """1 − SSE/SSTO. Through the origin this is the uncentred R², as in R."""
        return 1 - self.sse / self.ssto if self.ssto > self.n * self.rounding_noise**2 else math.nan

    @cached_property
    def e(self) -> Floats:
        """The residuals that should have an even spread, as a plain array: √w·(Y − Ŷ) if there are weights."""
        residuals = self.solution.residuals
        return residuals if self.weights is None else read_only(np.sqrt(self.weights) * residuals)

    @property
    def residual_name(self) -> str:
        """What tables and plots call the values in `e`."""
        return "weighted residual" if self.is_weighted else "residual"

    @property
    def residuals(self) -> pd.Series:
        """The residuals Y − Ŷ, as a Series with the data's index. They are not weighted."""
        return self._by_row(self.solution.residuals, "residual")

    @property
    def estimates_and_errors(self) -> list[tuple[float, float]]:
        """The pairs behind `coefficients()`."""
        errors = self.solution.errors
        # An estimate that is 0 by hand comes out as a few parts in 10¹⁵ of its standard error.
        return list(zip(denoised(self.solution.estimates, 1e-12 * errors).tolist(), errors.tolist(), strict=True))

    def anova(self) -> pd.DataFrame:
        """Give the ANOVA table, which splits SSTO into SSR and SSE.

        Taught in section 0.5 (The coefficient and ANOVA tables).

        Returns
        -------
        DataFrame
            The rows are "Regression", "Error" and "Total", or "Total (uncentred)" through the
            origin. The columns are `SS`, `df`, `MS`, `F` and `pvalue`. A large F is evidence
            against H₀: β1 and any further coefficients are 0.
        """
        if self.solution.is_sandwich:
            raise DataError(
                "The F test of an ANOVA table needs constant variance, which the sandwich does without. For tests "
                f"that allow for unequal variance, use {students_word(self, 'model')}.coefficients()."
            )
        return anova_table(sources_of(self), {} if self.is_exact else {"Regression": "Error"})


def sources_of(fit: Regression, split: dict[str, tuple[float, int]] | None = None) -> dict[str, tuple[float, int]]:
    """The rows of an ANOVA table, with any `split` of the error. Only in least squares is SSTO = SSR + SSE."""
    error = {"Error": (fit.sse, fit.df)} | (split or {})
    if not isinstance(fit, LeastSquares):
        return error
    total = {"Total" if fit.intercept else "Total (uncentred)": (fit.ssto, fit.n - fit.intercept)}
    return {"Regression": (fit.ssr, fit.parameters - fit.intercept)} | error | total


def with_terms(fit: Regression, table: pd.DataFrame) -> pd.DataFrame:
    """A table of coefficients for display, with what each stands for beside its name."""
    terms = {f"b{k}": term for k, term in enumerate(fit.terms, start=0 if fit.intercept else 1)}
    return table.set_axis([f"{b} ({terms[b]})" for b in table.index]).rename_axis("")
