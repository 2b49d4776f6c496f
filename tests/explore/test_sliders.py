"""Explorers as a student meets them: in real JupyterLab, by mouse and by keyboard."""

import base64
import io
from contextlib import contextmanager

import jupyterlab
import pytest
from packaging.version import Version
from PIL import Image
from playwright.sync_api import expect

import slrteach as slr

from support.dragging import drag, picture

START = 'import slrteach as slr\nfilms = slr.fit(slr.load("bollywood"), x="budget", y="gross")'
films = slr.fit(slr.load("bollywood"), x="budget", y="gross")

AS_PARSED = "text => Object.assign(document.createElement('div'), {innerHTML: text}).innerHTML"
WATCH_LAYOUT = """explorer => {
    window.layouts = new Set();
    window.framesWithoutMarks = 0;
    const note = () => {
        const box = explorer.querySelector('img').getBoundingClientRect();
        layouts.add(JSON.stringify([explorer.offsetHeight, box.top, box.left, box.width, box.height]));
        framesWithoutMarks += !explorer.querySelector('svg path') && !explorer.textContent.includes('No answer');
        if (explorer.isConnected) requestAnimationFrame(note);
    };
    note();
}"""
CUT_OFF = """explorer => {
    const room = explorer.closest('.jp-OutputArea-output').getBoundingClientRect();
    return [...explorer.querySelectorAll('label, button, select, img, .widget-readout, [role=status]')]
        .filter(part => part.offsetParent && (
            part.scrollWidth > part.clientWidth + 1 || part.getBoundingClientRect().right > room.right + 1 ||
            (part.role === 'status' && part.scrollHeight > part.clientHeight + 1)))
        .map(part => part.outerHTML.slice(0, 300));
}"""


def shows(output, twin):
    return picture(output) == output.page.evaluate(AS_PARSED, twin._overlay.value)


@contextmanager
def filming(page):
    """Collect the frames that Chromium puts on the screen."""
    session, screens = page.context.new_cdp_session(page), []

    def keep(frame):
        screens.append(base64.b64decode(frame["data"]))
        session.send("Page.screencastFrameAck", {"sessionId": frame["sessionId"]})

    session.on("Page.screencastFrame", keep)
    session.send("Page.startScreencast", {"format": "jpeg"})
    yield screens
    session.send("Page.stopScreencast")


@pytest.mark.parametrize("name", ["brown_forsythe", "box_cox"])
def test_a_fast_drag_never_jumps_or_blanks_and_ends_at_the_last_position(open_notebook, name):
    notebook = open_notebook([START, f"slr.explore.{name}(films)"])
    notebook.run_all()
    output = notebook.output(1)
    expect(output.locator("img")).to_have_js_property("complete", True)
    output.get_by_role("slider").first.hover()
    output.locator(".slrteach-explorer").evaluate(WATCH_LAYOUT)
    with filming(notebook.page) as screens:
        drag(output, [0, 1, 0, 1, 0.4])
        notebook.page.mouse.up()
        notebook.wait_until_idle()
    assert notebook.page.evaluate("layouts.size") == 1
    box = output.locator("img").bounding_box()
    corners = box["x"], box["y"] + 5, box["x"] + box["width"], box["y"] + box["height"] - 5
    parts = [Image.open(io.BytesIO(screen)).crop(corners).convert("L") for screen in screens]
    assert len({part.tobytes() for part in parts}) >= 5
    assert all(part.getextrema()[0] < 128 for part in parts), "the picture went blank"
    assert notebook.page.evaluate("framesWithoutMarks") == 0
    twin = getattr(slr.explore, name)(films)
    next(iter(twin.controls.values())).value = float(
        output.locator(".widget-readout").first.inner_text().replace("−", "-")
    )
    expect(output.get_by_role("status")).to_contain_text(twin.text.partition("\n")[0])
    assert shows(output, twin)


def test_an_explorer_works_by_keyboard_alone(open_notebook):
    notebook = open_notebook([START, "slr.explore.simultaneous(films)"])
    notebook.run_all()
    output, keyboard = notebook.output(1), notebook.page.keyboard
    output.get_by_role("slider").first.focus()
    keyboard.press("ArrowRight")
    expect(output.get_by_role("status")).to_contain_text("94% for a family of 3")
    for key in ("Tab", "Tab", "ArrowLeft"):  # past the box that shows the value
        keyboard.press(key)
    expect(output.get_by_role("status")).to_contain_text("94% for a family of 2")
    for key in ("Tab", "Tab", "Enter"):
        keyboard.press(key)
    expect(output.get_by_role("status")).to_contain_text("95% for a family of 3")


def test_nothing_is_cut_off_in_a_narrow_dark_window(open_notebook):
    arguments = dict.fromkeys(["autocorrelation", "departures", "design", "drill", "lack_of_fit_power", "stakes"], "")
    arguments |= {"measurement_error": "", "significance": "slr.shapiro_wilk(films)", "coverage": "films, at=[20, 50]"}
    calls = [f"slr.explore.{name}({arguments.get(name, 'films')})" for name in slr.explore.__all__]
    notebook = open_notebook([START, *calls], viewport=(900, 800), theme="dark")
    notebook.run_all()
    for call in calls:
        explorer = notebook.output(call).locator(".slrteach-explorer")
        expect(explorer.locator("img")).to_have_js_property("naturalWidth", 1240 if "signif" in call else 1800)
        assert explorer.evaluate(CUT_OFF) == [], call
        marks, background = (explorer.locator(layer).bounding_box() for layer in ("svg[role=img]", "img"))
        assert marks == pytest.approx(background, abs=0.1), call
        assert explorer.get_by_role("status").evaluate("text => getComputedStyle(text).color").startswith("rgb(255")
    assert notebook.errors() == []


DRAW_UNTIL_TOLD = r"""
import io, pathlib, threading
from matplotlib import pyplot
threads, pictures = set(), set()
explorer.controls["lam"].observe(lambda _: threads.add(threading.get_ident()), "value")
print("drawing", flush=True)
while not pathlib.Path("stop").exists():
    figure, file = slr.plot.scatter(films).figure, io.BytesIO()
    figure.suptitle(r"$\sqrt{\beta_1} + \frac{1}{n}$")
    figure.savefig(file, format="raw", dpi=60)
    pictures.add(file.getvalue())
    pyplot.close(figure)
    slr.explore.simultaneous(films).close()
print(len(pictures), "picture; moved on another thread:", bool(threads - {threading.get_ident()}))
"""


def test_moving_a_slider_while_a_cell_draws_harms_neither(open_notebook, plain_lab):
    if Version(jupyterlab.__version__) >= Version("4.4"):  # Callbacks on a second thread, as some versions default to.
        plain_lab.set_setting("@jupyterlab/apputils-extension:kernels-settings", commsOverSubshells="perCommTarget")
    notebook = open_notebook(
        [START, "explorer = slr.explore.box_cox(films)\nexplorer", DRAW_UNTIL_TOLD], plain=True, viewport=(1280, 1500)
    )
    threaded = notebook.page.evaluate("jupyterapp.shell.currentWidget.sessionContext.session.kernel.supportsSubshells")
    notebook.run(0)
    notebook.run(1)
    output, twin = notebook.output(1), slr.explore.box_cox(films)
    output.get_by_role("slider").press("ArrowLeft")  # The second thread starts only while the kernel is idle.
    expect(output.get_by_role("status")).to_contain_text("λ = 0.95,")
    notebook.select(2)
    notebook.page.evaluate("() => { window.running = jupyterapp.commands.execute('notebook:run-all-below') }")
    expect(notebook.output(2)).to_contain_text("drawing")
    for lam in (0.9, 0.85, 0.8, 0.75, 0.7, 0.65, 0.6, 0.55, 0.5):
        output.get_by_role("slider").press("ArrowLeft")
        twin.set(lam=lam)
        if threaded:  # Older kernels hold the moves back until the cell ends.
            expect(output.get_by_role("status")).to_contain_text(f"λ = {lam},")
            assert shows(output, twin)
    (plain_lab.folder / "notebooks" / "stop").touch()
    notebook.wait_until_idle()
    expect(output.get_by_role("status")).to_contain_text("λ = 0.5,")
    assert shows(output, twin)
    expect(notebook.output(2)).to_contain_text(f"1 picture; moved on another thread: {bool(threaded)}")
    assert notebook.errors() == []
