"""`help()` and Shift-Tab are enough: each public function, result and method has a true numpydoc docstring.

- An argument reads `alpha : float, default 0.05`. With a default of None it may read `order : str, optional`.
- One entry may serve several names, as in `x, y : array`. Under Methods, a name may show its arguments.
- A field or method whose description begins with "Internal" is no part of the interface. It is listed, but neither
  it nor the class that it holds needs this form.
- A function says "Taught in section 2.3 (The Brown–Forsythe test).", or names its page, such as docs/homework.md.
"""

import ast
import inspect
import re
import sys
from functools import cache
from typing import get_args, get_type_hints

import nbformat
import pytest
from matplotlib.axes import Axes
from numpydoc.docscrape import NumpyDocString

import slrteach as slr
from slrteach.diagnosis.remedies import Advice
from slrteach.display.result import Result
from slrteach.resources import course_folder
from slrteach.stats.plumbing.hypothesis_test import HypothesisTest
from slrteach.stats.plumbing.model import ApproximateModel, LinearModel, Model
from slrteach.stats.regression import LeastSquares, Regression
from slrteach.workbench_ui.widget import Workbench

MODULES = (slr, slr.plot, slr.explore, slr.simulate, slr.homework)
EXPORTED = [getattr(module, name) for module in MODULES for name in module.__all__]
FUNCTIONS = [thing for thing in EXPORTED if inspect.isfunction(thing)]
# A lecturer calls these, so they are documented as a function is, too.
CONSTRUCTED = [thing for thing in EXPORTED if inspect.isclass(thing) and not issubclass(thing, Result | Exception)]


def is_ours(thing):
    return inspect.isclass(thing) and thing.__module__.startswith("slrteach.")


def parsed(thing):
    """The object's own docstring, and not one that it inherits."""
    return NumpyDocString(inspect.cleandoc(thing.__doc__ or ""))


def entries(thing, section):
    return {
        name.strip("* "): entry
        for entry in parsed(thing)[section]
        for name in re.sub(r"\(.*\)", "", entry.name).split(",")
    }


def is_internal(entry):
    return entry is not None and " ".join(entry.desc).startswith("Internal")


@cache
def members(cls):
    """The public fields and the public methods, with those inherited from our own classes."""
    found = {}
    for base in filter(is_ours, reversed(cls.__mro__)):
        nodes = ast.walk(ast.parse(inspect.getsource(base)))
        stored = [node for node in nodes if isinstance(node, ast.Attribute) and isinstance(node.ctx, ast.Store)]
        found |= {node.attr: None for node in stored if ast.unparse(node.value) == "self"}
        found |= dict.fromkeys(inspect.get_annotations(base)) | vars(base)
    foreign = {name for base in cls.__mro__ if not is_ours(base) for name in vars(base)}
    public = {name: member for name, member in found.items() if not name.startswith("_") and name not in foreign}
    methods = {name: member for name, member in public.items() if inspect.isfunction(member)}
    return {name: member for name, member in public.items() if name not in methods}, methods


def public_methods(cls):
    listed = entries(cls, "Methods")
    return [method for name, method in members(cls)[1].items() if not is_internal(listed.get(name))]


def classes_in(hint):
    parts = hint if isinstance(hint, list) else get_args(hint)  # A Callable has its arguments in a list.
    return [hint] if is_ours(hint) else [cls for part in parts for cls in classes_in(part)]


def returned_by(function):
    hint = function.__annotations__.get("return")
    if isinstance(hint, str):
        imported_late = {"Axes": Axes, "Workbench": Workbench}
        hint = eval(hint, imported_late | vars(sys.modules[inspect.unwrap(function).__module__]))
    return classes_in(hint)


def held_by(cls):
    listed, hints = entries(cls, "Attributes"), get_type_hints(cls)
    for name, member in members(cls)[0].items():
        if not is_internal(listed.get(name)):
            getter = getattr(member, "fget", None) or getattr(member, "func", None)  # a property, plain or cached
            yield from returned_by(getter) if getter else classes_in(hints.get(name))
    for method in public_methods(cls):
        yield from returned_by(method)


def result_classes():
    waiting = [cls for function in FUNCTIONS for cls in returned_by(function)] + CONSTRUCTED
    # An explorer's `.result` has no annotation: its class is defined beside the explorer.
    for home in {inspect.unwrap(getattr(slr.explore, name)).__module__ for name in slr.explore.__all__}:
        waiting += [cls for cls in vars(sys.modules[home]).values() if is_ours(cls) and cls.__module__ == home]
    found = set()
    while waiting:
        cls = waiting.pop()
        if cls in (HypothesisTest, Advice):  # What a student is given is one of their subclasses.
            waiting += filter(is_ours, cls.__subclasses__())
        elif cls in (Regression, LeastSquares):
            waiting += [slr.Fit, Model, LinearModel]
        # Worked steps and tables are only looked at.
        elif cls not in found and not cls.__module__.startswith("slrteach.display."):
            found.add(cls)
            waiting += held_by(cls)
    return found


def each(things):
    named = {f"{inspect.unwrap(t).__module__.removeprefix('slrteach.')}.{t.__qualname__}": t for t in things}
    return pytest.mark.parametrize("thing", [pytest.param(named[name], id=name) for name in sorted(named)])


CLASSES = result_classes()
METHODS = [method for cls in CLASSES for method in public_methods(cls)]
ERRORS = [thing for thing in EXPORTED if inspect.isclass(thing) and issubclass(thing, Exception)]


@cache
def headings():
    """'2.3 (The Brown–Forsythe test)', for each numbered heading in the chapters."""
    chapters = [nbformat.read(path, as_version=4) for path in course_folder("notebooks").glob("0*.ipynb")]
    text = "\n".join(cell.source for chapter in chapters for cell in chapter.cells if cell.cell_type == "markdown")
    return {f"{number} ({title})" for number, title in re.findall(r"^## (\d\.\d+) (.+)$", text, re.MULTILINE)}


def test_nested_results_are_found():
    assert {cls.__name__ for cls in CLASSES} >= {"Group", "ExactSet", "OutlierTest", "Checks", "Advice", "Feedback"}


@each([*FUNCTIONS, *CLASSES, *METHODS, *ERRORS])
def test_it_is_plain_text_that_opens_with_one_line(thing):
    summary = parsed(thing)["Summary"]
    assert len(summary) == 1
    assert summary[0].endswith((".", "?"))
    prose = thing.__doc__.partition(">>> ")[0]
    assert re.findall(r"``|:\w+:`|\\[a-z]+|\$", prose) == []  # reST and LaTeX


@each([*FUNCTIONS, *CONSTRUCTED, *METHODS])
def test_each_argument_is_explained_with_its_real_default(thing):
    real = {name: parameter for name, parameter in inspect.signature(thing).parameters.items() if name != "self"}
    listed = entries(thing, "Parameters")
    assert list(listed) == list(real)
    for name, entry in listed.items():
        kind, _, default = re.sub(r", optional$", ", default None", entry.type).partition(", default ")
        assert kind, name
        assert entry.desc, name
        assert (eval(default, {}) if default else inspect.Parameter.empty) == real[name].default, name


@each(FUNCTIONS)
def test_a_function_says_what_it_returns(thing):
    if thing.__annotations__["return"] is not None:
        (entry,) = parsed(thing)["Returns"]
        assert entry.desc
        assert [cls for cls in returned_by(thing) if cls.__name__ not in entry.type] == []


@each([*FUNCTIONS, *CONSTRUCTED])
def test_it_says_where_it_is_taught_and_has_an_example(thing):
    doc = parsed(thing)
    text = " ".join(doc["Extended Summary"])
    assert re.search(r"Taught in sections? \d\.\d+ \(|docs/\w+\.md", text)
    assert any(line.startswith(">>> ") for line in doc["Examples"])


@each([*FUNCTIONS, *CLASSES, *METHODS])
def test_the_sections_and_pages_that_it_names_exist(thing):
    text = " ".join((thing.__doc__ or "").split())
    for sentence in re.findall(r"Taught in sections? .*?\)\.", text):
        assert set(re.findall(r"\d\.\d+ \(.*?\)", sentence)) <= headings()
    assert [page for page in re.findall(r"docs/(\w+\.md)", text) if not (course_folder("docs") / page).exists()] == []


@each(CLASSES)
def test_a_class_lists_its_fields_and_methods_and_no_others(thing):
    fields, methods = members(ApproximateModel if thing is Model else thing)  # Its kinds show its docstring.
    listed, listed_methods = entries(thing, "Attributes"), entries(thing, "Methods")
    # What a lecturer passes in is explained once, under Parameters.
    passed_in = set(entries(thing, "Parameters")) & set(fields)
    assert set(listed) | passed_in == set(fields)
    assert set(listed_methods) == set(methods)
    assert [name for name, entry in (listed | listed_methods).items() if not entry.desc] == []


@each(cls for cls in CLASSES if issubclass(cls, HypothesisTest))
def test_a_statistic_is_named_and_its_direction_is_explained(thing):
    meaning = " ".join(entries(thing, "Attributes")["statistic"].desc)
    assert thing.symbol in meaning
    assert re.search(r"positive|negative|sign|large|small|above|below", meaning, re.IGNORECASE)
