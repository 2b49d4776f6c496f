"""Chapter 3's sums of squares, degrees of freedom and F test."""

from collections.abc import Sequence
from dataclasses import dataclass
from math import sqrt
from statistics import fmean

import numpy as np
from numpy.typing import ArrayLike

from slrteach.display.text import number
from slrteach.homework.questions import Choice, Number, Slip
from slrteach.homework.standard.common import TABLE_F, against, decided, decision
from slrteach.homework.standard.quantiles import Quantiles
from slrteach.homework.standard.slips import (
    halved_alpha,
    level_counted_once,
    lower_tail,
    rule_backwards,
    sums_for_means,
    swapped_df,
    upside_down,
    usual,
)
from slrteach.stats.fit import Fit
from slrteach.stats.least_squares import least_squares

c_minus_1 = usual("c − 1 for c − 2", "The line uses two coefficients where the full model uses c means.")
_mean_square = usual("a mean square for a sum of squares", "Do not divide by the degrees of freedom yet.")


def _n_minus_2(answer: float, what: str = "Pure error") -> Slip:
    advice = f"{what} is measured about the level means, and loses a degree of freedom at each level."
    return Slip("n − 2 for n − c", answer, advice)


@dataclass(frozen=True)
class Level:
    """The values of Y at one X, and the line's height there."""

    x: float
    ys: Sequence[float]
    fitted: float

    @property
    def mean(self) -> float:
        return fmean(self.ys)

    @property
    def gap(self) -> float:
        return self.mean - self.fitted

    def squares_about(self, centre: float) -> float:
        return sum((y - centre) ** 2 for y in self.ys)


@dataclass(frozen=True)
class Split:
    """SSE in its two parts, for n observations at c levels."""

    n: int
    c: int
    sspe: float
    sslf: float

    @property
    def sse(self) -> float:
        return self.sspe + self.sslf

    @property
    def df(self) -> tuple[int, int]:
        return self.c - 2, self.n - self.c

    @property
    def mslf(self) -> float:
        return self.sslf / self.df[0]

    @property
    def mspe(self) -> float:
        return self.sspe / self.df[1]

    @property
    def f(self) -> float:
        return self.mslf / self.mspe


def by_level(x: ArrayLike, y: ArrayLike) -> list[Level]:
    xs, ys = np.asarray(x, dtype=float), np.asarray(y, dtype=float)
    line = least_squares(xs, ys)
    return [Level(at, ys[xs == at].tolist(), float(line.height(at))) for at in sorted(set(xs.tolist()))]


def levels_of(fit: Fit) -> list[Level]:
    return by_level(fit.x, fit.y)


def split_of(levels: Sequence[Level]) -> Split:
    sspe = sum(level.squares_about(level.mean) for level in levels)
    sslf = sum(len(level.ys) * level.gap**2 for level in levels)
    return Split(sum(len(level.ys) for level in levels), len(levels), sspe, sslf)


def pure_error_df(n: int, c: int) -> Number:
    return Number(
        "degrees of freedom for pure error",
        n - c,
        tolerance=0,
        slips=[swapped_df(c - 2, advice="Those belong to lack of fit."), _n_minus_2(n - 2)],
        hint="Each level's mean costs one degree of freedom.",
        section="3.3",
        working=f"There are n = {n} observations at c = {c} levels, so n − c = {n - c}.",
    )


def pure_error_squares(levels: Sequence[Level]) -> Number:
    split, squares = split_of(levels), [level.squares_about(level.mean) for level in levels]
    overall_mean = fmean(y for level in levels for y in level.ys)
    return Number(
        "SSPE",
        split.sspe,
        slips=[
            Slip("SSE for SSPE", split.sse, "Measure from each level's own mean, not from the line."),
            Slip(
                "one mean for all levels",
                sum(level.squares_about(overall_mean) for level in levels),
                "Measure from each level's own mean, not the overall one.",
            ),
            _mean_square(split.mspe),
            Slip(
                "variances added up",
                sum(one / (len(level.ys) - 1) for one, level in zip(squares, levels, strict=True) if one),
                "Add each level's squared deviations as they are, without dividing them.",
            ),
        ],
        hint="Start with the mean of Y at each level. Pure error is the scatter about those means.",
        section="3.3",
        working=f"The level means are {', '.join(number(level.mean) for level in levels)}.\n"
        "At each level, add the squared distances from that level's mean. Then add up the levels:\n"
        f"SSPE = {' + '.join(map(number, squares))} = {number(split.sspe)}",
    )


def lack_of_fit_squares(levels: Sequence[Level]) -> Number:
    split = split_of(levels)
    return Number(
        "SSLF",
        split.sslf,
        # Rounded means and fitted values move every gap a little, and SSE − SSPE carries the rounding of both.
        tolerance=0.015 * sqrt(split.n * split.sslf) + 0.001 * split.sse,
        slips=[
            level_counted_once(sum(level.gap**2 for level in levels), "SSLF"),
            Slip("SSPE added to SSE", split.sse + split.sspe, "SSE is the whole, and SSPE one of its two parts."),
            _mean_square(split.mslf),
        ],
        hint="SSE has two parts, and you know one of them.",
        section="3.3",
        working=f"SSLF = SSE − SSPE = {number(split.sse)} − {number(split.sspe)} = {number(split.sslf)}",
    )


def f_statistic(split: Split) -> Number:
    f, (df_lack, df_pure) = split.f, split.df
    return Number(
        "F*",
        f,
        slips=[
            swapped_df(f * (df_lack / df_pure) ** 2, advice="Divide each sum by its own degrees of freedom."),
            Slip(
                "MSE for MSPE",
                split.mslf / (split.sse / (split.n - 2)),
                "MSE holds any lack of fit too. The yardstick is pure error.",
            ),
            sums_for_means(split.sslf / split.sspe),
            c_minus_1(f * df_lack / (df_lack + 1)),
            _n_minus_2(f * (split.n - 2) / df_pure),
            upside_down(1 / f, "A poor line should give a large F*", "lack of fit"),
        ],
        hint="F* is a ratio of two mean squares.",
        section="3.4",
        working=f"MSLF = SSLF/(c − 2) = {number(split.sslf)}/{df_lack} = {number(split.mslf)}\n"
        f"MSPE = SSPE/(n − c) = {number(split.sspe)}/{df_pure} = {number(split.mspe)}\n"
        f"F* = MSLF/MSPE = {number(f)}",
    )


def critical_f(split: Split, alpha: float, quantiles: Quantiles) -> Number:
    (df_lack, df_pure), area = split.df, 1 - alpha
    critical = quantiles.f(area, df_lack, df_pure)
    return Number(
        "the critical value",
        critical,
        tolerance=TABLE_F,
        slips=[
            swapped_df(quantiles.f(area, df_pure, df_lack)),
            halved_alpha(quantiles.f(1 - alpha / 2, df_lack, df_pure)),
            c_minus_1(quantiles.f(area, df_lack + 1, df_pure)),
            _n_minus_2(quantiles.f(area, df_lack, split.n - 2), "The denominator, pure error,"),
            lower_tail(quantiles.f(alpha, df_lack, df_pure), "1 − α"),
        ],
        hint="Use the degrees of freedom of the two mean squares in F*.",
        section="3.4",
        working=f"F(1 − α; c − 2, n − c) = F({number(area)}; {df_lack}, {df_pure}) = {number(critical)}",
    )


def line_decision(f: float, critical: float) -> Choice:
    reject = f > critical
    why = "Level means far from the line make F* large"
    return decision(
        "the decision",
        reject,
        slips=[rule_backwards(decided(not reject), why, "an F* above the critical value")],
        hint="H₀ says that the line is right, and a large F* speaks against it.",
        section="3.4",
        working=f"A large F* rejects the straight line. Here F* = {against(f, critical)}.",
    )
