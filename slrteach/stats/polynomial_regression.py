"""Polynomial regression: add X² to the line, and test whether it is needed."""

from slrteach.display.result import frozen
from slrteach.display.steps import Step
from slrteach.display.text import tex
from slrteach.errors import DataError
from slrteach.stats.distributions import t_two_sided
from slrteach.stats.linear_model import Column
from slrteach.stats.plumbing.arguments import check_alpha
from slrteach.stats.plumbing.building import with_columns
from slrteach.stats.plumbing.guards import (
    START_AGAIN,
    adjusted,
    check_least_squares,
    refusal,
    require_intercept,
    residuals_to_test,
)
from slrteach.stats.plumbing.hypothesis_test import HypothesisTest
from slrteach.stats.plumbing.levels import has_three_levels
from slrteach.stats.plumbing.model import LinearModel, source_note
from slrteach.stats.regression import LeastSquares

_LOOK = "Look for a bend that is left in slr.plot.residuals({it})."


def quadratic(fit: LeastSquares) -> LinearModel:
    """Fit the parabola Y = β0 + β1·X + β2·X², for a relation that bends.

    It needs three levels of X.

    Taught in section 5.1 (Curves).

    Parameters
    ----------
    fit : Fit or LinearModel
        The line from `slr.fit`, or a least-squares remedy such as `slr.weighted(fit)`. It
        must have an intercept.

    Returns
    -------
    LinearModel
        `b2` in its `coefficients()` is positive for a bowl and negative for an arch.
        `curve(x)` gives the fitted mean at an X.

        Like every remedy, it has `coefficients()`, `terms`, `sse`, `df`, `mse`, `x`,
        `fitted`, `residuals` and `conclusion`, and `steps()` shows the working.

    See Also
    --------
    curvature_test : Test whether the X² term is needed.

    Examples
    --------
    >>> import slrteach as slr
    >>> bank = slr.fit(slr.load("bank"), x="min_deposit", y="new_accounts")
    >>> round(slr.quadratic(bank).sse, 1)
    2063.3
    """
    require_intercept(check_least_squares(fit, "A quadratic", START_AGAIN), "A quadratic")
    name, mean = fit.x_variable.name, fit.x.mean()
    if fit.solution.has("square"):
        raise refusal(fit, f"This model already has the square of '{name}'.", _LOOK)
    if not has_three_levels(fit.x):
        raise DataError(f"A curve needs at least three levels of '{name}', and there are only two levels.")
    square = Column((fit.x - mean) ** 2, f"{name} squared", "square", centre=mean)
    return with_columns(fit, quadratic, [square], "Treat X² as a second predictor, and minimise SSE as before.")


def curvature_test(fit: LeastSquares, *, alpha: float = 0.05) -> "CurvatureTest":
    """Test whether the relation bends, by adding an X² term to the line.

    H₀: β2 = 0 in Y = β0 + β1·X + β2·X² + ε. It needs three levels of X but no replicates,
    and it looks only for a parabola.

    Taught in section 3.5 (More examples).

    Parameters
    ----------
    fit : Fit or LinearModel
        The line from `slr.fit`, or a least-squares remedy such as `slr.weighted(fit)`. It
        must have an intercept.
    alpha : float, default 0.05
        The significance level: the chance of rejecting H₀ when it is true.

    Returns
    -------
    CurvatureTest
        `statistic` is t* = `b2`/`se_b2`, two-sided, on `df` = n − 3. It is positive when
        the curve bends upward like a bowl, and negative when it bends downward like an
        arch.

        Like every test, it has `name`, `pvalue`, `critical`, `alpha`, `reject` (True if
        `pvalue` ≤ `alpha`) and `conclusion`. `steps()` shows the working, and
        `at_alpha(alpha)` judges it at another level.

    See Also
    --------
    lack_of_fit : A test against other shapes too, which needs replicates.
    quadratic : Fit the curve itself.

    Examples
    --------
    >>> import slrteach as slr
    >>> women = slr.fit(slr.load("heights"), x="height", y="weight")
    >>> round(slr.curvature_test(women).statistic, 2)
    9.72
    """
    fit = check_least_squares(adjusted(fit), "The curvature test", _LOOK)
    residuals_to_test(fit, "The curvature test")
    if fit.solution.has("square"):
        raise refusal(fit, "This model has its X² term already.", "{it}.coefficients() tests it. " + _LOOK)
    model = quadratic(fit)
    if model.is_exact:
        raise DataError("A quadratic fits these data exactly: they are curved, with no scatter left to test against.")
    b2, se = model.estimates_and_errors[-1]
    t, pvalue = b2 / se, float(t_two_sided(b2 / se, model.df))
    return CurvatureTest(statistic=t, pvalue=pvalue, df=model.df, alpha=check_alpha(alpha), fit=fit, b2=b2, se_b2=se)


@frozen
class CurvatureTest(HypothesisTest):
    """The t test of H₀: an X² term is not needed, as `slr.curvature_test` gives it.

    Attributes
    ----------
    statistic : float
        t* = b2/s{b2}. It is positive when the curve bends upward like a bowl, and negative
        for an arch.
    pvalue : float
        The chance, if H₀ is true, of a statistic at least this extreme. A small one is
        evidence against H₀.
    df : int
        n − 3, less one for each further column that the fit has.
    critical : float
        t(1 − α/2; df). H₀ is rejected when |t*| exceeds it.
    alpha : float
        The significance level.
    reject : bool
        True if `pvalue` ≤ `alpha`. False does not prove H₀.
    conclusion : str
        The verdict in a sentence.
    name : str
        The test's name, with its variant.
    b2, se_b2 : float
        The coefficient of X² and its standard error.
    fit : Fit or LinearModel
        What was tested.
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

    fit: LeastSquares
    b2: float
    se_b2: float

    symbol = "t*"
    distribution = "t"
    assumption = "a straight line"

    @property
    def name(self) -> str:
        """The test's name, with its variant."""
        return "Curvature test (t test of a quadratic term)"

    def _finding(self) -> str:
        return f"the relation bends {'upward' if self.b2 > 0 else 'downward'}"

    def _note(self) -> str:
        return source_note(self.fit)

    def _working(self) -> list[Step]:
        count = self.fit.parameters + 1 if self.fit.solution.added else "Three"
        others = r" + \ldots" if self.fit.solution.added else ""
        return [
            Step(
                "Hypotheses",
                "Add X² to the model and ask whether it is needed.",
                rf"E\{{Y\}} = \beta_0 + \beta_1 X + \beta_2 X^2{others} "
                r"\qquad H_0: \beta_2 = 0 \qquad H_a: \beta_2 \ne 0",
            ),
            Step(
                "Test statistic",
                f"{count} coefficients leave n − {self.fit.parameters + 1} = {self.df} degrees of freedom.",
                rf"t^* = \frac{{b_2}}{{s\{{b_2\}}}} = \frac{{{tex(self.b2)}}}{{{tex(self.se_b2)}}} = "
                rf"{tex(self.statistic)}",
            ),
        ]
