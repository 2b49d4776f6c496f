"""The Brown–Forsythe test: do the residuals spread more at one end of X than at the other?

Split the residuals into a low-X and a high-X group, and take each one's distance d from its group's median. Then

    t* = (d̄1 − d̄2) / (s·√(1/n1 + 1/n2)),   with s the pooled standard deviation of d, on n − 2 degrees of freedom.
"""

from dataclasses import dataclass, replace

import numpy as np

from slrteach.display.result import frozen
from slrteach.display.steps import Step
from slrteach.display.text import number, tex
from slrteach.errors import DataError
from slrteach.stats.distributions import t_two_sided
from slrteach.stats.plumbing.arguments import check_alpha
from slrteach.stats.plumbing.arrays import FloatOrArray, Floats, centred, sum_of_squares
from slrteach.stats.plumbing.guards import is_noise, residuals_to_test, squares_are_noise, without_noise
from slrteach.stats.plumbing.hypothesis_test import HypothesisTest
from slrteach.stats.plumbing.residuals import HasResiduals
from slrteach.stats.plumbing.splits import low_group, split_rows


@dataclass(frozen=True)
class Group:
    """One of the Brown–Forsythe test's two groups, with its absolute deviations d = |e − median|.

    Attributes
    ----------
    n : int
        The number of points in the group.
    median : float
        The median of its residuals.
    mean_deviation : float
        d̄, the mean of its d. The larger it is, the more the group spreads.
    sum_of_squares : float
        Σ(d − d̄)².
    """

    n: int
    median: FloatOrArray
    mean_deviation: FloatOrArray
    sum_of_squares: FloatOrArray


def group_of(residuals: Floats) -> Group:
    median = np.median(residuals, axis=-1)
    deviations = np.abs(residuals - np.expand_dims(median, -1))
    return Group(residuals.shape[-1], median, deviations.mean(axis=-1), sum_of_squares(centred(deviations)))


def pooled_sd(low: Group, high: Group) -> FloatOrArray:
    return np.sqrt((low.sum_of_squares + high.sum_of_squares) / (low.n + high.n - 2))


def pooled_t(low: Group, high: Group) -> FloatOrArray:
    return (low.mean_deviation - high.mean_deviation) / (pooled_sd(low, high) * np.sqrt(1 / low.n + 1 / high.n))


def brown_forsythe(fit: HasResiduals, *, split: float | None = None, alpha: float = 0.05) -> "BrownForsythe":
    """Test whether the residuals spread more at one end of X than at the other.

    H₀: the error variance is constant. The residuals are split into a low-X and a high-X
    group, and a two-sided t test compares their distances from their own group's median. It
    does not need normal errors.

    Taught in section 2.3 (The Brown–Forsythe test).

    Parameters
    ----------
    fit : Fit, Model or GivenResiduals
        The line from `slr.fit`, a remedy such as `slr.weighted(fit)`, or
        `slr.given_residuals(…)`.
    split : float, optional
        The low group is x ≤ `split`, and each group needs two points. The default is the
        median of x, or the nearest level that works where x has many ties. Choose it before
        you see the result.
    alpha : float, default 0.05
        The significance level: the chance of rejecting H₀ when it is true.

    Returns
    -------
    BrownForsythe
        `statistic` is t*, on `df` = n − 2. It is low minus high, so it is negative when the
        spread grows with X. It also has `split`, the pooled `s`, and the groups `low` and
        `high`, each with `n`, `median`, `mean_deviation` and `sum_of_squares`.

        Like every test, it has `name`, `pvalue`, `critical`, `alpha`, `reject` (True if
        `pvalue` ≤ `alpha`) and `conclusion`. `steps()` shows the working, and
        `at_alpha(alpha)` judges it at another level.

    See Also
    --------
    breusch_pagan : The same question with no split, for a large sample.

    Examples
    --------
    >>> import slrteach as slr
    >>> films = slr.fit(slr.load("bollywood"), x="budget", y="gross")
    >>> round(slr.brown_forsythe(films, split=25).statistic, 4)
    -3.4138
    """
    residuals = residuals_to_test(fit, "The Brown–Forsythe test")
    alpha = check_alpha(alpha)
    split, is_low = split_rows(fit, split)
    low, high = _guard_against_rounding(fit, group_of(residuals[is_low]), group_of(residuals[~is_low]))
    t, df = float(pooled_t(low, high)), fit.n - 2
    pvalue = float(t_two_sided(t, df))
    return BrownForsythe(statistic=t, pvalue=pvalue, df=df, alpha=alpha, fit=fit, split=split, low=low, high=high)


def t_at_splits(x: Floats, residuals: Floats, splits: Floats) -> Floats:
    """t* for each split in turn, along the last axis."""
    groups = (low_group(x, split) for split in splits)
    with np.errstate(divide="ignore", invalid="ignore"):
        ts = [pooled_t(group_of(residuals[..., low]), group_of(residuals[..., ~low])) for low in groups]
    return np.stack(ts, axis=-1)


@frozen
class BrownForsythe(HypothesisTest):
    """The Brown–Forsythe test of H₀: the error variance is constant, as `slr.brown_forsythe` gives it.

    Attributes
    ----------
    statistic : float
        t*, for the low group's mean deviation minus the high group's. It is negative when
        the spread grows with X.
    pvalue : float
        The chance, if H₀ is true, of a statistic at least this extreme. A small one is
        evidence against H₀.
    df : int
        n − 2.
    critical : float
        t(1 − α/2; df). H₀ is rejected when |t*| exceeds it.
    alpha : float
        The significance level.
    reject : bool
        True if `pvalue` ≤ `alpha`. False does not prove H₀.
    conclusion : str
        The verdict in a sentence.
    name : str
        The test's name, with its variant.
    split : float
        The low group is x ≤ `split`.
    low, high : Group
        The two groups, each with `n`, `median`, `mean_deviation` and `sum_of_squares`.
    s : float
        The pooled standard deviation of the absolute deviations. It is not the fit's √MSE.
    fit : Fit, Model or GivenResiduals
        What was tested.
    symbol, distribution, assumption, side
        Internal: how the statistic, its distribution, H₀ and the tail that rejects are
        worded and drawn.

    Methods
    -------
    steps()
        Show the calculation by hand, with this data's numbers.
    at_alpha(alpha)
        Judge the same test at another significance level.
    """

    fit: HasResiduals
    split: float
    low: Group
    high: Group

    symbol = "t*"
    distribution = "t"
    assumption = "constant variance"

    @property
    def name(self) -> str:
        """The test's name, with its variant."""
        return f"Brown–Forsythe test (modified Levene), split at {self.fit.x_variable.name} ≤ {self._split_shown}"

    @property
    def _split_shown(self) -> str:
        return number(self.split, detail=np.ptp(self.fit.x))

    @property
    def s(self) -> float:
        """The pooled standard deviation of the absolute deviations. It is not the fit's √MSE."""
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
        gap = low.mean_deviation - high.mean_deviation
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
                    rf"\bar{{d}}_{k} = {tex(g.mean_deviation, detail=gap)} \qquad "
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
                rf"\frac{{{tex(low.mean_deviation, detail=gap)} - {tex(high.mean_deviation, detail=gap)}}}"
                rf"{{{tex(self.s)} \sqrt{{1/{low.n} + 1/{high.n}}}}} = {tex(self.statistic)}",
            ),
        ]


def _guard_against_rounding(fit: HasResiduals, *groups: Group) -> tuple[Group, Group]:
    """The two groups with 0 for what would be 0 by hand, so that t* is never rounding noise over rounding noise."""
    low, high = (
        Group(
            group.n,
            without_noise(fit, group.median),
            without_noise(fit, group.mean_deviation),
            0.0 if squares_are_noise(fit, group.sum_of_squares, group.n) else group.sum_of_squares,
        )
        for group in groups
    )
    if is_noise(fit, pooled_sd(low, high)):
        raise DataError(
            "Within each group every residual is equally far from the median (as always with two points), "
            "so there is no variation to measure the difference against. Try another split, or more data."
        )
    if is_noise(fit, low.mean_deviation - high.mean_deviation):
        high = replace(high, mean_deviation=low.mean_deviation)
    return low, high
