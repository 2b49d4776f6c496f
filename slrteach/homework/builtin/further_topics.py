"""A nitrate meter's calibration, which may or may not read 0 in pure water."""

from math import sqrt

import pandas as pd

from slrteach.display.text import number
from slrteach.homework.assignment import Assignment
from slrteach.homework.builtin.screening import RoughLine, is_between
from slrteach.homework.draws import Draws
from slrteach.homework.questions import Choice, Question, Slip, Written
from slrteach.homework.standard.common import against, asked, decision, table
from slrteach.homework.standard.further_topics import (
    attenuated_slope,
    inverse_estimate,
    inverse_se,
    origin_mse,
    origin_slope,
    origin_slope_se,
    planned_slope_sd,
)
from slrteach.plot.residual_plots import residuals
from slrteach.stats.design import design
from slrteach.stats.distributions import t_quantile
from slrteach.stats.fit import Fit, fit
from slrteach.stats.inverse_prediction import InversePrediction, inverse_prediction

NITRATE = range(4, 28, 2)
RIVER_READING = 60
TRUE_VARIANCE, STRIP_VARIANCE = 48, 12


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
        *_through_origin(origin),
        Choice(
            "reading the residual plot",
            # Samples are screened so that the eye and the test of the intercept agree.
            "level" if not needs_intercept else "falling" if usual.b0 > 0 else "rising",
            options=["falling", "rising", "level"],
            prompt="If the origin is well off the true line, forcing the line through it will tilt these residuals. "
            "From left to right, are yours falling, rising or level?",
            plot=lambda ax: residuals(origin, ax=ax),
            hint="Compare the first few residuals with the last few. Is the difference large beside the scatter?",
            section="7.1",
            working=f"The first four residuals average {number(origin.e[:4].mean(), 2)}, and the last four "
            f"{number(origin.e[-4:].mean(), 2)}. Set that gap beside the meter's scatter, which is about "
            f"{number(usual.s, 2)} for one reading.",
        ),
        decision(
            "testing the intercept",
            needs_intercept,
            prompt="Test the maker's claim, H₀: β0 = 0. Do you reject it, or not?",
            facts=f"From here on, use the line with an intercept. It has b0 = {usual.b0:.4f} with standard error "
            f"{usual.se_b0:.4f}, and b1 = {usual.b1:.4f}.",
            hint="Divide b0 by its standard error, and compare the size of that with a two-sided t value.",
            section="7.1",
            working=f"t* = b0/s{{b0}} = {number(usual.b0)}/{number(usual.se_b0)} = {number(t)}\n"
            f"|t*| = {against(abs(t), t_quantile(0.975, usual.df))}, which is t(0.975; {usual.df}).",
        ),
        *_river(river),
        asked(
            attenuated_slope(usual.b1, TRUE_VARIANCE, STRIP_VARIANCE),
            "To save money, someone suggests calibrating on pond samples, with their nitrate measured by a cheap test "
            f"strip. The true contents would have a variance of {TRUE_VARIANCE}, and the strip would add an error with "
            f"a variance of {STRIP_VARIANCE}, independent of both the true content and the meter's own error. If your "
            "b1 is the meter's true slope, about what slope would many such samples give?",
        ),
        _two_levels(usual),
        Written(
            "advice to the laboratory",
            guide,
            prompt="In three or four sentences, advise the laboratory. Should it force its line through the origin? "
            "What would it gain, and what would it lose, with standards at only two levels?",
        ),
    ]


def _through_origin(origin: Fit) -> list[Question]:
    x, y = origin.x, origin.y
    return [
        asked(
            origin_slope(x, y),
            "What is the slope b1 of the line through the origin?",
            facts=f"n = {origin.n}, ΣX = {x.sum():g}, ΣY = {y.sum():.1f}, ΣX² = {x @ x:g}, ΣXY = {x @ y:.1f}",
            tolerance=0.003,
        ),
        asked(
            origin_mse(origin.sse, origin.n),
            "What is that line's MSE?",
            facts=f"The line through the origin has SSE = {origin.sse:.3f}.",
        ),
        asked(
            origin_slope_se(origin.mse, x),
            "What is the standard error s{b1} of its slope?",
            follows=lambda q2: sqrt(q2 / origin.line.sxx),
        ),
    ]


def _river(river: InversePrediction) -> list[Question]:
    usual = river.fit
    line = usual.solution.line
    return [
        asked(
            inverse_estimate(RIVER_READING, usual.b0, usual.b1),
            f"A sample from the river reads {RIVER_READING} mV. Estimate its nitrate content, in mg/L.",
            tolerance=0.015,
        ),
        asked(
            inverse_se(line, river.estimate, "mg/L", "mV"),
            "What is that estimate's approximate standard error, s{predX}?",
            facts=f"MSE = {usual.mse:.4f}, X̄ = {line.x_centre:g}, Sxx = {line.sxx:g}",
            follows=lambda q6: line.se_prediction(q6) / usual.b1,
        ),
    ]


def _two_levels(usual: Fit) -> Question:
    ends = design([usual.x.min(), usual.x.max()], replicates=usual.n // 2, sigma=usual.s)
    return asked(
        planned_slope_sd(ends),
        "Someone else suggests keeping the exact standards, but using six at 4 mg/L and six at 26 mg/L. If MSE stayed "
        "as it is, what would s{b1} be?",
        topic="s{b1} for another design",
        more_slips=[Slip("the old design's Sxx", usual.se_b1, "Moving the standards to the ends changes Sxx.")],
        hint="Work out Sxx for the new design. MSE stays as it was.",
        working=f"Every standard is then {number(usual.x.max() - ends.line.x_centre)} from X̄, so Sxx = {usual.n} × "
        f"{number(usual.x.max() - ends.line.x_centre)}² = {number(ends.line.sxx)}.\n"
        f"s{{b1}} = √(MSE/Sxx) = √({number(usual.mse)}/{number(ends.line.sxx)}) = {number(ends.sd_b1)}",
    )


ASSIGNMENT = Assignment(
    "further_topics",
    title="Further topics",
    story="A water laboratory calibrates a meter on 12 standards of known nitrate content, in mg/L, and notes each "
    "reading in millivolts (mV). The maker says that the response is a straight line all the way down to pure water, "
    "which reads 0. Does your meter's line pass through the origin, and how much nitrate is in the river? "
    "Use α = 0.05.",
    sample=sample,
    questions=questions,
)
