"""The `lecture` extra works in this JupyterLab, and the harness notices a slide that does not fit."""

import pytest
from nbformat.v4 import new_code_cell, new_markdown_cell
from playwright.sync_api import expect

from support.slides import SCREEN, SlideShow

SLIDER = """
import io, ipywidgets, PIL.Image
slider, image = ipywidgets.IntSlider(5, min=1, max=9), ipywidgets.Image(height=100)
def draw(change=None):
    png = io.BytesIO()
    PIL.Image.new("RGB", (slider.value, 1)).save(png, "png")
    image.value = png.getvalue()
slider.observe(draw, "value")
draw()
"""


def marked(slide_type, source, new_cell=new_markdown_cell):
    return new_cell(source, metadata={"slideshow": {"slide_type": slide_type}})


@pytest.fixture
def show(open_notebook):
    cells = [
        marked("slide", "# Maths\n\n$$F^* = \\frac{MSLF}{MSPE}$$"),
        marked("fragment", "<details><summary>Answer</summary>\n\n$\\lambda = 0$\n\n</details>"),
        marked("notes", "Ask the room."),
        marked("skip", SLIDER, new_code_cell),
        marked("subslide", "## Slider"),
        new_code_cell("ipywidgets.VBox([slider, image])"),
        marked("slide", "## Tall\n\n<details><summary>Answer</summary>" + "<p>line</p>" * 40 + "</details>"),
        marked("slide", "## Wide\n\n$$" + "x + " * 80 + "x$$"),
        marked("skip", "Exercises"),
    ]
    notebook = open_notebook(cells, viewport=SCREEN)
    notebook.run_all()
    return SlideShow(notebook)


def test_the_space_bar_walks_all_slides_and_overflow_is_measured(show):
    expect(show.go_to(0).locator("mjx-container")).to_be_visible()
    assert [(slide.title, slide.cells, slide.overflows) for slide in show.slides()] == [
        ("Maths", (0, 1), False),
        ("Slider", (4, 5), False),
        ("Tall", (6,), True),
        ("Wide", (7,), True),
    ]
    show.page.keyboard.press("Escape")
    expect(show.page.locator(".jp-Deck")).to_have_count(0)


def test_a_slider_on_a_slide_follows_the_mouse_and_the_arrow_keys(show):
    cell = show.go_to("VBox")
    cell.get_by_role("slider").hover()
    show.page.mouse.down()
    show.page.mouse.move(SCREEN[0] - 200, SCREEN[1] / 2, steps=5)
    show.page.mouse.up()
    expect(cell.locator("img")).to_have_js_property("naturalWidth", 9)
    show.page.keyboard.press("ArrowLeft")
    expect(cell.locator("img")).to_have_js_property("naturalWidth", 8)
    assert show.cells() == (4, 5)
    assert show.notebook.errors() == []
