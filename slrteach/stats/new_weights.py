"""The weight of a new observation, whose variance is σ²/w. It must follow the same rule as the fit's weights."""

from typing import Any

import numpy as np

from slrteach.display.text import number
from slrteach.errors import DataError, warn
from slrteach.stats.least_squares import least_squares
from slrteach.stats.plumbing.arguments import check_numbers
from slrteach.stats.plumbing.arrays import Floats
from slrteach.stats.plumbing.guards import refusal
from slrteach.stats.plumbing.levels import find_levels
from slrteach.stats.plumbing.model import LinearModel
from slrteach.stats.plumbing.new_rows import as_code
from slrteach.stats.regression import LeastSquares

# A weight that is out by this factor changes a new observation's σ by a tenth.
LEEWAY = 1.2
# Weights that X does not decide show no rule, so only a weight of quite another order can be seen to be wrong.
LEEWAY_WITH_NO_RULE = 100


def require_known_spread(fit: LeastSquares) -> None:
    if fit.solution.is_sandwich:
        why = (
            "The sandwich mends the standard errors of the line, but does not say how large σ is at any one X, which "
            "a new observation needs."
        )
        raise refusal(fit, why, "Weights or a transformation do: slr.diagnose({it}.fit) says which suits these data.")


def new_weights(fit: LeastSquares, at: Floats, given: Any, call: str, leeway: float = LEEWAY) -> Floats:
    """`call` is the student's own, for a message, with {weights} where that argument goes."""
    require_known_spread(fit)
    if not (isinstance(fit, LinearModel) and fit.is_weighted):
        if given is not None:
            raise DataError("weights= is for a weighted fit, as in slr.prediction_intervals(slr.weighted(fit), …).")
        return np.ones(len(at))
    low, usual, high = _by_the_rule(fit, at)
    if given is None and fit.spread is None:
        why = "A new observation's variance depends on its weight. Give the weights at these X values, by the same rule"
        suggested = as_code(np.array([float(f"{w:.4g}") for w in usual]))
        call = call.replace("{weights}", f"weights={suggested}")
        is_known = (high / LEEWAY_WITH_NO_RULE < low).all()
        how = f"Going by the fit's own, that is {call}." if is_known else f"With a weight like theirs, it is {call}."
        raise refusal(fit, f"{why} as the fit's.", how)
    w = usual if given is None else check_numbers(given, "weights")
    if np.isnan(w).any():
        raise DataError(
            f"The estimated spread falls below 0 at X = {number(at[np.isnan(w)][0])}, so it gives no weight there."
        )
    if len(w) not in (1, len(at)) or w.min() <= 0:
        raise DataError(f"weights must be above 0, with one for each value of at: there are {len(at)}.")
    w = np.broadcast_to(w, at.shape)
    if (is_off := (w < low / leeway) | (w > high * leeway)).any():
        k = is_off.argmax()
        remedy = "Give each X its own weight, by the fit's rule." if fit.spread is None else "Leave out weights=."
        warn(
            f"The weight {number(w[k], 3)} at {fit.x_variable.name} = {number(at[k])} does not follow the fit's rule, "
            f"which gives about {number(usual[k], 3)} there, so this interval is likely to be too "
            f"{'wide' if w[k] < usual[k] else 'narrow'}. {remedy}"
        )
    return w


def usual_weights(fit: LeastSquares, at: Floats) -> Floats:
    """The weights of new observations at these X, going by the fit's own."""
    if isinstance(fit, LinearModel) and fit.is_weighted and fit.spread is None:
        return _by_the_rule(fit, at)[1]
    return new_weights(fit, at, None, "")


def _by_the_rule(fit: LinearModel, at: Floats) -> tuple[Floats, Floats, Floats]:
    """The least, the likeliest and the greatest weight that the fit's own allow at each X."""
    assert fit.weights is not None
    if fit.spread is not None:
        # Beyond the data the line may fall to 0, and there it gives no weight.
        w = 1 / np.where(fit.spread.height(at) > 0, fit.spread.height(at), np.nan) ** 2
        return w, w, w
    logs, levels = np.log(fit.weights), find_levels(fit.x)
    on_logs = min(fit.x.min(), at.min()) > 0
    if on_logs and np.abs((power := least_squares(np.log(fit.x), logs)).residuals).max() < 1e-6:
        w = np.exp(power.height(np.log(at)))
        return w, w, w
    x, heights = levels.values, levels.means(logs)
    changes = np.sign(np.round(np.diff(heights), 9))
    turns = np.count_nonzero(np.diff(changes[changes != 0]))
    # Among unrepeated values of X, only an orderly run of weights shows that X decides them.
    is_orderly = len(x) <= fit.n / 2 or (turns <= 1 and len(x) > 5)
    if not is_orderly or np.abs(levels.within(logs)).max() > 1e-6:
        low, high = fit.weights.min() / LEEWAY_WITH_NO_RULE, fit.weights.max() * LEEWAY_WITH_NO_RULE
        return np.full(len(at), low), np.full(len(at), np.median(fit.weights)), np.full(len(at), high)
    # A new weight lies between those of the neighbouring levels. Beyond the data, it goes on the way that they went.
    before, after = np.searchsorted(x, at, "right") - 1, np.searchsorted(x, at, "left")
    ends = [heights[0] - 700 * changes[0], *heights, heights[-1] + 700 * changes[-1]]
    one, other = np.take(ends, before + 1), np.take(ends, after + 1)
    with np.errstate(over="ignore"):
        return np.exp(np.minimum(one, other)), np.exp(np.interp(at, x, heights)), np.exp(np.maximum(one, other))
