"""One page of JupyterLab for many tests: loading it takes far longer than opening a notebook in it."""

import uuid
from contextlib import contextmanager

from support.browser import WINDOW, Notebook, clear, new_page, placed

OPEN = """async path => {
    await jupyterapp.restored;
    const panel = await jupyterapp.commands.execute('docmanager:open', {path});
    await panel.context.ready;
    await panel.revealed;
    while (jupyterapp.shell.currentWidget !== panel) await new Promise(requestAnimationFrame);
}"""
# Says whether the page is fit to be used again.
CLOSE_ALL = """async () => {
    if (document.querySelector('.jp-Dialog, .lm-Menu')) return false;
    if (document.querySelector('.jp-Deck')) await jupyterapp.commands.execute('deck:stop');
    for (const panel of [...jupyterapp.shell.widgets('main')].filter(panel => panel.sessionContext)) {
        await panel.sessionContext.shutdown();
        panel.dispose();
    }
    return true;
}"""


class KeptPage:
    """Each notebook has a new kernel, and is closed unsaved."""

    def __init__(self, browser, server):
        self._browser, self._server, self._page = browser, server, None

    @contextmanager
    def opened(self, notebook, *, viewport=WINDOW):
        page, self._page, fit = self._page or self._load(), None, False
        try:
            page.set_viewport_size({"width": viewport[0], "height": viewport[1]})
            page.evaluate(OPEN, placed(notebook, self._server.folder))
            yield Notebook(page)
            page.mouse.up()
            fit = page.evaluate(CLOSE_ALL)
        finally:
            if fit:
                self._page = page
            else:
                page.context.close()
            clear(self._server)

    def _load(self):
        page = new_page(self._browser)
        # In a workspace of its own, its tabs do not come up in other pages.
        page.goto(f"{self._server.url}lab/workspaces/{uuid.uuid4().hex}?token={self._server.token}")
        page.wait_for_function("window.jupyterapp")
        return page
