"""Explorers for simultaneous inference."""

from dataclasses import dataclass, replace
from typing import Any

import numpy as np
from matplotlib.axes import Axes

from slrteach import plot, simulate
from slrteach.display.text import number, percent
from slrteach.explore.engine import controls
from slrteach.explore.engine.explorer import Explorer
from slrteach.explore.engine.panels import span_of
from slrteach.explore.engine.scene import Scene, Verdict
from slrteach.plot import marks
from slrteach.plot.least_squares import band_limits, data_axes, draw_line
from slrteach.plot.simultaneous_inference import LOOKS, two_coefficients
from slrteach.plot.style import GREEN, GREY, INK, ORANGE, labelled, legend, limits
from slrteach.simulate.family_coverage import FAMILIES, Coverage, true_line
from slrteach.stats.intervals import (
    Intervals,
    confidence_ellipse,
    free_coefficients,
    joint_intervals,
    mean_and_error,
    mean_intervals,
)
from slrteach.stats.multipliers import NAMES, multiplier
from slrteach.stats.plumbing.guards import check_least_squares, for_coefficients
from slrteach.stats.regression import LeastSquares

LARGEST_FAMILY = 20


@dataclass(frozen=True)
class Multipliers:
    """The multipliers that `slr.explore.simultaneous` shows now.

    Attributes
    ----------
    alpha : float
        The error rate for the whole family.
    g : int
        The number of intervals.
    individual : float
        The unadjusted t, which holds for one interval at a time.
    bonferroni : float
        B, for means or for new observations.
    working_hotelling : float
        W, for means. It does not depend on g.
    scheffe : float
        S, for new observations.
    means : Intervals
        Bonferroni's intervals for the means at g evenly spaced values of X.
    """

    alpha: float
    g: int
    individual: float
    bonferroni: float
    working_hotelling: float
    scheffe: float
    means: Intervals


def _narrower(bonferroni: float, rival: float, name: str) -> str:
    if np.isclose(bonferroni, rival):
        return "the two methods agree"
    return f"{'Bonferroni' if bonferroni < rival else name} is narrower"


def simultaneous(fit: LeastSquares) -> Explorer:
    """See how wide each method makes a family of intervals, as the family grows.

    Its controls:

    - `alpha`: the error rate for the whole family.
    - `g`: the number of intervals, from 1 to 20.

    Taught in section 6.5 (Choosing a multiplier).

    Parameters
    ----------
    fit : Fit or LinearModel
        A line from `slr.fit`, or a least-squares remedy such as `slr.weighted(fit)`. An added
        predictor is held at its mean, or its first category.

    Returns
    -------
    Explorer
        Its `.result` has the multipliers `individual`, `bonferroni`, `working_hotelling`
        and `scheffe`, and Bonferroni's intervals for g `means`.

    Examples
    --------
    >>> import slrteach as slr
    >>> explorer = slr.explore.simultaneous(slr.fit(slr.load("toluca"), x="lot_size", y="work_hours"))
    >>> explorer.set(alpha=0.10, g=3)
    >>> round(explorer.result.bonferroni, 4)
    2.2637
    """
    instead = for_coefficients(fit)
    x = marks.across(check_least_squares(fit, "A family of intervals at several X", instead))
    se_along, shape = mean_and_error(fit, x)[1], "curve" if fit.solution.has("square") else "line"

    def compute(alpha: float, g: int) -> Multipliers:
        at = np.linspace(x[0], x[-1], 2 * g + 1)[1::2]
        t, b, w, s = (float(multiplier(method, alpha, g, fit.df, free_coefficients(fit))) for method in LOOKS)
        return Multipliers(alpha, g, t, b, w, s, mean_intervals(fit, at=at, method="bonferroni", alpha=alpha))

    def draw(axes: list[Axes], now: Multipliers) -> None:
        plot.multipliers(fit, alpha=now.alpha, most=LARGEST_FAMILY, ax=axes[0])
        values = (now.individual, now.bonferroni, now.working_hotelling, now.scheffe)
        marks.uprights(axes[0], now.g, 0, max(values), GREY, 0.8)
        for value, (colour, _, marker) in zip(values, LOOKS.values(), strict=True):
            marks.points(axes[0], now.g, value, colour, marker, 7)
        # With the line taken away, widths that differ by a few per cent can be told apart.
        labelled(axes[1], "Margins for g means", fit.x_variable.label, f"distance from the {shape}")
        margin, se, at = now.working_hotelling * se_along, now.means.se, np.asarray(now.means.at)
        marks.band(axes[1], x, -margin, margin, GREEN, label="Working–Hotelling")
        marks.uprights(axes[1], at, -now.bonferroni * se, now.bonferroni * se, ORANGE, 4, label="Bonferroni")
        marks.uprights(axes[1], at, -now.individual * se, now.individual * se, INK, 1.3, label="unadjusted")
        legend(axes[1], "upper center", columns=2)

    def stage(axes: list[Axes]) -> None:
        widest = compute(0.01, LARGEST_FAMILY)
        limits(axes[0], y=(0, 1.15 * compute(0.05, LARGEST_FAMILY).scheffe + 1))
        reach = float(widest.bonferroni * se_along.max()) or 1.0
        limits(axes[1], y=(-reach, 1.3 * reach))
        marks.level(axes[1], 0)

    def describe(now: Multipliers) -> Verdict:
        figures = (
            f"{percent(1 - now.alpha)} for a family of {now.g}: t = {now.individual:.3f}, B = {now.bonferroni:.3f}, "
            f"W = {now.working_hotelling:.3f}, S = {now.scheffe:.3f}"
        )
        means = _narrower(now.bonferroni, now.working_hotelling, "Working–Hotelling")
        new = _narrower(now.bonferroni, now.scheffe, "Scheffé")
        promise = percent(max(1 - now.g * now.alpha, 0))
        # The sandwich gives no interval for a new observation.
        new = "" if fit.solution.is_sandwich else f" For new observations, {new}."
        return Verdict(figures, f"For means, {means}.{new} Unadjusted t promises {promise}. {fit.note}".strip())

    chosen = {"alpha": controls.alpha(), "g": controls.count("g", 3, 1, LARGEST_FAMILY)}
    return Explorer(Scene("Simultaneous intervals", 2, compute, draw, stage, describe), chosen)


def joint_region(fit: LeastSquares) -> Explorer:
    """Compare the Bonferroni rectangle for β₀ and β₁ with the exact ellipse, and see the lines that they stand for.

    Its control:

    - `alpha`: the error rate for the pair. Both regions shrink as it grows.

    Taught in section 6.2 (Both coefficients).

    Parameters
    ----------
    fit : Fit or LinearModel
        A line with an intercept, from `slr.fit`, `slr.weighted` or `slr.sandwich`.

    Returns
    -------
    Explorer
        Its `.result` is the Intervals that `slr.joint_intervals` would give, with `table`
        and `multiplier`.

    Examples
    --------
    >>> import slrteach as slr
    >>> toluca = slr.fit(slr.load("toluca"), x="lot_size", y="work_hours")
    >>> explorer = slr.explore.joint_region(toluca)
    >>> explorer.set(alpha=0.10)
    >>> round(explorer.result.multiplier, 3)
    2.069
    """
    widest, ends = replace(joint_intervals(fit), alpha=0.01), marks.across(fit, 2)
    two_coefficients(fit)

    def draw(axes: list[Axes], joint: Intervals) -> None:
        plot.joint_region(joint, ax=axes[0])
        x = marks.across(fit)
        data_axes(axes[1], fit, "The lines that they stand for")
        marks.band(axes[1], x, *band_limits(fit, x, "working-hotelling", joint.alpha), label="lines in the ellipse")
        margins = joint.multiplier * joint.se
        for k, signs in enumerate([(1, 1), (1, -1), (-1, 1), (-1, -1)]):
            b0, b1 = joint.estimate + signs * margins
            marks.line(axes[1], ends, b0 + b1 * ends, ORANGE, width=1, label=None if k else "the four corners")
        legend(axes[1], "upper left" if fit.b1 > 0 else "upper right")

    def stage(axes: list[Axes]) -> None:
        b0, b1 = confidence_ellipse(fit, widest.alpha)
        limits(axes[0], x=span_of(b0, share=0.12), y=span_of(b1, share=0.2))
        draw_line(axes[1], fit)
        marks.points(axes[1], fit.x, fit.y, size=4.5)

    def describe(joint: Intervals) -> Verdict:
        margins = joint.multiplier * joint.se
        b0, b1 = (f"{number(b - m, 3)} to {number(b + m, 3)}" for b, m in zip(joint.estimate, margins, strict=True))
        return Verdict(
            f"B = {joint.multiplier:.3f}: β₀ from {b0}, β₁ from {b1}", f"{joint.conclusion} {fit.note}".strip()
        )

    scene = Scene("Joint region", 2, lambda alpha: replace(widest, alpha=alpha), draw, stage, describe)
    return Explorer(scene, {"alpha": controls.alpha()})


@dataclass(frozen=True)
class Family:
    """The family of intervals that `slr.explore.coverage` shows now.

    Attributes
    ----------
    target : str
        What it should cover: "means" or "new observations".
    method : str
        "individual", "bonferroni", "working-hotelling" or "scheffe".
    lab : Coverage
        The whole simulation at this α, whose `table` has every family.
    coverage : float
        The share of samples in which all of this family's intervals covered.
    """

    target: str
    method: str
    lab: Coverage
    coverage: float


def coverage(fit: LeastSquares, *, at: Any, seed: int = 1) -> Explorer:
    """Watch simulated families of intervals cover or miss, by each method.

    The fitted line is taken as the truth, with normal errors. The first 40 samples are
    drawn, and the coverage is counted in 10,000, or in fewer above 2,000 points. Its
    controls:

    - `family`: what to cover and by which method, as a pair such as ("means",
      "bonferroni").
    - `alpha`: the error rate to aim at.

    Taught in section 6.6 (Do the families keep their promises?).

    Parameters
    ----------
    fit : Fit or LinearModel
        A line from `slr.fit`, `slr.weighted` or `slr.indicator`. Weights are taken as known.
    at : number or list of numbers
        The X values of the family's intervals, on the model's scale; up to 25.
    seed : int, default 1
        The same seed gives the same draws. Change it for new ones.

    Returns
    -------
    Explorer
        Its `.result` has this family's `coverage`, and the whole `lab` as
        `slr.simulate.coverage` gives it.

    Examples
    --------
    >>> import slrteach as slr
    >>> toluca = slr.fit(slr.load("toluca"), x="lot_size", y="work_hours")
    >>> explorer = slr.explore.coverage(toluca, at=[30, 65, 100])
    >>> explorer.set(family=("means", "bonferroni"))
    >>> explorer.result.coverage > 0.95
    True
    """
    line, replications = true_line(fit, at), int(np.clip(20_000_000 // fit.n, 40, 10_000))
    lab = simulate.coverage(fit, at=at, replications=replications, seed=seed)

    def compute(family: tuple[str, str], alpha: float) -> Family:
        judged = replace(lab, alpha=alpha)
        return Family(*family, judged, float(judged.covered(*family).mean()))

    def draw(axes: list[Axes], now: Family) -> None:
        # Each interval is in its own true standard errors, so means and new observations share one scale.
        misses = now.lab.first[now.target]
        unit = line.se_mean(lab.at) if now.target == "means" else line.se_prediction(lab.at, lab.weights)
        rescaled = replace(now.lab, first={now.target: replace(misses, gap=misses.gap / unit, se=misses.se / unit)})
        plot.coverage(rescaled, method=now.method, target=now.target, ax=axes[0])

    def stage(axes: list[Axes]) -> None:
        labelled(
            axes[0],
            "The first 40 samples; shaded families miss",
            "simulated sample",
            "interval − truth, in σ{estimate}",
        )
        limits(axes[0], y=(-8, 8))

    def describe(now: Family) -> Verdict:
        error, aim = np.sqrt(now.coverage * (1 - now.coverage) / replications), 1 - now.lab.alpha
        figures = f"Family coverage {now.coverage + 1e-12:.1%} ± {error:.1%} in {replications:,} samples"
        short = now.coverage < aim - 3 * error
        judgement = "falls short of" if short else "is above" if now.coverage > aim + 3 * error else "is close to"
        return Verdict(
            figures, f"With a multiplier of {now.lab.multiplier(now.method):.3f}, it {judgement} {percent(aim)}.", short
        )

    options = [(f"{aim}: {NAMES[method]}", (aim, method)) for aim, method in FAMILIES if aim != "whole line"]
    chosen = {"family": controls.menu("family", options), "alpha": controls.alpha()}
    return Explorer(Scene("Family coverage", 1, compute, draw, stage, describe, wide=True), chosen)
