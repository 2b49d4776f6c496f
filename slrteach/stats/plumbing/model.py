"""What a remedy gives back: a least-squares model, or one whose standard errors are large-sample approximations."""

from collections.abc import Callable
from dataclasses import replace
from functools import cached_property
from typing import TYPE_CHECKING, Any, ClassVar

import numpy as np
import pandas as pd

from slrteach.display.result import Summary, frozen
from slrteach.display.steps import Step, Steps
from slrteach.display.text import number, tex
from slrteach.errors import DataError
from slrteach.hints.typed import students_word
from slrteach.stats.fit import Fit
from slrteach.stats.least_squares import Line
from slrteach.stats.linear_model import Solution
from slrteach.stats.plumbing.arguments import check_numbers
from slrteach.stats.plumbing.arrays import Flags, FloatOrArray, Floats, Positions, sum_of_squares
from slrteach.stats.plumbing.model_steps import solution_steps
from slrteach.stats.plumbing.residuals import HasResiduals
from slrteach.stats.plumbing.rounding import denoised
from slrteach.stats.plumbing.rows import Rows
from slrteach.stats.regression import LeastSquares, Regression, with_terms
from slrteach.stats.transformations import How, Variable


@frozen
class Model(Regression):
    """A remedy fitted to the data of a line, as `slr.robust`, `slr.nonlinear` and the others give it.

    Attributes
    ----------
    name : str
        Which model this is, in words.
    terms : list of str
        What each coefficient stands for, in the order b0, b1, ….
    b0, b1, se_b0, se_b1 : float
        The first two coefficients, and their standard errors.
    n, parameters, df : int
        The number of residuals, the number of coefficients, and their difference.
    sse, mse, s : float
        The error sum of squares Σe², MSE = SSE/df, and √MSE.
    x, y, e : array
        The values in the rows that have a residual, and the residuals.
    fitted, residuals, semistudentized : Series
        Ŷ, e = Y − Ŷ and e/√MSE, with the data's index.
    curve : function or None
        `curve(x)` is the fitted mean at a number or a list of them.
    weights : array or None
        Each row's weight in a robust line, and otherwise None.
    transformed : Fit or None
        For `slr.cochrane_orcutt`, the line through the adjusted data, and otherwise None.
    is_exact : bool
        True if the model passes through every point.
    conclusion, note : str
        What the remedy did, in a sentence, and any caution that is shown under it.
    fit : Fit
        The plain line that it started from.
    before, remedy, working, used, estimates_and_errors, intercept, is_weighted
        Internal: how the remedy was made, and on which rows.
    estimates, errors, obstacle, coefficients_call
        Internal: the coefficients, and the words for a step that it does not allow.
    x_variable, y_variable, residual_name, rows, rounding_noise
        Internal: as in a line.

    Methods
    -------
    coefficients(alpha=0.05)
        A table with the rows `b0`, `b1`, …, and the columns `estimate`, `se`, `t`,
        `pvalue`, `lower` and `upper`.
    without(rows)
        The same remedy, without these rows.
    transform(x=None, y=None)
        The same remedy, after transforming X, Y or both.
    steps()
        Show the calculation by hand, with this data's numbers.
    refit(line)
        Internal: the same remedy for another line from the same table.
    require_scatter(what)
        Internal: raise a DataError if the residuals are all 0.
    """

    # The line or remedy that was given, and the call that made this from it.
    before: "Fit | Model"
    remedy: Callable[[Any], Any]
    conclusion: str
    working: list[Step]
    # The rows of `fit` that have a residual, in the residuals' order, if that is not all of them.
    used: Positions | None = None
    # For a remedy that fits a plain line to changed data: that line.
    transformed: Fit | None = None

    if TYPE_CHECKING:

        def _height(self, x: FloatOrArray) -> FloatOrArray: ...

    @property
    def fit(self) -> Fit:
        """The plain line that it started from."""
        return self.before if isinstance(self.before, Fit) else self.before.fit

    def refit(self, line: Fit) -> "Fit | Model":
        return self.remedy(line if isinstance(self.before, Fit) else self.before.refit(line))

    def without(self, rows: Any) -> "Fit | Model":
        """Fit the same remedy again without some rows, to see what they do to it.

        Weights that you gave stay with their rows. Estimated ones are estimated again.

        Taught in section 1.6 (Outliers).

        Parameters
        ----------
        rows : str, int, list or condition
            One row or a list of them: by name, by the start of a name, or by number counted
            from 1. Or a condition, as in `model.without(model.residuals > 100)`.

        Returns
        -------
        Model
            A new one, which says which rows were left out. This one is not changed.
        """
        leaving = self.rows.kept[self.rows.find(rows)]
        return self.refit(self.fit.without(np.isin(self.fit.rows.kept, leaving)))

    def transform(self, *, x: How = None, y: How = None) -> "Fit | Model":
        """Fit the same remedy again after transforming X, Y or both.

        Weights describe the spread on Y's present scale, so they do not allow a new scale for
        Y.

        Taught in sections 4.1 (Transforming X) and 4.2 (Transforming Y).

        Parameters
        ----------
        x : str or float, optional
            A name such as "log", or a power, as for a line.
        y : str or float, optional
            The same choices, for Y.

        Returns
        -------
        Model
            A new one, with all its figures on the new scale. This one is not changed.
        """
        line = self.fit.transform(x=x, y=y)
        if self.is_weighted and line.y_variable is not self.y_variable:
            given = {axis: getattr(how, "__name__", how) for axis, how in {"x": x, "y": y}.items() if how is not None}
            arguments = ", ".join(f'{k}="{how}"' if isinstance(how, str) else f"{k}={how}" for k, how in given.items())
            raise DataError(
                f"These weights describe the spread of {self.y_variable.name}, which a transformation would change. "
                f"Transform the line that they started from: {students_word(self, 'model')}.fit.transform({arguments})."
            )
        return self.refit(line)

    @property
    def _rows(self) -> Positions | slice:
        return slice(None) if self.used is None else self.used

    @cached_property
    def x(self) -> Floats:
        """The X values of the rows that have a residual."""
        return self.fit.x[self._rows]

    @cached_property
    def y(self) -> Floats:
        """The Y values of the rows that have a residual."""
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
    def fitted(self) -> pd.Series:
        """The fitted values Ŷ, as a Series with the data's index."""
        return self._by_row(self.y - self.residuals.to_numpy(), "fitted")

    @cached_property
    def rounding_noise(self) -> float:
        largest_weight = self.weights.max() if self.weights is not None and self.is_weighted else 1
        return float(self.fit.rounding_noise * np.sqrt(largest_weight))

    @property
    def is_exact(self) -> bool:
        """True if the model passes through every point."""
        return bool(self.residuals.abs().max() <= self.fit.rounding_noise)

    @property
    def curve(self) -> Callable[[Any], FloatOrArray] | None:
        """The fitted mean as a function of X, or None where X alone does not decide it."""
        return self._curve

    def _curve(self, x: Any) -> FloatOrArray:
        if not (isinstance(x, np.ndarray | pd.Series) and x.dtype.kind in "iuf"):
            x = check_numbers(x, "x").reshape(np.shape(x))[()]
        heights = self._height(np.asarray(x, dtype=float))
        return pd.Series(heights, index=x.index) if isinstance(x, pd.Series) else heights

    def _table(self, shown: tuple[str, str] = ("t", "pvalue")) -> pd.DataFrame:
        table = self.coefficients()[["estimate", "se", *shown]]
        return with_terms(self, table.rename(columns={"pvalue": "p-value", "lower": "95% from", "upper": "to"}))

    def _summary(self) -> Summary:
        weighted = "weighted " if self.is_weighted else ""
        figures: dict[str, object] = {"df": self.df, f"{weighted}SSE": self.sse, f"{weighted}MSE": self.mse}
        return Summary(self.name, self.conclusion, figures, self._table(), f"{self.rows.left_out} {self.note}".strip())

    def _working(self) -> list[Step]:
        return self.working

    def steps(self) -> Steps:
        """Show the calculation by hand, with this data's numbers."""
        mse = rf"MSE = \frac{{SSE}}{{df}} = \frac{{{tex(self.sse)}}}{{{self.df}}} = {tex(self.mse)}"
        estimates = Step("Estimates", "", mse, table=self._table())
        return Steps(self.name, [*self._working(), estimates, Step("Conclusion", self.conclusion)])


@frozen
class LinearModel(Model, LeastSquares):
    """A line with weights or further columns, as `slr.weighted`, `slr.quadratic` and the others give it.

    It is fitted by least squares, as a plain line is, and goes into the same plots, tests
    and intervals. It also takes a further remedy, as in `slr.quadratic(slr.weighted(fit))`.

    Attributes
    ----------
    name : str
        Which model this is, in words.
    terms : list of str
        What each coefficient stands for, in the order b0, b1, ….
    b0, b1, se_b0, se_b1 : float
        The intercept and the coefficient of X, and their standard errors.
    n, parameters, df : int
        The number of residuals, the number of coefficients, and their difference.
    sse, ssr, ssto, mse, s, r_squared : float
        As for a line. With weights every sum is weighted, as in SSE = Σw·e², so do not
        compare them with the plain line's.
    x, y : array
        The values in the rows that have a residual.
    fitted, residuals : Series
        Ŷ and Y − Ŷ, with the data's index. They are not weighted.
    e, semistudentized : array, Series
        The residuals that the plots and tests judge, which with weights are √w·(Y − Ŷ), and
        those divided by √MSE.
    curve : function or None
        `curve(x)` is the fitted mean at a number or a list of them. None where X alone does
        not decide it.
    weights, is_weighted : array or None, bool
        Each row's weight, if there are weights.
    intercept, is_exact : bool
        False for a line through the origin; and True if it passes through every point.
    conclusion, note : str
        What the remedy did, in a sentence, and any caution that is shown under it.
    fit : Fit
        The plain line that it started from.
    solution, spread, before, remedy, working, used, transformed, estimates_and_errors
        Internal: the sums behind the model, how it was made, and on which rows.
    x_variable, y_variable, residual_name, rows, rounding_noise
        Internal: as in a line.

    Methods
    -------
    coefficients(alpha=0.05)
        A table with the rows `b0`, `b1`, …, and the columns `estimate`, `se`, `t`,
        `pvalue`, `lower` and `upper`.
    anova()
        The ANOVA table, with the columns `SS`, `df`, `MS`, `F` and `pvalue`.
    without(rows)
        The same remedy, without these rows.
    transform(x=None, y=None)
        The same remedy, after transforming X, Y or both.
    steps()
        Show the calculation by hand, with this data's numbers.
    refit(line)
        Internal: the same remedy for another line from the same table.
    require_scatter(what)
        Internal: raise a DataError if the residuals are all 0.
    """

    solution: Solution
    # Where the weights were estimated: the line that gives σ at any X.
    spread: Line | None = None

    @property
    def name(self) -> str:
        """Which model this is, in words."""
        solution = self.solution
        if isinstance(self.before, Fit) and solution.is_sandwich:
            return f"Sandwich (HC3) standard errors for {self.fit.equation}"
        kind = "quadratic regression" if solution.has("square") else "regression" if solution.added else "least squares"
        others = list(dict.fromkeys(column.source for column in solution.added if column.kind == "predictor"))
        if self.used is not None:
            others[0] = f"the {others[0]}"  # the previous Y
        if solution.has("indicator"):
            others.append("an indicator" if solution.set_aside.sum() == 1 else "indicators")
        return "".join([
            f"Weighted {kind}" if self.is_weighted else kind.capitalize(),
            f" of {self.y_variable.name} on {' and '.join([self.x_variable.name, *others])}",
            "" if self.intercept else ", through the origin",
            ", with sandwich (HC3) standard errors" if solution.is_sandwich else "",
        ])  # fmt: skip

    @property
    def note(self) -> str:
        """Any caution that is shown under the model, and under its tests and intervals."""
        if self.solution.is_sandwich:
            own = " An indicator's own error still comes from MSE." if self.solution.has("indicator") else ""
            return f"These are large-sample figures. They allow for unequal variance, but not for dependence.{own}"
        if self.spread is not None:
            return "The standard errors treat the estimated weights as known, so they tend to be too small."
        return "" if self.used is None else "With a lagged Y, the standard errors are large-sample approximations."

    @property
    def curve(self) -> Callable[[Any], FloatOrArray] | None:
        """The fitted mean as a function of X, or None where X alone does not decide it."""
        return None if self.solution.has("predictor") or self.solution.has("indicator") else self._curve

    def _height(self, x: FloatOrArray) -> FloatOrArray:
        return self.solution.height(self.solution.parts_at(x))

    def _working(self) -> list[Step]:
        return [*self.working, *solution_steps(self.solution, self.rows)]


@frozen
class ApproximateModel(Model):
    """A remedy that is not least squares on fixed columns, so no exact formula gives its leverages or intervals."""

    name: str
    terms: list[str]
    estimates: Floats
    errors: Floats
    e: Floats
    weights: Floats | None = None
    note: str = ""

    # Why least squares' formulas do not hold for it, and the best intervals for its coefficients.
    obstacle: ClassVar[str]
    coefficients_call: ClassVar[str] = "{it}.coefficients({options})"

    @property
    def df(self) -> int:
        return self.n - len(self.estimates)

    @property
    def sse(self) -> float:
        return float(sum_of_squares(self.e))

    @property
    def estimates_and_errors(self) -> list[tuple[float, float]]:
        return list(zip(denoised(self.estimates, 1e-12 * self.errors).tolist(), self.errors.tolist(), strict=True))

    def _height(self, x: FloatOrArray) -> FloatOrArray:
        return self.b0 + self.b1 * x


def curve_of(fit: Regression) -> Callable[[Floats], Floats] | None:
    """The fitted mean of a row with no indicator, as a function of X. None if it needs another predictor too."""
    if isinstance(fit, LeastSquares) and (line := fit.solution.straight_line):
        return line.height
    assert isinstance(fit, Model)
    return None if isinstance(fit, LinearModel) and fit.solution.has("predictor") else fit._height


def rows_on_curve(fit: Regression) -> Flags:
    """Every row but those that an indicator has set aside."""
    return ~fit.solution.set_aside if isinstance(fit, LeastSquares) else np.ones(fit.n, dtype=bool)


def compare_sse(before: Regression, sse: float) -> str:
    was = "for the straight line" if isinstance(before, Fit) else "before"
    name = "Weighted SSE" if before.is_weighted else "SSE"
    return f"{name} goes from {number(before.sse, 2)} {was} to {number(sse, 2)}; now check the new residuals."


def source_note(fit: HasResiduals) -> str:
    """For a test or a list that was made from a remedy: which one, and its caution."""
    return f"This is for: {fit.name}. {fit.note}".strip() if isinstance(fit, Model) else ""
