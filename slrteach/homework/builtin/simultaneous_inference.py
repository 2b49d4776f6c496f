"""A heating firm's service visits, set against the office's rule of thumb."""

import numpy as np
import pandas as pd

from slrteach.display.text import number
from slrteach.homework.assignment import Assignment
from slrteach.homework.builtin import screening
from slrteach.homework.builtin.screening import RoughLine, is_between
from slrteach.homework.draws import Draws
from slrteach.homework.questions import Choice, Number, Question, Slip, Written
from slrteach.homework.standard.common import (
    TABLE_T,
    mean_for_new,
    n_itself,
    n_minus_1,
    no_one_over_n,
    not_squared,
    other_limit,
    swapped_df,
    table,
    variance_for_se,
    yes_or_no,
)
from slrteach.stats.distributions import f_quantile
from slrteach.stats.fit import Fit, fit
from slrteach.stats.intervals import joint_intervals, mean_intervals, prediction_intervals
from slrteach.stats.multipliers import multiplier
from slrteach.stats.plumbing.arrays import sum_of_squares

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
    limits = joint_intervals(visits, alpha=ALPHA).table
    lower, upper = limits["lower"].to_numpy(), limits["upper"].to_numpy()
    in_rectangle = lower[0] <= RULE_B0 <= upper[0] and lower[1] <= RULE_B1 <= upper[1]
    distance = np.sqrt(sum_of_squares(visits.line.height(visits.x) - RULE_B0 - RULE_B1 * visits.x) / visits.mse)
    in_ellipse = distance <= multiplier("working-hotelling", ALPHA, 2, visits.df)
    place = "inside both" if in_ellipse else "rectangle only" if in_rectangle else "outside both"
    guide = (
        f"β0 from {number(lower[0], 2)} to {number(upper[0], 2)}; β1 from {number(lower[1], 2)} to "
        f"{number(upper[1], 2)}. The office's rule is {'plausible' if in_ellipse else 'not plausible'} ({place}). "
        "Five separate 90% intervals all hold a little over 60% of the time; Bonferroni's 50% is only a lower bound."
    )
    return [
        *_coefficients(visits),
        yes_or_no(
            "could β0 be 0",
            lower[0] <= 0 <= upper[0],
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
            hint="Find the star. Is it within the rectangle? Is it within the slanting ellipse as well?",
            section="6.2",
            working=READINGS[place],
        ),
        *_means(visits),
        *_new_visits(visits),
        Written("what the family promises", guide),
    ]


def _coefficients(visits: Fit) -> list[Question]:
    b, df = joint_intervals(visits, alpha=ALPHA).multiplier, visits.df
    single, on_more_df = multiplier("individual", ALPHA, 1, df), multiplier("bonferroni", ALPHA, 2, df + 1)
    shared = "Two intervals share α, and each of them has two tails."
    b1, se = visits.b1, visits.se_b1
    return [
        Number(
            "the Bonferroni multiplier B",
            b,
            tolerance=TABLE_T,
            slips=[
                Slip("α/2 for α/4", single, shared),
                n_minus_1(on_more_df),
                n_itself(multiplier("bonferroni", ALPHA, 2, df + 2)),
                Slip("α = 0.05 for α = 0.10", multiplier("bonferroni", 0.05, 2, df), "This family has 90% confidence."),
                Slip("the lower tail", -b, "You need the quantile that has a small area above it."),
            ],
            hint=shared,
            section="6.2",
            working=f"B = t(1 − α/4; n − 2) = t(0.975; {df}) = {number(b)}",
        ),
        Number(
            "the lower limit for β1",
            b1 - b * se,
            tolerance=0.004,
            slips=[
                Slip("α/2 for α/4", b1 - single * se, shared),
                n_minus_1(b1 - on_more_df * se),
                variance_for_se(b1 - b * se**2),
                other_limit(b1 + b * se),
            ],
            hint="Go B standard errors below the estimate. The variance of b1 is MSE/Sxx.",
            section="6.2",
            working=f"s{{b1}} = √(MSE/Sxx) = √({number(visits.mse)}/{number(visits.line.sxx)}) = {number(se)}\n"
            f"b1 − B s{{b1}} = {number(b1)} − {number(b)} × {number(se)} = {number(b1 - b * se)}",
            follows=lambda q1: b1 - q1 * se,
        ),
    ]


def _means(visits: Fit) -> list[Question]:
    band, df = mean_intervals(visits, at=MEAN_AT, alpha=ALPHA), visits.df
    w, height, se = band.multiplier, band.estimate[0], band.se[0]
    on_more_df = multiplier("working-hotelling", ALPHA, 1, df + 1)
    return [
        Number(
            "the Working–Hotelling multiplier W",
            w,
            tolerance=0.003,
            slips=[
                Slip("W² for W", w**2, "Take the square root last."),
                Slip("the 2 left out", w / np.sqrt(2), "F is multiplied by the number of coefficients."),
                swapped_df(np.sqrt(2 * f_quantile(1 - ALPHA, df, 2))),
                n_minus_1(on_more_df),
                n_itself(multiplier("working-hotelling", ALPHA, 1, df + 2)),
                Slip(
                    "α/2 for α",
                    multiplier("working-hotelling", ALPHA / 2, 1, df),
                    "F covers both sides of the line at once, so α is not halved. This family has 90% confidence.",
                ),
            ],
            hint="W comes from an F quantile, and does not depend on how many means you want.",
            section="6.3",
            working=f"W = √(2 F(1 − α; 2, n − 2)) = √(2 F(0.90; 2, {df})) = √(2 × {number(w**2 / 2)}) = {number(w)}",
        ),
        Number(
            "a lower limit for a mean",
            height - w * se,
            tolerance=0.03,
            slips=[
                Slip(
                    "s{pred} for s{Ŷh}",
                    height - w * visits.line.se_prediction(MEAN_AT),
                    "This limit is for the mean of all such visits, so no single visit's error comes into it.",
                ),
                variance_for_se(height - w * se**2),
                Slip("t for W", height - multiplier("individual", ALPHA, 1, df) * se, "t protects only one interval."),
                Slip(
                    "B for W",
                    height - multiplier("bonferroni", ALPHA, 2, df) * se,
                    "That B protects two intervals. A band for the whole line needs W.",
                    subtle=True,
                ),
                no_one_over_n(height - w * np.sqrt(se**2 - visits.mse / visits.n)),
                n_minus_1(height - on_more_df * se),
                other_limit(height + w * se),
            ],
            hint="Find Ŷh and s{Ŷh} at this number of radiators, then go W standard errors down.",
            section="6.3",
            working=f"Ŷh = b0 + b1 × {MEAN_AT} = {number(height)}\n"
            f"s{{Ŷh}} = √(MSE (1/n + (Xh − X̄)²/Sxx)) = √({number(visits.mse)} × ({_bracket(visits, MEAN_AT)})) = "
            f"{number(se)}\nŶh − W s{{Ŷh}} = {number(height)} − {number(w)} × {number(se)} = {number(height - w * se)}",
            follows=lambda q5: height - q5 * se,
        ),
    ]


def _bracket(visits: Fit, x: float) -> str:
    return f"1/{visits.n} + ({x} − {number(visits.line.x_centre)})²/{number(visits.line.sxx)}"


def _new_visits(visits: Fit) -> list[Question]:
    family = prediction_intervals(visits, at=BOOKED, method="best", alpha=ALPHA)
    g, df, best, height, se = family.g, visits.df, family.multiplier, family.estimate[-1], family.se[-1]
    scheffe, se_mean = multiplier("scheffe", ALPHA, g, df), visits.line.se_mean(BOOKED[-1])
    bonferroni, run = multiplier("bonferroni", ALPHA, g, df), BOOKED[-1] - visits.line.x_centre
    return [
        Number(
            "the Scheffé multiplier S",
            scheffe,
            tolerance=0.005,
            slips=[
                Slip("S² for S", scheffe**2, "Take the square root last."),
                Slip("g left out", scheffe / np.sqrt(g), "F is multiplied by the number of predictions."),
                Slip("W for S", multiplier("working-hotelling", ALPHA, g, df), "S has g in both places where W has 2."),
                swapped_df(np.sqrt(g * f_quantile(1 - ALPHA, df, g))),
                n_minus_1(multiplier("scheffe", ALPHA, g, df + 1)),
                n_itself(multiplier("scheffe", ALPHA, g, df + 2)),
            ],
            hint="S comes from an F quantile, and grows with the number of predictions g.",
            section="6.4",
            working=f"S = √(g F(1 − α; g, n − 2)) = √({g} F(0.90; {g}, {df})) = √({g} × {number(scheffe**2 / g)}) = "
            f"{number(scheffe)}",
        ),
        Number(
            "s{pred}",
            se,
            slips=[
                mean_for_new(se_mean),
                variance_for_se(se**2),
                not_squared(visits.s * np.sqrt(1 + 1 / visits.n + run / visits.line.sxx)),
                no_one_over_n(np.sqrt(se**2 - visits.mse / visits.n)),
                Slip("√MSE for s{pred}", visits.s, "The line itself is uncertain too, the more so far from X̄."),
            ],
            hint="The bracket that multiplies MSE has three terms.",
            section="6.4",
            working="s{pred} = √(MSE (1 + 1/n + (Xh − X̄)²/Sxx)) = "
            f"√({number(visits.mse)} × (1 + {_bracket(visits, BOOKED[-1])})) = {number(se)}",
        ),
        Number(
            "an upper limit for a new visit",
            height + best * se,
            tolerance=0.11,
            slips=[
                mean_for_new(height + best * se_mean),
                variance_for_se(height + best * se**2),
                Slip("the larger multiplier", height + scheffe * se, "Both keep the promise, so take the narrower."),
                Slip(
                    "α/2 for α/(2g)",
                    height + multiplier("individual", ALPHA, 1, df) * se,
                    "All g predictions share α between them.",
                ),
                Slip("α/4 for α/(2g)", height + multiplier("bonferroni", ALPHA, 2, df) * se, "g is no longer 2."),
                n_minus_1(height + multiplier(family.method, ALPHA, g, df + 1) * se),
                other_limit(height - best * se),
            ],
            hint="Work out Bonferroni's B for this g, compare it with S, and go that many s{pred} above Ŷh.",
            section="6.5",
            working=f"B = t(1 − α/(2g); n − 2) = t(0.99; {df}) = {number(bonferroni)}, and S = {number(scheffe)}. "
            f"Take the smaller.\nŶh = b0 + b1 × {BOOKED[-1]} = {number(height)}\n"
            f"The upper limit is {number(height)} + {number(best)} × {number(se)} = {number(height + best * se)}.",
            follows=lambda q7, q8: height + min(q7, bonferroni) * q8,
        ),
    ]


ASSIGNMENT = Assignment("simultaneous_inference", title="Simultaneous inference", sample=sample, questions=questions)
