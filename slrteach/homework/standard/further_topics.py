"""Chapter 7's line through the origin, error in X, inverse prediction and design."""

from math import sqrt

import numpy as np

from slrteach.display.text import number
from slrteach.homework.questions import Number, Slip
from slrteach.homework.standard.common import term
from slrteach.homework.standard.slips import (
    level_counted_once,
    mean_for_new,
    no_one_over_n,
    not_squared,
    root_mse,
    usual,
    variance_for_se,
)
from slrteach.simulate import measurement
from slrteach.stats.design import Design
from slrteach.stats.least_squares import Line, least_squares
from slrteach.stats.plumbing.arrays import Floats

_n_minus_2 = usual("n − 2 for n − 1", "A line through the origin has only one estimated coefficient.")
sds_for_variances = usual("standard deviations for variances", "It is variances that add, so square each one first.")


def origin_slope(x: Floats, y: Floats) -> Number:
    origin, usual = least_squares(x, y, intercept=False), least_squares(x, y)
    return Number(
        "the slope through the origin",
        float(origin.b1),
        slips=[
            Slip("the usual slope", usual.b1, "Through the origin, the sums are not centred on the means."),
            Slip("X and Y swapped", origin.sxy / (y @ y), "The denominator holds X alone."),
        ],
        hint="With no intercept, nothing is centred on its mean. You need only two of the sums.",
        section="7.1",
        working=f"b1 = ΣXY/ΣX² = {number(float(origin.sxy))}/{number(float(origin.sxx))} = {number(float(origin.b1))}",
    )


def origin_mse(sse: float, n: int) -> Number:
    mse = sse / (n - 1)
    return Number(
        "MSE through the origin",
        mse,
        tolerance=0.005 * mse,
        slips=[
            _n_minus_2(sse / (n - 2)),
            Slip("n for n − 1", sse / n, "Estimating the slope costs a degree of freedom."),
            root_mse(sqrt(mse)),
        ],
        hint="Divide this line's SSE by its own degrees of freedom.",
        section="7.1",
        working=f"One coefficient is estimated, so MSE = SSE/(n − 1) = {number(sse)}/{n - 1} = {number(mse)}.",
    )


def origin_slope_se(mse: float, x: Floats) -> Number:
    n, squares = len(x), float(x @ x)
    se = sqrt(mse / squares)
    return Number(
        "s{b1} through the origin",
        se,
        tolerance=0.004 * se,
        slips=[
            variance_for_se(se**2),
            Slip("Sxx for ΣX²", sqrt(mse / (n * x.var())), "Through the origin, X is not centred on its mean."),
            _n_minus_2(se * sqrt((n - 1) / (n - 2))),
        ],
        hint="The variance of this slope is MSE over a sum of squares of X.",
        section="7.1",
        working=f"s{{b1}} = √(MSE/ΣX²) = √({number(mse)}/{number(squares)}) = {number(se)}",
    )


def reliability(x_variance: float, error_variance: float) -> float:
    return measurement.expected_slope("error in X", sqrt(error_variance / x_variance)) / measurement.SLOPE


def attenuated_slope(slope: float, x_variance: float, error_variance: float) -> Number:
    share = reliability(x_variance, error_variance)
    return Number(
        "the slope under measurement error",
        share * slope,
        slips=[
            Slip(
                "no bias expected",
                slope,
                "Independent error in Y would leave the slope unbiased, but this error is in X.",
            ),
            Slip(
                "bias away from 0",
                slope / share,
                "Independent error in X spreads the points sideways, which flattens the cloud.",
            ),
            Slip("the error's share", (1 - share) * slope, "The true X's variance goes on top."),
            Slip(
                "a share of the true variance",
                (1 - error_variance / x_variance) * slope,
                "Divide by the variance of the X written down.",
            ),
        ],
        hint="With an independent error, the slope is multiplied by the true X's share of the variance in the X "
        "that is written down.",
        section="7.2",
        working=f"The true values have the share {number(x_variance)}/({number(x_variance)} + "
        f"{number(error_variance)}) = {number(share)} of the variance in the X that is written down. The slope shrinks "
        f"to about {number(share)} × {number(slope)} = {number(share * slope)}.",
    )


def inverse_estimate(y: float, b0: float, b1: float) -> Number:
    estimate = (y - b0) / b1
    return Number(
        "an inverse prediction",
        estimate,
        slips=[
            Slip("the reading used as X", b0 + b1 * y, "The reading is Y. Solve the line for X."),
            Slip("b0 left out", y / b1, "Use the line with an intercept, and take b0 off first."),
            Slip("b0 added", (y + b0) / b1, "Subtract b0, minding its sign."),
        ],
        hint="Put the reading in place of Y in the fitted line, and solve for X.",
        section="7.3",
        working=f"X̂ = (Y − b0)/b1 = ({number(y)} − {term(b0)})/{number(b1)} = {number(estimate)}",
    )


def inverse_se(line: Line, estimate: float, x_unit: str, y_unit: str) -> Number:
    """For a line that rises."""
    n, b1, mse, x_bar, sxx = line.n, float(line.b1), float(line.mse), float(line.x_centre), float(line.sxx)
    se, run = float(line.se_prediction(estimate)) / b1, estimate - x_bar
    return Number(
        "s{predX}",
        se,
        tolerance=0.004 * se,
        slips=[
            variance_for_se(se**2),
            not_squared(sqrt(mse * (1 + 1 / n + run / sxx)) / b1),
            no_one_over_n(sqrt(mse * (1 + run**2 / sxx)) / b1),
            mean_for_new(float(line.se_mean(estimate)) / b1),
            Slip("not divided by the slope", se * b1, f"That is in {y_unit}. The slope turns it into {x_unit}."),
            Slip("b1 for b1²", se * sqrt(b1), "In the variance, the slope is squared."),
        ],
        hint="It is s{pred} at your estimate, turned from the units of Y into the units of X.",
        section="7.3",
        working=f"s{{predX}} = √((MSE/b1²) (1 + 1/n + (X̂ − X̄)²/Sxx)) = √(({number(mse)}/{number(b1)}²) × "
        f"(1 + 1/{n} + ({number(estimate)} − {number(x_bar)})²/{number(sxx)})) = {number(se)}",
    )


def planned_slope_sd(plan: Design) -> Number:
    """For a plan with as many runs at one level as at another."""
    levels, x_bar, sxx = np.unique(plan.x), float(plan.line.x_centre), float(plan.line.sxx)
    replicates = plan.n // len(levels)
    squares = " + ".join(f"{number(abs(level - x_bar))}²" for level in levels)
    return Number(
        "σ{b1} for a design",
        plan.sd_b1,
        tolerance=0.004 * plan.sd_b1,
        slips=[variance_for_se(plan.sd_b1**2), level_counted_once(plan.sd_b1 * sqrt(replicates), "Sxx")],
        hint="Find X̄ for the plan, and then Sxx. It needs no Y.",
        section="7.4",
        working=f"X̄ = {number(x_bar)}, so Sxx = {replicates} × ({squares}) = {number(sxx)}.\n"
        f"σ{{b1}} = σ/√Sxx = {number(plan.sigma)}/√{number(sxx)} = {number(plan.sd_b1)}",
    )
