"""Options that a student might mistype get an answer in plain words."""

import inspect
from functools import partial

import numpy as np
import pytest

import slrteach as slr
from slrteach import DataError, DataWarning

from support.cases import CALLS, FILMS, TESTS, TOLUCA

from_sums = partial(slr.general_linear_test, sse_reduced=20, df_reduced=9, sse_full=10, df_full=5)
TAKING_ALPHA = {
    name: partial(CALLS[name], TOLUCA)
    for name in (
        *TESTS, "box_cox", "coverage", "inverse_prediction", "joint_intervals", "mean_intervals",
        "prediction_intervals", "slope_test",
    )
} | {
    "general_linear_test": from_sums,
    "correlation_critical": partial(slr.correlation_critical, 30),
    "Fit.coefficients": TOLUCA.coefficients,
    "Model.coefficients": slr.quadratic(TOLUCA).coefficients,
    "Bootstrap.coefficients": CALLS["bootstrap"](TOLUCA).coefficients,
    "stakes": partial(slr.simulate.stakes, "none", replications=10),
    "Design.curvature_power": partial(slr.design([1, 2, 3], replicates=2).curvature_power, 1),
    "diagnose": partial(slr.diagnose, TOLUCA),
    "at_alpha": slr.breusch_pagan(TOLUCA).at_alpha,
    "Design.power": partial(slr.design([1, 2, 3], replicates=2).power, 1),
} | {
    name: partial(getattr(slr.simulate, name), replications=10)
    for name in ("variance_tests", "normality_tests", "lack_of_fit_power", "split_choice")
}  # fmt: skip


def computations_taking(parameter):
    public = {name: getattr(module, name) for module in (slr, slr.simulate) for name in module.__all__}
    return {
        name
        for name, function in public.items()
        if inspect.isfunction(function) and parameter in inspect.signature(function).parameters
    }


def test_no_public_function_is_left_out_of_these_checks():
    assert computations_taking("alpha") <= set(TAKING_ALPHA)
    assert computations_taking("fit") == {*CALLS, "diagnose"} - {"compare", "stem_and_leaf", "z_scores"}


@pytest.mark.parametrize("name", TAKING_ALPHA)
class TestAlpha:
    @pytest.mark.parametrize("alpha", [5, 1, 0, -0.05])
    def test_outside_0_to_1(self, name, alpha):
        with pytest.raises(DataError, match=r"between 0 and 1.*write alpha=0\.05"):
            TAKING_ALPHA[name](alpha=alpha)

    @pytest.mark.parametrize("alpha", ["0.05", None, np.nan, True, [0.05]])
    def test_not_a_number(self, name, alpha):
        with pytest.raises(DataError, match="alpha must be one ordinary number"):
            TAKING_ALPHA[name](alpha=alpha)

    def test_a_confidence_level_earns_one_warning(self, name):
        with pytest.warns(DataWarning, match=r"not the confidence level: for 95% .* alpha=0\.05") as caught:
            TAKING_ALPHA[name](alpha=0.95)
        assert len(caught) == 1


@pytest.mark.parametrize("name", sorted(computations_taking("fit")))
def test_a_table_in_place_of_a_fit(name):
    function = getattr(slr, name, None) or getattr(slr.simulate, name)
    _, *others = inspect.signature(function).parameters.values()
    required = {parameter.name: 1 for parameter in others if parameter.default is parameter.empty}
    with pytest.raises(DataError, match="needs a fitted line, but was given a DataFrame"):
        function(slr.load("toluca"), **required)


MISTAKES = {
    "Did you mean 'bonferroni'": lambda: slr.mean_intervals(TOLUCA, at=30, method="bonferoni"),
    "For means, method cannot be 'scheffe'": lambda: slr.mean_intervals(TOLUCA, at=30, method="scheffe"),
    "For new observations, method": lambda: slr.prediction_intervals(TOLUCA, at=30, method="working-hotelling"),
    "at must be a number or a list": lambda: slr.mean_intervals(TOLUCA, at=[]),
    "Each value of at must be one ordinary number": lambda: slr.mean_intervals(TOLUCA, at=[30, "65"]),
    "y must be one ordinary number": lambda: slr.inverse_prediction(TOLUCA, y=[200, 300]),
    "Choose from: positive, negative, two-sided": lambda: slr.durbin_watson(TOLUCA, alternative="greater"),
    "studentize must be True or False": lambda: slr.breusch_pagan(TOLUCA, studentize="False"),
    "intercept must be True or False": lambda: slr.fit(x=[1, 2, 3], y=[2, 4, 7], intercept="no"),
    "must be a table": lambda: slr.fit("toluca.csv", x="a", y="b"),
    "do not make a table": lambda: slr.fit({"a": [1, 2], "b": [1]}, x="a", y="b"),
    "Did you mean 'sqrt'": lambda: TOLUCA.transform(y="sqr"),
    "write span=0.3": lambda: slr.lowess(TOLUCA, span=30),
    "span must be above 0": lambda: slr.lowess(TOLUCA, span=0),
    "iterations must be a whole number": lambda: slr.lowess(TOLUCA, iterations=1.5),
    "delta is a distance": lambda: slr.lowess(TOLUCA, delta=-1),
    "limit must be above 0": lambda: slr.outliers(TOLUCA, limit=-3),
    "too small to compute with": lambda: slr.shapiro_wilk(TOLUCA, alpha=1e-20),
    "Are the two models swapped": lambda: from_sums(df_reduced=4),
    "never fits worse": lambda: from_sums(sse_reduced=5),
    "sse_full must be above 0": lambda: from_sums(sse_full=0),
    "Weights must be above 0, and are not in row 1 ": lambda: slr.weighted(TOLUCA, weights=range(25)),
    "predictors repeat each other": lambda: slr.add_predictor(TOLUCA, 2 * TOLUCA.x + 1),
    "same in every row": lambda: slr.add_predictor(TOLUCA, ["day"] * 25),
    "55 different values": lambda: slr.add_predictor(FILMS, "movie"),
    "No row of this fit matches 0": lambda: TOLUCA.without(0),
    "More than one row matches 'Ko'": lambda: slr.indicator(FILMS, "Ko"),
    "function of x and 3 coefficients": lambda: slr.nonlinear(TOLUCA, lambda x, a: a * x, start=[1, 2, 3]),
    "function of x and 2 coefficients": lambda: slr.nonlinear(TOLUCA, "a + b * x", start=[1, 2]),
    "do not pin down": lambda: slr.nonlinear(TOLUCA, lambda x, a, b: a * x, start=[1, 2]),
    "stays above 0": lambda: slr.exponential(slr.fit(x=[1, 2, 3, 4], y=[-1, -2, -4, -9])),
    "A quadratic fits these data exactly": lambda: slr.curvature_test(slr.fit(x=range(6), y=np.arange(6) ** 2)),
    "up to 5,000 points": lambda: slr.shapiro_wilk(slr.simulate.departure("none", n=5001)),
    "two or more different levels": lambda: slr.design([5], replicates=4),
    "Each value of at must be one ordinary number, .*'ten'": lambda: slr.design([1, 2, 3]).sd_mean("ten"),
    "Choose from: two-sided, greater, less": lambda: slr.slope_test(TOLUCA, alternative="positive"),
    "null must be one ordinary number": lambda: slr.slope_test(TOLUCA, null="3"),
    "mean_of must be a whole number": lambda: slr.prediction_intervals(TOLUCA, at=30, mean_of=0),
    "weights= is for a weighted fit": lambda: slr.prediction_intervals(TOLUCA, at=30, weights=2),
    "one for each value of at": lambda: slr.prediction_intervals(slr.weighted(TOLUCA), at=30, weights=[1, 2]),
    "weights must be above 0": lambda: slr.prediction_intervals(slr.weighted(TOLUCA), at=30, weights=0),
    "replications must be a whole number": lambda: slr.bootstrap(TOLUCA, replications=1),
    "seed must be a whole number": lambda: slr.bootstrap(TOLUCA, seed=-1),
    "Give the models to compare": slr.compare,
    "needs a fitted line, but was given a list": lambda: slr.compare([TOLUCA, TOLUCA]),
    "with either x= or fitted=": lambda: slr.given_residuals(e=[1, -2, 1]),
    "x has 4 values and e has 3": lambda: slr.given_residuals(x=[1, 2, 3, 4], e=[1, -2, 1]),
    "The departure cannot be 'outlier'": lambda: slr.simulate.stakes("outlier"),
    "design cannot be 'random'": lambda: slr.simulate.stakes("none", design="random"),
    "strength runs from 0": lambda: slr.simulate.stakes("dependence", strength=2),
    "remedies must be True or False": lambda: slr.explore.stakes(remedies="no"),
    "at least two different values": lambda: slr.z_scores([3, 3, 3]),
}


@pytest.mark.parametrize("message", MISTAKES)
def test_mistakes(message):
    with pytest.raises(DataError, match=message):
        MISTAKES[message]()


@pytest.mark.parametrize("spelling", ["Working–Hotelling", "working hotelling", " WORKING_HOTELLING"])
def test_a_method_may_be_spelt_as_in_print(spelling):
    assert slr.mean_intervals(TOLUCA, at=30, method=spelling).method == "working-hotelling"


def test_a_notebook_shows_the_advice_without_a_traceback():
    assert DataError("Try this.")._render_traceback_() == ["DataError: Try this."]
