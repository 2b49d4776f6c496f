"""The F test for lack of fit: do the level means lie further from the line than pure error explains?

With n points at c levels of X, SSE splits into pure error and lack of fit: SSE = SSPE + SSLF. Then

    F* = (SSLF / (c − 2)) / (SSPE / (n − c)),   with c − 1 in place of c − 2 through the origin.
"""

import numpy as np
import pandas as pd

from slrteach.display.frame import Table
from slrteach.display.result import frozen
from slrteach.display.steps import Step
from slrteach.display.text import number, tex
from slrteach.errors import DataError
from slrteach.stats.distributions import f_above, f_power
from slrteach.stats.fit import Fit
from slrteach.stats.general_linear_test import f_ratio
from slrteach.stats.least_squares import least_squares
from slrteach.stats.plumbing.arguments import check_alpha
from slrteach.stats.plumbing.arrays import FloatOrArray, Floats, sum_of_squares
from slrteach.stats.plumbing.guards import check_fit, squares_are_noise, without_noise
from slrteach.stats.plumbing.hypothesis_test import HypothesisTest
from slrteach.stats.plumbing.levels import Levels, find_levels
from slrteach.stats.plumbing.tables import anova_table


def split_error(levels: Levels, residuals: Floats) -> tuple[FloatOrArray, FloatOrArray]:
    """SSPE = ΣΣ(Yij − Ȳj)² and SSLF = Σnj(Ȳj − Ŷj)². The mean residual at a level is Ȳj − Ŷj."""
    gaps = levels.means(residuals)
    sspe = sum_of_squares(residuals - gaps[..., levels.of_row])
    sslf = (levels.counts * gaps**2).sum(axis=-1)
    return sspe, sslf


def lack_of_fit(fit: Fit, *, alpha: float = 0.05) -> "LackOfFit":
    """Test whether a straight line is the right shape, using repeated values of X.

    H₀: the mean of Y is a straight line in X. It needs three levels of X (two through the
    origin), and replicates whose Y values differ. It sees a wrong shape only at the levels
    used, and where most levels hold one point it leans hard on normal errors.

    Taught in sections 3.3 (Pure error and lack of fit) and 3.4 (The F test).

    Parameters
    ----------
    fit : Fit
        The line, from `slr.fit`.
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
    check_fit(fit).require_scatter("The lack-of-fit test")
    levels = _replicated_levels(fit)
    sspe, sslf = _guard_against_rounding(fit, *split_error(levels, fit.line.residuals))
    c = len(levels.values)
    df = (c - fit.line.parameters, fit.n - c)
    f = float(f_ratio(sse_reduced=sspe + sslf, df_reduced=fit.df, sse_full=sspe, df_full=fit.n - c))
    pvalue, alpha = float(f_above(f, *df)), check_alpha(alpha)
    return LackOfFit(statistic=f, pvalue=pvalue, df=df, alpha=alpha, fit=fit, levels=levels, sspe=sspe, sslf=sslf)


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
        (c − 2, n − c), or (c − 1, n − c) through the origin.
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
    fit : Fit
        The line that was given.
    levels : Levels
        Internal: which rows are at each level.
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
    fit: Fit
    levels: Levels
    sspe: float
    sslf: float

    symbol = "F*"
    distribution = "F"
    assumption = "a straight line"

    @property
    def name(self) -> str:
        """The test's name, with its variant."""
        return "F test for lack of fit" + ("" if self.fit.intercept else " of a line through the origin")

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
        fit, levels = self.fit, self.levels
        means, fitted = levels.means(fit.y), without_noise(fit, fit.line.height(levels.values))
        columns = {
            "n": levels.counts,
            "mean": means,
            "fitted": fitted,
            "pure_error": np.bincount(levels.of_row, without_noise(fit, fit.y - means[levels.of_row]) ** 2),
            "lack_of_fit": levels.counts * without_noise(fit, means - fitted) ** 2,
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
        y, fitted = fit.y[order], fit.line.height(fit.x[order])
        means = self.levels.means(fit.y)[self.levels.of_row[order]]
        columns = {"x": fit.x[order], "y": y, "mean": means, "fitted": fitted}
        parts = {"pure_error": without_noise(fit, y - means), "lack_of_fit": without_noise(fit, means - fitted)}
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
        fit = self.fit
        sources = {
            "Regression": (fit.ssr, 1),
            "Error": (fit.sse, fit.df),
            "Lack of fit": (self.sslf, self.df[0]),
            "Pure error": (self.sspe, self.df[1]),
            "Total" if fit.intercept else "Total (uncentred)": (fit.ssto, fit.df + 1),
        }
        return anova_table(sources, {"Regression": "Error", "Lack of fit": "Pure error"})

    def _finding(self) -> str:
        return "the level means lie further from the line than pure error explains"

    def _note(self) -> str:
        alone = int(np.sum(self.levels.counts == 1))
        if 2 * alone <= self.c:
            return ""
        return f"{alone} of the {self.c} levels hold one point, so the test leans hard on normal errors of even spread."

    def _figures(self) -> dict[str, object]:
        return {"levels": self.c, "SSLF": self.sslf, "SSPE": self.sspe} | super()._figures()

    def _working(self) -> list[Step]:
        p, (df_lack, df_pure) = self.fit.line.parameters, self.df
        line = r"\beta_0 + \beta_1 X" if self.fit.intercept else r"\beta_1 X"
        sse, sspe = (tex(total, detail=max(self.sslf, 1e-6 * self.sspe)) for total in (self.fit.sse, self.sspe))
        return [
            Step(
                "Hypotheses",
                "The reduced model is the line. The full model gives each level of X its own mean.",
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
                rf"SSPE = \sum \sum (Y_{{ij}} - \bar{{Y}}_j)^2 = {tex(self.sspe)} \qquad df = n - c = {df_pure}",
            ),
            Step(
                "Lack of fit",
                f"What is left of SSE = {number(self.fit.sse)}.",
                rf"SSLF = SSE - SSPE = {sse} - {sspe} = {tex(self.sslf)} \qquad df = c - {p} = {df_lack}",
            ),
            Step(
                "Test statistic",
                "",
                rf"F^* = \frac{{MSLF}}{{MSPE}} = \frac{{{tex(self.sslf)}/{df_lack}}}{{{tex(self.sspe)}/{df_pure}}} "
                rf"= \frac{{{tex(self.mslf)}}}{{{tex(self.mspe)}}} = {tex(self.statistic)}",
            ),
        ]


def _replicated_levels(fit: Fit) -> Levels:
    levels, x_name = find_levels(fit.x), fit.x_variable.name
    c = len(levels.values)
    if c == fit.n:
        raise DataError(
            f"The lack-of-fit test needs replicates, but no value of '{x_name}' is repeated, so pure error "
            "cannot be measured. Look at the residual plot, or use slr.curvature_test."
        )
    if c <= fit.line.parameters:
        raise DataError(
            f"The lack-of-fit test needs at least three levels of '{x_name}', and there are only two levels. "
            "A line always passes through two means exactly."
        )
    return levels


def _guard_against_rounding(fit: Fit, sspe: float, sslf: float) -> tuple[float, float]:
    """SSPE and SSLF with 0 for what would be 0 by hand, so that F* is never rounding noise over rounding noise."""
    if squares_are_noise(fit, sspe, fit.n):
        raise DataError(
            "There is no pure error: at each level the replicates have exactly the same y, so F* would divide "
            "by zero. Check whether rows were copied rather than measured again."
        )
    return float(sspe), 0.0 if squares_are_noise(fit, sslf, fit.n) else float(sslf)
