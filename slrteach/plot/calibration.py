"""The line read backwards, from a new Y to its X."""

import numpy as np
from matplotlib.axes import Axes

from slrteach.plot import marks
from slrteach.plot.least_squares import data_axes, ring_set_aside
from slrteach.plot.style import GREEN, GREY, INK, ORANGE, expect, legend, padded
from slrteach.stats.inverse_prediction import InversePrediction


def inverse_prediction(result: InversePrediction, *, ax: Axes | None = None) -> Axes:
    """Draw the line read backwards, from a new Y to the X behind it.

    The exact set is where the new Y lies within the prediction band. See whether the
    approximate limits come close to its ends. All is drawn on the model's scale. For a
    weighted line the band has the reading's own weight, so it is drawn only near the answer.

    Taught in section 7.3 (Inverse prediction).

    Parameters
    ----------
    result : InversePrediction
        The result of `slr.inverse_prediction(fit, y=…)`.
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
    >>> ax = slr.plot.inverse_prediction(slr.inverse_prediction(toluca, y=300))
    """
    expect(result, InversePrediction, "slr.inverse_prediction(fit, y=…)")
    result = result.on_model_scale or result
    fit, exact = result.fit, result.exact
    ax = data_axes(ax, fit, "Reading the line backwards")
    reach = np.ptp(fit.x)
    left = max(min(fit.x.min(), result.lower), fit.x.min() - 3 * reach) - 0.1 * reach
    right = min(max(fit.x.max(), result.upper), fit.x.max() + 3 * reach) + 0.1 * reach
    if not ax.get_autoscalex_on():
        left, right = ax.get_xlim()
    x = np.linspace(left, right, 80)
    line = fit.solution.straight_line
    assert line is not None
    near, label, is_fixed = x, "prediction band", fit.is_weighted and result.rule is None
    reading = [f"mean of {result.mean_of}"] * (result.mean_of > 1) + ["at this weight"] * is_fixed
    label += f"\n({', '.join(reading)})" * bool(reading)
    if is_fixed and exact.shape == "between":
        near = np.clip(np.linspace(*padded(exact.lower, exact.upper, 0.1), 80), left, right)
    weights = result.rule.weight(near, line.height(near)) if result.rule else np.full(len(near), result.weight)
    near, weights = near[np.isfinite(weights)], weights[np.isfinite(weights)]
    margin = result.multiplier * line.se_prediction(near, result.mean_of * weights)
    marks.band(ax, near, line.height(near) - margin, line.height(near) + margin, label=label)
    marks.line(ax, x, line.height(x), INK, width=1.3)
    marks.points(ax, fit.x, fit.y, GREY, size=4.5)
    ring_set_aside(ax, fit)
    marks.level(ax, result.y, INK, ":")
    lower, upper = np.clip([exact.lower, exact.upper], x[0], x[-1])
    pieces = [x[0], lower, np.nan, upper, x[-1]] if exact.shape == "outside" else [lower, upper]
    heights = np.full(len(pieces), result.y)
    marks.line(ax, pieces, heights, GREEN, width=4, label="exact set", solid_capstyle="butt", zorder=4)
    ends = [end for end in (result.lower, result.upper) if x[0] <= end <= x[-1]]
    tick = {"mec": ORANGE, "mew": 2.2, "zorder": 5}
    marks.points(ax, ends, np.full(len(ends), result.y), ORANGE, "|", 15, label="approximate limits", **tick)
    if x[0] <= result.estimate <= x[-1]:
        marks.points(ax, result.estimate, result.y, ORANGE, "D", 8, zorder=5)
    legend(ax, "upper left" if fit.b1 > 0 else "upper right")
    return ax
