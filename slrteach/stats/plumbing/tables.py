"""The coefficient and ANOVA tables that every model shares."""

import math

import numpy as np
import pandas as pd

from slrteach.display.frame import Table
from slrteach.stats.distributions import f_above, t_quantile, t_two_sided


def coefficient_table(
    estimates: dict[str, tuple[float, float]], df: int, alpha: float, *, testable: bool = True
) -> pd.DataFrame:
    """From name → (estimate, standard error). An exact fit is not testable: its t would be noise over noise."""
    estimate, se = np.array(list(estimates.values())).T
    t = estimate / se if testable else np.full(len(se), np.nan)
    margin = t_quantile(1 - alpha / 2, df) * se
    columns = {"estimate": estimate, "se": se, "t": t, "pvalue": t_two_sided(t, df)}
    return Table(columns | {"lower": estimate - margin, "upper": estimate + margin}, index=list(estimates))


def anova_table(sources: dict[str, tuple[float, int]], tested_against: dict[str, str]) -> pd.DataFrame:
    """From source → (sum of squares, df). The total has no mean square."""
    table = pd.DataFrame(list(sources.values()), index=list(sources), columns=["SS", "df"])
    table["MS"] = (table["SS"] / table["df"]).mask(table.index.str.startswith("Total"))
    table["F"] = table["pvalue"] = math.nan
    for source, error in tested_against.items():
        f = table.loc[source, "MS"] / table.loc[error, "MS"]
        table.loc[source, ["F", "pvalue"]] = f, f_above(f, sources[source][1], sources[error][1])
    return Table(table)
