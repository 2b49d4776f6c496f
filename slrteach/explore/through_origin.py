"""The explorer for regression through the origin."""

import numpy as np
from matplotlib.axes import Axes

from slrteach import plot
from slrteach.display.text import number, p_equals
from slrteach.explore.engine import controls
from slrteach.explore.engine.explorer import Explorer
from slrteach.explore.engine.panels import span_of
from slrteach.explore.engine.scene import Scene, Verdict
from slrteach.plot import marks
from slrteach.plot.least_squares import band_limits, data_axes
from slrteach.plot.style import ORANGE, limits
from slrteach.stats.distributions import t_two_sided
from slrteach.stats.fit import Fit
from slrteach.stats.plumbing.guards import check_fit


def origin(fit: Fit) -> Explorer:
    """Force a line through the origin, and lift the data to see the harm that this can do.

    Its controls:

    - `intercept`: tick it (True) to fit an intercept. It starts unticked.
    - `shift`: a number to add to every Y, which moves the true intercept by as much.

    Taught in section 7.1 (Regression through the origin).

    Parameters
    ----------
    fit : Fit
        A line from `slr.fit`, with or without an intercept.

    Returns
    -------
    Explorer
        Its `.result` is the Fit on show, with `b1`, `se_b1`, `residuals` and
        `centred_r_squared`.

    Examples
    --------
    >>> import slrteach as slr
    >>> toluca = slr.fit(slr.load("toluca"), x="lot_size", y="work_hours")
    >>> explorer = slr.explore.origin(toluca)
    >>> explorer.set(intercept=True, shift=100)
    >>> round(explorer.result.b0 - toluca.b0)
    100
    """
    check_fit(fit).require_scatter("This explorer")
    reach, x = np.ptp(fit.y) or 1.0, np.linspace(min(fit.x.min(), 0), max(fit.x.max(), 0), 60)
    usual = fit.with_values(intercept=True)
    usual.require_scatter("This explorer")

    def compute(intercept: bool, shift: float) -> Fit:
        return fit.with_values(y=fit.y + shift, intercept=intercept)

    def draw(axes: list[Axes], now: Fit) -> None:
        marks.band(data_axes(axes[0], fit, "The line and its 95% band"), x, *band_limits(now, x, "individual", 0.05))
        marks.line(axes[0], x, now.line.height(x))
        marks.points(axes[0], now.x, now.y, size=4.5)
        plot.residuals(now, ax=axes[1])

    def stage(axes: list[Axes]) -> None:
        marks.level(axes[0], 0)
        marks.points(axes[0], 0, 0, ORANGE, "P", 10)
        limits(axes[0], y=span_of(fit.y - reach / 2, fit.y + reach / 2, 0.0))
        extremes = [compute(False, shift).line.residuals for shift in (-reach / 2, reach / 2)]
        limits(axes[1], y=span_of(usual.line.residuals, *extremes))

    def describe(now: Fit) -> Verdict:
        b0 = now.y.mean() - usual.b1 * usual.line.x_centre
        pvalue, mean = t_two_sided(b0 / usual.se_b0, usual.df), 0.0 if now.intercept else now.line.residuals.mean()
        figures = f"b1 = {number(now.b1)}, s{{b1}} = {number(now.se_b1)}, df {now.df}, mean residual {number(mean, 2)}"
        sentence = (
            f"Centred R² = {now.centred_r_squared:.3f}. The free intercept is {number(b0, 2)} ({p_equals(pvalue)}): "
            f"at α = 0.05, {'' if pvalue <= 0.05 else 'no '}evidence against a line through the origin."
        )
        return Verdict(figures, sentence, pvalue <= 0.05 and not now.intercept)

    chosen = {
        "intercept": controls.tick_box("fit an intercept", False),
        "shift": controls.slider_over("add to y", 0, -reach / 2, reach / 2, 40),
    }
    return Explorer(Scene("Through the origin", 2, compute, draw, stage, describe), chosen)
