"""Pure error and lack of fit, drawn on the data."""

from typing import Any

import numpy as np
from matplotlib.axes import Axes

from slrteach.plot import marks
from slrteach.plot.least_squares import data_axes, draw_line, ring_set_aside
from slrteach.plot.style import BLUE, GREEN, INK, ORANGE, expect, legend
from slrteach.stats.lack_of_fit import LackOfFit
from slrteach.stats.plumbing.arrays import Floats
from slrteach.stats.plumbing.levels import Levels
from slrteach.stats.plumbing.model import curve_of, rows_on_curve


def lack_of_fit(test: LackOfFit, *, ax: Axes | None = None) -> Axes:
    """Draw each residual in its two parts, pure error and lack of fit.

    Pure error runs from a point to the mean at its level of X, and lack of fit from that
    mean to the line. Look for means that miss the line by more than the scatter around them
    would explain. With weights the means are weighted. With an added predictor each point
    has a mean of its own, the full model's, and the points at one level are set side by side.

    Taught in section 3.3 (Pure error and lack of fit).

    Parameters
    ----------
    test : LackOfFit
        The result of `slr.lack_of_fit(fit)`.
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
    >>> bank = slr.fit(slr.load("bank"), x="min_deposit", y="new_accounts")
    >>> ax = slr.plot.lack_of_fit(slr.lack_of_fit(bank))
    """
    expect(test, LackOfFit, "slr.lack_of_fit(fit)")
    fit, levels = test.fit, test.levels
    ax = data_axes(ax, fit, "Weighted " * fit.is_weighted + "SSE = SSPE + SSLF")
    means, shown = fit.y - test.pure_errors, marks.thinned(ax, fit.x, fit.y)
    x, nudge = fit.x, np.ptp(fit.x) / 70
    # One row stands for all those at its level that have the same mean.
    drawn = shown if test.kept_parts else shown[np.unique(levels.of_row[shown], return_index=True)[1]]
    if curve := curve_of(fit):
        draw_line(ax, fit)
        fitted = np.where(rows_on_curve(fit)[drawn], curve(x[drawn]), fit.y[drawn])
        label, size = "weighted mean" if fit.is_weighted else "level mean", 17 if test.c <= 12 else 8
    else:
        x, nudge = x + _side_by_side(levels), nudge / 2
        drawn, label, size = shown, "full model", 8
        fitted = fit.fitted.to_numpy()[drawn]
        marks.points(ax, x[drawn] + nudge, fitted, INK, "D", 4, label="fitted value")
    marks.uprights(ax, x[drawn] + nudge, fitted, means[drawn], ORANGE, 2.5, label="lack of fit")
    marks.uprights(ax, x[shown], means[shown], fit.y[shown], BLUE, 1.5, label="pure error")
    marks.points(ax, x[shown], fit.y[shown])
    ring_set_aside(ax, fit)
    dash: dict[str, Any] = {"mec": GREEN, "mew": 2, "zorder": 4}
    marks.points(ax, x[drawn] + nudge / 2, means[drawn], GREEN, "_", size, label=label, **dash)
    legend(ax, "above")
    return ax


def _side_by_side(levels: Levels) -> Floats:
    """How far to move each row along X, so that those at one level do not hide each other."""
    place = np.argsort(levels.order) - (np.cumsum(levels.counts) - (levels.counts + 1) / 2)[levels.of_row]
    return place * 0.8 * np.diff(levels.values).min() / levels.counts.max()
