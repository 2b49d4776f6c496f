"""Problems on sections 5.7 to 5.9, which all turn on a point's residual and its leverage."""

from math import sqrt

import numpy as np

from slrteach.display.text import number
from slrteach.homework.draws import Draws
from slrteach.homework.questions import Choice, Slip
from slrteach.homework.standard.common import VERDICTS, asked
from slrteach.homework.standard.quantiles import PRINTED
from slrteach.homework.standard.remedies import (
    cooks_distance,
    left_out_miss,
    leverage,
    sandwich_decision,
    sandwich_se,
    sse_for_misses,
)
from slrteach.problems.kind import kind, one_of, require, require_clear, shown
from slrteach.problems.kinds.remedies_series import normal_errors
from slrteach.problems.printed_tables import rows_around, t_table
from slrteach.problems.problem import Problem, Table
from slrteach.problems.studies import STUDIES
from slrteach.stats.least_squares import least_squares, slope_weights
from slrteach.stats.linear_model import Column, deleted_residuals, solve


@kind("5.7", "A test with the sandwich", cases=VERDICTS)
def sandwich_test(draws: Draws, verdict: str) -> Problem:
    study, n = draws.choice(STUDIES), draws.integer(32, 48)
    share = np.array([*sorted(0.8 * draws.uniform(0, 1) ** 1.6 for _ in range(n - 1)), 1])
    x, noise = np.round(study.low + (study.high - study.low) * share), normal_errors(draws, n)
    noise[-1] = draws.choice([-1, 1]) * draws.uniform(0.7, 1.3)
    line = least_squares(x, study.b1 * x + study.sigma * (0.3 + 2.5 * share) * noise)
    all_h = np.asarray(line.leverage(x))
    terms = (slope_weights(x) * deleted_residuals(line.residuals, all_h)) ** 2
    require(0.2 < terms[-1] / terms.sum() < 0.5 and terms[-1] > 0.0005, "the last term is too small or too large")
    b1, usual, x_bar, sxx = (shown(float(value)) for value in (line.b1, line.se_b1, line.x_centre, line.sxx))
    e, h, others = shown(line.residuals[-1]), shown(all_h[-1], 3), shown(terms[:-1].sum())

    se = sandwich_se(f"that {study.item}", (x[-1] - x_bar) / sxx, e, h, others, usual)
    distance = draws.uniform(2.4, 3.2) if verdict == "reject" else draws.uniform(1.4, 1.8)
    claim, critical = shown(b1 + draws.choice([-1, 1]) * distance * se.key, 2), PRINTED.t(0.975, n - 2)
    decision = sandwich_decision(b1, claim, se.key, n - 2, critical)
    require(decision.key == verdict and claim > 0, "the verdict is not the one wanted")
    require(min(abs(b1 - claim) / usual, b1 / se.key) > 1.1 * critical, "the usual slips would not reject")
    require_clear(abs(b1 - claim) / se.key, critical)
    backwards = Slip(
        "a large |t*| overlooked", "do not reject", "Compare t* with the critical value, without its sign."
    )
    evidence = "evidence" if verdict == "reject" else "not enough evidence"
    return Problem(
        f"{study.opening(n)} The residuals fan out. The line is kept, but s²{{b1}} is rebuilt from one term for each "
        f"{study.item}, in which its own residual, enlarged for its pull on the line, stands in for its σ. All the "
        f"terms but one add up to {number(others)}. The remaining {study.item} has X = {number(x[-1])}, "
        f"e = {number(e)} and h = {number(h)}.",
        [
            asked(se, "Finish the sum. What is the new standard error of the slope?", topic="a sandwich's last term"),
            asked(
                decision,
                f"An old rule of thumb says H₀: β1 = {number(claim)}. In a two-sided test at α = 0.05, what do you do "
                "with it?",
                more_slips=[backwards],
                meaning=f"Once the funnel is allowed for, there is {evidence} against the rule.",
            ),
        ],
        given={"b1": b1, "usual s{b1}": usual, "X̄": x_bar, "Sxx": sxx},
        tables=[t_table(rows_around(draws, n - 2))],
    )


_POINTS = {
    "influential": "It is far out in X, and has a strong pull on the slope.",
    "lever": "It is far out in X, but has little effect on the slope.",
    "outlier": "It is far from the line, but has little effect on the slope.",
}


@kind("5.8", "Leverage and Cook's distance", cases=list(_POINTS))
def leverage_and_influence(draws: Draws, case: str) -> Problem:
    study, n = draws.choice(STUDIES), draws.integer(22, 36)
    reach = 1 if case == "outlier" else draws.uniform(0.5, 0.7)
    place = 0.5 + draws.choice([-1, 1]) * draws.uniform(0.05, 0.11) if case == "outlier" else 1
    shares = np.array([*(reach * (k + draws.uniform(0, 1)) / (n - 1) for k in range(n - 1)), place])
    x, errors = np.round(study.low + (study.high - study.low) * shares), normal_errors(draws, n)
    size = draws.uniform(*{"influential": (3, 5), "lever": (0.3, 0.9), "outlier": (3.8, 4.8)}[case])
    errors[-1] = draws.choice([-1, 1]) * size
    line = least_squares(x, study.sigma * errors)
    x_bar, sxx, mse, e = (shown(float(value)) for value in (line.x_centre, line.sxx, line.mse, line.residuals[-1]))

    who = f"this {study.item}"
    h = leverage(who, x[-1], n, x_bar, sxx)
    distance, r = cooks_distance(who, e, h.key, mse), e / sqrt(mse * (1 - h.key))
    is_plain = {
        "influential": distance.key > 1.2,
        "lever": 0.015 < distance.key < 0.1,
        "outlier": abs(r) > 3.1 and distance.key < 0.22 and h.key < 1.2 / n,
    }
    require(is_plain[case], "the point is of no clear sort")
    return Problem(
        f"{study.opening(n)} One of them is given a closer look. It has X = {number(x[-1])} {study.x_unit}, and "
        f"its residual is e = {number(e)} {study.y_unit}.",
        [
            asked(h, "What is its leverage h?", topic="a point's leverage"),
            asked(distance, "Work out D, which says how far all the fitted values would move without it."),
            _sort_of_point(draws, case, f"h is {number(h.key * n / 2, 2)} times its average, 2/{n}, and r = {r:.2f}"),
        ],
        given={"X̄": x_bar, "Sxx": sxx, "MSE": mse},
    )


def _sort_of_point(draws: Draws, case: str, figures: str) -> Choice:
    overlooked = "the size of D misjudged", "Which figure measures a point's pull? Recall the rule of thumb for it."
    wrong = {
        "influential": {"lever": overlooked, "outlier": overlooked},
        "lever": {
            "influential": ("leverage taken for influence", "A long lever is not enough. Look at r and D as well."),
            "outlier": ("far out in X taken for far from the line", "h measures the first, and r the second."),
        },
        "outlier": {
            "influential": ("outlying taken for influential", "To tilt the line, a point needs a long lever too."),
            "lever": ("far from the line taken for far out in X", "Compare h with its average, 2/n."),
        },
    }
    meaning = {
        "influential": "D is above 1, so the slope leans heavily on this one point. Check its record, but do not just "
        "delete it.",
        "lever": "It has a long lever, but lies close to the line through the others. So D is small, and the slope "
        "would be much the same without it.",
        "outlier": "It is an outlier, and its record should be checked. But it lies near X̄, so it hardly tilts the "
        "line, and D is well below 1.",
    }
    return one_of(
        draws,
        "outlying or influential",
        _POINTS[case],
        [Slip(name, _POINTS[other], advice) for other, (name, advice) in wrong[case].items()],
        prompt="Which describes this point best?",
        hint="Compare h with its average, the studentized residual with ±3, and D with 1.",
        section="5.8",
        working=f"{figures}. {meaning[case]}",
    )


_MODELS = ("line", "quadratic", "ln Y on X")
_NO_WINNER = "the table cannot say"


@kind("5.9", "Which model predicts best?", cases=[*_MODELS, _NO_WINNER], judgement=True)
def best_predictor(draws: Draws, winner: str) -> Problem:
    study, n = draws.choice(STUDIES), draws.integer(12, 18)
    x, noise = np.array(study.spread_x(draws, n), dtype=float), normal_errors(draws, n)
    share = (x - study.low) / (study.high - study.low)
    low, high = study.b0 + study.b1 * study.low, study.b0 + study.b1 * study.high
    y = {
        "line": low + (high - low) * share + 0.8 * study.sigma * noise,
        "quadratic": low + (high - low) * share * (1.7 - 0.8 * share) + 0.8 * study.sigma * noise,
        "ln Y on X": low * (high / low) ** share * np.exp(0.06 * noise),
    }[draws.choice(_MODELS) if winner == _NO_WINNER else winner]
    line, curve, logs = solve(x, y), solve(x, y, [Column((x - x.mean()) ** 2)]), solve(x, np.log(y))
    log_misses = logs.misses if winner == _NO_WINNER else y - y * np.exp(-logs.misses)
    rmse = [shown(sqrt(np.mean(misses**2)), 3) for misses in (line.misses, curve.misses, log_misses)]
    best, second, _ = sorted(rmse)
    require(winner == _NO_WINNER or (_MODELS[rmse.index(best)] == winner and second > 1.11 * best), "no clear winner")
    row = draws.choice([0, 1, n - 2, n - 1])
    e, h = shown(line.residuals[row], 3), shown(line.leverages[row], 3)
    require(abs(e) > 0.3 * study.sigma, "the residual is near 0")

    units = [study.y_unit, study.y_unit, "ln Y" if winner == _NO_WINNER else study.y_unit]
    figures = zip(_MODELS, (line, curve, logs), rmse, units, strict=True)
    rows = [[name, number(shown(float(model.sse))), number(error), unit] for name, model, error, unit in figures]
    return Problem(
        f"{study.opening(n)} Two other models are tried too. For a contest, each {study.item} is hidden in turn, and "
        f"predicted from the rest. In the line through all {n}, one {study.item} has the residual e = {number(e)} "
        f"and the leverage h = {number(h)}.",
        [
            asked(
                left_out_miss(f"that {study.item}", e, h),
                f"When that {study.item} is hidden, by how much does the line miss it? Give observed minus predicted.",
            ),
            _winner_of_the_contest(draws, winner, study.y_unit, best),
        ],
        tables=[
            Table(
                "Each model's SSE, and the RMSE of its misses in the contest",
                [["model", "SSE", "RMSE", "misses in"], *rows],
            )
        ],
    )


def _winner_of_the_contest(draws: Draws, winner: str, unit: str, best: float) -> Choice:
    options = {"line": "the line", "quadratic": "the quadratic"} | {one: one for one in (_MODELS[2], _NO_WINNER)}
    if winner == _NO_WINNER:
        advice = "Read the last column. Figures can be ranked only when they are in the same units."
        slips = [Slip("an unfair contest accepted", options[model], advice) for model in _MODELS]
        working = (
            f"Two RMSEs are in {unit}, but the third is on the log scale, so its {number(best)} cannot be ranked with "
            "them. Each of its predictions must be brought back from the log scale before the miss is measured."
        )
    else:
        slips = [
            Slip(
                "the simplest model taken on trust", "the line", "Hiding each point already penalises a needless term."
            ),
            sse_for_misses("the quadratic"),
            Slip(
                "SSEs in different units compared", "ln Y on X", "Its SSE is on the log scale, so it only looks small."
            ),
            Slip(
                "a fair contest refused", _NO_WINNER, "The SSEs cannot be compared. See what units the misses are in."
            ),
        ]
        working = (
            f"SSE cannot judge: the quadratic's is never above the line's, and that of ln Y is in other units. The "
            f"misses are all in {unit}, so the RMSEs can be ranked. The smallest is {number(best)}, for "
            f"{options[winner]}. With so few points, another sample might rank them differently."
        )
    return one_of(
        draws,
        "the best predictor",
        options[winner],
        slips,
        prompt="Which of the three models predicts Y best in this contest?",
        hint="A fair contest uses points that a model has not seen, and measures all the misses in the same units.",
        section="5.9",
        working=working,
    )
