"""A chapter as reveal.js slides, from the same cell types as the slide show in JupyterLab."""

import re
from dataclasses import dataclass, field
from typing import Any

from slrteach.site.book import SCRIPTS
from slrteach.site.cells import Cells, templates


@dataclass
class Slide:
    steps: list[str] = field(default_factory=lambda: [""])
    notes: str = ""


def slides_html(notebook: Any, cells: Cells, title: str, page: str) -> str:
    slides = [Slide()]
    for cell in notebook.cells:
        kind = cell.metadata.get("slideshow", {}).get("slide_type")
        html = cells.html(cell)  # even if it is skipped, so that explorers are numbered as in the book
        # A lecturer's new chapter may have no slide types yet.
        if kind in ("slide", "subslide") or (kind is None and re.match("<h[12]", html)):
            slides.append(Slide())
        if kind == "notes":
            slides[-1].notes += html.replace("<details", "<details open")
        elif kind == "fragment" and slides[-1].steps[-1]:
            slides[-1].steps.append(html)
        elif kind != "skip":
            slides[-1].steps[-1] += html
    shown = [slide for slide in slides if any(slide.steps)]
    return templates.get_template("slides.html").render(title=title, page=page, slides=shown, scripts=SCRIPTS)
