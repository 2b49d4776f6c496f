"""Imports run one way, as the contracts in pyproject.toml say, and heavy libraries load late."""

import graphlib
import importlib
import shutil
import subprocess
import sys
from pathlib import Path

import grimp
import pytest

ROOT = Path(__file__).parents[2]


def python(script, folder=ROOT):
    command = [sys.executable, "-X", "utf8", "-c", script]
    return subprocess.run(command, cwd=folder, capture_output=True, encoding="utf-8")


def lint_imports(folder):
    return python("from importlinter.cli import lint_imports; raise SystemExit(lint_imports(no_cache=True))", folder)


def test_imports_run_one_way():
    result = lint_imports(ROOT)
    assert result.returncode == 0, result.stdout + result.stderr


@pytest.mark.parametrize(
    ("file", "source", "said"),
    [
        ("stats/new.py", "def late():\n    import slrteach.reader", "slrteach.stats.new -> slrteach.reader"),
        ("diagnosis/new.py", "import slrteach.reporting", "slrteach.diagnosis.new -> slrteach.reporting"),
        ("diagnosis/new.py", "import slrteach.plot", "slrteach.diagnosis is not allowed to import matplotlib"),
        ("plot/new.py", "import statsmodels.api", "slrteach.plot.new -> statsmodels"),
        ("unplaced.py", "", "slrteach.unplaced"),
    ],
)
@pytest.mark.slow
def test_a_wrong_import_is_noticed(tmp_path, file, source, said):
    shutil.copy(ROOT / "pyproject.toml", tmp_path)
    shutil.copytree(ROOT / "slrteach", tmp_path / "slrteach", ignore=shutil.ignore_patterns("__pycache__"))
    (tmp_path / "slrteach" / file).write_text(source, encoding="utf-8")
    result = lint_imports(tmp_path)
    assert result.returncode == 1
    assert said in result.stdout


def test_no_modules_import_each_other_in_a_circle():
    graph = grimp.build_graph("slrteach", cache_dir=None)
    imports = {module: graph.find_modules_directly_imported_by(module) for module in graph.modules}
    in_order = list(graphlib.TopologicalSorter(imports).static_order())  # raises CycleError, which names the circle
    assert in_order.index("slrteach.diagnosis.findings") < in_order.index("slrteach.reporting.overview")


def test_no_module_is_hidden_by_a_function_of_its_name():
    modules = grimp.build_graph("slrteach", cache_dir=None).modules - {"slrteach", "slrteach.__main__"}
    assert len(modules) > 200
    for name in modules:
        module, (package, _, last) = importlib.import_module(name), name.rpartition(".")
        assert getattr(importlib.import_module(package), last) is module
        assert last not in getattr(sys.modules[package], "__all__", []) or hasattr(module, "__all__")


def test_a_homework_and_a_command_start_without_nbformat():
    script = "import sys, slrteach.homework, slrteach.commands.lab; print('nbformat' in sys.modules)"
    assert python(script).stdout == "False\n"


def test_heavy_libraries_load_only_when_they_are_needed():
    script = """
import sys
import slrteach as slr

def loaded():
    print([name for name in ("scipy.stats", "matplotlib", "ipywidgets") if name in sys.modules])

loaded()
bank = slr.fit(slr.load("bank"), x=2, y=3)
slr.shapiro_wilk(bank).steps()._repr_markdown_()
slr.diagnose(bank)._repr_html_()
loaded()
slr.plot
loaded()
slr.explore
loaded()
"""
    assert python(script).stdout.splitlines() == [
        "[]",
        "['scipy.stats']",
        "['scipy.stats', 'matplotlib']",
        "['scipy.stats', 'matplotlib', 'ipywidgets']",
    ]
