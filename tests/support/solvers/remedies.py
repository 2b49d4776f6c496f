"""Chapter 5."""

import re
from math import sqrt

import numpy as np
from scipy import stats

from support.sheet import above


def quadratic_peak(sheet):
    """Kutner, section 8.1."""
    curve, t_table = sheet.tables
    b, se = curve["estimate"], curve["standard error"]
    t, (peak,) = b["b2"] / se["b2"], np.roots(np.polyder(b.to_numpy()[::-1]))
    if not above(abs(t), t_table.loc[sheet.number("fitted to #") - 3, 0.975]):
        return [t, peak, sheet.option(2, "not enough")]
    assert above(peak, sheet.number("X from #"))
    is_beyond = above(peak, sheet.number(r"X from \d+ to #"), 0.08)
    return [t, peak, sheet.option(2, "do not show" if is_beyond else "show roughly")]


def choosing_weights(sheet):
    """Kutner, section 11.1."""
    (rows,) = sheet.tables
    x, y = rows.iloc[:, 0].to_numpy(), rows.iloc[:, -1].to_numpy()
    variances = 1 / rows["m"].to_numpy() if "average" in sheet.text else x**2 if "deviation" in sheet.text else x
    return [variances[3] / variances[0], np.average(y, weights=1 / variances)]


def cochrane_orcutt_step(sheet):
    """Kutner, section 12.4."""
    r, y = sheet.given["Σeₜ₋₁eₜ"] / sheet.given["Σeₜ₋₁²"], sheet.tables[0]["Y"]
    t = sheet.number(r"adjusted Y for \w+ #")
    return [r, y.loc[t] - r * y.loc[t - 1], sheet.number("the intercept #") / (1 - r)]


def indicator_coefficient(sheet):
    """Kutner, section 8.3. The fit passes through each group's means, which gives its mean X."""
    b0, b1, b2 = (sheet.given[name] for name in ("b0", "b1", "b2"))
    one, zero = re.search(r"is 1 for (.+?) and 0 for (.+?)\.", sheet.text).groups()
    mean_x = {name: (sheet.number(f"# for the {name}") - b0 - b2 * z) / b1 for name, z in ((one, 1), (zero, 0))}
    gap = b2 if f"{one} minus" in sheet.prompts[0] else -b2
    fitted = b0 + b1 * sheet.number("with X = #") + b2 * (one in sheet.prompts[1])
    return [gap, fitted, sheet.option(2, one if above(mean_x[one], mean_x[zero], 0.03) else zero)]


def _has_a_funnel(x, e):
    """Glejser's line through |e|: its rise over the range of X, as a share of the mean |e|."""
    return above(np.polyfit(x, abs(e), 1)[0] * np.ptp(x) / abs(e).mean(), 0.9)


def _has_waves(in_time):
    return above(np.corrcoef(in_time[1:], in_time[:-1])[0, 1], 0.45)


def choosing_a_remedy(sheet):
    """Kutner, sections 3.3 and 3.8, from the drawn points. Exactly one fault must show."""
    (x, e), (time, in_time) = sheet.points(0), sheet.points(1)
    first, second = (mark.get_ydata() for mark in sheet.marks(0) if mark.get_marker() not in ("", "None"))
    far = abs(e).argmax()
    has_outlier = above(abs(e[far]) / np.sort(abs(e))[-2], 1.9)
    is_logged = time[abs(in_time).argmax()] == sheet.number(r"incident: for \w+ #")
    x, e = (np.delete(x, far), np.delete(e, far)) if has_outlier else (x, e)
    faults = {
        "X²": above(1 - np.var(e - np.polyval(np.polyfit(x, e, 2), x)) / np.var(e), 0.45),
        "weighted": _has_a_funnel(x, e),
        "correlation": _has_waves(in_time),
        "predictor": above(abs(stats.ttest_ind(first, second).statistic), 5),
        "indicator" if is_logged else "robust": has_outlier,
    }
    (fault,) = (name for name, shows in faults.items() if shows)
    return [sheet.option(0, fault)]


def interval_to_trust(sheet):
    """White (1980) assumes independent errors. Kutner's prediction interval, section 2.5, assumes one σ too."""
    (x, e), (_, in_time) = sheet.points(0), sheet.points(1)
    has_waves, has_funnel = _has_waves(in_time), _has_a_funnel(x, e)
    if "prediction" not in sheet.prompts[0]:
        return [sheet.option(0, "neither" if has_waves else "only" if has_funnel else "both")]
    assert not has_waves
    spread_there = np.polyval(np.polyfit(x, abs(e), 1), sheet.number("with X = #")) / abs(e).mean()
    if above(max(spread_there, 1 / spread_there), 1.58, 0.05):
        return [sheet.option(0, "narrow" if spread_there > 1 else "wide")]
    return ["about right"]


def sandwich_test(sheet):
    """HC3, from MacKinnon and White (1985)."""
    given, n = sheet.given, sheet.number("a line to #")
    k = (sheet.number("has X = #") - given["X̄"]) / given["Sxx"]
    se = sqrt(sheet.number("add up to #") + k**2 * sheet.number(", e = #") ** 2 / (1 - sheet.number(" h = #")) ** 2)
    t = (given["b1"] - sheet.number("β1 = #")) / se
    return [se, "reject" if above(abs(t), sheet.tables[0].loc[n - 2, 0.975]) else "do not reject"]


def leverage_and_influence(sheet):
    """Kutner, sections 10.3 and 10.4."""
    given, n, e = sheet.given, sheet.number("a line to #"), sheet.number("is e = #")
    h = 1 / n + (sheet.number("has X = #") - given["X̄"]) ** 2 / given["Sxx"]
    distance = e**2 / (2 * given["MSE"]) * h / (1 - h) ** 2
    is_far_out = above(h, 3 * 2 / n)
    assert is_far_out or abs(e) > 3 * sqrt(given["MSE"])
    sort = "strong" if above(distance, 1) else "in X, but" if is_far_out else "from the line"
    return [h, distance, sheet.option(2, sort)]


def best_predictor(sheet):
    """Kutner's deleted residuals and PRESS, sections 10.2 and 9.3."""
    (models,) = sheet.tables
    miss = sheet.number("residual e = #") / (1 - sheet.number("leverage h = #"))
    if models["misses in"].nunique() > 1:
        return [miss, sheet.option(1, "cannot")]
    best, second, _ = sorted(models["RMSE"])
    assert above(second, best)
    return [miss, sheet.option(1, models["RMSE"].idxmin())]
