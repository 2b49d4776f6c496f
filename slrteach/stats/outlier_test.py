"""The Bonferroni test for the furthest point from the line."""

import numpy as np

from slrteach.display.result import frozen
from slrteach.display.steps import Step
from slrteach.display.text import number, tex
from slrteach.stats.distributions import t_quantile, t_two_sided
from slrteach.stats.fit import Fit
from slrteach.stats.influence import deleted_t, largest, leverages, mse_by_refitting, studentized
from slrteach.stats.plumbing.arguments import check_alpha
from slrteach.stats.plumbing.guards import require_residuals
from slrteach.stats.plumbing.hypothesis_test import HypothesisTest


def outlier_test(fit: Fit, *, alpha: float = 0.05) -> "OutlierTest":
    """Judge the furthest point by the line through all the others, allowing for its being the furthest of n."""
    residuals = require_residuals(fit, "The outlier test")
    position = largest(np.abs(studentized(fit)))
    e, h = float(residuals[position]), float(leverages(fit)[position])
    mse = mse_by_refitting(fit, position)
    t = float(deleted_t(e, h, mse))
    return OutlierTest(
        statistic=t,
        pvalue=min(1.0, fit.n * float(t_two_sided(t, fit.df - 1))),
        df=fit.df - 1,
        alpha=check_alpha(alpha),
        fit=fit,
        position=position,
        leverage=h,
        mse_without=mse,
    )


@frozen
class OutlierTest(HypothesisTest):
    df: int
    fit: Fit
    position: int
    leverage: float
    mse_without: float

    symbol = "t*"
    assumption = "one model for all the points"

    @property
    def name(self) -> str:
        return "Bonferroni outlier test (largest studentized deleted residual)"

    @property
    def critical(self) -> float:
        return -float(t_quantile(self.alpha / (2 * self.fit.n), self.df))

    def _finding(self) -> str:
        return f"{self.fit.rows.name(self.position)} lies further from the others than chance explains"

    def _working(self) -> list[Step]:
        e = self.fit.line.residuals[self.position]
        return [
            Step("Hypotheses", "H₀: every point follows the same model. Hₐ: one of them does not."),
            Step(
                "Leave the furthest point out",
                f"It is {self.fit.rows.name(self.position)}, with residual e and leverage h. "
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
        relation = ">" if self.reject else r"\le"
        return Step(
            "Decision rule",
            f"Any of the n = {self.fit.n} points could have been the furthest, so they share α = {number(self.alpha)}.",
            rf"|t^*| = {tex(abs(self.statistic))} {relation} t(1 - \alpha/(2n);\ {self.df}) = {tex(self.critical)}",
        )
