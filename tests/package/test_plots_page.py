"""docs/plots.md, the docstrings and the code say the same of each plot and explorer."""

import inspect
import re

import pytest
from numpydoc.docscrape import NumpyDocString

import slrteach as slr
from slrteach.resources import course_folder

from support.cases import TOLUCA

PAGE = (course_folder("docs") / "plots.md").read_text(encoding="utf-8")
NEEDED = {"fit": TOLUCA, "test": slr.breusch_pagan(TOLUCA), "at": [30, 65]}


def rows_under(heading):
    """Each function's name, with its arguments as they are written and its other cells."""
    section = PAGE.partition(f"\n## {heading}\n")[2].partition("\n## ")[0]
    rows = re.findall(r"^\| `(\w+)\((.*?)\)` \| (.*) \|$", section, re.MULTILINE)
    return [(name, arguments, cells.split(" | ")) for name, arguments, cells in rows]


def in_backticks(text):
    return re.findall(r"`\.?(\w+)(?:\(\w*\))?`", text)


def each(rows, *extra):
    return [pytest.param(*extra, *row, id=row[0]) for row in rows]


PLOTS, EXPLORERS = rows_under("Plots"), rows_under("Explorers")


@pytest.mark.parametrize(("module", "rows"), [(slr.plot, PLOTS), (slr.explore, EXPLORERS)], ids=["plot", "explore"])
def test_each_is_listed_once(module, rows):
    assert sorted(name for name, _, _ in rows) == sorted(module.__all__)


@pytest.mark.parametrize(("module", "name", "arguments", "cells"), each(PLOTS, slr.plot) + each(EXPLORERS, slr.explore))
def test_a_row_has_the_real_arguments_and_the_docstrings_summary(module, name, arguments, cells):
    function = getattr(module, name)
    # The page says once that plots take `ax=`, and marks with "=" what may be left out or must be given by name.
    real = [
        p.name + "=" * (p.default is not p.empty or p.kind is p.KEYWORD_ONLY)
        for p in inspect.signature(function).parameters.values()
        if p.name != "ax"
    ]
    assert arguments == ", ".join(real)
    assert cells[0].replace(r"\|", "|").replace(r"\*", "*") == function.__doc__.splitlines()[0]


@pytest.mark.parametrize(("name", "arguments", "cells"), each(EXPLORERS))
def test_an_explorer_has_the_controls_and_the_result_that_are_promised(name, arguments, cells):
    function, (_, controls, result) = getattr(slr.explore, name), cells
    doc = NumpyDocString(inspect.getdoc(function))
    explained = re.findall(r"^- `(\w+)`: ", "\n".join(doc["Extended Summary"]), re.MULTILINE)
    promised = set(in_backticks(" ".join(doc["Returns"][0].desc))) - {"result"}
    explorer = function(
        **{key: value for key, value in NEEDED.items() if key in inspect.signature(function).parameters}
    )
    try:
        assert in_backticks(controls) == explained == list(explorer.controls)
        assert set(in_backticks(result)) <= promised
        assert [field for field in promised if not hasattr(explorer.result, field)] == []
    finally:
        explorer.close()
