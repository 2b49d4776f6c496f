"""Axis limits, and the normal plot, for explorers whose axes must stay still."""

import numpy as np
from matplotlib.axes import Axes

from slrteach import plot
from slrteach.plot.style import limits, padded
from slrteach.stats.normal_scores import z_scores_of_ranks
from slrteach.stats.plumbing.arrays import Floats
from slrteach.stats.plumbing.residuals import HasResiduals

SCALED_RANGE = (-4.5, 4.5)


def span_of(*values: Floats | float, share: float = 0.08) -> tuple[float, float]:
    return padded(min(np.min(part) for part in values), max(np.max(part) for part in values), share)


def hold_normal_plot(ax: Axes, largest_n: int) -> None:
    limits(ax, x=span_of(z_scores_of_ranks(largest_n)), y=SCALED_RANGE)


def draw_normal_plot(ax: Axes, fit: HasResiduals) -> None:
    plot.normal_probability(fit, scaled=True, ax=ax)
