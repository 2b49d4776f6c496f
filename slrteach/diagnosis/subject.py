"""What is being diagnosed. Only this module knows the kinds of remedy, so each check and rival is written once."""

import math
from dataclasses import dataclass
from functools import cached_property, partial
from typing import Any

import numpy as np
import pandas as pd

from slrteach.diagnosis.calls import IT, ITSELF, PLAIN_LINE, Call, method
from slrteach.diagnosis.sampling import refitted
from slrteach.diagnosis.spread import best_spread
from slrteach.errors import if_possible
from slrteach.stats.dependent_errors import AutocorrelatedLine
from slrteach.stats.fit import Fit, fit_values
from slrteach.stats.nonlinear_regression import Curve
from slrteach.stats.plumbing.arrays import Positions
from slrteach.stats.plumbing.guards import adjusted, plain_line
from slrteach.stats.plumbing.model import LinearModel, Model
from slrteach.stats.regression import LeastSquares, Regression
from slrteach.stats.robust_regression import RobustLine

_WITH_INTERCEPT = method("with_values", intercept=True)
# For each remedy, the checks that do not apply after it, and why.
_EXCUSES = {
    "sandwich": {
        "variance": "The sandwich's standard errors allow for unequal variance, so that is no longer a concern. "
        "An interval for a new observation would need weights, or another scale."
    },
    "robust": {
        "normality": "A robust line is meant for errors that are not normal, and gives no prediction intervals.",
        "outliers": "A robust line gives far points less weight, so they are no concern for its slope. They may still "
        "be mistakes: slr.outliers(fit) lists them.",
    },
    "lag": {
        "independence": "A lagged Y pulls Durbin and Watson's D towards 2, so the test would miss dependence that is "
        "left. Look for runs in the plot of the residuals against time."
    },
    "curve": {
        "influence": "No formula gives the leverages of a curve that is not linear in its coefficients. To see what "
        "one point does, leave it out with fit.without."
    },
}


@dataclass(frozen=True, eq=False)
class Subject:
    given: Fit | Model

    @cached_property
    def applied(self) -> set[str]:
        """The remedies that it has."""
        given = self.given
        if isinstance(given, LinearModel):
            has = {"weights": given.is_weighted, "sandwich": given.solution.is_sandwich, "lag": given.used is not None}
            return {name for name in has if has[name]} | {column.kind for column in given.solution.added}
        kinds = {"robust": RobustLine, "curve": Curve, "carry-over": AutocorrelatedLine}
        return {name for name in kinds if isinstance(given, kinds[name])}

    @property
    def is_curved(self) -> bool:
        return bool(self.applied & {"square", "curve"})

    @property
    def has_estimated_weights(self) -> bool:
        return isinstance(self.given, LinearModel) and self.given.spread is not None

    @property
    def noun(self) -> str:
        return "model" if "predictor" in self.applied else "curve" if self.is_curved else "line"

    @property
    def excuses(self) -> dict[str, str]:
        return {check: why for remedy in self.applied for check, why in _EXCUSES.get(remedy, {}).items()}

    @cached_property
    def own(self) -> Regression:
        """The model whose residuals should now look sound."""
        given = self.given
        if isinstance(given, RobustLine) and given.weights is not None:
            # With its far points pulled in as Huber's weights pull them, least squares gives the robust line.
            return given.fit.with_values(y=given.y - (1 - given.weights) * given.e)
        if isinstance(given, LinearModel) and "indicator" in self.applied:
            return if_possible(refitted, given) or given
        return adjusted(given)

    @cached_property
    def checked(self) -> Regression:
        """The same, but that a sandwich has its spread evened out. A funnel would pass for outliers and heavy tails."""
        own = self.own
        if "sandwich" not in self.applied or not isinstance(own, LeastSquares) or own.df < 3:
            return own
        weights = (1 if own.weights is None else own.weights) / best_spread(_through_residuals(own)) ** 2
        return if_possible(refitted, own, weights=weights) or own

    @cached_property
    def line(self) -> Fit:
        """A plain line with those residuals, or nearly. The rivals that change only the errors are fitted to it."""
        return self.checked if isinstance(self.checked, Fit) else _through_residuals(self.checked)

    @cached_property
    def along_x(self) -> Positions:
        return self.line.x.argsort()

    @property
    def least_squares(self) -> LeastSquares:
        """For the tests that need leverages. For a nonlinear curve they are then approximate."""
        return self.checked if isinstance(self.checked, LeastSquares) else self.line

    @cached_property
    def sse(self) -> float:
        """On Y's own scale, as if any weights had a geometric mean of 1."""
        weights = self.checked.weights
        return self.checked.sse / (1 if weights is None else math.exp(np.log(weights).mean()))

    def sse_of(self, rival: Fit | Model) -> float:
        """Another model's SSE, in units in which this one has the SSE of `line`."""
        other = Subject(rival)
        return self.line.sse * other.sse / self.sse * self.checked.n / other.checked.n

    @property
    def beneath(self) -> "Subject | None":
        """What a sandwich or a robust line was put on, if that was the last remedy."""
        if not isinstance(self.given, Model):
            return None
        before = Subject(self.given.before)
        return before if self.applied - before.applied in ({"sandwich"}, {"robust"}) else None

    @property
    def own_order(self) -> Any:
        """The time order that Cochrane–Orcutt was given."""
        if not isinstance(self.given, AutocorrelatedLine) or not isinstance(self.given.remedy, partial):
            return None
        order, table = self.given.remedy.keywords["order"], self.given.rows.table
        return pd.Series(np.arange(1, len(table) + 1), index=table.index, name="row") if order is None else order

    @property
    def with_intercept(self) -> Call:
        if isinstance(self.given, Fit):
            return _WITH_INTERCEPT
        return Call(f"{IT}.refit({PLAIN_LINE.then(_WITH_INTERCEPT).pattern})", _refit_with_intercept)

    @property
    def start(self) -> Call:
        """What the rivals build on. They need an intercept, and nothing can be added to a robust line."""
        if "robust" in self.applied:
            return PLAIN_LINE
        return ITSELF if self.given.intercept else self.with_intercept

    def start_of_scale(self, axis: str) -> Call:
        """A new scale takes the place of a remedy for the shape, and for Y of one for the spread. Others it keeps."""
        replaced = {"square", "curve"} | ({"weights", "sandwich"} if axis == "y" else set())
        return PLAIN_LINE if self.applied & replaced else ITSELF

    @property
    def plain(self) -> Fit:
        return plain_line(self.given)


def _through_residuals(fit: Regression) -> Fit:
    return fit_values(fit.x, fit.e.copy(), fit.x_variable, fit.y_variable, fit.rows, intercept=True)


def _refit_with_intercept(model: Model) -> Fit | Model:
    return model.refit(_WITH_INTERCEPT(model.fit))
