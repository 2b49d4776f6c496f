"""How many standard errors wide an interval must be for a family of g to hold together."""

import numpy as np

from slrteach.display.text import tex
from slrteach.stats.distributions import f_quantile, t_quantile
from slrteach.stats.plumbing.arrays import FloatOrArray

NAMES = {
    "individual": "Individual (unadjusted)",
    "bonferroni": "Bonferroni",
    "working-hotelling": "Working–Hotelling",
    "scheffe": "Scheffé",
}
SYMBOLS = {"individual": "t", "bonferroni": "B", "working-hotelling": "W", "scheffe": "S"}


def multiplier(method: str, alpha: float, g: FloatOrArray, df: int, parameters: int = 2) -> FloatOrArray:
    match method:
        case "individual":
            return t_quantile(1 - alpha / 2, df)
        case "bonferroni":
            return t_quantile(1 - alpha / (2 * g), df)
        case "working-hotelling":
            return np.sqrt(parameters * f_quantile(1 - alpha, parameters, df))
        case "scheffe":
            return np.sqrt(g * f_quantile(1 - alpha, g, df))
    raise KeyError(method)


def multiplier_formula(method: str, alpha: float, g: int, df: int, p: int = 2, free: int | None = None) -> str:
    """Of the p coefficients, Working–Hotelling counts the `free` ones."""
    w = free or p
    level, each = tex(1 - alpha, detail=alpha), alpha / (2 * g if method == "bonferroni" else 2)
    t = rf"t({tex(1 - each, detail=each)};\ {df})"
    formula = {
        "individual": rf"t(1 - \alpha/2;\ n - {p}) = {t}",
        "bonferroni": rf"t(1 - \alpha/(2g);\ n - {p}) = {t}",
        "working-hotelling": rf"\sqrt{{{w} F(1 - \alpha;\ {w},\ n - {p})}} = \sqrt{{{w} F({level};\ {w},\ {df})}}",
        "scheffe": rf"\sqrt{{g F(1 - \alpha;\ g,\ n - {p})}} = \sqrt{{{g} F({level};\ {g},\ {df})}}",
    }[method]
    return f"{SYMBOLS[method]} = {formula} = {tex(multiplier(method, alpha, g, df, w))}"
