"""Explorers for the formal tests."""

import numpy as np
from matplotlib.axes import Axes

from slrteach import plot
from slrteach.display.text import number, p_equals
from slrteach.errors import DataError
from slrteach.explore.engine import controls
from slrteach.explore.engine.explorer import Explorer
from slrteach.explore.engine.panels import SCALED_RANGE, span_of
from slrteach.explore.engine.scene import Scene, Verdict, verdict_of
from slrteach.plot import marks
from slrteach.plot.formal_tests import draw_chosen_split, draw_every_split
from slrteach.plot.one_column import draw_sequence
from slrteach.plot.residual_plots import SCALED
from slrteach.plot.style import BLUE, GREY, INK, ORANGE, bare_y, labelled, limits
from slrteach.simulate.draws import autocorrelated
from slrteach.stats import brown_forsythe as levene
from slrteach.stats.durbin_watson import DurbinWatson, durbin_watson
from slrteach.stats.fit import fit
from slrteach.stats.plumbing.chance import stream
from slrteach.stats.plumbing.hypothesis_test import HypothesisTest
from slrteach.stats.plumbing.residuals import HasResiduals


def brown_forsythe(fit: HasResiduals, *, split: float | None = None) -> Explorer:
    """Move the split between Brown–Forsythe's two groups, and watch the verdict.

    Its controls:

    - `split`: the low group has the points with X up to this value, and the high group the
      rest.
    - `alpha`: the level of the test.

    Taught in section 2.3 (The Brown–Forsythe test).

    Parameters
    ----------
    fit : Fit, Model or GivenResiduals
        A line from `slr.fit`, a remedy, or `slr.given_residuals(…)`.
    split : float, optional
        Where the split starts. Without it, where `slr.brown_forsythe` would put it.

    Returns
    -------
    Explorer
        Its `.result` is the BrownForsythe test at this split, with `statistic`, `pvalue`,
        `reject` and `steps()`.

    Examples
    --------
    >>> import slrteach as slr
    >>> explorer = slr.explore.brown_forsythe(slr.fit(slr.load("bollywood"), x="budget", y="gross"))
    >>> explorer.controls["split"].value = 25
    >>> round(explorer.result.statistic, 4)
    -3.4138
    """
    first = levene.brown_forsythe(fit, split=split)

    def compute(split: float, alpha: float) -> levene.BrownForsythe:
        return levene.brown_forsythe(fit, split=split, alpha=alpha)

    def draw(axes: list[Axes], test: levene.BrownForsythe) -> None:
        plot.brown_forsythe(test, ax=axes[0])
        plot.distribution(test, ax=axes[1])
        draw_chosen_split(axes[2], test)

    def stage(axes: list[Axes]) -> None:
        marks.points(axes[0], fit.x, fit.e, GREY, size=3.5, mew=0)
        draw_every_split(axes[2], first)
        strictest = 1.1 * (first.at_alpha(0.01).critical or 0)
        low, high = axes[2].get_ylim()
        limits(axes[2], x=span_of(fit.x, share=0.05), y=(min(low, -strictest), max(high, strictest)))
        reach = max(1.3 * strictest, min(max(-low, high), 3 * strictest))
        limits(axes[1], x=(-reach, reach))

    def describe(test: levene.BrownForsythe) -> Verdict:
        return verdict_of(test, f"{test.low.n} low and {test.high.n} high; ")

    chosen = {"split": controls.slider_over("split", first.split, fit.x.min(), fit.x.max()), "alpha": controls.alpha()}
    drags = ("split", 0, "x"), ("split", 2, "x")
    return Explorer(Scene("Brown–Forsythe test", 3, compute, draw, stage, describe, drags=drags), chosen)


def _draw_p_against_alpha(ax: Axes, test: HypothesisTest) -> None:
    labelled(ax, "Reject when p is in the shaded part", "probability", "")
    right = max(0.35, 1.1 * test.pvalue, 1.1 * test.alpha)
    limits(ax, x=(-0.01, right), y=(0, 1))
    bare_y(ax)
    marks.stripe(ax, 0, test.alpha, ORANGE)
    marks.divider(ax, test.alpha, ORANGE)
    marks.tag(ax, test.alpha, 0.9, f"α = {number(test.alpha)}", ORANGE)
    marks.uprights(ax, test.pvalue, 0, 0.5, INK, 2)
    marks.points(ax, test.pvalue, 0.5, INK, size=7)
    marks.tag(ax, test.pvalue, 0.5, p_equals(test.pvalue), rise=1)


def significance(test: HypothesisTest) -> Explorer:
    """Judge a test at another α, and see that the verdict can change while the p-value does not.

    Its control:

    - `alpha`: the level of the test. It starts at the test's own.

    Taught in section 2.4 (The Breusch–Pagan test).

    Parameters
    ----------
    test : a test's result
        Such as `slr.breusch_pagan(fit)` or `slr.shapiro_wilk(fit)`.

    Returns
    -------
    Explorer
        Its `.result` is the same test at this α, with `pvalue`, `critical` and `reject`.

    Examples
    --------
    >>> import slrteach as slr
    >>> toluca = slr.fit(slr.load("toluca"), x="lot_size", y="work_hours")
    >>> explorer = slr.explore.significance(slr.brown_forsythe(toluca))
    >>> explorer.set(alpha=0.25)
    >>> explorer.result.reject
    True
    """
    if not isinstance(test, HypothesisTest):
        raise DataError("This explorer needs a test's result, as in slr.explore.significance(slr.breusch_pagan(fit)).")

    def draw(axes: list[Axes], judged: HypothesisTest) -> None:
        _draw_p_against_alpha(axes[-1], judged)
        if judged.distribution is not None:
            plot.distribution(judged, ax=axes[0])

    panels = 1 if test.distribution is None else 2
    scene = Scene(test.name, panels, test.at_alpha, draw, lambda axes: None, verdict_of, height=0.8)
    return Explorer(scene, {"alpha": controls.alpha(test.alpha)})


def autocorrelation() -> Explorer:
    """Make each simulated error depend on the one before, and watch Durbin–Watson's D.

    There are 50 points, and the test is for positive autocorrelation at α = 0.05. Its
    controls:

    - `rho`: ρ, the correlation between each error and the one before, from −0.95 to 0.95.
    - `sample`: which random sample is shown.

    Taught in section 2.5 (The Durbin–Watson test).

    Returns
    -------
    Explorer
        Its `.result` is the DurbinWatson test, with `statistic`, `pvalue`, `d_lower` and
        `d_upper`.

    Examples
    --------
    >>> import slrteach as slr
    >>> explorer = slr.explore.autocorrelation()
    >>> explorer.set(rho=0.8)
    >>> explorer.result.reject
    True
    """
    n = 50
    x = stream(0).uniform(0, 10, n)

    def compute(rho: float, sample: int) -> DurbinWatson:
        return durbin_watson(fit(x=x, y=x + autocorrelated(stream(sample).standard_normal(n), rho)))

    def draw(axes: list[Axes], test: DurbinWatson) -> None:
        e = test.fit.e / test.fit.s
        draw_sequence(labelled(axes[0], "In time order", "time (simulated)", SCALED), np.arange(1.0, n + 1), e)
        marks.points(labelled(axes[1], "Each against the last", "previous residual", "residual"), e[:-1], e[1:])
        marks.uprights(labelled(axes[2], "Durbin–Watson", "D", ""), test.statistic, 0, 0.45, INK, 2)
        marks.points(axes[2], test.statistic, 0.45, INK, size=7)

    def stage(axes: list[Axes]) -> None:
        test = compute(0, 1)
        for ax in axes[:2]:
            marks.level(ax, 0)
            limits(ax, y=SCALED_RANGE)
        marks.divider(axes[1], 0, GREY, "-", 1)
        limits(axes[1], x=SCALED_RANGE)
        limits(axes[2], x=(0, 4), y=(0, 1))
        bare_y(axes[2])
        marks.stripe(axes[2], 0, test.d_lower, ORANGE)
        marks.stripe(axes[2], test.d_lower, test.d_upper, GREY, alpha=0.6)
        marks.corner(axes[2], "reject", "upper left", ORANGE)
        marks.corner(axes[2], "do not reject", "upper right", BLUE)
        marks.tag(axes[2], test.d_upper, 0.7, "← undecided")

    def describe(test: DurbinWatson) -> Verdict:
        return verdict_of(test, f"dL = {test.d_lower:.3f}, dU = {test.d_upper:.3f}; ")

    chosen = {"rho": controls.slider("ρ", 0, -0.95, 0.95, 0.05), "sample": controls.sample()}
    return Explorer(Scene("Autocorrelation", 3, compute, draw, stage, describe, kind="autocorrelation"), chosen)
