"""One function a plot. Each draws on `ax`, or on a new figure, and returns the Axes."""

from slrteach.plot.column import box, dot, histogram, sequence
from slrteach.plot.fits import inverse_prediction, lowess, model, scatter
from slrteach.plot.hypotheses import box_cox, brown_forsythe, distribution, lack_of_fit, split_profile
from slrteach.plot.residual import absolute_residuals, normal_probability, residuals, semistudentized, squared_residuals
from slrteach.plot.simulation import coverage, departure, experiment
from slrteach.plot.simultaneous import intervals, joint_region, multipliers
from slrteach.plot.style import panels

__all__ = [
    "absolute_residuals", "box", "box_cox", "brown_forsythe", "coverage", "departure", "distribution", "dot",
    "experiment", "histogram", "intervals", "inverse_prediction", "joint_region", "lack_of_fit", "lowess", "model",
    "multipliers", "normal_probability", "panels", "residuals", "scatter", "semistudentized", "sequence",
    "split_profile", "squared_residuals",
]  # fmt: skip
