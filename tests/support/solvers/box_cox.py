"""Chapter 4."""

import re
from math import exp, log

import numpy as np
from matplotlib.patches import Polygon
from scipy import special, stats

from support.sheet import above


def _bend(x, y):
    """The parabola's t* for its square term, and its slopes at the two ends."""
    parabola, covariance = np.polyfit(x, y, 2, cov=True)
    return parabola[0] / np.sqrt(covariance[0, 0]), *np.polyval(np.polyder(parabola), [x.min(), x.max()])


def rung_for_x(sheet):
    """Kutner, figure 3.13."""
    x, y = sheet.points()
    t, left, right = _bend(x, y)
    if not above(abs(t), 3, margin=0.5):
        return [sheet.option(0, "Keep X")]
    first, middle, last = (strip.mean() for strip in np.array_split(y[np.argsort(x)], 3))
    if above(1 + (middle - max(first, last)) / np.ptp(y), 1.05, margin=0.05):
        return [sheet.option(0, "no rung")]
    return [sheet.option(0, "Go down" if above(abs(left), abs(right), margin=0.5) else "Go up")]


def x_or_y(sheet):
    """Kutner, figures 3.13 and 3.15."""
    x, y = sheet.points()
    if above(y[x == x.max()].std() / y[x == x.min()].std(), 2.3, margin=0.2):
        return ["ln Y on X"]
    t, _, _ = _bend(x, y)
    if not above(abs(t), 3, margin=0.4):
        return [sheet.option(0, "as it is")]
    return ["Y on X²" if t > 0 else "Y on ln X"]


def convenient_power(sheet):
    """Box and Cox (1964), equation 13: the powers whose log-likelihood is within χ²/2 of the top."""
    curve, *others = sheet.marks()
    lams, heights = curve.get_xydata().T
    inside = lams[heights > heights.max() - stats.chi2.ppf(0.95, 1) / 2]
    (shaded,) = [mark.get_xy()[:, 0] for mark in others if isinstance(mark, Polygon)]
    np.testing.assert_allclose([shaded.min(), shaded.max()], inside[[0, -1]], atol=0.025)
    names = {1: "Y as it is", 0.5: "√Y", 0: "ln Y", -0.5: "1/√Y", -1: "1/Y"}
    assert all(abs(lam - end) > 0.09 for lam in names for end in shaded)
    held = [lam for lam in names if inside[0] < lam < inside[-1]]
    (choice,) = [1] if 1 in held else held
    return [names[choice]]


def _line(sheet):
    """The printed line as a function of X, and the function that takes its values back to Y."""
    logs_y, b0, sign, b1, logs_x = re.search(r"is (ln )?Ŷ = (\S+) ([+−]) (\S+) (ln )?X", sheet.text).groups()
    slope = float(b1) if sign == "+" else -float(b1)
    return lambda x: float(b0) + slope * (log(x) if logs_x else x), exp if logs_y else float


def log_slope(sheet):
    """The ratio of two fitted values, each in the original units."""
    line, undo = _line(sheet)
    steps = (map(float, re.search(r"from (\d+) to (\d+)", prompt).groups()) for prompt in sheet.prompts)
    first, second = (undo(line(end)) / undo(line(start)) for start, end in steps)
    return [first, 100 * (second - 1)]


def standardized_power(sheet):
    """Kutner (3.36)."""
    y = [float(value) for value in re.findall(r"\d+(?:\.\d+)?", sheet.text)]
    k2, lam = stats.gmean(y), sheet.number("λ = #")
    return [k2, special.boxcox(sheet.number("Y = #"), lam) / k2 ** (lam - 1)]


def back_transform(sheet):
    """An increasing function carries quantiles to quantiles, but not means to means."""
    line, undo = _line(sheet)
    margin = sheet.number("± #") * (1 if "upper" in sheet.prompts[0] else -1)
    target = "one new" if "prediction" in sheet.text else "not the mean" if undo is exp else "also the median"
    return [undo(line(sheet.number("At X = #")) + margin), sheet.option(1, target)]
