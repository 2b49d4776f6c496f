"""What one point does to the line (Kutner et al., chapter 10).

A point drags the line towards itself and inflates MSE, so its semistudentized residual can hide it.
"""

import math

import numpy as np

from slrteach.display.result import frozen
from slrteach.display.steps import Step
from slrteach.display.text import number, tex
from slrteach.stats.distributions import t_quantile, t_two_sided
from slrteach.stats.fit import Fit
from slrteach.stats.least_squares import least_squares
from slrteach.stats.plumbing.arguments import check_alpha
from slrteach.stats.plumbing.arrays import Floats
from slrteach.stats.plumbing.guards import require_residuals, squares_are_noise
from slrteach.stats.plumbing.hypothesis_test import HypothesisTest

# From this leverage up, the line passes through the point whatever its y.
FULL_LEVERAGE = 1 - 1e-9


def leverages(fit: Fit) -> Floats:
    """h: the weight that each point's own y has in its fitted value."""
    return np.minimum(fit.line.leverage(fit.x), 1.0)


def studentized(fit: Fit) -> Floats:
    """e/√(MSE(1 − h)). A point with full leverage has no residual to judge, and gets 0."""
    h = leverages(fit)
    return fit.line.residuals / np.sqrt(fit.mse * np.where(h < FULL_LEVERAGE, 1 - h, np.inf))


def cooks_distances(fit: Fit) -> Floats:
    """How far all the fitted values move when each point is left out."""
    h = np.minimum(leverages(fit), FULL_LEVERAGE)
    return studentized(fit) ** 2 * h / (fit.line.parameters * (1 - h))


def largest(values: Floats) -> int:
    """The position of the largest value. Of several that differ only by rounding, it is the first."""
    return int(np.argmax(values >= values.max() * (1 - 1e-10)))


def outlier_test(fit: Fit, *, alpha: float = 0.05) -> "OutlierTest":
    """Judge the furthest point by the line through all the others, allowing for its being the furthest of n."""
    residuals = require_residuals(fit, "The outlier test")
    position = largest(np.abs(studentized(fit)))
    e, h = float(residuals[position]), float(leverages(fit)[position])
    # Refitting keeps the digits that SSE − e²/(1 − h) would lose to a gross outlier.
    others = least_squares(np.delete(fit.x, position), np.delete(fit.y, position), fit.intercept)
    mse = 0.0 if squares_are_noise(fit, others.sse, others.n) else float(others.mse)
    t = e / math.sqrt(mse * (1 - h)) if mse else math.copysign(math.inf, e)
    return OutlierTest(
        statistic=t,
        pvalue=min(1.0, fit.n * float(t_two_sided(t, others.df))),
        df=others.df,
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
