"""Remedies for curvature: fit a curve."""

import warnings
from collections.abc import Callable
from dataclasses import replace
from functools import partial
from typing import Any

import numpy as np
import scipy

from slrteach.display.result import frozen
from slrteach.display.steps import Step
from slrteach.display.text import number, tex
from slrteach.errors import DataError
from slrteach.stats.arguments import check_alpha, check_numbers
from slrteach.stats.arrays import Floats, centred, sum_of_squares
from slrteach.stats.distributions import t_two_sided
from slrteach.stats.fit import Fit, require_intercept, require_residuals
from slrteach.stats.hypothesis_test import HypothesisTest
from slrteach.stats.least_squares import least_squares
from slrteach.stats.levels import has_three_levels
from slrteach.stats.model import Model, Solution, regress


def compare_sse(fit: Fit, sse: float) -> str:
    return f"SSE goes from {number(fit.sse, 2)} for the straight line to {number(sse, 2)}; now check the new residuals."


def quadratic(fit: Fit) -> Model:
    """Fit Y = β0 + β1·X + β2·X².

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
    )


def curvature_test(fit: Fit, *, alpha: float = 0.05) -> "CurvatureTest":
    """The t test for an added X² term. Unlike the lack-of-fit test, it needs no replicates.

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
    fit: Fit
    b2: float
    se_b2: float

    symbol = "t*"
    distribution = "t"
    assumption = "a straight line"

    @property
    def name(self) -> str:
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


def _slopes(function: Callable[..., Floats], x: Floats, *coefficients: float) -> Floats:
    """How the curve moves with each coefficient. Central differences keep the digits shown the same everywhere."""
    b = np.array(coefficients)
    sizes = 1e-5 * np.where(b == 0, 1, np.abs(b))
    changes = [function(x, *(b + step)) - function(x, *(b - step)) + np.zeros(len(x)) for step in np.diag(sizes)]
    return np.column_stack(changes) / (2 * sizes)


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


_SEARCH = Step(
    "Search",
    "No formula gives the estimates. Start from a guess and improve it until SSE stops falling. "
    "The standard errors are large-sample approximations.",
)


def nonlinear(fit: Fit, function: Callable[..., Floats], *, start: Any) -> Model:
    """Fit any curve `function(x, b0, b1, …)` by least squares, from the guesses in `start`.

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
        is_linear=False,
    )


def exponential(fit: Fit) -> Model:
    """Fit Y = β0·β1^X by least squares on the original scale.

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
        is_linear=False,
    )
