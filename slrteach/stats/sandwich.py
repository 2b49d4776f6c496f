"""The sandwich standard error (HC3): keep the line, and let each point's residual speak for its own variance.

The slope is ΣkY, so its variance is Σk²σ². Where the usual formula puts MSE for every σ², this puts (e/(1 − h))².
"""

from slrteach.display.text import number
from slrteach.stats.plumbing.building import as_sandwich, remedied
from slrteach.stats.plumbing.guards import check_least_squares, for_coefficients, residuals_to_test
from slrteach.stats.plumbing.model import LinearModel
from slrteach.stats.regression import LeastSquares


def sandwich(fit: LeastSquares) -> LinearModel:
    """Keep the line, and give it standard errors that allow for unequal variance.

    These are the HC3 standard errors, with t on the fit's degrees of freedom. They need a
    large sample and independent errors. It is an error if a point has leverage 1, or if all
    the scatter lies at one X.

    Taught in section 5.7 (Keep the line, mend its standard error).

    Parameters
    ----------
    fit : Fit or LinearModel
        The line from `slr.fit`, or a least-squares remedy such as `slr.weighted(fit)`.

    Returns
    -------
    LinearModel
        Its `coefficients()` has the line's own estimates, with new standard errors, tests
        and intervals. `slr.slope_test`, `slr.joint_intervals` and `slr.mean_intervals` use
        them.

        Like every remedy, it has `coefficients()`, `terms`, `sse`, `df`, `mse`, `x`,
        `fitted`, `residuals` and `conclusion`, and `steps()` shows the working.

    See Also
    --------
    robust : A new line that resists outliers.
    weighted : A new line that allows for unequal variance.

    Examples
    --------
    >>> import slrteach as slr
    >>> films = slr.fit(slr.load("bollywood"), x="budget", y="gross")
    >>> slr.sandwich(films).coefficients()["se"].round(4).tolist()
    [7.4199, 0.2567]
    """
    instead = for_coefficients(fit)
    residuals_to_test(check_least_squares(fit, "The sandwich standard error", instead), "The sandwich standard error")
    solution = as_sandwich(fit, fit.solution)
    se, name = number(solution.errors[int(fit.intercept)]), "b1" if solution.has("square") else "The slope"
    conclusion = f"{name} stays at {number(fit.b1)}; its standard error goes from {number(fit.se_b1)} to {se}."
    return remedied(fit, sandwich, solution, conclusion)
