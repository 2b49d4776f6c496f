"""Chapter 2's statistics, critical values and decisions."""

from math import sqrt

from slrteach.display.text import number
from slrteach.homework.questions import Choice, Number, Slip
from slrteach.homework.standard.common import against, decision, n_itself, variance_for_se
from slrteach.stats.brown_forsythe import Group, pooled_sd, pooled_t


def brown_forsythe_t(low: Group, high: Group) -> Number:
    t, s, df = pooled_t(low, high), pooled_sd(low, high), low.n + high.n - 2
    welch = sqrt(sum(group.sum_of_squares / (group.n - 1) / group.n for group in (low, high)))
    return Number(
        "Brown–Forsythe t*",
        t,
        tolerance=0.005 + 0.002 * abs(t),
        slips=[
            Slip(
                "n − 1 for n − 2",
                t * sqrt((df + 1) / df),
                "The pooled variance loses one degree of freedom for each of the two groups.",
            ),
            n_itself(t * sqrt((df + 2) / df)),
            Slip(
                "Welch's t for the pooled t",
                (low.mean_deviation - high.mean_deviation) / welch,
                "That gives each group a variance of its own. This test pools the two groups' squares into one s.",
                subtle=True,
            ),
            variance_for_se(t / s),
            Slip("the groups swapped", -t, "Take group 1 minus group 2, and keep the sign."),
        ],
        hint="Brown–Forsythe is a two-sample t test on the absolute deviations from each group's median residual. "
        "Pool their two sums of squares to find s.",
        section="2.3",
        working=f"The median residuals are {number(low.median)} and {number(high.median)}. The absolute deviations "
        f"from them have the means {number(low.mean_deviation)} and {number(high.mean_deviation)}.\n"
        f"Pool their squares about those means: s² = ({number(low.sum_of_squares)} + "
        f"{number(high.sum_of_squares)})/{df}, so s = {number(s)}.\n"
        f"t* = ({number(low.mean_deviation)} − {number(high.mean_deviation)})/({number(s)} × "
        f"√(1/{low.n} + 1/{high.n})) = {number(t)}",
    )


def brown_forsythe_decision(t: float, critical: float) -> Choice:
    reject = abs(t) > critical
    if reject and t < 0:
        slip = Slip("the sign of t* kept", "do not reject", "A t* far below 0 counts as much as one far above it.")
    else:
        wrong = "do not reject" if reject else "reject"
        slip = Slip("the rule backwards", wrong, "Equal spreads give a t* near 0, so it is a large |t*| that rejects.")
    return decision(
        "Brown–Forsythe decision",
        reject,
        slips=[slip],
        hint="Compare the size of t*, without its sign, with the critical value.",
        section="2.3",
        working=f"A large |t*| rejects. Here |t*| = {against(abs(t), critical)}.",
    )
