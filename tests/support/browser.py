"""Drive a notebook in real JupyterLab under headless Chromium.

Tests use the fixtures in conftest.py. A script does this:

    with running_jupyterlab(scratch) as server, running_chromium() as browser:
        with opened_notebook(browser, server, "notebooks/02_tests.ipynb") as notebook:
            notebook.run_all()
            assert notebook.errors() == []
            notebook.screenshot("slr.explore.brown_forsythe", "explorer.png")

A cell is named by its index, or by a piece of its source.
"""

import os
import shutil
import uuid
from contextlib import contextmanager
from pathlib import Path
from urllib.parse import quote

import nbformat
from playwright.sync_api import expect, sync_playwright

from support.server import PATIENCE_SECONDS, running_jupyterlab

__all__ = ["Notebook", "find_chromium", "opened_notebook", "running_chromium", "running_jupyterlab"]

# The shell is the same engine with no toolbars, which are slow to make for each page.
CHROMIUM_NAMES = ["chromium-headless-shell", "chromium", "chromium-browser", "google-chrome", "chrome"]
CHROMIUM_FLAGS = [
    "--disable-gpu",
    "--disable-quic",
    "--no-first-run",
    "--disable-background-networking",
    "--disable-component-update",
    "--disable-sync",
]
THEMES = {"light": "JupyterLab Light", "dark": "JupyterLab Dark"}
THEME_SETTING = "@jupyterlab/apputils-extension:themes"
WINDOW = (1280, 900)

# An error in a widget's callback reaches no cell, so listen to the kernel itself.
LISTEN_FOR_ERRORS = """panel => {
    window.kernelErrors = [];
    window.running = null;
    panel.sessionContext.iopubMessage.connect((_, {header, parent_header, content}) => {
        if (parent_header.msg_type === 'execute_request') return;
        if (header.msg_type === 'error') kernelErrors.push(`${content.ename}: ${content.evalue}`);
        if (header.msg_type === 'stream' && content.name === 'stderr') kernelErrors.push(content.text);
    });
}"""

# JupyterLab only estimates the heights of cells that it has not drawn, so one scroll may fall short.
SCROLL_UNTIL_DRAWN = """([panel, index]) => {
    const cell = panel.content.widgets[index];
    const box = cell.node.getBoundingClientRect(), view = panel.content.node.getBoundingClientRect();
    if (box.height > 0 && box.top >= view.top - 10 && box.top < view.bottom - 30) {
        cell.node.scrollIntoView({block: box.height > view.height ? 'start' : 'nearest'});
        return true;
    }
    if (box.height > 0) cell.node.scrollIntoView();
    else panel.content.scrollToItem(index, 'start').catch(() => null);
}"""


def find_chromium():
    """The program named by SLRTEACH_CHROMIUM, else a Chromium on PATH, else None."""
    chosen = os.environ.get("SLRTEACH_CHROMIUM")
    return next(filter(None, map(shutil.which, [chosen] if chosen else CHROMIUM_NAMES)), None)


@contextmanager
def running_chromium():
    expect.set_options(timeout=60_000)
    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=find_chromium(), args=CHROMIUM_FLAGS)
        try:
            yield browser
        finally:
            browser.close()


@contextmanager
def opened_notebook(browser, server, notebook=None, *, viewport=WINDOW, scale=1, theme="light"):
    """Open `notebook` and wait for its kernel.

    It is a path inside the server's folder (str), a file to copy there (Path), a list of sources or cells for
    a new notebook, or None for whatever the server opens by itself.
    """
    address = "" if notebook is None else f"lab/tree/{quote(placed(notebook, server.folder))}"
    server.set_setting(THEME_SETTING, theme=THEMES[theme])
    page = new_page(browser, viewport, scale)
    try:
        page.goto(f"{server.url}{address}?token={server.token}")
        yield Notebook(page)
    finally:
        page.context.close()
        clear(server)


def new_page(browser, viewport=WINDOW, scale=1):
    context = browser.new_context(viewport={"width": viewport[0], "height": viewport[1]}, device_scale_factor=scale)
    context.set_default_timeout(PATIENCE_SECONDS * 1000)
    return context.new_page()


def clear(server):
    """The next notebook starts with no kernels, tabs, theme or slide show left over."""
    shutil.rmtree(server.home / "config/lab/user-settings/jupyterlab-slideshow", ignore_errors=True)
    for session in server.api("api/sessions"):
        server.api(f"api/sessions/{session['id']}", "DELETE")
    server.api("lab/api/workspaces/default", "PUT", {"data": {}, "metadata": {"id": "default"}})
    server.set_setting(THEME_SETTING, theme=THEMES["light"])


def placed(notebook, folder):
    if isinstance(notebook, str):
        return notebook
    path = f"notebooks/scratch_{uuid.uuid4().hex[:8]}.ipynb"
    (folder / path).parent.mkdir(exist_ok=True)
    if isinstance(notebook, Path):
        shutil.copyfile(notebook, folder / path)
    else:
        cells = [nbformat.v4.new_code_cell(cell) if isinstance(cell, str) else cell for cell in notebook]
        kernelspec = {"name": "python3", "display_name": "Python 3", "language": "python"}
        nbformat.write(nbformat.v4.new_notebook(cells=cells, metadata={"kernelspec": kernelspec}), folder / path)
    return path


class Notebook:
    """An open notebook. `page` is its Playwright page."""

    def __init__(self, page):
        self.page = page
        page.wait_for_function("window.jupyterapp?.shell.currentWidget?.sessionContext")
        page.evaluate("jupyterapp.restored.then(() => null)")
        self._panel = page.evaluate_handle("jupyterapp.shell.currentWidget")
        self.wait_until_idle()
        page.locator("#jupyterlab-splash").wait_for(state="detached")
        self._panel.evaluate(LISTEN_FOR_ERRORS)

    @property
    def path(self):
        return self._panel.evaluate("panel => panel.context.path")

    def command(self, name, **arguments):
        """Run a JupyterLab command, such as "docmanager:save", and wait for it."""
        self.page.evaluate(
            "async ([name, args]) => { await jupyterapp.commands.execute(name, args) }", [name, arguments]
        )

    def run_all(self, *, wait=True):
        self.page.evaluate("() => { window.running = jupyterapp.commands.execute('notebook:run-all-cells') }")
        if wait:
            self.wait_until_idle()

    @property
    def selected(self):
        return self._panel.evaluate("panel => panel.content.activeCellIndex")

    def select(self, cell):
        self._panel.evaluate("(panel, index) => { panel.content.activeCellIndex = index }", self.index(cell))

    def run(self, cell):
        self.select(cell)
        self.command("notebook:run-cell")
        self.wait_until_idle()

    def wait_until_idle(self):
        """Wait until the kernel has dealt with all that was sent to it, slider moves included."""
        self.page.wait_for_function(
            "panel => panel.sessionContext.session?.kernel?.connectionStatus === 'connected'", arg=self._panel
        )
        self._panel.evaluate(
            """(panel, patience) => Promise.race([
                (async () => {
                    await window.running;
                    await panel.sessionContext.ready;
                    await panel.sessionContext.session.kernel.requestExecute({code: '', silent: true}).done;
                })(),
                new Promise((_, fail) => setTimeout(() => fail(Error('The kernel stays busy')), patience)),
            ])""",
            3 * PATIENCE_SECONDS * 1000,
        )

    def cells(self):
        """Every cell as it would be saved, whether or not it is on the screen."""
        return self._panel.evaluate("panel => panel.model.toJSON().cells")

    def index(self, cell):
        if isinstance(cell, int):
            return cell
        cells = self._panel.evaluate(
            "panel => [...panel.model.cells].map(cell => [cell.type, cell.sharedModel.getSource()])"
        )
        # Prose often quotes the code that follows it, so code cells come first.
        found = sorted((kind != "code", index) for index, (kind, source) in enumerate(cells) if cell in source)
        if not found:
            raise LookupError(f"No cell contains {cell!r}")
        return found[0][1]

    def cell(self, cell):
        """Scroll to the cell, since JupyterLab draws only those in view, and return its locator."""
        index = self.index(cell)
        self.page.wait_for_function(SCROLL_UNTIL_DRAWN, arg=[self._panel, index], polling=100)
        locator = self.page.locator(f'.jp-NotebookPanel:visible .jp-Cell[data-windowed-list-index="{index}"]')
        locator.wait_for()
        expect(locator.get_by_text("Loading widget...")).to_have_count(0)
        return locator

    def output(self, cell):
        return self.cell(cell).locator(".jp-Cell-outputArea")

    def errors(self):
        """Errors and stderr from cells and from widget callbacks, and widgets that failed to draw."""
        found = self.page.evaluate("kernelErrors")
        for index, cell in enumerate(self.cells()):
            for output in cell.get("outputs", []):
                if output["output_type"] == "error":
                    found.append(f"cell {index}: {output['ename']}: {output['evalue']}")
                elif output.get("name") == "stderr":
                    found.append(f"cell {index}: {''.join(output['text'])}")
                elif "application/vnd.jupyter.widget-view+json" in output.get("data", {}):
                    broken = self.output(index).locator(".jupyter-widgets-error-widget")
                    broken = broken.or_(self.output(index).get_by_text("Error displaying widget"))
                    found += [f"cell {index}: {text}" for text in broken.all_inner_texts()]
        return found

    def screenshot(self, cell, file, *, output_only=False):
        """Save a picture of one cell. The window grows for a moment if the cell is taller than it."""
        locate = self.output if output_only else self.cell
        viewport = self.page.viewport_size
        height = int(self.cell(cell).bounding_box()["height"]) + 200  # Room for JupyterLab's own bars.
        self.page.set_viewport_size(viewport | {"height": max(viewport["height"], height)})
        locate(cell).screenshot(path=file)
        self.page.set_viewport_size(viewport)
