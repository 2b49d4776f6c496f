"""The Brown–Forsythe test: do the residuals spread more at one end of X than at the other?"""

from dataclasses import dataclass

import numpy as np

from slrteach.display.result import frozen
from slrteach.display.steps import Step
from slrteach.display.text import number, tex
from slrteach.errors import DataError
from slrteach.stats.distributions import t_two_sided
from slrteach.stats.fit import Fit, require_residuals
from slrteach.stats.plumbing.arguments import check_alpha, check_number
from slrteach.stats.plumbing.arrays import Flags, Floats, PerSample, centred, sum_of_squares
from slrteach.stats.plumbing.hypothesis_test import HypothesisTest
from slrteach.stats.plumbing.levels import find_levels
from slrteach.stats.plumbing.rounding import denoised, rounding_gap, typical_size


@dataclass(frozen=True)
class Group:
    """One group's absolute deviations d = |e − the group's median|."""

    n: int
    median: PerSample
    mean_deviation: PerSample
    sum_of_squares: PerSample


def group_of(residuals: Floats) -> Group:
    median = np.median(residuals, axis=-1)
    deviations = np.abs(residuals - np.expand_dims(median, -1))
    return Group(residuals.shape[-1], median, deviations.mean(axis=-1), sum_of_squares(centred(deviations)))


def _denoised(group: Group, noise: float) -> Group:
    squares = denoised(group.sum_of_squares, group.n * noise**2)
    return Group(group.n, denoised(group.median, noise), denoised(group.mean_deviation, noise), squares)


def pooled_sd(low: Group, high: Group) -> PerSample:
    return np.sqrt((low.sum_of_squares + high.sum_of_squares) / (low.n + high.n - 2))


def pooled_t(low: Group, high: Group) -> PerSample:
    return (low.mean_deviation - high.mean_deviation) / (pooled_sd(low, high) * np.sqrt(1 / low.n + 1 / high.n))


def brown_forsythe(fit: Fit, *, split: float | None = None, alpha: float = 0.05) -> "BrownForsythe":
    """Test for constant variance by comparing the residuals at x ≤ `split` with the rest.

    The default split is the median of x, or the nearest split that works where x has many ties.

    >>> import slrteach as slr
    >>> films = slr.fit(slr.load("bollywood"), x="budget", y="gross")
    >>> round(slr.brown_forsythe(films, split=25).statistic, 4)
    -3.4138
    """
    residuals = require_residuals(fit, "The Brown–Forsythe test")
    alpha = check_alpha(alpha)
    split = default_split(fit) if split is None else check_number(split, "split")
    is_low = low_group(fit.x, split)
    if not 2 <= is_low.sum() <= fit.n - 2:
        splits = possible_splits(fit)
        too_high = fit.x[~low_group(fit.x, splits[-1])].min()
        given, first, last = (number(x, gap=np.ptp(fit.x)) for x in (split, splits[0], too_high))
        raise DataError(
            f"A split at {given} puts {is_low.sum()} of the {fit.n} points in the low group and "
            f"{(~is_low).sum()} in the high group, but each needs at least two. Choose a split from "
            f"{first} up to, but not including, {last}."
        )
    low, high = (_denoised(group_of(residuals[rows]), fit.rounding_noise) for rows in (is_low, ~is_low))
    if pooled_sd(low, high) <= fit.rounding_noise:
        raise DataError(
            "Within each group every residual is equally far from the median (as always with two points), "
            "so there is no variation to measure the difference against. Try another split, or more data."
        )
    differ = abs(low.mean_deviation - high.mean_deviation) > fit.rounding_noise
    t, df = float(pooled_t(low, high)) if differ else 0.0, fit.n - 2
    return BrownForsythe(
        statistic=t,
        pvalue=float(t_two_sided(t, df)),
        df=df,
        alpha=alpha,
        fit=fit,
        split=split,
        low=low,
        high=high,
    )


def low_group(x: Floats, split: float) -> Flags:
    return x <= split + rounding_gap(max(abs(split), typical_size(x)), np.ptp(x))


def possible_splits(fit: Fit) -> Floats:
    """The levels of x that leave at least two points on each side."""
    levels = find_levels(fit.x)
    at_or_below = np.cumsum(levels.counts)
    splits = levels.values[(at_or_below >= 2) & (at_or_below <= fit.n - 2)]
    if splits.size == 0:
        raise DataError(
            f"No split of '{fit.x_variable.name}' leaves two points on each side, "
            "so the Brown–Forsythe test cannot be used on these data."
        )
    return splits


def default_split(fit: Fit) -> float:
    median = float(np.median(fit.x))
    if 2 <= low_group(fit.x, median).sum() <= fit.n - 2:
        return median
    splits = possible_splits(fit)
    return float(splits[np.abs(splits - median).argmin()])


def t_at_splits(x: Floats, residuals: Floats, splits: Floats) -> Floats:
    """t* for each split in turn, along the last axis."""
    groups = (low_group(x, split) for split in splits)
    with np.errstate(divide="ignore", invalid="ignore"):
        ts = [pooled_t(group_of(residuals[..., low]), group_of(residuals[..., ~low])) for low in groups]
    return np.stack(ts, axis=-1)


@frozen
class BrownForsythe(HypothesisTest):
    fit: Fit
    split: float
    low: Group
    high: Group

    symbol = "t*"
    distribution = "t"
    assumption = "constant variance"

    @property
    def name(self) -> str:
        return f"Brown–Forsythe test (modified Levene), split at {self.fit.x_variable.name} ≤ {self._split_shown}"

    @property
    def _split_shown(self) -> str:
        return number(self.split, gap=np.ptp(self.fit.x))

    @property
    def s(self) -> float:
        return float(pooled_sd(self.low, self.high))

    def _finding(self) -> str:
        end = "high" if self.statistic < 0 else "low"
        return f"the residuals spread more where {self.fit.x_variable.name} is {end}"

    def _note(self) -> str:
        return "Deviations are from the group medians. Software that reports F gives the square of this t*."

    def _figures(self) -> dict[str, object]:
        return {"n low": self.low.n, "n high": self.high.n} | super()._figures()

    def _working(self) -> list[Step]:
        low, high = self.low, self.high
        groups = list(enumerate((low, high), start=1))
        gap = low.mean_deviation - high.mean_deviation if self.statistic else 0
        return [
            Step("Hypotheses", "H₀: the error variance is constant. Hₐ: it differs between low and high X."),
            Step(
                "Two groups",
                f"Group 1 has X ≤ {self._split_shown} and group 2 the rest. Find each group's median residual.",
                *(rf"n_{k} = {g.n} \qquad \tilde{{e}}_{k} = {tex(g.median)}" for k, g in groups),
            ),
            Step(
                "Absolute deviations",
                "Measure how far each residual is from its own group's median.",
                r"d_{i1} = |e_{i1} - \tilde{e}_1| \qquad d_{i2} = |e_{i2} - \tilde{e}_2|",
                *(
                    rf"\bar{{d}}_{k} = {tex(g.mean_deviation, gap=gap)} \qquad "
                    rf"\sum (d_{{i{k}}} - \bar{{d}}_{k})^2 = {tex(g.sum_of_squares)}"
                    for k, g in groups
                ),
            ),
            Step(
                "Pooled standard deviation",
                "",
                r"s = \sqrt{\frac{\sum (d_{i1} - \bar{d}_1)^2 + \sum (d_{i2} - \bar{d}_2)^2}{n - 2}} = "
                rf"\sqrt{{\frac{{{tex(low.sum_of_squares)} + {tex(high.sum_of_squares)}}}{{{self.df}}}}} = "
                rf"{tex(self.s)}",
            ),
            Step(
                "Test statistic",
                "A two-sample t on the deviations.",
                r"t^* = \frac{\bar{d}_1 - \bar{d}_2}{s \sqrt{1/n_1 + 1/n_2}} = "
                rf"\frac{{{tex(low.mean_deviation, gap=gap)} - {tex(high.mean_deviation, gap=gap)}}}"
                rf"{{{tex(self.s)} \sqrt{{1/{low.n} + 1/{high.n}}}}} = {tex(self.statistic)}",
            ),
        ]
