"""Explorers for the origin, measurement error, inverse prediction and the choice of X levels."""

from dataclasses import dataclass

import numpy as np
from matplotlib.axes import Axes

from slrteach import plot
from slrteach.display.text import number, p_equals
from slrteach.explore import controls
from slrteach.explore.engine import Explorer, Scene, Verdict
from slrteach.explore.panels import span_of
from slrteach.plot import marks
from slrteach.plot.fits import band_limits, data_axes
from slrteach.plot.style import BLUE, GREY, ORANGE, bare_y, labelled, legend, limits
from slrteach.simulate import measurement
from slrteach.simulate.draws import stream
from slrteach.stats import design as plans
from slrteach.stats.distributions import t_two_sided
from slrteach.stats.fit import Fit, check_fit, fit
from slrteach.stats.inverse_prediction import TRUSTED_WEAKNESS, InversePrediction, estimate_x


def origin(fit: Fit) -> Explorer:
    """Fit with or without the intercept, and lift the data to see the harm. Controls: "intercept", "shift"."""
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


@dataclass(frozen=True)
class Measured:
    kind: str
    error_sd: float
    fit: Fit
    expected_slope: float


def measurement_error() -> Explorer:
    """Add a measuring error to Y, to X, or to an X set by a dial. Controls: "kind", "error_sd", "sample"."""
    ends, sds = np.array([-6.0, 6.0]), np.linspace(0, 2, 41)

    def compute(kind: str, error_sd: float, sample: int) -> Measured:
        x, y = measurement.observe(kind, error_sd, stream(sample).standard_normal((3, 150)))
        return Measured(kind, error_sd, fit(x=x, y=y), measurement.expected_slope(kind, error_sd))

    def draw(axes: list[Axes], now: Measured) -> None:
        marks.points(axes[0], now.fit.x, now.fit.y, size=4)
        marks.line(axes[0], ends, measurement.SLOPE * ends, GREY, "--", label="true line")
        marks.line(axes[0], ends, now.fit.line.height(ends), ORANGE, width=2.2, label="fitted line", zorder=4)
        legend(axes[0], "upper left")
        marks.line(axes[1], sds, [measurement.expected_slope(now.kind, sd) for sd in sds], BLUE, label="on average")
        marks.points(axes[1], now.error_sd, now.fit.b1, ORANGE, "D", 8, label="this sample")
        legend(axes[1], "lower left")

    def stage(axes: list[Axes]) -> None:
        labelled(axes[0], "What was recorded", "x (simulated)", "y")
        labelled(axes[1], "The fitted slope", "error sd ÷ sd of X", "slope")
        limits(axes[0], x=(-6.5, 6.5), y=(-6.5, 6.5))
        limits(axes[1], y=(0, 1.45))

    def describe(now: Measured) -> Verdict:
        biased = now.expected_slope < measurement.SLOPE
        figures = f"b1 = {now.fit.b1:.3f} (standard error {now.fit.se_b1:.3f}); the true slope is 1"
        if biased:
            return Verdict(
                figures, f"Biased towards 0: b1 averages {now.expected_slope:.2f}, however large n is.", True
            )
        return Verdict(figures, "Unbiased: b1 averages 1. Any measuring error here only adds to the scatter.")

    chosen = {
        "kind": controls.menu("kind", measurement.KINDS, "error in X"),
        "error_sd": controls.slider("error sd", 0.5, 0, 2, 0.05),
        "sample": controls.sample(),
    }
    return Explorer(Scene("Measurement error", 2, compute, draw, stage, describe), chosen)


def inverse_prediction(fit: Fit) -> Explorer:
    """Move the newly observed Y, on the model's scale, and read off X. Controls: "y", "alpha"."""
    y_range = span_of(check_fit(fit).y, share=0.15)
    y = controls.slider_over("observed y", float(fit.y.mean()), *y_range)
    y.value = round(y.value / y.step) * y.step

    def stage(axes: list[Axes]) -> None:
        limits(axes[0], x=span_of(fit.x, share=0.6), y=span_of(fit.y, share=0.45))

    def describe(now: InversePrediction) -> Verdict:
        figures = (
            f"{fit.x_variable.name} ≈ {number(now.estimate, 3)}; approximately {number(now.lower, 3)} to "
            f"{number(now.upper, 3)}; exactly {now.exact}"
        )
        if now.exact.shape != "between":
            return Verdict(figures, "The slope is not significant at this α, so the exact set has no ends.", True)
        beyond = not fit.x.min() <= now.estimate <= fit.x.max()
        quality = "good" if now.weakness <= TRUSTED_WEAKNESS else "rough, so prefer the exact set"
        caution = " The estimate is outside the data: this is extrapolation." if beyond else ""
        return Verdict(figures, f"The approximation is {quality}.{caution}", beyond)

    scene = Scene(
        "Inverse prediction",
        1,
        lambda y, alpha: estimate_x(fit, y, alpha),
        lambda axes, now: plot.inverse_prediction(now, ax=axes[0]),
        stage,
        describe,
        wide=True,
    )
    return Explorer(scene, {"y": y, "alpha": controls.alpha()})


def design() -> Explorer:
    """Plan a study with σ = 1. Controls: "levels", "replicates", "width" and "ends" (crowding towards them)."""
    x, set_up_cost = np.linspace(0, 100, 60), 3

    def compute(levels: int, replicates: int, width: int, ends: float) -> plans.Design:
        even = np.linspace(-1, 1, levels)
        return plans.design(50 + width / 2 * np.sign(even) * np.abs(even) ** (1 - ends), replicates=replicates)

    def draw(axes: list[Axes], plan: plans.Design) -> None:
        marks.points(axes[0], plan.x, np.arange(plan.n) % (plan.n // plan.c) + 1, size=7)
        marks.line(axes[1], x, plan.sd_prediction(x), ORANGE, "--", label="a new observation")
        marks.line(axes[1], x, plan.sd_mean(x), BLUE, label="the mean")
        legend(axes[1], "upper center")

    def stage(axes: list[Axes]) -> None:
        labelled(axes[0], "The plan: one dot for each run", "x", "")
        labelled(axes[1], "Precision", "x", "standard deviation ÷ σ")
        limits(axes[0], x=(-4, 104), y=(0.3, 12.7))
        limits(axes[1], y=(0, 2.2))
        bare_y(axes[0])

    def describe(plan: plans.Design) -> Verdict:
        cost = f"cost {plan.n + set_up_cost * plan.c} (1 for each run, {set_up_cost} for each level)"
        return Verdict(f"n = {plan.n}, σ{{b1}} = {number(plan.sd_b1, 3)}, {cost}", plan.conclusion)

    chosen = {
        "levels": controls.count("levels", 4, 2, 12),
        "replicates": controls.count("replicates", 3, 1, 12),
        "width": controls.count("range", 60, 10, 100, 5),
        "ends": controls.slider("push to ends", 0, 0, 0.9, 0.1),
    }
    return Explorer(Scene("Choosing X levels", 2, compute, draw, stage, describe), chosen)
