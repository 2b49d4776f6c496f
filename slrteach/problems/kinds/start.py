"""Problems on chapter 0: the line, its two tables and its single intervals."""

from dataclasses import replace
from itertools import product

import numpy as np

from slrteach.display.text import number
from slrteach.homework.draws import Draws
from slrteach.homework.questions import Choice, Number, Slip
from slrteach.homework.standard.common import VERDICTS, asked, decided, decision, term
from slrteach.homework.standard.quantiles import PRINTED
from slrteach.homework.standard.slips import (
    n_itself,
    n_minus_1,
    percentage_for_share,
    rule_backwards,
    sums_for_means,
    t_slips,
    upside_down,
    wrong_sign,
)
from slrteach.homework.standard.start import SIDES, limit, standard_error
from slrteach.problems.kind import kind, require, require_clear, shown
from slrteach.problems.kinds.common import estimate_at, line_through
from slrteach.problems.printed_tables import f_table, rows_around, t_table
from slrteach.problems.problem import Problem, Table
from slrteach.problems.studies import STUDIES, Study
from slrteach.stats.least_squares import Line

_FALLING = (
    Study("A dealer", "van", "vans", "age", "months", "price", "£ hundreds", 12, 84, 210, -1.5, 11),
    Study("A school", "day", "days", "outdoor temperature", "°C", "gas use", "m³", 1, 16, 140, -5.5, 8),
)
# A sample of twenty may well fail to show these slopes.
_DOUBTFUL = (
    Study("A tutor", "student", "students", "weekly study time", "hours", "exam mark", "%", 2, 16, 48, 1.1, 9),
    Study("A psychologist", "adult", "adults", "sleep", "hours", "reaction time", "ms", 4, 10, 330, -8, 28),
    Study("A coach", "runner", "runners", "weekly training", "km", "race time", "minutes", 15, 60, 58, -0.2, 5),
    Study("A beekeeper", "hive", "hives", "clover nearby", "hectares", "honey", "kg", 2, 20, 17, 0.45, 4.5),
    Study("A bookshop", "day", "days", "rainfall", "mm", "takings", "£", 0, 20, 720, -7, 80),
)


def _drawn_line(draws: Draws, study: Study) -> Line:
    x = study.spread_x(draws, draws.integer(12, 26))
    b0, b1 = (one * draws.uniform(0.85, 1.15) for one in (study.b0, study.b1))
    return line_through(replace(study, b0=b0, b1=b1), x, [draws.normal() for _ in x])


def _ssr(line: Line) -> float:
    return float(line.b1 * line.sxy)


@kind("0.4", "The line from its sums", cases=["rising", "rising", "falling"])
def line_from_sums(draws: Draws, direction: str) -> Problem:
    study = draws.choice(STUDIES if direction == "rising" else _FALLING)
    line, step = _drawn_line(draws, study), draws.choice([3, 4, 5] if study.high < 50 else [5, 10, 20])
    x_mean, y_mean, sxx, sxy = (shown(float(one)) for one in (line.x_centre, line.y_centre, line.sxx, line.sxy))
    syy, b1 = shown(_ssr(line) + float(line.sse)), sxy / sxx
    b0 = y_mean - b1 * x_mean
    require(b0 > 0.1 * y_mean, "the intercept is near 0")
    slope = Number(
        "the slope",
        b1,
        prompt="What is the slope, b1?",
        slips=[
            upside_down(sxx / sxy, "The slope is in units of Y for each unit of X", "Sxy"),
            Slip("X fitted on Y", sxy / syy, "Divide by the squares of X, the variable that you predict from."),
            Slip("a ratio of means", y_mean / x_mean, "That line would have to pass through the origin.", subtle=True),
            wrong_sign(-b1, "the slope has the same sign as Sxy"),
        ],
        hint="The slope compares how X and Y vary together with how X varies alone.",
        section="0.4",
        working=f"b1 = Sxy/Sxx = {number(sxy)}/{number(sxx)} = {number(b1)}",
    )
    intercept = Number(
        "the intercept",
        b0,
        prompt="What is the intercept, b0?",
        tolerance=0.001 * (b0 + abs(b1 * x_mean)),
        slips=[
            Slip("b1 X̄ added", y_mean + b1 * x_mean, "Subtract b1 X̄ from Ȳ, and mind the sign of b1."),
            Slip("the means swapped", x_mean - b1 * y_mean, "The slope multiplies X̄, not Ȳ."),
            Slip("Ȳ for b0", y_mean, "That is the line's height at X̄. The intercept is its height at X = 0."),
        ],
        hint="The line passes through the point of means.",
        section="0.4",
        working=f"b0 = Ȳ − b1 X̄ = {number(y_mean)} − {term(b1)} × {number(x_mean)} = {number(b0)}",
    )
    change = Number(
        "what the slope means",
        step * b1,
        prompt=f"By how much does the fitted {study.y} ({study.y_unit}) change when {study.x} goes up by {step} "
        f"{study.x_unit}? Give a fall as a negative number.",
        slips=[
            Slip("a height for a change", b0 + step * b1, "The intercept is in both heights, so it cancels."),
            Slip("one unit of X only", b1, "That is the change when X goes up by 1."),
            Slip("dividing by the slope", step / b1, "That turns a change in Y into a change in X."),
            wrong_sign(-step * b1, "the change has the same sign as the slope"),
        ],
        hint="Think what the line does when X goes up by just 1.",
        section="0.4",
        working=f"The slope is the change in mean Y for each extra unit of X: {step} × {term(b1)} = "
        f"{number(step * b1)}.\nSo mean {study.y} ({study.y_unit}) is about {number(shown(abs(step * b1), 3))} "
        f"{'higher' if b1 > 0 else 'lower'} for {study.items} whose {study.x} is {step} {study.x_unit} greater.",
    )
    given = {"X̄": x_mean, "Ȳ": y_mean, "Sxx": sxx, "Sxy": sxy, "Σ(Y − Ȳ)²": syy}
    return Problem(f"{study.opening(line.n)} Find the line from these sums.", [slope, intercept, change], given=given)


@kind("0.5", "Test the slope from the coefficient table", cases=VERDICTS)
def slope_from_coefficients(draws: Draws, verdict: str) -> Problem:
    study = draws.choice(_DOUBTFUL)
    line = _drawn_line(draws, study)
    b0, se_b0, b1, se_b1 = (shown(float(one)) for one in (line.b0, line.se_mean(0), line.b1, line.se_b1))
    t, critical = b1 / se_b1, PRINTED.t(0.975, line.df)
    require(t * np.sign(study.b1) > 0.5, "the slope is near 0, or has an odd sign")
    statistic = Number(
        "t* for the slope",
        t,
        prompt="Work out the test statistic, with its sign.",
        slips=[
            Slip("the intercept's row", b0 / se_b0, "That tests the line's height at X = 0, not whether it slopes."),
            Slip("a second division by √n", t * line.n**0.5, "A standard error already allows for the sample size."),
            *t_slips(t, "the line slopes"),
        ],
        hint="Which coefficient would be 0 if the mean of Y did not change with X?",
        section="0.5",
        working=f"t* = b1/s{{b1}} = {number(b1)}/{number(se_b1)} = {number(t)}",
    )
    rule = f"The critical value is t(0.975; {line.df}) = {critical:.3f}, and |t*|"
    hint = "Either sign counts, so put α/2 in each tail. The degrees of freedom are those of MSE."
    rows = [
        ["", "estimate", "standard error"],
        ["intercept", number(b0), number(se_b0)],
        [study.x, number(b1), number(se_b1)],
    ]
    return Problem(
        f"{study.opening(line.n)} Does the line really slope, either up or down?",
        [statistic, _slope_decision(study, verdict, abs(t), critical, rule, hint)],
        tables=[Table("The coefficients", rows), t_table(rows_around(draws, line.df))],
    )


@kind("0.5", "Test the slope from the ANOVA table", cases=VERDICTS)
def slope_from_anova(draws: Draws, verdict: str) -> Problem:
    study = draws.choice(_DOUBTFUL)
    line = _drawn_line(draws, study)
    n, ssr, sse = line.n, shown(_ssr(line), 3), shown(float(line.sse), 3)
    ssto, mse = ssr + sse, sse / line.df
    f, critical = ssr / mse, PRINTED.f(0.95, 1, line.df)
    require(f > 0.4, "F* is near 0")
    share = Number(
        "R²",
        ssr / ssto,
        prompt="What share of the variation in Y does the line account for? Give a number between 0 and 1.",
        slips=[
            Slip("the share left over", sse / ssto, "That is the share that the line does not account for."),
            Slip("SSE for SSTO", ssr / sse, "A share is a part of the whole, so divide by the total."),
            Slip("a square root too many", (ssr / ssto) ** 0.5, "The ratio of the sums of squares is R² already."),
            percentage_for_share(100 * ssr / ssto),
        ],
        hint="The first two rows add up to the total.",
        section="0.5",
        working=f"SSR = SSTO − SSE = {number(ssto)} − {number(sse)} = {number(ssr)}\n"
        f"R² = SSR/SSTO = {number(ssr)}/{number(ssto)} = {number(ssr / ssto)}",
    )
    statistic = Number(
        "F* for the slope",
        f,
        prompt="Work out the table's test statistic, F*.",
        slips=[
            sums_for_means(ssr / sse),
            upside_down(1 / f, "A real slope should give a large F*", "what the line explains"),
            Slip("SSTO for SSR", ssto / mse, "Only the part that the line explains goes on top."),
            n_minus_1(ssr / (sse / (n - 1))),
            n_itself(ssr / (sse / n)),
        ],
        hint="Turn each sum of squares into a mean square. The regression has 1 degree of freedom.",
        section="0.5",
        working=f"MSR = SSR/1 = {number(ssr)}\nMSE = SSE/(n − 2) = {number(sse)}/{line.df} = {number(mse)}\n"
        f"F* = MSR/MSE = {number(f)}",
    )
    rule = f"The critical value is F(0.95; 1, {line.df}) = {critical:.2f}, and F*"
    hint = "Look up F with the degrees of freedom of MSR and MSE, in that order."
    rows = [["source", "SS"], ["regression", "?"], ["error", number(sse)], ["total", number(ssto)]]
    return Problem(
        f"{study.opening(n)} Only part of the ANOVA table was copied down. Does the line really slope?",
        [share, statistic, _slope_decision(study, verdict, f, critical, rule, hint)],
        tables=[Table("The ANOVA table", rows), f_table(0.95, [1, 2, 3], rows_around(draws, line.df))],
    )


def _slope_decision(study: Study, verdict: str, size: float, critical: float, rule: str, hint: str) -> Choice:
    reject = size > critical
    require(decided(reject) == verdict, "the verdict is not the one wanted")
    require_clear(size, critical)
    claim = f"that mean {study.y} changes with {study.x}"
    meaning = f"There is evidence {claim}." if reject else f"There is not enough evidence {claim}, though it may."
    why = "A flat line gives a statistic near 0"
    return decision(
        "the test of the slope",
        reject,
        prompt="H₀ says that the true slope is 0. At α = 0.05, what do you do with it?",
        slips=[rule_backwards(decided(not reject), why, "one beyond the critical value")],
        hint=hint,
        section="0.5",
        working=f"{rule} = {number(size)} is {'above' if reject else 'below'} it. {meaning}",
    )


# Several wordings, so that no one word settles which interval is needed.
_NEEDS = {
    "mean": [
        "the mean {y} for all {items} whose {x} is {at}",
        "the {y} in the long run, on average, when {x} is {at}",
        "the value of the true line at one X, {at}",
    ],
    "new": [
        "the {y} for the next {item}, whose {x} is {at}",
        "the {y} that will be recorded for one more {item}, whose {x} is {at}",
        "the {y} for a particular {item} that was not in the sample, whose {x} is {at}",
    ],
}


@kind("0.6", "A mean, or one new observation?", cases=[*product(_NEEDS, SIDES)])
def single_interval(draws: Draws, case: tuple[str, str]) -> Problem:
    (need, end), study, percent = case, draws.choice(STUDIES), draws.choice([90, 95])
    line = _drawn_line(draws, study)
    at = round(study.low + (study.high - study.low) * draws.choice([0.15, 0.25, 0.75, 0.85]))
    estimate = estimate_at(line, at, is_new=need == "new")
    target = draws.choice(_NEEDS[need]).format_map(vars(study) | {"at": f"{at} {study.x_unit}"})
    return Problem(
        f"{study.opening(line.n)} They need one {percent}% interval. It should hold {target}.",
        [
            asked(standard_error(estimate), "What is the standard error for that interval?"),
            asked(limit(estimate, 1 - percent / 100, end), f"What is its {end} limit?"),
        ],
        given={"b0": estimate.b0, "b1": estimate.b1, "X̄": estimate.x_mean, "Sxx": estimate.sxx, "MSE": estimate.mse},
        tables=[t_table(rows_around(draws, line.df), (0.9, 0.95, 0.975, 0.99))],
    )
