"""The computations load quickly, and know nothing of the layers above them."""

import ast
import subprocess
import sys
from pathlib import Path

import pytest

import slrteach as slr

PACKAGE = Path(slr.__file__).parent
# Each layer may import itself and those before it. Whatever is not listed sits on top.
LAYERS = ["errors", "resources", "columns", "display", "data", "stats", "simulate", "plot", "explore"]


def imported_by(layer):
    sources = [*PACKAGE.glob(f"{layer}.py"), *PACKAGE.glob(f"{layer}/**/*.py")]
    assert sources
    for source in sources:
        for node in ast.walk(ast.parse(source.read_text(encoding="utf-8"))):
            if isinstance(node, ast.Import):
                yield from (alias.name.split(".") for alias in node.names)
            elif isinstance(node, ast.ImportFrom):
                assert node.level == 0, f"{source} has a relative import, which this test cannot follow"
                yield from (f"{node.module}.{alias.name}".split(".") for alias in node.names)


@pytest.mark.parametrize("layer", LAYERS)
def test_imports_run_one_way(layer):
    used = {".".join(parts[1:2]) for parts in imported_by(layer) if parts[0] == "slrteach"}
    assert used <= set(LAYERS[: LAYERS.index(layer) + 1])


@pytest.mark.parametrize("layer", LAYERS[: LAYERS.index("plot")])
def test_computations_neither_draw_nor_lean_on_the_library_that_checks_them(layer):
    assert not {parts[0] for parts in imported_by(layer)} & {"matplotlib", "ipywidgets", "statsmodels"}


def test_heavy_libraries_load_only_when_they_are_needed():
    script = """
import sys
import slrteach as slr

def loaded():
    print([name for name in ("scipy.stats", "matplotlib", "ipywidgets") if name in sys.modules])

loaded()
slr.shapiro_wilk(slr.fit(slr.load("bank"), x=2, y=3)).steps()._repr_markdown_()
loaded()
slr.plot
loaded()
slr.explore
loaded()
"""
    output = subprocess.run([sys.executable, "-c", script], capture_output=True, text=True, check=True).stdout
    assert output.splitlines() == [
        "[]",
        "['scipy.stats']",
        "['scipy.stats', 'matplotlib']",
        "['scipy.stats', 'matplotlib', 'ipywidgets']",
    ]
