"""Explorers for the residuals of real data: the line-up, and one point moved."""

from dataclasses import dataclass
from functools import lru_cache

import numpy as np
from matplotlib.axes import Axes

from slrteach import plot
from slrteach.display.text import number
from slrteach.explore.engine import controls
from slrteach.explore.engine.explorer import Explorer
from slrteach.explore.engine.panels import span_of
from slrteach.explore.engine.scene import Quiz, Scene, Verdict
from slrteach.plot import marks
from slrteach.plot.least_squares import data_axes, draw_line
from slrteach.plot.style import BLUE, GREY, INK, ORANGE, legend, limits, padded
from slrteach.stats.fit import Fit
from slrteach.stats.least_squares import least_squares
from slrteach.stats.plumbing.arrays import Floats
from slrteach.stats.plumbing.chance import stream
from slrteach.stats.plumbing.guards import check_fit, residuals_to_test

PANELS = 20
MOST_IN_A_PANEL = 300


@dataclass(frozen=True)
class Lineup:
    """The twenty plots that `slr.explore.lineup` shows now.

    Attributes
    ----------
    residuals : array
        A row for each plot, in units of √MSE. Above 300 points, each has a random 300.
    real : int
        The number of the real plot, counted from 1.
    guess : int or None
        The plot that you chose, or None until you choose.
    """

    residuals: Floats
    real: int
    guess: int | None


def lineup(fit: Fit, *, seed: int = 1) -> Explorer:
    """Try to find your real residual plot among 19 that are simulated from the fitted model.

    If the model were right, you would pick the real one only 1 time in 20, provided that
    you had not seen it before. Its controls:

    - `guess`: the plot that you think is real, from 1 to 20. Choosing one reveals the
      answer.
    - `sample`: labelled "shuffle"; it draws new decoys and hides the real plot again.

    Taught in section 1.9 (Train your eye).

    Parameters
    ----------
    fit : Fit
        A line from `slr.fit`.
    seed : int, default 1
        The same seed gives the same draws. Change it for new ones.

    Returns
    -------
    Explorer
        Its `.result` has the number of the `real` plot, your `guess`, and the `residuals`
        in all 20.

    Examples
    --------
    >>> import slrteach as slr
    >>> films = slr.fit(slr.load("bollywood"), x="budget", y="gross")
    >>> slr.explore.lineup(films).result.real
    14
    """
    e = residuals_to_test(check_fit(fit, "slr.plot.residuals({it}) draws its own residuals."), "A line-up")
    # A plain random sample: keeping the real data's extremes would give it away.
    rows = np.arange(fit.n) if fit.n <= MOST_IN_A_PANEL else stream(seed).choice(fit.n, MOST_IN_A_PANEL, replace=False)
    x, real = fit.x[rows], e[rows] / fit.s

    @lru_cache(maxsize=1)
    def shuffle(sample: int) -> tuple[Floats, int]:
        random = stream((seed * 1000 + sample) % 2**32)
        noise = random.standard_normal((PANELS, len(x)))
        if len(x) == fit.n:
            decoys = least_squares(x, noise, fit.intercept)
            noise = decoys.residuals / np.sqrt(decoys.mse)[:, None]
        place = int(random.randint(PANELS))
        noise[place] = real
        return noise, place + 1

    def draw(axes: list[Axes], shown: Lineup) -> None:
        for panel, (ax, heights) in enumerate(zip(axes, shown.residuals, strict=True), start=1):
            revealed = shown.guess is not None and panel == shown.real
            marks.points(ax, x, heights, ORANGE if revealed else BLUE, "s" if revealed else "o", 3.8, mew=0)
            if revealed:
                marks.corner(ax, "real", "upper right", ORANGE)

    def stage(axes: list[Axes]) -> None:
        reach = max(4, 1.1 * np.abs(real).max())
        for panel, ax in enumerate(axes, start=1):
            ax.set(xticks=[], yticks=[], facecolor="white", label="Twenty residual plots." if panel == 1 else "")
            ax.spines[:].set_color(GREY)
            limits(ax, x=span_of(x), y=(-reach, reach))
            marks.level(ax, 0, width=0.6)
            marks.corner(ax, str(panel))
        if len(x) < fit.n:
            marks.corner(axes[-1], f"{len(x)} of {fit.n:,} shown", "lower right", size=0.7)

    def describe(shown: Lineup) -> Verdict:
        if shown.guess is None:
            return Verdict(
                "Which plot is the odd one out?", "One shows the real residuals. In the rest the model is true."
            )
        if shown.guess == shown.real:
            chance = "If the model were true, you would pick it only 1 time in 20: evidence against the model"
            return Verdict(f"Yes, plot {shown.real} is real", f"{chance}, provided you had not seen it before.", True)
        return Verdict(f"No, the real one is plot {shown.real}", "To your eye it passed for a sample from the model.")

    guess = controls.menu("real plot", [("choose…", None), *((str(k), k) for k in range(1, PANELS + 1))])
    sample = controls.count("shuffle", 1, 1, 50)

    def compute(guess: int | None, sample: int) -> Lineup:
        return Lineup(*shuffle(sample), guess)

    scene = Scene("Line-up", 5, compute, draw, stage, describe, 4, 1.3, quiz=Quiz("sample", "guess"), kind="lineup")
    return Explorer(scene, {"guess": guess, "sample": sample})


def moved_point(fit: Fit, *, row: str | int | None = None) -> Explorer:
    """Move one point, and watch what it does to the line and to its own residual.

    Its controls:

    - `x`: where the point lies across.
    - `y`: how high it lies.

    Taught in section 1.6 (Outliers).

    Parameters
    ----------
    fit : Fit
        A line from `slr.fit`.
    row : str or int, optional
        The point to move, by its name or its row number counted from 1. Without it, the one
        nearest the median of X.

    Returns
    -------
    Explorer
        Its `.result` is the Fit to the data as they now stand, with `b1`, `residuals` and
        the rest.

    Examples
    --------
    >>> import slrteach as slr
    >>> toluca = slr.fit(slr.load("toluca"), x="lot_size", y="work_hours")
    >>> explorer = slr.explore.moved_point(toluca)
    >>> explorer.set(x=170, y=100)
    >>> explorer.result.b1 < toluca.b1
    True
    """
    check_fit(fit).require_scatter("This explorer")
    k = int(np.abs(fit.x - np.median(fit.x)).argmin() if row is None else fit.rows.find(row).argmax())
    x_range, y_range = span_of(fit.x, share=0.6), span_of(fit.y, share=0.6)

    def compute(x: float, y: float) -> Fit:
        xs, ys = fit.x.copy(), fit.y.copy()
        xs[k], ys[k] = x, y
        return fit.with_values(x=xs, y=ys)

    def draw(axes: list[Axes], moved: Fit) -> None:
        ends = np.array(x_range)
        marks.line(data_axes(axes[0], fit, "The line follows"), ends, moved.line.height(ends), INK, label="line now")
        draw_line(axes[0], fit, GREY, "--", "original line")
        legend(axes[0], "upper left" if fit.b1 > 0 else "upper right")
        marks.points(axes[0], moved.x, moved.y)
        marks.points(axes[0], moved.x[k], moved.y[k], ORANGE, "D", 9)
        plot.semistudentized(moved, ax=axes[1])
        marks.points(axes[1], moved.x[k], moved.line.residuals[k] / moved.s, ORANGE, "D", 9)

    def stage(axes: list[Axes]) -> None:
        limits(axes[0], x=padded(*x_range, 0.04), y=padded(*y_range, 0.04))
        limits(axes[1], x=padded(*x_range, 0.04), y=(-5, 5))

    def describe(moved: Fit) -> Verdict:
        scaled, pull = moved.line.residuals[k] / moved.s, abs(moved.b1 - fit.b1) / fit.se_b1
        figures = f"slope {number(moved.b1, 3)} (originally {number(fit.b1, 3)}); this point's e* = {number(scaled, 2)}"
        flag = "is beyond ±3, so it would be checked" if abs(scaled) > 3 else "is within ±3, so the rule passes it"
        sentence = f"The point {flag}. It has moved the slope by {pull:.1f} of the original standard errors."
        return Verdict(figures, sentence, abs(scaled) > 3 or pull > 1)

    chosen = {"x": controls.slider_over("x", fit.x[k], *x_range), "y": controls.slider_over("y", fit.y[k], *y_range)}
    drags = ("x", 0, "x"), ("y", 0, "y")
    scene = Scene(f"Moving {fit.rows.name(k)}", 2, compute, draw, stage, describe, drags=drags, kind="moved_point")
    return Explorer(scene, chosen)
