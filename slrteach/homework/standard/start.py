"""The standard error at one X and a limit there, for chapter 0's single intervals and chapter 6's families."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from math import sqrt

from slrteach.display.text import number
from slrteach.homework.questions import Number, Slip
from slrteach.homework.standard.common import term
from slrteach.homework.standard.quantiles import PRINTED
from slrteach.homework.standard.slips import (
    mean_for_new,
    new_for_mean,
    no_one_over_n,
    no_t,
    not_squared,
    other_limit,
    unhalved_alpha,
    variance_for_se,
)

SIDES = {"lower": (-1, "−", "below"), "upper": (1, "+", "above")}


@dataclass(frozen=True)
class Estimate:
    """A line's figures at X = `at`, for the mean there or for one new observation."""

    n: int
    b0: float
    b1: float
    x_mean: float
    sxx: float
    mse: float
    at: float
    is_new: bool

    @property
    def height(self) -> float:
        return self.b0 + self.b1 * self.at

    @property
    def se(self) -> float:
        return sqrt(self.mse * (self.is_new + 1 / self.n + (self.at - self.x_mean) ** 2 / self.sxx))

    @property
    def other_se(self) -> float:
        """That of the interval that was not asked for."""
        return replace(self, is_new=not self.is_new).se


def allowance(centre: float, margin: float) -> float:
    """Enough for four digits at each step."""
    return 0.0006 * abs(centre) + 0.002 * margin


def standard_error(estimate: Estimate) -> Number:
    se, mse, n, run = estimate.se, estimate.mse, estimate.n, estimate.at - estimate.x_mean
    slips = [
        (mean_for_new if estimate.is_new else new_for_mean)(estimate.other_se),
        variance_for_se(se**2),
        no_one_over_n(sqrt(se**2 - mse / n)),
        not_squared(sqrt(mse * abs(estimate.is_new + 1 / n + run / estimate.sxx))),
    ]
    of_mean = number(replace(estimate, is_new=False).se ** 2)
    if estimate.is_new:
        slips.append(Slip("√MSE for s{pred}", sqrt(mse), "The line itself is uncertain too, the more so far from X̄."))
        reason = "one new case, which has an error of its own"
        root = f"s{{pred}} = √(MSE + s²{{Ŷh}}) = √({number(mse)} + {of_mean})"
    else:
        reason, root = "a mean, so only the doubt about the line counts", f"s{{Ŷh}} = √{of_mean}"
    return Number(
        "the standard error",
        se,
        slips=slips,
        hint="First decide whether the limits must hold a mean of many cases, or one new case.",
        section="0.6",
        working=f"The limits are for {reason}.\ns²{{Ŷh}} = MSE (1/n + (Xh − X̄)²/Sxx) = {number(mse)} × (1/{n} + "
        f"({number(estimate.at)} − {term(estimate.x_mean)})²/{number(estimate.sxx)}) = {of_mean}\n"
        f"{root} = {number(se)}",
    )


def limit_with(
    estimate: Estimate, side: str, multiplier: float, wrong: Sequence[Slip], *, working: str, hint: str, section: str
) -> Number:
    """The answers of `wrong` are mistaken multipliers, and `working` is what comes before the limit's own."""
    (sign, operator, _), height, se = SIDES[side], estimate.height, estimate.se
    step = sign * multiplier
    slips = [
        (mean_for_new if estimate.is_new else new_for_mean)(height + step * estimate.other_se),
        variance_for_se(height + step * se**2),
        *(replace(slip, answer=height + sign * slip.answer * se) for slip in wrong),
        other_limit(height - step * se),
    ]
    if not estimate.is_new:
        slips.append(no_one_over_n(height + step * sqrt(se**2 - estimate.mse / estimate.n)))
    return Number(
        f"{'an' if side == 'upper' else 'a'} {side} limit for a {'new observation' if estimate.is_new else 'mean'}",
        height + step * se,
        tolerance=allowance(height, multiplier * se),
        slips=slips,
        hint=hint,
        section=section,
        working=f"{working}\n"
        f"Ŷh = b0 + b1 Xh = {number(estimate.b0)} + {term(estimate.b1)} × {number(estimate.at)} = {number(height)}\n"
        f"The {side} limit is {number(height)} {operator} {number(multiplier)} × {number(se)} = "
        f"{number(height + step * se)}.",
    )


def limit(estimate: Estimate, alpha: float, side: str) -> Number:
    df, area = estimate.n - 2, 1 - alpha / 2
    t = PRINTED.t(area, df)
    wrong = [unhalved_alpha(PRINTED.t(1 - alpha, df)), no_t(1)]
    working = f"t(1 − α/2; n − 2) = t({number(area)}; {df}) = {number(t)}"
    hint = "Start from the height of the line at this X. The limits lie t standard errors to either side."
    return limit_with(estimate, side, t, wrong, working=working, hint=hint, section="0.6")
