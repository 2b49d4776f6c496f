"""The remedies: beside the line, against each other, and what one point or a resample does."""

from dataclasses import replace

import numpy as np
from matplotlib.axes import Axes

from slrteach.plot import marks
from slrteach.plot.least_squares import data_axes, draw_line
from slrteach.plot.style import (
    BLUE,
    COLOURS,
    GREY,
    INK,
    ORANGE,
    bare_y,
    expect,
    labelled,
    legend,
    limits,
    padded,
    shortened,
)
from slrteach.stats.bootstrap import Bootstrap, percentile_interval
from slrteach.stats.comparison import Comparison
from slrteach.stats.distributions import z_density
from slrteach.stats.influence import Influence, largest
from slrteach.stats.plumbing.arrays import Floats
from slrteach.stats.plumbing.model import Model


def model(result: Model, *, ax: Axes | None = None) -> Axes:
    """Draw a remedy beside the straight line that it replaces.

    See where the two part, and which follows the points there. A remedy whose mean depends
    on more than X is drawn as its fitted values, in place of a curve.

    Taught in section 5.1 (Curves).

    Parameters
    ----------
    result : Model
        A remedy, such as `slr.quadratic(fit)` or `slr.robust(fit)`.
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
    >>> ax = slr.plot.model(slr.quadratic(bank))
    """
    expect(result, Model, "a remedy such as slr.quadratic(fit)")
    fit = result.fit
    ax = data_axes(ax, fit, "Before and after the remedy")
    draw_line(ax, fit, GREY, "--", "least-squares line")
    draw_line(ax, result, ORANGE, label="new fitted values" if result.curve is None else "remedy")
    marks.points(ax, fit.x, fit.y)
    legend(ax)
    return ax


def compare(result: Comparison, *, ax: Axes | None = None) -> Axes:
    """Draw the fitted values of several models together, in the original units.

    Look for the values of X at which they disagree: that is where the choice of model
    matters. The X across is the first model's.

    Taught in section 5.9 (Which remedy predicts best?).

    Parameters
    ----------
    result : Comparison
        The result of `slr.compare(fit, …)`.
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
    >>> ax = slr.plot.compare(slr.compare(films, films.transform(x="log", y="log")))
    """
    expect(result, Comparison, "slr.compare(fit, …)")
    x_variable, y_variable = result.models[0].x_variable, result.models[0].y_variable
    x = x_variable.original(result.models[0].x)
    labels = (replace(variable, transformations=()).label for variable in (x_variable, y_variable))
    ax, order = labelled(ax, "The models, in the original units", *labels), np.argsort(x)
    shown = order[np.unique(np.linspace(0, len(x) - 1, marks.MOST_POINTS).astype(int))]
    for k, (rival, name) in enumerate(zip(result.models, result.table.index, strict=True)):
        fitted, style = rival.y_variable.original(rival.fitted.to_numpy()), ("-", "--", "-.", ":")[(k + k // 4) % 4]
        colour = (INK, *COLOURS[1:4])[k % 4]
        # Rivals' names often differ only at the end.
        label = name if len(name) <= 45 else shortened(name, 25) + name[-20:]
        marks.line(ax, x[shown], fitted[shown], colour, style, label=label)
    marks.points(ax, x, result.y, size=4.5)
    legend(ax)
    return ax


def influence(result: Influence, *, ax: Axes | None = None) -> Axes:
    """Draw the studentized residuals against leverage, to find the points that move the line.

    The further a point lies towards a right-hand corner, the more it moves the line. The
    curves mark Cook's distances of 0.5 and 1, and the point with the largest is named.

    Taught in section 5.8 (Influence).

    Parameters
    ----------
    result : Influence
        The result of `slr.influence(fit)`.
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
    >>> ax = slr.plot.influence(slr.influence(films))
    """
    expect(result, Influence, "slr.influence(fit)")
    fit, table = result.fit, result.table
    h, r = table["leverage"].to_numpy(), table["studentized"].fillna(0).to_numpy()
    ax = labelled(ax, "Influence", "leverage", "studentized residual")
    right, top = min(1.3 * h.max(), 1.03), max(3, 1.25 * np.abs(r).max())
    grid = np.linspace(right / 200, min(right, 1), 200)
    for distance, style in ((0.5, ":"), (1, "--")):
        edge = np.sqrt(distance * fit.parameters * (1 - grid) / grid)
        across, up = [*grid, np.nan, *grid], [*edge, np.nan, *-edge]
        marks.line(ax, across, up, ORANGE, style, 1.3, label=f"Cook's distance {distance}")
    marks.level(ax, 0)
    marks.points(ax, h, r)
    limits(ax, x=(0, right), y=(-top, top))
    legend(ax, "lower left")
    first = largest(table["cooks_distance"].fillna(np.inf).to_numpy())
    marks.tag(ax, h[first], r[first], shortened(fit.rows.name(first).split(" (")[0], 24))
    return ax


def draw_slopes(ax: Axes, slopes: Floats, centre: float, claimed_se: float, label: str) -> None:
    """A histogram of slopes, under the normal curve that the usual standard error claims for them."""
    edges = np.linspace(*ax.get_xlim(), 61)
    heights = np.histogram(slopes, edges)[0] / (len(slopes) * (edges[1] - edges[0]))
    marks.band(ax, np.repeat(edges, 2)[1:-1], 0, np.repeat(heights, 2), BLUE, 0.5, label=label)
    x = np.linspace(edges[0], edges[-1], 150)
    marks.line(ax, x, z_density((x - centre) / claimed_se) / claimed_se, ORANGE, label="usual formula")
    bare_y(ax)


def bootstrap(result: Bootstrap, *, ax: Axes | None = None) -> Axes:
    """Draw the resampled slopes, under the normal curve that the usual standard error claims.

    A histogram that is wider than the curve suggests that the usual standard error is too
    small. The dashed lines hold the middle 95% of the slopes.

    Taught in section 5.7 (Keep the line, mend its standard error).

    Parameters
    ----------
    result : Bootstrap
        The result of `slr.bootstrap(fit)`.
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
    >>> ax = slr.plot.bootstrap(slr.bootstrap(films))
    """
    expect(result, Bootstrap, "slr.bootstrap(fit)")
    fit = result.fit
    ax = labelled(ax, f"Slopes of {result.replications:,} resamples", "slope (dashed: the middle 95%)", "")
    low, high = percentile_interval(result.slopes, 0.002)
    limits(ax, x=padded(min(low, fit.b1 - 3 * fit.se_b1), max(high, fit.b1 + 3 * fit.se_b1)))
    draw_slopes(ax, result.slopes, fit.b1, fit.se_b1, "resamples")
    for end in percentile_interval(result.slopes, 0.05):
        marks.divider(ax, end)
    limits(ax, y=(0, ax.get_ylim()[1]))
    legend(ax, "upper left")
    return ax
