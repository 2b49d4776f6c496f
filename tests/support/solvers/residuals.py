"""Chapter 1. A plot is read by a formal test on its points, which must be far from any borderline."""

import re
from math import sqrt

import numpy as np
from scipy import stats

from support.sheet import above


def _size(sheet):
    return sheet.number("fits a line to #")


def _direction(p_value, statistic):
    """0 where there is plainly nothing, and otherwise the sign of something that is plainly there."""
    assert not 0.002 < p_value < 0.05, p_value
    return int(np.sign(statistic)) if p_value <= 0.002 else 0


def _slope(x, y):
    line = stats.linregress(x, y)
    return _direction(line.pvalue, line.slope)


def _bend(x, e):
    return _slope((x - x.mean()) ** 2, e)


def _widening(x, e):
    """The variance ratio of the outer thirds, as Goldfeld and Quandt (1965) take it."""
    low, high = np.quantile(x, [1 / 3, 2 / 3])
    ratio = np.mean(e[x > high] ** 2) / np.mean(e[x < low] ** 2)
    return int(np.sign(ratio - 1)) if above(max(ratio, 1 / ratio), 4, margin=0.3) else 0


def _likeness(e):
    """The sign of the correlation between neighbours, if it is strong."""
    r = np.corrcoef(e[:-1], e[1:])[0, 1]
    return int(np.sign(r)) if above(abs(r), 0.4, margin=0.25) else 0


def semistudentized_residual(sheet):
    """Kutner (3.1) and (3.5)."""
    e = sheet.number("and Y = #") - sheet.given["b0"] - sheet.given["b1"] * sheet.number("has X = #")
    return [e, e / sqrt(sheet.given["SSE"] / (_size(sheet) - 2))]


def read_curvature(sheet):
    """Kutner section 3.3, on nonlinearity."""
    ends = _bend(*sheet.points())
    wanted = -1 if "too high" in sheet.prompts[1] else 1
    where = {wanted: "ends", -wanted: "middle", 0: "nowhere"}[ends]
    return [sheet.option(0, {1: "bowl", -1: "arch", 0: "level"}[ends]), sheet.option(1, where)]


def read_spread(sheet):
    """Kutner section 3.3, on nonconstant variance."""
    growth = _widening(*sheet.points())
    end = growth if "too narrow" in sheet.prompts[1] else -growth
    return [
        sheet.option(0, {1: "grows", -1: "shrinks", 0: "same"}[growth]),
        sheet.option(1, {1: "large", -1: "small", 0: "neither"}[end]),
    ]


def read_time_order(sheet):
    """Kutner section 3.3, on nonindependence. The next residual is forecast from the last."""
    time, e = sheet.points()
    likeness = _likeness(e)
    pattern = {0: "no pattern", -1: "zigzag", 1: "trend" if _slope(time, e) else "waves"}[likeness]
    outlook = {1: "probably too low", -1: "probably too high", 0: "as likely"}[likeness * np.sign(e[-1])]
    return [sheet.option(0, pattern), sheet.option(1, outlook)]


def outlier_next_step(sheet):
    """Kutner section 3.3, on outliers: discard one only on direct evidence."""
    is_outlier = above(abs(sheet.given["e"]) / sqrt(sheet.given["MSE"]), 3)
    clues = {"was typed in as": "Change", "The line is for": "Leave", "has not seen": "record", "now and then": "Keep"}
    (step,) = [step for clue, step in clues.items() if clue in sheet.text]
    return ["yes" if is_outlier else "no", sheet.option(1, step)]


def expected_residual(sheet):
    """Kutner (3.6)."""
    n, z = _size(sheet), sheet.tables[0]["z(A)"]
    percentile = (sheet.number("at rank #") - 0.375) / (n + 0.25)
    (entry,) = z[np.abs(z.index - percentile) < 0.00006]
    expected, e = sqrt(sheet.given["SSE"] / (n - 2)) * entry, sheet.number("in fact #")
    return [expected, "above it" if above(e, expected) else "below it"]


def read_normal_plot(sheet):
    """Kutner figure 3.9, by the skewness and kurtosis of the points."""
    _, e = sheet.points()
    if above(abs(stats.skew(e)), 0.8, margin=0.3):
        shape, side = ("right", "above") if stats.skew(e) > 0 else ("left", "below")
    else:
        shape, side = ("heavy", "both") if above(stats.kurtosis(e), 1, margin=0.5) else ("normal", "neither")
    return [sheet.option(0, shape), sheet.option(1, side)]


def read_omitted_variable(sheet):
    """Kutner section 3.3, on omitted predictors."""
    if "correlation with X" in sheet.text:
        effect, is_tied = _slope(*sheet.points()), above(abs(sheet.number("with X is #")), 0.6, margin=0.5)
    else:
        groups = {mark.get_label().strip(): mark.get_ydata() for mark in sheet.marks() if mark.get_label()[:1] == " "}
        (named,) = [name for name in groups if re.search(rf"\b{name}\b", sheet.option(1, "be higher"))]
        test = stats.ttest_ind(groups.pop(named), *groups.values())
        effect, is_tied = _direction(test.pvalue, test.statistic), False
    conclusion = {1: "be higher", -1: "be lower", 0: "hides" if is_tied else "small"}[effect]
    return ["yes" if effect else "no", sheet.option(1, conclusion)]


def name_the_departure(sheet):
    """Kutner section 3.3. At most one departure may show."""
    (x, e), (_, in_time) = sheet.points(0), sheet.points(1)
    is_far = np.abs(e) > 3 * sqrt(e @ e / (len(e) - 2))
    x, rest = x[~is_far], e[~is_far]
    signs = {
        "outlier": is_far.any(),
        "curvature": _bend(x, rest),
        "unequal variance": _widening(x, rest),
        "dependence": _likeness(in_time),
    }
    (found,) = [name for name, is_there in signs.items() if is_there] or ["none"]
    return [found]
