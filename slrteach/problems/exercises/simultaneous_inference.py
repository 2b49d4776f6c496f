"""Chapter 6's exercises."""

from dataclasses import replace

import numpy as np

from slrteach.display.text import number
from slrteach.homework.questions import Choice, Keyed, Number, Slip
from slrteach.homework.standard.common import asked, yes_or_no
from slrteach.homework.standard.quantiles import EXACT, PRINTED
from slrteach.homework.standard.simultaneous_inference import (
    Family,
    b_for_both_coefficients,
    coefficient_limit,
    multiplied,
    one_for_family,
    risk_for_confidence,
    unshared_by_g,
    unshared_by_two,
    working_hotelling_w,
)
from slrteach.homework.standard.slips import not_transformed_back, other_limit
from slrteach.problems.exercises.common import films_on_logs, toluca_line
from slrteach.problems.kinds.simultaneous_inference import family_bound
from slrteach.problems.kinds.simultaneous_inference_choices import best_multiplier, candidates
from slrteach.problems.problem import Exercises
from slrteach.stats.intervals import mean_intervals, prediction_intervals


def _many_intervals() -> list[Keyed]:
    return [
        asked(family_bound(5, 99), "The least confidence for the five together, as a percentage"),
        Choice(
            "a large family",
            "nothing",
            options=["at least 95%", "at least 28%", "nothing"],
            prompt="What can you promise for the twenty-five, however they depend on each other?",
            slips=[one_for_family("at least 95%"), multiplied("at least 28%")],
            hint="Add up the twenty-five chances of a miss.",
            working="The bound is 1 − 25 × 0.05, which is below zero, so it promises nothing.",
            section="6.1",
        ),
    ]


def _three_means() -> list[Keyed]:
    family = Family(0.01, 8, EXACT)
    b = Number(
        "B for three means",
        family.b(3),
        prompt="Bonferroni's B",
        slips=[
            unshared_by_g(family.t),
            Slip("α/g for α/(2g)", EXACT.t(1 - 0.01 / 3, 8), "Each interval has two tails."),
        ],
        hint="Three intervals share α, and each has two tails. There are ten shipments.",
        section="6.3",
        working=f"B = t(1 − 0.01/6; 8) = {number(family.b(3))}",
    )
    return [
        b,
        asked(working_hotelling_w(family), "Working–Hotelling's W"),
        asked(best_multiplier("means", {"B": family.b(3), "W": family.w}), "Which is better here?"),
    ]


def _two_films() -> list[Keyed]:
    logs, budgets = films_on_logs(), [20, 50]
    both, alone = (
        prediction_intervals(logs, at=np.log(budgets), method=method, alpha=0.1).table
        for method in ("best", "individual")
    )
    return [
        Number(
            "an upper limit for a gross",
            np.exp(upper),
            prompt=f"The upper limit for the film at {budget} crore, with the narrower family",
            slips=[
                not_transformed_back(upper, "crore"),
                unshared_by_two(np.exp(unadjusted)),
                other_limit(np.exp(lower)),
            ],
            hint="The model's X is ln(budget), and its Y is ln(gross).",
            working=f"At ln({budget}), Bonferroni's upper limit for ln(gross) is {number(upper)}. "
            f"Its exponential is {number(np.exp(upper))} crore.",
            section="6.4",
        )
        for budget, lower, upper, unadjusted in zip(budgets, both["lower"], both["upper"], alone["upper"], strict=True)
    ]


def _skewed_errors() -> list[Keyed]:
    advice = "Compare each row's coverage with the 99% that was promised, for the same multiplier."
    return [
        Choice(
            "coverage with skewed errors",
            "those for new observations",
            options=["those for means", "those for new observations", "both about equally"],
            prompt="Which families suffer most?",
            slips=[
                Slip("the rows mixed up", "those for means", advice),
                Slip("a real gap taken for chance", "both about equally", advice),
            ],
            hint="Set each family's coverage against the 99% that it promised.",
            section="6.6",
            working="Bonferroni covers the new observations about 94% of the time, and the means about 98%.",
        )
    ]


def _a_theory() -> list[Keyed]:
    family = Family(0.1, 20, PRINTED)
    lower = coefficient_limit(family, 1, 0.8, 0.1, "lower")
    return [
        asked(b_for_both_coefficients(family), "The multiplier B"),
        asked(lower, "The lower limit for β1"),
        yes_or_no(
            "a theory and the joint intervals",
            lower.key <= 0.5,
            prompt="Is the theory compatible with the intervals?",
            slips=[Slip("only one interval checked", "yes", "The theory needs both of its numbers to be inside.")],
            hint="Set each of the theory's numbers against its own interval.",
            working=f"The theory's slope, 0.5, is below the lower limit of {number(lower.key)}, so it is not.",
            section="6.2",
        ),
    ]


def _four_needs() -> list[Keyed]:
    family = Family(0.05, 20, EXACT)
    picked, new = best_multiplier("picked later", candidates(family, 1)), best_multiplier("new", candidates(family, 10))
    unadjusted, band = picked.slips[0], new.slips[1]
    slips = {"t, and then B": unadjusted, "t, and then W": unadjusted, "W, and then W": band}
    return [
        *(asked(best_multiplier("means", candidates(family, g)), f"For {g} means") for g in (2, 10)),
        Choice(
            "the choice of multiplier",
            "W, and then B",
            options=sorted(["W, and then B", *slips]),
            prompt="For the X that you choose after seeing the plot, and then for the 10 new observations",
            slips=[replace(slip, answer=option) for option, slip in slips.items()],
            hint=new.hint,
            working=f"{picked.working}\n{new.working}",
            section="6.5",
        ),
    ]


def _independent_studies() -> list[Keyed]:
    exact, bound = 0.95**3, family_bound(3, 95).key / 100
    return [
        Number(
            "three independent intervals",
            exact,
            prompt="The exact chance, as a number from 0 to 1",
            slips=[Slip("the bound for the exact chance", bound, "For independent events, the chances multiply.")],
            hint="What is the chance that independent events all happen?",
            section="6.1",
            working=f"0.95 × 0.95 × 0.95 = {number(exact)}",
        ),
        Number(
            "the bound for three intervals",
            bound,
            prompt="Bonferroni's bound, from 0 to 1",
            slips=[risk_for_confidence(1 - bound)],
            hint="Add up the three chances of a miss.",
            section="6.1",
            working=f"1 − 3 × 0.05 = {number(bound)}",
        ),
    ]


def _a_contract() -> list[Keyed]:
    toluca, sizes = toluca_line(), [40, 90]
    four, one = (prediction_intervals(toluca, at=sizes, mean_of=m, method="best", alpha=0.1) for m in (4, 1))
    means = mean_intervals(toluca, at=sizes, method="best", alpha=0.1)
    upper, of_one, of_mean = (4 * family.table["upper"].to_numpy() for family in (four, one, means))
    prompts = [f"The upper limit for the total hours of the four lots of {number(size)}" for size in sizes]
    prompts.append("The hours to allow in all, going by those two limits")
    return [
        Number(
            "an upper limit for a total",
            np.sum(upper[part]),
            prompt=prompt,
            slips=[
                Slip("the mean for the total", np.sum(upper[part]) / 4, "There are four lots of each size."),
                Slip("four times one lot's limit", np.sum(of_one[part]), "The errors of four lots partly cancel."),
                Slip("limits for the mean hours", np.sum(of_mean[part]), "New lots bring errors of their own."),
            ],
            hint="A total of four new lots is four times their mean.",
            working=f"The upper limits for the mean of four lots are {number(upper[0] / 4)} at 40 and "
            f"{number(upper[1] / 4)} at 90. Four times these gives {upper[0]:.0f} and {upper[1]:.0f} hours, which hold "
            "together, so they can be added.",
            section="6.4",
        )
        for part, prompt in zip([0, 1, slice(2)], prompts, strict=True)
    ]


EXERCISES: Exercises = {
    1: _many_intervals,
    2: _three_means,
    3: _two_films,
    4: _skewed_errors,
    5: _a_theory,
    6: _four_needs,
    7: _independent_studies,
    8: _a_contract,
}
