"""The explorer for lowess: the weights and the local line behind each point of the curve."""

from dataclasses import dataclass
from functools import lru_cache

import numpy as np
from matplotlib.axes import Axes

from slrteach.display.text import number
from slrteach.explore.engine import controls
from slrteach.explore.engine.explorer import Explorer
from slrteach.explore.engine.panels import span_of
from slrteach.explore.engine.scene import Scene, Verdict
from slrteach.plot import marks
from slrteach.plot.least_squares import data_axes
from slrteach.plot.smoothing import draw_smooth
from slrteach.plot.style import BLUE, GREEN, GREY, INK, labelled, legend, limits
from slrteach.stats import lowess as smoother
from slrteach.stats.fit import Fit, fit_to_rows
from slrteach.stats.plumbing.chance import stream
from slrteach.stats.plumbing.guards import check_fit


@dataclass(frozen=True)
class Focus:
    """The curve and the local line that `slr.explore.lowess` shows now.

    Attributes
    ----------
    curve : Lowess
        The whole curve at this span, as `slr.lowess` gives it.
    local : LocalLine
        The line at the focus, with its `weights`, `height` and `slope`.
    """

    curve: smoother.Lowess
    local: smoother.LocalLine


def lowess(fit: Fit) -> Explorer:
    """See the weights and the local line behind each point of the lowess curve.

    Above 2,000 points it smooths a random 2,000, and says so. Its controls:

    - `span`: the share of the points in each neighbourhood. A larger span gives a smoother
      curve.
    - `focus`: the X at which the local line is shown.

    Taught in section 5.6 (Lowess).

    Parameters
    ----------
    fit : Fit
        A line from `slr.fit`.

    Returns
    -------
    Explorer
        Its `.result` has the whole `curve`, and the `local` line at the focus.

    Examples
    --------
    >>> import slrteach as slr
    >>> toluca = slr.fit(slr.load("toluca"), x="lot_size", y="work_hours")
    >>> explorer = slr.explore.lowess(toluca)
    >>> explorer.set(span=0.4, focus=60)
    >>> explorer.result.curve.neighbours
    10
    """
    smoother.require_curve(fit)
    check_fit(fit, "slr.plot.lowess(slr.lowess({it})) draws the curve beside the remedy.")
    low, high, total = fit.x.min(), fit.x.max(), fit.n
    # Smoothing is slow, and a few thousand points draw the same curve.
    if total > marks.MOST_POINTS:
        keep = np.isin(np.arange(total), stream(0).choice(total, marks.MOST_POINTS, replace=False))
        fit = fit_to_rows(fit, keep)
    smooth = lru_cache(maxsize=4)(lambda span: smoother.lowess(fit, span=span))

    def compute(span: float, focus: float) -> Focus:
        return Focus(smooth(span), smooth(span).local(float(np.clip(focus, fit.x.min(), fit.x.max()))))

    def draw(axes: list[Axes], now: Focus) -> None:
        curve, local = now.curve, now.local
        x, counted = curve.x[local.window], local.weights > 0
        ends = np.clip([local.focus - local.reach, local.focus + local.reach], low, high)
        marks.stripe(data_axes(axes[0], fit, "One local line"), *ends, alpha=0.1)
        marks.points(axes[0], x[counted], curve.observed[local.window][counted])
        draw_smooth(axes[0], curve)
        heights = local.height + local.slope * (ends - local.focus)
        marks.line(axes[0], ends, heights, GREEN, "--", 2.2, label="local line", zorder=5)
        marks.points(axes[0], local.focus, local.height, INK, "D", 8, zorder=6)
        legend(axes[0], "upper left" if fit.b1 > 0 else "upper right")
        labelled(axes[1], "Weights: distance × robustness", fit.x_variable.label, "weight")
        if len(x) <= 300:
            marks.uprights(axes[1], x, 0, local.weights, BLUE, 0.8)
        marks.points(axes[1], x, local.weights)
        marks.divider(axes[1], local.focus)

    def stage(axes: list[Axes]) -> None:
        marks.points(axes[0], fit.x, fit.y, GREY, size=4)
        if total > fit.n:
            marks.corner(axes[0], f"a random {fit.n:,} of {total:,} points", "lower right", size=0.75)
        limits(axes[0], x=span_of(low, high, share=0.05), y=span_of(fit.y, share=0.12))
        limits(axes[1], x=span_of(low, high, share=0.05), y=(-0.04, 1.08))

    def describe(now: Focus) -> Verdict:
        figures = f"At {fit.x_variable.name} = {number(now.local.focus)} the curve is at {number(now.local.height, 3)}"
        sentence = f"The local line uses the nearest {now.curve.neighbours} of {fit.n} points"
        return Verdict(figures, f"{sentence}, and has slope {number(now.local.slope, 3)}.")

    focus = controls.slider_over("focus", float(np.median(fit.x)), low, high)
    focus.value = round(focus.value / focus.step) * focus.step
    chosen = {"span": controls.slider("span", 0.65, 0.1, 1, 0.05), "focus": focus}
    drags = ("focus", 0, "x"), ("focus", 1, "x")
    return Explorer(Scene("Lowess", 2, compute, draw, stage, describe, drags=drags), chosen)
