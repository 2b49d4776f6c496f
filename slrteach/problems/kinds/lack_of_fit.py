"""Problems on chapter 3: replicates, and the test of a line's shape."""

from collections.abc import Sequence
from dataclasses import replace
from itertools import product

from slrteach.display.text import number
from slrteach.homework.draws import Draws
from slrteach.homework.questions import Slip
from slrteach.homework.standard.common import VERDICTS, asked
from slrteach.homework.standard.lack_of_fit import (
    Level,
    by_level,
    critical_f,
    line_decision,
    pure_error_df,
    pure_error_squares,
    split_of,
)
from slrteach.homework.standard.quantiles import PRINTED
from slrteach.problems.kind import kind, one_of, require, require_clear
from slrteach.problems.kinds.lack_of_fit_judgement import honest_shape_conclusion, slip_in_a_shape_test
from slrteach.problems.kinds.lack_of_fit_trials import (
    LONE_LEVEL,
    TRIALS,
    arch,
    drawn_split,
    f_from_sse,
    lack_of_fit_df,
    lack_of_fit_from_gaps,
    runs,
    spaced,
)
from slrteach.problems.printed_tables import f_table, rows_around
from slrteach.problems.problem import Problem, Table
from slrteach.problems.studies import Study

__all__ = ["honest_shape_conclusion", "slip_in_a_shape_test"]

_FLAWED_PLANS = {
    "a plan with no replicates": "No X occurs twice in that plan, so nothing measures the noise apart from the shape.",
    "a plan with only two levels": "A line passes through any two means exactly, so a wrong shape could not show.",
    "repeated readings taken for replicates": "Measuring one thing again shows only the error in measuring. "
    "Replicates must be separate trials.",
}


@kind("3.2", "Which plan can test the line?", cases="ABC", judgement=True)
def plan_with_replicates(draws: Draws, letter: str) -> Problem:
    study, c = draws.choice(TRIALS), draws.integer(3, 6)
    counts = [draws.choice([1, 1, 2, 2, 3]) for _ in range(c)]
    n, lone = sum(counts), counts.count(1)
    require(7 <= n <= 11 and n - c >= 2 and lone, "the plan is too long, too thin, or has no lone level")
    flaws = dict(zip("ABC".replace(letter, ""), draws.shuffled(_FLAWED_PLANS), strict=False))
    plans = {name: _flawed_plan(draws, study, flaw, n) for name, flaw in flaws.items()}
    plans[letter] = _plan(study, runs(spaced(study, c), counts))
    pure, lack = pure_error_df(n, c), lack_of_fit_df(n, c)
    choice = one_of(
        draws,
        "the plan",
        f"plan {letter}",
        [Slip(flaw, f"plan {name}", _FLAWED_PLANS[flaw]) for name, flaw in flaws.items()],
        prompt="Which plan allows that test?",
        hint="For each plan, count the different values of X, and see whether separate trials share one.",
        section="3.1",
        working=f"The test needs at least three levels, and separate {study.items} that share one. Plan {letter} has "
        "both." + "".join(f"\nNot plan {name}. {_FLAWED_PLANS[flaw]}" for name, flaw in flaws.items()),
    )
    return Problem(
        f"{study.who} wants to test whether mean {study.y} is a straight line in {study.x} ({study.x_unit}), with no "
        "guess at what other shape it might have. There are three plans.\n\n"
        + "\n".join(f"Plan {name}: {plans[name]}." for name in "ABC"),
        [
            replace(choice, options=sorted(choice.options)),
            asked(
                pure,
                "The full model's SSE is called pure error. With that plan, how many degrees of freedom does it have?",
                more_slips=[replace(LONE_LEVEL, answer=pure.key + lone)],
                section="3.2",
            ),
            asked(
                lack,
                "The difference SSE(R) − SSE(F) is called lack of fit. How many degrees of freedom does that have?",
                more_slips=[replace(LONE_LEVEL, answer=lack.key - lone)] if lack.key > lone else [],
                section="3.2",
            ),
        ],
    )


def _plan(study: Study, x: Sequence[int], times: str = "once") -> str:
    return f"{len(x)} {study.items} at X = {', '.join(map(str, x))}, each measured {times}"


def _flawed_plan(draws: Draws, study: Study, flaw: str, n: int) -> str:
    no_replicates, two_levels, _ = _FLAWED_PLANS
    if flaw == no_replicates:
        return _plan(study, spaced(study, n))
    if flaw == two_levels:
        return _plan(study, runs(spaced(study, 2), [n // 2, n - n // 2]))
    return _plan(study, spaced(study, draws.integer(4, 5)), draws.choice(["twice", "three times"]))


@kind("3.3", "Pure error and lack of fit", cases=["pure error", "lack of fit"])
def split_the_error(draws: Draws, larger_part: str) -> Problem:
    study, counts = draws.choice(TRIALS), draws.shuffled(draws.choice([[2, 2, 3, 1], [2, 2, 2, 3], [2, 3, 3, 1]]))
    x, bend = spaced(study, len(counts)), 0.5 if larger_part == "pure error" else 3
    ys = []
    for at, count in zip(x, counts, strict=True):
        # Whole numbers with a whole mean keep the work short.
        mean = round(study.b0 + study.b1 * at + study.sigma * (bend * arch(study, at) + draws.normal(0, 0.6)))
        steps = [round(study.sigma * draws.normal(0, 0.9)) for _ in range(count - 1)]
        require(count == 1 or any(steps), "the replicates are all the same")
        ys += [mean + step for step in draws.shuffled([*steps, -sum(steps)])]
    levels = [replace(level, fitted=round(level.fitted, 1)) for level in by_level(runs(x, counts), ys)]
    split = split_of(levels)
    require(min(ys) > 0 and split.sslf > 3, "a measurement is negative, or SSLF is near 0")
    require((split.sspe > split.sslf) == (larger_part == "pure error"), "the other part is the larger")
    sslf = lack_of_fit_from_gaps(levels)
    return Problem(
        f"{study.opening(split.n)} Split the line's SSE into its two parts.",
        [
            asked(pure_error_squares(levels), "How much of it is scatter that no curve in X could remove, SSPE?"),
            asked(
                sslf,
                "How much comes from the level means missing the line, SSLF?",
                working=f"{sslf.working}\nSo SSE = {number(split.sse)}, and the larger part of it is {larger_part}.",
            ),
        ],
        tables=[Table("The data, and the line's fitted values", [["X", "values of Y", "Ŷ"], *map(_row, levels)])],
    )


def _row(level: Level) -> list[str]:
    return [number(level.x), ", ".join(map(number, level.ys)), f"{level.fitted:.1f}"]


@kind("3.4", "The lack-of-fit test", cases=[*product(VERDICTS, [0.05, 0.01])])
def f_test_of_shape(draws: Draws, case: tuple[str, float]) -> Problem:
    (verdict, alpha), study, c, each = case, draws.choice(TRIALS), draws.integer(4, 7), draws.integer(2, 4)
    split = drawn_split(draws, study, runs(spaced(study, c), [each] * c), 3 if verdict == "reject" else 1)
    critical = critical_f(split, alpha, PRINTED)
    decision = line_decision(split.f, critical.key)
    require(decision.key == verdict, "the verdict is not the one wanted")
    require_clear(split.f, critical.key)
    meaning = (
        f"There is evidence that mean {study.y} is not a straight line in {study.x}."
        if verdict == "reject"
        else f"There is not enough evidence against a straight line at these {c} levels of {study.x}."
    )
    df_lack, df_pure = split.df
    other_rows = draws.shuffled(df for df in range(df_pure - 3, split.n) if df not in (df_pure, split.n - 2))[:3]
    return Problem(
        f"{study.opening(split.n)} There are {each} {study.items} at each of {c} values of X. The line leaves a sum of "
        f"squares of {number(split.sse)}, and a separate mean for each value of X leaves {number(split.sspe)}. Is a "
        "straight line the right shape?",
        [
            asked(f_from_sse(split), "Work out the test statistic."),
            asked(critical, f"What is the critical value at α = {alpha}?"),
            asked(decision, "H₀ says that the line is right. What do you do with it?", meaning=meaning),
        ],
        tables=[f_table(1 - alpha, rows_around(draws, df_lack), sorted([df_pure, split.n - 2, *other_rows]))],
    )
