"""The explorer for errors of measurement in Y or in X."""

from dataclasses import dataclass

import numpy as np
from matplotlib.axes import Axes

from slrteach.explore.engine import controls
from slrteach.explore.engine.explorer import Explorer
from slrteach.explore.engine.scene import Scene, Verdict
from slrteach.plot import marks
from slrteach.plot.style import BLUE, GREY, ORANGE, labelled, legend, limits
from slrteach.simulate import measurement
from slrteach.stats.fit import Fit, fit
from slrteach.stats.plumbing.chance import stream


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
                figures,
                f"Independent errors in X flatten the line: b1 averages {now.expected_slope:.2f}, however large n is.",
                True,
            )
        return Verdict(figures, "Unbiased: b1 averages 1. Any measuring error here only adds to the scatter.")

    chosen = {
        "kind": controls.menu("kind", measurement.KINDS, "error in X"),
        "error_sd": controls.slider("error sd", 0.5, 0, 2, 0.05),
        "sample": controls.sample(),
    }
    return Explorer(Scene("Measurement error", 2, compute, draw, stage, describe, kind="measurement_error"), chosen)
