"""Feedback as each kind of file that students hand in, since Canvas returns it under the name of theirs."""

import html
import io
import json
import math
import re
import textwrap
import warnings
from collections.abc import Callable

from PIL import Image

from slrteach.files import zipped
from slrteach.homework.pictures import INCHES, Picture
from slrteach.marking.feedback_text import Feedback, Paragraph, Section
from slrteach.marking.templates import render

LINE_LENGTH, LINES_ON_A_PAGE = 80, 55
PAGE_INCHES = (8.27, 11.69)
# As shares of the page: its left margin, the top of its text, and the room for one line.
_LEFT, _TOP, _LINE = 0.1, 0.93, 0.0155
_LINES_FOR_A_PICTURE = math.ceil(INCHES[1] / PAGE_INCHES[1] / _LINE)
# Jupyter looks for formulas before it reads Markdown, even in fenced code. Entities inside HTML's code are safe.
_OPENS_FORMULA = r"[$\\`]"
_MARKUP = re.compile(rf"(?m)({_OPENS_FORMULA}+)|[*_\[\]<>#|~&]|^[-+=]|(?<=\d)[.)](?= )")


def _as_page(feedback: Feedback) -> bytes:
    return render("feedback.html", feedback=feedback)


def _as_zip(feedback: Feedback) -> bytes:
    return zipped({"your-feedback.html": _as_page(feedback)})


def _as_notebook(feedback: Feedback) -> bytes:
    cells = [[f"# {_escaped(feedback.title)}", *map(_in_markdown, feedback.opening)]]
    cells += map(_section_in_markdown, feedback.sections)
    if feedback.table:
        names, *rows = (f"| {' | '.join(_escaped(' '.join(text.split())) for text in row)} |" for row in feedback.table)
        cells.append(["### Your data", "\n".join([names, "|--:" * len(feedback.table[0]) + "|", *rows])])
    notebook = {
        "cells": [
            {"cell_type": "markdown", "id": f"part-{number}", "metadata": {}, "source": "\n\n".join(blocks)}
            for number, blocks in enumerate(cells)
        ],
        # Without a kernel's name, JupyterLab asks for one before it shows anything.
        "metadata": {"kernelspec": {"name": "python3", "display_name": "Python 3", "language": "python"}},
        "nbformat": 4,
        "nbformat_minor": 5,
    }
    return json.dumps(notebook, indent=1, ensure_ascii=False).encode("utf-8", "replace")


def _section_in_markdown(section: Section) -> list[str]:
    picture = [_as_entities(section.picture.html())] if section.picture else []
    asked, answered = (map(_in_markdown, part) for part in (section.before_picture, section.paragraphs))
    return [f"### {_escaped(section.title)}", *asked, *picture, *answered]


def _in_markdown(paragraph: Paragraph) -> str:
    label, ending = (part and f"**{part}**" for part in map(_escaped, (paragraph.label, paragraph.ending)))
    if paragraph.is_typed:
        return f"{label}\n\n<pre>{_as_entities(html.escape(paragraph.text, quote=False))}</pre>"
    lines = filter(None, [*f"{label} {_escaped(paragraph.text)}".splitlines(), ending])
    return "  \n".join("> " * (paragraph.style == "box") + line.strip() for line in lines if line.strip())


def _escaped(text: str) -> str:
    text = "\n".join(line.strip() for line in text.splitlines())
    return _MARKUP.sub(lambda sign: f"<code>{_as_entities(sign[0])}</code>" if sign[1] else f"\\{sign[0]}", text)


def _as_entities(text: str) -> str:
    return re.sub(_OPENS_FORMULA, lambda sign: f"&#{ord(sign[0])};", text)


def _in_words(feedback: Feedback) -> list[str | Picture]:
    """Each piece starts on a new line."""

    def plain(paragraph: Paragraph) -> str:
        return f"{paragraph.label} {paragraph.text}\n{paragraph.ending}".strip()

    pieces: list[str | Picture] = ["\n\n".join([feedback.title, *map(plain, feedback.opening)])]
    for part in feedback.sections:
        pieces += ["", part.title, *map(plain, part.before_picture), *filter(None, [part.picture])]
        pieces += map(plain, part.paragraphs)
    return pieces + (["", "Your data", *map("\t".join, feedback.table)] if feedback.table else [])


def _as_text(feedback: Feedback) -> bytes:
    lines = (f"The plot, in words: {one.alt}" if isinstance(one, Picture) else one for one in _in_words(feedback))
    return "".join(f"{line}\n" for line in lines).encode("utf-8", "replace")


def _paged(pieces: list[str | Picture]) -> list[dict[int, str | Picture]]:
    """What each page holds, by the line on which it starts: runs of text, and pictures, which are never cut."""
    items: list[str | Picture] = []
    for piece in pieces:
        if isinstance(piece, Picture):
            items.append(piece)
        else:
            items += [part for line in f"{piece}\n".splitlines() for part in textwrap.wrap(line, LINE_LENGTH) or [""]]
    pages: list[dict[int, str | Picture]] = []
    used = LINES_ON_A_PAGE
    for item in items:
        height = _LINES_FOR_A_PICTURE if isinstance(item, Picture) else 1
        if used + height > LINES_ON_A_PAGE:
            pages.append({})
            used = 0
        start, last = max(pages[-1].items(), default=(0, None))
        if isinstance(last, str) and isinstance(item, str):
            pages[-1][start] = f"{last}\n{item}"
        else:
            pages[-1][used] = item
        used += height
    return pages


def _as_pdf(feedback: Feedback) -> bytes:
    from matplotlib.backends.backend_pdf import PdfPages
    from matplotlib.figure import Figure

    pages, buffer = _paged(_in_words(feedback)), io.BytesIO()
    width, height = (side / whole for side, whole in zip(INCHES, PAGE_INCHES, strict=True))
    # The font lacks some scripts, and matplotlib would say so for each letter.
    with warnings.catch_warnings(action="ignore", category=UserWarning), PdfPages(buffer) as document:
        for contents in pages:
            page = Figure(figsize=PAGE_INCHES)
            for line, item in contents.items():
                top = _TOP - line * _LINE
                if isinstance(item, Picture):
                    frame = page.add_axes((_LEFT, top - height, width, height))
                    frame.imshow(Image.open(io.BytesIO(item.png)).convert("RGB"), interpolation="none")
                    frame.set_axis_off()
                else:
                    page.text(_LEFT, top, item, va="top", size=10, parse_math=False)
            document.savefig(page)
    return buffer.getvalue()


FORMS: dict[str, Callable[[Feedback], bytes]] = {
    ".html": _as_page,
    ".htm": _as_page,
    ".ipynb": _as_notebook,
    ".json": _as_notebook,
    ".zip": _as_zip,
    ".pdf": _as_pdf,
    **dict.fromkeys([".txt", ".py", ".md", ""], _as_text),
}
