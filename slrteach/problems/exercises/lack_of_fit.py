"""Chapter 3's exercises."""

from dataclasses import replace

from slrteach.catalogue import load
from slrteach.homework.questions import Choice, Keyed, Number, Slip
from slrteach.homework.standard.common import asked, yes_or_no
from slrteach.homework.standard.lack_of_fit import (
    Split,
    critical_f,
    f_statistic,
    levels_of,
    line_decision,
    pure_error_df,
    pure_error_squares,
    split_of,
)
from slrteach.homework.standard.quantiles import PRINTED
from slrteach.problems.exercises.common import films_on_logs, plainly, toluca_line
from slrteach.problems.kinds.lack_of_fit_trials import f_from_sse, lack_of_fit_df, lack_of_fit_from_gaps
from slrteach.problems.problem import Exercises
from slrteach.simulate.examples import example
from slrteach.stats.fit import Fit, fit

_F_TO_TWO_DECIMALS = 0.005


def _f_of(line: Fit, prompt: str = "F*") -> Number:
    f = f_statistic(split_of(levels_of(line)))
    return plainly(replace(f, tolerance=max(f.allowance, _F_TO_TWO_DECIMALS)), prompt)


def _decision(split: Split) -> Choice:
    decision = line_decision(split.f, critical_f(split, 0.05, PRINTED).key)
    return asked(decision, "At α = 0.05, what do you do with the straight line?")


def _five_levels_of_four() -> list[Keyed]:
    split = Split(n=20, c=5, sspe=120, sslf=240 - 120)
    return [
        plainly(f_from_sse(split), "F*"),
        plainly(critical_f(split, 0.05, PRINTED), "The critical value"),
        _decision(split),
    ]


def _toluca() -> list[Keyed]:
    toluca = toluca_line()
    split = split_of(levels_of(toluca))
    pure = asked(pure_error_df(split.n, split.c), "The degrees of freedom for pure error")
    return [pure, _f_of(toluca), _decision(split)]


def _films_on_log_scales() -> list[Keyed]:
    hint = "SSPE depends on which films share a level, and on their values of Y. Has either changed?"
    return [
        _f_of(films_on_logs(), "F*, with the log of both"),
        yes_or_no(
            "SSPE with the log of both",
            False,
            prompt="Is SSPE the same as for the films' first line?",
            hint=hint,
            section="3.3",
        ),
        yes_or_no(
            "SSPE with the log of X", True, prompt="Would it be, with the log of X alone?", hint=hint, section="3.3"
        ),
    ]


def _twelve_runs() -> list[Keyed]:
    return [
        plainly(pure_error_df(12, 12), "With 12 levels, the degrees of freedom for pure error"),
        plainly(lack_of_fit_df(12, 2), "With 2 levels, the degrees of freedom for lack of fit"),
    ]


def _three_pairs() -> list[Keyed]:
    levels = levels_of(fit(x=[1, 1, 2, 2, 3, 3], y=[2, 4, 8, 10, 7, 11]))
    return [
        plainly(pure_error_squares(levels), "SSPE"),
        plainly(lack_of_fit_from_gaps(levels), "SSLF"),
        plainly(f_statistic(split_of(levels)), "F*"),
    ]


def _six_transfers() -> list[Keyed]:
    beyond = Slip("a verdict taken beyond the data", "yes", "See which numbers of transfers were tried.")
    return [
        _f_of(fit(load("airfreight"), x="transfers", y="broken")),
        yes_or_no(
            "six transfers",
            False,
            prompt="Does the test support the line at six transfers?",
            slips=[beyond],
            section="3.7",
        ),
    ]


def _averaged_lots() -> list[Keyed]:
    lots = load("toluca")
    averages = lots.groupby("lot_size", as_index=False).mean()
    each, means = (fit(data, x="lot_size", y="work_hours") for data in (lots, averages))
    no_replicates = Slip("averages taken for replicates", "yes", "How many rows does each lot size have now?")
    return [
        Number(
            "R² for the averages",
            means.r_squared,
            prompt="The new R²",
            tolerance=0.005,
            slips=[Slip("the lots for their averages", each.r_squared, "Fit the line to the table of means.")],
            section="3.8",
        ),
        yes_or_no(
            "a test on averages",
            False,
            prompt="Can the new line be tested for lack of fit?",
            slips=[no_replicates],
            section="3.8",
        ),
    ]


def _watering() -> list[Keyed]:
    most, best, any_amount = "Water as much as you can.", "Stop at a middling amount.", "The amount hardly matters."
    return [
        _f_of(fit(example("plants"), x="water", y="growth"), "F* for lack of fit"),
        Choice(
            "advice to the grower",
            best,
            options=[most, best, any_amount],
            prompt="What is your advice?",
            slips=[
                Slip("the slope read before the shape", most, "Follow the level means from left to right."),
                Slip("no line taken for no relation", any_amount, "Compare the level means with the pure error."),
            ],
            section="3.6",
        ),
    ]


EXERCISES: Exercises = {
    1: _five_levels_of_four,
    2: _toluca,
    3: _films_on_log_scales,
    4: _twelve_runs,
    5: _three_pairs,
    6: _six_transfers,
    7: _averaged_lots,
    8: _watering,
}
