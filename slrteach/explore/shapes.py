"""Explorers for transformations and for lowess."""

from dataclasses import dataclass
from functools import lru_cache

import numpy as np
from matplotlib.axes import Axes

from slrteach import plot
from slrteach.display.text import number
from slrteach.errors import DataError
from slrteach.explore import controls
from slrteach.explore.engine import Explorer, Scene, Verdict
from slrteach.explore.panels import SCALED_RANGE, Checks, draw_normal_plot, hold_normal_plot, run_checks, span_of
from slrteach.plot import marks
from slrteach.plot.fits import data_axes, draw_smooth
from slrteach.plot.residual import SCALED
from slrteach.plot.style import BLUE, GREEN, GREY, INK, ORANGE, labelled, legend, limits, shortened
from slrteach.simulate.draws import stream
from slrteach.stats import box_cox as profile
from slrteach.stats import lowess as smoother
from slrteach.stats.arrays import Floats
from slrteach.stats.fit import Fit, check_fit, fit_values, require_residuals
from slrteach.stats.transformations import power


@dataclass(frozen=True)
class Power:
    lam: float
    sse: float
    fit: Fit  # of the standardized W, which keeps the order of Y even when λ is negative
    in_interval: bool
    checks: Checks


def box_cox(fit: Fit) -> Explorer:
    """Slide λ and watch the profile, the residuals and the normal plot together. Control: "lam".

    >>> import slrteach as slr
    >>> explorer = slr.explore.box_cox(slr.fit(slr.load("bollywood"), x="budget", y="gross"))
    >>> explorer.controls["lam"].value = 0.25
    >>> round(explorer.result.sse, 2)
    19208.82
    """
    search = profile.box_cox(fit)
    lower, upper = search.interval

    def compute(lam: float) -> Power:
        if np.isinf(search.sse(lam)):
            raise DataError("This power of y is too large to compute with. Try a λ nearer to 0.")
        changed = fit.with_values(y=profile.standardized_power(fit.y, lam))
        return Power(lam, changed.sse, changed, lower <= lam <= upper, run_checks(changed))

    def draw(axes: list[Axes], now: Power) -> None:
        marks.divider(axes[0], now.lam, ORANGE, "-", 1)
        marks.points(axes[0], now.lam, profile.log_likelihood(now.sse, fit.n), ORANGE, size=10)
        plot.semistudentized(now.fit, ax=axes[1])
        draw_normal_plot(axes[2], now.fit)

    def stage(axes: list[Axes]) -> None:
        plot.box_cox(search, ax=axes[0])
        limits(axes[1], y=SCALED_RANGE)
        hold_normal_plot(axes[2], fit.n)

    def describe(now: Power) -> Verdict:
        y = fit.y_variable.name
        name = y if now.lam == 1 else power(now.lam).pattern.format(y)
        place = "inside" if now.in_interval else "outside"
        interval = f"the 95% interval ({number(lower, 2)} to {number(upper, 2)})"
        figures = f"λ = {number(now.lam)}, {place} {interval}; standardized {name} has SSE = {number(now.sse, 2)}"
        return Verdict(figures, now.checks.sentence, now.checks.alarming)

    return Explorer(Scene("Box–Cox", 3, compute, draw, stage, describe), {"lam": controls.slider("λ", 1, -2, 2, 0.05)})


@dataclass(frozen=True)
class Rungs:
    x_power: float
    y_power: float
    fit: Fit
    checks: Checks


def _from_0_to_1(values: Floats, like: Floats, exponent: float) -> Floats:
    """Rescale so that the axes can stay still. A negative power is turned round to keep the points in order."""
    share = (values - like.min()) / np.ptp(like)
    return 1 - share if exponent < 0 else share


def ladder(fit: Fit) -> Explorer:
    """Climb the ladder of powers for X and for Y; 0 is the log. Controls: "x_power", "y_power"."""
    require_residuals(fit, "The ladder of powers")

    def compute(x_power: float, y_power: float) -> Rungs:
        changed = fit.transform(x=x_power, y=y_power)
        return Rungs(x_power, y_power, changed, run_checks(changed))

    def draw(axes: list[Axes], now: Rungs) -> None:
        new, sign = now.fit, -1 if now.y_power < 0 else 1
        x, ends = _from_0_to_1(new.x, new.x, now.x_power), marks.across(new, 2)
        heights = _from_0_to_1(new.line.height(ends), new.y, now.y_power)
        marks.line(axes[0], _from_0_to_1(ends, new.x, now.x_power), heights, INK)
        marks.points(axes[0], x, _from_0_to_1(new.y, new.y, now.y_power))
        marks.corner(axes[0], f"↑ {shortened(new.y_variable.name, 18)}", "upper left")
        marks.corner(axes[0], f"{shortened(new.x_variable.name, 18)} →", "lower right")
        marks.points(axes[1], x, sign * new.line.residuals / new.s)
        draw_normal_plot(axes[2], new if sign == 1 else new.with_values(y=-new.y))

    def stage(axes: list[Axes]) -> None:
        labelled(axes[0], "The transformed data", "transformed x, rescaled", "transformed y, rescaled")
        labelled(axes[1], "Residuals", "transformed x, rescaled", SCALED)
        limits(axes[0], x=(-0.05, 1.05), y=(-0.2, 1.2))
        limits(axes[1], x=(-0.05, 1.05), y=SCALED_RANGE)
        marks.level(axes[1], 0)
        hold_normal_plot(axes[2], fit.n)

    def describe(now: Rungs) -> Verdict:
        return Verdict(now.fit.equation, now.checks.sentence, now.checks.alarming)

    chosen = {f"{name}_power": controls.slider(f"power of {name}", 1, -2, 2, 0.25) for name in "xy"}
    return Explorer(Scene("Ladder of powers", 3, compute, draw, stage, describe), chosen)


@dataclass(frozen=True)
class Focus:
    curve: smoother.Lowess
    local: smoother.LocalLine


def lowess(fit: Fit) -> Explorer:
    """See the weights and the local line behind each point of the curve. Controls: "span", "focus"."""
    low, high, total = check_fit(fit).x.min(), fit.x.max(), fit.n
    # Smoothing is slow, and a few thousand points draw the same curve.
    if total > marks.MOST_POINTS:
        keep = np.isin(np.arange(total), stream(0).choice(total, marks.MOST_POINTS, replace=False))
        fit = fit_values(fit.x[keep], fit.y[keep], fit.x_variable, fit.y_variable, fit.rows.only(keep), fit.intercept)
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
    return Explorer(Scene("Lowess", 2, compute, draw, stage, describe), chosen)
