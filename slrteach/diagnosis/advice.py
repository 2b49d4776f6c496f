"""Decide what to do first. One fault sets off several tests, so fit each explanation and see which fits best."""

from collections.abc import Iterator
from dataclasses import replace
from itertools import dropwhile
from typing import Any

import numpy as np

from slrteach.diagnosis import remedies, rival_errors, rival_points, rival_scales, rival_shapes
from slrteach.diagnosis.calls import Call, method
from slrteach.diagnosis.check import Check
from slrteach.diagnosis.explanation import Explanation
from slrteach.diagnosis.independence import check_independence
from slrteach.diagnosis.points import influential_point
from slrteach.diagnosis.remedies import Advice
from slrteach.diagnosis.residual_checks import FAULTS, concerns_of, faults, residual_checks
from slrteach.errors import if_possible
from slrteach.stats.fit import Fit
from slrteach.stats.influence import leverages
from slrteach.stats.outlier_test import outlier_test
from slrteach.stats.plumbing.rounding import is_constant

# Scores nearer than this are a close call: one explanation is less than about seven times as likely as the other.
CLOSE = 4
# Several tests seldom throw up a p-value below this share of α by chance.
STRONG = 0.02
# With this much leverage one point all but sets the slope, and no check can tell whether it is right.
RULING_LEVERAGE = 0.98
_WITH_INTERCEPT = method("with_values", intercept=True)
_NOTHING_LEFT = "the tests of shape, spread and normality find nothing of concern"

Checks = dict[str, Check]


def plan(fit: Fit, checks: Checks, alpha: float, order: Any) -> tuple[list[Advice], Checks]:
    """The advice, most urgent first, and the checks with what the comparison has shown about them."""
    if (unsuitable := _unsuitable(fit, checks)) is not None:
        return [unsuitable], checks
    free = fit if fit.intercept else fit.with_values(intercept=True)
    scores = {rival: rival.score(free, alpha) for rival in _rivals(fit, free, checks, alpha, order)}
    concerns = set(concerns_of(checks))
    merits = {
        rival: score - rival.awkwardness
        for rival, score in scores.items()
        if concerns.intersection(rival.answers) or (rival.finding and score > 0)
    }
    ranked = sorted(merits, key=merits.__getitem__, reverse=True)
    winners = [rival for rival in ranked if scores[rival] > 0]
    if "linearity" in concerns and any("linearity" in rival.answers for rival in winners):
        winners = list(dropwhile(lambda rival: _leaves_a_bend(rival, alpha), winners))
        ranked = ranked[ranked.index(winners[0]) :]
    best = next(iter(winners), None)
    if best is None:
        first, checks = _for_the_line(fit, checks, alpha)
    else:
        first, checks = _for_the_best(fit, best, checks, alpha, order, is_narrow=scores[best] < CLOSE / 2)
    close = [rival for rival in ranked if rival is not best and merits[rival] > (merits[best] if best else 0) - CLOSE]
    advice = [first, *_runner_up(fit, first, close)]
    return [*advice, *_afterwards(fit, advice, checks)], checks


def _rivals(fit: Fit, free: Fit, checks: Checks, alpha: float, order: Any) -> Iterator[Explanation]:
    """Every explanation that these checks could support, each with an intercept."""
    concerns, time = concerns_of(checks), None
    if checks["independence"].tests:
        in_time = fit.rows.time_order(order)[0]
        yield rival_errors.autocorrelation(free, in_time, order)
        steps = np.diff(fit.x[in_time])
        if steps.min() < 0 < steps.max():  # otherwise X is time already
            time = in_time.argsort()
            yield from rival_errors.drift(free, time, order)
    if FAULTS.keys() & concerns:
        yield from rival_scales.scales(free, alpha)
    if "variance" in concerns:
        yield rival_errors.funnel(free)
    if "normality" in concerns:
        yield from (rival_errors.skewness(free), rival_errors.heavy_tails(free))
    if "outliers" in concerns and (test := if_possible(outlier_test, free)):
        yield rival_points.one_point(free, test)
    yield from rival_points.groups(free)
    yield from rival_shapes.curves(free)
    yield from rival_shapes.two_lines(free, time)


def _leaves_a_bend(rival: Explanation, alpha: float) -> bool:
    """The end of a curve can pass for outliers or a wide spread. Then the rest is still curved."""
    if "linearity" in rival.answers or not (line := rival.leftover()):
        return False
    left = residual_checks(line, alpha)
    is_sure = left["linearity"].smallest_pvalue < STRONG * alpha or rival.answers[0] in concerns_of(left)
    return is_sure and left["linearity"].verdict == "concern"


def _unsuitable(fit: Fit, checks: Checks) -> Advice | None:
    """Cases in which the residuals cannot guide the choice of a remedy."""
    y_name = fit.y_variable.name
    if fit.is_exact:
        cause = f"{y_name} is constant" if is_constant(fit.y) else "The line passes through every point"
        reason = f"{cause}, so there are no residuals to check. Was {y_name} measured, or calculated from X?"
        return Advice("Check that these are the right columns.", reason, kind="data")
    if checks["linearity"].sections == ("7.1",) and fit.df > 1:
        reason = "The best straight line misses the origin, perhaps through a curve. Forcing it distorts every check."
        advice = Advice("Fit again with an intercept.", reason, ("7.1",), kind="intercept")
        return remedies.doing(_WITH_INTERCEPT, advice)
    if fit.n < 4:
        return Advice("Collect more data.", "Three points are too few to check any assumption.", kind="data")
    if fit.n > 4 and ((fit.y == fit.y.min()) | (fit.y == fit.y.max())).all():
        reason = (
            f"{y_name} takes only two values, so its errors cannot be normal, and no transformation will help. "
            "If it records yes or no, the usual model is logistic regression, which is beyond this course."
        )
        return Advice("Use another kind of model.", reason, kind="data")
    return None


def _for_the_line(fit: Fit, checks: Checks, alpha: float) -> tuple[Advice, Checks]:
    """No rival is clearly better."""
    if (h := leverages(fit)).max() >= RULING_LEVERAGE:
        return remedies.for_points(fit, np.array([h.argmax()])), checks
    doubts = {name: checks[name] for name in concerns_of(checks) if name != "influence"}
    strong = [name for name, check in doubts.items() if check.smallest_pvalue < STRONG * alpha]
    if strong == ["normality"]:
        return remedies.for_tails(fit, "do not look normal"), checks
    if strong or len(doubts) > 2:
        return remedies.for_no_explanation(faults(checks)), checks
    reason, verdict = "That is no proof of the assumptions, so look at the plots for anything that the tests miss.", ""
    if doubts:
        verdict = f"the evidence of {faults(checks)} is borderline"
        reason = f"Among this many tests a sound model can fail one or two, and no remedy fits clearly better. {reason}"
    elif any(check.verdict == "slight" for check in checks.values()):
        verdict = "the departures found are slight beside the scatter"
    action = f"Carry on with this line: {verdict or 'the tests found no evidence against it'}."
    remedy = "This may be chance, since no remedy fits clearly better than the line. See whether the plot agrees."
    return Advice(action, reason, ("2.6",) if doubts else (), kind="carry on"), _remarked(checks, list(doubts), remedy)


def _for_the_best(
    fit: Fit, best: Explanation, checks: Checks, alpha: float, order: Any, is_narrow: bool
) -> tuple[Advice, Checks]:
    if best.finding:
        checks = checks | {best.answers[0]: checks[best.answers[0]].with_finding(best.finding)}
    advice, left = _advice_of(best, fit), {}
    sentences = [f"There is evidence of {faults(checks)}.", advice.reason]
    if line := best.leftover():
        left = residual_checks(line, alpha) | {"independence": check_independence(line, alpha, order)}
        outcome = f"evidence of {faults(left)} remains" if concerns_of(left) else _NOTHING_LEFT
        sentences.append(f"{best.remedied}, {outcome}.")
    if is_narrow:
        sentences.append("The case for this is not strong, so see whether the plots agree.")
    own = next(name for name in best.answers if checks[name].verdict == "concern")
    echoes = [name for name in concerns_of(checks) if name != own and name not in concerns_of(left)]
    if advice.kind == "points":
        echoes = [name for name in echoes if name != "influence"]
    remedy = f"This may only be an echo of {best.cause}. Deal with that first."
    return replace(advice, reason=" ".join(sentences)), _remarked(checks, echoes, remedy)


def _remarked(checks: Checks, names: list[str], remedy: str) -> Checks:
    return checks | {name: replace(checks[name], remedy=remedy) for name in names}


def _advice_of(rival: Explanation, fit: Fit) -> Advice:
    advice = rival.advise()
    if fit.intercept:
        return advice
    # The rivals all have an intercept, and most remedies need one.
    free = _WITH_INTERCEPT.code
    code = advice.code if advice.rows else advice.code.replace("(fit", f"({free}").replace("fit.tr", f"{free}.tr")
    reason = advice.reason.replace("(fit)", f"({free})")
    if advice.remedy and code != advice.code:
        advice = replace(advice, remedy=_WITH_INTERCEPT.then(Call(code, advice.remedy)).run)
    return replace(advice, code=code, reason=f"{reason} This was judged with an intercept in the model.")


def _runner_up(fit: Fit, first: Advice, close: list[Explanation]) -> Iterator[Advice]:
    """Another kind of explanation is worth more to the reader than a variant of the first."""
    others = [advice for rival in close if (advice := _advice_of(rival, fit)).action != first.action]
    others = [advice for advice in others if not set(advice.rows) & set(first.rows)]
    opening = "If you can see the fault" if first.kind == "carry on" else "Or, as a close runner-up"
    for advice in sorted(others, key=lambda advice: advice.kind == first.kind)[:1]:
        action = advice.action.partition(": ")[2] if advice.kind == "transform" else advice.action
        yield replace(advice, action=f"{opening}, {action[0].lower()}{action[1:]}")


def _afterwards(fit: Fit, advice: list[Advice], checks: Checks) -> Iterator[Advice]:
    """Concerns that the advice so far has not spoken of."""
    first, concerns = advice[0], concerns_of(checks)
    point = _suspect(fit, checks)
    if point is not None and not any(fit.rows.kept[point] + 1 in given.rows for given in advice):
        if first.kind in ("carry on", "skewed", "tails"):
            yield from [remedies.for_influence(fit, point)] if "influence" in concerns else []
        else:
            yield remedies.for_point_afterwards(fit, point)
    if "independence" in concerns and not {"carry on", "dependence"} & {given.kind for given in advice}:
        reason = "A fault in the model can make neighbouring residuals alike, so the dependence may go with it."
        yield Advice("Then test for dependence again.", reason, ("2.5", "5.3"), kind="dependence")


def _suspect(fit: Fit, checks: Checks) -> int | None:
    if checks["influence"].verdict == "concern":
        return influential_point(fit)
    test = checks["outliers"].tests.get("outlier")
    return getattr(test, "position", None) if test is not None and test.reject else None
