"""Explanations in which the mean of Y is not one straight line: a parabola, a kink, another curve, or two lines."""

import math
from collections.abc import Iterator
from functools import partial

import numpy as np

from slrteach.diagnosis import remedies
from slrteach.diagnosis.explanation import Explanation
from slrteach.diagnosis.sampling import sample_of
from slrteach.errors import if_possible
from slrteach.stats.fit import Fit
from slrteach.stats.least_squares import least_squares
from slrteach.stats.plumbing.arrays import Flags, Floats, Positions, centred, sum_of_squares
from slrteach.stats.polynomial_regression import quadratic

# Each of two lines needs this many points and this share of them. Fewer are outliers.
FEWEST_ON_A_LINE, SMALLEST_SHARE = 5, 0.15
# With fewer levels of X, a kink is only another way to draw any curve.
FEWEST_BESIDE_A_KINK, FEWEST_LEVELS_FOR_A_KINK = 4, 5
# One flat band of errors, cut in two, keeps a quarter of its SSE. Two bands keep less.
MOST_WITHIN_BANDS = 0.2


def curves(fit: Fit, *, is_doubted: bool) -> Iterator[Explanation]:
    if is_doubted and (parabola := if_possible(quadratic, fit)):
        yield Explanation(
            cause="the curve",
            sse=parabola.sse,
            advise=partial(remedies.for_parabola, parabola),
            answers=("linearity",),
            ways=2,
            is_smooth=True,
            awkwardness=5,
            after=partial(fit.with_values, y=parabola.e),
            remedied="Around the curve",
        )
    yield from _kink(fit)
    # A line with corners can follow most shapes. It is no remedy, so it should win only when no remedy fits.
    sample = sample_of(fit)
    for pieces in (3, 5, 9):
        knots = np.unique(np.quantile(sample.x, np.linspace(0, 1, pieces + 1), method="nearest"))
        if (corners := len(knots) - 2) > 1 and fit.n >= 5 * pieces:
            tents = np.column_stack([np.interp(sample.x, knots, height) for height in np.eye(len(knots))])
            heights = np.linalg.lstsq(tents, sample.y - fit.line.height(sample.x))[0]
            sse = sum_of_squares(fit.e - np.interp(fit.x, knots, heights))
            finding = f"A flexible curve removes {remedies.share_of_sse(fit, sse)}"
            yield Explanation(
                cause="the curve",
                sse=sse,
                advise=partial(remedies.for_other_curve, finding),
                answers=("linearity",),
                finding=finding,
                parameters=corners,
                ways=30,
                awkwardness=14,
            )


def _kink(fit: Fit) -> Iterator[Explanation]:
    """Two straight pieces that meet at a knot."""
    if (knot := _best_knot(sample_of(fit))) is None:
        return
    beyond = least_squares(fit.x, np.maximum(fit.x - knot, 0))
    change = fit.e @ beyond.residuals / beyond.sse
    left = fit.e - change * beyond.residuals
    sse, slope = sum_of_squares(left), fit.b1 - change * beyond.b1
    finding = f"A line with a kink removes {remedies.share_of_sse(fit, sse)}"
    yield Explanation(
        cause="the kink",
        sse=sse,
        advise=partial(remedies.for_kink, fit, knot, (slope, slope + change), finding),
        answers=("linearity",),
        finding=finding,
        parameters=2,
        ways=10,
        is_smooth=True,
        awkwardness=4,
        after=partial(fit.with_values, y=left),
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
    knot = x[gains.argmax()]
    room = min(x.std() / 10, x[0] - knot, knot - x[-1])
    return round(float(knot), -math.floor(math.log10(room)))


def two_lines(fit: Fit, time: Positions | None) -> Iterator[Explanation]:
    """One line after the other, along X or in time, or one above the other."""
    for check, key, advise in (
        ("linearity", fit.x, remedies.for_jump_in_x),
        ("independence", time, remedies.for_jump_in_time),
        ("normality", fit.e, remedies.for_bands),
    ):
        if key is not None and (found := _best_split(fit, key)):
            sse, first = found
            finding = f"Two parallel lines remove {remedies.share_of_sse(fit, sse)}"
            if key is fit.e:
                if sse > MOST_WITHIN_BANDS * fit.sse:
                    continue
                share = first.mean()  # Here each point may choose its line, and that freedom has a likelihood too.
                sse /= (share**share * (1 - share) ** (1 - share)) ** 2
            yield Explanation(
                cause="the two groups",
                sse=sse,
                advise=partial(advise, fit, first, finding),
                answers=(check,),
                finding=finding,
                ways=4 * fit.n,
                awkwardness=4,
            )


def _best_split(fit: Fit, key: Floats | Positions) -> tuple[float, Flags] | None:
    """The least SSE when the rows up to some value of `key` get an intercept of their own, and those rows."""
    order, size = key.argsort(), np.arange(1, fit.n)
    fewest = max(FEWEST_ON_A_LINE, SMALLEST_SHARE * fit.n)
    # The sum of squares of each split's 0/1 column, once the line has explained what it can of it.
    unexplained = size * (1 - size / fit.n) - (centred(fit.x)[order].cumsum()[:-1] / np.sqrt(fit.line.sxx)) ** 2
    allowed = (np.diff(key[order]) > 0) & (size >= fewest) & (size <= fit.n - fewest) & (unexplained > 1e-9 * fit.n)
    allowed &= (key[order[:-1]] > key.min()) & (key[order[1:]] < key.max())  # one level alone is no line
    if not allowed.any():
        return None
    gains = np.where(allowed, fit.e[order].cumsum()[:-1] ** 2 / np.where(allowed, unexplained, 1), -1)
    return fit.sse - gains.max(), key <= key[order[gains.argmax()]]
