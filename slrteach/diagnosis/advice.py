"""Decide what to do first. One fault often sets off several tests, so look for the cause that explains the most."""

from dataclasses import dataclass, replace
from typing import Any

from slrteach.diagnosis import remedies
from slrteach.diagnosis.check import Check
from slrteach.diagnosis.linearity import is_bent, quadratic_mse
from slrteach.diagnosis.points import influential_point, is_remote, without
from slrteach.diagnosis.remedies import Advice
from slrteach.diagnosis.residual_checks import FAULTS, concerns_of, faults, residual_checks, smallest_pvalue
from slrteach.diagnosis.scales import mending_y
from slrteach.stats.durbin_watson import DurbinWatson, durbin_watson_d
from slrteach.stats.fit import Fit
from slrteach.stats.outlier_test import OutlierTest, outlier_test
from slrteach.stats.plumbing.rounding import is_constant

# A lone p-value above this share of α is the kind that several tests throw up by chance.
BORDERLINE = 0.2
MOST_OUTLIERS = 4


@dataclass(frozen=True)
class Plan:
    advice: list[Advice]
    # The checks that may only be echoes of the first trouble, and what to call that trouble.
    echoes: tuple[str, ...] = ()
    cause: str = ""


def suspect_point(fit: Fit, checks: dict[str, Check]) -> int | None:
    return influential_point(fit) if checks["influence"].verdict == "concern" else _outlier(checks)


def _outlier(checks: dict[str, Check]) -> int | None:
    test = checks["outliers"].tests.get("outlier")
    return test.position if isinstance(test, OutlierTest) and test.reject else None


def plan(fit: Fit, checks: dict[str, Check], alpha: float, order: Any) -> Plan:
    if (unsuitable := _unsuitable(fit, checks)) is not None:
        return Plan([unsuitable])
    concerns = concerns_of(checks)
    if not concerns:
        return Plan([_carry_on(checks)])
    result = _for_shape_and_points(fit, checks, alpha)
    if "independence" in concerns:
        result = _with_dependence(result, fit, checks, order)
    lone = checks[concerns[0]]
    if len(concerns) == 1 and smallest_pvalue(lone) > BORDERLINE * alpha:
        action = f"Look at the plots before you act: the one concern ({lone.title.lower()}) is borderline."
        reason = "Among this many tests, a sound model often fails one narrowly. Go on only if you can see the fault."
        result = replace(result, advice=[Advice(action, reason, ("2.6",)), *result.advice])
    return result


def _unsuitable(fit: Fit, checks: dict[str, Check]) -> Advice | None:
    """Cases in which the residuals cannot guide the choice of a remedy."""
    y_name = fit.y_variable.name
    if fit.is_exact:
        cause = f"{y_name} is constant" if is_constant(fit.y) else "The line passes through every point"
        reason = f"{cause}, so there are no residuals to check. Was {y_name} measured, or calculated from X?"
        return Advice("Check that these are the right columns.", reason)
    if fit.df < 2:
        return Advice("Collect more data.", "Three points are too few to check any assumption.")
    if fit.n > 4 and ((fit.y == fit.y.min()) | (fit.y == fit.y.max())).all():
        reason = (
            f"{y_name} takes only two values, so its errors cannot be normal, and no transformation will help. "
            "If it records yes or no, the usual model is logistic regression, which is beyond this course."
        )
        return Advice("Use another kind of model.", reason)
    if checks["linearity"].sections == ("7.1",):
        reason = "The data do not head for the origin. Forcing the line through it distorts every other check."
        return Advice("Fit again with an intercept.", reason, ("7.1",))
    return None


def _carry_on(checks: dict[str, Check]) -> Advice:
    reason = "That is no proof of the assumptions, so look at the plots for anything that the tests miss."
    if any(check.verdict == "slight" for check in checks.values()):
        return Advice("Carry on with this line: the departures found are slight beside the scatter.", reason)
    return Advice("Carry on with this line: the checks found no evidence against it.", reason)


def _for_shape_and_points(fit: Fit, checks: dict[str, Check], alpha: float) -> Plan:
    shape = [name for name in concerns_of(checks) if name in FAULTS]
    point, outlier = suspect_point(fit, checks), _outlier(checks)
    if point is not None and _explains_all(fit, checks, alpha, point, shape):
        return _for_one_point(fit, checks, alpha, point, shape)
    if not shape:
        return Plan([])
    advice, cause = _for_shape(fit, checks, alpha, shape)
    echoes = tuple(name for name in concerns_of(checks) if name not in (cause, "independence"))
    if point is not None and not advice[0].transformation:
        if few := _few_outliers(fit, checks, alpha):
            return Plan([remedies.for_several_points(fit, few, faults(checks))], tuple(shape), "a few outliers")
        if _is_gross(fit, checks, point):
            return Plan([remedies.for_point(fit, point, is_outlier=point == outlier), *advice])
    if point is not None:
        advice.append(remedies.for_point_afterwards(fit, point))
    return Plan(advice, echoes, "the wrong scale" if "y" in advice[0].transformation else FAULTS[cause])


def _for_shape(fit: Fit, checks: dict[str, Check], alpha: float, shape: list[str]) -> tuple[list[Advice], str]:
    """The advice, and the check that it answers. The lack-of-fit test alone may only be sensing an uneven spread."""
    if "linearity" in shape and (is_bent(checks["linearity"]) or "variance" not in shape):
        return remedies.for_curvature(fit, alpha, checks), "linearity"
    if "variance" in shape:
        return remedies.for_variance(fit, alpha, checks), "variance"
    return [remedies.for_normality(fit, alpha, checks)], "normality"


def _for_one_point(fit: Fit, checks: dict[str, Check], alpha: float, point: int, shape: list[str]) -> Plan:
    explains = faults(checks) if shape and without(fit, point) else ""
    advice = [remedies.for_point(fit, point, is_outlier=point == _outlier(checks), explains=explains)]
    if shape and (new_y := mending_y(fit, alpha)) is not None and not new_y.concerns:
        advice.append(remedies.alternative(fit, new_y, checks, "If the point is right, try"))
    if (outlier := _outlier(checks)) is not None and outlier != point:
        advice.append(remedies.for_point_afterwards(fit, outlier))
    return Plan(advice, tuple(shape), "one point")


def _few_outliers(fit: Fit, checks: dict[str, Check], alpha: float) -> list[int]:
    """The outliers, taken one at a time, if there are only a few and nothing is wrong without them."""
    rest: Fit | None = fit
    rows: list[int] = []
    while rest is not None and len(rows) < min(MOST_OUTLIERS, fit.n // 8) and not rest.is_exact:
        if not (test := outlier_test(rest, alpha=alpha)).reject:
            break
        rows.append(rest.rows.kept[test.position])
        rest = without(rest, test.position)
    if (
        rest is None
        or len(rows) < 2
        or _bend_fits_better(fit, checks, rest)
        or concerns_of(residual_checks(rest, alpha))
    ):
        return []
    return fit.rows.kept.searchsorted(rows).tolist()


def _bend_fits_better(fit: Fit, checks: dict[str, Check], others: Fit) -> bool:
    """Losing a point can cost a real curve its significance, so set the two explanations against each other."""
    return checks["linearity"].verdict == "concern" and quadratic_mse(fit, checks["linearity"]) < others.mse


def _explains_all(fit: Fit, checks: dict[str, Check], alpha: float, point: int, shape: list[str]) -> bool:
    others = without(fit, point)
    if others is None or not shape:
        return True
    if _bend_fits_better(fit, checks, others) and not is_remote(fit, point):
        return False
    return not set(shape) & set(concerns_of(residual_checks(others, alpha)))


def _is_gross(fit: Fit, checks: dict[str, Check], point: int) -> bool:
    """Does this point make up most of SSE, and more than a bend would?"""
    others = without(fit, point)
    return others is not None and others.sse < fit.sse / 2 and not _bend_fits_better(fit, checks, others)


def _with_dependence(so_far: Plan, fit: Fit, checks: dict[str, Check], order: Any) -> Plan:
    test = checks["independence"].tests["durbin_watson"]
    assert isinstance(test, DurbinWatson)
    if checks["linearity"].verdict == "concern" and test.reject and (parabola := remedies.parabola_of(fit)):
        # Where X grows with time, a missed curve makes neighbouring residuals alike.
        d = durbin_watson_d(parabola.solution.residuals[fit.rows.time_order(order)[0]])
        if parabola.sse < fit.sse / 2 or d > test.d_lower:
            reason = "A missed curve can make neighbouring residuals alike, so the dependence may go with it."
            again = Advice("Then test for dependence again.", reason, ("2.5", "5.3"))
            return replace(so_far, advice=[*so_far.advice, again], echoes=(*so_far.echoes, "independence"))
    dependence = remedies.for_dependence(others_too=bool(so_far.advice))
    if so_far.cause == "one point":
        return replace(so_far, advice=[*so_far.advice, dependence])
    shape = tuple(name for name in concerns_of(checks) if name in FAULTS)
    later = [replace(advice, action=f"If need be after that, {_lower(advice.action)}") for advice in so_far.advice[:1]]
    return Plan([dependence, *later], shape, "dependence")


def _lower(sentence: str) -> str:
    return sentence[0].lower() + sentence[1:]
