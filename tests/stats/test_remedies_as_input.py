"""What takes a fit either works on a remedy or on given residuals, or says truly why not."""

import inspect
import re

import numpy as np
import pytest
import scipy.stats
import statsmodels.api as sm
from matplotlib import pyplot
from numpy.testing import assert_allclose

import slrteach as slr
from slrteach import DataError, DataWarning

from support.cases import REMEDIES, TOLUCA, inside, limits, printed, random_table

INPUTS = {name: make(TOLUCA) for name, make in REMEDIES.items()} | {
    "given": slr.given_residuals(x=TOLUCA.x, e=TOLUCA.e),
    "given fitted": slr.given_residuals(fitted=TOLUCA.fitted, e=TOLUCA.residuals),
}
FUNCTIONS = {"slr.compare": slr.compare} | {
    f"{prefix}.{name}": function
    for prefix, module in {"slr": slr, "simulate": slr.simulate, "plot": slr.plot, "explore": slr.explore}.items()
    for name in module.__all__
    if inspect.isfunction(function := getattr(module, name)) and "fit" in inspect.signature(function).parameters
}
NEED_ONLY_RESIDUALS = {
    "slr.breusch_pagan", "slr.brown_forsythe", "slr.correlation_test", "slr.normal_frequencies", "slr.normal_scores",
    "slr.shapiro_wilk", "plot.absolute_residuals", "plot.box", "plot.dot", "plot.histogram", "plot.normal_probability",
    "plot.residuals", "plot.semistudentized", "plot.sequence", "plot.squared_residuals", "explore.brown_forsythe",
}  # fmt: skip
NO_INTERVALS = {
    "its mean depends on more than X": ["add_predictor", "indicator", "lagged"],
    "no exact formula gives them": ["cochrane_orcutt", "exponential", "nonlinear", "robust"],
}
# The functions that take some remedies, with each reason to refuse and the remedies of which it is true.
REFUSALS = {
    "slr.compare": {"loses the first row": ["cochrane_orcutt", "lagged"], "rests on that row alone": ["indicator"]},
    "slr.durbin_watson": {"plain least-squares line, and not for a remedy. Test the line": list(REMEDIES)},
    "slr.mean_intervals": NO_INTERVALS,
    "slr.prediction_intervals": NO_INTERVALS
    | {"does not say how large σ is": ["sandwich"], "Give the weights at these X values": ["given weights"]},
    "slr.slope_test": {
        "was not fitted as one": ["add_predictor", "exponential", "indicator", "lagged", "nonlinear", "quadratic"]
    },
    "plot.multipliers": {},
    "plot.scatter": {},
}


def reason_to_refuse(name, kind):
    if name in NEED_ONLY_RESIDUALS:
        return None
    if kind not in REMEDIES:
        return None if name == "slr.durbin_watson" else "a line that slr.fit made, and only residuals were given"
    if name not in REFUSALS:
        return f"plain least-squares line, and was given a remedy: {INPUTS[kind].name}"
    return next((reason for reason, kinds in REFUSALS[name].items() if kind in kinds), None)


@pytest.mark.parametrize(
    "name",
    [
        pytest.param(name, marks=pytest.mark.slow) if name.startswith(("plot", "explore")) else name
        for name in FUNCTIONS
    ],
)
def test_it_works_or_gives_the_true_reason(name):
    parameters = inspect.signature(FUNCTIONS[name]).parameters
    options = {key: 50 for key, one in list(parameters.items())[1:] if one.default is one.empty}
    for kind, given in INPUTS.items():
        if reason := reason_to_refuse(name, kind):
            with pytest.raises(DataError, match=re.escape(reason)):
                FUNCTIONS[name](given, **options)
        elif "ax" in parameters:
            assert FUNCTIONS[name](given).has_data()
            pyplot.close("all")
        else:
            result = FUNCTIONS[name](given, **options)
            shown = result.text if name.startswith("explore") else repr(result)
            assert re.search(r"\d", shown) and not re.search(r"\b(nan|NaN|inf|None)\b", shown), kind


@pytest.mark.parametrize("seed", range(3))
class TestAgainstStatsmodels:
    @pytest.fixture
    def fit(self, seed):
        return slr.fit(random_table(seed), x="x", y="y")

    def test_a_weighted_fit_is_tested_by_its_weighted_residuals(self, fit):
        model, design = slr.weighted(fit, weights=1 / fit.x), sm.add_constant(fit.x)
        e = sm.WLS(fit.y, design, 1 / fit.x).fit().wresid
        assert_allclose(slr.breusch_pagan(model).statistic, sm.stats.het_breuschpagan(e, design, robust=False)[0])
        assert_allclose(slr.shapiro_wilk(model).statistic, scipy.stats.shapiro(e).statistic)

    def test_estimated_weights_carry_over_to_a_new_observation(self, fit):
        design, new = sm.add_constant(fit.x), sm.add_constant(fit.x[:3])
        spread = sm.OLS(np.abs(sm.OLS(fit.y, design).fit().resid), design).fit()
        model = sm.WLS(fit.y, design, spread.fittedvalues**-2).fit()
        expected = model.get_prediction(new, weights=spread.predict(new) ** -2).conf_int(obs=True)
        ours = slr.prediction_intervals(slr.weighted(fit), at=fit.x[:3], method="individual")
        assert_allclose(limits(ours), expected.ravel())

    def test_working_hotelling_counts_a_quadratics_three_coefficients(self, fit):
        expected = sm.OLS(fit.y, np.vander(fit.x, 3)).fit().get_prediction(np.vander(inside(fit), 3))
        margin = np.sqrt(3 * scipy.stats.f.ppf(0.95, 3, fit.n - 3)) * expected.se_mean
        ours = slr.mean_intervals(slr.quadratic(fit), at=inside(fit))
        assert_allclose(ours.table["upper"], expected.predicted_mean + margin)


def test_the_mean_of_three_lots_as_in_r():
    assert limits(slr.prediction_intervals(TOLUCA, at=100, mean_of=3, alpha=0.1)) == printed("365.2356 473.5366")


def test_no_weight_is_made_up_where_the_estimated_spread_is_below_0():
    # The line through Toluca's |e| falls as lots grow.
    with pytest.warns(DataWarning, match="extrapolation"), pytest.raises(DataError, match="below 0 at X = 900"):
        slr.prediction_intervals(slr.weighted(TOLUCA), at=[50, 900])


def test_an_exact_remedy_has_residuals_of_0_and_nothing_to_test():
    x = np.arange(1, 9) / 10
    exact = slr.quadratic(slr.fit(x=x, y=0.3 + 0.7 * x**2))
    assert exact.residuals.tolist() == [0] * 8
    with pytest.raises(DataError, match="every residual is 0"):
        slr.breusch_pagan(exact)
