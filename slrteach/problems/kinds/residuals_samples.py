"""Samples whose residuals show one pattern plainly, and no other. A `sign` of 1 or -1 says which way it goes."""

from collections.abc import Sequence
from itertools import groupby
from math import cos, exp, pi

import numpy as np

from slrteach.homework.builtin.screening import RoughLine, Values, correlation, rms
from slrteach.homework.draws import Draws
from slrteach.problems.kind import require
from slrteach.problems.studies import Study
from slrteach.stats.distributions import z_quantile
from slrteach.stats.fit import Fit
from slrteach.stats.normal_scores import z_scores_of_ranks

N = 40
N_FOR_SHAPE = 60
IN_TIME = ("drift", "waves", "zigzag")


def thirds(across: Values, e: Values) -> list[list[float]]:
    """The residuals on the left of a plot, in its middle and on its right."""
    in_order = [one for _, one in sorted(zip(across, e, strict=True), key=lambda point: point[0])]
    size = round(len(e) / 3)
    return [in_order[:size], in_order[size:-size], in_order[-size:]]


def runs(e: Values) -> list[int]:
    """The length of each stretch on one side of 0."""
    return [len(list(run)) for _, run in groupby(e, key=lambda one: one > 0)]


def is_even_band(across: Values, e: Values) -> bool:
    spreads = [rms(part) for part in thirds(across, e)]
    return max(spreads) < 1.35 * min(spreads) and max(map(abs, e)) < 2.5 * rms(e) and _is_level(across, e)


def _is_level(across: Values, e: Values) -> bool:
    return abs(correlation(across, e)) < 0.12 and RoughLine(across, e).bend() < 0.12


def _is_in_no_order(e: Values) -> bool:
    lengths = runs(e)
    is_mixed = max(lengths) <= 5 and 0.42 * len(e) < len(lengths) < 0.6 * len(e)
    # No eight in a row lean far to one side, which would look like a wave.
    if not is_mixed or np.abs(np.convolve(e, np.ones(8) / 8, "valid")).max() > 0.6 * rms(e):
        return False
    return abs(correlation(e[:-1], e[1:])) < 0.2 and _is_level(range(len(e)), e)


def sample_showing(draws: Draws, study: Study, pattern: str, sign: int = 1) -> Fit:
    """The rows are in time order. A pattern in time leads to a next residual that has the given sign."""
    x = draws.shuffled(study.spread_x(draws, N))
    errors = _errors(draws, pattern, sign, [study.share(at) for at in x])
    line = RoughLine(x, errors)
    require(_shows(line, pattern, sign), "the pattern is not plain")
    rows = list(range(N))
    while pattern not in IN_TIME and not _is_in_no_order([line.e[row] for row in rows]):
        rows = draws.shuffled(rows)
    return study.fitted(draws, [x[row] for row in rows], [errors[row] for row in rows])


def _errors(draws: Draws, pattern: str, sign: int, shares: Sequence[float]) -> list[float]:
    noise = [draws.normal() for _ in shares]
    match pattern:
        case "bend":
            return [0.6 * z + sign * (13 * (share - 0.5) ** 2 - 1) for z, share in zip(noise, shares, strict=True)]
        case "funnel":
            return [z * (1.1 + sign * 1.9 * (share - 0.5)) for z, share in zip(noise, shares, strict=True)]
        case "outlier":
            return [sign * draws.uniform(4.5, 5.5), *(0.7 * z for z in noise[1:])]
        case "drift":
            return [0.5 * z + sign * 3.4 * (time / N - 0.5) for time, z in enumerate(noise)]
        case "waves":
            period = draws.uniform(15, 22)
            return [0.4 * z + sign * 1.4 * cos(2 * pi * (N - time) / period) for time, z in enumerate(noise)]
        case "zigzag":
            return [0.45 * z + sign * (-1) ** (N - time) for time, z in enumerate(noise)]
    return noise


def _shows(line: RoughLine, pattern: str, sign: int) -> bool:
    x, e = line.x, line.e
    match pattern:
        case "bend":
            return line.bend() > 0.82 and max(map(abs, e)) < 2.5 * line.s
        case "funnel":
            narrow, middle, wide = thirds(x, e)[::sign]
            opens = rms(wide) > max(3.2 * rms(narrow), 1.4 * rms(middle)) and rms(middle) > 1.4 * rms(narrow)
            # The wide end has several far points on each side of 0, so that none passes for an outlier.
            is_full = sorted(wide)[1] < -1.2 * line.s and sorted(wide)[-2] > 1.2 * line.s
            return opens and is_full and max(map(abs, e)) < 2.8 * line.s and _is_level(x, e)
        case "outlier":
            return abs(e[0]) > 4 * line.s and is_even_band(x[1:], e[1:])
        case "drift":
            is_plain = sign * correlation(range(N), e) > 0.82 and _ends_on_side(e, sign)
        case "waves":
            is_plain = len(runs(e)) <= 8 and abs(correlation(range(N), e)) < 0.25 and _ends_on_side(e, sign)
        case "zigzag":
            is_plain = len(runs(e)) == N and abs(e[-1]) > 0.6 * line.s
        case _:
            # The eye takes a pinched end for a funnel, even if the thirds are alike.
            left, _, right = thirds(x, e)
            is_plain = min(rms(left[:7]), rms(right[-7:])) > 0.8 * line.s
    return is_plain and is_even_band(x, e)


def _ends_on_side(e: Values, sign: int) -> bool:
    return min(sign * one for one in e[-3:]) > 0.6 * rms(e)


def sample_shaped(draws: Draws, study: Study, low_tail: int, high_tail: int) -> Fit:
    """Each tail is 1 if it is longer than a normal one, -1 if it is shorter, and 0 if it is normal."""
    x, n = study.spread_x(draws, N_FOR_SHAPE), N_FOR_SHAPE
    if low_tail == high_tail == 0:
        errors = [draws.normal() for _ in x]
    else:
        # One value from each slice of the distribution, so that both tails are there to be seen.
        scores = draws.shuffled(z_quantile(np.array([(k + draws.uniform(0.1, 0.9)) / n for k in range(n)])).tolist())
        is_heavy = low_tail == high_tail
        errors = [z * (0.1 + 0.5 * abs(z)) if is_heavy else high_tail * (exp(0.7 * z) - 1.3) for z in scores]
    line = RoughLine(x, errors)
    gaps = np.sort(line.e) / line.s - z_scores_of_ranks(n)
    if low_tail == high_tail == 0:
        require(np.abs(gaps).max() < 0.3 and np.abs(gaps).mean() < 0.075, "the plot is not straight")
    else:
        # Two points at each end leave the line, so that no single one makes the shape.
        require(min(*(-low_tail * gaps[:2]), *(high_tail * gaps[-2:])) > 0.3, "an end stays near the line")
        require(np.abs(gaps).mean() > 0.18 and np.abs(gaps[[0, -1]]).min() > 0.55, "the bend is faint")
        require(low_tail != high_tail or abs(gaps[0] + gaps[-1]) < 0.5, "one tail is much the longer")
    return study.fitted(draws, x, errors)
