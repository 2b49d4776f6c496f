"""Problems on chapter 3 that ask for a judgement of someone else's test."""

import numpy as np

from slrteach.display.text import listed, number
from slrteach.homework.draws import Draws
from slrteach.homework.questions import Slip
from slrteach.homework.standard.common import asked
from slrteach.homework.standard.lack_of_fit import Split, by_level, critical_f, f_statistic, line_decision, split_of
from slrteach.homework.standard.quantiles import PRINTED
from slrteach.problems.kind import kind, one_of, require, require_clear, shown
from slrteach.problems.kinds.common import first_wrong_line
from slrteach.problems.kinds.lack_of_fit_trials import LONE_LEVEL, TRIALS, arch, drawn_split, f_from_sse, runs, spaced
from slrteach.problems.problem import Problem, Table
from slrteach.problems.studies import Study
from slrteach.stats.distributions import f_above

_NO_SLIP = "no slip"
# For each line of the classmate's work: the slips that it can hold, and what it does when it holds none.
_LINES = {
    "line 1": ([LONE_LEVEL.name], "It counts every observation for n, and every different X for c."),
    "line 2": (["c − 1 for c − 2"], "It takes SSPE from SSE, and divides by c − 2, with the c of line 1."),
    "line 3": (["n − 2 for n − c"], "It divides SSPE by n − c, with the n and c of line 1."),
    "line 4": (["MSE for MSPE", "the ratio upside down"], "It divides the MSLF of line 2 by the MSPE of line 3."),
    "line 5": (
        ["swapped degrees of freedom", "α/2 for α"],
        "It puts all of α in the upper tail, and takes the divisors of lines 2 and 3 in that order.",
    ),
    "line 6": (["the rule backwards"], "It rejects only if the F* of line 4 is above the value in line 5."),
}


@kind("3.4", "Find the slip in a lack-of-fit test", cases=[*_LINES, _NO_SLIP], judgement=True)
def slip_in_a_shape_test(draws: Draws, line: str) -> Problem:
    study = draws.choice(TRIALS)
    counts = draws.shuffled([1, *(draws.integer(2, 4) for _ in range(draws.integer(4, 5)))])
    x = spaced(study, len(counts))
    split = drawn_split(draws, study, runs(x, counts), draws.choice([1, 3]))
    require(split.df[1] > split.df[0] + 1, "a swap would hardly show")
    critical = critical_f(split, 0.05, PRINTED)
    require_clear(split.f, critical.key)
    if line == _NO_SLIP:
        fault, working = "", "Each line does what it should, so there is no slip."
    else:
        asks = {"line 5": critical, "line 6": line_decision(split.f, critical.key)}.get(line, f_statistic(split))
        fault = draws.choice(_LINES[line][0])
        advice = next(slip.advice for slip in [LONE_LEVEL, *asks.slips] if slip.name == fault)
        working = f"The slip is in {line}: {fault}. {advice} Done rightly, that line reads:\n"
        working += _classmates_work(split, "")[[*_LINES].index(line)]
    checks = {name: f"That line makes no slip of its own. {does}" for name, (_, does) in _LINES.items()}
    work = "\n".join(f"Line {k}. {step}" for k, step in enumerate(_classmates_work(split, fault), start=1))
    rows = [["X", study.items], *([str(at), str(count)] for at, count in zip(x, counts, strict=True))]
    return Problem(
        f"{study.opening(split.n)} A classmate tests its shape at α = 0.05, from SSE = {number(split.sse)} and "
        f"SSPE = {number(split.sspe)}. The arithmetic is right and the F table was copied correctly, but one step may "
        f"be the wrong thing to do.\n\n{work}",
        [
            first_wrong_line(
                "the faulty line",
                line,
                checks,
                _NO_SLIP,
                prompt="In which line, if any, does the work first go wrong?",
                hint="Find n, c and the two degrees of freedom for yourself, before you read the lines again.",
                section="3.4",
                working=working,
            ),
            asked(f_from_sse(split), "What is the right value of F*? It may be the same as your classmate's."),
        ],
        tables=[Table("The design", rows)],
    )


def _classmates_work(split: Split, fault: str) -> list[str]:
    """Six lines with at most one fault, which the later lines carry forward."""
    n, c = split.n, split.c - (fault == LONE_LEVEL.name)
    df_lack = c - 1 if fault == "c − 1 for c − 2" else c - 2
    df_pure = n - 2 if fault == "n − 2 for n − c" else n - c
    mslf, mspe = shown(split.sslf / df_lack), shown(split.sspe / df_pure)
    ratio, f = {
        "MSE for MSPE": (f"{number(mslf)}/({number(split.sse)}/{n - 2})", mslf / (split.sse / (n - 2))),
        "the ratio upside down": (f"{number(mspe)}/{number(mslf)}", mspe / mslf),
    }.get(fault, (f"{number(mslf)}/{number(mspe)}", mslf / mspe))
    df1, df2 = (df_pure, df_lack) if fault == "swapped degrees of freedom" else (df_lack, df_pure)
    area = 0.975 if fault == "α/2 for α" else 0.95
    critical = PRINTED.f(area, df1, df2)
    require_clear(f, critical)
    rejects = (f > critical) != (fault == "the rule backwards")
    return [
        f"n = {n} and c = {c}.",
        f"MSLF = ({number(split.sse)} − {number(split.sspe)})/{df_lack} = {number(mslf)}",
        f"MSPE = {number(split.sspe)}/{df_pure} = {number(mspe)}",
        f"F* = {ratio} = {number(shown(f))}",
        f"The critical value is F({area}; {df1}, {df2}) = {critical:.2f}.",
        f"So I {'reject' if rejects else 'do not reject'} the straight line.",
    ]


_SOUND = "In past work the errors were close to normal, with the same spread at every X."


@kind("3.7", "What a lack-of-fit test shows", cases=["curved", "misled", "covered", "blind"], judgement=True)
def honest_shape_conclusion(draws: Draws, case: str) -> Problem:
    study = draws.choice(TRIALS)
    make = draws.choice([_funnel, _repeated_readings]) if case == "misled" else _sound_trial
    x, errors, design, verdict = make(draws, study)
    bend = 3 if case == "curved" else 0
    y = [study.b1 * at + study.sigma * (bend * arch(study, at) + error) for at, error in zip(x, errors, strict=True)]
    split, tried = split_of(by_level(x, y)), sorted(set(x))
    p = float(f_above(split.f, *split.df))
    require(p < 0.01 if case in ("curved", "misled") else 0.2 < p < 0.9, "the p-value does not suit the case")
    wanted = draws.choice(tried[1:])
    if case == "blind":
        between, beyond = (tried[-2] + tried[-1]) // 2, study.high + (study.high - study.low) // 2
        wanted = draws.choice([between, beyond]) if split.c == 3 else beyond

    options = {
        "curved": "The test gives sound evidence that a straight line is the wrong shape.",
        "misled": "The test cannot be trusted here, as its pure error understates the noise.",
        "covered": f"The test finds no evidence against the line, and that covers X = {wanted}.",
        "blind": f"The test finds no evidence against the line, but it is blind at X = {wanted}.",
    }
    meaning = {
        "curved": f"The p-value is small, so mean {study.y} does not follow a line, whatever R² may be.",
        "misled": "The test would often reject a true line here, so the small p-value says little about the shape.",
        "covered": f"The p-value is large, and X = {wanted} is one of the levels tried. That does not prove the line, "
        "but nothing here speaks against it.",
        "blind": f"The p-value is large, but it speaks only for the levels tried, and X = {wanted} is not one of them.",
    }
    return Problem(
        f"{study.who} fits a line with {study.y} ({study.y_unit}) as Y and {study.x} ({study.x_unit}) as X, and wants "
        f"to use it at X = {wanted}. {design}\n\nThe line has R² = {1 - split.sse / (len(y) * np.var(y)):.2f}. "
        f"The test of its shape gives MSLF/MSPE = {split.f:.2f} on {split.df[0]} and {split.df[1]} degrees of "
        f"freedom, with {'p < 0.001' if p < 0.001 else f'p = {p:.3f}'}.",
        [
            one_of(
                draws,
                "the honest conclusion",
                options[case],
                [_misreading(case, other, options[other]) for other in options if other != case],
                prompt="Which is the honest conclusion?",
                hint="Before you read the p-value, ask whether these replicates measure the noise at every level.",
                section="3.7",
                working=f"{verdict} {meaning[case]}",
            )
        ],
    )


def _misreading(case: str, chosen: str, option: str) -> Slip:
    if chosen == "misled":
        name, advice = "a sound test distrusted", "See how the replicates were made, and what is known of the errors."
    elif case == "misled" and chosen == "curved":
        name, advice = "the p-value taken on trust", "F* is large when MSLF is large, but also when MSPE is too small."
    elif "curved" in (case, chosen) or case == "misled":
        name, advice = "the p-value read backwards", "H₀ is the line, so it is a small p-value that speaks against it."
    else:
        name, advice = "the levels not checked", "The test speaks for the values of X that were tried, and no others."
    return Slip(name, option, advice)


# X, the errors in units of σ, how the trial was run, and what that means for pure error.
_Trial = tuple[list[int], list[float], str, str]


def _at(levels: list[int]) -> str:
    return f"at each of X = {listed([*map(str, levels)])}"


def _sound_trial(draws: Draws, study: Study) -> _Trial:
    levels, each = spaced(study, draws.choice([3, 3, 4, 5])), draws.integer(4, 6)
    x = runs(levels, [each] * len(levels))
    return (
        x,
        [draws.normal() for _ in x],
        f"There were {each} {study.items} {_at(levels)}, and each was measured once. {_SOUND}",
        f"The replicates are separate {study.items} and the spread is even, so pure error is a fair yardstick.",
    )


def _repeated_readings(draws: Draws, study: Study) -> _Trial:
    levels, each = spaced(study, draws.integer(4, 5)), draws.integer(3, 5)
    own_errors = [draws.normal() for _ in levels]
    return (
        runs(levels, [each] * len(levels)),
        [error + draws.normal(0, 0.4) for error in own_errors for _ in range(each)],
        f"There was one {study.item} {_at(levels)}, and each was measured {each} times, to give "
        f"{each * len(levels)} rows. {_SOUND}",
        f"Readings of one {study.item} differ only by the error in measuring. The differences between {study.items} "
        "are missing from pure error, and land in lack of fit.",
    )


def _funnel(draws: Draws, study: Study) -> _Trial:
    levels, each = spaced(study, 7), draws.integer(4, 6)
    x = runs(levels, [each, each, 1, 1, 1, 1, 1])
    return (
        x,
        [draws.normal(0, 0.4 + 2 * study.share(at)) for at in x],
        f"There were {each} {study.items} {_at(levels[:2])}, and one {_at(levels[2:])}. In past work the errors were "
        "close to normal, with a spread that grew sixfold from the lowest X to the highest.",
        f"All the replicates are at low X, where the noise is least. The large errors of the lone {study.items} go "
        "wholly into lack of fit.",
    )
