"""docs/reference.md stays in step with the code."""

import ast
import inspect
import re
from pathlib import Path

import pytest

import slrteach as slr

PAGE = (Path(__file__).parents[2] / "docs" / "reference.md").read_text(encoding="utf-8")
COMPUTATIONS = {
    f"{prefix}.{name}": function
    for prefix, module in (("slr", slr), ("slr.simulate", slr.simulate))
    for name in module.__all__
    if inspect.isfunction(function := vars(module).get(name))
}
# Rows of the tables that set a call beside its match in R and in Python.
MATCHES = [
    [re.match(r" `(.+?)`| –", cell)[1] for cell in row.split("|")[1:-1]]
    for table in re.findall(r"^\| slrteach \| R \|.*\n.*\n((?:\|.*\n)+)", PAGE, flags=re.MULTILINE)
    for row in table.splitlines()
]


def parameters(function):
    return [(p.name, p.kind, p.default) for p in inspect.signature(function).parameters.values()]


def as_function(arguments):
    try:
        return eval(compile(ast.parse(f"lambda {arguments}: None", mode="eval"), "reference.md", "eval"), {})
    except (SyntaxError, NameError):
        return None  # An example call, not a signature.


@pytest.mark.parametrize("name", COMPUTATIONS)
def test_every_computation_is_there_with_its_arguments_and_defaults(name):
    written = [as_function(arguments) for arguments in re.findall(rf"`{re.escape(name)}\(([^`]*)\)`", PAGE)]
    assert parameters(COMPUTATIONS[name]) in [parameters(function) for function in written if function]


def test_the_python_calls_run():
    names = {}
    exec(re.search(r"```python\n(.*?)```", PAGE, flags=re.DOTALL)[1], names)
    calls = [call for ours, _, theirs in MATCHES for call in (ours, theirs) if call]
    assert len(calls) > 70
    assert [call for call in calls if eval(call, names) is None] == []
