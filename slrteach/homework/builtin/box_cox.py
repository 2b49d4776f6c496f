"""Weed spreading over a pond, along a line, a square or an exponential."""

import math

import pandas as pd

from slrteach.display.text import number
from slrteach.homework.assignment import Assignment
from slrteach.homework.builtin import screening
from slrteach.homework.builtin.screening import RoughLine, Values, is_between
from slrteach.homework.draws import Draws
from slrteach.homework.questions import Choice, Number, Question, Slip, Written
from slrteach.homework.standard.box_cox import back_from_the_log, geometric_mean, log10_for_ln, standardized_w
from slrteach.homework.standard.common import asked, table, yes_or_no
from slrteach.plot.residual_plots import residuals
from slrteach.plot.transformations import box_cox as likelihood_plot
from slrteach.stats.box_cox import box_cox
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
            prompt="Is the residual plot curved, or does it show no pattern?",
            plot=lambda ax: residuals(pond, ax=ax),
            hint="Do the residuals in the middle weeks sit on one side of 0, and those at both ends on the other?",
            section="1.3",
            working="On average, the residuals are above 0 in the first and the last three weeks, and below in between."
            if needs_power
            else "The residuals scatter about 0 in the early, the middle and the late weeks alike.",
        ),
        *_standardizing(pond),
        Number(
            "the best of five powers",
            best,
            prompt="Which of these five values of λ has the greatest likelihood?",
            facts=f"The lines fitted to W have the SSEs {sses}.",
            tolerance=0,
            slips=[Slip("the largest SSE", max(POWERS, key=search.sse), "A good power leaves little unexplained.")],
            hint="Give one of the five values of λ in the table, not its SSE.",
            section="4.4",
            working=f"The smallest SSE has the greatest likelihood. The SSEs are {sses}.",
        ),
        yes_or_no(
            "is a power needed",
            needs_power,
            prompt="Read the 95% interval from the plot. Is there evidence that the area needs transforming?",
            plot=lambda ax: likelihood_plot(search, ax=ax),
            hint="Which λ leaves Y as it is? See whether the interval holds it.",
            section="4.4",
            working=f"λ = 1 leaves the area as it is. The interval runs from {lower:z.2f} to {upper:z.2f}, so it "
            f"{'leaves out' if needs_power else 'holds'} 1.",
        ),
        *_logs(pond),
        Written(
            "which scale, and why",
            f"{guide} {search.conclusion}",
            prompt="Is the handbook right for your pond? In two or three sentences, say which scale you would use, "
            "what that suggests about how this weed grows, and what you would check after refitting.",
        ),
    ]


def _standardizing(pond: Fit) -> list[Question]:
    k2, last = geometric_mean(pond.y), pond.y[-1]
    root = standardized_w(last, k2.key, 0.5)
    return [
        asked(k2, "Work out the Box–Cox constant K2."),
        asked(
            root,
            "What is the standardized W for week 14 when λ = 0.5?",
            facts=f"In week 14 the area was {number(last)} m².",
            follows=lambda q2: root.key * math.sqrt(q2 / k2.key),
        ),
        asked(
            standardized_w(last, k2.key, 0),
            "What is W for week 14 when λ = 0?",
            follows=lambda q2: q2 * math.log(last),
        ),
    ]


def _logs(pond: Fit) -> list[Question]:
    logs = pond.transform(y="log")
    height = logs.line.height(AT_WEEK)
    return [
        Number(
            "the slope on the log scale",
            logs.b1,
            prompt="The warden's handbook always uses the line ln Y = b0 + b1 X. Follow it here, whichever power you "
            "chose. What is that line's slope b1?",
            tolerance=0.003 * logs.b1,
            slips=[
                log10_for_ln(pond.transform(y="log10").b1),
                Slip("Y not transformed", pond.b1, "Take the logarithm of the areas before you fit."),
                Slip("X transformed too", pond.transform(x="log", y="log").b1, "Leave the weeks as they are."),
            ],
            hint="Fit a line with the week as X and the logarithm of the area as Y.",
            section="4.2",
            working=f"With ln(area) as Y, b1 = Sxy/Sxx = {number(logs.line.sxy)}/{number(logs.line.sxx)} = "
            f"{number(logs.b1)}, and b0 = {number(logs.b0)}.",
        ),
        asked(
            back_from_the_log(height, f"{number(logs.b0)} + {number(logs.b1)} × {AT_WEEK}", "m²"),
            f"A photograph was taken at week {AT_WEEK}. What area, in square metres, does the handbook's line give "
            "for it?",
            more_slips=[log10_for_ln(math.exp(height / math.log(10)))],
            follows=lambda q7: math.exp(logs.line.y_centre + q7 * (AT_WEEK - logs.line.x_centre)),
        ),
    ]


ASSIGNMENT = Assignment(
    "box_cox",
    title="Transformations and Box–Cox",
    story="After a pond was cleared, a warden estimated the area of floating weed, in square metres, every week for 14 "
    "weeks. Weed that creeps out from one bank gains the same area each week. A round patch that grows at its edge "
    "gains the same width, and weed that divides everywhere gains the same percentage. On which scale is your pond's "
    "growth a straight line?",
    sample=sample,
    questions=questions,
)
