"""Weighted least squares: points with a large variance count for less."""

from collections.abc import Callable
from typing import Any

import numpy as np

from slrteach.display.steps import Step
from slrteach.display.text import number, term, tex
from slrteach.errors import DataError
from slrteach.stats.fit import Fit
from slrteach.stats.least_squares import least_squares, without_rounding
from slrteach.stats.plumbing.arrays import Floats
from slrteach.stats.plumbing.guards import require_intercept, require_residuals
from slrteach.stats.plumbing.model import Model, regress
from slrteach.stats.plumbing.rounding import denoised, rounding_error

ESTIMATED_WEIGHTS = "The standard errors treat the estimated weights as known, so they tend to be too small."


def weighted(fit: Fit, *, weights: Any = None) -> Model:
    """Fit a line in which points with a large variance count for less.

    This is weighted least squares, a remedy for unequal variance. The plots and tests judge
    it by its weighted residuals, √w·e.

    Taught in section 5.2 (Weighted least squares).

    Parameters
    ----------
    fit : Fit
        The line, from `slr.fit`. It must have an intercept.
    weights : str or list of numbers, optional
        A column or values, above 0 and proportional to 1/variance, such as `1 / fit.x**2`.
        The default is 1/ŝ², where ŝ is a line through the absolute residuals, which must
        stay above 0. The standard errors then tend to be too small.

    Returns
    -------
    Model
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
    require_intercept(fit, "Weighted least squares")
    weight_at = None
    if weights is None:
        weight_at, origin = _estimated_weights(fit)
        values = weight_at(fit.x)
    else:
        values, origin = fit.rows.complete_numbers(weights, "weights")[0], Step("Weights", "They were given.")
        if (values <= 0).any():
            raise DataError(f"Weights must be above 0, and are not in {fit.rows.describe(values <= 0)}.")
    solution = regress([fit.x], fit.y, values)
    b0, b1 = solution.estimates
    centre = np.average(fit.x, weights=values)
    return Model(
        fit=fit,
        name=f"Weighted least squares of {fit.y_variable.name} on {fit.x_variable.name}",
        terms=["intercept", fit.x_variable.name],
        solution=solution,
        conclusion=f"The slope goes from {number(fit.b1)} to {number(b1)}; now check the weighted residuals √w·e.",
        working=[origin, weighted_slope_step(fit, values)],
        curve=lambda x: b0 + b1 * x,
        leverage=lambda x: 1 / values.sum() + (x - centre) ** 2 / (values * (fit.x - centre) ** 2).sum(),
        weights=values,
        weight_at=weight_at,
        note="" if weight_at is None else ESTIMATED_WEIGHTS,
    )


def _estimated_weights(fit: Fit) -> tuple[Callable[[Floats], Floats], Step]:
    spread = least_squares(fit.x, np.abs(require_residuals(fit, "Estimating weights")))
    spread = without_rounding(spread, fit.x, fit.rounding_noise)
    sd = spread.height(fit.x)
    if sd.min() <= 0:
        raise DataError(
            "Weights cannot be estimated here: a line through the absolute residuals falls below 0 in "
            f"{fit.rows.describe(sd <= 0)}. Give your own, such as weights=1 / fit.x**2 when the spread is "
            "proportional to x."
        )
    formula = rf"\hat{{s}}_i = {tex(spread.b0)} + {term(spread.b1)} X_i \qquad w_i = 1/\hat{{s}}_i^2"
    step = Step("Weights", "Regress |e| on X to estimate how the spread changes.", formula)
    # Beyond the data the line may fall to 0, and there it gives no weight.
    return lambda x: 1 / np.where(spread.height(x) > 0, spread.height(x), np.nan) ** 2, step


def weighted_slope_step(fit: Fit, weights: Floats) -> Step:
    dx, dy = fit.x - np.average(fit.x, weights=weights), fit.y - np.average(fit.y, weights=weights)
    sxy = denoised((weights * dx * dy).sum(), (weights * np.abs(dx)).sum() * rounding_error(fit.y))
    sxx = (weights * dx**2).sum()
    return Step(
        "Weighted least squares",
        "Minimise Σw·e². The formulas are the usual ones, with weighted sums and weighted means.",
        r"b_1 = \frac{\sum w_i (X_i - \bar{X}_w)(Y_i - \bar{Y}_w)}{\sum w_i (X_i - \bar{X}_w)^2} = "
        rf"\frac{{{tex(sxy)}}}{{{tex(sxx)}}} = {tex(sxy / sxx)}",
    )
