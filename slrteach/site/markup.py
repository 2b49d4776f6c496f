"""Markdown as HTML that needs no script: formulas are MathML, and links lead to the site's own pages."""

import base64
import html
import mimetypes
import posixpath
import re
from collections.abc import Mapping
from dataclasses import dataclass, field
from itertools import pairwise
from pathlib import Path
from typing import Any
from urllib.parse import quote, unquote

from latex2mathml.converter import convert
from markdown_it import MarkdownIt
from mdit_py_plugins.dollarmath import dollarmath_plugin
from pygments import highlight
from pygments.formatters import HtmlFormatter
from pygments.lexers import TextLexer, get_lexer_by_name
from pygments.util import ClassNotFound

from slrteach.reporting.formulas import as_mathml


def code_html(code: str, language: str = "python") -> str:
    try:
        lexer = get_lexer_by_name(language)
    except ClassNotFound:
        lexer = TextLexer()
    return highlight(code, lexer, HtmlFormatter())


def formula_html(latex: str, *, display: bool) -> str:
    latex = " ".join(latex.split())
    try:
        if not display:
            return _with_bars(_spaced(re.sub(r"^<math[^>]*>", "<math>", convert(latex))))
        statements = (f'<span class="statement">{" ".join(pieces)}</span>' for pieces in as_mathml(latex))
        return _with_bars(_spaced(f'<span class="formula scrolls">{" ".join(statements)}</span>'))
    except Exception:  # latex2mathml has a dozen errors with no common base, and the source is still readable.
        return f'<code class="unreadable">{html.escape(latex)}</code>'


def _with_bars(mathml: str) -> str:
    """Mark the short bar and the long one alike, for course.css to draw."""
    return re.sub("<mo[^>]*>(?=&#x000AF;|&#x02015;)", '<mo class="bar">', mathml)


def _spaced(mathml: str) -> str:
    """As TeX does it: a little room around ln and ±, and none around a slash or after a leading minus."""
    mathml = re.sub(r"<mi>(ln|log|exp)</mi>(?=<m(?!o\b|row><mo))", r'\g<0><mspace width="0.17em"></mspace>', mathml)
    mathml = re.sub(
        r"(</m[in]>|</msub>|</mfrac>)(?=<mi>(ln|log|exp)</mi>)", r'\1<mspace width="0.17em"></mspace>', mathml
    )
    mathml = re.sub(r"(<mo>&#x0003D;</mo>)<mo>(?=&#x02212;)", r'\1<mo form="prefix">', mathml)
    mathml = mathml.replace("<mi>&#x000B1;</mi>", "<mo>&#x000B1;</mo>")
    return mathml.replace("<mo>&#x0002F;", '<mo lspace="0" rspace="0">&#x0002F;')


@dataclass
class Markup:
    """Renders one page. `source` is its path in the course, and `pages` maps such paths to the site's."""

    source: str
    pages: Mapping[str, str]
    course: Path
    root: str = ""  # from the page up to the site's top
    _anchors: list[str] = field(default_factory=list)

    def html(self, text: str, attachments: Mapping[str, Mapping[str, str]] | None = None) -> str:
        parser = MarkdownIt("commonmark").enable(["table", "strikethrough"])
        if self.source.endswith(".ipynb"):  # In the manual, $ is money.
            parser.use(dollarmath_plugin, double_inline=True, allow_labels=False)
        rules: dict[str, Any] = parser.renderer.rules  # type: ignore[attr-defined]
        rules["math_inline"] = lambda tokens, k, *_: formula_html(tokens[k].content, display=False)
        rules["math_block"] = lambda tokens, k, *_: formula_html(tokens[k].content, display=True)
        rules["math_inline_double"] = rules["math_block"]
        rules["fence"] = lambda tokens, k, *_: code_html(tokens[k].content, tokens[k].info.strip() or "text")
        tokens = parser.parse(text)
        for token, following in pairwise(tokens):
            if token.type == "heading_open":
                token.attrSet("id", self._anchor(following.content))
            for child in following.children or ():
                if child.type == "link_open":
                    self._relink(child)
                elif child.type == "image":
                    child.attrSet("src", self._embedded(str(child.attrs["src"]), attachments or {}))
        return with_scrolling_tables(parser.renderer.render(tokens, parser.options, {}))

    def _anchor(self, heading: str) -> str:
        """As GitHub makes them, since the manual's links use those."""
        anchor = re.sub(r"[^\w\- ]", "", heading.lower()).replace(" ", "-") or "section"
        self._anchors.append(anchor)
        return anchor if (earlier := self._anchors.count(anchor) - 1) == 0 else f"{anchor}-{earlier}"

    def _in_course(self, address: str) -> str:
        return posixpath.normpath(posixpath.join(posixpath.dirname(self.source), unquote(address)))

    def _relink(self, link: Any) -> None:
        address, _, anchor = link.attrs["href"].partition("#")
        if re.match(r"[a-zA-Z][\w+.-]*:", address):
            return
        if page := self.pages.get(self._in_course(address) if address else self.source):
            link.attrs["href"] = f"{self.root}{quote(page)}#{anchor.removeprefix('cell-id=')}".removesuffix("#")
        else:
            del link.attrs["href"]  # It is not on the site, so only its words are.

    def _embedded(self, address: str, attachments: Mapping[str, Mapping[str, str]]) -> str:
        for kind, content in attachments.get(unquote(address.removeprefix("attachment:")), {}).items():
            return f"data:{kind};base64,{content}"
        file, kind = (self.course / self._in_course(address)).resolve(), mimetypes.guess_type(address)[0] or ""
        if kind.startswith("image/") and file.is_relative_to(self.course.resolve()) and file.is_file():
            return f"data:{kind};base64,{base64.b64encode(file.read_bytes()).decode()}"
        return address


def with_scrolling_tables(markup: str) -> str:
    """A wide table must not widen a phone's page."""
    return markup.replace("<table", '<div class="scrolls"><table').replace("</table>", "</table></div>")
