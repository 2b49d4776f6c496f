"""The Bonferroni test for the furthest point from the line."""

import numpy as np

from slrteach.display.result import frozen
from slrteach.display.steps import Step
from slrteach.display.text import number, tex
from slrteach.stats.distributions import t_quantile, t_two_sided
from slrteach.stats.influence import deleted_t, judged_by_point, largest, leverages, mse_by_refitting, studentized
from slrteach.stats.plumbing.arguments import check_alpha
from slrteach.stats.plumbing.hypothesis_test import HypothesisTest
from slrteach.stats.regression import LeastSquares, Regression


def outlier_test(fit: Regression, *, alpha: float = 0.05) -> "OutlierTest":
    """Judge the furthest point by the line through all the others, allowing for its being the furthest of n."""
    fit = judged_by_point(fit, "The outlier test")
    position = largest(np.abs(studentized(fit)))
    e, h = float(fit.e[position]), float(leverages(fit)[position])
    mse = mse_by_refitting(fit, position)
    t = float(deleted_t(e, h, mse))
    return OutlierTest(
        statistic=t,
        pvalue=min(1.0, _candidates(fit) * float(t_two_sided(t, fit.df - 1))),
        df=fit.df - 1,
        alpha=check_alpha(alpha),
        fit=fit,
        position=position,
        leverage=h,
        mse_without=mse,
    )


def _candidates(fit: LeastSquares) -> int:
    """A row with an indicator could not have been the furthest."""
    return fit.n - int(fit.solution.set_aside.sum())


@frozen
class OutlierTest(HypothesisTest):
    """The Bonferroni test of the furthest point, as `slr.diagnose` runs it.

    H₀: every point follows the same model. Any of the n points could have been the
    furthest, so the two-sided p-value of its t* is multiplied by n, up to a limit of 1.

    Attributes
    ----------
    statistic : float
        t*, the studentized deleted residual of largest size. It is negative if the point is
        below the line.
    pvalue : float
        The chance, if H₀ is true, of a statistic at least this extreme. A small one is
        evidence against H₀.
    df : int
        The fit's error degrees of freedom, less 1.
    critical : float
        t(1 − α/(2n); df). H₀ is rejected when |t*| exceeds it.
    alpha : float
        The significance level.
    reject : bool
        True if `pvalue` ≤ `alpha`. False does not prove H₀.
    conclusion : str
        The verdict in a sentence.
    name : str
        The test's name, with its variant.
    position : int
        That point's place among the fit's rows, counted from 0.
    leverage : float
        Its leverage h.
    mse_without : float
        The MSE of the line through all the other points.
    fit : Fit or LinearModel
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

    df: int
    fit: LeastSquares
    position: int
    leverage: float
    mse_without: float

    symbol = "t*"
    assumption = "one model for all the points"

    @property
    def name(self) -> str:
        """The test's name, with its variant."""
        return "Bonferroni outlier test (largest studentized deleted residual)"

    @property
    def critical(self) -> float:
        """t(1 − α/(2n); df). H₀ is rejected when |t*| exceeds it."""
        return -float(t_quantile(self.alpha / (2 * _candidates(self.fit)), self.df))

    def _finding(self) -> str:
        return f"{self.fit.rows.name(self.position)} lies further from the others than chance explains"

    def _working(self) -> list[Step]:
        e = self.fit.e[self.position]
        return [
            Step("Hypotheses", "H₀: every point follows the same model. Hₐ: one of them does not."),
            Step(
                "Leave the furthest point out",
                f"It is {self.fit.rows.name(self.position)}, with {self.fit.residual_name} e and leverage h. "
                "Refit without it, so that it cannot inflate its own yardstick.",
                rf"e = {tex(e)} \qquad h = {tex(self.leverage)} \qquad MSE_{{(i)}} = {tex(self.mse_without)}",
            ),
            Step(
                "Test statistic",
                "",
                r"t^* = \frac{e}{\sqrt{MSE_{(i)} (1 - h)}} = "
                rf"\frac{{{tex(e)}}}{{\sqrt{{{tex(self.mse_without)} \times {tex(1 - self.leverage)}}}}} = "
                rf"{tex(self.statistic)}",
            ),
        ]

    def _rule(self) -> Step:
        relation, n = ">" if self.reject else r"\le", _candidates(self.fit)
        return Step(
            "Decision rule",
            f"Any of the n = {n} points could have been the furthest, so they share α = {number(self.alpha)}.",
            rf"|t^*| = {tex(abs(self.statistic))} {relation} t(1 - \alpha/(2n);\ {self.df}) = {tex(self.critical)}",
        )
