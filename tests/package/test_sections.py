"""The sections that diagnoses and feedback cite are in the chapters."""

import nbformat
import pytest

from slrteach.resources import course_folder
from slrteach.sections import SECTIONS


def test_every_section_is_in_the_course():
    course = "".join(path.read_text(encoding="utf-8") for path in course_folder("notebooks").glob("0*.ipynb"))
    assert [heading for _, heading in SECTIONS.values() if f'"## {heading}' not in course] == []


@pytest.mark.parametrize("chapter", sorted({chapter for chapter, _ in SECTIONS.values()}))
def test_every_cited_section_is_a_heading_of_its_chapter(chapter):
    cells = nbformat.read(course_folder("notebooks") / chapter, as_version=4).cells
    lines = [line for cell in cells if cell.cell_type == "markdown" for line in cell.source.splitlines()]
    assert [title for file, title in SECTIONS.values() if file == chapter and f"## {title}" not in lines] == []
