"""A courier's delivery times, whose errors may spread, lean to one side or carry over from day to day."""

from math import sqrt

import numpy as np
import pandas as pd

from slrteach.display.text import number
from slrteach.homework.assignment import Assignment
from slrteach.homework.builtin import screening
from slrteach.homework.builtin.screening import RoughLine, Values, is_between
from slrteach.homework.draws import Draws
from slrteach.homework.questions import Choice, Number, Question, Slip, Written
from slrteach.homework.standard.common import TABLE_T, asked, decided, table
from slrteach.homework.standard.slips import lower_tail, n_itself, n_minus_1, unhalved_alpha
from slrteach.homework.standard.tests import (
    EITHER_WAY,
    breusch_pagan_decision,
    breusch_pagan_x2,
    brown_forsythe_decision,
    brown_forsythe_t,
    by_the_bounds,
    correlation_decision,
    durbin_watson_decision,
    durbin_watson_statistic,
    in_order_of_x,
    studentized_form,
)
from slrteach.plot.residual_plots import residuals as plot_residuals
from slrteach.stats.breusch_pagan import BreuschPagan, breusch_pagan
from slrteach.stats.brown_forsythe import BrownForsythe, Group, brown_forsythe, pooled_t
from slrteach.stats.distributions import t_quantile, z_quantile
from slrteach.stats.durbin_watson import DurbinWatson, durbin_watson, durbin_watson_d
from slrteach.stats.fit import fit
from slrteach.stats.normality import correlation_test

SPLIT = 15
_UPPER_SCORES = [0.062, 0.187, 0.315, 0.448, 0.589, 0.744, 0.919, 1.128, 1.403, 1.868]
_NORMAL_SCORES = [-z for z in reversed(_UPPER_SCORES)] + _UPPER_SCORES


def sample(draws: Draws) -> pd.DataFrame:
    fault = draws.choice(["none", "grows", "shrinks", "skewed", "carried over", "faintly carried over"])
    while True:
        distance = draws.shuffled(draws.shuffled(range(3, 16))[:9] + draws.shuffled(range(16, 31))[:11])
        b0, b1 = draws.uniform(18, 26), draws.uniform(1.5, 2.1)
        minutes, error = [], 0.0
        for x in distance:
            z = draws.normal()
            error = {
                "none": 5 * z,
                "grows": z * (1 + x * x / 80),
                "shrinks": z * (1.5 + (31 - x) * (31 - x) / 75),
                "skewed": 3 * z + (8 * z if z > 0 else 0) - 3,
                "carried over": 0.75 * error + 4 * z,
                "faintly carried over": 0.4 * error + 4.5 * z,
            }[fault]
            minutes.append(round(b0 + b1 * x + error, 1))
        # Every trip takes a time that can be believed, and has two digits before the point.
        if all(x + 5 < y < 99 for x, y in zip(distance, minutes, strict=True)) and _is_clear(distance, minutes, fault):
            return table({"distance": "km", "minutes": ""}, day=range(1, 21), distance=distance, minutes=minutes)


def _is_clear(distance: Values, minutes: Values, fault: str) -> bool:
    """The fault shows, no statistic is near its critical value, and the usual slips change the answers."""
    line = RoughLine(distance, minutes)
    is_uneven = fault in ("grows", "shrinks")
    # The far trips' spread over the near ones': plainly larger, plainly smaller, or about the same.
    spread = {"grows": (2.4, 9), "shrinks": (0.1, 0.42)}.get(fault, (0.7, 1.45))
    # The test compares the two halves, and the eye the two ends.
    if not all(is_between(line.spread_ratio(*cuts), spread) for cuts in ((SPLIT, SPLIT), (10, 22))):
        return False
    if line.s < 4 or line.bend() > 0.3:  # too little scatter to see, or a bend that would distract
        return False
    d = line.roughness()
    # Durbin–Watson's D is clearly below the bounds of 1.20 and 1.41, between them, or above them.
    if not is_between(d, {"carried over": (0.5, 1.1), "faintly carried over": (1.24, 1.37)}.get(fault, (1.55, 2.6))):
        return False
    r = screening.correlation(sorted(line.e), _NORMAL_SCORES)
    t, t_by_means = _rough_t(line, by_means=False), _rough_t(line, by_means=True)
    second = RoughLine(distance, [e * e for e in line.e])
    explained = second.b1 * second.b1 * second.sxx
    # Breusch–Pagan's X², in which 200 is n²/2, and its studentized form nR².
    x2, studentized = 200 * explained / (line.sse * line.sse), 20 * explained / (explained + second.sse)
    return (
        (r < 0.935 if fault == "skewed" else r > 0.965)  # clear of the critical 0.950
        and is_between(abs(t), (2.35, 6) if is_uneven else (0.45, 1.6))  # clear of the critical 2.10, and of 0
        and abs(t - t_by_means) > 0.05  # means for medians give another t*
        # X² is clear of the critical 3.84. With an uneven spread it may lie on either side, so the tests can disagree.
        and (is_between(x2, (2, 3.3), (4.4, 20)) if is_uneven else is_between(x2, (0.2, 2.5)))
        and abs(studentized - x2) > 0.03 + 0.05 * x2  # the studentized form gives another X²
        # Sorting the rows by distance gives another D.
        and abs(RoughLine(*zip(*sorted(zip(distance, minutes, strict=True)), strict=True)).roughness() - d) > 0.05
    )


def _rough_t(line: RoughLine, *, by_means: bool) -> float:
    groups = []
    for is_low in (True, False):
        group = sorted(e for x, e in zip(line.x, line.e, strict=True) if (x <= SPLIT) == is_low)
        centre = screening.mean(group) if by_means else group[len(group) // 2]
        groups.append([abs(e - centre) for e in group])
    low, high = groups
    variance = screening.squares(screening.centred(low) + screening.centred(high)) / 18  # n − 2, for groups of 9 and 11
    return (screening.mean(low) - screening.mean(high)) / sqrt(variance * (1 / 9 + 1 / 11))


def questions(data: pd.DataFrame) -> list[Question]:
    trips = fit(data, x="distance", y="minutes")
    spread, squares = brown_forsythe(trips, split=SPLIT), breusch_pagan(trips)
    normality, order = correlation_test(trips), durbin_watson(trips, order="day")
    # Samples are screened so that the eye and the Brown–Forsythe test agree.
    shape = "steady" if not spread.reject else "grows" if spread.statistic < 0 else "shrinks"
    short, long = trips.e[trips.x <= SPLIT], trips.e[trips.x > SPLIT]
    findings = {"Brown–Forsythe": spread, "Breusch–Pagan": squares, "Correlation test": normality}
    guide = "\n".join(
        f"{name}: {test.symbol} = {number(test.statistic, 3)}, {decided(test.reject)}."
        for name, test in findings.items()
    )
    return [
        Choice(
            "reading the spread",
            shape,
            options=["grows", "shrinks", "steady"],
            prompt="Look before you test. As the distance rises, what happens to the spread of the residuals?",
            plot=lambda ax: plot_residuals(trips, ax=ax),
            hint="Compare the height of the band on the left and on the right. One or two far points make no funnel.",
            section="1.4",
            working=f"The residuals run from {number(short.min(), 2)} to {number(short.max(), 2)} on trips of up to "
            f"{SPLIT} km, and from {number(long.min(), 2)} to {number(long.max(), 2)} on longer ones. "
            f"Their standard deviations are {number(short.std(ddof=1), 2)} and {number(long.std(ddof=1), 2)}. "
            "With about ten trips on each side, chance alone often makes one of them half as large again as the other.",
        ),
        *_brown_forsythe(spread),
        *_breusch_pagan(squares, trips.ssr),
        asked(
            correlation_decision(normality.statistic, normality.critical, trips.n),
            "H₀ says that the errors are normal. By the correlation test, do you reject it?",
            facts=f"The correlation in the normal probability plot is r = {normality.statistic:.4f}.",
        ),
        *_durbin_watson(order),
        Written(
            "what the tests say together",
            f"Spread: {shape}.\n{guide}\nDurbin–Watson: D = {number(order.statistic, 3)}, {order.bounds_decision}.",
            prompt="In three or four sentences, tell the courier what the tests found and what it means for her "
            "promises. Say too what a test that did not reject can, and cannot, tell her after only 20 trips.",
        ),
    ]


def _about_mean(residuals: np.ndarray) -> Group:
    deviations = np.abs(residuals - residuals.mean())
    return Group(len(residuals), residuals.mean(), deviations.mean(), len(residuals) * deviations.var())


def _brown_forsythe(test: BrownForsythe) -> list[Question]:
    t, df, e, is_low = test.statistic, test.fit.df, test.fit.e, test.fit.x <= SPLIT
    assert test.critical is not None
    by_means = Slip(
        "means for medians",
        pooled_t(_about_mean(e[is_low]), _about_mean(e[~is_low])),
        "That is Levene's first test. Measure each deviation from its group's median residual.",
    )
    short, long = (", ".join(f"{one:.3f}" for one in np.sort(e[group])) for group in (is_low, ~is_low))
    statistic = brown_forsythe_t(test.low, test.high)
    return [
        asked(
            statistic,
            "Work out the Brown–Forsythe t*, as group 1 minus group 2.",
            facts=f"Group 1, the trips of at most {SPLIT} km, has the residuals {short}.\nGroup 2 has {long}.",
            more_slips=[by_means],
            hint="Go step by step: each group's median, the absolute deviations from it, their means, the pooled s.",
            working=f"The median residuals are {number(test.low.median)} and {number(test.high.median)}. "
            + statistic.working,
        ),
        Number(
            "Brown–Forsythe critical value",
            test.critical,
            prompt="With what critical value must |t*| be compared?",
            tolerance=TABLE_T,
            slips=[
                unhalved_alpha(t_quantile(0.95, df), EITHER_WAY),
                n_minus_1(t_quantile(0.975, df + 1)),
                n_itself(t_quantile(0.975, df + 2)),
                Slip("z for t", z_quantile(0.975), "s is estimated from a small sample, so use the t distribution."),
                lower_tail(-test.critical, "1 − α/2"),
            ],
            hint="You need a t quantile for a two-sided test.",
            section="2.3",
            working=f"t(1 − α/2; n − 2) = t(0.975; {df}) = {number(test.critical)}",
        ),
        asked(
            brown_forsythe_decision(t, test.critical),
            "H₀ says that the variance is constant. Do you reject it?",
            follows=lambda q2, q3: decided(abs(q2) > abs(q3)),
        ),
    ]


def _breusch_pagan(test: BreuschPagan, ssr: float) -> list[Question]:
    trips, critical = test.fit, test.critical
    assert critical is not None
    return [
        asked(
            breusch_pagan_x2(test.ssr_star, trips.sse, trips.n),
            "Pick the sums of squares that you need, and work out the textbook's Breusch–Pagan statistic X².",
            facts=f"Minutes on distance: SSR = {ssr:.2f}, SSE = {trips.sse:.2f}.\n"
            f"Squared residuals on distance: SSR = {test.ssr_star:.2f}, SSE = {test.squares.sse:.2f}.",
            more_slips=[studentized_form(breusch_pagan(trips, studentize=True).statistic)],
        ),
        asked(
            breusch_pagan_decision(test.statistic, critical, test.alpha),
            "By this test, do you reject constant variance? The two tests need not agree.",
            follows=lambda q5: decided(q5 > critical),
        ),
    ]


def _durbin_watson(test: DurbinWatson) -> list[Question]:
    d, trips = test.statistic, test.fit
    return [
        asked(
            durbin_watson_statistic(d * trips.sse, trips.sse, trips.n),
            "Work out the Durbin–Watson statistic D.",
            facts=f"Day by day, the residuals are {', '.join(f'{one:.3f}' for one in trips.e)}.",
            more_slips=[in_order_of_x(float(durbin_watson_d(trips.e[np.argsort(trips.x)])))],
        ),
        asked(
            durbin_watson_decision(d, test.d_lower, test.d_upper),
            "For n = 20 the table gives dL = 1.20 and dU = 1.41. Testing against positive autocorrelation by these "
            "bounds, what is the result?",
            follows=lambda q8: by_the_bounds(q8, test.d_lower, test.d_upper),
        ),
    ]


ASSIGNMENT = Assignment(
    "tests",
    title="Formal tests",
    story="A cycle courier promises delivery times from a straight line: minutes against distance in kilometres. She "
    "timed one trip a day for 20 days. Her promises rest on errors that have a constant variance, are normal, and are "
    "independent. Is there evidence against any of the three? Use α = 0.05 throughout.",
    sample=sample,
    questions=questions,
)
