"""A heating firm's service visits, set against the office's rule of thumb."""

from dataclasses import replace

import numpy as np
import pandas as pd

from slrteach.display.text import number
from slrteach.homework.assignment import Assignment
from slrteach.homework.builtin import screening
from slrteach.homework.builtin.screening import RoughLine, is_between
from slrteach.homework.draws import Draws
from slrteach.homework.questions import Choice, Number, Question, Slip, Written
from slrteach.homework.standard.common import asked, table, yes_or_no
from slrteach.homework.standard.quantiles import EXACT
from slrteach.homework.standard.simultaneous_inference import (
    Family,
    b_for_both_coefficients,
    band_limit,
    coefficient_limit,
    draw_rule,
    prediction_limit,
    working_hotelling_w,
)
from slrteach.homework.standard.slips import n_itself, n_minus_1, swapped_df
from slrteach.homework.standard.start import Estimate, standard_error
from slrteach.stats.fit import fit
from slrteach.stats.intervals import joint_intervals
from slrteach.stats.plumbing.arrays import sum_of_squares

STORY = (
    "A heating firm recorded the minutes that each service visit took, and the number of radiators in the house. Its "
    "office books visits by a rule of thumb: 15 minutes, plus 6 for each radiator. Does the rule agree with the data, "
    "and how much time should next week's visits be given? Every family here has 90% confidence, so α = 0.10."
)
ALPHA = 0.10
RULE_B0, RULE_B1 = 15, 6
MEAN_AT = 4
BOOKED = [4, 6, 7, 9, 11]
PLACES = ["inside both", "rectangle only", "outside both"]
READINGS = {
    "inside both": "The star lies within the ellipse, and within the rectangle: the rule agrees with the data.",
    "rectangle only": "The star lies within the rectangle, but outside the ellipse. Each of the rule's numbers is "
    "plausible alone, but the pair is not: b0 and b1 are negatively correlated.",
    "outside both": "The star lies outside the rectangle and the ellipse: the rule disagrees with the data.",
}


def sample(draws: Draws) -> pd.DataFrame:
    place, n = draws.choice(["inside both", "rectangle only", "outside both"]), draws.choice([10, 11, 12])
    while True:
        radiators = draws.shuffled([2, 12] + [draws.integer(2, 12) for _ in range(n - 2)])
        b0, b1 = draws.uniform(3, 30), draws.uniform(4.5, 7.5)
        minutes = [round(b0 + b1 * x + draws.normal(0, 7)) for x in radiators]
        line = RoughLine(radiators, minutes)
        if (
            min(minutes) >= 12  # no visit is too quick to believe
            and line.s > 5.5  # not far below the true σ of 7
            and line.se_b1 < 0.85  # the slope is plain to see
            # 0 is well inside β0's interval or well outside it: B is about 2.3.
            and is_between(line.b0 / line.se_b0, (0.3, 1.8), (2.8, 9))
            and _rough_place(line) == place
        ):
            return table({"radiators": "", "minutes": ""}, radiators=radiators, minutes=minutes)


def _rough_place(line: RoughLine) -> str | None:
    """Where the rule lies, if it is well clear of the rectangle (about 2.3) and of the ellipse (about 2.5)."""
    b0_gap, b1_gap = line.b0 - RULE_B0, line.b1 - RULE_B1
    # In standard errors, for the coefficient that is further from the rule: inside the rectangle below about 2.3.
    across = max(abs(b0_gap) / line.se_b0, abs(b1_gap) / line.se_b1)
    # Inside the ellipse below about 2.5², or 6, so that 3 is well inside and 16 well outside.
    squared_radius = screening.squares([b0_gap + b1_gap * x for x in line.x]) / (line.s * line.s)
    if across < 1.8:
        return "inside both" if squared_radius < 3 else "rectangle only" if squared_radius > 16 else None
    # Beyond 4 standard errors, the answer would be too obvious.
    return "outside both" if 2.8 < across < 4 and squared_radius > 16 else None


def questions(data: pd.DataFrame) -> list[Question]:
    visits = fit(data, x="radiators", y="minutes")
    family = Family(ALPHA, visits.df, EXACT)
    x_mean, sxx = visits.line.x_centre, visits.line.sxx
    mean = Estimate(visits.n, visits.b0, visits.b1, x_mean, sxx, visits.mse, at=MEAN_AT, is_new=False)
    limits = joint_intervals(visits, alpha=ALPHA).table
    lower, upper = limits["lower"].to_numpy(), limits["upper"].to_numpy()
    in_rectangle = lower[0] <= RULE_B0 <= upper[0] and lower[1] <= RULE_B1 <= upper[1]
    distance = np.sqrt(sum_of_squares(visits.line.height(visits.x) - RULE_B0 - RULE_B1 * visits.x) / visits.mse)
    in_ellipse = distance <= family.w
    place = "inside both" if in_ellipse else "rectangle only" if in_rectangle else "outside both"
    guide = (
        f"β0 from {number(lower[0], 2)} to {number(upper[0], 2)}; β1 from {number(lower[1], 2)} to "
        f"{number(upper[1], 2)}. The office's rule is {'plausible' if in_ellipse else 'not plausible'} ({place}). "
        "Five separate 90% intervals all hold a little over 60% of the time; Bonferroni's 50% is only a lower bound."
    )
    return [
        *_coefficients(family, mean),
        yes_or_no(
            "could β0 be 0",
            lower[0] <= 0 <= upper[0],
            prompt="If the line holds all the way down to no radiators, β0 is the time that the rest of a visit takes. "
            "Work out its interval in the same family. Does it include 0?",
            hint="Work out both limits for β0, with the same B.",
            section="6.2",
            working=f"s{{b0}} = √(MSE (1/n + X̄²/Sxx)) = {number(visits.se_b0)}, and b0 = {number(visits.b0)}.\n"
            f"b0 ± B s{{b0}} runs from {number(lower[0])} to {number(upper[0])}. See whether 0 lies between.",
            follows=lambda q1: "yes" if abs(visits.b0) <= abs(q1) * visits.se_b0 else "no",
        ),
        Choice(
            "reading the joint region",
            place,
            options=PLACES,
            prompt="The star in the plot is the office's rule. Where does it lie: inside both the rectangle and the "
            "ellipse, in the rectangle only, or outside both?",
            plot=lambda ax: draw_rule(ax, visits, ALPHA, RULE_B0, RULE_B1),
            hint="Find the star. Is it within the rectangle? Is it within the slanting ellipse as well?",
            section="6.2",
            working=READINGS[place],
        ),
        *_means(family, mean),
        *_new_visits(family, replace(mean, at=BOOKED[-1], is_new=True)),
        Written(
            "what the family promises",
            guide,
            prompt='In three or four sentences, tell the office whether its rule agrees with the data, and what "90% '
            'for the family" promises about next week that five separate 90% intervals would not.',
        ),
    ]


def _coefficients(family: Family, line: Estimate) -> list[Question]:
    b1, se = line.b1, np.sqrt(line.mse / line.sxx)
    limit = coefficient_limit(family, 1, b1, se, "lower")
    at_95 = Slip("α = 0.05 for α = 0.10", replace(family, alpha=0.05).b(2), "This family has 90% confidence.")
    return [
        asked(
            b_for_both_coefficients(family),
            "What is the Bonferroni multiplier B for joint intervals for β0 and β1?",
            facts=f"With minutes as Y and radiators as X: n = {line.n}, b0 = {number(line.b0)}, b1 = {number(b1)}, "
            f"MSE = {number(line.mse)}, X̄ = {number(line.x_mean)} and Sxx = {number(line.sxx)}.",
            more_slips=[at_95],
        ),
        asked(
            limit,
            "What is the lower limit for β1 in this family?",
            tolerance=0.004,
            slips=[*limit.slips, n_minus_1(b1 - family.with_more_df(1).b(2) * se)],
            hint=f"{limit.hint} The variance of b1 is MSE/Sxx.",
            working=f"s{{b1}} = √(MSE/Sxx) = √({number(line.mse)}/{number(line.sxx)}) = {number(se)}\n{limit.working}",
            follows=lambda q1: b1 - q1 * se,
        ),
    ]


def _means(family: Family, mean: Estimate) -> list[Question]:
    height, se, limit = mean.height, mean.se, band_limit(family, mean, "lower")
    b_for_w = Slip(
        "B for W",
        height - family.b(2) * se,
        "That B protects two intervals. A band for the whole line needs W.",
        subtle=True,
    )
    return [
        asked(
            working_hotelling_w(family),
            "The firm wants a price list, with limits for the mean time at every size of house from 2 to 12 radiators. "
            "What is the Working–Hotelling multiplier W?",
        ),
        asked(
            limit,
            f"What is that band's lower limit for the mean time in houses with {MEAN_AT} radiators?",
            tolerance=0.03,
            slips=[*limit.slips, b_for_w, n_minus_1(height - family.with_more_df(1).w * se)],
            follows=lambda q5: height - q5 * se,
        ),
    ]


def _new_visits(family: Family, visit: Estimate) -> list[Question]:
    g, df, x = len(BOOKED), family.df, visit.at
    scheffe, height, limit = family.s(g), visit.height, prediction_limit(family, g, visit, "upper")
    return [
        Number(
            "the Scheffé multiplier S",
            scheffe,
            prompt="Five visits are booked, to houses with 4, 6, 7, 9 and 11 radiators. The office wants five "
            "intervals that hold together. What is the Scheffé multiplier S for this family?",
            tolerance=0.005,
            slips=[
                Slip("S² for S", scheffe**2, "Take the square root last."),
                Slip("g left out", scheffe / np.sqrt(g), "F is multiplied by the number of predictions."),
                Slip("W for S", family.w, "S has g in both places where W has 2."),
                swapped_df(np.sqrt(g * EXACT.f(1 - ALPHA, df, g))),
                n_minus_1(family.with_more_df(1).s(g)),
                n_itself(family.with_more_df(2).s(g)),
            ],
            hint="S comes from an F quantile, and grows with the number of predictions g.",
            section="6.4",
            working=f"S = √(g F(1 − α; g, n − 2)) = √({g} F(0.90; {g}, {df})) = √({g} × {number(scheffe**2 / g)}) = "
            f"{number(scheffe)}",
        ),
        asked(
            standard_error(visit),
            f"What is s{{pred}} for the visit to the house with {x} radiators?",
            topic="s{pred}",
            hint="The bracket that multiplies MSE has three terms.",
            section="6.4",
        ),
        asked(
            limit,
            "Use whichever of Scheffé and Bonferroni gives these five visits the narrower intervals. What is the upper "
            f"limit for the house with {x} radiators?",
            topic="an upper limit for a new visit",
            tolerance=0.11,
            slips=[*limit.slips, n_minus_1(height + family.with_more_df(1).b(g) * visit.se)],
            follows=lambda q7, q8: height + min(q7, family.b(g)) * q8,
        ),
    ]


ASSIGNMENT = Assignment(
    "simultaneous_inference", title="Simultaneous inference", sample=sample, questions=questions, story=STORY
)
