"""The data with their least-squares line."""

from typing import Any

import numpy as np
from matplotlib.axes import Axes

from slrteach.display.text import number
from slrteach.plot import marks
from slrteach.plot.style import INK, ORANGE, labelled, legend, shortened
from slrteach.stats.fit import Fit
from slrteach.stats.intervals import mean_and_error
from slrteach.stats.multipliers import multiplier
from slrteach.stats.plumbing.arrays import Floats
from slrteach.stats.plumbing.guards import check_fit
from slrteach.stats.plumbing.inputs import read_pairs
from slrteach.stats.plumbing.model import Model


def data_axes(ax: Axes | None, fit: Fit | Model, title: str) -> Axes:
    return labelled(ax, title, fit.x_variable.label, fit.y_variable.label)


def draw_line(ax: Axes, fit: Fit | Model, colour: str = INK, style: str = "-", label: str | None = None) -> None:
    if not isinstance(fit, Model):
        check_fit(fit)
        ends = marks.across(fit, 2) if fit.intercept else np.array([min(fit.x.min(), 0), max(fit.x.max(), 0)])
        marks.line(ax, ends, fit.line.height(ends), colour, style, label=label)
    elif fit.curve is not None:
        marks.line(ax, marks.across(fit), fit.curve(marks.across(fit)), colour, style, label=label)
    else:  # X alone does not decide the mean, so there is no curve
        marks.points(ax, fit.x, fit.fitted, colour, "D", 4, label=label)


def band_limits(fit: Fit | Model, x: Floats, method: str, alpha: float, *, new: bool = False) -> tuple[Floats, Floats]:
    mean, se = mean_and_error(fit, x)
    margin = multiplier(method, alpha, 1, fit.df, fit.parameters) * (
        check_fit(fit).line.se_prediction(x) if new else se
    )
    return mean - margin, mean + margin


def scatter(
    fit: Any = None, *, compare: Fit | Model | None = None, x: Any = None, y: Any = None, ax: Axes | None = None
) -> Axes:
    """Draw the data with their fitted line or curve, or the points alone.

    Look for a bend, a spread that changes, and points far from the rest.

    Taught in section 0.1 (Check your set-up).

    Parameters
    ----------
    fit : Fit, Model or DataFrame, optional
        A line from `slr.fit`, or a remedy. Or the table in which `x` and `y` name columns.
    compare : Fit or Model, optional
        A second line or remedy to add, dashed, such as `fit.without(3)`.
    x, y : str or list of numbers, optional
        For the points alone, with no line: two columns of the table given first, or the
        values themselves.
    ax : Axes, optional
        The panel to draw on, from `slr.plot.panels`. Without it, the plot gets a new
        figure.

    Returns
    -------
    Axes
        The matplotlib panel. End the line with ; to keep a notebook from printing it.

    Examples
    --------
    >>> import slrteach as slr
    >>> slr.plot.scatter(slr.fit(slr.load("bank"), x="min_deposit", y="new_accounts")).get_xlabel()
    'min_deposit (dollars)'
    """
    if x is not None or y is not None:
        across, up, x_variable, y_variable, _ = read_pairs(fit, x, y)
        ax = labelled(ax, "Scatter plot", x_variable.label, y_variable.label)
    else:
        fit = fit if isinstance(fit, Model) else check_fit(fit)
        across, up = fit.x, fit.y
        ax = data_axes(ax, fit, f"The data and the {'line' if isinstance(fit, Fit) else 'remedy'}")
        draw_line(ax, fit, label=_line_name(fit))
    if compare is not None:
        draw_line(ax, compare, ORANGE, "--", _line_name(compare))
    marks.points(ax, across, up)
    if isinstance(fit, Fit):
        marks.name_far_points(ax, fit, across, up)
    if compare is not None:
        legend(ax)
    return ax


def _line_name(fit: Fit | Model) -> str:
    if isinstance(fit, Model):
        return shortened(fit.name, 40)
    return f"{check_fit(fit).n} points{'' if fit.intercept else ', no intercept'}: slope {number(fit.b1, 3)}"
