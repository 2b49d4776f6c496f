"""Problems on chapter 4: transformations."""

import math
from dataclasses import dataclass, replace

import numpy as np

from slrteach.display.text import listed, number
from slrteach.homework.draws import Draws
from slrteach.homework.questions import Choice, Number, Slip
from slrteach.homework.standard.box_cox import (
    back_from_the_log,
    geometric_mean,
    log10_for_ln,
    mean_stays_mean,
    power_of_10,
    standardized_w,
)
from slrteach.homework.standard.common import asked, term
from slrteach.homework.standard.quantiles import PRINTED
from slrteach.homework.standard.slips import other_limit, share_for_percentage, wrong_sign
from slrteach.problems.kind import kind, one_of, require, shown
from slrteach.problems.kinds.box_cox_plots import convenient_power, rung_for_x, x_or_y
from slrteach.problems.problem import Problem
from slrteach.problems.studies import Study

__all__ = ["convenient_power", "rung_for_x", "x_or_y"]

# Each study's line and σ are on the scales that its key names.
LOGGED = {
    "Y": (
        Study("A biologist", "culture", "cultures", "age", "hours", "weight", "mg", 2, 20, 1.6, 0.14, 0.25),
        Study("A dealer", "van", "vans", "age", "years", "price", "pounds", 1, 12, 9.9, -0.16, 0.22),
        Study("A pharmacist", "patient", "patients", "time", "hours", "drug level", "µg/l", 1, 12, 5, -0.21, 0.3),
        Study("An ecologist", "site", "sites", "depth", "m", "light level", "lux", 1, 14, 7, -0.19, 0.3),
    ),
    "both": (
        Study("A fish farmer", "fish", "fish", "length", "cm", "weight", "g", 15, 45, -4.2, 2.9, 0.15),
        Study("A zoo", "animal", "animals", "body mass", "kg", "daily food", "g", 5, 90, 4.2, 0.72, 0.3),
        Study("A grocer", "week", "weeks", "price", "pence", "sales", "kg", 40, 120, 12, -1.6, 0.25),
        Study("A tyre maker", "stop", "stops", "speed", "km/h", "braking distance", "m", 30, 110, -4.6, 1.9, 0.15),
    ),
    "X": (
        Study("A grower", "plot", "plots", "fertiliser", "kg", "crop", "kg", 2, 30, 21, 9, 3),
        Study("A typing school", "pupil", "pupils", "practice", "hours", "speed", "words a minute", 5, 80, 6, 11, 5),
        Study("A forester", "tree", "trees", "age", "years", "height", "m", 10, 80, -12, 8.5, 2),
    ),
}


@dataclass(frozen=True)
class LogLine:
    """A fitted line, as it is printed, in which X or Y or both are logged."""

    study: Study
    n: int
    logs_x: bool
    logs_y: bool
    b0: float
    b1: float

    @property
    def opening(self) -> str:
        study, sign = self.study, "+" if self.b1 > 0 else "−"
        return (
            f"{study.who} has data on {self.n} {study.items}, with {study.y} ({study.y_unit}) as Y and {study.x} "
            f"({study.x_unit}) as X. The fitted line is {'ln ' * self.logs_y}Ŷ = {number(self.b0)} {sign} "
            f"{number(abs(self.b1))} {'ln ' * self.logs_x}X."
        )


def _log_line(draws: Draws, logged: str) -> LogLine:
    study = draws.choice(LOGGED[logged])
    middle, b1 = (study.low + study.high) / 2, shown(study.b1 * draws.uniform(0.88, 1.12), 3)
    # The line turns about the middle of the data, so that its values can still be believed.
    b0 = study.b0 + (study.b1 - b1) * (middle if logged == "Y" else math.log(middle)) + draws.normal(0, study.sigma / 2)
    return LogLine(study, draws.integer(18, 40), logged != "Y", logged != "X", shown(b0, 3), b1)


@kind("4.3", "What a slope on the log scale means", cases=["Y", "both"])
def log_slope(draws: Draws, logged: str) -> Problem:
    line = _log_line(draws, logged)
    study = line.study
    first, second, third = sorted(draws.shuffled(range(study.low, study.high + 1))[:3])
    factor, then = _factor(line, first, second), _factor(line, second, third)
    require(all(0.2 < abs(math.log(one.key)) < 1.5 for one in (factor, then)), "a change is too small or too large")
    return Problem(
        line.opening,
        [
            asked(
                factor,
                f"X rises from {first} to {second} {study.x_unit}. By what factor is the fitted {study.y} multiplied?",
            ),
            asked(
                _percentage(line, then, second, third),
                f"X rises again, from {second} to {third} {study.x_unit}. By what percentage does the fitted {study.y} "
                "change? Give a fall as a negative number, and leave out the % sign.",
            ),
        ],
    )


def _factor(line: LogLine, start: int, end: int) -> Number:
    b1, step, ratio = line.b1, end - start, end / start
    change = b1 * (math.log(ratio) if line.logs_x else step)
    factor = math.exp(change)
    if line.logs_x:
        slips = [Slip("the slope as a multiplier", b1 * ratio, "With both logs, the slope is a power of X.")]
        calculation = f"{number(b1)} × (ln {end} − ln {start})"
        moral = f"That is ({end}/{start})^{term(b1)}: with both logs, only the ratio of the two X values matters."
    else:
        slips = [
            Slip("one unit of X", math.exp(b1), "That is the factor for a rise of 1. It applies again at each unit."),
            Slip("X logged too", ratio**b1, "This line takes the log of Y alone.", subtle=True),
        ]
        calculation = f"{number(b1)} × ({end} − {start})"
        moral = f"Each unit of X multiplies the fitted {line.study.y} by exp({number(b1)}) = {number(math.exp(b1))}."
    return Number(
        "a factor",
        factor,
        tolerance=0.004 * factor,
        slips=[
            *slips,
            Slip("a change in ln Y", change, "That is added to the logarithm. Undo the logarithm to get a factor."),
            power_of_10(10**change),
        ],
        hint="Find how much ln Ŷ changes. Adding to a logarithm multiplies the number itself.",
        section="4.3",
        working=f"ln Ŷ changes by {calculation} = {number(change)}, so Ŷ is multiplied by exp({number(change)}) = "
        f"{number(factor)}. {moral}",
    )


def _percentage(line: LogLine, factor: Number, start: int, end: int) -> Number:
    percentage = 100 * (factor.key - 1)
    small_step = 100 * line.b1 * (end - start) / (start if line.logs_x else 1)
    return Number(
        "a percentage",
        percentage,
        tolerance=100 * factor.allowance,
        slips=[
            Slip(
                "percentages added up",
                small_step,
                "The slope gives the percentage only for a small step. Over a long one, work out the factor first.",
            ),
            Slip("the factor for the change", factor.key, "That is the factor. How far is it from 1, in hundredths?"),
            Slip("the new value for the change", 100 * factor.key, "The old value was already 100% of itself."),
            share_for_percentage(percentage / 100),
            wrong_sign(-percentage, "a factor above 1 is a rise, and one below 1 is a fall"),
        ],
        hint="Find the factor for this step first. A factor of 1 would be no change at all.",
        section="4.3",
        working=f"{factor.working}\nThe change is 100 × ({number(factor.key)} − 1) = {number(percentage, 2)}%.",
    )


@kind("4.4", "The standardized W of Box–Cox", cases=[0.5, 0, -0.5, -1])
def standardized_power(draws: Draws, lam: float) -> Problem:
    what, unit = draws.choice(
        [("repairs took", "hours"), ("parcels weigh", "kg"), ("ponds cover", "m²"), ("calls lasted", "minutes")]
    )
    y = [round(math.exp(draws.uniform(0.7, 3.6)), 1) for _ in range(4)]
    require(len(set(y)) == 4 and max(y) > 3 * min(y), "the values are too alike")
    k2, chosen = geometric_mean(np.array(y)), draws.choice(y)
    w = standardized_w(chosen, k2.key, lam)
    return Problem(
        f"Four {what} {listed([*map(number, y)])} {unit}. These are all the Y values of a very small study. To compare "
        "powers of Y fairly by their SSEs, each power is first turned into a standardized W.",
        [
            asked(k2, "Work out the constant K2."),
            asked(w, f"What is W for Y = {number(chosen)} when λ = {number(lam)}?", tolerance=0.003 * w.key),
        ],
    )


MEDIAN, MEAN = "The median Y, but not the mean Y", "The mean Y, which is also the median Y"
JUST_ONE = "The Y of one new case"


@kind("4.5", "Back to the original units", cases=[MEDIAN, MEAN, JUST_ONE])
def back_transform(draws: Draws, target: str) -> Problem:
    line = _log_line(draws, "X" if target == MEAN else draws.choice(["Y", "both"]))
    study, side = line.study, draws.choice(["lower", "upper"])
    at = draws.integer(study.low + 2, study.high - 1)
    leverage = (1 + 12 * (study.share(at) - 0.5) ** 2) / line.n  # as for evenly spread X values
    margin = shown(PRINTED.t(0.975, line.n - 2) * study.sigma * math.sqrt((target == JUST_ONE) + leverage), 3)
    interval = "prediction interval" if target == JUST_ONE else "confidence interval for the mean response"
    return Problem(
        f"{line.opening} On this scale the errors are normal, with an even spread.\n\nAt X = {at} {study.x_unit}, on "
        f"the line's own scale, the 95% {interval} is the fitted value ± {number(margin)}.",
        [
            asked(
                _limit(line, at, margin if side == "upper" else -margin),
                f"What is the {side} limit, in {study.y_unit}?",
                topic="a limit in the original units",
                hint="Work out the limit on the line's own scale first. Then see whether that is the scale of Y.",
            ),
            _what_it_holds(draws, line, at, target),
        ],
    )


def _limit(line: LogLine, at: int, margin: float) -> Number:
    def height(x: float) -> float:
        return line.b0 + line.b1 * x

    fitted = height(math.log(at) if line.logs_x else at)
    calculation = (
        f"{number(line.b0)} + {term(line.b1)} × {'ln ' * line.logs_x}{at} {'+' if margin > 0 else '−'} "
        f"{number(abs(margin))}"
    )
    undo = math.exp if line.logs_y else float
    slips = [
        other_limit(undo(fitted - margin)),
        *([log10_for_ln(undo(height(math.log10(at)) + margin))] if line.logs_x else []),
    ]
    if not line.logs_y:
        return Number(
            "a limit",
            fitted + margin,
            slips=[*slips, Slip("X not logged", height(at) + margin, "The line takes ln X, and not X itself.")],
            section="4.5",
            working=f"{calculation} = {number(fitted + margin)}. Only X was logged, so this is already in "
            f"{line.study.y_unit}.",
        )
    limit = back_from_the_log(fitted + margin, calculation, line.study.y_unit)
    too_soon = "Find the limit on the log scale, and undo the logarithm last."
    apart = math.exp(fitted) + math.copysign(math.exp(abs(margin)), margin)
    slips.append(Slip("the margin transformed back on its own", apart, too_soon, subtle=True))
    # Kept to four digits, a logarithm above 10 may be out by 0.005.
    return replace(limit, slips=[*limit.slips, *slips], tolerance=0.008 * limit.key)


def _what_it_holds(draws: Draws, line: LogLine, at: int, target: str) -> Choice:
    study = line.study
    one_for_many = Slip(
        "one case for the centre of many", JUST_ONE, "Limits for one case need room for its own error. Have these any?"
    )
    many_for_one = "A prediction interval has room for a new case's own error, on any scale."
    slips, working = {
        MEDIAN: (
            [mean_stays_mean(MEAN), one_for_many],
            "On the log scale the errors are symmetric, so the mean is also the median. Undoing the log keeps the "
            f"values in order, so the limits still hold for the median {study.y}. The long upper tail lifts the mean "
            "above it.",
        ),
        MEAN: (
            [Slip("a log of X taken for a log of Y", MEDIAN, "See which variable was transformed."), one_for_many],
            f"Y was never transformed, so this is still an interval for the mean {study.y}. With normal errors, that "
            "is the median too.",
        ),
        JUST_ONE: (
            [Slip("the centre of many for one case", wrong, many_for_one) for wrong in (MEDIAN, MEAN)],
            "A new ln Y lies between two limits just when Y lies between their exponentials. So this is still a 95% "
            f"prediction interval, for the {study.y} of one new {study.item}.",
        ),
    }[target]
    return one_of(
        draws,
        "what the interval holds",
        target,
        slips,
        prompt=f"Many {study.items} could have X = {at}, each with its own Y. What is this interval, in "
        f"{study.y_unit}, meant to catch?",
        hint="Ask what the interval was for on the line's own scale, and whether Y has changed scale since.",
        section="4.5",
        working=working,
    )
