"""The remedies: beside the line, against each other, and what one point or a resample does."""

import numpy as np
from matplotlib.axes import Axes

from slrteach.plot import marks
from slrteach.plot.least_squares import axes_for, band_limits, data_axes, draw_line, ring_set_aside
from slrteach.plot.scales import untransformed
from slrteach.plot.style import (
    BLUE,
    COLOURS,
    GREEN,
    GREY,
    INK,
    MARKERS,
    ORANGE,
    bare_y,
    expect,
    labelled,
    legend,
    limits,
    model_label,
    padded,
    shortened,
)
from slrteach.stats.bootstrap import Bootstrap, percentile_interval
from slrteach.stats.comparison import Comparison
from slrteach.stats.distributions import z_density
from slrteach.stats.fit import Fit
from slrteach.stats.influence import Influence, largest
from slrteach.stats.plumbing.arrays import Floats
from slrteach.stats.plumbing.guards import refusal
from slrteach.stats.plumbing.model import LinearModel, Model, curve_of
from slrteach.stats.regression import LeastSquares, Regression
from slrteach.stats.transformations import Variable


def model(result: Model, *, ax: Axes | None = None) -> Axes:
    """Draw a remedy beside the straight line that it replaces.

    See where the two part, and which follows the points there. A remedy whose mean depends
    on more than X is drawn as its fitted values, in place of a curve. One that was put on
    another remedy is drawn with both. The sandwich keeps the line, so its 95% band is drawn
    beside the usual one.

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
    if isinstance(result, Fit):  # as slr.first_differences and fit.transform give
        why = "This plot sets a remedy beside the line that it started from, but was given a line alone."
        raise refusal(result, why, "slr.plot.scatter({it}) draws it with its data.")
    expect(result, Model, "a remedy such as slr.quadratic(fit)")
    fit, before = result.fit, result.before
    ax = data_axes(ax, fit, "Before and after the remedy")
    draw_line(ax, fit, GREY, "--", "least-squares line")
    if isinstance(before, Model):
        draw_line(ax, before, GREEN, "-.", "earlier remedy")
    draw_line(ax, result, ORANGE, label="remedy" if curve_of(result) else "new fitted values")
    if isinstance(result, LinearModel) and result.solution.is_sandwich and curve_of(result):
        x = marks.across(fit)
        marks.band(ax, x, *band_limits(result, x, "individual", 0.05), ORANGE, label="95% band, sandwich")
        if isinstance(before, LeastSquares) and not before.solution.is_sandwich:
            low, high = band_limits(before, x, "individual", 0.05)
            marks.line(ax, [*x, np.nan, *x], [*low, np.nan, *high], INK, ":", 1.2, label="95% band, usual formula")
    marks.points(ax, fit.x, fit.y)
    ring_set_aside(ax, result)
    legend(ax)
    return ax


def compare(result: Comparison, *, ax: Axes | None = None) -> Axes:
    """Draw the fitted values of several models together, in the original units.

    Look for the values of X at which they disagree: that is where the choice of model
    matters. The X across is the first model's. A model whose mean depends on anything else
    has a mark for each row, in place of a curve.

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
    first = result.models[0]
    x, x_variable = _plainest_x(first)
    ax, order = (
        axes_for(ax, "The models, in the original units", x_variable, untransformed(first.y_variable)),
        x.argsort(),
    )
    shown = order[np.unique(np.linspace(0, len(x) - 1, marks.MOST_POINTS).astype(int))]
    for k, (rival, name) in enumerate(zip(result.models, result.table.index, strict=True)):
        fitted, style = rival.y_variable.original(rival.fitted.to_numpy()), ("-", "--", "-.", ":")[(k + k // 4) % 4]
        colour = (INK, *COLOURS[1:4])[k % 4]
        if curve_of(rival) and _is_decided_by(x, rival):
            marks.line(ax, x[shown], fitted[shown], colour, style, label=model_label(name))
        else:
            marks.points(ax, x[shown], fitted[shown], colour, MARKERS[1 + k % 5], 4.5, label=model_label(name))
    marks.points(ax, x, result.y, size=4.5)
    legend(ax)
    return ax


def _plainest_x(fit: Regression) -> tuple[Floats, Variable]:
    x = fit.x_variable
    return (x.original(fit.x), untransformed(x)) if x.reversible else (fit.x, x)


def _is_decided_by(x: Floats, rival: Regression) -> bool:
    """Is the rival's predictor this X in some form? If so, it is smooth along X: it turns once at most, as X² does."""
    steps = np.diff(rival.x[x.argsort()])
    moves = np.abs(steps) > 1e-9 * np.ptp(rival.x)
    turns = int(np.count_nonzero(np.diff(np.sign(steps[moves]))))
    return turns <= 1 and not (moves & (np.diff(np.sort(x)) == 0)).any()


def influence(result: Influence, *, ax: Axes | None = None) -> Axes:
    """Draw the studentized residuals against leverage, to find the points that move the line.

    The further a point lies towards a right-hand corner, the more it moves the line. The
    curves mark Cook's distances of 0.5 and 1, and the point with the largest is named. A
    row with an indicator is fitted exactly, and is not drawn.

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
    fit, judged = result.fit, np.flatnonzero(~result.fit.solution.set_aside)
    table = result.table.iloc[judged]
    h, r = table["leverage"].to_numpy(), table["studentized"].fillna(0).to_numpy()
    ax = labelled(
        ax, "Influence" + " of the rows with no indicator" * (len(h) < fit.n), "leverage", "studentized residual"
    )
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
    marks.tag(ax, h[first], r[first], shortened(fit.rows.name(judged[first]).split(" (")[0], 24))
    return ax


def draw_slopes(
    ax: Axes, slopes: Floats, centre: float, claimed_se: float, label: str, formula: str = "usual formula"
) -> None:
    """A histogram of slopes, under the normal curve that the usual standard error claims for them."""
    edges = np.linspace(*ax.get_xlim(), 61)
    heights = np.histogram(slopes, edges)[0] / (len(slopes) * (edges[1] - edges[0]))
    marks.band(ax, np.repeat(edges, 2)[1:-1], 0, np.repeat(heights, 2), BLUE, 0.5, label=label)
    x = np.linspace(edges[0], edges[-1], 150)
    marks.line(ax, x, z_density((x - centre) / claimed_se) / claimed_se, ORANGE, label=formula)
    bare_y(ax)


def bootstrap(result: Bootstrap, *, ax: Axes | None = None) -> Axes:
    """Draw the resampled slopes, under the normal curve that the usual standard error claims.

    A histogram that is wider than the curve suggests that the usual standard error is too
    small. The dashed lines hold the middle 95% of the slopes. For a remedy the curve is that
    of its own standard error. A curve has no one slope, so its b1 is drawn, or b0 if it has
    no other coefficient.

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
    fit, (b, called, values) = result.fit, result.followed
    estimate, se = fit.coefficients().loc[b, ["estimate", "se"]]
    title = f"{called.capitalize()} of {result.replications:,} resamples".replace(f"{b} of", f"{b} in")
    ax = labelled(ax, title, f"{'slope' if called == 'slopes' else b} (dashed: the middle 95%)", "")
    low, high = percentile_interval(values, 0.002)
    limits(ax, x=padded(min(low, estimate - 3 * se), max(high, estimate + 3 * se)))
    draw_slopes(ax, values, estimate, se, "resamples", result.formula)
    for end in percentile_interval(values, 0.05):
        marks.divider(ax, end)
    limits(ax, y=(0, ax.get_ylim()[1]))
    legend(ax, "upper left")
    return ax
