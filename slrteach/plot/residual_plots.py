"""Residual plots."""

from typing import Any

import numpy as np
from matplotlib.axes import Axes

from slrteach.errors import DataError
from slrteach.plot import marks
from slrteach.plot.one_column import draw_sequence
from slrteach.plot.style import COLOURS, GREY, MARKERS, ORANGE, labelled, legend, shortened
from slrteach.stats.extra_predictors import categories
from slrteach.stats.fit import Fit
from slrteach.stats.least_squares import least_squares
from slrteach.stats.normal_scores import z_scores_of_ranks
from slrteach.stats.plumbing.arrays import Floats
from slrteach.stats.plumbing.guards import check_residuals
from slrteach.stats.plumbing.model import Model
from slrteach.stats.plumbing.residuals import HasResiduals
from slrteach.stats.transformations import Variable

SCALED = "residual ÷ √MSE"


def residuals(
    fit: HasResiduals, *, against: Any = "x", by: Any = None, order: Any = None, ax: Axes | None = None
) -> Axes:
    """Residuals against "x", "fitted", "time" (in `order`), or any other column; `by` marks a column's categories.

    As in all these plots, `fit` may be a remedy or given residuals. A weighted fit shows its weighted residuals √w·e.

    >>> import slrteach as slr
    >>> films = slr.fit(slr.load("bollywood"), x="budget", y="gross")
    >>> slr.plot.residuals(films.transform(x="log", y="log")).get_xlabel()
    'ln(budget)'
    """
    base = fit.fit if isinstance(fit, Model) else check_residuals(fit)
    used = fit.used if isinstance(fit, Model) and fit.used is not None else slice(None)
    y = fit.y_variable if isinstance(fit, Fit | Model) else Variable("value")
    has_unit = y.unit and not y.transformations and fit.residual_name == "residual"
    e, y_label = fit.e, f"residual ({y.unit})" if has_unit else fit.residual_name
    keyword = against if isinstance(against, str) else None
    if keyword == "fitted":
        across, name, label = fit.fitted.to_numpy(), "fitted values", f"fitted {y.label}"
        if np.isnan(across).any():
            raise DataError("These residuals were given with x and no fitted values. Plot them against x.")
    elif keyword == "x":
        across, name, label = base.x[used], base.x_variable.name, base.x_variable.label
    elif keyword == "time":
        if order is None and "time" in base.rows.table.columns:
            order = "time"
        in_time, source = base.rows.time_order(order)
        across, name, label = np.argsort(in_time)[used] + 1.0, "time", f"time, in {source}"
    else:
        values, name = base.rows.complete_numbers(against, "against")
        across, label = values[used], name
    ax = labelled(ax, f"Residuals against {name}", label, y_label)
    marks.level(ax, 0)
    if by is not None:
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
    """|e| against x, with its own least-squares line."""
    return _spread(fit, np.abs(check_residuals(fit).e), "Absolute residuals", f"|{fit.residual_name}|", ax)


def squared_residuals(fit: HasResiduals, *, ax: Axes | None = None) -> Axes:
    """e² against x, with the line on which Breusch–Pagan is based."""
    return _spread(fit, check_residuals(fit).e ** 2, "Squared residuals", f"{fit.residual_name}²", ax)


def semistudentized(fit: HasResiduals, *, ax: Axes | None = None) -> Axes:
    """e/√MSE against x, with lines at ±3."""
    scaled = check_residuals(fit).semistudentized.to_numpy()
    ax = labelled(ax, "Semistudentized residuals", fit.x_variable.label, SCALED)
    marks.level(ax, 0)
    for limit in (-3, 3):
        marks.level(ax, limit, ORANGE, ":")
    marks.points(ax, fit.x, scaled)
    marks.name_far_points(ax, fit, fit.x, scaled)
    return ax


def normal_probability(
    fit: HasResiduals, *, positions: str = "blom", scaled: bool = False, ax: Axes | None = None
) -> Axes:
    """Each residual against its expected value under normality; `scaled` divides both by √MSE."""
    check_residuals(fit).require_scatter("The normal probability plot")
    unit = fit.s if scaled else 1.0
    e, expected = fit.e / unit, fit.s * z_scores_of_ranks(fit.n, positions) / unit
    ax = labelled(ax, "Normal probability plot", "expected if normal", SCALED if scaled else fit.residual_name)
    marks.line(ax, expected[[0, -1]], expected[[0, -1]], GREY, width=1.2)
    marks.points(ax, expected, np.sort(e), size=5, mew=0)
    if fit.n <= marks.MOST_POINTS:
        marks.name_far_points(ax, fit, expected[e.argsort().argsort()], e)
    return ax
