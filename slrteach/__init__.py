"""Teach and learn what comes after fitting a line.

The library that the notebooks teach with is `stats`, `display`, `simulate`, `plot` and `explore`; the other folders
are tools built on it. To see how something is computed, open its topic in `stats`.

The public interface is the names in `__all__` here and in `plot`, `explore`, `simulate` and `homework`.
"""

import sys
from importlib import import_module
from typing import TYPE_CHECKING, Any

from slrteach import simulate
from slrteach.catalogue import datasets, load
from slrteach.errors import DataError, DataWarning
from slrteach.hints import helpful
from slrteach.stats.bootstrap import bootstrap
from slrteach.stats.box_cox import box_cox
from slrteach.stats.breusch_pagan import breusch_pagan
from slrteach.stats.brown_forsythe import brown_forsythe
from slrteach.stats.comparison import compare
from slrteach.stats.dependent_errors import cochrane_orcutt, first_differences, lagged
from slrteach.stats.design import design
from slrteach.stats.durbin_watson import durbin_watson
from slrteach.stats.extra_predictors import add_predictor, indicator
from slrteach.stats.fit import Fit, fit
from slrteach.stats.general_linear_test import general_linear_test
from slrteach.stats.given_residuals import given_residuals
from slrteach.stats.influence import influence
from slrteach.stats.intervals import joint_intervals, mean_intervals, prediction_intervals
from slrteach.stats.inverse_prediction import inverse_prediction
from slrteach.stats.lack_of_fit import lack_of_fit
from slrteach.stats.lowess import lowess
from slrteach.stats.nonlinear_regression import exponential, nonlinear
from slrteach.stats.normal_scores import normal_frequencies, normal_scores
from slrteach.stats.normality import correlation_critical, correlation_test, shapiro_wilk
from slrteach.stats.outliers import outliers
from slrteach.stats.polynomial_regression import curvature_test, quadratic
from slrteach.stats.predictor import stem_and_leaf, z_scores
from slrteach.stats.robust_regression import robust
from slrteach.stats.sandwich import sandwich
from slrteach.stats.slope_test import slope_test
from slrteach.stats.weighted_least_squares import weighted
from slrteach.workbench_ui import workbench

if TYPE_CHECKING:
    from slrteach import explore, homework, plot
    from slrteach.plot.style import large_type
    from slrteach.reader.read_table import read_table
    from slrteach.report.overview import diagnose

# Loaded on first use, so that `import slrteach` does not wait for matplotlib or ipywidgets.
_LATE_MODULES = ("explore", "homework", "plot")
_LATE_FUNCTIONS = {
    "diagnose": "report.overview",
    "large_type": "plot.style",
    "read_table": "reader.read_table",
}

__all__ = [
    "DataError", "DataWarning", "Fit", "add_predictor", "bootstrap", "box_cox", "breusch_pagan", "brown_forsythe",
    "cochrane_orcutt", "compare", "correlation_critical", "correlation_test", "curvature_test", "datasets", "design",
    "diagnose", "durbin_watson", "explore", "exponential", "first_differences", "fit", "general_linear_test",
    "given_residuals", "homework", "indicator", "influence", "inverse_prediction", "joint_intervals", "lack_of_fit",
    "lagged", "large_type", "load", "lowess", "mean_intervals", "nonlinear", "normal_frequencies", "normal_scores",
    "outliers", "plot", "prediction_intervals", "quadratic", "read_table", "robust", "sandwich", "shapiro_wilk",
    "simulate", "slope_test", "stem_and_leaf", "weighted", "workbench", "z_scores",
]  # fmt: skip


def __getattr__(name: str) -> Any:
    if name in _LATE_MODULES:
        return import_module(f"slrteach.{name}")
    if name in _LATE_FUNCTIONS:
        function = getattr(import_module(f"slrteach.{_LATE_FUNCTIONS[name]}"), name)
        return helpful.helpful_function(function, __name__)
    raise helpful.no_such_name(sys.modules[__name__], name, sys._getframe(1))


def __dir__() -> list[str]:
    return __all__


helpful.make_helpful(__name__)
