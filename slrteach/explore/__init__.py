"""Sliders. Each function returns a widget with `.controls` (name → control) and `.result` (what it shows now)."""

from slrteach.explore.eye import drill, lineup
from slrteach.explore.families import coverage, joint_region, simultaneous
from slrteach.explore.fitting import departures, least_squares, moved_point
from slrteach.explore.further import design, inverse_prediction, measurement_error, origin
from slrteach.explore.hypotheses import autocorrelation, brown_forsythe, significance
from slrteach.explore.replicates import lack_of_fit, lack_of_fit_power
from slrteach.explore.shapes import box_cox, ladder, lowess

__all__ = [
    "autocorrelation", "box_cox", "brown_forsythe", "coverage", "departures", "design", "drill",
    "inverse_prediction", "joint_region", "lack_of_fit", "lack_of_fit_power", "ladder", "least_squares", "lineup",
    "lowess", "measurement_error", "moved_point", "origin", "significance", "simultaneous",
]  # fmt: skip
