"""Do the errors have the same spread at every X?"""

from slrteach.diagnosis.check import Check, Inquiry, disagreement, rejects
from slrteach.diagnosis.subject import Subject
from slrteach.display.text import number
from slrteach.stats.breusch_pagan import BreuschPagan, breusch_pagan
from slrteach.stats.brown_forsythe import BrownForsythe, brown_forsythe
from slrteach.stats.influence import FULL_LEVERAGE, leverages

# A change is slight if the two halves' spreads are within this ratio, and X² is below this much for each point.
SLIGHT_RATIO = 1.15
SLIGHT_CHI_SQUARE = 0.015
# Estimated weights are never quite right, so they may leave this many times as much.
LEEWAY = 2.5
# What to try if the plot shows a funnel that the tests do not, and if they do.
_REMEDIES = {
    "line": (
        "transform Y or use weighted least squares.",
        "Transform Y, or use weighted least squares if the line is straight.",
    ),
    "weighted": ("the weights may not match the spread.", "Add the sandwich, or start again with a new scale for Y."),
    "other": ("the standard errors may mislead.", "Allow for it, or look for a scale of Y on which it is even."),
}


def check_variance(subject: Subject, alpha: float, *, looks_normal: bool) -> Check:
    inquiry, fit = Inquiry("Constant variance", ("1.4", "2.3")), subject.checked
    if excuse := subject.excuses.get("variance"):
        return inquiry.not_checked(excuse)
    if fit.df > 1 and leverages(subject.line).max() >= FULL_LEVERAGE:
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
    hope, remedy = _REMEDIES["weighted" if fit.is_weighted else "other" if subject.applied else "line"]
    if not rejects(halves, trend):
        meaning = f"There is no {'reliable ' if remark else ''}evidence against constant variance.{remark}"
        return inquiry.nothing_found(meaning, hope)
    if halves is not None and _is_slight(halves, trend, LEEWAY if subject.has_estimated_weights else 1):
        return inquiry.slight(f"one half of the data spreads {number(_ratio(halves), 2)} times as much as the other")
    grows = halves.statistic < 0 if halves is not None and halves.reject else trend is not None and trend.squares.b1 > 0
    meaning = (
        f"There is evidence against constant variance: the spread{' of the weighted residuals' * fit.is_weighted} "
        f"{'grows' if grows else 'shrinks'} as "
        f"{fit.x_variable.name} rises.{disagreement({'Brown–Forsythe': halves, 'Breusch–Pagan': trend})}{remark}"
    )
    return inquiry.conclude("concern", meaning, remedy)


def _ratio(halves: BrownForsythe) -> float:
    smaller, larger = sorted([float(halves.low.mean_deviation), float(halves.high.mean_deviation)])
    return larger / smaller if smaller else float("inf")


def _is_slight(halves: BrownForsythe, trend: BreuschPagan | None, leeway: float) -> bool:
    is_flat = trend is None or trend.statistic / trend.fit.n < SLIGHT_CHI_SQUARE * leeway**2
    return is_flat and _ratio(halves) < SLIGHT_RATIO**leeway
