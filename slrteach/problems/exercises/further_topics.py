"""Chapter 7's exercises."""

import math

import numpy as np

from slrteach.homework.questions import Choice, Keyed, Number, Slip
from slrteach.homework.standard.common import asked, yes_or_no
from slrteach.homework.standard.further_topics import (
    inverse_estimate,
    origin_slope,
    origin_slope_se,
    reliability,
    sds_for_variances,
)
from slrteach.homework.standard.slips import other_limit
from slrteach.problems.exercises.common import films_on_logs, toluca_line
from slrteach.problems.problem import Exercises
from slrteach.stats.design import design
from slrteach.stats.distributions import t_quantile
from slrteach.stats.fit import fit
from slrteach.stats.inverse_prediction import fieller, inverse_prediction
from slrteach.stats.lack_of_fit import lack_of_fit
from slrteach.stats.slope_test import slope_test


def _toluca_intercept() -> list[Keyed]:
    p = toluca_line().coefficients().loc["b0", "pvalue"]
    slip = Slip("the story trusted over the data", "yes", "See what the test says, and how far the lots are from 0.")
    return [
        Number("a p-value", p, prompt="The p-value for H₀: β0 = 0", tolerance=0.0005, section="7.1"),
        yes_or_no("the origin", p > 0.05, prompt="Should the line go through the origin?", slips=[slip], section="7.1"),
    ]


def _miscopied_slope() -> list[Keyed]:
    logs = films_on_logs()
    figures = ["3.4012", "−1.9038", "1.4565"]
    return [
        Choice("the slip", figures[2], options=figures, prompt="Which figure is wrong?", section="7.3"),
        asked(
            inverse_estimate(math.log(30), logs.b0, logs.b1),
            "The right X̂, on the log scale",
            more_slips=[Slip("the notes' own figure", 3.6423, "Work it out again with the right figures.")],
        ),
    ]


def _flat_line() -> list[Keyed]:
    flat = fit(x=[1, 2, 3, 4, 5], y=[101, 99, 102, 98, 100])
    shapes = {"between": "Every X between two limits", "outside": "Every X outside two limits", "everything": "Every X"}
    key = shapes[fieller(flat.line, 120, t_quantile(0.975, flat.df)).shape]
    slips = [
        Slip("the approximate interval", shapes["between"], "That needs a slope which is clearly not 0."),
        Slip("no X ruled out", shapes["everything"], "Could an X in the middle of the data give a Y of 120?"),
    ]
    prompt = "What does the exact set hold?"
    return [Choice("the exact set", key, options=[*shapes.values()], prompt=prompt, slips=slips, section="7.3")]


def _reported_income() -> list[Keyed]:
    ratio, by_sds = reliability(20**2, 10**2), reliability(20, 10)
    shrunk_again = Slip("the slope shrunk again", 0.4 * ratio, "The slope of 0.40 has already shrunk. Undo that.")
    return [
        Number("a ratio", ratio, prompt="The reliability ratio", slips=[sds_for_variances(by_sds)], section="7.2"),
        Number(
            "the true slope",
            0.4 / ratio,
            prompt="The true slope",
            slips=[shrunk_again, sds_for_variances(0.4 / by_sds)],
            section="7.2",
        ),
    ]


def _three_jobs() -> list[Keyed]:
    jobs = fit(x=[1, 2, 4], y=[3, 5, 13], intercept=False)
    zero = Slip("a sum of 0 assumed", 0, "It is the intercept that makes residuals add up to 0. Work them out.")
    return [
        asked(origin_slope(jobs.x, jobs.y), "b1"),
        asked(origin_slope_se(jobs.mse, jobs.x), "s{b1}"),
        Number("a sum", jobs.e.sum(), prompt="The sum of the residuals", tolerance=0.005, slips=[zero], section="7.1"),
    ]


def _toluca_forced() -> list[Keyed]:
    forced = toluca_line(intercept=False)
    against_0 = Slip("a test of β1 = 0", slope_test(forced).statistic, "Take the 4 off the slope before you divide.")
    t, f = slope_test(forced, null=4).statistic, lack_of_fit(forced).statistic
    return [
        Number("t*", t, prompt="t* for H₀: β1 = 4", tolerance=0.01, slips=[against_0], section="7.1"),
        Number("F*", f, prompt="F* for lack of fit", tolerance=0.006, section="7.1"),
    ]


def _runs_needed(levels: list[int], prompt: str) -> Number:
    # Each further run at every level adds the same to Sxx, so σ{b1} falls with the root of the replicates.
    replicates = math.ceil(2 * (design(levels, replicates=2, sigma=5).sd_b1 / 0.06) ** 2)
    slips = [
        Slip("the runs at one level", replicates, "Give the number of runs in all."),
        Slip("rounding down", (replicates - 1) * len(levels), "That leaves σ{b1} just above 0.06."),
    ]
    return Number("the runs needed", replicates * len(levels), prompt=prompt, tolerance=0, slips=slips, section="7.4")


def _two_plans() -> list[Keyed]:
    return [
        _runs_needed([10, 50], "The runs in all, at the two ends"),
        _runs_needed([10, 30, 50], "The runs in all, with the middle level too"),
    ]


def _two_samples() -> list[Keyed]:
    readings = [0.021, 0.009, 0.226, 0.241, 0.447, 0.431, 0.655, 0.672, 0.880, 0.866]
    meter = fit(x=np.repeat([0, 2, 4, 6, 8], 2), y=readings)
    shared, alone = (inverse_prediction(meter, y=0.31, alpha=alpha) for alpha in (0.05, 0.1))
    slips = [
        other_limit(shared.lower),
        Slip("90% for each", alone.upper, "To be 90% sure of both, share the risk between the two samples."),
    ]
    return [
        *(
            asked(inverse_estimate(y, meter.b0, meter.b1), f"The concentration for a reading of {y}")
            for y in (0.31, 0.74)
        ),
        Number("a limit", shared.upper, prompt="The first one's upper limit", slips=slips, section="7.3"),
    ]


EXERCISES: Exercises = {
    1: _toluca_intercept,
    2: _miscopied_slope,
    3: _flat_line,
    4: _reported_income,
    5: _three_jobs,
    6: _toluca_forced,
    7: _two_plans,
    8: _two_samples,
}
