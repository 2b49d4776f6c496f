"""Explanations in which the relation is straight on another scale of X, of Y or of both."""

import math
from collections.abc import Iterator
from functools import partial

import numpy as np

from slrteach.diagnosis import remedy_shapes
from slrteach.diagnosis.explanation import SHARE_OF_ALPHA, Explanation, best_of
from slrteach.diagnosis.linearity import SLIGHT_SHARE
from slrteach.diagnosis.remedies import Advice, Rung
from slrteach.diagnosis.residual_checks import concerns_of, residual_checks
from slrteach.diagnosis.sampling import sample_of
from slrteach.diagnosis.subject import Subject
from slrteach.errors import if_possible
from slrteach.stats.box_cox import BoxCox, box_cox, sse_by_power
from slrteach.stats.distributions import chi2_beyond
from slrteach.stats.fit import Fit
from slrteach.stats.plumbing.guards import plain_line
from slrteach.stats.plumbing.model import Model
from slrteach.stats.regression import LeastSquares

# The powers that are easy to explain, with what `Fit.transform` calls them.
LADDER: dict[float, Rung] = {2: "square", 1: 1, 0.5: "sqrt", 0: "log", -0.5: -0.5, -1: "reciprocal", -2: -2}
# The log is the easiest power of Y to explain, and then the root. Odd ones can stand in for a funnel or a slip.
AWKWARDNESS: dict[float, float] = {0: 0, 0.5: 1, -0.5: 1, 2: 4, -1: 4, -2: 4}
GRID, FINER = np.linspace(-2, 2, 17), np.linspace(-0.2, 0.2, 9)
X_POWERS = (0, 0.5, -1, 2)
# A scale whose slope changes by less than this factor over the data, as ln(year)'s does, is all but linear.
LEAST_BEND = {"x": 1.5, "y": 2.5}
# A log turns changes into shares, which is worth having at a smaller bend.
LEAST_BEND_OF_LOG = 1.3


def scales(subject: Subject, alpha: float) -> Iterator[Explanation]:
    fit = subject.start_of_scale("x")(subject.given)
    yield from _powers_of_y(subject, {}, alpha)
    for lam in X_POWERS:
        if line := _bent(fit, "x", lam):
            how, sse = {"x": LADDER[lam]}, subject.sse_of(line)
            yield Explanation(
                cause="the wrong scale",
                sse=sse,
                advise=partial(remedy_shapes.for_scale, subject, how, sse),
                transformation=how,
                answers=("linearity",),
                ways=2,
                is_smooth=True,
                after=partial(fit.transform, **how),
            )
            if lam == 0:
                yield from _powers_of_y(subject, how, alpha)
    if not subject.applied and fit.x.min() == 0 and not fit.x_variable.transformations:
        yield _shifted_log(subject)


def logged(fit: Fit) -> Fit | Model | None:
    """The better of the lines for ln Y against X and against ln X."""
    starts = filter(None, [fit, _bent(fit, "x", 0)])
    return min(filter(None, (_bent(start, "y", 0) for start in starts)), key=lambda line: line.sse, default=None)


def _shifted_log(subject: Subject) -> Explanation:
    """Times and doses often start at 0, which has no log."""
    fit = subject.line

    def shifted(line: Fit, shift: float) -> Fit:
        return line.with_values(x=np.log(line.x + shift))

    shifts = [float(f"{share * fit.x.max():.1g}") for share in (0.005, 0.02, 0.08)]
    shift, sse = best_of(shifts, lambda *given: shifted(*given).sse, fit)
    return Explanation(
        cause="the wrong scale",
        sse=sse,
        advise=partial(remedy_shapes.for_shifted_log, subject, shift, sse),
        answers=("linearity",),
        ways=3,
        is_smooth=True,
        awkwardness=3,
        after=partial(shifted, fit, shift),
    )


def _bent(fit: Fit | Model, axis: str, lam: float) -> Fit | Model | None:
    """The line on the new scale, if that is worth its odd units. What the user has transformed is left alone."""
    values, variable = (fit.x, fit.x_variable) if axis == "x" else (fit.y, fit.y_variable)
    if variable.transformations or lam == 1 or values.min() < 0:
        return None
    least = LEAST_BEND[axis] if lam else LEAST_BEND_OF_LOG
    if values.min() > 0 and abs(lam - 1) * np.ptp(np.log([values.min(), values.max()])) < math.log(least):
        return None
    return if_possible(fit.transform, **{axis: lam})


def _powers_of_y(subject: Subject, how: dict[str, Rung], alpha: float) -> Iterator[Explanation]:
    fit = subject.start_of_scale("y")(subject.given)
    if fit.y_variable.transformations or subject.plain.y.min() < 0:
        return
    if (start := if_possible(fit.transform, **how) if how else fit) is None:
        return
    # Box–Cox allows for added columns, but not for a Y that has been lagged or adjusted.
    searched = plain_line(start) if subject.applied & {"lag", "carry-over"} else start
    searched = sample_of(searched)
    # Box–Cox cannot take zeros, which usually mean counts. For counts the root is the custom, and a zero stands for
    # anything up to half the smallest count.
    mean_log = np.log(np.where(fit.y > 0, fit.y, fit.y[fit.y > 0].min() / 8)).mean()
    powers = [0.5] if subject.plain.y.min() == 0 else _worth_trying(searched, alpha)
    awkwardness = {lam: AWKWARDNESS.get(lam, 3) + bool(how) * (1 if lam else 0.1) for lam in powers}
    if 0 in powers and fit.y.max() < LEAST_BEND["y"] * fit.y.min():
        awkwardness[0] += 3  # it does little that a curve would not
    if powers and 0 not in powers and all(-1 < lam < 0.5 for lam in powers):
        awkwardness[0] = 8  # never the first choice, but far easier to explain than its neighbours
    for lam in awkwardness:
        if line := _bent(start, "y", lam):
            both = {**how, "y": LADDER.get(lam, lam)}
            # Box and Cox's standardizing: divide by the geometric mean of the transformation's slope.
            log_slope = (lam - 1) * mean_log + math.log(abs(lam or 1))
            sse = line.sse and math.exp(math.log(subject.sse_of(line)) - 2 * log_slope)
            yield Explanation(
                cause="the wrong scale",
                sse=sse,
                advise=partial(_advise, subject, both, sse, searched, alpha, lam),
                transformation=both,
                answers=("variance", "linearity", "normality"),
                ways=2,
                is_smooth=True,
                awkwardness=awkwardness[lam],
                spread=partial(_spread, lam, mean_log),
                after=partial(fit.transform, **both),
            )


def _spread(lam: float, mean_log: float, x: float, y: float) -> float:
    """If Y^λ has an even spread, Y's own is in proportion to Y^(1 − λ)."""
    return math.exp((1 - lam) * np.clip(math.log(y) - mean_log, -20, 20)) if y > 0 else 1


def _search(fit: LeastSquares, alpha: float) -> BoxCox | None:
    return if_possible(box_cox, fit, alpha=SHARE_OF_ALPHA * alpha)


def _advise(subject: Subject, how: dict[str, Rung], sse: float, fit: LeastSquares, alpha: float, lam: float) -> Advice:
    return remedy_shapes.for_scale(subject, how, sse, _search(fit, alpha), lam)


def _worth_trying(fit: LeastSquares, alpha: float) -> list[float]:
    """The rungs in Box–Cox's interval. A power between rungs must leave nothing to mend, or it is no guide."""
    # Two rough grids settle most cases, in a fraction of the time of the full search.
    sse_at = sse_by_power(fit)
    on_grid = {lam: sse_at(lam) for lam in GRID.tolist()}
    least = min(map(sse_at, np.clip(min(on_grid, key=on_grid.__getitem__) + FINER, GRID[0], GRID[-1])))
    cutoff = least * math.exp(chi2_beyond(SHARE_OF_ALPHA * alpha, 1) / fit.n)
    if inside := [lam for lam in LADDER if on_grid[lam] <= cutoff]:
        return [] if 1 in inside else inside
    nearest = min(LADDER, key=on_grid.__getitem__)
    if least < (1 - SLIGHT_SHARE) * on_grid[nearest] and isinstance(fit, Fit) and (search := _search(fit, alpha)):
        line = if_possible(fit.transform, y=search.convenient)
        if line and not concerns_of(residual_checks(Subject(line), alpha)):
            return [search.convenient]
    return [nearest]
