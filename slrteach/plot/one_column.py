"""Plots of one column: the predictor, or the residuals."""

from collections.abc import Sized
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.ticker import MaxNLocator

from slrteach.plot import marks
from slrteach.plot.style import BLUE, INK, ORANGE, bare_y, labelled, limits
from slrteach.stats.distributions import z_density
from slrteach.stats.plumbing.arguments import check_choice
from slrteach.stats.plumbing.arrays import Floats, Positions
from slrteach.stats.plumbing.guards import check_residuals
from slrteach.stats.plumbing.model import Model
from slrteach.stats.plumbing.residuals import HasResiduals
from slrteach.stats.regression import Regression


def _column(fit: HasResiduals, of: str) -> tuple[Floats, str]:
    columns = {"x": (check_residuals(fit).x, fit.x_variable.label), "residuals": (fit.e, fit.residual_name)}
    if isinstance(fit, Regression):
        columns["y"] = (fit.y, fit.y_variable.label)
    return columns[check_choice(of, "of", columns)]


def dot(fit: HasResiduals, *, of: str = "x", ax: Axes | None = None) -> Axes:
    """Draw a dot for each value of one column, stacked where they are close.

    Look for gaps, and for a lone value far from the rest. A lone X can steer the line.

    Taught in section 1.1 (Look at the predictor first).

    Parameters
    ----------
    fit : Fit, Model or GivenResiduals
        A line from `slr.fit`, a remedy, or `slr.given_residuals(…)`. A weighted fit's
        residuals are drawn as √w · e.
    of : str, default "x"
        The column to draw: "x", "y" or "residuals". Given residuals have no "y".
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
    >>> ax = slr.plot.dot(toluca)
    """
    values, label = _column(fit, of)
    ax = labelled(ax, "Dot plot", label, "")
    values = np.sort(values[marks.thinned(ax, values, values)])
    stack = np.round((values - values[0]) / (np.ptp(values) or 1) * 40)
    first = np.searchsorted(stack, stack)
    heights = np.arange(len(values)) - first + 1
    marks.points(ax, values[first], heights, size=8)
    limits(ax, y=(0.3, max(heights.max() + 1, 8)))
    bare_y(ax)
    return ax


def histogram(fit: HasResiduals, *, of: str = "residuals", ax: Axes | None = None) -> Axes:
    """Draw a histogram of the residuals, or of X or Y.

    Residuals get the normal curve of variance MSE. Look for one long tail (skew) or two
    (heavy tails).

    Taught in sections 1.1 (Look at the predictor first) and 1.7 (Non-normality).

    Parameters
    ----------
    fit : Fit, Model or GivenResiduals
        A line from `slr.fit`, a remedy, or `slr.given_residuals(…)`. A weighted fit's
        residuals are drawn as √w · e.
    of : str, default "residuals"
        The column to draw: "x", "y" or "residuals". Given residuals have no "y".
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
    >>> ax = slr.plot.histogram(toluca, of="x")
    """
    values, label = _column(fit, of)
    ax = labelled(ax, "Histogram", label, "count")
    bins = int(np.clip(1.5 * np.sqrt(len(values)), 5, 50))
    edges = np.asarray(MaxNLocator(bins, steps=[1, 2, 2.5, 5, 10]).tick_values(values.min(), values.max()))
    ax.hist(values, edges.tolist(), color=BLUE, alpha=0.6, edgecolor="white")
    ax.yaxis.set_major_locator(MaxNLocator(6, integer=True, steps=[1, 2, 5, 10]))
    if values is fit.e and not fit.is_exact:
        z = np.linspace(-3.2, 3.2, 100)
        marks.line(ax, z * fit.s, z_density(z) * fit.n * (edges[1] - edges[0]) / fit.s, ORANGE)
    return ax


def box(fit: HasResiduals, *, of: str = "residuals", ax: Axes | None = None) -> Axes:
    """Draw a box plot of the residuals, or of X or Y.

    The box holds the middle half of the values, with a mark at the median. Each whisker
    reaches the last value within 1.5 box lengths, and values beyond that are drawn as
    points. Look for those, and for one side longer than the other.

    Taught in sections 1.1 (Look at the predictor first) and 1.7 (Non-normality).

    Parameters
    ----------
    fit : Fit, Model or GivenResiduals
        A line from `slr.fit`, a remedy, or `slr.given_residuals(…)`. A weighted fit's
        residuals are drawn as √w · e.
    of : str, default "residuals"
        The column to draw: "x", "y" or "residuals". Given residuals have no "y".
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
    >>> films = slr.fit(slr.load("bollywood"), x="budget", y="gross")
    >>> ax = slr.plot.box(films)
    """
    values, label = _column(fit, of)
    ax = labelled(ax, "Box plot", label, "")
    low, median, high = np.quantile(values, [0.25, 0.5, 0.75])
    within = (values >= low - 1.5 * (high - low)) & (values <= high + 1.5 * (high - low))
    marks.band(ax, [low, high], -0.3, 0.3, alpha=0.3)
    marks.line(ax, [values[within].min(), low, np.nan, high, values[within].max()], np.zeros(5), INK, width=1.3)
    marks.uprights(ax, median, -0.3, 0.3, ORANGE, 2.5)
    marks.points(ax, values[~within], np.zeros((~within).sum()))
    limits(ax, y=(-1, 1))
    bare_y(ax)
    return ax


def sequence(fit: HasResiduals, *, of: str = "x", order: Any = None, ax: Axes | None = None) -> Axes:
    """Draw the values of one column in time order.

    Look for a trend. If X drifts over time, its effect is mixed up with that of anything
    else that drifted.

    Taught in section 1.1 (Look at the predictor first).

    Parameters
    ----------
    fit : Fit, Model or GivenResiduals
        A line from `slr.fit`, a remedy, or `slr.given_residuals(…)`. A weighted fit's
        residuals are drawn as √w · e.
    of : str, default "x"
        The column to draw: "x", "y" or "residuals". Given residuals have no "y".
    order : str or list, optional
        The column, or the values, that give the time order. Without it, the rows are taken
        as they stand, or in the order that a remedy for dependence was given.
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
    >>> ax = slr.plot.sequence(toluca, order="run")
    """
    values, label = _column(fit, of)
    times, label_of_time = times_of(fit, order)
    ax = labelled(ax, "Sequence plot", label_of_time, label)
    draw_sequence(ax, np.sort(times), values[np.argsort(times)])
    if values is fit.e:
        marks.level(ax, 0)
    return ax


def times_of(fit: HasResiduals, order: Any) -> tuple[Floats, str]:
    """Each residual's place in time, from 1, and a label. A remedy for dependence has lost its first row."""
    line, used = line_and_rows(fit, order)
    if order is None and isinstance(used, np.ndarray) and (used != np.arange(1, line.n)).any():
        return np.arange(2, line.n + 1, dtype=float), "time, in the remedy's order"
    in_time, source = line.rows.time_order(order)
    return np.argsort(in_time)[used].astype(float) + 1, f"time, in {source}"


def line_and_rows(fit: HasResiduals, column: Any) -> tuple[HasResiduals, Positions | slice]:
    """The fit whose rows this column matches, and those of them that have a residual."""
    is_own = isinstance(column, Sized) and not isinstance(column, str) and len(column) == fit.n
    if isinstance(fit, Model) and fit.used is not None and not is_own:
        return fit.fit, fit.used
    return fit, slice(None)


def draw_sequence(ax: Axes, times: Floats, values: Floats) -> None:
    if len(values) <= 300:
        marks.line(ax, times, values, BLUE, width=0.8, alpha=0.6)
    marks.points(ax, times, values)
