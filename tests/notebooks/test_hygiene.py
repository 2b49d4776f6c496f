"""Committed notebooks are as scripts/refresh_notebooks.py leaves them, and nbval checks them whole."""

import json
import re

import nbformat
import pytest

from slrteach.lab.handout import FIRST_NOTEBOOK
from slrteach.resources import course_folder

FOLDER = course_folder("notebooks")
NOTEBOOKS = sorted(path for path in FOLDER.rglob("*.ipynb") if ".ipynb_checkpoints" not in path.parts)
MACHINE_PATH = r"(?<![\w./])/(home|Users|root|tmp|work|opt|usr|var)/|\b[A-Z]:\\\\Users|site-packages"


@pytest.fixture(params=NOTEBOOKS, ids=lambda path: path.relative_to(FOLDER).as_posix())
def notebook(request):
    return nbformat.read(request.param, as_version=4)


def code_cells(notebook):
    return [cell for cell in notebook.cells if cell.cell_type == "code"]


def outputs(notebook):
    return [output for cell in code_cells(notebook) for output in cell.outputs]


def test_the_course_is_there():
    assert FOLDER / FIRST_NOTEBOOK.name in NOTEBOOKS


def test_is_valid_and_asks_for_the_usual_kernel(notebook):
    nbformat.validate(notebook)
    assert notebook.metadata.kernelspec.name == "python3"


def test_every_code_cell_was_run_in_order(notebook):
    # nbval compares nothing in a cell that has no execution count.
    counts = [cell.execution_count for cell in code_cells(notebook)]
    assert counts == list(range(1, len(counts) + 1))


def test_shows_no_error_or_warning(notebook):
    assert [out for out in outputs(notebook) if out.output_type == "error" or out.get("name") == "stderr"] == []


def test_holds_no_dead_widget(notebook):
    assert "widgets" not in notebook.metadata
    assert [kind for out in outputs(notebook) for kind in out.get("data", {}) if "widget" in kind] == []


def test_holds_nothing_of_the_authors_machine(notebook):
    assert "version" not in notebook.metadata.language_info
    assert not any("execution" in cell.metadata for cell in notebook.cells)
    for output in outputs(notebook):
        output.get("data", {}).pop("image/png", None)  # Base64 can spell anything.
    assert re.search(MACHINE_PATH, json.dumps(notebook)) is None


def test_no_cell_escapes_nbval(notebook):
    for cell in code_cells(notebook):
        assert re.search("NBVAL_|PYTEST_VALIDATE_", cell.source) is None
        assert re.search("nbval|raises-exception|skip-execution", str(cell.metadata.get("tags"))) is None


def test_slide_types_are_ones_that_the_slide_show_handles(notebook):
    # It never shows a cell marked "-": one that continues a slide has no slide type.
    kinds = {cell.metadata.get("slideshow", {}).get("slide_type") or None for cell in notebook.cells}
    assert kinds <= {None, "slide", "subslide", "fragment", "skip", "notes"}
