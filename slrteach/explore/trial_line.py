"""The explorer for least squares: tilt a line, and watch its SSE."""

from dataclasses import dataclass

import numpy as np
from matplotlib.axes import Axes

from slrteach.display.text import number
from slrteach.explore.engine import controls
from slrteach.explore.engine.explorer import Explorer
from slrteach.explore.engine.panels import span_of
from slrteach.explore.engine.scene import Scene, Verdict
from slrteach.plot import marks
from slrteach.plot.least_squares import data_axes
from slrteach.plot.style import BLUE, ORANGE, labelled, limits
from slrteach.stats.fit import Fit
from slrteach.stats.plumbing.arrays import sum_of_squares
from slrteach.stats.plumbing.guards import check_fit


@dataclass(frozen=True)
class TrialLine:
    """The line that `slr.explore.least_squares` shows now.

    Attributes
    ----------
    slope : float
        The slope that you chose.
    sse : float
        The sum of that line's squared misses.
    """

    slope: float
    sse: float


def least_squares(fit: Fit) -> Explorer:
    """Tilt a line by hand, and find the slope with the smallest SSE.

    The line turns about the point of means, or about the origin if the fit has no
    intercept. Its control:

    - `slope`: the slope of your line.

    Taught in sections 0.1 (Check your set-up) and 0.4 (Least squares).

    Parameters
    ----------
    fit : Fit
        A line from `slr.fit`.

    Returns
    -------
    Explorer
        Its `.result` has your `slope` and its `sse`.

    Examples
    --------
    >>> import slrteach as slr
    >>> toluca = slr.fit(slr.load("toluca"), x="lot_size", y="work_hours")
    >>> explorer = slr.explore.least_squares(toluca)
    >>> explorer.set(slope=3.55)
    >>> round(explorer.result.sse)
    54834
    """
    check_fit(fit).require_scatter("This explorer")
    line, reach = fit.line, 1.2 * np.sqrt(fit.ssto / fit.line.sxx)
    slope = controls.slider_over("slope", 0, fit.b1 - reach, fit.b1 + reach)
    slope.value = round((fit.b1 - reach / 2) / slope.step) * slope.step

    def heights(x: np.ndarray, slope: float) -> np.ndarray:
        return line.y_centre + slope * (x - line.x_centre)

    def compute(slope: float) -> TrialLine:
        return TrialLine(slope, float(sum_of_squares(fit.y - heights(fit.x, slope))))

    def draw(axes: list[Axes], trial: TrialLine) -> None:
        ends, shown = marks.across(fit, 2), marks.thinned(data_axes(axes[0], fit, "Your line"), fit.x, fit.y)
        if fit.n <= 300:
            marks.uprights(axes[0], fit.x, heights(fit.x, trial.slope), fit.y, ORANGE)
        marks.line(axes[0], ends, heights(ends, trial.slope))
        marks.points(axes[0], fit.x[shown], fit.y[shown])
        marks.points(labelled(axes[1], "Sum of squared errors", "slope", "SSE"), trial.slope, trial.sse, ORANGE, "D", 9)

    def stage(axes: list[Axes]) -> None:
        slopes = np.linspace(slope.min, slope.max, 41)
        sses = np.array([compute(one).sse for one in slopes])
        marks.line(axes[1], slopes, sses, BLUE)
        limits(axes[0], y=span_of(fit.y, share=0.15))
        limits(axes[1], y=(0, 1.05 * sses.max()))

    def describe(trial: TrialLine) -> Verdict:
        figures = f"slope {number(trial.slope)}, SSE = {number(trial.sse, 2)}"
        if abs(trial.slope - fit.b1) <= slope.step / 2:
            return Verdict(figures, f"You are at the bottom. Least squares gives b1 = {number(fit.b1)}.")
        way = "higher" if trial.slope < fit.b1 else "lower"
        return Verdict(figures, f"That is {number(trial.sse / fit.sse, 2)} times the smallest SSE. Try a {way} slope.")

    scene = Scene("Least squares", 2, compute, draw, stage, describe, drags=(("slope", 1, "x"),))
    return Explorer(scene, {"slope": slope})
