"""Lowess: a curve made of many small weighted lines. The values are those of R's lowess()."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
import pandas as pd

from slrteach.display.result import Result, Summary, frozen
from slrteach.display.steps import Step, Steps
from slrteach.display.text import number, product, tex
from slrteach.errors import DataError
from slrteach.stats.plumbing.arguments import check_count, check_number, check_positive
from slrteach.stats.plumbing.arrays import Floats, read_only
from slrteach.stats.plumbing.guards import check_regression, refusal
from slrteach.stats.plumbing.model import Model, curve_of, rows_on_curve
from slrteach.stats.plumbing.rounding import rounding_error
from slrteach.stats.regression import Regression


@dataclass(frozen=True, eq=False)
class LocalLine:
    """Lowess's weighted line at one point of focus, as `local(focus)` gives it.

    Attributes
    ----------
    focus : float
        The X at which the line is fitted.
    height : float
        Its height there: the smoothed Y.
    slope : float
        Its slope, which is 0 if the neighbours are bunched at one X.
    reach : float
        The distance to the furthest neighbour, where the weight falls to 0.
    window : slice
        Which of the sorted rows are neighbours: their X values are `result.x[window]`.
    weights : array
        Each neighbour's weight: its tricube weight for distance, times its robustness
        weight.
    """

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


def require_curve(fit: Regression) -> Callable[[Floats], Floats]:
    if (curve := curve_of(check_regression(fit))) is None:
        why = "Lowess follows Y along X alone, but this remedy's mean depends on another predictor too."
        raise refusal(fit, why, "Look for a bend that is left in slr.plot.residuals({it}).")
    return curve


def lowess(fit: Regression, *, span: float = 2 / 3, iterations: int = 3, delta: float | None = None) -> "Lowess":
    """Find a smooth curve through the points, without assuming its shape.

    At each X it fits a small weighted line to the nearest points, and keeps its height.
    `slr.plot.lowess` draws the result.

    Taught in section 5.6 (Lowess).

    Parameters
    ----------
    fit : Fit or Model
        The line from `slr.fit`, or a remedy whose mean depends on X alone, to set beside the
        curve. The curve uses none of a remedy's weights, and no row that has an indicator.
    span : float, default 2/3
        The share of the points in each neighbourhood, up to 1. A larger span gives a
        smoother curve.
    iterations : int, default 3
        The number of robustness passes, from 0 to 100. Each gives less weight to the points
        that the last curve missed badly.
    delta : float, optional
        A shortcut: points within `delta` of the last fitted X are interpolated. The default
        is 1% of the range of x, and 0 fits at every X.

    Returns
    -------
    Lowess
        `x` is sorted, `y` is the curve at each x, and `observed` is the data's Y. `table`
        has the columns `x`, `y` (observed), `smooth` and `line`. It also has `neighbours`
        and the `robustness` weights. `local(focus)` gives the `weights`, `height` and
        `slope` of one local line, and `steps(focus=…)` works it by hand. `conclusion` says
        where the curve is furthest from the line.

    Examples
    --------
    >>> import slrteach as slr
    >>> logs = slr.fit(slr.load("bollywood"), x="budget", y="gross").transform(x="log", y="log")
    >>> round(float(slr.lowess(logs).y[-1]), 6)
    5.141573
    """
    require_curve(fit)
    order = np.argsort(fit.x, kind="stable")
    order = order[rows_on_curve(fit)[order]]
    x, y = fit.x[order], fit.y[order]
    if check_positive(span, "span") > 1:
        raise DataError(f"span is a share of the points, at most 1, but it is {span}. For 30%, write span=0.3.")
    iterations = check_count(iterations, "iterations", 0, 100)
    delta = 0.01 * np.ptp(x) if delta is None else check_number(delta, "delta")
    if delta < 0:
        raise DataError("delta is a distance along x, so it cannot be negative. For no shortcut, write delta=0.")
    # Misses this small are rounding. R makes weights of them, and its curve then changes with the units of y.
    noise = 64 * rounding_error(y)
    neighbours = max(2, min(len(x), int(span * len(x) + 1e-7)))
    points, robustness = _points_of_focus(x, delta), np.ones(len(x))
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
    """A lowess curve, as `slr.lowess` gives it.

    Attributes
    ----------
    x : array
        The X values, sorted. The other arrays are in this order too.
    y : array
        The height of the curve at each x.
    observed : array
        The data's own Y values.
    table : DataFrame
        The columns `x`, `y` (observed), `smooth` (the curve) and `line` (the fitted line, or
        the remedy's own curve).
    span : float
        The share of the points in each neighbourhood.
    neighbours : int
        The number of points that this makes.
    iterations : int
        The number of robustness passes asked for.
    robustness : array
        Each point's robustness weight in the last pass, from 0 (ignored) to 1.
    conclusion : str
        Where the curve is furthest from the line or the remedy, in a sentence.
    fit : Fit or Model
        What was given.

    Methods
    -------
    local(focus)
        The weighted line at one X, with its `weights`, `height` and `slope`.
    steps(focus=None)
        Show the calculation by hand for one point of the curve.
    """

    fit: Regression
    x: Floats
    y: Floats
    observed: Floats
    span: float
    iterations: int
    neighbours: int
    robustness: Floats

    def local(self, focus: float) -> LocalLine:
        """Fit the small weighted line at one X.

        Parameters
        ----------
        focus : float
            The X at which to fit it.

        Returns
        -------
        LocalLine
            It has the `height` and `slope` of the line at `focus`, the `reach` of its
            neighbourhood, and the `weights` of the sorted rows in `window`.
        """
        return local_line(self.x, self.observed, check_number(focus, "focus"), self.neighbours, self.robustness)

    @property
    def table(self) -> pd.DataFrame:
        """The columns `x`, `y` (observed), `smooth` (the curve) and `line` (the fitted line or remedy)."""
        line = require_curve(self.fit)(self.x)
        return pd.DataFrame({"x": self.x, "y": self.observed, "smooth": self.y, "line": line})

    @property
    def conclusion(self) -> str:
        """Where the curve is furthest from the line or the remedy, in a sentence."""
        gaps = self.y - require_curve(self.fit)(self.x)
        rival = "remedy" if isinstance(self.fit, Model) else "straight line"
        k = int(np.abs(gaps).argmax())
        return (
            f"The curve is furthest from the {rival} at {self.fit.x_variable.name} = {number(self.x[k])}, "
            f"where it is {number(abs(gaps[k]), 2)} {'above' if gaps[k] > 0 else 'below'} it."
        )

    def _summary(self) -> Summary:
        figures: dict[str, object] = {"span": self.span, "neighbours": self.neighbours}
        title = f"Lowess of {self.fit.y_variable.name} on {self.fit.x_variable.name} (as R's lowess)"
        note = f"The remedy is: {self.fit.name}." if isinstance(self.fit, Model) else ""
        note += " The lowess curve does not use its weights." * self.fit.is_weighted
        note += " A row with an indicator stays out." * (len(self.x) < self.fit.n)
        return Summary(title, self.conclusion, figures | {"robustness passes": self.iterations}, note=note)

    def steps(self, *, focus: float | None = None) -> Steps:
        """Show the calculation by hand for one point of the curve.

        Parameters
        ----------
        focus : float, optional
            The X at which to work it. The default is the middle one of the sorted X values.
        """
        local = self.local(self.x[len(self.x) // 2] if focus is None else focus)
        x, y = self.x[local.window], self.observed[local.window]
        table = pd.DataFrame({"X": x, "Y": y, "robustness": self.robustness[local.window], "weight": local.weights})
        gap = np.ptp(self.observed)
        steps = [
            Step(
                "Neighbourhood",
                f"Take the {self.neighbours} points nearest to X = {number(local.focus)}: a share "
                f"{number(self.span)} of {len(self.x)}. The furthest is h away.",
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
