"""The course's explorers as Python makes them, and a page of the website with no network."""

import os
import re
from contextlib import contextmanager
from pathlib import Path

import nbformat
import pytest

import slrteach as slr
from slrteach.explore.model_departures import shuffler
from slrteach.resources import course_folder
from slrteach.site.in_kernel import DRILL_SEED

from support.cases import BANK, CARTONS, FILMS, LOGS, TOLUCA

CHAPTERS = [path.stem for path in sorted(course_folder("notebooks").glob("0*.ipynb"))]
AXE = Path(__file__).parents[2] / "node_modules/axe-core/axe.min.js"
DESKTOP, PHONE = (1366, 900), (375, 740)


def explorer_cells(chapter):
    cells = nbformat.read(course_folder("notebooks") / f"{chapter}.ipynb", as_version=4).cells
    return [cell.source for cell in cells if cell.cell_type == "code" and "slr.explore." in cell.source]


# The chapter, the explorer's number in it, and its code.
EXPLORERS = [(name, k, source) for name in CHAPTERS for k, source in enumerate(explorer_cells(name), start=1)]


def find(call):
    return next(one for one in EXPLORERS if re.match(rf"slr\.explore\.{re.escape(call)}", one[2]))


def in_python(source):
    shuffler.seed(DRILL_SEED)
    return eval(source, {"slr": slr, "films": FILMS, "logs": LOGS, "toluca": TOLUCA, "bank": BANK, "air": CARTONS})


@contextmanager
def offline_page(browser, allowed, viewport=DESKTOP, **options):
    """Fails on leaving if the page asked for anything outside `allowed`, missed a file or had an error."""
    context = browser.new_context(viewport={"width": viewport[0], "height": viewport[1]}, **options)
    faults = []

    def refuse(route):
        faults.append(route.request.url)
        route.abort()

    context.route(lambda url: not url.startswith((allowed, "data:", "about:")), refuse)
    page = context.new_page()
    page.on("pageerror", lambda error: faults.append(str(error)))
    page.on("console", lambda message: message.type == "error" and faults.append(f"{message.text} {message.location}"))
    try:
        yield page
    finally:
        context.close()
    assert faults == []


def need(found, what):
    if not found:
        (pytest.fail if os.environ.get("SLRTEACH_REQUIRE_BROWSER") == "1" else pytest.skip)(what)


def serious_faults(page):
    need(AXE.exists(), "axe-core was not found: run npm install")
    page.evaluate(AXE.read_text(encoding="utf-8"))  # A page's own policy may refuse a script tag.
    found = page.evaluate(
        "new Promise(done => setTimeout(done, 300)).then(() => axe.run({resultTypes: ['violations'], preload: false}))"
    )["violations"]
    return [(one["id"], one["nodes"][0]["html"][:200]) for one in found if one["impact"] in ("serious", "critical")]
