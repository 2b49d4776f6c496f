"""Chapter 0's single intervals."""

from dataclasses import dataclass
from math import sqrt

from slrteach.display.text import number
from slrteach.homework.questions import Number, Slip
from slrteach.homework.standard.common import (
    mean_for_new,
    no_one_over_n,
    not_squared,
    other_limit,
    term,
    variance_for_se,
)
from slrteach.homework.standard.quantiles import PRINTED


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
    def leverage(self) -> float:
        return 1 / self.n + (self.at - self.x_mean) ** 2 / self.sxx

    @property
    def se(self) -> float:
        return sqrt(self.mse * (self.is_new + self.leverage))

    @property
    def other_se(self) -> float:
        """That of the interval that was not asked for."""
        return sqrt(self.mse * ((not self.is_new) + self.leverage))


def _other_interval(estimate: Estimate, answer: float) -> Slip:
    if estimate.is_new:
        return mean_for_new(answer)
    return Slip("s{pred} for s{Ŷh}", answer, "These limits are for a mean, so no single case's error comes into them.")


def standard_error(estimate: Estimate) -> Number:
    se, mse, n, run = estimate.se, estimate.mse, estimate.n, estimate.at - estimate.x_mean
    slips = [
        _other_interval(estimate, estimate.other_se),
        variance_for_se(se**2),
        no_one_over_n(sqrt(se**2 - mse / n)),
        not_squared(sqrt(mse * abs(estimate.is_new + 1 / n + run / estimate.sxx))),
    ]
    of_mean = mse * estimate.leverage
    working = (
        f"s²{{Ŷh}} = MSE (1/n + (Xh − X̄)²/Sxx) = {number(mse)} × (1/{n} + {term(run)}²/{number(estimate.sxx)}) = "
        f"{number(of_mean)}"
    )
    if estimate.is_new:
        slips.append(Slip("√MSE for s{pred}", sqrt(mse), "The line itself is uncertain too.", subtle=True))
        working = (
            f"The limits are for one new case, which has an error of its own.\n{working}\n"
            f"s{{pred}} = √(MSE + s²{{Ŷh}}) = √({number(mse)} + {number(of_mean)}) = {number(se)}"
        )
    else:
        working = (
            f"The limits are for a mean, so only the doubt about the line counts.\n{working}\n"
            f"s{{Ŷh}} = √{number(of_mean)} = {number(se)}"
        )
    return Number(
        "the standard error",
        se,
        slips=slips,
        hint="First decide whether the limits must hold a mean of many cases, or one new case.",
        section="0.6",
        working=working,
    )


def limit(estimate: Estimate, alpha: float, end: str) -> Number:
    """`end` is "lower" or "upper"."""
    height, se, df, area = estimate.height, estimate.se, estimate.n - 2, 1 - alpha / 2
    t, (sign, symbol) = PRINTED.t(area, df), (1, "+") if end == "upper" else (-1, "−")
    return Number(
        "a limit",
        height + sign * t * se,
        tolerance=0.001 * abs(height) + 0.002 * t * se,
        slips=[
            _other_interval(estimate, height + sign * t * estimate.other_se),
            variance_for_se(height + sign * t * se**2),
            Slip(
                "α for α/2",
                height + sign * PRINTED.t(1 - alpha, df) * se,
                "An interval can miss at either end, so each tail gets half of α.",
            ),
            Slip("t left out", height + sign * se, "Multiply the standard error by t."),
            other_limit(height - sign * t * se),
        ],
        hint="Start from the height of the line at this X. The limits lie t standard errors to either side.",
        section="0.6",
        working=f"Ŷh = {number(estimate.b0)} + {term(estimate.b1)} × {number(estimate.at)} = {number(height)}\n"
        f"t(1 − α/2; n − 2) = t({number(area)}; {df}) = {t:.3f}\n"
        f"The {end} limit is {number(height)} {symbol} {t:.3f} × {number(se)} = {number(height + sign * t * se)}.",
    )
