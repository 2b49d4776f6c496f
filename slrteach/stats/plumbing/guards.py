"""Is there anything in this fit to test? Guards against the wrong kind of fit, and against rounding noise."""

import inspect
from typing import Any

import numpy as np
import pandas as pd

from slrteach.display.result import Result
from slrteach.errors import DataError
from slrteach.stats.fit import Fit
from slrteach.stats.plumbing.arrays import FloatOrArray, Floats
from slrteach.stats.plumbing.residuals import HasResiduals
from slrteach.stats.plumbing.rounding import denoised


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


def check_fit(given: Any) -> Fit:
    if not isinstance(given, Fit):
        raise DataError(check_residuals(given).why_not_a_line)
    return given


def residuals_to_test(given: HasResiduals, what: str) -> Floats:
    """The residuals, if there is anything in them to test."""
    check_residuals(given).require_scatter(what)
    if given.df < 2:
        least = {3: "four points. With three"}.get(given.n, f"{given.n + 1} points. With {given.n}")
        raise DataError(f"{what} needs at least {least}, the x values alone fix the residuals' pattern.")
    return given.e


def require_residuals(fit: Fit, what: str) -> Floats:
    """The same, for a method that needs the line too."""
    return residuals_to_test(check_fit(fit), what)


def require_intercept(fit: Fit, what: str) -> None:
    if not check_fit(fit).intercept:
        raise DataError(f"{what} needs a line with an intercept. Fit again without intercept=False.")


def is_noise(fit: HasResiduals, size: float) -> bool:
    """Could rounding alone give a difference of this size, in the units of Y?"""
    return bool(abs(size) <= fit.rounding_noise)


def squares_are_noise(fit: HasResiduals, total: float, n: int) -> bool:
    """Could rounding alone give this sum of n squared differences?"""
    return bool(total <= n * fit.rounding_noise**2)


def is_flat(fit: Fit) -> bool:
    return is_noise(fit, fit.b1 * np.ptp(fit.x))


def without_noise(fit: HasResiduals, values: FloatOrArray) -> FloatOrArray:
    """0 for each value, in the units of Y, that rounding alone could give."""
    return denoised(values, fit.rounding_noise)
