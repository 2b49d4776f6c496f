"""The lowess curve beside the line."""

import numpy as np
from matplotlib.axes import Axes

from slrteach.display.text import percent
from slrteach.plot import marks
from slrteach.plot.least_squares import band_limits, data_axes, ring_set_aside
from slrteach.plot.style import BLUE, GREY, INK, ORANGE, expect, legend
from slrteach.stats.fit import Fit
from slrteach.stats.lowess import Lowess, require_curve
from slrteach.stats.plumbing.arguments import check_alpha
from slrteach.stats.regression import LeastSquares


def lowess(result: Lowess, *, alpha: float = 0.05, ax: Axes | None = None) -> Axes:
    """Draw the lowess curve with the straight line and its two confidence bands.

    If a line is the right shape, the curve should stay close to it. The shaded band holds
    at one X at a time, and the dotted Working–Hotelling band at every X at once. A curve
    that leaves them is a hint, and not a test. A remedy is drawn in place of the line, with
    its own bands if it was fitted by least squares, and otherwise with none.

    Taught in section 5.6 (Lowess).

    Parameters
    ----------
    result : Lowess
        The result of `slr.lowess(fit)`.
    alpha : float, default 0.05
        The error rate of the bands: 0.05 gives 95% bands.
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
    >>> toluca = slr.fit(slr.load("toluca"), x="lot_size", y="work_hours")
    >>> ax = slr.plot.lowess(slr.lowess(toluca))
    """
    expect(result, Lowess, "slr.lowess(fit)")
    fit, level = result.fit, percent(1 - check_alpha(alpha))
    is_plain = isinstance(fit, Fit)
    ax = data_axes(ax, fit, f"Lowess and the {'straight line' if is_plain else 'remedy'}")
    x = marks.across(fit)
    if isinstance(fit, LeastSquares):
        marks.band(ax, x, *band_limits(fit, x, "individual", alpha), label=f"{level} pointwise band")
        low, high = band_limits(fit, x, "working-hotelling", alpha)
        marks.line(ax, x, low, BLUE, ":", 1.2, label="Working–Hotelling band")
        marks.line(ax, x, high, BLUE, ":", 1.2)
    heights = require_curve(fit)(x)
    marks.line(ax, x, heights, INK, width=1.2, label=None if is_plain else "remedy")
    marks.points(ax, fit.x, fit.y, GREY, size=4.5)
    ring_set_aside(ax, fit)
    draw_smooth(ax, result)
    legend(ax, "upper left" if heights[-1] > heights[0] else "upper right")
    return ax


def draw_smooth(ax: Axes, result: Lowess) -> None:
    every = np.unique(np.linspace(0, len(result.x) - 1, 500).astype(int))
    marks.line(ax, result.x[every], result.y[every], ORANGE, width=2.4, label="lowess", zorder=4)
