"""Present an open notebook as slides, and measure whether each fits the screen.

notebook = open_notebook("notebooks/02_tests.ipynb", viewport=SCREEN)
notebook.run_all()
show = SlideShow(notebook)
assert [slide for slide in show.slides() if slide.overflows] == []
"""

from dataclasses import dataclass

SCREEN = (1280, 720)
ON_SCREEN = ".jp-Deck .jp-Cell.jp-deck-mod-onscreen"

# Playwright's locators search every node of a chapter's formulas, so the walk asks the page itself.
CELLS = "selector => [...document.querySelectorAll(selector)].map(cell => Number(cell.dataset.windowedListIndex))"
LOADED = (
    "selector => [...document.querySelectorAll(selector)].every(cell => !cell.innerText.includes('Loading widget'))"
)

# Maths, images and widgets settle a little after a slide appears: wait until the size holds still.
MEASURE = """async ([selector, unfold]) => {
    const cells = [...document.querySelectorAll(selector)];
    const inside = query => cells.flatMap(cell => [...cell.querySelectorAll(query)]);
    if (unfold) inside('details').forEach(details => { details.open = true });
    await document.fonts.ready;
    const measure = () => {
        const boxes = cells.map(cell => cell.getBoundingClientRect());
        const [top, bottom] = [boxes[0].top, boxes.at(-1).bottom];
        const scrollers = inside('.jp-RenderedHTMLCommon, .jp-OutputArea-output, .cm-scroller, .widget-box');
        return JSON.stringify({
            height: Math.round(bottom - top),
            cut_off: Math.max(0, Math.round(-top)) + Math.max(0, Math.round(bottom - innerHeight)),
            too_wide_by: Math.max(0, ...scrollers.map(node => node.scrollWidth - node.clientWidth)),
        });
    };
    let last, steady = 0;
    while (steady < 8) {
        await new Promise(requestAnimationFrame);
        const now = measure();
        [steady, last] = [now === last ? steady + 1 : 0, now];
    }
    return JSON.parse(last);
}"""


@dataclass(frozen=True)
class Slide:
    """A slide or subslide with all its fragments shown. Sizes are in CSS pixels."""

    title: str
    cells: tuple[int, ...]
    height: int
    cut_off: int
    too_wide_by: int

    @property
    def overflows(self):
        return self.cut_off > 0 or self.too_wide_by > 0


class SlideShow:
    """Starts the show as a lecturer does: select the first cell, and press the toolbar's button."""

    def __init__(self, notebook):
        self.notebook = notebook
        self.page = notebook.page
        notebook.select(0)
        self.page.locator('.jp-NotebookPanel-toolbar:visible [data-command="deck:toggle"]').click()
        self.page.locator(ON_SCREEN).first.wait_for()

    def cells(self):
        """The indices of the present slide's cells."""
        return tuple(self.page.evaluate(CELLS, ON_SCREEN))

    def slides(self, *, unfold=True):
        """Walk to the end with the space bar, pausing on each finished slide so that it can be looked at.

        With `unfold`, folded answers are opened before the slide is measured.
        """
        while True:
            cells = self.cells()
            while self.notebook.selected < cells[-1]:
                if not self._step():
                    raise AssertionError(f"The space bar does not get past cell {self.notebook.selected}")
            self.page.wait_for_function(LOADED, arg=ON_SCREEN)
            sizes = self.page.evaluate(MEASURE, [ON_SCREEN, unfold])
            text = self.page.evaluate("selector => document.querySelector(selector).innerText", ON_SCREEN)
            yield Slide(text.strip().partition("\n")[0].rstrip("¶")[:60], cells, **sizes)
            self.notebook.select(cells[-1])  # The caller may have clicked elsewhere on the slide.
            if not self._step():
                return

    def go_to(self, cell):
        """Show the slide that holds `cell`, and return the cell's locator."""
        index = self.notebook.index(cell)
        self.notebook.select(index)
        locator = self.page.locator(f'{ON_SCREEN}[data-windowed-list-index="{index}"]')
        locator.wait_for()
        return locator

    def stop(self):
        self.notebook.command("deck:stop")

    def _step(self):
        before = self.notebook.selected
        self.page.evaluate("document.querySelector('.jp-Deck .jp-Cell.jp-mod-active').focus()")
        self.page.keyboard.press("Space")
        self.page.evaluate("new Promise(done => requestAnimationFrame(() => requestAnimationFrame(done)))")
        return self.notebook.selected > before
