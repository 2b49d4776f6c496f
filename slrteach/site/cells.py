"""A notebook's cells as HTML, the same for the book and for the slides."""

import base64
import html
import itertools
import re
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from jinja2 import Environment, PackageLoader, StrictUndefined

from slrteach.site.in_kernel import EXPLORER, FIGURE, PROBLEM, STEPS
from slrteach.site.markup import Markup, code_html, formula_html, with_scrolling_tables
from slrteach.site.pictures import store_picture
from slrteach.site.problems import options_html

templates = Environment(
    loader=PackageLoader("slrteach.site"), autoescape=True, undefined=StrictUndefined, trim_blocks=True
)
NEEDS_PYTHON = (
    '<p class="needs-python">This is only a picture. The menus need Python, so '
    '<a href="{root}docs/students.html">start the course in JupyterLab</a> to use them.</p>'
)
# The options of a Predict: a list whose items begin **A.**, **B.** and so on.
_LETTERED = re.compile(r"<ul>\s*<li><strong>A\.</strong>.*?</ul>", re.S)


@dataclass
class Cells:
    markup: Markup
    site: Path
    on_slides: bool = False
    _count: Iterator[int] = field(default_factory=lambda: itertools.count(1))

    def html(self, cell: Any) -> str:
        if cell.cell_type == "markdown":
            return self._prose(cell)
        if cell.cell_type != "code" or cell.source.strip() in ("", "# Your answer"):
            return ""
        shown = "".join(map(self._output, cell.outputs))
        code = code_html(cell.source)
        is_picture = any({EXPLORER, FIGURE, "image/png"} & set(output.get("data", {})) for output in cell.outputs)
        if any(PROBLEM in output.get("data", {}) for output in cell.outputs) and "\n" not in cell.source.strip():
            code = ""
        elif is_picture or "large_type(" in cell.source:
            code = "" if self.on_slides else _folded("Code", code, "code")
        return f'<div class="cell">{code}{shown}</div>'

    def _prose(self, cell: Any) -> str:
        text = self.markup.html(cell.source, cell.get("attachments")).replace("<details>", '<details class="answer">')
        if "in-jupyterlab" in cell.metadata.get("tags", []):
            return _folded("In JupyterLab", text, "in-jupyterlab")
        text = _LETTERED.sub(_prediction, text)
        # Links and homework feedback find a section by its cell's id.
        anchor = f' data-also="{cell.id}"' if cell.get("id", "").startswith("section-") else ""
        return re.sub(r'^(<h\d id="[^"]*")', rf"\1{anchor}", text)

    def _output(self, output: Any) -> str:
        data, root = output.get("data", {}), self.markup.root
        if EXPLORER in data:
            return explorer_html(data[EXPLORER], next(self._count), root, self.markup.pages[self.markup.source])
        if PROBLEM in data:
            return problem_html(data[PROBLEM], self.site, root, self.markup.pages.values())
        if FIGURE in data:
            return _picture_html(data[FIGURE], root)
        if "image/png" in data:
            about = output.metadata.get("image/png", {})
            alt = about.get("alt", data.get("text/plain", "A picture"))
            picture = store_picture(base64.b64decode(data["image/png"]), self.site, alt, [], about.get("width", 0))
            has_menus = output.metadata.get("slrteach", {}).get("kind") == "workbench"
            return _picture_html(picture, root) + NEEDS_PYTHON.format(root=root) * has_menus
        if "text/html" in data:
            shown = with_scrolling_tables(data["text/html"])
            shown = re.sub(r"<td>(?=[-\d.e+]+</td>)", '<td style="white-space:nowrap">', shown)  # as in 2.1e-07
            return "" if shown == "<div></div>" else f'<div class="output">{shown}</div>'
        if "text/markdown" in data:
            shown = f'<div class="output">{self.markup.html(data["text/markdown"])}</div>'
            return _folded("Worked steps", shown, "steps") if STEPS in data and not self.on_slides else shown
        if "text/latex" in data:
            return formula_html(data["text/latex"].strip().strip("$"), display=True)
        text = "\n".join(output.get("traceback", [])) or output.get("text") or data.get("text/plain", "")
        # A warning begins with the path of a file on the builder's computer.
        text = re.sub(r"\x1b\[[\d;]*m|(?m:^\S.*?:\d+: (?=\w*Warning))", "", text)
        return f'<pre class="output scrolls">{html.escape(text.rstrip())}</pre>' if text.strip() else ""


def _prediction(lettered: re.Match[str]) -> str:
    options = options_html("prediction", "Your prediction", re.findall("<li>(.*?)</li>", lettered[0], re.S))
    return f'<form class="slrteach-predict">{options}<p role="status"></p></form>'


def problem_html(element: dict[str, Any], site: Path, root: str, pages: Iterable[str]) -> str:
    """Of `pages`, those that the site has, a wrong answer may link to the chapters."""

    def as_file(embedded: re.Match[str]) -> str:
        """So that it is fetched only when the reader comes to it."""
        return f'loading="lazy" src="{root}{store_picture(base64.b64decode(embedded[1]), site, "", [])["file"]}"'

    form = re.sub('src="data:image/png;base64,([^"]*)"', as_file, element["html"])
    settings = {name: value for name, value in element.items() if name not in ("title", "html")}
    settings |= {"root": root, "pages": [page for page in pages if page[0].isdigit()]}
    return templates.get_template("problem.html").render(title=element["title"], html=form, settings=settings)


def _folded(summary: str, content: str, kind: str) -> str:
    return f'<details class="{kind}"><summary>{summary}</summary>{content}</details>'


def _picture_html(picture: dict[str, Any], root: str) -> str:
    return templates.get_template("picture.html").render(picture=picture, root=root, marks=None)


def explorer_html(explorer: dict[str, Any], number: int, root: str, page: str) -> str:
    for_player = {name: explorer[name] for name in ("key", "title", "controls", "quiz", "drags")}
    return templates.get_template("explorer.html").render(
        explorer, player=for_player | {"root": root, "page": page}, id=f"explorer-{number}", root=root
    )
