"""Some of a model's rows. A fixed random sample of a large data set is enough to choose between remedies, and quick."""

from dataclasses import replace
from typing import TypeVar, cast

import numpy as np

from slrteach.stats.fit import Fit, fit_to_rows, fit_values
from slrteach.stats.linear_model import checked, solve
from slrteach.stats.plumbing.arrays import Flags, Floats
from slrteach.stats.plumbing.model import LinearModel
from slrteach.stats.regression import LeastSquares

SAMPLE_SIZE = 5000
_Fit = TypeVar("_Fit", Fit, LeastSquares)


def sample_of(fit: _Fit) -> _Fit:
    if fit.n <= SAMPLE_SIZE:
        return fit
    # Shuffling would take time in proportion to n, so above this size rows are drawn with replacement.
    drawn = np.random.RandomState(0).choice(fit.n, SAMPLE_SIZE, replace=fit.n > 10 * SAMPLE_SIZE)
    keep = np.zeros(fit.n, dtype=bool)
    keep[drawn] = keep[fit.x.argmin()] = keep[fit.x.argmax()] = True
    if isinstance(fit, Fit):
        return fit_to_rows(fit, keep)
    for column in fit.solution.added:  # a rare category must not vanish
        keep[[column.values.argmin(), column.values.argmax()]] = True
    return cast(_Fit, refitted(fit, keep=keep))


def refitted(
    fit: LeastSquares, *, keep: Flags | None = None, weights: Floats | None = None, intercept: bool | None = None
) -> LeastSquares:
    """The same columns and weights, only to be checked: with no sandwich, and without rows that have an indicator."""
    old, intercept = fit.solution, fit.intercept if intercept is None else intercept
    keep = ~old.set_aside if keep is None else keep & ~old.set_aside
    line = fit_values(fit.x[keep], fit.y[keep], fit.x_variable, fit.y_variable, fit.rows.only(keep), intercept)
    added = [replace(column, values=column.values[keep]) for column in old.added if column.kind != "indicator"]
    if (weights := old.weights if weights is None else weights) is None and not added:
        return line
    solution = checked(solve(line.x, line.y, added, None if weights is None else weights[keep], intercept))
    return LinearModel(before=line, remedy=refitted, solution=solution, conclusion="", working=[])
