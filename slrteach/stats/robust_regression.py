"""Robust regression: points far from the line count for less."""

import numpy as np

from slrteach.display.result import frozen
from slrteach.display.steps import Step
from slrteach.display.text import number, tex
from slrteach.errors import DataError, warn
from slrteach.stats.fit import Fit
from slrteach.stats.least_squares import Line, least_squares, without_rounding
from slrteach.stats.plumbing.arrays import FloatOrArray, Floats, read_only, sum_of_squares
from slrteach.stats.plumbing.guards import START_AGAIN, check_fit, require_intercept, residuals_to_test
from slrteach.stats.plumbing.model import ApproximateModel, Model
from slrteach.stats.plumbing.model_steps import weighted_slope_step
from slrteach.stats.plumbing.rounding import rounding_error

HUBER_LIMIT = 1.345
# The median of |z|, rounded as in the textbook and in R.
NORMAL_MEDIAN_SIZE = 0.6745
MOST_PASSES = 200
CAUTION = (
    "These large-sample standard errors need constant variance. If the spread changes with X they can be far too "
    "small, and slr.bootstrap of this result gives safer ones."
)


def huber(x: Floats, y: Floats, noise: float) -> tuple[Line, Floats, FloatOrArray, bool]:
    """The line, the weights and ŝ, and whether they settled. With no scatter beyond `noise` they are NaN."""
    line, rounding = least_squares(x, y), rounding_error(y)
    for _ in range(MOST_PASSES):
        scale = np.median(np.abs(line.residuals), axis=-1) / NORMAL_MEDIAN_SIZE
        scale = np.where(scale > noise, scale, np.nan)
        weights = HUBER_LIMIT / np.maximum(np.abs(line.residuals / scale[..., None]), HUBER_LIMIT)
        previous, line = line, least_squares(x, y, weights=weights)
        if not (np.abs(line.residuals - previous.residuals).max(axis=-1) > 1e-9 * scale + rounding).any():
            return line, weights, scale[()], True
    return line, weights, scale[()], False


def robust(fit: Fit) -> Model:
    """Fit a line in which points far from the line count for less.

    This is Huber's line, with the limit 1.345 and up to 200 passes. It resists an outlying
    Y, but a point with an extreme X can still pull it. The standard errors are large-sample
    approximations that need constant variance; `slr.bootstrap` of the result does not.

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
    require_intercept(check_fit(fit, START_AGAIN), "A robust fit")
    residuals_to_test(fit, "A robust fit")
    line, weights, scale, has_settled = huber(fit.x, fit.y, fit.rounding_noise)
    if np.isnan(scale):
        raise DataError(
            "More than half of the points lie exactly on one line, so a robust fit has no scatter to "
            "measure the others against. Look at the others one by one."
        )
    if not has_settled:
        warn(f"The robust fit had not settled after {MOST_PASSES} passes, so treat its figures as rough.")
    line, full_weight = without_rounding(line, fit.x, rounding_error(fit.y)), np.mean(weights == 1)
    # Huber's large-sample variance, with his small-sample correction, takes the place of MSE.
    correction = 1 + 2 / (fit.n - 1) * (1 - full_weight) / full_weight
    variance = sum_of_squares(weights * line.residuals) / fit.df * (correction / full_weight) ** 2
    rule = rf"w_i = \min\left(1,\ \frac{{{HUBER_LIMIT} \, \hat{{s}}}}{{|e_i|}}\right) \qquad \hat{{s}} = "
    rule += rf"\frac{{\text{{median}} |e_i|}}{{{NORMAL_MEDIAN_SIZE}}} = {tex(scale)}"
    return RobustLine(
        before=fit,
        remedy=robust,
        name=f"Robust (Huber) regression of {fit.y_variable.name} on {fit.x_variable.name}",
        terms=fit.terms,
        estimates=np.array([line.b0, line.b1]),
        errors=np.sqrt(variance / fit.mse) * np.array([fit.se_b0, fit.se_b1]),
        e=read_only(line.residuals),
        weights=weights,
        conclusion=(
            f"The slope goes from {number(fit.b1)} to {number(line.b1)}, with {(weights < 1).sum()} of {fit.n} points "
            "given less than full weight."
        ),
        note=CAUTION,
        working=[
            Step("Weights", "Weigh each point by its residual, refit, and repeat until nothing changes.", rule),
            weighted_slope_step(line),
        ],
    )


@frozen
class RobustLine(ApproximateModel):
    __doc__ = Model.__doc__

    obstacle = "a robust line's weights depend on its own residuals"
    coefficients_call = "slr.bootstrap({it}).coefficients({options})"
