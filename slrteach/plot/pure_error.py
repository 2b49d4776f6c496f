"""Pure error and lack of fit, drawn on the data."""

from typing import Any

import numpy as np
from matplotlib.axes import Axes

from slrteach.plot import marks
from slrteach.plot.least_squares import data_axes, draw_line
from slrteach.plot.style import BLUE, GREEN, ORANGE, expect, legend
from slrteach.stats.lack_of_fit import LackOfFit


def lack_of_fit(test: LackOfFit, *, ax: Axes | None = None) -> Axes:
    """Draw each residual in its two parts, pure error and lack of fit.

    Pure error runs from a point to the mean at its level of X, and lack of fit from that
    mean to the line. Look for means that miss the line by more than the scatter around them
    would explain.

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
    ax = data_axes(ax, fit, "SSE = SSPE + SSLF")
    means, shown = levels.means(fit.y), marks.thinned(ax, fit.x, fit.y)
    drawn = np.unique(levels.of_row[shown])
    at, nudge = levels.values[drawn], np.ptp(fit.x) / 70
    draw_line(ax, fit)
    marks.uprights(ax, at + nudge, fit.line.height(at), means[drawn], ORANGE, 2.5, label="lack of fit")
    marks.uprights(ax, fit.x[shown], means[levels.of_row[shown]], fit.y[shown], BLUE, 1.5, label="pure error")
    marks.points(ax, fit.x[shown], fit.y[shown])
    dash: dict[str, Any] = {"mec": GREEN, "mew": 2, "zorder": 4}
    marks.points(ax, at + nudge / 2, means[drawn], GREEN, "_", 17 if test.c <= 12 else 8, label="level mean", **dash)
    legend(ax, "above")
    return ax
