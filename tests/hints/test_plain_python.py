"""The hints leave our modules, functions and results as Python's own tools expect to find them."""

import copy
import dataclasses
import inspect
import pydoc
import subprocess
import sys
import types
from pathlib import Path

import grimp
import pytest

import slrteach as slr
from slrteach.hints.helpful import Helpful

from support.cases import TOLUCA
from support.gallery import results_from


def every_kind_of_result():
    results = [*results_from("toluca").values(), *results_from("labs").values()]
    homework = slr.homework.start("tests", student="s", course="c")
    diagnosis = slr.diagnose(TOLUCA)
    others = [TOLUCA.steps(), slr.stem_and_leaf(TOLUCA), diagnosis, diagnosis.advice[0], homework]
    return [*results, *others, homework.check("q3", 1.5), slr.explore.origin(TOLUCA), slr.workbench()]


@pytest.mark.filterwarnings("ignore:Widget.* is deprecated")  # ipywidgets' own, when pydoc lists its classes
def test_inspect_pydoc_and_dataclasses_work_on_every_kind_of_result():
    results = every_kind_of_result()
    assert len({type(result) for result in results}) > 25
    for result in results:
        members = dict(inspect.getmembers(result))
        assert members.keys() == set(dir(result))
        assert [name for name, member in members.items() if type(member) is not member.__class__] == []
        assert type(result).__name__ in pydoc.render_doc(result)
        if dataclasses.is_dataclass(result):
            assert repr(dataclasses.replace(result)) == repr(copy.deepcopy(result)) == repr(result)
            assert dataclasses.asdict(result).keys() == {field.name for field in dataclasses.fields(result)}


def test_replace_gives_pythons_own_error_for_a_field_that_is_not_there():
    with pytest.raises(TypeError, match="unexpected keyword argument 'foo'"):
        dataclasses.replace(TOLUCA, foo=1)


def test_modules_and_methods_are_of_pythons_own_types():
    modules = [slr, slr.plot, slr.explore, slr.simulate, slr.homework, slr.stats, slr.explore.engine]
    assert {type(module) for module in modules} == {types.ModuleType}
    method = TOLUCA.anova
    assert (type(method), method.__self__) == (types.MethodType, TOLUCA)
    assert "def anova" in inspect.getsource(method)
    assert "def brown_forsythe" in inspect.getsource(slr.brown_forsythe)


def test_hints_import_no_public_module_by_any_means():
    graph = grimp.build_graph("slrteach", cache_dir=None)
    imported = {name for hint in graph.find_descendants("slrteach.hints") for name in graph.find_upstream_modules(hint)}
    assert {name for name in imported if not name.startswith("slrteach.hints")} == {"slrteach.errors", "slrteach.shell"}
    source = "".join(file.read_text(encoding="utf-8") for file in Path(inspect.getfile(Helpful)).parent.glob("*.py"))
    assert [way for way in ("import_module", "__import__", 'sys.modules["slrteach') if way in source] == []


@pytest.mark.slow
def test_a_debugger_steps_into_a_function_and_shows_its_variables(tmp_path):
    (tmp_path / "mine.py").write_text(
        "import slrteach as slr, slrteach.stats.brown_forsythe\n"
        'fit = slr.fit(slr.load("toluca"), x=2, y=3)\nbreakpoint()\nslr.brown_forsythe(fit)\n'
    )
    commands = ["p fit.resid", "tbreak slr.stats.brown_forsythe.brown_forsythe", "c", "p round(fit.b1, 4)", "c"]
    ran = subprocess.run(
        [sys.executable, "-X", "utf8", "mine.py"],
        input="\n".join(commands),
        cwd=tmp_path,
        capture_output=True,
        encoding="utf-8",
    )
    assert ran.returncode == 0, ran.stderr
    assert "brown_forsythe()" in ran.stdout
    assert "(Pdb) 3.5702" in ran.stdout  # Kutner, Table 1.1
    assert "Type: fit.residuals" in ran.stdout
