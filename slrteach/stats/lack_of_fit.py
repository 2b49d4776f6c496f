"""The F test for lack of fit: do the level means lie further from the line than pure error explains?

With n points at c levels of X, SSE splits into pure error and lack of fit: SSE = SSPE + SSLF. Then

    F* = (SSLF / (c − 2)) / (SSPE / (n − c)),   with c − 1 in place of c − 2 through the origin.

After a remedy the test is the same: with p coefficients c − p takes the place of c − 2, and with weights every mean
and sum is a weighted one. An added predictor or indicator stays in the full model too.
"""

import numpy as np
import pandas as pd

from slrteach.display.frame import Table
from slrteach.display.result import frozen
from slrteach.display.steps import Step
from slrteach.display.text import number, tex
from slrteach.errors import DataError
from slrteach.stats.distributions import f_above, f_power
from slrteach.stats.general_linear_test import f_ratio
from slrteach.stats.least_squares import least_squares
from slrteach.stats.linear_model import Part, new_part
from slrteach.stats.nonlinear_regression import Curve
from slrteach.stats.plumbing.arguments import check_alpha
from slrteach.stats.plumbing.arrays import FloatOrArray, Floats, sum_of_squares, weighed
from slrteach.stats.plumbing.guards import check_least_squares, plain_line, refusal, squares_are_noise, without_noise
from slrteach.stats.plumbing.hypothesis_test import HypothesisTest
from slrteach.stats.plumbing.levels import Levels, find_levels
from slrteach.stats.plumbing.model import source_note
from slrteach.stats.plumbing.tables import anova_table
from slrteach.stats.regression import LeastSquares, Regression, sources_of

_LOOK = "Judge its shape from slr.plot.residuals({it})."


def split_error(levels: Levels, residuals: Floats, weights: Floats | None = None) -> tuple[FloatOrArray, FloatOrArray]:
    """SSPE = ΣΣ(Yij − Ȳj)² and SSLF = Σnj(Ȳj − Ŷj)². The mean residual at a level is Ȳj − Ŷj."""
    gaps = levels.means(residuals, weights)
    sspe = sum_of_squares(residuals - gaps[..., levels.of_row], weights)
    sslf = (levels.totals(weights) * gaps**2).sum(axis=-1)
    return sspe, sslf


def lack_of_fit(fit: Regression, *, alpha: float = 0.05) -> "LackOfFit":
    """Test whether a straight line is the right shape, using repeated values of X.

    H₀: the mean of Y is a straight line in X. It needs three levels of X (two through the
    origin), and replicates whose Y values differ. It sees a wrong shape only at the levels
    used, and where most levels hold one point it leans hard on normal errors.

    Taught in sections 3.3 (Pure error and lack of fit) and 3.4 (The F test).

    Parameters
    ----------
    fit : Fit or Model
        The line from `slr.fit`, a least-squares remedy such as `slr.quadratic(fit)`, or a
        nonlinear curve. H₀ is then that the remedy has the right shape. The full model gives
        each level of X its own mean, and keeps any weights and added predictors.
    alpha : float, default 0.05
        The significance level: the chance of rejecting H₀ when it is true.

    Returns
    -------
    LackOfFit
        `statistic` is F* = MSLF/MSPE, on `df` = (c − 2, n − c) for a line with an
        intercept, where `c` is the number of levels. A large one rejects the line. It also
        has `sslf`, `sspe`, `mslf` and `mspe`. `table` has a row for each level, `by_row()`
        splits each residual into its two parts, and `anova()` is the five-row table.

        Like every test, it has `name`, `pvalue`, `critical`, `alpha`, `reject` (True if
        `pvalue` ≤ `alpha`) and `conclusion`. `steps()` shows the working, and
        `at_alpha(alpha)` judges it at another level.

    See Also
    --------
    curvature_test : A test of the shape that needs no replicates.
    slope_test : Whether the line slopes at all, which says nothing of its shape.

    Examples
    --------
    >>> import slrteach as slr
    >>> bank = slr.fit(slr.load("bank"), x="min_deposit", y="new_accounts")
    >>> round(slr.lack_of_fit(bank).statistic, 2)
    14.8
    """
    if not isinstance(fit, Curve) and check_least_squares(fit, "The lack-of-fit test", _LOOK).solution.is_sandwich:
        raise refusal(fit, "The lack-of-fit test needs constant variance, which the sandwich does without.", _LOOK)
    fit.require_scatter("The lack-of-fit test")
    levels, residuals = find_levels(fit.x), fit.residuals.to_numpy()
    kept = _within_levels(fit, levels, residuals)
    df_pure = fit.n - len(levels.values) - len(kept)
    _require_replicated_levels(fit, len(levels.values), df_pure)
    sspe, sslf = split_error(
        levels, residuals - sum(u.slope * u.values for u in kept) if kept else residuals, fit.weights
    )
    sspe, sslf = _guard_against_rounding(fit, sspe, sslf + sum(u.slope**2 * u.size for u in kept))
    f = float(f_ratio(sse_reduced=sspe + sslf, df_reduced=fit.df, sse_full=sspe, df_full=df_pure))
    df = (fit.df - df_pure, df_pure)
    return LackOfFit(
        statistic=f,
        pvalue=float(f_above(f, *df)),
        df=df,
        alpha=check_alpha(alpha),
        fit=fit,
        levels=levels,
        kept_parts=kept,
        sspe=sspe,
        sslf=sslf,
    )


def _within_levels(fit: Regression, levels: Levels, residuals: Floats) -> list[Part]:
    """What the added columns bring to the full model. One that is the same at each level, as X² is, brings nothing."""
    parts: list[Part] = []
    for column in fit.solution.added if isinstance(fit, LeastSquares) else ():
        if column.kind != "square":
            part = new_part(levels.within(column.values, fit.weights), parts, residuals, fit.weights, column.values)
            parts += [] if np.isnan(part.size) else [part]
    return parts


def _is_curved(fit: Regression) -> bool:
    return not isinstance(fit, LeastSquares) or fit.solution.has("square")


def power_of_test(x: Floats, true_means: Floats, sigma: float, alpha: float) -> float:
    """The chance that the test rejects, if the errors are normal."""
    c = len(find_levels(x).values)
    return f_power(least_squares(x, true_means).sse / sigma**2, c - 2, len(x) - c, alpha)


@frozen
class LackOfFit(HypothesisTest):
    """The lack-of-fit test of H₀: the mean of Y is a straight line in X, as `slr.lack_of_fit` gives it.

    Attributes
    ----------
    statistic : float
        F* = MSLF/MSPE. A large one rejects the line.
    pvalue : float
        The chance, if H₀ is true, of a statistic at least this extreme. A small one is
        evidence against H₀.
    df : pair of int
        (c − 2, n − c) for a line, and (c − p, n − c) for a curve with p coefficients.
    critical : float
        F(1 − α; df). H₀ is rejected when F* exceeds it.
    alpha : float
        The significance level.
    reject : bool
        True if `pvalue` ≤ `alpha`. False does not prove H₀.
    conclusion : str
        The verdict in a sentence.
    name : str
        The test's name, with its variant.
    c : int
        The number of levels: the different values of X.
    sslf : float
        The lack-of-fit sum of squares: how far the level means are from the line.
    sspe : float
        The pure error sum of squares: how far the points are from their level's mean.
        SSE = SSLF + SSPE.
    mslf : float
        SSLF divided by its degrees of freedom.
    mspe : float
        SSPE/(n − c), which estimates σ² whether or not the line is right.
    table : DataFrame
        A row for each level, with the columns `n`, `mean`, `fitted`, `pure_error` and
        `lack_of_fit`. The last two add up to SSPE and SSLF.
    fit : Fit or Model
        What was tested.
    levels, kept_parts, pure_errors
        Internal: the rows at each level, what added columns explain there, and what is left.
    symbol, distribution, assumption, side
        Internal: how the statistic, its distribution, H₀ and the tail that rejects are
        worded and drawn.

    Methods
    -------
    anova()
        The five-row ANOVA table, with the columns `SS`, `df`, `MS`, `F` and `pvalue`.
    by_row()
        A row for each point, with the columns `x`, `y`, `mean`, `fitted`, `pure_error` and
        `lack_of_fit`.
    steps()
        Show the calculation by hand, with this data's numbers.
    at_alpha(alpha)
        Judge the same test at another significance level.
    """

    df: tuple[int, int]
    fit: Regression
    levels: Levels
    kept_parts: list[Part]
    sspe: float
    sslf: float

    symbol = "F*"
    distribution = "F"

    @property
    def assumption(self) -> str:  # type: ignore[override]
        """Internal: H₀ in words, for the conclusion."""
        return "this curve" if _is_curved(self.fit) else "a straight line"

    @property
    def _model(self) -> str:
        return "curve" if _is_curved(self.fit) else "line"

    @property
    def pure_errors(self) -> Floats:
        within = self.levels.within(self.fit.residuals.to_numpy(), self.fit.weights)
        return without_noise(plain_line(self.fit), within - sum(part.slope * part.values for part in self.kept_parts))

    @property
    def name(self) -> str:
        """The test's name, with its variant."""
        origin = "" if self.fit.intercept else " of a line through the origin"
        return f"F test for lack of fit{origin}{', with weights' if self.fit.is_weighted else ''}"

    @property
    def c(self) -> int:
        """The number of levels: the different values of X."""
        return len(self.levels.values)

    @property
    def mspe(self) -> float:
        """SSPE/(n − c), which estimates σ² whether or not the line is right."""
        return self.sspe / self.df[1]

    @property
    def mslf(self) -> float:
        """SSLF divided by its degrees of freedom."""
        return self.sslf / self.df[0]

    @property
    def table(self) -> pd.DataFrame:
        """One row for each level of X, with its share of SSPE and SSLF."""
        fit, levels, pure = self.fit, self.levels, self.pure_errors
        line, lack = plain_line(fit), fit.residuals.to_numpy() - pure
        columns = {
            "n": levels.counts,
            "mean": levels.means(fit.y, fit.weights),
            "fitted": without_noise(line, levels.means(fit.fitted.to_numpy(), fit.weights)),
            "pure_error": np.bincount(levels.of_row, weighed(pure**2, fit.weights)),
            "lack_of_fit": np.bincount(levels.of_row, weighed(without_noise(line, lack) ** 2, fit.weights)),
        }
        return Table(columns, index=pd.Index(levels.values, name="level"))

    def by_row(self) -> pd.DataFrame:
        """Split each residual into pure error and lack of fit.

        Taught in section 3.5 (More examples).

        Returns
        -------
        DataFrame
            A row for each point, sorted by X. The columns are `x`, `y`, `mean` (of Y at its
            level), `fitted`, `pure_error` (y − mean) and `lack_of_fit` (mean − fitted). The
            last two are not squared.
        """
        fit, order = self.fit, np.argsort(self.levels.of_row, kind="stable")
        y, fitted, pure = fit.y[order], fit.fitted.to_numpy()[order], self.pure_errors[order]
        means = y - pure if self.kept_parts else self.levels.means(fit.y, fit.weights)[self.levels.of_row[order]]
        columns = {"x": fit.x[order], "y": y, "mean": means, "fitted": fitted}
        parts = {"pure_error": pure, "lack_of_fit": without_noise(plain_line(fit), means - fitted)}
        return Table(columns | parts, index=[fit.rows.name(position) for position in order])

    def anova(self) -> pd.DataFrame:
        """Give the ANOVA table, with the error split into lack of fit and pure error.

        Taught in section 3.4 (The F test).

        Returns
        -------
        DataFrame
            The rows are "Regression", "Error", "Lack of fit", "Pure error" and "Total", or
            "Total (uncentred)" through the origin. The columns are `SS`, `df`, `MS`, `F` and
            `pvalue`. The F of "Regression" tests the slope against MSE, and the F of "Lack of
            fit" is this test's.
        """
        sources = sources_of(self.fit, {"Lack of fit": (self.sslf, self.df[0]), "Pure error": (self.sspe, self.df[1])})
        slope = {"Regression": "Error"} if "Regression" in sources else {}
        return anova_table(sources, slope | {"Lack of fit": "Pure error"})

    def _finding(self) -> str:
        return f"the level means lie further from the {self._model} than pure error explains"

    def _note(self) -> str:
        notes, alone = [source_note(self.fit)], int(np.sum(self.levels.counts == 1))
        if isinstance(self.fit, Curve):
            notes.append("For a nonlinear curve, F is a large-sample approximation.")
        if 2 * alone > self.c:
            lean = "so the test leans hard on normal errors of even spread"
            notes.append(f"{alone} of the {self.c} levels hold one point, {lean}.")
        return " ".join(notes).strip()

    def _figures(self) -> dict[str, object]:
        return {"levels": self.c, "SSLF": self.sslf, "SSPE": self.sspe} | super()._figures()

    def _working(self) -> list[Step]:
        fit, (df_lack, df_pure), kept = self.fit, self.df, len(self.kept_parts)
        line, full = r"\beta_0 + \beta_1 X" if fit.intercept else r"\beta_1 X", ""
        if not isinstance(fit, LeastSquares):
            line = r"f(X;\ \beta_0, \beta_1, \ldots)"
        elif fit.solution.added:
            line += r" + \beta_2 X^2" * fit.solution.has("square") + r" + \ldots" * (
                fit.parameters > 2 + _is_curved(fit)
            )
            full = " It keeps the other columns too." * bool(kept)
        full += " Every mean and sum is a weighted one." * fit.is_weighted
        w, mean = "w_{ij} " * fit.is_weighted, r"\hat{Y}_{ij}" if kept else r"\bar{Y}_j"
        sse, sspe = (tex(total, detail=max(self.sslf, 1e-6 * self.sspe)) for total in (self.fit.sse, self.sspe))
        return [
            Step(
                "Hypotheses",
                f"The reduced model is the {self._model}. The full model gives each level of X its own mean.{full}",
                rf"H_0: E\{{Y\}} = {line} \qquad H_a: E\{{Y\}} \ne {line}",
            ),
            Step(
                "Arrange the data by level",
                f"There are n = {self.fit.n} observations at c = {self.c} levels.",
                table=self.table.rename(columns=lambda name: name.replace("_", " ")),
            ),
            Step(
                "Pure error",
                "The scatter of replicates about their own mean, whatever the model.",
                rf"SSPE = \sum \sum {w}(Y_{{ij}} - {mean})^2 = {tex(self.sspe)} "
                rf"\qquad df = n - c{f' - {kept}' if kept else ''} = {df_pure}",
            ),
            Step(
                "Lack of fit",
                f"What is left of SSE = {number(self.fit.sse)}.",
                rf"SSLF = SSE - SSPE = {sse} - {sspe} = {tex(self.sslf)} "
                rf"\qquad df = c - {self.c - df_lack} = {df_lack}",
            ),
            Step(
                "Test statistic",
                "",
                rf"F^* = \frac{{MSLF}}{{MSPE}} = \frac{{{tex(self.sslf)}/{df_lack}}}{{{tex(self.sspe)}/{df_pure}}} "
                rf"= \frac{{{tex(self.mslf)}}}{{{tex(self.mspe)}}} = {tex(self.statistic)}",
            ),
        ]


def _require_replicated_levels(fit: Regression, c: int, df_pure: int) -> None:
    x_name = fit.x_variable.name
    if df_pure < 1:
        few = f"no value of '{x_name}' is repeated" if c == fit.n else "the added columns use them all up"
        instead = (
            _LOOK
            if _is_curved(fit) or not fit.intercept
            else "Look at the residual plot, or use slr.curvature_test({it})."
        )
        raise refusal(
            fit, f"The lack-of-fit test needs replicates, but {few}, so pure error cannot be measured.", instead
        )
    if fit.df <= df_pure and c == 2:
        raise DataError(
            f"The lack-of-fit test needs at least three levels of '{x_name}', and there are only two levels. "
            "A line always passes through two means exactly."
        )
    if fit.df <= df_pure:
        why = (
            f"This model can pass through the means at all {c} levels of '{x_name}', so no lack of fit is left to test."
        )
        raise refusal(fit, why, "More levels are needed; slr.diagnose({it}) makes the other checks.")


def _guard_against_rounding(fit: Regression, sspe: float, sslf: float) -> tuple[float, float]:
    """SSPE and SSLF with 0 for what would be 0 by hand, so that F* is never rounding noise over rounding noise."""
    if squares_are_noise(fit, sspe, fit.n):
        raise DataError(
            "There is no pure error: at each level the replicates have exactly the same y, so F* would divide "
            "by zero. Check whether rows were copied rather than measured again."
        )
    return float(sspe), 0.0 if squares_are_noise(fit, sslf, fit.n) else float(sslf)
