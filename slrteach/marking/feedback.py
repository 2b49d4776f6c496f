"""A page for each student, under the name by which their platform returns it."""

import io
import re
import zipfile

from slrteach.homework.catalogue import BUILT_IN
from slrteach.marking.grading import Grades
from slrteach.marking.own_marks import TOTAL
from slrteach.marking.results import Result
from slrteach.marking.submissions import FEEDBACK_ENDING
from slrteach.marking.templates import render

LONGEST_NAME = 50


def feedback_pages(grades: Grades) -> dict[str, bytes]:
    """A page is made from one result, and never shows its notes, which may name other students."""
    pages: dict[str, bytes] = {}
    taken: set[str] = set()
    for result in grades.marked:
        stem, ending = _stem(result), _safe(result.assignment.name) + FEEDBACK_ENDING
        name, count = f"{stem}_{ending}", 1
        while name.casefold() in taken:
            count += 1
            name = f"{stem}_{count}-{ending}"
        taken.add(name.casefold())
        # A lecturer's own guide to a written question was written for their eyes alone.
        shows_guide = result.assignment.name in BUILT_IN
        pages[name] = render("feedback.html", result=result, course=grades.course, shows_guide=shows_guide, TOTAL=TOTAL)
    return pages


def _stem(result: Result) -> str:
    sender = result.sender
    if sender and sender.stem:
        return _safe(sender.name) + sender.stem.removeprefix(sender.name)[:LONGEST_NAME]
    return _safe(result.student)


def _safe(text: str) -> str:
    return re.sub(r"[^\w .,'-]|^[ .]", "-", text[:LONGEST_NAME])


def zipped(pages: dict[str, bytes]) -> bytes:
    buffer = io.BytesIO()
    with zipfile.ZipFile(buffer, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, page in pages.items():
            archive.writestr(name, page)
    return buffer.getvalue()
