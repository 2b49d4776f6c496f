"""Chapter 1's residuals, their expected values, the ±3 rule and the departures."""

from math import sqrt

from slrteach.display.text import number
from slrteach.homework.questions import Choice, Number, Slip
from slrteach.homework.standard.common import against, term, yes_or_no
from slrteach.homework.standard.quantiles import Quantiles
from slrteach.homework.standard.slips import n_itself, n_minus_1, usual, variance_for_se
from slrteach.stats.normal_scores import percentiles

OUTLIER_LIMIT = 3
_backwards = usual(
    "fitted minus observed", "A residual is observed minus fitted, so a point above the line has a positive one."
)


def residual(x: float, y: float, b0: float, b1: float, rounding: float) -> Number:
    """A residual is a small difference between larger numbers, and inherits their `rounding`."""
    fitted = b0 + b1 * x
    e = y - fitted
    return Number(
        "a residual",
        e,
        tolerance=rounding,
        slips=[
            _backwards(-e),
            Slip("the fitted value for the residual", fitted, "One step is left: compare it with Y."),
            Slip("b0 left out", e + b0, "The fitted value is b0 + b1 X."),
        ],
        hint="Find the fitted value at this X from the line, and compare it with the Y observed.",
        section="1.2",
        working=f"Ŷ = b0 + b1 X = {number(b0)} + {number(b1)} × {number(x)} = {number(fitted)}\n"
        f"e = Y − Ŷ = {number(y)} − {number(fitted)} = {number(e)}",
    )


def mse_working(sse: float, n: int) -> str:
    return f"MSE = SSE/(n − 2) = {number(sse)}/{n - 2} = {number(sse / (n - 2))}"


def semistudentized(e: float, sse: float, n: int, rounding: float) -> Number:
    """`rounding` is the residual's."""
    s = sqrt(sse / (n - 2))
    return Number(
        "a semistudentized residual",
        e / s,
        tolerance=rounding / s + 0.001,
        slips=[
            variance_for_se(e / s**2),
            n_minus_1(e / sqrt(sse / (n - 1))),
            n_itself(e / sqrt(sse / n)),
            _backwards(-e / s),
        ],
        hint="Measure the residual in units of the estimated standard deviation of the errors.",
        section="1.2",
        working=f"e* = e/√MSE = {number(e)}/{number(s)} = {number(e / s)}",
    )


def expected_under_normality(rank: int, n: int, sse: float, quantiles: Quantiles) -> Number:
    s, percentile = sqrt(sse / (n - 2)), percentiles(n)[rank - 1]
    z = quantiles.z(percentile)
    return Number(
        "an expected value under normality",
        s * z,
        tolerance=0.004 * s * abs(z),  # a printed table may give z to two decimals
        slips=[
            variance_for_se(s**2 * z),
            n_minus_1(sqrt(sse / (n - 1)) * z),
            Slip("z for the expected value", z, "Now scale z to the size of these residuals."),
            Slip("ranks counted from the top", -s * z, "Rank 1 is the smallest residual, and rank n the largest."),
            Slip(
                "(k − 0.5)/n for the percentile",
                s * quantiles.z(percentiles(n, "midpoint")[rank - 1]),
                "Some books use that, but this course uses (k − 0.375)/(n + 0.25).",
            ),
        ],
        hint="Turn the rank k into the percentile (k − 0.375)/(n + 0.25). Go from that to z, and from z to Y's units.",
        section="1.7",
        working=f"The percentile is (k − 0.375)/(n + 0.25) = {rank - 0.375}/{n + 0.25} = {number(percentile)}, where "
        f"z = {number(z)}.\n√MSE × z = {number(s)} × {term(z)} = {number(s * z)}",
    )


def outlier_by_the_rule(e_star: float, item: str) -> Choice:
    """`e_star` belongs to the furthest `item`."""
    return yes_or_no(
        "an outlier by the rule",
        abs(e_star) > OUTLIER_LIMIT,
        hint=f"Set the size of the furthest {item}'s e*, whatever its sign, against the rule's limit.",
        section="1.6",
        working=f"The rule asks whether |e*| is above {OUTLIER_LIMIT}. For the furthest {item}, "
        f"{against(abs(e_star), OUTLIER_LIMIT)}.",
    )


def departure_shown(departure: str, working: str) -> Choice:
    """From the residuals against X and in time order."""
    return Choice(
        "reading the plots",
        departure,
        options=["curvature", "unequal variance", "dependence", "outlier", "none"],
        hint="Ask in turn: is there a bend, a funnel, a pattern over time, one point far from all the rest? "
        "Chance alone makes a plot a little ragged.",
        section="1.9",
        working=working,
    )
