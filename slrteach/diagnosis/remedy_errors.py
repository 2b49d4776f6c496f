"""The words and the code for errors that are uneven, dependent or not normal."""

from functools import partial
from typing import Any

import numpy as np

from slrteach.diagnosis.calls import IT, PLAIN_LINE, Call, first_that_works, function
from slrteach.diagnosis.remedies import Advice, doing, share_of_sse
from slrteach.diagnosis.sampling import sample_of
from slrteach.diagnosis.subject import Subject
from slrteach.display.text import number
from slrteach.errors import if_possible
from slrteach.stats.dependent_errors import cochrane_orcutt, first_differences
from slrteach.stats.extra_predictors import add_predictor
from slrteach.stats.fit import Fit
from slrteach.stats.plumbing.model import Model
from slrteach.stats.plumbing.rows import is_column_name
from slrteach.stats.regression import LeastSquares
from slrteach.stats.robust_regression import robust
from slrteach.stats.sandwich import sandwich
from slrteach.stats.weighted_least_squares import weighted

# From about here on, the estimates are close to normal even when the errors are not.
LARGE_SAMPLE = 50
_NORMAL_PLOT = "slr.plot.normal_probability(fit)"


def for_funnel(subject: Subject, *, grows: bool) -> Advice:
    fit, sections = subject.given, ("5.2", "5.7")
    change = f"{'grows' if grows else 'shrinks'} with {subject.line.x_variable.name}"
    mended = first_that_works(fit, function(sandwich))
    if fit.is_weighted:
        reason = f"The spread of the weighted residuals {change}, so the weights do not match the spread of the errors."
        if mended is not None:
            reason += " The sandwich's standard errors hold whatever the weights, but it gives no prediction intervals."
            return doing(mended, Advice("Add sandwich standard errors.", reason, sections, kind="sandwich"))
        return Advice("Think again about how the spread changes.", reason, sections, kind="unclear")
    harm = "the standard errors and the intervals" if subject.applied else "its standard error and the intervals"
    reason = f"The spread {change}. That does not bias the {'estimates' if subject.applied else 'slope'}, but makes "
    reason += f"{harm} wrong."
    distance, span = f"{IT}.x - {IT}.x.min()" if grows else f"{IT}.x.max() - {IT}.x", f"{np.ptp(fit.x):.3g}"
    pattern = f"slr.weighted({IT}, weights=1 / (0.1 + ({distance}) / {span})**2)"
    by_distance = Call(pattern, partial(_weighted_by_distance, grows=grows, span=float(span)))
    if (call := first_that_works(fit, function(weighted), by_distance)) is None:
        reason += f" This kit cannot add weights to such a {subject.noun}, so look for a scale with an even spread."
        return Advice("Treat the standard errors as rough: the spread is uneven.", reason, ("4.2",), kind="unclear")
    reason += " Weights allow for it, and keep the units."
    if mended is not None:
        reason += " If you need only the coefficients' tests and intervals, slr.sandwich(fit) mends those."
    return doing(call, Advice("Use weighted least squares.", reason, sections, kind="weights"))


def _weighted_by_distance(fit: LeastSquares, grows: bool, span: float) -> Model:
    distance = fit.x - fit.x.min() if grows else fit.x.max() - fit.x
    return weighted(fit, weights=1 / (0.1 + distance / span) ** 2)


def for_no_weights() -> Advice:
    reason = "The plain line's residuals show no uneven spread, and these weights make one."
    return doing(PLAIN_LINE, Advice("Drop the weights.", reason, ("5.2",), kind="plain"))


def for_autocorrelation(subject: Subject, order: Any, rho: float) -> Advice:
    reason = f"Neighbouring errors are related (ρ is about {number(rho, 2)}), so the usual standard errors mislead."
    calls, column = [], {"order": order} if is_column_name(order) else {}
    if column or (np.diff(subject.line.rows.time_order(order)[0]) > 0).all():
        calls = [function(remedy, **column) for remedy in (cochrane_orcutt, first_differences)]
    return _dependence(subject, "in time", reason, calls)


def for_waves(subject: Subject, order: Any) -> Advice:
    name = subject.line.x_variable.name
    reason = (
        f"The residuals run in waves along {name}, so the usual standard errors mislead. If {name} is a time or a "
        "position, each error may carry over to the next. If not, the waves are part of the shape, so look at the plot."
    )
    if is_column_name(order):
        calls = [function(remedy, order=order) for remedy in (cochrane_orcutt, first_differences)]
    else:
        calls = [Call(f"slr.cochrane_orcutt({IT}, order={IT}.x)", _cochrane_orcutt_along_x)]
    return _dependence(subject, f"along {name}", reason, calls)


def _cochrane_orcutt_along_x(fit: Fit) -> Model:
    return cochrane_orcutt(fit, order=fit.x)


def _dependence(subject: Subject, where: str, reason: str, calls: list[Call]) -> Advice:
    if not subject.applied:
        advice = Advice(f"Allow for the dependence {where}.", reason, ("5.3",), kind="dependence")
        return doing(first_that_works(subject.given, *calls), advice)
    if subject.applied <= {"weights", "sandwich"}:
        reason += " The remedy for that takes only a plain line, so it would take this one's place."
        advice = Advice(f"Allow for the dependence {where}.", reason, ("5.3",), kind="dependence")
        return doing(first_that_works(subject.given, *map(PLAIN_LINE.then, calls)), advice)
    if "carry-over" in subject.applied:
        reason += " One share carried over from the last error does not describe them, as happens with seasons."
    else:
        reason += " This kit's remedies for that take only a plain line."
    reason += " Going further needs the methods of time series, which are beyond this course."
    return Advice(f"Do not trust the standard errors: there is dependence {where}.", reason, ("5.3",), kind="unclear")


def for_drift(subject: Subject, order: Any, sse: float) -> Advice:
    reason = f"The residuals drift steadily, so add time as a predictor. That removes {share_of_sse(subject, sse)}."
    works = is_column_name(order) and subject.line.rows.column(order, "order").dtype.kind in "iuf"
    call = first_that_works(subject.given, function(add_predictor, order)) if works else None
    return doing(call, Advice("Allow for the dependence in time.", reason, ("5.3", "5.4"), kind="dependence"))


def _not_normal(subject: Subject, fault: str, further: str, kind: str) -> Advice:
    n, what = subject.line.n, "the slope's test and interval" if subject.noun == "line" else "the coefficients' tests"
    if n >= LARGE_SAMPLE:
        harm = f"With {n:,} points, non-normal errors usually do little harm to {what}, "
        harm += "but a new observation's interval depends on normality at any n."
    else:
        harm = f"With only {n} points, the other tests and intervals are approximate too."
    care = "treat its intervals as approximate" if "sandwich" in subject.applied else "be wary of prediction intervals"
    action = f"Keep the {subject.noun}, but {care}: the errors {fault}."
    return Advice(action, f"{harm} {further}", ("1.7", "5.5"), _NORMAL_PLOT, kind=kind)


def for_skewness(subject: Subject, side: str) -> Advice:
    further = f"The {side} tail is the long one, so points far out on that side need not be mistakes."
    return _not_normal(subject, "are skewed", further, "skewed")


def for_tails(subject: Subject, fault: str) -> Advice:
    if not subject.applied and if_possible(robust, sample_of(subject.line)) is not None:
        return doing(function(robust), _not_normal(subject, fault, "See whether a robust fit agrees.", "tails"))
    return _not_normal(subject, fault, "See where the plot bends.", "tails")
