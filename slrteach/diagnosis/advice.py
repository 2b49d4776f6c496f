"""Turn the ranking of the rivals into advice: what to do first, a close second, and what comes afterwards."""

from collections.abc import Iterator
from dataclasses import replace
from itertools import chain, islice
from typing import Any

import numpy as np

from slrteach.diagnosis import remedy_errors, remedy_points, remedy_shapes
from slrteach.diagnosis.calls import ITSELF, first_that_works, method
from slrteach.diagnosis.contest import Contest, Entry, ranking
from slrteach.diagnosis.explanation import SHARE_OF_ALPHA
from slrteach.diagnosis.points import LARGE_COOKS_DISTANCE, influential_point
from slrteach.diagnosis.remarks import opening, reasoned, remarked, with_echo, without_repeats
from slrteach.diagnosis.remedies import Advice, doing
from slrteach.diagnosis.residual_checks import Checks, concerns_of, faults, is_borderline, is_strong
from slrteach.diagnosis.subject import Subject
from slrteach.stats.influence import FULL_LEVERAGE, cooks_distances, leverages, studentized
from slrteach.stats.outlier_test import OutlierTest
from slrteach.stats.plumbing.rounding import is_constant
from slrteach.stats.regression import LeastSquares

# Scores nearer than this are a close call: one explanation is less than about seven times as likely as the other.
CLOSE = 4
ROOM_TO_SPARE = 1
# A remedy with this share of the best score does most of the good.
NEARLY = 0.8
# With this much leverage one point all but sets the slope, and no check can tell whether it is right.
RULING_LEVERAGE = 0.98
# A point with this Cook's distance moves the estimates far outside their 95% confidence region.
RULING_COOKS_DISTANCE = 10
_NOTHING_LEFT = "the tests of shape, spread and normality find nothing of concern"
_STILL_BENT = "the usual tests find nothing, but another shape would still fit clearly better"
_LOOK_ANYWAY = "That is no proof of the assumptions, so look at the plots for anything that the tests miss."


def plan(subject: Subject, checks: Checks, alpha: float, order: Any) -> tuple[list[Advice], Checks]:
    """The advice, most urgent first, and the checks with what the comparison has shown about them."""
    if (unsuitable := _unsuitable(subject, checks)) is not None:
        return [unsuitable], without_repeats(checks, [unsuitable])
    base = subject if subject.start is ITSELF else Subject(subject.start(subject.given))
    ranked = [] if base.line.is_exact else ranking(Contest(base, checks, alpha, order))
    best, stays = _chosen(ranked, checks, alpha), None
    if best is None:
        first, checks = _for_no_rival(subject, checks, alpha)
        advice = [first, *_runner_up(subject, first, ranked, 0)]
    elif best.point is not None:
        advice, checks = _for_a_pair(subject, best, best.point, checks)
    else:
        (first, checks), stays = _for_the_best(subject, best, checks), best.outlier
        others = chain(_plainer_scale(subject, best, ranked), _runner_up(subject, first, ranked, best.merit))
        advice = [first, *islice(others, 1)]
    advice = [*advice, *_afterwards(subject, advice, checks, stays)]
    return advice, without_repeats(checks, advice)


def point_beneath(subject: Subject, own: list[Advice], beneath: list[Advice]) -> list[Advice] | None:
    """A sandwich or a robust line only allows for a fault, and so can blur a wrong value and what it hides.

    `beneath` is the advice for the model that the remedy was put on. If that blames one point, the point comes first.
    """
    first, *rest = beneath
    hidden = [advice for advice in rest[:1] if advice.action.startswith("Then, without it")]
    is_bent = any(advice.kind in ("transform", "curve") for advice in hidden)
    if first.kind != "points" or len(first.rows) != 1 or (own[0].kind == "carry on" and not is_bent):
        return None
    position = np.flatnonzero(subject.own.rows.kept + 1 == first.rows[0])
    point = remedy_points.for_points(subject, position)
    if not is_bent:
        return [point]
    reason = "It hides a wrong shape or scale, so diagnose again without it."
    return [reasoned(point, point.reason, reason)]


def _unsuitable(subject: Subject, checks: Checks) -> Advice | None:
    """Cases in which the residuals cannot guide the choice of a remedy."""
    fit, y, y_name = subject.checked, subject.plain.y, subject.plain.y_variable.name
    if fit.is_exact:
        cause = f"{y_name} is constant" if is_constant(y) else f"The {subject.noun} passes through every point"
        reason = f"{cause}, so there are no residuals to check. Was {y_name} measured, or calculated from X?"
        return Advice("Check that these are the right columns.", reason, kind="data")
    if checks["linearity"].sections == ("7.1",) and fit.df > 1:
        reason = "The best straight line misses the origin, perhaps through a curve. Forcing it distorts every check."
        advice = Advice("Fit again with an intercept.", reason, ("7.1",), kind="intercept")
        return doing(first_that_works(subject.given, subject.with_intercept), advice)
    if fit.n < 4 or fit.df < 2 or first_that_works(subject.given, subject.start) is None:
        points = "Three points are" if fit.n == 3 else f"For this {subject.noun}, {fit.n} points are"
        return Advice("Collect more data.", f"{points} too few to check any assumption.", kind="data")
    if fit.n > 4 and ((y == y.min()) | (y == y.max())).all():
        reason = (
            f"{y_name} takes only two values, so its errors cannot be normal, and no transformation will help. "
            "If it records yes or no, the usual model is logistic regression, which is beyond this course."
        )
        return Advice("Use another kind of model.", reason, kind="data")
    return None


def _chosen(ranked: list[Entry], checks: Checks, alpha: float) -> Entry | None:
    """On borderline evidence a rival must win with room to spare. On strong evidence it need only come close."""
    if is_borderline(checks, alpha):
        return ranked[0] if ranked and ranked[0].score > ROOM_TO_SPARE else None
    if ranked and ranked[0].wins:
        return ranked[0]
    doubts = [name for name in concerns_of(checks) if name != "influence"]
    strong = {name for name in doubts if is_strong(checks[name], alpha)} or set(doubts)
    return next((entry for entry in ranked if entry.score > -CLOSE and strong & set(entry.rival.answers)), None)


def _ruling_point(subject: Subject, checks: Checks, alpha: float) -> int | None:
    """A point with so much say that nothing can be trusted until it has been checked."""
    if checks["influence"].verdict != "concern" or not isinstance(fit := subject.own, LeastSquares):
        return None
    # The outermost point of a curve often has great leverage. That is a warning, but says nothing against the curve.
    is_line, h = subject.noun == "line", leverages(fit)
    if h.max() >= (RULING_LEVERAGE if is_line else FULL_LEVERAGE):
        return int(h.argmax())
    # Two warnings that point the same way are no longer borderline.
    doubts = {name: checks[name].smallest_pvalue for name in concerns_of(checks) if checks[name].tests}
    is_doubted = any(p < alpha * (0.5 if name == "outliers" else SHARE_OF_ALPHA) for name, p in doubts.items())
    distances, limit = cooks_distances(fit), LARGE_COOKS_DISTANCE if is_doubted else RULING_COOKS_DISTANCE
    point = int(distances.argmax())
    return point if distances[point] > limit and (is_line or abs(studentized(fit)[point]) > 2) else None


def _for_no_rival(subject: Subject, checks: Checks, alpha: float) -> tuple[Advice, Checks]:
    doubts = [name for name in concerns_of(checks) if name != "influence"]
    if (point := _ruling_point(subject, checks, alpha)) is not None:
        return remedy_points.for_points(subject, np.array([point]), leans=True), with_echo(checks, doubts, "one point")
    if [name for name in doubts if is_strong(checks[name], alpha)] == ["normality"]:
        return remedy_errors.for_tails(subject, "do not look normal"), checks
    if not is_borderline(checks, alpha):
        return remedy_shapes.for_no_explanation(subject, _evidence(subject, checks)), checks
    reason, verdict = _LOOK_ANYWAY, "the tests found no evidence against it"
    if doubts:
        verdict = f"the evidence of {faults(checks)} is borderline"
        reason = f"Among this many tests a sound model can fail one or two, and no remedy fits clearly better. {reason}"
    elif any(check.verdict == "slight" for check in checks.values()):
        verdict = "the departures found are slight beside the scatter"
    advice = Advice(
        f"Carry on with this {subject.noun}: {verdict}.", reason, ("2.6",) if doubts else (), kind="carry on"
    )
    return advice, remarked(checks, doubts, "may be chance, so see whether the plots agree.")


def _evidence(subject: Subject, checks: Checks) -> str:
    return f"{'After the remedy there' if subject.applied else 'There'} is evidence of {faults(checks)}."


def _for_the_best(subject: Subject, best: Entry, checks: Checks) -> tuple[Advice, Checks]:
    checks = best.rival.shown_in(checks)
    advice = _for_what_was_given(subject, best.advice)
    sentences = [_evidence(subject, checks), advice.reason, _what_is_left(best)]
    if best.score < CLOSE / 2:
        sentences.append("The case for this is not strong, so see whether the plots agree.")
    own = [next(name for name in best.rival.answers if checks[name].verdict == "concern"), *concerns_of(best.left)]
    own += ["influence"] if advice.kind == "points" else []
    echoes = [name for name in concerns_of(checks) if name not in own]
    return reasoned(advice, *sentences), with_echo(checks, echoes, best.rival.cause)


def _for_a_pair(subject: Subject, pair: Entry, point: Entry, checks: Checks) -> tuple[list[Advice], Checks]:
    """One point hides another fault, or would lead to the wrong remedy for it."""
    first, second, rest = point.advice, pair.advice, pair.rival.shown_in(pair.contest.checks)
    name = subject.plain.rows.name(int(np.argmax(subject.plain.rows.kept + 1 == first.rows[0])))
    own = next(name for name in pair.rival.answers if rest[name].verdict == "concern")
    if checks[own].verdict != "concern":
        checks = checks | {own: checks[own].with_hidden(rest[own], name)}
    if checks["outliers"].verdict != "concern":
        checks = checks | {"outliers": checks["outliers"].with_finding(f"Far from a better model: {name}")}
    first = reasoned(first, first.reason, f"It is not the only fault: without it, there is evidence of {faults(rest)}.")
    second = doing(second.remedy and method("without", first.rows[0]).then(second.remedy), second)
    second = replace(second, reason=second.reason.replace("(fit)", f"({first.code})"))
    second = _for_what_was_given(subject, second)
    second = reasoned(opening("Then, without it", second), second.reason, _what_is_left(pair))
    explained = (own, "outliers", "influence", *concerns_of(pair.left))
    return [first, second], with_echo(
        checks, [name for name in concerns_of(checks) if name not in explained], "these two faults"
    )


def _what_is_left(entry: Entry) -> str:
    """As the next diagnosis would find it."""
    if not entry.left or (entry.advice.kind == "unclear" and entry.advice.remedy is None):
        return ""
    left = [name for name in concerns_of(entry.left) if name not in entry.contest.subject.excuses]
    if left:
        how_much = "borderline " if is_borderline(entry.left, entry.contest.alpha) else ""
        return f"{entry.rival.remedied}, {how_much}evidence of {faults(entry.left, left)} remains."
    return f"{entry.rival.remedied}, {_STILL_BENT if entry.leaves_a_shape else _NOTHING_LEFT}."


def _for_what_was_given(subject: Subject, advice: Advice) -> Advice:
    """The rivals may have started from another model: one with an intercept, or the line behind a robust one."""
    if (start := subject.start) is ITSELF:
        return advice
    note = "This was judged on the plain line." if subject.given.intercept else "This was judged with an intercept."
    needs_no_intercept = bool(advice.rows) or advice.kind in ("weights", "sandwich")
    if advice.remedy and needs_no_intercept and first_that_works(subject.given, advice.remedy):
        return reasoned(advice, advice.reason, note)
    if advice.remedy is None and subject.applied and advice.code:
        advice = replace(advice, code=advice.code.replace("(fit)", f"({start.code})"))
    advice = doing(advice.remedy and start.then(advice.remedy), advice)
    return reasoned(advice, advice.reason.replace("(fit", f"({start.code}"), note)


def _plainer_scale(subject: Subject, best: Entry, ranked: list[Entry]) -> Iterator[Advice]:
    """The log, if it does nearly as much as a power that is hard to explain."""
    how = best.advice.transformation
    for entry in ranked if how.get("y", "log") not in ("log", "sqrt") else []:
        if entry.rival.transformation == how | {"y": "log"} and entry.score > NEARLY * best.score:
            advice = _for_what_was_given(subject, entry.advice)
            yield opening(
                "Or, for a scale that is easier to explain", advice, _for_what_was_given(subject, best.advice)
            )


def _runner_up(subject: Subject, first: Advice, ranked: list[Entry], merit: float) -> Iterator[Advice]:
    """Another kind of explanation is worth more to the reader than a variant of the first."""
    if first.kind == "unclear":  # it says that there is none
        return
    others = [
        _for_what_was_given(subject, entry.advice)
        for entry in ranked
        if entry.merit > merit - CLOSE and not entry.point
    ]
    others = [advice for advice in others if advice.action != first.action and not set(advice.rows) & set(first.rows)]
    others = [advice for advice in others if not {advice.kind, first.kind} <= {"skewed", "tails"}]
    words = "If the plots show the fault too" if first.kind == "carry on" else "Or, as a close runner-up"
    for advice in sorted(others, key=lambda advice: advice.kind == first.kind)[:1]:
        yield opening(words, advice, first)


def _afterwards(subject: Subject, advice: list[Advice], checks: Checks, stays: OutlierTest | None) -> Iterator[Advice]:
    """Concerns that the advice so far has not spoken of."""
    kinds, concerns = [given.kind for given in advice], concerns_of(checks)
    stays = stays if stays is not None and stays.reject and "outliers" not in subject.excuses else None
    rows, point = (stays.fit.rows, stays.position) if stays else (subject.own.rows, _suspect(subject, checks))
    if point is not None and not any(rows.kept[point] + 1 in given.rows for given in advice):
        if stays:
            yield remedy_points.for_point_that_stays(rows.name(point), int(rows.kept[point]) + 1)
        elif kinds[0] not in ("carry on", "skewed", "tails"):
            yield remedy_points.for_point_afterwards(rows.name(point), int(rows.kept[point]) + 1)
        elif "influence" in concerns:
            yield remedy_points.for_influence(subject, point)
    if "independence" in concerns and not {"carry on", "dependence", "unclear"} & set(kinds):
        reason = "A fault in the model can make neighbouring residuals alike, so the dependence may go with it."
        yield Advice("Then test for dependence again.", reason, ("2.5", "5.3"), kind="dependence")


def _suspect(subject: Subject, checks: Checks) -> int | None:
    if checks["influence"].verdict == "concern" and isinstance(subject.own, LeastSquares):
        return influential_point(subject.own)
    test = checks["outliers"].tests.get("outlier")
    return test.position if isinstance(test, OutlierTest) and test.reject else None
