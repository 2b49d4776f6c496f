"""Weighted least squares: points with a large variance count for less."""

from functools import partial
from typing import Any

import numpy as np

from slrteach.display.steps import Step
from slrteach.display.text import number, term, tex
from slrteach.errors import DataError
from slrteach.hints.typed import students_word
from slrteach.stats.least_squares import Line, least_squares, without_rounding
from slrteach.stats.linear_model import checked, solve
from slrteach.stats.plumbing.building import remedied
from slrteach.stats.plumbing.guards import START_AGAIN, check_least_squares, plain_line, residuals_to_test
from slrteach.stats.plumbing.model import LinearModel
from slrteach.stats.regression import LeastSquares


def weighted(fit: LeastSquares, *, weights: Any = None) -> LinearModel:
    """Fit a line in which points with a large variance count for less.

    This is weighted least squares, a remedy for unequal variance. The plots and tests judge
    it by its weighted residuals, √w·e.

    Taught in section 5.2 (Weighted least squares).

    Parameters
    ----------
    fit : Fit or LinearModel
        The line from `slr.fit`, with an intercept or without, or a remedy such as
        `slr.quadratic(fit)`. Any weights that it has are replaced.
    weights : str or list of numbers, optional
        A column or values, above 0 and proportional to 1/variance, such as `1 / fit.x**2`.
        The default is 1/ŝ², where ŝ is a line through the absolute residuals, which must
        stay above 0. The standard errors then tend to be too small.

    Returns
    -------
    LinearModel
        `weights` has the weights used. Its `sse` and `mse` are weighted, so do not compare
        them with those of the plain line. `curve(x)` gives the fitted mean at an X.

        Like every remedy, it has `coefficients()`, `terms`, `sse`, `df`, `mse`, `x`,
        `fitted`, `residuals` and `conclusion`, and `steps()` shows the working.

    See Also
    --------
    sandwich : Keep the line, and mend only its standard errors.
    robust : Weights against outliers, and not for unequal variance.

    Examples
    --------
    >>> import slrteach as slr
    >>> films = slr.fit(slr.load("bollywood"), x="budget", y="gross")
    >>> slr.weighted(films, weights=1 / films.x**2).df
    53
    >>> slr.weighted(films, weights=1 / films.x**2).coefficients()["estimate"].round(3).tolist()
    [-4.664, 1.347]
    """
    old, spread = check_least_squares(fit, "Weighting", START_AGAIN).solution, None
    if weights is None:
        spread = _spread_of(fit)
        values = 1 / spread.height(fit.x) ** 2
        formula = rf"\hat{{s}}_i = {tex(spread.b0)} + {term(spread.b1)} X_i \qquad w_i = 1/\hat{{s}}_i^2"
        origin = Step("Weights", "Regress |e| on X to estimate how the spread changes.", formula)
    else:
        values, origin = fit.rows.complete_numbers(weights, "weights")[0], Step("Weights", "They were given.")
        if (values <= 0).any():
            raise DataError(f"Weights must be above 0, and are not in {fit.rows.describe(values <= 0)}.")
    solution = checked(solve(fit.x, fit.y, old.added, values, fit.intercept))
    b1, name = solution.estimates[int(fit.intercept)], "b1" if old.has("square") else "The slope"
    conclusion = f"{name} goes from {number(fit.b1)} to {number(b1)}; now check the weighted residuals √w·e."
    again = partial(weighted, weights=fit.rows.lasting(weights, "weights"))
    return remedied(fit, again, solution, conclusion, [origin], spread=spread)


def _spread_of(fit: LeastSquares) -> Line:
    residuals_to_test(fit, "Estimating weights")
    judged = ~fit.solution.set_aside
    spread = least_squares(fit.x[judged], np.abs(fit.solution.residuals[judged]))
    spread = without_rounding(spread, fit.x, plain_line(fit).rounding_noise)
    if (sd := spread.height(fit.x)).min() <= 0:
        raise DataError(
            "Weights cannot be estimated here: a line through the absolute residuals falls below 0 in "
            f"{fit.rows.describe(sd <= 0)}. Give your own, such as weights=1 / {students_word(fit, 'fit')}.x**2 when "
            "the spread is proportional to x."
        )
    return spread
