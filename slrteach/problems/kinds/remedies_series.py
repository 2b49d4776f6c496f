"""The problem on section 5.3, and studies whose errors can linger."""

from itertools import accumulate
from math import sqrt

import numpy as np

from slrteach.display.text import number
from slrteach.homework.draws import Draws
from slrteach.homework.questions import Number, Slip
from slrteach.homework.standard.slips import upside_down
from slrteach.problems.kind import kind, require, shown
from slrteach.problems.problem import Problem, Table
from slrteach.problems.studies import Study
from slrteach.stats.least_squares import least_squares
from slrteach.stats.plumbing.arrays import Floats

# These are measured in time order, and their X changes slowly.
SERIES = (
    Study("A garden centre", "week", "weeks", "advertising", "£100s", "sales", "£1,000s", 5, 45, 30, 0.9, 3),
    Study("A water company", "day", "days", "temperature", "°C", "water used", "megalitres", 8, 32, 60, 1.6, 4),
    Study("A laundry", "week", "weeks", "linen washed", "tonnes", "electricity", "MWh", 10, 50, 14, 0.7, 2),
    Study("A ferry company", "week", "weeks", "hotel occupancy", "%", "fares", "£1,000s", 30, 90, 20, 1.1, 5),
)


def normal_errors(draws: Draws, n: int, rho: float = 0) -> Floats:
    """Normal values of variance 1, each of which keeps the share `rho` of the one before."""
    fresh = (draws.normal(0, sqrt(1 - rho**2)) for _ in range(n - 1))
    return np.array([*accumulate(fresh, lambda last, new: rho * last + new, initial=draws.normal())])


@kind("5.3", "One Cochrane–Orcutt step", cases=[0.6, 0.8])
def cochrane_orcutt_step(draws: Draws, rho: float) -> Problem:
    study, n = draws.choice(SERIES), draws.integer(24, 48)
    x = np.round((study.low + study.high) / 2 + (study.high - study.low) / 6 * normal_errors(draws, n, 0.8))
    y = np.round(study.b0 + study.b1 * x + study.sigma * normal_errors(draws, n, rho), 1)
    e = least_squares(x, y).residuals
    products, squares, sse = (shown(float(total)) for total in (e[:-1] @ e[1:], e[:-1] @ e[:-1], e @ e))
    r = products / squares
    require(0.4 < r < 0.85 and x.min() > 0, "the errors linger too little or too much")
    adjusted = least_squares(x[1:] - r * x[:-1], y[1:] - r * y[:-1])
    b0, b1, now = shown(float(adjusted.b0)), shown(float(adjusted.b1)), draws.integer(2, 3)
    before, after, rounded = y[now - 2], y[now], 0.0005  # r may have been kept to three decimals.
    adjusted_y, intercept = y[now - 1] - r * before, b0 / (1 - r)
    require(min(b0, adjusted_y) > 2, "an answer is near 0")
    rows = [[str(k + 1), number(x[k]), number(y[k])] for k in range(4)]
    return Problem(
        f"{study.opening(n)} The errors linger: each is ρ times the one before, plus a fresh error. The sums below "
        "come from this line's residuals.\n\nWhat carries over is then taken out of X and Y. A second line, fitted to "
        f"the adjusted data, has the intercept {number(b0)} and the slope {number(b1)}.",
        [
            Number(
                "the estimate of ρ",
                r,
                prompt="Estimate ρ by r, the slope of each residual on the one before.",
                slips=[
                    upside_down(1 / r, "r is a slope", "the sum of products"),
                    Slip(
                        "SSE for Σeₜ₋₁²",
                        products / sse,
                        "The last residual comes before no other, so its square is left out.",
                        subtle=True,
                    ),
                ],
                hint="This is a line through the origin, with the earlier residual of each pair as its X.",
                section="5.3",
                working=f"r = Σeₜ₋₁eₜ/Σeₜ₋₁² = {number(products)}/{number(squares)} = {number(r)}",
            ),
            Number(
                "an adjusted Y",
                adjusted_y,
                tolerance=rounded * (before + adjusted_y),
                prompt=f"What is the adjusted Y for {study.item} {now}?",
                slips=[
                    Slip("a plain difference", y[now - 1] - before, "That takes ρ to be 1. Use your estimate of it."),
                    Slip("the Y after for the Y before", y[now - 1] - r * after, "Errors carry over from the past."),
                    Slip("r on the wrong Y", r * y[now - 1] - before, "Only the earlier Y is multiplied by r."),
                    Slip("added, not subtracted", y[now - 1] + r * before, "What carries over is to be taken out."),
                ],
                hint=f"You need r, and the Y of two {study.items} in a row.",
                section="5.3",
                working=f"Yₜ − r Yₜ₋₁ = {number(y[now - 1])} − {number(r)} × {number(before)} = {number(adjusted_y)}",
            ),
            Number(
                "the intercept brought back",
                intercept,
                tolerance=rounded * intercept * (1 + 1 / (1 - r)),
                prompt="From the second line, estimate β0, the intercept for the original X and Y.",
                slips=[
                    Slip("the adjusted intercept kept", b0, "The slope is unchanged, but the intercept has shrunk."),
                    Slip("multiplied by 1 − r", b0 * (1 - r), "The adjustment did that already. Now undo it."),
                    Slip("r for 1 − r", b0 / r, "Taking r times β0 from β0 leaves the share 1 − r of it."),
                ],
                hint="Subtract r times the model at time t − 1 from the model at time t. What becomes of β0?",
                section="5.3",
                working=f"The second line's intercept estimates β0 (1 − ρ). So b0 = {number(b0)}/(1 − {number(r)}) = "
                f"{number(intercept)}.\nThe slope needs no change: b1 = {number(b1)}.",
            ),
        ],
        given={"Σeₜ₋₁eₜ": products, "Σeₜ₋₁²": squares, "SSE": sse},
        tables=[Table(f"The first four {study.items}", [[study.item, "X", "Y"], *rows])],
    )
