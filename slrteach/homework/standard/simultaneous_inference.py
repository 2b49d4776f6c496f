"""Chapter 6's multipliers, limits and slips, and the plot of a rule among the plausible pairs."""

from dataclasses import dataclass, replace
from math import sqrt

import numpy as np
from matplotlib.axes import Axes

from slrteach.display.text import number
from slrteach.homework.questions import Number, Slip
from slrteach.homework.standard.common import TABLE_T
from slrteach.homework.standard.quantiles import Quantiles
from slrteach.homework.standard.slips import (
    halved_alpha,
    lower_tail,
    n_itself,
    n_minus_1,
    other_limit,
    swapped_df,
    usual,
    variance_for_se,
)
from slrteach.homework.standard.start import SIDES, Estimate, allowance, limit_with, standard_error
from slrteach.plot import marks
from slrteach.plot.style import BLUE, INK, ORANGE, labelled, legend
from slrteach.stats.fit import Fit
from slrteach.stats.intervals import confidence_ellipse, joint_intervals

_SHARED = "Two intervals share α, and each of them has two tails."
unshared_by_two = usual("α/2 for α/4", _SHARED)
unshared_by_g = usual("α/2 for α/(2g)", "All g intervals share α between them.")
one_for_family = usual("the statement confidence", "That is for one interval. Each of the others can miss too.")
multiplied = usual(
    "the confidences multiplied",
    "That needs independent intervals. Find a promise that holds however they depend on each other.",
)
risk_for_confidence = usual("the risk for the confidence", "That is the most that the chance of a miss can be.")


@dataclass(frozen=True)
class Family:
    """The multipliers for one family confidence, from exact quantiles or from a printed table's."""

    alpha: float
    df: int
    quantiles: Quantiles

    @property
    def t(self) -> float:
        return self.b(1)

    @property
    def w(self) -> float:
        return self.s(2)

    def b(self, g: int) -> float:
        return self.quantiles.t(self.area(g), self.df)

    def s(self, g: int) -> float:
        return sqrt(g * self.quantiles.f(1 - self.alpha, g, self.df))

    def area(self, g: int) -> float:
        return round(1 - self.alpha / (2 * g), 12)

    def with_more_df(self, more: int) -> "Family":
        return replace(self, df=self.df + more)


def b_for_both_coefficients(family: Family) -> Number:
    b = family.b(2)
    return Number(
        "the Bonferroni multiplier B",
        b,
        tolerance=TABLE_T,
        slips=[
            unshared_by_two(family.t),
            n_minus_1(family.with_more_df(1).b(2)),
            n_itself(family.with_more_df(2).b(2)),
            lower_tail(-b, "1 − α/4"),
        ],
        hint=_SHARED,
        section="6.2",
        working=f"B = t(1 − α/4; n − 2) = t({number(family.area(2))}; {family.df}) = {number(b)}",
    )


def coefficient_limit(family: Family, which: int, estimate: float, se: float, side: str) -> Number:
    (sign, operator, direction), b = SIDES[side], family.b(2)
    limit = estimate + sign * b * se
    return Number(
        f"the {side} limit for β{which}",
        limit,
        tolerance=allowance(estimate, b * se),
        slips=[
            unshared_by_two(estimate + sign * family.t * se),
            variance_for_se(estimate + sign * b * se**2),
            other_limit(estimate - sign * b * se),
        ],
        hint=f"Go B standard errors {direction} the estimate.",
        section="6.2",
        working=f"b{which} {operator} B s{{b{which}}} = {number(estimate)} {operator} {number(b)} × {number(se)} = "
        f"{number(limit)}",
    )


def working_hotelling_w(family: Family) -> Number:
    w, level = family.w, 1 - family.alpha
    why = f"This family has {level:.0%} confidence. F covers both sides of the line at once"
    return Number(
        "the Working–Hotelling multiplier W",
        w,
        tolerance=0.003,
        slips=[
            Slip("W² for W", w**2, "Take the square root last."),
            Slip("the 2 left out", w / sqrt(2), "F is multiplied by the number of coefficients."),
            swapped_df(sqrt(2 * family.quantiles.f(level, family.df, 2))),
            n_minus_1(family.with_more_df(1).w),
            n_itself(family.with_more_df(2).w),
            halved_alpha(replace(family, alpha=family.alpha / 2).w, why),
        ],
        hint="W comes from an F quantile, and does not depend on how many means you want.",
        section="6.3",
        working=f"W = √(2 F(1 − α; 2, n − 2)) = √(2 F({level:.2f}; 2, {family.df})) = √(2 × {number(w**2 / 2)}) = "
        f"{number(w)}",
    )


def band_limit(family: Family, mean: Estimate, side: str) -> Number:
    wrong = [Slip("t for W", family.t, "t protects only one interval.")]
    hint = f"Find Ŷh and s{{Ŷh}} at this X, then go W standard errors {SIDES[side][2]} Ŷh."
    return limit_with(mean, side, family.w, wrong, working=standard_error(mean).working, hint=hint, section="6.3")


def prediction_limit(family: Family, g: int, new: Estimate, side: str) -> Number:
    """With the smaller of B and S."""
    best, larger = sorted([family.b(g), family.s(g)])
    wrong = [
        Slip("the larger multiplier", larger, "Both keep the promise, so take the narrower."),
        unshared_by_g(family.t),
    ]
    if g > 2:
        wrong.append(Slip("α/4 for α/(2g)", family.b(2), "α/4 is for a family of two intervals."))
    return limit_with(
        new,
        side,
        best,
        wrong,
        working=f"B = t(1 − α/(2g); n − 2) = t({number(family.area(g))}; {family.df}) = {number(family.b(g))}, and "
        f"S = √({g} × {number(family.s(g) ** 2 / g)}) = {number(family.s(g))}. Take the smaller.",
        hint="Work out Bonferroni's B for this g, compare it with Scheffé's S, and go that many s{pred} "
        f"{SIDES[side][2]} Ŷh.",
        section="6.5",
    )


def draw_rule(ax: Axes, fit: Fit, alpha: float, b0: float, b1: float) -> None:
    """The legend has a strip of its own, since the star may lie in any corner."""
    joint, (across, up) = joint_intervals(fit, alpha=alpha), confidence_ellipse(fit, alpha)
    (left, low), (right, high) = (joint.estimate + side * joint.multiplier * joint.se for side in (-1, 1))
    labelled(ax, f"Joint {1 - alpha:.0%} regions", "β₀ (intercept)", "β₁ (slope)")
    marks.band(ax, [left, right], low, high, ORANGE, 0.12)
    marks.line(ax, [left, right, right, left, left], [low, low, high, high, low], ORANGE, label="rectangle")
    marks.line(ax, across, up, BLUE, "--", label="ellipse")
    marks.points(ax, b0, b1, INK, "*", 12, label="the rule")
    legend(ax, "above")
    sides = np.flatnonzero(np.diff(across > b0))
    slopes = sorted(up[k] + (b0 - across[k]) * (up[k + 1] - up[k]) / (across[k + 1] - across[k]) for k in sides)
    reach = f"spans slopes from {slopes[0]:.3g} to {slopes[-1]:.3g}" if slopes else "has no points"
    ax.set_label(
        f"Slope against intercept. The rectangle spans intercepts from {left:.3g} to {right:.3g}, and slopes from "
        f"{low:.3g} to {high:.3g}. The star is at intercept {number(b0)} and slope {number(b1)}. At that intercept, "
        f"the ellipse {reach}."
    )
