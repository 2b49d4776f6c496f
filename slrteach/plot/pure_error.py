"""Pure error and lack of fit, drawn on the data."""

from typing import Any

import numpy as np
from matplotlib.axes import Axes

from slrteach.plot import marks
from slrteach.plot.least_squares import data_axes, draw_line
from slrteach.plot.style import BLUE, GREEN, ORANGE, expect, legend
from slrteach.stats.lack_of_fit import LackOfFit


def lack_of_fit(test: LackOfFit, *, ax: Axes | None = None) -> Axes:
    """Each residual drawn as pure error (point to level mean) and lack of fit (level mean to line)."""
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
