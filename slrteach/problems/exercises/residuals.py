"""Chapter 1's exercises."""

from math import sqrt

from slrteach.catalogue import load
from slrteach.homework.questions import Choice, Keyed, Number, Slip
from slrteach.homework.standard.common import asked, yes_or_no
from slrteach.homework.standard.quantiles import EXACT
from slrteach.homework.standard.residuals import OUTLIER_LIMIT, expected_under_normality, residual, semistudentized
from slrteach.homework.standard.slips import misread, percentage_for_share, variance_for_se
from slrteach.problems.exercises.common import choice
from slrteach.problems.kinds.residuals_readings import BENDS, SIGNS
from slrteach.problems.problem import Exercises
from slrteach.stats.fit import fit
from slrteach.stats.predictor import z_scores


def _bowl() -> Choice:
    return Choice(
        "the shape of the residuals",
        "a bowl",
        options=list(BENDS),
        slips=misread("a bowl", BENDS),
        prompt="What shape do the residuals make?",
        section="1.3",
    )


def _heights() -> list[Keyed]:
    r_squared = fit(load("heights"), x="height", y="weight").r_squared
    slips = [Slip("r for R²", sqrt(r_squared), "Square the correlation."), percentage_for_share(100 * r_squared)]
    return [Number("R²", r_squared, slips=slips, prompt="R², to three decimals", section="1.3"), _bowl()]


def _largest_of_ten() -> list[Keyed]:
    air = fit(load("airfreight"), x="transfers", y="broken")
    return [asked(expected_under_normality(air.n, air.n, air.sse, EXACT), "The largest residual's expected value")]


def _budgets() -> list[Keyed]:
    budgets = load("bollywood")["budget"]
    dearest, cheapest, worst = "the dearest films", "the cheapest films", "the films with the largest residuals"
    slips = [
        Slip("the nearer end", cheapest, "Compare the z-scores at the two ends."),
        Slip(
            "far in Y for far in X", worst, "Leverage comes from a film's distance from the mean of X, whatever its Y."
        ),
    ]
    return [
        Number("a z-score", z_scores(budgets).max(), prompt="The largest z-score of a budget", section="1.1"),
        choice("Which have the most leverage?", dearest, slips, "1.6", "leverage"),
    ]


def _five_points() -> list[Keyed]:
    line, rounding = fit(x=[1, 2, 3, 4, 5], y=[3, 6, 5, 9, 12]), 0.005
    could_catch = sqrt(line.df) > OUTLIER_LIMIT
    return [
        asked(residual(line.x[1], line.y[1], line.b0, line.b1, rounding), "The residual at X = 2"),
        asked(
            semistudentized(max(line.e, key=abs), line.sse, line.n, rounding), "The furthest point's e*, with its sign"
        ),
        yes_or_no(
            "the reach of the rule",
            could_catch,
            slips=[Slip("MSE taken as fixed", "yes", "A wild point enlarges MSE too, which puts a ceiling on e*.")],
            prompt="With five points, could the ±3 rule catch one that was wild enough?",
            section="1.6",
        ),
    ]


def _reported_residuals() -> list[Keyed]:
    middle, ends, top = "in the middle", "at both ends", "only at the largest fitted values"
    slips = [Slip("the sign of a residual read backwards", wrong, SIGNS) for wrong in (ends, top)]
    return [_bowl(), choice("Where does the line predict too much?", middle, slips, "1.3", "where the line is wrong")]


def _cheap_and_dear() -> list[Keyed]:
    films, questions = load("bollywood"), []
    for name, condition in (("cheap", "budget <= 25"), ("dear", "budget > 25")):
        line = fit(films.query(condition), x="budget", y="gross")
        slips, prompt = [variance_for_se(line.mse)], f"√MSE for the {name} films"
        questions.append(Number(prompt, line.s, tolerance=0.05, slips=slips, prompt=prompt, section="1.4"))
    cheap, dear, both = "only the maker of a cheap film", "only the maker of a dear film", "both of them"
    advice = "A figure misleads when it is far too large, and also when it is far too small."
    whom = Choice(
        "one MSE for all",
        both,
        options=[cheap, dear, both],
        slips=[Slip("one side overlooked", wrong, advice) for wrong in (cheap, dear)],
        prompt="Whom would the single figure mislead?",
        section="1.4",
    )
    return [*questions, whom]


def _shop() -> list[Keyed]:
    narrow, wide, right = "probably too narrow", "probably too wide", "about right"
    slips = [
        Slip("time order overlooked", right, "Plot the residuals, and X too, against the month."),
        Slip("the harm turned round", wide, "Do months that resemble each other tell you more, or less?"),
    ]
    return [choice("The usual interval for the slope is…", narrow, slips, "1.5", "the interval for the slope")]


EXERCISES: Exercises = {
    1: _heights,
    2: _largest_of_ten,
    3: _budgets,
    5: _five_points,
    6: _reported_residuals,
    7: _cheap_and_dear,
    8: _shop,
}
