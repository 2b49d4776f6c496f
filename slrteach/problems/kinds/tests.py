"""Problems on chapter 2: the formal tests."""

from dataclasses import replace

import numpy as np

from slrteach.display.text import number
from slrteach.homework.draws import Draws
from slrteach.homework.standard.common import asked
from slrteach.homework.standard.quantiles import PRINTED
from slrteach.homework.standard.tests import brown_forsythe_decision, brown_forsythe_t
from slrteach.problems.kind import kind, require, require_clear, shown
from slrteach.problems.printed_tables import rows_around, t_table
from slrteach.problems.problem import Problem, Table
from slrteach.problems.studies import STUDIES
from slrteach.stats.brown_forsythe import Group, group_of
from slrteach.stats.least_squares import least_squares


@kind("2.3", "The Brown–Forsythe test", cases=["reject", "do not reject"])
def brown_forsythe(draws: Draws, verdict: str) -> Problem:
    study, sizes = draws.choice(STUDIES), [draws.integer(7, 13), draws.integer(7, 13)]
    x, rise = study.spread_x(draws, sum(sizes)), draws.choice([-1, 1]) * (3.5 if verdict == "reject" else 1)
    split = x[sizes[0] - 1]
    require(split < x[sizes[0]], "the split falls on a tie")
    errors = [draws.normal() * 2 ** (rise * (study.share(at) - 0.5)) * study.sigma for at in x]
    e = least_squares(np.array(x, dtype=float), np.array(errors)).residuals
    low, high = _as_shown(group_of(e[: sizes[0]])), _as_shown(group_of(e[sizes[0] :]))

    t, df = brown_forsythe_t(low, high), len(x) - 2
    critical = PRINTED.t(0.975, df)
    decision = brown_forsythe_decision(t.key, critical)
    require(decision.key == verdict and abs(t.key) > 0.5, "the verdict is not the one wanted")
    require_clear(abs(t.key), critical)
    rows = [
        ["", "group 1", "group 2"],
        ["residuals", *map(number, sizes)],
        ["median", number(low.median), number(high.median)],
        ["mean of d", number(low.mean_deviation), number(high.mean_deviation)],
        ["Σ(d − d̄)²", number(low.sum_of_squares), number(high.sum_of_squares)],
    ]
    return Problem(
        f"{study.opening(len(x))} Is the variance of the errors constant? Group 1 is the {study.items} with X up to "
        f"{split} {study.x_unit}, and group 2 is the rest.",
        [
            asked(t, "Work out the test statistic that these figures allow, as group 1 minus group 2."),
            asked(
                decision,
                "H₀ says that the variance is constant. At α = 0.05, what do you do with it?",
                working=f"The critical value is t(0.975; {df}) = {critical:.3f}. {decision.working}",
            ),
        ],
        tables=[
            Table("Each d is a residual's distance from its group's median", rows),
            t_table(rows_around(draws, df)),
        ],
    )


def _as_shown(group: Group) -> Group:
    return replace(
        group,
        median=round(group.median, 2) + 0,
        mean_deviation=shown(group.mean_deviation, 3),
        sum_of_squares=shown(group.sum_of_squares),
    )
