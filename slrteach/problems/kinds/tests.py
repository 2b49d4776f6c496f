"""Problems on chapter 2: the formal tests."""

from itertools import pairwise, product
from math import sqrt

import numpy as np

from slrteach.display.text import number
from slrteach.homework.draws import Draws
from slrteach.homework.questions import Number, Slip
from slrteach.homework.standard.common import VERDICTS, asked, decided, table, term
from slrteach.homework.standard.quantiles import PRINTED
from slrteach.homework.standard.slips import unhalved_alpha, usual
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
from slrteach.problems.kind import kind, require, require_clear, shown
from slrteach.problems.kinds.common import line_through
from slrteach.problems.kinds.tests_judgement import choose_a_test, cost_of_a_departure, normality_conclusion
from slrteach.problems.kinds.tests_samples import ALPHAS, TIMED_STUDIES, skewed_errors, two_groups, two_regressions
from slrteach.problems.kinds.tests_worked import slip_in_a_test
from slrteach.problems.printed_tables import chi2_table, rows_around, t_table
from slrteach.problems.problem import Problem, Table
from slrteach.problems.studies import STUDIES, Study
from slrteach.stats.durbin_watson import durbin_watson_d
from slrteach.stats.normality import correlation_critical, normal_correlation
from slrteach.stats.plumbing.durbin_watson_null import bounds

__all__ = ["choose_a_test", "cost_of_a_departure", "normality_conclusion", "slip_in_a_test"]

_CASES = list(product(VERDICTS, ALPHAS))
_row_for_df = usual("the row for n − 2", "This table goes by the number of residuals, and not by degrees of freedom.")
_CONSTANT_VARIANCE = "H₀ says that the variance is constant. At α = {}, what do you do with it?"


def _on_spread(study: Study, verdict: str, change: str) -> str:
    scatter = f"evidence that the scatter in {study.y}"
    if verdict == "reject":
        return f"So there is {scatter} {change} as the {study.x} rises."
    return f"So there is not enough {scatter} changes with the {study.x}. That does not show that it is constant."


@kind("2.1", "The correlation test", cases=_CASES)
def correlation_test(draws: Draws, case: tuple[str, float]) -> Problem:
    # Every row of the table is beyond n = 20, where a critical value needs no simulation.
    (verdict, alpha), study, n = case, draws.choice(STUDIES), draws.integer(23, 40)
    errors = skewed_errors(draws, n, 1.2 if verdict == "reject" else 0.3)
    line = line_through(study, study.spread_x(draws, n), errors)
    r, r_xy = shown(normal_correlation(line.residuals), 3), shown(sqrt(1 / (1 + line.sse / (line.b1 * line.sxy))), 3)
    sizes, levels = rows_around(draws, n), (0.1, *ALPHAS)
    entries = {(size, level): round(correlation_critical(size, alpha=level), 3) for size in sizes for level in levels}
    critical = entries[n, alpha]
    decision = correlation_decision(r, critical, n)
    require(decision.key == verdict and r != r_xy, "the verdict is not the one wanted")
    require_clear(1 - r, 1 - critical, 0.15)

    advice = "Read down the column for the α of this test."
    slips = [Slip("the wrong column", entries[n, level], advice) for level in levels if level != alpha]
    if n - 2 in sizes:
        slips.append(_row_for_df(entries[n - 2, alpha], subtle=True))
    advice = "That one measures how closely Y follows the line. Use the one that measures the normal probability plot."
    other_r = Slip("the correlation between X and Y", decided(r_xy < critical), advice)
    meaning = (
        f"So there is evidence that the errors in {study.y} are not normal, even though r looks high."
        if verdict == "reject"
        else f"So there is not enough evidence against normal errors in {study.y}. They may still not be normal."
    )
    rows = [[str(size), *(f"{entries[size, level]:.3f}" for level in levels)] for size in sizes]
    return Problem(
        f"{study.opening(n)} Against X, the residuals form a level band of even width. "
        f"The correlation between X and Y is {r_xy:.3f}. The correlation between the ordered "
        f"residuals and their expected values under normality is {r:.3f}. Are the errors normal?",
        [
            Number(
                "the critical r",
                critical,
                prompt=f"What is the critical value for a test at α = {alpha}?",
                tolerance=0,
                slips=slips,
                hint="Find how many residuals there are. The table has a row for each sample size.",
                section="2.1",
                working=f"There are {n} residuals. The row for n = {n} and the column for α = {alpha} give "
                f"{critical:.3f}.",
            ),
            asked(
                decision,
                "H₀ says that the errors are normal. What do you do with it?",
                more_slips=[other_r],
                hint="Which of the two correlations says how straight the normal probability plot is?",
                working=f"Use the residuals' correlation with their expected values. {decision.working} {meaning}",
            ),
        ],
        tables=[Table("Critical values of r, with α across the top", [["n", *map(number, levels)], *rows])],
    )


@kind("2.3", "The Brown–Forsythe test", cases=_CASES)
def brown_forsythe(draws: Draws, case: tuple[str, float]) -> Problem:
    (verdict, alpha), study = case, draws.choice(STUDIES)
    groups = two_groups(draws, study, 4 if verdict == "reject" else 1.5)
    t, df = brown_forsythe_t(groups.low, groups.high), groups.n - 2
    critical = PRINTED.t(1 - alpha / 2, df)
    decision = brown_forsythe_decision(t.key, critical)
    require(decision.key == verdict and abs(t.key) > 0.5, "the verdict is not the one wanted")
    require_clear(abs(t.key), critical)
    one_tail = unhalved_alpha(decided(abs(t.key) > PRINTED.t(1 - alpha, df)), EITHER_WAY)
    return Problem(
        f"{study.opening(groups.n)} Is the variance of the errors constant? {groups.described(study)}",
        [
            asked(t, "Work out the test statistic, as group 1 minus group 2."),
            asked(
                decision,
                _CONSTANT_VARIANCE.format(alpha),
                more_slips=[one_tail],
                hint=f"Put α/2 in each tail, with n − 2 degrees of freedom. {decision.hint}",
                working=f"The critical value is t({number(1 - alpha / 2)}; {df}) = {critical:.3f}. {decision.working}",
                meaning=_on_spread(study, verdict, "grows" if t.key < 0 else "shrinks"),
            ),
        ],
        tables=[groups.table(), t_table(rows_around(draws, df))],
    )


@kind("2.4", "The Breusch–Pagan test", cases=_CASES)
def breusch_pagan(draws: Draws, case: tuple[str, float]) -> Problem:
    (verdict, alpha), study = case, draws.choice(STUDIES)
    sums = two_regressions(draws, study, 1.7 if verdict == "reject" else 0.8)
    x2, critical = breusch_pagan_x2(sums.ssr_star, sums.sse, sums.n), PRINTED.chi2(1 - alpha, 1)
    decision = breusch_pagan_decision(x2.key, critical, alpha)
    require(decision.key == verdict and x2.key > 0.8, "the verdict is not the one wanted")
    require_clear(x2.key, critical)
    wrong_sums = [
        Slip(
            "the first line's SSR",
            breusch_pagan_x2(sums.ssr, sums.sse, sums.n).key,
            "That measures how Y changes with X. The test asks how e² changes with X.",
        ),
        Slip(
            "the second line's SSE",
            breusch_pagan_x2(sums.ssr_star, sums.sse_star, sums.n).key,
            "SSE/n estimates the variance of the errors, so it comes from the original line.",
        ),
        studentized_form(sums.n * sums.ssr_star / (sums.ssr_star + sums.sse_star)),
    ]
    advice = "The test is of one coefficient, the slope γ1, so χ² has one degree of freedom."
    two_df = Slip("the wrong row of the table", decided(x2.key > PRINTED.chi2(1 - alpha, 2)), advice)
    return Problem(
        f"{study.opening(sums.n)} The errors can be taken as normal. Is their variance constant?",
        [
            asked(x2, "Work out the test statistic, in its textbook form.", more_slips=wrong_sums),
            asked(
                decision,
                _CONSTANT_VARIANCE.format(alpha),
                more_slips=[two_df],
                meaning=_on_spread(study, verdict, "changes"),
            ),
        ],
        tables=[sums.table(), chi2_table()],
    )


# For each verdict: the share of an error that is carried over, and what the verdict means.
_CARRIED_OVER = {
    "reject": (1.0, "So there is evidence that each {item}'s error tends to be like the one before."),
    "undecided": (0.7, "So the table cannot settle it for these {items}. Software can, with an exact p-value."),
    "do not reject": (
        0.0,
        "So there is not enough evidence that each {item}'s error is like the one before. With so few {items}, the "
        "test could easily miss it.",
    ),
}


@kind("2.5", "The Durbin–Watson test", cases=list(_CARRIED_OVER))
def durbin_watson(draws: Draws, verdict: str) -> Problem:
    study, n, (rho, meaning) = draws.choice(TIMED_STUDIES), draws.integer(8, 9), _CARRIED_OVER[verdict]
    x, errors = draws.shuffled(study.spread_x(draws, n)), [draws.normal()]
    while len(errors) < n:
        errors.append(rho * errors[-1] + 0.8 * draws.normal())
    e = line_through(study, x, errors).residuals.round(1) + 0
    changes, sse = [round(after - before, 1) for before, after in pairwise(e)], round(float(e @ e), 2)
    require(sse > 5 and len(set(x)) == n, "the residuals are too small for one decimal, or X has a tie")
    d = durbin_watson_statistic(sum(change**2 for change in changes), sse, n)
    decision = durbin_watson_decision(d.key, *_printed_bounds(n))
    require(decision.key == verdict and d.key < 2.7, "the verdict is not the one wanted")
    for bound in _printed_bounds(n):
        require_clear(d.key, bound)

    slips = [
        in_order_of_x(float(durbin_watson_d(e[np.argsort(x)]))),
        Slip("the changes not squared", sum(map(abs, changes)) / sse, "Square each change before you add them up."),
        Slip(
            "the first residual counted as a change",
            d.key + e[0] ** 2 / sse,
            "The first residual has none before it, so there is one change fewer than there are residuals.",
            subtle=True,
        ),
    ]
    other_row = _row_for_df(by_the_bounds(d.key, *_printed_bounds(n - 2)))
    sizes = rows_around(draws, n)
    rows = [[str(size), *(f"{bound:.2f}" for bound in _printed_bounds(size))] for size in sizes]
    return Problem(
        f"{study.opening(n)} The {study.items} are numbered in time order. Does each error tend to be like the one "
        "before?",
        [
            asked(
                d,
                "Work out the test statistic.",
                more_slips=slips,
                hint="Begin with the change from each residual to the next in time.",
                working=f"Square the {n - 1} changes from one residual to the next, and add them up: "
                f"{' + '.join(f'{term(change)}²' for change in changes)} = {number(d.key * sse)}.\n{d.working}",
            ),
            asked(
                decision,
                "H₀ says that the errors are independent. The alternative is positive autocorrelation. What do "
                "the bounds say?",
                more_slips=[other_row] if n - 2 in sizes else [],
                working=f"Use the row for n = {n}. {decision.working}",
                meaning=meaning.format(item=study.item, items=study.items),
            ),
        ],
        given={"SSE": sse},
        data=table(
            {study.x: study.x_unit, "residual": study.y_unit}, **{study.item: range(1, n + 1), study.x: x}, residual=e
        ),
        tables=[Table("Bounds at α = 0.05", [["n", "dL", "dU"], *rows])],
    )


def _printed_bounds(n: int) -> tuple[float, float]:
    lower, upper = bounds(n, 0.05, has_constant=True, df=n - 2)
    return round(lower, 2), round(upper, 2)
