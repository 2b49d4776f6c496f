"""Lowess: a curve made of many small weighted lines. The values are those of R's lowess()."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from slrteach.display.result import Result, Summary, frozen
from slrteach.display.steps import Step, Steps
from slrteach.display.text import number, product, tex
from slrteach.errors import DataError
from slrteach.stats.fit import Fit
from slrteach.stats.plumbing.arguments import check_count, check_number, check_positive
from slrteach.stats.plumbing.arrays import Floats, read_only
from slrteach.stats.plumbing.guards import check_fit
from slrteach.stats.plumbing.rounding import rounding_error


@dataclass(frozen=True, eq=False)
class LocalLine:
    """The weighted line at one point of focus. `weights` belong to the sorted rows in `window`."""

    focus: float
    reach: float
    window: slice
    weights: Floats
    height: float
    slope: float


def local_line(x: Floats, y: Floats, focus: float, neighbours: int, robustness: Floats) -> LocalLine:
    """Fit a line to the nearest neighbours of the focus, with tricube weights. x is sorted."""
    # The nearest neighbours are a run of rows: it moves right while that brings in a closer point.
    first = int(np.count_nonzero(focus - x[:-neighbours] > x[neighbours:] - focus))
    reach = max(focus - x[first], x[first + neighbours - 1] - focus)
    window = slice(first, int(np.searchsorted(x, x[first + neighbours - 1], side="right")))
    offset = x[window] - focus
    closeness = np.abs(offset) / reach if reach > 0 else np.zeros(len(offset))
    tricube = 1 - closeness * closeness * closeness
    # R treats the nearest and furthest thousandth of the reach as exactly 1 and 0.
    tricube[closeness <= 0.001], tricube[closeness > 0.999] = 1, 0
    weights = tricube * tricube * tricube * robustness[window]
    if weights.sum() <= 0:
        nearest = min(int(np.searchsorted(x, focus)), len(x) - 1)
        return LocalLine(focus, reach, window, weights, y[nearest], 0.0)
    shares = weights / weights.sum()
    centre, mean = (shares * offset).sum(), (shares * y[window]).sum()
    offset -= centre
    spread = (shares * offset * offset).sum()
    # Neighbours bunched at one x cannot give a slope, so their weighted mean is used.
    slope = (shares * offset * y[window]).sum() / spread if np.sqrt(spread) > 0.001 * (x[-1] - x[0]) else 0.0
    return LocalLine(focus, reach, window, weights, mean - slope * centre, slope)


def _points_of_focus(x: Floats, delta: float) -> Floats:
    """R's shortcut: fit only at points about delta apart, and join them with straight lines."""
    points = [x[0]]
    while points[-1] < x[-1]:
        next_level = np.searchsorted(x, points[-1], side="right")
        last_within_delta = np.searchsorted(x, points[-1] + delta, side="right") - 1
        points.append(x[max(next_level, last_within_delta)])
    return np.array(points)


def lowess(fit: Fit, *, span: float = 2 / 3, iterations: int = 3, delta: float | None = None) -> "Lowess":
    """Smooth y against x without assuming a shape.

    `span` is the share of the points in each neighbourhood, and `iterations` the number of robustness passes.
    Points within `delta` of the last fitted one are interpolated; the default is 1% of the range of x.

    >>> import slrteach as slr
    >>> logs = slr.fit(slr.load("bollywood"), x="budget", y="gross").transform(x="log", y="log")
    >>> round(float(slr.lowess(logs).y[-1]), 6)
    5.141573
    """
    order = np.argsort(check_fit(fit).x, kind="stable")
    x, y = fit.x[order], fit.y[order]
    if check_positive(span, "span") > 1:
        raise DataError(f"span is a share of the points, at most 1, but it is {span}. For 30%, write span=0.3.")
    iterations = check_count(iterations, "iterations", 0, 100)
    delta = 0.01 * np.ptp(x) if delta is None else check_number(delta, "delta")
    if delta < 0:
        raise DataError("delta is a distance along x, so it cannot be negative. For no shortcut, write delta=0.")
    # Misses this small are rounding. R makes weights of them, and its curve then changes with the units of y.
    noise = 64 * rounding_error(y)
    neighbours = max(2, min(fit.n, int(span * fit.n + 1e-7)))
    points, robustness = _points_of_focus(x, delta), np.ones(fit.n)
    for passes in range(iterations + 1):
        heights = [local_line(x, y, focus, neighbours, robustness).height for focus in points]
        smooth = np.interp(x, points, heights)
        misses = np.abs(y - smooth)
        limit = 6 * np.median(misses)
        if passes == iterations or limit <= max(1e-7 * misses.mean(), noise):
            break
        robustness = np.where(misses > 0.999 * limit, 0, (1 - np.minimum(misses / limit, 1) ** 2) ** 2)
        robustness[misses <= 0.001 * limit] = 1
    return Lowess(
        fit=fit,
        x=read_only(x),
        y=read_only(smooth),
        observed=read_only(y),
        span=float(span),
        iterations=iterations,
        neighbours=neighbours,
        robustness=read_only(robustness),
    )


@frozen
class Lowess(Result):
    fit: Fit
    x: Floats
    y: Floats
    observed: Floats
    span: float
    iterations: int
    neighbours: int
    robustness: Floats

    def local(self, focus: float) -> LocalLine:
        return local_line(self.x, self.observed, check_number(focus, "focus"), self.neighbours, self.robustness)

    @property
    def table(self) -> pd.DataFrame:
        return pd.DataFrame({"x": self.x, "y": self.observed, "smooth": self.y, "line": self.fit.line.height(self.x)})

    @property
    def conclusion(self) -> str:
        gaps = self.y - self.fit.line.height(self.x)
        k = int(np.abs(gaps).argmax())
        return (
            f"The curve is furthest from the straight line at {self.fit.x_variable.name} = {number(self.x[k])}, "
            f"where it is {number(abs(gaps[k]), 2)} {'above' if gaps[k] > 0 else 'below'} it."
        )

    def _summary(self) -> Summary:
        figures: dict[str, object] = {"span": self.span, "neighbours": self.neighbours}
        title = f"Lowess of {self.fit.y_variable.name} on {self.fit.x_variable.name} (as R's lowess)"
        return Summary(title, self.conclusion, figures | {"robustness passes": self.iterations})

    def steps(self, *, focus: float | None = None) -> Steps:
        """The working for one point of the curve: by default the middle one."""
        local = self.local(self.x[len(self.x) // 2] if focus is None else focus)
        x, y = self.x[local.window], self.observed[local.window]
        table = pd.DataFrame({"X": x, "Y": y, "robustness": self.robustness[local.window], "weight": local.weights})
        gap = np.ptp(self.observed)
        steps = [
            Step(
                "Neighbourhood",
                f"Take the {self.neighbours} points nearest to X = {number(local.focus)}: a share "
                f"{number(self.span)} of {self.fit.n}. The furthest is h away.",
                rf"h = {tex(local.reach)}",
            ),
            Step(
                "Weights",
                "Near points count most. Each robustness pass also shrinks the weight of points that the last "
                "curve missed by a lot: e is that miss, and m is the median of all the |e|.",
                r"w_i = \left(1 - \left|\frac{X_i - X}{h}\right|^3\right)^3 \times "
                r"\left(1 - \left(\frac{e_i}{6m}\right)^2\right)^2",
                table=table.round({"robustness": 4, "weight": 4}),
            ),
            Step(
                "Local line",
                "Fit a line by weighted least squares, and keep only its height at X.",
                rf"\hat{{Y}} = {tex(local.height - local.slope * local.focus, detail=gap)} + "
                rf"{product(local.slope, local.focus, detail=gap)} = {tex(local.height, detail=gap)}",
            ),
            Step("Repeat at each X", self.conclusion),
        ]
        return Steps("Lowess, by hand", steps)
