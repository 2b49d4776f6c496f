"""Panels and checks that several explorers share."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
from matplotlib.axes import Axes

from slrteach import plot
from slrteach.display.text import listed, p_equals
from slrteach.errors import DataError
from slrteach.plot.style import limits, padded
from slrteach.stats.arrays import Floats
from slrteach.stats.breusch_pagan import breusch_pagan
from slrteach.stats.curves import curvature_test
from slrteach.stats.fit import Fit
from slrteach.stats.hypothesis_test import HypothesisTest
from slrteach.stats.normal_scores import z_scores_of_ranks
from slrteach.stats.normality import LARGEST_SHAPIRO_N, correlation_test, shapiro_wilk

SCALED_RANGE = (-4.5, 4.5)


def span_of(*values: Floats | float, share: float = 0.08) -> tuple[float, float]:
    return padded(min(np.min(part) for part in values), max(np.max(part) for part in values), share)


def hold_normal_plot(ax: Axes, largest_n: int) -> None:
    limits(ax, x=span_of(z_scores_of_ranks(largest_n)), y=SCALED_RANGE)


def draw_normal_plot(ax: Axes, fit: Fit) -> None:
    plot.normal_probability(fit, scaled=True, ax=ax)


@dataclass(frozen=True)
class Checks:
    """The three tests that a transformation has to satisfy; None where one cannot be run."""

    curvature: HypothesisTest | None
    variance: HypothesisTest | None
    normality: HypothesisTest | None

    @property
    def tests(self) -> list[HypothesisTest]:
        return [test for test in (self.curvature, self.variance, self.normality) if test is not None]

    @property
    def alarming(self) -> bool:
        return any(test.reject for test in self.tests)

    @property
    def sentence(self) -> str:
        pvalues = "; ".join(f"{test.name.split(' test')[0]} {p_equals(test.pvalue)}" for test in self.tests)
        doubted = [test.assumption for test in self.tests if test.reject]
        if doubted:
            return f"At α = 0.05 there is evidence against {listed(doubted)}. {pvalues}."
        return f"At α = 0.05 these tests find no evidence against the model. {pvalues}."


def _if_possible(test: Callable[[Fit], HypothesisTest], fit: Fit) -> HypothesisTest | None:
    try:
        return test(fit)
    except DataError:
        return None


def run_checks(fit: Fit) -> Checks:
    normality = shapiro_wilk if fit.n <= LARGEST_SHAPIRO_N else correlation_test
    return Checks(_if_possible(curvature_test, fit), breusch_pagan(fit), normality(fit))
