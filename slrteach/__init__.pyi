# Every public name of `slr`, and where it lives. `x as x` is how a stub says that x is public.
from . import explore as explore, homework as homework, plot as plot, simulate as simulate
from .catalogue import datasets as datasets, load as load
from .errors import DataError as DataError, DataWarning as DataWarning
from .plot.style import large_type as large_type
from .practice_ui import practice as practice
from .reader.read_table import read_table as read_table
from .reporting.overview import diagnose as diagnose
from .stats.bootstrap import bootstrap as bootstrap
from .stats.box_cox import box_cox as box_cox
from .stats.breusch_pagan import breusch_pagan as breusch_pagan
from .stats.brown_forsythe import brown_forsythe as brown_forsythe
from .stats.comparison import compare as compare
from .stats.dependent_errors import (
    cochrane_orcutt as cochrane_orcutt,
    first_differences as first_differences,
    lagged as lagged,
)
from .stats.design import design as design
from .stats.durbin_watson import durbin_watson as durbin_watson
from .stats.extra_predictors import add_predictor as add_predictor, indicator as indicator
from .stats.fit import Fit as Fit, fit as fit
from .stats.general_linear_test import general_linear_test as general_linear_test
from .stats.given_residuals import given_residuals as given_residuals
from .stats.influence import influence as influence
from .stats.intervals import (
    joint_intervals as joint_intervals,
    mean_intervals as mean_intervals,
    prediction_intervals as prediction_intervals,
)
from .stats.inverse_prediction import inverse_prediction as inverse_prediction
from .stats.lack_of_fit import lack_of_fit as lack_of_fit
from .stats.lowess import lowess as lowess
from .stats.nonlinear_regression import exponential as exponential, nonlinear as nonlinear
from .stats.normal_scores import normal_frequencies as normal_frequencies, normal_scores as normal_scores
from .stats.normality import (
    correlation_critical as correlation_critical,
    correlation_test as correlation_test,
    shapiro_wilk as shapiro_wilk,
)
from .stats.outliers import outliers as outliers
from .stats.polynomial_regression import curvature_test as curvature_test, quadratic as quadratic
from .stats.predictor import stem_and_leaf as stem_and_leaf, z_scores as z_scores
from .stats.robust_regression import robust as robust
from .stats.sandwich import sandwich as sandwich
from .stats.slope_test import slope_test as slope_test
from .stats.weighted_least_squares import weighted as weighted
from .workbench_ui import workbench as workbench
