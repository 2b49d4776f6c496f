"""Turn the ranking of the rivals into advice: what to do first, a close second, and what comes afterwards."""

from collections.abc import Iterator
from dataclasses import replace
from itertools import chain, islice
from typing import Any

import numpy as np

from slrteach.diagnosis import remedies
from slrteach.diagnosis.calls import method
from slrteach.diagnosis.contest import Contest, Entry, ranking
from slrteach.diagnosis.explanation import SHARE_OF_ALPHA
from slrteach.diagnosis.points import LARGE_COOKS_DISTANCE, influential_point, row_numbers
from slrteach.diagnosis.remedies import Advice
from slrteach.diagnosis.residual_checks import Checks, concerns_of, faults, is_borderline, is_strong
from slrteach.display.text import listed
from slrteach.stats.fit import Fit
from slrteach.stats.influence import cooks_distances, leverages
from slrteach.stats.outlier_test import OutlierTest
from slrteach.stats.plumbing.rounding import is_constant

# Scores nearer than this are a close call: one explanation is less than about seven times as likely as the other.
CLOSE = 4
# A remedy with this share of the best score does most of the good.
NEARLY = 0.8
# With this much leverage one point all but sets the slope, and no check can tell whether it is right.
RULING_LEVERAGE = 0.98
# A point with this Cook's distance moves the estimates far outside their 95% confidence region.
RULING_COOKS_DISTANCE = 10
_WITH_INTERCEPT = method("with_values", intercept=True)
_NOTHING_LEFT = "the tests of shape, spread and normality find nothing of concern"
_LOOK_ANYWAY = "That is no proof of the assumptions, so look at the plots for anything that the tests miss."
_ECHOES = {"independence": "the dependence", "outliers": "the outlier", "influence": "the influential point"}


def plan(fit: Fit, checks: Checks, alpha: float, order: Any) -> tuple[list[Advice], Checks]:
    """The advice, most urgent first, and the checks with what the comparison has shown about them."""
    if (unsuitable := _unsuitable(fit, checks)) is not None:
        return [unsuitable], checks
    free = fit if fit.intercept else fit.with_values(intercept=True)
    ranked = ranking(Contest(free, checks, alpha, order))
    best = ranked[0] if ranked and ranked[0].wins else _nearly_best(ranked, checks, alpha)
    if best is None:
        first, checks = _for_no_rival(fit, checks, alpha)
        advice = [first, *_runner_up(fit, first, ranked, 0)]
    elif best.point is not None:
        advice, checks = _for_a_pair(fit, best, best.point, checks)
    else:
        first, checks = _for_the_best(fit, best, checks)
        advice = [
            first,
            *islice(chain(_plainer_scale(fit, best, ranked), _runner_up(fit, first, ranked, best.merit)), 1),
        ]
    advice += _afterwards(fit, advice, checks, (best and not best.point and best.outlier) or None)
    return advice, _without_repeats(checks, advice)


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


def _nearly_best(ranked: list[Entry], checks: Checks, alpha: float) -> Entry | None:
    """When the tests leave little doubt of a fault, a rival that answers it need only come close to the fit."""
    if is_borderline(checks, alpha):
        return None
    doubts = [name for name in concerns_of(checks) if name != "influence"]
    strong = {name for name in doubts if is_strong(checks[name], alpha)} or set(doubts)
    return next((entry for entry in ranked if entry.score > -CLOSE and strong & set(entry.rival.answers)), None)


def _ruling_point(fit: Fit, checks: Checks, alpha: float) -> int | None:
    """A point with so much say that nothing can be trusted until it has been checked."""
    if checks["influence"].verdict != "concern":
        return None
    if (h := leverages(fit)).max() >= RULING_LEVERAGE:
        return int(h.argmax())
    distances = cooks_distances(fit)
    # Two warnings that point the same way are no longer borderline.
    doubts = {name: checks[name].smallest_pvalue for name in concerns_of(checks) if checks[name].tests}
    is_doubted = any(p < alpha * (0.5 if name == "outliers" else SHARE_OF_ALPHA) for name, p in doubts.items())
    return (
        int(distances.argmax())
        if distances.max() > (LARGE_COOKS_DISTANCE if is_doubted else RULING_COOKS_DISTANCE)
        else None
    )


def _for_no_rival(fit: Fit, checks: Checks, alpha: float) -> tuple[Advice, Checks]:
    doubts = [name for name in concerns_of(checks) if name != "influence"]
    if (point := _ruling_point(fit, checks, alpha)) is not None:
        return remedies.for_points(fit, np.array([point]), leans=True), _with_echo(checks, doubts, "one point")
    if [name for name in doubts if is_strong(checks[name], alpha)] == ["normality"]:
        return remedies.for_tails(fit, "do not look normal"), checks
    if not is_borderline(checks, alpha):
        return remedies.for_no_explanation(faults(checks)), checks
    reason, verdict = _LOOK_ANYWAY, "the tests found no evidence against it"
    if doubts:
        verdict = f"the evidence of {faults(checks)} is borderline"
        reason = f"Among this many tests a sound model can fail one or two, and no remedy fits clearly better. {reason}"
    elif any(check.verdict == "slight" for check in checks.values()):
        verdict = "the departures found are slight beside the scatter"
    elif "influence" in concerns_of(checks):
        verdict = "the tests found no evidence against it, though one point has a large say"
    advice = Advice(f"Carry on with this line: {verdict}.", reason, ("2.6",) if doubts else (), kind="carry on")
    return advice, _remarked(checks, doubts, "may be chance, so see whether the plots agree.")


def _for_the_best(fit: Fit, best: Entry, checks: Checks) -> tuple[Advice, Checks]:
    checks = best.rival.shown_in(checks)
    advice = _advice_of(best, fit)
    sentences = [f"There is evidence of {faults(checks)}.", advice.reason, _what_is_left(best)]
    if best.score < CLOSE / 2:
        sentences.append("The case for this is not strong, so see whether the plots agree.")
    own = [next(name for name in best.rival.answers if checks[name].verdict == "concern"), *concerns_of(best.left)]
    own += ["influence"] if advice.kind == "points" else []
    echoes = [name for name in concerns_of(checks) if name not in own]
    return _reasoned(advice, *sentences), _with_echo(checks, echoes, best.rival.cause)


def _for_a_pair(fit: Fit, pair: Entry, point: Entry, checks: Checks) -> tuple[list[Advice], Checks]:
    """One point hides another fault, or would lead to the wrong remedy for it."""
    position = np.setdiff1d(fit.rows.kept, pair.contest.fit.rows.kept)
    position = np.flatnonzero(fit.rows.kept == position[0])
    name = fit.rows.name(position[0])
    rest = pair.rival.shown_in(point.left)
    own = next(name for name in pair.rival.answers if rest[name].verdict == "concern")
    if checks[own].verdict != "concern":
        checks = checks | {own: checks[own].with_hidden(rest[own], name)}
    if checks["outliers"].verdict != "concern":
        checks = checks | {"outliers": checks["outliers"].with_finding(f"Far from a better model: {name}")}
    first = _advice_of(point, fit)
    first = _reasoned(
        first, first.reason, f"It is not the only fault: without it, there is evidence of {faults(rest)}."
    )
    second = pair.advice
    if second.remedy is not None:
        second = remedies.doing(method("without", row_numbers(fit, position)[0]).then(second.remedy), second)
    second = _with_intercept(second, fit, is_said=True)
    second = _reasoned(_opening("Then, without it", second), second.reason, _what_is_left(pair))
    echoes = [
        name for name in concerns_of(checks) if name not in (own, "outliers", "influence", *concerns_of(pair.left))
    ]
    return [first, second], _with_echo(checks, echoes, "these two faults")


def _what_is_left(entry: Entry) -> str:
    outcome = f"evidence of {faults(entry.left)} remains" if concerns_of(entry.left) else _NOTHING_LEFT
    return f"{entry.rival.remedied}, {outcome}." if entry.left else ""


def _reasoned(advice: Advice, *sentences: str) -> Advice:
    return replace(advice, reason=" ".join(filter(None, sentences)))


def _with_echo(checks: Checks, names: list[str], cause: str) -> Checks:
    return _remarked(checks, names, f"may only be an echo of {cause}. Follow the advice first.")


def _remarked(checks: Checks, names: list[str], remark: str) -> Checks:
    """A remark that holds for several checks takes the place of their remedies, and is made under the first."""
    others = [_ECHOES.get(name) or f"the {faults({name: checks[name]})}" for name in names[1:]]
    remedy = f"This, like {listed(others)} below, {remark}" if others else f"This {remark}"
    return checks | {name: replace(checks[name], remedy=remedy if name == names[0] else "") for name in names}


def _without_repeats(checks: Checks, advice: list[Advice]) -> Checks:
    """The advice may already have said what leaving out the influential point does."""
    meaning, without, effect = checks["influence"].meaning.partition(" Without it ")
    if without and any(f"Without it {effect}" in each.reason for each in advice):
        return checks | {"influence": replace(checks["influence"], meaning=meaning)}
    return checks


def _advice_of(entry: Entry, fit: Fit) -> Advice:
    return _with_intercept(entry.advice, fit)


def _with_intercept(advice: Advice, fit: Fit, is_said: bool = False) -> Advice:
    if fit.intercept:
        return advice
    # The rivals all have an intercept, and most remedies need one.
    if advice.remedy is not None and not advice.rows:
        advice = remedies.doing(_WITH_INTERCEPT.then(advice.remedy), advice)
    reason = advice.reason.replace("(fit)", f"({_WITH_INTERCEPT.code})")
    return _reasoned(advice, reason, "" if is_said else "This was judged with an intercept in the model.")


def _opening(words: str, advice: Advice) -> Advice:
    action = advice.action.partition(": ")[2] if advice.kind == "transform" else advice.action
    action = action.partition(", but ")[2] if advice.kind in ("skewed", "tails") else action
    return replace(advice, action=f"{words}, {action[0].lower()}{action[1:]}")


def _plainer_scale(fit: Fit, best: Entry, ranked: list[Entry]) -> Iterator[Advice]:
    """The log, if it does nearly as much as a power that is hard to explain."""
    how = best.advice.transformation
    if how.get("y", "log") not in ("log", "sqrt"):
        for entry in ranked:
            if entry.rival.is_smooth and entry.score > NEARLY * best.score:
                if entry.advice.transformation == how | {"y": "log"}:
                    yield _opening("Or, for a scale that is easier to explain", _advice_of(entry, fit))


def _runner_up(fit: Fit, first: Advice, ranked: list[Entry], merit: float) -> Iterator[Advice]:
    """Another kind of explanation is worth more to the reader than a variant of the first."""
    if first.kind == "unclear":  # it says that there is none
        return
    others = [_advice_of(entry, fit) for entry in ranked if entry.merit > merit - CLOSE]
    others = [advice for advice in others if advice.action != first.action and not set(advice.rows) & set(first.rows)]
    others = [advice for advice in others if not {advice.kind, first.kind} <= {"skewed", "tails"}]
    words = "If the plots show the fault too" if first.kind == "carry on" else "Or, as a close runner-up"
    for advice in sorted(others, key=lambda advice: advice.kind == first.kind)[:1]:
        new = [sentence for sentence in advice.reason.removesuffix(".").split(". ") if sentence not in first.reason]
        yield replace(_opening(words, advice), reason=f"{'. '.join(new)}." if new else "")


def _afterwards(fit: Fit, advice: list[Advice], checks: Checks, stays: OutlierTest | None) -> list[Advice]:
    """Concerns that the advice so far has not spoken of."""
    first, concerns, more = advice[0], concerns_of(checks), []
    point = stays.position if stays and stays.reject else _suspect(fit, checks)
    if point is not None and not any(fit.rows.kept[point] + 1 in given.rows for given in advice):
        if stays and stays.reject:
            more.append(remedies.for_point_that_stays(fit, point))
        elif first.kind in ("carry on", "skewed", "tails"):
            more += [remedies.for_influence(fit, point)] if "influence" in concerns else []
        else:
            more.append(remedies.for_point_afterwards(fit, point))
    if "independence" in concerns and not {"carry on", "dependence"} & {given.kind for given in advice}:
        reason = "A fault in the model can make neighbouring residuals alike, so the dependence may go with it."
        more.append(Advice("Then test for dependence again.", reason, ("2.5", "5.3"), kind="dependence"))
    return more


def _suspect(fit: Fit, checks: Checks) -> int | None:
    if checks["influence"].verdict == "concern":
        return influential_point(fit)
    test = checks["outliers"].tests.get("outlier")
    return getattr(test, "position", None) if test is not None and test.reject else None
