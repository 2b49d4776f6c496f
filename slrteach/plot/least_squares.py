"""The data with their fitted line or curve."""

from typing import Any
from weakref import WeakKeyDictionary

import numpy as np
from matplotlib.axes import Axes

from slrteach.display.text import number
from slrteach.errors import DataError
from slrteach.plot import marks
from slrteach.plot.scales import carried_over, same_scale
from slrteach.plot.style import INK, ORANGE, labelled, legend, model_label, padded
from slrteach.stats.fit import Fit
from slrteach.stats.intervals import free_coefficients, mean_and_error
from slrteach.stats.multipliers import multiplier
from slrteach.stats.plumbing.arrays import Floats
from slrteach.stats.plumbing.guards import check_regression, plain_line, refusal
from slrteach.stats.plumbing.inputs import read_pairs
from slrteach.stats.plumbing.model import curve_of, rows_on_curve
from slrteach.stats.regression import LeastSquares, Regression
from slrteach.stats.transformations import Variable

_scales: WeakKeyDictionary[Axes, tuple[Variable, Variable]] = WeakKeyDictionary()


def data_axes(ax: Axes | None, fit: Regression, title: str) -> Axes:
    return axes_for(ax, title, fit.x_variable, fit.y_variable)


def axes_for(ax: Axes | None, title: str, x: Variable, y: Variable) -> Axes:
    if isinstance(ax, Axes) and ax in _scales and ax.has_data():
        for old, new in zip(_scales[ax], (x, y), strict=True):
            if old.column == new.column and not same_scale(old, new):
                raise DataError(
                    f"This panel already shows {old.name}, so {new.name} would be on the wrong scale. Give each "
                    "plot a panel of its own, or put two lines in one with compare= in slr.plot.scatter."
                )
    ax = labelled(ax, title, x.label, y.label)
    _scales[ax] = x, y
    return ax


def _trace(fit: Regression, count: int) -> tuple[Floats, Floats]:
    """Points along the fitted mean. Where X alone does not decide it, they are the fitted values."""
    if (curve := curve_of(fit)) is None:
        return fit.x, fit.fitted.to_numpy()
    x = marks.across(fit, count) if fit.intercept else np.linspace(min(fit.x.min(), 0), max(fit.x.max(), 0), count)
    return x, curve(x)


def _draw_trace(ax: Axes, fit: Regression, x: Floats, y: Floats, colour: str, style: str, label: str | None) -> None:
    if curve_of(fit) is None:
        marks.points(ax, x, y, colour, "D" if style == "-" else "s", 4, label=label)
    else:
        marks.line(ax, x, y, colour, style, label=label)


def draw_line(ax: Axes, fit: Regression, colour: str = INK, style: str = "-", label: str | None = None) -> None:
    is_straight = isinstance(fit, LeastSquares) and fit.solution.straight_line
    _draw_trace(ax, fit, *_trace(fit, 2 if is_straight else 80), colour, style, label)


def ring_set_aside(ax: Axes, fit: Regression) -> None:
    """Otherwise a row with an indicator would look like a bad miss."""
    if (aside := ~rows_on_curve(fit)).any():
        marks.points(ax, fit.x[aside], fit.y[aside], INK, "o", 11, mfc="none", mec=INK, mew=1, label="has an indicator")


def band_limits(fit: LeastSquares, at: Any, method: str, alpha: float) -> tuple[Floats, Floats]:
    """The confidence band for the mean."""
    mean, se = mean_and_error(fit, at)
    margin = multiplier(method, alpha, 1, fit.df, free_coefficients(fit)) * se
    return mean - margin, mean + margin


def scatter(
    fit: Any = None, *, compare: Regression | None = None, x: Any = None, y: Any = None, ax: Axes | None = None
) -> Axes:
    """Draw the data with their fitted line or curve, or the points alone.

    Look for a bend, a spread that changes, and points far from the rest.

    Taught in section 0.1 (Check your set-up).

    Parameters
    ----------
    fit : Fit, Model or DataFrame, optional
        A line from `slr.fit`, or a remedy. Or the table in which `x` and `y` name columns.
    compare : Fit or Model, optional
        A second line or remedy to add, dashed, such as `fit.without(3)`. It must be for the
        same columns. If it has other transformations, it is brought on to the plot's scales.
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
    is_fitted = x is None and y is None
    if is_fitted:
        across, up, x_variable, y_variable = check_regression(fit).x, fit.y, fit.x_variable, fit.y_variable
    else:
        across, up, x_variable, y_variable, _ = read_pairs(fit, x, y)
    second = (
        None if compare is None else _on_these_scales(check_regression(compare), across, up, x_variable, y_variable)
    )
    title = f"The data and the {'line' if isinstance(fit, Fit) else 'remedy'}" if is_fitted else "Scatter plot"
    ax = axes_for(ax, title, x_variable, y_variable)
    if is_fitted:
        draw_line(ax, fit, label=_line_name(fit, x_variable, y_variable))
    if compare is not None and second is not None:
        _draw_trace(ax, compare, *second, ORANGE, "--", _line_name(compare, x_variable, y_variable))
    marks.points(ax, across, up)
    if is_fitted:
        ring_set_aside(ax, fit)
    # A remedy may have marks that are not a line through the points, and those need naming.
    if compare is not None or (is_fitted and not (curve_of(fit) and rows_on_curve(fit).all())):
        legend(ax)
    if is_fitted:
        marks.name_far_points(ax, fit, across, up)
    return ax


def _on_these_scales(fit: Regression, across: Floats, up: Floats, x: Variable, y: Variable) -> tuple[Floats, Floats]:
    own_x, own_y = _trace(fit, 400)
    try:
        new_x = carried_over(own_x, fit.x_variable, fit.x, x, across)
        new_y = carried_over(own_y, fit.y_variable, fit.y, y, up)
    except DataError as why:
        raise refusal(
            fit, f"{why} So they cannot share one picture.", "slr.plot.scatter({it}) draws it alone."
        ) from None
    if new_x is own_x and new_y is own_y:
        return (own_x[[0, -1]], own_y[[0, -1]]) if isinstance(fit, Fit) else (own_x, own_y)
    # Near 0 a log or a reciprocal runs off without limit, and would squeeze the data into a strip.
    (left, right), (low, high) = padded(across.min(), across.max(), 0.5), padded(up.min(), up.max(), 0.5)
    is_near = (left <= new_x) & (new_x <= right) & (low <= new_y) & (new_y <= high)
    return np.where(is_near, new_x, np.nan), np.where(is_near, new_y, np.nan)


def _line_name(fit: Regression, x: Variable, y: Variable) -> str:
    """A slope is given only on the plot's own scales, where it can be seen."""
    is_rescaled = not (same_scale(x, fit.x_variable) and same_scale(y, fit.y_variable))
    if isinstance(fit, Fit) and not is_rescaled:
        return f"{fit.n} points{'' if fit.intercept else ', no intercept'}: slope {number(fit.b1, 3)}"
    name = model_label(fit.name) if is_rescaled else short_name(fit)
    return f"{fit.n} points: " * bool(fit.rows.removed) + name + " (fitted values)" * (curve_of(fit) is None)


def short_name(fit: Regression) -> str:
    """The model's name, less what the axes already say."""
    both = f" of {fit.y_variable.name} on {fit.x_variable.name}"
    name = fit.name.replace(f"{both} and", " with").replace(both, "")
    return model_label(name.removesuffix(f" for {plain_line(fit).equation}"))
