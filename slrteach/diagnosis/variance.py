"""Do the errors have the same spread at every X?"""

from slrteach.diagnosis.check import Check, Inquiry, disagreement, rejects
from slrteach.display.text import number
from slrteach.stats.breusch_pagan import BreuschPagan, breusch_pagan
from slrteach.stats.brown_forsythe import BrownForsythe, brown_forsythe
from slrteach.stats.fit import Fit
from slrteach.stats.influence import FULL_LEVERAGE, leverages

# A change is slight if the two halves' spreads are within this ratio, and X² is below this much for each point.
SLIGHT_RATIO = 1.15
SLIGHT_CHI_SQUARE = 0.015


def check_variance(fit: Fit, alpha: float, *, looks_normal: bool) -> Check:
    inquiry = Inquiry("Constant variance", ("1.4", "2.3"))
    if fit.df > 1 and leverages(fit).max() >= FULL_LEVERAGE:
        return inquiry.not_checked("All the points but one are bunched at one X, so there are no spreads to compare.")
    halves = inquiry.run("brown_forsythe", "Brown–Forsythe", lambda: brown_forsythe(fit, alpha=alpha))
    trend = inquiry.run("breusch_pagan", "Breusch–Pagan", lambda: breusch_pagan(fit, alpha=alpha))
    remark = ""
    if trend is not None and not looks_normal:
        # The textbook's form takes heavy tails for unequal variance.
        trend = inquiry.run(
            "breusch_pagan_studentized",
            "Studentized Breusch–Pagan",
            lambda: breusch_pagan(fit, studentize=True, alpha=alpha),
        )
        if rejects(inquiry.tests["breusch_pagan"]) != rejects(trend):
            remark = " The plain Breusch–Pagan test needs normal errors, so its studentized form counts here."
    if not inquiry.tests:
        return inquiry.not_checked()
    if not rejects(halves, trend):
        meaning = f"There is no {'reliable ' if remark else ''}evidence against constant variance.{remark}"
        return inquiry.nothing_found(meaning, "transform Y or use weighted least squares.")
    if halves is not None and _is_slight(halves, trend):
        return inquiry.slight(f"one half of the data spreads {number(_ratio(halves), 2)} times as much as the other")
    grows = halves.statistic < 0 if halves is not None and halves.reject else trend is not None and trend.squares.b1 > 0
    meaning = (
        f"There is evidence against constant variance: the spread {'grows' if grows else 'shrinks'} as "
        f"{fit.x_variable.name} rises.{disagreement({'Brown–Forsythe': halves, 'Breusch–Pagan': trend})}{remark}"
    )
    return inquiry.conclude("concern", meaning, "Transform Y, or use weighted least squares if the line is straight.")


def _ratio(halves: BrownForsythe) -> float:
    smaller, larger = sorted([float(halves.low.mean_deviation), float(halves.high.mean_deviation)])
    return larger / smaller if smaller else float("inf")


def _is_slight(halves: BrownForsythe, trend: BreuschPagan | None) -> bool:
    return _ratio(halves) < SLIGHT_RATIO and (trend is None or trend.statistic / trend.fit.n < SLIGHT_CHI_SQUARE)
