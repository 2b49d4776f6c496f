"""Chapter 0."""

import re
from math import sqrt

from support.sheet import above


def line_from_sums(sheet):
    """Kutner (1.10)."""
    b1 = sheet.given["Sxy"] / sheet.given["Sxx"]
    assert b1 * sheet.given["Sxy"] < sheet.given["Σ(Y − Ȳ)²"]
    return [b1, sheet.given["Ȳ"] - b1 * sheet.given["X̄"], b1 * sheet.number("goes up by #")]


def slope_from_coefficients(sheet):
    """Kutner (2.17) and (2.18)."""
    coefficients, t_table = sheet.tables
    b1, se = coefficients.drop("intercept").iloc[0]
    critical = t_table.loc[sheet.number("a line to #") - 2, 1 - sheet.number("α = #") / 2]
    return [b1 / se, "reject" if above(abs(b1 / se), critical) else "do not reject"]


def slope_from_anova(sheet):
    """Kutner (2.72), and F* in terms of R²."""
    anova, f_table = sheet.tables
    r_squared, df = 1 - anova.loc["error", "SS"] / anova.loc["total", "SS"], sheet.number("a line to #") - 2
    f = df * r_squared / (1 - r_squared)
    return [r_squared, f, "reject" if above(f, f_table.loc[df, 1]) else "do not reject"]


def single_interval(sheet):
    """Kutner (2.30), (2.33), (2.36) and (2.38)."""
    given, n, need = sheet.given, sheet.number("a line to #"), re.search("should hold (.*)", sheet.text)[1]
    at = float(re.search(r"\d+", need)[0])
    is_new = bool(re.search("the next|one more|a particular", need))
    assert is_new != bool(re.search("for all|long run|true line", need))
    se = sqrt(given["MSE"] * (is_new + 1 / n + (at - given["X̄"]) ** 2 / given["Sxx"]))
    t = sheet.tables[0].loc[n - 2, (100 + sheet.number("#% interval")) / 200]
    return [se, given["b0"] + given["b1"] * at + (t if "upper" in sheet.prompts[1] else -t) * se]
