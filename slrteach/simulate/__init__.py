"""Simulated data, and labs that check whether the methods keep their promises. The same seed gives the same result."""

from slrteach.hints.helpful import make_helpful
from slrteach.simulate.broken_assumptions import stakes
from slrteach.simulate.departures import departure
from slrteach.simulate.examples import example
from slrteach.simulate.family_coverage import coverage
from slrteach.simulate.measurement import attenuation
from slrteach.simulate.power import lack_of_fit_power, normality_tests, split_choice, variance_tests

__all__ = [
    "attenuation", "coverage", "departure", "example", "lack_of_fit_power", "normality_tests", "split_choice",
    "stakes", "variance_tests",
]  # fmt: skip

make_helpful(__name__)
