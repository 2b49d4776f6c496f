"""Sphinx and its Furo theme put navigation, search and a dark theme around pages that are already HTML."""

import html
import io
import os
import re
from pathlib import Path
from typing import Any

from docutils import nodes
from sphinx import addnodes
from sphinx.application import Sphinx
from sphinx.parsers import Parser
from sphinx.util.console import strip_escape_sequences
from sphinx.util.docutils import docutils_namespace

from slrteach.errors import DataError

STATIC = Path(__file__).with_name("static")
# For the book and the slides alike, in the order in which they need each other.
SCRIPTS = ("recordings.js", "player.js", "record.js", "practice.js", "predict.js")
_HEADING = re.compile(r'<h(\d) id="([^"]*)"(?: data-also="([^"]*)")?>(.*?)</h\1>', re.S)


def title_of(page: str, otherwise: str) -> str:
    heading = _HEADING.search(page)
    return _words(heading[4]) if heading and heading[1] == "1" else otherwise


def _words(markup: str) -> str:
    return html.unescape(re.sub("<[^>]*>", "", markup))


def build_book(pages: dict[str, str], contents: dict[str, list[str]], scratch: Path, out: Path) -> list[str]:
    """`pages` maps a name such as "docs/files" to its HTML, and `contents` a caption to the names under it.

    Return Sphinx's warnings.
    """
    for name, page in pages.items():
        if not title_of(page, ""):
            page = f'<h1 id="top">{html.escape(name)}</h1>{page}'
        file = scratch / "source" / f"{name}.page"
        file.parent.mkdir(parents=True, exist_ok=True)
        file.write_text(page, encoding="utf-8")
    settings = {
        "project": "slrteach",
        "html_title": "slrteach",
        "extensions": [__name__],
        "source_suffix": {".page": "page"},
        "slrteach_contents": contents,
        "html_theme": "furo",
        "html_theme_options": {"top_of_page_buttons": []},
        "html_static_path": [str(STATIC)],
        "html_css_files": ["formulas.css", "course.css", "practice.css", "book.css"],
        "html_js_files": [*SCRIPTS, "practice_page.js", "book.js"],
        "pygments_style": "a11y-high-contrast-light",
        "pygments_dark_style": "a11y-high-contrast-dark",
        "smartquotes": False,
        "html_copy_source": False,
        "html_show_copyright": False,
        "html_use_index": False,
        "html_show_search_summary": False,  # It would fetch each page, which a page on disk may not.
    }
    problems = io.StringIO()
    with docutils_namespace():
        sphinx = Sphinx(scratch / "source", None, out, scratch / "trees", "html", settings, None, problems)
        sphinx.build()
    if sphinx.statuscode:
        raise DataError(f"Sphinx could not build the pages: {problems.getvalue()}")
    return strip_escape_sequences(problems.getvalue()).replace(f"{scratch / 'source'}{os.sep}", "").splitlines()


class _PageParser(Parser):
    """Sphinx needs to know the headings. What lies between them passes through as it is."""

    supported = ("page",)

    def parse(self, inputstring: Any, document: nodes.document) -> None:
        before, *parts = _HEADING.split(inputstring)
        open_sections: list[tuple[int, nodes.Element]] = [(0, document)]
        for level, anchor, also, title, body in zip(*[iter(parts)] * 5, strict=True):
            while len(open_sections) > 2 and open_sections[-1][0] >= int(level):
                open_sections.pop()
            section = nodes.section(ids=[anchor, also] if also else [anchor])
            section += [nodes.title(text=_words(title)), nodes.raw(text=before + body, format="html")]
            open_sections[-1][1].append(section)
            open_sections.append((int(level), section))
            before = ""
        environment = document.settings.env
        for caption, names in environment.config.slrteach_contents.items() if environment.docname == "index" else ():
            entries = [(None, name) for name in names]
            tree = addnodes.toctree(entries=entries, includefiles=names, caption=caption, parent="index", hidden=True)
            tree.attributes |= {"maxdepth": 1, "glob": False, "includehidden": False, "numbered": 0}
            open_sections[1][1].append(tree)


def _level_captions(_sphinx: Sphinx, _name: str, _template: str, context: dict[str, Any], _tree: Any) -> None:
    """Sphinx calls the menu's captions headings, but gives them no level for a screen reader."""
    menu = context["furo_navigation_tree"]
    context["furo_navigation_tree"] = menu.replace('role="heading"', 'role="heading" aria-level="2"')


def setup(sphinx: Sphinx) -> dict[str, Any]:
    sphinx.setup_extension("furo")  # now, or Sphinx warns that it does not know Furo's setting
    sphinx.add_config_value("slrteach_contents", {}, "env")
    sphinx.add_source_parser(_PageParser)
    sphinx.connect("html-page-context", _level_captions, priority=900)  # after Furo has drawn its menu
    return {}
