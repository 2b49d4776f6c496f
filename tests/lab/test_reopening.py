"""Run, save, stop, and come back, in real JupyterLab."""

import json
import subprocess
import sys
from unittest.mock import Mock

import nbformat
import pytest
from jupyter_server.services.contents.handlers import ContentsHandler
from playwright.sync_api import expect

from slrteach.explore.engine.still import INVITATION
from slrteach.lab import reopening
from slrteach.lab.reopening import WIDGET_VIEW, drop_dead_links

from support.browser import Notebook, opened_notebook, running_jupyterlab
from support.server import isolated_environment

CELLS = [
    'import slrteach as slr\nfit = slr.fit(slr.load("toluca"), x="lot_size", y="work_hours")',
    "slr.explore.brown_forsythe(fit)",
    "slr.workbench()",
    'slr.workbench("../datasets/toluca.csv")',
]


def assert_still(notebook):
    for cell in (1, 2):
        expect(notebook.output(cell).locator(".jp-RenderedImage img")).to_be_visible()
    expect(notebook.output(3)).to_contain_text(INVITATION)
    assert notebook.errors() == []


def assert_live(notebook):
    explorer = notebook.output(1)
    before = explorer.get_by_role("status").inner_text()
    explorer.locator(".noUi-handle").first.press("Home")
    expect(explorer.get_by_role("status")).not_to_have_text(before, use_inner_text=True)
    for cell in (2, 3):
        expect(notebook.output(cell).get_by_role("button", name="Upload")).to_be_visible()
    assert notebook.errors() == []


def save(notebook, server):
    """The output of each cell that has one, as it is on disk."""
    notebook.command("docmanager:save")
    cells = nbformat.read(server.folder / notebook.path, as_version=4).cells
    return {place: cell.outputs[0] for place, cell in enumerate(cells) if cell.outputs}


def reloaded(notebook):
    notebook.page.reload()
    return Notebook(notebook.page)


def test_the_next_day_shows_pictures_and_the_printed_instruction_works(chromium, tmp_path):
    with running_jupyterlab(tmp_path) as server, opened_notebook(chromium, server, CELLS) as notebook:
        notebook.run_all()
        path = notebook.path
        first = save(notebook, server)
        notebook.output(1).locator(".noUi-handle").first.press("ArrowLeft")
        expect(notebook.output(1).get_by_role("status")).to_contain_text("10 low and 15 high")
        notebook.output(2).get_by_label("Data", exact=True).select_option(label="example: bank")
        expect(notebook.output(2).get_by_role("status").first).to_contain_text("new_accounts")
        moved = save(notebook, server)
        assert [first[k].data["image/png"] == moved[k].data["image/png"] for k in (1, 2)] == [False, False]
        assert first[3] == moved[3]
        assert_live(reloaded(notebook))  # The kernel is still there, so the sliders are too.
    saved = (server.folder / path).read_bytes()
    assert saved.count(WIDGET_VIEW.encode()) == 3

    # Not through `slrteach lab`: JupyterHub and VS Code's users start Jupyter in their own way.
    with running_jupyterlab(tmp_path, plain=True) as server, opened_notebook(chromium, server, path) as notebook:
        assert_still(notebook)
        assert notebook.output(1).locator("img").get_attribute("src").endswith(moved[1].data["image/png"].strip())
        assert ("10 low and 15 high" in moved[1].data["text/plain"], "bank" in moved[2].data["text/plain"]) == (
            True,
            True,
        )
        assert (server.folder / path).read_bytes() == saved
        notebook = reloaded(notebook)  # Now there is a kernel, but not the one that made the widgets.
        assert_still(notebook)
        menu, item = INVITATION.partition("choose ")[2].removesuffix(".").split(" → ")
        notebook.page.get_by_role("menuitem", name=menu, exact=True).click()
        notebook.page.locator(".lm-Menu").get_by_text(item, exact=True).click()
        assert_live(notebook)


def test_a_live_link_and_a_strangers_widget_are_kept():
    def output(model, **more):
        return {"data": {WIDGET_VIEW: {"model_id": model}, "text/plain": "IntSlider()", **more}}

    outputs = [output("live", **{"image/png": ""}), output("dead", **{"image/png": ""}), output("dead"), {"text": ""}]
    drop_dead_links({"cells": [{"outputs": outputs}, {}]}, {"live"})
    assert [WIDGET_VIEW in output.get("data", {}) for output in outputs] == [True, False, True, False]


def test_a_workbench_with_no_picture_is_known_by_its_metadata_or_as_35640ee_saved_it():
    now = {"data": {"text/plain": "Reworded"}, "metadata": {"slrteach": {"kind": "workbench"}}}
    outputs = [now, {"data": {"text/plain": "Workbench (toluca.csv)\nChoose X and Y"}, "metadata": {}}]
    for output in outputs:
        output["data"][WIDGET_VIEW] = {"model_id": "dead"}
    drop_dead_links({"cells": [{"outputs": outputs}]}, set())
    assert [list(output["data"]) for output in outputs] == [["text/plain"], ["text/plain"]]


def test_a_save_does_not_wait_for_a_cell_to_end(open_notebook, lab):
    notebook = open_notebook([*CELLS[:2], "import time; time.sleep(1000)"])
    notebook.page.evaluate("void jupyterapp.commands.execute('notebook:run-all-cells')")
    expect(notebook.output(1).get_by_role("status")).to_contain_text("13 low and 12 high")
    assert "13 low and 12 high" in save(notebook, lab)[1].data["text/plain"]


def test_the_extension_steps_aside_if_jupyters_private_method_is_gone(monkeypatch):
    server = Mock(**{"web_app.settings": {"base_url": "/"}})
    reopening._load_jupyter_server_extension(server)
    monkeypatch.delattr(ContentsHandler, "_finish_model")
    reopening._load_jupyter_server_extension(server)
    assert (server.web_app.add_handlers.call_count, server.log.warning.call_count) == (1, 1)


def test_the_extensions_load_nothing_heavy():
    heavy = {"numpy", "pandas", "scipy", "matplotlib", "ipywidgets"}
    script = f"import sys, slrteach.lab.reopening, slrteach.lab.no_delay; print({heavy} & set(sys.modules))"
    assert subprocess.run([sys.executable, "-c", script], capture_output=True, text=True).stdout == "set()\n"


@pytest.mark.slow
def test_an_export_has_pictures_and_no_slider_that_moves_nothing(tmp_path):
    nbformat.write(nbformat.v4.new_notebook(cells=[*map(nbformat.v4.new_code_cell, CELLS[:3])]), tmp_path / "a.ipynb")
    command = [sys.executable, "-m", "nbconvert", "--execute", "--to", "html", "a.ipynb"]
    subprocess.run(command, cwd=tmp_path, env=isolated_environment(tmp_path), check=True, capture_output=True)
    page = (tmp_path / "a.html").read_text(encoding="utf-8")
    assert f"<script type={json.dumps(WIDGET_VIEW)}>" not in page
    assert page.count('class="jp-RenderedImage ') == 2
