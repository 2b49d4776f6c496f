"""The weight of a new observation, whose variance is σ²/w. It must follow the same rule as the fit's weights."""

from dataclasses import dataclass
from typing import Any, Literal

import numpy as np

from slrteach.display.text import number
from slrteach.errors import DataError, gathered_warnings, if_possible, warn
from slrteach.stats.least_squares import Line, least_squares
from slrteach.stats.plumbing.arguments import check_numbers
from slrteach.stats.plumbing.arrays import FloatOrArray, Floats
from slrteach.stats.plumbing.guards import refusal
from slrteach.stats.plumbing.levels import find_levels, is_decided_by_level
from slrteach.stats.plumbing.model import LinearModel
from slrteach.stats.plumbing.new_rows import as_code
from slrteach.stats.regression import LeastSquares
from slrteach.stats.transformations import Variable

# A weight that is out by this factor changes a new observation's σ by a tenth.
LEEWAY = 1.2
# For a weight that rests on an X or a Y that is only estimated.
WIDE_LEEWAY = 2
# Weights that follow no known rule can be seen to be wrong only if they are of quite another order.
LEEWAY_WITH_NO_RULE = 100


@dataclass(frozen=True, eq=False)
class Rule:
    """Weights that have a formula: 1/ŝ² for an estimated line ŝ, or else a power, whose log is a line in the log."""

    line: Line
    of: Literal["spread", "x", "original x", "y"]
    x_variable: Variable

    def variance(self, x: FloatOrArray, mean: FloatOrArray) -> FloatOrArray:
        """1/w at this X, where Y has this mean. Where the formula runs out, the variance stays at its last value."""
        base = np.maximum(self._base(x, mean), np.finfo(float).tiny)
        with np.errstate(over="ignore", under="ignore"):
            return base**2 if self.of == "spread" else np.exp(-self.line.height(np.log(base)))

    def weight(self, x: Floats, mean: Floats) -> Floats:
        """NaN where the formula gives none."""
        return 1 / np.where(self._base(x, mean) > 0, self.variance(x, mean), np.nan)

    def _base(self, x: FloatOrArray, mean: FloatOrArray) -> FloatOrArray:
        if self.of == "original x":
            with gathered_warnings():  # A value off the scale goes to its end, as the variance should.
                return self.x_variable.original(np.asarray(x))
        return {"spread": self.line.height(x), "x": x, "y": mean}[self.of]


def rule_of(fit: LeastSquares) -> Rule | None:
    """The formula behind the fit's weights, if they were estimated or are a power of X or of Y."""
    if not isinstance(fit, LinearModel) or fit.weights is None:
        return None
    if fit.spread is not None:
        return Rule(fit.spread, "spread", fit.x_variable)
    original = if_possible(fit.x_variable.original, fit.x) if fit.x_variable.transformations else None
    bases: dict[Any, Floats | None] = {"x": fit.x, "original x": original, "y": fit.y}
    for name, base in bases.items():
        if base is not None and base.min() > 0 and np.ptp(np.log(base)) > 0:
            power = least_squares(np.log(base), np.log(fit.weights))
            if np.abs(power.residuals).max() < 1e-6:
                return Rule(power, name, fit.x_variable)
    return None


def require_known_spread(fit: LeastSquares) -> None:
    if fit.solution.is_sandwich:
        why = (
            "The sandwich mends the standard errors of the line, but does not say how large σ is at any one X, which "
            "a new observation needs."
        )
        raise refusal(fit, why, "Weights or a transformation do: slr.diagnose({it}.fit) says which suits these data.")


def new_weights(fit: LeastSquares, at: Floats, means: Floats, given: Any, call: str, leeway: float = LEEWAY) -> Floats:
    """`call` is the student's own, for a message, with {weights} where that argument goes."""
    require_known_spread(fit)
    if not isinstance(fit, LinearModel) or fit.weights is None:
        if given is not None:
            raise DataError("weights= is for a weighted fit, as in slr.prediction_intervals(slr.weighted(fit), …).")
        return np.ones(len(at))
    low, usual, high = _allowed(fit, at, means)
    if given is None and fit.spread is None:
        why = (
            "A new observation's variance depends on its weight. Give the weights at these X values, by the same rule "
            "as the fit's."
        )
        call = call.replace("{weights}", f"weights={as_code(np.array([float(f'{w:.4g}') for w in usual]))}")
        if (high <= low * WIDE_LEEWAY**2).all():
            raise refusal(fit, why, f"Going by the fit's own, that is {call}.")
        seen = f"from {number(fit.weights.min(), 3)} to {number(fit.weights.max(), 3)}"
        raise refusal(fit, why, f"Only you know that rule. Its weights run {seen}; put the right one into {call}.")
    w = usual if given is None else check_numbers(given, "weights")
    if np.isnan(w).any():
        raise DataError(
            f"The estimated spread falls below 0 at X = {number(at[np.isnan(w)][0])}, so it gives no weight there."
        )
    if len(w) not in (1, len(at)) or w.min() <= 0:
        raise DataError(f"weights must be above 0, with one for each value of at: there are {len(at)}.")
    w = np.broadcast_to(w, at.shape)
    if (is_off := (w < low / leeway) | (w / leeway > high)).any():
        k = is_off.argmax()
        remedy = "Give each X its own weight, by the fit's rule." if fit.spread is None else "Leave out weights=."
        warn(
            f"The weight {number(w[k], 3)} at {fit.x_variable.name} = {number(at[k])} does not follow the fit's rule, "
            f"which gives about {number(usual[k], 3)} there, so this interval is likely to be too "
            f"{'wide' if w[k] < usual[k] else 'narrow'}. {remedy}"
        )
    return w


def usual_weights(fit: LeastSquares, at: Floats) -> Floats:
    """The weights of new observations at these X on a straight line, going by the fit's own."""
    means = fit.b0 + fit.b1 * at
    if isinstance(fit, LinearModel) and fit.is_weighted and fit.spread is None:
        return _allowed(fit, at, means)[1]
    return new_weights(fit, at, means, None, "")


def _allowed(fit: LinearModel, at: Floats, means: Floats) -> tuple[Floats, Floats, Floats]:
    """The least, the likeliest and the greatest weight that the fit's own allow at each X."""
    assert fit.weights is not None
    if (rule := rule_of(fit)) and (np.isfinite(w := rule.weight(at, means)).all() or rule.of == "spread"):
        slack = WIDE_LEEWAY / LEEWAY if rule.of == "y" else 1
        return w / slack, w, w * slack
    logs, levels = np.log(fit.weights), find_levels(fit.x)
    if not is_decided_by_level(levels, logs):
        low, high = fit.weights.min() / LEEWAY_WITH_NO_RULE, fit.weights.max() * LEEWAY_WITH_NO_RULE
        return np.full(len(at), low), np.full(len(at), np.median(fit.weights)), np.full(len(at), high)
    # A new weight lies between those of the neighbouring levels. Beyond the data, it may go on the way that they went.
    x, heights = levels.values, levels.means(logs)
    first, last = np.sign(np.round(np.diff(heights)[[0, -1]], 9))
    ends = [heights[0] - 100 * first, *heights, heights[-1] + 100 * last]
    one, other = np.take(ends, np.searchsorted(x, at, "right")), np.take(ends, np.searchsorted(x, at, "left") + 1)
    return np.exp(np.minimum(one, other)), np.exp(np.interp(at, x, heights)), np.exp(np.maximum(one, other))
