"""Feedback as each kind of file that students hand in, since Canvas returns it under the name of theirs."""

import html
import io
import json
import re
import textwrap
import warnings
from collections.abc import Callable

from slrteach.files import zipped
from slrteach.marking.feedback_text import Feedback, Paragraph
from slrteach.marking.templates import render

LINE_LENGTH, LINES_ON_A_PAGE = 80, 55
# Jupyter looks for formulas before it reads Markdown, even in fenced code. Entities inside HTML's code are safe.
_OPENS_FORMULA = r"[$\\`]"
_MARKUP = re.compile(rf"(?m)({_OPENS_FORMULA}+)|[*_\[\]<>#|~&]|^[-+=]|(?<=\d)[.)](?= )")


def _as_page(feedback: Feedback) -> bytes:
    return render("feedback.html", feedback=feedback)


def _as_zip(feedback: Feedback) -> bytes:
    return zipped({"your-feedback.html": _as_page(feedback)})


def _as_notebook(feedback: Feedback) -> bytes:
    cells = [[f"# {_escaped(feedback.title)}", *map(_in_markdown, feedback.opening)]]
    cells += [[f"### {_escaped(part.title)}", *map(_in_markdown, part.paragraphs)] for part in feedback.sections]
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


def _in_words(feedback: Feedback) -> str:
    def plain(paragraph: Paragraph) -> str:
        return f"{paragraph.label} {paragraph.text}\n{paragraph.ending}".strip()

    blocks = [feedback.title, *map(plain, feedback.opening)]
    blocks += ["\n".join([part.title, *map(plain, part.paragraphs)]) for part in feedback.sections]
    blocks += ["\n".join(["Your data", *map("\t".join, feedback.table)])] if feedback.table else []
    return "\n\n".join(blocks) + "\n"


def _as_text(feedback: Feedback) -> bytes:
    return _in_words(feedback).encode("utf-8", "replace")


def _as_pdf(feedback: Feedback) -> bytes:
    from matplotlib.backends.backend_pdf import PdfPages
    from matplotlib.figure import Figure

    lines = [part for line in _in_words(feedback).splitlines() for part in textwrap.wrap(line, LINE_LENGTH) or [""]]
    buffer = io.BytesIO()
    # The font lacks some scripts, and matplotlib would say so for each letter.
    with warnings.catch_warnings(action="ignore", category=UserWarning), PdfPages(buffer) as document:
        for start in range(0, len(lines), LINES_ON_A_PAGE):
            page = Figure(figsize=(8.27, 11.69))
            page.text(0.1, 0.93, "\n".join(lines[start : start + LINES_ON_A_PAGE]), va="top", size=10, parse_math=False)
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
