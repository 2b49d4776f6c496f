"""A nitrate meter's calibration, which may or may not read 0 in pure water."""

from math import sqrt

import pandas as pd

from slrteach.display.text import number
from slrteach.homework.assignment import Assignment
from slrteach.homework.builtin.screening import RoughLine, is_between
from slrteach.homework.draws import Draws
from slrteach.homework.questions import Choice, Number, Question, Slip, Written
from slrteach.homework.standard.common import (
    against,
    decision,
    mean_for_new,
    no_one_over_n,
    not_squared,
    table,
    term,
    variance_for_se,
)
from slrteach.simulate import measurement
from slrteach.stats.design import design
from slrteach.stats.distributions import t_quantile
from slrteach.stats.fit import Fit, fit
from slrteach.stats.inverse_prediction import InversePrediction, inverse_prediction

NITRATE = range(4, 28, 2)
RIVER_READING = 60
# The test strip's error has a quarter of the true contents' variance, and so half their standard deviation.
RELIABILITY = measurement.expected_slope("error in X", 0.5) / measurement.SLOPE


def sample(draws: Draws) -> pd.DataFrame:
    side = draws.choice([0, 0, 1, -1])
    while True:
        b0, b1 = side * draws.uniform(6, 9), draws.uniform(2.7, 3.4)
        reading = [round(b0 + b1 * x + draws.normal(0, 1.7), 1) for x in NITRATE]
        line = RoughLine(NITRATE, reading)
        if (
            min(reading) > 1  # no reading is negative, or nearly so
            and is_between(line.s, (1.3, 2.0))  # near the true σ of 1.7
            # The intercept's |t*| is far from the critical 2.23, and is not near 0 either.
            and is_between(abs(line.b0) / line.se_b0, (5, 10) if side else (0.3, 0.8))
            and line.bend() < 0.4  # no curve to distract from the intercept
        ):
            return table({"nitrate": "mg/L", "reading": "mV"}, nitrate=NITRATE, reading=reading)


def questions(data: pd.DataFrame) -> list[Question]:
    usual, origin = (fit(data, x="nitrate", y="reading", intercept=intercept) for intercept in (True, False))
    needs_intercept = bool(usual.coefficients().loc["b0", "pvalue"] <= 0.05)
    river, t = inverse_prediction(usual, y=RIVER_READING), usual.b0 / usual.se_b0
    guide = (
        f"b0 = {number(usual.b0, 2)} with t* = {number(t, 2)}: "
        f"{'the intercept is needed' if needs_intercept else 'no evidence against a line through the origin'}. "
        f"The river: {number(river.estimate, 2)} mg/L, from {number(river.lower, 2)} to {number(river.upper, 2)}."
    )
    return [
        *_through_origin(origin, usual),
        Choice(
            "reading the residual plot",
            # Samples are screened so that the eye and the test of the intercept agree.
            "level" if not needs_intercept else "falling" if usual.b0 > 0 else "rising",
            options=["falling", "rising", "level"],
            hint="Compare the first few residuals with the last few. Is the difference large beside the scatter?",
            section="7.1",
            working=f"The first four residuals average {number(origin.e[:4].mean(), 2)}, and the last four "
            f"{number(origin.e[-4:].mean(), 2)}. Set that gap beside the meter's scatter, which is about "
            f"{number(usual.s, 2)} for one reading.",
        ),
        decision(
            "testing the intercept",
            needs_intercept,
            hint="Divide b0 by its standard error, and compare the size of that with a two-sided t value.",
            section="7.1",
            working=f"t* = b0/s{{b0}} = {number(usual.b0)}/{number(usual.se_b0)} = {number(t)}\n"
            f"|t*| = {against(abs(t), t_quantile(0.975, usual.df))}, which is t(0.975; {usual.df}).",
        ),
        *_river(river),
        Number(
            "the slope under measurement error",
            RELIABILITY * usual.b1,
            slips=[
                Slip(
                    "no bias expected",
                    usual.b1,
                    "Independent error in Y would leave the slope unbiased, but this error is in X.",
                ),
                Slip(
                    "bias away from 0",
                    usual.b1 / RELIABILITY,
                    "Independent error in X spreads the points sideways, which flattens the cloud.",
                ),
                Slip("the error's share", (1 - RELIABILITY) * usual.b1, "The true X's variance goes on top."),
                Slip("a share of the true variance", 0.75 * usual.b1, "Divide by the variance of the X written down."),
            ],
            hint="With an independent error, the slope is multiplied by the true X's share of the variance in the X "
            "that is written down.",
            section="7.2",
            working=f"The true contents have the share 48/(48 + 12) = {number(RELIABILITY)} of the variance in the X "
            f"that is written down. The slope shrinks to about {number(RELIABILITY)} × {number(usual.b1)} = "
            f"{number(RELIABILITY * usual.b1)}.",
        ),
        _two_levels(usual),
        Written("advice to the laboratory", guide),
    ]


def _through_origin(origin: Fit, usual: Fit) -> list[Question]:
    one_coefficient = "A line through the origin has only one estimated coefficient."
    return [
        Number(
            "the slope through the origin",
            origin.b1,
            tolerance=0.003,
            slips=[
                Slip("the usual slope", usual.b1, "Through the origin, the sums are not centred on the means."),
                Slip(
                    "X and Y swapped", (origin.x @ origin.y) / (origin.y @ origin.y), "The denominator holds X alone."
                ),
            ],
            hint="You need two of the sums printed above.",
            section="7.1",
            working=f"b1 = ΣXY/ΣX² = {number(origin.line.sxy)}/{number(origin.line.sxx)} = {number(origin.b1)}",
        ),
        Number(
            "MSE through the origin",
            origin.mse,
            tolerance=0.005 * origin.mse,
            slips=[
                Slip("n − 2 for n − 1", origin.sse / usual.df, one_coefficient),
                Slip("n for n − 1", origin.sse / origin.n, "Estimating the slope costs a degree of freedom."),
                Slip("√MSE for MSE", origin.s, "MSE estimates the variance, so it needs no square root."),
            ],
            hint="Divide this line's SSE by its own degrees of freedom.",
            section="7.1",
            working=f"One coefficient is estimated, so MSE = SSE/(n − 1) = {number(origin.sse)}/{origin.df} = "
            f"{number(origin.mse)}.",
        ),
        Number(
            "s{b1} through the origin",
            origin.se_b1,
            tolerance=0.004 * origin.se_b1,
            slips=[
                variance_for_se(origin.se_b1**2),
                Slip(
                    "Sxx for ΣX²", origin.s / usual.line.sxx**0.5, "Through the origin, X is not centred on its mean."
                ),
                Slip("n − 2 for n − 1", origin.se_b1 * (origin.df / usual.df) ** 0.5, one_coefficient),
            ],
            hint="The variance of this slope is MSE over a sum of squares of X.",
            section="7.1",
            working=f"s{{b1}} = √(MSE/ΣX²) = √({number(origin.mse)}/{number(origin.line.sxx)}) = "
            f"{number(origin.se_b1)}",
            follows=lambda q2: sqrt(q2 / origin.line.sxx),
        ),
    ]


def _river(river: InversePrediction) -> list[Question]:
    usual, se = river.fit, river.se
    assert se is not None
    line = usual.solution.line
    run = river.estimate - line.x_centre
    return [
        Number(
            "an inverse prediction",
            river.estimate,
            tolerance=0.015,
            slips=[
                Slip("the reading used as X", line.height(river.y), "The reading is Y. Solve the line for X."),
                Slip("b0 left out", river.y / usual.b1, "Use the line with an intercept, and take b0 off first."),
                Slip("b0 added", (river.y + usual.b0) / usual.b1, "Subtract b0, minding its sign."),
            ],
            hint="Put the reading in place of Y in the fitted line, and solve for X.",
            section="7.3",
            working=f"X̂ = (Y − b0)/b1 = ({RIVER_READING} − {term(usual.b0)})/{number(usual.b1)} = "
            f"{number(river.estimate)}",
        ),
        Number(
            "s{predX}",
            se,
            tolerance=0.004 * se,
            slips=[
                variance_for_se(se**2),
                not_squared(usual.s / usual.b1 * sqrt(1 + 1 / usual.n + run / line.sxx)),
                no_one_over_n(usual.s / usual.b1 * sqrt(1 + run**2 / line.sxx)),
                mean_for_new(line.se_mean(river.estimate) / usual.b1),
                Slip("not divided by the slope", se * usual.b1, "That is in mV. The slope turns it into mg/L."),
                Slip("b1 for b1²", se * usual.b1**0.5, "In the variance, the slope is squared."),
            ],
            hint="It is s{pred} at your estimate, turned from the units of Y into the units of X.",
            section="7.3",
            working=f"s{{predX}} = √((MSE/b1²) (1 + 1/n + (X̂ − X̄)²/Sxx)) = "
            f"√(({number(usual.mse)}/{number(usual.b1)}²) × "
            f"(1 + 1/{usual.n} + ({number(river.estimate)} − {number(line.x_centre)})²/{number(line.sxx)})) = "
            f"{number(se)}",
            follows=lambda q6: line.se_prediction(q6) / usual.b1,
        ),
    ]


def _two_levels(usual: Fit) -> Question:
    ends = design([usual.x.min(), usual.x.max()], replicates=usual.n // 2, sigma=usual.s)
    return Number(
        "s{b1} for another design",
        ends.sd_b1,
        tolerance=0.004 * ends.sd_b1,
        slips=[
            variance_for_se(ends.sd_b1**2),
            Slip("the old design's Sxx", usual.se_b1, "Moving the standards to the ends changes Sxx."),
            Slip("each level counted once", usual.s / (ends.line.sxx / (usual.n // 2)) ** 0.5, "Sxx has n terms."),
        ],
        hint="Work out Sxx for the new design. MSE stays as it was.",
        section="7.4",
        working=f"Every standard is then {number(usual.x.max() - ends.line.x_centre)} from X̄, so Sxx = {usual.n} × "
        f"{number(usual.x.max() - ends.line.x_centre)}² = {number(ends.line.sxx)}.\n"
        f"s{{b1}} = √(MSE/Sxx) = √({number(usual.mse)}/{number(ends.line.sxx)}) = {number(ends.sd_b1)}",
    )


ASSIGNMENT = Assignment("further_topics", title="Further topics", sample=sample, questions=questions)
