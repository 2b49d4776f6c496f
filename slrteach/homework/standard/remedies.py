"""Chapter 5's measures of one point's pull, the sandwich and its test, and its slips with weights and models.

`who` names the point in the story, as in "the barn".
"""

from collections.abc import Callable
from math import sqrt

import numpy as np

from slrteach.display.text import number
from slrteach.homework.questions import Choice, Number, Slip
from slrteach.homework.standard.common import against, decision, term
from slrteach.homework.standard.slips import no_one_over_n, not_squared, usual, variance_for_se
from slrteach.stats.plumbing.arrays import Floats

usual_for_sandwich = usual("the usual standard error", "That gives each point the same variance, MSE.")
residual_for_miss = usual("e for e/(1 − h)", "A point's pull shrinks its own residual. Divide the residual by 1 − h.")
sandwich_for_prediction = usual(
    "a prediction trusted under a funnel",
    "The sandwich mends only the coefficients' standard errors. A prediction needs σ at its own X.",
)
unsquared_weights = usual("1/σ for 1/σ²", "A weight is one over the variance, not the standard deviation.")
inverted_weights = usual("σ² for 1/σ²", "The points that vary most should count least.")
squared_weights = usual(
    "a variance squared again", "Find what the variance itself is proportional to. It needs no more squaring."
)
sse_for_misses = usual(
    "SSE for the left-out misses",
    "Adding X² cannot raise SSE, needed or not. Judge each model on points that it has not seen.",
)


def leverage(who: str, x: float, n: int, x_bar: float, sxx: float) -> Number:
    h = 1 / n + (x - x_bar) ** 2 / sxx
    return Number(
        f"{who}'s leverage",
        h,
        slips=[
            no_one_over_n(h - 1 / n, "a point has some leverage", subtle=False),
            not_squared(1 / n + (x - x_bar) / sxx, subtle=False),
            Slip("the bracket of s{pred}", 1 + h, "The extra 1 is a new observation's own error. Leave it out."),
        ],
        hint=f"Leverage depends on X alone. You need n, X̄, Sxx and {who}'s X.",
        section="5.8",
        working=f"h = 1/n + (X − X̄)²/Sxx = 1/{n} + ({number(x)} − {number(x_bar)})²/{number(sxx)} = {number(h)}",
    )


def left_out_miss(who: str, e: float, h: float) -> Number:
    miss = e / (1 - h)
    return Number(
        "a leave-one-out miss",
        miss,
        slips=[
            Slip("the plain residual", e, f"That line had seen {who}, and was pulled towards it."),
            Slip("multiplied by 1 − h", e * (1 - h), f"Without {who}'s pull, the line is further away. Divide."),
            Slip("h for 1 − h", e / h, "The residual is the share 1 − h of the miss."),
            Slip("√(1 − h) for 1 − h", e / sqrt(1 - h), "The root belongs to the studentized residual."),
            Slip("predicted minus observed", -miss, "A miss, like a residual, is observed minus predicted."),
        ],
        hint=f"You need no new line: only {who}'s residual and its leverage.",
        section="5.9",
        working=f"e/(1 − h) = {number(e)}/(1 − {number(h)}) = {number(miss)}",
    )


def cooks_distance(who: str, e: float, h: float, mse: float) -> Number:
    r = e / sqrt(mse * (1 - h))
    distance = r**2 / 2 * h / (1 - h)
    return Number(
        "Cook's distance",
        distance,
        tolerance=0.004 * distance,
        slips=[
            Slip("e* for r", distance * (1 - h), f"The variance of {who}'s residual is σ²(1 − h), not σ²."),
            Slip("r not squared", distance / r, "D is a squared distance, so r is squared too."),
            Slip("not halved", 2 * distance, "Divide by the number of coefficients."),
            Slip("h/(1 − h) left out", r**2 / 2, "Influence needs leverage as well as a large residual."),
        ],
        hint="Find the studentized residual r first, and then combine it with the leverage.",
        section="5.8",
        working=f"r = e/√(MSE (1 − h)) = {number(e)}/√({number(mse)} × {number(1 - h)}) = {number(r)}\n"
        f"D = (r²/2) × h/(1 − h) = ({term(r)}²/2) × {number(h)}/{number(1 - h)} = {number(distance)}",
    )


def sandwich_se(who: str, k: float, e: float, h: float, other_terms: float, usual_se: float) -> Number:
    """One point's term is to be worked out, and added to the sum of the others."""
    miss = e / (1 - h)
    own_term = (k * miss) ** 2
    se = sqrt(other_terms + own_term)
    return Number(
        "the sandwich standard error",
        se,
        tolerance=0.003 * se,
        slips=[
            variance_for_se(se**2),
            usual_for_sandwich(usual_se),
            Slip(f"{who}'s term left out", sqrt(other_terms), "The printed sum is for the other points alone."),
            residual_for_miss(sqrt(other_terms + (k * e) ** 2)),
            Slip("k not squared", sqrt(other_terms + k * miss**2), "A multiplier is squared in a variance."),
        ],
        hint=f"Find {who}'s k, and from it {who}'s term. Add the other terms, and take the root last.",
        section="5.7",
        working=f"For {who}, k = (X − X̄)/Sxx = {number(k)} and e/(1 − h) = {number(e)}/(1 − {number(h)}) = "
        f"{number(miss)}.\nIts term is ({number(k)} × {term(miss)})² = {number(own_term)}.\n"
        f"With the other terms, s{{b1}} = √({number(other_terms)} + {number(own_term)}) = {number(se)}.",
    )


def sandwich_decision(b1: float, claim: float, se: float, df: int, critical: float) -> Choice:
    t = (b1 - claim) / se
    advice = "Measure from the claimed slope, and divide by the sandwich standard error."
    return decision(
        "the sandwich's test",
        abs(t) > critical,
        slips=[Slip("the usual standard error, or a test against 0", "reject", advice)],
        hint="Count the sandwich standard errors from the claimed slope to b1. Compare the size of that with t.",
        section="5.7",
        working=f"t* = (b1 − {number(claim)})/s{{b1}} = ({number(b1)} − {number(claim)})/{number(se)} = {number(t)}\n"
        f"|t*| = {against(abs(t), critical)}, which is t(0.975; {df}).",
    )


def wrong_weights(figure: Callable[[Floats], float], w: Floats) -> list[Slip]:
    """`figure(weights)` is what is asked for, and `w` holds the right weights."""
    return [
        unsquared_weights(figure(np.sqrt(w))),
        inverted_weights(figure(1 / w)),
        Slip("no weights", figure(np.ones(len(w))), "That treats all points alike. Put a weight in each sum and mean."),
    ]
