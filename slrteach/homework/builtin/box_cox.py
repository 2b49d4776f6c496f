"""Weed spreading over a pond, along a line, a square or an exponential."""

import math

import numpy as np
import pandas as pd

from slrteach.display.text import number
from slrteach.homework.assignment import Assignment
from slrteach.homework.builtin import screening
from slrteach.homework.builtin.screening import RoughLine, Values, is_between
from slrteach.homework.draws import Draws
from slrteach.homework.questions import Choice, Number, Question, Slip, Written
from slrteach.homework.standard.common import table, yes_or_no
from slrteach.stats.box_cox import BoxCox, box_cox, standardized_power
from slrteach.stats.fit import Fit, fit

WEEKS = range(1, 15)
POWERS = (-0.5, 0, 0.5, 1, 1.5)
AT_WEEK = 10.5


def sample(draws: Draws) -> pd.DataFrame:
    power = draws.choice([0, 0.5, 1])
    while True:
        start, rate = draws.uniform(0.85, 1.15), draws.uniform(0.85, 1.15)
        if power == 0:
            area = [screening.exp(1.5 * start + 0.22 * rate * week + draws.normal(0, 0.13)) for week in WEEKS]
        elif power == 0.5:
            roots = [1.6 * start + 0.6 * rate * week + draws.normal(0, 0.25) for week in WEEKS]
            area = [root * root for root in roots]
        else:
            area = [4 * start + 5.5 * rate * week + draws.normal(0, 3) for week in WEEKS]
        area = [round(value, 1) for value in area]
        if min(area) >= 2 and _is_clear(area, power):  # clear of 0, where logs fail and rounding looms large
            return table({"week": "", "area": "m²"}, week=WEEKS, area=area)


def _is_clear(area: Values, power: float) -> bool:
    """The plot bends or plainly does not, and this power beats its neighbours by far."""
    # A bend below 0.15 looks straight, and one above 0.75 cannot be missed.
    if not is_between(RoughLine(WEEKS, area).bend(), (0, 0.15) if power == 1 else (0.75, 1)):
        return False
    logs = [screening.ln(y) for y in area]
    k2 = screening.exp(screening.mean(logs))
    scaled = [y / k2 for y in area]
    on_each_scale = {
        -0.5: [2 / math.sqrt(y) for y in scaled],
        0: logs,
        0.5: [2 * math.sqrt(y) for y in scaled],
        1: scaled,
        1.5: [y * math.sqrt(y) / 1.5 for y in scaled],
    }
    sse = {lam: RoughLine(WEEKS, w).sse for lam, w in on_each_scale.items()}
    below, above = sse[power - 0.5] / sse[power], sse[power + 0.5] / sse[power]
    # Each neighbour has over 1.8 times the SSE, and neighbours of like height put the minimum close to the power.
    return min(below, above) > 1.8 and is_between(below / above, (0.6, 1.6))


def questions(data: pd.DataFrame) -> list[Question]:
    pond = fit(data, x="week", y="area")
    search = box_cox(pond)
    best, (lower, upper) = min(POWERS, key=search.sse), search.interval
    needs_power = not lower <= 1 <= upper
    sses = "; ".join(f"{number(search.sse(power), 2)} at λ = {power}" for power in POWERS)
    guide = f"Best λ {search.lambda_hat:z.2f}, from {lower:z.2f} to {upper:z.2f}; of those offered, {number(best)}."
    return [
        Choice(
            "reading the residual plot",
            # Samples are screened so that the eye and the interval agree.
            "curved" if needs_power else "no pattern",
            options=["curved", "no pattern"],
            hint="Do the residuals in the middle weeks sit on one side of 0, and those at both ends on the other?",
            section="1.3",
            working="On average, the residuals are above 0 in the first and the last three weeks, and below in between."
            if needs_power
            else "The residuals scatter about 0 in the early, the middle and the late weeks alike.",
        ),
        *_standardizing(search),
        Number(
            "the best of five powers",
            best,
            tolerance=0,
            slips=[Slip("the largest SSE", max(POWERS, key=search.sse), "A good power leaves little unexplained.")],
            hint="Give one of the five values of λ in the table, not its SSE.",
            section="4.4",
            working=f"The smallest SSE has the greatest likelihood. The SSEs are {sses}.",
        ),
        yes_or_no(
            "is a power needed",
            needs_power,
            hint="Which λ leaves Y as it is? See whether the interval holds it.",
            section="4.4",
            working=f"λ = 1 leaves the area as it is. The interval runs from {lower:z.2f} to {upper:z.2f}, so it "
            f"{'leaves out' if needs_power else 'holds'} 1.",
        ),
        *_logs(pond),
        Written("which scale, and why", f"{guide} {search.conclusion}"),
    ]


def _log10(answer: float) -> Slip:
    return Slip("log10 for ln", answer, "Use the natural logarithm: np.log in Python, and ln on a calculator.")


def _standardizing(search: BoxCox) -> list[Question]:
    y, k2 = search.fit.y, search.geometric_mean
    # The library's W differs from the textbook's only by a constant, so K1 is its rise for each unit of √Y.
    k1 = np.ptp(standardized_power(y, 0.5)) / np.ptp(np.sqrt(y))
    arithmetic = "K2 is the geometric mean: average the logarithms, and then undo the logarithm."
    return [
        Number(
            "the geometric mean K2",
            k2,
            slips=[
                Slip("the ordinary mean", y.mean(), arithmetic),
                Slip(
                    "a forgotten back-transformation", math.log(k2), "That is the mean of ln Y. Now undo the logarithm."
                ),
                _log10(math.exp(math.log10(k2))),
            ],
            hint=arithmetic,
            section="4.4",
            working=f"The mean of ln Y is {number(math.log(k2))}, so K2 = exp({number(math.log(k2))}) = {number(k2)}.",
        ),
        Number(
            "W at λ = 0.5",
            k1 * (math.sqrt(y[-1]) - 1),
            slips=[
                Slip("the 1 not subtracted", k1 * math.sqrt(y[-1]), "K1 multiplies the whole of Y^λ − 1."),
                Slip("K1 left out", math.sqrt(y[-1]) - 1, "Without K1, the SSEs of two powers cannot be compared."),
                Slip("λ for λ − 1 in K1", k1 / k2 * (math.sqrt(y[-1]) - 1), "Look again at the power of K2."),
                Slip("K2 for K1", k2 * (math.sqrt(y[-1]) - 1), "K2 is the multiplier only at λ = 0."),
            ],
            hint="Find K1 from K2 first. In its denominator, the power of K2 is negative here.",
            section="4.4",
            working=f"K1 = 1/(λ K2^(λ − 1)) = 1/(0.5 × {number(k2)}^(−0.5)) = {number(k1)}\n"
            f"W = K1 (Y^λ − 1) = {number(k1)} × (√{number(y[-1])} − 1) = {number(k1 * (math.sqrt(y[-1]) - 1))}",
            follows=lambda q2: k1 * math.sqrt(q2 / k2) * (math.sqrt(y[-1]) - 1),
        ),
        Number(
            "W at λ = 0",
            k2 * math.log(y[-1]),
            slips=[
                _log10(k2 * math.log10(y[-1])),
                Slip("K2 left out", math.log(y[-1]), "Without K2, the SSEs of two powers cannot be compared."),
            ],
            hint="At λ = 0 the family uses a logarithm in place of a power.",
            section="4.4",
            working=f"W = K2 ln Y = {number(k2)} × ln {number(y[-1])} = {number(k2 * math.log(y[-1]))}",
            follows=lambda q2: q2 * math.log(y[-1]),
        ),
    ]


def _logs(pond: Fit) -> list[Question]:
    logs = pond.transform(y="log")
    height = logs.line.height(AT_WEEK)
    return [
        Number(
            "the slope on the log scale",
            logs.b1,
            tolerance=0.003 * logs.b1,
            slips=[
                _log10(pond.transform(y="log10").b1),
                Slip("Y not transformed", pond.b1, "Take the logarithm of the areas before you fit."),
                Slip("X transformed too", pond.transform(x="log", y="log").b1, "Leave the weeks as they are."),
            ],
            hint="Fit a line with the week as X and the logarithm of the area as Y.",
            section="4.2",
            working=f"With ln(area) as Y, b1 = Sxy/Sxx = {number(logs.line.sxy)}/{number(logs.line.sxx)} = "
            f"{number(logs.b1)}, and b0 = {number(logs.b0)}.",
        ),
        Number(
            "an estimate in m²",
            math.exp(height),
            tolerance=0.003 * math.exp(height),
            slips=[
                Slip("a forgotten back-transformation", height, "That is still a logarithm. Turn it back into m²."),
                Slip("ln undone with a power of 10", 10**height, "The inverse of ln is exp."),
                _log10(math.exp(height / math.log(10))),
            ],
            hint="Find the fitted value on the log scale first, and undo the logarithm last.",
            section="4.5",
            working=f"On the log scale, {number(logs.b0)} + {number(logs.b1)} × {AT_WEEK} = {number(height)}.\n"
            f"In m², exp({number(height)}) = {number(math.exp(height))}.",
            follows=lambda q7: math.exp(logs.line.y_centre + q7 * (AT_WEEK - logs.line.x_centre)),
        ),
    ]


ASSIGNMENT = Assignment("box_cox", title="Transformations and Box–Cox", sample=sample, questions=questions)
