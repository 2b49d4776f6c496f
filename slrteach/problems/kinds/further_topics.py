"""Problems on chapter 7: the origin, measurement error, inverse prediction and design."""

from dataclasses import replace

import numpy as np

from slrteach.display.text import listed, number
from slrteach.homework.draws import Draws
from slrteach.homework.questions import Number, Slip
from slrteach.homework.standard.common import asked
from slrteach.homework.standard.further_topics import (
    attenuated_slope,
    inverse_estimate,
    inverse_se,
    origin_mse,
    origin_slope,
    origin_slope_se,
    planned_slope_sd,
    reliability,
    sds_for_variances,
)
from slrteach.homework.standard.quantiles import PRINTED
from slrteach.homework.standard.slips import no_t, other_limit, unhalved_alpha
from slrteach.problems.kind import kind, one_of, require, shown
from slrteach.problems.kinds.common import STUDY_OF
from slrteach.problems.printed_tables import rows_around, t_table
from slrteach.problems.problem import Problem
from slrteach.problems.studies import Study
from slrteach.stats.design import design
from slrteach.stats.least_squares import least_squares
from slrteach.stats.plumbing.arrays import Floats

PROPORTIONAL = (
    Study("A physics class", "test", "tests", "load", "N", "a spring's stretch", "mm", 1, 14, 0, 3.2, 1.8),
    Study("A printer", "job", "jobs", "pages", "thousands", "ink used", "ml", 1, 16, 0, 5.4, 3.5),
    Study("A cider maker", "pressing", "pressings", "apples", "kg", "juice", "litres", 2, 40, 0, 0.62, 1.4),
    Study("A boat owner", "trip", "trips", "engine time", "hours", "fuel used", "litres", 1, 12, 0, 4.3, 2.2),
)
# In these X can be set at will. A quarter of each range is a whole number.
EXPERIMENTS = (
    STUDY_OF["runs"],
    Study("An engineer", "run", "runs", "pressure", "kPa", "flow", "litres a minute", 100, 300, 4, 0.25, 2.5),
    Study("A food scientist", "run", "runs", "oven temperature", "°C", "water lost", "g", 140, 220, -30, 0.45, 3),
    Study("A machinist", "run", "runs", "cutting speed", "m/min", "tool wear", "µm", 40, 120, 10, 1.5, 8),
)
METERS = (
    Study("A water laboratory", "sample", "standards", "phosphate", "mg/l", "reading", "mV", 2, 20, 9, 4.2, 3),
    Study("A clinic", "sample", "standards", "glucose", "mmol/l", "current", "nA", 2, 14, 18, 12, 6),
    Study("A grain store", "sample", "standards", "moisture", "%", "reading", "mV", 8, 26, -14, 6.5, 5),
    Study("A soil laboratory", "sample", "standards", "zinc", "mg/kg", "signal", "counts", 10, 70, 25, 2.4, 6),
)


def _measured(draws: Draws, study: Study, x: Floats) -> Floats:
    return study.sample(draws, x.tolist())[study.y].to_numpy()


@kind("7.1", "A line through the origin", cases=[None])
def through_the_origin(draws: Draws, _: None) -> Problem:
    study, n = draws.choice(PROPORTIONAL), draws.integer(6, 12)
    x = np.array(study.spread_x(draws, n), dtype=float)
    y = _measured(draws, study, x)
    sse = shown(float(least_squares(x, y, intercept=False).sse))
    mse = origin_mse(sse, n)
    of_means = Slip("Ȳ/X̄ for the slope", y.sum() / x.sum(), "Least squares gives a large X more say.", subtle=True)
    return Problem(
        f"{study.opening(n)} The mean of Y must be 0 when X is 0, so this line has no intercept.",
        [
            asked(origin_slope(x, y), "What is its slope b1?", more_slips=[of_means]),
            asked(mse, "What is its MSE?"),
            asked(origin_slope_se(mse.key, x), "What is the slope's standard error, s{b1}?"),
        ],
        given={"ΣX": x.sum(), "ΣY": y.sum(), "ΣX²": x @ x, "ΣY²": float(y @ y), "ΣXY": x @ y, "SSE": sse},
    )


FLATTER, UNBIASED, STEEPER = "It is too flat", "It is about right", "It is too steep"


@kind("7.2", "What measurement error does to the slope", cases=[FLATTER, UNBIASED, STEEPER], judgement=True)
def measurement_error(draws: Draws, bias: str) -> Problem:
    study = draws.choice(EXPERIMENTS)
    slope = shown(study.b1 * draws.uniform(0.8, 1.2), 2)
    sd = round((study.high - study.low) * draws.uniform(0.15, 0.25))
    is_in_y = bias == UNBIASED and draws.choice([True, False])
    error_sd = round(sd * draws.uniform(0.3, 0.7) * (slope if is_in_y else 1))
    noise = f"with mean 0 and standard deviation {error_sd}"
    varies = f"The true {study.x} varies from run to run, with standard deviation {sd} {study.x_unit}."
    if bias == FLATTER:
        story = (
            f"{varies} X is read from a cheap gauge, which adds an error {noise} {study.x_unit}. That error is "
            f"independent of the true {study.x}, and of the scatter in Y."
        )
        reason = "The error is in the recorded X itself. It smears the points sideways, which flattens the cloud."
        found = attenuated_slope(slope, sd**2, error_sd**2)
        found = replace(
            found,
            slips=[*found.slips, sds_for_variances(slope * reliability(sd, error_sd))],
            working=f"The variances are {sd}² = {sd**2} and {error_sd}² = {error_sd**2}. {found.working}",
        )
    elif bias == STEEPER:
        percent = 5 * draws.integer(12, 17)
        story = (
            f"{varies} X is read from a stiff gauge, which adds no noise. It is right at the average {study.x}, but "
            f"shows only {percent}% of any distance above or below that."
        )
        reason = "This error depends on the true X. It pulls the points together sideways, which steepens the cloud."
        found = _steepened_slope(slope, percent / 100)
    else:
        if is_in_y:
            story = (
                f"{varies} It is recorded exactly. Y is read from a cheap gauge, which adds an error {noise} "
                f"{study.y_unit}. That error is independent of the true {study.y}, and of X."
            )
            reason = "An independent error in Y just joins ε. It adds scatter, but no bias."
        else:
            story = (
                f"X is the setting of a cheap dial, and the settings have standard deviation {sd} {study.x_unit}. "
                f"The true {study.x} misses the setting by an error {noise} {study.x_unit}. That error is "
                "independent of the setting, and of the other scatter in Y."
            )
            reason = (
                "This is Berkson's case. The error is unrelated to the recorded setting, so it just joins ε. It adds "
                "scatter, but no bias."
            )
        found = _unbiased_slope(slope, reliability(sd**2, error_sd**2), reason)
    slips = [
        Slip("attenuation expected", FLATTER, "Noise in the recorded X would do that. Is there any here?"),
        Slip("a bias missed", UNBIASED, "Pure noise that leaves the recorded X alone is safe. Is this such noise?"),
        Slip("a steeper line expected", STEEPER, "Squeezing X or stretching Y would do that. Does either happen?"),
    ]
    return Problem(
        f"{study.who} fits a line to thousands of runs, with {study.y} ({study.y_unit}) as Y and {study.x} "
        f"({study.x_unit}) as X. The true slope is {number(slope)}.\n\n{story}",
        [
            one_of(
                draws,
                "the direction of the bias",
                bias,
                slips,
                prompt="How does the fitted slope compare with the true one?",
                hint="Which number is written down as X? Ask whether the error moves that number, and how.",
                section="7.2",
                working=reason,
            ),
            asked(found, "About what value will the fitted slope have?"),
        ],
    )


def _steepened_slope(slope: float, share: float) -> Number:
    return Number(
        "the slope under measurement error",
        slope / share,
        slips=[
            Slip("no bias expected", slope, "This error is not noise. It changes every distance along the X axis."),
            Slip("the share applied to Y", slope * share, "It is the change in X that shrinks. A slope divides by it."),
        ],
        hint="Let the true X rise by 1. How far does Y rise, and how far does the gauge move?",
        section="7.2",
        working=f"When the true X rises by 1, Y rises by {number(slope)}, but the gauge moves only {number(share)}. "
        f"So the slope is {number(slope)}/{number(share)} = {number(slope / share)}.",
    )


def _unbiased_slope(slope: float, share: float, reason: str) -> Number:
    advice = "That ratio is for noise that is added to the X which is written down. Where is the noise here?"
    return Number(
        "the slope under measurement error",
        slope,
        slips=[
            Slip("multiplied by a reliability ratio", slope * share, advice),
            Slip("divided by a reliability ratio", slope / share, advice),
        ],
        hint="Ask whether the error is related to the X that is written down, before you reach for a formula.",
        section="7.2",
        working=f"{reason} With thousands of runs, the fitted slope will be close to {number(slope)}.",
    )


@kind("7.3", "Inverse prediction", cases=["lower", "upper"])
def inverse_prediction(draws: Draws, side: str) -> Problem:
    study = draws.choice(METERS)
    levels, replicates = draws.choice([(4, 2), (4, 3), (4, 4), (7, 2), (3, 3), (3, 5)])
    x = np.repeat(np.linspace(study.low, study.high, levels), replicates)
    line = least_squares(x, _measured(draws, study, x))
    b0, b1, mse = (shown(float(value)) for value in (line.b0, line.b1, line.mse))
    line = replace(line, b0=b0, b1=b1, sse=mse * line.df)
    reading = round(b0 + b1 * (study.low + (study.high - study.low) * draws.uniform(0.15, 0.95)))
    estimate = inverse_estimate(reading, b0, b1)
    se = inverse_se(line, estimate.key, study.x_unit, study.y_unit)
    return Problem(
        f"{study.opening(line.n)} The standards' X values were chosen, and are known exactly. A new {study.item} is "
        f"measured once, and its {study.y} is {reading} {study.y_unit}.",
        [
            asked(estimate, f"Estimate its {study.x}, in {study.x_unit}."),
            asked(se, "What is that estimate's approximate standard error?"),
            asked(
                _inverse_limit(estimate.key, se.key, line.df, 1 if side == "upper" else -1),
                f"What is the {side} limit of the approximate 95% interval for its {study.x}?",
            ),
        ],
        given={"b0": b0, "b1": b1, "MSE": mse, "X̄": float(line.x_centre), "Sxx": float(line.sxx)},
        tables=[t_table(rows_around(draws, line.df))],
    )


def _inverse_limit(estimate: float, se: float, df: int, sign: int) -> Number:
    def limit(multiplier: float) -> float:
        return estimate + sign * multiplier * se

    t = PRINTED.t(0.975, df)
    require(estimate > 2 * t * se, "the interval comes near 0")
    return Number(
        "a limit for X",
        limit(t),
        tolerance=0.002 * estimate,
        slips=[other_limit(limit(-t)), unhalved_alpha(limit(PRINTED.t(0.95, df))), no_t(limit(1))],
        hint="As for any interval, go t standard errors from the estimate. The line has two estimated coefficients.",
        section="7.3",
        working=f"t(0.975; {df}) = {t:.3f}, so the limit is {number(estimate)} {'+' if sign > 0 else '−'} {t:.3f} × "
        f"{number(se)} = {number(limit(t))}.",
    )


# For each purpose: what is wanted, why its plan serves it, and the slip of choosing that plan for another purpose.
PURPOSES = {
    "slope": (
        "Earlier work has shown that the relation is straight. The aim is the most precise slope.",
        "The slope is most precise when Sxx is largest, and so with half of the runs at each end.",
        "a plan for the slope alone",
        "The two ends give the most precise slope. Is that the aim here?",
    ),
    "check": (
        "The relation may bend. The aim is to test the line against the scatter between repeated runs.",
        "It takes three levels to show a bend, and replicates to give pure error. Only one plan has both.",
        "a plan for testing the line",
        "Three levels with replicates can test for one simple bend. Is that the aim here?",
    ),
    "one X": (
        "Earlier work has shown that the relation is straight. The aim is the most precise mean of Y at X = {at}.",
        "The variance of Ŷh is least when X̄ = Xh, and only this plan has X̄ = {at}.",
        "a plan for one X",
        "Half of the range gives a precise mean at its own centre, but a poor slope and no sight of a bend.",
    ),
    "shape": (
        "Nobody knows the shape of the relation, which may have several bends. The aim is to see that shape.",
        "Two or three levels would miss whatever happens between them. Many levels trace the whole curve.",
        "as many levels as possible",
        "Many levels trace an unknown shape, but they cost precision and leave no replicates.",
    ),
}


@kind("7.4", "Choosing the X levels", cases=list(PURPOSES), judgement=True)
def choose_a_design(draws: Draws, purpose: str) -> Problem:
    study, n = draws.choice(EXPERIMENTS), draws.choice([12, 18, 24])
    low, middle, high = study.low, (study.low + study.high) // 2, study.high
    half = draws.choice([[low, middle], [middle, high]])
    levels = {"slope": [low, high], "check": [low, middle, high], "one X": half}
    plans = {name: f"{n // len(x)} runs at each of {listed([*map(str, x)])}" for name, x in levels.items()}
    plans["shape"] = f"1 run at each of {n} evenly spaced levels"
    aim, reason = (text.format(at=sum(half) // 2) for text in PURPOSES[purpose][:2])

    # Any of the plans may be worked out, so the one that is says nothing about the right one.
    worked, sigma = draws.choice(list(levels)), shown(study.sigma * draws.uniform(0.7, 1.4), 2)
    sd = planned_slope_sd(design(levels[worked], replicates=n // len(levels[worked]), sigma=sigma))
    squared = Slip("σ² for σ", sd.key * sigma, "The variance has σ² on top, so its square root has σ.")
    return Problem(
        f"{study.who} can afford {n} runs, with {study.y} ({study.y_unit}) as Y and {study.x} ({study.x_unit}) as X. "
        f"X can be set anywhere from {low} to {high}, and σ is about {number(sigma)} {study.y_unit}.\n\n{aim}",
        [
            one_of(
                draws,
                "a plan for the purpose",
                plans[purpose],
                [Slip(name, plans[other], advice) for other, (_, _, name, advice) in PURPOSES.items()],
                prompt="Which plan serves that aim best?",
                hint="Decide what the aim needs most: a large Sxx, an X̄ in the right place, replicates or many levels.",
                section="7.4",
                working=f"{reason} So take {plans[purpose]}.",
            ),
            asked(
                sd,
                f"Whichever plan you chose, what would σ{{b1}} be for a straight line with {plans[worked]}?",
                more_slips=[squared],
            ),
        ],
    )
