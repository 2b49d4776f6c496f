"""Chapter 6."""

import re
from math import sqrt

import numpy as np

from support.sheet import above


def _df(sheet):
    return sheet.number("a line to #") - 2


def _alpha(sheet):
    return 1 - sheet.number("#% confidence") / 100


def _sign(sheet):
    return 1 if "upper" in sheet.prompts[-1] else -1


def _height_and_leverage(sheet, x):
    given = sheet.given
    return given["b0"] + given["b1"] * x, 1 / (_df(sheet) + 2) + (x - given["X̄"]) ** 2 / given["Sxx"]


def _f(sheet, df1):
    areas = [float(area) for area in re.findall(r"F\(([\d.]+); df1", sheet.text)]
    return sheet.tables[-len(areas) :][areas.index(round(1 - _alpha(sheet), 6))].loc[_df(sheet), df1]


def _bonferroni(sheet, g):
    return sheet.tables[0].loc[_df(sheet), round(1 - _alpha(sheet) / (2 * g), 6)]


def family_confidence(sheet):
    """The Bonferroni inequality: Kutner, section 4.1."""
    g = sheet.number("gives # intervals")
    return [100 * (1 - g * _alpha(sheet)), 100 - (100 - sheet.number("at least #%")) / g]


def joint_coefficient_limits(sheet):
    """Kutner, section 4.1."""
    b, name = _bonferroni(sheet, 2), "b1" if "slope" in sheet.prompts[1] else "b0"
    return [b, sheet.given[name] + _sign(sheet) * b * sqrt(sheet.given[f"s²{{{name}}}"])]


def band_for_the_line(sheet):
    """Kutner, section 4.2."""
    w = sqrt(2 * _f(sheet, 2))
    height, leverage = _height_and_leverage(sheet, sheet.number("limit at X = #"))
    return [w, height + _sign(sheet) * w * sqrt(sheet.given["MSE"] * leverage)]


def several_predictions(sheet):
    """Kutner, section 4.3."""
    g = sheet.number("will be # new")
    height, leverage = _height_and_leverage(sheet, sheet.number("with X = # need"))
    se = sqrt(sheet.given["MSE"] * (1 + leverage))
    return [se, height + _sign(sheet) * min(_bonferroni(sheet, g), sqrt(g * _f(sheet, g))) * se]


def choose_the_multiplier(sheet):
    """Kutner, sections 4.2 and 4.3. The values are read and not worked out, so 5% is a clear gap."""
    (table,), is_new = sheet.tables, " new " in sheet.text
    if re.search("whatever X|For that reason", sheet.text):
        row, symbol = table.iloc[0], "W"
    else:
        row, rival = table.loc[sheet.number("# (?:new|values of X)")], "S" if is_new else "W"
        symbol = "t" if "by itself" in sheet.text else rival if above(row["B"], row[rival], 0.05) else "B"
    (se,) = [value for name, value in sheet.given.items() if ("pred" in name) == is_new]
    return [sheet.option(0, f" {symbol}$"), row[symbol] * se]


def read_the_joint_region(sheet):
    """The drawn outlines, with a conic fitted to the ellipse."""
    drawn = {mark.get_label(): mark.get_xydata() for mark in sheet.marks() if hasattr(mark, "get_xydata")}
    low, high = drawn["rectangle"].min(axis=0), drawn["rectangle"].max(axis=0)
    (star,), outline = ((2 * drawn[name] - low - high) / (high - low) for name in ("the rule", "ellipse"))
    assert list(drawn["the rule"][0]) == [sheet.number("Y is #"), sheet.number(r"\+ #X")]

    def squares(x, y):
        return np.array([x * x, x * y, y * y]).T

    conic = np.linalg.lstsq(squares(*outline.T), np.ones(len(outline)))[0]
    intercept_is_out, slope_is_out = (above(abs(share), 1, 0.15) for share in star)
    pair_is_out = above(sqrt(squares(*star) @ conic), 1, 0.4)
    pattern = {
        (False, False, False): "so is the pair",
        (False, False, True): "the pair is not",
        (True, False, True): "intercept is not",
        (False, True, True): "slope is not",
    }[intercept_is_out, slope_is_out, pair_is_out]
    return [sheet.option(0, pattern)]
