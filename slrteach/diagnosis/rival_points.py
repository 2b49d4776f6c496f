"""Explanations in which a few points do not belong to the line. Together they can hide from the test for one."""

import math
from collections.abc import Iterator
from functools import partial

import numpy as np

from slrteach.diagnosis import remedy_points
from slrteach.diagnosis.explanation import Explanation
from slrteach.diagnosis.points import named, row_numbers
from slrteach.diagnosis.subject import Subject
from slrteach.stats.least_squares import least_squares
from slrteach.stats.outlier_test import OutlierTest
from slrteach.stats.plumbing.arrays import Floats, Positions, centred
from slrteach.stats.plumbing.rounding import is_constant

MOST_POINTS = 20
TRIAL_LINES, TRIAL_ROWS = 200, 500


def one_point(subject: Subject, test: OutlierTest) -> Explanation:
    sse = subject.line.sse * test.mse_without * test.df / test.fit.sse
    return set_aside(subject, np.array([test.position]), sse, test.fit.n)


def groups(subject: Subject) -> Iterator[Explanation]:
    """The two points furthest from a line through the bulk of the data, the three furthest, and so on."""
    fit = subject.line
    if (most := min(fit.n // 4, MOST_POINTS)) < 2:
        return
    x, y = centred(fit.x) / fit.x.std(), fit.e / fit.s
    suspects = np.abs(_trimmed_residuals(x, y)).argpartition(-most)[-most:]
    if is_constant(np.delete(x, suspects)):
        return
    bulk = least_squares(np.delete(x, suspects), np.delete(y, suspects))
    misses = y - bulk.height(x)
    suspects = suspects[np.argsort(-(misses[suspects] ** 2) / (1 + bulk.leverage(x[suspects])), kind="stable")]
    # Put them back one by one, the most ordinary first. SSE is the ratio of two determinants of the sums of products.
    sums = np.diag([bulk.n, bulk.sxx, bulk.sse])
    for size in range(most, 1, -1):
        group = suspects[:size]
        sse = fit.mse * np.linalg.det(sums) / np.linalg.det(sums[:2, :2])
        reach = min(np.count_nonzero(x >= x[group].min()), np.count_nonzero(x <= x[group].max()))
        is_run = reach < 1.5 * size and not misses[group].min() < 0 < misses[group].max()
        if ways := _groups_like(x, group, misses[group], int(reach)):
            yield set_aside(subject, np.sort(group), sse, ways, bool(is_run))
        row = [1, x[group[-1]] - bulk.x_centre, misses[group[-1]]]
        sums = sums + np.outer(row, row)


def _groups_like(x: Floats, group: Positions, misses: Floats, reach: int) -> float:
    """How many groups are as striking. Few lie all on one side of the line, and fewer also at one end of X."""
    size = len(group)
    if misses.min() < 0 < misses.max():
        return math.comb(len(x), size)
    ends = np.abs(misses[[x[group].argmin(), x[group].argmax()]])
    if size > 3 and reach < 1.5 * size and ends.min() < ends.max() / 2:
        return 0  # Points that leave the line by degrees are the end of a curve.
    return max(min(math.comb(len(x), size), 10 * size * math.comb(reach, size)) / 2 ** (size - 2), 1)


def _trimmed_residuals(x: Floats, y: Floats) -> Floats:
    """Least trimmed squares: of many lines through two points, the one that fits three quarters of the data best."""
    step = 1 + len(x) // TRIAL_ROWS
    order = np.lexsort((y[::step], x[::step]))  # so that the order of the rows makes no difference
    u, v = x[::step][order], y[::step][order]
    first, second = np.random.RandomState(0).randint(len(u), size=(2, TRIAL_LINES))
    run = u[second] - u[first]
    slopes = np.divide(v[second] - v[first], run, out=np.zeros(TRIAL_LINES), where=np.abs(run) > 1e-12)
    intercepts = v[first] - slopes * u[first]
    squares = np.sort((v - intercepts[:, None] - slopes[:, None] * u) ** 2)
    best = squares[:, : len(u) - len(u) // 4].sum(axis=1).argmin()
    return y - intercepts[best] - slopes[best] * x


def set_aside(subject: Subject, positions: Positions, sse: float, ways: float, is_run: bool = False) -> Explanation:
    fit, is_group = subject.line, len(positions) > 1
    return Explanation(
        cause="a few outliers" if is_group else "one point",
        sse=sse,
        advise=partial(remedy_points.for_points, subject, positions),
        answers=("outliers",),
        finding=f"Far from a {subject.noun} through the rest: {named(fit, positions)}" if is_group else "",
        parameters=len(positions),
        ways=ways,
        is_mimic=is_run,
        after=partial(subject.given.without, row_numbers(fit, positions)),
        remedied="Without these points" if is_group else "Without this point",
    )
