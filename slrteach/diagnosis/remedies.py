"""The words and the code for each explanation."""

from dataclasses import dataclass, field, replace
from functools import partial
from typing import Any

import numpy as np

from slrteach.diagnosis.calls import IT, Call, function, method
from slrteach.diagnosis.points import is_remote, named, row_numbers, slope_without, without
from slrteach.diagnosis.sampling import sample_of
from slrteach.display.text import number, percent
from slrteach.errors import if_possible
from slrteach.hints.helpful import Helpful
from slrteach.sections import reading
from slrteach.stats.box_cox import BoxCox
from slrteach.stats.dependent_errors import cochrane_orcutt, first_differences
from slrteach.stats.extra_predictors import add_predictor
from slrteach.stats.fit import Fit, fit as fit_line
from slrteach.stats.least_squares import least_squares
from slrteach.stats.plumbing.arrays import Flags, Positions
from slrteach.stats.plumbing.model import LinearModel, Model
from slrteach.stats.plumbing.rows import is_column_name
from slrteach.stats.polynomial_regression import quadratic
from slrteach.stats.robust_regression import robust
from slrteach.stats.sandwich import sandwich
from slrteach.stats.weighted_least_squares import weighted

Rung = str | float
# From about here on, the estimates are close to normal even when the errors are not.
LARGE_SAMPLE = 50
# Two groups of X are clusters if less than this share of X's variance lies within them.
TIGHT = 0.2
_LOOK = "slr.plot.lowess(slr.lowess(fit))"
_FIND_THE_CAUSE = "Find out what sets the groups apart, then add that as a predictor or fit each group alone."


@dataclass(frozen=True, repr=False)
class Advice(Helpful):
    """One thing to do, and why. `transformation` and `rows` are arguments for `fit.transform` and `fit.without`."""

    action: str
    reason: str
    sections: tuple[str, ...] = ()
    code: str = ""
    transformation: dict[str, Rung] = field(default_factory=dict)
    kind: str = field(default="", kw_only=True)
    rows: tuple[int, ...] = field(default=(), kw_only=True)
    # Takes what was diagnosed, and returns what `code` would. None if the code only draws, or there is none.
    remedy: Call | None = field(default=None, kw_only=True, compare=False)

    def __repr__(self) -> str:
        code = self.code and f"In Python: {self.code}."
        return " ".join(filter(None, [self.action, self.reason, code, reading(self.sections)]))


def doing(call: Call | None, advice: Advice) -> Advice:
    return advice if call is None else replace(advice, code=call.code, remedy=call)


def share_of_sse(fit: Fit, left: float) -> str:
    share = 1 - left / fit.sse
    return "nearly all of SSE" if share > 0.99 else f"about {share:.0%} of SSE"


def for_scale(fit: Fit, how: dict[str, Rung], search: BoxCox | None = None, lam: float = 1) -> Advice:
    line = fit.transform(**how)
    if search is not None and search.interval[0] <= lam <= search.interval[1]:
        tried = "" if search.fit.n == fit.n else f", tried on a random {search.fit.n:,} of the rows,"
        reason = f"Against {line.x_variable.name}, Box–Cox{tried} puts λ {_interval(search)}."
    elif "y" not in how:
        reason = f"The new scale removes {share_of_sse(fit, line.sse)}."
    elif fit.y.min() == 0:
        reason = "Box–Cox and the log cannot take zeros, but the square root can."
    else:
        reason = f"Box–Cox does not point to this very power, so {line.y_variable.name} is a compromise."
    advice = Advice(
        f"{'Transform' if 'y' in how else 'Straighten the curve'}: "
        f"try {line.y_variable.name} against {line.x_variable.name}.",
        reason,
        ("4.2", "4.4") if "y" in how else ("4.1",),
        transformation=how,
        kind="transform",
    )
    return doing(method("transform", **how), advice)


def _interval(search: BoxCox) -> str:
    """An end at which the search stopped is no limit of the interval."""
    (lower, upper), level = (number(end, 2) for end in search.interval), f"{percent(1 - search.alpha)} interval"
    is_open = [search.sse(end) < search.cutoff * (1 - 1e-6) for end in search.interval]
    if not any(is_open):
        return f"between {lower} and {upper} ({level})"
    if all(is_open):
        return f"anywhere in its search, from {lower} to {upper} ({level})"
    place, end = (f"at {upper} or below", lower) if is_open[0] else (f"at {lower} or above", upper)
    return f"{place} (the {level} goes on beyond {end}, where the search stops)"


def for_shifted_log(fit: Fit, shift: float, sse: float) -> Advice:
    name = fit.x_variable.name
    action = f"Straighten the curve: try {fit.y_variable.name} against ln({name} + {shift:g})."
    reason = f"The new scale removes {share_of_sse(fit, sse)}. "
    reason += "The log cannot take 0, so a little is added; try other amounts too."
    shifted = Call(f"slr.fit(x={IT}.x + {shift:g}, y={IT}.y)", partial(_shifted, shift=shift))
    return doing(shifted.then(method("transform", x="log")), Advice(action, reason, ("4.1",), kind="transform"))


def _shifted(fit: Fit, shift: float) -> Fit:
    return fit_line(x=fit.x + shift, y=fit.y)


def for_parabola(parabola: LinearModel) -> Advice:
    fit = parabola.fit
    reason = f"A quadratic removes {share_of_sse(fit, parabola.sse)}."
    if _turns(parabola):
        reason += " The data go both up and down, which no rung of the ladder can straighten for positive values."
    if fit.y.min() >= 0 and (below := np.count_nonzero(fit.y - parabola.e < -fit.rounding_noise)):
        reason += f" Take care: it goes below 0 at {below:,} of the points, which {fit.y_variable.name} never does."
    action = f"Fit a curve: add the square of {fit.x_variable.name}."
    return doing(function(quadratic), Advice(action, reason, ("5.1",), kind="curve"))


def _turns(parabola: LinearModel) -> bool:
    """Do the data go both up and down, by more than the noise? A parabola often turns where the data only level off."""
    fit, (_, b1, b2) = parabola.fit, parabola.solution.estimates
    before = fit.x < -b1 / (2 * b2) if b2 else np.ones(fit.n, dtype=bool)
    for side, direction in ((before, -np.sign(b2)), (~before, np.sign(b2))):
        if side.sum() < 3 or np.ptp(fit.x[side]) == 0:
            return False
        change = least_squares(fit.x[side], fit.y[side]).b1 * np.ptp(fit.x[side])
        if direction * change <= np.sqrt(parabola.mse):
            return False
    return True


def for_other_curve(finding: str) -> Advice:
    reason = f"{finding}. A lowess curve will show the shape, and your subject may suggest a formula."
    return Advice("Look at the shape: no simple curve fits well.", reason, ("5.6", "5.1"), _LOOK, kind="curve")


def for_kink(fit: Fit, knot: float, slopes: tuple[float, float], finding: str) -> Advice:
    name, (before, after) = fit.x_variable.name, (number(slope, 3) for slope in slopes)
    reason = f"{finding}: the slope is about {before} up to there, and {after} beyond. A second predictor that counts "
    reason += "only the part beyond fits both pieces. These data chose the place, so its p-value is too small."
    at = np.format_float_positional(abs(knot), trim="-")
    call = Call(f"slr.add_predictor({IT}, ({IT}.x {'-+'[knot < 0]} {at}).clip(0))", partial(_kinked, knot=knot))
    action = f"Fit two straight pieces: the slope changes near {name} = {number(knot)}."
    return doing(call, Advice(action, reason, ("5.4", "5.6"), kind="curve"))


def _kinked(fit: Fit, knot: float) -> Model:
    return add_predictor(fit, (fit.x - knot).clip(0))


def for_jump_in_x(fit: Fit, first: Flags, finding: str) -> Advice:
    name, ends = fit.x_variable.name, (number(fit.x[first].max()), number(fit.x[~first].min()))
    reason = f"{finding}, one for {name} up to {ends[0]} and one from {ends[1]} on. {_FIND_THE_CAUSE}"
    if sum(part.size * part.var() for part in (fit.x[first], fit.x[~first])) < TIGHT * fit.line.sxx:
        return Advice("No one line fits well: the data fall into two clusters.", reason, ("5.4",), kind="clusters")
    action = f"No one line fits well: the level shifts near {name} = {ends[1]}."
    return Advice(action, reason, ("5.4",), kind="shift")


def for_jump_in_time(fit: Fit, first: Flags, finding: str) -> Advice:
    reason = f"{finding}, one for the first {first.sum():,} cases in time and one for the other {(~first).sum():,}."
    reason += f" {_FIND_THE_CAUSE}"
    return Advice("No one line fits well: the level shifts at one time.", reason, ("1.5", "5.4"), kind="shift")


def for_bands(fit: Fit, first: Flags, finding: str) -> Advice:
    reason = f"{finding}, a lower one with {first.sum():,} points and an upper one with {(~first).sum():,}."
    action = "No one line fits well: the data fall into two clusters, one above the other."
    return Advice(action, f"{reason} {_FIND_THE_CAUSE}", ("1.8", "5.4"), kind="clusters")


def for_funnel(fit: Fit, *, grows: bool) -> Advice:
    reason = (
        f"The spread {'grows' if grows else 'shrinks'} with {fit.x_variable.name}. That does not bias the slope, "
        "but makes its standard error and the intervals wrong. Weights allow for it, and keep the units."
    )
    if if_possible(sandwich, fit):
        reason += " If you need only the slope's test and interval, slr.sandwich(fit) mends those with no weights."
    call = function(weighted)
    if if_possible(weighted, fit) is None:
        distance, span = f"{IT}.x - {IT}.x.min()" if grows else f"{IT}.x.max() - {IT}.x", f"{np.ptp(fit.x):.3g}"
        pattern = f"slr.weighted({IT}, weights=1 / (0.1 + ({distance}) / {span})**2)"
        call = Call(pattern, partial(_weighted_by_distance, grows=grows, span=float(span)))
    return doing(call, Advice("Use weighted least squares.", reason, ("5.2", "5.7"), kind="weights"))


def _weighted_by_distance(fit: Fit, grows: bool, span: float) -> Model:
    distance = fit.x - fit.x.min() if grows else fit.x.max() - fit.x
    return weighted(fit, weights=1 / (0.1 + distance / span) ** 2)


def for_autocorrelation(fit: Fit, order: Any, rho: float) -> Advice:
    reason = f"Neighbouring errors are related (ρ is about {number(rho, 2)}), so the usual standard errors mislead."
    call, column = None, {"order": order} if is_column_name(order) else {}
    if column or (np.diff(fit.rows.time_order(order)[0]) > 0).all():
        works = (remedy for remedy in (cochrane_orcutt, first_differences) if if_possible(remedy, fit, order=order))
        call = next((function(remedy, **column) for remedy in works), None)
    return doing(call, Advice("Allow for the dependence in time.", reason, ("5.3",), kind="dependence"))


def for_waves(fit: Fit, order: Any) -> Advice:
    name = fit.x_variable.name
    reason = (
        f"The residuals run in waves along {name}, so the usual standard errors mislead. If {name} is a time or a "
        "position, each error may carry over to the next. If not, the waves are part of the shape, so look at the plot."
    )
    if is_column_name(order):
        calls = [function(remedy, order=order) for remedy in (cochrane_orcutt, first_differences)]
    else:
        calls = [Call(f"slr.cochrane_orcutt({IT}, order={IT}.x)", _cochrane_orcutt_along_x)]
    call = next((call for call in calls if if_possible(call, fit) is not None), None)
    return doing(call, Advice(f"Allow for the dependence along {name}.", reason, ("1.5", "5.3"), kind="dependence"))


def _cochrane_orcutt_along_x(fit: Fit) -> Model:
    return cochrane_orcutt(fit, order=fit.x)


def for_drift(fit: Fit, order: Any, sse: float) -> Advice:
    reason = f"The residuals drift steadily, so add time as a predictor. That removes {share_of_sse(fit, sse)}."
    works = is_column_name(order) and fit.rows.column(order, "order").dtype.kind in "iuf"
    call = function(add_predictor, order) if works and if_possible(add_predictor, fit, order) is not None else None
    return doing(call, Advice("Allow for the dependence in time.", reason, ("5.3", "5.4"), kind="dependence"))


def _not_normal(fit: Fit, fault: str, further: str, code: str, kind: str) -> Advice:
    if fit.n >= LARGE_SAMPLE:
        harm = f"With {fit.n:,} points, non-normal errors usually do little harm to the slope's test and "
        harm += "interval, but a new observation's interval depends on normality at any n."
    else:
        harm = f"With only {fit.n} points, the other tests and intervals are approximate too."
    action = f"Keep the line, but be wary of prediction intervals: the errors {fault}."
    return Advice(action, f"{harm} {further}", ("1.7", "5.5"), code, kind=kind)


def for_skewness(fit: Fit, side: str) -> Advice:
    further = f"The {side} tail is the long one, so points far out on that side need not be mistakes."
    return _not_normal(fit, "are skewed", further, "slr.plot.normal_probability(fit)", "skewed")


def for_tails(fit: Fit, fault: str) -> Advice:
    if if_possible(robust, sample_of(fit)):
        return doing(function(robust), _not_normal(fit, fault, "See whether a robust fit agrees.", "", "tails"))
    return _not_normal(fit, fault, "See where the plot bends.", "slr.plot.normal_probability(fit)", "tails")


def for_points(fit: Fit, positions: Positions, *, leans: bool = False) -> Advice:
    names, rows = named(fit, positions), row_numbers(fit, positions)
    reason = slope_without(fit, positions)
    if len(rows) == 1 and is_remote(fit, positions[0]):
        action = f"Check {names}: the line leans on this one point."
        reason = f"It has high leverage, since its {fit.x_variable.name} is far from the rest. {reason} "
        reason += "If it is right, collect more data between it and the rest before you trust the line there."
    else:
        fault = "it is an outlier" if len(rows) == 1 else "they are outliers"
        action = f"Check {names}: {'the line leans on this one point' if leans else fault}."
        reason += " Correct any mistake. Otherwise do not just delete: report the line both ways."
    call = None if without(fit, positions) is None else method("without", rows[0] if len(rows) == 1 else rows)
    return doing(call, Advice(action, reason, ("1.6", "5.5"), kind="points", rows=tuple(rows)))


def for_point_afterwards(fit: Fit, position: int) -> Advice:
    reason = "A point can look odd only because the model is wrong. If it stays odd, check it against its source."
    action = f"Then see whether {fit.rows.name(position)} still stands out."
    return Advice(action, reason, ("1.6",), kind="points", rows=tuple(row_numbers(fit, np.array([position]))))


def for_point_that_stays(fit: Fit, position: int) -> Advice:
    reason = "The remedy does not explain it. Check it against its source, and report the result with and without it."
    action = f"Then check {fit.rows.name(position)}: it is an outlier too."
    return Advice(action, reason, ("1.6", "5.5"), kind="points", rows=tuple(row_numbers(fit, np.array([position]))))


def for_influence(fit: Fit, position: int) -> Advice:
    positions = np.array([position])
    reason = f"It has a large say in the line. {slope_without(fit, positions)} Make sure that it was recorded rightly."
    rows = tuple(row_numbers(fit, positions))
    return Advice(f"Also check {fit.rows.name(position)}.", reason, ("5.8",), kind="points", rows=rows)


def for_no_explanation(faults: str) -> Advice:
    reason = (
        f"There is evidence of {faults}, but no transformation, curve or weighting fits clearly better than "
        "the line. Look for a shape, for groups, or for rows with the same X that share something else."
    )
    return Advice("Look at the plots: none of the usual remedies fits.", reason, ("5.6", "1.8"), _LOOK, kind="unclear")
