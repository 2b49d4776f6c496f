"""Slips that several chapters share. Each takes the answer that it leads to, and some take words for their advice."""

from collections.abc import Mapping
from functools import partial

from slrteach.homework.questions import Slip

# For each option, the name of the slip and the advice, if it is chosen wrongly.
Misreadings = Mapping[str, tuple[str, str]]


def usual(name: str, advice: str, *, subtle: bool = False) -> partial[Slip]:
    """A slip that waits for its answer. A caller may give it other `advice`, or another `subtle`."""
    return partial(Slip, name, advice=advice, subtle=subtle)


n_itself = usual("n for n − 2", "Use the degrees of freedom: the sample size less two.", subtle=True)
not_squared = usual("X − X̄ not squared", "Square the distance from X̄ before you divide by Sxx.", subtle=True)
root_mse = usual("√MSE for MSE", "MSE estimates the variance, so it needs no square root.")
variance_for_se = usual("a variance for a standard error", "A variance is in squared units. Take its square root.")
sums_for_means = usual("sums of squares for mean squares", "Divide each by its degrees of freedom.")
swapped_df = usual(
    "swapped degrees of freedom", "The numerator's degrees of freedom come first in F, and the denominator's second."
)
mean_for_new = usual(
    "s{Ŷh} for s{pred}",
    "One new observation has its own error as well as the doubt about the line, which adds 1 in the bracket.",
)
new_for_mean = usual("s{pred} for s{Ŷh}", "These limits are for a mean, so no single case's error comes into them.")
other_limit = usual("the other limit", "Your interval looks fine. See again which end the question asks for.")
no_t = usual("t left out", "One standard error each way gives too little confidence. Multiply it by t.")
percentage_for_share = usual("a percentage for a share", "Give it as a number from 0 to 1.")
share_for_percentage = usual("a share for a percentage", "A percentage is wanted, so multiply by 100.")


def n_minus_1(answer: float, why: str = "The line has two estimated coefficients") -> Slip:
    return Slip("n − 1 for n − 2", answer, f"{why}, and each costs a degree of freedom.")


def no_one_over_n(answer: float, why: str = "the height of the line is uncertain", *, subtle: bool = True) -> Slip:
    return Slip("1/n left out", answer, f"Even at X̄ {why}.", subtle=subtle)


def level_counted_once(answer: float, total: str) -> Slip:
    return Slip("each level counted once", answer, f"In {total}, a level counts once for each observation there.")


def unhalved_alpha(answer: float | str, why: str = "An interval can miss at either end") -> Slip:
    return Slip("α for α/2", answer, f"{why}, so each tail gets half of α.")


def halved_alpha(answer: float, why: str = "Only a large F counts here") -> Slip:
    return Slip("α/2 for α", answer, f"{why}, so the whole of α lies in the upper tail.")


def lower_tail(answer: float, area: str) -> Slip:
    return Slip("the lower tail", answer, f"You need the value in the upper tail, with {area} below it.")


def rule_backwards(option: str, why: str, what: str) -> Slip:
    return Slip("the rule backwards", option, f"{why}, so it is {what} that rejects.")


def upside_down(answer: float, why: str, top: str) -> Slip:
    return Slip("the ratio upside down", answer, f"{why}, so {top} goes on top.")


def wrong_sign(answer: float, why: str) -> Slip:
    return Slip("the wrong sign", answer, f"The size is right, but {why}.")


def t_slips(t: float, direction: str) -> list[Slip]:
    """For the right t* of a coefficient, whose sign says which way `direction`."""
    return [
        upside_down(1 / t, "t* counts how many standard errors the estimate lies from 0", "the estimate"),
        wrong_sign(-t, f"t* keeps the sign of the estimate, which says which way {direction}"),
    ]


def not_transformed_back(answer: float, unit: str, what: str = "still a logarithm") -> Slip:
    return Slip("a forgotten back-transformation", answer, f"That is {what}. Transform it back to {unit}.")


def funnel_missed(option: str, why: str = "The usual formulas give every point the same variance") -> Slip:
    return Slip("a funnel missed", option, f"{why}. Compare the spread at the two ends of X.")


def misread(key: str, misreadings: Misreadings) -> list[Slip]:
    return [Slip(name, option, advice) for option, (name, advice) in misreadings.items() if option != key]
