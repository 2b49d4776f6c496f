"""Slips, help and completion in a real kernel."""

import pytest
from jupyter_client.manager import run_kernel

pytestmark = pytest.mark.slow


@pytest.fixture(scope="module")
def kernel():
    with run_kernel() as client:
        run(client, 'import slrteach as slr\nfit = slr.fit(slr.load("toluca"), x="lot_size", y="work_hours")')
        yield client


def outputs_of(client, code):
    outputs = []
    client.execute_interactive(code, output_hook=lambda message: outputs.append(message["content"]), timeout=120)
    return outputs


def run(client, code):
    return next((output for output in outputs_of(client, code) if "traceback" in output or "data" in output), None)


@pytest.mark.parametrize(
    ("kind", "line", "said"),
    [
        ("DataError", "slr.breusch_pagan(fit, alpha=5)", "write alpha=0.05"),
        ("DataError", "fit.without(\n    99\n)", "No row of this fit matches 99"),
        ("TypeError", "slr.breusch_pagan(fit, 0.01)", "Type: slr.breusch_pagan(fit, alpha=0.01)"),
        ("TypeError", "s = fit.mse() ** 0.5", "Type: fit.mse"),
        ("AttributeError", "fit.resid", "Type: fit.residuals"),
    ],
)
def test_an_error_is_the_students_line_and_the_message(kernel, kind, line, said):
    error = run(kernel, f"a = 1\n{line}\nb = 2")
    where, code, message = error["traceback"]
    assert (error["ename"], where, code.split()) == (kind, "Line 2:", line.split())
    assert message.startswith(f"{kind}: ")
    assert said in message


@pytest.mark.parametrize("name", ["fit.anova", "fit.steps", "slr.datasets"])
def test_forgotten_brackets_show_only_the_hint(kernel, name):
    shown = run(kernel, name)["data"]
    assert shown.get("text/html", shown["text/plain"]) == f"{name} does nothing without its brackets. Type: {name}()"


@pytest.mark.parametrize(
    ("cell", "said"),
    [
        ("slr.plot(fit)", "slr.plot is not a function. After it, put a dot and one of: absolute_residuals, "),
        ("import slrteach as kit\nkit.homework('tests')", "kit.homework is not a function. After it"),
        ("slr.diagnose(fit)\nslr.diagnosis(fit)", "slr.diagnosis is not a function. Type: slr.diagnose(fit)"),
        ("slr.plot.least_squares(fit)", "Type: slr.plot.scatter(fit)"),
        ("table = fit.anova\ntable['SS']", "table does nothing without its brackets. Type: table()"),
        ("table = fit.anova\ntable.round(2)", "Type: table().round"),
        ("slr.datasets.index", "Type: slr.datasets().index"),
    ],
)
def test_an_error_of_pythons_own_gets_its_hint_underneath(kernel, cell, said):
    error, hint = (output for output in outputs_of(kernel, cell) if "traceback" in output or "text" in output)
    assert error["ename"] in ("TypeError", "AttributeError")
    assert said in hint["text"]


@pytest.mark.parametrize("cell", ["import math\nmath(1)", "a = 1\na()", "len['a']", "fit.mse()", "slr.boxcox(fit)"])
def test_no_hint_is_added_to_other_peoples_errors_or_given_twice(kernel, cell):
    [error] = (output for output in outputs_of(kernel, cell) if "traceback" in output or "text" in output)
    assert error["ename"] in ("TypeError", "AttributeError")


def test_a_method_kept_in_a_variable_still_explains_itself(kernel):
    assert "Type: fit.anova()" in run(kernel, "table = fit.anova\ntable")["data"]["text/html"]
    assert 'transform(y="log")' in run(kernel, 'change = fit.transform\nchange("log")')["evalue"]


@pytest.mark.parametrize(
    ("start", "wanted"),
    [("fit.an", "anova"), ("slr.bre", "breusch_pagan"), ("slr.breusch_pagan(fit, stu", "studentize=")],
)
def test_completion(kernel, start, wanted):
    matches = kernel.complete(start, reply=True, timeout=120)["content"]["matches"]
    assert any(match.endswith(wanted) for match in matches)


@pytest.mark.parametrize(
    ("name", "wanted"), [("slr.fit", "by least squares"), ("fit.coefficients", "its standard error")]
)
def test_help(kernel, name, wanted):
    text = kernel.inspect(name, reply=True, timeout=120)["content"]["data"]["text/plain"]
    assert wanted in text
    assert "Signature" in text
    assert "*given" not in text  # the wrapper's own signature
