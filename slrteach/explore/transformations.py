"""Explorers for transformations: Box–Cox's λ, and the ladder of powers."""

from dataclasses import dataclass

import numpy as np
from matplotlib.axes import Axes

from slrteach import plot
from slrteach.display.text import listed, number, p_equals
from slrteach.errors import DataError, if_possible
from slrteach.explore.engine import controls
from slrteach.explore.engine.explorer import Explorer
from slrteach.explore.engine.panels import SCALED_RANGE, draw_normal_plot, hold_normal_plot
from slrteach.explore.engine.scene import Scene, Verdict
from slrteach.plot import marks
from slrteach.plot.residual_plots import SCALED
from slrteach.plot.style import INK, ORANGE, labelled, limits, shortened
from slrteach.stats import box_cox as profile
from slrteach.stats.breusch_pagan import breusch_pagan
from slrteach.stats.fit import Fit
from slrteach.stats.normality import LARGEST_SHAPIRO_N, correlation_test, shapiro_wilk
from slrteach.stats.plumbing.arrays import Floats
from slrteach.stats.plumbing.guards import START_AGAIN, check_fit, plain_line, residuals_to_test
from slrteach.stats.plumbing.hypothesis_test import HypothesisTest
from slrteach.stats.plumbing.model import LinearModel
from slrteach.stats.polynomial_regression import curvature_test
from slrteach.stats.regression import LeastSquares
from slrteach.stats.transformations import power


@dataclass(frozen=True)
class Checks:
    """The three tests that a transformation should pass, each at α = 0.05.

    Attributes
    ----------
    curvature : CurvatureTest or None
        The test of an added X² term, or None if these data do not allow it.
    variance : BreuschPagan
        The Breusch–Pagan test.
    normality : ShapiroWilk or CorrelationTest
        The Shapiro–Wilk test, or above 5,000 points the correlation test.
    tests : list
        Those of the three that were run.
    alarming : bool
        True if any of them rejects.
    sentence : str
        What they found, with their p-values.
    """

    curvature: HypothesisTest | None
    variance: HypothesisTest | None
    normality: HypothesisTest | None

    @property
    def tests(self) -> list[HypothesisTest]:
        return [test for test in (self.curvature, self.variance, self.normality) if test is not None]

    @property
    def alarming(self) -> bool:
        return any(test.reject for test in self.tests)

    @property
    def sentence(self) -> str:
        pvalues = "; ".join(f"{test.name.split(' test')[0]} {p_equals(test.pvalue)}" for test in self.tests)
        doubted = [test.assumption for test in self.tests if test.reject]
        if doubted:
            return f"At α = 0.05 there is evidence against {listed(doubted)}. {pvalues}."
        return f"At α = 0.05 these tests find no evidence against the model. {pvalues}."


def run_checks(fit: LeastSquares) -> Checks:
    normality = shapiro_wilk if fit.n <= LARGEST_SHAPIRO_N else correlation_test
    return Checks(if_possible(curvature_test, fit), breusch_pagan(fit), normality(fit))


@dataclass(frozen=True)
class Power:
    """The power of Y that `slr.explore.box_cox` shows now.

    Attributes
    ----------
    lam : float
        The power λ; 0 is the log.
    sse : float
        The SSE of `fit`, which can be compared from one λ to another.
    fit : Fit or LinearModel
        The same model for the standardized power W, which keeps the order of Y even when λ is
        negative.
    in_interval : bool
        Whether λ lies in Box–Cox's 95% interval, as far as the search from −2 to 2 found it.
    checks : Checks
        The fit's tests of `curvature`, `variance` and `normality`.
    """

    lam: float
    sse: float
    fit: LeastSquares
    in_interval: bool
    checks: Checks


def _against_the_interval(search: profile.BoxCox, is_inside: bool) -> str:
    if search.lambda_hat in search.grid[[0, -1]]:
        return f"; the search stopped at {number(search.lambda_hat)}, before it found the best λ or its interval"
    lower, upper = (
        f"{word} " * is_cut + number(end, 2)
        for end, is_cut, word in zip(search.interval, search.cut_short, ("below", "above"), strict=True)
    )
    return f", {'inside' if is_inside else 'outside'} the 95% interval ({lower} to {upper})"


def box_cox(fit: LeastSquares) -> Explorer:
    """Slide Box–Cox's λ, and watch the likelihood, the residuals and the normal plot together.

    Its control:

    - `lam`: λ, the power of Y, from −2 to 2. At 1 the shape is unchanged, and 0 is the log.

    Taught in section 4.4 (The Box–Cox method).

    Parameters
    ----------
    fit : Fit or LinearModel
        A line from `slr.fit`, or a remedy that adds a column, such as `slr.quadratic(fit)`.
        It needs an intercept, and every Y above 0.

    Returns
    -------
    Explorer
        Its `.result` has `lam`, its `sse`, whether it is `in_interval`, the `fit` at that
        power, and the `checks` of that fit's curvature, variance and normality.

    Examples
    --------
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
        line = plain_line(fit).with_values(y=profile.standardized_power(fit.y, lam))
        changed = fit.refit(line) if isinstance(fit, LinearModel) else line
        assert isinstance(changed, LeastSquares)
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
        sse = f"standardized {name} has SSE = {number(now.sse, 2)}"
        figures = f"λ = {number(now.lam)}{_against_the_interval(search, now.in_interval)}; {sse}"
        return Verdict(figures, now.checks.sentence, now.checks.alarming)

    scene = Scene("Box–Cox", 3, compute, draw, stage, describe, drags=(("lam", 0, "x"),), kind="box_cox")
    return Explorer(scene, {"lam": controls.slider("λ", 1, -2, 2, 0.05)})


@dataclass(frozen=True)
class Rungs:
    """The transformation that `slr.explore.ladder` shows now.

    Attributes
    ----------
    x_power, y_power : float
        The powers of X and of Y; 0 is the log.
    fit : Fit
        The line on these scales, as `fit.transform` gives it.
    checks : Checks
        Its tests of `curvature`, `variance` and `normality`.
    """

    x_power: float
    y_power: float
    fit: Fit
    checks: Checks


def _from_0_to_1(values: Floats, like: Floats, exponent: float) -> Floats:
    """Rescale so that the axes can stay still. A negative power is turned round to keep the points in order."""
    share = (values - like.min()) / np.ptp(like)
    return 1 - share if exponent < 0 else share


def ladder(fit: Fit) -> Explorer:
    """Try powers of X and of Y, and look for a straight line with an even band of residuals.

    Its controls run from −2 to 2, where 1 changes nothing and 0 is the log:

    - `x_power`: the power of X.
    - `y_power`: the power of Y.

    Taught in section 4.3 (Logs for the films).

    Parameters
    ----------
    fit : Fit
        A line from `slr.fit`.

    Returns
    -------
    Explorer
        Its `.result` has the transformed `fit`, and the `checks` of its curvature, variance
        and normality.

    Examples
    --------
    >>> import slrteach as slr
    >>> films = slr.fit(slr.load("bollywood"), x="budget", y="gross")
    >>> explorer = slr.explore.ladder(films)
    >>> explorer.set(x_power=0, y_power=0)
    >>> explorer.result.checks.variance.reject
    False
    """
    residuals_to_test(check_fit(fit, START_AGAIN), "The ladder of powers")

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
