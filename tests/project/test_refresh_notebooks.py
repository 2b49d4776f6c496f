import shutil
import subprocess
import sys
from pathlib import Path

import nbformat
import pytest
from playwright.sync_api import expect

pytestmark = pytest.mark.slow

SCRIPT = Path(__file__).parents[2] / "scripts" / "refresh_notebooks.py"
WIDGET_WITH_PICTURE = """
import io, ipywidgets, PIL.Image
png = io.BytesIO()
PIL.Image.new("RGB", (80, 40), "red").save(png, "png")

class Pictured(ipywidgets.IntSlider):
    def _repr_mimebundle_(self, **options):
        return super()._repr_mimebundle_() | {"image/png": png.getvalue(), "text/plain": "F = 14.80"}

Pictured()
"""


def write(path, *sources):
    nbformat.write(nbformat.v4.new_notebook(cells=list(map(nbformat.v4.new_code_cell, sources))), path)
    return path


def run(*arguments, folder):
    return subprocess.run([sys.executable, *arguments], cwd=folder, capture_output=True, text=True)


@pytest.fixture(scope="module")
def refreshed(tmp_path_factory):
    path = tmp_path_factory.mktemp("refresh") / "a.ipynb"
    write(path, "print(1, flush=True); print(2); 3;", WIDGET_WITH_PICTURE)
    result = run(SCRIPT, path, folder=path.parent)
    assert result.returncode == 0, result.stderr
    return path


def test_saved_outputs_are_clean_and_stable(refreshed):
    before = refreshed.read_bytes()
    notebook = nbformat.read(refreshed, as_version=4)
    printing, widget = notebook.cells
    assert [output.text for output in printing.outputs] == ["1\n2\n"]
    assert set(widget.outputs[0].data) == {"image/png", "text/plain"}
    assert widget.metadata == {}
    assert set(notebook.metadata) == {"kernelspec", "language_info"}
    assert notebook.metadata.language_info == {"name": "python"}
    assert "unchanged" in run(SCRIPT, refreshed, folder=refreshed.parent).stdout
    assert refreshed.read_bytes() == before


def test_strict_nbval_accepts_the_result_and_notices_a_changed_number(refreshed, tmp_path):
    shutil.copy(SCRIPT.parent.parent / "conftest.py", tmp_path)
    saved = refreshed.read_bytes()
    (tmp_path / "same.ipynb").write_bytes(saved)
    (tmp_path / "changed.ipynb").write_bytes(saved.replace(b'"F = 14.80"\n', b'"F = 14.81"\n'))
    result = run("-m", "pytest", "--nbval", "--nbval-current-env", folder=tmp_path)
    assert "1 failed, 3 passed" in result.stdout
    assert "FAILED changed.ipynb::Cell 1" in result.stdout


@pytest.mark.parametrize(
    ("source", "reason"),
    [
        ("1 / 0", "ZeroDivisionError"),
        ("import warnings; warnings.warn('careful')", "wrote to stderr"),
        (WIDGET_WITH_PICTURE.replace("text/plain", "text/html"), "would hide its saved picture"),
    ],
    ids=["error", "warning", "hidden picture"],
)
def test_a_faulty_notebook_is_not_saved(tmp_path, source, reason):
    path = write(tmp_path / "a.ipynb", source)
    before = path.read_bytes()
    result = run(SCRIPT, path, folder=tmp_path)
    assert result.returncode == 1
    assert reason in result.stderr
    assert path.read_bytes() == before


def test_jupyterlab_shows_the_picture_until_the_cell_is_run(refreshed, open_notebook):
    notebook = open_notebook(refreshed)
    expect(notebook.output(1).locator("img")).to_have_js_property("naturalWidth", 80)
    notebook.run_all()
    expect(notebook.output(1).get_by_role("slider")).to_be_visible()
    assert notebook.errors() == []
