"""The course's plots, such as `slr.plot.scatter(fit)` and `slr.plot.residuals(fit)`.

Each draws on a new figure, or on the panel given as `ax=`, and returns that panel.
"""

from slrteach.hints.helpful import make_helpful
from slrteach.plot.calibration import inverse_prediction
from slrteach.plot.departures import departure
from slrteach.plot.formal_tests import brown_forsythe, distribution, split_profile
from slrteach.plot.labs import experiment, stakes
from slrteach.plot.least_squares import scatter
from slrteach.plot.one_column import box, dot, histogram, sequence
from slrteach.plot.pure_error import lack_of_fit
from slrteach.plot.remedies import bootstrap, compare, influence, model
from slrteach.plot.residual_plots import (
    absolute_residuals,
    normal_probability,
    residuals,
    semistudentized,
    squared_residuals,
)
from slrteach.plot.simultaneous_inference import coverage, intervals, joint_region, multipliers
from slrteach.plot.smoothing import lowess
from slrteach.plot.style import panels
from slrteach.plot.transformations import box_cox

__all__ = [
    "absolute_residuals", "bootstrap", "box", "box_cox", "brown_forsythe", "compare", "coverage", "departure",
    "distribution", "dot", "experiment", "histogram", "influence", "intervals", "inverse_prediction", "joint_region",
    "lack_of_fit", "lowess", "model", "multipliers", "normal_probability", "panels", "residuals", "scatter",
    "semistudentized", "sequence", "split_profile", "squared_residuals", "stakes",
]  # fmt: skip

make_helpful(__name__)
