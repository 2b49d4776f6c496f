"""Every chapter runs in the browser, and makes slides that fit a 1280 × 720 projector in large type."""

import pytest
from playwright.sync_api import expect

from slrteach.resources import course_folder

from support.slides import SCREEN, SlideShow

CHAPTERS = sorted(course_folder("notebooks").glob("0*.ipynb"))


def in_large_type(path, folder):
    copy = folder / path.name
    copy.write_bytes(path.read_bytes().replace(b"large_type(False)", b"large_type(True)"))
    return copy


@pytest.mark.parametrize("path", CHAPTERS, ids=lambda path: path.stem)
def test_every_slide_fits(open_notebook, path, tmp_path):
    notebook = open_notebook(in_large_type(path, tmp_path), viewport=SCREEN)
    notebook.run_all()
    assert notebook.errors() == []
    slides = list(SlideShow(notebook).slides())
    assert [slide for slide in slides if slide.overflows] == []
    shown = {index for slide in slides for index in slide.cells}
    assert len(slides) >= 5
    assert {index for index, cell in enumerate(notebook.cells()) if "slr.explore." in cell["source"]} <= shown


def test_a_slider_is_live_on_its_slide(open_notebook):
    notebook = open_notebook("notebooks/00_start.ipynb", viewport=SCREEN)
    notebook.run_all()
    slide = SlideShow(notebook).go_to("explore.least_squares")
    slide.get_by_role("slider").press("ArrowRight")
    expect(slide.get_by_role("status")).to_contain_text("slope 1.25,")
