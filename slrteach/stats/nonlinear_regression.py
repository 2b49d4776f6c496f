"""Nonlinear regression: a curve that is not linear in its coefficients, found by search."""

import pickle
import warnings
from collections.abc import Callable
from dataclasses import dataclass
from functools import partial
from typing import Any

import numpy as np
import pandas as pd
import scipy

from slrteach.display.result import frozen
from slrteach.display.steps import Step
from slrteach.errors import DataError
from slrteach.stats.fit import Fit
from slrteach.stats.least_squares import least_squares
from slrteach.stats.plumbing.arguments import check_numbers
from slrteach.stats.plumbing.arrays import FloatOrArray, Floats, centred, read_only, sum_of_squares
from slrteach.stats.plumbing.guards import START_AGAIN, check_fit, require_intercept
from slrteach.stats.plumbing.model import ApproximateModel, Model, compare_sse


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
    require_intercept(check_fit(fit, START_AGAIN), "A nonlinear curve")
    shape = function if isinstance(function, Shape) else Shape(function)
    estimates, covariance = _search(shape, fit.x, fit.y, check_numbers(start, "start"))
    return _curve(
        fit,
        shape,
        estimates,
        covariance,
        remedy=partial(nonlinear, function=shape, start=estimates),
        name=f"Nonlinear regression of {fit.y_variable.name} on {fit.x_variable.name}",
        terms=[f"coefficient {k + 1}" for k in range(len(estimates))],
        estimates=estimates,
        working=[Step("Model", "", r"Y_i = f(X_i;\ \beta_0, \beta_1, \ldots) + \varepsilon_i"), _SEARCH],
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
    require_intercept(check_fit(fit, START_AGAIN), "An exponential curve")
    mean, scale = fit.x.mean(), fit.x.std()
    u, positive = centred(fit.x) / scale, fit.y > 0
    if len(np.unique(u[positive])) < 2:
        raise DataError("An exponential curve stays above 0, but these y values do not. Try another curve.")
    guess, shape = least_squares(u[positive], np.log(fit.y[positive])), partial(_growth, mean, scale)
    found, covariance = _search(shape, fit.x, fit.y, np.array([np.exp(guess.b0), guess.b1]))
    a, b = found
    if max(abs(b * mean / scale), abs(b / scale)) > 150:
        raise DataError("β0 or β1 is too extreme to compute with. Shift or rescale x so that it starts near 0.")
    b0, b1 = a * np.exp(-b * mean / scale), np.exp(b / scale)
    slopes = np.array([[b0 / a, -b0 * mean / scale], [0, b1 / scale]])
    return _curve(
        fit,
        shape,
        found,
        slopes @ covariance @ slopes.T,
        remedy=exponential,
        name=f"Exponential regression of {fit.y_variable.name} on {fit.x_variable.name}",
        terms=["value at 0", "factor per unit"],
        estimates=np.array([b0, b1]),
        working=[Step("Model", "", r"Y_i = \beta_0 \beta_1^{X_i} + \varepsilon_i"), _SEARCH],
    )


def _growth(mean: float, scale: float, x: Floats, a: float, b: float) -> Floats:
    """The exponential curve in standardized X, where the search does not depend on the units."""
    return a * np.exp(b * (x - mean) / scale)


@dataclass
class Shape:
    """A user's function. It is often a lambda, which pickle alone cannot save."""

    function: Callable[..., Floats]

    def __call__(self, *given: Any) -> Floats:
        return self.function(*given)

    def __reduce__(self) -> tuple[Any, ...]:
        import cloudpickle

        return _unpickled, (cloudpickle.dumps(self.function),)


def _unpickled(function: bytes) -> Shape:
    return Shape(pickle.loads(function))


@frozen
class Curve(ApproximateModel):
    __doc__ = Model.__doc__

    _shape: Callable[..., Floats]
    _found: Floats

    obstacle = "this curve is not linear in its coefficients"

    def _height(self, x: FloatOrArray) -> FloatOrArray:
        return self._shape(x, *self._found) + np.zeros_like(x)

    def _table(self, shown: tuple[str, str] = ("lower", "upper")) -> pd.DataFrame:
        """Here a coefficient of 0 rarely means "no effect", so intervals are shown in place of t tests."""
        return super()._table(shown)


def _curve(fit: Fit, shape: Callable[..., Floats], found: Floats, unit_covariance: Floats, **fields: Any) -> Curve:
    e = read_only(fit.y - shape(fit.x, *found))
    sse = float(sum_of_squares(e))
    errors = np.sqrt(sse / (fit.n - len(found)) * np.diag(unit_covariance))
    return Curve(before=fit, _shape=shape, _found=found, e=e, errors=errors, conclusion=compare_sse(fit, sse), **fields)


_SEARCH = Step(
    "Search",
    "No formula gives the estimates. Start from a guess and improve it until SSE stops falling. "
    "The standard errors are large-sample approximations.",
)


def _search(function: Callable[..., Floats], x: Floats, y: Floats, start: Floats) -> tuple[Floats, Floats]:
    """Improve the start step by step until SSE stops falling. The estimates' covariance is a multiple of σ²."""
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
    return estimates, covariance


def _slopes(function: Callable[..., Floats], x: Floats, *coefficients: float) -> Floats:
    """How the curve moves with each coefficient. Central differences keep the digits shown the same everywhere."""
    b = np.array(coefficients)
    sizes = 1e-5 * np.where(b == 0, 1, np.abs(b))
    changes = [function(x, *(b + step)) - function(x, *(b - step)) + np.zeros(len(x)) for step in np.diag(sizes)]
    return np.column_stack(changes) / (2 * sizes)
