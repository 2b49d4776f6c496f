"""Is there anything in this fit to test? Guards against the wrong kind of fit, and against rounding noise."""

import inspect
from typing import Any

import numpy as np
import pandas as pd

from slrteach.display.result import Result
from slrteach.errors import DataError
from slrteach.hints.typed import students_word
from slrteach.stats.fit import Fit
from slrteach.stats.plumbing.arrays import FloatOrArray, Floats
from slrteach.stats.plumbing.model import ApproximateModel, Model
from slrteach.stats.plumbing.residuals import HasResiduals
from slrteach.stats.plumbing.rounding import denoised
from slrteach.stats.regression import LeastSquares, Regression

# What to do in place of a step that has no sound answer. {it} is the student's name for the remedy.
DIAGNOSE = "slr.diagnose({it}) says what is left to mend."
START_AGAIN = "To try this in its place, give it {it}.fit, the line that the remedy started from. " + DIAGNOSE


def check_residuals(given: Any) -> HasResiduals:
    if isinstance(given, HasResiduals):
        return given
    kind = f"a {type(given).__name__}"
    if isinstance(given, Result):
        advice = "That was worked out from a line. Give the line itself, as slr.fit or fit.transform made it."
    elif isinstance(given, list | tuple) and given and isinstance(given[0], Result):
        advice = "Leave out the square brackets."
    elif inspect.isroutine(given):
        kind, advice = "a function", "Call it, with its brackets, and give what it returns."
    elif isinstance(given, pd.Series) and given.name in ("residual", "semistudentized"):
        kind, advice = "its residuals", "Give the fit itself: fit, and not fit.residuals."
    else:
        advice = 'Make one first, as in fit = slr.fit(slr.load("bollywood"), x="budget", y="gross"), and pass that.'
    raise DataError(f"This needs a fitted line, but was given {kind}. {advice}")


def check_regression(given: Any) -> Regression:
    if not isinstance(check_residuals(given), Regression):
        raise refusal(
            given,
            "This works from a line that slr.fit made, and only residuals were given.",
            "You can plot them, as in slr.plot.residuals({it}), see their .semistudentized values, and test them for "
            "constant variance, normality and independence.",
        )
    return given


def check_least_squares(given: Any, what: str, instead: str) -> LeastSquares:
    """A line, with any weights and further columns. `what` is worded to come before "is"."""
    if isinstance(check_regression(given), ApproximateModel):
        raise refusal(given, f"{what} is worked out for least squares, but {given.obstacle}.", instead)
    return given


def check_fit(given: Any, instead: str = DIAGNOSE) -> Fit:
    """A plain line."""
    if isinstance(check_regression(given), Model):
        why = f"This works on a plain least-squares line, and would drop the remedy that it was given: {given.name}."
        raise refusal(given, why, instead)
    return given


def refusal(given: Any, why: str, instead: str) -> DataError:
    """Why a step has no sound answer, and a call that has one, in the student's own names."""
    it = students_word(given, "model" if isinstance(given, Model) else "fit")
    return DataError(f"{why} {instead.replace('{it}', it)}")


def coefficients_call(given: Any, options: str = "") -> str:
    """The best intervals for a remedy's coefficients, as code for a refusal."""
    return getattr(given, "coefficients_call", ApproximateModel.coefficients_call).replace("{options}", options)


def for_coefficients(given: Any) -> str:
    return f"For intervals for its coefficients, use {coefficients_call(given)}."


def plain_line(fit: Any) -> Fit:
    """The line itself, or the one that a remedy started from."""
    return fit.fit if isinstance(fit, Model) else fit


def adjusted(given: Any) -> Any:
    """What the residuals belong to: after Cochrane–Orcutt, the line through the adjusted data."""
    return given.transformed or given if isinstance(given, Model) else given


def residuals_to_test(given: HasResiduals, what: str) -> Floats:
    """The residuals, if there is anything in them to test."""
    check_residuals(given).require_scatter(what)
    if given.df < 2:
        least = {3: "four points. With three"}.get(given.n, f"{given.n + 1} points. With {given.n}")
        raise DataError(f"{what} needs at least {least}, the x values alone fix the residuals' pattern.")
    return given.e


def require_intercept(fit: Regression, what: str) -> None:
    if not fit.intercept:
        raise DataError(f"{what} needs a line with an intercept. Fit again without intercept=False.")


def is_noise(fit: HasResiduals, size: float) -> bool:
    """Could rounding alone give a difference of this size, in the units of Y?"""
    return bool(abs(size) <= fit.rounding_noise)


def squares_are_noise(fit: HasResiduals, total: float, n: int) -> bool:
    """Could rounding alone give this sum of n squared differences?"""
    return bool(total <= n * fit.rounding_noise**2)


def is_flat(fit: Regression) -> bool:
    return is_noise(plain_line(fit), fit.b1 * np.ptp(fit.x))


def without_noise(fit: HasResiduals, values: FloatOrArray) -> FloatOrArray:
    """0 for each value, in the units of Y, that rounding alone could give."""
    return denoised(values, fit.rounding_noise)
