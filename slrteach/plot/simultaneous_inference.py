"""Families of intervals, their multipliers and their coverage."""

from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.ticker import MaxNLocator

from slrteach.display.text import cell, percent
from slrteach.errors import DataError
from slrteach.plot import marks
from slrteach.plot.least_squares import band_limits, data_axes, draw_line, ring_set_aside, short_name
from slrteach.plot.style import (
    BLUE,
    GREEN,
    GREY,
    INK,
    ORANGE,
    PURPLE,
    expect,
    labelled,
    legend,
    limits,
    moving_marks,
    shortened,
)
from slrteach.simulate.family_coverage import FAMILIES, Coverage
from slrteach.stats.fit import Fit
from slrteach.stats.intervals import Intervals, confidence_ellipse, free_coefficients
from slrteach.stats.least_squares import Line
from slrteach.stats.multipliers import NAMES, multiplier
from slrteach.stats.plumbing.arguments import check_alpha, check_choice, check_count
from slrteach.stats.plumbing.guards import check_regression, refusal
from slrteach.stats.regression import LeastSquares, Regression

LOOKS = {
    "individual": (GREY, ":", "X"),
    "bonferroni": (ORANGE, "-", "o"),
    "working-hotelling": (GREEN, "--", "s"),
    "scheffe": (PURPLE, "-.", "D"),
}
# More curves than this could not be told apart.
MOST_CURVES = 4


def intervals(result: Intervals, *, ax: Axes | None = None) -> Axes:
    """Draw intervals for means or for new observations on the data.

    See how their width changes along X. They are drawn on the model's scale, and
    Working–Hotelling intervals come with their whole band. An added predictor is held at the
    values that the intervals are for, with a curve for each of up to four settings.

    Taught in section 6.3 (Several means).

    Parameters
    ----------
    result : Intervals
        The result of `slr.mean_intervals` or `slr.prediction_intervals`. That of
        `slr.joint_intervals` is drawn as `slr.plot.joint_region` draws it.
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
    >>> ax = slr.plot.intervals(slr.mean_intervals(toluca, at=[30, 65, 100]))
    """
    expect(result, Intervals, "slr.mean_intervals or slr.prediction_intervals")
    if result.at is None:
        return joint_region(result, ax=ax)
    fit, margin = result.fit, result.multiplier * result.se
    ax = data_axes(ax, fit, f"{NAMES[result.method]}: {percent(1 - result.alpha)} for {result.targets}")
    x, settings = marks.across(fit), _settings(result)
    for held, style in zip(settings, ("-", "--", "-.", ":"), strict=False) if len(settings) <= MOST_CURVES else ():
        low, high = band_limits(fit, {fit.x_variable.name: x} | held if held else x, result.method, result.alpha)
        if result.method == "working-hotelling":
            marks.band(ax, x, low, high, GREEN)
        if held:
            label = ", ".join(f"{shortened(name, 20)} = {shortened(cell(value), 20)}" for name, value in held.items())
            marks.line(ax, x, (low + high) / 2, INK, style, label=f"at {label}")
        elif fit.solution.has("predictor"):
            marks.line(ax, x, (low + high) / 2, INK, label=short_name(fit))
        else:
            draw_line(ax, fit, label=short_name(fit))
    marks.points(ax, fit.x, fit.y, size=4.5)
    ring_set_aside(ax, fit)
    marks.uprights(ax, result.at, result.estimate - margin, result.estimate + margin, ORANGE, 3, zorder=4)
    if len(settings) > MOST_CURVES:
        marks.points(ax, result.at, result.estimate, INK, "D", 5, zorder=5, label="estimate, at its own predictors")
    if not isinstance(fit, Fit):
        legend(ax)
    return ax


def _settings(result: Intervals) -> list[dict[str, Any]]:
    """The different values of the added predictors that the intervals are for."""
    others = result.new.free if result.new else {}
    rows = dict.fromkeys(zip(*(values.tolist() for values in others.values()), strict=True))
    return [dict(zip(others, row, strict=True)) for row in rows] or [{}]


def two_coefficients(fit: LeastSquares) -> Line:
    """The line whose pair of coefficients has a region that can be drawn."""
    if fit.parameters > 2 or fit.solution.straight_line is None:
        why = f"A flat picture holds the joint region of two coefficients, and this model has {fit.parameters}."
        raise refusal(fit, why, "slr.joint_intervals({it}).table lists intervals that hold together for them all.")
    return fit.solution.straight_line


def joint_region(result: Intervals, *, ax: Axes | None = None) -> Axes:
    """Draw the Bonferroni rectangle for β₀ and β₁, with the exact joint confidence ellipse.

    Look at the corners of the rectangle that lie far outside the ellipse. There, each
    coefficient is plausible alone, but the pair is not. With estimated weights or the
    sandwich, the ellipse is approximate.

    Taught in section 6.2 (Both coefficients).

    Parameters
    ----------
    result : Intervals
        The result of `slr.joint_intervals(fit)`, for a plain line, a weighted one or a
        sandwich. A model with further coefficients gives an error.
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
    >>> ax = slr.plot.joint_region(slr.joint_intervals(toluca))
    """
    expect(result, Intervals, "slr.joint_intervals(fit)")
    if result.at is not None:
        raise DataError("This plot draws slr.joint_intervals(fit). For these intervals, use slr.plot.intervals.")
    fit, line = result.fit, two_coefficients(result.fit)
    fit.require_scatter("The joint confidence region")
    ax = labelled(ax, "Plausible pairs of coefficients", "β₀ (intercept)", "β₁ (slope)")
    (left, low), (right, high) = (result.estimate + side * result.multiplier * result.se for side in (-1, 1))
    marks.band(ax, [left, right], low, high, ORANGE, 0.12)
    marks.line(ax, [left, right, right, left, left], [low, low, high, high, low], ORANGE, label="Bonferroni")
    marks.line(
        ax,
        *confidence_ellipse(fit, result.alpha),
        BLUE,
        "--",
        label=f"{'approx.' if fit.note else 'exact'} ellipse",
    )
    marks.points(ax, fit.b0, fit.b1, INK, "P", 8, label="(b₀, b₁)")
    legend(ax, "upper right" if line.x_centre > 0 else "upper left")
    return ax


def multipliers(fit: Regression, *, alpha: float = 0.05, most: int = 10, ax: Axes | None = None) -> Axes:
    """Draw the multipliers t, B, W and S against g, the number of intervals in the family.

    For means, take the lower of Bonferroni's B and Working–Hotelling's W at your g. For new
    observations, take the lower of B and Scheffé's S. The unadjusted t holds for one
    interval at a time.

    Taught in section 6.5 (Choosing a multiplier).

    Parameters
    ----------
    fit : Fit or Model
        A line from `slr.fit`, or a remedy. It gives the degrees of freedom, and the number
        of coefficients that W counts.
    alpha : float, default 0.05
        The error rate for the whole family.
    most : int, default 10
        The largest g to draw, from 2 to 1,000.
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
    >>> ax = slr.plot.multipliers(toluca, most=20)
    """
    alpha, sizes = check_alpha(alpha), np.arange(1, check_count(most, "most", 2, 1000) + 1)
    counted = free_coefficients(fit) if isinstance(fit, LeastSquares) else check_regression(fit).parameters
    ax = labelled(ax, "Multipliers", "g, the size of the family", "standard errors")
    for method, (colour, style, _) in reversed(LOOKS.items()):
        values = np.broadcast_to(multiplier(method, alpha, sizes, fit.df, counted), sizes.shape)
        marks.line(ax, sizes, values, colour, style, label="unadjusted t" if method == "individual" else NAMES[method])
    if ax not in moving_marks:
        ax.xaxis.set_major_locator(MaxNLocator(5, integer=True, steps=[1, 2, 5, 10]))
    legend(ax, "upper left")
    return ax


def coverage(result: Coverage, *, method: str = "individual", target: str = "means", ax: Axes | None = None) -> Axes:
    """Draw the first 40 simulated families of intervals, and mark those that miss.

    Each interval has its target taken away, so it covers if it crosses 0. One miss is
    enough for a family to be shaded.

    Taught in section 6.6 (Do the families keep their promises?).

    Parameters
    ----------
    result : Coverage
        The result of `slr.simulate.coverage(fit, at=…)`, with up to 25 values in `at`.
    method : str, default "individual"
        Or "bonferroni"; or "working-hotelling" for means, and "scheffe" for new
        observations.
    target : str, default "means"
        What the intervals should cover: "means" or "new observations".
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
    >>> ax = slr.plot.coverage(slr.simulate.coverage(toluca, at=[30, 65, 100]), method="bonferroni")
    """
    expect(result, Coverage, "slr.simulate.coverage(fit, at=…)")
    target = check_choice(target, "target", ("means", "new observations"))
    method = check_choice(method, f"For {target}, method", [name for aim, name in FAMILIES if aim == target])
    if len(result.at) > 25:
        raise DataError("This plot has room for families of up to 25 intervals.")
    gap, margin = result.first[target].gap[:40], result.multiplier(method) * result.first[target].se[:40]
    missed = np.abs(gap) > margin
    failed = missed.any(axis=1)
    title = f"{NAMES[method]}: {failed.sum()} of {len(gap)} families miss"
    ax = labelled(ax, title, "simulated sample", "interval − truth")
    x = np.arange(1, len(gap) + 1)[:, None] + np.linspace(-0.3, 0.3, len(result.at) + 2)[1:-1] * 1.5
    for chosen, colour in ((~missed, BLUE), (missed, ORANGE)):
        marks.uprights(
            ax, x[chosen], (gap - margin)[chosen], (gap + margin)[chosen], colour, 2 if chosen is missed else 1
        )
    for sample in np.flatnonzero(failed) + 1:
        marks.stripe(ax, sample - 0.5, sample + 0.5, ORANGE)
    marks.points(ax, x[missed], gap[missed], ORANGE, "X", 7)
    marks.level(ax, 0, INK, width=1.3, zorder=4)
    limits(ax, x=(0, len(gap) + 1))
    return ax
