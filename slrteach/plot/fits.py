"""The data with a fitted line or curve."""

import numpy as np
from matplotlib.axes import Axes

from slrteach.display.text import number, percent
from slrteach.errors import DataError
from slrteach.plot import marks
from slrteach.plot.style import BLUE, GREEN, GREY, INK, ORANGE, labelled, legend
from slrteach.stats.arguments import check_alpha
from slrteach.stats.arrays import Floats
from slrteach.stats.fit import Fit, check_fit
from slrteach.stats.inverse_prediction import InversePrediction
from slrteach.stats.lowess import Lowess
from slrteach.stats.model import Model
from slrteach.stats.multipliers import multiplier


def expect(given: object, kind: type, maker: str) -> None:
    if not isinstance(given, kind):
        raise DataError(f"This plot draws the result of {maker}, but was given a {type(given).__name__}.")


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


def model(result: Model, *, ax: Axes | None = None) -> Axes:
    """A remedy beside the straight line that it replaces."""
    expect(result, Model, "a remedy such as slr.quadratic(fit)")
    fit = result.fit
    ax = data_axes(ax, fit, "Before and after the remedy")
    draw_line(ax, fit, GREY, "--", "least-squares line")
    if result.curve is None:
        marks.points(ax, result.x, result.fitted, ORANGE, "D", 4, label="new fitted values")
    else:
        x = marks.across(fit)
        marks.line(ax, x, result.curve(x), ORANGE, width=2.2, label="remedy")
    marks.points(ax, fit.x, fit.y)
    legend(ax)
    return ax


def lowess(result: Lowess, *, alpha: float = 0.05, ax: Axes | None = None) -> Axes:
    """The lowess curve with the line, its pointwise confidence band and its Working–Hotelling band."""
    expect(result, Lowess, "slr.lowess(fit)")
    fit, level = result.fit, percent(1 - check_alpha(alpha))
    ax = data_axes(ax, fit, "Lowess and the straight line")
    x = marks.across(fit)
    marks.band(ax, x, *band_limits(fit, x, "individual", alpha), label=f"{level} pointwise band")
    low, high = band_limits(fit, x, "working-hotelling", alpha)
    marks.line(ax, x, low, BLUE, ":", 1.2, label="Working–Hotelling band")
    marks.line(ax, x, high, BLUE, ":", 1.2)
    marks.line(ax, x, fit.line.height(x), INK, width=1.2)
    marks.points(ax, fit.x, fit.y, GREY, size=4.5)
    draw_smooth(ax, result)
    legend(ax, "upper left" if fit.b1 > 0 else "upper right")
    return ax


def draw_smooth(ax: Axes, result: Lowess) -> None:
    every = np.unique(np.linspace(0, len(result.x) - 1, 500).astype(int))
    marks.line(ax, result.x[every], result.y[every], ORANGE, width=2.4, label="lowess", zorder=4)


def inverse_prediction(result: InversePrediction, *, ax: Axes | None = None) -> Axes:
    """The new Y read across to the line and its prediction band, on the model's scale."""
    expect(result, InversePrediction, "slr.inverse_prediction(fit, y=…)")
    result = result.on_model_scale or result
    fit, exact = result.fit, result.exact
    ax = data_axes(ax, fit, "Reading the line backwards")
    reach = np.ptp(fit.x)
    left = max(min(fit.x.min(), result.lower), fit.x.min() - 3 * reach) - 0.1 * reach
    right = min(max(fit.x.max(), result.upper), fit.x.max() + 3 * reach) + 0.1 * reach
    if not ax.get_autoscalex_on():
        left, right = ax.get_xlim()
    x = np.linspace(left, right, 80)
    marks.band(ax, x, *band_limits(fit, x, "individual", result.alpha, new=True), label="prediction band")
    marks.line(ax, x, fit.line.height(x), INK, width=1.3)
    marks.points(ax, fit.x, fit.y, GREY, size=4.5)
    marks.level(ax, result.y, INK, ":")
    lower, upper = np.clip([exact.lower, exact.upper], x[0], x[-1])
    pieces = [x[0], lower, np.nan, upper, x[-1]] if exact.shape == "outside" else [lower, upper]
    heights = np.full(len(pieces), result.y)
    marks.line(ax, pieces, heights, GREEN, width=4, label="exact set", solid_capstyle="butt", zorder=4)
    ends = [end for end in (result.lower, result.upper) if x[0] <= end <= x[-1]]
    tick = {"mec": ORANGE, "mew": 2.2, "zorder": 5}
    marks.points(ax, ends, np.full(len(ends), result.y), ORANGE, "|", 15, label="approximate limits", **tick)
    if x[0] <= result.estimate <= x[-1]:
        marks.points(ax, result.estimate, result.y, ORANGE, "D", 8, zorder=5)
    legend(ax, "upper left" if fit.b1 > 0 else "upper right")
    return ax
