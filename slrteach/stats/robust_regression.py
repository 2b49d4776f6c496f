"""Robust regression: points far from the line count for less."""

import numpy as np

from slrteach.display.steps import Step
from slrteach.display.text import number, tex
from slrteach.errors import DataError, warn
from slrteach.stats.fit import Fit
from slrteach.stats.plumbing.arrays import sum_of_squares
from slrteach.stats.plumbing.guards import is_noise, require_intercept, require_residuals
from slrteach.stats.plumbing.model import Model, Solution, regress
from slrteach.stats.plumbing.rounding import rounding_error
from slrteach.stats.weighted_least_squares import weighted_slope_step

HUBER_LIMIT = 1.345
# The median of |z|, rounded as in the textbook and in R.
NORMAL_MEDIAN_SIZE = 0.6745
MOST_PASSES = 200


def robust(fit: Fit) -> Model:
    """Fit a line in which points far from the line count for less.

    This is Huber's line, with the limit 1.345 and up to 200 passes. It resists an outlying
    Y, but a point with an extreme X can still pull it. The standard errors are large-sample
    approximations.

    Taught in section 5.5 (Outliers).

    Parameters
    ----------
    fit : Fit
        The line, from `slr.fit`. It must have an intercept.

    Returns
    -------
    Model
        `weights` is 1 for a point near the line, and falls towards 0 for one far from it.
        Its `sse` and `mse` are not weighted. `curve(x)` gives the fitted mean at an X.

        Like every remedy, it has `coefficients()`, `terms`, `sse`, `df`, `mse`, `x`,
        `fitted`, `residuals` and `conclusion`, and `steps()` shows the working.

    See Also
    --------
    sandwich : What other programs call robust standard errors.

    Examples
    --------
    >>> import slrteach as slr
    >>> films = slr.fit(slr.load("bollywood"), x="budget", y="gross")
    >>> films.rows.name(slr.robust(films).weights.argmin())
    'Kochadaiiyaan (All Languages India)'
    """
    require_intercept(fit, "A robust fit")
    residuals = require_residuals(fit, "A robust fit")
    for _ in range(MOST_PASSES):
        scale = np.median(np.abs(residuals)) / NORMAL_MEDIAN_SIZE
        if is_noise(fit, scale):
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
            weighted_slope_step(fit, weights),
        ],
        curve=lambda x: b0 + b1 * x,
        weights=weights,
        refit=robust,
        variance=float(variance),
    )
