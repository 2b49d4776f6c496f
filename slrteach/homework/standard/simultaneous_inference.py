"""Chapter 6's multipliers, standard errors and limits, and the plot of a rule among the plausible pairs."""

from dataclasses import dataclass, replace
from math import sqrt

import numpy as np
from matplotlib.axes import Axes

from slrteach.display.text import number
from slrteach.homework.questions import Number, Slip
from slrteach.homework.standard.common import (
    TABLE_T,
    mean_for_new,
    n_itself,
    n_minus_1,
    no_one_over_n,
    not_squared,
    other_limit,
    swapped_df,
    term,
    variance_for_se,
)
from slrteach.homework.standard.quantiles import Quantiles
from slrteach.plot import marks
from slrteach.plot.style import BLUE, INK, ORANGE, labelled, legend
from slrteach.stats.fit import Fit
from slrteach.stats.intervals import confidence_ellipse, joint_intervals

_SHARED = "Two intervals share α, and each of them has two tails."
_SIDES = {"lower": (-1, "−", "below"), "upper": (1, "+", "above")}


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


@dataclass(frozen=True)
class Summary:
    """All that an interval needs to know of a fitted line."""

    n: int
    b0: float
    b1: float
    mse: float
    x_bar: float
    sxx: float

    def height(self, x: float) -> float:
        return self.b0 + self.b1 * x

    def se_mean(self, x: float) -> float:
        return sqrt(self.mse * (1 / self.n + (x - self.x_bar) ** 2 / self.sxx))

    def se_prediction(self, x: float) -> float:
        return sqrt(self.mse + self.se_mean(x) ** 2)

    def worked_height(self, x: float) -> str:
        return f"Ŷh = b0 + b1 Xh = {number(self.b0)} + {term(self.b1)} × {x} = {number(self.height(x))}"

    def worked_bracket(self, x: float) -> str:
        return f"1/{self.n} + ({x} − {number(self.x_bar)})²/{number(self.sxx)}"


def _allowance(estimate: float, margin: float) -> float:
    """Enough for four digits at each step."""
    return 0.0006 * abs(estimate) + 0.002 * margin


def b_for_both_coefficients(family: Family) -> Number:
    b = family.b(2)
    return Number(
        "the Bonferroni multiplier B",
        b,
        tolerance=TABLE_T,
        slips=[
            Slip("α/2 for α/4", family.t, _SHARED),
            n_minus_1(family.with_more_df(1).b(2)),
            n_itself(family.with_more_df(2).b(2)),
            Slip("the lower tail", -b, "You need the quantile that has a small area above it."),
        ],
        hint=_SHARED,
        section="6.2",
        working=f"B = t(1 − α/4; n − 2) = t({number(family.area(2))}; {family.df}) = {number(b)}",
    )


def coefficient_limit(family: Family, which: int, estimate: float, se: float, side: str) -> Number:
    (sign, operator, direction), b = _SIDES[side], family.b(2)
    limit = estimate + sign * b * se
    return Number(
        f"the {side} limit for β{which}",
        limit,
        tolerance=_allowance(estimate, b * se),
        slips=[
            Slip("α/2 for α/4", estimate + sign * family.t * se, _SHARED),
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
            Slip(
                "α/2 for α",
                replace(family, alpha=family.alpha / 2).w,
                f"F covers both sides of the line at once, so α is not halved. This family has {level:.0%} confidence.",
            ),
        ],
        hint="W comes from an F quantile, and does not depend on how many means you want.",
        section="6.3",
        working=f"W = √(2 F(1 − α; 2, n − 2)) = √(2 F({level:.2f}; 2, {family.df})) = √(2 × {number(w**2 / 2)}) = "
        f"{number(w)}",
    )


def band_limit(family: Family, line: Summary, x: float, side: str) -> Number:
    (sign, operator, direction), height, se = _SIDES[side], line.height(x), line.se_mean(x)
    step = sign * family.w
    return Number(
        f"{'an' if side == 'upper' else 'a'} {side} limit for a mean",
        height + step * se,
        tolerance=_allowance(height, family.w * se),
        slips=[
            Slip(
                "s{pred} for s{Ŷh}",
                height + step * line.se_prediction(x),
                "This limit is for the mean of Y at that X, so no single observation's error comes into it.",
            ),
            variance_for_se(height + step * se**2),
            Slip("t for W", height + sign * family.t * se, "t protects only one interval."),
            no_one_over_n(height + step * sqrt(se**2 - line.mse / line.n)),
            other_limit(height - step * se),
        ],
        hint=f"Find Ŷh and s{{Ŷh}} at this X, then go W standard errors {direction} Ŷh.",
        section="6.3",
        working=f"{line.worked_height(x)}\n"
        f"s{{Ŷh}} = √(MSE (1/n + (Xh − X̄)²/Sxx)) = √({number(line.mse)} × ({line.worked_bracket(x)})) = {number(se)}\n"
        f"Ŷh {operator} W s{{Ŷh}} = {number(height)} {operator} {number(family.w)} × {number(se)} = "
        f"{number(height + step * se)}",
    )


def s_pred(line: Summary, x: float) -> Number:
    se = line.se_prediction(x)
    return Number(
        "s{pred}",
        se,
        slips=[
            mean_for_new(line.se_mean(x)),
            variance_for_se(se**2),
            not_squared(sqrt(line.mse * (1 + 1 / line.n + (x - line.x_bar) / line.sxx))),
            no_one_over_n(sqrt(se**2 - line.mse / line.n)),
            Slip("√MSE for s{pred}", sqrt(line.mse), "The line itself is uncertain too, the more so far from X̄."),
        ],
        hint="The bracket that multiplies MSE has three terms.",
        section="6.4",
        working="s{pred} = √(MSE (1 + 1/n + (Xh − X̄)²/Sxx)) = "
        f"√({number(line.mse)} × (1 + {line.worked_bracket(x)})) = {number(se)}",
    )


def prediction_limit(family: Family, g: int, line: Summary, x: float, side: str) -> Number:
    """With the smaller of B and S."""
    (sign, operator, direction), height, se = _SIDES[side], line.height(x), line.se_prediction(x)
    best, larger = sorted([family.b(g), family.s(g)])
    limit = height + sign * best * se
    as_for_two = Slip("α/4 for α/(2g)", height + sign * family.b(2) * se, "α/4 is for a family of two intervals.")
    return Number(
        f"{'an' if side == 'upper' else 'a'} {side} limit for a new observation",
        limit,
        tolerance=_allowance(height, best * se),
        slips=[
            mean_for_new(height + sign * best * line.se_mean(x)),
            variance_for_se(height + sign * best * se**2),
            Slip("the larger multiplier", height + sign * larger * se, "Both keep the promise, so take the narrower."),
            Slip("α/2 for α/(2g)", height + sign * family.t * se, "All g predictions share α between them."),
            *([as_for_two] if g > 2 else []),
            other_limit(height - sign * best * se),
        ],
        hint=f"Work out Bonferroni's B for this g, compare it with Scheffé's S, and go that many s{{pred}} "
        f"{direction} Ŷh.",
        section="6.5",
        working=f"B = t(1 − α/(2g); n − 2) = t({number(family.area(g))}; {family.df}) = {number(family.b(g))}, and "
        f"S = √({g} × {number(family.s(g) ** 2 / g)}) = {number(family.s(g))}. Take the smaller.\n"
        f"{line.worked_height(x)}\n"
        f"The {side} limit is {number(height)} {operator} {number(best)} × {number(se)} = {number(limit)}.",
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
