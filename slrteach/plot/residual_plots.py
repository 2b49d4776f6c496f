"""Residual plots."""

from typing import Any

import numpy as np
from matplotlib.axes import Axes

from slrteach.errors import DataError
from slrteach.plot import marks
from slrteach.plot.one_column import draw_sequence, line_and_rows, times_of
from slrteach.plot.style import COLOURS, GREY, MARKERS, ORANGE, labelled, legend, shortened
from slrteach.stats.extra_predictors import categories
from slrteach.stats.least_squares import least_squares
from slrteach.stats.normal_scores import z_scores_of_ranks
from slrteach.stats.plumbing.arrays import Floats
from slrteach.stats.plumbing.guards import check_residuals
from slrteach.stats.plumbing.residuals import HasResiduals
from slrteach.stats.regression import Regression
from slrteach.stats.transformations import Variable

SCALED = "residual ÷ √MSE"


def _scaled_name(fit: HasResiduals) -> str:
    return SCALED.replace("residual", fit.residual_name)


def residuals(
    fit: HasResiduals, *, against: Any = "x", by: Any = None, order: Any = None, ax: Axes | None = None
) -> Axes:
    """Draw the residuals against X, the fitted values, time or another column.

    A sound model leaves a level band of even width. Look for a bend (curvature), a funnel
    (unequal variance), long runs in time (dependence), a point far from the rest, or a
    pattern in a column that the model left out.

    Taught in section 1.2 (Errors and residuals).

    Parameters
    ----------
    fit : Fit, Model or GivenResiduals
        A line from `slr.fit`, a remedy, or `slr.given_residuals(…)`. A weighted fit's
        residuals are drawn as √w · e.
    against : str or list of numbers, default "x"
        What goes across: "x", "fitted", "time", or another column of numbers, by its name
        or as values.
    by : str or list, optional
        A column of up to 12 categories, each of which gets its own marks.
    order : str or list, optional
        For `against="time"`: the column, or the values, that give the time order. Without
        it, a column called "time" is used if there is one, and otherwise the order of the
        rows, or the one that a remedy for dependence was given.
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
    >>> slr.plot.residuals(films.transform(x="log", y="log")).get_xlabel()
    'ln(budget)'
    """
    check_residuals(fit)
    y = fit.y_variable if isinstance(fit, Regression) else Variable("value")
    has_unit = y.unit and not y.transformations and fit.residual_name == "residual"
    e, y_label = fit.e, f"residual ({y.unit})" if has_unit else fit.residual_name
    keyword = against if isinstance(against, str) else None
    if keyword == "fitted":
        across, name, label = fit.fitted.to_numpy(), "fitted values", f"fitted {y.label}"
        if np.isnan(across).any():
            raise DataError("These residuals were given with x and no fitted values. Plot them against x.")
    elif keyword == "x":
        across, name, label = fit.x, fit.x_variable.name, fit.x_variable.label
    elif keyword == "time":
        across, label = times_of(fit, "time" if order is None and "time" in fit.rows.table.columns else order)
        name = "time"
    else:
        base, used = line_and_rows(fit, against)
        values, name = base.rows.complete_numbers(against, "against")
        across, label = values[used], name
    ax = labelled(ax, f"Residuals against {name}", label, y_label)
    marks.level(ax, 0)
    if by is not None:
        base, used = line_and_rows(fit, by)
        draw_groups(ax, across, e, {kind: member[used] for kind, member in categories(base, by, "by")[0].items()})
        legend(ax, "above")
    elif keyword == "time":
        draw_sequence(ax, np.sort(across), e[np.argsort(across)])
    else:
        marks.points(ax, across, e)
    marks.name_far_points(ax, fit, across, e)
    return ax


def draw_groups(ax: Axes, x: Floats, y: Floats, groups: dict[str, Floats]) -> None:
    shown = marks.thinned(ax, x, y)
    for k, (kind, member) in enumerate(groups.items()):
        rows = shown[member[shown] == 1]
        marker = MARKERS[(k + k // len(MARKERS)) % len(MARKERS)]
        # matplotlib hides a label that starts with an underscore, so each gets a space in front.
        marks.points(ax, x[rows], y[rows], COLOURS[k % len(COLOURS)], marker, label=f" {shortened(kind, 20)}")


def _spread(fit: HasResiduals, sizes: Floats, title: str, label: str, ax: Axes | None) -> Axes:
    ax = labelled(ax, title, fit.x_variable.label, label)
    ends = marks.across(fit, 2)
    marks.level(ax, 0)
    marks.line(ax, ends, least_squares(fit.x, sizes).height(ends), ORANGE, "--")
    marks.points(ax, fit.x, sizes)
    return ax


def absolute_residuals(fit: HasResiduals, *, ax: Axes | None = None) -> Axes:
    """Draw the sizes of the residuals, |e|, against X, with a line through them.

    Without their signs, a funnel of residuals becomes a slope. A line that clearly rises or
    falls points to unequal variance.

    Taught in section 1.4 (Unequal variance).

    Parameters
    ----------
    fit : Fit, Model or GivenResiduals
        A line from `slr.fit`, a remedy, or `slr.given_residuals(…)`. A weighted fit's
        residuals are drawn as √w · e.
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
    >>> ax = slr.plot.absolute_residuals(films)
    """
    return _spread(fit, np.abs(check_residuals(fit).e), "Absolute residuals", f"|{fit.residual_name}|", ax)


def squared_residuals(fit: HasResiduals, *, ax: Axes | None = None) -> Axes:
    """Draw the squared residuals, e², against X, with the line on which Breusch–Pagan is based.

    A line that clearly rises or falls points to unequal variance. See whether one large
    residual is doing all the work.

    Taught in sections 1.4 (Unequal variance) and 2.4 (The Breusch–Pagan test).

    Parameters
    ----------
    fit : Fit, Model or GivenResiduals
        A line from `slr.fit`, a remedy, or `slr.given_residuals(…)`. A weighted fit's
        residuals are drawn as √w · e.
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
    >>> ax = slr.plot.squared_residuals(films)
    """
    return _spread(fit, check_residuals(fit).e ** 2, "Squared residuals", f"{fit.residual_name}²", ax)


def semistudentized(fit: HasResiduals, *, ax: Axes | None = None) -> Axes:
    """Draw the residuals in standard deviations, e/√MSE, against X, with lines at ±3.

    A point beyond the lines is worth checking as an outlier. One within them can still pull
    the line hard, if its X is far from the rest.

    Taught in section 1.6 (Outliers).

    Parameters
    ----------
    fit : Fit, Model or GivenResiduals
        A line from `slr.fit`, a remedy, or `slr.given_residuals(…)`. A weighted fit's
        residuals are drawn as √w · e.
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
    >>> ax = slr.plot.semistudentized(films)
    """
    scaled = check_residuals(fit).semistudentized.to_numpy()
    ax = labelled(ax, "Semistudentized residuals", fit.x_variable.label, _scaled_name(fit))
    marks.level(ax, 0)
    for limit in (-3, 3):
        marks.level(ax, limit, ORANGE, ":")
    marks.points(ax, fit.x, scaled)
    marks.name_far_points(ax, fit, fit.x, scaled)
    return ax


def normal_probability(
    fit: HasResiduals, *, positions: str = "blom", scaled: bool = False, ax: Axes | None = None
) -> Axes:
    """Draw each residual against the value expected of it if the errors were normal (a Q–Q plot).

    Normal errors give a nearly straight line. Right skew makes a bowl and left skew a dome,
    and heavy tails are too low on the left and too high on the right. Curvature, unequal
    variance and outliers can bend this plot too, so check them first.

    Taught in section 1.7 (Non-normality).

    Parameters
    ----------
    fit : Fit, Model or GivenResiduals
        A line from `slr.fit`, a remedy, or `slr.given_residuals(…)`. A weighted fit's
        residuals are drawn as √w · e.
    positions : str, default "blom"
        The percentile for the kth smallest residual: (k − 0.375)/(n + 0.25), or (k − 0.5)/n
        with "midpoint".
    scaled : bool, default False
        True divides both axes by √MSE.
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
    >>> ax = slr.plot.normal_probability(films)
    """
    check_residuals(fit).require_scatter("The normal probability plot")
    unit = fit.s if scaled else 1.0
    e, expected = fit.e / unit, fit.s * z_scores_of_ranks(fit.n, positions) / unit
    ax = labelled(
        ax, "Normal probability plot", "expected if normal", _scaled_name(fit) if scaled else fit.residual_name
    )
    marks.line(ax, expected[[0, -1]], expected[[0, -1]], GREY, width=1.2)
    marks.points(ax, expected, np.sort(e), size=5, mew=0)
    if fit.n <= marks.MOST_POINTS:
        marks.name_far_points(ax, fit, expected[e.argsort().argsort()], e)
    return ax
