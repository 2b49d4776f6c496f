"""The words and the code for a new scale, a curve, or two lines."""

import math
from functools import partial

import numpy as np

from slrteach.diagnosis.calls import IT, PLAIN_LINE, Call, method
from slrteach.diagnosis.remedies import Advice, Rung, doing, look_at_shape, share_of_sse
from slrteach.diagnosis.subject import Subject
from slrteach.display.text import number, percent
from slrteach.stats.box_cox import BoxCox
from slrteach.stats.extra_predictors import add_predictor
from slrteach.stats.fit import Fit
from slrteach.stats.least_squares import least_squares
from slrteach.stats.plumbing.arrays import Flags
from slrteach.stats.plumbing.model import LinearModel
from slrteach.stats.regression import LeastSquares

# Two groups of X are clusters if less than this share of X's variance lies within them.
TIGHT = 0.2
_FIND_THE_CAUSE = "Find out what sets the groups apart, then add that as a predictor or fit each group alone."
_AFRESH = "This starts again from the plain line, in place of the present remedy."


def for_scale(
    subject: Subject, how: dict[str, Rung], sse: float, search: BoxCox | None = None, lam: float = 1
) -> Advice:
    line, start = subject.plain.transform(**how), subject.start_of_scale("y" if "y" in how else "x")
    x_name, y_name = line.x_variable.name, line.y_variable.name
    if search is not None and search.interval[0] <= lam <= search.interval[1]:
        tried = f", tried on a random {search.fit.n:,} of the rows," if search.fit.n < subject.line.n else ""
        reason = f"Against {x_name}, Box–Cox{tried} puts λ {_interval(search)}."
    elif "y" not in how:
        reason = f"The new scale removes {share_of_sse(subject, sse)}."
    elif subject.plain.y.min() == 0:
        reason = "Box–Cox and the log cannot take zeros, but the square root can."
    else:
        reason = f"Box–Cox does not point to this very power, so {y_name} is a compromise."
    advice = Advice(
        f"{'Transform' if 'y' in how else 'Straighten the curve'}: try {y_name} against {x_name}.",
        f"{reason} {_AFRESH}" if start is PLAIN_LINE else reason,
        ("4.2", "4.4") if "y" in how else ("4.1",),
        transformation=how,
        kind="transform",
    )
    return doing(start.then(method("transform", **how)), advice)


def _interval(search: BoxCox) -> str:
    """An end at which the search stopped is no limit of the interval."""
    (lower, upper), level = (number(end, 2) for end in search.interval), f"{percent(1 - search.alpha)} interval"
    is_open = [end in search.grid[[0, -1]] for end in search.interval]
    if not any(is_open):
        return f"between {lower} and {upper} ({level})"
    if all(is_open):
        return f"anywhere in its search, from {lower} to {upper} ({level})"
    place, end = (f"at {upper} or below", lower) if is_open[0] else (f"at {lower} or above", upper)
    return f"{place} (the {level} goes on beyond {end}, where the search stops)"


def for_shifted_log(subject: Subject, shift: float, sse: float) -> Advice:
    line = subject.plain
    action = f"Straighten the curve: try {line.y_variable.name} against ln({line.x_variable.name} + {shift:g})."
    reason = f"The new scale removes {share_of_sse(subject, sse)}. "
    reason += "The log cannot take 0, so a little is added; try other amounts too."
    return doing(method("transform", x=f"log(x + {shift:g})"), Advice(action, reason, ("4.1",), kind="transform"))


def for_parabola(subject: Subject, call: Call, parabola: LinearModel, sse: float) -> Advice:
    fit = parabola.fit
    reason = f"A quadratic removes {share_of_sse(subject, sse)}."
    if len(parabola.solution.added) == 1 and _turns(parabola):
        reason += " The data go both up and down, which no rung of the ladder can straighten for positive values."
    if fit.y.min() >= 0 and (below := np.count_nonzero(parabola.fitted < -fit.rounding_noise)):
        reason += f" Take care: it goes below 0 at {below:,} of the points, which {fit.y_variable.name} never does."
    action = f"Fit a curve: add the square of {fit.x_variable.name}."
    return doing(call, Advice(action, f"{reason} {_AFRESH}" if subject.is_curved else reason, ("5.1",), kind="curve"))


def _turns(parabola: LinearModel) -> bool:
    """Do the data go both up and down, by more than the noise? A parabola often turns where the data only level off."""
    fit, (_, b1, b2) = parabola.fit, parabola.solution.estimates
    before = fit.x < -b1 / (2 * b2) if b2 else np.ones(fit.n, dtype=bool)
    noise = np.sqrt(np.sum(parabola.solution.residuals**2) / parabola.df)
    for side, direction in ((before, -np.sign(b2)), (~before, np.sign(b2))):
        if side.sum() < 3 or np.ptp(fit.x[side]) == 0:
            return False
        if direction * least_squares(fit.x[side], fit.y[side]).b1 * np.ptp(fit.x[side]) <= noise:
            return False
    return True


def for_other_curve(subject: Subject, finding: str) -> Advice:
    plot = "The residual plot will show what is missed" if subject.applied else "A lowess curve will show the shape"
    reason = f"{finding}. {plot}, and your subject may suggest a formula."
    action = "Look at the shape: no simple curve fits well."
    return Advice(action, reason, ("5.6", "5.1"), look_at_shape(subject), kind="curve")


def cube_about(line: Fit) -> Call:
    """X³ about a round number near the middle of X, which keeps it distinct from X²."""
    middle = round(float(line.x.mean()), -math.floor(math.log10(line.x.std())))
    cube = f"({IT}.x {'-' if middle >= 0 else '+'} {abs(middle):.15g})**3"
    return Call(f"slr.add_predictor({IT}, {cube})", partial(_with_cube, middle=middle))


def _with_cube(fit: LeastSquares, middle: float) -> LinearModel:
    return add_predictor(fit, (fit.x - middle) ** 3)


def for_cubic(subject: Subject, call: Call, sse: float) -> Advice:
    reason = f"A cubic removes {share_of_sse(subject, sse)}. It swings widely beyond the data, so stay within them."
    return doing(
        call,
        Advice(
            f"Bend the curve further: add the cube of {subject.line.x_variable.name}.", reason, ("5.1",), kind="curve"
        ),
    )


def kink_at(knot: float) -> Call:
    at = np.format_float_positional(abs(knot), trim="-")
    return Call(f"slr.add_predictor({IT}, ({IT}.x {'+' if knot < 0 else '-'} {at}).clip(0))", partial(_kinked, knot))


def _kinked(knot: float, fit: LeastSquares) -> LinearModel:
    return add_predictor(fit, (fit.x - knot).clip(0))


def for_kink(knot: float, model: LinearModel, finding: str) -> Advice:
    before, after = number(model.b1, 3), number(model.b1 + model.solution.estimates[-1], 3)
    reason = f"{finding}: the slope is about {before} up to there, and {after} beyond. A second predictor that counts "
    reason += "only the part beyond fits both pieces. These data chose the place, so its p-value is too small."
    action = f"Fit two straight pieces: the slope changes near {model.x_variable.name} = {number(knot)}."
    return doing(kink_at(knot), Advice(action, reason, ("5.4", "5.6"), kind="curve"))


def for_jump_in_x(subject: Subject, first: Flags, finding: str) -> Advice:
    fit, opening = subject.line, f"No one {subject.noun} fits well"
    name, ends = fit.x_variable.name, (number(fit.x[first].max()), number(fit.x[~first].min()))
    reason = f"{finding}, one for {name} up to {ends[0]} and one from {ends[1]} on. {_FIND_THE_CAUSE}"
    if sum(part.size * part.var() for part in (fit.x[first], fit.x[~first])) < TIGHT * fit.line.sxx:
        return Advice(f"{opening}: the data fall into two clusters.", reason, ("5.4",), kind="clusters")
    return Advice(f"{opening}: the level shifts near {name} = {ends[1]}.", reason, ("5.4",), kind="shift")


def for_jump_in_time(subject: Subject, first: Flags, finding: str) -> Advice:
    reason = f"{finding}, one for the first {first.sum():,} cases in time and one for the other {(~first).sum():,}."
    action = f"No one {subject.noun} fits well: the level shifts at one time."
    return Advice(action, f"{reason} {_FIND_THE_CAUSE}", ("1.5", "5.4"), kind="shift")


def for_bands(subject: Subject, first: Flags, finding: str) -> Advice:
    reason = f"{finding}, a lower one with {first.sum():,} points and an upper one with {(~first).sum():,}."
    action = f"No one {subject.noun} fits well: the data fall into two clusters, one above the other."
    return Advice(action, f"{reason} {_FIND_THE_CAUSE}", ("1.8", "5.4"), kind="clusters")


def for_no_explanation(subject: Subject, evidence: str) -> Advice:
    reason = f"{evidence} No transformation, curve or weighting fits clearly better than the {subject.noun} as it is. "
    reason += "Look for a shape, for groups, or for rows with the same X that share something else."
    action = "Look at the plots: none of the usual remedies fits."
    return Advice(action, reason, ("5.6", "1.8"), look_at_shape(subject), kind="unclear")
