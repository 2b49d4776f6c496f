"""Explanations in which the mean of Y is not one straight line: a parabola, some other curve, or two parallel lines."""

from collections.abc import Iterator
from functools import partial

import numpy as np

from slrteach.diagnosis import remedies
from slrteach.diagnosis.explanation import Explanation
from slrteach.diagnosis.sampling import sample_of
from slrteach.errors import if_possible
from slrteach.stats.fit import Fit
from slrteach.stats.plumbing.arrays import Flags, Floats, Positions, centred, sum_of_squares
from slrteach.stats.polynomial_regression import quadratic

# Each of two lines needs this many points and this share of them. Fewer are outliers.
FEWEST_ON_A_LINE, SMALLEST_SHARE = 5, 0.15
# One flat band of errors, cut in two, keeps a quarter of its SSE. Two bands keep less.
MOST_WITHIN_BANDS = 0.2


def curves(fit: Fit) -> Iterator[Explanation]:
    if parabola := if_possible(quadratic, fit):
        yield Explanation(
            cause="the curve",
            sse=parabola.sse,
            advise=partial(remedies.for_parabola, parabola),
            answers=("linearity",),
            ways=2,
            awkwardness=5,
            after=partial(fit.with_values, y=parabola.e),
            remedied="Around the curve",
        )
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
