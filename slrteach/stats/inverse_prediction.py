"""Inverse prediction: which X gave this new Y?"""

import math
from dataclasses import dataclass, replace
from typing import Any, Literal

import numpy as np
import scipy

from slrteach.display.result import Result, Summary, frozen
from slrteach.display.steps import Step, Steps
from slrteach.display.text import number, percent, term, tex
from slrteach.errors import DataError, warn
from slrteach.stats.least_squares import Line
from slrteach.stats.multipliers import multiplier
from slrteach.stats.new_weights import WIDE_LEEWAY, Rule, new_weights, require_known_spread, rule_of
from slrteach.stats.plumbing.arguments import check_alpha, check_count, check_number
from slrteach.stats.plumbing.guards import check_least_squares, check_regression, is_flat, refusal
from slrteach.stats.plumbing.model_steps import ADDED_COLUMNS, leverage_formulas, own_error_formulas
from slrteach.stats.plumbing.new_rows import as_code, warn_of_extrapolation
from slrteach.stats.regression import LeastSquares

# Kutner et al. trust the approximation while t²·MSE/(b1²·Sxx) stays below this.
TRUSTED_WEAKNESS = 0.1


@dataclass(frozen=True, repr=False)
class ExactSet:
    """Fieller's exact set: every X whose prediction interval holds the new Y.

    `x in result.exact` says whether it holds an X.

    Attributes
    ----------
    shape : str
        "between" the limits if the slope is significant. Otherwise it is every X "outside"
        them, or "everything".
    lower, upper : float
        The limits, which are −∞ and ∞ for "everything".
    """

    shape: Literal["between", "outside", "everything"]
    lower: float = -math.inf
    upper: float = math.inf

    def __contains__(self, x: float) -> bool:
        return not self.lower < x < self.upper if self.shape == "outside" else self.lower <= x <= self.upper

    def __repr__(self) -> str:
        lower, upper = (number(limit, 3, detail=self.upper - self.lower) for limit in (self.lower, self.upper))
        texts = {"between": f"{lower} ≤ x ≤ {upper}", "outside": f"x ≤ {lower} or x ≥ {upper}"}
        return texts.get(self.shape, "every x")


def fieller(line: Line, y: float, t: float, weight: float = 1) -> ExactSet:
    """Every X whose prediction interval holds y: (y − Ŷ)² ≤ t²·s²{pred}, a quadratic in X − X̄."""
    # Dividing through by b1² puts every term in the units of X, so that none overflows.
    run = (y - line.y_centre) / line.b1
    a = 1 - (t * line.se_b1 / line.b1) ** 2
    b = -2 * run
    c = run**2 - (t * line.se_prediction(line.x_centre, weight) / line.b1) ** 2
    discriminant = b**2 - 4 * a * c
    if a == 0 or (a < 0 and discriminant <= 0):
        return ExactSet("everything")
    lower, upper = sorted(float(line.x_centre + (-b + s * math.sqrt(max(discriminant, 0))) / (2 * a)) for s in (-1, 1))
    return ExactSet("between" if a > 0 else "outside", lower, upper)


def _band_meets(line: Line, y: float, t: float, rule: Rule, mean_of: int, step: float) -> float:
    """Fieller's limit on the side that `step` points to, when the reading's weight changes with X."""

    def beyond(x: float) -> float:
        variance = line.mse * (rule.variance(x, line.height(x)) / mean_of + line.leverage(x))
        return float(abs(y - line.height(x)) - t * np.sqrt(variance))

    inside = estimate = float(line.x_centre + (y - line.y_centre) / line.b1)
    if estimate + step == estimate:  # an exact fit
        return estimate
    for outside in estimate + step * 1.25 ** np.arange(-4, 100):
        if beyond(outside) > 0:
            return float(scipy.optimize.brentq(beyond, inside, outside, xtol=1e-12 * abs(step)))
        inside = outside
    return math.copysign(math.inf, step)


def estimate_x(fit: LeastSquares, y: float, alpha: float, mean_of: int = 1, weights: Any = None) -> "InversePrediction":
    line = _straight_line(fit, y)
    if is_flat(fit):
        raise DataError("The fitted line is flat, so a value of y says nothing about x.")
    t = float(multiplier("individual", alpha, 1, fit.df))
    estimate = float(line.x_centre + (y - line.y_centre) / line.b1)
    options = f", alpha={alpha:g}" * (alpha != 0.05) + f", mean_of={mean_of}" * (mean_of > 1)
    call = f"slr.inverse_prediction({{it}}, y={y:.12g}{options}, {{weights}})"
    if np.size(weights) > 1:
        raise DataError("weights must be one number here: the weight of a single new reading.")
    require_known_spread(fit)
    at, rule = (np.array([estimate]), np.array([y])), rule_of(fit) if weights is None else None
    if rule is None or np.isnan(weight := float(rule.weight(*at)[0])):
        rule, weight = None, float(new_weights(fit, *at, weights, call, WIDE_LEEWAY)[0])
    se = float(line.se_prediction(estimate, mean_of * weight) / abs(line.b1))
    exact = fieller(line, y, t, mean_of * weight)
    if rule is not None and exact.shape == "between":
        exact = ExactSet("between", *(_band_meets(line, y, t, rule, mean_of, side * t * se) for side in (-1, 1)))
    return InversePrediction(
        fit=fit,
        y=y,
        mean_of=mean_of,
        weight=weight,
        alpha=alpha,
        multiplier=t,
        estimate=estimate,
        se=se,
        lower=estimate - t * se,
        upper=estimate + t * se,
        exact=exact,
        rule=rule,
    )


def _straight_line(fit: LeastSquares, y: float) -> Line:
    if isinstance(fit, LeastSquares) and (line := fit.solution.straight_line):
        return line
    nearest = np.abs(fit.fitted.to_numpy() - y).argmin()
    near = as_code(fit.x[[nearest]])
    check_least_squares(fit, "Inverse prediction", f"For an estimate alone, try values of X in {{it}}.curve({near}).")
    why = (
        "A curve can reach one Y at two values of X"
        if fit.solution.has("square")
        else "The added predictor moves the mean too"
    )
    weights = "" if fit.weights is None else f", weights={fit.weights[nearest]:.4g}"
    require_known_spread(fit)
    raise refusal(
        fit,
        f"{why}, so there is no one line to solve for X.",
        f"The X values that suit a reading are those whose interval holds it: try some, as in "
        f'slr.prediction_intervals({{it}}, at={near}, method="individual"{weights}).',
    )


def inverse_prediction(
    fit: LeastSquares, *, y: float, alpha: float = 0.05, mean_of: int = 1, weights: Any = None
) -> "InversePrediction":
    """Estimate the X that gave a new observation of Y.

    The textbook's interval is an approximation, which is good while `weakness`,
    (t·s{b1}/b1)², is below about 0.1. Above that the conclusion quotes Fieller's exact
    limits. A slope that is not significant gives a warning, and an exact set that is not an
    interval.

    Taught in section 7.3 (Inverse prediction).

    Parameters
    ----------
    fit : Fit or LinearModel
        The line from `slr.fit`, `slr.weighted` or `slr.indicator`.
    y : float
        The new observation, on the model's scale: after `transform(y="log")`, give its log.
    alpha : float, default 0.05
        The error rate: 0.05 gives 95% confidence.
    mean_of : int, default 1
        `y` is the mean of this many readings at the same X. MSE is still the fit's.
    weights : float, optional
        For a weighted line: the weight of one new reading, by the same rule as the fit's. It
        is taken as known. If the fit's weights were estimated, or are a power of X or Y, it is
        better left out: the exact set then gives each X its own weight.

    Returns
    -------
    InversePrediction
        `estimate` is (y − b0)/b1, with its `se` and the approximate limits `lower` and
        `upper`. `exact` is Fieller's set: its `shape` is "between" or "outside" its own
        `lower` and `upper`, or "everything", and `x in result.exact` works. It also has
        `weakness` and the `multiplier` t. After a transformation, `back_transformed()`
        gives the original units.

        Like most results, it has a `conclusion`, and `steps()` shows the working.

    See Also
    --------
    prediction_intervals : The usual direction, from a new X to its Y.

    Examples
    --------
    >>> import slrteach as slr
    >>> logs = slr.fit(slr.load("bollywood"), x="budget", y="gross").transform(x="log", y="log")
    >>> round(slr.inverse_prediction(logs, y=3.4012).back_transformed().estimate, 1)
    37.4
    """
    check_regression(fit)
    result = estimate_x(fit, check_number(y, "y"), check_alpha(alpha), check_count(mean_of, "mean_of", 1), weights)
    if result.exact.shape == "between":
        warn_of_extrapolation(fit, np.array([result.estimate]))
    else:
        warn(
            f"The slope is too weak for inverse prediction: it is not significant at α = {number(alpha)}. "
            f"Do not trust the approximate interval; the exact set is {result.exact}."
        )
    return result


@frozen
class InversePrediction(Result):
    """The X behind a new Y, as `slr.inverse_prediction` gives it.

    Attributes
    ----------
    estimate : float
        The estimated X, (y − b0)/b1.
    se : float or None
        Its standard error, s{predX}. It is None once a transformed X has been turned back.
    lower, upper : float
        The textbook's approximate limits.
    exact : ExactSet
        Fieller's exact set, with its own `shape`, `lower` and `upper`.
    weakness : float
        (t·s{b1}/b1)². Below about 0.1 the approximation is good, and from 1 up the exact
        set is not an interval.
    multiplier : float
        t(1 − α/2; df).
    y : float
        The new observation.
    alpha : float
        The error rate.
    conclusion : str
        The limits in a sentence: the exact ones if `weakness` is above 0.1, or the weight
        changes with X.
    mean_of : int
        How many readings `y` is the mean of.
    weight : float
        The weight of one reading at the estimated X, which is 1 unless the line is weighted.
    rule
        Internal: the formula by which the weight changes with X, if it does.
    fit : Fit or LinearModel
        The line that was given.
    on_model_scale : InversePrediction or None
        Internal: the result that `back_transformed()` started from.

    Methods
    -------
    back_transformed()
        The same result in the data's original units.
    steps()
        Show the calculation by hand, with this data's numbers.
    """

    fit: LeastSquares
    y: float
    mean_of: int
    weight: float
    rule: Rule | None
    alpha: float
    multiplier: float
    estimate: float
    se: float | None
    lower: float
    upper: float
    exact: ExactSet
    on_model_scale: "InversePrediction | None" = None

    @property
    def weakness(self) -> float:
        """t²·MSE/(b1²·Sxx). Near 0 the approximation is good; from 1 up the exact set has no ends."""
        return (self.multiplier * self.fit.se_b1 / self.fit.b1) ** 2

    def back_transformed(self) -> "InversePrediction":
        """Give the same estimate and limits in the data's original units.

        Taught in section 7.3 (Inverse prediction).

        Returns
        -------
        InversePrediction
            `estimate`, `lower`, `upper`, `exact` and `y` are turned back, with the smaller
            limit first. A standard error does not carry over, so `se` is None if X was
            transformed.
        """
        if self.on_model_scale is not None:
            return self
        x, exact = self.fit.x_variable, self.exact
        exact_limits = [] if exact.shape == "everything" else [exact.lower, exact.upper]
        estimate, *limits = x.original(np.array([self.estimate, self.lower, self.upper, *exact_limits])).tolist()
        return replace(
            self,
            y=float(self.fit.y_variable.original(np.array([self.y]))[0]) if self.fit.y_variable.reversible else self.y,
            estimate=estimate,
            se=None if x.transformations else self.se,
            lower=min(limits[:2]),
            upper=max(limits[:2]),
            exact=ExactSet(exact.shape, *sorted(limits[2:])),
            on_model_scale=self,
        )

    @property
    def _names(self) -> tuple[str, str]:
        x, y = self.fit.x_variable, self.fit.y_variable
        if self.on_model_scale is None:
            return x.name, y.name
        return x.column, y.column if y.reversible else y.name

    @property
    def conclusion(self) -> str:
        """The limits in a sentence: the exact ones if `weakness` is above 0.1, or the weight changes with X."""
        if self.exact.shape != "between":
            return f"The slope is too weak to pin down {self._names[0]}: the exact set is {self.exact}."
        low, high = (
            (self.exact.lower, self.exact.upper)
            if self.weakness > TRUSTED_WEAKNESS or self.rule
            else (self.lower, self.upper)
        )
        lower, upper = (number(limit, 2, detail=high - low) for limit in (low, high))
        return f"With about {percent(1 - self.alpha)} confidence, {self._names[0]} was between {lower} and {upper}."

    def _summary(self) -> Summary:
        figures: dict[str, object] = {"estimate": self.estimate} | ({} if self.se is None else {"se": self.se})
        figures |= {"approximate from": self.lower, "to": self.upper, "exact (Fieller)": str(self.exact)}
        note = "The slope is uncertain enough for the two to differ: prefer the exact set."
        title = f"Inverse prediction of {self._names[0]} from {self._names[1]} = {number(self.y)}"
        title += f", the mean of {self.mean_of} readings" * (self.mean_of > 1)
        figures |= {"weight": self.weight} if self.fit.is_weighted else {}
        scale = self.fit.y_variable.how_read("y", np.array([(self.on_model_scale or self).y]))
        note = f"{note if self.weakness > TRUSTED_WEAKNESS else ''} {scale} {self.fit.note}"
        if self.rule:
            note += " The approximation uses the weight at the estimate. The exact set gives each X its own: prefer it."
        elif self.fit.is_weighted:
            note += " The reading's weight is taken as known, and the exact set is exact only if that weight is right."
            note += " Leave out weights= to give each X its own." * bool(rule_of(self.fit))
        note = " ".join(note.split())
        return Summary(title, self.conclusion, figures, note=note)

    def steps(self) -> Steps:
        """Show the calculation by hand, with this data's numbers."""
        model, fit = self.on_model_scale or self, self.fit
        assert model.se is not None
        symbols, numbers = leverage_formulas(
            fit.solution, model.estimate, fit.solution.parts_at(model.estimate), r"\hat{X}"
        )
        own, own_number = own_error_formulas(self.mean_of, self.weight if fit.is_weighted else None)
        margin = self.multiplier * model.se
        estimate, lower, upper = (tex(x, detail=margin) for x in (model.estimate, model.lower, model.upper))
        y, b0 = tex(model.y, detail=margin * fit.b1), term(fit.b0, detail=margin * fit.b1)
        b1 = tex(fit.b1, detail=fit.b1 * margin / (model.estimate or 1))
        rise = (r"Y - b_0", f"{y} - {b0}") if fit.intercept else ("Y", y)
        steps = [
            Step(
                "Solve the line for X",
                "",
                rf"\hat{{X}} = \frac{{{rise[0]}}}{{b_1}} = \frac{{{rise[1]}}}{{{b1}}} = {estimate}",
            ),
            Step(
                "Standard error",
                "It is s{pred}, turned from Y units into X units by the slope."
                + f" {ADDED_COLUMNS}" * bool(fit.solution.added),
                rf"s^2\{{\text{{predX}}\}} = \frac{{MSE}}{{b_1^2}} \left({own} + {symbols}\right)",
                rf"= \frac{{{tex(fit.mse)}}}{{{term(fit.b1)}^2}} \left({own_number} + {numbers}\right) = "
                + tex(model.se**2),
            ),
            Step(
                "Approximate interval",
                "",
                rf"\hat{{X}} \pm t({tex(1 - self.alpha / 2, detail=self.alpha)};\ {fit.df}) \, s\{{\text{{predX}}\}} = "
                rf"{estimate} \pm {tex(self.multiplier)} \times {tex(model.se)} = "
                rf"{lower} \ \text{{to}} \ {upper}",
            ),
            Step(
                "Check the approximation",
                f"It is good if the figure below is under about {TRUSTED_WEAKNESS}"
                f"{', and the weight changes little across the interval' if self.rule else ''}. "
                "The exact set, every X whose "
                f"prediction interval holds Y, is {model.exact}.",
                rf"\left(\frac{{t \, s\{{b_1\}}}}{{b_1}}\right)^2 = \left(\frac{{{tex(self.multiplier)} \times "
                rf"{tex(fit.se_b1)}}}{{{tex(fit.b1)}}}\right)^2 = {tex(self.weakness)}",
            ),
        ]
        if self.on_model_scale is not None:
            text = f"Undoing the transformation gives an estimate of {number(self.estimate)}."
            steps.append(Step("Back to the original units", text))
        return Steps("Inverse prediction, by hand", [*steps, Step("Conclusion", self.conclusion)])
