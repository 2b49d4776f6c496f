"""The Durbin–Watson test: is each error like the one before it?"""

from functools import cached_property
from typing import Any

import numpy as np

from slrteach.display.result import frozen
from slrteach.display.steps import Step
from slrteach.display.text import number, p_equals, tex
from slrteach.errors import DataError
from slrteach.stats.plumbing.arguments import check_alpha, check_choice
from slrteach.stats.plumbing.arrays import FloatOrArray, Floats, sum_of_squares
from slrteach.stats.plumbing.durbin_watson_null import LARGEST_EXACT_N, bounds, probability_below
from slrteach.stats.plumbing.guards import residuals_to_test
from slrteach.stats.plumbing.hypothesis_test import HypothesisTest
from slrteach.stats.plumbing.model import Model
from slrteach.stats.plumbing.residuals import HasResiduals

_ALTERNATIVES = {"positive": "ρ > 0", "negative": "ρ < 0", "two-sided": "ρ ≠ 0"}


def durbin_watson_d(residuals: Floats) -> FloatOrArray:
    return sum_of_squares(np.diff(residuals, axis=-1)) / sum_of_squares(residuals)


def durbin_watson(
    fit: HasResiduals, *, alternative: str = "positive", order: Any = None, alpha: float = 0.05
) -> "DurbinWatson":
    """Test for autocorrelated errors: "positive", "negative" or "two-sided".

    `order` is the column, or the values, that give the time order. Without it the rows are taken as they stand.

    >>> import slrteach as slr
    >>> toluca = slr.fit(slr.load("toluca"), x="lot_size", y="work_hours")
    >>> round(slr.durbin_watson(toluca, order="run").pvalue, 4)
    0.0808
    """
    if isinstance(fit, Model):
        raise DataError(
            "The bounds and the p-value here are worked out for a plain least-squares line, and not for a remedy. "
            'Test the line that slr.fit made, or plot these residuals with against="time". '
            "After slr.cochrane_orcutt, test its .transformed line."
        )
    residuals = residuals_to_test(fit, "The Durbin–Watson test")
    alternative = check_choice(alternative, "alternative", _ALTERNATIVES)
    in_time, order_name = fit.rows.time_order(order)
    d = float(durbin_watson_d(residuals[in_time]))
    below = probability_below(d, fit.x[in_time], fit.intercept)
    pvalue = {"positive": below, "negative": 1 - below, "two-sided": 2 * min(below, 1 - below)}[alternative]
    return DurbinWatson(
        statistic=d,
        pvalue=pvalue,
        df=None,
        alpha=check_alpha(alpha),
        fit=fit,
        alternative=alternative,
        order_name=order_name,
    )


@frozen
class DurbinWatson(HypothesisTest):
    fit: HasResiduals
    alternative: str
    order_name: str

    symbol = "D"
    assumption = "independent errors"

    @property
    def name(self) -> str:
        against = "any" if self.alternative == "two-sided" else self.alternative
        return f"Durbin–Watson test for {against} autocorrelation, in {self.order_name}"

    @cached_property
    def _bounds(self) -> tuple[float, float]:
        one_tail = self.alpha / 2 if self.alternative == "two-sided" else self.alpha
        return bounds(self.fit.n, one_tail, self.fit.intercept)

    @property
    def d_lower(self) -> float:
        return self._bounds[0]

    @property
    def d_upper(self) -> float:
        return self._bounds[1]

    @property
    def _mirrored(self) -> bool:
        """Negative autocorrelation pushes D up, so 4 − D is what meets the bounds."""
        return self.alternative == "negative" or (self.alternative == "two-sided" and self.statistic > 2)

    @property
    def bounds_decision(self) -> str:
        """What the printed table would say: "reject", "do not reject" or "undecided"."""
        d = 4 - self.statistic if self._mirrored else self.statistic
        return "reject" if d <= self.d_lower else "do not reject" if d >= self.d_upper else "undecided"

    def _finding(self) -> str:
        return f"neighbouring residuals tend to {'have opposite signs' if self._mirrored else 'be alike'}"

    def _note(self) -> str:
        exact = self.fit.n <= LARGEST_EXACT_N
        method = "exact (Imhof's integral)" if exact else f"a beta approximation, as n > {LARGEST_EXACT_N}"
        return f"The p-value is {method}. The test means something only if this order is the order in time."

    def _figures(self) -> dict[str, object]:
        table = {"dL": self.d_lower, "dU": self.d_upper, "by the bounds": self.bounds_decision}
        # The integral is good to about ten decimals, so a smaller p-value has no digits worth showing.
        return {"D": self.statistic} | table | {"p-value": self.pvalue if self.pvalue >= 1e-7 else "< 1e-07"}

    def _working(self) -> list[Step]:
        return [
            Step(
                "Hypotheses",
                f"ρ is the correlation between each error and the one before. H₀: ρ = 0. "
                f"Hₐ: {_ALTERNATIVES[self.alternative]}.",
            ),
            Step(
                "Test statistic",
                f"Take the residuals in {self.order_name}. Independent errors give a D near 2.",
                r"D = \frac{\sum (e_t - e_{t-1})^2}{\sum e_t^2} = "
                rf"\frac{{{tex(self.statistic * self.fit.sse)}}}{{{tex(self.fit.sse)}}} = {tex(self.statistic)}",
            ),
        ]

    def _rule(self) -> Step:
        name, d = ("4 - D", 4 - self.statistic) if self._mirrored else ("D", self.statistic)
        return Step(
            "Decision rule",
            f"Reject H₀ if {name} ≤ dL, do not reject if {name} ≥ dU, and between them the bounds cannot decide. "
            f"Here they say: {self.bounds_decision}. The p-value uses the actual X values and always decides: "
            f"{p_equals(self.pvalue)} against α = {number(self.alpha)}.",
            rf"{name} = {tex(d)} \qquad d_L = {tex(self.d_lower)} \qquad d_U = {tex(self.d_upper)}",
        )
