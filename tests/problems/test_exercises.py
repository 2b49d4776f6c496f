"""Each closing exercise has a hint, and its box accepts the figures that the chapter's solution gives."""

import re

import nbformat
import pytest

from slrteach.homework import Number
from slrteach.problems.catalogue import CHAPTERS, exercises_of, find_exercise, kinds_of
from slrteach.resources import course_folder
from slrteach.sections import SECTIONS

every_chapter = pytest.mark.parametrize("chapter", range(len(CHAPTERS)), ids=CHAPTERS)


def source(chapter):
    cells = nbformat.read(course_folder("notebooks") / f"0{chapter}_{CHAPTERS[chapter]}.ipynb", as_version=4).cells
    return "\n\n".join(cell.source for cell in cells)


def exercises(chapter):
    _, *parts = re.split(r"^\*\*(\d+)\.", source(chapter).partition("\n## Exercises")[2], flags=re.M)
    assert len(parts) >= 6
    return dict(zip(map(int, parts[::2]), parts[1::2], strict=True))


@every_chapter
def test_each_exercise_has_a_hint_apart_from_its_solution(chapter):
    for number, text in exercises(chapter).items():
        assert re.findall("<summary>(.*?)</summary>", text) == ["Hint", "Solution"], number


@every_chapter
def test_each_box_stands_with_its_exercise_and_accepts_the_solution(chapter):
    boxed = {k: text for k, text in exercises(chapter).items() if f"slr.practice({chapter}, exercise={k})" in text}
    assert list(boxed) == list(exercises_of(chapter)) != []
    for number, text in boxed.items():
        solution = text.partition("<summary>Solution")[2].replace("−", "-")
        for question in find_exercise(chapter, number).questions:
            assert question.prompt
            assert question.section in SECTIONS, number
            assert question.judge(question.key).outcome == "right"
            assert all(question.judge(slip.answer).outcome == "wrong" for slip in question.slips), number
            if isinstance(question, Number):
                figures = re.findall(r"-?\d+(?:\.\d+)?", solution)
                assert "right" in {question.judge(figure).outcome for figure in figures}, (number, question.key)


@every_chapter
def test_each_problem_stands_in_its_section_and_a_mixed_set_ends_the_chapter(chapter):
    sections = {text.split()[0]: text for text in source(chapter).split("\n## ")}
    is_last = chapter == len(CHAPTERS) - 1
    for kind in [] if is_last else kinds_of(chapter):
        assert re.search(rf'slr\.practice\("({kind.section}|{kind.name})"\)', sections[kind.section]), kind.name
    assert f"slr.practice({'' if is_last else chapter})" in sections["Mixed"]
