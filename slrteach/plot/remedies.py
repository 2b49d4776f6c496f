"""A remedy beside the line that it replaces."""

from matplotlib.axes import Axes

from slrteach.plot import marks
from slrteach.plot.least_squares import data_axes, draw_line
from slrteach.plot.style import GREY, ORANGE, expect, legend
from slrteach.stats.plumbing.model import Model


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
