"""Nonlinear regression: a curve that is not linear in its coefficients, found by search."""

import warnings
from collections.abc import Callable
from dataclasses import replace
from functools import partial
from typing import Any

import numpy as np
import scipy

from slrteach.display.steps import Step
from slrteach.errors import DataError
from slrteach.stats.fit import Fit
from slrteach.stats.least_squares import least_squares
from slrteach.stats.plumbing.arguments import check_numbers
from slrteach.stats.plumbing.arrays import Floats, centred, sum_of_squares
from slrteach.stats.plumbing.guards import require_intercept
from slrteach.stats.plumbing.model import Model, Solution, compare_sse


def nonlinear(fit: Fit, function: Callable[..., Floats], *, start: Any) -> Model:
    """Fit a curve of your own choosing by least squares.

    A search improves your guesses until SSE stops falling, so poor guesses can end at a
    local minimum. The standard errors are large-sample approximations.

    Taught in section 5.1 (Curves).

    Parameters
    ----------
    fit : Fit
        The line, from `slr.fit`. It must have an intercept.
    function : function
        The curve, as a function of x and then each coefficient, such as
        `lambda x, b0, b1: b0 * x / (b1 + x)`. x is an array, so write `np.exp` and not
        `math.exp`.
    start : list of float
        A first guess at each coefficient, in the same order.

    Returns
    -------
    Model
        Its `coefficients()` has the rows `b0`, `b1`, …, in the order of the function's
        arguments. `curve(x)` gives the fitted mean at an X.

        Like every remedy, it has `coefficients()`, `terms`, `sse`, `df`, `mse`, `x`,
        `fitted`, `residuals` and `conclusion`, and `steps()` shows the working.

    Examples
    --------
    >>> import slrteach as slr
    >>> transit = slr.fit(slr.load("transit"), x="maps", y="ridership_increase")
    >>> slr.nonlinear(transit, lambda x, b0, b1, b2: b0 - b1 * b2**x, start=[7, 20, 0.98]).df
    5
    """
    require_intercept(fit, "A nonlinear curve")
    solution = _search(function, fit.x, fit.y, check_numbers(start, "start"))
    return Model(
        fit=fit,
        name=f"Nonlinear regression of {fit.y_variable.name} on {fit.x_variable.name}",
        terms=[f"coefficient {k + 1}" for k in range(len(solution.estimates))],
        solution=solution,
        conclusion=compare_sse(fit, solution.sse),
        working=[Step("Model", "", r"Y_i = f(X_i;\ \beta_0, \beta_1, \ldots) + \varepsilon_i"), _SEARCH],
        curve=lambda x: function(x, *solution.estimates),
        refit=lambda other: nonlinear(other, function, start=solution.estimates),
        is_linear=False,
    )


def exponential(fit: Fit) -> Model:
    """Fit the curve Y = β0·β1^X, for growth or decay by a steady percentage.

    It uses least squares on the original scale. The standard errors are large-sample
    approximations.

    Taught in section 5.1 (Curves).

    Parameters
    ----------
    fit : Fit
        The line, from `slr.fit`. It must have an intercept.

    Returns
    -------
    Model
        In its `coefficients()`, `b0` is the mean at X = 0, and `b1` is the factor by which
        the mean is multiplied when X rises by 1: above 1 for growth, and below 1 for decay.
        `curve(x)` gives the fitted mean at an X.

        Like every remedy, it has `coefficients()`, `terms`, `sse`, `df`, `mse`, `x`,
        `fitted`, `residuals` and `conclusion`, and `steps()` shows the working.

    See Also
    --------
    Fit.transform : With y="log", least squares on the log scale, which gives other
        estimates.

    Examples
    --------
    >>> import slrteach as slr
    >>> women = slr.fit(slr.load("heights"), x="height", y="weight")
    >>> float(slr.exponential(women).coefficients().loc["b1", "estimate"].round(3))
    1.027
    """
    require_intercept(fit, "An exponential curve")
    mean, scale = fit.x.mean(), fit.x.std()
    u, positive = centred(fit.x) / scale, fit.y > 0
    if len(np.unique(u[positive])) < 2:
        raise DataError("An exponential curve stays above 0, but these y values do not. Try another curve.")
    guess = least_squares(u[positive], np.log(fit.y[positive]))
    found = _search(lambda u, a, b: a * np.exp(b * u), u, fit.y, np.array([np.exp(guess.b0), guess.b1]))
    a, b = found.estimates
    if max(abs(b * mean / scale), abs(b / scale)) > 150:
        raise DataError("β0 or β1 is too extreme to compute with. Shift or rescale x so that it starts near 0.")
    b0, b1 = a * np.exp(-b * mean / scale), np.exp(b / scale)
    slopes = np.array([[b0 / a, -b0 * mean / scale], [0, b1 / scale]])
    return Model(
        fit=fit,
        name=f"Exponential regression of {fit.y_variable.name} on {fit.x_variable.name}",
        terms=["value at 0", "factor per unit"],
        solution=replace(found.in_terms_of(slopes), estimates=np.array([b0, b1])),
        conclusion=compare_sse(fit, found.sse),
        working=[Step("Model", "", r"Y_i = \beta_0 \beta_1^{X_i} + \varepsilon_i"), _SEARCH],
        curve=lambda x: a * np.exp(b * (x - mean) / scale),
        refit=exponential,
        is_linear=False,
    )


_SEARCH = Step(
    "Search",
    "No formula gives the estimates. Start from a guess and improve it until SSE stops falling. "
    "The standard errors are large-sample approximations.",
)


def _search(function: Callable[..., Floats], x: Floats, y: Floats, start: Floats) -> Solution:
    """Improve the start step by step until SSE stops falling."""
    if len(y) <= len(start):
        raise DataError(f"This curve has {len(start)} coefficients, so it needs more points than that.")
    advice = "Try starting values that put the curve near the points, or a curve of another shape."
    with np.errstate(all="ignore"), warnings.catch_warnings():
        warnings.simplefilter("ignore", scipy.optimize.OptimizeWarning)
        try:
            estimates, covariance = scipy.optimize.curve_fit(
                function,
                x,
                y,
                start,
                jac=partial(_slopes, function),
                absolute_sigma=True,
                xtol=1e-13,
                ftol=1e-13,
                maxfev=5000,
            )
        except (RuntimeError, ValueError):
            raise DataError(f"The search for the best curve did not settle. {advice}") from None
        except TypeError as problem:
            raise DataError(
                f"The curve must be a function of x and {len(start)} coefficients, one for each starting "
                f"value, such as lambda x, b0, b1: b0 * x / (b1 + x). Python said: {problem}."
            ) from None
        residuals = y - function(x, *estimates)
    if not (np.isfinite(covariance).all() and np.isfinite(residuals).all()):
        raise DataError(f"These data do not pin down the curve's coefficients. {advice}")
    return Solution(estimates, covariance, residuals, float(sum_of_squares(residuals)), len(y) - len(start))


def _slopes(function: Callable[..., Floats], x: Floats, *coefficients: float) -> Floats:
    """How the curve moves with each coefficient. Central differences keep the digits shown the same everywhere."""
    b = np.array(coefficients)
    sizes = 1e-5 * np.where(b == 0, 1, np.abs(b))
    changes = [function(x, *(b + step)) - function(x, *(b - step)) + np.zeros(len(x)) for step in np.diag(sizes)]
    return np.column_stack(changes) / (2 * sizes)
