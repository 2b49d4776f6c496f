"""The data with their least-squares line."""

import numpy as np
from matplotlib.axes import Axes

from slrteach.display.text import number
from slrteach.plot import marks
from slrteach.plot.style import INK, ORANGE, labelled, legend
from slrteach.stats.fit import Fit
from slrteach.stats.multipliers import multiplier
from slrteach.stats.plumbing.arrays import Floats
from slrteach.stats.plumbing.guards import check_fit


def data_axes(ax: Axes | None, fit: Fit, title: str) -> Axes:
    return labelled(ax, title, fit.x_variable.label, fit.y_variable.label)


def draw_line(ax: Axes, fit: Fit, colour: str = INK, style: str = "-", label: str | None = None) -> None:
    ends = marks.across(fit, 2) if fit.intercept else np.array([min(fit.x.min(), 0), max(fit.x.max(), 0)])
    marks.line(ax, ends, fit.line.height(ends), colour, style, label=label)


def band_limits(fit: Fit, x: Floats, method: str, alpha: float, *, new: bool = False) -> tuple[Floats, Floats]:
    se = fit.line.se_prediction(x) if new else fit.line.se_mean(x)
    margin = multiplier(method, alpha, 1, fit.df, fit.line.parameters) * se
    return fit.line.height(x) - margin, fit.line.height(x) + margin


def scatter(fit: Fit, *, compare: Fit | None = None, ax: Axes | None = None) -> Axes:
    """The data and the fitted line; `compare` adds another fit's line, dashed.

    >>> import slrteach as slr
    >>> slr.plot.scatter(slr.fit(slr.load("bank"), x="min_deposit", y="new_accounts")).get_xlabel()
    'min_deposit (dollars)'
    """
    ax = data_axes(ax, check_fit(fit), "The data and the line")
    draw_line(ax, fit, label=_line_name(fit))
    if compare is not None:
        draw_line(ax, check_fit(compare), ORANGE, "--", _line_name(compare))
    marks.points(ax, fit.x, fit.y)
    marks.name_far_points(ax, fit, fit.x, fit.y)
    if compare is not None:
        legend(ax)
    return ax


def _line_name(fit: Fit) -> str:
    return f"{fit.n} points{'' if fit.intercept else ', no intercept'}: slope {number(fit.b1, 3)}"
