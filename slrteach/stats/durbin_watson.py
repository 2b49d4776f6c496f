"""The Durbin–Watson test: is each error like the one before it?"""

import json
from functools import cached_property
from typing import Any

import numpy as np

from slrteach.display.result import frozen
from slrteach.display.steps import Step
from slrteach.display.text import number, p_equals, tex
from slrteach.stats.plumbing.arguments import check_alpha, check_choice
from slrteach.stats.plumbing.arrays import FloatOrArray, Floats, centred, sum_of_squares
from slrteach.stats.plumbing.durbin_watson_null import LARGEST_EXACT_N, bounds, probability_below
from slrteach.stats.plumbing.guards import adjusted, check_least_squares, refusal, residuals_to_test
from slrteach.stats.plumbing.hypothesis_test import HypothesisTest
from slrteach.stats.plumbing.model import Model, source_note
from slrteach.stats.plumbing.residuals import HasResiduals
from slrteach.stats.regression import LeastSquares

_ALTERNATIVES = {"positive": "ρ > 0", "negative": "ρ < 0", "two-sided": "ρ ≠ 0"}


def durbin_watson_d(residuals: Floats) -> FloatOrArray:
    return sum_of_squares(np.diff(residuals, axis=-1)) / sum_of_squares(residuals)


def durbin_watson(
    fit: HasResiduals, *, alternative: str = "positive", order: Any = None, alpha: float = 0.05
) -> "DurbinWatson":
    """Test whether each error is correlated with the one before it in time.

    H₀: ρ = 0, where ρ is that correlation. The test means something only if the rows have a
    real order.

    Up to n = 500 the p-value and the bounds are exact, by Imhof's integral. Above that they
    use the beta distribution with D's exact mean and variance.

    Taught in section 2.5 (The Durbin–Watson test).

    Parameters
    ----------
    fit : Fit, Model or GivenResiduals
        The line from `slr.fit`, a least-squares remedy other than `slr.lagged`, or
        `slr.given_residuals(…)`. After `slr.cochrane_orcutt`, the adjusted line is tested.
    alternative : str, default "positive"
        What Hₐ claims: "positive" (ρ > 0), "negative" (ρ < 0) or "two-sided". For negative
        autocorrelation 4 − D meets the bounds, and a two-sided test uses the bounds for
        α/2.
    order : str or list of values, optional
        The column, or the values, that give the order in time: numbers, dates, text like
        2024-03-31, or ordered categories. Tied times keep their row order, with a warning.
        Without it the rows are taken as they stand.
    alpha : float, default 0.05
        The significance level: the chance of rejecting H₀ when it is true.

    Returns
    -------
    DurbinWatson
        `statistic` is D, from 0 to 4. It is near 2 for independent errors, smaller when
        neighbours are alike, and larger when they alternate. `d_lower` and `d_upper` are
        the bounds, and `bounds_decision` is "reject", "do not reject" or "undecided", as a
        printed table would say. `reject` follows the p-value, which always decides. It also
        has `alternative`; `critical` and `df` are None.

        Like every test, it has `name`, `pvalue`, `critical`, `alpha`, `reject` (True if
        `pvalue` ≤ `alpha`) and `conclusion`. `steps()` shows the working, and
        `at_alpha(alpha)` judges it at another level.

    Examples
    --------
    >>> import slrteach as slr
    >>> toluca = slr.fit(slr.load("toluca"), x="lot_size", y="work_hours")
    >>> round(slr.durbin_watson(toluca, order="run").pvalue, 4)
    0.0808
    """
    if isinstance(fit := adjusted(fit), Model):
        column = f", order={json.dumps(order, ensure_ascii=False)}" if isinstance(order, str) else ""
        look = f'Look for runs in slr.plot.residuals({{it}}, against="time"{column}).'
        check_least_squares(fit, "The Durbin–Watson test", look)
        if fit.used is not None:
            raise refusal(fit, "A lagged Y pulls D towards 2, so the test would miss dependence that is left.", look)
    residuals = residuals_to_test(fit, "The Durbin–Watson test")
    alternative = check_choice(alternative, "alternative", _ALTERNATIVES)
    in_time, order_name = fit.rows.time_order(order)
    d = float(durbin_watson_d(residuals[in_time]))
    below = probability_below(d, _directions(fit)[:, in_time], _has_constant(fit))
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


def _has_constant(fit: HasResiduals) -> bool:
    """With weights, the intercept's column is √w, which is no longer constant."""
    return fit.intercept and not (isinstance(fit, LeastSquares) and fit.is_weighted)


def _directions(fit: HasResiduals) -> Floats:
    """The model's columns, other than a constant one, at right angles and of length 1."""
    if isinstance(fit, LeastSquares):
        root = 1 if fit.weights is None else np.sqrt(fit.weights)
        return np.array(
            [part.values * (root / np.sqrt(part.size)) for part in fit.solution.parts[_has_constant(fit) :]]
        )
    return np.array([centred(fit.x) / np.sqrt(sum_of_squares(centred(fit.x)))])


@frozen
class DurbinWatson(HypothesisTest):
    """The Durbin–Watson test of H₀: the errors have no autocorrelation, as `slr.durbin_watson` gives it.

    Attributes
    ----------
    statistic : float
        D, from 0 to 4. It is near 2 for independent errors, below 2 when neighbours are
        alike (positive autocorrelation), and above 2 when they alternate.
    pvalue : float
        The chance, if H₀ is true, of a statistic at least this extreme. A small one is
        evidence against H₀.
    df : None
        This test has no degrees of freedom.
    critical : None
        There are two bounds in its place.
    alpha : float
        The significance level.
    reject : bool
        True if `pvalue` ≤ `alpha`. False does not prove H₀.
    conclusion : str
        The verdict in a sentence.
    name : str
        The test's name, with its variant.
    d_lower, d_upper : float
        The bounds dL and dU: reject if D ≤ dL, and do not if D ≥ dU. For negative
        autocorrelation 4 − D meets them, and a two-sided test uses those for α/2.
    bounds_decision : str
        "reject", "do not reject" or "undecided", as a printed table would say. `reject`
        follows the p-value instead.
    alternative : str
        "positive", "negative" or "two-sided".
    order_name : str
        The order that was used, in words.
    fit : Fit, LinearModel or GivenResiduals
        What was tested.
    symbol, distribution, assumption, side
        Internal: how the statistic, its distribution, H₀ and the tail that rejects are
        worded and drawn.

    Methods
    -------
    steps()
        Show the calculation by hand, with this data's numbers.
    at_alpha(alpha)
        Judge the same test at another significance level.
    """

    fit: HasResiduals
    alternative: str
    order_name: str

    symbol = "D"
    assumption = "independent errors"

    @property
    def name(self) -> str:
        """The test's name, with its variant."""
        against = "any" if self.alternative == "two-sided" else self.alternative
        return f"Durbin–Watson test for {against} autocorrelation, in {self.order_name}"

    @cached_property
    def _bounds(self) -> tuple[float, float]:
        one_tail = self.alpha / 2 if self.alternative == "two-sided" else self.alpha
        return bounds(self.fit.n, one_tail, _has_constant(self.fit), self.fit.df)

    @property
    def d_lower(self) -> float:
        """The lower bound dL, as in a printed table."""
        return self._bounds[0]

    @property
    def d_upper(self) -> float:
        """The upper bound dU, as in a printed table."""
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
        note = f"The p-value is {method}. The test means something only if this order is the order in time."
        return f"{note} {source_note(self.fit)}".strip()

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
                f"Take the {self.fit.residual_name}s in {self.order_name}. Independent errors give a D near 2.",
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
