"""The usual remedies: one list for the workbench's menu and for the flag --remedy."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import partial
from typing import Any

from slrteach.diagnosis.calls import IT, Call, function
from slrteach.errors import DataError
from slrteach.stats.dependent_errors import cochrane_orcutt, first_differences, lagged
from slrteach.stats.extra_predictors import add_predictor
from slrteach.stats.nonlinear_regression import exponential
from slrteach.stats.plumbing.model import Model
from slrteach.stats.polynomial_regression import quadratic
from slrteach.stats.regression import LeastSquares
from slrteach.stats.robust_regression import robust
from slrteach.stats.sandwich import sandwich
from slrteach.stats.weighted_least_squares import weighted

# The name of a remedy that is not on the list, and that only the advice can spell out.
ADVISED = "advised"
# The name of weights that come from a column.
WEIGHTS = "weights"
# What the library suggests when weights cannot be estimated, and the same on the list.
OWN_WEIGHTS, OWN_WEIGHTS_NAME = r"weights=1 / \w+\.x\*\*2", "weights-1/x2"


@dataclass(frozen=True)
class Remedy:
    name: str
    label: str
    # A remedy in time is a function from the time order to its call.
    how: Call | Callable[[str], Call]
    # Can it go on top of another remedy?
    stacks: bool = True
    # Does it fit other values, so that the data's own rows and scales are no longer what is diagnosed?
    is_new_line: bool = False
    # Would its code mean something else on another scale of X?
    uses_x: bool = False
    rows: tuple[int, ...] = ()

    @property
    def is_in_time(self) -> bool:
        return not isinstance(self.how, Call)

    def call(self, order: str | None) -> Call:
        if isinstance(self.how, Call):
            return self.how
        if order is None:
            raise DataError("This remedy needs the time order. Choose it under Time order.")
        return self.how(order)


def _by_power_of_x(fit: LeastSquares, exponent: int) -> Model:
    if (unusable := fit.x <= 0 if exponent == 1 else fit.x == 0).any():
        fault = "0 or negative" if exponent == 1 else "0"
        raise DataError(
            f"These weights cannot be worked out, because '{fit.x_variable.name}' is {fault} in "
            f"{fit.rows.describe(unusable)}. Try the sandwich, which needs no weights."
        )
    return weighted(fit, weights=1 / fit.x**exponent)


def _power_of_x(exponent: int, code: str) -> Call:
    return Call(f"slr.weighted({IT}, weights=1 / {IT}.{code})", partial(_by_power_of_x, exponent=exponent))


def _in_time(remedy: Callable[..., Any]) -> Callable[[str], Call]:
    return lambda order: function(remedy, order=order)


USUAL = {
    remedy.name: remedy
    for remedy in (
        Remedy("weighted", "estimated weights", function(weighted)),
        Remedy("weights-1/x", "weights 1/X", _power_of_x(1, "x"), uses_x=True),
        Remedy(OWN_WEIGHTS_NAME, "weights 1/X²", _power_of_x(2, "x**2"), uses_x=True),
        Remedy("sandwich", "sandwich standard errors", function(sandwich)),
        Remedy("quadratic", "a quadratic", function(quadratic)),
        Remedy("exponential", "an exponential curve", function(exponential), stacks=False),
        Remedy("robust", "a robust line", function(robust), stacks=False),
        Remedy("add-time", "time as a predictor", partial(function, add_predictor)),
        Remedy("cochrane-orcutt", "Cochrane–Orcutt", _in_time(cochrane_orcutt), stacks=False),
        Remedy("first-differences", "first differences", _in_time(first_differences), stacks=False, is_new_line=True),
        Remedy("lagged", "the previous Y as a predictor", _in_time(lagged), stacks=False),
    )
}


def weights_from(column: str) -> Remedy:
    return Remedy(WEIGHTS, f"weights from {column}", function(weighted, weights=column))
