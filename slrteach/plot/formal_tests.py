"""A test's statistic against its distribution, and Brown–Forsythe's groups and splits."""

import numpy as np
from matplotlib.axes import Axes

from slrteach.display.text import number
from slrteach.errors import DataError
from slrteach.plot import marks
from slrteach.plot.style import BLUE, GREY, INK, ORANGE, bare_y, expect, labelled, limits, moving_marks
from slrteach.stats.brown_forsythe import BrownForsythe, t_at_splits
from slrteach.stats.distributions import chi2_density, f_density, t_density
from slrteach.stats.plumbing.arrays import Floats
from slrteach.stats.plumbing.hypothesis_test import HypothesisTest
from slrteach.stats.plumbing.splits import low_group, possible_splits


def _density(test: HypothesisTest, x: Floats) -> Floats:
    if isinstance(test.df, tuple):
        return f_density(x, *test.df)
    assert test.df is not None
    return t_density(x, test.df) if test.distribution == "t" else chi2_density(x, test.df)


def distribution(test: HypothesisTest, *, ax: Axes | None = None) -> Axes:
    """Draw a test's statistic against its t, F or χ² distribution under H₀.

    The rejection region is shaded: see whether the statistic falls in it. One that is far
    off the scale is drawn as an arrowhead at the edge.

    Taught in sections 2.3 (The Brown–Forsythe test) and 2.4 (The Breusch–Pagan test).

    Parameters
    ----------
    test : a test's result
        Such as `slr.breusch_pagan(fit)`. The correlation, Shapiro–Wilk and Durbin–Watson
        tests have no such distribution; for them, use `slr.explore.significance`.
    ax : Axes, optional
        The panel to draw on, from `slr.plot.panels`. Without it, the plot gets a new
        figure.

    Returns
    -------
    Axes
        The matplotlib panel. End the line with ; to keep a notebook from printing it.

    Examples
    --------
    >>> import slrteach as slr
    >>> films = slr.fit(slr.load("bollywood"), x="budget", y="gross")
    >>> ax = slr.plot.distribution(slr.brown_forsythe(films))
    """
    expect(test, HypothesisTest, "a test such as slr.brown_forsythe(fit)")
    if test.distribution is None or test.critical is None:
        raise DataError(f"{test.symbol} has no t, F or χ² distribution to draw. Try slr.explore.significance(test).")
    df = ", ".join(map(str, test.df)) if isinstance(test.df, tuple) else test.df
    ax = labelled(ax, f"{test.distribution}({df}) if H₀ is true", test.symbol, "")
    symmetric, far = test.distribution == "t", 1.3 * abs(test.at_alpha(0.01).critical or 0)
    reach = max(far, 1.1 * abs(test.critical), min(1.15 * abs(test.statistic), 2.5 * far))
    limits(ax, x=(-reach if symmetric else 0, reach))
    left, right = ax.get_xlim()
    x = np.linspace(left if symmetric else right / 400, right, 200)
    curve = _density(test, x)
    # With one degree of freedom the density is endless at 0, and would flatten the tail that matters.
    top = curve.max() if curve.argmax() > 0 else _density(test, x[[14]])[0]
    limits(ax, y=(0, 1.25 * top))
    bare_y(ax)
    marks.line(ax, x, curve, GREY)
    for side in (test.side,) if test.side else (-1, 1):
        tail = side * np.linspace(min((test.side or 1) * test.critical, right), right, 40)
        marks.band(ax, tail, 0, _density(test, tail), ORANGE, 0.55)
        marks.stripe(ax, tail[0], tail[-1], ORANGE, alpha=0.1)
    shown = float(np.clip(test.statistic, left + 0.01 * (right - left) * symmetric, right - 0.01 * (right - left)))
    marks.uprights(ax, shown, 0, 1.12 * top, INK, 2)
    marks.points(ax, shown, 1.12 * top, INK, "o" if abs(test.statistic) < right else ">" if shown > 0 else "<", 7)
    marks.tag(ax, shown, 1.12 * top, f"{test.symbol} = {number(test.statistic, 2)}")
    if ax not in moving_marks:
        ax.set_xlabel(f"{test.symbol} (shaded: reject H₀)", fontsize=ax.xaxis.label.get_fontsize())
    return ax


def brown_forsythe(test: BrownForsythe, *, ax: Axes | None = None) -> Axes:
    """Draw the two groups of residuals that the Brown–Forsythe test compares.

    Each group has a line at its median, and a band that reaches its mean absolute deviation
    on either side. The test asks whether the two bands differ in width by more than chance
    would give.

    Taught in section 2.3 (The Brown–Forsythe test).

    Parameters
    ----------
    test : BrownForsythe
        The result of `slr.brown_forsythe(fit)`.
    ax : Axes, optional
        The panel to draw on, from `slr.plot.panels`. Without it, the plot gets a new
        figure.

    Returns
    -------
    Axes
        The matplotlib panel. End the line with ; to keep a notebook from printing it.

    Examples
    --------
    >>> import slrteach as slr
    >>> films = slr.fit(slr.load("bollywood"), x="budget", y="gross")
    >>> ax = slr.plot.brown_forsythe(slr.brown_forsythe(films))
    """
    expect(test, BrownForsythe, "slr.brown_forsythe(fit)")
    fit = test.fit
    ax = labelled(ax, "The two groups", fit.x_variable.label, fit.residual_name)
    shown = marks.thinned(ax, fit.x, fit.e)
    x, e = fit.x[shown], fit.e[shown]
    is_low = low_group(x, test.split)
    sides = (
        (test.low, is_low, [fit.x.min(), test.split], BLUE, "o"),
        (test.high, ~is_low, [test.split, fit.x.max()], ORANGE, "s"),
    )
    for group, member, ends, colour, marker in sides:
        marks.band(ax, ends, group.median - group.mean_deviation, group.median + group.mean_deviation, colour)
        if len(x) <= 300:
            marks.uprights(ax, x[member], group.median, e[member], colour, 0.6)
        marks.line(ax, ends, [group.median] * 2, colour, width=2)
        marks.points(ax, x[member], e[member], colour, marker, 5)
    marks.divider(ax, test.split)
    return ax


def split_profile(test: BrownForsythe, *, ax: Axes | None = None) -> Axes:
    """Draw Brown–Forsythe's t* at every split, to see how much the verdict depends on the choice.

    The diamond is the test's own split, and the dashed lines are the critical values. Large
    data get a selection of the splits. Do not choose your split from this plot: reporting
    the best of many gives too many false alarms.

    Taught in section 2.3 (The Brown–Forsythe test).

    Parameters
    ----------
    test : BrownForsythe
        The result of `slr.brown_forsythe(fit)`.
    ax : Axes, optional
        The panel to draw on, from `slr.plot.panels`. Without it, the plot gets a new
        figure.

    Returns
    -------
    Axes
        The matplotlib panel. End the line with ; to keep a notebook from printing it.

    Examples
    --------
    >>> import slrteach as slr
    >>> films = slr.fit(slr.load("bollywood"), x="budget", y="gross")
    >>> ax = slr.plot.split_profile(slr.brown_forsythe(films))
    """
    expect(test, BrownForsythe, "slr.brown_forsythe(fit)")
    ax = draw_every_split(ax, test)
    draw_chosen_split(ax, test)
    return ax


def draw_every_split(ax: Axes | None, test: BrownForsythe) -> Axes:
    fit = test.fit
    ax = labelled(ax, "t* at every split", f"split in {fit.x_variable.name}", "t*")
    splits = possible_splits(fit)
    most = 300 if fit.n <= 10_000 else 25
    if len(splits) > most:
        splits = splits[np.linspace(0, len(splits) - 1, most).astype(int)]
        marks.corner(ax, f"{most} splits shown", "lower right", size=0.75)
    t = t_at_splits(fit.x, fit.e, splits)
    t[~(np.abs(t) < 1e6)] = np.nan  # two points on each side leave no variation within the groups
    end = fit.x[~low_group(fit.x, splits[-1])].min()
    marks.level(ax, 0)
    marks.line(ax, [*splits, end], [*t, t[-1]], BLUE, drawstyle="steps-post")
    return ax


def draw_chosen_split(ax: Axes, test: BrownForsythe) -> None:
    for side in (-1, 1):
        marks.level(ax, side * (test.critical or 0), ORANGE, "--", 1.3)
    marks.points(ax, test.split, test.statistic, INK, "D", 8)
