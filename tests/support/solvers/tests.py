"""Chapter 2."""

import re
from functools import cache
from math import isclose, sqrt

import numpy as np
from scipy import signal, stats

from support.sheet import above


def _verdict(reject):
    return "reject" if reject else "do not reject"


def correlation_test(sheet):
    """Kutner, section 3.5 and Table B.6."""
    critical = sheet.tables[0].loc[sheet.number("line to #"), sheet.number("α = #")]
    return [critical, _verdict(above(1 - sheet.number("under normality is #"), 1 - critical))]


def normality_conclusion(sheet):
    """Section 2.1's caution about a funnel, and the definition of a p-value."""
    if above(sheet.number("p = #"), sheet.number("α = #")):
        conclusion = "not enough evidence"
    else:
        conclusion = "unequal variance" if "funnel" in sheet.text else "are not normal"
    is_true = re.search("this small or smaller|A smaller W|can still give|can be small enough", sheet.prompts[1])
    if "%" in sheet.prompts[1]:
        assert isclose(sheet.number("about #%"), 100 * sheet.number("p = #"))
    return [sheet.option(0, conclusion), "yes" if is_true else "no"]


def _pooled_t(sheet):
    groups, t_table = sheet.tables
    (n1, n2), (d1, d2) = groups.loc["group size"], groups.loc["mean of d"]
    assert n1 + n2 == sheet.number("line to #")
    s = sqrt(groups.loc["Σ(d − d̄)²"].sum() / (n1 + n2 - 2))
    return (d1 - d2) / (s * sqrt(1 / n1 + 1 / n2)), t_table.loc[n1 + n2 - 2, 1 - sheet.number("α = #") / 2]


def brown_forsythe(sheet):
    """Kutner (3.9)."""
    t, critical = _pooled_t(sheet)
    return [t, _verdict(above(abs(t), critical))]


def _chi_square(sheet):
    sums, chi2_table = sheet.tables
    x2 = sums.loc["e² on X", "SSR"] / 2 / (sums.loc["Y on X", "SSE"] / sheet.number("line to #")) ** 2
    return x2, chi2_table.loc[1, 1 - sheet.number("α = #")]


def breusch_pagan(sheet):
    """Kutner (3.11)."""
    x2, critical = _chi_square(sheet)
    return [x2, _verdict(above(x2, critical))]


def durbin_watson(sheet):
    """Kutner (12.14) and (12.15)."""
    e = sheet.data["residual"].to_numpy()
    assert isclose(e @ e, sheet.given["SSE"])
    d, (lower, upper) = np.sum(np.diff(e) ** 2) / (e @ e), sheet.tables[0].loc[len(e)]
    return [d, ["reject", "undecided", "do not reject"][above(d, lower) + above(d, upper)]]


def choose_a_test(sheet):
    """The chapter's summary table, and section 2.3 on a spread that bulges."""
    facts, worry = sheet.text.split("The worry is")
    suits = {
        "Shapiro": "skewed" in worry or "bell curve" in worry,
        "Brown": "steadily" in worry and "no split" not in worry,
        "Breusch": "steadily" in worry and "close to normal" in facts,
        "Durbin": "before it in time" in worry and "are in time order" in facts,
    }
    (test,) = [name for name, is_suited in suits.items() if is_suited] or ["none"]
    return [sheet.option(0, test)]


@cache
def _misses(has_funnel, is_skewed, drifts, is_shuffled, n=400, studies=2000):
    """The shares of studies in which the truth, a line of height 0, lies below and above each interval."""
    random = np.random.RandomState(1)
    x = np.linspace(0, 1, n) ** (3 if has_funnel else 1)
    x = random.permutation(x) if is_shuffled else x
    new_x = np.array([0.1, 0.9])

    def errors(at, z):
        return np.exp(0.6 * z) - np.exp(0.18) if is_skewed else z * (1 + 4 * at * has_funnel)

    z, rho = random.standard_normal((studies, n)), 0.75 * drifts
    y = errors(x, signal.lfilter([sqrt(1 - rho**2)], [1, -rho], z))
    b1, b0 = np.polyfit(x, y.T, 1)
    s, sxx = np.sqrt(np.sum((y - b0[:, None] - np.outer(b1, x)) ** 2, axis=1) / (n - 2)), n * x.var()
    ratios = {"slope": -b1 / (s / sqrt(sxx))}
    for end, at in zip(("low", "high"), new_x, strict=True):
        miss = errors(at, random.standard_normal(studies)) - b0 - b1 * at
        ratios[end] = miss / (s * sqrt(1 + 1 / n + (at - x.mean()) ** 2 / sxx))
    t = stats.t.ppf(0.975, n - 2)
    return {name: (np.mean(ratio < -t), np.mean(ratio > t)) for name, ratio in ratios.items()}


def cost_of_a_departure(sheet):
    """A simulation of the study that is described, with Kutner's intervals (2.15) and (2.36)."""
    misses = _misses(*(words in sheet.text for words in ("grows with X", "skewed", "one before", "random order")))

    def behaviour(shares):
        if above(sum(shares), 0.1):
            return "too narrow"
        if not above(sum(shares), 0.02):
            return "wider"
        return "same side" if above(max(shares) / sum(shares), 0.8) else "keeps its promise"

    end = re.search(r"the (\w+) end", sheet.prompts[1])[1]
    return [sheet.option(0, behaviour(misses["slope"])), sheet.option(1, behaviour(misses[end]))]


def slip_in_a_test(sheet):
    """Kutner (3.9) or (3.11), compared with the classmate's work a line at a time."""
    lines = re.findall(r"^\d\. (.*)\.$", sheet.text, re.M)
    statistic, critical = _pooled_t(sheet) if "t*" in lines[1] else _chi_square(sheet)
    their_statistic, their_critical = (float(line.rpartition("= ")[2]) for line in lines[1:3])
    reject = above(abs(their_statistic), their_critical)
    is_sound = [
        lines[0] == "H₀: the variance is constant",
        their_statistic == float(f"{statistic:.3g}"),
        their_critical == critical,
        ("do not reject" not in lines[3]) == reject,
        re.match(f"There is {'' if reject else 'not enough '}evidence against .* variance is constant", lines[4]),
    ]
    return [next((f"line {place}" for place, sound in enumerate(is_sound, 1) if not sound), "no line is wrong")]
