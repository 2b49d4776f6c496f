"""Every remedy goes into every public function. Each works, or says why not and names a valid call."""

import ast
import inspect
import pickle
import re
import warnings
from functools import cache

import numpy as np
import pytest
import scipy.stats
import statsmodels.api as sm
from matplotlib import pyplot
from numpy.testing import assert_allclose

import slrteach as slr
from slrteach import DataError, DataWarning
from slrteach.display.result import Result

from support.cases import CALLS, REMEDIES, TOLUCA, inside, limits, printed, random_table

WEIGHTED = slr.weighted(TOLUCA, weights=1 / TOLUCA.x)
MODELS = {name: make(TOLUCA) for name, make in REMEDIES.items()} | {
    "nonlinear": slr.nonlinear(TOLUCA, lambda x, a, b: a * x**b, start=[5, 1]),
    "weights by a rule": WEIGHTED,
    "weighted origin": slr.weighted(TOLUCA.with_values(intercept=False), weights=1 / TOLUCA.x),
    "weighted quadratic": slr.quadratic(WEIGHTED),
}
INPUTS = MODELS | {
    "given": slr.given_residuals(x=TOLUCA.x, e=TOLUCA.e),
    "given fitted": slr.given_residuals(fitted=TOLUCA.fitted, e=TOLUCA.residuals),
}
FUNCTIONS = {"slr.compare": slr.compare} | {
    f"{prefix}.{name}": function
    for prefix, module in {"slr": slr, "simulate": slr.simulate, "plot": slr.plot, "explore": slr.explore}.items()
    for name in module.__all__
    if inspect.isfunction(function := getattr(module, name)) and "fit" in inspect.signature(function).parameters
}
FUNCTIONS |= {
    "model.without": lambda model: model.without(5),
    "model.transform x": lambda model: model.transform(x="sqrt"),
    "model.transform y": lambda model: model.transform(y="sqrt"),
}
ARGUMENTS = {
    "at": 50, "y": 300, "column": np.sin(np.arange(25)), "rows": 7, "replications": 20, "start": [5, 1],
    "function": lambda x, a, b: a * x**b,
}  # fmt: skip

GIVEN = {"given", "given fitted"}
SEARCHED = {"exponential", "nonlinear"}
IN_TIME = {"cochrane_orcutt", "lagged"}
APPROXIMATE = SEARCHED | {"cochrane_orcutt", "robust"}
CURVED = {"quadratic", "weighted quadratic"}
CHOSEN_WEIGHTS = {"given weights", "weights by a rule", "weighted origin", "weighted quadratic"}
ORIGIN = {"weighted origin"}
# What each step refuses. A step that is not here takes every remedy, or if it is in PLAIN_ONLY, none.
REFUSED = {
    "slr.add_predictor": APPROXIMATE | ORIGIN,
    "slr.bootstrap": IN_TIME,
    "slr.box_cox": APPROXIMATE | CHOSEN_WEIGHTS | {"weighted", "lagged"},
    "slr.compare": IN_TIME | {"indicator"},
    "slr.curvature_test": SEARCHED | CURVED | ORIGIN | {"robust"},
    "slr.durbin_watson": SEARCHED | {"robust", "lagged"},
    "slr.indicator": APPROXIMATE | ORIGIN,
    "slr.influence": SEARCHED | {"robust"},
    "slr.inverse_prediction": APPROXIMATE | CURVED | {"given weights", "add_predictor", "lagged", "sandwich"},
    "slr.joint_intervals": APPROXIMATE | ORIGIN,
    "slr.lack_of_fit": {"cochrane_orcutt", "robust", "sandwich"},
    "slr.mean_intervals": APPROXIMATE,
    "slr.prediction_intervals": APPROXIMATE | CHOSEN_WEIGHTS | {"sandwich"},
    "slr.quadratic": APPROXIMATE | CURVED | ORIGIN,
    "slr.sandwich": APPROXIMATE,
    "slr.slope_test": SEARCHED | CURVED,
    "slr.weighted": APPROXIMATE,
    "model.transform y": CHOSEN_WEIGHTS | {"weighted"},
}
PLAIN_ONLY = {"cochrane_orcutt", "exponential", "first_differences", "lagged", "nonlinear", "robust"}
NEED_ONLY_RESIDUALS = {
    "slr.breusch_pagan", "slr.brown_forsythe", "slr.correlation_test", "slr.durbin_watson", "slr.normal_frequencies",
    "slr.normal_scores", "slr.shapiro_wilk", "plot.absolute_residuals", "plot.box", "plot.dot", "plot.histogram",
    "plot.normal_probability", "plot.residuals", "plot.semistudentized", "plot.sequence", "plot.squared_residuals",
    "explore.brown_forsythe",
}  # fmt: skip


def calls_in(message):
    """Each piece of the message that is a whole call on slr or on the student's variable."""
    for start in re.finditer(r"(?<![\w.(])(?:slr|model)\.", message):
        rest = message[start.start() :]
        pieces = (rest[: end.end()] for end in re.finditer(r"\)(?!\.\w+\()", rest))
        if code := next((piece for piece in pieces if is_a_call(piece)), None):
            yield code


def is_a_call(code):
    try:
        return isinstance(ast.parse(code, mode="eval").body, ast.Call)
    except SyntaxError:
        return False


@cache
def follow(kind, code):
    """The advice must run with no error and no warning, and never take the plain line for its tests or intervals."""
    assert not re.search(r"(intervals|prediction|_test|lack_of_fit|coverage|simultaneous|region)\(model\.fit\b", code)
    with warnings.catch_warnings(action="error", category=DataWarning):
        few = re.sub(r"bootstrap\(model\)", "bootstrap(model, replications=20)", code)
        check_shown(eval(few, {"slr": slr, "model": INPUTS[kind]}))


def check_shown(result):
    if hasattr(result, "has_data"):
        assert result.has_data()
        pyplot.close("all")
        return
    texts = [result.text] if hasattr(result, "text") else [repr(result)]
    if isinstance(result, Result):
        texts += [repr(result.steps())] if hasattr(result, "steps") else []
        assert repr(pickle.loads(pickle.dumps(result))) == texts[0]
    for text in texts:
        assert re.search(r"\d", text) and not re.search(r"\b(nan|NaN|inf|None)\b|\{it\}", text), text


def attempt(name, kind):
    """The result, or else the refusal's message, once each call that it names has been run."""
    function, model = FUNCTIONS[name], INPUTS[kind]
    parameters = list(inspect.signature(function).parameters.values())[1:]
    options = {p.name: ARGUMENTS[p.name] for p in parameters if p.default is p.empty or p.name == "replications"}
    try:
        return function(model, **options)
    except DataError as refusal:
        message = str(refusal)
    if "needs a line with an intercept. Fit again without" not in message:
        calls = list(calls_in(message.replace("(fit)", "(model)") if kind in GIVEN else message))
        assert calls, (kind, message)
        for code in calls:
            follow(kind, code)
    return message


def slow_if_drawn(names):
    return [pytest.param(n, marks=pytest.mark.slow) if n.startswith(("plot", "explore")) else n for n in names]


@pytest.mark.parametrize("name", slow_if_drawn(FUNCTIONS))
def test_it_works_or_names_a_call_that_does(name):
    results = {kind: attempt(name, kind) for kind in (MODELS if name.startswith("model.") else INPUTS)}
    refused = {kind for kind, result in results.items() if isinstance(result, str)}
    for kind in results.keys() - refused:
        check_shown(results[kind])
    assert refused & GIVEN == (set() if name in NEED_ONLY_RESIDUALS else GIVEN & results.keys())
    if name.startswith(("slr", "model", "plot")) and name != "slr.lowess":
        assert refused - GIVEN == (set(MODELS) if name.partition(".")[2] in PLAIN_ONLY else REFUSED.get(name, set()))


@pytest.mark.slow
@pytest.mark.parametrize(
    ("plot", "step"),
    [(name, name) for name in ("bootstrap", "box_cox", "compare", "influence", "inverse_prediction", "lack_of_fit")]
    + [("intervals", "mean_intervals"), ("intervals", "prediction_intervals"), ("lowess", "lowess")],
)
def test_whatever_a_step_gives_can_be_drawn(plot, step):
    results = [result for kind in MODELS if not isinstance(result := attempt(f"slr.{step}", kind), str)]
    assert len(results) >= 2
    for result in results:
        check_shown(getattr(slr.plot, plot)(result))


def test_a_refusal_speaks_of_the_students_own_variable():
    my_curve = MODELS["exponential"]
    with pytest.raises(DataError, match=r"not linear in its coefficients\. my_curve\.curve\(50\) gives the estimate"):
        slr.mean_intervals(my_curve, at=50)


@pytest.mark.filterwarnings("ignore::slrteach.DataWarning")
def test_what_a_plain_or_transformed_line_gives_can_be_pickled():
    for fit in (TOLUCA, TOLUCA.transform(x="log10", y=0.3), TOLUCA.transform(x=-1).transform(x="negexp")):
        for name, call in CALLS.items():
            if name != "exponential" or fit is TOLUCA:
                assert repr(pickle.loads(pickle.dumps(result := call(fit)))) == repr(result), name


def test_a_curve_that_was_given_as_a_lambda_still_works_after_pickling():
    restored = pickle.loads(pickle.dumps(slr.nonlinear(TOLUCA, lambda x, a, b: a * x**b, start=[5, 1])))
    assert restored.curve([1, 4]).tolist() == pytest.approx([restored.b0, restored.b0 * 4**restored.b1])
    assert restored.without(3).n == 24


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
