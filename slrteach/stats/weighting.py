"""Remedies that let some points count for less: weighted least squares and a robust fit."""

from typing import Any

import numpy as np

from slrteach.display.steps import Step
from slrteach.display.text import number, term, tex
from slrteach.errors import DataError, warn
from slrteach.stats.arrays import Floats, denoised, rounding_error, sum_of_squares
from slrteach.stats.fit import Fit, require_intercept, require_residuals
from slrteach.stats.least_squares import least_squares, without_rounding
from slrteach.stats.model import Model, Solution, regress

HUBER_LIMIT = 1.345
# The median of |z|, rounded as in the textbook and in R.
NORMAL_MEDIAN_SIZE = 0.6745
MOST_PASSES = 200


def _weighted_slope(fit: Fit, weights: Floats) -> Step:
    dx, dy = fit.x - np.average(fit.x, weights=weights), fit.y - np.average(fit.y, weights=weights)
    sxy = denoised((weights * dx * dy).sum(), (weights * np.abs(dx)).sum() * rounding_error(fit.y))
    sxx = (weights * dx**2).sum()
    return Step(
        "Weighted least squares",
        "Minimise Σw·e². The formulas are the usual ones, with weighted sums and weighted means.",
        r"b_1 = \frac{\sum w_i (X_i - \bar{X}_w)(Y_i - \bar{Y}_w)}{\sum w_i (X_i - \bar{X}_w)^2} = "
        rf"\frac{{{tex(sxy)}}}{{{tex(sxx)}}} = {tex(sxy / sxx)}",
    )


def _estimated_weights(fit: Fit) -> tuple[Floats, Step]:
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
    return 1 / sd**2, Step("Weights", "Regress |e| on X to estimate how the spread changes.", formula)


def weighted(fit: Fit, *, weights: Any = None) -> Model:
    """Weighted least squares. `weights` (a column or values) should be proportional to 1/variance.

    By default they are estimated from a line through the absolute residuals.

    >>> import slrteach as slr
    >>> films = slr.fit(slr.load("bollywood"), x="budget", y="gross")
    >>> slr.weighted(films, weights=1 / films.x**2).df
    53
    """
    require_intercept(fit, "Weighted least squares")
    if weights is None:
        values, origin = _estimated_weights(fit)
    else:
        values, origin = fit.rows.complete_numbers(weights, "weights")[0], Step("Weights", "They were given.")
        if (values <= 0).any():
            raise DataError(f"Weights must be above 0, and are not in {fit.rows.describe(values <= 0)}.")
    solution = regress([fit.x], fit.y, values)
    b0, b1 = solution.estimates
    return Model(
        fit=fit,
        name=f"Weighted least squares of {fit.y_variable.name} on {fit.x_variable.name}",
        terms=["intercept", fit.x_variable.name],
        solution=solution,
        conclusion=f"The slope goes from {number(fit.b1)} to {number(b1)}; now check the weighted residuals √w·e.",
        working=[origin, _weighted_slope(fit, values)],
        curve=lambda x: b0 + b1 * x,
        weights=values,
    )


def robust(fit: Fit) -> Model:
    """Huber's robust line, as R's MASS::rlm fits it: points far from the line get less weight.

    >>> import slrteach as slr
    >>> films = slr.fit(slr.load("bollywood"), x="budget", y="gross")
    >>> films.rows.name(slr.robust(films).weights.argmin())
    'Kochadaiiyaan (All Languages India)'
    """
    require_intercept(fit, "A robust fit")
    residuals = require_residuals(fit, "A robust fit")
    for _ in range(MOST_PASSES):
        scale = np.median(np.abs(residuals)) / NORMAL_MEDIAN_SIZE
        if scale <= fit.rounding_noise:
            raise DataError(
                "More than half of the points lie exactly on one line, so a robust fit has no scatter to "
                "measure the others against. Look at the others one by one."
            )
        weights = HUBER_LIMIT / np.maximum(np.abs(residuals / scale), HUBER_LIMIT)
        previous, solution = residuals, regress([fit.x], fit.y, weights)
        residuals = solution.residuals
        if np.abs(residuals - previous).max() <= 1e-9 * scale + rounding_error(fit.y):
            break
    else:
        warn(f"The robust fit had not settled after {MOST_PASSES} passes, so treat its figures as rough.")
    b0, b1 = solution.estimates
    full_weight = np.mean(weights == 1)
    # Huber's large-sample variance, with his small-sample correction.
    correction = 1 + 2 / (fit.n - 1) * (1 - full_weight) / full_weight
    variance = sum_of_squares(weights * residuals) / fit.df * (correction / full_weight) ** 2
    unweighted = regress([fit.x], fit.y).unit_covariance
    rule = rf"w_i = \min\left(1,\ \frac{{{HUBER_LIMIT} \, \hat{{s}}}}{{|e_i|}}\right) \qquad \hat{{s}} = "
    rule += rf"\frac{{\text{{median}} |e_i|}}{{{NORMAL_MEDIAN_SIZE}}} = {tex(scale)}"
    return Model(
        fit=fit,
        name=f"Robust (Huber) regression of {fit.y_variable.name} on {fit.x_variable.name}",
        terms=["intercept", fit.x_variable.name],
        solution=Solution(solution.estimates, unweighted, residuals, float(sum_of_squares(residuals)), fit.df),
        conclusion=(
            f"The slope goes from {number(fit.b1)} to {number(b1)}, with {(weights < 1).sum()} of {fit.n} points "
            "given less than full weight."
        ),
        working=[
            Step("Weights", "Weigh each point by its residual, refit, and repeat until nothing changes.", rule),
            _weighted_slope(fit, weights),
        ],
        curve=lambda x: b0 + b1 * x,
        weights=weights,
        variance=float(variance),
    )
