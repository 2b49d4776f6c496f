"""Chapter 5's exercises."""

from math import sqrt

from slrteach.catalogue import load
from slrteach.homework.questions import Keyed, Number, Slip
from slrteach.homework.standard.common import asked, yes_or_no
from slrteach.homework.standard.remedies import (
    cooks_distance,
    inverted_weights,
    residual_for_miss,
    sandwich_for_prediction,
    squared_weights,
    unsquared_weights,
    usual_for_sandwich,
)
from slrteach.homework.standard.slips import funnel_missed, variance_for_se
from slrteach.problems.exercises.common import choice, toluca_line
from slrteach.problems.kinds.remedies_models import peak_of
from slrteach.problems.problem import Exercises
from slrteach.simulate.examples import example
from slrteach.stats.comparison import compare
from slrteach.stats.extra_predictors import add_predictor
from slrteach.stats.fit import Fit, fit
from slrteach.stats.least_squares import slope_weights
from slrteach.stats.polynomial_regression import quadratic
from slrteach.stats.sandwich import sandwich


def _best_watering() -> list[Keyed]:
    _, b1, b2 = quadratic(fit(example("plants"), x="water", y="growth")).coefficients()["estimate"]
    return [asked(peak_of(b1, b2), "The best amount of water, in ml a week", tolerance=5)]


def _learning() -> list[Keyed]:
    packing = fit(example("learning"), x="items", y="minutes")
    before = Slip("the line without the day", packing.sse, "Add the day first, and read the new model's SSE.")
    slips = [
        Slip("the old residuals", "the same downward drift", "Plot the residuals of the new model."),
        Slip("a pattern missed", "no drift, and no other pattern", "Compare the first and last days with the middle."),
    ]
    sse = add_predictor(packing, "day").sse
    return [
        Number("the new SSE", sse, prompt="SSE, once the day is in the model", slips=[before], section="5.4"),
        choice("What do the new residuals show against the day?", "no drift, but a shallow bowl", slips, "5.4"),
    ]


def _weights_for_means() -> list[Keyed]:
    slips = [inverted_weights("w = 1/m"), unsquared_weights("w = √m"), squared_weights("w = m²")]
    return [choice("The weights", "w = m", slips, "5.2")]


def _lowess_of_the_films() -> list[Keyed]:
    slip = Slip("the points read for the curve", "yes", "The points show the problem. Does the curve itself?")
    prompt = "Would the lowess curve itself have warned you?"
    return [yes_or_no("what lowess shows", False, prompt=prompt, slips=[slip], section="5.6")]


def _two_standard_errors(line: Fit) -> list[Keyed]:
    se = sandwich(line).estimates_and_errors[1][1]
    undivided = sqrt(sum((slope_weights(line.x) * line.e) ** 2))
    return [
        Number(
            "the usual standard error",
            line.se_b1,
            prompt="The usual standard error of the slope",
            slips=[variance_for_se(line.se_b1**2)],
            section="5.7",
        ),
        Number(
            "the sandwich standard error",
            se,
            prompt="The sandwich standard error of the slope",
            slips=[variance_for_se(se**2), usual_for_sandwich(line.se_b1), residual_for_miss(undivided)],
            section="5.7",
        ),
    ]


def _five_points() -> list[Keyed]:
    residuals = {1: -2, 2: 2, 3: 1, 4: 0, 5: -1}
    return _two_standard_errors(fit(x=[*residuals], y=[x + e for x, e in residuals.items()]))


def _two_points() -> list[Keyed]:
    slip = Slip("outlying taken for influential", "A", "The larger residual need not have the larger pull on the line.")
    return [
        asked(cooks_distance("point A", e=5, h=0.04, mse=4), "Cook's distance for point A"),
        asked(cooks_distance("point B", e=2, h=0.75, mse=4), "Cook's distance for point B"),
        choice("Which would you check first?", "B", [slip], "5.8"),
    ]


def _toluca() -> list[Keyed]:
    return _two_standard_errors(toluca_line())


def _transit() -> list[Keyed]:
    line = fit(load("transit"), x="maps", y="ridership_increase")
    models = {"the line": line, "the line on 1/X": line.transform(x="reciprocal"), "the quadratic": quadratic(line)}
    (_, best), *rest = sorted(zip(compare(*models.values()).table["rmse"], models, strict=True))
    slips = [Slip("a larger RMSE preferred", name, "The smallest leave-one-out RMSE wins.") for _, name in rest]
    beyond = Slip("a curve followed beyond the data", "yes", "See which values of X the contest covered.")
    prompt = "Would you use it for 400 thousand maps?"
    return [
        choice("Which has the smallest leave-one-out RMSE?", best, slips, "5.9"),
        yes_or_no("beyond the data", False, prompt=prompt, slips=[beyond], section="5.9"),
    ]


def _holiday_spending() -> list[Keyed]:
    slips = [funnel_missed("the plain line"), sandwich_for_prediction("the sandwich")]
    return [choice("Which gives a sound interval for the one customer?", "the weighted line", slips, "5.7")]


EXERCISES: Exercises = {
    1: _best_watering,
    2: _learning,
    3: _weights_for_means,
    4: _lowess_of_the_films,
    5: _five_points,
    6: _two_points,
    7: _toluca,
    8: _transit,
    9: _holiday_spending,
}
