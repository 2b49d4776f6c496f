"""What a beginner types, and what they are told. Every call that a hint offers is then run."""

import copy
import inspect
import linecache
import math
import pickle
import pydoc
import re
import warnings

import matplotlib.pyplot as plt
import numpy as np
import pytest

import slrteach as slr
from slrteach.hints.other_names import NAMES

from support.cases import TOLUCA

LINE = 'slr.fit(lots, x="lot_size", y="work_hours")'
# The slip, and what to type in its place.
TYPE_ERRORS = {
    # Arguments by position.
    'slr.fit(lots, "lot_size", "work_hours")': LINE,
    "slr.fit(xs, ys)": "slr.fit(x=xs, y=ys)",
    "slr.fit(y, x)": "slr.fit(x=x, y=y)",
    "slr.fit(lots)": "slr.fit(lots, x=…, y=…)",
    'slr.fit("lot_size", "work_hours", data=lots)': LINE,
    'slr.fit(lots["lot_size"], lots["work_hours"])': 'slr.fit(x=lots["lot_size"], y=lots["work_hours"])',
    "slr.breusch_pagan(fit, 0.01)": "slr.breusch_pagan(fit, alpha=0.01)",
    "slr.breusch_pagan(fit, True)": "slr.breusch_pagan(fit, studentize=True)",
    "slr.brown_forsythe(fit, 80)": "slr.brown_forsythe(fit, split=80)",
    "slr.lowess(fit, 0.5)": "slr.lowess(fit, span=0.5)",
    "slr.joint_intervals(fit, 95)": "slr.joint_intervals(fit, alpha=0.05)",
    "slr.mean_intervals(fit, 30, 65, 100)": "slr.mean_intervals(fit, at=[30, 65, 100])",
    "slr.mean_intervals(fit, [30, 65], 0.1)": "slr.mean_intervals(fit, at=[30, 65], alpha=0.1)",
    'fit.transform("log")': 'fit.transform(x="log")  or  fit.transform(y="log")',
    "fit.without(3, 4)": "fit.without([3, 4])",
    "fit.coefficients(0.01)": "fit.coefficients(alpha=0.01)",
    "slr.plot.scatter(xs, ys)": "slr.plot.scatter(slr.fit(x=xs, y=ys))",
    "slr.explore.design(fit)": "slr.explore.design()",
    'slr.homework.start("tests", "s1", "c")': 'slr.homework.start("tests", student="s1", course="c")',
    # Another tool's keywords.
    'slr.fit(lots, X="lot_size", y="work_hours")': LINE,
    "slr.joint_intervals(fit, confidence=0.9)": "slr.joint_intervals(fit, alpha=0.1)",
    "slr.mean_intervals(fit, x=30)": "slr.mean_intervals(fit, at=30)",
    "slr.mean_intervals(fit, lot_size=30, level=99)": "slr.mean_intervals(fit, at=30, alpha=0.01)",
    "slr.inverse_prediction(fit, at=300)": "slr.inverse_prediction(fit, y=300)",
    'slr.fit("work_hours ~ lot_size", data=lots)': LINE,
    'slr.fit(lots, "work_hours ~ lot_size")': LINE,
    'slr.fit(lots, formula="log(work_hours) ~ lot_size - 1")': f'{LINE[:-1]}, intercept=False).transform(y="log")',
    'slr.box_cox(lots, x="lot_size", y="work_hours")': f"slr.box_cox({LINE})",
    'slr.diagnose("work_hours ~ lot_size", data=lots)': f"slr.diagnose({LINE})",
    "slr.fit(x=xs, y=ys, fit_intercept=False)": "slr.fit(x=xs, y=ys, intercept=False)",
    "slr.lowess(fit, frac=0.5)": "slr.lowess(fit, span=0.5)",
    "slr.bootstrap(fit, R=200, random_state=2)": "slr.bootstrap(fit, replications=200, seed=2)",
    "slr.shapiro_wilk(fit, alpah=0.1)": "slr.shapiro_wilk(fit, alpha=0.1)",
    'slr.plot.residuals(fit, main="A", xlab="B")': 'slr.plot.residuals(fit).set(title="A", xlabel="B")',
    "slr.breusch_pagan(fit.residuals, xs)": "slr.breusch_pagan(fit)",
    'slr.durbin_watson(fit, "run")': 'slr.durbin_watson(fit, order="run")',
    "slr.box_cox(fit, 0.5)": "slr.box_cox(fit)",
    'slr.plot.normal_probability(fit, line="45")': "slr.plot.normal_probability(fit)",
    "slr.plot.lowess(fit, frac=0.5)": "slr.plot.lowess(slr.lowess(fit, span=0.5))",
    "slr.plot.intervals(fit, at=65)": "slr.plot.intervals(slr.mean_intervals(fit, at=65))",
    # Brackets.
    "fit.mse()": "fit.mse",
    "fit.residuals()": "fit.residuals",
    "test.reject()": "test.reject",
    "slr.breusch_pagan(fit).pvalue()": "slr.breusch_pagan(fit).pvalue",
    "hw.data()": "hw.data",
    'fit["b1"]': "fit.b1",
    'intervals["lower"]': 'intervals.table["lower"]',
    'fit.coefficients["b1"]': "fit.coefficients()",
    "test < 0.05": "test.pvalue",
    "round(test, 3)": "test.pvalue",
    # Something else taken for a function.
    "slr.Fit(x=xs, y=ys)": "slr.fit(…)",
}
ATTRIBUTE_ERRORS = {
    "fit.predict": "slr.mean_intervals(fit, at=…)  or  slr.prediction_intervals(fit, at=…)",
    "fit.summary()": "print(fit)",
    "fit.plot()": "slr.plot.scatter(fit)  or  slr.plot.residuals(fit)",
    "fit.params": "fit.coefficients()",
    "fit.resid": "fit.residuals",
    "fit.MSE": "fit.mse",
    "fit.conf_int()": "fit.coefficients()",
    "test.p_value": "test.pvalue",
    "intervals.lower": 'intervals.table["lower"]',
    "slr.boxcox(fit)": "slr.box_cox(fit)",
    "fit.intercept_": "fit.b0",
    "fit.fit()": "fit",
    "fit.rsquared": "fit.r_squared",
    "fit.residauls": "fit.residuals",
    "fit.box_cox()": "slr.box_cox(fit)",
    "fit.anova.round(2)": "fit.anova().round",
    "slr.quadratic(fit).b2": "slr.quadratic(fit).coefficients()",
    "slr.box_cox(fit).lmbda": "slr.box_cox(fit).lambda_hat",
    "test.plot()": "slr.plot.distribution(test)",
    "slr.diagnose(fit).Advice": "slr.diagnose(fit).advice",
    "slr.explore.origin(fit).results": "slr.explore.origin(fit).result",
    'hw.submit("q1", 3)': "hw.check(…)",
    "slr.anova(fit)": "fit.anova()",
    "slr.bptest(fit)": "slr.breusch_pagan(fit)",
    "slr.scatter(fit)": "slr.plot.scatter(fit)",
    "slr.plot.qqnorm(fit)": "slr.plot.normal_probability(fit)",
    "slr.plot.residual(fit)": "slr.plot.residuals(fit)",
    "slr.plot.boxcox(fit)": "slr.plot.box_cox(slr.box_cox(fit))",
    "slr.explore.residuals(fit)": "slr.plot.residuals(fit)",
    "slr.report(fit)": "slr.diagnose(fit)",
    "slr.toluca": 'slr.load("toluca")',
}
# The slip, what the message must say, and the wrong lead that it must not give.
DATA_ERRORS = [
    ("slr.breusch_pagan(slr.box_cox(fit))", "Give the line itself", "Make one first"),
    ("slr.lack_of_fit(slr.lowess(fit))", "Give the line itself", "Make one first"),
    ("slr.robust(slr.quadratic(fit))", "would drop the remedy", "Make one first"),
    ("slr.shapiro_wilk(fit.residuals)", "Give the fit itself", "Make one first"),
    ("slr.shapiro_wilk(fit.transform)", "with its brackets", "Make one first"),
    ('slr.fit(lots, x=["lot_size", "run"], y="work_hours")', "slr.add_predictor", "no partner"),
    ('slr.fit(x=lots[["lot_size", "run"]], y=ys)', "slr.add_predictor", "no partner"),
    ("slr.compare([fit, slr.quadratic(fit)])", "square brackets", "Make one first"),
    ("slr.plot.residuals(fit, ax=slr.plot.panels(2))", "one panel", "attribute"),
    ('slr.large_type("off")', "True or False", "attribute"),
    ('fit.transform(y="log2")', "Choose from", "Did you mean"),
    ('fit.transform(y="square of it")', "Choose from", "Did you mean"),
    ("fit.transform(y=lambda v: v + 1)", "make a new column", "without quotes"),
    ("fit.transform(y=slr.box_cox(fit))", ".convenient", "without quotes"),
    ("slr.breusch_pagan(fit, alpha=[0.1])", "one ordinary number", "without quotes"),
]


@pytest.fixture
def names():
    lots = slr.load("toluca")
    xs, ys = lots["lot_size"], lots["work_hours"]
    yield {
        "slr": slr, "np": np, "math": math, "lots": lots, "fit": TOLUCA, "xs": xs, "ys": ys, "x": xs, "y": ys,
        "test": slr.breusch_pagan(TOLUCA), "intervals": slr.mean_intervals(TOLUCA, at=[30, 65]),
        "hw": slr.homework.start("tests", student="s", course="c"),
    }  # fmt: skip
    plt.close("all")


def typed(line, names):
    """Run a line as a notebook does, with its source to hand."""
    linecache.cache["<cell>"] = (len(line), None, line.splitlines(keepends=True), "<cell>")
    return eval(compile(line, "<cell>", "eval"), names)


def offered(error):
    return re.search("Type: (.*)", str(error))[1]


@pytest.mark.parametrize(
    ("kind", "slip", "better"),
    [(TypeError, *pair) for pair in TYPE_ERRORS.items()] + [(AttributeError, *p) for p in ATTRIBUTE_ERRORS.items()],
)
def test_a_slip_gets_a_call_that_works(names, kind, slip, better):
    with pytest.raises(kind) as caught:
        typed(slip, names)
    assert (caught.type, offered(caught.value)) == (kind, better)
    assert len(str(caught.value)) < 250
    for call in better.split("  or  "):
        if "…" not in call:
            typed(call, names)


@pytest.mark.parametrize(("slip", "said", "not_said"), DATA_ERRORS)
def test_a_wrong_value_gets_no_wrong_lead(names, slip, said, not_said):
    with pytest.raises(slr.DataError, match=re.escape(said)) as caught:
        typed(slip, names)
    assert not_said not in str(caught.value)


@pytest.mark.parametrize(
    ("slip", "said"),
    [
        ('slr.mean_intervals(fit, at=65, interval="prediction")', "slr.prediction_intervals"),
        ("slr.inverse_prediction(fit, x=65)", "slr.mean_intervals"),
        ("slr.prediction_intervals(fit, y=300)", "slr.inverse_prediction"),
        ("slr.fit(x=xs, y=ys, weights=1 / xs)", "slr.weighted"),
        ("fit.without(index=20)", "give a condition"),
        ("fit.rsquared_adj", "press Tab"),
        ("slr.plot.show()", "It has"),
    ],
)
def test_a_call_that_would_answer_another_question_is_not_offered(names, slip, said):
    with pytest.raises((TypeError, AttributeError), match=re.escape(said)) as caught:
        typed(slip, names)
    assert "Type: " not in str(caught.value)


def test_a_row_taken_for_a_column_of_a_table():
    with pytest.raises(KeyError, match=re.escape('.loc["b1"]')):
        TOLUCA.coefficients()["b1"]


@pytest.mark.parametrize(
    ("slip", "meant"),
    [
        ('fit.transform(y="square root").y', "np.sqrt(ys)"),
        ("fit.transform(y=np.log).y", "np.log(ys)"),
        ("fit.transform(x=math.sqrt).x", "np.sqrt(xs)"),
        ('fit.transform(y="1/Y").y', "1 / ys"),
        ('slr.fit(lots, x=["lot_size"], y="work_hours").x', "xs"),
        ('slr.plot.scatter(lots, x="lot_size", y="work_hours").lines[-1].get_ydata()', "ys"),
    ],
)
def test_a_certain_meaning_just_works(names, slip, meant):
    np.testing.assert_allclose(typed(slip, names), typed(meant, names))


@pytest.mark.parametrize("method", ["fit.anova", "fit.steps", "intervals.back_transformed", "hw.progress"])
def test_a_method_without_brackets_shows_no_table(names, method):
    assert typed(f"str({method})", names) == f"{method} does nothing without its brackets. Type: {method}()"


def test_the_hint_uses_the_students_own_names_with_or_without_the_source(names):
    names |= {"slrteach": names.pop("slr"), "toluca": names.pop("fit")}
    for run in (typed, eval):
        with pytest.raises(AttributeError, match=re.escape("Type: slrteach.box_cox(toluca)")):
            run("toluca.boxcox()", names)
        with pytest.raises(TypeError, match=re.escape('.fit(lots, x="größe", y="b")')):
            run('slrteach.fit(lots,\n    "größe",\n    "b")', names)


def test_a_slip_is_found_wherever_it_stands_in_a_cell(names):
    cell = 'größe = "\\d"\nfor _ in range(3):\n    s = [fit.mse, (\n        fit\n        .b1\n        ())]'
    linecache.cache["<cell>"] = (len(cell), None, cell.splitlines(keepends=True), "<cell>")
    with pytest.warns((DeprecationWarning, SyntaxWarning), match="escape"):
        code = compile(cell, "<cell>", "exec")
    with warnings.catch_warnings(record=True, action="always") as again, pytest.raises(TypeError, match=r"b1 is a val"):
        exec(code, names)
    assert again == []


def test_unpacking_a_test_as_with_scipy_names_its_parts():
    with pytest.raises(TypeError, match=r"pvalue.*statistic"):
        _, _ = slr.shapiro_wilk(TOLUCA)


FUNCTIONS = [
    f"slr{module.__name__.removeprefix('slrteach')}.{name}"
    for module in (slr, slr.plot, slr.explore, slr.simulate, slr.homework)
    for name in module.__all__
    if inspect.isfunction(getattr(module, name))
]


@pytest.mark.parametrize("path", FUNCTIONS)
def test_every_function_explains_itself_and_is_still_a_function(names, path):
    for arguments in ("nonsense=1, other=2", "fit, lots, 'a', [1], None, 1, 0.05, 'y ~ x', xs, nonsense=fit"):
        with pytest.raises(TypeError, match=rf"^{path} .* Type: {path}\("):
            typed(f"{path}({arguments})", names)
    function = eval(path, names)
    assert pickle.loads(pickle.dumps(function)) is function
    assert not any(each.kind is each.VAR_KEYWORD for each in inspect.signature(function).parameters.values())


def test_a_method_is_still_a_method():
    method = TOLUCA.coefficients
    assert inspect.ismethod(method)
    assert str(inspect.signature(method)).startswith("(*, alpha: float = 0.05)")
    assert "its standard error" in pydoc.render_doc(method)
    assert method == TOLUCA.coefficients
    assert pickle.loads(pickle.dumps(method))().equals(copy.deepcopy(TOLUCA).coefficients())
    assert (type(TOLUCA.mse), hasattr(TOLUCA, "predict"), "predict" in dir(TOLUCA)) == (float, False, False)


def test_a_fault_inside_a_call_is_not_taken_for_a_slip():
    with pytest.raises(TypeError, match="unhashable"):
        slr.stem_and_leaf(Unhashable())


class Unhashable:
    def __iter__(self):
        return hash([])


def test_every_name_in_the_table_leads_somewhere(names):
    owners = ["fit", "test", "intervals", "hw", "slr.box_cox(fit)", "slr.inverse_prediction(fit, y=300)"]
    results = [eval(owner, names) for owner in owners]
    for form in (form for forms in NAMES.values() for form in forms):
        if attribute := re.match(r"\{it\}\.(\w+)", form):
            assert any(hasattr(result, attribute[1]) for result in results), form
        elif form != "{it}":
            assert callable(eval(form.partition("(")[0], names)), form
