"""Chapter 7."""

import re
from math import sqrt

import numpy as np

from support.sheet import above


def through_the_origin(sheet):
    """Kutner (4.14), (4.17) and table 4.1."""
    given = sheet.given
    assert abs(given["ΣY²"] - given["ΣXY"] ** 2 / given["ΣX²"] - given["SSE"]) < 0.001 * given["SSE"]
    mse = given["SSE"] / (sheet.number("a line to #") - 1)
    return [given["ΣXY"] / given["ΣX²"], mse, sqrt(mse / given["ΣX²"])]


def measurement_error(sheet):
    """Kutner, section 4.5: the slope tends to cov(recorded X, Y)/var(recorded X)."""
    slope, variance = sheet.number("true slope is #"), sheet.number("standard deviation #") ** 2
    gain = sheet.number("only #%") / 100 if "%" in sheet.text else 1
    noise = sheet.number("0 and standard deviation #") ** 2 if "X is read from a cheap" in sheet.text else 0
    ratio = gain * variance / (gain**2 * variance + noise)
    verdict = "right" if ratio == 1 else "steep" if above(ratio, 1, margin=0.05) else "flat"
    return [sheet.option(0, verdict), ratio * slope]


def inverse_prediction(sheet):
    """Kutner (4.31) and (4.32)."""
    given, n = sheet.given, sheet.number("a line to #")
    x = (sheet.number(r"once, and its \w+ is #") - given["b0"]) / given["b1"]
    se = sqrt(given["MSE"] / given["b1"] ** 2 * (1 + 1 / n + (x - given["X̄"]) ** 2 / given["Sxx"]))
    t = sheet.tables[0].loc[n - 2, 0.975]
    assert t**2 * given["MSE"] / (given["b1"] ** 2 * given["Sxx"]) < 0.1  # (4.33): the approximation holds
    return [x, se, x + t * se if "upper" in sheet.prompts[2] else x - t * se]


def _runs(sheet, plan):
    replicates, *levels = map(int, re.findall(r"\d+", plan))
    if "evenly" in plan:
        levels = np.linspace(sheet.number("anywhere from #"), sheet.number(r"anywhere from \d+ to #"), *levels)
    return np.repeat(levels, replicates)


def choose_a_design(sheet):
    """Kutner, section 4.7. Each plan is scored for the aim, and one must win."""

    def loss(x):
        n, c = len(x), len(set(x))
        if "precise slope" in sheet.text:
            return 1 / (n * x.var())
        if "precise mean" in sheet.text:
            return 1 / n + (sheet.number("at X = #") - x.mean()) ** 2 / (n * x.var())
        return 1 / c if "see that shape" in sheet.text else 1 if 2 < c < n else 2

    (least, best), (next_least, _), *_ = sorted((loss(_runs(sheet, plan)), plan) for plan in sheet.options[0])
    assert above(next_least, least)
    x = _runs(sheet, sheet.prompts[1].partition(" with ")[2])
    return [best, sheet.number("σ is about #") / sqrt(len(x) * x.var())]
