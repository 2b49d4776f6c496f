"""The Breusch–Pagan test: do the squared residuals rise or fall with X?

Regress e² on X, and call that line's regression sum of squares SSR*. Then

    X² = (SSR*/2) / (SSE/n)²,   on one degree of freedom. Koenker's studentized form is n·R² of that line.
"""

import numpy as np

from slrteach.display.result import frozen
from slrteach.display.steps import Step
from slrteach.display.text import tex
from slrteach.errors import DataError
from slrteach.stats.distributions import chi2_above
from slrteach.stats.least_squares import Line, least_squares, without_rounding
from slrteach.stats.plumbing.arguments import check_alpha, check_flag
from slrteach.stats.plumbing.arrays import FloatOrArray, Floats
from slrteach.stats.plumbing.guards import is_noise, residuals_to_test
from slrteach.stats.plumbing.hypothesis_test import HypothesisTest
from slrteach.stats.plumbing.residuals import HasResiduals


def regress_squares(x: Floats, residuals: Floats) -> Line:
    return least_squares(x, residuals**2)


def chi_square(squares: Line, studentize: bool) -> FloatOrArray:
    ssr_star = squares.b1 * squares.sxy
    if studentize:
        return squares.n * ssr_star / (ssr_star + squares.sse)
    sse_over_n = squares.y_centre  # the mean of the squared residuals
    return (ssr_star / 2) / sse_over_n**2


def breusch_pagan(fit: HasResiduals, *, studentize: bool = False, alpha: float = 0.05) -> "BreuschPagan":
    """Test whether the error variance rises or falls with X.

    H₀: the error variance is constant, which is γ1 = 0 in log σ² = γ0 + γ1·X. The test
    regresses the squared residuals on X. Both of its forms need a large sample.

    Taught in section 2.4 (The Breusch–Pagan test).

    Parameters
    ----------
    fit : Fit, Model or GivenResiduals
        The line from `slr.fit`, a remedy such as `slr.weighted(fit)`, or
        `slr.given_residuals(…)`.
    studentize : bool, default False
        False gives the textbook's (SSR*/2)/(SSE/n)², which needs normal errors. True gives
        Koenker's n·R², which does not, and is the default of R and statsmodels.
    alpha : float, default 0.05
        The significance level: the chance of rejecting H₀ when it is true.

    Returns
    -------
    BreuschPagan
        `statistic` is X², on `df` = 1. A large one rejects, whether the spread grows or
        shrinks. `ssr_star` is SSR*, the regression sum of squares of the squared residuals
        on X, and `studentize` says which form was used.

        Like every test, it has `name`, `pvalue`, `critical`, `alpha`, `reject` (True if
        `pvalue` ≤ `alpha`) and `conclusion`. `steps()` shows the working, and
        `at_alpha(alpha)` judges it at another level.

    See Also
    --------
    brown_forsythe : The same question by two groups, with no need for normal errors.

    Examples
    --------
    >>> import slrteach as slr
    >>> films = slr.fit(slr.load("bollywood"), x="budget", y="gross")
    >>> round(slr.breusch_pagan(films).statistic, 4)
    32.2279
    """
    residuals = residuals_to_test(fit, "The Breusch–Pagan test")
    studentize = check_flag(studentize, "studentize")
    squares = _guard_against_rounding(fit, regress_squares(fit.x, residuals), studentize)
    x2 = float(chi_square(squares, studentize))
    pvalue, alpha = float(chi2_above(x2, 1)), check_alpha(alpha)
    return BreuschPagan(statistic=x2, pvalue=pvalue, df=1, alpha=alpha, fit=fit, studentize=studentize, squares=squares)


@frozen
class BreuschPagan(HypothesisTest):
    """The Breusch–Pagan test of H₀: the error variance is constant, as `slr.breusch_pagan` gives it.

    Attributes
    ----------
    statistic : float
        X² = (SSR*/2)/(SSE/n)², or n·R² if studentized. A large one rejects, whether the
        spread grows or shrinks.
    pvalue : float
        The chance, if H₀ is true, of a statistic at least this extreme. A small one is
        evidence against H₀.
    df : int
        1.
    critical : float
        χ²(1 − α; 1). H₀ is rejected when X² exceeds it.
    alpha : float
        The significance level.
    reject : bool
        True if `pvalue` ≤ `alpha`. False does not prove H₀.
    conclusion : str
        The verdict in a sentence.
    name : str
        The test's name, with its variant.
    ssr_star : float
        SSR*, the regression sum of squares of the squared residuals on X.
    studentize : bool
        True for Koenker's form, and False for the textbook's.
    fit : Fit, Model or GivenResiduals
        What was tested.
    squares : Line
        Internal: the line through the squared residuals.
    symbol, distribution, assumption, side
        Internal: how the statistic, its distribution, H₀ and the tail that rejects are
        worded and drawn.

    Methods
    -------
    steps()
        Show the calculation by hand, with this data's numbers.
    at_alpha(alpha)
        Judge the same test at another significance level.
    """

    fit: HasResiduals
    studentize: bool
    squares: Line

    symbol = "X²"
    distribution = "χ²"
    assumption = "constant variance"

    @property
    def name(self) -> str:
        """The test's name, with its variant."""
        return f"Breusch–Pagan test ({'studentized, Koenker' if self.studentize else 'textbook form, not studentized'})"

    @property
    def ssr_star(self) -> float:
        """SSR*, the regression sum of squares of the squared residuals on X."""
        return float(self.squares.b1 * self.squares.sxy)

    def _finding(self) -> str:
        return f"the spread {'grows' if self.squares.b1 > 0 else 'shrinks'} as {self.fit.x_variable.name} rises"

    def _note(self) -> str:
        if self.studentize:
            return "A large-sample test. This form does not need normal errors, and is what R and statsmodels give."
        return "This form assumes a large sample and normal errors. R and statsmodels default to studentize=True."

    def _working(self) -> list[Step]:
        n, ssr_star = self.fit.n, tex(self.ssr_star)
        if self.studentize:
            total = tex(self.ssr_star + self.squares.sse)
            formula = rf"n \frac{{SSR^*}}{{SSTO^*}} = {n} \times \frac{{{ssr_star}}}{{{total}}}"
            remark = "n times the R² of that regression."
        else:
            formula = rf"\frac{{SSR^*/2}}{{(SSE/n)^2}} = \frac{{{ssr_star}/2}}{{({tex(self.fit.sse)}/{n})^2}}"
            remark = "SSE is Σe², from the original fit. It is divided by n, not by its degrees of freedom."
        return [
            Step(
                "Hypotheses",
                "Let the variance depend on X. It is constant when γ₁ = 0.",
                r"\log \sigma_i^2 = \gamma_0 + \gamma_1 X_i \qquad H_0: \gamma_1 = 0 \qquad H_a: \gamma_1 \ne 0",
            ),
            Step(
                "Regress the squared residuals on X",
                "SSR* is the regression sum of squares of this second line.",
                r"SSR^* = \frac{\left(\sum (X_i - \bar{X}) e_i^2\right)^2}{S_{xx}} = "
                rf"\frac{{({tex(self.squares.sxy)})^2}}{{{tex(self.squares.sxx)}}} = {ssr_star}",
            ),
            Step("Test statistic", remark, rf"X^2 = {formula} = {tex(self.statistic)}"),
        ]


def _guard_against_rounding(fit: HasResiduals, squares: Line, studentize: bool) -> Line:
    """The line through the squared residuals, flat if it would be flat by hand."""
    if studentize and is_noise(fit, np.ptp(np.abs(fit.e))):
        raise DataError(
            "Every residual has the same size, so the studentized Breusch–Pagan statistic is 0/0. "
            "Nothing here suggests unequal variance."
        )
    noise_in_squares = 2 * fit.s * fit.rounding_noise
    return without_rounding(squares, fit.x, noise_in_squares)
