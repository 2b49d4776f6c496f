"""Problems on chapter 1: residuals. Those that are mainly calculation are here."""

from math import sqrt

from slrteach.display.text import number
from slrteach.homework.builtin.screening import RoughLine
from slrteach.homework.draws import Draws
from slrteach.homework.questions import Choice, Slip
from slrteach.homework.standard.common import asked
from slrteach.homework.standard.quantiles import PRINTED
from slrteach.homework.standard.residuals import expected_under_normality, mse_working, residual, semistudentized
from slrteach.problems.kind import kind, require, shown
from slrteach.problems.kinds.residuals_plots import (
    name_the_departure,
    read_curvature,
    read_normal_plot,
    read_spread,
    read_time_order,
)
from slrteach.problems.kinds.residuals_stories import outlier_next_step, read_omitted_variable
from slrteach.problems.printed_tables import z_table
from slrteach.problems.problem import Problem
from slrteach.problems.studies import STUDIES
from slrteach.stats.normal_scores import percentiles

__all__ = [
    "name_the_departure",
    "outlier_next_step",
    "read_curvature",
    "read_normal_plot",
    "read_omitted_variable",
    "read_spread",
    "read_time_order",
]


@kind("1.2", "A residual and its semistudentized value", cases=[-1, 1])
def semistudentized_residual(draws: Draws, side: int) -> Problem:
    study, n = draws.choice(STUDIES), draws.integer(10, 20)
    x = study.spread_x(draws, n)
    y = study.sample(draws, x)[study.y].tolist()
    line = RoughLine(x, y)
    far_enough = [row for row in range(n) if side * line.e[row] > 0.7 * line.s]
    require(far_enough and line.b0 > 1, "no residual is large enough, or b0 is near 0")
    row, b0, b1, sse = draws.choice(far_enough), shown(line.b0, 3), shown(line.b1, 3), shown(line.sse)
    # Working to four digits rounds both b1 X and Ŷ.
    rounding = 0.1 if b0 + b1 * x[row] >= 100 else 0.01
    e = residual(x[row], y[row], b0, b1, rounding)
    e_star = semistudentized(e.key, sse, n, rounding)
    return Problem(
        f"{study.opening(n)} One of the {study.items} has X = {x[row]} {study.x_unit} and Y = {y[row]} {study.y_unit}.",
        [
            asked(e, f"What is its residual, in {study.y_unit}?"),
            asked(
                e_star,
                "What is its semistudentized residual?",
                more_slips=[Slip("SSE for MSE", e.key / sqrt(sse), "Divide SSE by its degrees of freedom first.")],
                working=f"{mse_working(sse, n)}\n{e_star.working}\nSo this {study.item} lies {abs(e_star.key):.1f} "
                f"standard deviations {'above' if side > 0 else 'below'} the line.",
            ),
        ],
        given={"b0": b0, "b1": b1, "SSE": sse},
    )


@kind("1.7", "An expected value under normality", cases=["above it", "below it"])
def expected_residual(draws: Draws, place: str) -> Problem:
    study, n = draws.choice(STUDIES), draws.integer(10, 20)
    line = RoughLine(study.spread_x(draws, n), [draws.normal(sd=study.sigma) for _ in range(n)])
    rank, sse = draws.choice([1, 2, 3, 4, n - 3, n - 2, n - 1]), shown(line.sse)
    expected, e = expected_under_normality(rank, n, sse, PRINTED), round(sorted(line.e)[rank - 1], 1)
    gap = (e - expected.key) / abs(expected.key)
    require(gap > 0.15 if place == "above it" else gap < -0.15, "the point is not clearly on the side wanted")

    plain_share = Slip(
        "k/n for the percentile",
        sqrt(sse / (n - 2)) * PRINTED.z(rank / n),
        "That would put the largest residual at infinity. Use (k − 0.375)/(n + 0.25).",
    )
    neighbour = draws.choice([k for k in (rank - 1, rank + 1) if k >= 1])
    # Both are also counted from the top, or the only pair of opposite z values would mark the right row.
    areas = [percentiles(n)[k - 1] for k in (rank, n + 1 - rank, neighbour, n + 1 - neighbour)]
    areas += [percentiles(n, "midpoint")[rank - 1], rank / n]
    other_place = "below it" if place == "above it" else "above it"
    advice = "The residual goes up the plot, and its expected value across. Mind the signs: −5 is lower than −3."
    return Problem(
        f"{study.opening(n)} The residuals are put in order, from the lowest (rank 1) to the highest.",
        [
            asked(
                expected,
                f"If the errors are normal, what value is expected at rank {rank}, in {study.y_unit}?",
                more_slips=[plain_share],
                working=f"{mse_working(sse, n)}\n{expected.working}",
            ),
            Choice(
                "a point on the normal probability plot",
                place,
                options=["above it", "below it"],
                slips=[Slip("the comparison turned round", other_place, advice)],
                prompt=f"The residual at that rank is in fact {e}. This course's normal probability plot has a "
                "straight line where residuals equal their expected values. Where is this point?",
                hint="The plot has the residuals going up, and their expected values going across.",
                section="1.7",
                working=f"The point is at {number(expected.key)} across and {e} up. The residual is "
                f"{'higher' if gap > 0 else 'lower'} than expected, so the point is off the line and {place}.",
            ),
        ],
        given={"SSE": sse},
        tables=[z_table(sorted(set(areas)))],
    )
