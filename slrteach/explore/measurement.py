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
    """The simulated sample that `slr.explore.measurement_error` shows now.

    Attributes
    ----------
    kind : str
        "error in Y", "error in X" or "X set by a dial".
    error_sd : float
        The standard deviation of the measuring error.
    fit : Fit
        The line fitted to what was recorded.
    expected_slope : float
        What such slopes average: 1/(1 + `error_sd`²) for error in X, and otherwise the true
        slope, 1.
    """

    kind: str
    error_sd: float
    fit: Fit
    expected_slope: float


def measurement_error() -> Explorer:
    """Add a measuring error to Y or to X, and see which kind flattens the slope.

    There are 150 simulated points. The true slope is 1, and X has standard deviation 1. The
    controls:

    - `kind`: "error in Y", "error in X", or "X set by a dial", where the setting is
      recorded and not what it delivered.
    - `error_sd`: the standard deviation of the measuring error.
    - `sample`: which random sample is shown.

    Taught in section 7.2 (Measurement error).

    Returns
    -------
    Explorer
        Its `.result` has the `fit` to what was recorded, and the `expected_slope` of such
        fits.

    Examples
    --------
    >>> import slrteach as slr
    >>> explorer = slr.explore.measurement_error()
    >>> explorer.set(kind="error in X", error_sd=1)
    >>> explorer.result.expected_slope
    0.5
    """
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
