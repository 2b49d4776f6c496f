"""A removals firm's loading times, with one departure from the model or none."""

from math import sqrt

import pandas as pd

from slrteach.display.text import number
from slrteach.homework.assignment import Assignment
from slrteach.homework.builtin.screening import RoughLine, correlation, is_between
from slrteach.homework.draws import Draws
from slrteach.homework.questions import Choice, Number, Question, Slip, Written
from slrteach.homework.standard.common import asked, table
from slrteach.homework.standard.quantiles import EXACT
from slrteach.homework.standard.residuals import (
    OUTLIER_LIMIT,
    departure_shown,
    expected_under_normality,
    mse_working,
    outlier_by_the_rule,
    residual,
    semistudentized,
)
from slrteach.homework.standard.slips import n_itself, n_minus_1, root_mse, variance_for_se
from slrteach.plot.residual_plots import residuals
from slrteach.stats.fit import Fit, fit
from slrteach.stats.normal_scores import z_scores_of_ranks

N = 24
# Each departure, and the first thing to do about it.
DEPARTURES = {
    "curvature": "fit a curve",
    "unequal variance": "weighted least squares",
    "dependence": "add time to the model",
    "outlier": "check one job's record",
    "none": "keep the line",
}
# How each shows in the plots, and why its remedy suits it.
READINGS = {
    "curvature": (
        "Against volume, the residuals bend: those in the middle lie on one side of 0, and those at both ends on "
        "the other.",
        "A bend says that the mean is not a straight line, so the line itself must change.",
    ),
    "unequal variance": (
        "Against volume, the residuals stay centred on 0, but their band widens from left to right.",
        "The line is in the right place, but large jobs vary more. Weights let them count for less.",
    ),
    "dependence": (
        "In the order of the jobs, the residuals drift from above 0 to below it. Against volume they do not bend.",
        "The crew gets quicker from job to job, and a line in volume alone knows nothing of that.",
    ),
    "outlier": (
        "One residual lies far from all the others, which form an even band.",
        "First find out whether that job was recorded wrongly or was special. Being far out is no reason to drop it.",
    ),
    "none": (
        "The residuals form an even band, with no bend, no drift over time and no point far from the rest.",
        "Nothing in the plots calls for a remedy.",
    ),
}


def sample(draws: Draws) -> pd.DataFrame:
    departure = draws.choice(["curvature", "unequal variance", "dependence", "outlier", "none"])
    while True:
        volume = draws.shuffled(4 + 3 * (k // 2) + draws.integer(0, 2) for k in range(N))
        b0, b1, sign, odd_job = (
            draws.uniform(20, 35),
            draws.uniform(3.6, 4.2),
            draws.choice([-1, 1]),
            draws.integer(2, 21),
        )
        minutes = []
        for job, x in enumerate(volume):
            error = draws.normal()
            errors = {
                "curvature": 4.5 * error + sign * ((x - 21.5) * (x - 21.5) - 110) / 10.5,
                "unequal variance": error * (1 + x * x / 65),
                "dependence": 5 * error - 1.5 * (job - 11.5),
                "outlier": 50 if job == odd_job else 6 * error,
                "none": 10 * error,
            }
            minutes.append(round(b0 + b1 * x + errors[departure]))
        line = RoughLine(volume, minutes)
        # No job is too quick to believe.
        if min(minutes) >= 15 and _is_easy_to_mark(line) and _what_shows(line) == departure:
            return table({"volume": "m³", "minutes": ""}, job=range(1, N + 1), volume=volume, minutes=minutes)


def _is_easy_to_mark(line: RoughLine) -> bool:
    """One job is plainly the furthest from the line, none sits on the limit of ±1, and no e could pass for its Ŷ."""
    if any(abs(line.b0 + line.b1 * x - e) < 1 for x, e in zip(line.x, line.e, strict=True)):
        return False
    sizes = sorted(abs(e) / line.s for e in line.e)
    # √MSE is large beside the rounding to whole minutes. The largest |e*| stands out, and leads the next by 0.1.
    return line.s > 8 and sizes[-1] > max(1.7, sizes[-2] + 0.1) and all(abs(size - 1) > 0.04 for size in sizes)


def _what_shows(line: RoughLine) -> str | None:
    """The one departure that is unmistakable while the others are plainly absent; None if the picture is mixed."""
    # `furthest` is the largest |e*|, and `drift` how closely the residuals follow the order of the jobs, from 0 to 1.
    bend, furthest, drift = line.bend(), max(map(abs, line.e)) / line.s, abs(correlation(line.e, range(N)))
    spread = line.spread_ratio(15, 27)  # the largest third of the jobs against the smallest
    if furthest > 3.4:  # well beyond the ±3 rule
        others = [(x, e) for x, e in zip(line.x, line.e, strict=True) if abs(e) < 2 * line.s]
        rest = RoughLine(*zip(*others, strict=True))
        # Without it there is no bend, no funnel and no drift.
        is_calm = rest.bend() < 0.3 and is_between(rest.spread_ratio(15, 27), (0.6, 1.6)) and rest.roughness() > 1.4
        return "outlier" if is_calm else None
    # An even band has a spread ratio near 1, and residuals in no order have a roughness near 2.
    is_even, is_in_no_order = is_between(spread, (0.65, 1.5)), drift < 0.25 and is_between(line.roughness(), (1.5, 2.6))
    # No point may pass for an outlier, though a funnel's wide end gets more room. A spread ratio above 3.5, or a bend
    # or drift above 0.85, cannot be missed; a bend or drift below 0.25 is hard to see.
    if furthest < 2.6 and spread > 3.5 and bend < 0.25 and is_in_no_order:
        return "unequal variance"
    if furthest < 2.3 and is_even and bend > 0.85 and is_in_no_order:
        return "curvature"
    if furthest < 2.3 and is_even and bend < 0.15:
        return "dependence" if drift > 0.85 else "none" if is_in_no_order else None
    return None


def questions(data: pd.DataFrame) -> list[Question]:
    jobs = fit(data, x="volume", y="minutes")
    # What the plots show is a judgement with no formula in the course, so it is the one that chose this sample.
    departure = _what_shows(RoughLine(jobs.x.tolist(), jobs.y.tolist()))
    assert departure is not None
    remedy = DEPARTURES[departure]
    furthest = jobs.residuals.abs().idxmax()
    guide = (
        f"Departure: {departure}. First step: {remedy}. The line's slope is {number(jobs.b1, 2)} minutes per m³; "
        f"the furthest job is {furthest}, with e* = {number(jobs.semistudentized[furthest], 2)}."
    )
    return [
        *_numbers(jobs, furthest),
        asked(
            outlier_by_the_rule(jobs.semistudentized[furthest], "job"),
            "By the chapter's rule of thumb for e*, is any job an outlier?",
            plot=lambda ax: residuals(jobs, ax=ax),
            follows=lambda q3: "yes" if abs(q3) > OUTLIER_LIMIT else "no",
        ),
        asked(
            departure_shown(departure, READINGS[departure][0]),
            "Your data have at most one departure from the model. Which do the plots show?",
            facts="Use this plot together with question 6's plot of the residuals against volume.",
            plot=lambda ax: residuals(jobs, against="time", order="job", ax=ax),
        ),
        Choice(
            "the next step",
            remedy,
            prompt="What should the firm do first?",
            options=sorted(DEPARTURES.values()),
            hint="Settle the question before this one first. Sections 1.3 to 1.6 each end with remedies for one "
            "departure.",
            section="1.9",
            working=READINGS[departure][1],
            follows=lambda q7: DEPARTURES[q7],
        ),
        Written(
            "advice to the firm",
            guide,
            prompt="The owner knows no statistics. In two or three sentences, tell her what you saw in the plots, and "
            "which of her quotes, if any, it puts in doubt.",
        ),
    ]


def _numbers(jobs: Fit, furthest: int) -> list[Question]:
    n, s, rounding = jobs.n, jobs.s, 0.15
    x, y = jobs.x[furthest - 1], jobs.y[furthest - 1]
    e = residual(x, y, jobs.b0, jobs.b1, rounding)
    within = int((jobs.semistudentized.abs() <= 1).sum())
    return [
        asked(
            e,
            "Look up the furthest job in your table. What is its residual e, in minutes?",
            facts=f"The line has b0 = {jobs.b0:.4f} and b1 = {jobs.b1:.4f}. Job {furthest} lies furthest from it.",
            hint="Find this job's fitted value from the line, and compare it with the minutes observed.",
            working=f"Job {furthest} has X = {number(x)} and Y = {number(y)}.\n{e.working}",
        ),
        Number(
            "MSE",
            jobs.mse,
            prompt="To judge whether that is large, you need a yardstick. Work out MSE.",
            facts=f"n = {n} and SSE = {jobs.sse:.2f}.",
            slips=[n_minus_1(jobs.sse / (n - 1)), n_itself(jobs.sse / n, subtle=False), root_mse(s)],
            hint="Divide SSE by its degrees of freedom.",
            section="1.2",
            working=mse_working(jobs.sse, n),
        ),
        asked(
            semistudentized(e.key, jobs.sse, n, rounding),
            "What is the same job's semistudentized residual e*?",
            follows=lambda q1, q2: q1 / sqrt(q2),
        ),
        asked(
            expected_under_normality(n, n, jobs.sse, EXACT),
            f"If the errors were normal, what value would you expect for the highest of the {n} residuals, the one "
            f"with rank k = {n}? Use the chapter's approximation, and give it in minutes.",
            hint="Go from the rank to a percentile, from that to z, and from z to minutes.",
            follows=lambda q2: sqrt(q2) * z_scores_of_ranks(n)[-1],
        ),
        Number(
            "residuals within ±√MSE",
            within,
            prompt="Normal errors would put about 68% of the residuals within ±√MSE. How many of yours lie there?",
            facts=f"From the lowest to the highest, they are {', '.join(f'{one:z.1f}' for one in sorted(jobs.e))}.",
            tolerance=0,
            slips=[
                variance_for_se(int((jobs.residuals.abs() <= jobs.mse).sum())),
                Slip("one side only", int((jobs.semistudentized <= 1).sum()), "A residual below −√MSE is outside too."),
                Slip("those outside for those within", n - within, "Count the residuals that are near the line."),
                Slip("a share for a count", within / n, "Give the number of jobs."),
            ],
            hint="Count the residuals whose size, ignoring the sign, is at most √MSE.",
            section="1.7",
            working=f"√MSE = {number(s)}. Of the {n} residuals, {within} lie between {number(-s)} and {number(s)}.",
            follows=lambda q2: int((jobs.residuals.abs() <= sqrt(q2)).sum()),
        ),
    ]


ASSIGNMENT = Assignment(
    "residuals",
    title="Residuals",
    sample=sample,
    questions=questions,
    story="A removals firm quotes its prices from a straight line: the minutes that it takes to load the van, against "
    f"the volume of the furniture in cubic metres. Here are a new crew's first {N} jobs, in the order in which they "
    "were done. Can the firm trust its line?",
)
