"""Chapter 0's exercises."""

from slrteach.catalogue import load
from slrteach.homework.questions import Choice, Keyed, Number, Slip
from slrteach.homework.standard.common import asked
from slrteach.homework.standard.start import Estimate, limit
from slrteach.problems.exercises.common import toluca_line
from slrteach.problems.problem import Exercises
from slrteach.stats.fit import fit


def _broken_ampules() -> list[Keyed]:
    cartons = load("airfreight")
    air, backwards = fit(cartons, x="transfers", y="broken"), fit(cartons, x="broken", y="transfers")
    meaning = "The extra breakages for each extra transfer, on average."
    at_zero = "The breakages in a carton that has no transfer, on average."
    per_breakage = "The transfers that it takes to break one ampule, on average."
    return [
        Number(
            "the slope",
            air.b1,
            prompt="The slope",
            slips=[
                Slip("the intercept for the slope", air.b0, "The slope is b1, which multiplies X."),
                Slip("X and Y swapped", backwards.b1, "Y is what you want to predict: the number broken."),
            ],
            section="0.4",
        ),
        Choice(
            "what the slope means",
            meaning,
            options=[at_zero, per_breakage, meaning],
            prompt="What does it measure?",
            slips=[
                Slip("the intercept for the slope", at_zero, "That is the height of the line at X = 0."),
                Slip("X and Y swapped", per_breakage, "A slope is in units of Y for each unit of X."),
            ],
            section="0.4",
        ),
    ]


def _one_lot_of_100() -> list[Keyed]:
    toluca = toluca_line()
    x_mean, sxx = float(toluca.line.x_centre), float(toluca.line.sxx)
    lot = Estimate(toluca.n, toluca.b0, toluca.b1, x_mean, sxx, toluca.mse, at=100, is_new=True)
    for_mean, for_new = "an interval for the mean", "a prediction interval"
    return [
        Choice(
            "the interval",
            for_new,
            options=[for_mean, for_new],
            prompt="Which does it need?",
            slips=[Slip("a mean for one case", for_mean, "The quote is for a single lot, which has its own error.")],
            section="0.6",
        ),
        *(asked(limit(lot, 0.10, end), f"Its {end} limit, in hours") for end in ("lower", "upper")),
    ]


def _in_minutes() -> list[Keyed]:
    hours = toluca_line()
    minutes = fit(x=hours.x, y=60 * hours.y)
    slope, mse = minutes.b1 / hours.b1, minutes.mse / hours.mse
    no_units = "Write each as a ratio, and see what happens to its top and its bottom."
    return [
        Number(
            "the slope in minutes",
            slope,
            prompt="By what would b1 be multiplied? Give 1 for no change.",
            slips=[
                Slip("the units overlooked", 1, "The slope is in units of Y for each part."),
                Slip("dividing for multiplying", 1 / slope, "The same work takes more minutes than hours."),
            ],
            section="0.4",
        ),
        Number(
            "MSE in minutes",
            mse,
            prompt="And MSE?",
            slips=[Slip("the square overlooked", slope, "MSE is made of squared residuals.")],
            section="0.4",
        ),
        Choice(
            "t* and R² in minutes",
            "neither",
            options=["t* only", "R² only", "both", "neither"],
            prompt="Which of t* and R² would change?",
            slips=[Slip("half a ratio rescaled", wrong, no_units) for wrong in ("t* only", "R² only", "both")],
            section="0.5",
        ),
    ]


EXERCISES: Exercises = {1: _broken_ampules, 2: _one_lot_of_100, 3: _in_minutes}
