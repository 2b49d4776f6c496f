"""Pictures with sliders, such as `slr.explore.box_cox(fit)`. Put one on the last line of a cell.

Each has `.controls`, its sliders and menus by name, and `.result`, what it shows now.
"""

from slrteach.explore.calibration import inverse_prediction
from slrteach.explore.choice_of_levels import design
from slrteach.explore.formal_tests import autocorrelation, brown_forsythe, significance
from slrteach.explore.labs import stakes
from slrteach.explore.measurement import measurement_error
from slrteach.explore.model_departures import departures, drill
from slrteach.explore.pure_error import lack_of_fit, lack_of_fit_power
from slrteach.explore.residual_plots import lineup, moved_point
from slrteach.explore.simultaneous_inference import coverage, joint_region, simultaneous
from slrteach.explore.smoothing import lowess
from slrteach.explore.through_origin import origin
from slrteach.explore.transformations import box_cox, ladder
from slrteach.explore.trial_line import least_squares
from slrteach.hints.helpful import make_helpful

__all__ = [
    "autocorrelation", "box_cox", "brown_forsythe", "coverage", "departures", "design", "drill", "inverse_prediction",
    "joint_region", "lack_of_fit", "lack_of_fit_power", "ladder", "least_squares", "lineup", "lowess",
    "measurement_error", "moved_point", "origin", "significance", "simultaneous", "stakes",
]  # fmt: skip

make_helpful(__name__)
