"""The harness must see what goes wrong, or every browser test passes for nothing."""

from PIL import Image
from playwright.sync_api import expect

SLIDER = """
import ipywidgets
slider, label = ipywidgets.IntSlider(2), ipywidgets.Label("unmoved")
slider.observe(lambda change: setattr(label, "value", f"share {12 // (4 - slider.value)}"), "value")
ipywidgets.VBox([slider, label])
"""


def test_errors_are_found_far_down_a_long_notebook_and_in_callbacks(open_notebook):
    filler = [f"print('line\\n' * 10, {number})" for number in range(60)]
    notebook = open_notebook([SLIDER, *filler, "import sys; print('careful', file=sys.stderr)", "[][0]"])
    notebook.run_all()
    in_cells = ["cell 61: careful\n", "cell 62: IndexError: list index out of range"]
    assert notebook.errors() == in_cells
    expect(notebook.output("[][0]")).to_contain_text("IndexError")

    handle = notebook.output("IntSlider").get_by_role("slider")
    handle.press("ArrowRight")
    expect(notebook.output("IntSlider")).to_contain_text("share 12")
    handle.press("ArrowRight")
    notebook.page.wait_for_function("kernelErrors.length")
    assert "ZeroDivisionError" in notebook.errors()[0]


def test_a_widget_that_cannot_be_drawn_is_an_error(open_notebook):
    view = {"application/vnd.jupyter.widget-view+json": {"model_id": "gone", "version_major": 2}}
    notebook = open_notebook([f"display({view}, raw=True)"])
    notebook.run_all()
    assert notebook.errors() == ["cell 0: Error displaying widget: model not found"]


def test_screenshot_of_a_tall_cell_in_the_dark_theme_at_double_scale(open_notebook, tmp_path):
    tall = "from IPython.display import HTML\nHTML('<div style=\"height: 1000px; background: red\"></div>')"
    notebook = open_notebook([tall], viewport=(900, 600), scale=2, theme="dark")
    notebook.run_all()
    notebook.screenshot(0, tmp_path / "cell.png", output_only=True)
    with Image.open(tmp_path / "cell.png") as picture:
        middle = [picture.convert("RGB").getpixel((picture.width // 2, y)) for y in range(picture.height)]
    assert middle.count((255, 0, 0)) == 2000
    expect(notebook.page.locator("body")).to_have_attribute("data-jp-theme-light", "false")
