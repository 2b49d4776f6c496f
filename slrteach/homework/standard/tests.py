"""Chapter 2's statistics and decisions, and the slips that go with them."""

from math import sqrt

from slrteach.display.text import number
from slrteach.homework.questions import Choice, Number, Slip
from slrteach.homework.standard.common import VERDICTS, against, decided, decision
from slrteach.homework.standard.slips import n_itself, n_minus_1, rule_backwards, usual, variance_for_se
from slrteach.stats.brown_forsythe import Group, pooled_sd, pooled_t

EITHER_WAY = "The spread could differ either way"
studentized_form = usual(
    "the studentized Breusch–Pagan",
    "That is nR², which R's bptest and statsmodels give by default. Use the textbook's form, with SSR* and SSE.",
)
in_order_of_x = usual(
    "residuals in order of X",
    "The test compares each residual with the one just before it, so keep them in time order.",
)


def correlation_decision(r: float, critical: float, n: int) -> Choice:
    reject = r < critical
    why = "Normal errors give a straight plot and an r very near 1"
    return decision(
        "the correlation test",
        reject,
        slips=[rule_backwards(decided(not reject), why, "a small r")],
        hint="This test runs the other way round from most: it is a small r that speaks against H₀.",
        section="2.1",
        working=f"A small r rejects. Here r = {against(r, critical)}, the critical value for n = {n}.",
    )


def brown_forsythe_t(low: Group, high: Group) -> Number:
    t, s, df = pooled_t(low, high), pooled_sd(low, high), low.n + high.n - 2
    welch = sqrt(sum(group.sum_of_squares / (group.n - 1) / group.n for group in (low, high)))
    unpooled = Slip(
        "Welch's t for the pooled t",
        (low.mean_deviation - high.mean_deviation) / welch,
        "That gives each group a variance of its own. This test pools the two groups' squares into one s.",
        subtle=True,
    )
    return Number(
        "Brown–Forsythe t*",
        t,
        tolerance=0.005 + 0.002 * abs(t),
        slips=[
            n_minus_1(t * sqrt((df + 1) / df), "The pooled variance is measured about two group means"),
            n_itself(t * sqrt((df + 2) / df)),
            *([unpooled] if low.n != high.n else []),  # With equal groups, the two are the same.
            variance_for_se(t / s),
            Slip("the groups swapped", -t, "Take group 1 minus group 2, and keep the sign."),
        ],
        hint="Brown–Forsythe is a two-sample t test on the absolute deviations from each group's median residual. "
        "Pool their two sums of squares to find s.",
        section="2.3",
        working=f"The absolute deviations from the groups' medians have the means {number(low.mean_deviation)} and "
        f"{number(high.mean_deviation)}.\n"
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
        slip = rule_backwards(decided(not reject), "Equal spreads give a t* near 0", "a large |t*|")
    return decision(
        "Brown–Forsythe decision",
        reject,
        slips=[slip],
        hint="Compare the size of t*, without its sign, with the critical value.",
        section="2.3",
        working=f"A large |t*| rejects. Here |t*| = {against(abs(t), critical)}.",
    )


def breusch_pagan_x2(ssr_star: float, sse: float, n: int) -> Number:
    x2 = (ssr_star / 2) / (sse / n) ** 2
    return Number(
        "Breusch–Pagan X²",
        x2,
        tolerance=0.005 + 0.005 * x2,
        slips=[
            Slip("MSE for SSE/n", x2 * ((n - 2) / n) ** 2, "This test divides SSE by n itself."),
            Slip("SSR* not halved", 2 * x2, "Look again at the numerator."),
            Slip("SSE/n not squared", x2 * sse / n, "Look again at the denominator."),
        ],
        hint="SSR* comes from the line through the squared residuals, and SSE from the original line.",
        section="2.4",
        working="SSR* is from the line through the squared residuals, and SSE from the original line.\n"
        f"X² = (SSR*/2)/(SSE/n)² = ({number(ssr_star)}/2)/({number(sse)}/{n})² = {number(x2)}",
    )


def breusch_pagan_decision(x2: float, critical: float, alpha: float) -> Choice:
    reject = x2 > critical
    why = "With a constant variance e² has little slope and X² is near 0"
    return decision(
        "Breusch–Pagan decision",
        reject,
        slips=[rule_backwards(decided(not reject), why, "a large X²")],
        hint="A large X² rejects. Its χ² distribution has one degree of freedom.",
        section="2.4",
        working=f"A large X² rejects. Here X² = {against(x2, critical)}, which is χ²({number(1 - alpha)}; 1).",
    )


def durbin_watson_statistic(squared_changes: float, sse: float, n: int) -> Number:
    d = squared_changes / sse
    return Number(
        "Durbin–Watson D",
        d,
        tolerance=0.005,
        slips=[Slip("MSE for SSE", d * (n - 2), "The denominator is the plain sum of the squared residuals.")],
        hint="Square each change from one residual to the next in time, add them up, and divide by SSE.",
        section="2.5",
        working=f"D = Σ(each change from the residual before)²/SSE = {number(squared_changes)}/{number(sse)} = "
        f"{number(d)}",
    )


def by_the_bounds(d: float, lower: float, upper: float) -> str:
    return "undecided" if lower < d < upper else decided(d <= lower)


def durbin_watson_decision(d: float, lower: float, upper: float) -> Choice:
    options, key = [*VERDICTS, "undecided"], by_the_bounds(d, lower, upper)

    def slip(option: str) -> Slip:
        if key == "undecided":
            return Slip("only one bound used", option, "Compare D with both bounds. They make three regions, not two.")
        if option == "undecided":
            return Slip("D put between the bounds", option, "The bounds fail to decide only when dL < D < dU.")
        return rule_backwards(option, "Neighbours that are alike make small steps", "a small D")

    return Choice(
        "Durbin–Watson decision",
        key,
        options=options,
        slips=[slip(option) for option in options if option != key],
        hint="Put D on a number line with dL and dU. Errors that follow each other make D small.",
        section="2.5",
        working=f"Reject below dL = {lower:.2f}, and do not reject above dU = {upper:.2f}. Between them the bounds "
        f"cannot decide. Here D = {number(d)}.",
    )
