"""Polynomial regression: add X² to the line, and test whether it is needed."""

import numpy as np

from slrteach.display.result import frozen
from slrteach.display.steps import Step
from slrteach.display.text import tex
from slrteach.errors import DataError
from slrteach.stats.distributions import t_two_sided
from slrteach.stats.fit import Fit
from slrteach.stats.plumbing.arguments import check_alpha
from slrteach.stats.plumbing.arrays import centred
from slrteach.stats.plumbing.guards import require_intercept, require_residuals
from slrteach.stats.plumbing.hypothesis_test import HypothesisTest
from slrteach.stats.plumbing.levels import has_three_levels
from slrteach.stats.plumbing.model import Model, compare_sse, regress


def quadratic(fit: Fit) -> Model:
    """Fit the parabola Y = β0 + β1·X + β2·X², for a relation that bends.

    It needs three levels of X.

    Taught in section 5.1 (Curves).

    Parameters
    ----------
    fit : Fit
        The line, from `slr.fit`. It must have an intercept.

    Returns
    -------
    Model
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
    require_intercept(fit, "A quadratic")
    name, mean = fit.x_variable.name, fit.x.mean()
    if not has_three_levels(fit.x):
        raise DataError(f"A curve needs at least three levels of '{name}', and there are only two levels.")
    # X and X² are nearly the same column when X is far from 0, so fit about the mean and expand afterwards.
    about_mean = regress([centred(fit.x), centred(fit.x) ** 2], fit.y)
    expand = np.array([[1, -mean, mean**2], [0, 1, -2 * mean], [0, 0, 1]])
    model = r"Y_i = \beta_0 + \beta_1 X_i + \beta_2 X_i^2 + \varepsilon_i"
    return Model(
        fit=fit,
        name=f"Quadratic regression of {fit.y_variable.name} on {name}",
        terms=["intercept", name, f"{name} squared"],
        solution=about_mean.in_terms_of(expand),
        conclusion=compare_sse(fit, about_mean.sse),
        working=[Step("Model", "Treat X² as a second predictor, and minimise SSE as before.", model)],
        curve=lambda x: np.polynomial.polynomial.polyval(x - mean, about_mean.estimates),
        leverage=lambda x: about_mean.unit_variance(np.ones_like(x), x - mean, (x - mean) ** 2),
    )


def curvature_test(fit: Fit, *, alpha: float = 0.05) -> "CurvatureTest":
    """Test whether the relation bends, by adding an X² term to the line.

    H₀: β2 = 0 in Y = β0 + β1·X + β2·X² + ε. It needs three levels of X but no replicates,
    and it looks only for a parabola.

    Taught in section 3.5 (More examples).

    Parameters
    ----------
    fit : Fit
        The line, from `slr.fit`. It must have an intercept.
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
    require_residuals(fit, "The curvature test")
    model = quadratic(fit)
    if model.is_exact:
        raise DataError("A quadratic fits these data exactly: they are curved, with no scatter left to test against.")
    b2, se = model.estimates_and_errors[2]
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
        n − 3.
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
    fit : Fit
        The line that was given.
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

    fit: Fit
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

    def _working(self) -> list[Step]:
        return [
            Step(
                "Hypotheses",
                "Add X² to the model and ask whether it is needed.",
                r"E\{Y\} = \beta_0 + \beta_1 X + \beta_2 X^2 \qquad H_0: \beta_2 = 0 \qquad H_a: \beta_2 \ne 0",
            ),
            Step(
                "Test statistic",
                f"Three coefficients leave n − 3 = {self.df} degrees of freedom.",
                rf"t^* = \frac{{b_2}}{{s\{{b_2\}}}} = \frac{{{tex(self.b2)}}}{{{tex(self.se_b2)}}} = "
                rf"{tex(self.statistic)}",
            ),
        ]
