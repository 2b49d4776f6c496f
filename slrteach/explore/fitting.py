"""Explorers for least squares and for what residual plots show."""

from dataclasses import dataclass

import numpy as np
from matplotlib.axes import Axes

from slrteach import plot
from slrteach.display.text import number
from slrteach.explore import controls
from slrteach.explore.engine import Explorer, Scene, Verdict
from slrteach.explore.panels import SCALED_RANGE, draw_normal_plot, hold_normal_plot, span_of
from slrteach.plot import marks
from slrteach.plot.column import draw_sequence
from slrteach.plot.fits import data_axes, draw_line
from slrteach.plot.residual import SCALED, draw_groups
from slrteach.plot.style import BLUE, GREY, INK, ORANGE, labelled, legend, limits, padded
from slrteach.simulate.departures import DEPARTURES, departure
from slrteach.stats.arrays import sum_of_squares
from slrteach.stats.extra_predictors import categories
from slrteach.stats.fit import Fit, check_fit


@dataclass(frozen=True)
class TrialLine:
    slope: float
    sse: float


def least_squares(fit: Fit) -> Explorer:
    """Tilt a line about the point of means (or the origin) and watch its SSE. Control: "slope"."""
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

    return Explorer(Scene("Least squares", 2, compute, draw, stage, describe), {"slope": slope})


def draw_three_views(axes: list[Axes], fit: Fit, *, by_group: bool = False) -> None:
    """Simulated residuals against x, against time and against their normal scores."""
    scaled = fit.semistudentized.to_numpy()
    labelled(axes[0], "Against x", "x (simulated)", SCALED)
    if by_group:
        draw_groups(axes[0], fit.x, scaled, categories(fit, "group", "by")[0])
    else:
        marks.points(axes[0], fit.x, scaled)
    draw_sequence(
        labelled(axes[1], "In time order", "share of the study done", SCALED), np.linspace(0, 1, fit.n), scaled
    )
    draw_normal_plot(axes[2], fit)


def stage_three_views(axes: list[Axes]) -> None:
    for ax, ends in ((axes[0], (-0.4, 10.4)), (axes[1], (-0.04, 1.04))):
        marks.level(ax, 0)
        limits(ax, x=ends, y=SCALED_RANGE)
    hold_normal_plot(axes[2], 200)


@dataclass(frozen=True)
class Sample:
    kind: str
    strength: float
    fit: Fit


def departures() -> Explorer:
    """Turn a departure up and down in simulated data. Controls: "kind", "strength", "n", "sample"."""

    def compute(kind: str, strength: float, n: int, sample: int) -> Sample:
        return Sample(kind, strength, departure(kind, strength=strength, n=n, seed=sample))

    def draw(axes: list[Axes], sample: Sample) -> None:
        draw_three_views(axes, sample.fit, by_group=sample.kind == "omitted predictor")

    def describe(sample: Sample) -> Verdict:
        figures = f"n = {sample.fit.n}, largest |e*| = {number(sample.fit.semistudentized.abs().max(), 2)}"
        if sample.kind == "none" or sample.strength == 0:
            return Verdict(figures, "This sample was drawn from the model itself, so any pattern you see is chance.")
        known = DEPARTURES[sample.kind]
        return Verdict(figures, f"What to look for: {known.sign} {known.remedy}", True)

    chosen = {
        "kind": controls.menu("departure", list(DEPARTURES), "unequal variance"),
        "strength": controls.slider("strength", 0.8, 0, 1, 0.05),
        "n": controls.count("n", 60, 10, 200, 5),
        "sample": controls.sample(),
    }
    return Explorer(Scene("Departures", 3, compute, draw, stage_three_views, describe), chosen)


def moved_point(fit: Fit, *, row: str | int | None = None) -> Explorer:
    """Move one point (a name, or a row number from 1; by default a central one). Controls: "x", "y"."""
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
    return Explorer(Scene(f"Moving {fit.rows.name(k)}", 2, compute, draw, stage, describe), chosen)
