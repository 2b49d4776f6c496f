"""Problems on chapter 5: remedies."""

from slrteach.problems.kinds.remedies_models import choosing_weights, indicator_coefficient, quadratic_peak
from slrteach.problems.kinds.remedies_plots import choosing_a_remedy, interval_to_trust
from slrteach.problems.kinds.remedies_pull import best_predictor, leverage_and_influence, sandwich_test
from slrteach.problems.kinds.remedies_series import cochrane_orcutt_step

__all__ = [
    "best_predictor",
    "choosing_a_remedy",
    "choosing_weights",
    "cochrane_orcutt_step",
    "indicator_coefficient",
    "interval_to_trust",
    "leverage_and_influence",
    "quadratic_peak",
    "sandwich_test",
]
