"""Chapter 4's standardized powers, and the way back from a logarithm."""

import math

import numpy as np

from slrteach.display.text import number
from slrteach.homework.questions import Number, Slip
from slrteach.homework.standard.common import term
from slrteach.homework.standard.slips import not_transformed_back, usual
from slrteach.stats.plumbing.arrays import Floats

_NOT_COMPARABLE = "the SSEs of two powers cannot be compared."
log10_for_ln = usual("log10 for ln", "Use the natural logarithm: np.log in Python, and ln on a calculator.")
power_of_10 = usual("ln undone with a power of 10", "The inverse of ln is exp.")
mean_stays_mean = usual("a mean that stays a mean", "Undoing a log stretches the upper tail, which lifts the mean.")


def geometric_mean(y: Floats) -> Number:
    mean_log = float(np.log(y).mean())
    k2 = math.exp(mean_log)
    recipe = "K2 is the geometric mean: average the logarithms, and then undo the logarithm."
    return Number(
        "the geometric mean K2",
        k2,
        slips=[
            Slip("the ordinary mean", y.mean(), recipe),
            not_transformed_back(mean_log, "the units of Y", "the mean of ln Y"),
            log10_for_ln(math.exp(math.log10(k2))),
        ],
        hint=recipe,
        section="4.4",
        working=f"The mean of ln Y is {number(mean_log)}, so K2 = exp({number(mean_log)}) = {number(k2)}.",
    )


def k1_of(k2: float, lam: float) -> float:
    return 1 / (lam * k2 ** (lam - 1))


def standardized_w(y: float, k2: float, lam: float) -> Number:
    """For a λ below 1."""
    if lam == 0:
        return _standardized_log(y, k2)
    k1, rise = k1_of(k2, lam), y**lam - 1
    powered = f"√{number(y)}" if lam == 0.5 else f"{number(y)}^{term(lam)}"
    return Number(
        f"W at λ = {number(lam)}",
        k1 * rise,
        slips=[
            Slip("the 1 not subtracted", k1 * y**lam, "K1 multiplies the whole of Y^λ − 1."),
            Slip("K1 left out", rise, f"Without K1, {_NOT_COMPARABLE}"),
            Slip("λ for λ − 1 in K1", k1 / k2 * rise, "Look again at the power of K2."),
            Slip("K2 for K1", k2 * rise, "K2 is the multiplier only at λ = 0."),
        ],
        hint="Find K1 from K2 first. In its denominator, the power of K2 is negative here.",
        section="4.4",
        working=f"K1 = 1/(λ K2^(λ − 1)) = 1/({number(lam)} × {number(k2)}^(−{number(1 - lam)})) = {number(k1)}\n"
        f"W = K1 (Y^λ − 1) = {number(k1)} × ({powered} − 1) = {number(k1 * rise)}",
    )


def _standardized_log(y: float, k2: float) -> Number:
    return Number(
        "W at λ = 0",
        k2 * math.log(y),
        slips=[log10_for_ln(k2 * math.log10(y)), Slip("K2 left out", math.log(y), f"Without K2, {_NOT_COMPARABLE}")],
        hint="At λ = 0 the family uses a logarithm in place of a power.",
        section="4.4",
        working=f"W = K2 ln Y = {number(k2)} × ln {number(y)} = {number(k2 * math.log(y))}",
    )


def back_from_the_log(height: float, calculation: str, unit: str) -> Number:
    """`calculation` shows how the `height` on the log scale was reached."""
    return Number(
        f"an estimate in {unit}",
        math.exp(height),
        tolerance=0.003 * math.exp(height),
        slips=[not_transformed_back(height, unit), power_of_10(10**height)],
        hint="Find the fitted value on the log scale first, and undo the logarithm last.",
        section="4.5",
        working=f"On the log scale, {calculation} = {number(height)}.\n"
        f"In {unit}, exp({number(height)}) = {number(math.exp(height))}.",
    )
