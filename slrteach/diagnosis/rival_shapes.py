"""Explanations in which the mean of Y is not one straight line: a parabola, a kink, another curve, or two lines."""

import math
from collections.abc import Iterator
from functools import partial

import numpy as np

from slrteach.diagnosis import remedy_shapes
from slrteach.diagnosis.calls import ITSELF, PLAIN_LINE, function
from slrteach.diagnosis.explanation import LARGE_N, Explanation
from slrteach.diagnosis.remedies import share_of_sse
from slrteach.diagnosis.sampling import sample_of
from slrteach.diagnosis.subject import Subject
from slrteach.errors import if_possible
from slrteach.stats.fit import Fit
from slrteach.stats.plumbing.arrays import Flags, Floats, Positions, centred, sum_of_squares
from slrteach.stats.polynomial_regression import quadratic

# Each of two lines needs this many points and this share of them. Fewer are outliers.
FEWEST_ON_A_LINE, SMALLEST_SHARE = 5, 0.15
# With fewer levels of X, a kink is only another way to draw any curve.
FEWEST_BESIDE_A_KINK, FEWEST_LEVELS_FOR_A_KINK = 4, 5
# One flat band of errors, cut in two, keeps a quarter of its SSE. Two bands keep less.
MOST_WITHIN_BANDS = 0.2


def curves(subject: Subject, *, is_doubted: bool) -> Iterator[Explanation]:
    sample = sample_of(subject.line)
    if is_doubted:
        yield from _cubic(subject) if "square" in subject.applied else _parabola(subject)
    if subject.applied <= {"weights", "sandwich", "indicator"}:
        yield from _kink(subject, sample)
    yield from _flexible(subject, sample)


def _parabola(subject: Subject) -> Iterator[Explanation]:
    call = (PLAIN_LINE if "curve" in subject.applied else ITSELF).then(function(quadratic))
    if parabola := if_possible(call, subject.given):
        sse = subject.sse_of(parabola)
        yield Explanation(
            cause="the curve",
            sse=sse,
            advise=partial(remedy_shapes.for_parabola, subject, call, parabola, sse),
            answers=("linearity",),
            ways=2,
            is_smooth=True,
            awkwardness=5,
            after=lambda: parabola,
            remedied="Around the quadratic",
        )


def _cubic(subject: Subject) -> Iterator[Explanation]:
    call = remedy_shapes.cube_about(subject.line)
    if model := if_possible(call, subject.given):
        sse = subject.sse_of(model)
        yield Explanation(
            cause="the curve",
            sse=sse,
            advise=partial(remedy_shapes.for_cubic, subject, call, sse),
            answers=("linearity",),
            ways=2,
            is_smooth=True,
            after=lambda: model,
            remedied="Around the cubic",
        )


def _flexible(subject: Subject, sample: Fit) -> Iterator[Explanation]:
    """A line with corners can follow most shapes. It is no remedy, so it should win only when no remedy fits."""
    fit, ordered = subject.line, np.sort(sample.x)
    for pieces in (3, 5, 9):
        knots = np.unique(ordered[np.round(np.linspace(0, sample.n - 1, pieces + 1)).astype(int)])
        if (corners := len(knots) - 2) > 1 and fit.n >= 5 * pieces:
            tents = np.column_stack([np.interp(sample.x, knots, height) for height in np.eye(len(knots))])
            heights = np.linalg.lstsq(tents, sample.y - fit.line.height(sample.x))[0]
            if sample is not fit and not _is_promising(sample, sum_of_squares(tents @ heights)):
                continue
            sse = sum_of_squares(fit.e - np.interp(fit.x, knots, heights))
            finding = f"A flexible curve removes {share_of_sse(subject, sse)}"
            yield Explanation(
                cause="the curve",
                sse=sse,
                advise=partial(remedy_shapes.for_other_curve, subject, finding),
                answers=("linearity",),
                finding=finding,
                parameters=corners,
                ways=30,
                awkwardness=14,
            )


def _is_promising(sample: Fit, gain: float) -> bool:
    """A shape that takes less than this off the sample's SSE is far from paying its price, so it is not fitted."""
    return gain > 6 / min(sample.n, LARGE_N) * sample.sse


def _kink(subject: Subject, sample: Fit) -> Iterator[Explanation]:
    """Two straight pieces that meet at a knot."""
    knot = _best_knot(sample)
    if knot is not None and (model := if_possible(remedy_shapes.kink_at(knot), subject.given)):
        sse = subject.sse_of(model)
        finding = f"A line with a kink removes {share_of_sse(subject, sse)}"
        yield Explanation(
            cause="the kink",
            sse=sse,
            advise=partial(remedy_shapes.for_kink, knot, model, finding),
            answers=("linearity",),
            finding=finding,
            parameters=2,
            ways=10,
            is_smooth=True,
            awkwardness=4,
            after=lambda: model,
            remedied="Around the two pieces",
        )


def _best_knot(fit: Fit) -> float | None:
    """The X, rounded, at which a change of slope takes most off SSE."""
    order = fit.x.argsort()[::-1]
    x, u, e = fit.x[order], centred(fit.x)[order] / np.sqrt(fit.line.sxx), fit.e[order]
    count, sum_u, sum_uu = np.arange(1, fit.n + 1), u.cumsum(), (u * u).cumsum()
    # Each knot's column is u − knot, over the rows beyond it. These are its sums with 1, with u, and with itself.
    total, with_u = sum_u - count * u, sum_uu - u * sum_u
    unexplained = with_u - u * total - total**2 / fit.n - with_u**2
    fewest = max(FEWEST_BESIDE_A_KINK, 0.05 * fit.n)
    allowed = (np.searchsorted(-x, -x) >= fewest) & (np.searchsorted(x[::-1], x) >= fewest) & (unexplained > 1e-9)
    if len(np.unique(x)) < FEWEST_LEVELS_FOR_A_KINK or not allowed.any():
        return None
    gains = np.where(allowed, ((u * e).cumsum() - u * e.cumsum()) ** 2 / np.where(allowed, unexplained, 1), -1)
    if not _is_promising(fit, gains.max()):
        return None
    knot = x[gains.argmax()]
    room = min(x.std() / 10, x[0] - knot, knot - x[-1])
    return round(float(knot), -math.floor(math.log10(room)))


def two_lines(subject: Subject, time: Positions | None) -> Iterator[Explanation]:
    """One line after the other, along X or in time, or one above the other."""
    fit = subject.line
    for check, key, advise in (
        ("linearity", fit.x, remedy_shapes.for_jump_in_x),
        ("independence", time, remedy_shapes.for_jump_in_time),
        ("normality", fit.e, remedy_shapes.for_bands),
    ):
        if key is not None and (found := _best_split(fit, key, subject.along_x if key is fit.x else key.argsort())):
            sse, first = found
            finding = f"Two parallel {'curves' if subject.is_curved else 'lines'} remove {share_of_sse(subject, sse)}"
            if key is fit.e:
                if sse > MOST_WITHIN_BANDS * fit.sse:
                    continue
                share = first.mean()  # Here each point may choose its line, and that freedom has a likelihood too.
                sse /= (share**share * (1 - share) ** (1 - share)) ** 2
            yield Explanation(
                cause="the two groups",
                sse=sse,
                advise=partial(advise, subject, first, finding),
                answers=(check,),
                finding=finding,
                ways=4 * fit.n,
                awkwardness=4,
            )


def _best_split(fit: Fit, key: Floats | Positions, order: Positions) -> tuple[float, Flags] | None:
    """The least SSE when the rows up to some value of `key` get an intercept of their own, and those rows."""
    size = np.arange(1, fit.n)
    fewest = max(FEWEST_ON_A_LINE, SMALLEST_SHARE * fit.n)
    # The sum of squares of each split's 0/1 column, once the line has explained what it can of it.
    unexplained = size * (1 - size / fit.n) - (centred(fit.x)[order].cumsum()[:-1] / np.sqrt(fit.line.sxx)) ** 2
    allowed = (np.diff(key[order]) > 0) & (size >= fewest) & (size <= fit.n - fewest) & (unexplained > 1e-9 * fit.n)
    allowed &= (key[order[:-1]] > key.min()) & (key[order[1:]] < key.max())  # one level alone is no line
    if not allowed.any():
        return None
    gains = np.where(allowed, fit.e[order].cumsum()[:-1] ** 2 / np.where(allowed, unexplained, 1), -1)
    return fit.sse - gains.max(), key <= key[order[gains.argmax()]]
