"""Chapter 2."""

from math import sqrt

from support.sheet import above


def brown_forsythe(sheet):
    """Kutner (3.9)."""
    groups, t_table = sheet.tables
    (n1, n2), (d1, d2) = groups.loc["residuals"], groups.loc["mean of d"]
    s = sqrt(groups.loc["Σ(d − d̄)²"].sum() / (n1 + n2 - 2))
    t = (d1 - d2) / (s * sqrt(1 / n1 + 1 / n2))
    critical = t_table.loc[n1 + n2 - 2, 1 - sheet.number("α = #") / 2]
    return [t, "reject" if above(abs(t), critical) else "do not reject"]
