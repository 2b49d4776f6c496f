"""Every chapter runs in the browser, and makes slides that fit a 1280 × 720 projector in large type.

A run is slow, so each chapter has one, and all that is asked of it in JupyterLab is asked here.
"""

import pytest
from playwright.sync_api import expect

from slrteach.resources import course_folder

from support.dragging import drag, picture
from support.slides import SCREEN, SlideShow

CHAPTERS = [path.stem for path in course_folder("notebooks").glob("0*.ipynb")]
# The cell, its verdict at first, how far along the slider is dragged, and the verdict there.
DRAGS = {
    "02_tests": ("explore.brown_forsythe", "t* = -3.414", 0.84, "do not reject H₀"),
    "04_box_cox": ("explore.box_cox", "outside the 95% interval", 0.56, "inside the 95% interval"),
    "06_simultaneous_inference": ("explore.simultaneous", "95% for a family", 1, "70% for a family"),
}
# The cell, and its verdict after one press of the right arrow on its slide.
PRESSES = {"00_start": ("explore.least_squares", "slope 1.25,")}


def in_large_type(chapter, folder):
    source, copy = (course_folder("notebooks") / f"{chapter}.ipynb").read_bytes(), folder / f"{chapter}.ipynb"
    assert b"large_type(False)" in source
    copy.write_bytes(source.replace(b"large_type(False)", b"large_type(True)"))
    return copy


def files(folder, notebook):
    saved_by_jupyterlab = {".ipynb_checkpoints", ".slrteach", (folder / notebook.path).name}
    others = (path for path in folder.rglob("*") if not saved_by_jupyterlab & set(path.parts))
    return {path: path.is_file() and path.stat().st_mtime_ns for path in others}


def assert_picture_and_verdict_change_during_the_drag(notebook, cell, before, share, after):
    output = notebook.output(cell)
    verdict = output.get_by_role("status")
    expect(verdict).to_contain_text(before)
    first = picture(output)
    drag(output, [share])
    expect(verdict).to_contain_text(after)
    notebook.page.mouse.up()
    notebook.wait_until_idle()
    assert picture(output) != first
    output.get_by_role("button", name="Reset").click()
    expect(verdict).to_contain_text(before)
    notebook.wait_until_idle()
    assert picture(output) == first


def assert_live_on_its_slide(show, cell, after):
    slide = show.go_to(cell)
    slide.get_by_role("slider").press("ArrowRight")
    expect(slide.get_by_role("status")).to_contain_text(after)


@pytest.mark.parametrize("chapter", sorted({*CHAPTERS, *DRAGS, *PRESSES}))
def test_it_runs_its_sliders_move_its_slides_fit_and_it_leaves_no_file(open_notebook, lab, chapter, tmp_path):
    notebook = open_notebook(in_large_type(chapter, tmp_path), viewport=SCREEN)
    before = files(lab.folder, notebook)
    notebook.run_all()
    if chapter in DRAGS:
        assert_picture_and_verdict_change_during_the_drag(notebook, *DRAGS[chapter])
    assert notebook.errors() == []

    show = SlideShow(notebook)
    slides = list(show.slides())
    assert [slide for slide in slides if slide.overflows] == []
    shown = {index for slide in slides for index in slide.cells}
    assert len(slides) > 10
    assert {index for index, cell in enumerate(notebook.cells()) if "slr.explore." in cell["source"]} <= shown
    if chapter in PRESSES:
        assert_live_on_its_slide(show, *PRESSES[chapter])
    assert files(lab.folder, notebook) == before
